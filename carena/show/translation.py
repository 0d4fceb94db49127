"""Messages in the reader's language, by the gettext catalogues in `locale`."""

import re
from functools import cache
from gettext import GNUTranslations, NullTranslations
from importlib.resources import files

from hullgeom.errors import InputError
from hullgeom.messages import Wording, english, tr, tr_join, translated

LANGUAGES = ("en", "es")
_FIELD = re.compile(r"\{[^{}]*\}")


class Translator:
    """Call it on any text: a user's own is kept as it is. `untranslated` gathers what had to stay in English."""

    def __init__(self, lang: str = "en") -> None:
        if lang not in LANGUAGES:
            raise InputError(tr("the language must be {}, not {!r}", tr_join(LANGUAGES, tr(" or ")), lang))
        self.lang = lang
        self.untranslated: dict[str, None] = {}

    def __call__(self, text: str) -> str:
        """A bare string."""
        return english(text if self.lang == "en" else translated(text, self._look_up))

    def known(self, text: str) -> str:
        """A message with no blanks, of which a library has kept only the English."""
        return text if self.lang == "en" else self._look_up(Wording(text))

    def _look_up(self, wording: Wording) -> str:
        if template := has_words(wording.template) and wording.found_in(_catalogue(self.lang)):
            return template
        if has_words(wording.template):
            self.untranslated[wording.template] = None
        return wording.found_in(NullTranslations())


@cache
def has_words(template: str) -> bool:
    """One such as "{}: {}" only holds other messages together, and is in no catalogue."""
    return any(map(str.isalpha, _FIELD.sub("", template)))


class _Missing(NullTranslations):
    """What a catalogue lacks is empty, and so can be told from a translation that equals its English."""

    def gettext(self, *_: object) -> str:
        return ""

    ngettext = pgettext = gettext  # type: ignore[assignment]


@cache
def _catalogue(lang: str) -> NullTranslations:
    with files(__package__).joinpath("locale", lang, "LC_MESSAGES", "carena.mo").open("rb") as file:
        catalogue = GNUTranslations(file)
    catalogue.add_fallback(_Missing())
    return catalogue
