"""Values of the ship file, as a booklet prints them."""

from collections.abc import Iterable

from carena.show.reports.words import USES
from hullgeom.messages import reworded, tr, tr_join

_TYPES = (
    *(tr("cargo"), tr("passenger"), tr("roro passenger"), tr("tanker"), tr("container"), tr("fishing"), tr("supply")),
    *(tr("special purpose"), tr("pontoon"), tr("drilling unit"), tr("high speed")),
)
_OTHER_RULE_SETS = (
    *(tr("general"), tr("wide shallow"), tr("weather"), tr("a562"), tr("timber"), tr("grain"), tr("own")),
    *(tr("high speed monohull"), tr("high speed multihull"), tr("supply 1979"), tr("special purpose as supply")),
    *(tr("fishing simplified"), tr("fao"), tr("roll period"), tr("gear"), tr("drilling unit alternative")),
)
_KINDS = (
    *(tr("unprotected"), tr("weathertight"), tr("watertight"), tr("small"), tr("escape route"), tr("immersion limit")),
    *(tr("non watertight"), tr("cross flooding")),
)
_WORDS = USES | {words.replace(" ", "_"): words for words in (*_TYPES, *_OTHER_RULE_SETS, *_KINDS)}


def plain(value: str | None) -> str | None:
    """As words, with no underscore."""
    return value and reworded(_WORDS.get(value, value), lambda text: text.replace("_", " "))


def rules_fact(sets: Iterable[str]) -> dict[str, str]:
    """In place of a report's own, which names the sets as they are typed."""
    return {tr("Rules"): tr_join(filter(None, map(plain, dict.fromkeys(sets))))}
