"""Charts that are shared between two processes."""

import pickle
import re
import subprocess
import sys
from functools import partial

import matplotlib
import pytest

from carena.show.formats import press
from carena.show.formats.chart import as_figure, as_picture, saved

SETTINGS = {"svg.hashsalt": "fixed", "svg.fonttype": "none", "xtick.labelsize": 5}


def draw(number, figure):
    panel = figure.subplots()
    panel.plot([0, 1, 2], [0, number, 1], marker="o", label=f"line {number}")
    panel.legend()


def draw_with_a_lambda(figure):
    figure.subplots().xaxis.set_major_formatter(lambda value, _: f"<{value:.1f}>")


def undated(picture):
    """And without the names of its clip paths, which are hashes of unrounded figures."""
    return re.sub(rb"<dc:date>.*</dc:date>|p[0-9a-f]{10}", b"", picture)


def test_a_copy_keeps_no_address_of_its_original():
    copy = pickle.loads(press._packed(as_figure(partial(draw, 1))))
    dependants = copy.axes[0].bbox._parents
    assert dependants and max(dependants) < 1000


@pytest.mark.parametrize("other", ["sound", "dies", "absent"])
def test_the_pictures_are_the_same_whoever_writes_them(monkeypatch, tmp_path, other):
    here, popen = [], subprocess.Popen
    monkeypatch.setattr(press, "saved", lambda *given: here.append(1) or saved(*given))
    if other != "sound":
        command = [sys.executable, "-c", "pass"] if other == "dies" else [str(tmp_path / "absent")]
        monkeypatch.setattr(subprocess, "Popen", lambda _, **options: popen(command, **options))
    drawings = [partial(draw, number) for number in range(4)] + [draw_with_a_lambda]
    with press.Press(SETTINGS, shared=True) as shared:
        pictures = [shared.add(one) for one in drawings]
        written = [undated(picture()) for picture in reversed(pictures)][::-1]
    with matplotlib.rc_context(SETTINGS):
        assert written == [undated(as_picture(one, "svg")) for one in drawings]
    assert 1 <= len(here) < 5 if other == "sound" else len(here) == 5
