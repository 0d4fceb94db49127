"""The draught and the margin line that a floodable length is for. Errors leave the file's name to the caller."""

from collections.abc import Iterator
from typing import NamedTuple

from carena.ship.model import Ship
from criteria.damage.compartments import MARGIN
from hullgeom import checks
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import sentences, tr, tr_join
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.margin_line import MarginLine, level_line, under_deck
from hydro.vessels.edge_doubts import deck_edge_doubt
from hydro.vessels.vessel import Vessel

DECK = "deck"


class Basis(NamedTuple):
    """`level` is the z of the margin line, or None if it follows the deck."""

    draft: float
    margin_line: MarginLine
    level: float | None
    notes: list[str]


def basis_of(vessel: Vessel, ship: Ship | None, draft: float | None, margin_line: float | str | None) -> Basis:
    """As given, or else from the ship file."""
    draft, notes = _draft(vessel, ship, draft)
    if margin_line is None and ship is None:
        raise InputError(tr('give the margin line: its height, or "deck" for 76 mm under the deck edge'))
    level = None if margin_line in (None, DECK) else _level(vessel, margin_line)
    if level is None:
        if not len(vessel.deck_edge):
            raise InputError(tr("no deck edge was found; give the margin line's height"))
        line = under_deck(vessel.deck_edge, MARGIN)
        if ship is None and (doubt := deck_edge_doubt(vessel)):  # A ship file has an open point for it.
            notes.append(sentences(doubt, tr("The margin line follows that edge: see it on the chart.")))
    else:
        line = level_line(vessel.hull.solid, vessel.deck_edge, level)
        deck = vessel.deck_edge[..., 2].min(initial=level + MARGIN)
        if level > deck - MARGIN + SAME_PLACE:
            words = tr("The deck edge comes down to z = {:.3f} m, so the margin line is not 76 mm under it.", deck)
            notes.append(sentences(words, tr("The lengths may be greater than SOLAS would allow.")))
    if (lowest := line.points[:, 2].min()) <= draft:
        raise InputError(tr("the margin line, at z = {:.3f} m, is not above the draught of {:g} m", lowest, draft))
    return Basis(draft, line, level, [*notes, *_inlet_notes(vessel, line)])


def _inlet_notes(vessel: Vessel, line: MarginLine) -> Iterator[str]:
    """The hull is taken as watertight up to the margin line."""

    def is_under(points: Floats) -> bool:
        return any(z < line.height_at(x) - SAME_PLACE for x, _, z in points.tolist())

    inlets = (*vessel.downflooding_openings, *vessel.weathertight_openings)
    if names := [opening.name for opening in inlets if is_under(opening.points)]:
        yield tr("These openings are below the margin line, and are taken as watertight: {}.", tr_join(names))
    if is_under(vessel.hull.rim):
        yield tr("The rim of an assumed deck or cover is below the margin line, so the lengths rest on it.")


def _draft(vessel: Vessel, ship: Ship | None, given: float | None) -> tuple[float, list[str]]:
    file = ship.file if ship else None
    filed = [file.hull and file.hull.load_line, file.subdivision and file.subdivision.deepest.draft] if file else []
    deepest = max((draft for draft in filed if isinstance(draft, float)), default=None)
    if given is None and deepest is None:
        raise InputError(tr("give the draught, or [hull] load_line") if ship else tr("give the draught"))
    draft = checks.finite("draft", deepest if given is None else given)
    if not vessel.hull.at_draft(draft).area:
        low, high = vessel.hull.solid.bounds[:, 2]
        words = tr(
            "a draught of {:g} m does not cut the hull, which is from z = {:z.3f} to {:z.3f} m", draft, low, high
        )
        raise InputError(words)
    is_light = deepest is not None and draft < deepest - SAME_PLACE
    return draft, [tr("She may load to {:.3f} m, where the lengths are less.", deepest)] if is_light else []


def _level(vessel: Vessel, given: float | str | None) -> float:
    try:
        level = checks.finite("margin_line", given)
    except InputError:
        raise InputError(tr('the margin line must be a height or "deck", not {!r}', given)) from None
    if not vessel.hull.at_draft(level).area:
        low, high = vessel.hull.solid.bounds[:, 2]
        words = tr("a margin line at {:g} m is off the hull, which is from z = {:z.3f} to {:z.3f} m", level, low, high)
        raise InputError(words)
    return level
