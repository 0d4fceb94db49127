"""Words about a table that would change its meaning, and were not applied to it."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from carena.tables.booklet.account import Qualifier
from carena.tables.booklet.columns import Column
from carena.tables.booklet.conventions import Cue
from carena.tables.booklet.measures import LONGITUDINAL, TRANSVERSE
from carena.tables.booklet.phrases import parse, tidied
from carena.tables.booklet.titles import Statements, cues_in, overruled
from carena.tables.booklet.units import LENGTH
from carena.tables.booklet.vocabulary import TERMS
from carena.tables.sheet import quoted
from hullgeom.messages import tr
from hydro.tabulated.booklet_table import BookletTable

_HEIGHTS = {"vcb", "kmt", "kml", "kn", "vcg"}
_WHAT = {
    **dict.fromkeys(("origin", "height", "level", "station"), tr("the datum")),
    **dict.fromkeys(("along", "across", "trim_sign", "heel"), tr("the sign")),
    "density": tr("the water"),
    "trim": tr("the trim"),
}
_UNIT = tr("the unit")
_DEEPEST = 100.0  # m. No draught, sounding or ullage is more.
_FRESH_WATER = re.compile(r"\bfresh ?water\b(?! allowance| tanks?)|\bagua d(?:ul|o)ce\b|(?:^|\bin )f\.?w\.?$")
_TRIMMED = re.compile(
    r"\btrim\w*\W+(?:by (?:the )?)?(?:stern|bow|head|aft)\W*$|\b(?:stern|bow|aft) trim\W*$|\btrimmed\b"
)
_HEELED = re.compile(r"(?:heel(?:ed)?|list|escora)[ :=]*-?[\d.,]*[1-9][\d.,]* deg")
_LONGEST_QUOTE = 100


def first_cues(lines: Iterable[str]) -> dict[Cue, str]:
    """Each cue, with the first line that has it."""
    found: dict[Cue, str] = {}
    for line in lines:
        for cue in cues_in(line):
            found.setdefault(cue, line)
    return found


def unapplied(
    table: BookletTable, columns: Sequence[Column], said: Statements, cues: dict[Cue, str], lines: Sequence[str]
) -> Iterator[Qualifier]:
    """`cues` are those of all the text that may be about the table; `lines` are its own titles and notes.

    A heading overrules any note, so a cue matters only where some heading is silent on its topic.
    """
    silent = _silent(table, columns, said)
    for cue, line in cues.items():
        is_applied = cue.understood and (cue.topic in dict(said.units) or getattr(said, cue.topic, None))
        if cue.topic in silent and not is_applied and not (cue.topic == "trim" and said.trim):
            # Draughts from under the keel are deeper than moulded ones, which flatters nothing.
            yield _qualifier(table, _WHAT.get(cue.topic, _UNIT), line, harmless=cue.topic == "level")
    headed = _headed(columns)
    for topic, line in overruled(table.captions):
        if topic in silent or topic in ("density", "units"):
            yield _qualifier(table, _WHAT.get(topic, _UNIT), line)
    for column in columns:
        is_bare = column.key in ("draft", "sounding", "ullage") and column.term and not column.term.unit
        if is_bare and (table[column.key] > _DEEPEST).any():
            yield Qualifier(table.kind, tr("{!r} has no unit, and is too great to be in metres", column.heading))
    trims = [said.trim, *(column.trim for column in columns if column.term)]
    if said.length_unit in (LENGTH["cm"], LENGTH["mm"]) and any(one and one.value and not one.unit for one in trims):
        unit = dict(said.units)["length"]
        yield Qualifier(table.kind, tr("a trim has no unit, and is taken in {} as lengths are", unit))
    for line in lines:
        text = tidied(line)
        if table.kind != "tank" and not table.stated.density and _FRESH_WATER.search(text):
            yield _qualifier(table, _WHAT["density"], line)
        if table.kind != "cross_curves" and not said.heel and "heel" not in headed and _HEELED.match(text):
            yield _qualifier(table, tr("the heel"), line)
        if "moment" in text or not re.search("tr|asiento|stern|bow|head|popa|proa", text):
            continue
        written = parse(line).trims
        if "trim" in headed:
            passed_over = len(written) == 1 and bool(written[0].value) and not table["trim"].any()
        elif said.trim:
            passed_over = False  # Its own title has overruled the rest.
        else:
            passed_over = any(trim.value for trim in written) or bool(
                _TRIMMED.search(text) and not re.search(r"positiv|negativ|[-+]|free", text)
            )
        if passed_over:
            yield _qualifier(table, _WHAT["trim"], line)


def _qualifier(table: BookletTable, what: str, line: str, *, harmless: bool = False) -> Qualifier:
    return Qualifier(table.kind, tr("{} in {} is not applied", what, quoted(line, _LONGEST_QUOTE)), harmless)


def _headed(columns: Sequence[Column]) -> set[str]:
    """The keys that the table has a column of, or a column to each of."""
    return {key for one in columns for key in (one.key, *one.at, "trim" if one.trim else "")}


def _silent(table: BookletTable, columns: Sequence[Column], said: Statements) -> set[str]:
    """The topics that bear on some column, and that its heading does not settle."""
    used = [column for column in columns if column.term]
    bare = {one.key for one in used if one.term and not one.term.unit}
    bare |= {key for one in used for key in one.at if not one.at_unit}
    bare -= {"heel", *dict(said.units)}
    topics = bare | {TERMS[table.kind][key][0] for key in bare} - dict(said.units).keys()
    if along := [one for one in used if one.key in LONGITUDINAL]:
        topics |= {"along"} if not any(one.phrase.along or one.is_lettered for one in along) else set()
        topics |= {"origin"} if not any(one.phrase.origin for one in along) else set()
    if any(
        one.key in TRANSVERSE and not (one.phrase.across or one.is_lettered) and np.nan_to_num(table[one.key]).any()
        for one in used
    ):
        topics.add("across")
    topics |= {"trim_sign"} if table["trim"].any() and not table.stated.trim_sign else set()
    topics |= {"heel"} if table.kind == "tank" and np.nan_to_num(table["heel"]).any() else set()
    topics |= {"height"} if _HEIGHTS & table.values.keys() else set()
    topics |= {"trim"} - _headed(columns)
    topics |= {"density"} if table.kind != "tank" and not table.stated.density else set()
    topics |= {"station"} if "draft" in table and table["trim"].any() and not table.stated.draft_at_lcf else set()
    return topics | {"level", "scale"}
