"""All text for people is marked, and has its translation. docs/languages.md says how to mend a failure."""

import ast
import re
from collections import Counter
from functools import cache

import pytest
from babel.messages.mofile import read_mo

from hullgeom.messages import fields_of
from tests import catalogues
from tests.catalogues import OTHER_LANGUAGES, marked_calls, sources, tree_of
from tests.unmarked import findings, unmarked

extracted, catalogue_of = cache(catalogues.extracted), cache(catalogues.catalogue_of)


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def keys(catalogue):
    return {(message.context, *forms(message.id)) for message in catalogue if message.id}


def kept(template):
    """What a translation may not change: blanks, figures, flags, commands, lines and the spaces at its ends."""
    words = re.sub(r"\{[^{}]*\}", "#", template)
    typed = re.findall(r"\d+|(?<![\w-])--[a-z][a-z-]*|`carena \w+|\n|^ +| +$", words)
    return Counter([*fields_of(template), *typed])


def test_no_english_is_left_unmarked():
    assert list(findings(sources())) == []


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ('raise InputError(f"{name} is empty")', 1),
        ('Column("draft", "Draught")', 1),
        ('tr("it needs {}", "a deck edge")', 1),
        ('tr("it needs {}", ", ".join(keys))', 1),
        ('page = f"<p>Note that {x}</p>" + f"<td class={x}>"', 1),
        ('tr("it needs {}", tr_in("the ship", "a deck edge"))', 0),
        ('# Not translated: a keyword.\nhead = "solid name"', 0),
        ('def f():\n    """Some words."""\n    return re.compile("end loop")', 0),
    ],
)
def test_unmarked_english_is_found(code, count):
    assert len(list(unmarked(code.encode()))) == count


def test_every_template_is_a_literal_with_a_value_to_each_blank():
    for path in sources():
        for call in marked_calls(tree_of(path.read_bytes())):
            where, name = f"{path}:{call.lineno}", call.func.id
            literals, values = call.args[: 1 + (name != "tr")], call.args[1 + (name != "tr") :]
            assert all(isinstance(text, ast.Constant) for text in literals), where
            fields = set(fields_of(literals[-1].value))
            if not any(isinstance(value, ast.Starred) for value in values):
                places = sorted(field.place for field in fields)
                assert places in (list(range(len(values))), [*range(name == "tr_count", len(values))]), where
            if name == "tr_count" and (one := set(fields_of(literals[0].value))) != fields:
                assert one < fields and not re.search(r"\{\D", literals[0].value), where


@pytest.mark.parametrize("lang", OTHER_LANGUAGES)
def test_every_message_is_translated(lang):
    assert keys(extracted()) == keys(catalogue_of(lang))
    assert [one.id for one in catalogue_of(lang) if one.fuzzy or not all(forms(one.string))] == []


@pytest.mark.parametrize("lang", OTHER_LANGUAGES)
def test_a_translation_keeps_its_blanks_and_figures(lang):
    messages = [one for one in catalogue_of(lang) if one.id]
    pairs = [pair for one in messages for pair in zip(forms(one.id), forms(one.string), strict=True)]
    assert [(english, other) for english, other in pairs if kept(english) != kept(other)] == []


@pytest.mark.parametrize("lang", OTHER_LANGUAGES)
def test_the_compiled_catalogue_is_up_to_date(lang):
    with catalogues.path_of(lang).with_suffix(".mo").open("rb") as file:
        compiled = read_mo(file)
    assert texts(compiled) == texts(catalogue_of(lang))


def texts(catalogue):
    """Babel reads a compiled context as bytes."""
    return {
        (one.context.decode() if isinstance(one.context, bytes) else one.context, *forms(one.id)): forms(one.string)
        for one in catalogue
        if one.id
    }
