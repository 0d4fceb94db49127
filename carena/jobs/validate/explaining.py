"""A diagnosis in words: each cause with its size and what remains, and then the cells that no cause explains."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import starmap
from pathlib import PurePath

import numpy as np

from criteria.booklet.comparing import Comparison
from hullgeom.messages import sentences, tr, tr_in, tr_join
from hydro.audit.basis import Basis, Effect
from hydro.audit.diagnosis import Diagnosis
from hydro.audit.findings import Cause, Entry, Finding
from hydro.audit.quantities import ACROSS, ALONG, QUANTITIES, argument_of
from hydro.audit.recompute import Subject
from hydro.audit.words import amount, estimate, printed_words

_SHOWN_IN: dict[Cause, tuple[str, ...]] = {
    "density": ("displacement", "kn"),
    "shell_plating": ("volume", "displacement", "kn"),
    "draft_datum": ("displacement", "volume", "kn", "vcb", "kmt"),
    "longitudinal_origin": (*ALONG, "kn"),
    "transverse_sign": ACROSS,
    "trim_sign": ("lcb", "kn", "lcg", "displacement", "volume"),
    "trim_mode": ("kn",),
}
_RIVALS: dict[Cause, str] = {
    "density": tr("another density of water"),
    "shell_plating": tr("shell plating"),
    "draft_datum": tr("another datum of draught"),
    "longitudinal_origin": tr("another origin or sign of the lengths along the ship"),
    "transverse_sign": tr("the other sign of y"),
    "trim_sign": tr("the other sign of trim"),
    "trim_mode": tr("the other trim mode"),
}
_KINDS = {"hydrostatics": tr("hydrostatics"), "cross_curves": "KN", "tank": tr("tanks")}
_FEW = 3


@dataclass(frozen=True)
class Study:
    """The tables of one kind in one file, compared as they stand and on the basis that was fitted to them."""

    subjects: Sequence[Subject]
    diagnosis: Diagnosis
    before: Sequence[Comparison]
    after: Sequence[Comparison]

    @property
    def name(self) -> str:
        """The file and the kind."""
        table = self.subjects[0].table
        return table.name if len(self.subjects) == 1 else tr_join([PurePath(table.file).name, _KINDS[table.kind]])


def cause_findings(study: Study, adopted: Collection[str]) -> Iterator[Finding]:
    """One to each cause."""
    basis = study.diagnosis.basis
    for cause in basis.causes:
        statement, value, unit = _stated(cause, basis.only([cause]), study.subjects[0])
        rivals = study.diagnosis.rivals.get(cause, ())
        doubt = tr("These figures cannot tell it from {}.", tr_join((_RIVALS[one] for one in rivals), tr(" or ")))
        use = tr("It is adopted.") if cause in adopted else tr("The verdict takes it only with --adopt {}.", cause)
        message = sentences(statement, _remains(cause, study), doubt * bool(rivals), use)
        yield Finding(cause, study.name, message, value, unit, cause in adopted, rivals)


def unexplained_findings(study: Study, told: Collection[Entry]) -> Iterator[Finding]:
    """The cells that fail even so: by quantity, by heel for KN, and by room for tanks."""
    groups: dict[tuple[object, ...], list[Comparison]] = {}
    for row in study.after:
        table, key, at = row.entry
        groups.setdefault(
            (table if table.kind == "tank" else None, key, table["heel"][at] if key == "kn" else 0), []
        ).append(row)
    clauses: dict[object, list[tuple[str, list[Comparison]]]] = {}
    for group, rows in groups.items():
        if failed := [row for row in rows if not row.passed and row.entry not in told]:
            clauses.setdefault(group[0] or group, []).append((_failures(failed, len(rows)), failed))
    lead = tr("Even with the causes found, ") * bool(study.diagnosis.basis.causes)
    for parts in sorted(clauses.values(), key=lambda parts: -max(row.used for _, rows in parts for row in rows)):
        entries = tuple(row.entry for _, rows in parts for row in rows)
        name = entries[0].table.name if len({entry.table for entry in entries}) == 1 else study.name
        yield Finding("outlier", name, lead + tr_join((text for text, _ in parts), "; ") + ".", entries=entries)


def _failures(failed: list[Comparison], count: int) -> str:
    worst = max(failed, key=lambda row: row.used)
    table, key, at = worst.entry
    single = tr("{}, where the geometry gives no figure", printed_words(table, key, at))
    if not np.isnan(worst.computed):
        single = tr("{}, where the geometry gives {}", printed_words(table, key, at), estimate(key, worst.computed))
    if len(failed) == 1:
        return single
    label = tr("KN at {:g}°", table["heel"][at]) if key == "kn" else QUANTITIES[key].label
    argument = argument_of(table)
    levels = [row.entry.table[argument][row.entry.at] for row in failed]
    where = tr(", at {} {:g} to {}", QUANTITIES[argument].label, np.min(levels), amount(argument, np.max(levels)))
    where *= bool(np.isfinite(levels).all())
    text = tr("{} fails in {} of {} cells{}, by {}", label, len(failed), count, where, _spread(failed, key))
    return text if table.kind == "tank" and len(failed) > _FEW else tr("{}. At worst, {}", text, single)


def _spread(rows: Sequence[Comparison], key: str) -> str:
    """The range of the booklet's excess over the geometry."""
    known = [row for row in rows if row.entry.key == key and np.isfinite(row.computed)]
    if QUANTITIES[key].unit == "m":
        if sizes := [row.difference for row in known]:
            return tr("{:+z.3f} to {:+z.3f} m", min(sizes), max(sizes))
    elif sizes := [100 * row.difference / row.computed for row in known if row.computed]:
        return tr("{:+z.2f} to {:+z.2f} %", min(sizes), max(sizes))
    return tr("figures that the geometry does not give")


def _remains(cause: Cause, study: Study) -> str:
    keys = {row.entry.key for row in study.before}
    key = next((key for key in _SHOWN_IN[cause] if key in keys), study.before[0].entry.key)
    before, after = (sum(not row.passed for row in rows) for rows in (study.before, study.after))
    means = tr("with it") if len(study.diagnosis.basis.causes) == 1 else tr("with it and the other causes")
    lead = tr("The table's {} is {} from the geometry's", QUANTITIES[key].label, _spread(study.before, key))
    left = _spread(study.after, key)
    return tr("{}; {}, {} remains, and failing cells go from {:,} to {:,}.", lead, means, left, before, after)


def _stated(cause: Cause, basis: Basis, subject: Subject) -> tuple[str, float | None, str]:
    if cause == "density":
        density = subject.density * (1 + sum(basis.sizes.values()))
        water = tr("water of {:.4f} t/m³, not {:g}", density, subject.density)
        if basis[Effect.MASS_FACTOR]:
            return tr("The displacements alone are for {}.", water), density, "t/m³"
        return tr("The figures are for {}.", water), density, "t/m³"
    if cause == "shell_plating":
        parts = tr_join(starmap(_plating, basis.sizes.items()), tr(" and "))
        effect, size = next(iter(basis.sizes.items()))
        text = tr("The table has more hull than the mesh, as shell plating and appendages give: {}.", parts)
        return sentences(text, tr("A coarse mesh gives the like.")), size, "share" if effect.is_share else "m"
    if cause == "draft_datum":
        depth = sum(basis.sizes.values())
        what = tr("Draughts and heights") if basis[Effect.KEEL_AND_HEIGHTS] else tr("Draughts")
        side = tr("below the baseline, as from the keel's underside") if depth > 0 else tr("above the baseline")
        return tr("{} are measured from {:.3f} m {}.", what, abs(depth), side), depth, "m"
    if cause == "longitudinal_origin":
        hull, x = subject.hull, subject.start(basis)
        names = {hull.midship: tr_in("origin", "midships"), hull.ap: tr("the aft perpendicular")}
        names[hull.fp] = tr("the forward perpendicular")
        start = tr("{} (x = {:z.3f} m)", names[x], x) if x in names else f"x = {x:z.3f} m"
        if basis.aft_positive:
            return tr("Lengths along the ship are from {}, positive aft.", start), x, "m"
        return tr("Lengths along the ship are from {}, positive forward.", start), x, "m"
    return _switch(cause, subject), None, ""


def _switch(cause: Cause, subject: Subject) -> str:
    """A cause that has no size."""
    if cause == "transverse_sign":
        return tr("Distances from the centreline are positive to starboard, and Carena's are positive to port.")
    if cause == "trim_sign":
        is_stated = subject.table.stated.trim_sign
        return tr("Trim runs the other way than the table says.") if is_stated else tr("Trim is positive by the stern.")
    if subject.fixed_trim:
        return tr("KN was worked out at free trim, not at fixed trim.")
    return tr("KN was worked out at fixed trim, not at free trim.")


def _plating(effect: Effect, size: float) -> str:
    return {
        Effect.PLATING: tr("{:.1f} mm outside the whole hull", 1000 * size),
        Effect.SKIN: tr("{:.1f} mm over the wetted surface", 1000 * size),
        Effect.SKIN_MASS: tr("{:.1f} mm over the wetted surface, in displacement alone", 1000 * size),
        Effect.MASS_FACTOR: tr("{:.2f} % on displacement alone", 100 * size),
        Effect.VOLUME_FACTOR: tr("{:.2f} % on volume and displacement", 100 * size),
        Effect.WHOLE_FACTOR: tr("{:.2f} % on volume, displacement and waterplane", 100 * size),
    }[effect]
