"""Each open point of damage stability, on a sound format 2 ship with one thing changed."""

import pytest

import carena
from carena.jobs.index.preparing import damage_limit_of, subdivision_of
from tests.damaged_ships import FERRY, changed, saved
from tests.spanish import in_spanish

DUCT, WALL, DRAFTS = ("connections", 0), ("connections", 1), "subdivision"
FREIGHTER = {("type",): "cargo", (DRAFTS, "passengers"): 9, ("rules", "passengers"): 9}
BALLAST = {"name": "Ballast", "weights": [{"name": "Water", "mass": 2000, "at": [50, 0, 1]}]}
CAR_DECK = {("type",): "roro_passenger", ("rooms", 6, "use"): "roro", ("rooms", 2, "use"): None}
CHANGES = [
    ("no_openings", "both", {("openings",): FERRY["openings"][1:]}),
    ("no_openings", "both", {("openings", 0, "room"): None, ("openings", 0, "between"): ["Engine room", "Store"]}),
    ("no_roro_space", "both", CAR_DECK | {("rooms", 2, "permeability"): 0.95}),
    (
        "light_draft_unsupported",
        "both",
        {("lightship",): None, ("conditions", 0, "weights", 0, "mass"): 9200, (DRAFTS, "light", "draft"): 1.2},
    ),
    (
        "light_draft_unsupported",
        "index",
        {("lightship", "mass"): 4000, ("conditions",): [BALLAST], (DRAFTS, "light", "draft"): 2.2},
    ),
    ("own_permeability", "both", {("rooms", 0, "permeability"): 0.6, ("rooms", 0, "use"): None}),
    ("unlikely_permeability", "index", {("rooms", 3, "permeability"): 0.085}),
    ("opening_far_from_room", "both", {("openings", 2, "room"): "Engine room"}),
    ("opening_far_from_room", "both", {("openings", 1, "kind"): "immersion_limit", ("openings", 1, "room"): "Store"}),
    ("long_air_pipe", "both", {("openings", 1, "room"): "Fore peak"}),
    ("no_openings", "both", {("openings",): FERRY["openings"][2:]}),
    ("no_escape_route", "both", {("openings",): FERRY["openings"][:2]}),
    ("no_survival_craft_moment", "both", {(DRAFTS, "survival_craft_moment"): None}),
    ("no_windage", "both", {("windage",): None}),
    ("no_windage", "both", {("windage", "profile"): [[0, 0], [100, 0], [100, 10], [0, 10]]}),
    ("no_load_line", "index", {("hull", "load_line"): None}),
    ("no_roro_space", "both", {("type",): "roro_passenger"}),
    ("terminals_disagree", "index", {(DRAFTS, "terminals"): [0, 98.5]}),
    ("subdivision_breadth_disagrees", "both", {(DRAFTS, "breadth"): 19}),
    ("unused_zone_limit", "index", {(DRAFTS, "zones"): [*FERRY[DRAFTS]["zones"], 50000]}),
    ("unused_bottom_damage", "index", {(DRAFTS, "bottom_damage"): [[8000, 20000]]}),
    ("deepest_draft_disagrees", "both", {("hull", "load_line"): 4.6}),
    ("light_draft_disagrees", "both", {(DRAFTS, "light", "draft"): 2.5}),
    ("no_level_trim", "index", {(DRAFTS, "partial", "trim"): 0.6, (DRAFTS, "trims"): None}),
    ("unlikely_trim", "index", {(DRAFTS, "light", "trim"): -5.5}),
    ("trim_not_covered", "index", {("lightship", "at"): [51.5, 0, 6]}),
    ("unlikely_kg", "index", {(DRAFTS, "partial", "gm"): 3000}),
    ("persons_disagree", "index", {("rules", "passengers"): 120, (DRAFTS, "passengers"): None}),
    ("persons_disagree", "index", {(DRAFTS, "persons_in_lifeboats"): 500, (DRAFTS, "edition"): 2009}),
    ("persons_disagree", "index", FREIGHTER | {(DRAFTS, "persons"): 300}),
    ("large_crew", "index", FREIGHTER),
    ("passengers_disagree", "both", {("conditions", 0, "rules"): {"passengers": 95}}),
    ("passengers_disagree", "both", {(DRAFTS, "passengers"): 20, ("rules", "passengers"): 20}),
    ("passengers_disagree", "damage", {("type",): "cargo", (DRAFTS, "passengers"): 9}),
    ("unnamed_space", "index", {("rooms", 1): None}),
    ("own_permeability", "both", {("rooms", 0, "permeability"): 0.9}),
    ("unlikely_permeability", "both", {("rooms", 0, "permeability"): 0.0095, ("rooms", 0, "use"): None}),
    ("opening_far_from_room", "both", {("openings", 0, "room"): "Fore peak"}),
    ("boundary_disagrees", "both", {(*WALL, "between"): ["Wing P", "Wing S"]}),
    ("device_disagrees", "both", {(*DUCT, "at"): [50, 0, -3]}),
    ("device_disagrees", "both", {(*DUCT, "ends"): [[50, -7, 1.5], [50, 7, 1.5]]}),
    ("device_disagrees", "both", {(*DUCT, "diameter"): 1200}),
    ("device_disagrees", "both", {(*DUCT, "length"): 1.4}),
    ("device_disagrees", "both", {(*DUCT, "k"): 0, (*DUCT, "length"): None}),
    ("unlikely_extent", "damage", {("damage_cases", 0, "y"): [5, 10000]}),
    ("low_least_s", "damage", {("damage_cases", 0, "least_s"): 0.1, ("openings", 0, "at"): [15, 10, 5.6]}),
]


def left_open(points):
    return {point.id for point in points if not point.accepted}


def test_the_sound_ship_complies_with_nothing_to_accept(tmp_path):
    ship = saved(tmp_path, FERRY)
    for result in (carena.damage(ship), carena.subdivision_index(ship)):
        assert (result.passed, result.open_points) == (True, ())


@pytest.mark.parametrize(("id_", "jobs", "changes"), CHANGES, ids=[change[0] for change in CHANGES])
def test_a_point_is_raised_and_has_its_spanish(tmp_path, id_, jobs, changes):
    ship, points = saved(tmp_path, changed(FERRY, changes)), []
    if jobs != "index":
        result = carena.damage(ship)
        assert id_ in left_open(result.open_points) and not result.passed
        points += result.open_points
    if jobs != "damage":
        ready = carena.subdivision_index(ship) if id_ == "trim_not_covered" else subdivision_of(ship)
        assert id_ in left_open(ready.open_points)
        points += ready.open_points
    for point in points:
        if point.id == id_:
            in_spanish(point.message)


@pytest.mark.parametrize(
    ("changes", "accepted"),
    [
        ({("type",): "special_purpose", (DRAFTS, "passengers"): 14, ("rules", "passengers"): 14}, set()),
        ({("rooms", 0, "use"): None, ("rooms", 0, "permeability"): 0.95}, set()),
        (
            {
                ("lightship", "mass"): 2500,
                ("conditions", 0, "weights", 0, "mass"): 6700,
                (DRAFTS, "light", "draft"): 1.4,
            },
            set(),
        ),
        (
            CAR_DECK | {("rooms", 2, "use"): "void", ("rooms", 3, "use"): None, ("rooms", 3, "permeability"): 0.95},
            set(),
        ),
        (FREIGHTER | {(DRAFTS, "persons"): 65}, {"large_crew"}),
        ({("rooms", 0, "permeability"): 0.05}, {"own_permeability"}),
        ({("rooms", 6, "use"): "timber", ("rooms", 6, "permeability"): 0.45}, {"own_permeability"}),
        ({("openings", 1, "room"): "Fore peak"}, {"long_air_pipe"}),
    ],
)
def test_an_unusual_format_1_ship_has_no_point_left_open(tmp_path, changes, accepted):
    points = subdivision_of(saved(tmp_path, changed(FERRY, changes | {("format",): 1}))).open_points
    assert {point.id for point in points} == accepted and not left_open(points)


def test_conditions_hold_the_deepest_draught_where_there_is_no_load_line(tmp_path):
    data = changed(FERRY, {("format",): 1, ("hull", "load_line"): None, ("conditions", 0, "weights", 0, "mass"): 3000})
    assert left_open(subdivision_of(saved(tmp_path, data)).open_points) == {"deepest_draft_disagrees"}


def test_a_point_holds_back_the_verdict_until_it_is_accepted(tmp_path, carena_cli):
    silent = changed(FERRY, {(DRAFTS, "survival_craft_moment"): None})
    vouched = silent | {"accept": {"no_survival_craft_moment": "Rafts only"}}
    for data, status, words in (
        (silent, 1, "NOT SHOWN TO COMPLY"),
        (vouched, 0, "accepted"),
        (silent | {"format": 1}, 0, "accepted"),
    ):
        ship = saved(tmp_path, data)
        for command in ("damage", "index"):
            result = carena_cli(command, ship.path, "--format", "json")
            (point,) = result.json()["open_points"]
            assert (result.status, point["id"], point["accepted"]) == (status, "no_survival_craft_moment", not status)
            assert words in result.json()["assumptions"]["Result"]
        assert len(damage_limit_of(ship).open_points) == 1
