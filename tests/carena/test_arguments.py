"""What the public functions take, and what they refuse."""

import inspect
import pickle
import subprocess
import sys

import pytest

import carena
import hydro
from hullgeom import forms
from tests.shapes import ROOT
from tests.ship_files import condition, room, write_ship

OF_A_HULL = {
    "hydrostatics": {"drafts": [5]},
    "cross_curves": {"drafts": [5], "heels": [10]},
    "gz_curve": {"displacement": 10250, "cog": (50, 0, 6)},
    "floodable_length": {"draft": 5, "margin_line": 9, "positions": [50]},
    "load_hull": {},
    "scene": {"draft": 5},
}
OF_A_SHIP = {
    **{name: {} for name in ("check", "damage", "stability", "subdivision_index", "tank_tables")},
    "limits": {"drafts": [5]},
    "incline": {"readings": {}},
    "write_booklet": {"path": "booklet.html"},
}


@pytest.fixture
def path(tmp_path):
    return write_ship(tmp_path, room("Tank", x=[0, 10], contents='"ballast"') + condition())


def test_whatever_takes_a_hull_takes_a_ship_a_mesh_or_a_path(path):
    ship = carena.load_ship(path)
    for given in (ship, ship.hull, path, str(path), path.with_name("box.stl"), forms.box(100, 20, 10)):
        assert carena.hydrostatics(given, drafts=[5]).rows[0].displacement == pytest.approx(10250)
        assert carena.gz_curve(hull=given, **OF_A_HULL["gz_curve"]).gm == pytest.approx(2.5 + 400 / 60 - 6)
        assert carena.cross_curves(given, drafts=[5], heels=[90]).kn[0, 0] == pytest.approx(5)
        assert carena.load_hull(given).solid.volume == pytest.approx(20000)
    assert all(isinstance(carena.scene(one, draft=5), carena.Scene) for one in (path, path.with_name("box.stl")))


def test_whatever_takes_a_ship_takes_its_path(path):
    assert carena.check(str(path), rules="general").passed
    assert carena.stability(path, "A", heels=[0]).position.draft == pytest.approx(5)
    assert carena.tank_tables(ship=path)[0].room.capacity == pytest.approx(2000)
    with pytest.raises(carena.InputError, match=r"box\.stl: this needs a ship file"):
        carena.check(path.with_name("box.stl"))


@pytest.mark.parametrize("wrong", [None, {}, 3.5, [], b"ship.toml", carena.Hull])
def test_a_wrong_first_argument_is_named(wrong):
    rest = {"load_ship": {}, "validate": {}, "copy_example": {"folder": "."}}
    for name, options in (OF_A_HULL | OF_A_SHIP | rest).items():
        if name != "validate" or wrong not in ({}, []):
            with pytest.raises(carena.InputError, match=rf"^{name}: \w+ must be .*, not "):
                getattr(carena, name)(wrong, **options)


def test_a_hull_is_no_ship():
    hull = carena.load_hull(forms.box(100, 20, 10))
    for name, options in OF_A_SHIP.items():
        with pytest.raises(carena.InputError, match="not a Hull; make_ship"):
            getattr(carena, name)(hull, **options)


def test_any_other_argument_of_a_wrong_kind_is_an_input_error(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ship = carena.load_ship(path)
    for name, options in (OF_A_HULL | OF_A_SHIP).items():
        function = getattr(carena, name)
        subject = path.with_name("box.stl") if name == "load_hull" else ship
        for key in list(inspect.signature(function).parameters)[1:]:
            with pytest.raises(carena.InputError):
                function(subject, **options | {key: object()})


def test_a_booklet_needs_a_file_to_take_the_checksum_of(path):
    made = carena.make_ship(carena.load_ship(path).to_dict())
    with pytest.raises(carena.InputError, match=r"<ship>: a booklet bears the checksum.*ship\.save"):
        carena.write_booklet(made, path.with_name("booklet.html"))


def test_the_functions_look_as_they_did_and_the_classes_are_the_same():
    assert carena.Hull is hydro.Hull
    assert inspect.signature(carena.hydrostatics) == inspect.signature(hydro.hydrostatics)
    assert carena.hydrostatics.__doc__ == hydro.hydrostatics.__doc__
    assert pickle.loads(pickle.dumps(carena.check)) is carena.check


def test_nothing_loads_before_it_is_needed():
    code = "import carena, sys; a = 'numpy' in sys.modules; carena.hydrostatics; print(a, 'pydantic' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split() == ["False"] * 2
