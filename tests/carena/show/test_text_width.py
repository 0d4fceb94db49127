"""Columns line up whatever script a name is in, and no text is lost to the width."""

import pytest

from carena.show.formats.report import Column, Description, Table
from carena.show.formats.text import as_text, cell_len
from carena.show.translation import Translator


@pytest.mark.parametrize(
    ("text", "columns"), [("Hold 2", 6), ("m³·°", 4), ("燃料 1", 6), ("Pan\u0303ol", 5), ("Pañol", 5)]
)
def test_the_columns_that_text_takes(text, columns):
    assert cell_len(text) == columns


@pytest.mark.parametrize("note", ['"Vent" goes under at 20°.', "A 2.2: met.", "See:", "word " * 30 + "then: the end"])
def test_a_note_under_a_table_is_given_whole(note):
    table = Table("T", [Column("a", "A")], [{"a": "x"}], notes=[note])
    text = as_text(Description("R", {}, [table], table, {}), Translator(), 60)
    assert text.split()[-len(note.split()) :] == note.split() and max(map(len, text.split("\n"))) <= 60
