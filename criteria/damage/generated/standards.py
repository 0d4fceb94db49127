"""What each deterministic standard asks: how large a damage is, and where it may lie."""

import math
from typing import Literal, NamedTuple, get_args

StandardName = Literal["marpol", "icll", "osv", "ibc-1", "ibc-2", "ibc-3", "igc-1g", "igc-2g", "igc-2pg", "igc-3g"]
Freeboard = Literal["A", "B-60", "B-100"]
IgcEdition = Literal[1983, 2016]
# Anywhere; anywhere but on the bulkheads of a machinery space aft; between bulkheads; or across any one of them.
Where = Literal["anywhere", "spares_machinery", "between", "two_compartments"]

STANDARDS: tuple[str, ...] = get_args(StandardName)
# The keys of the ship file's [damage] that each standard reads.
KEYS_READ: dict[str, tuple[str, ...]] = {
    "marpol": ("deadweight", "machinery_space"),
    "icll": ("freeboard", "machinery_space"),
    "osv": (),
    "ibc-1": (),
    "ibc-2": ("machinery_space",),
    "ibc-3": ("machinery_space",),
    "igc-1g": ("igc_edition",),
    "igc-2g": ("igc_edition", "machinery_space"),
    "igc-2pg": ("igc_edition",),
    "igc-3g": ("igc_edition", "machinery_space"),
}
FORWARD_PART = 0.3  # Of the length, from the forward perpendicular: bottom damage is larger there.
LONGEST_OSV, LONGEST_2PG, SHORTEST_TYPE_B = 100.0, 150.0, 100.0


class Particulars(NamedTuple):
    """`length` is the load line length, and `largest_tank` a cargo tank's volume in m³."""

    length: float
    breadth: float
    deadweight: float = 0.0
    freeboard: Freeboard = "A"
    igc_edition: IgcEdition = 2016
    largest_tank: float = 0.0


class Size(NamedTuple):
    """The greatest extents of a damage: along the ship, across it and upward."""

    length: float
    width: float
    height: float


class Bulkheads(NamedTuple):
    """Which bulkheads stay whole, if damage lies between them: those `spacing` apart, that step by at most `step`.

    With `of_tanks`, so do those that bound only side or double-bottom tanks. With `past_tanks`, a longer step in way of
    such a tank floods the tanks beside it, and leaves the rest whole. With `of_wings`, one that closes a side tank
    counts as a main one, if the damage does not get past it.
    """

    spacing: float
    step: float
    of_tanks: bool = False
    past_tanks: bool = False
    of_wings: bool = True


class Demand(NamedTuple):
    """`excused` says which machinery space need not be survived, if any. `local` is a depth, normal to the shell."""

    side: Size
    where: Where
    bulkheads: Bulkheads
    excused: Literal["aft", "anywhere"] | None = None
    forward_bottom: Size | None = None
    bottom: Size | None = None
    raking: Size | None = None
    local: float | None = None
    is_under_deck: bool = False
    opens_holds: bool = False
    is_long_osv: bool = False

    @property
    def placing(self) -> tuple[object, ...]:
        """All that changes by a leap, at some length of ship."""
        return self.where, self.excused, self.bulkheads.of_tanks, self.is_long_osv

    @property
    def reads_any_machinery(self) -> bool:
        """Whether it is milder for a machinery space, wherever that is."""
        return self.excused == "anywhere" or self.where == "two_compartments"

    @property
    def reads_aft_machinery(self) -> bool:
        """Whether it is milder for a machinery space that is aft."""
        return self.reads_any_machinery or self.excused == "aft" or self.where == "spares_machinery"


def side_length(length: float) -> float:
    """MARPOL I/28.2.1, IBC 2.5.1, IGC 2.3.1, and the spacing of ICLL 27(12)(f)."""
    return min(math.pow(length, 2 / 3) / 3, 14.5)


def side_damage(ship: Particulars) -> Size:
    """Likewise. Its width runs inboard from the side at the summer waterline."""
    return Size(side_length(ship.length), min(ship.breadth / 5, 11.5), math.inf)


def bottom_damage(ship: Particulars, *, highest: float = 6.0, longest_aft: float = 5.0) -> tuple[Size, Size]:
    """MARPOL I/28.2.2, IBC 2.5.1 and IGC 2.3.1: in the forward part, and elsewhere."""
    long, wide, high = side_length(ship.length), ship.breadth / 6, min(ship.breadth / 15, highest)
    return Size(long, min(wide, 10.0), high), Size(min(long, longest_aft), min(wide, 5.0), high)


def raking_damage(ship: Particulars) -> Size | None:
    """MARPOL I/28.6. It runs aft from the forward perpendicular, and opens the outer hull alone."""
    if ship.deadweight < 20_000:
        return None
    return Size((0.6 if ship.deadweight >= 75_000 else 0.4) * ship.length, ship.breadth / 3, 0.0)


def local_depth(ship: Particulars) -> float:
    """IGC 2.3.2 and 2.4.1, or 2.5.2 of the 1983 Code. The 2016 figures are unconfirmed."""
    volume = ship.largest_tank
    if ship.igc_edition == 1983:
        return 0.76
    if volume <= 1000:
        return 0.8
    return 0.75 + 0.2 * volume / 4000 if volume < 5000 else min(0.8 + volume / 25_000, 2.0)


def marpol(ship: Particulars) -> Demand:
    """Annex I, regulation 28.1, 28.2 and 28.6."""
    side, is_short = side_damage(ship), ship.length <= 150
    where: Where = "anywhere" if ship.length > 225 else "between" if is_short else "spares_machinery"
    bulkheads = Bulkheads(side.length, 3.05, of_tanks=is_short)
    return Demand(side, where, bulkheads, "anywhere" if is_short else None, *bottom_damage(ship), raking_damage(ship))


def ibc(ship: Particulars, ship_type: int) -> Demand:
    """IBC Code 2.5 and 2.8."""
    side, is_excused = side_damage(ship), ship_type == 3 and ship.length < 125
    is_spared = not is_excused and ship.length <= {1: 0, 2: 150, 3: 225}[ship_type]
    where: Where = "spares_machinery" if is_spared else "anywhere"
    return Demand(side, where, Bulkheads(side.length, 3.0), "aft" if is_excused else None, *bottom_damage(ship))


def igc(ship: Particulars, ship_type: str) -> Demand:
    """IGC Code 2.3, 2.5 and 2.6. A ship that is too long for type 2PG is taken as a 2G."""
    side, is_old = side_damage(ship), ship.igc_edition == 1983
    where: Where = "anywhere"
    if ship_type == "3g" or (ship_type == "2pg" and ship.length <= LONGEST_2PG):
        where = "between"
    elif ship_type == "2g" and ship.length <= 150:
        where = "spares_machinery"
    is_excused = ship_type == "3g" and ship.length < (125 if is_old else 80)
    bottoms = bottom_damage(ship, highest=2.0, longest_aft=5.0 if is_old else math.inf)
    bulkheads = Bulkheads(side.length, 3.0, of_wings=False)
    return Demand(side, where, bulkheads, "aft" if is_excused else None, *bottoms, local=local_depth(ship))


def icll(ship: Particulars) -> Demand:
    """Regulation 27(3), (8), (9) and (12). The damage is as long as its compartments."""
    is_double = ship.freeboard == "B-100"
    return Demand(
        side_damage(ship)._replace(length=math.inf),
        "two_compartments" if is_double else "between",
        Bulkheads(side_length(ship.length) if is_double else 0.0, 3.0, past_tanks=True),
        "anywhere" if ship.freeboard != "A" and ship.length <= 150 else None,
        opens_holds=True,
    )


def osv(ship: Particulars) -> Demand:
    """MSC.235(82) 3.2, as amended by MSC.335(90)."""
    if is_long := ship.length >= 80:
        side = Size(math.pow(ship.length, 2 / 3) / 3, max(ship.breadth / 20, 0.76), math.inf)
    else:
        side = Size(3 + 0.03 * ship.length if ship.length > 43 else 0.1 * ship.length, 0.76, math.inf)
    return Demand(
        side, "between", Bulkheads(side.length, 3.0, past_tanks=True), is_under_deck=True, is_long_osv=is_long
    )


def demand_of(name: str, ship: Particulars) -> Demand:
    """For one of `STANDARDS`."""
    code, _, ship_type = name.partition("-")
    if ship_type:
        return ibc(ship, int(ship_type)) if code == "ibc" else igc(ship, ship_type)
    return {"marpol": marpol, "icll": icll, "osv": osv}[code](ship)
