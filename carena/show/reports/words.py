"""Values that programs read as keys and people as words. Each is its own English, so a row serves both."""

from collections.abc import Iterable, Mapping
from typing import Any

from hullgeom.messages import tr, tr_in
from hydro.floating.equilibrium import STATUS_WORDS
from hydro.floating.levers import SIDE_WORDS
from hydro.records import Record


def _by_key(*words: str) -> dict[str, str]:
    return {one: one for one in words}


SENSES = _by_key(tr("at_least"), tr("at_most"))
VERDICTS = _by_key(tr("passed"), tr("failed"), tr("not_assessed"))
TRIM_MODES = _by_key(tr_in("trim", "fixed"), tr_in("trim", "free"))
USES = _by_key(
    *(tr("accommodation"), tr("machinery"), tr("stores"), tr("void"), tr("liquid"), tr("dry_cargo")),
    *(tr("containers"), tr("roro"), tr("cargo_liquid"), tr("timber"), tr("wood_chips")),
)
CONTENTS = _by_key(tr("ballast"), tr("fresh_water"), tr("fuel"), tr("diesel"), tr("lube_oil"), tr("cargo"), tr("other"))
REPAIRS = _by_key(
    *(tr_in("repair", "degenerate"), tr_in("repair", "duplicate"), tr_in("repair", "mirror"), tr_in("repair", "weld")),
    *(tr_in("repair", "doubled"), tr_in("repair", "crack"), tr_in("repair", "siding"), tr_in("repair", "inner")),
    *(tr_in("repair", "sheet"), tr_in("repair", "orientation"), tr_in("repair", "hole"), tr_in("repair", "foot")),
    *(tr_in("repair", "transom"), tr_in("repair", "deck"), tr_in("repair", "high_gap"), tr_in("repair", "end")),
    *(tr_in("repair", "overlap"), tr_in("repair", "cavity"), tr_in("repair", "subtraction"), tr_in("repair", "well")),
    *(tr_in("repair", "bulwark"), tr_in("repair", "self_overlap"), tr_in("repair", "gap")),
)
_OF_COLUMN = {"side": SIDE_WORDS, "status": STATUS_WORDS, "sense": SENSES, "verdict": VERDICTS}
_OF_COLUMN |= {"trim_mode": TRIM_MODES, "use": USES, "contents": CONTENTS}


def worded(rows: Iterable[Mapping[str, Any]], **more: Mapping[str, str]) -> list[Record]:
    """Equal rows, whose keys can be translated. `more` gives the words of further columns."""
    columns = (_OF_COLUMN | more).items()
    return [{**row, **{key: words.get(row[key], row[key]) for key, words in columns if key in row}} for row in rows]
