"""The index's cases are found and added up in bulk. Each step is held against a slow, plain twin."""

from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

import carena
from criteria.damage.extents import Damages, Height, downward, opened
from criteria.damage.factors import WEIGHTS
from criteria.damage.probability import HIGHEST_ABOVE_WATER, Breaches, v
from hullgeom.booleans import difference, intersection
from hullgeom.prisms import block
from hydro.flooding import pieces as cutting
from hydro.flooding.arrangement import SAME_PLACE
from tests.carena.jobs.test_index import CARGO, PLAIN, random_layout, subdivision
from tests.ship_files import box_ship


def askew_room(random):
    turn, corner = np.linalg.qr(random.normal(size=(3, 3)))[0], random.uniform(0, 8, 3)
    hollow = difference(block((0, 0, 0), (6, 4, 3)), [block((1, 1, -1), (4, 3, 2))])
    return hollow.transformed(turn).translated(corner)


@pytest.mark.parametrize(("seed", "faces_at_once"), [(0, 2000), (1, 50), (2, 1)])
def test_pieces_reach_as_far_as_the_rooms_do_when_cut_by_boxes(monkeypatch, seed, faces_at_once):
    monkeypatch.setattr(cutting, "_FACES_AT_ONCE", faces_at_once)
    random, touching = np.random.default_rng(seed), block((2, 0, 3), (5, 1, 6))
    rooms = [askew_room(random), intersection([touching, touching.translated((9, 0, 0))]), touching, askew_room(random)]
    found = cutting.pieces(rooms, np.array([0.0, 2, 5, 7, 9]), np.array([3.0, 6]))
    expected = {}
    slabs, bands = (enumerate(pairwise(ends)) for ends in ((-99, 2, 5, 7, 99), (-99, 3, 6, 99)))
    for (slab, (aft, fore)), (number, room), (band, (floor, top)) in product(slabs, enumerate(rooms), bands):
        box = block((aft + SAME_PLACE, -99, floor + SAME_PLACE), (fore - SAME_PLACE, 99, top - SAME_PLACE))
        if len((part := intersection([box, room])).faces):
            slant = (part.vertices[:, 0] + part.vertices[:, 1]).max()
            expected[slab, number, band] = [*part.bounds[:, :2].ravel(), slant]
    assert list(zip(found.slabs, found.rooms, found.bands, strict=True)) == list(expected)
    ends = [found.least(found.x), found.least(found.least_y), found.greatest(found.x), found.greatest(found.greatest_y)]
    assert np.transpose([*ends, found.greatest(found.x + found.greatest_y)]) == approx(np.array([*expected.values()]))
    middle, is_middle = found.in_slabs(1, 2), np.isin(found.slabs, (1, 2))
    assert middle.least(middle.least_y).tolist() == ends[1][is_middle].tolist()


def plain_heights(bands, floors, draft):
    top, heights, below = draft + HIGHEST_ABOVE_WATER, [], 0.0
    bands = bands[: sum(floor < top for floor in floors)]
    for band, floor in enumerate(floors[: len(bands)]):
        under = downward(bands[:band])[0]
        if floor > draft and under and bands[band] & ~under:
            heights.append(Height(floor, v(floor, draft) - below, downward(bands[:band])))
            below = v(floor, draft)
    return (*heights, Height(top, 1 - below, downward(bands)))


@pytest.mark.parametrize("seed", range(3))
def test_each_damage_opens_what_lies_outside_its_penetration_whatever_was_asked_before(seed):
    random, levels = np.random.default_rng(seed), np.array([1.5, 4.5, 7, 10, 17])
    breaches, borders = Breaches((0, 100), 20), [0, 10, 25, 30, 55, 70, 100]
    damages = Damages(breaches, borders, levels, 70)
    sides = [random.choice([0, 2, 3.5, 8, np.inf], (6, 70, 6), p=[0.01] * 4 + [0.96]) for _ in range(2)]
    asked = [(draft, *pair) for draft in (6, 5.2, 4) for pair in zip(sides, damages.at(draft, *sides), strict=True)]
    for draft, depths, found in asked:
        assert sum(damage.p for damage in found) == approx(1, abs=1e-12)
        for first, last in {damage[:2] for damage in found}:
            its, least = [one for one in found if one[:2] == (first, last)], depths[first : last + 1].min(axis=0)
            assert all(one.heights != other.heights for one, other in pairwise(its))
            for depth in (depth for depth in (1, 3, 5, 9) if depth > least.min()):
                damage = next(one for one in its if one.penetration > depth)
                assert damage.heights == plain_heights(opened(least, depth), [-np.inf, *levels], draft)
                within = sum(one.p for one in its if one.penetration <= damage.penetration)
                assert within == approx(breaches.of_group(borders[first : last + 2], damage.penetration))


@pytest.mark.parametrize(("rooms", "weight"), [(PLAIN, 1), (random_layout(5), 0.5)], ids=["symmetric", "lopsided"])
def test_the_sums_and_the_ranks_are_those_of_the_cases_one_by_one(tmp_path, rooms, weight):
    ship = box_ship(tmp_path, rooms + subdivision(extra="trims = [-1, 0.4]"), head=CARGO)
    result = carena.subdivision_index(ship)
    worst, cases = result.table.ranked(3), result.cases
    trims = {
        one.condition.name: one.condition.trim
        for one in result.conditions[::-1]
        if one.attained == result.partial[one.condition.name]
    }
    counted = [case for case in cases if case.initial_trim == trims[case.draft]]
    ranked = sorted((case for case in counted if case.lost > 0), key=lambda case: -case.lost)
    assert list(map(id, result.ranked())) == list(map(id, ranked)) and worst == ranked[:3]
    assert isinstance(cases, tuple) and len(counted) < len(cases) and {case.weight for case in cases} == {weight}
    assert [group.zones for group in result.by_zones()] == sorted({case.zones for case in counted})
    for zones, p, attained in result.by_zones():
        shares = [(WEIGHTS[one.draft] * weight * one.p * one.v, one.s) for one in counted if one.zones == zones]
        assert (p, attained) == approx((sum(share for share, _ in shares), sum(share * s for share, s in shares)))
    assert result.table.weighted_below(0.01) == [weight * case.p * case.v for case in cases if case.p < 0.01]
