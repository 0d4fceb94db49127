"""From `[booklet]` in the ship file to a ship that is known by its tables."""

from pathlib import Path

import numpy as np

from carena.ship.errors import Errors
from carena.ship.lists.formats import Axes
from carena.ship.points.tabulated import disagreements
from carena.ship.schema.booklet import BY_DRAFT, BookletSection
from carena.ship.schema.ship import ShipFile
from carena.ship.tabulated.files import BookletFiles
from criteria.open_points import INTACT, OpenPoint
from hullgeom.arrays import Floats
from hullgeom.errors import InputError, naming
from hydro.floating.body import SEA_WATER
from hydro.tabulated.booklet_table import BookletTable
from hydro.tabulated.grid import Grid
from hydro.tabulated.ship import TabulatedShip, Upright

Columns = dict[str, Floats]
_Remarks = list[str | OpenPoint]

_AS_WEIGHTS = "give it among the condition's weights"
_NEEDS_A_HULL = {
    "rooms": "give liquids as weights, with a free_surface_moment",
    "openings": "give [booklet] downflooding_angle",
    "superstructures": "the cross curves must include them",
    "windage": "give [booklet] windage_area and windage_z",
    "marks": "leave them out",
    "free_surface": "give each liquid's free_surface_moment",
    "drilling_unit": "leave it out",
    "icing": _AS_WEIGHTS,
    "tanks": "give liquids as weights, with a free_surface_moment",
    "deck_cargo": f"{_AS_WEIGHTS}, and in [booklet] windage_area",
}
_WIDEST_STEP = 15.0  # Degrees between tabulated heels.
_UPRIGHT_KN = 0.005  # Metres: more than this at no heel is a hull that is not symmetric.


def build_tabulated(path: Path, file: ShipFile, section: BookletSection) -> tuple[TabulatedShip, _Remarks]:
    """The ship, and what its user should know about how it was read."""
    notes: _Remarks = []
    errors, files = Errors(), BookletFiles(path, section)
    tables, curves, hydrostatics, density = [], [], None, section.density or SEA_WATER
    with errors.kept(), naming("booklet, hydrostatics"):
        tables = files.read("hydrostatics", notes)
        density = _density(tables[0], section)
        hydrostatics, displacements = _hydrostatics(_joined(tables, section, density), density, notes)
    with errors.kept(), naming("booklet, cross_curves"):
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
        words = "The cross curves are for fixed trim, where IS Code B 3.5.1 asks for free trim."
        notes.append(OpenPoint("fixed_trim_curves", f"{words} Give curves for free trim.", bears_on=INTACT))
    notes += disagreements(tables, curves, section.assumed_kg)
    ends = None if section.ap is None or section.fp is None else (section.ap, section.fp)
    ship = TabulatedShip(
        name=", ".join(dict.fromkeys(Path(table.file).name for table in (*tables, *curves))),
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
    return ship, list(dict.fromkeys(notes + _assumed(ship)))


def _refuse_geometry(file: ShipFile, errors: Errors) -> None:
    for where, section in [("", file), *((f'conditions "{one.name}", ', one) for one in file.conditions)]:
        for key, remedy in _NEEDS_A_HULL.items():
            if key in section.model_fields_set and getattr(section, key):
                errors.add(InputError(f"{where}{key}: this needs [hull], and the ship has only [booklet]; {remedy}"))


def _assumed(ship: TabulatedShip) -> _Remarks:
    notes: _Remarks = []
    if ship.downflooding_angle is None:
        notes.append("No [booklet] downflooding_angle is given, so no opening is taken to go under within the tables.")
    if ship.perpendiculars is None:
        notes.append(
            "No [booklet] ap and fp are given: the draught is the tables', and LCG is taken from LCB's origin."
        )
    if (step := np.diff(ship.heels, prepend=0.0).max(initial=0.0)) > _WIDEST_STEP:
        words = f"The cross curves have a step of {step:g}° in heel, which is too wide to interpolate closely."
        notes.append(OpenPoint("coarse_cross_curves", f"{words} Give them at every 10°.", bears_on=INTACT))
    return notes


def _density(table: BookletTable, section: BookletSection) -> float:
    stated = table.stated.density
    if stated and section.density and abs(stated - section.density) > 5e-4:
        raise InputError(f"{table.name} is for water of {stated:g} t/m³, but density is {section.density:g}")
    return stated or section.density or SEA_WATER


def _joined(tables: list[BookletTable], section: BookletSection, density: float) -> Columns:
    """All of their records, in the ship's axes and for water of one density."""
    parts = []
    for table in tables:
        if table.stated.azimuth:
            raise InputError(f"{table.name} is for heel about an oblique axis")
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
        raise InputError(f"no row has all of {', '.join(keys)}; [booklet] columns can say what a heading means")
    return {key: column[kept] + 0.0 for key, column in columns.items()}


def _hydrostatics(given: Columns, density: float, notes: _Remarks) -> tuple[Grid, Grid]:
    """By displacement, and the displacements by draught."""
    columns = _complete(given, "draft", "displacement", "kmt")
    if lost := len(given["draft"]) - len(columns["draft"]):
        words = f"Rows of the hydrostatics that lack a draught, a displacement or KM are left out: {lost} of them."
        notes.append(OpenPoint("unused_row", f"{words} Fill them in, or take them out.", bears_on=INTACT))
    area, trims, masses = columns["waterplane_area"], columns["trim"], columns["displacement"]
    columns["waterplane_area"] = np.where(np.isnan(area), 100 * columns["tpc"] / density, area)
    by_draft = Grid.of("hydrostatics", "draught", trims, columns["draft"], masses[:, None])
    for drafts, rows in zip(by_draft.entries, by_draft.values, strict=True):
        for draft in drafts[1:][np.diff(rows[:, 0]) <= 0][:1]:
            raise InputError(f"the displacement does not rise with the draught at {draft:g} m")
    rows = np.column_stack([columns[key] for key in Upright._fields])
    grid = Grid.of("hydrostatics", "displacement", trims, masses, rows)
    if len(grid.trims) > 1:
        if np.isnan(columns["lcb"]).any():
            raise InputError("tables for several trims need LCB in every row, to find the trim")
        by_stern, by_bow = (np.median(grid.values[level][:, Upright._fields.index("lcb")]) for level in (0, -1))
        if by_bow <= by_stern:
            raise InputError("LCB moves aft as the bow goes down; check trim_positive, and that x runs forward")
    return grid, by_draft


def _cross_curves(columns: Columns, section: BookletSection) -> tuple[Grid, Floats]:
    """KN at heels above zero. Where both sides are given, the lesser lever counts (IS Code B 3.5.1)."""
    key, words = ("draft", "draught") if np.isnan(columns["displacement"]).any() else ("displacement",) * 2
    columns = _complete(columns, key, "heel")
    signed, levers = columns["heel"], columns["kn"]
    if (np.abs(levers[signed == 0]) > _UPRIGHT_KN).any():
        raise InputError("KN is not zero upright; a hull that is not symmetric needs [hull]")
    if (signed < 0).any() and np.nansum(levers[signed == signed[signed < 0].max()]) < 0:
        levers = np.where(signed < 0, -levers, levers)
    levers = levers + section.assumed_kg * np.sin(np.radians(np.abs(signed)))
    places, rows = np.unique(np.column_stack([columns["trim"], columns[key]]), axis=0, return_inverse=True)
    heels, across = np.unique(np.abs(signed), return_inverse=True)
    if not 0 < heels[-1] <= 180:
        raise InputError(f"the greatest heel must be above 0° and up to 180°, not {heels[-1]:g}°")
    least = np.full((len(places), len(heels)), np.inf)
    with np.errstate(invalid="ignore"):  # A blank on either side makes a blank.
        np.minimum.at(least, (rows.ravel(), across), levers)
    kn = np.where(np.isinf(least), np.nan, least)[:, heels > 0]
    return Grid.of("cross curves", words, places[:, 0], places[:, 1], kn), heels[heels > 0]


def _check_slope(curves: Grid, heel: float, hydrostatics: Grid, kg: float) -> None:
    """KN starts as KM sin(heel). Wrong units, or an `assumed_kg` added to what was KN, would flatter the ship."""
    rows = hydrostatics.values[0]
    drafts, kms = (rows[:, Upright._fields.index(key)] for key in ("draft", "kmt"))
    entries = hydrostatics.entries[0] if curves.entered_by == "displacement" else drafts
    km = np.interp(curves.entries[0], entries, kms, left=np.nan, right=np.nan)
    excess = curves.values[0][:, 0] / np.sin(np.radians(heel)) - km
    if (excess > (kg or km) / 2).sum() > np.isfinite(excess).sum() / 2:
        hint = "if they give KN, leave out assumed_kg" if kg else "are they in metres, and for this ship?"
        raise InputError(f"they start far steeper than KM allows; {hint}")
