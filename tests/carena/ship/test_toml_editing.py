"""A TOML text takes any new values, and keeps its comments."""

import copy
import random
import re
import tomllib
from itertools import permutations

import pytest

from carena.ship.reading import parse
from carena.ship.toml_editing import edited

AWKWARD = '''# The top.
format = 2 # Strict.
hull.file = "a"
hull.ap = 0
note = """
[not a header]
"""
openings = [
  { name = "a", at = [1, 2, 3] }, # One.
  # Between.
  { name = "b", at = [1, 2, 3] }
]
# First room.
[[rooms]]
name = "A"
# Its parts.
[[rooms.parts]]
y = [1, 2]

# A condition.
[[conditions]]
name = "c"
rules.speed = 3
[[conditions.weights]]
name = "w"

# Second room.
  [[rooms]]
  name = "B"
[subdivision.light]
gm = 1
[unit]
kind = "x"
[subdivision.deepest]
gm = 2
# The end.'''
VALUES = [1.5, 'a\u00a0\x1b"é', [1, 2], {"a": 1}, [{"name": "n"}], True, [], {}, float("inf"), 1e-20]


def containers(value):
    if isinstance(value, dict | list):
        yield value
        for inner in value.values() if isinstance(value, dict) else value:
            yield from containers(inner)


def test_any_edit_is_written_and_no_comment_above_a_header_is_lost():
    chance, headings = random.Random(0), re.findall(r"(?m)^#.*", AWKWARD)
    for _ in range(200):
        keys = tomllib.loads(AWKWARD)
        for _ in range(3):
            within, value = chance.choice([one for one in containers(keys) if one]), chance.choice(VALUES)
            key = chance.choice(list(within) if isinstance(within, dict) else range(len(within)))
            match chance.randrange(4), within:
                case 0, _:
                    del within[key]
                case 1, _:
                    within[key] = copy.deepcopy(value)
                case _, dict():
                    within["new key"] = copy.deepcopy(value)
                case 2, _:
                    within.insert(0, copy.deepcopy(within[key]))
                case _:
                    within.reverse()
        text = edited(AWKWARD, keys)
        assert parse(text) == parse(edited("", keys)) == keys
        assert "\u00a0" not in text and all(heading in text for heading in headings)


def test_an_entry_that_moves_takes_its_comment_and_line_ends_are_kept():
    text = '[[rooms]]\nname = "A"\n\n# Of B.\n[[rooms]]\nname = "B"\n\n# Of C.\n[[rooms]]\nname = "C"\n'
    keys = {"rooms": [{"name": "A"}, {"name": "C"}, {"name": "B", "x": 1}]}
    expected = '[[rooms]]\nname = "A"\n\n# Of C.\n[[rooms]]\nname = "C"\n\n# Of B.\n[[rooms]]\nname = "B"\nx = 1\n'
    assert edited(text.replace("\n", "\r\n"), keys) == expected.replace("\n", "\r\n")


INLINE = """weights = [ # All.
    { name = "a", mass = 1_000 }, # Of a, # and more.
    # Above b.
    { name = "b #", at = [1,2] } # Of b.
    , {name="c"}, { name = "d" } # Of d.
    # Last.
] # After.
"""


def test_an_entry_that_moves_within_an_inline_list_takes_its_comments():
    a, b, c, d = tomllib.loads(INLINE)["weights"]
    expected = """weights = [ # All.
    { name = "d" }, # Of d.
    # Above b.
    { name = "b #", at = [1,2] }, # Of b.
    {name="c"},
    { name = "a", mass = 2 }, # Of a, # and more.
    # Last.
] # After.
"""
    assert edited(INLINE, {"weights": [d, b, c, a | {"mass": 2}]}) == expected


@pytest.mark.parametrize("count", [2, 3, 4])
def test_no_order_of_an_inline_list_parts_an_entry_from_its_comment(count):
    comments = {"a": "# Of a", "b #": "# Of b", "d": "# Of d"}
    for entries in permutations([*tomllib.loads(INLINE)["weights"], {"name": "new"}], count):
        text = edited(INLINE, {"weights": list(entries)})
        assert parse(text) == {"weights": list(entries)} and "# All." in text and "# After." in text
        for name in comments.keys() & {entry["name"] for entry in entries}:
            assert re.search(f'"{name}".*{comments[name]}', text), text
