"""A solid's part between two stations, against a boolean."""

import numpy as np
import pytest
from pytest import approx

from hullgeom import Plane
from hullgeom.booleans import intersection
from hullgeom.slabs import Slabs, between
from tests.shapes import barge, block, lump, solid


def integrals(parts, plane):
    cuts = [cut for cut in (part.below(plane) for part in parts) if cut.volume]
    return sum((cut.volume * np.array([1, *cut.centre]) for cut in cuts), np.zeros(4))


@pytest.mark.parametrize("subdivisions", [1, 2, 5])
def test_it_has_the_integrals_of_the_boolean(subdivisions):
    random = np.random.default_rng(subdivisions)
    body = lump(random, subdivisions)
    slabs, plane = Slabs(body), Plane.through(body.centre, (0.05, 0.2, 1))
    anywhere, at_vertices = random.uniform(*body.bounds[:, 0], (3, 2)), random.choice(body.vertices[:, 0], (3, 2))
    for aft, fore in np.sort([*anywhere, *at_vertices, (-999, body.centre[0]), (-999, 999)]):
        exact = intersection([body, block((aft, fore), (-999, 999), (-999, 999))])
        assert integrals(slabs.between(aft, fore), plane) == approx(integrals([exact], plane), rel=1e-9, abs=1e-8)


def test_cuts_along_faces_and_through_nothing():
    pair = solid(barge(), block((120, 130), (-1, 1), (0, 1)))
    volumes = {(0, 30): 6000, (100, 120): 0, (90, 120): 2000, (100, 125): 10, (130, 140): 0, (50, 50): 0, (60, 50): 0}
    assert {span: sum(part.volume for part in between(pair, *span)) for span in volumes} == approx(volumes)
