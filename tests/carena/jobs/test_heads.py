"""Heads of water on doors. The box survives the loss of her middle room alone, which leaves her wall-sided."""

import math

import pytest
from pytest import approx

import carena
from carena.jobs.index.preparing import damage_limit_of
from tests.carena.jobs.test_pipes import box

SUNK = 6 / (1 - 0.95 * 0.1)  # From the deepest draught.
DOOR = {"name": "Door", "kind": "watertight", "between": ["Aft", "Middle"]}
PASSENGERS = {"persons": 20, "passengers": 15}


def ship(*doors, kind="cargo", middle=None, **subdivision):
    rooms = [{"name": name, "x": x, "use": "void"} for name, x in (("Aft", [0, 45]), ("Fore", [55, 100]))]
    rooms += middle or [{"name": "Middle", "x": [45, 55], "use": "void"}]
    drafts = {"deepest": {"draft": 6, "kg": 5}, "partial": {"kg": 5}, "light": {"draft": 5.5, "kg": 5}}
    conditions = [{"name": "A", "weights": [{"name": "All", "mass": 12300, "at": [50, 0, 5]}]}]
    return box(type=kind, rooms=rooms, openings=list(doors), subdivision=drafts | subdivision, conditions=conditions)


def in_range(y, z):
    """At 16° the deck edge is still dry, so the waterplane turns about the centreline."""
    heel = math.radians(16)
    return (SUNK - z) * math.cos(heel) + abs(y) * math.sin(heel)


@pytest.mark.parametrize("y", [-8, 8])
def test_the_heads_and_waterlines_of_a_box(y):
    other = DOOR | {"name": "Other", "between": ["Aft", "Fore"], "at": [45, 0, 1]}
    result = carena.water_heads(ship(DOOR | {"outline": [[45, y, 2], [45, y, 4]]}, other))
    door, never_wet = result.doors
    assert (door.final, door.in_range, door.needed) == approx((SUNK - 2, in_range(y, 2), SUNK - 2))
    assert (door.intermediate, door.sufficient, door.rooms, door.draft) == (None, None, ("Middle",), "deepest")
    assert (never_wet.final, never_wet.needed, never_wet.sufficient) == (None, 0, True)
    assert [line.final for line in result.waterlines] == approx([SUNK] * 12) and not result.passed


@pytest.mark.parametrize(
    ("keys", "subdivision", "needed", "sufficient"),
    [
        ({"head": 1}, {}, 1, True),
        ({"head": 0.99}, {}, 1, False),
        ({"head": 1}, {"constructed_before_2024": True}, in_range(8, 7.5), False),
        ({"kind": "weathertight"}, {}, 1, False),
        ({"kind": "weathertight"}, {"edition": 2009}, 0, True),
        ({"at": [45, 8, 9]}, {}, 0, True),
    ],
)
def test_a_door_that_dips_only_within_the_range(keys, subdivision, needed, sufficient):
    (door,) = carena.water_heads(
        ship(DOOR | {"at": [45, 8, 7.5]} | keys, kind="passenger", **PASSENGERS, **subdivision)
    ).doors
    assert door.final < 0 and (door.needed, door.sufficient) == (approx(needed), sufficient)


def test_the_waterlines_are_the_highest_of_every_stage_that_counts():
    wings = [{"name": "Middle", "x": [45, 55], "y": [-6, 6], "use": "void"}]
    wings.append({"name": "Wing", "x": [45, 55], "y": [6, 10], "use": "void", "mirror": True})
    data = ship(middle=wings, kind="passenger", **PASSENGERS).to_dict()
    data["connections"] = [
        {"between": ["Wing P", "Wing S"], "kind": "cross_flooding", "area": 0.2, "k": 2, "at": [50, 0, 1]}
    ]
    made = carena.make_ship(data)
    stages = [stage for case in carena.subdivision_index(made).cases if case.s for stage in case.stages]

    def highest(x, y, is_final):
        planes = (one.waterplane for one in stages if (one.name == "final") == is_final)
        return max(-plane.heights([x, y, 0]) / plane.normal[2] for plane in planes)

    for x, _, y, final, intermediate in carena.water_heads(made).waterlines:
        assert (final, intermediate) == approx(
            (highest(x, abs(y) * -1, True), highest(x, abs(y) * -1, False)), abs=1e-5
        )


def test_a_door_under_more_than_its_head_loses_the_damage():
    def with_head(head):
        return ship(DOOR | {"at": [45, 0, 2], "head": head})

    held, burst = with_head(SUNK - 1.999), with_head(SUNK - 2.001)
    strong, weak = (carena.subdivision_index(its, monte_carlo=500) for its in (held, burst))
    assert weak.partial["deepest"] == 0 < strong.partial["deepest"] and weak.partial["light"] == strong.partial["light"]
    assert weak.monte_carlo.attained < strong.monte_carlo.attained
    cases = [carena.damage(its, flood=["Middle"]).cases[0] for its in (held, burst)]
    assert [case.s for case in cases] == [1, 0] and "Door" in cases[1].state.reason
    assert carena.water_heads(burst).doors[0].draft == "partial"


def test_regulations_8_and_9_and_the_least_gm_see_a_doors_head():
    def sound(head):
        rooms = [{"name": f"R{n}", "x": [5 * n, 5 * n + 5], "use": "void"} for n in range(20)]
        door = DOOR | {"between": ["R9", "R10"], "at": [50, 0, 1], "head": head}
        drafts = {"deepest": {"draft": 4, "gm": 3}, "partial": {"gm": 3}, "light": {"draft": 3.9, "gm": 3}}
        return box(
            type="passenger", rooms=rooms, openings=[door], subdivision=drafts | {"persons": 40, "passengers": 30}
        )

    for head, passed in ((9, True), (2, False)):
        assert [one.passed for one in carena.subdivision_index(sound(head)).criteria[-2:]] == [passed] * 2
    assert damage_limit_of(sound(2)).at(4, 0) is None


def test_only_a_watertight_opening_has_a_head():
    with pytest.raises(carena.InputError, match="watertight"):
        ship(DOOR | {"at": [45, 0, 2], "head": 3, "kind": "weathertight"})


def test_the_command_in_every_format(tmp_path, carena_cli):
    data = ship(DOOR | {"at": [45, 0, 2], "head": 5}).to_dict() | {"format": 1}
    path = carena.make_ship(data).save(tmp_path / "ship.toml")
    result = carena_cli("heads", path, "--format", "json")
    assert (result.status, result.json()["doors"][0]["needed"]) == (0, approx(SUNK - 2))
    assert "Peores flotaciones" in carena_cli("heads", path, "--lang", "es").out
    report = carena.report(carena.water_heads(path))
    for suffix in ("csv", "xlsx", "html", "png"):
        report.save(tmp_path / f"heads.{suffix}")
    assert f"{SUNK - 2:.3f}" in (tmp_path / "heads.html").read_text(encoding="utf-8")
