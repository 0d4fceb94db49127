"""What the generated damages take from a ship file, and which of that is in doubt."""

from dataclasses import dataclass, field
from typing import NamedTuple

from carena.jobs.flooding.assessing import displacements_of, numbers_of
from carena.ship.conditions import lightship_of
from carena.ship.model import Ship
from criteria.damage.generated.damages import Setting
from criteria.damage.generated.placing import MachinerySpace
from criteria.damage.generated.standards import KEYS_READ, Particulars, demand_of
from criteria.loading.free_surface import is_cargo_tank
from criteria.open_points import LOADED, OpenPoint
from hullgeom.errors import InputError, naming
from hullgeom.messages import sentences, tr, tr_join
from hydro.floating.body import SEA_WATER
from hydro.flooding.spaces import Floodable, bits

_ROUNDING = 0.005  # Share of a length or a breadth by which a mesh may miss the plans.
_PLATING = 0.01  # Share of the displacement that a moulded hull may lack.
_DEEPEST_MARK = 1.06  # Of the summer displacement: more than any tropical or timber mark allows.
_AFT = 0.25  # Of the length: a machinery space whose middle is this near the stern is aft.
_LONGEST_MACHINERY = 0.3  # Of the length.
_LEAST_MACHINERY = 0.03  # Of the hull's volume.
_RIVAL = 0.5  # Share of the largest machinery room's volume.


class Doubt(NamedTuple):
    """The `particulars` with one figure at its worst. If that `is_slight`, it counts only across a threshold."""

    particulars: Particulars
    point: OpenPoint
    is_slight: bool = False


@dataclass
class Known:
    """`machinery_points` count only where the standard is milder for the machinery space."""

    particulars: Particulars
    draft: float
    deck: float
    fp: float
    machinery: MachinerySpace | None = None
    notes: list[str] = field(default_factory=list)
    points: list[OpenPoint] = field(default_factory=list)
    machinery_points: list[OpenPoint] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def setting(self, rules: str, particulars: Particulars) -> Setting:
        """Under a standard, for a ship with some particulars."""
        demand, space, length = demand_of(rules, particulars), self.machinery, particulars.length
        is_aft = space is not None and (space.aft + space.fore) / 2 <= self.fp - (1 - _AFT) * length
        is_read = demand.reads_aft_machinery if is_aft else demand.reads_any_machinery
        return Setting(self.draft, self.deck, self.fp, length, space if is_read else None)


def known_of(ship: Ship, floodable: Floodable, rules: str) -> Known:
    """For one standard."""
    section, sizes, measured = ship.file.damage, ship.dimensions, ship.vessel.measured
    particulars = Particulars(
        length=sizes.length,
        breadth=sizes.breadth,
        freeboard=section.freeboard or ("A" if ship.file.type == "tanker" else "B-100"),
        igc_edition=section.igc_edition or 2016,
        largest_tank=max((room.volume for room in ship.rooms.values() if is_cargo_tank(room)), default=0.0),
    )
    draft, points = _summer_draft(ship)
    # The forward perpendicular of the rules is the stem at 85 % of the depth. Of the two, the after one is safer.
    fp, deck = min(ship.hull.fp, measured.waterline[1]), measured.deck + max(sizes.depth - measured.depth, 0.0)
    known = Known(particulars, draft, deck, fp, points=points)
    if rules == "icll" and not section.freeboard:
        known.notes.append(
            tr("The freeboard is taken as of type {}; [damage] freeboard gives another.", particulars.freeboard)
        )
    if "deadweight" in KEYS_READ[rules]:
        _add_deadweight(ship, known)
    if "machinery_space" in KEYS_READ[rules]:
        _add_machinery(ship, floodable, known)
    _add_dimensions(ship, known)
    return known


def _point(id_: str, *words: str) -> OpenPoint:
    return OpenPoint(id_, sentences(*words), bears_on=LOADED)


def _summer_draft(ship: Ship) -> tuple[float, list[OpenPoint]]:
    assert ship.file.hull is not None
    hull, draft, (bottom, top) = ship.hull, ship.file.hull.load_line, ship.vessel.bare_hull.bounds[:, 2]
    name, heaviest = max(displacements_of(ship).items(), key=lambda pair: pair[1], default=("", 0.0))
    if draft is not None:
        if not bottom < draft < top:
            raise InputError(tr("hull, load_line: {:g} m is not between the keel and the deck", draft))
        if heaviest <= _DEEPEST_MARK * SEA_WATER * hull.at_draft(draft).volume:
            return draft, []
        words = tr(
            'The condition "{}" is well below the load_line of {:g} m, which damage is measured at.', name, draft
        )
        return draft, [_point("load_line_disagrees", words, tr("Correct one of them."))]
    if 0 < heaviest < SEA_WATER * hull.solid.volume:
        draft = hull.draft_of(heaviest)
    if section := ship.file.subdivision:
        draft = max(draft or 0.0, section.deepest.draft or 0.0)
    if draft is None or not bottom < draft < top:
        raise InputError(tr("damage is measured at the summer waterline; give [hull] load_line"))
    words = tr(
        "Damage is measured at the summer waterline, which is taken at the deepest draught in the file, {:.3f} m.",
        draft,
    )
    return draft, [_point("no_summer_waterline", words, tr("Give [hull] load_line."))]


def _add_deadweight(ship: Ship, known: Known) -> None:
    given, lightship = ship.file.damage.deadweight, sum(one.mass for one in lightship_of(ship.file, ship.vessel))
    displacement = SEA_WATER * ship.hull.at_draft(known.draft).volume
    derived = displacement - lightship
    known.particulars = known.particulars._replace(deadweight=given or derived)
    if given is None:
        source = tr("the summer displacement less the lightship") if lightship else tr("the whole summer displacement")
        known.notes.append(
            tr("The deadweight is taken as {:,.0f} t, {}; [damage] deadweight gives another.", derived, source)
        )
        words = tr("The deadweight of about {:,.0f} t is close to one at which raking damage grows.", derived)
        point, worst = (
            _point("deadweight_in_doubt", words, tr("Give [damage] deadweight.")),
            derived + _PLATING * displacement,
        )
    else:
        # With no lightship, only a gross slip can be told: no tanker's is a third of her displacement.
        worst = derived if lightship else 2 / 3 * displacement
        words = tr(
            "The deadweight is given as {:,.0f} t, but the load line makes it {:,.0f} t, which brings more damages.",
            given,
            worst,
        )
        point = _point("deadweight_in_doubt", words, tr("Correct it, or leave it out."))
    if worst > known.particulars.deadweight:
        known.doubts.append(Doubt(known.particulars._replace(deadweight=worst), point))


def _add_dimensions(ship: Ship, known: Known) -> None:
    section, measured, used = ship.file.hull, ship.vessel.measured, known.particulars
    assert section is not None
    if section.length:
        longest = measured.length(section.ap)
        words = tr(
            "The length is given as {:g} m, but the hull's is {:.3f} m, which brings more damages.",
            used.length,
            longest,
        )
        point = _point("length_disagrees", words, tr("Correct it, or leave it out."))
    else:
        longest = max(ship.dimensions.longest, (1 + _ROUNDING) * used.length)
        words = tr(
            "The length is taken as {:.2f} m, but may be {:.2f} m, which brings more damages.", used.length, longest
        )
        point = _point("length_in_doubt", words, tr("Give [hull] length, the load line length."))
    if longest > used.length:
        known.doubts.append(Doubt(used._replace(length=longest), point, longest <= (1 + _ROUNDING) * used.length))
    if measured.breadth > (1 + _ROUNDING) * used.breadth:
        words = tr(
            "The breadth is given as {:g} m, but the hull's is {:.3f} m, which brings more damages.",
            used.breadth,
            measured.breadth,
        )
        point = _point("breadth_disagrees", words, tr("Correct it, or leave it out."))
        known.doubts.append(Doubt(used._replace(breadth=measured.breadth), point))


def _add_machinery(ship: Ship, floodable: Floodable, known: Known) -> None:
    names, faults = ship.file.damage.machinery_space, []
    if not names:
        rooms = sorted((room for room in ship.rooms.values() if room.use == "machinery"), key=lambda room: -room.volume)
        names = [room.name for room in rooms[:1]]
        if len(rooms) > 1 and rooms[1].volume > _RIVAL * rooms[0].volume:
            faults.append(
                tr('The machinery space is taken to be "{}", but it could be "{}".', *(one.name for one in rooms[:2]))
            )
        if rooms and (
            rooms[0].solid.bounds[0, 2] > known.draft or rooms[0].volume < _LEAST_MACHINERY * ship.hull.solid.volume
        ):
            faults.append(
                tr('The machinery space is taken to be "{}", which is small or high for the main engines.', names[0])
            )
    with naming("damage.machinery_space"):
        mask = numbers_of(names, floodable)
    solids = [solid for solid in (floodable.rooms[number].solid for number in bits(mask)) if len(solid.faces)]
    if not solids:
        return
    aft, fore = min(solid.bounds[0, 0] for solid in solids), max(solid.bounds[1, 0] for solid in solids)
    known.machinery = MachinerySpace(mask, float(aft), float(fore))
    if others := [name for name in names if ship.rooms[name].use != "machinery"]:
        faults.append(tr("The machinery space includes {}, whose use is not machinery.", tr_join(others)))
    if any(tank.room.name in names for name in ship.conditions for tank in ship.condition(name).tanks):
        faults.append(tr("A loading condition has liquid in the machinery space."))
    if fore - aft > _LONGEST_MACHINERY * known.particulars.length:
        faults.append(
            tr("The machinery space, {}, is {:.1f} m long, which is over 30 % of the ship.", tr_join(names), fore - aft)
        )
    mend = tr("The standard is milder for it. Name the room of the main engines in [damage] machinery_space.")
    known.machinery_points = [_point("machinery_space_in_doubt", fault, mend) for fault in faults]
