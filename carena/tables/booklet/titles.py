"""What the text round a table states: its trim, its water, its units and how it was worked out."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from carena.tables.booklet.account import NotUnderstoodError
from carena.tables.booklet.conventions import Cue, conventions
from carena.tables.booklet.phrases import NUMBER, Trim, number_in, parse, tidied
from carena.tables.booklet.units import LENGTH
from hullgeom.messages import tr
from hydro.tabulated.booklet_table import Origin

_FILE_NAME = re.compile(r"\S+\.[A-Za-z]{3,4}\b(?!\.)|\S*[\\/]\S*[\\/]\S*")
_OWN_TANK_TITLE = re.compile(r"(.+), (even keel|[\d.]+ m by the \w+), (upright|[\d.]+° to \w+)")
_DENSITY = re.compile(
    rf"\b(?:density|densidad|rho|\u03c1|specific gravity|sp(?:ec)?\.? ?gr\.?|s\.?g\.?|r\.?d\.?(?=[ :=]*[01][.,])"
    r"|peso especifico|(?:massa|berat) jenis)[a-z (),.]{0,24}?"
    rf"(?:[(\[]?(?:t|kg)/m\^?3[)\]]?)?[ :=]*({NUMBER})|\b(?:water|agua)\D{{0,16}}({NUMBER}) ?(?:t|kg)/m\^?3"
)
_FIXED = re.compile(r"\bfixed trim|\btrim[ :=]*(?:is )?(?:fixed|constant)|\bconstant trim|asiento (?:fijo|constante)")
_FREE = re.compile(r"\bfree (?:to )?trim|\btrim[ :=]*(?:is )?free|(?:asiento|trimado) libre")
_TANK_TITLE = re.compile(
    r"(?i)(?:compartment|comp|tank|room|tanque|compartimento)(?: (?:ident|id|name|no\.?))? ?[:=] ?\S"
)
_GRAVITY = re.compile(rf"\b(kg|vcg|tcg|lcg)[ :=]+({NUMBER})")
_AZIMUTH = re.compile(rf"about an axis ({NUMBER}) deg to port")
_PERPENDICULARS = re.compile(rf"^perpendiculare?s x = ({NUMBER}) (?:and|y) ({NUMBER}) m")
_LONGEST_LINE = 1000  # Characters, of those that are looked into.
_UNCLEAR_TRIM = re.compile(r"\b(?:trim|asiento)\W*(?:- |[a-z]\d|minus|plus|neg)\W*\d*")
_ANOTHER_TRIM = re.compile(r"\b(?:max(?:imum)?\.?|min(?:imum)?\.?|change(?: of)?|alter) trim\b")
_TRIM_AND_FIGURE = re.compile(
    r"(?<!to )(?<!change )\b(?:trim|asiento)(?: ?\([^)]*\) ?[:=])?\W*0*[.,]?0*[1-9]|\btrim 0 [1-9]"
)
# Beside a trim that has no direction of its own, these may give it one.
_SAYS_WHICH_WAY = re.compile(r"\b(?:fwd|fore|forward|bow|head|proa|aft|stern|popa|a re|vante|buritan|haluan|ta|tf)\b")
_LEVERS = re.compile(r"\b(?:gz|ms|righting (?:arms?|levers?)|brazos? adrizantes?)\b")


@dataclass(frozen=True)
class Statements:
    """None where nothing is said. `trim_sign` and `along` are 1 where the bow, or forward, is positive.

    `across` is 1 where port is. `units` pairs a key, or a whole measure, with its unit.
    """

    trim: Trim | None = None
    heel: float | None = None
    room: str | None = None
    density: float | None = None
    fixed_trim: bool | None = None
    units: tuple[tuple[str, str], ...] = ()
    trim_sign: int | None = None
    along: int | None = None
    across: int | None = None
    origin: Origin | None = None
    azimuth: float | None = None
    perpendiculars: tuple[float, float] | None = None
    kg: float | None = None
    tcg: float | None = None
    lcg: float | None = None
    doubt: str | None = field(default=None, compare=False)

    @property
    def length_unit(self) -> float | None:
        """The size of the unit that is given to all lengths."""
        return LENGTH.get(dict(self.units).get("length", ""))

    def over(self, other: "Statements", *, but: Iterable[str] = ()) -> "Statements":
        """With the gaps filled from `other`, except for the fields in `but`."""
        taken = {key: value for key, value in vars(other).items() if key not in but}
        taken |= {key: value for key, value in vars(self).items() if value is not None}
        taken["units"] = tuple(sorted(dict(other.units + self.units).items()))
        return Statements(**taken)

    def checked_trim(self) -> Trim | None:
        """The trim, unless it was written in a way that has two meanings."""
        if self.doubt:
            raise NotUnderstoodError(self.doubt)
        return self.trim


_NOTHING = Statements()


def statements(lines: Iterable[str]) -> Statements:
    """A later line overrules an earlier one."""
    found = Statements()
    for line in lines:
        if (own := _in_line(line)[0]) is not _NOTHING:
            found = replace(own, trim=_plainer(own.trim, found.trim)).over(found)
    return found


def _plainer(trim: Trim | None, earlier: Trim | None) -> Trim | None:
    """Under "1 m by the stern", "Trim 1.00" only says it again."""
    is_again = trim and earlier and earlier.directed and not trim.directed and abs(trim.value) == abs(earlier.value)
    return earlier if is_again else trim


def overruled(lines: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each field that one of a table's own titles states and another denies, with the line that loses."""
    said = statements(lines)
    for line in lines:
        own = _in_line(line)[0]
        if own is _NOTHING:
            continue
        for key in ("density", "along", "across", "origin", "trim_sign"):
            if getattr(own, key) not in (None, getattr(said, key)):
                yield key, line
        if not set(own.units) <= set(said.units):
            yield "units", line
        if own.trim and said.trim and not own.trim.agrees_with(said.trim):
            yield "trim", line


def cues_in(line: str) -> tuple[Cue, ...]:
    """What it says of units, signs and datums, whether or not that was understood."""
    return _in_line(line)[1]


def tank_title(lines: Sequence[str]) -> str:
    """The last line that is such as "Compartment ident: R1", or nothing."""
    return next((line for line in reversed(lines) if _TANK_TITLE.match(line)), "")


def speaks_of_levers(lines: Sequence[str]) -> bool:
    """Whether the titles say GZ or the like, and not KN."""
    text = " ".join(tidied(_FILE_NAME.sub(" ", line)) for line in lines)
    return bool(_LEVERS.search(text)) and not re.search(r"\b(?:kn|lk)\b", text)


@lru_cache(maxsize=4096)
def _in_line(line: str) -> tuple[Statements, tuple[Cue, ...]]:
    line = line[:_LONGEST_LINE]
    if own := _OWN_TANK_TITLE.fullmatch(line):
        return Statements(trim=parse(own[2]).trims[0], heel=parse(own[3]).heel or 0.0, room=own[1]), ()
    line = _FILE_NAME.sub(" ", line)
    text, phrase = tidied(line), parse(line)
    found: dict[str, Any] = {"heel": phrase.heel if re.search(r"\b(?:heel|escora)[ :=]*-?\d", text) else None}
    cues = []
    if len(phrase.trims) == 1 and "moment" not in text and not _ANOTHER_TRIM.search(text):
        found["trim"] = trim = phrase.trims[0]
        if trim.value and not trim.directed and _SAYS_WHICH_WAY.search(" ".join(phrase.words)):
            cues.append(Cue("trim_sign", understood=False))
    elif not phrase.trims and re.search(r"\d", text) and _UNCLEAR_TRIM.search(text):
        found["doubt"] = tr("the trim in {!r} is not clear; write it as 'trim = -1.0 m' or '1.0 m by the stern'", line)
    elif not phrase.trims and "moment" not in text and _TRIM_AND_FIGURE.search(text):
        cues.append(Cue("trim", understood=False))
    if density := _DENSITY.search(text):
        value = number_in(density[1] or density[2])
        found["density"] = next((size for size in (value, value / 1000) if 0.1 < size < 5), None)
        cues += [Cue("density", understood=False)] * (found["density"] is None)
    if bool(_FIXED.search(text)) != bool(_FREE.search(text)):
        found["fixed_trim"] = bool(_FIXED.search(text))
    if azimuth := _AZIMUTH.search(text):
        found["azimuth"] = number_in(azimuth[1])
    if ends := _PERPENDICULARS.search(text):
        found["perpendiculars"] = number_in(ends[1]), number_in(ends[2])
    found |= {key.replace("vcg", "kg"): number_in(value) for key, value in _GRAVITY.findall(text)}
    said = conventions(text)
    stated = Statements(**found, **said.fields)
    return (stated if stated != _NOTHING or stated.doubt else _NOTHING), (*cues, *said.cues)
