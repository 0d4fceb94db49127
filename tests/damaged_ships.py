"""A sound, subdivided format 2 ship on the box, as data that a test can change key by key."""

import copy
import json
import re

from tests.ship_files import box_ship

_BULKHEADS = [10, 25, 40, 60, 75, 92]
FERRY = {
    "format": 2,
    "type": "passenger",
    "hull": {"file": "box.stl", "ap": 0, "fp": 100, "length": 100, "breadth": 20, "depth": 10, "load_line": 4.5},
    "windage": {"profile": [[0, 0], [100, 0], [100, 10], [80, 10], [80, 15], [10, 15], [10, 10], [0, 10]]},
    "lightship": {"mass": 7000, "at": [50, 0, 6]},
    "rules": {"passengers": 90},
    "rooms": [
        {"name": "Aft peak", "x": [0, 10], "use": "void"},
        {"name": "Fore peak", "x": [92, 100], "use": "void"},
        {"name": "Bottom", "x": [10, 92], "z": [0, 1], "use": "void"},
        {"name": "Engine room", "x": [10, 25], "z": [1, 10], "use": "machinery"},
        {"name": "Store", "x": [25, 40], "z": [1, 7], "use": "stores"},
        {"name": "Cabins", "x": [25, 40], "z": [7, 10], "use": "accommodation", "permeability": 0.95},
        {"name": "Hold", "x": [40, 60], "y": [-7, 7], "z": [1, 10], "use": "dry_cargo"},
        {"name": "Wing", "x": [40, 60], "y": [7, 10], "z": [1, 10], "use": "void", "mirror": True},
        {"name": "Saloon", "x": [60, 75], "z": [1, 10], "use": "accommodation"},
        {"name": "Workshop", "x": [75, 92], "z": [1, 10], "use": "machinery"},
    ],
    "openings": [
        {"name": "Vent", "at": [15, 8, 11], "room": "Engine room", "mirror": True},
        {"name": "Hatch", "at": [70, 5, 10.5], "kind": "weathertight", "room": "Saloon"},
        {"name": "Escape", "outline": [[62, 0, 10], [70, 0, 10]], "kind": "escape_route", "room": "Saloon"},
    ],
    "connections": [
        {
            "between": ["Wing P", "Wing S"],
            "kind": "cross_flooding",
            "diameter": 1.2,
            "length": 14,
            "k": 1,
            "at": [50, 0, 1.5],
        },
        {"between": ["Store", "Cabins"], "kind": "non_watertight"},
    ],
    "conditions": [{"name": "Loaded", "weights": [{"name": "Cargo", "mass": 2200, "at": [50, 0, 6]}]}],
    "damage_cases": [
        {"name": "Side", "x": [45, 55], "y": [5, 10], "z": [2, 8], "rules": "solas", "least_s": 0.9},
        {"name": "Stern", "rooms": ["Aft peak"]},
    ],
    "subdivision": {
        "edition": 2020,
        "terminals": [0, 100],
        "breadth": 20,
        "persons": 100,
        "passengers": 90,
        "persons_in_lifeboats": 30,
        "survival_craft_moment": 100,
        "deepest": {"draft": 4.5, "kg": 6},
        "partial": {"gm": 3.8},
        "light": {"draft": 3.8, "trim": -0.2, "kg": 6},
        "zones": _BULKHEADS,
    },
}


def changed(data, changes):
    """A copy with a new value at each path of keys. None leaves the key out."""
    data = copy.deepcopy(data)
    for (*path, last), value in changes.items():
        table = data
        for key in path:
            table = table[key]
        if value is not None:
            table[last] = copy.deepcopy(value)
        elif isinstance(table, list) or last in table:
            del table[last]
    return data


def saved(folder, data):
    """The ship, by way of a file. Inline TOML is JSON with bare keys."""
    lines = [f"{key} = {json.dumps(value)}" for key, value in data.items()]
    return box_ship(folder, re.sub(r'"(\w+)": ', r"\1 = ", "\n".join(lines)), head="")
