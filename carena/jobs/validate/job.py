"""Whether a booklet's tables are right, and if not, why."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

from carena.jobs.stages import counted, stages
from carena.jobs.validate.explaining import Study, cause_findings, unexplained_findings
from carena.jobs.validate.files import File, faults_of, idle_headings, notes_on, read_files, unapplied, unread
from carena.jobs.validate.pairing import Pairing, pair_up
from carena.ship.model import Ship
from carena.ship.schema.values import nearest
from carena.ship.sources import is_ship_file, load_hull, load_ship
from carena.tables.booklet import ColumnReading
from carena.tables.booklet.pages import Pages
from criteria.booklet.comparing import Comparison, compare
from criteria.booklet.tolerances import Tolerances
from hullgeom import checks
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.audit.basis import Basis
from hydro.audit.consistency import check_consistency
from hydro.audit.diagnosis import diagnose
from hydro.audit.findings import Cause, Finding
from hydro.audit.recompute import Subject
from hydro.hulls.hull import Hull
from hydro.parallel import Progress
from hydro.records import Record
from hydro.tabulated.booklet_table import BookletTable

_ECHOED = 0.05  # Share of the allowance. A value this near the geometry's is cleared of any suspicion.


@dataclass(frozen=True, eq=False)
class Validation:
    """`rows` are the compared values, worst first. `unchecked` says what could not be read or compared, and why.

    `subjects` hold what was assumed for each table that was compared. `unchecked_columns` are the headings of figures
    that no check saw, and `unapplied` tells of units, signs, datums and trims that were written and not applied.
    """

    hull: Hull | None
    tolerances: Tolerances
    tables: tuple[BookletTable, ...]
    columns: tuple[ColumnReading, ...]
    subjects: tuple[Subject, ...]
    rows: tuple[Comparison, ...]
    findings: tuple[Finding, ...]
    unchecked: tuple[str, ...]
    notes: tuple[str, ...]
    unchecked_columns: tuple[str, ...] = ()
    unapplied: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Validation: passed={self.passed}, {len(self.rows)} values, {len(self.findings)} findings>"

    @property
    def passed(self) -> bool:
        """With a hull, every value is within its tolerance; without one, nothing was found. Nothing is unchecked."""
        if self.unchecked:
            return False
        return bool(self.rows) and all(row.passed for row in self.rows) if self.hull else not self.findings

    def to_records(self) -> list[Record]:
        """One dictionary a compared value, with None for NaN."""
        return [row.to_record() for row in self.rows]


def validate(
    tables: File | Sequence[File],
    *,
    hull: Hull | Ship | File | None = None,
    columns: Mapping[str, str] | None = None,
    rooms: Mapping[str, str] | None = None,
    skip: Collection[str] = (),
    rules: str = "imo",
    tolerances: Mapping[str, str | float] | None = None,
    density: float | None = None,
    fixed_trim: bool | None = None,
    adopt: Collection[str] = (),
    pages: Pages | None = None,
    trims: Mapping[str, float | str] | None = None,
    progress: Progress | None = None,
) -> Validation:
    """Check hydrostatic, KN and tank tables against themselves, and against a hull, or a ship with its rooms.

    `columns` maps headings to keys, `rooms` maps sheets to rooms, and `skip` names sheets to leave out. `rules` is
    "imo" or "iacs"; `tolerances` are one's own, as {"kn": 0.03, "mct": "1%"}. `density` and `fixed_trim` overrule
    what the tables state. A cause that is found changes the verdict only if its kind is in `adopt`.
    `pages` are those to read of a PDF, as numbers from 1 or as "3,12-15". `trims` gives a sheet, a title or a
    file its trim, in metres and positive by the bow.
    """
    allowed, adopted = Tolerances.of(rules, tolerances), _checked_causes(adopt)
    density = None if density is None else checks.positive(tr("the density"), density)
    if hull is None and (adopted or rooms or tolerances or density or fixed_trim is not None):
        raise InputError(tr("without a hull nothing is compared, so no tolerance, room, cause or assumption applies"))
    reading, comparing, checking = stages(progress, 3, 5 * (hull is not None), 2)
    reading(0, 1)
    files = read_files(tables, columns=columns or {}, skip=checks.names(skip), pages=pages, trims=trims or {})
    reading(1, 1)
    read = [table for file in files for table in file.tables]
    unchecked, notes, words = (
        [text for file in files for text in told(file)] for told in (unread, notes_on, unapplied)
    )
    found = [finding for file in files for finding in faults_of(file)]
    account = tuple(column for file in files for column in file.columns)
    if hull is None:
        own = check_consistency(read)
        checking(1, 1)
        # A capacity plan has one row to a room. Beside sounding tables it need not hold the verdict back.
        only_plans = all(
            len(t) == 1 and t.kind == "tank" and (t.room or len(own.unchecked) < len(read)) for t in own.unchecked
        )
        notes += [tr("A capacity plan is checked only against a ship.")] * bool(only_plans and own.unchecked)
        if not only_plans:
            unchecked += [tr("{}: it is too small to be checked without a hull", t.name) for t in own.unchecked]
        findings = (*found, *own.findings)
        left = tuple(unchecked), tuple(notes), idle_headings(files, own.unchecked_keys), tuple(words)
        return Validation(None, allowed, tuple(read), account, (), (), findings, *left)

    geometry = _geometry(hull)
    pairing = pair_up(read, geometry, rooms=rooms or {}, density=density, fixed_trim=fixed_trim)
    studies = _studies(pairing, allowed, comparing)
    rows: list[Comparison] = []
    for study in studies:
        taken = study.diagnosis.basis.only(adopted)
        rows += _compared(study.subjects, taken, allowed) if taken.causes else study.before
    judged = {row.entry.table for row in rows if row.entry.table.kind != "cross_curves" or row.entry.key == "kn"}
    empty = (one.table.name for one in pairing.subjects if one.table not in judged)
    unchecked += [*pairing.unchecked, *(tr("{}: it has no value to compare", name) for name in empty)]
    causes = [finding for study in studies for finding in cause_findings(study, adopted)]
    kinds = {finding.kind for finding in causes}
    notes += [tr("No {} was found, so none is adopted.", kind) for kind in adopted if kind not in kinds]
    faults = _faults(pairing.tables, studies)
    checking(1, 1)
    return Validation(
        hull=geometry.hull if isinstance(geometry, Ship) else geometry,
        tolerances=allowed,
        tables=pairing.tables,
        columns=account,
        subjects=pairing.subjects,
        rows=tuple(sorted(rows, key=lambda row: -row.used)),
        findings=(*causes, *found, *faults),
        unchecked=tuple(unchecked),
        notes=(*notes, *pairing.notes),
        unchecked_columns=idle_headings(files, {}),
        unapplied=tuple(words),
    )


def _checked_causes(adopt: Collection[str]) -> list[str]:
    kinds = checks.names(adopt)
    for kind in kinds:
        if kind not in get_args(Cause):
            raise InputError(tr("{!r} is no cause that can be adopted; {}", kind, nearest(kind, get_args(Cause))))
    return kinds


def _geometry(hull: Hull | Ship | File) -> Hull | Ship:
    if isinstance(hull, Hull | Ship):
        return hull
    return load_ship(hull) if is_ship_file(hull) else load_hull(hull)


def _compared(subjects: Iterable[Subject], basis: Basis, allowed: Tolerances) -> list[Comparison]:
    return [row for subject in subjects for row in compare(subject, basis, allowed)]


def _studies(pairing: Pairing, allowed: Tolerances, progress: Progress) -> list[Study]:
    """Hydrostatics come first: they show density, plating and datum far better than KN does."""
    groups: dict[tuple[object, ...], list[Subject]] = {}
    for one in sorted(pairing.subjects, key=lambda subject: subject.table.kind != "hydrostatics"):
        groups.setdefault((one.table.file, one.table.kind, one.density, one.fixed_trim, one.origin), []).append(one)
    studies: list[Study] = []
    for group in counted(groups.values(), progress):
        follows = (
            group[0].table.kind == "cross_curves" and studies and studies[0].subjects[0].table.kind == "hydrostatics"
        )
        diagnosis = diagnose(group, likely=studies[0].diagnosis if follows else None)
        before = _compared(group, Basis(), allowed)
        after = _compared(group, diagnosis.basis, allowed) if diagnosis.basis.causes else before
        studies.append(Study(group, diagnosis, before, after))
    return studies


def _faults(tables: Sequence[BookletTable], studies: Sequence[Study]) -> list[Finding]:
    """What the tables show of themselves and the geometry does not clear, and then the cells that still fail."""
    cleared = {
        row.entry
        for study in studies
        for row in study.after
        if abs(row.difference) <= max(2 * row.rounding, _ECHOED * row.allowed)
    }
    suspected = check_consistency(tables, wary=False).findings
    own = [finding for finding in suspected if not finding.entries or not cleared.issuperset(finding.entries)]
    told = {entry for finding in own if finding.kind == "outlier" for entry in finding.entries}
    return [*own, *(finding for study in studies for finding in unexplained_findings(study, told))]
