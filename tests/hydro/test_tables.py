import math
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

from hullgeom import InputError, forms
from hydro import Hull, Status, cross_curves, gz_curve, hydrostatics
from hydro.floating.body import FloatingBody
from hydro.parallel import run_jobs
from tests import naive
from tests.shapes import barge, lump, prism, solid


def test_box_table():
    (row,) = hydrostatics(Hull(barge()), drafts=[4], density=1.0).to_records()
    expected = {"draft": 4, "trim": 0, "volume": 8000, "displacement": 8000, "lcb": 50, "tcb": 0, "vcb": 2}
    expected |= {"waterplane_area": 2000, "lcf": 50, "bmt": 400 / 48, "bml": 1e4 / 48, "tpc": 20}
    expected |= {"kmt": 2 + 400 / 48, "kml": 2 + 1e4 / 48, "mct": 8000 / 48, "wetted_area": 2960}
    expected |= {
        "waterline_length": 100,
        "waterline_breadth": 20,
        "midship_area": 80,
        "status": "ok",
        "beyond_rim": False,
    }
    expected |= {f"{name}_coefficient": 1 for name in ("block", "prismatic", "midship", "waterplane")}
    assert row == approx(expected, abs=1e-9)


def test_trim_by_the_stern_moves_b_aft():
    (row,) = hydrostatics(Hull(barge()), drafts=[4], trims=[-2]).rows
    assert (row.volume, row.lcb, row.vcb) == approx((8000, 50 - 100 * 2 / 48, 2 + 2**2 / (24 * 4)))
    assert (row.waterline_length, row.tpc, row.midship_area) == approx((math.hypot(100, 2), 20.5, 80))


def test_kmt_less_kg_is_the_slope_of_gz_at_any_trim():
    hull = Hull(barge())
    (row,) = hydrostatics(hull, drafts=[5], trims=[6]).rows
    curve = gz_curve(hull, displacement=row.displacement, cog=(row.lcb - (7 - row.vcb) * 0.06, 0, 7))
    assert (curve.draft, curve.trim, curve.gm) == approx((5, 6, row.kmt - 7))


def test_draught_is_taken_midway_between_the_perpendiculars():
    (row,) = hydrostatics(Hull(barge(), ap=0, fp=80), drafts=[4], trims=[0.8]).rows
    assert row.volume == approx(2000 * 4.1)


def test_breadth_is_the_waterlines_and_not_the_moulded_one():
    (row,) = hydrostatics(Hull(prism([(0, 0), (6, 6), (-6, 6)], 40)), drafts=[2]).rows
    assert (row.waterline_breadth, row.block_coefficient, row.prismatic_coefficient) == approx((4, 0.5, 1))


def test_wigley_coefficients():
    hull = Hull(solid(forms.wigley(100, 10, 6.25, stations=201, waterlines=101)))
    (row,) = hydrostatics(hull, drafts=[6.25]).rows
    found = row.block_coefficient, row.midship_coefficient, row.waterplane_coefficient, row.vcb, row.bmt
    assert found == approx((4 / 9, 2 / 3, 2 / 3, 5 / 8 * 6.25, 3 / 35 * 100 / 6.25), rel=5e-4)


def test_dry_immersed_and_sunk_rows():
    dry, under = hydrostatics(Hull(barge()), drafts=[-1, 11]).to_records()
    assert (dry["volume"], dry["lcb"], dry["status"]) == (0, None, "ok")
    assert (under["volume"], under["kmt"], under["lcf"]) == (approx(20000), approx(5), None)
    afloat, sunk = hydrostatics(Hull(barge()), displacements=[8200, 21000]).rows
    assert (afloat.draft, sunk.status) == (approx(4), Status.SINKS)


def test_kn_of_a_box_whatever_kg_is_assumed():
    phi = np.radians([0, 10, -20])
    expected = [np.sin(phi) * (t / 2 + 400 / (12 * t) * (1 + np.tan(phi) ** 2 / 2)) for t in (4, 5)]
    for kg in (0, 6):
        curves = cross_curves(Hull(barge()), drafts=[4, 5], heels=[0, 10, -20], kg=kg)
        assert curves.kn == approx(np.array(expected), abs=1e-10)


@pytest.mark.parametrize("kg", [0, 6])
def test_the_default_g_floats_the_ship_at_its_starting_trim(kg):
    curves = cross_curves(Hull(barge()), displacements=[8200, 10250], trims=[-2, 1], heels=[0], kg=kg)
    assert curves.trims.tolist() == [-2, -2, 1, 1]
    assert curves.drafts == approx([4, 5, 4, 5])
    assert curves.pitch[:, 0] == approx(np.degrees(np.arctan(curves.trims / 100)))


def test_fixed_trim_holds_the_starting_pitch():
    hull = Hull(lump(np.random.default_rng(0), subdivisions=1))
    curves = cross_curves(hull, displacements=[1500], trims=[1.5], heels=[65], lcg=29, fixed_trim=True)
    pitch = math.degrees(math.atan(1.5 / hull.length))
    assert curves.kn[0, 0] == approx(naive.levers([(hull.solid, 1)], 1500, (29, 0, 0), 65, pitch)[1], abs=1e-9)


@pytest.mark.parametrize(("heel", "azimuth"), [(25, 0), (90, 0), (-140, 35)])
def test_fixed_draught_at_any_attitude(heel, azimuth):
    hull = Hull(lump(np.random.default_rng(0)))
    turn = naive.rotation(heel, math.degrees(math.atan(2 / hull.length)), azimuth)
    slow = naive.below(hull.solid, turn, turn[2] @ (hull.midship, 0, 4))
    assert hull.at_draft(4, trim=2, heel=heel, azimuth=azimuth).volume == approx(slow.volume)


def test_a_hull_off_the_centreline_is_questioned_and_tcg_mends_it():
    body = lump(np.random.default_rng(0))
    here, there = Hull(body), Hull(body.translated((0, 20, 0)))
    options = {"drafts": [4], "heels": [0, 40, 80]}
    assert cross_curves(there, tcg=20, **options).kn == approx(cross_curves(here, **options).kn)
    assert any("--tcg" in doubt for doubt in there.doubts)


def test_any_number_of_workers_gives_the_same_bits():
    hull, seen = Hull(lump(np.random.default_rng(0))), []
    options = {"drafts": np.linspace(2, 8, 9), "heels": range(0, 181, 10)}
    alone = cross_curves(hull, **options, progress=lambda done, total: seen.append((done, total)))
    assert seen == [(done, 9) for done in range(1, 10)]
    for workers in (1, 5):
        with ThreadPoolExecutor(workers) as pool:
            assert np.array_equal(cross_curves(hull, **options, executor=pool).kn, alone.kn, equal_nan=True)


@pytest.mark.parametrize("fixed_trim", [False, True])
def test_each_row_is_that_of_a_body_floated_alone(fixed_trim):
    hull, heels = Hull(lump(np.random.default_rng(1))), np.arange(-180, 181, 30)
    masses = 1.025 * hull.solid.volume * np.array([0.1, 1.2, 0.5, 0.9])
    options = {"trims": [-1, 0.5], "kg": 2, "tcg": 0.3, "fixed_trim": fixed_trim}
    curves = cross_curves(hull, displacements=masses, heels=heels, **options)
    for row, (trim, mass) in enumerate(zip(curves.trims, curves.displacements, strict=True)):
        draft = hull.draft_of(mass, trim=trim)
        assert curves.drafts[row] == approx(draft, nan_ok=True)
        if np.isnan(draft):
            assert set(curves.status[row]) == {"sinks"} and np.isnan(curves.kn[row]).all()
            continue
        x, _, z = hull.at_draft(draft, trim=trim).centre
        cog = x + (z - 2) * trim / hull.length, 0.3, 2
        body = FloatingBody(hull.solid, mass=mass, cog=cog, pitch=hull.pitch_of(trim))
        alone = body.at_heels(heels, fixed_trim=fixed_trim)
        assert curves.status[row] == alone.status
        assert curves.kn[row] == approx(alone.gz + 2 * np.sin(np.radians(heels)), abs=1e-7, nan_ok=True)


@pytest.mark.parametrize("rows", [{"drafts": np.linspace(2, 8, 9)}, {"displacements": np.linspace(100, 900, 9)}])
def test_any_number_of_cores_gives_the_same_bits(monkeypatch, rows):
    hull, found = Hull(lump(np.random.default_rng(0))), set()
    for count in (1, 2, 7):
        monkeypatch.setattr("hydro.curves.kn.cores", lambda count=count: count)
        curves = cross_curves(hull, **rows, trims=[0.7], heels=range(0, 181, 5))
        found.add(b"".join(its.tobytes() for its in (curves.kn, curves.pitch, curves.drafts, curves.lcgs)))
    assert len(found) == 1 and np.isfinite(curves.kn).any()


def test_an_interruption_cancels_the_jobs_that_wait():
    release, started = threading.Event(), []

    def work(job):
        started.append(job)
        return job < 2 or release.wait()

    def interrupt(done, _):
        if done == 2:
            raise KeyboardInterrupt

    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(KeyboardInterrupt):
            run_jobs(work, range(100), executor=pool, progress=interrupt)
        release.set()
    assert len(started) <= 3


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"drafts": [4], "displacements": [1]}, "either"),
        ({"drafts": []}, "at least one"),
        ({"drafts": [math.nan]}, "finite"),
        ({"drafts": [0]}, "leaves it dry"),
        ({"displacements": [-5]}, "above zero"),
        ({"drafts": [4], "heels": [181]}, "-180"),
        ({"drafts": [4], "density": 0}, "density"),
        ({"drafts": np.ones(2000), "heels": np.zeros(1000)}, "limit"),
    ],
)
def test_bad_values_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        cross_curves(Hull(barge()), **{"heels": [10], **options})


@pytest.mark.parametrize(("scale", "option"), [(1000, "--units mm"), (1 / 15, "--scale"), (1 / 100, "--scale")])
def test_an_unlikely_size_is_questioned(scale, option):
    slender = barge().transformed(np.diag([1, 0.7, 1]))
    assert Hull(slender).doubts == ()
    assert option in Hull(slender.transformed(np.eye(3) * scale)).doubts[0]
