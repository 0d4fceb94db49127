"""A loading condition: the deadweight table and the floating position, around the righting curve's report."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from carena.jobs.stability.job import Stability
from carena.show.formats.report import Column, Description, Table, decimals_for
from carena.show.reports import common
from carena.show.reports.drawing import mark_angle
from carena.show.reports.gz import gz_report
from carena.show.reports.words import worded
from criteria.loading import load_line
from criteria.loading.free_surface import METHODS
from criteria.loading.slope import Slope
from hullgeom.messages import tr, tr_in, tr_join
from hydro.floating.levers import SIDE_WORDS, SIGNS
from hydro.records import Record, record
from hydro.vessels.afloat import Position
from hydro.vessels.loading import Loading, Weight
from hydro.vessels.windage import Windage

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SIDE_COLUMNS = (
    Column("deck_edge_angle", tr("Deck edge"), "°", 2),
    Column("downflooding_angle", tr("Downflooding"), "°", 2),
    Column("downflooding_opening", tr("through")),
)
_FLOODED = Column("flooded", tr("Flooded"))


def condition_report(result: Stability) -> Description:
    """All that IS Code B 4.1.4.1 lists, but the criteria."""
    curve, ship = result.curve, result.ship
    bare = gz_report(
        curve, subject=f"{ship.name}, {result.condition}", slope=Slope(result.slope_at_rest, result.slope_note)
    )
    levers, ranges = bare.tables
    rows = worded(result.to_records())
    sides = [{**row, **vars(result.immersions[side])} for row, side in zip(ranges.rows, SIGNS, strict=True)]
    weights = deadweight_table(result)
    overloaded = (result.over_load_line or 0.0) > load_line.TOLERANCE
    stalled = any(found.stalled_at is not None for found in result.immersions.values())
    facts = {tr("Ship"): ship.name, tr("Condition"): result.condition, **bare.facts, **_facts(result)}
    if ship.file.hull:  # Its position at rest says more.
        facts.pop(tr("Upright"), None)
    levers = Table(levers.title, [*levers.columns[:2], common.DRAFT, common.TRIM, *levers.columns[2:], _FLOODED], rows)
    return replace(
        bare,
        title=tr("Loading condition"),
        dated=True,
        facts=facts,
        tables=[weights, levers, Table(ranges.title, [*ranges.columns, *_SIDE_COLUMNS], sides)],
        records=replace(levers, columns=[*levers.columns, common.BEYOND_RIM]),
        data={
            "ship": ship.name,
            "condition": result.condition,
            **bare.data,
            "status": result.status.value,
            **{key: getattr(result, key) for key in ("free_surface", "solid_gm", "free_surface_correction", "gml")},
            "downflooding_angle": result.downflooding_angle,
            "downflooding_opening": result.downflooding_opening,
            "deck_edge_angle": result.immersions[curve.side].deck_edge_angle,
            "over_load_line": result.over_load_line,
            "flooded_rooms": list(result.flooded_rooms),
            "permeabilities": list(result.flooded_rooms.values()),
            "position": _position(result.position) if result.position else None,
            "windage": _windage(result.windage) if result.windage else None,
            "steps": [{"heel": heel, "superstructure": name} for heel, name in result.steps],
            "weights": [_weight_record(weight) for weight in result.weights],
            "sides": sides,
            "rows": rows,
        },
        notices=[*ship.notes, *result.notes, *bare.notices, *_notices(result, overloaded)],
        succeeded=bare.succeeded and not overloaded and not stalled,
        draw=partial(_draw, bare, result),
    )


def deadweight_table(result: Stability) -> Table:
    """Each weight, with the totals of the lightship, the deadweight and the whole."""
    light, dead = result.weights[: result.lightship_items], result.weights[result.lightship_items :]
    rows = [*light, *_total(tr("Lightship in all"), light if len(light) > 1 else ()), *dead]
    rows += [*_total(tr("Deadweight"), dead if light else ()), *_total(tr("Displacement"), result.weights)]
    return _weights(tr("Weights"), rows, result.curve.displacement)


def weights_table(title: str, weights: Sequence[Weight]) -> Table:
    """With their total."""
    return _weights(title, [*weights, *_total(tr("Displacement"), weights)], sum(weight.mass for weight in weights))


def _weights(title: str, rows: Sequence[Weight], displacement: float) -> Table:
    digits = decimals_for([displacement], 1)
    columns = [
        Column("name", tr("Item")),
        Column("mass", tr("Mass"), "t", digits),
        *(Column(key, key.upper(), "m", 3) for key in ("lcg", "tcg", "vcg")),
        Column("free_surface_moment", tr("Free surface"), "t·m", digits),
        Column("fill", tr("Fill"), "", 3),
        Column("density", tr("Density"), "t/m³", 3),
        Column("remark", tr("Remark")),
    ]
    return Table(title, columns, [_weight_record(weight) for weight in rows])


def _total(name: str, weights: Sequence[Weight]) -> list[Weight]:
    if not sum(weight.mass for weight in weights):
        return []
    whole = Loading(weights=tuple(weights))
    moment = whole.free_surface_correction * whole.displacement
    return [Weight(name, whole.displacement, whole.cog, moment, remark=tr("total"))]


def _weight_record(weight: Weight) -> Record:
    figures = {key: value for key, value in vars(weight).items() if key != "centre"}
    return record(**figures, **dict(zip(("lcg", "tcg", "vcg"), weight.centre, strict=True)))


def _facts(result: Stability) -> dict[str, str]:
    at, wind = result.position, result.windage
    facts = {tr("Openings"): _openings(result), tr("Free surface"): METHODS[result.ship.method(result.free_surface)]}
    if result.flooded_rooms:
        rooms = tr_join((tr("{} ({:.3g})", room, share) for room, share in result.flooded_rooms.items()))
        facts[tr("Flooded")] = tr("{}; lost buoyancy, at these permeabilities", rooms)
    if at:
        drafts, trim = _along(at.draft_aft, at.draft, at.draft_forward), common.trim_words(at.trim)
        facts[tr("Draughts")] = tr("{}; {}", drafts, trim)
        if at.marks:
            facts[tr("At the marks")] = tr_join((f"{name} {draft:.3f} m" for name, draft in at.marks.items()), "; ")
        facts[tr("Buoyancy")] = tr("LCB {:z.3f} m, TCB {:z.3f} m, VCB {:z.3f} m; LCF {:z.3f} m", *at.buoyancy, at.lcf)
        freeboards = _along(at.freeboard_aft, at.freeboard, at.freeboard_forward)
        facts[tr("Freeboard")] = tr("{}; least {:z.3f} m", freeboards, at.least_freeboard)
    if result.curve.gm is not None:
        figures = result.curve.gm, result.solid_gm, result.free_surface_correction
        facts["GM"] = tr("{:z.3f} m: solid {:z.3f} m, less {:.3f} m for free surfaces", *figures)
        facts["GM"] += "" if result.gml is None else tr("; GML {:z.2f} m", result.gml)
    if wind and wind.area:
        under = "" if math.isnan(wind.underwater_area) else tr(" {:,.1f} m²", wind.underwater_area)
        above = tr("{:,.1f} m² at z = {:.3f} m", wind.area, wind.centre[1])
        facts[tr("Windage")] = tr("{}; under water{} at z = {:.3f} m", above, under, wind.underwater_centre[1])
    if result.curve.max_gz is not None:
        starboard, port = (side.max_gz or 0.0 for side in result.curve.sides)
        alike = result.curve.side == "starboard" and abs(starboard - port) < 1e-3
        facts[tr("Worse side")] = SIDE_WORDS[result.curve.side] + tr("; the peaks of the two sides are alike") * alike
    return facts


def _along(aft: float, amidships: float, forward: float) -> str:
    return tr("{:z.3f} m aft, {:z.3f} m amidships, {:z.3f} m forward", aft, amidships, forward)


def _openings(result: Stability) -> str:
    if result.ship.file.hull is None:
        known = tr("known by the booklet's downflooding angle")
        return tr_in("openings", "not known") if result.downflooding_angle is None else known
    if result.flooded_rooms:
        return tr("the unprotected ones between a wet side and a dry one")
    if count := len(result.ship.vessel.downflooding_openings):
        return tr("{} unprotected, into the hull", count)
    return tr("none unprotected: the hull is watertight at any heel")


def _notices(result: Stability, overloaded: bool) -> list[str]:
    notices = [tr("OVERLOADED. The load line is {:.3f} m under water.", result.over_load_line)] if overloaded else []
    for side, found in result.immersions.items():
        rest, angle = result.curve.equilibrium_heel, found.downflooding_angle
        if angle == found.stalled_at:
            continue
        if angle is not None and (angle == 0 or (rest is not None and SIGNS[side] * (rest - angle) >= 0)):
            name = f'"{found.downflooding_opening}"' if found.downflooding_opening else tr("An opening")
            notices.append(tr("FLOODING. {} is under water with the ship at rest or upright.", name))
    if any(row["flooded"] for row in result.to_records()):
        notices.append(
            tr("Beyond the downflooding angle the ship is taken to have no stability left (IS Code B 3.5.2.8).")
        )
    for name in dict.fromkeys(name for _, name in result.steps):
        heels = tr_join((common.heel_words(heel) for heel, other in result.steps if other == name), tr(" and "))
        notices.append(tr('"{}" floods at {}, and gives no buoyancy beyond.', name, heels))
    return list(dict.fromkeys(notices))


def _position(at: Position) -> Record:
    figures = {key: value for key, value in vars(at).items() if key not in ("waterplane", "buoyancy")}
    return record(**figures, **dict(zip(("lcb", "tcb", "vcb"), at.buoyancy, strict=True)))


def _windage(wind: Windage) -> Record:
    (x, z), (under_x, under_z) = wind.centre, wind.underwater_centre
    under = {"underwater_area": wind.underwater_area, "underwater_x": under_x, "underwater_z": under_z}
    return record(area=wind.area, x=x, z=z, **under, lever=wind.lever)


def _draw(bare: Description, result: Stability, figure: Figure) -> None:
    assert bare.draw is not None
    bare.draw(figure)
    (panel,), heels = figure.axes, result.curve.heels
    view = -1 if heels.max() <= 0 and heels.min() < 0 else 1
    for found in result.immersions.values():
        marks = (
            (found.deck_edge_angle, tr("deck edge"), ":"),
            (found.downflooding_angle, found.downflooding_opening or tr("an opening"), "-."),
        )
        for angle, label, style in marks:
            if angle is not None and min(heels.min(), 0) <= angle <= max(heels.max(), 0):
                mark_angle(panel, view * angle, tr("{} goes under", label), style)
    panel.legend(frameon=True, framealpha=1)
