"""How much is done, and how long the rest will take."""

import pytest

import carena
from carena.cli.terminal import Pace
from carena.jobs.stages import counted, stages
from carena.show.formats.press import Press
from carena.show.translation import Translator
from tests.shapes import ROOT


def paced(*reports):
    pace = Pace()
    for report in reports:
        pace.update(*report)
    return pace


@pytest.mark.parametrize(
    ("reports", "now", "expected"),
    [
        ([], 3, "3 s"),
        ([(1, 12, 10)], 11, "[#           ] 1 of 12 in 11 s"),
        # The ten seconds of the first, which may have compiled, are no guide to the rest.
        ([(1, 12, 10), (3, 12, 14)], 14, "[###         ] 3 of 12 in 14 s, about 18 s left"),
        ([(1, 1201, 0), (2, 1201, 3)], 3, "[            ] 2 of 1,201 in 3 s, about 60 min left"),
        ([(1, 4, 1), (4, 4, 90), (1, 4, 100), (2, 4, 101)], 101, "[######      ] 2 of 4 in 101 s, about 2 s left"),
        ([(1, 2, 1), (2, 2, 4)], 5, "[############] 2 of 2 in 5 s"),
    ],
)
def test_the_time_left_follows_from_the_pace(reports, now, expected):
    assert paced(*reports).words(now) == expected


def test_a_share_in_spanish():
    words = paced((100, 1000, 1), (500, 1000, 5)).words(5, as_share=True)
    assert Translator("es")(words) == "[######      ] 50 % en 5 s, quedan unos 5 s"


def test_stages_count_by_their_weights_and_never_go_back():
    seen = []
    first, _, last = stages(lambda done, total: seen.append(done / total), 1, 0, 3)
    assert list(counted("ab", first)) == ["a", "b"]
    for done in (2, 1, 3):
        last(done, 3)
    assert seen == [0.125, 0.25, 0.75, 0.75, 1]


def heard(function, *arguments, **options):
    seen = []
    function(*arguments, **options, progress=lambda done, total: seen.append(done / total))
    assert seen == sorted(seen) and seen[-1] == 1
    return seen


def test_long_jobs_report_up_to_their_end(tmp_path, monkeypatch):
    monkeypatch.setattr(Press, "add", lambda *_: bytes)
    ship = carena.load_ship(ROOT / "meshes" / "fishing" / "ship.toml")
    assert len(heard(carena.tank_tables, ship, trims=[0, 1])) == 2 * len(ship.rooms)
    assert len(set(heard(carena.write_booklet, ship, tmp_path / "b.html", drafts=[2, 2.5], trims=[0]))) > 8
    carena.report(carena.hydrostatics(ship, drafts=[1, 1.5, 2, 2.5])).save(tmp_path / "table.csv")
    assert len(set(heard(carena.validate, tmp_path / "table.csv", hull=ship))) > 3
