"""Regulation 9's wells and unusual bottoms, and the place of the collision bulkhead."""

import pytest
from pytest import approx

import carena
from criteria.damage.collision import bulb_allowance, distances
from hullgeom.booleans import union
from hullgeom.prisms import block
from tests.carena.jobs.test_pipes import DRAFTS, box


def void(name, **extent):
    return {"name": name, "use": "void", **extent}


def index(*, rooms=None, wells=(), breadth=20, edition=2020, **keys):
    """B/20 is 1 m, unless she is broader. She sinks with her hold flooded."""
    rooms = rooms or [void("Stern", x=[0, 6]), void("Bow", x=[94, 100])]
    rooms = [
        *rooms,
        void("Bottom", x=[6, 90], z=[0, 1.5]),
        void("Hold", minus=[*(one["name"] for one in rooms), "Bottom"], z=[1.5, 10]),
    ]
    rooms.append(void("Rest", minus=[one["name"] for one in rooms]))
    hull = {"file": block((0, -breadth / 2, 0), (100, breadth / 2, 10)), "ap": 0, "fp": 100}
    subdivision = DRAFTS | {"bottom_wells": list(wells), "edition": edition}
    return carena.subdivision_index(box(rooms=rooms, subdivision=subdivision, **{"hull": hull} | keys))


def bottom_s(result):
    return next((one.value for one in result.criteria if one.id == "bottom_damage"), None)


def well(kind, bottom, **keys):
    return {"name": "Well", "room": "Hold", "kind": kind, "x": [40, 41], "y": [0, 1], "z": [bottom, 1.5]} | keys


def ids(result):
    return {one.id for one in result.open_points if not one.accepted}


@pytest.mark.parametrize(
    ("kind", "bottom", "breadth", "s"),
    [
        *(("drainage", 0.5, 20, None), ("drainage", 0.49, 20, 0), ("lubricating_oil", 0.5, 20, None)),
        *(("lubricating_oil", 0.69, 28, 0), ("lubricating_oil", 0.7, 28, None), ("drainage", 0.49, 16, 0)),
        *(("other", 0.99, 20, 0), ("other", 1, 20, None)),
    ],
)
def test_a_deep_well_calls_for_bottom_damage(kind, bottom, breadth, s):
    assert bottom_s(index(wells=[well(kind, bottom)], breadth=breadth)) == s


@pytest.mark.parametrize(("kind", "s"), [("drainage", 1), ("lubricating_oil", 0)])
def test_only_a_small_well_is_spared_by_the_damage_beside_it(kind, s):
    beside = [void("Stern", x=[0, 6]), void("Bow", x=[94, 100]), void("Trunk", x=[90, 92], y=[0, 1])]
    assert bottom_s(index(rooms=beside, wells=[well(kind, 0.6, x=[88, 89])])) == s


def test_wells_in_doubt():
    assert "large_bottom_well" in ids(index(wells=[well("drainage", 0.6, x=[40, 45])]))
    assert "deep_bottom_well" in ids(index(wells=[well("drainage", 0.4)], edition=2009))
    assert "pipe_disagrees" in ids(index(wells=[well("other", 0.6, room="Bow")]))
    assert not {"large_bottom_well", "deep_bottom_well", "pipe_disagrees"} & ids(index(wells=[well("drainage", 0.4)]))


MANHOLE = {"name": "Manhole", "at": [50, 0, 1.5], "between": ["Bottom", "Hold"]}
SUCTION = {"name": "Suction", "room": "Hold", "diameter": 0.1}


@pytest.mark.parametrize(
    ("keys", "s"),
    [
        ({}, None),
        ({"connections": [{"between": ["Bottom", "Hold"], "kind": "non_watertight"}]}, 0),
        ({"openings": [MANHOLE]}, 0),
        ({"openings": [MANHOLE | {"kind": "watertight"}]}, None),
        ({"pipes": [SUCTION | {"path": [[50, 0, 1.6], [50, 0, 0.9], [10, 0, 0.9]]}]}, 0),
        ({"pipes": [SUCTION | {"path": [[50, 0, 1.6], [50, 0, 1.1], [10, 0, 1.1]]}]}, None),
    ],
)
def test_an_inner_bottom_that_lets_water_through_is_none(keys, s):
    assert bottom_s(index(**keys)) == s


def test_the_distances_of_regulation_12():
    assert [distances(length) for length in (60, 150, 300)] == [approx(its) for its in ((3, 6), (7.5, 12), (10, 24))]
    assert [bulb_allowance(*its) for its in ((100, -1), (100, 2), (100, 4), (300, 10))] == approx([0, 1, 1.5, 3])


def bulkhead(*bow, **keys):
    result = index(rooms=[void("Stern", x=[0, 6]), *bow], **keys)
    assert ("collision_bulkhead_misplaced" in ids(result)) != result.collision_bulkhead.is_within_limits
    return result.collision_bulkhead


@pytest.mark.parametrize(("x", "is_within"), [(91.99, False), (92, True), (95, True), (95.01, False)])
def test_the_bulkhead_is_from_5_to_8_m_abaft_the_stem(x, is_within):
    found = bulkhead(void("Bow", x=[x, 100]))
    assert (found.aft_limit, found.fore_limit, found.is_within_limits) == (approx(92), approx(95), is_within)
    assert (found.x, found.room) == ((approx(x), "Bow") if x <= 95 else (approx(6), "Hold"))


def test_a_step_a_door_and_a_bulb():
    low = void("Bow", x=[93, 100], z=[0, 6])
    assert bulkhead(low, void("Store", x=[92.5, 100], z=[6, 10])).x == approx(92.5)
    assert not bulkhead(low, void("Store", x=[91, 100], z=[6, 10])).is_within_limits
    door = {"name": "Door", "at": [93, 0, 7], "kind": "watertight", "between": ["Bow", "Hold"]}
    assert not bulkhead(void("Bow", x=[93, 100]), openings=[door]).is_within_limits
    hull = {"file": union([block((0, -10, 0), (100, 10, 10)), block((99, -1, 0), (102, 1, 2))]), "ap": 0, "fp": 100}
    found = bulkhead(void("Bow", x=[92.5, 102]), hull=hull)
    assert (found.reference, found.aft_limit, found.is_within_limits) == (approx(101), approx(93), False)


def test_a_bulkhead_further_aft_may_be_vouched_for():
    result = index(rooms=[void("Bow", x=[90, 100])], accept={"collision_bulkhead_misplaced": "Allowed by the flag"})
    assert [one.reason for one in result.open_points if one.id.startswith("collision")] == ["Allowed by the flag"]


@pytest.mark.parametrize(("clear", "edition", "is_open"), [(0.2, 2020, True), (0.2, 2009, False), (3.9, 2020, False)])
def test_the_bow_must_be_survived(clear, edition, is_open):
    """With 6 m of her bow flooded she is about 1.3 m deeper there, so a hatch 0.2 m over the waterline goes under."""
    above = DRAFTS["deepest"]["draft"] + clear
    hatch = {"name": "Hatch", "at": [90, 0, above], "kind": "weathertight", "room": "Hold"}
    assert ("bow_not_survived" in ids(index(edition=edition, openings=[hatch]))) == is_open
