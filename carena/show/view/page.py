"""A pose as one HTML file that turns in a browser and fetches nothing."""

import base64
import hashlib
import html
import json
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from carena.show.formats.chart import as_picture
from carena.show.translation import Translator
from carena.show.view.cameras import directions
from carena.show.view.caption import caption_of
from carena.show.view.intact import tonnes
from carena.show.view.panel import draw_curve
from carena.show.view.pose import Pose
from carena.show.view.styles import CENTRES, STYLES
from carena.version import __version__
from hullgeom.messages import tr, tr_in

_SCRIPT_WORDS = {
    "quarter": tr_in("view", "Quarter"),
    "starboard": tr("Starboard"),
    "port": tr("Port"),
    "astern": tr_in("view", "Astern"),
    "above": tr_in("view", "Above"),
    "help": tr("Drag to turn, with Shift to move; scroll to zoom."),
    "failure": tr("The ship cannot be drawn: this browser has no WebGL 2, or has it turned off."),
}


def as_html(pose: Pose, translator: Translator) -> bytes:
    """Users' names are escaped text; none is in the script or its data."""
    folder, caption = files(__package__), caption_of(pose, translator)
    script = folder.joinpath("page.js").read_text(encoding="utf-8")
    kinds = {name: translator(style.label).lower() for name, style in STYLES.items()}
    liquids = {water.room: tr("{} m³ {}", tonnes(volume), kinds[water.kind]) for water, _, volume in pose.waters}
    immersed = {opening.name: kinds[opening.kind] for opening in pose.immersed}
    lists = {tr("Liquids and floodwater"): liquids, tr("Openings under water"): immersed}
    page = Template(folder.joinpath("page.html").read_text(encoding="utf-8")).substitute(
        lang=translator.lang,
        title=html.escape(caption.title[0]),
        subtitles="".join(_tag("p", line) for line in caption.title[1:]),
        warning=html.escape(caption.warning),
        facts=_table(caption.facts),
        notes="".join(_tag("p", note) for note in caption.notes),
        lists="".join(_details(heading, rows, translator) for heading, rows in lists.items() if rows),
        chart=base64.b64encode(as_picture(lambda figure: _chart(figure, pose), "svg", translator)).decode(),
        chart_name=html.escape(translator(tr("The righting curve"))),
        imprint=html.escape(translator(tr("Carena {}. Metres, tonnes and degrees.", __version__))),
        data=json.dumps(_scene(pose, translator), allow_nan=False),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode(errors="replace")


def _scene(pose: Pose, translator: Translator) -> dict[str, Any]:
    # Within the unit ball, where single precision is ample.
    middle = (pose.ship_points.min(axis=0) + pose.ship_points.max(axis=0)) / 2
    radius = np.linalg.norm(pose.ship_points - middle, axis=1).max()
    layers = [
        STYLES[name]._asdict()
        | {
            "name": name,
            "label": translator(STYLES[name].label),
            "points": base64.b64encode(((points - middle) / radius).astype("<f4").tobytes()).decode(),
            "cells": base64.b64encode(cells.astype("<u4").tobytes()).decode(),
            "corners": cells.shape[1],
            "centre": ((points.mean(axis=0) - middle) / radius).tolist() if name in CENTRES else None,
        }
        for name, (points, cells) in pose.layers.items()
    ]
    words = {key: translator(text) for key, text in _SCRIPT_WORDS.items()}
    return {"layers": layers, "eye": directions(pose.sign)[0].tolist(), "words": words}


def _chart(figure: Figure, pose: Pose) -> None:
    figure.set_size_inches(3.8, 2.5)
    draw_curve(figure.add_subplot(), pose)


def _tag(name: str, text: str) -> str:
    return f"<{name}>{html.escape(text)}</{name}>"


def _table(rows: dict[str, str]) -> str:
    cells = (_tag("th", key) + _tag("td", value) for key, value in rows.items())
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def _details(heading: str, rows: dict[str, str], translator: Translator) -> str:
    table = _table({name: translator(words) for name, words in rows.items()})
    return f"<details>{_tag('summary', translator(heading))}{table}</details>"
