"""Which column a heading is. A list knows its own names, and those that a booklet's tank tables go by."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from carena.ship.lists.formats import ListFormat
from carena.ship.lists.wording import FRAMES, Said, said_of
from carena.tables.booklet.phrases import tidied
from carena.tables.booklet.vocabulary import look_up
from carena.tables.headers import plain_words, split_unit

WORDY = ("text", "word", "flag")
# Not translated: these are matched in headings.
_FURTHER = {
    "name": "item name, item description, designation, descripcion, partida, denominacion, elemento",
    "total_mass": "total, total mass, total weight, total wt, mass total, weight total, peso total, masa total",
    "mass": "wt, wgt, w, total mass, total weight",
    "unit_mass": "unit mass, unit weight, unit wt, peso unitario, masa unitaria, peso unit",
    "quantity": "quantity, qty, count, pcs, pieces, units, no off, number off, no of items, no of units, cantidad,"
    " cant, uds, unidades",
    "volume": "total volume",
    "unit_volume": "unit volume",
    "density": "density, dens, rho, \u03c1, sg, sp gr, specific gravity, relative density, rel density, densidad,"
    " peso especifico",
    "free_surface_moment": "total fsm, actual fsm, fs mom, fs mmt, fsm t, fsm transv, fs, mom sup libre, mto sup libre",
    "x min": "popa, from frame, frame from, start frame, cuaderna popa",
    "x max": "fwd, forward, proa, to frame, frame to, end frame, cuaderna proa",
    "y min": "stbd, estribor",
    "y max": "babor",
    "inertia": "fsm, fsi, free surface, free surface inertia",
}
_FURTHER_NAMES = {key: set(names.replace(" ", "").split(",")) for key, names in _FURTHER.items()}
_OF_BOOKLETS = {"lcg": "x", "tcg": "y", "vcg": "z"}
_NOT_CONTENTS = ("capacity", "capacidad")  # In a loading sheet, that is what a full tank would hold.
_LIMITS = ("x min", "x max")
_PART = "¦"
_MOST_WORDS = 8


class Named(NamedTuple):
    """`is_own` is true for one of the list's own names, with nothing beside it but a unit or brackets."""

    key: str
    said: Said
    is_own: bool


class Names:
    """Those of one kind of list."""

    def __init__(self, form: ListFormat) -> None:
        self._form = form
        self._own = {_joined(name): key for key, column in form.columns.items() for name in (*column[1:], key)}

    def own(self, heading: str) -> str | None:
        """The key, if the heading is one of the list's own names."""
        return self._own.get(split_unit(heading)[0].replace(" ", ""))

    def read(self, parts: Sequence[str]) -> Named | None:
        """A heading and the cells beneath it. Only words in brackets or beneath may be left unread."""
        own = self.own(parts[0])
        if own and self._form.kind(own) in WORDY:
            return Named(own, Said(), True)
        readings = list(self._readings(parts, own))
        aside = plain_words(" ".join([*re.findall(r"[(\[](.*?)[)\]]", parts[0]), *parts[1:]])).split()
        partial = (one for one in readings if one.said.units and {*aside, "±"}.issuperset(one.said.unread))
        found = next((one for one in readings if not one.said.unread), None)
        found = found or next((one for one in readings if one.is_own), None) or next(partial, None)
        if found is None and own:  # Its name does not come first.
            return Named(own, self._said(own, [split_unit(parts[0])[1] or "", *parts[1:]]), True)
        if found and found.said.is_each and found.key == "mass" and "unit_mass" in self._form.aids:
            return found._replace(key="unit_mass")
        return found

    def _readings(self, parts: Sequence[str], own: str | None) -> Iterator[Named]:
        """With the longest name first."""
        text = tidied(_PART.join(parts))
        words = list(re.finditer(r"[^\W_]+", text))[:_MOST_WORDS]
        for count in range(len(words), 0, -1):
            name, rest = tuple(word[0] for word in words[:count]), text[words[count - 1].end() :].split(_PART)
            for key in self._keys(name):
                units = ["%"] * ("percent" in name) + ["frame"] * (key in _LIMITS and bool({*name} & {*FRAMES}))
                if self._form.kind(key) not in WORDY:
                    yield Named(key, self._said(key, [*rest, *units]), key == own)
                elif not plain_words(" ".join(rest)):
                    yield Named(key, Said(), False)

    def _said(self, key: str, parts: Sequence[str]) -> Said:
        said = said_of(parts, self._form.kind(key), self._form.axis(key))
        said.unread = [word for word in said.unread if key not in self._keys((word,))]  # Its symbol.
        said.unread += ["each"] * (said.is_each and not (key in ("mass", "unit_mass") and self._form.aids))
        return said

    def _keys(self, name: tuple[str, ...]) -> list[str]:
        joined, form = "".join(name), self._form
        keys = [self._own.get(joined), *(key for key, names in _FURTHER_NAMES.items() if joined in names)]
        term = None if joined in _NOT_CONTENTS else look_up("tank", name)
        if term and not term.unit:
            is_lead = term.key == "room" and form.lead in ("name", "room")
            keys.append(form.lead if is_lead else None if term.key == "room" else _OF_BOOKLETS.get(term.key, term.key))
        return [key for key in dict.fromkeys(keys) if key and (key in form.columns or key in form.aids)]

    def mentioned(self, words: Sequence[str]) -> dict[str, set[str]]:
        """The keys that each word of a note may name, in the singular or the plural."""
        forms = {word: (word, word.removesuffix("s"), word.removesuffix("es")) for word in words if len(word) > 1}
        found = {word: {key for one in spelt for key in self._keys((one,))} for word, spelt in forms.items()}
        return {word: keys for word, keys in found.items() if keys}


def _joined(name: str) -> str:
    return plain_words(name).replace(" ", "")
