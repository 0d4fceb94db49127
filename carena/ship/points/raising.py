"""Every point that a ship file raises before a rule is applied."""

from collections.abc import Iterable, Iterator

from carena.ship.conditions import Condition, lightship_of
from carena.ship.dimensions import Dimensions
from carena.ship.points import loads, places, tabulated
from carena.ship.points.hull import hull_points
from carena.ship.points.ship_type import type_points
from carena.ship.points.wells import well_points
from carena.ship.schema.ship import ShipFile
from criteria.open_points import INTACT, Job, OpenPoint
from hullgeom.messages import sentences, tr, tr_join
from hydro.tabulated.ship import TabulatedShip
from hydro.vessels.vessel import Vessel

_ABOUT_THE_TABLES = {"hydrostatics", "cross_curves", "columns", "density", "assumed_kg", "trim_positive", "trim_limit"}


def points_of_file(
    file: ShipFile, form: Vessel | TabulatedShip, sizes: Dimensions, conditions: list[Condition]
) -> Iterator[OpenPoint]:
    """Not yet vouched for."""
    vessel = form if isinstance(form, Vessel) else None
    yield from _silences(file, form)
    yield from _unused(file)
    yield from type_points(file, vessel, sizes, conditions)
    if isinstance(form, TabulatedShip):
        assert file.booklet is not None
        yield from tabulated.table_points(file.booklet, form, sizes, [one.mass for one in conditions])
        yield from tabulated.weight_points(lightship_of(file, None), None)
    else:
        assert file.hull is not None
        yield from hull_points(file, file.hull, form, sizes)
        yield from places.opening_points(form)
        yield from places.mark_points(form)
        yield from places.profile_points(form)
        yield from places.weight_points(form, lightship_of(file, form), None)
        yield from loads.ship_factor_points(file, form, conditions)
    for condition in conditions:
        yield from loads.condition_factor_points(file, vessel, condition)
        if vessel:
            yield from places.weight_points(vessel, condition.weights, condition.section.name)
            yield from places.load_place_points(vessel, condition)
        else:
            yield from tabulated.weight_points(condition.weights, condition.section.name)


def _silences(file: ShipFile, form: Vessel | TabulatedShip) -> Iterator[OpenPoint]:
    section, where = (file.hull, "[hull]") if file.hull else (file.booklet, "[booklet]")
    if isinstance(form, TabulatedShip):
        if form.downflooding_angle is None:
            words = tr("No opening is taken to go under within the tables. Give [booklet] downflooding_angle.")
            yield OpenPoint("no_openings", words, bears_on=INTACT)
    else:
        if not any(opening.kind == "unprotected" for opening in form.downflooding_openings):
            words = tr("No unprotected opening is given, so the hull is taken as watertight at every heel.")
            mend = tr("Give [[openings]], such as the engine room's vents.")
            yield OpenPoint("no_openings", sentences(words, mend), bears_on=INTACT)
        yield from well_points(file, form)
    if section and section.load_line is None:
        mend = tr("Give {} load_line, the greatest draught allowed.", where)
        words = sentences(tr("Nothing limits how deep the ship is loaded."), mend)
        yield OpenPoint("no_load_line", words, bears_on=frozenset({"check"}))


def unread_damage_keys(file: ShipFile, standards: Iterable[str], bears_on: frozenset[Job]) -> Iterator[OpenPoint]:
    """Those of `[damage]` that none of some standards reads."""
    if idle := file.damage.unread_by(standards):
        words = tr(
            "No standard in use reads [damage] {}. Add the standard to generate, or leave that out.", tr_join(idle)
        )
        yield OpenPoint("unused_key", words, bears_on=bears_on)


def _unused(file: ShipFile) -> Iterator[OpenPoint]:
    used = {name for entry in file.criteria for name in entry.levers}
    for name in (lever.name for lever in file.levers if lever.name not in used):
        words = tr('No criterion uses the lever "{}". Name it in one of the [[criteria]], or leave it out.', name)
        yield OpenPoint("unused_lever", words, bears_on=INTACT)
    yield from unread_damage_keys(file, file.damage.generate, INTACT)
    if file.hull and file.booklet:
        keys = file.booklet.model_fields_set - _ABOUT_THE_TABLES
        if idle := sorted(key for key in keys if getattr(file.booklet, key) != getattr(file.hull, key, None)):
            words = tr("With a hull, nothing uses [booklet] {}. Give them for the hull instead.", tr_join(idle))
            yield OpenPoint("unused_key", words, bears_on=INTACT)
