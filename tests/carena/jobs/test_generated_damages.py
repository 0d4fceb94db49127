"""The generated sets of rooms, against a brute-force slide of the damage's box and against the rules' own examples."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx

import carena
from carena.jobs.flooding.assessing import floodable_of
from criteria.damage.generated.standards import Particulars, demand_of, local_depth
from hullgeom import forms
from hullgeom.prisms import extruded, polygon
from tests.damage_twin import barge, bottom_cutter, generated, opened_by, rooms_of, side_cutter, slid, split_at_random
from tests.shapes import ROOT

INF = math.inf


@pytest.mark.parametrize(
    ("length", "breadth", "long", "deep", "forward", "aft", "oil", "gas", "raking"),
    [
        (100, 16, 7.181, 3.2, 2.667, 2.667, 1.067, 1.067, 5.333),
        (180, 32, 10.627, 6.4, 5.333, 5, 2.133, 2, 10.667),
        (320, 60, 14.5, 11.5, 10, 5, 4, 2, 20),
    ],
)
def test_the_extents(length, breadth, long, deep, forward, aft, oil, gas, raking):
    ship = Particulars(length, breadth, deadweight=20_000)
    old = ship._replace(igc_edition=1983)
    for rules, its, high, long_aft in (
        ("marpol", ship, oil, 5),
        ("ibc-2", ship, oil, 5),
        ("igc-2g", ship, gas, long),
        ("igc-2g", old, gas, 5),
    ):
        demand = demand_of(rules, its)
        assert demand.side == approx((long, deep, INF), abs=5e-4)
        assert demand.forward_bottom == approx((long, forward, high), abs=5e-4)
        assert demand.bottom == approx((long_aft, aft, high), abs=5e-4)
        assert (demand.raking is not None) == (rules == "marpol")
    assert demand_of("icll", ship).side == approx((INF, deep, INF))
    rakings = [demand_of("marpol", ship._replace(deadweight=mass)).raking for mass in (19_999, 74_999, 75_000)]
    assert rakings == [None, *(approx((share * length, raking, 0), abs=5e-4) for share in (0.4, 0.6))]


def test_the_extents_of_a_supply_vessel_and_of_local_damage():
    sides = [demand_of("osv", Particulars(length, 18)).side[:2] for length in (40, 60, 80, 90)]
    assert np.array(sides) == approx(np.array([(4, 0.76), (4.8, 0.76), (6.189, 0.9), (6.694, 0.9)]), abs=5e-4)
    depths = [local_depth(Particulars(200, 30, largest_tank=volume)) for volume in (500, 3000, 5000, 30_000, 50_000)]
    assert depths == approx([0.8, 0.9, 1, 2, 2])
    assert local_depth(Particulars(200, 30, igc_edition=1983, largest_tank=9000)) == 0.76


ANY, SPARED, BETWEEN = "anywhere", "spares_machinery", "between"


@pytest.mark.parametrize(
    ("rules", "keys", "by_length"),
    [
        ("marpol", {}, {150: (BETWEEN, "anywhere"), 150.1: (SPARED, None), 225: (SPARED, None), 225.1: (ANY, None)}),
        ("ibc-1", {}, {50: (ANY, None)}),
        ("ibc-2", {}, {150: (SPARED, None), 150.1: (ANY, None)}),
        ("ibc-3", {}, {124.9: (ANY, "aft"), 125: (SPARED, None), 225: (SPARED, None), 225.1: (ANY, None)}),
        ("igc-1g", {}, {50: (ANY, None)}),
        ("igc-2g", {}, {150: (SPARED, None), 150.1: (ANY, None)}),
        ("igc-2pg", {}, {60: (BETWEEN, None), 150: (BETWEEN, None), 150.1: (ANY, None)}),
        ("igc-3g", {}, {79.9: (BETWEEN, "aft"), 80: (BETWEEN, None), 300: (BETWEEN, None)}),
        ("igc-3g", {"igc_edition": 1983}, {124.9: (BETWEEN, "aft"), 125: (BETWEEN, None)}),
        ("icll", {"freeboard": "A"}, {140: (BETWEEN, None), 200: (BETWEEN, None)}),
        ("icll", {"freeboard": "B-60"}, {150: (BETWEEN, "anywhere"), 150.1: (BETWEEN, None)}),
        ("icll", {"freeboard": "B-100"}, {150: ("two_compartments", "anywhere"), 151: ("two_compartments", None)}),
        ("osv", {}, {60: (BETWEEN, None)}),
    ],
)
def test_where_damage_lies_goes_by_length(rules, keys, by_length):
    demands = {length: demand_of(rules, Particulars(length, 20, **keys)) for length in by_length}
    assert {length: (demand.where, demand.excused) for length, demand in demands.items()} == by_length


def sizes_of(length, breadth):
    long = min(length ** (2 / 3) / 3, 14.5)
    forward, aft = (long, min(breadth / 6, 10), breadth / 15), (5, min(breadth / 6, 5), breadth / 15)
    return {"side": (long, breadth / 5), "forward": forward, "aft": aft}


def assert_the_same(ship, rules, twin):
    _, found = generated(ship, rules)
    expected = {names: kind for kind in reversed(twin) for names in twin[kind]}
    assert {names: one.kind for names, one in found.items()} == expected
    return found


@pytest.mark.parametrize("seed", range(8))
def test_damage_anywhere_opens_what_a_sliding_box_does(seed):
    rng = np.random.default_rng(seed)
    boxes = split_at_random(rng, [(0, -19, 0), (240, 19, 20)], 40, [0, 0, 1, 1, 2])
    owners = [f"R{number}" for number in range(len(boxes))]
    for one, other in rng.integers(len(boxes), size=(60, 2)):  # Some rooms are stepped, or wrap round others.
        common = np.minimum(boxes[one][1], boxes[other][1]) - np.maximum(boxes[one][0], boxes[other][0])
        if sorted(np.sign(common)) == [0, 1, 1] and owners.count(owners[one]) == 1:
            owners[one] = owners[other]
    deadweight = (10_000, 50_000, 100_000)[seed % 3]
    ship = barge(rooms_of(boxes, owners), 240, 38, 20, damage={"deadweight": deadweight})
    sizes = sizes_of(240, 38) | ({"raking": ((0.4, 0.6)[seed % 3 - 1] * 240, 38 / 3)} if seed % 3 else {})
    floodable = floodable_of(ship, with_voids=True)
    twin = slid(boxes, owners, sizes)
    # A room that is parted at a sill counts as its pieces, which the twin does not know.
    if len(floodable.rooms) > len(ship.rooms):
        _, found = generated(ship, "marpol")
        assert {frozenset(name.split(" ")[0] for name in names) for names in found} == set().union(*twin.values())
        return
    for names, one in assert_the_same(ship, "marpol", twin).items():
        inside = (
            np.minimum(np.array(boxes)[:, 1], one.extent[1]) - np.maximum(np.array(boxes)[:, 0], one.extent[0])
        ) > 1e-9
        assert set(itertools.compress(owners, inside.all(axis=1))) == names
        if one.kind == "side":
            assert (np.ptp(one.extent, axis=0)[:2] <= np.add(sizes["side"], 1e-9)).all()


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("rules", ["marpol", "ibc-2"])
def test_damage_between_bulkheads_opens_what_a_sliding_box_does(rules, seed):
    rng = np.random.default_rng(seed)
    walls = np.unique([0, 8, 22, 120, *np.cumsum(rng.choice([1.5, 4, 7, 9, 15, 24], 6)).clip(0, 90) + 22])
    boxes = [
        box
        for aft, fore in itertools.pairwise(walls)
        for box in split_at_random(rng, [(aft, -10.5, 0), (fore, 10.5, 10)], 1 if aft == 8 else 5, [1, 2])
    ]
    owners = ["Engine room" if box[0, 0] == 8 else f"R{number}" for number, box in enumerate(boxes)]
    rooms = [room | {"use": "machinery"} if room["name"] == "Engine room" else room for room in rooms_of(boxes, owners)]
    sizes = sizes_of(120, 21)
    long, inner = sizes["side"][0], walls[1:-1]
    # Damage may fill a compartment, or start at one bulkhead and breach those that are too near it.
    places = [*itertools.pairwise(walls)]
    places += [(x, walls[np.searchsorted(walls, min(x + long, 120))]) for x in inner]
    places += [(walls[np.searchsorted(walls, max(x - long, 0), side="right") - 1], x) for x in inner]
    if rules == "ibc-2":
        places = [(0, 8), (8, 22), (22, 120)]

    def allowed(lows, highs):
        return np.any([(lows >= aft) & (highs <= fore) for aft, fore in places], axis=0)

    found = assert_the_same(barge(rooms, 120, 21), rules, slid(boxes, owners, sizes, allowed))
    for names, one in found.items():
        assert one.is_required == (rules == "ibc-2" or names != {"Engine room"})


def test_no_damage_to_a_shaped_hull_opens_a_set_that_was_not_generated():
    ship, rng = carena.load_ship(ROOT / "meshes" / "tanker" / "ship.toml"), np.random.default_rng(0)
    floodable, (_, found) = floodable_of(ship, with_voids=True), generated(ship, "ibc-1")
    met = set()
    for _ in range(60):
        start, long = rng.choice([rng.uniform(-5, 50), rng.uniform(135, 175)]), rng.choice([10.5, rng.uniform(1, 10)])
        z, deep = np.sort(rng.uniform(-4, 24, 2)), rng.choice([6.39, rng.uniform(0.1, 6.39)])
        met.add(
            opened_by(
                floodable, side_cutter(ship.hull.solid, 12.2, rng.choice([-1, 1]), (start, start + long), z, deep)
            )
        )
        y = rng.uniform(-12, 7)
        met.add(opened_by(floodable, bottom_cutter((start, start + 5), (y, y + 5), 2.13)))
    assert len(met) > 30 and met - {frozenset()} <= found.keys()


def room(name, x, y=(-INF, INF), z=(-INF, INF), use="stores", **keys):
    return {"name": name, "x": list(x), "y": list(y), "z": list(z), "use": use} | keys


def together(rooms, rules, *names, length=100, **keys):
    """Whether some damage that must be survived opens all of some rooms."""
    _, found = generated(barge(rooms, length, **keys), rules)
    return any(one.is_required and its >= set(names) for its, one in found.items())


@pytest.mark.parametrize(("inboard", "is_breached"), [(3.99, True), (4.0, False)])
def test_a_wall_just_at_the_depth_of_damage_stays_whole(inboard, is_breached):
    rooms = [room("Centre", (0, 100), (-10 + inboard, 10 - inboard), (2, 10))]
    assert together(rooms, "ibc-1", "Centre") == is_breached


@pytest.mark.parametrize(("fore", "is_breached"), [(64, False), (70, True)])
def test_depth_is_measured_from_the_waterline_at_each_place(fore, is_breached):
    """The half breadth falls from 10 m at x = 50 by 1 in 10, so a wall at y = 4.5 is within 4 m from x = 65 on."""
    hull = extruded(polygon([(0, -10), (50, -10), (100, -5), (100, 5), (50, 10), (0, 10)]), 2, 0, 10)
    rooms = [room("Centre", (30, fore), (-4.5, 4.5), (2, 10)), room("Aft", (0, 56), minus=["Centre"])]
    keys = {"hull": {"file": hull, "breadth": 20}}
    assert together(rooms, "ibc-1", "Centre", **keys) == is_breached
    assert not together(rooms, "ibc-1", "Centre", "Aft", **keys)  # 9 m apart, where the damage is 7.18 m long.


def test_damage_may_start_above_the_tank_top_and_stop_under_a_deck():
    rooms = [room(name, (0, 100), z=z) for name, z in {"Low": (0, 2), "Middle": (2, 7), "High": (7, 10)}.items()]
    expected = [["Low"], ["Middle"], ["High"], ["Low", "Middle"], ["Middle", "High"], ["Low", "Middle", "High"]]
    assert generated(barge(rooms), "ibc-1")[1].keys() == set(map(frozenset, expected))


def stepped(step, y=(-INF, INF), z=(0, 5)):
    """A bulkhead at x = 50, of which a part is further forward."""
    return [
        {"name": "Aft", "parts": [{"x": [0, 50]}, {"x": [50, 50 + step], "y": list(y), "z": list(z)}], "use": "stores"},
        room("Fore", (50, 100), minus=["Aft"]),
    ]


@pytest.mark.parametrize(
    ("rules", "step", "is_breached"),
    [
        ("marpol", 3.05, False),
        ("marpol", 3.06, True),
        *((rules, step, step > 3) for rules in ("igc-3g", "icll", "osv") for step in (3, 3.02)),
    ],
)
def test_a_long_step_is_breached(rules, step, is_breached):
    assert together(stepped(step), rules, "Aft", "Fore") == is_breached


def test_a_recess_beyond_the_damage_is_no_step_but_bottom_damage_may_reach_it():
    assert not together(stepped(8, y=(-5, 5), z=(2, 6)), "marpol", "Aft", "Fore")
    _, found = generated(barge(stepped(8, y=(-5, 5), z=(0, 6))), "marpol")
    assert found[frozenset({"Aft", "Fore"})].kind == "bottom"


@pytest.mark.parametrize(("use", "is_breached"), [("liquid", False), ("stores", True)])
def test_the_step_at_the_top_of_the_after_peak_tank_is_none(use, is_breached):
    rooms = [
        room("Peak", (0, 12), z=(0, 7), use=use),
        room("Steering", (0, 5), z=(7, 10)),
        room("Hold", (5, 100), minus=["Peak"]),
    ]
    assert together(rooms, "marpol", "Peak", "Hold") == is_breached


def winged(width, at=50):
    """One hold, with two tanks along each side."""
    wings = [
        room(name, x, (10 - width, INF), use="liquid", mirror=True)
        for name, x in (("Aft", (20, at)), ("Fore", (at, 80)))
    ]
    return [
        *wings,
        room("Hold", (20, 80), minus=["Aft", "Fore"], use="dry_cargo"),
        room("Stern", (0, 20)),
        room("Bow", (80, 100)),
    ]


@pytest.mark.parametrize(
    ("rules", "width", "at", "is_breached"),
    [
        ("marpol", 2, 50, False),
        ("marpol", 2, 25, True),
        ("igc-3g", 2, 50, True),
        ("icll", 2, 50, True),
        ("icll", 4, 50, False),
        ("osv", 0.9, 50, True),
        ("osv", 1, 50, False),
    ],
)
def test_the_bulkhead_between_two_wing_tanks(rules, width, at, is_breached):
    assert together(winged(width, at), rules, "Aft P", "Fore P") == is_breached
    assert not together(winged(width, at), rules, "Hold", "Bow")


def over_tanks(*walls):
    """Two holds that meet at x = 50, over a double bottom."""
    tanks = [
        room(f"Bottom {n}", x, z=(0, 1.5), use="liquid") for n, x in enumerate(itertools.pairwise((0, *walls, 100)))
    ]
    return [*tanks, room("Aft", (0, 50), z=(1.5, 10)), room("Fore", (50, 100), z=(1.5, 10))]


@pytest.mark.parametrize("rules", ["marpol", "igc-3g", "icll", "osv"])
def test_a_bulkhead_that_is_stepped_at_the_double_bottom(rules):
    assert not together(over_tanks(), rules, "Aft", "Fore")
    assert not together(over_tanks(52), rules, "Bottom 0", "Bottom 1")
    assert together(over_tanks(56), rules, "Fore", "Bottom 0", "Bottom 1")
    assert together(over_tanks(56), rules, "Aft", "Fore") == (rules in ("marpol", "igc-3g"))


def in_a_row(*walls, machinery=1):
    return [
        room(f"R{n}", x, use="machinery" if n == machinery else "stores")
        for n, x in enumerate(itertools.pairwise(walls))
    ]


def numbers(rooms, rules, length, required=True, **keys):
    _, found = generated(barge(rooms, length, **keys), rules)
    return {"".join(sorted(name[1:] for name in names)) for names, one in found.items() if one.is_required == required}


def test_the_types_of_freeboard():
    rooms = in_a_row(0, 10, 30, 60, 63, 100, 130, 160)
    alone = set("0123456")
    for freeboard in ("A", "B-60"):
        assert numbers(rooms, "icll", 160, damage={"freeboard": freeboard}) == alone
    # The short compartment is part of either neighbour, and the bulkheads of the machinery space stay whole.
    assert numbers(rooms, "icll", 160, damage={"freeboard": "B-100"}) == alone | {"23", "34", "234", "45", "345", "56"}
    shorter = in_a_row(0, 10, 30, 60, 100, 140)
    assert numbers(shorter, "icll", 140, damage={"freeboard": "B-60"}, required=False) == {"1"}
    assert numbers(shorter, "icll", 140, damage={"freeboard": "A"}, required=False) == set()


def test_a_machinery_space_is_spared_only_if_it_is_aft():
    walls, alone = (0, 10, 30, 70, 100, 160), set("01234")
    assert numbers(in_a_row(*walls), "marpol", 160) == alone | {"23", "34"}
    assert numbers(in_a_row(*walls, machinery=3), "marpol", 160) == alone | {"01", "12", "23", "34"}
    assert numbers(in_a_row(*walls, machinery=None), "marpol", 160) == alone | {"01", "12", "23", "34"}


def test_a_small_type_3_chemical_tanker_only_reports_her_machinery_space():
    rooms = in_a_row(0, 8, 24, 60, 100)
    assert (numbers(rooms, "ibc-3", 100), numbers(rooms, "ibc-3", 100, required=False)) == (
        {"0", "2", "3", "23"},
        {"1"},
    )


def test_a_machinery_space_of_several_rooms_floods_as_one():
    rooms = [*in_a_row(0, 10, 20), room("R2", (20, 32), use="machinery"), room("R3", (32, 160))]
    assert numbers(rooms, "marpol", 160, damage={"machinery_space": ["R1", "R2"]}) == {"0", "1", "2", "12", "3"}


def test_damage_to_a_supply_vessel_stops_at_the_deck():
    house = {"name": "Forecastle", "x": [60, 100], "z": [10, 13], "buoyant": "always"}
    rooms = [room("Aft", (0, 80), z=(0, 10)), room("Fore", (80, 100), z=(0, 10)), room("Cabins", (60, 100), z=(10, 13))]
    assert not together(rooms, "osv", "Cabins", superstructures=[house])
    assert together(rooms, "icll", "Cabins", "Aft", superstructures=[house])
    assert not together(rooms, "icll", "Aft", "Fore", superstructures=[house])


def test_a_side_tank_floods_the_hold_that_it_has_a_door_to():
    door = {"name": "Door", "at": [30, 5, 3], "kind": "watertight", "between": ["Aft P", "Hold"]}
    assert not together(winged(5), "icll", "Hold")
    assert together(winged(5), "icll", "Aft P", "Hold", openings=[door])
    assert not together(winged(5), "icll", "Aft S", "Hold", openings=[door])


@pytest.mark.parametrize(("clearance", "is_breached"), [(0.75, True), (0.77, False)])
def test_local_damage_is_measured_normal_to_the_shell(clearance, is_breached):
    """The side slopes at 4 in 5 under the water, so far inboard of the waterline that side damage misses the tank."""
    hull = extruded(polygon([(-4, 0), (4, 0), (10, 8), (10, 10), (-10, 10), (-10, 8)]), 0, 0, 100)
    corner = 4 + 0.75 * 1.6 - clearance / 0.8
    rooms = [room("Tank", (30, 60), (-corner, corner), (1.6, 5), use="cargo_liquid")]
    keys = {"hull": {"file": hull, "breadth": 20, "load_line": 8}, "damage": {"igc_edition": 1983}}
    assert together(rooms, "igc-1g", "Tank", **keys) == is_breached
    assert not together(rooms, "ibc-1", "Tank", **keys)


def test_bottom_damage_rises_with_the_keel():
    hull = extruded(polygon([(0, 2.5), (25, 0), (100, 0), (100, 10), (0, 10)]), 1, -10, 10)
    for floor, is_breached in ((3.2, True), (3.4, False)):  # At x = 5 the bottom is at 2 m, and damage is 1.33 m high.
        rooms = [room("Tank", (5, 15), (-2, 2), (floor, 8))]
        assert together(rooms, "ibc-1", "Tank", hull={"file": hull}) == is_breached


def test_each_damage_has_its_side_and_they_come_in_order():
    found, by_names = generated(barge(winged(2)), "ibc-1")
    sides = {name: by_names[frozenset({name})].side for name in ("Aft P", "Aft S", "Bow", "Hold")}
    assert sides == {"Aft P": "port", "Aft S": "starboard", "Bow": None, "Hold": None}
    order = [(one.kind != "side", one.extent[0, 0]) for one in found.breaches]
    assert order == sorted(order)


def test_a_machinery_space_is_not_excused_where_it_floods_through_a_long_step():
    def rooms(step):
        engines, hold = stepped(step)
        return [engines | {"use": "machinery"}, hold]

    assert not together(rooms(3), "marpol", "Aft")
    assert together(rooms(4), "marpol", "Aft", "Fore")
    assert not generated(barge(rooms(4)), "marpol")[1][frozenset({"Aft"})].is_required


def test_a_tank_on_deck_and_a_hull_off_the_centreline_change_nothing():
    _, plain = generated(barge(winged(2)), "marpol")
    tank = room("Deck tank", (40, 50), (6, 9), (10, 13), use="liquid", outside_hull=True)
    assert generated(barge([*winged(2), tank]), "marpol")[1].keys() == plain.keys()
    rooms = [room("Wing", (20, 80), (12, 15)), room("Centre", (20, 80), (-1, 11), (1.4, 10))]
    keys = {"hull": {"file": forms.box(100, 20, 10).translated((0, 5, 0))}}
    assert together(rooms, "ibc-1", "Wing", **keys) and not together(rooms, "ibc-1", "Centre", **keys)
