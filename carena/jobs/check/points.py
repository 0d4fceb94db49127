"""The open points that come of the rules applied: what they lacked, what they left out, and what they did not use."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

import numpy as np

from carena.jobs.check.judge import Judge, Judgment
from carena.jobs.check.rule_inputs import doubtful_inputs
from carena.ship.points.wells import COVERS, flooded_well_words
from criteria.intact import definitions
from criteria.intact.afloat import rim_angles, wells_that_bear
from criteria.intact.particulars import Particulars
from criteria.intact.passenger import KNOT
from criteria.intact.sets import is_beyond_a_2_2, omitted_sets
from criteria.loading.timber import FULL_STOW
from criteria.open_points import OpenPoint
from hullgeom.messages import sentences, tr, tr_join
from hydro.tabulated.ship import TabulatedShip, Upright

_NAMED_FOR_THE_RUN = tr("The rules were named for this run")
_OF_THE_RULES = ("omitted_rules", "no_type", "unused_key")


def points_of(judge: Judge, judged: Judgment) -> list[OpenPoint]:
    """Not yet vouched for. Keys that no rule read are found by `unused_points`, once every condition is judged."""
    if judged.cases[0].ship.given("draft") is None:  # It does not float, and no rule was applied.
        return []
    found = [*_choice_of_rules(judge, judged), *_silences(judge, judged), *_high_speed(judge, judged.cases[0].ship)]
    name = judge.condition.section.name if judge.condition else None
    own = [*_timber(judge), *(("rule_input_disagrees", words) for words in doubtful_inputs(judge, judged))]
    if judge.ship.file.hull and (wells := wells_that_bear(judge.ship.hull, judged.cases)):
        found.append(("flooded_well", flooded_well_words(wells)))
    points = [OpenPoint(*one) for one in found] + [OpenPoint(*one, condition=name) for one in own]
    return _for_the_run(judge, points)


def notes_of(judge: Judge, judged: Judgment) -> list[str]:
    """What was taken for want of an input, and cannot flatter the ship."""
    form, ship, condition, notes = judge.ship.form, judged.cases[0].ship, judge.condition, []
    if isinstance(form, TabulatedShip):
        if form.length is None and "length" in ship.asked and not _is_spared_weather(judged):
            notes.append(tr("No [booklet] length is given, so no alternative or reduction that depends on it is used."))
        lengths = form.hydrostatics.values[0][:, Upright._fields.index("waterline_length")]
        if form.length and "waterline_length" in ship.asked and np.isnan(lengths).any():
            notes.append(tr("The hydrostatics have no waterline length, so it is taken as {:g} m.", form.length))
    if condition and condition.timber_stow is not None and not condition.has_timber_stow and _has_timber_rules(judge):
        words = tr(
            "Timber stands from side to side over {:.0f} % of the well, so neither the timber criteria nor the timber"
            " load line apply (A 3.3.2).",
            100 * condition.timber_stow,
        )
        notes.append(tr("{}: {}", condition.section.name, words))
    return notes


def unused_keys(judge: Judge, judged: Judgment) -> frozenset[str]:
    """Those of `[rules]` and of the condition's own that no rule read."""
    given = {key for key in judge.inputs.model_fields_set if getattr(judge.inputs, key) is not False} - {"sets"}
    return frozenset((given | {"drilling_unit"} if judge.ship.drilling_unit else given) - judged.cases[0].ship.asked)


def unused_points(judges: Iterable[tuple[Judge, Judgment]], every: Collection[str]) -> list[OpenPoint]:
    """A key of the ship's is idle if no condition reads it. `every` names the conditions that were judged."""
    afloat = [(judge, judged) for judge, judged in judges if judged.cases[0].ship.given("draft") is not None]
    if not afloat:
        return []
    ship, points = afloat[0][0].ship, []
    others = [ship.condition(name).section for name in ship.conditions if name not in every]
    may_read = any(one.rules.model_fields_set or one.grain for one in others)
    read = {key for _, judged in afloat for key in judged.cases[0].ship.asked}
    for judge, judged in afloat:
        idle = unused_keys(judge, judged) - read - {"passengers"}  # Those are held against the type.
        own = judge.condition.section.rules.model_fields_set if judge.condition else set()
        if keys := sorted(idle & own if may_read else idle):
            listed = tr_join("[drilling_unit]" if key == "drilling_unit" else key for key in keys)
            words = tr("No rule that was applied uses {}. Name the rule set that needs it, or leave it out.", listed)
            points += _for_the_run(judge, [OpenPoint("unused_key", words)])
    return points


def _for_the_run(judge: Judge, points: list[OpenPoint]) -> list[OpenPoint]:
    is_named = judge.by_caller
    return [replace(one, reason=_NAMED_FOR_THE_RUN) if is_named and one.id in _OF_THE_RULES else one for one in points]


def _choice_of_rules(judge: Judge, judged: Judgment) -> Iterator[tuple[str, str]]:
    file, case = judge.ship.file, judged.cases[0]
    if file.type is None:
        yield "no_type", tr("The ship has no type, so the rules that it needs are not known. Give it a type.")
    required = judge.required(case)
    if (judge.inputs.passengers or 0) > definitions.MOST_PASSENGERS and file.type != "high_speed":
        required = list(dict.fromkeys([*required, "passenger"]))
    if omitted := omitted_sets(required, judged.sets, case):
        words = tr("The ship needs rule sets that were not applied: {}. Add them to those named.", tr_join(omitted))
        yield "omitted_rules", words
    if file.rules.in_port and judge.inputs.in_port and "tanker" in judged.sets:
        words = tr("With in_port under [rules], no condition is judged for sea. Move it to the conditions.")
        yield "omitted_rules", words
    if judge.by_type and file.type == "supply" and is_beyond_a_2_2(judged.cases, judged.verdicts):
        words = tr("A 2.2 is not met, and B 2.4.5.2 serves only a vessel that cannot be made to meet it.")
        yield "unnamed_alternative", sentences(words, tr('If this is one, name it: [rules] sets = ["supply"].'))


def _silences(judge: Judge, judged: Judgment) -> Iterator[tuple[str, str]]:
    ship, asked = judge.ship, judged.cases[0].ship.asked
    if isinstance(ship.form, TabulatedShip):
        if ship.form.length is None and _is_spared_weather(judged):
            words = tr("So light a boat is taken as under 24 m, with no weather criterion.")
            yield "no_length", sentences(words, tr("Give [booklet] length."))
        return
    if asked & {"windage", "lightest_windage", "drilling_unit"} and _is_bare(judge):
        words = tr("Nothing but the mesh and any deck cargo catches the wind.")
        yield "no_windage", sentences(words, tr("Give [[superstructures]], or a [windage] profile."))
    if "tanker" in judged.sets and not any(room.contents == "ballast" for room in ship.rooms.values()):
        words = tr("No ballast tank is taken as slack, as MARPOL I/27.1 asks.")
        yield "no_ballast_tanks", sentences(words, tr('Give those rooms contents = "ballast".'))
    for kind, (id_, _, words) in COVERS.items():
        if rim_angles(judged.cases, kind):
            yield id_, words


def _is_bare(judge: Judge) -> bool:
    file, unit = judge.ship.file, judge.ship.file.drilling_unit
    if unit and (unit.wind_tunnel or any(not one.of_hull for one in unit.wind_areas)):
        return False
    conditions = [judge.condition.section] if judge.condition else file.conditions
    is_laden_pontoon = file.type == "pontoon" and any(one.deck_cargo for one in conditions)
    return not (is_laden_pontoon or judge.ship.vessel.has_windage)


def _is_spared_weather(judged: Judgment) -> bool:
    return bool({"fishing", "fao"} & set(judged.sets)) and "windage" not in judged.cases[0].ship.asked


def _high_speed(judge: Judge, ship: Particulars) -> Iterator[tuple[str, str]]:
    if judge.ship.file.type != "high_speed":
        return
    least, speed = definitions.high_speed(ship.volume) / KNOT, ship.given("speed_knots")
    if speed is None:
        words = tr("A high-speed craft is one by its speed (IS Code, introduction 2.9).")
        yield "no_speed", sentences(words, tr("Give [rules] speed_knots."))
    elif speed < definitions.SERVICE_SPEED * least:
        words = tr("At {:g} knots it is no high-speed craft (IS Code, introduction 2.9).", speed)
        yield "type_disagrees", sentences(words, tr("Correct the type."))


def _has_timber_rules(judge: Judge) -> bool:
    hull = judge.ship.file.hull
    return bool(hull and hull.timber_load_line) or judge.names("timber")


def _timber(judge: Judge) -> Iterator[tuple[str, str]]:
    stow = (judge.condition.timber_stow or 0.0) if judge.condition and judge.condition.has_timber_stow else FULL_STOW
    if stow < FULL_STOW and _has_timber_rules(judge):
        words = tr(
            "Timber stands from side to side over {:.0f} % of the well, and the timber criteria and load line are for a"
            " stow that fills it (A 3.3.2). Extend the stow.",
            100 * stow,
        )
        yield "short_timber_stow", words
