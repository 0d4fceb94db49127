"""The floodable length of a hull or a ship."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from carena.jobs.floodable.basis import basis_of
from carena.jobs.floodable.compartments import Compartment, compartment_of, plans_of
from carena.ship.model import Ship
from criteria.open_points import OpenPoint
from hullgeom import checks
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.stretches import Stretch, Stretches
from hydro.hulls.hull import Hull
from hydro.parallel import Progress, run_jobs
from hydro.records import Record
from hydro.vessels.vessel import Vessel

_MOST_ROWS, _MOST_PERMEABILITIES = 10_000, 12
_USUAL_STEPS = 40  # At most, along the hull.
_PEAK_HALVINGS = 4


@dataclass(frozen=True, eq=False)
class FloodableLength:
    """`rows` are every position at the first permeability, then at the next. It is no verdict.

    `margin_line` is its height, or None if it follows the deck. `kg` is None under the classic balance.
    """

    hull: Hull
    ship: Ship | None
    draft: float
    margin_line: float | None
    kg: float | None
    rows: tuple[Stretch, ...]
    compartments: tuple[Compartment, ...]
    notes: tuple[str, ...]
    _stretches: Stretches = field(repr=False)

    def __repr__(self) -> str:
        return f"<FloodableLength at {self.draft:g} m: {len(self.rows)} rows, {len(self.compartments)} compartments>"

    @property
    def open_points(self) -> tuple[OpenPoint, ...]:
        """The ship file's own."""
        return self.ship.open_points if self.ship else ()

    @cached_property
    def curves(self) -> dict[float, tuple[Stretch, ...]]:
        """By permeability: the whole curve from end line to end line, whatever positions were asked for."""
        permeabilities = list(dict.fromkeys(row.permeability for row in self.rows))
        return dict(zip(permeabilities, run_jobs(self._curve, permeabilities), strict=True))

    def to_records(self) -> list[Record]:
        """One dictionary a row."""
        return [row.to_record() for row in self.rows]

    def _curve(self, permeability: float) -> tuple[Stretch, ...]:
        stretches, known = self._stretches, {row.x: row for row in self.rows if row.permeability == permeability}
        first, last = (stretches.from_end(end, permeability) for end in (0, 1))
        places = sorted(x for x in {*known, *_usual_positions(stretches.ends)} if first.x < x < last.x)
        curve = [first, *(known.get(x) or stretches.about(x, permeability) for x in places), last]
        for _ in range(_PEAK_HALVINGS if places else 0):  # The peak is a corner, which stations would cut off.
            top = int(np.argmax([row.length for row in curve[1:-1]])) + 1
            for side in (top + 1, top):
                curve.insert(side, stretches.about((curve[side - 1].x + curve[side].x) / 2, permeability))
        return tuple(curve)


def floodable_length(
    hull: Hull | Ship,
    *,
    draft: float | None = None,
    margin_line: float | str | None = None,
    permeability: ArrayLike = (0.95, 0.85, 0.6),
    kg: float | None = None,
    positions: ArrayLike | None = None,
    bulkheads: ArrayLike | None = None,
    progress: Progress | None = None,
) -> FloodableLength:
    """The longest stretch about each position that may flood, at each permeability, and leave the margin line dry.

    `margin_line` is a height, or "deck" for 76 mm under the deck edge. A ship has that by default, with her load line
    and the bulkheads of her rooms. With no `kg`, the balance is the classic one, which ignores the height of G.
    """
    ship = hull if isinstance(hull, Ship) else None
    vessel = hull.vessel if isinstance(hull, Ship) else Vessel(hull=hull, bare_hull=hull.solid)
    shares, kg = _permeabilities(permeability), None if kg is None else checks.finite("kg", kg)
    with naming(ship.path if ship else vessel.hull.name):
        basis = basis_of(vessel, ship, draft, margin_line)
        stretches = Stretches(vessel.hull, basis.draft, basis.margin_line, kg)
        if kg is not None and kg >= (kml := stretches.kml):
            raise InputError(tr("with a KG of {:g} m she cannot float level: KML is {:.3f} m", kg, kml))
        places = _usual_positions(stretches.ends) if positions is None else _checked(positions, stretches.ends)
        if (count := len(places) * len(shares)) > _MOST_ROWS:
            raise InputError(tr("the lists make {:,} rows, and the limit is {:,}", count, _MOST_ROWS))
        plans, notes = plans_of(ship, basis, stretches.ends, bulkheads, max(shares))
    jobs: list[Callable[[], Stretch | Compartment]] = []
    jobs += [partial(stretches.about, x, share) for share, x in product(shares, places)]
    jobs += [partial(compartment_of, stretches, plan) for plan in plans]
    found = run_jobs(lambda job: job(), jobs, progress=progress)
    return FloodableLength(
        hull=vessel.hull,
        ship=ship,
        draft=basis.draft,
        margin_line=basis.level,
        kg=kg,
        rows=tuple(one for one in found if isinstance(one, Stretch)),
        compartments=tuple(one for one in found if isinstance(one, Compartment)),
        notes=(*basis.notes, *notes),
        _stretches=stretches,
    )


def _permeabilities(given: ArrayLike) -> list[float]:
    shares = list(dict.fromkeys(checks.numbers("permeability", given).tolist()))
    if len(shares) > _MOST_PERMEABILITIES:
        raise InputError(tr("there are {:,} permeabilities, and the limit is {}", len(shares), _MOST_PERMEABILITIES))
    for share in (share for share in shares if not 0 < share <= 1):
        raise InputError(tr("a permeability is a share above 0 and up to 1, such as 0.85, not {:g}", share))
    return shares


def _checked(positions: ArrayLike, ends: tuple[float, float]) -> list[float]:
    places = checks.numbers("positions", positions).tolist()
    for x in (x for x in places if not ends[0] - SAME_PLACE <= x <= ends[1] + SAME_PLACE):
        raise InputError(tr("the position x = {:g} m is not within the hull, from {:z.3f} to {:z.3f} m", x, *ends))
    return places


def _usual_positions(ends: tuple[float, float]) -> list[float]:
    """At round steps."""
    aft, fore = ends
    decade = 10 ** math.floor(math.log10((fore - aft) / _USUAL_STEPS))
    step = next(step * decade for step in (1, 2, 2.5, 5, 10) if step * decade * _USUAL_STEPS >= fore - aft)
    return [round(step * count, 9) + 0.0 for count in range(math.ceil(aft / step), math.floor(fore / step) + 1)]
