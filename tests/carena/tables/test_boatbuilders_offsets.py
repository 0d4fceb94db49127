"""Feet-inches-eighths, tables by sheer, chine and keel, and numbered stations and waterlines, against closed forms."""

import random

import numpy as np
import pytest

from hullgeom import InputError
from hullgeom.formats.geometry import doubts_among
from tests.carena.tables import test_offsets
from tests.carena.tables.test_offsets import opening, volume
from tests.hullgeom.test_ghs import mutated
from tests.spanish import in_spanish

read = test_offsets.read
FOOT = 0.3048
# A prism 20 ft long. Its section is a vee of 2.5 × 0.5, and a trapezoid of 5.5 × 2.5.
SKIFF = """Offsets in feet-inches-eighths,Station (ft),0,10,20
Heights above base,Sheer,3-0-0,3-0-0,3-0-0
,Chine,0-6-0,0-6-0,0-6-0
,Keel,0-0-0,0-0-0,0-0-0
Half-breadths,Sheer,3-0-0,3-0-0,3-0-0
,Chine,2-6-0,2-6-0,2-6-0
,Keel,0-0-0,0-0-0,0-0-0
"""
NUMBERED = SKIFF.replace("Station (ft),0,10,20", "Station,0,1,2")


def cubic_feet(hull):
    return volume(hull) / FOOT**3


def table(*lines, stations="x (ft),0,10,20"):
    """Each line is its name and the one offset that it has at every station."""
    return "\n".join([stations, *(line + f",{line.rpartition(',')[2]}" * 2 * ("," in line) for line in lines)])


def down(header, row):
    return header + "".join(f"\n{x},{row}" for x in (0, 10, 20))


@pytest.mark.parametrize(
    ("written", "inches"),
    [
        *[(text, 30.5) for text in ("2-6-4", "2.6.4", '"2,6,4"', "2:6:4", "02-06-4", "2\u20136\u20134", "2 - 6 - 4")],
        *[(text, 30.5) for text in ("2'6.5\"", "2'-6 1/2\"", "2\u2032 6½″", '30 1/2"', "2' 6-1/2''")],
        *[(text, 30.5625) for text in ("2-6-4+", "2-6-4 +", "2-6-4½", "2-6-5-")],
        ("2'", 24),
    ],
)
def test_ways_to_write_feet_and_inches(read, written, inches):
    hull = read(f"Stations are 8 ft apart\nStation,z=0,z=2'\n0,{written},{written}\n2,{written},{written}\n")
    assert cubic_feet(hull) == pytest.approx(16 * 2 * inches / 6)


def test_sixteenths_and_rows_of_points(read):
    points = "x,y,z\n0-0-0,2-6-8,0-0-0\n0-0-0,2-6-8,2-0-0\n16-0-0,2-6-8,0-0-0\n16-0-0,2-6-8,2-0-0\n"
    assert cubic_feet(read("# Feet, inches and sixteenths\n" + points)) == pytest.approx(16 * 2 * 30.5 / 6)


SAME_SKIFF = {
    "as it is": SKIFF,
    "spaces for dashes": SKIFF.replace("-0", " 0").replace("-6", " 6"),
    "semicolons": SKIFF.replace(",", ";"),
    "aligned": "Skiff of 1952\n"
    + "\n".join("".join(cell.ljust(32) for cell in line.split(",")) for line in SKIFF.splitlines()),
    "single spaces": "x 0-0-0 10-0-0 20-0-0\nHeights\nSheer 3-0-0 3-0-0 3-0-0\nChine 0-6-0 0-6-0 0-6-0\nKeel 0 0 0\n"
    "Half-breadths\nSheer 3-0-0 3-0-0 3-0-0\nChine 2-6-0 2-6-0 2-6-0\n",
    "a spacing below": NUMBERED + "Stations are spaced 10'-0\" apart\n",
    "a spacing in cells": "Station spacing,120,in\n" + NUMBERED,
    "a spacing in a comment": NUMBERED + '"# Stations are 120"" apart, offsets to outside of plank",,\n',
    "more than a spacing": NUMBERED + "# Stations 10 ft apart, station 0 is 6 in from the transom\n",
    "positions in inches": NUMBERED.replace("0,1,2", "0,120,240") + "Station spacing: 10 ft\n",
    "half stations": NUMBERED.replace("0,1,2", "St 0,St ½,St 1") + "Station spacing 20 ft\n",
    "both words in a name": table(
        "Chine half-breadth,2.5", "Sheer height,3", "Keel height,0", "Chine height,.5", "Sheer half-breadth,3"
    ),
    "stations down": down(",Heights,,,Half-breadths,\nx (ft),Sheer,Chine,Keel,Sheer,Chine", "3,.5,0,3,2.5"),
    "lines over axes": down(
        "x (ft),Sheer,,Chine,,Keel\n,Height,Half-breadth,Height,Half-breadth,Height", "3,3,.5,2.5,0"
    ),
    "two blocks": down("Heights\nx (ft),Sheer,Chine,Keel", "3,.5,0")
    + down("\nHalf-breadths\nx (ft),Sheer,Chine", "3,2.5"),
    "units by group": table(
        "Heights (in)", "Sheer,36", "Chine,6", "Keel,0", "Half-breadths (mm)", "Sheer,914.4", "Chine,762"
    ),
    "Spanish": table("Alturas", "Regala,3", "Codillo,.5", "Quilla,0", "Semimangas", "Regala,3", "Codillo,2.5"),
    "upside down": table("Heights", "Sheer,1", "Chine,3.5", "Keel,4", "Half-widths", "Sheer,3", "Chine,2.5"),
    "below a base": table("Depths below base", "Sheer,1", "Chine,3.5", "Keel,4", "Widths", "Sheer,3", "Chine,2.5"),
    "a straight line": SKIFF.replace("0-6-0,0-6-0,", "0-6-0,STRAIGHT,"),
    "the datum first": table(
        "Heights", "Base to sheer,3", "Base to chine,.5", "Base to keel,0", "Widths", "CL to sheer,3", "CL to chine,2.5"
    ),
    "names run together": down("x (ft),KeelZ,ChineY,ChineZ,SheerY,SheerZ", "0,2.5,.5,3,3"),
    "a waterline on the side": SKIFF + ',"WL 21""",2-9-0,2-9-0,2-9-0\n',
}


@pytest.mark.parametrize("name", SAME_SKIFF)
def test_each_layout_gives_the_same_open_skiff(read, name):
    hull = read(SAME_SKIFF[name])
    assert cubic_feet(hull) == pytest.approx(300)
    assert hull.mesh.bounds * hull.unit / FOOT == pytest.approx(np.array([[0, -3, 0], [20, 3, 3]]))
    assert opening(hull) * (hull.unit / FOOT) ** 2 == pytest.approx(120)


def shoelace(half):
    y, z = np.array([(0, half[0][1]), *half, (0, half[-1][1])]).T
    return y @ np.roll(z, -1) - z @ np.roll(y, -1)


def test_many_chines_and_a_rabbet_in_any_order_are_not_rounded(read):
    half = [(0.1, 0), (0.1, 0.4), (1, 0.5), (1.8, 0.8), (2.4, 1.3), (2.8, 2), (3, 3), (3, 4)]
    names = ["Keel", "Rabbet", *(f"Chine {n}" for n in range(1, 6)), "Sheer"]
    lines = random.Random(1).sample(list(zip(names, half, strict=True)), len(half))
    heights, breadths = ([f"{name},{point[axis]}" for name, point in lines] for axis in (1, 0))
    hull = read(table("Heights", *heights, "Half-breadths", *breadths))
    assert cubic_feet(hull) == pytest.approx(20 * shoelace(half))


def test_a_round_bilge_about_the_load_waterline(read):
    heights = ["Heights above LWL", "Sheer,2", "Depths below LWL", "Buttock 12 in,1.75", "Keel,2"]
    hull = read(table(*heights, "Half-breadths", "Sheer,3", "LWL,2.75", "WL -1',2"))
    assert cubic_feet(hull) == pytest.approx(20 * shoelace([(0, -2), (1, -1.75), (2, -1), (2.75, 0), (3, 2)]))
    assert hull.mesh.bounds[:, 2].tolist() == [-2, 2]


def test_the_stem_is_put_forward(read):
    text = ",Stem,1,Transom\nx (ft),0,10,20\nSheer height,3,3,3\nChine height,0,0,0\nSheer width,,3,3\nChine width,,3,3"
    hull = read(text)
    assert cubic_feet(hull) == pytest.approx(18 * 15)
    assert not hull.mesh.vertices[hull.mesh.vertices[:, 0] == 20, 1].any()


def test_a_deck_closes_the_hull_and_a_bulwark_is_left_out(read):
    hull = read(table("Heights", "Sheer,4", "Deck,3", "Chine,0", "Half-breadths", "Sheer,3", "Deck,3", "Chine,3"))
    assert cubic_feet(hull) == pytest.approx(360) and opening(hull) == pytest.approx(0)
    assert "not used: 'Sheer' (line 3" in " ".join(hull.notes)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (SKIFF + "Diagonals,A,1-0-0,1-0-0,1-0-0\n", "'A' (line 8"),
        (SKIFF + ",Buttock 1,0-1-0,0-1-0,0-1-0\n", "'Buttock 1' (line 8"),
        (SKIFF + ",Bevel,0-1-0,0-1-0,0-1-0\n", "'Bevel' (line 8"),
        (SKIFF + "Transom rakes 12 degrees\n", "Transom rakes 12"),
        ("LOA,21,Beam,6\n" + SKIFF, "'LOA' (line 1"),
        (NUMBERED.replace("0,1,2", "0,1,Transom") + "Station spacing 10 ft\n", "'Transom' (line 1"),
        ("Lpp,30\nx,z=0,z=2\n0,1,1\n10,1,1\n", "'Lpp 30' (line 1"),
        ("x,z=0,z=2\n0,1,1\n#5,2,2\n10,1,1\n", "5,2,2"),
        ("No,x,z=0,z=2\n1,0,1,1\n2,10,1,1\n", "not used: '1' (line 2"),
        ("x,z=0,z=2,Deck height\n0,1,1,1.5\n10,1,1,2\n", "above the deck: 'z=2' (line 1, column 3)"),
        ("x,,y,z\n0,7,1,0\n0,7,1,2\n9,7,1,0\n9,7,1,2\n", "'7' (line 2, column 2)"),
    ],
    ids=range(11),
)
def test_what_is_not_used_is_named(read, text, named):
    assert named in "; ".join(read(text).notes)


def test_a_straight_line_runs_between_its_ends(read):
    text = "x (ft),0,5,15,20\nSheer height,3,3,3,3\nChine height,0,str.,,2\nSheer y,3,3,3,3\nChine y,3,3,3,3\n"
    assert cubic_feet(read(text)) == pytest.approx(20 * 6 * 2)


def test_waterlines_in_roman_numerals(read):
    lines = table("Heights", "Sheer,3", "Keel,0", "Half-breadths", "Sheer,3", "WL II,2.75", "WL I,2")
    hull = read(f"{lines}\nWaterline spacing 12 in\n")
    assert cubic_feet(hull) == pytest.approx(20 * shoelace([(0, 0), (2, 1), (2.75, 2), (3, 3)]))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (
            NUMBERED.replace("0,1,2", "0,1,Transom") + "Station spacing 10 ft\n",
            "'Transom' (line 1, column 5): the hull",
        ),
        (SKIFF + ",WL 1,2-9-0,2-9-0,2-9-0\n", "'WL 1' (line 8, column 2): the sections run straight"),
        (SKIFF.replace("Chine", "Knuckle", 1).replace("Chine", "Bilge"), "'Bilge' (line 6, column 2): the sections"),
        (SKIFF.replace(",Keel,0-0-0,0-0-0,0-0-0", ",Keel,1-0-0,1-0-0,1-0-0", 1), "minus sign"),
        (NUMBERED.replace("0,1,2", "0,120,240"), "40 times the breadth"),
        (down("x,Chine width,Chine height,Sheer width,Sheer height", "5,0,6,3"), "twice too wide"),
        ("x,z=0,z=2\n0,1.6,2\n9,2,2\n18,2,5.2\n27,2,2\n36,1.6,2\n45,0,0", "x = 18 is out of line"),
    ],
    ids=range(7),
)
def test_what_may_make_another_hull_is_a_doubt(read, text, doubt):
    (found,) = doubts_among(read(text).notes)
    assert doubt in found


@pytest.mark.parametrize("text", [*SAME_SKIFF.values(), *(f"Station,z=0,z=2\n0,3,3\n{x},3,3" for x in (8.35, 24))])
def test_a_sound_table_raises_no_doubt(read, text):
    assert not doubts_among(read(text).notes)


HALVES = "Station,x,WL 0,WL 0.5,WL 1,WL 2\n0,0,3,3,3,3\n1,20,3,3,3,3\n"


@pytest.mark.parametrize("labels", ["WL 0,WL 0.5,WL 1,WL 2", "WL 0,WL 2,WL 4,WL 6", "WL 2,WL 3,WL 4,WL 5"])
def test_waterline_numbers_are_never_metres_in_silence(read, labels):
    hull = read(HALVES.replace("WL 0,WL 0.5,WL 1,WL 2", labels))
    (doubt,) = doubts_among(hull.notes)
    assert "waterlines" in doubt and "spacing" in doubt


@pytest.mark.parametrize("labels", ["z=0,z=0.5,z=1,z=2", "WL 0 m,WL 0.5 m,WL 1 m,WL 2 m", "WL 0,WL 0.6,WL 1.2,WL 1.8"])
def test_plain_heights_raise_no_doubt(read, labels):
    assert not doubts_among(read(HALVES.replace("WL 0,WL 0.5,WL 1,WL 2", labels)).notes)


@pytest.mark.parametrize(
    "note", ["Waterline spacing 0.75 m", "WL spacing (m),0.75", "Separación entre líneas de agua: 75 cm; x en m"]
)
def test_a_spacing_places_numbered_waterlines(read, note):
    assert volume(read(f"Half-breadths in m\n{HALVES}{note}\n")) == pytest.approx(20 * 6 * 1.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (NUMBERED, "line 1, .*only to be numbered"),
        (NUMBERED + "Stations are 10 ft apart except at the bow\n", "only to be numbered"),
        (SKIFF.replace("2-6-0", "11-4", 1), "line 6, column 3: .*not a number"),
        (SKIFF.replace("2-6-0", "2-6-9", 1), "line 6, column 3: .*eighths to 7"),
        (SKIFF.replace("2-6-0", "2000-02-06", 1), "line 6, column 3: .*is a date"),
        (SKIFF.replace("2-6-0", "2.6", 1), "line 6, column 3: .*plain number"),
        (SKIFF.replace("0-6-0,0-6-0,", "0-6-0,,"), "line 3, column 4: .*gap in the line"),
        (SKIFF.replace("0-6-0,0-6-0,", "0-6-0,4-6-0,"), "line 3, column 4: .*above 'Sheer'"),
        (SKIFF.replace("above base", "from LWL"), "minus sign"),
        (SKIFF.replace("Half-breadths", ""), "line 5, column 2: .*twice"),
        (SKIFF.replace("0,10,20", "0,30,20"), "out of order"),
        (table("Heights", "Sheer,3", "Keel,0", "Half-breadths", "Sheer,3", "WL 1,2", "WL 2,3"), "where it lies"),
    ],
    ids=range(12),
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["a spacing below", "two blocks", "lines over axes", "a waterline on the side"])
def test_mutations_give_a_hull_or_one_line(read, name):
    chance = random.Random(0)
    for _ in range(40):
        try:
            assert volume(read(mutated(SAME_SKIFF[name].encode(), chance))) > 0
        except InputError as error:
            assert len(str(error).splitlines()) == 1


def test_the_notes_have_their_spanish(read):
    more = NUMBERED + "Diagonals,A,1-0-0,1-0-0,1-0-0\n,B,1-0-0,,\nStations 10 ft apart\nRake 12 degrees\n"
    for text in (more, HALVES, SAME_SKIFF["upside down"], SAME_SKIFF["positions in inches"]):
        notes = read(text).notes
        assert "line " not in " ".join(map(in_spanish, [*notes, *doubts_among(notes)]))
