"""The heels that a table lists."""

import numpy as np
from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr

MOST_HEELS = 10_000  # A run of heels is one compiled call, which Ctrl-C must wait for.


def checked_heels(heels: ArrayLike) -> Floats:
    """The heels as an array, in degrees."""
    angles = checks.numbers("heels", heels)
    if len(angles) > MOST_HEELS:
        raise InputError(tr("{:,} heels are listed, and the limit is {:,}", len(angles), MOST_HEELS))
    furthest = angles[np.abs(angles).argmax()]
    if abs(furthest) > 180:
        raise InputError(tr("a heel must be from -180° to 180°, not {:g}°", furthest))
    return angles
