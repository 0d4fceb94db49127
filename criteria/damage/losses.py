"""The losses k of a cross-flooding device's parts: MSC.362(92). No figure here was seen in its text."""

import numpy as np

VALVES = {"non_return_valve": 0.5, "gate_valve": 0.3, "butterfly_valve": 0.8, "disc_valve": 0.8}
TIGHTEST_BEND = 2.0  # Its radius over its diameter: the table ends there.
_AMPLE_AIR_PIPE = 0.1  # Of the area that the water has.
_AIR_TO_WATER = 1.222 / 1025  # Their densities.


def inlet(thickness: float, diameter: float) -> float:
    """Of a pipe with a wall of that thickness."""
    ratios, losses = (0.01, 0.02, 0.03, 0.04, 0.05, 0.06), (0.83, 0.68, 0.53, 0.46, 0.44, 0.43)
    return float(np.interp(thickness / diameter, (0, *ratios), (1.0, *losses)))  # A knife edge loses a whole head.


def bend(angle: float, radius: float, diameter: float) -> float:
    """A round one. The tables are for a right angle, and for the tightest radius: the one is scaled by the other."""
    square = np.interp(radius / diameter, (2, 3, 4, 5, 6, 7), (0.30, 0.26, 0.23, 0.20, 0.18, 0.17))
    tightest = np.interp(angle, (0, 15, 30, 45, 60, 75, 90), (0, 0.06, 0.12, 0.18, 0.24, 0.27, 0.30))
    return float(square * tightest / 0.30)


def mitre(angle: float) -> float:
    """A sharp turn."""
    return float(np.interp(angle, (5, 15, 30, 45, 60, 90), (0.02, 0.06, 0.17, 0.32, 0.68, 1.26)))


def double_mitre(length: float, diameter: float) -> float:
    """A right angle, in two sharp turns that are `length` apart."""
    return float(np.interp(length / diameter, (1, 2, 3, 4, 5, 6), (0.41, 0.40, 0.43, 0.46, 0.46, 0.44)))


def girder_bay(length: float) -> float:
    """Of a structural duct. There are formulas for one manhole and for two, and this is the greater."""
    return 1.7968 * length**-0.026 if length < 12 else 1.684


def referred(k: float, own_area: float, area: float) -> float:
    """The loss of a part with its own area, on the speed in the device's."""
    return k * (area / own_area) ** 2


def escaping_air(k: float, air_area: float, water_area: float) -> float:
    """What an air pipe adds, unless it is ample. Its `k` is without the outlet's, as a device's is."""
    if air_area >= _AMPLE_AIR_PIPE * water_area * (1 - 1e-9):
        return 0.0
    return _AIR_TO_WATER * referred(1 + k, air_area, water_area)
