"""STEP files that the tests write, against closed forms."""

import math
import random
import re

import numpy as np
import platformdirs
import pytest

from hullgeom import InputError
from hullgeom.formats.cad import step
from hullgeom.formats.cad.readers import read_step

UNITS = {"mm": 0.001, "m": 1.0, "inch": 0.0254, "foot": 0.3048}


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(platformdirs, "user_cache_dir", lambda *_, **__: str(tmp_path / "cache"))
    return tmp_path / "cache" / "cad"


def volume(mesh):
    return np.linalg.det(mesh.triangles).sum() / 6


def mutated(data, seed):
    """One to three runs of bytes dropped, doubled or replaced with letters. No digit changes into another."""
    chance = random.Random(seed)
    for _ in range(chance.randint(1, 3)):
        start, length = chance.randrange(len(data)), chance.randint(10, 60)
        middle = chance.choice([b"", data[start : start + length] * 2, b"x" * length])
        data = data[:start] + middle + data[start + length :]
    return data


class Step:
    def __init__(self):
        self.entities = []
        self.application = self.add("APPLICATION_CONTEXT('ships')")

    def add(self, text):
        self.entities.append(text)
        return f"#{len(self.entities)}"

    def triple(self, kind, values):
        return self.add(f"{kind}('',({','.join(f'{value:.12E}' for value in values)}))")

    def point(self, at):
        return self.triple("CARTESIAN_POINT", at)

    def frame(self, at=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
        axes = f"{self.triple('DIRECTION', z)},{self.triple('DIRECTION', x)}"
        return self.add(f"AXIS2_PLACEMENT_3D('',{self.point(at)},{axes})")

    def vertex(self, at):
        return self.add(f"VERTEX_POINT('',{self.point(at)})")

    def bound(self, *edges):
        uses = ",".join(self.add(f"ORIENTED_EDGE('',*,*,{edge},.{'FT'[forward]}.)") for edge, forward in edges)
        loop = self.add(f"EDGE_LOOP('',({uses}))")
        return self.add(f"FACE_BOUND('',{loop},.T.)")

    def face(self, surface, *bounds):
        return self.add(f"ADVANCED_FACE('',({','.join(bounds)}),{self.add(surface)},.T.)")

    def solid(self, faces):
        shell = self.add(f"CLOSED_SHELL('',({','.join(faces)}))")
        return self.add(f"MANIFOLD_SOLID_BREP('',{shell})")

    def box(self, extents, at=(0, 0, 0)):
        corners = np.array(list(np.ndindex(2, 2, 2))) * extents + at
        vertices, edges, faces = [self.vertex(corner) for corner in corners], {}, []
        for ring in ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)):
            sides = list(zip(ring, ring[1:] + ring[:1], strict=True))
            for a, b in map(sorted, sides):
                if (a, b) not in edges:
                    vector = self.add(f"VECTOR('',{self.triple('DIRECTION', corners[b] - corners[a])},1.)")
                    line = self.add(f"LINE('',{self.point(corners[a])},{vector})")
                    edges[a, b] = self.add(f"EDGE_CURVE('',{vertices[a]},{vertices[b]},{line},.T.)")
            p, q, r = corners[list(ring[:3])]
            bound = self.bound(*((edges[min(a, b), max(a, b)], a < b) for a, b in sides))
            faces.append(self.face(f"PLANE('',{self.frame(p, np.cross(q - p, r - q), q - p)})", bound))
        return self.solid(faces)

    def cylinder(self, radius, height):
        rims = []
        for z in (0, height):
            vertex, circle = self.vertex((radius, 0, z)), self.add(f"CIRCLE('',{self.frame((0, 0, z))},{radius:E})")
            rims.append(self.add(f"EDGE_CURVE('',{vertex},{vertex},{circle},.T.)"))
        wall = f"CYLINDRICAL_SURFACE('',{self.frame()},{radius:E})"
        return self.solid(
            [
                self.face(wall, self.bound((rims[0], True)), self.bound((rims[1], False))),
                self.face(f"PLANE('',{self.frame(z=(0, 0, -1))})", self.bound((rims[0], False))),
                self.face(f"PLANE('',{self.frame((0, 0, height))})", self.bound((rims[1], True))),
            ]
        )

    def sphere(self, radius):
        loop = self.add(f"VERTEX_LOOP('',{self.vertex((0, 0, radius))})")
        bound = self.add(f"FACE_BOUND('',{loop},.T.)")
        return self.solid([self.face(f"SPHERICAL_SURFACE('',{self.frame()},{radius:E})", bound)])

    def context(self, unit):
        if unit is None:
            return self.add("(GEOMETRIC_REPRESENTATION_CONTEXT(3) REPRESENTATION_CONTEXT('',''))")
        length = self.add(f"(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT({'$' if unit == 'm' else '.MILLI.'},.METRE.))")
        if unit in ("inch", "foot"):
            measure = self.add(f"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({UNITS[unit] * 1000:.1f}),{length})")
            powers = self.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)")
            length = self.add(f"(CONVERSION_BASED_UNIT('{unit.upper()}',{measure}) LENGTH_UNIT() NAMED_UNIT({powers}))")
        angle = self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))")
        units = f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))"
        return self.add(f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) {units} REPRESENTATION_CONTEXT('',''))")

    def part(self, items, unit):
        """A product's definition, and its shape."""
        kind = self.add(f"PRODUCT_CONTEXT('',{self.application},'mechanical')")
        product = self.add(f"PRODUCT('hull; it''s #999','/* hull','',({kind}))")
        version = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        stage = self.add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{self.application},'design')")
        definition = self.add(f"PRODUCT_DEFINITION('','',{version},{stage})")
        shape = self.add(f"SHAPE_REPRESENTATION('',({','.join(items)}),{self.context(unit)})")
        owner = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({owner},{shape})")
        return definition, shape

    def place(self, part, origin, assembly, frame):
        use = self.add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{assembly[0]},{part[0]},$)")
        move = self.add(f"ITEM_DEFINED_TRANSFORMATION('','',{origin},{frame})")
        relation = self.add(
            f"(REPRESENTATION_RELATIONSHIP('','',{part[1]},{assembly[1]}) "
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move}) SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        owner = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{use})")
        self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{owner})")

    def data(self):
        body = "".join(f"#{number} = {text};\n" for number, text in enumerate(self.entities, 1))
        return (
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n"
            f"FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n{body}ENDSEC;\nEND-ISO-10303-21;\n"
        ).encode()


def step_file(shape, *sizes, unit="m"):
    file = Step()
    file.part([getattr(file, shape)(*sizes)], unit)
    return file.data()


def in_process(data):
    return step.tessellate(step.checked(data))


BOX = step_file("box", (100, 20, 10))


def test_a_box_is_read_in_silence(capfd):
    geometry = read_step(BOX)
    assert volume(geometry.mesh) == pytest.approx(20_000)
    assert geometry.notes == ("the file declares metres; tessellated to a tolerance of 0.0033 metres",)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("unit", [*UNITS, None])
def test_numbers_and_axes_are_the_files_own(unit):
    geometry = in_process(step_file("box", (100, 20, 10), (1, 2, 3), unit=unit))
    assert geometry.unit == UNITS.get(unit)
    assert geometry.mesh.bounds == pytest.approx(np.array([[1, 2, 3], [101, 22, 13]]))


@pytest.mark.parametrize(("unit", "radius"), [("m", 5), ("m", 0.05), ("mm", 5000), ("mm", 5), ("foot", 16)])
def test_a_cylinder_is_as_good_in_any_unit_and_size(unit, radius):
    geometry = in_process(step_file("cylinder", radius, 10 * radius, unit=unit))
    assert volume(geometry.mesh) == pytest.approx(10 * math.pi * radius**3, rel=3e-4)
    assert len(geometry.mesh.faces) < 3000


def test_a_sphere():
    geometry = in_process(step_file("sphere", 40, unit="inch"))
    assert volume(geometry.mesh) == pytest.approx(4 / 3 * math.pi * 40**3, rel=3e-4)


def test_strays_far_away_do_not_coarsen_the_hull():
    file = Step()
    points = file.add(f"GEOMETRIC_SET('',({file.point((9e5, 9e5, 9e5))}))")
    file.part([file.cylinder(5, 50), points, file.box((1, 1, 1), (900, 900, 900))], "m")
    mesh = in_process(file.data()).mesh
    assert volume(mesh) == pytest.approx(1250 * math.pi + 1, rel=3e-4)
    assert mesh.bounds[1] == pytest.approx(901)


@pytest.mark.parametrize(("part_unit", "factor"), [("m", 1), ("mm", 1000)])
def test_an_assembly_places_each_instance(part_unit, factor):
    file = Step()
    origin, frames = file.frame(), [file.frame((0, 30, 0)), file.frame((0, -30, 5), x=(0, -1, 0))]
    part = file.part([file.box(np.array([100, 20, 10]) * factor), origin], part_unit)
    assembly = file.part(frames, "m")
    for frame in frames:
        file.place(part, origin, assembly, frame)
    geometry = in_process(file.data())
    assert geometry.mesh.bounds * geometry.unit == pytest.approx(np.array([[0, -130, 0], [100, 50, 15]]), abs=1e-4)
    assert volume(geometry.mesh) * geometry.unit**3 == pytest.approx(40_000)
    assert len(geometry.notes) == (1 if part_unit == "m" else 2)


def test_hidden_solids_are_mentioned():
    file = Step()
    solid = file.box((100, 20, 10))
    file.part([solid], "m")
    layer = file.add(f"PRESENTATION_LAYER_ASSIGNMENT('old','',({solid}))")
    file.add(f"INVISIBILITY(({layer}))")
    assert "marks as hidden" in in_process(file.data()).notes[1]


def test_a_face_that_fails_is_reported():
    geometry = in_process(BOX.replace(b"PLANE(", b"NO_SUCH_THING(", 1))
    assert "1 of its 6 faces could not be tessellated" in geometry.notes[1]


def test_a_hull_too_far_out_for_single_precision_is_refused():
    with pytest.raises(InputError, match="far from the origin"):
        in_process(step_file("box", (100, 20, 10), (1e6, 0, 0)))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a STEP file"),
        (b"solid hull\nendsolid\n", "not a STEP file"),
        (bytes(range(256)), "not a text file"),
        (BOX[:-30], "cut short"),
        (re.sub(rb"#4 = .*\n", b"", BOX), "refers to #4, which is not there"),
        (BOX.replace(b"$,.METRE.", b"$,.CUBIT."), "unit of length"),
        (Step().data(), "no surfaces"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        in_process(data)


@pytest.mark.parametrize("seed", range(4))
def test_a_mutated_file_is_refused_or_right_or_says_what_is_missing(seed):
    try:
        geometry = read_step(mutated(BOX, seed))
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert len(geometry.notes) > 1 or volume(geometry.mesh) == pytest.approx(20_000)
