"""From `[booklet]` in the ship file to a ship that is known by its tables."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from carena.ship.errors import Errors
from carena.ship.lists.formats import Axes
from carena.ship.points.tabulated import disagreements
from carena.ship.schema.booklet import BY_DRAFT, BookletSection
from carena.ship.schema.ship import ShipFile
from carena.ship.tabulated.files import BookletFiles, table_point
from criteria.open_points import OpenPoint
from hullgeom.arrays import Floats
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_in, tr_join
from hydro.floating.body import SEA_WATER
from hydro.tabulated.booklet_table import BookletTable
from hydro.tabulated.grid import Grid
from hydro.tabulated.ship import TabulatedShip, Upright

Columns = dict[str, Floats]
_Remarks = list[str | OpenPoint]

_HYDROSTATICS, _CROSS_CURVES = "booklet, hydrostatics", "booklet, cross_curves"  # Not translated: keys.
_AS_WEIGHTS = tr("give it among the condition's weights")
_NEEDS_A_HULL = {
    "rooms": tr("give liquids as weights, with a free_surface_moment"),
    "openings": tr("give [booklet] downflooding_angle"),
    "superstructures": tr("the cross curves must include them"),
    "windage": tr("give [booklet] windage_area and windage_z"),
    "marks": tr_in("marks", "leave them out"),
    "free_surface": tr("give each liquid's free_surface_moment"),
    "drilling_unit": tr_in("section", "leave it out"),
    "icing": _AS_WEIGHTS,
    "tanks": tr("give liquids as weights, with a free_surface_moment"),
    "deck_cargo": tr("{}, and in [booklet] windage_area", _AS_WEIGHTS),
}
_WIDEST_STEP = 15.0  # Degrees between tabulated heels.
_UPRIGHT_KN = 0.005  # Metres: more than this at no heel is a hull that is not symmetric.


def build_tabulated(path: Path, file: ShipFile, section: BookletSection) -> tuple[TabulatedShip, _Remarks]:
    """The ship, and what its user should know about how it was read."""
    notes: _Remarks = []
    errors, files = Errors(), BookletFiles(path, section)
    tables, curves, hydrostatics, density = [], [], None, section.density or SEA_WATER
    with errors.kept(), naming(_HYDROSTATICS):
        tables = files.read("hydrostatics", notes)
        density = _density(tables[0], section)
        hydrostatics, displacements = _hydrostatics(_joined(tables, section, density), density, notes)
    with errors.kept(), naming(_CROSS_CURVES):
        curves = files.read("cross_curves", notes)
        grid, heels = _cross_curves(_joined(curves, section, density), section) if curves else (None, np.empty(0))
        if grid and hydrostatics:
            _check_slope(grid, heels[0], hydrostatics, section.assumed_kg)
    for error in () if errors else files.unmatched():
        errors.add(error)
    _refuse_geometry(file, errors)
    errors.raise_any()
    assert hydrostatics is not None
    if any(table.stated.fixed_trim for table in curves):
        words = tr("The cross curves are for fixed trim, where IS Code B 3.5.1 asks for free trim.")
        notes.append(table_point("fixed_trim_curves", words, tr("Give curves for free trim.")))
    notes += disagreements(tables, curves, section.assumed_kg)
    ends = None if section.ap is None or section.fp is None else (section.ap, section.fp)
    ship = TabulatedShip(
        name=tr_join(dict.fromkeys(Path(table.file).name for table in (*tables, *curves))),
        density=density,
        hydrostatics=hydrostatics,
        displacements=displacements,
        cross_curves=grid,
        heels=heels,
        draft_at_lcf=tables[0].stated.draft_at_lcf,
        perpendiculars=ends,
        length=section.length or (ends[1] - ends[0] if ends else None),
        trim_limit=section.trim_limit,
        **{key: getattr(section, key) for key in BY_DRAFT},
    )
    return ship, list(dict.fromkeys([*notes, *_assumed(ship)]))


def _refuse_geometry(file: ShipFile, errors: Errors) -> None:
    for where, section in [("", file), *((f'conditions "{one.name}", ', one) for one in file.conditions)]:
        for key, remedy in _NEEDS_A_HULL.items():
            if key in section.model_fields_set and getattr(section, key):
                cause = tr("this needs [hull], and the ship has only [booklet]; {}", remedy)
                errors.add(InputError(tr("{}: {}", where + key, cause)))


def _assumed(ship: TabulatedShip) -> Iterator[str | OpenPoint]:
    if ship.downflooding_angle is None:
        yield tr("No [booklet] downflooding_angle is given, so no opening is taken to go under within the tables.")
    if ship.perpendiculars is None:
        yield tr("No [booklet] ap and fp are given: the draught is the tables', and LCG is taken from LCB's origin.")
    if (step := np.diff(ship.heels, prepend=0.0).max(initial=0.0)) > _WIDEST_STEP:
        words = tr("The cross curves have a step of {:g}° in heel, which is too wide to interpolate closely.", step)
        yield table_point("coarse_cross_curves", words, tr("Give them at every 10°."))


def _density(table: BookletTable, section: BookletSection) -> float:
    stated = table.stated.density
    if stated and section.density and abs(stated - section.density) > 5e-4:
        raise InputError(tr("{} is for water of {:g} t/m³, but density is {:g}", table.name, stated, section.density))
    return stated or section.density or SEA_WATER


def _joined(tables: list[BookletTable], section: BookletSection, density: float) -> Columns:
    """All of their records, in the ship's axes and for water of one density."""
    parts = []
    for table in tables:
        if table.stated.azimuth:
            raise InputError(tr("{} is for heel about an oblique axis", table.name))
        scale = density / _density(table, section)
        part = {key: table[key] for key in (*Upright._fields, "heel", "kn")}
        part["displacement"] = scale * table["displacement"] if "displacement" in table else density * table["volume"]
        part["mct"], part["tpc"] = scale * table["mct"], scale * table["tpc"]
        part["trim"] = table["trim"] * (-1 if section.trim_positive == "stern" and not table.stated.trim_sign else 1)
        if "kmt" not in table:
            part["kmt"] = table["vcb"] + table["bmt"]
        if section.ap is not None and section.fp is not None and table.stated.origin:
            origin = Axes(section.ap, section.fp).origin(table.stated.origin) or 0.0
            part["lcb"], part["lcf"] = table["lcb"] + origin, table["lcf"] + origin
        parts.append(part)
    return {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}


def _complete(columns: Columns, *keys: str) -> Columns:
    """The records that have all of `keys`."""
    kept = np.isfinite([columns[key] for key in ("trim", *keys)]).all(axis=0)
    if not kept.any():
        raise InputError(tr("no row has all of {}; [booklet] columns can say what a heading means", tr_join(keys)))
    return {key: column[kept] + 0.0 for key, column in columns.items()}


def _hydrostatics(given: Columns, density: float, notes: _Remarks) -> tuple[Grid, Grid]:
    """By displacement, and the displacements by draught."""
    columns = _complete(given, "draft", "displacement", "kmt")
    if lost := len(given["draft"]) - len(columns["draft"]):
        words = tr("Rows of the hydrostatics that lack a draught, a displacement or KM are left out: {} of them.", lost)
        notes.append(table_point("unused_row", words, tr("Fill them in, or take them out.")))
    area, trims, masses = columns["waterplane_area"], columns["trim"], columns["displacement"]
    columns["waterplane_area"] = np.where(np.isnan(area), 100 * columns["tpc"] / density, area)
    by_draft = Grid.of(tr("hydrostatics"), tr("draught"), trims, columns["draft"], masses[:, None])
    for drafts, rows in zip(by_draft.entries, by_draft.values, strict=True):
        for draft in drafts[1:][np.diff(rows[:, 0]) <= 0][:1]:
            raise InputError(tr("the displacement does not rise with the draught at {:g} m", draft))
    rows = np.column_stack([columns[key] for key in Upright._fields])
    grid = Grid.of(tr("hydrostatics"), tr("displacement"), trims, masses, rows)
    if len(grid.trims) > 1:
        if np.isnan(columns["lcb"]).any():
            raise InputError(tr("tables for several trims need LCB in every row, to find the trim"))
        by_stern, by_bow = (np.median(grid.values[level][:, Upright._fields.index("lcb")]) for level in (0, -1))
        if by_bow <= by_stern:
            raise InputError(tr("LCB moves aft as the bow goes down; check trim_positive, and that x runs forward"))
    return grid, by_draft


def _cross_curves(columns: Columns, section: BookletSection) -> tuple[Grid, Floats]:
    """KN at heels above zero. Where both sides are given, the lesser lever counts (IS Code B 3.5.1)."""
    by_draft = np.isnan(columns["displacement"]).any()
    key, words = ("draft", tr("draught")) if by_draft else ("displacement", tr("displacement"))
    columns = _complete(columns, key, "heel")
    signed, levers = columns["heel"], columns["kn"]
    if (np.abs(levers[signed == 0]) > _UPRIGHT_KN).any():
        raise InputError(tr("KN is not zero upright; a hull that is not symmetric needs [hull]"))
    if (signed < 0).any() and np.nansum(levers[signed == signed[signed < 0].max()]) < 0:
        levers = np.where(signed < 0, -levers, levers)
    levers = levers + section.assumed_kg * np.sin(np.radians(np.abs(signed)))
    places, rows = np.unique(np.column_stack([columns["trim"], columns[key]]), axis=0, return_inverse=True)
    heels, across = np.unique(np.abs(signed), return_inverse=True)
    if not 0 < heels[-1] <= 180:
        raise InputError(tr("the greatest heel must be above 0° and up to 180°, not {:g}°", heels[-1]))
    least = np.full((len(places), len(heels)), np.inf)
    with np.errstate(invalid="ignore"):  # A blank on either side makes a blank.
        np.minimum.at(least, (rows.ravel(), across), levers)
    kn = np.where(np.isinf(least), np.nan, least)[:, heels > 0]
    return Grid.of(tr("cross curves"), words, places[:, 0], places[:, 1], kn), heels[heels > 0]


def _check_slope(curves: Grid, heel: float, hydrostatics: Grid, kg: float) -> None:
    """KN starts as KM sin(heel). Wrong units, or an `assumed_kg` added to what was KN, would flatter the ship."""
    rows = hydrostatics.values[0]
    drafts, kms = (rows[:, Upright._fields.index(key)] for key in ("draft", "kmt"))
    entries = hydrostatics.entries[0] if curves.entered_by == "displacement" else drafts
    km = np.interp(curves.entries[0], entries, kms, left=np.nan, right=np.nan)
    excess = curves.values[0][:, 0] / np.sin(np.radians(heel)) - km
    if (excess > (kg or km) / 2).sum() > np.isfinite(excess).sum() / 2:
        hint = tr("if they give KN, leave out assumed_kg") if kg else tr("are they in metres, and for this ship?")
        raise InputError(tr("they start far steeper than KM allows; {}", hint))
