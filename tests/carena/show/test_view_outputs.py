"""The files and the window of `carena view`, read back by other programs."""

import html
import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
import pyvista
import trimesh
from matplotlib.figure import Figure
from PIL import Image

import carena
from carena.show.view import intact, opengl, panel, pictures
from carena.show.view.styles import STYLES
from tests.ship_files import HEAD, box_ship, condition, room, write_ship
from tests.spanish import english_in

NAME = '</script><img src=x> $\\bad$ | "Ñ" & 船'
DRAFT = 5 * 100 / (100 - 0.8 * 20)


@pytest.fixture
def ship(tmp_path):
    cases = "".join(f'[[damage_cases]]\nname = "{name}"\nrooms = ["Aft"]\n' for name in ("One", "Two"))
    text = room("Aft", x=[0, 10], permeability=0.9) + room("Next", x=[10, 20], permeability=0.9) + condition() + cases
    text += f"[[rooms]]\nname = '{NAME}'\nx = [40, 60]\npermeability = 0.8\n"
    text += '[[connections]]\nbetween = ["Aft", "Next"]\nkind = "non_watertight"\n[rules]\npassengers = 20\n'
    return write_ship(tmp_path, text, head=f"name = '{NAME}'\ntype = 'passenger'\n{HEAD}")


@pytest.fixture
def flooded(ship):
    return carena.scene(carena.load_ship(ship), flood=[NAME])


@pytest.fixture
def needs_opengl():
    if not opengl.window_class():
        pytest.skip("there is no OpenGL")


def share_that_is_blue(image):
    red, green, blue = np.moveaxis(np.asarray(image.convert("RGB")).astype(int), -1, 0)
    return ((blue > red + 80) & (blue > green + 40)).mean()


@pytest.mark.parametrize("suffix", [".vtp", ".vtk"])
def test_vtk(flooded, tmp_path, suffix):
    flooded.save(tmp_path / f"ship{suffix}")
    mesh = pyvista.read(tmp_path / f"ship{suffix}")
    array = mesh.GetFieldData().GetAbstractArray("part_names")
    names = [array.GetValue(number) for number in range(array.GetNumberOfValues())]
    water = mesh.remove_cells(mesh.cell_data["part"] != names.index(f"floodwater/{NAME}"))
    assert water.bounds == pytest.approx((40, 60, -10, 10, -DRAFT, 0), abs=1e-6)
    assert water.volume == pytest.approx(400 * DRAFT)


@pytest.mark.parametrize("suffix", [".glb", ".gltf"])
def test_gltf_has_y_up(flooded, tmp_path, suffix):
    flooded.save(tmp_path / f"ship{suffix}")
    read = trimesh.load_scene(tmp_path / f"ship{suffix}")
    (node,) = read.graph.transforms.children["floodwater"]
    matrix, geometry = read.graph[node]
    water = read.geometry[geometry].copy().apply_transform(matrix)
    assert node.startswith(NAME) and water.volume == pytest.approx(400 * DRAFT, rel=1e-5)
    assert water.bounds == pytest.approx(np.array([(40, -DRAFT, -10), (60, 0, 10)]), abs=1e-4)


def test_html_keeps_names_as_text_and_fetches_nothing(flooded, tmp_path):
    flooded.save(tmp_path / "ship.html")
    page = (tmp_path / "ship.html").read_text(encoding="utf-8")
    assert f"<h1>{html.escape(NAME)}</h1>" in page and "<img src=x" not in page and page.count("</script>") == 2
    assert not re.search(r"https?:", page) and "default-src 'none'" in page


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--case", "One", "--stage", "etapa 1"], "Etapa 1 de 4: etapa 1"),
        (["--flood", NAME, "--heel", -12], "Escora: 12.00° a babor, a escora fija"),
        ([], "Desplazamiento: 10250.0 t"),
        (["--draft", 5, "--trim", -1], "Asiento: 1.000 m apopante"),
        (["--displacement", 30000, "--cog", "50,0,5"], "El buque se hunde: el desplazamiento supera"),
    ],
)
def test_the_page_and_the_caption_in_spanish(ship, tmp_path, carena_cli, options, expected):
    run = carena_cli("view", ship, *options, "-o", tmp_path / "ship.html", "--lang", "es")
    page = html.unescape((tmp_path / "ship.html").read_text(encoding="utf-8"))
    before, _, data = page.partition('<script id="scene" type="application/json">')
    scene = json.JSONDecoder().raw_decode(data)[0]
    words = [*scene["words"].values(), *(layer["label"] for layer in scene["layers"])]
    assert expected in run.out and '<html lang="es">' in page and {"Estribor", "Casco"} <= set(words)
    assert not english_in(" ".join([run.out, *run.errors, re.sub("<[^>]*>", " ", before), *words]))


def test_a_data_file_keeps_its_names_in_spanish(ship, tmp_path):
    carena.scene(ship, flood=["Aft"], lang="es").save(tmp_path / "ship.gltf")
    read = json.loads((tmp_path / "ship.gltf").read_text(encoding="utf-8"))
    assert {"floodwater", "Floodwater", "Aft"} <= {one["name"] for one in (*read["nodes"], *read["materials"])}
    assert "Agua de inundación: " in read["scenes"][0]["extras"]["caption"]


def test_the_longest_legend_and_labels_stay_in_their_room(ship, monkeypatch):
    scene, figures = carena.scene(ship, case="One", lang="es"), []
    monkeypatch.setattr(panel, "Figure", lambda **options: figures.append(Figure(**options)) or figures[0])
    scene._pose.layers = dict.fromkeys(STYLES)
    panel.panel_image(scene._pose, scene._translator, 330, 720)
    boxes = [one.get_window_extent() for one in (*figures[0].texts, *figures[0].legends)]
    assert all(box.x0 >= 0 and box.x1 <= 330 and box.count_overlaps(boxes) == 1 for box in boxes)


def test_html_in_a_browser(flooded, tmp_path):
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if not browser:
        pytest.skip("there is no Chromium")
    flooded.save(tmp_path / "ship.html")
    flags = "--headless --enable-unsafe-swiftshader --no-first-run --disable-background-networking --disable-quic"
    flags += " --disable-component-update --disable-sync --window-size=900,600"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    places = [f"--user-data-dir={tmp_path / 'profile'}", f"--screenshot={tmp_path / 'page.png'}"]
    subprocess.run([browser, *flags.split(), *places, (tmp_path / "ship.html").as_uri()], check=True, timeout=120)
    assert share_that_is_blue(Image.open(tmp_path / "page.png").crop((0, 0, 480, 600))) > 0.005


@pytest.mark.usefixtures("needs_opengl")
def test_png(ship, tmp_path, carena_cli):
    result = carena_cli("view", ship, "--flood", NAME, "-o", tmp_path / "ship.png")
    assert result.status == 0 and f"Draught midships: {DRAFT:.3f} m" in result.out
    image = Image.open(tmp_path / "ship.png")
    # In the side view the floodwater is a rectangle of 20 m by the draught, and the ship fills the width.
    side = image.crop((0, round(0.66 * image.height), round(0.47 * image.width), image.height))
    pixels_a_metre = side.width / 108
    assert share_that_is_blue(side) * side.width * side.height / pixels_a_metre**2 == pytest.approx(20 * DRAFT, rel=0.3)


@pytest.mark.usefixtures("needs_opengl")
def test_gif_of_stages(ship, tmp_path, monkeypatch):
    monkeypatch.setattr(pictures, "_MOVING", (800, 480))
    loaded = carena.load_ship(ship)
    carena.scene(loaded, case="One").save(tmp_path / "stages.gif")
    with Image.open(tmp_path / "stages.gif") as gif:
        assert gif.n_frames == len(carena.damage(loaded, cases=["One"]).cases[0].stages) > 1
        first = share_that_is_blue(gif)
        gif.seek(gif.n_frames - 1)
        assert share_that_is_blue(gif) > 1.2 * first


def test_a_sweep_runs_from_rest_by_round_steps(tmp_path):
    listed = intact.loaded(box_ship(tmp_path, condition(tcg=0.2 * (2.5 + 20 / 3 - 6 + 20 / 3 * 0.2**2 / 2))), None)
    heels = [pose.state.heel for pose in pictures.sweep(listed, -42)]
    assert heels == pytest.approx([-np.degrees(np.arctan(0.2)), *range(-12, -43, -2)])


_AT_THE_WINDOW = """
import json, sys, carena
from carena.show.view.caption import caption_of
from carena.show.view import window as module
module._SIZE = (500, 300)
scene = carena.scene(carena.load_ship(sys.argv[1]), case="One")
window = module.Window(scene._cases, 0, None, scene._translator)
plotter, seen = window._sheet.plotter, []
plotter.show(interactive_update=True, auto_close=False)
user = plotter.iren.interactor
for key in ("Right", "Down"):
    user.SetKeySym(key)
    user.KeyPressEvent()
    seen.append(str(caption_of(window._pose, scene._translator)))
window._slider.GetRepresentation().SetValue(-12.1)
window._slider.InvokeEvent("InteractionEvent")
print(json.dumps([*seen, str(caption_of(window._pose, scene._translator))]))
"""


@pytest.mark.usefixtures("needs_opengl")
def test_window_on_a_virtual_screen(ship):
    if not shutil.which("xvfb-run"):
        pytest.skip("there is no virtual screen")
    command = ["xvfb-run", "-a", sys.executable, "-c", _AT_THE_WINDOW, str(ship)]
    stage, case, heeled = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, timeout=120).stdout)
    assert "Stage 2 of" in stage and '"One"' in stage and '"Two"' in case and "at rest" in case
    assert "12.00° to port, held" in heeled and "\nGZ: " in heeled


def test_a_trial_that_aborts_is_survived(ship, tmp_path, carena_cli, monkeypatch):
    monkeypatch.setattr(opengl, "_TRIAL", "import os; os._exit(134)")
    monkeypatch.setattr(opengl, "window_class", opengl.window_class.__wrapped__)
    (tmp_path / "old.png").write_bytes(b"old")
    result = carena_cli("view", ship, "-o", tmp_path / "old.png")
    assert result.status == 2 and "old.png: drawing needs OpenGL" in result.errors[0]
    assert (tmp_path / "old.png").read_bytes() == b"old"
    assert [carena_cli("view", ship, "-o", tmp_path / name).status for name in ("a.html", "a.glb", "a.vtp")] == [0] * 3


def test_no_display(ship, carena_cli, monkeypatch):
    monkeypatch.setattr(opengl, "window_class", lambda: "vtkEGLRenderWindow")
    result = carena_cli("view", ship)
    assert result.status == 2 and "no display" in result.errors[0]


def test_a_lost_ship_is_written_with_status_1(ship, tmp_path, carena_cli):
    result = carena_cli("view", ship, "--displacement", 30000, "--cog", "50,0,5", "-o", tmp_path / "sunk.html")
    assert result.status == 1 and "The ship sinks" in (tmp_path / "sunk.html").read_text(encoding="utf-8")


def test_refused_outputs(ship, tmp_path, carena_cli):
    assert "must end in .png" in carena_cli("view", ship, "-o", tmp_path / "ship.jpg").errors[0]
    pyvista.read(tmp_path / "box.stl").save(tmp_path / "box.vtk")
    ship.write_text(ship.read_text(encoding="utf-8").replace("box.stl", "box.vtk"), encoding="utf-8")
    for source in (ship, tmp_path / "box.vtk"):
        assert "is an input" in carena_cli("view", source, "--draft", 5, "-o", tmp_path / "box.vtk").errors[0]
