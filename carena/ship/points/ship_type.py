"""A ship's type, held against its definition in the IS Code's introduction."""

from collections.abc import Iterator

from carena.ship.conditions import Condition
from carena.ship.dimensions import Dimensions
from carena.ship.schema.ship import ShipFile
from criteria.intact import definitions
from criteria.loading.free_surface import is_cargo_tank
from criteria.open_points import INTACT, OpenPoint
from hullgeom.messages import sentences, tr
from hydro.vessels.vessel import Vessel


def type_points(
    file: ShipFile, vessel: Vessel | None, sizes: Dimensions, conditions: list[Condition]
) -> Iterator[OpenPoint]:
    """The type picks the rules, so a wrong one may pick milder ones."""
    yield from _by_passengers(file, conditions)
    faults: list[str] = []
    if file.type == "pontoon":
        faults += _as_pontoon(file, vessel, sizes, conditions)
    if vessel:
        faults += _by_form(file, vessel, sizes)
    yield from map(_wrong_type, faults)
    on_columns = file.drilling_unit and file.drilling_unit.kind == "column_stabilised"
    if vessel and on_columns and not definitions.has_columns(vessel):  # Only a doubt: it may be on one wide caisson.
        words = tr("A column-stabilised unit stands on columns, and this hull has none (IS Code, introduction 2.8.1).")
        yield OpenPoint("unit_kind_in_doubt", sentences(words, tr("Correct [drilling_unit] kind.")), bears_on=INTACT)
    in_rules, filed = file.rules.passengers, file.subdivision and file.subdivision.passengers
    counts = [one.section.rules.passengers or 0 for one in conditions]
    if in_rules is not None and filed and max([in_rules, *counts]) < filed:
        words = tr("[rules] has {} passengers, and [subdivision] has {}. Make them agree.", in_rules, filed)
        yield OpenPoint("passengers_disagree", words, bears_on=INTACT)


def _wrong_type(words: str, id_: str = "type_disagrees") -> OpenPoint:
    return OpenPoint(id_, sentences(words, tr("Correct the type.")), bears_on=INTACT)


def _by_passengers(file: ShipFile, conditions: list[Condition]) -> Iterator[OpenPoint]:
    of_ship = [file.rules.passengers, file.subdivision.passengers if file.subdivision else None]
    counts = [count for count in (*of_ship, *(one.section.rules.passengers for one in conditions)) if count is not None]
    most = max(counts, default=0)
    if most > definitions.MOST_PASSENGERS and file.type not in definitions.MAY_CARRY_MANY:
        yield _wrong_type(tr("With {} passengers it is a passenger ship (IS Code, introduction 2.2).", most))
    if file.type in definitions.WITH_PASSENGERS and of_ship != [None, None] and most <= definitions.MOST_PASSENGERS:
        words = tr(
            "A passenger ship carries more than 12 passengers, and this has {} (IS Code, introduction 2.2).", most
        )
        # A small boat may be held to the passenger rules on purpose.
        yield _wrong_type(words, "few_passengers" if most else "type_disagrees")


def _as_pontoon(file: ShipFile, vessel: Vessel | None, sizes: Dimensions, conditions: list[Condition]) -> Iterator[str]:
    if sizes.breadth and sizes.depth and (ratio := sizes.breadth / sizes.depth) <= definitions.PONTOON_WIDTH:
        yield tr("A pontoon's breadth is over 3 times its depth, and this is {:.2f} times (B 2.2.1).", ratio)
    if vessel is None:
        return
    if (block := vessel.block_coefficient(_design_draft(file, vessel))) < definitions.PONTOON_FULLNESS:
        yield tr("A pontoon's block coefficient is 0.9 or more, and this is {:.2f} (B 2.2.1).", block)
    in_holds = any(one.section.grain or any(entry.room for entry in one.section.weights) for one in conditions)
    if in_holds or any(is_cargo_tank(tank.room) for one in conditions for tank in one.tanks):
        yield tr("A pontoon carries cargo on deck alone, and this has some in a room (B 2.2.1).")


def _by_form(file: ShipFile, vessel: Vessel, sizes: Dimensions) -> Iterator[str]:
    is_dry = file.type in ("cargo", "container") and "tanker" not in (file.rules.sets or ())
    if is_dry and definitions.may_be_tanker(vessel, _design_draft(file, vessel)):
        yield tr("Much of the hull is cargo tanks, and a ship that carries oil in them is a tanker (A 3.2).")
    if file.type == "supply" and definitions.has_superstructure_aft(vessel, sizes.length):
        yield tr("A supply vessel has its superstructure forward, and this has it aft (IS Code, introduction 2.7).")


def _design_draft(file: ShipFile, vessel: Vessel) -> float:
    return definitions.design_draft(vessel, file.hull.load_line if file.hull else None)
