"""The note that all the CAD readers give."""

import math

from hullgeom.messages import tr

_UNIT_NAMES = {
    1e-6: tr("micrometres"),
    0.001: tr("millimetres"),
    0.01: tr("centimetres"),
    0.1: tr("decimetres"),
    1.0: tr("metres"),
    1000.0: tr("kilometres"),
    0.0254: tr("inches"),
    0.3048: tr("feet"),
    0.9144: tr("yards"),
}


def reading_note(unit: float | None, tolerance: float | None) -> str:
    """The file's unit, and the tolerance in the file's numbers if anything was tessellated."""
    if unit is None:
        declared, name = tr("the file declares no unit"), tr("of its units")
    else:
        names = (name for metres, name in _UNIT_NAMES.items() if math.isclose(metres, unit, rel_tol=1e-7))
        name = next(names, tr("units of {:.7g} m", unit))
        declared = tr("the file declares {}", name)
    if tolerance is None:
        return declared
    return declared + tr("; tessellated to a tolerance of {:.2g} {}", tolerance, name)
