"""Exact hydrostatics, cross curves and stability from a hull mesh.

hull = carena.load_hull("hull.stl", units="mm")
curves = carena.cross_curves(hull, displacements=[4000, 6000], heels=[0, 10, 20])
"""

from typing import TYPE_CHECKING

from carena.version import __version__ as __version__
from hullgeom.exports import lazy_exports

# Not translated: the public names.
_EXPORTS = {
    "hullgeom": ["InputError"],
    "hydro": [
        "CrossCurves",
        "GzCurve",
        "Hull",
        "HydrostaticTable",
        "Status",
        "cross_curves",
        "gz_curve",
        "hydrostatics",
    ],
    "carena.jobs.check.job": ["Check", "check"],
    "carena.jobs.limits.job": ["Limits", "limits"],
    "carena.jobs.cluster": ["Cluster"],
    "carena.show.booklet.writing": ["WrittenBooklet", "write_booklet"],
    "carena.jobs.damage.job": ["Damage", "damage"],
    "carena.jobs.index.job": ["SubdivisionIndex", "subdivision_index"],
    "carena.jobs.floodable.job": ["FloodableLength", "floodable_length"],
    "carena.jobs.index.heads": ["WaterHeads", "water_heads"],
    "carena.jobs.optimise.job": ["Optimisation", "optimise"],
    "carena.jobs.incline.job": ["Inclining", "incline"],
    "carena.ship.sources": ["load_hull", "load_ship", "make_ship"],
    "carena.jobs.tanks": ["tank_tables"],
    "carena.jobs.samples": ["copy_example", "examples"],
    "carena.ship.model": ["Ship"],
    "carena.jobs.stability.job": ["Stability", "stability"],
    "carena.show.reporting": ["Report", "report"],
    "carena.show.view.scenes": ["Scene", "scene"],
    "carena.jobs.validate.job": ["Validation", "validate"],
}
__all__ = [name for names in _EXPORTS.values() for name in names]

if TYPE_CHECKING:
    from carena.arguments import of_hull, of_ship, of_subject
    from carena.jobs.check.job import Check as Check
    from carena.jobs.check.job import check as _check
    from carena.jobs.cluster import Cluster as Cluster
    from carena.jobs.damage.job import Damage as Damage
    from carena.jobs.damage.job import damage as _damage
    from carena.jobs.floodable.job import FloodableLength as FloodableLength
    from carena.jobs.floodable.job import floodable_length as _floodable_length
    from carena.jobs.incline.job import Inclining as Inclining
    from carena.jobs.incline.job import incline as _incline
    from carena.jobs.index.heads import WaterHeads as WaterHeads
    from carena.jobs.index.heads import water_heads as _water_heads
    from carena.jobs.index.job import SubdivisionIndex as SubdivisionIndex
    from carena.jobs.index.job import subdivision_index as _subdivision_index
    from carena.jobs.limits.job import Limits as Limits
    from carena.jobs.limits.job import limits as _limits
    from carena.jobs.optimise.job import Optimisation as Optimisation
    from carena.jobs.optimise.job import optimise as _optimise
    from carena.jobs.samples import copy_example as copy_example
    from carena.jobs.samples import examples as examples
    from carena.jobs.stability.job import Stability as Stability
    from carena.jobs.stability.job import stability as _stability
    from carena.jobs.tanks import tank_tables as _tank_tables
    from carena.jobs.validate.job import Validation as Validation
    from carena.jobs.validate.job import validate as validate
    from carena.ship.model import Ship as Ship
    from carena.ship.sources import load_hull as load_hull
    from carena.ship.sources import load_ship as load_ship
    from carena.ship.sources import make_ship as make_ship
    from carena.show.booklet.writing import WrittenBooklet as WrittenBooklet
    from carena.show.booklet.writing import write_booklet as _write_booklet
    from carena.show.reporting import Report as Report
    from carena.show.reporting import report as report
    from carena.show.view.scenes import Scene as Scene
    from carena.show.view.scenes import scene as _scene
    from hullgeom import InputError as InputError
    from hydro import CrossCurves as CrossCurves
    from hydro import GzCurve as GzCurve
    from hydro import Hull as Hull
    from hydro import HydrostaticTable as HydrostaticTable
    from hydro import Status as Status
    from hydro import cross_curves as _cross_curves
    from hydro import gz_curve as _gz_curve
    from hydro import hydrostatics as _hydrostatics

    check = of_ship(_check)
    damage = of_ship(_damage)
    incline = of_ship(_incline)
    limits = of_ship(_limits)
    optimise = of_ship(_optimise)
    scene = of_subject(_scene)
    stability = of_ship(_stability)
    subdivision_index = of_ship(_subdivision_index)
    tank_tables = of_ship(_tank_tables)
    water_heads = of_ship(_water_heads)
    write_booklet = of_ship(_write_booklet)
    cross_curves = of_hull(_cross_curves)
    floodable_length = of_hull(_floodable_length)
    gz_curve = of_hull(_gz_curve)
    hydrostatics = of_hull(_hydrostatics)
else:
    _find, __dir__ = lazy_exports(__name__, _EXPORTS)

    def __getattr__(name: str) -> object:
        found = _find(name)
        if isinstance(found, type):
            return found
        from carena.arguments import public

        return public(found)
