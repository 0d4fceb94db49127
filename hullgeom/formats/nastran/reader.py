"""Shells and solids to a surface. Bars, springs, loads and properties bound no volume, and are passed over."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import meshio
import numpy as np

from hullgeom.arrays import Floats
from hullgeom.formats.elements import skin_of_elements
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.libraries import contained
from hullgeom.formats.nastran.cards import Card, read_cards
from hullgeom.formats.nastran.points import SYSTEMS, placed
from hullgeom.formats.text import decode
from hullgeom.messages import tr, tr_count


class _Element(NamedTuple):
    """meshio's names for it without and with middle nodes, and the corners that each of those lies between.

    `edges` are in Nastran's order, and `order` puts all the nodes in VTK's. `offset` is the field of ZOFFS.
    """

    plain: str
    corners: int
    curved: str = ""
    edges: str = ""
    order: tuple[int, ...] = ()
    offset: int | None = None


_TRIANGLE, _QUAD = _Element("triangle", 3, offset=6), _Element("quad", 4, offset=7)
_CURVED_TRIANGLE = _Element("triangle", 3, "triangle6", "01 12 20")
_CURVED_QUAD = _Element("quad", 4, "quad8", "01 12 23 30")
_PYRAMID = _Element("pyramid", 5, "pyramid13", "01 12 23 30 04 14 24 34")
_ELEMENTS = {
    "CTRIA3": _TRIANGLE,
    "CTRIAR": _TRIANGLE,
    "CTRIA6": _CURVED_TRIANGLE._replace(offset=9),
    "CTRAX6": _CURVED_TRIANGLE,
    "CTRIAX6": _CURVED_TRIANGLE,
    "CQUAD4": _QUAD,
    "CQUADR": _QUAD,
    "CSHEAR": _Element("quad", 4),
    "CQUAD8": _CURVED_QUAD._replace(offset=15),
    "CQUAD": _CURVED_QUAD,
    "CQUAD9": _CURVED_QUAD,
    "CTETRA": _Element("tetra", 4, "tetra10", "01 12 20 03 13 23"),
    "CPYRAM": _PYRAMID,
    "CPYRA": _PYRAMID,
    "CPENTA": _Element("wedge", 6, "wedge15", "01 12 20 03 14 25 34 45 53", (*range(9), 12, 13, 14, 9, 10, 11)),
    "CHEXA": _Element(
        "hexahedron",
        8,
        "hexahedron20",
        "01 12 23 30 04 15 26 37 45 56 67 74",
        (*range(12), *range(16, 20), *range(12, 16)),
    ),
}
_NODES_ALTERNATE = ("CTRAX6", "CTRIAX6")
_WITH_CENTRE = ("CQUAD", "CQUAD9")
_FIRST_NODE = 2


def read_nastran(data: bytes) -> Geometry:
    """The surface through the nodes. A shell's thickness, material angle and offset do not move it."""
    cards = _by_name(decode(data).replace("\N{NO-BREAK SPACE}", " "))
    grids = {card.whole(0): card for card in cards["GRID"]}
    systems = {card.whole(0): card for name in SYSTEMS for card in cards[name]}
    points = list(placed(list(grids.values()), systems, cards["GRDSET"][0].whole(1) if cards["GRDSET"] else 0))
    rows = {number: row for row, number in enumerate(grids)}
    cells = defaultdict(list)
    offsets = []
    for name, element in _ELEMENTS.items():
        for card in cards[name]:
            kind, nodes = _cell(card, element, rows, points)
            cells[kind].append(nodes)
            if element.offset and card.text(element.offset):
                offsets.append(card.text(element.offset) in ("TOP", "BOTTOM") or card.real(element.offset) != 0)
    with contained("nastran"):
        geometry = skin_of_elements(meshio.Mesh(np.reshape(points, (-1, 3)), list(cells.items())))
    notes = list(geometry.notes)
    if any(offsets):
        offset = tr_count("the offset (ZOFFS) of {:,} shell", "the offset (ZOFFS) of {:,} shells", sum(offsets))
        notes.append(tr("took the surface through the nodes, without {}", offset))
    if repeats := len(cards["GRID"]) - len(grids):
        cause = tr_count("{:,} GRID card repeats a number", "{:,} GRID cards repeat a number", repeats)
        notes.append(cause + tr(", and the last of each is used"))
    return replace(geometry, notes=tuple(notes))


def _by_name(text: str) -> dict[str, list[Card]]:
    wanted = {"GRID", "GRDSET", *SYSTEMS, *_ELEMENTS}
    cards = defaultdict(list)
    for card in read_cards(text):
        word = card.name.partition(" ")[0]
        if card.name in wanted:
            cards[card.name].append(card)
        elif word in wanted:
            raise card.error(tr("is not in fields of 8 or 16 columns, nor parted by commas"))
        elif word.startswith(("INCLUDE", "=")) or (word == "BEGIN" and cards):
            raise card.error(tr("moves or adds nodes, and is not read; write one flat mesh"))
    return cards


def _cell(card: Card, element: _Element, rows: dict[int, int], points: list[Floats]) -> tuple[str, list[int]]:
    """Its kind, and the rows of its nodes. A middle node that is left out is added to `points`, on a straight edge."""
    edges = element.edges.split()
    count = element.corners + len(edges) + (card.name in _WITH_CENTRE)
    numbers = [card.whole(_FIRST_NODE + index) for index in range(count)]
    if card.name in _NODES_ALTERNATE:
        numbers = numbers[::2] + numbers[1::2]
    if not all(numbers[: element.corners]):
        raise card.error(tr("needs a GRID at each of its {} corners", element.corners))
    if missing := [number for number in numbers if number and number not in rows]:
        raise card.error(tr("refers to GRID {}, which the file does not have", missing[0]))
    nodes = [rows[number] for number in numbers[: element.corners]]
    if not any(numbers[element.corners :]):
        return element.plain, nodes
    for number, edge in zip(numbers[element.corners :], edges, strict=False):
        if not number:
            points.append((points[nodes[int(edge[0])]] + points[nodes[int(edge[1])]]) / 2)
        nodes.append(rows[number] if number else len(points) - 1)
    if card.name in _WITH_CENTRE and numbers[-1]:
        return "quad9", [*nodes, rows[numbers[-1]]]
    return element.curved, [nodes[index] for index in element.order] or nodes
