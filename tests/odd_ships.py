"""Seeded ships that try a search: they loll, list, lose a superstructure, flood early, or plunge."""

import random

from tests.shapes import block, prism
from tests.ship_data import sound_but

_RULES = ("general,weather", "wide_shallow,weather", "supply", "pontoon", "tanker", "high_speed", "general,own")


def odd_ship(folder, seed):
    """A ship, and the arguments for its limits."""
    chance = random.Random(seed)
    length, half, depth = chance.choice([14, 26, 45, 100]), chance.uniform(6, 11), chance.uniform(7, 12)
    hull = block((0, length), (-half, half), (0, depth))
    if chance.random() < 0.5:
        hull = prism([(-half, depth), (-half, 3), (-2, 0), (2, 0), (half, 3), (half, depth)], length)
    draft, top = chance.uniform(0.35, 0.9) * depth, depth + chance.uniform(2, 14)
    house = {"name": "House", "x": [0, 0.3 * length], "y": [-half, half], "z": [depth, depth + 3]}
    door = {"name": "Door", "at": [0.3 * length, 0.6 * half, depth + 0.5], "room": "House", "mirror": True}
    vent = {"name": "Vent", "at": [chance.uniform(0, length), chance.uniform(-half, half), depth + 1.5]}
    centre = [length * chance.uniform(0.47, 0.53), chance.choice([0, 0, 0.02, -0.1]), chance.uniform(0.5, 0.9) * depth]
    changes = {
        "hull": {"file": "box.stl", "ap": 0, "fp": length, "load_line": 0.92 * depth},
        "windage.profile": [[1, depth], [length / 2, depth], [length / 2, top], [1, top]],
        "openings": [vent] * (chance.random() < 0.7),
        "rooms": [
            {"name": "Tank", "x": [0.4 * length, 0.6 * length], "y": [-4, 4], "z": [3, 6], "contents": "ballast"}
        ],
        "conditions.0.tanks": [{"room": "Tank", "fill": chance.choice([0.1, 0.5, 1])}],
        "conditions.0.weights.0": {"name": "All", "mass": 1.5 * length * half * draft, "at": centre},
        "free_surface.method": chance.choice(["shift", "k_factor", "maximum"]),
    }
    if chance.random() < 0.5:
        changes |= {"superstructures": [house | {"buoyant": "until_openings_dip"}], "openings": [vent, door]}
    if "own" in (rules := chance.choice(_RULES)):
        changes["levers"] = [{"name": "Tow", "moment": length * half, "cosine_power": 1}]
        changes["criteria"] = [
            {"id": "tow", "quantity": "heel", "levers": ["Tow"], "at_most": 10},
            {"id": "stiff", "quantity": "gm", "at_most": chance.uniform(2, 7)},
        ]
    options = {"drafts": [draft], "trims": [chance.uniform(-0.02, 0.02) * length], "rules": rules, "condition": "A"}
    return sound_but(folder, changes, hull), options
