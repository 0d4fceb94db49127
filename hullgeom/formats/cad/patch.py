"""Triangles on a NURBS face: a grid in (u, v), whose cells are cut by the face's outline."""

from collections.abc import Sequence

import numpy as np
import shapely

from hullgeom.arrays import Floats, Ints
from hullgeom.errors import InputError
from hullgeom.formats.cad.nurbs import Nurbs, grid, grid_lines, nearest_on_chords
from hullgeom.formats.cad.outline import Chart
from hullgeom.mesh import Mesh
from hullgeom.messages import tr

# Outlines are rounded to this many decimals of a cell, so that an edge on a grid line leaves no slivers.
_DECIMALS = 7
_CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


def whole_patch(surface: Nurbs, gap: float) -> Mesh:
    """An untrimmed surface."""
    u, v = grid_lines(surface, gap, np.zeros(2), np.ones(2))
    corners = _halves(_cells(u, v))
    return _without_collapsed(Mesh(surface.on_grid(u, v).reshape(-1, 3), corners[..., 0] * len(v) + corners[..., 1]))


def trimmed_patch(surface: Nurbs, loops: Sequence[Sequence[Floats]], gap: float, slack: float) -> Mesh:
    """The part of a surface inside the first loop and outside the others.

    A loop is its edges in order, as polylines within `slack` of the surface, with the face on their left. The
    triangles end on those polylines, so faces that share an edge meet without a gap.
    """
    chart = Chart(surface, gap, slack)
    rings = [chart.ring(loop) for loop in loops]
    low, high = rings[0][0].min(axis=0), rings[0][0].max(axis=0)
    if (high <= low).any():
        raise InputError(tr("its outline encloses nothing"))
    lines = grid_lines(surface, gap, low, high)
    counts = [np.arange(len(values), dtype=np.float64) for values in lines]
    outlines = [_mapped(uv, lines, counts).round(_DECIMALS) for uv, _ in rings]
    region, doubt = _region(outlines)
    corners = _triangles_within(region, _cells(*lines))
    # As complex numbers, pairs sort far faster.
    distinct, faces = np.unique(corners.reshape(-1, 2) @ [1, 1j], return_inverse=True)
    places = np.column_stack([distinct.real, distinct.imag])
    points = surface.at(_mapped(places, counts, lines))
    edges = [edge_points for _, edge_points in rings]
    _move_onto_edges(points, places, outlines, edges)
    mesh = _without_collapsed(Mesh(points, faces.reshape(-1, 3)))
    # Chords may cross where a face is narrower than the tolerance, and nowhere else.
    perimeter = sum(np.linalg.norm(np.diff(ring, axis=0), axis=1).sum() for ring in edges)
    if doubt * mesh.face_areas.sum() > gap * perimeter:
        raise InputError(tr("its outline crosses itself"))
    return mesh


def _mapped(pairs: Floats, old: Sequence[Floats], new: Sequence[Floats]) -> Floats:
    return np.column_stack([np.interp(pairs[:, axis], old[axis], new[axis]) for axis in (0, 1)])


def _cells(u: Floats, v: Floats) -> Ints:
    return grid(np.arange(len(u) - 1.0), np.arange(len(v) - 1.0)).reshape(-1, 2).astype(np.int64)


def _halves(cells: Ints) -> Ints:
    """Two triangles a cell. The diagonals alternate, so that the errors of twisted cells cancel."""
    turns = cells.sum(axis=1) % 2
    corners = cells[:, None] + _CORNERS[(np.arange(4) + turns[:, None]) % 4]
    return corners[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 2)


def _signed_areas(rings: Floats) -> Floats:
    x, y = np.moveaxis(rings - rings[..., :1, :], -1, 0)
    return (x * np.roll(y, -1, axis=-1) - y * np.roll(x, -1, axis=-1)).sum(axis=-1) / 2


def _region(outlines: list[Floats]) -> tuple[shapely.Geometry, float]:
    """What the outlines enclose, and the share of it that is in doubt."""
    polygon = shapely.Polygon(outlines[0], outlines[1:])
    region = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    if not region.area:
        raise InputError(tr("its outline encloses nothing"))
    # The two areas agree only if the outer loop runs anticlockwise, holes clockwise within it, and none cross.
    wound = sum(float(_signed_areas(outline)) for outline in outlines)
    return region, abs(1 - wound / region.area)


def _triangles_within(region: shapely.Geometry, cells: Ints) -> Floats:
    """Anticlockwise triangles that cover the region, none of them in more than one cell."""
    shapely.prepare(region)
    boxes = shapely.box(*cells.T, *(cells.T + 1))
    inside = shapely.contains_properly(region, boxes)
    pieces = shapely.get_parts(shapely.intersection(boxes[~inside & shapely.intersects(region, boxes)], region))
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(pieces[shapely.area(pieces) > 0]))
    cut = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].round(_DECIMALS + 2)
    cut = np.where(_signed_areas(cut)[:, None, None] < 0, cut[:, ::-1], cut)
    return np.concatenate([_halves(cells[inside]), cut])


def _move_onto_edges(points: Floats, places: Floats, outlines: list[Floats], edges: list[Floats]) -> None:
    """Put those of `points` whose `places` are on an outline on the edge in space that it stands for."""
    flat, spatial = (
        np.concatenate([np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in rings])
        for rings in (outlines, edges)
    )
    reach, spots = 10.0**-_DECIMALS, shapely.points(places)
    vertex, chord = shapely.STRtree(shapely.linestrings(flat)).query(spots, "dwithin", reach)
    points[vertex] = nearest_on_chords(points[vertex], spatial[chord, 0], spatial[chord, 1])
    at_start = np.abs(places[vertex] - flat[chord, 0]).max(axis=1) <= reach
    points[vertex[at_start]] = spatial[chord[at_start], 0]


def _without_collapsed(mesh: Mesh) -> Mesh:
    """At a pole, one triangle of each cell has two corners in one place."""
    corners = mesh.triangles
    return mesh.selected((corners != np.roll(corners, 1, axis=1)).any(axis=2).all(axis=1))
