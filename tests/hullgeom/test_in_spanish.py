"""The most composed of the notes, repairs and refusals reach Spanish whole."""

import numpy as np
import pytest

from hullgeom import InputError, Mesh, forms, make_solid
from hullgeom.formats.cad import cache
from hullgeom.formats.cad.readers import read_step
from hullgeom.formats.gdf import read_gdf
from hullgeom.formats.ghs import read_ghs
from hullgeom.formats.nemoh import read_nemoh
from hullgeom.formats.vrml.reader import read_vrml
from hullgeom.placement import Placement
from tests.hullgeom.format_samples import gdf
from tests.hullgeom.test_cad_step import BOX, cache_folder  # noqa: F401
from tests.hullgeom.test_ghs import HULL, component, file, part
from tests.shapes import barge, block
from tests.spanish import in_spanish

SCENE = b"#VRML V2.0\nShape { geometry Box {} } Shape { geometry PointSet {} }"


def repairs(mesh):
    return [repair.message for repair in make_solid(mesh)[1]]


def without_side(axis, at):
    return barge().selected((barge().triangles[..., axis] != at).any(axis=1))


def with_copies(count):
    return Mesh(barge().vertices, np.concatenate([barge().faces, barge().faces[:count]]))


@pytest.mark.parametrize(
    ("provoke", "expected"),
    [
        (lambda: repairs(with_copies(1)), "eliminación de 1 cara duplicada"),
        (lambda: repairs(with_copies(2)), "eliminación de 2 caras duplicadas"),
        (lambda: repairs(without_side(2, 10)), "una cubierta de 2000 m² sobre 1 abertura"),
        (lambda: repairs(without_side(2, 0)), "en x de 0.000 a 100.000, y de -10.000 a 10.000, z de 0.000 a 0.000; se"),
        (lambda: repairs(Mesh.joined([barge(), block((10, 90), (-1, 1), (-2, 3))])), "2 cuerpos, de modo que los 480"),
        (lambda: read_gdf(gdf(constants="1 32.17").encode()).notes, "el archivo está en pies"),
        (lambda: read_nemoh(b"2 0\n1 0 0 1\n"), "ninguna fila de ceros cierra sus nodos"),
        (lambda: read_ghs(file(HULL, component("A", "S1", 0, 0.9), part("P", 1, "A"))).notes, "16000 ft³ cuentan por"),
        (lambda: read_ghs(file(HULL, part("P", 7, "HULL.C"))), "se esperaba encontrar el tipo de una parte: 1"),
        (lambda: read_vrml(SCENE).notes, "se omiten conjuntos de líneas, puntos o rótulos: 1"),
        (lambda: Placement(baseline="low"), "la línea de base, si no es 'keel', debe ser un número finito, no 'low'"),
        (lambda: forms.ship(100, 16, 9, 6, deadrise=40), "deadrise, si no es 0, debe estar entre 0.5 y 25"),
    ],
)
def test_a_composed_message(provoke, expected):
    try:
        said = provoke()
    except InputError as error:
        said = [str(error)]
    assert expected in "\n".join(map(in_spanish, said))


def test_a_cad_note_from_the_child_and_then_from_the_cache(monkeypatch, cache_folder):  # noqa: F811
    pytest.importorskip("cascadio")
    monkeypatch.setattr(cache, "SLOW_SECONDS", 0)
    (fresh,) = read_step(BOX).notes
    (entry,) = cache_folder.iterdir()
    (kept,) = cache.fetch(entry.stem).notes
    assert kept == fresh == "the file declares metres; tessellated to a tolerance of 0.0033 metres"
    assert in_spanish(kept) == in_spanish(fresh)
    assert in_spanish(kept) == "el archivo declara metros; teselado con una tolerancia de 0.0033 metros"
