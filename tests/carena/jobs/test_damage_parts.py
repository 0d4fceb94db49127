"""What is made from its parts: a device's loss, the heeling moments, and each draught's permeabilities and trims."""

import math

import pytest
from pytest import approx

import carena
from carena.jobs.flooding.assessing import devices_of, filed_limit, floodable_of
from carena.jobs.index.preparing import damage_limit_of, subdivision_of
from criteria.damage.cross_flooding import Transfer
from tests.carena.jobs.test_pipes import DRAFTS, box
from tests.damaged_ships import FERRY, changed, saved

DUCT, INDEX = ("connections", 0), "subdivision"
INLET = {"kind": "inlet", "thickness": 0.0175}


def ferry(folder, changes):
    return saved(folder, changed(FERRY, changes))


def device(folder, **keys):
    ship = ferry(folder, {(*DUCT, key): value for key, value in keys.items()})
    return devices_of(ship, floodable_of(ship, with_voids=False))[0]


def open_ids(result):
    return {one.id for one in result.open_points if not one.accepted}


def test_the_worked_example_of_a_pipe_with_fittings(tmp_path):
    fittings = [INLET, {"kind": "bend", "angle": 45, "radius": 0.78, "count": 2}, {"kind": "non_return_valve"}]
    found = device(tmp_path, diameter=0.39, length=21, k=None, fittings=fittings, valve=True)
    assert found.k == approx(0.45 + 1.08 + 0.36 + 0.50, abs=0.005)
    assert Transfer(365, found.effective_area, 5.3, 1.5).time == approx(720.2, abs=1)


@pytest.mark.parametrize(
    ("fitting", "k"),
    [
        ({"kind": "bend", "angle": 90, "radius": 4}, 0.23),
        ({"kind": "mitre", "angle": 60}, 0.68),
        ({"kind": "double_mitre", "length": 3}, 0.43),
        ({"kind": "double_mitre", "length": 0.1}, 1.26),
        ({"kind": "girder_bay", "length": 1, "count": 3}, 3 * 1.7968),
        ({"kind": "pipe", "length": 5, "diameter": 0.5}, 0.2 * 16),
        ({"kind": "gate_valve", "diameter": 0.5}, 0.3 * 16),
    ],
)
def test_a_fitting_adds_its_loss_on_the_speed_in_the_device(tmp_path, fitting, k):
    assert device(tmp_path, diameter=1, fittings=[fitting], valve=True).k == approx(1 + 0.02 * 14 + k)


def test_a_narrow_air_pipe_holds_the_water_back(tmp_path):
    plain = {"diameter": None, "length": None, "area": 1}
    ks = [device(tmp_path, **plain, air_pipe={"area": area, "k": 3}).k for area in (0.1, 0.01)]
    assert ks == approx([1, 1 + 4 * 1.222 / 1025 * 100**2])
    ships = (ferry(tmp_path, {(*DUCT, "air_pipe"): its}) for its in (None, {"diameter": 0.1, "k": 3}))
    free, held = (carena.damage(ship, flood=["Wing P"]).cases[0].equalising_time for ship in ships)
    k = 1 + 0.02 * 14 / 1.2
    assert held / free == approx(math.sqrt((1 + k + 4 * 1.222 / 1025 * 12**4) / (1 + k)))


def test_devices_side_by_side_share_an_air_pipe(tmp_path):
    one = {"between": ["Wing P", "Wing S"], "kind": "cross_flooding", "area": 1, "k": 1, "at": [50, 0, 1.5]}
    ship = ferry(tmp_path, {("connections",): [one | {"air_pipe": {"area": 0.1, "k": 0}}, one]})
    assert [its.k for its in devices_of(ship, floodable_of(ship, with_voids=False))] == approx(
        [1 + 1.222 / 1025 * 400] * 2
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"fittings": [{"kind": "bend", "angle": 45}]}, "takes angle, radius"),
        ({"fittings": [{"kind": "mitre", "angle": 45, "radius": 3}]}, "takes angle"),
        ({"fittings": [{"kind": "bend", "angle": 45, "radius": 1}]}, "two diameters"),
        ({"fittings": [{"kind": "gate_valve"}]}, "valve = true"),
        ({"fittings": [{"kind": "mitre", "angle": 45}], "k": None}, "needs k"),
    ],
)
def test_bad_fittings(tmp_path, keys, words):
    with pytest.raises(carena.InputError, match=words):
        device(tmp_path, **keys)


def test_a_non_return_valve_and_an_air_pipe_in_millimetres_are_open_points(tmp_path):
    one_way = {(*DUCT, "fittings"): [{"kind": "non_return_valve"}], (*DUCT, "valve"): True}
    assert open_ids(carena.damage(ferry(tmp_path, one_way))) == {"one_way_device"}
    wide = {(*DUCT, "air_pipe"): {"diameter": 100, "k": 2}}
    assert open_ids(carena.damage(ferry(tmp_path, wide))) == {"device_disagrees"}


def moment(folder, **keys):
    """With so many passengers that the wind does not decide."""
    changes = {(INDEX, key): value for key, value in ({"persons": 420, "passengers": 400} | keys).items()}
    ready = subdivision_of(ferry(folder, changes | {("rules",): None}))
    return ready.condition("deepest", 0).heeling_moment, open_ids(ready)


def test_passengers_on_their_muster_decks(tmp_path):
    assert moment(tmp_path) == (approx(30 * 9), set())
    # 100 m² make a strip 2 m wide, whose middle is 9 m to starboard or 5 m to port.
    assert moment(tmp_path, muster_decks=[{"x": [20, 70], "y": [-10, 6], "z": 10}]) == (approx(30 * 9), set())
    assert moment(tmp_path, muster_decks=[{"x": [20, 45], "y": [-6, 10], "z": 10}]) == (approx(30 * 8), set())
    for decks in ({"x": [20, 70], "y": [-2, 2], "z": 10}, {"x": [20, 70], "y": [-14, 14], "z": 10}):
        assert moment(tmp_path, muster_decks=[decks])[1] == {"moment_disagrees"}
    with pytest.raises(carena.InputError, match="no room for 400"):
        moment(tmp_path, muster_decks=[{"x": [20, 25], "y": [-6, 10], "z": 10}])


BOATS = {"count": 2, "mass": 8, "load": 11, "stowed_y": -9, "launch_y": -12.5}
RAFT = {"mass": 0.2, "load": 2, "stowed_y": 9, "launch_y": 11}


def test_the_survival_craft_of_the_worse_side(tmp_path):
    def craft(*its):
        return moment(tmp_path, survival_craft_moment=None, survival_craft=list(its))

    assert craft(BOATS, RAFT) == (approx(2 * (8 * 3.5 + 11 * 12.5)), set())
    assert craft(BOATS, RAFT | {"count": 20})[0] == approx(20 * (0.2 * 2 + 2 * 11))
    assert craft(BOATS | {"launch_y": -3.5})[1] == {"moment_disagrees"}  # The outreach, for its y.
    with pytest.raises(carena.InputError, match="cannot both"):
        moment(tmp_path, survival_craft=[BOATS])


def test_a_damage_is_judged_with_the_moment_of_the_craft(tmp_path):
    heavy = BOATS | {"count": 100, "load": 30}
    given = {(INDEX, "survival_craft_moment"): 100 * (8 * 3.5 + 30 * 12.5)}
    by_parts = {(INDEX, "survival_craft_moment"): None, (INDEX, "survival_craft"): [heavy]}
    one, other = (carena.damage(ferry(tmp_path, its), cases=["Side"]).cases[0].s for its in (given, by_parts))
    assert one == approx(other) and 0 < one < 1


def holds(draft=3, subdivision=DRAFTS, **keys):
    rooms = [{"name": "Hold", "x": [40, 60], "use": "dry_cargo"} | keys]
    conditions = [{"name": "A", "weights": [{"name": "All", "mass": 2050 * draft, "at": [50, 0, 5]}]}]
    return box(rooms=rooms, conditions=conditions, subdivision=subdivision)


FOUR_TO_SIX = {"deepest": {"draft": 6, "kg": 5}, "partial": {"kg": 5}, "light": {"draft": 4, "kg": 5}}
OWN = [0.75, 0.85, 1.0]


@pytest.mark.parametrize(("draft", "share"), [(6, 0.75), (5.6, 0.8), (5.2, 0.85), (3, 1.0)])
def test_a_condition_has_the_permeability_of_its_draught(draft, share):
    result = carena.damage(holds(draft, FOUR_TO_SIX, permeabilities=OWN), flood=["Hold"])
    assert result.cases[0].state.figures()["mean_draft"] == approx(draft / (1 - 0.2 * share))
    assert "own_permeability" not in open_ids(result)


def test_each_draught_of_the_index_has_its_own_permeability():
    result = carena.subdivision_index(holds(subdivision=FOUR_TO_SIX, permeabilities=OWN))
    drafts = [case.state.figures()["mean_draft"] for case in result.cases if case.rooms == ("Hold",)]
    assert drafts == approx([draft / (1 - 0.2 * share) for draft, share in zip((6, 5.2, 4), OWN, strict=True)])


@pytest.mark.parametrize(
    ("own", "is_open"), [([0.7, 0.8, 0.95], False), ([0.7, 0.75, 0.95], True), ([0.6, 1, 1], True)]
)
def test_one_that_is_under_the_rules_at_any_draught_is_an_open_point(own, is_open):
    assert ("own_permeability" in open_ids(subdivision_of(holds(permeabilities=own)))) == is_open


def test_a_liquid_cargo_runs_out_whatever_the_draught():
    ship = holds(6, FOUR_TO_SIX, use="cargo_liquid", permeabilities=[0.7, 0.8, 0.95])
    assert carena.damage(ship, flood=["Hold"]).cases[0].state.figures()["mean_draft"] == approx(6 / 0.81)


def test_further_trims_of_one_draught():
    def ship(**partial):
        rooms = [
            {"name": str(x), "x": [x, x + 12.5], "z": [0, 10], "use": "void"} for x in (12.5 * n for n in range(8))
        ]
        vent = {"name": "Vent", "at": [90, 8, 9], "mirror": True}
        return box(rooms=rooms, openings=[vent], subdivision=FOUR_TO_SIX | {"partial": {"kg": 5} | partial})

    both, level, trimmed = (carena.subdivision_index(ship(**its)) for its in ({"trims": [1]}, {}, {"trim": 1}))
    assert [(one.condition.name, one.condition.trim) for one in both.conditions] == [
        ("deepest", 0),
        ("partial", 0),
        ("partial", 1),
        ("light", 0),
    ]
    assert level.partial["partial"] != trimmed.partial["partial"]
    assert both.partial == approx({name: min(level.partial[name], trimmed.partial[name]) for name in both.partial})
    covers = filed_limit(both.ship).covers
    assert [covers(*its) for its in ((5.2, 1.49), (5.6, 0.99), (5.6, 1.01), (6, 0.51), (4, 0.51))] == [
        True,
        True,
        False,
        False,
        False,
    ]
    assert "unlikely_trim" in open_ids(subdivision_of(ship(trims=[1000])))
    assert damage_limit_of(both.ship)._trims_for(0)[1] == {"deepest": [0], "partial": [0, 1], "light": [0]}
