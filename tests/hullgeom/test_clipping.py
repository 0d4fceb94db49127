import math
import pickle

import numpy as np
import pytest
from pytest import approx

from hullgeom import InputError, Plane, Solid
from hullgeom.booleans import difference
from hullgeom.sections import section
from tests import naive
from tests.shapes import barge, block, lump, prism, solid, subdivided


def level(z):
    return Plane((0, 0, 1), z)


def figures(part):
    inertias = part.inertia_transverse, part.inertia_longitudinal, part.inertia_product
    return [part.volume, *part.centre, part.area, *part.area_centre, *inertias]


def random_plane(random, body):
    return Plane.through(np.add(body.centre, random.uniform(-2, 2, 3)), random.normal(size=3))


def test_box():
    expected = [8000, 50, 0, 2, 2000, 50, 0, 4, 100 * 20**3 / 12, 20 * 100**3 / 12, 0]
    assert figures(barge().below(level(4))) == approx(expected, rel=1e-13, abs=1e-9)


def test_triangular_prism():
    part = prism([(0, 0), (6, 6), (-6, 6)], 40).below(level(3))
    assert (part.volume, part.centre[2], part.inertia_transverse) == approx((360, 2, 40 * 6**3 / 12), rel=1e-13)


def test_corner_of_a_cube_is_a_tetrahedron():
    part = block((0, 4), (0, 4), (0, 4)).below(Plane((1, 1, 1), 3))
    assert (part.volume, *part.centre, part.area) == approx((4.5, 0.75, 0.75, 0.75, 4.5 * math.sqrt(3)))


@pytest.mark.parametrize("seed", range(12))
def test_tree_agrees_with_brute_force(seed):
    random = np.random.default_rng(seed)
    body = lump(random, subdivisions=seed % 5)
    for _ in range(5):
        plane = random_plane(random, body)
        turn = np.array(plane.axes)
        slow, fast = naive.below(body, turn, plane.offset), body.below(plane)
        x, y = slow.area_moment / slow.area
        xx, xy, yy = slow.area_second - slow.area * np.array([x * x, x * y, y * y])
        centre, flotation = slow.moment / slow.volume @ turn, np.array([x, y, plane.offset]) @ turn
        assert figures(fast) == approx([slow.volume, *centre, slow.area, *flotation, yy, xx, xy], rel=1e-9, abs=1e-7)
        assert section(body, plane).skin_area == approx(slow.skin, rel=1e-11)


@pytest.mark.parametrize("count", [1, 2, 5, 6, 42, 43, 86, 342, 343])
def test_any_number_of_triangles_fills_the_tree(count):
    # With 12 triangles a block, these fall just under and over 64, 512 and 4096.
    row = solid(*(block((2 * k, 2 * k + 1), (0, 1), (k % 3, k % 3 + 1)) for k in range(count)))
    assert row.volume == approx(count)
    assert row.below(level(1.5)).volume == approx(sum((1, 0.5, 0)[k % 3] for k in range(count)))


@pytest.mark.parametrize("seed", range(5))
def test_wet_and_dry_make_the_whole_and_subdivision_changes_nothing(seed):
    random = np.random.default_rng(seed)
    body = lump(random)
    plane = random_plane(random, body)
    wet, dry = body.below(plane), body.below(plane.flipped())
    assert wet.volume + dry.volume == approx(body.volume, rel=1e-13)
    moment = np.multiply(wet.centre, wet.volume) + np.multiply(dry.centre, dry.volume)
    assert moment / body.volume == approx(body.centre, abs=1e-11)
    assert figures(subdivided(body).below(plane)) == approx(figures(wet), rel=1e-10, abs=1e-8)


def test_mirror_and_scale():
    body = lump(np.random.default_rng(1))
    part = body.below(Plane((0.1, 0.5, 1), 7))
    image = body.mirrored().below(Plane((0.1, -0.5, 1), 7))
    assert (image.volume, image.centre[1], image.inertia_product) == approx(
        (part.volume, -part.centre[1], -part.inertia_product)
    )
    model = body.transformed(np.eye(3) / 1000).below(Plane((0.1, 0.5, 1), 0.007))
    assert (model.volume * 1e9, model.inertia_transverse * 1e12) == approx((part.volume, part.inertia_transverse))


def test_a_face_in_the_plane_is_dry():
    assert (barge().below(level(0)).volume, barge().below(level(0)).area) == (0, 0)
    assert (barge().below(level(10)).volume, barge().below(level(10)).area) == approx((20000, 2000))
    assert barge().below(Plane((0, 1, 0), 10)).area == approx(1000)


@pytest.mark.parametrize("towards", [-math.inf, None, math.inf])
def test_plane_through_vertices_and_edges_or_one_float_away(towards):
    def near(value):
        return value if towards is None else math.nextafter(value, towards)

    fine = subdivided(subdivided(barge()))
    assert figures(fine.below(level(near(2.5))))[:5] == approx([5000, 50, 0, 1.25, 2000], abs=1e-9)
    assert fine.below(level(near(10.0))).volume == approx(20000)
    assert fine.below(level(near(0.0))).volume == approx(0, abs=1e-9)
    diagonal = fine.below(Plane((0, 1, 2), near(10.0)))
    assert (diagonal.volume, diagonal.area) == approx((10000, 100 * math.hypot(20, 10)))
    diamond = prism([(0, 0), (3, 3), (0, 6), (-3, 3)], 10).below(level(near(3.0)))
    assert (diamond.volume, diamond.area) == approx((90, 60))


def test_wholly_dry_and_wholly_under():
    dry, under = barge().below(level(-1e9)), barge().below(level(1e9))
    assert (dry.volume, dry.area, under.area) == (0, 0, 0)
    assert np.isnan([*dry.centre, *under.area_centre]).all()
    assert (under.volume, *under.centre) == approx((20000, 50, 0, 5), abs=1e-11)


def test_catamaran_inertia_is_about_the_centre_of_flotation():
    part = solid(block((0, 30), (4, 6), (0, 4)), block((0, 30), (-7, -3), (0, 4))).below(level(2))
    middle = (60 * 5 - 120 * 5) / 180
    own = 30 * 2**3 / 12 + 30 * 4**3 / 12
    assert part.area_centre[1] == approx(middle)
    assert part.inertia_transverse == approx(own + 60 * (5 - middle) ** 2 + 120 * (5 + middle) ** 2)


@pytest.mark.parametrize("well", [(60, 70), (-1, 30)], ids=["moonpool", "U"])
def test_waterplane_with_a_hole_or_a_slot(well):
    part = difference(barge(), [block(well, (-3, 3), (-1, 11))]).below(level(4))
    length, middle = well[1] - max(well[0], 0), (well[1] + max(well[0], 0)) / 2
    area = 2000 - 6 * length
    lcf = (2000 * 50 - 6 * length * middle) / area
    inertia = 20 * 100**3 / 12 + 2000 * (50 - lcf) ** 2 - 6 * length**3 / 12 - 6 * length * (middle - lcf) ** 2
    assert (part.volume, part.area_centre[0], part.inertia_longitudinal) == approx((4 * area, lcf, inertia))


def test_section_area_below_a_second_plane():
    midship = section(prism([(0, 0), (6, 6), (-6, 6)], 40), Plane((1, 0, 0), 20))
    assert [midship.area_below(level(z)) for z in (-1, 3, 7)] == approx([0, 9, 36])
    assert midship.area_below(Plane.through((20, 0, 3), (0.3, 0, 1))) == approx(9)
    assert midship.area_below(Plane((0, 1, 0), 0)) == approx(18)


def test_a_solid_must_be_closed_and_face_outward():
    box = barge()
    with pytest.raises(InputError, match="not closed"):
        Solid(box.vertices, box.faces[1:])
    with pytest.raises(InputError, match="inside out"):
        Solid(box.vertices, box.faces[:, ::-1])


def test_a_solid_is_frozen_and_can_be_sent_to_another_process():
    with pytest.raises(ValueError, match="read-only"):
        barge().vertices[0, 0] = 1
    assert pickle.loads(pickle.dumps(barge())).below(level(4)).volume == approx(8000)


@pytest.mark.parametrize("seed", range(3))
def test_level_inertias_are_those_of_the_portions_to_the_bit(seed):
    solid = lump(np.random.default_rng(seed)).translated((40, -7, 3))
    heights = np.concatenate([np.linspace(*solid.bounds[:, 2], 9), solid.bounds[:, 2] + (-1, 1)])
    expected = [solid.below(Plane((0, 0, 1), height)).inertia_transverse for height in heights]
    assert solid.level_inertias(heights).tolist() == expected and max(expected) > 0
