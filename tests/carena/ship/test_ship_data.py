"""A ship as data: `to_dict`, `make_ship`, `save`, and what a changed ship reuses."""

import copy
import gc
import json
import os
import pickle
import shutil
import weakref
from pathlib import Path

import numpy as np
import pytest
import pyvista
import trimesh

import carena
from carena.ship import reuse
from hullgeom import forms
from hullgeom.formats.record import recording_reads
from hullgeom.formats.stl import write_stl
from tests.raised import ids_of
from tests.shapes import ROOT
from tests.ship_files import HEAD, box_ship, condition, room, write_ship

SAMPLES = [*sorted(ROOT.glob("meshes/*/ship.toml")), ROOT / "tests/cases/fao-boat.toml"]
DROPPED = "name,mass,x,y,z,Extra weight (t)\nCargo,10250,50,0,6,900\n"
TABLED = '[[conditions]]\nname = "A"\nweights = "load.csv"\n[[conditions]]\nname = "B"\nbased_on = "A"\n'
BOX = forms.box(100, 20, 10)
OPEN_BOX = BOX.selected(BOX.triangles[:, :, 2].min(axis=1) < 10)


def barge(hull=BOX, **keys):
    weights = [{"name": "All", "mass": 10250, "at": [50, 0, 6]}]
    return {"type": "cargo", "hull": {"file": hull}, "conditions": [{"name": "A", "weights": weights}], **keys}


def points(ship):
    return [(one.id, one.condition, one.reason, one.bears_on) for one in ship.open_points]


def verdict(ship, **options):
    result = carena.check(ship, **options)
    return json.dumps([result.passed, result.to_records(), [one.to_record() for one in result.open_points]])


def trips(ship, folder):
    """Through data, through data that has lost all but its keys, and through a file from each."""
    folder.mkdir(exist_ok=True)
    made = [carena.make_ship(ship.to_dict()), carena.make_ship(json.loads(json.dumps(ship.to_dict())))]
    return [*made, *(carena.load_ship(one.save(folder / f"{n}.toml")) for n, one in enumerate([ship, *made]))]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.parent.name)
def test_a_sample_gives_the_same_results_after_either_trip(path, tmp_path, monkeypatch):
    monkeypatch.chdir(path.parent)
    ship = carena.load_ship(path.name)
    monkeypatch.chdir(tmp_path)
    last = {"conditions": ship.conditions[-1:]}
    made, saved = carena.make_ship(ship.to_dict()), carena.load_ship(ship.save("saved.toml"))
    expected = verdict(ship, **last)
    for other in (made, saved):
        assert other.to_dict() == ship.to_dict()
        assert (other.open_points, other.notes) == (ship.open_points, ship.notes)
        assert verdict(other, **last) == expected
    before, after = (one.read_text(encoding="utf-8").splitlines() for one in (path, Path("saved.toml")))
    assert all(old == new or ".csv" in old or ".stl" in old for old, new in zip(before, after, strict=True))


def test_the_index_is_the_same_after_either_trip(tmp_path):
    ship = carena.load_ship(ROOT / "tests/faults/no-level-trim/ship.toml")
    others = carena.make_ship(dict(ship.to_dict())), carena.load_ship(ship.save(tmp_path / "saved.toml"))
    expected = carena.subdivision_index(ship).attained
    assert 0 < expected < 1
    assert [carena.subdivision_index(other).attained for other in others] == [expected] * 2


@pytest.mark.parametrize("name", ["xlsx-na/na", "hash-row/hash", "fsm-column/ship", "no-openings/format-1"])
def test_no_point_is_lost_or_gained(name, tmp_path):
    ship = carena.load_ship(ROOT / f"tests/faults/{name}.toml")
    assert all(points(other) == points(ship) for other in trips(ship, tmp_path))


def test_a_tables_point_outlives_an_edit_a_new_name_and_the_table(tmp_path):
    (tmp_path / "load.csv").write_text(DROPPED)
    data = box_ship(tmp_path, TABLED).to_dict()
    data["conditions"][0]["weights"][0]["mass"] = 10000
    data["conditions"][0]["name"] = data["conditions"][1]["based_on"] = "Renamed"
    data["conditions"].append({**data["conditions"][0], "name": "Copy"})
    (tmp_path / "load.csv").unlink()
    ship = carena.make_ship(data)
    for other in (ship, *trips(ship, tmp_path / "out")):
        held = [one.condition for one in other.open_points if one.id == "unused_mass_column" and not one.accepted]
        assert held == ["Renamed", "B", "Copy"]
        assert not carena.check(other, rules="general", conditions=["B"]).passed
    data["accept"] = {"unused_mass_column": "It is ashore"}
    assert carena.check(carena.make_ship(data), rules="general", conditions=["B"]).passed


def test_a_tables_point_follows_its_rows_to_a_new_condition(tmp_path):
    (tmp_path / "load.csv").write_text(DROPPED + "All,10250,50,0,6,\n")
    data = copy.deepcopy(box_ship(tmp_path, TABLED + condition(name="Plain")).to_dict())
    data["conditions"][:2] = [{"name": "New", "weights": data["conditions"][0]["weights"][:1]}]
    assert [one.condition for one in carena.make_ship(data).open_points if one.id == "unused_mass_column"] == ["New"]


@pytest.mark.parametrize(
    ("remark", "cause"),
    [
        ({"list": "weights", "point": "unused_rows", "message": "?"}, "did you mean 'unused_row'"),
        ({"list": "rooms", "message": "?"}, "does not belong here"),
        ({"list": "weights"}, "message is missing"),
    ],
)
def test_a_remark_that_would_be_lost_is_refused(remark, cause):
    data = barge()
    data["conditions"][0]["from_tables"] = [remark]
    with pytest.raises(carena.InputError, match=f'conditions "A": from_tables.*{cause}'):
        carena.make_ship(data)


def test_frames_and_unset_keys_keep_their_meaning(tmp_path):
    (tmp_path / "rooms.csv").write_text("name,x min,x max\nHold,#10,#30\n")
    text = condition("density = 1.0") + '[[conditions]]\nname = "B"\nbased_on = "A"\n[frames]\nspacing = 0.5\n'
    data = box_ship(tmp_path, text, head='rooms = "rooms.csv"\n' + HEAD).to_dict()
    data["frames"]["spacing"] = 1
    for ship in trips(carena.make_ship(data), tmp_path / "out"):
        assert ship.rooms["Hold"].volume == pytest.approx(20 * 20 * 10)
        assert carena.stability(ship, "B", heels=[0]).position.draft == pytest.approx(10250 / 2000)


def as_trimesh(mesh):
    return trimesh.Trimesh(mesh.vertices, mesh.faces, process=False)


def as_pyvista(mesh):
    return pyvista.PolyData.from_regular_faces(mesh.vertices.copy(), mesh.faces.copy())


@pytest.mark.parametrize("given", [lambda mesh: mesh, as_trimesh, as_pyvista, carena.load_hull])
def test_a_ship_of_objects_alone_is_saved_without_loss(given, tmp_path):
    third = 1 / 3  # Which single precision would round.
    skeg, tunnel = forms.box(10, 2, 2).translated((0, 0, -2)), forms.box(2, 30, 2).translated((90, 0, 1))
    tank = forms.box(10 + third, 4, 2).translated((20, 0, 1))
    data = barge(rooms=[{"name": "Tank", "parts": [{"file": given(tank)}]}])
    data["hull"] = {"file": given(BOX), "add": (given(skeg),), "subtract": [given(tunnel)]}
    ship = carena.make_ship(data)
    saved = carena.load_ship(ship.save(tmp_path / "barge.toml"))
    for one in (ship, saved, carena.make_ship(ship.to_dict()), pickle.loads(pickle.dumps(ship))):
        assert one.hull.solid.volume == pytest.approx(20000 + 40 - 80, rel=1e-13)
        assert one.rooms["Tank"].volume == pytest.approx(8 * (10 + third), rel=1e-13)
        assert points(one) == points(ship)
    assert len(list(tmp_path.glob("barge-*.ply"))) == 4


def test_a_ship_with_no_file_is_format_2_and_floats_as_a_box():
    ship = carena.make_ship(barge() | {"hull": BOX})
    assert carena.stability(ship, heels=[0]).curve.gm == pytest.approx(2.5 + 400 / 60 - 6)
    assert {one.id for one in ship.open_points if not one.accepted} == {"no_openings", "no_load_line"}


def test_a_hull_keeps_its_assumed_deck_and_its_perpendiculars(tmp_path):
    ship = carena.make_ship(barge(carena.load_hull(OPEN_BOX, ap=2, fp=98)))
    same = carena.make_ship(barge() | {"hull": {"file": OPEN_BOX, "ap": 2, "fp": 98}})
    assert "added_deck" in verdict(same)
    for other in (ship, carena.make_ship(ship.to_dict()), carena.load_ship(ship.save(tmp_path / "open.toml"))):
        assert (other.hull.ap, other.hull.fp) == (2, 98)
        assert points(other) == points(same)
        assert [one.id for one in carena.check(other).open_points] == [one.id for one in carena.check(same).open_points]
    moved = carena.load_hull(tmp_path / "open-hull.ply", scale=2, baseline=1)
    assert moved.rim[:, 2].tolist() == [19] * 4
    with pytest.raises(carena.InputError, match="give ap and fp anew"):
        carena.make_ship(barge() | {"hull": {"file": ship.hull, "scale": 2}})


def test_a_hulls_sealed_hollow_is_not_filled_in():
    hollow = carena.load_hull(BOX, subtract=[forms.box(10, 10, 2).translated((40, 0, 1))])
    with pytest.raises(carena.InputError, match="sealed hollow"):
        carena.make_ship(barge(hollow))


def test_the_callers_data_is_neither_changed_nor_kept(tmp_path, monkeypatch):
    (tmp_path / "load.csv").write_text("name,mass,x,y,z\nCargo,10250,50,0,6\n")
    monkeypatch.chdir(tmp_path)
    mesh, ends = as_trimesh(BOX), np.array([10, 30], dtype=np.float32)
    hold = {"name": np.str_("Hold"), "x": ends, "y": (np.int64(0), np.inf), "mirror": np.True_, "use": None}
    data = barge(mesh, rooms=(hold,), conditions=[{"name": "A", "weights": Path("load.csv")}])
    ship = carena.make_ship(data)
    assert data["conditions"] == [{"name": "A", "weights": Path("load.csv")}] and data["hull"] == {"file": mesh}
    ends[1], hold["name"] = 90, "Other"
    mesh.apply_scale(2)
    ship.to_dict()["rooms"][0]["x"][1] = 90
    monkeypatch.chdir(ROOT)
    again = carena.make_ship(ship.to_dict())
    assert again.rooms["Hold S"].volume == pytest.approx(20 * 10 * 10)
    assert 'weights = "load.csv"' in ship.save(tmp_path / "ship.toml").read_text()


def holding_itself():
    data = barge()
    data["rooms"] = [data]
    return data


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (None, "needs a mapping"),
        ("ship.toml", "load_ship reads a file"),
        ({}, r"needs \[hull\]"),
        (barge(format=3), "newer than"),
        (barge(3), "hull, file: should be a valid string"),
        (barge(rooms=[{"name": "A", "x": {1, 2}}]), "rooms: x: .* cannot hold a set"),
        (barge(rooms=[{"name": "A", "x": [np.nan, 2]}]), "low to high"),
        (barge(rooms=[{"name": "A"}, {"name": "B"}]), "overlap"),
        (barge(name="Barge", romos=[]), "<Barge>: unknown key 'romos'; did you mean 'rooms'"),
        (barge(accept={1: "x"}), "a key must be text"),
        (holding_itself(), "holds itself"),
    ],
)
def test_bad_data_is_refused(data, cause):
    with pytest.raises(carena.InputError, match=cause):
        carena.make_ship(data)


ROOMS = room("Tank", x=[10, 20], z=[0, 2]) + room("Hold", x=[0, 50], minus=["Tank"]) + room("Fore", x=[50, 100])


def test_only_what_changed_is_built_again(tmp_path):
    ship = box_ship(tmp_path, ROOMS)
    data = ship.to_dict()
    data["rooms"][0]["x"][1] = 30
    data["rooms"][2]["structure"] = 0.1
    other = carena.make_ship(data)
    assert other.hull.solid.tree is ship.hull.solid.tree
    assert other.rooms["Fore"].solid.tree is ship.rooms["Fore"].solid.tree
    assert [room.capacity for room in other.rooms.values()] == pytest.approx([800, 9200, 9000])
    assert [room.capacity for room in ship.rooms.values()] == pytest.approx([400, 9600, 10000])


def test_a_mesh_edited_on_disk_is_read_again_whatever_its_size_and_date(tmp_path):
    path = write_ship(tmp_path, ROOMS)
    (mesh := tmp_path / "box.stl").write_bytes(write_stl(BOX))
    data, before = carena.load_ship(path).to_dict(), mesh.stat()
    mesh.write_bytes(write_stl(forms.box(100, 30, 10)))
    os.utime(mesh, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert mesh.stat().st_size == before.st_size
    assert carena.make_ship(data).rooms["Fore"].volume == pytest.approx(15000)


def test_a_sweep_keeps_what_a_ship_uses_and_little_else(monkeypatch):
    monkeypatch.setattr(reuse, "MOST_TRIANGLES", 500)

    def with_bulkhead(x):
        return carena.make_ship(barge(rooms=[{"name": "Aft", "x": [0, x]}]))

    held = with_bulkhead(7.5)
    solids = [weakref.ref(with_bulkhead(x + 0.25).rooms["Aft"].solid) for x in range(10, 50)]
    gc.collect()
    assert 0 < sum(solid() is not None for solid in solids) <= 500 // 32
    assert with_bulkhead(7.5).rooms["Aft"] is held.rooms["Aft"]


COMMENTED = """# The barge.
format = 2  # Strict.

[hull]
file = './box.stl'

# From the yard.
[[rooms]]
table = "rooms.csv"

# Its vent.
[[openings]]
name = "Vent"
at = [30, 6, 11.50]

# The bow.
[[rooms]]
name = "Fore"
x = [80, 100]  # To the stem.

[[conditions]]
name = "A"
weights = "load.csv"
"""


@pytest.fixture
def commented(tmp_path):
    (tmp_path / "rooms.csv").write_text("name,x min,x max\nAft,0,20\nHold,20,80\n")
    (tmp_path / "load.csv").write_text(DROPPED)
    return write_ship(tmp_path, "", head=COMMENTED)


@pytest.mark.parametrize("copied", [copy.deepcopy, copy.copy, lambda data: data | {}, lambda data: data.copy()])
def test_saving_changes_only_what_was_changed(commented, copied):
    data = copied(carena.load_ship(commented).to_dict())
    data["rooms"][2]["x"][0] = 85
    saved = carena.make_ship(data).save(commented.with_name("study.toml"))
    assert saved.read_text() == COMMENTED.replace("[80, 100]", "[85, 100]")


def test_only_a_table_whose_rows_changed_is_written_out(commented):
    data = carena.load_ship(commented).to_dict()
    data["rooms"][1]["x"][1] = 70
    text = carena.make_ship(data).save(commented.with_name("study.toml")).read_text()
    assert "rooms.csv" not in text and 'weights = "load.csv"' in text and "from_tables" not in text
    assert [line for line in text.splitlines() if "#" in line] == [one for one in COMMENTED.split("\n") if "#" in one]
    assert commented.with_name("rooms.csv").read_text().endswith("Hold,20,80\n")


@pytest.mark.parametrize("table", ["name,mass,x,y,z\nCargo,10250,50,0,6\n", DROPPED.replace("6,900", "2,900"), "?"])
def test_a_table_edited_since_it_was_read_does_not_change_the_saved_ship(commented, table):
    ship = carena.load_ship(commented)
    commented.with_name("load.csv").write_text(table)
    saved = ship.save(commented.with_name("study.toml"))
    assert carena.load_ship(saved).to_dict() == ship.to_dict()
    assert 'table = "rooms.csv"' in saved.read_text()


def test_rows_measured_from_midships_stay_where_they_were_when_it_moves(tmp_path):
    (tmp_path / "load.csv").write_text("name,mass,LCG from midships (+fwd),y,z\nCargo,10250,1,0,6\n")
    data = box_ship(tmp_path, TABLED).to_dict()
    data["hull"]["ap"] = 4
    saved = carena.load_ship(carena.make_ship(data).save(tmp_path / "study.toml"))
    assert saved.to_dict()["conditions"][0]["weights"][0]["at"] == [51, 0, 6]


def test_its_own_file_may_be_replaced_until_something_else_changes_it(commented):
    ship = carena.load_ship(commented)
    for name in ("One", "Two"):
        carena.make_ship(ship.to_dict() | {"name": name}).save(commented)
        assert carena.load_ship(commented).name == name
    commented.write_text(COMMENTED + "# By hand.\n")
    with pytest.raises(carena.InputError, match="has changed since"):
        ship.save(commented)
    assert commented.read_text().endswith("By hand.\n")


def test_no_input_and_no_other_mesh_is_written_over(commented, tmp_path):
    on_another = carena.make_ship(barge(commented))
    os.link(tmp_path / "load.csv", tmp_path / "link.toml")
    for ship, name in ((on_another, "ship.toml"), (carena.make_ship(on_another.to_dict()), "link.toml")):
        with pytest.raises(carena.InputError, match="will not be written over"):
            ship.save(tmp_path / name)
    with pytest.raises(carena.InputError, match=r"must end in \.toml"):
        on_another.save(tmp_path / "box.stl")
    with recording_reads(), pytest.raises(carena.InputError, match="an input of the command"):
        carena.load_ship(commented).save(commented)
    (tmp_path / "new-hull.ply").write_text("Someone's")
    for _ in range(2):
        carena.make_ship(barge()).save(tmp_path / "new.toml")
    assert sorted(path.name for path in tmp_path.glob("*.ply")) == ["new-hull-2.ply", "new-hull.ply"]
    assert (tmp_path / "new-hull.ply").read_text() == "Someone's"


def test_a_save_that_fails_leaves_nothing(tmp_path, monkeypatch):
    (tmp_path / "old.toml").write_text("old")

    def refuse(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(shutil, "copymode", refuse)  # Only the ship file has an earlier one.
    with pytest.raises(carena.InputError, match="No space left"):
        carena.make_ship(barge()).save(tmp_path / "old.toml")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old.toml": "old"}


def test_a_ship_whose_mesh_is_gone_is_not_saved(commented):
    ship = carena.load_ship(commented)
    commented.with_name("box.stl").unlink()
    with pytest.raises(carena.InputError, match=r"box\.stl is no longer there"):
        ship.save(commented.with_name("study.toml"))


def test_a_damaged_account_of_repairs_is_refused(tmp_path):
    carena.make_ship(barge(carena.load_hull(OPEN_BOX))).save(tmp_path / "a.toml")
    ply = tmp_path / "a-hull.ply"
    ply.write_bytes(ply.read_bytes().replace(b'"edges"', b'"edge"'))
    with pytest.raises(carena.InputError, match=r"a-hull\.ply: the file is damaged"):
        carena.load_ship(tmp_path / "a.toml")


def tabled(folder, table):
    (folder / "load.csv").write_text(table, encoding="utf-8")
    return box_ship(folder, TABLED)


def test_rows_from_midships_do_not_stay_behind_in_silence_when_it_moves(tmp_path):
    ship = tabled(tmp_path, "name,mass,LCG from midships (m),y,z\nCargo,10250,0,0,6\n")
    data = json.loads(json.dumps(ship.to_dict()))
    assert not ids_of(carena.make_ship(data).open_points, {"unused_qualifier"})
    data["hull"]["ap"] = 6
    moved = carena.make_ship(data)
    for one in moved, carena.load_ship(moved.save(tmp_path / "moved.toml")):
        assert "unused_qualifier" in {point.id for point in one.open_points}  # Saved as text, it has no Spanish.


def test_a_lightship_that_is_added_later_is_counted_twice(tmp_path):
    data = tabled(tmp_path, "name,mass,x,y,z\nLightship,2000,50,0,6\nCargo,8250,50,0,6\n").to_dict()
    assert not ids_of(carena.make_ship(data).open_points, {"counted_twice"})
    data["lightship"] = {"weights": [{"name": "Steel", "mass": 2000, "at": [50, 0, 6]}]}
    assert ids_of(carena.make_ship(data).open_points, {"counted_twice"})


@pytest.mark.parametrize("change", [lambda row: row, lambda row: row | {"mass": 10251}])
def test_a_point_follows_its_rows_into_a_plain_dict(tmp_path, change):
    data = tabled(tmp_path, DROPPED).to_dict()
    rows = [change(row) for row in data["conditions"][0]["weights"]]
    other = carena.make_ship({**data, "conditions": [{"name": "C", "weights": rows}]})
    assert ("unused_mass_column", "C") in [(one.id, one.condition) for one in other.open_points]


def test_a_hull_that_was_replaced_on_disk_is_neither_saved_nor_vouched_for(tmp_path):
    ship = box_ship(tmp_path, condition())
    (tmp_path / "box.stl").write_bytes(write_stl(forms.box(100, 20, 8)))
    for write in (lambda: ship.save(tmp_path / "other.toml"), lambda: carena.write_booklet(ship, tmp_path / "b.html")):
        with pytest.raises(carena.InputError, match=r"box\.stl has changed since the ship was read"):
            write()


@pytest.mark.parametrize("change", [{"name": "Renamed"}, {"mass": 9000}, {"name": "Renamed", "mass": 9000}])
def test_a_point_follows_rows_that_are_changed_and_moved(tmp_path, change):
    """A sound condition has a weight of the same name."""
    (tmp_path / "load.csv").write_text(DROPPED)
    name = box_ship(tmp_path, TABLED).to_dict()["conditions"][0]["weights"][0]["name"]
    data = box_ship(tmp_path, TABLED + condition(name="Sound", mass=8000).replace('"All"', f'"{name}"')).to_dict()
    rows, sound = (data["conditions"][place]["weights"] for place in (0, -1))
    for row in rows:
        row.update(change)
    data["conditions"] = [{"name": "C", "weights": tuple(copy.deepcopy(rows))}, {"name": "D", "weights": sound}]
    assert [one.condition for one in carena.make_ship(data).open_points if one.id == "unused_mass_column"] == ["C"]


def test_rows_that_are_moved_with_their_datum_are_rid_of_its_point(tmp_path):
    data = tabled(tmp_path, "name,mass,LCG from midships (m),y,z\nCargo,10250,0,0,6\n").to_dict()
    data["hull"]["ap"] = 6
    del data["conditions"][0]["from_tables"]
    assert ids_of(carena.make_ship(data).open_points, {"unused_qualifier"})
    data["conditions"][0]["weights"][0]["at"][0] += 3
    assert not ids_of(carena.make_ship(data).open_points, {"unused_qualifier"})
