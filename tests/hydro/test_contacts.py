"""Where rooms meet, against the libraries that are too slow to load for it."""

import numpy as np
import pytest
import trimesh
from pytest import approx

from hullgeom.booleans import difference, intersection, union
from hullgeom.prisms import block
from hullgeom.probing import windings
from hydro.flooding.contacts import bodies_of, distance_to, shared_wall, without_crumbs
from tests.shapes import lump


@pytest.mark.parametrize("seed", range(3))
def test_the_distance_to_a_room_is_that_of_its_nearest_triangle(seed):
    random = np.random.default_rng(seed)
    solid = lump(random)
    for point in solid.origin + random.normal(size=(30, 3)) * solid.extents / 2:
        nearest = trimesh.triangles.closest_point(solid.triangles, np.tile(point, (len(solid.faces), 1)))
        expected = 0 if windings(solid, point[None])[0] > 0 else np.linalg.norm(nearest - point, axis=1).min()
        assert distance_to(solid, point) == approx(expected, abs=1e-9)


def test_a_wall_reaches_as_far_in_every_direction_as_the_cut_that_made_it():
    random = np.random.default_rng(0)
    solid = lump(random).translated((200, 0, 0))
    low, high = solid.bounds + np.array([[-1], [1]])
    cutter = block(low, np.array([solid.origin[0], *high[1:]]))
    aft, fore = intersection([solid, cutter]), difference(solid, [cutter])
    cut = aft.vertices[np.abs(aft.vertices[:, 0] - solid.origin[0]) < 1e-9]
    ways = random.normal(size=(3, 50))
    ways /= np.linalg.norm(ways, axis=0)
    assert (shared_wall(aft, fore) @ ways).max(axis=0) == approx((cut @ ways).max(axis=0), abs=2e-3)


def test_crumbs_are_left_out_and_cavities_stay():
    hollow = difference(block((0, 0, 0), (4, 4, 4)), [block((1, 1, 1), (1.5, 1.5, 1.5))])
    whole = union([hollow, block((5, 0, 0), (6, 1, 1e-9)), block((7, 0, 0), (9, 1, 1))])
    assert [body.volume for body in bodies_of(without_crumbs(whole, 1.0), 0.0)] == approx([63.875, 2])
