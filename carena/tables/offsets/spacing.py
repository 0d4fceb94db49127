"""Notes such as "Stations are 24" apart", which turn the numbers of stations and waterlines into positions."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from carena.tables.headers import folded, known_unit
from carena.tables.offsets.feet import MARKED, feet_in, figure, plainly
from carena.tables.offsets.found import SUBJECTS
from carena.tables.sheet import Row, Sheet, text_of
from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hullgeom.placement import METRES_IN

_SUBJECTS = {  # Not translated: they are read.
    "stations": r"stations?|st[an]s?|sections?|ordinates?|mou?lds?|estaciones|secciones",
    "frames": r"frames?|cuadernas",
    "waterlines": r"water ?lines?|w\.?l'?s?|lineas de agua|flotaciones",
    "buttocks": r"butt(?:ock)?s?|longitudinales",
}
_SUBJECT = re.compile("|".join(rf"\b(?P<{name}>{pattern})\b" for name, pattern in _SUBJECTS.items()))
_SPACED = re.compile(
    r"spac(?:ing|ed)|\bapart\b|interval|\bevery\b|\bcent(?:re|er)s\b|\bo\.?c\b|between|separa|clara|cada"
)
_LENGTH = re.compile(
    rf"(?<![\w.])(?:(?P<feet>{MARKED}|\d{{1,3}}-\d\d?-\d\+?)|(?P<figure>(?:\d+ )?\d+/[1-9]\d?|\d+(?:[.,]\d+)?|\.\d+)"
    r" ?[(\[]?(?P<unit>[a-z]*))"
)
_UNEVEN = re.compile(r"\b(?:except\w*|others?|rest|remain\w*|thereafter|elsewhere|half stations?|salvo|resto)\b")
_PHRASE_END = re.compile(r";|,(?!\d)|(?<!\bft)\. (?=[a-z])(?!apart)")
_IN_WORDS = re.compile(r"(\d) ?(?:ft|feet|foot)\.? ?(\d[\d ./]*?) ?in(?:s|ch|ches)?\b")
_UNIT_BEFORE = re.compile(r"[(\[]([a-z]+)[)\]]")
# Numbering goes up by no more than this: 0, 2, 4 and so on.
_LONGEST_STEP = 2


class Spacing(NamedTuple):
    """`unit` is None if the note gives none."""

    length: float
    unit: str | None

    def __str__(self) -> str:
        return f"{self.length:g} {self.unit or ''}".strip()


class Placed(NamedTuple):
    """Positions that a spacing gave, or whose unit it showed."""

    values: Floats
    unit: str | None


def spacings_in(text: str) -> list[tuple[str, Spacing]]:
    """What each spacing in a note is of: stations, frames, waterlines or buttocks."""
    text = _IN_WORDS.sub("\\1'\\2\"", folded(plainly(text)))
    found: list[tuple[str, Spacing]] = []
    for phrase in () if _UNEVEN.search(text) else _PHRASE_END.split(text):
        subjects = list(_SUBJECT.finditer(phrase))
        # A phrase may lean on the one before: "Stations 2 m apart, waterlines 0.5 m".
        leans = found and not re.search(r"[a-z]{3}", _LENGTH.sub("", _SUBJECT.sub("", phrase)).replace("and", ""))
        if not subjects or not (_SPACED.search(phrase) or leans):
            continue
        waiting = []
        starts = [0, *(subject.start() for subject in subjects[1:])]
        for subject, start, end in zip(subjects, starts, [*starts[1:], None], strict=True):
            waiting.append(str(subject.lastgroup))  # As in "stations and waterlines are 12" apart".
            if (spacing := one_length(phrase[start:end])) and spacing.length:
                found += [(name, spacing) for name in waiting]
                waiting = []
    return found


def has_only_spacings(text: str, told: str) -> bool:
    """Whether all the figures of a note are spacings that the notes in `told` account for."""
    spacings = spacings_in(text)
    figures = list(_LENGTH.finditer(_IN_WORDS.sub("\\1'", folded(plainly(text)))))
    # Not translated: a note is its English, in whichever language it is shown.
    return len(figures) <= len(spacings) and all(f"the {subject} " in told for subject, _ in spacings)


def one_length(text: str) -> Spacing | None:
    """The one length in some folded words; a figure with a unit counts before those without."""
    before = _UNIT_BEFORE.search(text)
    lengths = []
    for found in _LENGTH.finditer(text):
        if found["feet"]:
            if (feet := feet_in(found["feet"])) is None:
                return None
            lengths.append(Spacing(feet, "ft"))
        elif not re.fullmatch(r"[1-9]\d*,\d{3}", found["figure"]):  # That may be a decimal, or thousands.
            unit = known_unit(found["unit"].replace("ins", "in")) or (known_unit(before[1]) if before else None)
            lengths.append(Spacing(figure(found["figure"].replace(",", ".")), unit))
    lengths = [one for one in lengths if one.unit] or lengths
    return lengths[0] if len(lengths) == 1 and lengths[0].unit in (None, *METRES_IN) else None


def with_spacings_as_comments(sheet: Sheet) -> Sheet:
    """A row such as "Station spacing, 2.5, m" may stand anywhere, and is no part of the table."""
    rows, comments = [], list(sheet.comments)
    for row in sheet.rows:
        text = text_of(row) if _has_words_of_spacing(row) else ""
        if (found := spacings_in(text)) and sum(cell.is_number for cell in row) <= len(found):
            comments.append(text)
        else:
            rows.append(row)
    return replace(sheet, rows=tuple(rows), comments=tuple(comments)) if rows else sheet


def _has_words_of_spacing(row: Row) -> bool:
    return any(not cell.is_number and _SPACED.search(cell.text.lower()) for cell in row)


def spacing_of(subject: str, sheet: Sheet) -> Spacing | None:
    """From the comments, or from a cell of the table. None if they give none, or several that differ."""
    cells = [cell.text for row in sheet.rows if _has_words_of_spacing(row) for cell in row]
    given = {spacing for text in (*sheet.comments, *cells) for name, spacing in spacings_in(text) if name == subject}
    return given.pop() if len(given) == 1 else None


def placed(numbers: Sequence[float], subject: str, sheet: Sheet, notes: list[str]) -> Placed | None:
    """None if no note gives a spacing that fits these numbers."""
    spacing = spacing_of(subject, sheet)
    if spacing is None:
        return None
    values, plural = np.array(numbers, dtype=np.float64), SUBJECTS[subject]
    step = float(np.diff(np.unique(values)).max(initial=0))
    for unit in (spacing.unit, *METRES_IN) if spacing.unit else (None,):
        ratio = METRES_IN[spacing.unit] / METRES_IN[unit] if unit and spacing.unit else 1
        # They may be positions already, as 0, 24, 48 are where the stations are 2 ft apart.
        if step != 1 and (step > _LONGEST_STEP or unit == spacing.unit) and np.isclose(step, spacing.length * ratio):
            notes.append(tr("the {} agree with their spacing of {}, and are taken as positions", plural, spacing))
            return Placed(values, unit)
    if subject != "frames" and (step > _LONGEST_STEP or not np.allclose(values * 8, np.round(values * 8))):
        notes.append(tr("the spacing of {} is not used, since the {} do not seem to be numbered", spacing, plural))
        return None
    notes.append(tr("the {} are placed at {} times their numbers", plural, spacing))
    return Placed(values * spacing.length, spacing.unit)
