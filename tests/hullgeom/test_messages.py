"""A message is its English, and can still be put into another language however it was composed."""

import copy
import json
import pickle

import numpy as np
import pytest

from hullgeom.errors import InputError, naming
from hullgeom.messages import capitalised, english, lines_in, sentences, tr, tr_count, tr_in, tr_join, translated

OTHER = {
    ("", "{} is {:.2f} m"): "{1:.2f} m mide {0}",
    ("", "the keel"): "la quilla",
    ("", " and "): " y ",
    ("", "one\ntwo {}"): "uno\ndos {}",
    ("book", "Index"): "Índice analítico",
}
KEEL = tr("the keel")


def other(text):
    return translated(text, lambda wording: OTHER.get((wording.context, wording.template), wording.template))


@pytest.mark.parametrize(
    ("template", "values"),
    [("{} {!r} {:z.1f} {:,}", ("a{b}", "it's", -0.01, 1234)), ("{{{1:>4}}} {0:.0%}", (np.float32(0.5), "x")), ("", ())],
)
def test_its_english_is_what_format_gives(template, values):
    message = tr(template, *values)
    assert message == template.format(*values) and hash(message) == hash(template.format(*values))
    assert json.loads(json.dumps({message: message})) == {message: message} and type(english(message)) is str


@pytest.mark.parametrize(
    ("message", "own", "translation"),
    [
        (tr("{} is {:.2f} m", KEEL, 1), "the keel is 1.00 m", "1.00 m mide la quilla"),
        (tr("{} is {:.2f} m", "the keel", 1), "the keel is 1.00 m", "1.00 m mide the keel"),
        (tr("{}: {:,}", "1,200", 1200), "1,200: 1,200", "1,200: 1200"),
        ("(" + KEEL * True + KEEL * False + ")", "(the keel)", "(la quilla)"),
        (tr_join([KEEL, "a", "b"], tr(" and ")), "the keel and a and b", "la quilla y a y b"),
        (sentences(capitalised(KEEL), "", None, KEEL), "The keel the keel", "La quilla la quilla"),
        (tr_in("book", "Index") + tr("Index"), "IndexIndex", "Índice analíticoIndex"),
    ],
)
def test_it_is_translated_whole_and_the_users_text_is_kept(message, own, translation):
    for same in (message, str(message), copy.deepcopy(message), pickle.loads(pickle.dumps(message))):
        assert (same, other(same)) == (own, translation)


def test_a_count_chooses_the_form():
    holes = [tr_count("a hole in {1}", "{:,} holes in {}", count, KEEL) for count in (0, 1, np.int64(2000))]
    assert holes == ["0 holes in the keel", "a hole in the keel", "2,000 holes in the keel"]
    forms = [translated(one, lambda its: f"{its.number}/{{}}/{{}}" if its.plural else "k") for one in holes]
    assert forms == ["0/0/k", "1/1/k", "2000/2000/k"]


def test_a_value_is_taken_as_it_was():
    names = ["a"]
    message = tr("{}", names)
    names.append("b")
    assert other(message) == "['a']"


def test_an_error_keeps_its_messages_line_by_line():
    with pytest.raises(InputError) as caught, naming("ship.toml"), naming(KEEL):
        raise InputError(tr_join([tr("one\ntwo {}", KEEL), KEEL + "\nlast"], "\n"))
    error = pickle.loads(pickle.dumps(caught.value))
    causes = ["uno", "dos la quilla", "la quilla", "last"]
    assert [other(line) for line in lines_in(str(error))] == [f"ship.toml: la quilla: {cause}" for cause in causes]
    assert other(tr("({})", InputError(KEEL))) == "(la quilla)"
