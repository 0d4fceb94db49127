"""The user's word on what a column is."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from carena.tables.booklet.phrases import Phrase, parse
from carena.tables.booklet.vocabulary import IGNORE, TERMS, Term, look_up, units_of
from hullgeom.errors import InputError
from hullgeom.formats.files import read_bytes
from hullgeom.formats.text import decode
from hullgeom.messages import tr, tr_join
from hydro.tabulated.booklet_table import Kind

_SOUNDS_LIKE_UNIT = re.compile(r"^\s*(?:[(\[]([^)\]]*)[)\]]|,(.*))\s*$")


def pairs_of(entries: Iterable[str]) -> dict[str, str]:
    """From "NAME=MEANING"."""
    pairs: dict[str, str] = {}
    for entry in entries:
        name, _, meaning = (part.strip() for part in entry.rpartition("="))
        if not name or not meaning:
            raise InputError(tr("{!r} needs two parts with = between them, as in Xc=lcb", entry))
        if pairs.setdefault(name, meaning) != meaning:
            raise InputError(tr("{!r} is given twice, as {!r} and as {!r}", name, pairs[name], meaning))
    return pairs


def read_pairs(path: str | os.PathLike[str]) -> list[str]:
    """The lines of a file of mappings, without blank ones and comments."""
    lines = (line.strip() for line in decode(read_bytes(Path(path))).splitlines())
    return [line for line in lines if line and not line.startswith("#")]


class ColumnMap:
    """Headings, with or without their units, to meanings. A meaning is itself read as a heading, such as "lcb ft"."""

    def __init__(self, pairs: Mapping[str, str]) -> None:
        self._pairs = {" ".join(name.split()): meaning for name, meaning in pairs.items()}
        self.used: set[str] = set()
        for name, meaning in self._pairs.items():
            if meaning.lower() != IGNORE and not any(look_up(kind, parse(meaning).words) for kind in TERMS):
                keys = tr_join(dict.fromkeys(key for terms in TERMS.values() for key in terms))
                raise InputError(
                    tr("column {!r}: {!r} is no known quantity; use {}, or one of {}", name, meaning, IGNORE, keys)
                )

    def knows(self, heading: str) -> bool:
        """Whether some entry may be meant for this heading."""
        return any(_rest(heading.casefold(), name.casefold()) is not None for name in self._pairs)

    def entry_for(self, heading: str, headings: Sequence[str]) -> tuple[str, str] | None:
        """The meaning, and what follows the name in the heading. Letter case counts where it tells two apart."""
        for name in sorted(self._pairs, key=len, reverse=True):
            exact = any(_rest(other, name) is not None for other in headings)
            rest = _rest(heading, name) if exact else _rest(heading.casefold(), name.casefold())
            if rest is not None:
                self.used.add(name)
                return self._pairs[name], rest
        return None


def mapped_term(kind: Kind, heading: str, meaning: str, rest: str) -> tuple[Term, Phrase] | None:
    """The meaning's own unit and signs overrule the heading's. None if this kind of table has no such quantity."""
    said, printed = parse(meaning), parse(rest)
    term = look_up(kind, said.words)
    if term is None:
        return None
    if not term.unit and units_of(kind, term.key):
        bracketed = _SOUNDS_LIKE_UNIT.match(rest)
        unit = "".join(printed.words)
        if unit and unit not in units_of(kind, term.key):
            shown = (bracketed[1] or bracketed[2]).strip() if bracketed else rest.strip()
            raise InputError(tr("column {!r}: {!r} is no unit of {}; put one after the key", heading, shown, term.key))
        words = parse(heading).words
        endings = ("".join(words[start:]) for start in range(1, len(words)))
        term = Term(term.key, unit or next((end for end in endings if end in units_of(kind, term.key)), ""))
    return term, replace(parse(heading), **{key: value for key, value in vars(said).items() if value not in (None, ())})


def _rest(heading: str, name: str) -> str | None:
    """What follows a name, if that is no more than an aside or a unit."""
    if not heading.startswith(name):
        return None
    rest = heading[len(name) :]
    words = "".join(parse(rest).words)
    is_unit = any(words in units_of(kind, key) for kind, terms in TERMS.items() for key in terms)
    return rest if not rest or re.match(r"\s*[,(\[]", rest) or (rest[0] in " _" and is_unit) else None
