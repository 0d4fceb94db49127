"""A diagnosis in words: each cause with its size and what remains, and then the cells that no cause explains."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from criteria.booklet.comparing import Comparison
from hydro.audit.basis import Basis, Effect
from hydro.audit.diagnosis import Diagnosis
from hydro.audit.findings import Cause, Entry, Finding
from hydro.audit.quantities import ACROSS, ALONG, QUANTITIES, argument_of
from hydro.audit.recompute import Subject
from hydro.audit.words import amount, cell_words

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
    "density": "another density of water",
    "shell_plating": "shell plating",
    "draft_datum": "another datum of draught",
    "longitudinal_origin": "another origin or sign of the lengths along the ship",
    "transverse_sign": "the other sign of y",
    "trim_sign": "the other sign of trim",
    "trim_mode": "the other trim mode",
}
_PLATING = {
    Effect.PLATING: "{mm:.1f} mm outside the whole hull",
    Effect.SKIN: "{mm:.1f} mm over the wetted surface",
    Effect.SKIN_MASS: "{mm:.1f} mm over the wetted surface, in displacement alone",
    Effect.MASS_FACTOR: "{percent:.2f} % on displacement alone",
    Effect.VOLUME_FACTOR: "{percent:.2f} % on volume and displacement",
    Effect.WHOLE_FACTOR: "{percent:.2f} % on volume, displacement and waterplane",
}
_KINDS = {"hydrostatics": "hydrostatics", "cross_curves": "KN", "tank": "tanks"}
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
        return table.name if len(self.subjects) == 1 else f"{PurePath(table.file).name}, {_KINDS[table.kind]}"


def cause_findings(study: Study, adopted: Collection[str]) -> Iterator[Finding]:
    """One to each cause."""
    basis = study.diagnosis.basis
    for cause in basis.causes:
        statement, value, unit = _stated(cause, basis.only([cause]), study.subjects[0])
        rivals = study.diagnosis.rivals.get(cause, ())
        sentences = [statement, _remains(cause, study)]
        if rivals:
            sentences.append(f"These figures cannot tell it from {' or '.join(_RIVALS[one] for one in rivals)}.")
        sentences.append("It is adopted." if cause in adopted else f"The verdict takes it only with --adopt {cause}.")
        yield Finding(cause, study.name, " ".join(sentences), value, unit, cause in adopted, rivals)


def unexplained_findings(study: Study, told: Collection[Entry]) -> Iterator[Finding]:
    """The cells that fail even so: by quantity, by heel for KN, and by room for tanks."""
    groups: dict[tuple[object, ...], list[Comparison]] = {}
    for row in study.after:
        table, key, at = row.entry
        groups.setdefault(
            (table if table.kind == "tank" else None, key, table["heel"][at] if key == "kn" else 0), []
        ).append(row)
    sentences: dict[object, list[tuple[str, list[Comparison]]]] = {}
    for group, rows in groups.items():
        if failed := [row for row in rows if not row.passed and row.entry not in told]:
            sentences.setdefault(group[0] or group, []).append((_failures(failed, len(rows)), failed))
    lead = "Even with the causes found, " * bool(study.diagnosis.basis.causes)
    for parts in sorted(sentences.values(), key=lambda parts: -max(row.used for _, rows in parts for row in rows)):
        entries = tuple(row.entry for _, rows in parts for row in rows)
        name = entries[0].table.name if len({entry.table for entry in entries}) == 1 else study.name
        yield Finding("outlier", name, lead + "; ".join(text for text, _ in parts) + ".", entries=entries)


def _failures(failed: list[Comparison], count: int) -> str:
    worst = max(failed, key=lambda row: row.used)
    table, key, at = worst.entry
    hull = "no figure" if np.isnan(worst.computed) else amount(key, float(f"{worst.computed:.5g}"))
    single = f"{cell_words(table, key, at)} is {amount(key, worst.booklet)}, where the geometry gives {hull}"
    if len(failed) == 1:
        return single
    label = QUANTITIES[key].label + (f" at {table['heel'][at]:g}°" if key == "kn" else "")
    argument = argument_of(table)
    levels = [row.entry.table[argument][row.entry.at] for row in failed]
    where = f", at {QUANTITIES[argument].label} {np.min(levels):g} to {amount(argument, np.max(levels))}"
    text = f"{label} fails in {len(failed)} of {count} cells{where * bool(np.isfinite(levels).all())}"
    if table.kind == "tank" and len(failed) > _FEW:
        return f"{text}, by {_spread(failed, key)}"
    return f"{text}, by {_spread(failed, key)}. At worst, {single}"


def _spread(rows: Sequence[Comparison], key: str) -> str:
    """The range of the booklet's excess over the geometry."""
    known = [row for row in rows if row.entry.key == key and np.isfinite(row.computed)]
    if QUANTITIES[key].unit == "m":
        sizes, form = [row.difference for row in known], "{:+z.3f} to {:+z.3f} m"
    else:
        sizes, form = [100 * row.difference / row.computed for row in known if row.computed], "{:+z.2f} to {:+z.2f} %"
    return form.format(min(sizes), max(sizes)) if sizes else "figures that the geometry does not give"


def _remains(cause: Cause, study: Study) -> str:
    keys = {row.entry.key for row in study.before}
    key = next((key for key in _SHOWN_IN[cause] if key in keys), study.before[0].entry.key)
    before, after = (sum(not row.passed for row in rows) for rows in (study.before, study.after))
    means = "it" if len(study.diagnosis.basis.causes) == 1 else "it and the other causes"
    return (
        f"The table's {QUANTITIES[key].label} is {_spread(study.before, key)} from the geometry's; with {means},"
        f" {_spread(study.after, key)} remains, and failing cells go from {before:,} to {after:,}."
    )


def _stated(cause: Cause, basis: Basis, subject: Subject) -> tuple[str, float | None, str]:
    if cause == "density":
        density = subject.density * (1 + sum(basis.sizes.values()))
        which = "displacements alone are" if basis[Effect.MASS_FACTOR] else "figures are"
        return f"The {which} for water of {density:.4f} t/m³, not {subject.density:g}.", density, "t/m³"
    if cause == "shell_plating":
        parts = [_PLATING[effect].format(mm=1000 * size, percent=100 * size) for effect, size in basis.sizes.items()]
        effect, size = next(iter(basis.sizes.items()))
        text = f"The table has more hull than the mesh, as shell plating and appendages give: {' and '.join(parts)}."
        return f"{text} A coarse mesh gives the like.", size, "share" if effect.is_share else "m"
    if cause == "draft_datum":
        depth = sum(basis.sizes.values())
        what = "Draughts and heights" if basis[Effect.KEEL_AND_HEIGHTS] else "Draughts"
        side = "below the baseline, as from the keel's underside" if depth > 0 else "above the baseline"
        return f"{what} are measured from {abs(depth):.3f} m {side}.", depth, "m"
    if cause == "longitudinal_origin":
        hull, x = subject.hull, subject.start(basis)
        names = {hull.midship: "midships", hull.ap: "the aft perpendicular", hull.fp: "the forward perpendicular"}
        start = f"{names[x]} (x = {x:z.3f} m)" if x in names else f"x = {x:z.3f} m"
        return (
            f"Lengths along the ship are from {start}, positive {'aft' if basis.aft_positive else 'forward'}.",
            x,
            "m",
        )
    if cause == "trim_mode":
        modes = ("free", "fixed") if subject.fixed_trim else ("fixed", "free")
        return "KN was worked out at {} trim, not at {} trim.".format(*modes), None, ""
    if cause == "trim_sign":
        stated = subject.table.stated.trim_sign
        return "Trim runs the other way than the table says." if stated else "Trim is positive by the stern.", None, ""
    return "Distances from the centreline are positive to starboard, and Carena's are positive to port.", None, ""
