"""The area under GZ between solved heels, from the work that heeling the ship takes.

For each tonne, that work is the rise of G above B. It is the area under GZ × cos(pitch), as the heel axis is inclined.
"""

import numpy as np

from hullgeom.arrays import Floats
from hydro.floating.equilibrium import Equilibria
from hydro.floating.sampling import AREA_TOLERANCE

# Beyond either, the trim may have jumped between two heels, and energy is lost in a jump.
_MISFIT = 2e-6  # Metre-radians between the work and the area under a cubic.
_TWIST = np.radians(0.5)  # Of pitch.
_KINK = 1 / 12  # Of a kink in a quantity, times the width squared: the most that a cubic's area misses by.


def areas_by_work(states: Equilibria) -> Floats:
    """From each heel to the next, in metre-radians. It is NaN where the work does not tell it to the tolerance."""
    rows, widths = states._states, np.radians(np.diff(states.heel))
    gz, slope, pitch, rate = rows["gz"], rows["gz_slope"], rows["pitch"], rows["pitch_rate"]
    sine, cosine = np.sin(pitch), np.cos(pitch)

    def under_cubics(values: Floats, slopes: Floats) -> Floats:
        return widths * ((values[:-1] + values[1:]) / 2 + widths * (slopes[:-1] - slopes[1:]) / 12)

    work = np.diff(((rows["gravity"] - rows["buoyancy"]) * rows["up"]).sum(axis=1))
    misfit = work - under_cubics(gz * cosine, slope * cosine - gz * sine * rate)
    # The cubic through GZ misses by as much, but for the cosine, and for any kink that the pitch has.
    bend = gz[1:] * sine[1:] * np.diff(rate) * widths**2
    doubt = np.abs(misfit) * (1 - cosine[1:]) + _KINK * np.abs(bend)
    is_sure = (np.abs(misfit) <= _MISFIT) & (np.abs(np.diff(pitch)) <= _TWIST) & (doubt <= AREA_TOLERANCE)
    return np.where(is_sure, under_cubics(gz, slope) + misfit, np.nan)
