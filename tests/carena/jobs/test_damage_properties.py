"""No slip in a ship file, and no change for the worse, helps a damaged ship. The keys come from the schema."""

import numpy as np
import pytest
from pydantic import BaseModel

import carena
from carena.jobs.index.preparing import subdivision_of
from carena.ship.schema.damage import ConnectionSection, DamageCaseSection, SubdivisionDraft, SubdivisionSection
from tests.carena.jobs.test_index import CARGO, random_layout, subdivision
from tests.damaged_ships import FERRY, changed, saved
from tests.ship_files import box_ship, condition, opening

# Keys that may be left out to the ship's gain, because she is then truly another and nothing in her file says not.
ANOTHER_SHIP = {
    "lightship": "A condition may hold all the weights",
    "conditions.weights": "She may sail empty",
    "damage_cases.y": "A damage from side to side is another damage, and may leave her upright",
    "damage_cases.z": "One that opens the double bottom too is another, and may ballast her",
}
DUCT = "connections", 0
EVERY_KEY = {
    ("subdivision", "trims"): [0.3],
    ("subdivision", "bottom_damage"): [[10, 25]],
    ("subdivision", "bottom_wells"): [{"name": "Well", "room": "Store", "x": [30, 31], "y": [0, 1], "z": [0.6, 1]}],
    ("subdivision", "large_lower_holds"): False,
    ("subdivision", "constructed_before_2024"): False,
    ("subdivision", "deepest", "trims"): [-0.1],
    ("subdivision", "timber"): {"deepest": {"draft": 4.6, "kg": 6}, "partial": {"kg": 6}},
    ("subdivision", "muster_decks"): [{"x": [20, 70], "y": [-10, 10], "z": 10}],
    (*DUCT, "fittings"): [{"kind": "mitre", "angle": 5}],
    (*DUCT, "air_pipe"): {"area": 0.2, "k": 1},
    (*DUCT, "name"): "Duct",
    (*DUCT, "valve"): False,
    (*DUCT, "ends"): [[50, 7, 1.5], [50, -7, 1.5]],
}
QUICK = {("connections",): None, ("damage_cases",): None, ("subdivision", "trims"): None}
QUICK |= {("subdivision", "deepest", "trims"): []}
QUICK |= {("rooms",): [*FERRY["rooms"][:6], {"name": "Saloon", "x": [40, 92], "z": [1, 10], "use": "accommodation"}]}
BOATS = {"mass": 50, "load": 150, "stowed_y": 9, "launch_y": 13}
BY_AREA = {(*DUCT, "diameter"): None, (*DUCT, "length"): None}


def failing(random):
    """A job, and a ship that it fails for one reason: a low vent, heavy boats, a slow duct, a valve, many boats."""
    tender = {("lightship", "at"): [50, 0, 9.3], ("damage_cases",): [FERRY["damage_cases"][0] | {"y": [8, 10]}]}
    return [
        (carena.subdivision_index, QUICK | {("openings", 0, "at"): [15, 10, random.uniform(5.5, 6)]}),
        (carena.damage, {("subdivision", "survival_craft_moment"): random.uniform(3e4, 4e4)}),
        (carena.damage, tender | BY_AREA | {(*DUCT, "area"): random.uniform(0.02, 0.03), (*DUCT, "k"): 3}),
        (carena.damage, tender | {("lightship", "at"): [50, 0, random.uniform(9.9, 10)], (*DUCT, "valve"): True}),
        (
            carena.damage,
            {("subdivision", "survival_craft_moment"): None, ("subdivision", "survival_craft"): [BOATS] * 20},
        ),
    ]


def keys_of(section, path=()):
    """The path, the field and the section of each key that is given."""
    for key, field in type(section).model_fields.items():
        if key in section.model_fields_set:
            yield (*path, key), field, section
            value = getattr(section, key)
            for place, entry in enumerate(value) if isinstance(value, list) else [(None, value)]:
                if isinstance(entry, BaseModel):
                    yield from keys_of(entry, (*path, key) if place is None else (*path, key, place))


def thousandfold(value, power=1):
    """Of a measure or a list of them. None for anything else, such as a count."""
    if isinstance(value, list | tuple):
        parts = [thousandfold(part, power) for part in value]
        return None if None in parts else parts
    return 1000**power * value if isinstance(value, float) else None


def slips(file):
    """For each key, in the first entry that has it."""
    found = {}
    for path, field, section in keys_of(file):
        name = ".".join(key for key in path if isinstance(key, str))
        if not field.is_required() and name not in ANOTHER_SHIP:
            found.setdefault(f"without {name}", {path: None})
        if larger := thousandfold(getattr(section, path[-1]), 2 if name.endswith("area") else 1):
            found.setdefault(f"{name} in millimetres", {path: larger})
    return found


def complies(job, folder, data):
    try:
        ship = saved(folder, data)
        # The index takes longest, and need not be run where a point settles it.
        if job is carena.subdivision_index and subdivision_of(ship).open_points:
            return False
        return job(ship).passed
    except carena.InputError:
        return False


def test_the_failing_ships_have_every_key_of_the_damage_tables(tmp_path):
    files = [saved(tmp_path, changed(FERRY, EVERY_KEY | fault)).file for _, fault in failing(np.random.default_rng(0))]
    given = {(type(section), path[-1]) for file in files for path, _, section in keys_of(file)}
    tables = (SubdivisionSection, SubdivisionDraft, ConnectionSection, DamageCaseSection)
    assert {(table, key) for table in tables for key in table.model_fields} <= given


@pytest.mark.parametrize(("number", "table"), [(0, ""), (1, ""), (2, "connections"), (3, "connections"), (4, "craft")])
def test_no_slip_makes_a_failing_ship_comply(tmp_path, number, table):
    """The first two ships try every key. The others try the keys of what they fail by."""
    job, fault = failing(np.random.default_rng(0))[number]
    data = changed(FERRY, EVERY_KEY | fault) | {"accept": {"bow_not_survived": "Her criteria alone are to fail her"}}
    ship = saved(tmp_path, data)
    result = job(ship)
    assert not result.passed and all(point.accepted for point in result.open_points)
    tried = {slip: change for slip, change in slips(ship.file).items() if table in slip}
    assert tried and not [slip for slip, change in tried.items() if complies(job, tmp_path, changed(data, change))]


@pytest.mark.parametrize("seed", range(2))
def test_a_higher_g_or_a_lower_opening_never_raises_s_or_a(tmp_path, seed):
    random = np.random.default_rng(seed)
    gm, height, rooms = random.uniform(1, 2), random.uniform(9, 11), ["Wing 3", "Hold 3"]

    def figures(rise, drop):
        text = subdivision((gm - rise,) * 3) + random_layout(seed) + condition(mass=12300, kg=8.55 - gm + rise)
        ship = box_ship(tmp_path, text + opening("Pipe", (70, -9, height - drop)), head=CARGO)
        index = carena.subdivision_index(ship)
        return np.array([carena.damage(ship, flood=rooms).cases[0].s, index.attained, *index.partial.values()])

    before = figures(0, 0)
    for after in (figures(random.uniform(0.05, 0.5), 0), figures(0, random.uniform(0.1, 1))):
        assert (after <= before + 1e-9).all() and after[1] < before[1]
