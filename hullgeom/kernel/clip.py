"""Integrals of the part of a solid below a plane.

Every tetrahedron has its apex in the plane, so the cap adds nothing and is never built. The section's
integrals are sums over the cut segments, so no loops are assembled either.
A vertex in the plane is dry, which makes each result the limit from below.
"""

from typing import Any, NamedTuple

from hullgeom.arrays import Floats, Ints, Point
from hullgeom.kernel.compiled import inlined, kernel
from hullgeom.kernel.lanes import WIDTH, Lanes, lane, load, prefetch, push, total, where, zeros
from hullgeom.kernel.tree import BOX_ROWS, HIGH, LEAF_ROWS, LOW, Queues, Trees

Corners = tuple[Lanes, Lanes, Lanes]
# How far ahead of their use blocks are fetched: large trees do not fit the cache.
_BOXES_AHEAD, _LEAVES_AHEAD = 12, 6


class Frame(NamedTuple):
    """Right-handed unit axes in the solid's coordinates; `up` is the plane's normal."""

    forward: Point
    port: Point
    up: Point


class Integrals(NamedTuple):
    """Over the volume below the plane and over its section, in a frame's x, y and z."""

    volume: float
    volume_x: float
    volume_y: float
    volume_z: float
    area: float
    area_x: float
    area_y: float
    area_xx: float
    area_xy: float
    area_yy: float


@inlined
def dot(a: Any, b: Any) -> Any:
    """Of two triples of numbers or lanes."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def reach(half_extents: Any, up: Point) -> float:
    """How far a box rises above its centre."""
    return float(abs(up[0]) * half_extents[0] + abs(up[1]) * half_extents[1] + abs(up[2]) * half_extents[2])


@kernel
def clip_solid(trees: Trees, solid: int, frame: Frame, level: float, queues: Queues) -> Integrals:
    """The part of a solid where up·p < level. Coordinates are from the forest's origin."""
    return clip_inline(trees, solid, frame, level, queues)


@inlined
def clip_inline(trees: Trees, solid: int, frame: Frame, level: float, queues: Queues) -> Integrals:
    """The same, for a loop over many rooms: to pass the arrays takes longer than to clip a small one."""
    root = trees.roots[solid]
    centre = (root.centre[0], root.centre[1], root.centre[2])
    x, y, z = dot(frame.forward, centre), dot(frame.port, centre), dot(frame.up, centre)
    level -= z
    top = reach(root.half_extents, frame.up) * (1 + 1e-12)
    cut = Integrals(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if level < -top:
        return cut
    if level > top:
        volume, moment = root.volume, (root.moment[0], root.moment[1], root.moment[2])
    else:
        head, tail, count = _descend(trees, root.node, root.depth, frame.up, level, queues)
        apex = (level * frame.up[0], level * frame.up[1], level * frame.up[2])
        volume, moment = _sum_wet(trees.sums, queues.wet, count, apex)
        cut = _clip_leaves(trees.leaves, queues.crossed, head, tail, frame, level)
    whole = volume + cut.volume
    return Integrals(
        whole,
        dot(frame.forward, moment) + cut.volume_x + x * whole,
        dot(frame.port, moment) + cut.volume_y + y * whole,
        dot(frame.up, moment) + cut.volume_z + level * cut.volume + z * whole,
        cut.area,
        cut.area_x + x * cut.area,
        cut.area_y + y * cut.area,
        cut.area_xx + x * (2 * cut.area_x + x * cut.area),
        cut.area_xy + x * cut.area_y + y * (cut.area_x + x * cut.area),
        cut.area_yy + y * (2 * cut.area_y + y * cut.area),
    )


@inlined
def _rows(array: Floats, block: int, row: int) -> Corners:
    return load(array, block, row), load(array, block, row + 1), load(array, block, row + 2)


@inlined
def _descend(trees: Trees, root: int, depth: int, up: Point, level: float, queues: Queues) -> tuple[int, int, int]:
    """Sort boxes by the plane. Leaves on the waterline end in `crossed[head:tail]`, wet boxes in `wet[:count]`."""
    boxes = trees.boxes
    # The rows that hold a box's lowest corner; the opposite rows hold its highest.
    x = LOW if up[0] >= 0 else HIGH
    y = LOW if up[1] >= 0 else HIGH
    z = LOW if up[2] >= 0 else HIGH
    queues.crossed[0] = root
    head, tail, count = 0, 1, 0
    for _ in range(depth):
        level_end = tail
        for place in range(head, level_end):
            coming = queues.crossed[min(place + _BOXES_AHEAD, level_end - 1)]
            for row in range(BOX_ROWS):
                prefetch(boxes, coming, row)
            node = queues.crossed[place]
            lowest = load(boxes, node, x), load(boxes, node, y + 1), load(boxes, node, z + 2)
            highest = load(boxes, node, HIGH - x), load(boxes, node, HIGH - y + 1), load(boxes, node, HIGH - z + 2)
            wet = dot(up, highest) < level
            count = push(queues.wet, count, node * WIDTH, wet)
            tail = push(queues.crossed, tail, trees.first_child[node], wet ^ (dot(up, lowest) < level))
        head = level_end
    return head, tail, count


@inlined
def _sum_wet(sums: Floats, wet: Ints, count: int, apex: Point) -> tuple[float, Point]:
    """Volume and moment of the cones from the apex to all the triangles in the wet boxes."""
    first = second = zeros()
    for place in range(count):
        first, second = first + load(sums, wet[place], 0), second + load(sums, wet[place], 1)
    sixfold = _at_apex(first, 0, apex)
    moment = (
        (_at_apex(first, 4, apex) + sixfold * apex[0]) / 24,
        (_at_apex(second, 0, apex) + sixfold * apex[1]) / 24,
        (_at_apex(second, 4, apex) + sixfold * apex[2]) / 24,
    )
    return sixfold / 6, moment


@inlined
def _at_apex(terms: Lanes, start: int, apex: Point) -> Any:
    return lane(terms, start) - dot(apex, (lane(terms, start + 1), lane(terms, start + 2), lane(terms, start + 3)))


@inlined
def _in_frame(frame: Frame, level: float, point: Corners) -> Corners:
    return dot(frame.forward, point), dot(frame.port, point), dot(frame.up, point) - level


@inlined
def _choose(flags: Lanes, chosen: Corners, otherwise: Corners) -> Corners:
    return (
        where(flags, chosen[0], otherwise[0]),
        where(flags, chosen[1], otherwise[1]),
        where(flags, chosen[2], otherwise[2]),
    )


@inlined
def _clip_leaves(leaves: Floats, queue: Ints, head: int, tail: int, frame: Frame, level: float) -> Integrals:
    """Clip eight triangles at a time, without branches. Here z is measured from the plane.

    Corner a is the one alone on its side. The plane cuts off the tip (a, p, q), and the wet part is
    either that tip or the whole triangle less the tip. An uncut triangle has a tip of no size.
    """
    volume = volume_x = volume_y = volume_z = zeros()
    area = area_x = area_y = area_xx = area_xy = area_yy = zeros()
    for place in range(head, tail):
        coming = queue[min(place + _LEAVES_AHEAD, tail - 1)]
        for row in range(LEAF_ROWS):
            prefetch(leaves, coming, row)
        first = _in_frame(frame, level, _rows(leaves, queue[place], 0))
        second = _in_frame(frame, level, _rows(leaves, queue[place], 3))
        third = _in_frame(frame, level, _rows(leaves, queue[place], 6))
        parts_first = (first[2] < 0.0) ^ (second[2] < 0.0)
        parts_last = (second[2] < 0.0) ^ (third[2] < 0.0)
        ax, ay, az = _choose(parts_last, _choose(parts_first, second, third), first)
        bx, by, bz = _choose(parts_last, _choose(parts_first, third, first), second)
        cx, cy, cz = _choose(parts_last, _choose(parts_first, first, second), third)

        crossed = parts_first | parts_last
        along_b, along_c = where(crossed, az / (az - bz), 0.0), where(crossed, az / (az - cz), 0.0)
        px, py = ax + along_b * (bx - ax), ay + along_b * (by - ay)
        qx, qy = ax + along_c * (cx - ax), ay + along_c * (cy - ay)

        base_wet = bz < 0.0
        # Twice the area that the cut segment sweeps about the apex, anticlockwise seen from above.
        swept = where(base_wet, 1.0, -1.0) * (px * qy - py * qx)
        tip = zeros() - az * swept
        whole = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
        whole = where(base_wet, whole, 0.0)
        ends_x, ends_y = px + qx, py + qy

        volume = volume + (whole + tip)
        volume_x = volume_x + (whole * (ax + bx + cx) + tip * (ax + ends_x))
        volume_y = volume_y + (whole * (ay + by + cy) + tip * (ay + ends_y))
        volume_z = volume_z + (whole * (az + bz + cz) + tip * az)
        area = area + swept
        area_x = area_x + swept * ends_x
        area_y = area_y + swept * ends_y
        area_xx = area_xx + swept * (px * ends_x + qx * qx)
        area_xy = area_xy + swept * (ends_x * ends_y + px * py + qx * qy)
        area_yy = area_yy + swept * (py * ends_y + qy * qy)
    return Integrals(
        total(volume) / 6,
        total(volume_x) / 24,
        total(volume_y) / 24,
        total(volume_z) / 24,
        total(area) / 2,
        total(area_x) / 6,
        total(area_y) / 6,
        total(area_xx) / 12,
        total(area_xy) / 24,
        total(area_yy) / 12,
    )
