"""The floodable length, against closed forms, a slow twin, and the flooding of a real room."""

import math
import re

import numpy as np
import pytest
import trimesh
from pytest import approx
from scipy.optimize import brentq

import carena
from hullgeom import Solid
from hullgeom.prisms import block, extruded, polygon
from hydro import Status
from hydro.flooding.stretches import Stretches, UnsolvedError
from tests.shapes import CASES, ROOT, shared_file
from tests.ship_data import GONE, changed
from tests.spanish import english_in, in_spanish

BOX, SHIP = CASES / "box-100x20x8.stl", ROOT / "meshes" / "ship.stl"
DTMB = "dtmb5415/dtmb5415.stl"
ON_THE_BOX = {"draft": 5, "margin_line": 7.924}
TABLE = {  # At x = 50, 60, 70, 80 and 90, from a separate implementation.
    1.0: [36.901, 25.800, 19.013, 14.533, 11.438],
    0.95: [38.843, 27.142, 20.007, 15.295, 12.038],
    0.85: [43.412, 30.292, 22.340, 17.086, 13.451],
    0.6: [61.501, 42.607, 31.504, 24.143, 19.028],
}
SUBDIVIDED = {
    "format": 2,
    "type": "cargo",
    "hull": {"file": str(BOX), "ap": 0, "fp": 100, "load_line": 5},
    "rooms": [
        {"name": "Aft peak", "x": [0, 8], "use": "void"},
        {"name": "Engine room", "x": [8, 35], "use": "machinery"},
        {"name": "Hold", "x": [35, 65], "z": [1, 8], "use": "dry_cargo"},
        {"name": "Store", "x": [65, 85], "z": [1, 8], "use": "stores"},
        {"name": "Bottom", "x": [35, 85], "z": [0, 1], "contents": "ballast"},
        {"name": "Fore peak", "x": [85, 100], "use": "void"},
    ],
}


def lengths(hull, **options):
    return [row.length for row in carena.floodable_length(hull, **options).rows]


def subdivided(changes, **options):
    ship = carena.make_ship(changed(SUBDIVIDED, changes))
    return carena.floodable_length(ship, positions=[50], permeability=0.95, **options)


def box_surplus(aft, fore, permeability, kg=None):
    """Of the box's volume over its intact one, a metre of breadth, when it is balanced with the bow's line awash."""

    def integrals(slope):
        x = np.polynomial.Polynomial([0, 1])
        depth = 7.924 + slope * (x - 100)
        sums = (part.integ() for part in (depth, depth * x, depth**2 / 2))
        return [one(100) - one(0) - permeability * (one(fore) - one(aft)) for one in sums]

    def lever(slope):
        volume, moment, height = integrals(slope)
        return moment / volume - 50 - (0 if kg is None else (kg - height / volume) * slope)

    return integrals(brentq(lever, -0.01, 0.079, xtol=1e-15))[0] - 500


@pytest.mark.parametrize("margin_line", [7.924, "deck"])
def test_the_table_of_a_box_at_both_ends(margin_line):
    for positions in ([50, 60, 70, 80, 90], [50, 40, 30, 20, 10]):
        found = lengths(BOX, draft=5, margin_line=margin_line, permeability=list(TABLE), positions=positions)
        assert found == approx(np.ravel(list(TABLE.values())), abs=5.1e-4)


@pytest.mark.parametrize("kg", [None, 0, 7, 30])
def test_a_box_against_its_own_integrals(kg):
    (middle, *others) = lengths(BOX, **ON_THE_BOX, permeability=0.85, positions=[50, 57, 88], kg=kg)
    assert middle == approx(100 * (1 - 5 / 7.924) / 0.85, abs=2e-5)
    for x, length in zip((57, 88), others, strict=True):
        exact = brentq(lambda size, x=x: box_surplus(x - size / 2, x + size / 2, 0.85, kg), 0.9 * length, 1.1 * length)
        assert length == approx(exact, abs=2e-5)


def test_the_end_lines_cut_the_curve_off():
    result = carena.floodable_length(BOX, **ON_THE_BOX, permeability=0.95, positions=[0, 2, 90, 97, 100])
    assert [row.limited_by for row in result.rows] == ["end", "end", "margin_line", "end", "end"]
    assert [row.length for row in result.rows] == approx([0, 4, 12.038, 6, 0], abs=5e-4)
    corner, curve = brentq(lambda size: box_surplus(100 - size, 100, 0.95), 8, 14), result.curves[0.95]
    assert [curve[0].x, curve[0].length, curve[-1].x] == approx([corner / 2, corner, 100 - corner / 2])
    assert max(row.length for row in curve) == approx(38.843, abs=5e-4)
    assert [row.x for row in curve] == sorted(row.x for row in curve)


def test_a_hull_that_floats_when_flooded_throughout():
    (row,) = carena.floodable_length(BOX, **ON_THE_BOX, permeability=0.2, positions=[50]).rows
    assert (row.length, row.limited_by, row.draft_aft) == (100, "end", approx(5 / 0.8))


def test_a_sheered_line_is_touched_where_it_is_lowest():
    mesh = extruded(polygon([(0, 0), (100, 0), (100, 10), (50, 8), (0, 10)]), 1, -10, 10)
    hull = carena.Hull(Solid(mesh.vertices, mesh.faces))
    # While she trims by less than the sheer, the draught amidships is the line's; the stretch then has a closed form.
    (row,) = carena.floodable_length(hull, draft=5, margin_line="deck", permeability=1, positions=[53]).rows
    slope = (row.draft_forward - row.draft_aft) / 100
    assert 0 < slope < 2 / 50 and (row.draft_forward + row.draft_aft) / 2 == approx(7.924, abs=1e-6)
    assert row.length * (7.924 + 3 * slope) == approx(292.4, abs=1e-4)
    assert slope * (100**3 - row.length**3) / 12 == approx(3 * 292.4, abs=1e-3)


def test_scale_and_place_change_nothing():
    mesh = block((-1003, -0.1, 0), (-1002, 0.1, 0.08))
    model = carena.Hull(Solid(mesh.vertices, mesh.faces))
    found = lengths(model, draft=0.05, margin_line=0.07924, permeability=0.6, positions=[-1002.3])
    assert found == approx([0.31504], abs=6e-6)


@pytest.mark.parametrize(
    ("file", "fp", "draft", "margin_line"), [(SHIP, 140, 7.5, "deck"), (SHIP, 140, 6, 10), (DTMB, 142, 6.15, "deck")]
)
def test_that_stretch_as_a_flooded_room_brings_the_water_to_the_line(file, fp, draft, margin_line):
    file = shared_file(file) if file == DTMB else file
    data = {"format": 2, "hull": {"file": str(file), "ap": 0, "fp": fp}}
    ship = carena.make_ship(data)
    intact = ship.hull.at_draft(draft)
    weight = {"name": "All", "mass": 1.025 * intact.volume, "at": [intact.centre[0], 0, 6]}
    line = ship.vessel.deck_edge.reshape(-1, 3) - (0, 0, 0.076)
    if margin_line != "deck":
        triangles = ship.hull.solid.triangles
        start, stop = triangles.reshape(-1, 3), np.roll(triangles, 1, axis=1).reshape(-1, 3)
        start, stop = (ends[(start[:, 2] < margin_line) & (stop[:, 2] >= margin_line)] for ends in (start, stop))
        line = start + (stop - start) * (margin_line - start[:, 2:]) / (stop[:, 2:] - start[:, 2:])
    options = {"draft": draft, "margin_line": margin_line, "permeability": 0.85, "kg": 6, "positions": [30, 72, 110]}
    for row in carena.floodable_length(ship, **options).rows:
        room = {"name": "Stretch", "x": [row.x - row.length / 2, row.x + row.length / 2], "permeability": 0.85}
        holed = carena.make_ship(data | {"rooms": [room], "conditions": [{"name": "A", "weights": [weight]}]})
        position = carena.stability(holed, flood=["Stretch"], heels=[0]).position
        assert row.limited_by == "margin_line" and position.waterplane.heights(line).min() == approx(0, abs=2e-4)
        assert (position.draft_aft, position.draft_forward) == approx((row.draft_aft, row.draft_forward), abs=2e-4)


def test_she_may_plunge_with_the_line_dry():
    # Flooding amidships leaves GML = T/2 + (100³ - l³) / (12 * 500) - KG, with T = 500 / (100 - l).
    (row,) = carena.floodable_length(BOX, **ON_THE_BOX, permeability=1, positions=[50], kg=167).rows
    neutral = brentq(lambda size: 250 / (100 - size) + (100**3 - size**3) / 6000 - 167, 0, 36)
    assert (row.limited_by, row.length) == ("plunging", approx(neutral, abs=0.01))


def test_no_figure_stands_for_a_balance_that_was_not_found(monkeypatch, carena_cli):
    def unsolved(*_):
        raise UnsolvedError

    monkeypatch.setattr(Stretches, "_waterplane", unsolved)
    options = ("--draft", 5, "--margin-line", 7, "--positions", 50, "--bulkheads", 30)
    result = carena_cli("floodable", BOX, *options, "--format", "json")
    rows, compartments = result.json()["rows"], result.json()["compartments"]
    assert result.status == 1 and {(row["length"], row["limited_by"]) for row in rows} == {(None, Status.NOT_CONVERGED)}
    assert [(one["floodable_length"], one["ratio"]) for one in compartments] == [(None, None)] * 2


def test_her_compartments_have_their_own_permeabilities():
    result = subdivided({})
    assert (result.draft, result.margin_line) == (5, None)
    assert [one.fore for one in result.compartments] == approx([8, 35, 65, 85, 100])
    peak, engines, hold, _, bow = result.compartments
    share = (0.95 + 0.7 * 6.924) / 7.924
    assert (hold.rooms, hold.permeability, engines.permeability) == (("Hold", "Bottom"), approx(share), approx(0.85))
    assert hold.floodable_length == approx(36.9006 / share, abs=1e-3)
    assert hold.clearance == approx(7.924 - 500 / (100 - 30 * share))
    corner = brentq(lambda size: box_surplus(100 - size, 100, 0.95), 8, 14)
    assert (peak.ratio, bow.ratio) == approx((8 / corner, 15 / corner))
    assert [one.ratio > 1 for one in result.compartments] == [not one.clearance >= 0 for one in result.compartments]
    assert "Bottom" in result.notes[0]


DOOR = {"name": "Door", "at": [65, 0, 3], "between": ["Hold", "Store"]}
STEP = {"rooms.2.minus": ["Store"], "rooms.3.x": GONE, "rooms.3.z": GONE}
STEP["rooms.3.profile"] = [[65, 1], [85, 1], [85, 8], [60, 8], [60, 6], [65, 6]]


@pytest.mark.parametrize(
    ("changes", "bulkheads"),
    [
        ({"connections": [{"between": ["Hold", "Store"], "kind": "non_watertight"}]}, [8, 35, 85]),
        ({"openings": [DOOR]}, [8, 35, 85]),
        ({"openings": [DOOR | {"kind": "watertight"}]}, [8, 35, 65, 85]),
        ({"rooms.2.z": [1, 7], "rooms.3.z": [1, 7]}, [8, 35, 85]),
        ({"rooms.4.contents": GONE, "rooms.4.use": "roro"}, [8, 35, 85]),
        (STEP, [8, 35, 85]),
        ({"openings": [DOOR | {"between": ["Engine room", "Store"]}]}, [8, 85]),
    ],
)
def test_a_bulkhead_counts_only_if_it_is_tight_up_to_the_line(changes, bulkheads):
    assert [one.aft for one in subdivided(changes).compartments[1:]] == approx(bulkheads)


def test_bulkheads_may_be_given():
    (aft, fore) = subdivided({}, bulkheads=[35]).compartments
    assert aft.permeability == approx((8 * 0.95 + 27 * 0.85) / 35) and math.isnan(fore.clearance)
    bare = carena.floodable_length(BOX, **ON_THE_BOX, permeability=[0.6, 0.85], positions=[50], bulkheads=[60, 40])
    assert bare.compartments[1].floodable_length == approx(43.412, abs=5e-4)


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({}, {"draft": 4}, "She may load to 5.000 m"),
        ({}, {"margin_line": 8}, "not 76 mm under it"),
        ({"openings": [{"name": "Port", "at": [20, 10, 7]}]}, {}, "taken as watertight: Port"),
        ({"rooms": SUBDIVIDED["rooms"][4:5]}, {}, "No bulkhead"),
    ],
)
def test_what_would_flatter_her_is_noted(changes, options, words):
    note = subdivided(changes, **options).notes[0]
    assert words in note and in_spanish(note)


def test_a_deck_that_was_assumed_is_noted_only_if_its_rim_may_go_under():
    mesh = extruded(polygon([(0, 0), (100, 0), (100, 9), (0, 8)]), 1, -10, 10)
    sides = mesh.faces[(mesh.triangles[..., 2] < 1).any(axis=1)]
    hull = carena.load_hull(trimesh.Trimesh(mesh.vertices, sides))
    low, high = (carena.floodable_length(hull, draft=5, margin_line=z, positions=[50]) for z in ("deck", 8.5))
    assert not low.notes and "The rim of an assumed deck" in high.notes[-1]
    assert "marked *" not in " ".join(str(carena.report(low)).split())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"draft": None}, "box-100x20x8.stl: give the draught"),
        ({"margin_line": None}, "give the margin line"),
        ({"draft": 0}, "a draught of 0 m does not cut the hull"),
        ({"draft": math.nan}, "draft must be a finite number"),
        ({"margin_line": 5}, "is not above the draught"),
        ({"margin_line": 8.1}, "is off the hull"),
        ({"margin_line": "top"}, "must be a height or \"deck\", not 'top'"),
        ({"margin_line": [7]}, "margin_line must be a number or a word, not a list"),
        ({"permeability": 85}, "such as 0.85, not 85"),
        ({"permeability": 0}, "above 0"),
        ({"permeability": np.linspace(0.5, 1, 13)}, "the limit is 12"),
        ({"positions": [101]}, "x = 101 m is not within the hull"),
        ({"positions": np.linspace(0, 100, 4000)}, "the limit is 10,000"),
        ({"bulkheads": [100]}, "x = 100 m is not within the hull"),
        ({"bulkheads": np.linspace(1, 99, 201)}, "the limit is 200"),
        ({"kg": 7000}, "KML is 169.167 m"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(carena.InputError, match=re.escape(words)):
        carena.floodable_length(BOX, **ON_THE_BOX | options)


def test_the_command_says_which_balance_and_gives_no_verdict(carena_cli):
    words = ("floodable", BOX, "--draft", 5, "--margin-line", 7.924, "--permeability", 0.95, "--positions", "70,99")
    result = carena_cli(*words, "--bulkheads", 50)
    assert result.status == 0 and all(one in result.out for one in ("classic", "20.007", "2.000*"))
    data = carena_cli(*words, "--kg", 7, "--format", "json").json()
    assert data["balance"] == "true" and data["rows"][0]["length"] < 20 and "passed" not in data


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_chart_is_to_one_scale_with_a_triangle_to_each_compartment(lang):
    report = carena.report(subdivided({}), lang=lang)
    figure = report.figure()
    (panel,) = figure.axes
    assert panel.get_aspect() == 1 and panel.lines[0].get_ydata().max() == approx(38.843, abs=5e-4)
    assert [[35, 0], [50, 30], [65, 0], [35, 0]] in [patch.get_xy().round(6).tolist() for patch in panel.patches]
    texts = [str(report), figure.get_suptitle(), *(text.get_text() for text in figure.legends[0].texts)]
    assert bool(english_in("\n".join(texts))) == (lang == "en")
