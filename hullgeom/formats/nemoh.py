"""Nemoh's mesh: 2 and a symmetry flag, numbered nodes, then four nodes a panel. A row of zeros ends each list."""

from collections.abc import Iterator

import numpy as np

from hullgeom.errors import InputError
from hullgeom.formats.fortran import Row, read_rows
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.lid import without_lid
from hullgeom.formats.polygons import triangulate_quads
from hullgeom.formats.symmetry import with_mirror_image
from hullgeom.formats.text import decode
from hullgeom.messages import tr


def read_nemoh(data: bytes) -> Geometry:
    """The panels, with their mirror image in y = 0 if the flag asks for it."""
    rows = iter(read_rows(decode(data).split("\n")))
    header = next(rows, Row(1, []))
    if header.numbers[:2] not in ([2, 0], [2, 1]):
        raise header.error(tr("this is not a Nemoh mesh, which starts with 2 and a symmetry flag of 0 or 1"))
    nodes = [_node(row, number) for number, row in enumerate(_until_zeros(rows, tr("its nodes")), 1)]
    meaning = tr("a panel: four node numbers from 1 to {}", len(nodes))
    panels = [_panel(row, len(nodes), meaning) for row in _until_zeros(rows, tr("its panels"))]
    for row in rows:
        if any(row.numbers):
            raise row.error(tr("there are more numbers after the row of zeros that ends the panels"))
    geometry = without_lid(Geometry(triangulate_quads(nodes, np.array(panels, dtype=np.int64) - 1)))
    return with_mirror_image(geometry, axis=1) if header.numbers[1] else geometry


def _until_zeros(rows: Iterator[Row], items: str) -> Iterator[Row]:
    for row in rows:
        if row.numbers and not any(row.numbers):
            return
        yield row
    raise InputError(tr("the file is cut short: no row of zeros ends {}", items))


def _node(row: Row, number: int) -> list[float]:
    # Panels count nodes by their order, so a gap in the numbering would shift all that follow.
    if len(row.numbers) != 4 or row.numbers[0] != number:
        raise row.error(tr("expected node number {}, then its x, y and z", number))
    return row.numbers[1:]


def _panel(row: Row, nodes: int, meaning: str) -> list[int]:
    corners = row.whole(4, meaning)
    if len(row.numbers) > 4 or min(corners) < 1 or max(corners) > nodes:
        raise row.error(tr("expected {}", meaning))
    return corners
