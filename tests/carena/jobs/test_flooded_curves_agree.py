"""One flooding has one answer: in the index, as a named case, on the curve of `gz --flood`, and held in `view`."""

import math

import numpy as np
import pytest
from pytest import approx

import carena
from hydro.floating.levers import SIGNS
from tests.carena.jobs.test_index import CARGO, PASSENGER, random_layout, subdivision
from tests.ship_files import box_ship, condition, opening, room

KM = 3 + 20**2 / 12 / 6  # Of the box at the deepest draught of 6 m, where it displaces 12,300 t.
WAYS = {
    "duct": 'kind = "cross_flooding"\narea = 20\nk = 1\nat = [50, 0, 0.5]\n',
    "boundary": 'kind = "non_watertight"\n',
}


def named_and_indexed(folder, text, gm, *, head=CARGO, extra=""):
    """Each flooding of the index at the deepest draught, beside the same rooms as a named case."""
    text += subdivision((gm,) * 3, extra) + condition(mass=12300, kg=KM - gm)
    index = carena.subdivision_index(box_ship(folder, text, head=head))
    cases = {case.rooms: case for case in index.cases if case.draft == "deepest" and case.rooms}
    text += "".join(f'[[damage_cases]]\nname = "{n}"\nrooms = {list(rooms)}\n' for n, rooms in enumerate(cases))
    return list(zip(carena.damage(box_ship(folder, text, head=head)).cases, cases.values(), strict=True))


@pytest.mark.parametrize(("seed", "head"), [(0, CARGO), (1, PASSENGER)], ids=["cargo", "passenger"])
def test_a_named_case_is_the_same_case_of_the_index(tmp_path, seed, head):
    people = "persons = 30\npassengers = 20\nsurvival_craft_moment = 900" * (head is PASSENGER)
    duct = (
        '[[connections]]\nbetween = ["Wing 3", "Hold 3"]\nkind = "cross_flooding"\narea = 0.3\nk = 2\nat = [50, 0, 2]\n'
    )
    pairs = named_and_indexed(tmp_path, random_layout(seed) + duct, 1.5, head=head, extra=people)
    assert [named.s for named, _ in pairs] == approx([indexed.s for _, indexed in pairs], abs=1e-5)
    partly = [(named, indexed) for named, indexed in pairs if 0 < indexed.s < 1]
    assert len(partly) > 5
    for named, indexed in partly:
        assert named.state.figures() == approx(indexed.state.figures(), abs=1e-3)


@pytest.mark.parametrize("way", WAYS)
def test_a_ship_that_lies_past_35_degrees_before_she_equalises_is_lost_in_the_index_alone(tmp_path, way):
    text = room("Aft", x=[0, 30], permeability=0.95) + room("Fore", x=[70, 100], permeability=0.95)
    text += room("Port", x=[30, 70], y=[0, 10], permeability=0.95)
    text += room("Starboard", x=[30, 70], y=[-10, 0], permeability=0.95)
    text += f'[[connections]]\nbetween = ["Port", "Starboard"]\n{WAYS[way]}'
    for gm, s in ((3.4, 0), (3.6, 1)):  # With one side flooded she lies at 44°, and at under 35°.
        ((named, indexed),) = (
            pair for pair in named_and_indexed(tmp_path, text, gm) if pair[0].rooms == ("Starboard",)
        )
        assert (named.s, indexed.s) == (1, s) and named.state.figures()["heel"] == approx(0, abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_the_residual_curve_is_that_of_the_ship_heeled_at_will(tmp_path, seed):
    random = np.random.default_rng(seed)
    text = random_layout(seed) + opening("Pipe", (70, 6, random.uniform(11, 12)), 'kind = "small"')
    tanks = "tanks = [" + ", ".join(f'{{ room = "Bottom {n}", fill = 0.4, density = 1 }}' for n in (2, 4)) + "]"
    text += condition(tanks, mass=random.uniform(7000, 9000), kg=random.uniform(5.5, 6.5), tcg=random.uniform(0, 0.1))
    ship, ends = box_ship(tmp_path, text, head=CARGO), set()
    for zone in range(1, 6):
        for kinds in (["Wing"], ["Wing", "Bottom", "Hold"]):
            state = carena.damage(ship, flood=[f"{kind} {zone}" for kind in kinds], free_surface="shift").cases[0].state
            found, free = state.figures(), carena.stability(ship, flood=state.rooms, free_surface="shift")
            if not (state.waterplane and found["range"]):
                continue
            side = "starboard" if state.curve[-1][0] > found["heel"] else "port"
            curve, rest, flooding = free.curve.levers, free.position, free.immersions[side]
            end = min(
                abs(curve.range_end(rest.heel, 90 * SIGNS[side])[0]), abs(flooding.downflooding_angle or math.inf)
            )
            end *= SIGNS[side]
            assert (found["heel"], found["mean_draft"], found["trim"], found["gm"]) == approx(
                (rest.heel, rest.draft, rest.trim, free.slope_at_rest), abs=1e-5
            )
            assert found["range"] == approx(abs(end - rest.heel), abs=3e-4)
            assert -1e-6 < curve.peak(rest.heel, end)[1] - found["max_gz"] < 5e-4
            assert found["critical_opening"] == (
                flooding.downflooding_opening if end == flooding.downflooding_angle else None
            )
            heels, levers = np.transpose(state.curve)
            assert levers == approx(curve.levers(heels)[0], abs=2e-5)
            assert levers == approx(state.body.at_heels(heels).gz, abs=2e-5)
            ends.add((found["critical_opening"], abs(end) > 30))
    assert ("Pipe", True) in ends  # A small opening counts beyond the 30° of an intact ship.
