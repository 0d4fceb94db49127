"""What every report says about the hull, and the words for signs and statuses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from carena.show.formats.report import Column
from hullgeom.messages import sentences, tr, tr_join
from hullgeom.wells import Well
from hydro import Hull, Status
from hydro.floating.equilibrium import STATUS_WORDS
from hydro.floating.levers import SIDE_WORDS
from hydro.hulls.doubts import in_a_ship_file, siding_words
from hydro.hulls.wells import wells_words
from hydro.tabulated.ship import TabulatedShip

if TYPE_CHECKING:
    from carena.ship.model import Ship

DRAFT = Column("draft", tr("Draught"), "m", 3)
TRIM = Column("trim", tr("Trim"), "m", 3)
HEEL = Column("heel", tr("Heel"), "°", 2)
PITCH = Column("pitch", tr("Pitch"), "°", 3)
STATUS = Column("status", tr("Status"))
BEYOND_RIM = Column("beyond_rim", tr("Beyond rim"))
RIM_ANGLE = Column("rim_angle", tr("Rim under"), "°", 2)

_SIZES = {"length": tr("Rule length"), "breadth": tr("Moulded breadth"), "depth": tr("Moulded depth")}
# Beyond this pitch a surveyor would want to know, though the figure is right.
_LARGE_PITCH = 10.0
_NOTABLE_DOUBT = 5e-4  # Share of the volume.
_ON_DECK = tr("Results with the rim under water rest on that deck: they are marked *.")
_ON_COVER = tr("Results with the rim under water rest on that cover: they are marked *.")
_COVERS = {
    "deck": (tr("The mesh is open on top, and its deck is assumed."), _ON_DECK),
    "well": (tr("Each well is taken as dry, under an assumed cover."), _ON_COVER),
    "high_gap": (tr("The mesh has a gap high up, under an assumed cover."), _ON_COVER),
}
_AXES = {tr("Axes"): tr("x forward, y to port, z up from the baseline")}

MEANINGS = {
    Status.SINKS: tr("the displacement is more than the whole hull can float"),
    Status.PLUNGES: tr("no trim is stable there with this centre of gravity, so the ship goes over on end"),
    Status.CAPSIZES: tr("let go from upright, the ship does not come to rest before 90° of heel"),
    Status.NOT_CONVERGED: tr("the solver found no balance, and gives no figure in its place"),
    Status.BEYOND_TABLES: tr("the booklet's tables do not reach so far, and they are never extrapolated"),
}


def hull_facts(hull: Hull | TabulatedShip, density: float | None = None) -> dict[str, str]:
    """The size is always stated, so that wrong units show."""
    water = {} if density is None else {tr("Water"): f"{density:g} t/m³"}
    if isinstance(hull, TabulatedShip):
        return _tabulated_facts(hull) | water
    solid = hull.solid
    size = tr("{:.3f} m long, {:.3f} m wide, {:.3f} m high", *solid.extents)
    volume = grouped(solid.volume, 1 if solid.volume > 100 else 4)
    source = "" if hull.perpendiculars_given else tr(" (the mesh's ends stand for any not given by --ap and --fp)")
    facts = {
        tr("Hull"): hull.name,
        tr("Size"): tr("{}; encloses {} m³; {:,} triangles", size, volume, len(solid.faces)),
        **_AXES,
        tr("Perpendiculars"): tr("x = {:z.3f} and {:z.3f} m{}; draught is taken midway", hull.ap, hull.fp, source),
    }
    x, y, _ = hull.placement.zero()
    if x or y:
        facts[tr("Origin")] = tr("at the file's x = {:z.3f} m and y = {:z.3f} m", x, y)
    if hull.notes:
        facts[tr("File")] = tr_join(hull.notes, "; ")
    if hull.repairs:
        facts[tr("Repairs")] = tr_join((repair.message for repair in hull.repairs), "; ")
    return facts | water


def dimension_facts(ship: Ship) -> dict[str, str]:
    """The dimensions that the rules use, each with its source."""
    sizes = ship.dimensions
    return {
        label: tr("{:.3f} m, {}", getattr(sizes, key), sizes.sources[key])
        for key, label in _SIZES.items()
        if key in sizes.sources
    }


def dimension_data(ship: Ship) -> dict[str, Any]:
    """The same for programs."""
    sizes = ship.dimensions
    return {key: {"value": getattr(sizes, key) or None, "source": sizes.sources.get(key)} for key in _SIZES}


def _tabulated_facts(tables: TabulatedShip) -> dict[str, str]:
    source = tr("{}, for water of {:g} t/m³; interpolated, never extrapolated", tables.name, tables.density)
    facts = {tr("Tables"): source}
    for grid, label in ((tables.hydrostatics, tr("Hydrostatics")), (tables.cross_curves, tr("Cross curves"))):
        if grid:
            low, high = min(each[0] for each in grid.entries), max(each[-1] for each in grid.entries)
            drafts = grid.entered_by == "draught" and tr("draught {:,.6g} to {:,.6g} m", low, high)
            words = [drafts or tr("displacement {:,.6g} to {:,.6g} t", low, high)]
            words += [tr_join(dict.fromkeys(map(trim_words, grid.trims[[0, -1]])), tr(" to "))]
            words += [tr("heel to {:g}°", tables.heels[-1])] if grid is tables.cross_curves else []
            facts[label] = tr_join(words, "; ")
    return facts | _AXES


def hull_data(hull: Hull | TabulatedShip, density: float) -> dict[str, Any]:
    """The same facts for programs."""
    if isinstance(hull, TabulatedShip):
        return {"hull": None, "tables": hull.name, "density": density}
    about = {"name": hull.name, "bounds": hull.solid.bounds.tolist(), "ap": hull.ap, "fp": hull.fp}
    return {"hull": about, "density": density}


def hull_notices(
    hull: Hull | TabulatedShip,
    density: float | None = None,
    *,
    wells: Sequence[Well] | None = None,
    marked: bool = True,
) -> list[str]:
    """Doubts about the hull and the water, and what was assumed in closing the mesh.

    `wells` are those that the results depend on; by default, all. Results with a rim under water are `marked`.
    """
    if isinstance(hull, TabulatedShip):
        return []
    notices = [*hull.doubts, *_closing_notices(hull, marked)]
    if wells := hull.wells if wells is None else wells:
        depend = tr("Results with the water above that z depend on it.")
        advice = tr("For a dry hold, cockpit or open boat, give --wells dry.")
        notices.append(sentences(wells_words(wells), depend, advice, in_a_ship_file(wells="dry")))
    doubt = sum(repair.volume_bound for repair in hull.repairs)
    if doubt > _NOTABLE_DOUBT * hull.solid.volume:
        words = tr("Repairs may have changed the volume by up to {:.3g} m³; `carena inspect` lists them.", doubt)
        notices.append(words)
    if density is not None and not 0.9 <= density <= 1.3:
        notices.append(tr("A density of {:g} t/m³ is not that of water. Sea water is 1.025.", density))
    return notices


def _closing_notices(hull: Hull, marked: bool) -> list[str]:
    notices = [
        sentences(what, tr("The rim is at z = {:z.3f} m at its lowest.", rim[:, 2].min()), *[results] * marked)
        for kind, (what, results) in _COVERS.items()
        if len(rim := hull.rim_of(kind))
    ]
    for repair in hull.repairs:
        if repair.kind == "transom":
            x = repair.edges[..., 0].min()
            notices.append(
                tr("The open aft end, at x = {:z.3f} m, was taken for a transom. Check that the hull ends there.", x)
            )
        if repair.kind == "siding":
            notices.append(siding_words(repair))
    return list(dict.fromkeys(notices))


def status_notices(statuses: Iterable[Status], pitches: Iterable[float] = ()) -> list[str]:
    """What each status other than `ok` means, and a word on very large trims."""
    notices = [
        tr("{} ({:,} of the results): {}.", STATUS_WORDS[status], count, MEANINGS[status])
        for status, count in Counter(statuses).items()
        if status is not Status.OK
    ]
    steep = [abs(pitch) for pitch in pitches if abs(pitch) > _LARGE_PITCH]
    if steep:
        notices.append(
            tr("In {:,} of the results the pitch is over {:g}°, up to {:.1f}°.", len(steep), _LARGE_PITCH, max(steep))
        )
    return notices


def heel_axis(azimuth: float) -> str:
    """The sign of heel, and its axis if that is not the usual one."""
    if not azimuth:
        return tr("positive to starboard; pitch is positive by the bow")
    return tr("about an axis {:g}° to port of the bow; sides and pitch are as seen along that axis", azimuth)


def trim_basis(source: Hull | TabulatedShip) -> str:
    """How the ship trims as it heels."""
    return tr("free trim") if isinstance(source, Hull) else tr("trim as in the cross curves")


def trim_words(trim: float) -> str:
    """As in "0.500 m by the stern"."""
    if not round(trim, 3):
        return tr("even keel")
    return tr("{:.3f} m by the bow", trim) if trim > 0 else tr("{:.3f} m by the stern", abs(trim))


def heel_words(heel: float) -> str:
    """As in "3.20° to port"."""
    side = SIDE_WORDS["starboard" if heel > 0 else "port"]
    return tr("{:.2f}° to {}", abs(heel), side) if round(heel, 2) else tr("upright")


def grouped(value: float, digits: int) -> str:
    """With commas between the thousands, in the languages that have them."""
    return tr("{:,f}", Decimal(f"{value:.{digits}f}"))
