"""Finding Carena's English in what should be Spanish."""

import re
from functools import cache
from string import Formatter

from carena.show.translation import Translator
from tests.catalogues import catalogue_of

_RUN = 3  # Words. Fewer in a row may be a user's name for something.
_TYPED = re.compile(r"""--[\w-]+( [A-Z]+\b)?|(?<!\w)(['"]).*?\2(?!\w)""")


def _runs(text):
    words = re.findall(r"[^\W\d]+", text.lower())
    return {" ".join(words[start : start + _RUN]) for start in range(len(words) - _RUN + 1)}


@cache
def _english_runs():
    """Those that no translation keeps, as it may keep the keys of a ship file."""
    runs = {"id": set(), "string": set()}
    for message in filter(lambda message: message.id, catalogue_of("es")):
        for side, found in runs.items():
            forms = getattr(message, side)
            for form in [forms] if isinstance(forms, str) else forms:
                found.update(run for literal, *_ in Formatter().parse(form) for run in _runs(literal))
    return runs["id"] - runs["string"]


def english_in(text):
    """Outside flags and quotations, which are what the user types."""
    return sorted(_runs(_TYPED.sub("", text)) & _english_runs())


def in_spanish(text):
    """A message, which must have come whole from where it was written."""
    translator = Translator("es")
    spanish = translator(text)
    assert not translator.untranslated
    assert spanish != text and not english_in(spanish), spanish
    return spanish
