"""The sample ships are whole, and float as their conditions say."""

import tomllib

import pytest
import trimesh
from pytest import approx

import carena
from tests.shapes import ROOT
from tests.spanish import in_spanish

TYPES = {
    "cargo": "cargo",
    "ferry": "roro_passenger",
    "fishing": "fishing",
    "semisub": "drilling_unit",
    "supply": "supply",
    "tanker": "tanker",
}
each_sample = pytest.mark.parametrize("name", TYPES)


@pytest.fixture(scope="module")
def ships(tmp_path_factory):
    """Loaded from copies, so a file that is left behind shows."""
    return {name: carena.load_ship(carena.copy_example(name, tmp_path_factory.mktemp(name))) for name in TYPES}


def test_each_is_listed_by_the_name_in_its_ship_file(carena_cli):
    result = carena_cli("example", "--format", "json")
    files = {file.parent.name: tomllib.loads(file.read_text("utf-8")) for file in ROOT.glob("meshes/*/ship.toml")}
    assert result.status == 0 and files.keys() == TYPES.keys()
    assert {row["name"]: row["description"] for row in result.json()["examples"]} == {
        name: keys["name"] for name, keys in files.items()
    }


def test_they_are_described_in_spanish():
    assert "Arrastrero por popa, 24 m" in [in_spanish(words) for words in carena.examples().values()]


@each_sample
def test_a_copy_has_every_file_and_the_schema_that_it_names(name, carena_cli, tmp_path):
    assert carena_cli("example", name, tmp_path / "new").status == 0
    copies = {file.name: file.read_bytes() for file in (tmp_path / "new").iterdir()}
    assert copies.pop("ship.schema.json") and copies["ship.toml"].startswith(b"#:schema ship.schema.json\n")
    assert copies == {file.name: file.read_bytes() for file in (ROOT / "meshes" / name).iterdir()}


def test_copying_never_overwrites(carena_cli, tmp_path):
    (tmp_path / "ship.toml").write_text("mine")
    result = carena_cli("example", "cargo", tmp_path)
    assert result.status == 2 and "ship.toml" in result.errors[0]
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"ship.toml": "mine"}


@each_sample
def test_it_loads_without_remark(name, ships):
    ship = ships[name]
    assert (ship.notes, ship.hull.doubts, ship.hull.repairs) == ((), (), ())
    assert ship.file.type == TYPES[name]
    assert all(room.use for room in ship.rooms.values())
    assert all(opening.rooms for opening in ship.openings)


@each_sample
def test_the_rooms_fill_the_hull(name, ships):
    def volume(solid):
        return trimesh.Trimesh(solid.vertices, solid.faces, process=False).volume

    ship = ships[name]
    assert sum(volume(room.solid) for room in ship.rooms.values()) == approx(volume(ship.hull.solid), rel=1e-9)


def test_the_ferry_has_at_least_120_rooms(ships):
    assert len(ships["ferry"].rooms) >= 120


@each_sample
def test_each_condition_floats_upright_within_the_load_line(name, ships):
    ship, hull = ships[name], ships[name].file.hull
    assert len(ship.conditions) >= 4
    for condition in ship.conditions:
        afloat = ship.afloat(condition)
        position = afloat.position
        mark = hull.timber_load_line if "timber" in condition else hull.load_line
        assert abs(position.heel) < 0.1 and afloat.gm > 0.5, condition
        assert -0.04 * hull.fp < position.trim < 0.002 * hull.fp, condition
        assert position.draft <= mark, condition
        if condition.startswith(("full load departure", "timber departure")):
            assert position.draft == approx(mark, abs=0.02), condition


@pytest.mark.parametrize("name", ["cargo", "ferry"])
def test_each_condition_has_the_gm_that_the_subdivision_assumes(name, ships):
    ship, given = ships[name], ships[name].file.subdivision
    partial_draft = given.light.draft + 0.6 * (given.deepest.draft - given.light.draft)
    for condition in ship.conditions:
        afloat = ship.afloat(condition)
        ends = (given.light, given.partial) if afloat.position.draft < partial_draft else (given.partial, given.deepest)
        assert afloat.gm > max(end.gm for end in ends), condition
