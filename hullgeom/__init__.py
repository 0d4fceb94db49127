"""Geometry alone: files, repair, solids, hull forms and the clipping kernel. It knows no water."""

from typing import TYPE_CHECKING

from hullgeom.exports import lazy_exports

if TYPE_CHECKING:
    from hullgeom.errors import InputError
    from hullgeom.mesh import Mesh
    from hullgeom.plane import Plane
    from hullgeom.repair import Repair, make_solid
    from hullgeom.solid import Portion, Solid
else:
    __getattr__, __dir__ = lazy_exports(  # Not translated: names of classes.
        __name__,
        {
            "hullgeom.errors": ["InputError"],
            "hullgeom.mesh": ["Mesh"],
            "hullgeom.plane": ["Plane"],
            "hullgeom.repair": ["Repair", "make_solid"],
            "hullgeom.solid": ["Portion", "Solid"],
        },
    )

__all__ = ["InputError", "Mesh", "Plane", "Portion", "Repair", "Solid", "make_solid"]
