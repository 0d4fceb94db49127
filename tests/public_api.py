"""The released surface, a fact to a line. After adding to it, run `python -m tests.public_api`."""

import contextlib
import enum
import importlib
import inspect
import io
import json
import shlex
from pathlib import Path

import typer

from carena.cli import app, run
from carena.ship.schema.ship import json_schema
from tests.shapes import ROOT

PINNED = Path(__file__).with_suffix(".txt")
PACKAGES = ("carena", "criteria", "hydro", "hullgeom", "hullgeom.forms")
# What the exported results are made of.
PARTS = {
    "carena.jobs.check.job": ["ConditionCheck"],
    "carena.jobs.limits.job": ["LimitingKg"],
    "carena.jobs.damage.job": ["DamageCase"],
    "carena.jobs.index.job": ["IndexCase", "PartialIndex", "Sampled", "ZoneGroup"],
    "carena.jobs.optimise.job": ["Move"],
    "carena.jobs.optimise.trials": ["Run"],
    "carena.jobs.optimise.changes": ["ConditionChange", "FittingChange", "RoomChange"],
    "carena.jobs.floodable.compartments": ["Compartment"],
    "hydro.flooding.stretches": ["Stretch"],
    "carena.jobs.index.heads": ["DoorHead", "WorstWaterline"],
    "criteria.damage.collision": ["CollisionBulkhead"],
    "carena.jobs.flooding.states": ["FloodedState"],
    "criteria.open_points": ["OpenPoint"],
    "hydro.vessels.afloat": ["Immersions", "Position"],
    "hydro.compartments.soundings": ["TankTable"],
    "hydro.vessels.loading": ["Weight"],
    "hydro.vessels.windage": ["Windage"],
}
# Members that Carena's own modules share, and that are not promised to users.
ENGINES_OWN = {
    "Case": "afloat geometry vary",
    "Criterion": "severity sketch",
    "Equilibria": "replace subtract",
    "FloodedState": "body waters",
    "GzCurve": "source",
    "Hull": "placement rim_is_under with_solid",
    "Inclining": "corrections experiment levels readings",
    "LeverCurve": "breaks samples wanting",
    "OpenPoint": "bears_on",
    "Particulars": "alternative_unnamed drilling_unit greatest_length reaches wide_shallow without",
    "RightingCurve": "breaks samples wanting",
    "Ship": "afloat condition contents dimensions drilling_unit file floated form method points_for source vessel",
    "Solid": "level_inertias origin tree",
    "Stability": "lightship_items",
    "SubdivisionIndex": "table",
    "Validation": "columns subjects tables tolerances",
}
# Only these classes are made by users, so only their constructors are pinned.
MADE_BY_USERS = {"Cluster", "FloatingBody", "Hull", "Liquid", "Mesh", "Plane", "RightingCurve"}
JSON_COMMANDS = (
    "inspect meshes/fishing/cad-export.stl --units mm",
    "hydrostatics meshes/box.stl --drafts 5",
    "kn meshes/box.stl --drafts 5",
    "gz meshes/box.stl --displacement 9000 --cog 50,0,6",
    "gz meshes/fishing/ship.toml --condition hauling",
    "tanks meshes/fishing/ship.toml",
    "check tests/cases/intact-box.toml",
    "limits tests/cases/intact-box.toml --drafts 5",
    "incline meshes/cargo/ship.toml meshes/cargo/incline.toml",
    "validate meshes/fishing/yard-table.csv --hull meshes/fishing/ship.toml",
    'damage meshes/cargo/ship.toml --condition "ballast arrival"',
    "index tests/cases/index-plain.toml --details --monte-carlo 100",
    "optimise tests/cases/index-plain.toml --move 25:25:26 --budget 4",
    "floodable tests/cases/index-plain.toml --positions 50",
    "heads tests/cases/index-plain.toml",
    "example",
)
# Their keys are words for people, or the user's own names.
FREE_KEYS = {"assumptions", "marks"}


def parameters(name, function):
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        if one.name != "self":
            where = "keyword" if one.kind is one.KEYWORD_ONLY else f"at {place}"
            default = "" if one.default is one.empty else f" = {one.default!r}"
            yield f"python {name}({one.name}, {where}{default})"


def members(name, thing):
    yield f"python {name}"
    if not inspect.isclass(thing):
        yield from parameters(name, thing) if callable(thing) else ()
        return
    own = [base for base in thing.__mro__ if base.__module__.partition(".")[0] in PACKAGES]
    names = {key for base in own for key in (*vars(base), *vars(base).get("__annotations__", ()))}
    for key in sorted(names - set(ENGINES_OWN.get(thing.__name__, "").split())):
        member = getattr(thing, key, None)
        if not key.startswith("_"):
            yield f"python {name}.{key}" + (f" = {member.value!r}" if isinstance(member, enum.Enum) else "")
            yield from parameters(f"{name}.{key}", member) if callable(member) else ()
    if thing.__name__ in MADE_BY_USERS:
        yield from parameters(name, thing)


def python_names():
    for package in PACKAGES:
        module = importlib.import_module(package)
        for name in module.__all__:
            yield from members(f"{package}.{name}", getattr(module, name))
    for module, names in PARTS.items():
        for name in names:
            yield from members(f"part.{name}", getattr(importlib.import_module(module), name))


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}"
        for one in command.params:
            default = "" if one.default is None else f" = {one.default}"
            yield from (f"command {name} {word}{default}" for word in (*one.opts, *one.secondary_opts))


def paths(value, path):
    yield path
    if isinstance(value, dict) and path.rpartition(".")[2] not in FREE_KEYS:
        for key, inner in value.items():
            yield from paths(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from paths(inner, path)


def json_keys():
    for command in JSON_COMMANDS:
        with contextlib.chdir(ROOT), contextlib.redirect_stdout(io.StringIO()) as out:
            run([*shlex.split(command), "--format", "json"])
        yield from paths(json.loads(out.getvalue()), f"json {command.split()[0]}")


def ship_file_keys():
    schema = json_schema()

    def keys(node, path, seen):
        if isinstance(node, list):
            for inner in node:
                yield from keys(inner, path, seen)
        elif isinstance(node, dict):
            if (name := node.get("$ref", "").rpartition("/")[2]) and name not in seen:
                yield from keys(schema["$defs"][name], path, {*seen, name})
            yield from (f"{path} = {value}" for value in node.get("enum", ()))
            for key, inner in node.get("properties", {}).items():
                yield f"{path}.{key}"
                yield from keys(inner, f"{path}.{key}", seen)
            yield from keys([node.get(key) for key in ("anyOf", "oneOf", "allOf", "items")], path, seen)

    return keys(schema, "file ship", set())


def surface():
    return {*python_names(), *flags(), *json_keys(), *ship_file_keys()}


if __name__ == "__main__":
    kept = set(PINNED.read_text(encoding="utf-8").splitlines()) if PINNED.exists() else set()
    PINNED.write_bytes("".join(f"{line}\n" for line in sorted(kept | surface())).encode())
