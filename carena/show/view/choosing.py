"""From the options to the cases that they name."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from carena.jobs.damage.generated import standard_in
from carena.jobs.damage.generating import filed_standards
from carena.jobs.damage.job import damage
from carena.jobs.index.job import SubdivisionIndex, subdivision_index
from carena.ship.model import Ship
from carena.ship.schema.values import nearest
from carena.show.translation import Translator
from carena.show.view import damaged, intact
from carena.show.view.subject import Case, Cases
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hydro.parallel import Progress


def cases_of(
    ship: Ship, condition: str | None, flood: Sequence[str] | None, case: str | int | None, progress: Progress | None
) -> Cases:
    """A condition among all conditions, a damage case among the file's, or a case among those of the index."""
    if flood and case is not None:
        raise InputError(tr("{}: give either a case or rooms to flood", ship.path))
    names = [entry.name for entry in ship.file.damage_cases]
    if (
        case is not None
        and _rank(case) is not None
        and (case not in names or (ship.file.subdivision and not condition))
    ):
        if condition:
            raise InputError(tr("{}: a case of the index is at its own draught, so it takes no condition", ship.path))
        return ranked(subdivision_index(ship, progress=progress), case)
    if isinstance(case, str) and case not in names and standard_in(case):
        return _generated(ship, condition, case, progress)
    if case is not None and case not in names:
        hint = tr("give worst or a rank, for the index")
        names += [f"{name}-worst" for name in filed_standards(ship)]
        hint = tr("{}; or {}", nearest(str(case), names), hint) if names else hint
        raise InputError(tr("{}: there is no damage case {!r}; {}", ship.path, case, hint))
    chosen = ship.condition(condition).section.name
    if flood:
        flooded = damaged.named_case(damage(ship, conditions=[chosen], flood=flood), is_named=False)
        return Cases(1, lambda _: flooded)

    @cache
    def make(number: int) -> Case:
        if case is None:
            return Case([intact.loaded(ship, ship.conditions[number])])
        return damaged.named_case(damage(ship, conditions=[chosen], cases=[names[number]]), is_named=True)

    if case is None:
        return Cases(len(ship.conditions), make, ship.conditions.index(chosen))
    return Cases(len(names), make, names.index(str(case)))


def _generated(ship: Ship, condition: str | None, name: str, progress: Progress | None) -> Cases:
    """In one condition; or else in each, the worst first."""
    found = damage(ship, conditions=[condition] if condition else None, cases=[name], progress=progress)
    each = [replace(found, cases=(case,)) for case in found.cases]
    return Cases(len(each), cache(lambda number: damaged.named_case(each[number], is_named=True)))


def ranked(index: SubdivisionIndex, case: str | int) -> Cases:
    """Those that lose most first."""
    cases, rank = list({id(one): one for one in (*index.ranked(), *index.cases)}.values()), _rank(case)
    if rank is None or not 1 <= rank <= len(cases):
        raise InputError(
            tr("{}: a case of the index is worst, or 1 to {}; not {!r}", index.ship.path, len(cases), case)
        )
    return Cases(len(cases), cache(lambda number: damaged.index_case(index, cases[number], number + 1)), rank - 1)


def stage_of(case: Case, stage: str | int | None, translator: Translator) -> int:
    """Counted from 0, of a stage named in English or as shown, or counted from 1. Of two alike, the later."""
    if stage is None:
        return case.shown
    if not case.names:
        raise InputError(tr("only a flooded ship has stages"))
    numbers = {its: number for number, name in enumerate(case.names) for its in (name, translator(name))}
    numbers |= {str(number + 1): number for number in range(len(case.names))}
    if str(stage) not in numbers:
        listed = tr_join((tr("{} ({})", number, name) for number, name in enumerate(case.names, 1)), "; ")
        raise InputError(tr("there is no stage {!r}; this flooding has {}", stage, listed))
    return numbers[str(stage)]


def _rank(case: str | int) -> int | None:
    text = str(case)
    return 1 if text == "worst" else int(text) if text.removeprefix("-").isdecimal() and len(text) < 12 else None
