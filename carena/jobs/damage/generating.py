"""From a ship's rooms to the list of damages that a standard asks for."""

from collections.abc import Iterator
from typing import NamedTuple

from carena.jobs.damage.basis import basis_of, notes_of, provisional_of
from carena.jobs.damage.particulars import Doubt, Known, known_of
from carena.ship.model import Ship
from carena.ship.points.raising import unread_damage_keys
from carena.ship.schema.values import nearest
from criteria.damage.generated.damages import Breach, Damages
from criteria.damage.generated.standards import (
    LONGEST_2PG,
    LONGEST_OSV,
    SHORTEST_TYPE_B,
    STANDARDS,
    Particulars,
    demand_of,
)
from criteria.open_points import LOADED, OpenPoint
from hullgeom.errors import InputError
from hullgeom.messages import sentences, tr
from hydro.flooding.spaces import Floodable

__all__ = ["STANDARDS", "Breach", "Generated", "damages_of", "filed_standards", "required_standard"]

_TYPES = {
    "marpol": ("tanker",),
    "ibc": ("tanker", "cargo"),
    "igc": ("tanker", "cargo"),
    "osv": ("supply",),
    "icll": ("tanker", "cargo", "container", "pontoon", "supply"),
}
_SHORTEST_OSV, _SHORTEST_BY_INDEX = 24.0, 80.0


class Generated(NamedTuple):
    """`basis` gives the extents, and where damage may lie. The `open_points` are not yet vouched for."""

    breaches: tuple[Breach, ...]
    basis: str
    notes: tuple[str, ...]
    provisional: tuple[str, ...]
    open_points: tuple[OpenPoint, ...]


def damages_of(ship: Ship, floodable: Floodable, rules: str) -> Generated:
    """`floodable` must have the voids. Errors leave the file's name to the caller."""
    if rules not in STANDARDS:
        raise InputError(tr("{!r} is no standard of damage; {}", rules, nearest(rules, STANDARDS)))
    if not ship.rooms:
        raise InputError(tr("it has no [[rooms]] to generate damages from"))
    known = known_of(ship, floodable, rules)
    demand, setting = demand_of(rules, known.particulars), known.setting(rules, known.particulars)
    damages = Damages(floodable, demand, setting)
    breaches = damages.breaches
    points = [
        *known.points,
        *(known.machinery_points if setting.machinery else ()),
        *(doubt.point for doubt in known.doubts if _matters(doubt, known, floodable, rules, breaches)),
        *_standard_points(ship, rules, known.particulars),
        *unread_damage_keys(ship.file, {rules, *filed_standards(ship)}, LOADED),
    ]
    notes = (*known.notes, *notes_of(floodable, demand, setting, damages.whole, breaches))
    return Generated(
        breaches, basis_of(demand, setting), notes, provisional_of(rules, known.particulars), tuple(points)
    )


def filed_standards(ship: Ship) -> tuple[str, ...]:
    """Those of `[damage] generate`, each once."""
    return tuple(dict.fromkeys(ship.file.damage.generate))


def required_standard(ship: Ship) -> str | None:
    """Words for the standard that her type requires, if the file names none that would serve."""
    codes = {name.partition("-")[0] for name in filed_standards(ship)}
    if ship.file.type == "tanker" and not codes & {"marpol", "ibc", "igc"}:
        return tr("MARPOL Annex I regulation 28, or the IBC or IGC Code")
    if ship.file.type == "supply" and "osv" not in codes:
        length = ship.dimensions.length
        has_index = ship.file.subdivision is not None and length >= _SHORTEST_BY_INDEX
        if max(length, ship.dimensions.longest) >= _SHORTEST_OSV and length <= LONGEST_OSV and not has_index:
            return tr("the guidelines for offshore supply vessels, MSC.235(82)")
    return None


def _matters(doubt: Doubt, known: Known, floodable: Floodable, rules: str, breaches: tuple[Breach, ...]) -> bool:
    """Whether the ship would have a damage more to survive, if a figure in doubt were at its worst."""
    used, worst = demand_of(rules, known.particulars), demand_of(rules, doubt.particulars)
    if used == worst or (doubt.is_slight and used.placing == worst.placing):
        return False
    required = {one.rooms for one in breaches if one.is_required}
    others = Damages(floodable, worst, known.setting(rules, doubt.particulars)).breaches
    return any(one.is_required and one.rooms not in required for one in others)


def _standard_points(ship: Ship, rules: str, particulars: Particulars) -> Iterator[OpenPoint]:
    kind, length, faults = ship.file.type, particulars.length, []
    if kind not in _TYPES[rules.partition("-")[0]]:
        words = tr('The standard "{}" is not meant for a ship of the type "{}".', rules, kind)
        faults.append(words if kind else tr('The ship has no type to hold the standard "{}" against.', rules))
    if length > (longest := {"osv": LONGEST_OSV, "igc-2pg": LONGEST_2PG}.get(rules, length)):
        faults.append(
            tr('The standard "{}" is for ships of up to {:g} m, and this is {:.2f} m long.', rules, longest, length)
        )
    if rules == "icll" and particulars.freeboard == "A" and kind != "tanker":
        faults.append(tr("Only a tanker has a type A freeboard."))
    if rules == "icll" and ship.file.damage.freeboard in ("B-60", "B-100") and length <= SHORTEST_TYPE_B:
        faults.append(
            tr("Only a ship of over 100 m has a reduced type B freeboard, and this is {:.2f} m long.", length)
        )
    for fault in faults:
        yield OpenPoint(
            "standard_disagrees", sentences(fault, tr("Correct the type, or the standard.")), bears_on=LOADED
        )
