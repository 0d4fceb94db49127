"""Heeling moments from wind-tunnel tests: IS Code B 2.6.2.8."""

from collections.abc import Sequence

import numpy as np

from criteria.intact.drilling_unit import TunnelRun
from criteria.verdicts import MissingInputError
from hullgeom.arrays import Floats
from hullgeom.messages import tr

_SAME_DRAFT = 0.1  # Metres: no condition floats at exactly the draught that was tested.


class TunnelMoments:
    """Linear between the draughts, azimuths and heels tested. Nothing is known beyond `last_heel`."""

    def __init__(self, runs: Sequence[TunnelRun], draft: float, azimuth: float) -> None:
        drafts = sorted({run.draft for run in runs})
        if not drafts[0] - _SAME_DRAFT <= draft <= drafts[-1] + _SAME_DRAFT:
            raise MissingInputError(tr("[drilling_unit] wind_tunnel moments for a draught of {:.2f} m", draft))
        self._shares: list[tuple[float, TunnelRun]] = []
        for tested, pick in zip(drafts, np.eye(len(drafts)), strict=True):
            around = [run for run in runs if run.draft == tested]
            azimuths = [run.azimuth for run in around]
            for run, chosen in zip(around, np.eye(len(around)), strict=True):
                share = np.interp(draft, drafts, pick) * np.interp(azimuth, azimuths, chosen, period=360)
                if share:
                    self._shares.append((float(share), run))
        self.last_heel = min(float(run.heels[-1]) for _, run in self._shares)

    def __call__(self, heels: Floats) -> Floats:
        """In t·m for a wind of 1 m/s. The force goes with the square of the speed (B 2.6.2.3)."""
        each = [share * np.interp(heels, run.heels, run.moments / run.wind_speed**2) for share, run in self._shares]
        return np.sum(each, axis=0)
