"""Subjects that are not flooded: a loading condition, and a bare hull."""

from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

from numpy.typing import ArrayLike

from carena.jobs.stability.job import stability
from carena.ship.model import Ship
from carena.show.reports.common import hull_notices
from carena.show.view.subject import Subject, Water
from criteria.loading.free_surface import Tank
from hullgeom import checks
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hydro.compartments.room import surface_of
from hydro.curves.gz import GzCurve, gz_curve
from hydro.floating.equilibrium import Status
from hydro.hulls.hull import Hull
from hydro.vessels.vessel import Vessel


def loaded(ship: Ship, condition: str | None) -> Subject:
    """With the curve of `carena gz`."""
    vessel, result, chosen = ship.vessel, stability(ship, condition, heels=[0]), ship.condition(condition)
    notes = hull_notices(ship.hull)
    if result.curve.righting.correction:
        notes.append(tr("GZ has a free-surface correction that does not move the G drawn."))
    angles = [side.downflooding_angle for side in result.immersions.values()]
    return Subject(
        **_from_curve(result.curve),
        title=(ship.name, tr("{}, intact", result.condition)),
        vessel=vessel,
        waters=lambda sea: in_tanks(chosen.tanks, sea),
        cargo={load.name: load.solid for load in chosen.deck_loads},
        facts=_facts(result.curve),
        notes=tuple(notes),
        marks=[(tr("downflooding"), angle) for angle in angles if angle is not None],
        steps=result.steps,
    )


def weighted(source: Ship | Hull, displacement: float, cog: ArrayLike, density: float) -> Subject:
    """A hull at a displacement and centre of gravity."""
    name, hull, vessel = _geometry(source)
    curve = gz_curve(hull, displacement=displacement, cog=cog, heels=[0], density=density)
    title = (name, tr("G at x, y, z = {:z.3f}, {:z.3f}, {:z.3f} m", *curve.cog))
    notes = tuple(hull_notices(hull, density))
    return Subject(**_from_curve(curve), title=title, vessel=vessel, facts=_facts(curve), notes=notes)


def at_draft(source: Ship | Hull, draft: float, trim: float, density: float) -> Subject:
    """A hull upright at a draught. It has no G, so it heels as in the cross curves."""
    name, hull, vessel = _geometry(source)
    draft, trim = checks.finite(tr("the draught"), draft), checks.finite(tr("the trim"), trim)
    wet = hull.at_draft(draft, trim=trim)
    if not wet.area:
        ends = hull.solid.bounds[:, 2]
        raise InputError(tr("there is no waterplane at a draught of {:g} m; z runs from {:g} to {:g} m", draft, *ends))
    x, _, z = wet.centre
    mass, keel = checks.positive(tr("the density"), density) * wet.volume, (x + z * trim / hull.length, 0.0, 0.0)
    curve = gz_curve(hull, displacement=mass, cog=keel, heels=[0], density=density)
    upright = curve.righting.upright
    facts = {tr("Displacement"): tonnes(mass) + " t"} | ({} if curve.gm is None else {"KM": f"{curve.gm:z.3f} m"})
    fields = _from_curve(curve)
    fields.update(status=upright.status, rest=upright if upright.waterplane else None)
    return Subject(
        **fields,
        title=(name, tr("At a draught of {:g} m, with no G given", draft)),
        vessel=vessel,
        has_gravity=False,
        facts=facts,
        notes=tuple(hull_notices(hull, density)),
    )


def in_tanks(tanks: Iterable[Tank], sea: Plane) -> list[Water]:
    """The liquids as loaded. The solver's own surfaces will not do: B 3.1.2 has it shift a full cargo as at 98 %."""
    waters = []
    for room, volume, _ in tanks:
        if volume > 0:
            space = room.solid, 1 - room.structure
            waters.append(Water(room.name, room.contents or "other", *space, surface_of([space], volume, sea.normal)))
    return waters


def tonnes(amount: float) -> str:
    """To a tenth, or to four figures for a model. It serves for volumes too."""
    return tr("{:,.1f}", amount) if amount >= 100 else f"{amount:.4g}"


def _geometry(source: Ship | Hull) -> tuple[str, Hull, Vessel | None]:
    if isinstance(source, Hull):
        return PurePath(source.name).name, source, None
    return source.name, source.hull, source.vessel


def _from_curve(curve: GzCurve) -> dict[str, Any]:
    righting, heel = curve.righting, curve.equilibrium_heel
    return {
        "hull": curve.hull,
        "held": lambda angle: righting.at(angle)[0],
        "levers": lambda heels: righting.at(heels).gz,
        "status": curve.outcome if heel is None else Status.OK,
        "rest": None if heel is None else righting.at(heel)[0],
        "side": curve.side,
    }


def _facts(curve: GzCurve) -> dict[str, str]:
    gm = {} if curve.gm is None else {tr("GM upright"): f"{curve.gm:z.3f} m"}
    return {tr("Displacement"): tonnes(curve.displacement) + " t"} | gm
