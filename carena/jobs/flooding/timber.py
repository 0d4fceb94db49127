"""A ship as the index sees her with timber on deck."""

from dataclasses import replace

from carena.ship.model import Ship
from criteria.damage.timber import stows_of
from hullgeom.arrays import Floats
from hullgeom.booleans import intersection, union
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.flooding.stows import Stow
from hydro.vessels.loading import DeckLoad


def has_timber_index(ship: Ship) -> bool:
    """Whether her file has the timber draughts."""
    return bool(ship.file.hull and ship.file.subdivision and ship.file.subdivision.timber)


def timber_conditions(ship: Ship) -> list[str]:
    """Those that the index with timber serves, in place of the other: they have a full stow, which is buoyant."""
    names = ship.conditions if has_timber_index(ship) else ()
    return [name for name in names if ship.condition(name).has_timber_stow and _buoyant(ship, name)]


def served_conditions(ship: Ship, *, timber: bool) -> list[str]:
    """Those that are held to the index with timber, or else to the other."""
    with_timber = timber_conditions(ship)
    return [name for name in ship.conditions if (name in with_timber) == timber]


def at_timber_drafts(ship: Ship) -> Ship:
    """With those as the draughts of `[subdivision]`, and any timber load line as her load line."""
    hull, section = ship.file.hull, ship.file.subdivision
    if not (hull and section and section.timber):
        raise InputError(tr("the index with timber needs [subdivision.timber], with its two draughts"))
    if not timber_conditions(ship):
        raise InputError(tr("subdivision, timber: no condition has a full stow of buoyant timber on deck"))
    tables = {
        "hull": hull.model_copy(update={"load_line": hull.timber_load_line or hull.load_line}),
        "subdivision": section.model_copy(update=dict(section.timber)),
    }
    return replace(ship, file=ship.file.model_copy(update=tables))


def timber_stows(ship: Ship, borders: Floats) -> list[Stow]:
    """Only what all those conditions have in common, so that the index holds for each."""
    loads = [_buoyant(ship, name) for name in timber_conditions(ship)]
    common = intersection([union([load.solid for load in its]) for its in loads])
    buoyancy = min(load.buoyancy for its in loads for load in its)
    return stows_of(common, buoyancy, ship.vessel, borders, ship.dimensions.length)


def _buoyant(ship: Ship, name: str) -> list[DeckLoad]:
    condition = ship.condition(name)
    cargo = zip(condition.section.deck_cargo, condition.deck_loads, strict=True)
    return [load for entry, load in cargo if entry.kind == "timber" and load.buoyancy]
