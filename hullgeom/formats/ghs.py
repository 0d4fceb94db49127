"""GHS geometry files: shapes made of sections, placed as components, gathered into parts.

After Creative Systems' "Geometry File Format". Lengths are always feet, with x aft and y to starboard.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

from hullgeom import booleans
from hullgeom.errors import InputError, naming
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.text import decode
from hullgeom.loft import Section, loft_halves, loft_whole
from hullgeom.loft.outline import MIRROR, area, to_centreline
from hullgeom.loft.surface import LARGEST_COORDINATE
from hullgeom.mesh import Mesh
from hullgeom.messages import tr, tr_join
from hullgeom.solid import Solid

_FOOT = 0.3048
_DISPLACER = 1
_OTHER_PARTS = {4: tr("tanks are left out"), 10: tr("sails are left out")}
# The format's own standard of accuracy in volume.
_NOTABLE_DIFFERENCE = 0.003
_NAMES_SHOWN = 5


@dataclass(frozen=True)
class _Shape:
    name: str
    sections: list[Section]
    remarks: list[str]


@dataclass(frozen=True)
class _Component:
    name: str
    side: int
    effectiveness: float
    shift: list[float]
    shape: _Shape


@dataclass(frozen=True)
class _Part:
    name: str
    kind: int
    components: list[_Component]


def read_ghs(data: bytes) -> Geometry:
    """The displacer parts as one solid, in feet, with x forward and y to port."""
    parts, unused = _read_parts(_Lines(decode(data)))
    notes = [tr("read in feet, and turned from GHS's x aft and y to starboard to x forward and y to port")]
    solids = [solid for part in parts if part.kind == _DISPLACER and (solid := _part_solid(part, notes))]
    if not solids:
        raise InputError(tr("it has no displacer part (type 1) with any volume, so there is no hull"))
    for kind, words in _OTHER_PARTS.items():
        if names := [part.name for part in parts if part.kind == kind]:
            notes.append(tr("{}: {}", words, _listed(names)))
    if unused:
        notes.append(tr("components that belong to no part are left out: {}", _listed(unused)))
    hull = _united(solids, tr("the displacer parts"), notes)
    return Geometry(Mesh(hull.vertices * [-1, -1, 1] + 0.0, hull.faces), _FOOT, tuple(dict.fromkeys(notes)))


class _Lines:
    """A file's lines after the title, without blank ones and comments."""

    def __init__(self, text: str) -> None:
        lines = [(number, line.strip()) for number, line in enumerate(text.replace("−", "-").split("\n"), 1)]
        lines = [(number, line) for number, line in lines if line and not line.startswith("\\")]
        first = next((index for index, (_, line) in enumerate(lines) if line == "*"), None)
        if first is None:
            raise InputError(tr("it is not a GHS geometry file: no line holds the lone * that starts a shape"))
        self._ahead = lines[first:][::-1]
        self._number, self._line = 0, ""

    def peek(self) -> str:
        if not self._ahead:
            raise InputError(tr("it is cut short: the closing **** is missing"))
        return self._ahead[-1][1]

    def in_record(self) -> bool:
        return not self.peek().startswith("*")

    def take(self) -> str:
        self.peek()
        self._number, self._line = self._ahead.pop()
        return self._line

    def name(self) -> str:
        name = self.take().split("\\")[0].strip()
        if name.startswith("*") or not name.isprintable():
            raise self.error(tr("a name"))
        return name

    def fields(self) -> list[str]:
        line = self.take().rstrip(",")
        return [field.strip() for field in line.split(",")] if "," in line else line.split()

    def numbers(self, what: str, count: int) -> list[float]:
        return self.parsed(self.fields(), what, count)

    def parsed(self, fields: list[str], what: str, count: int) -> list[float]:
        try:
            values = [float(field) for field in fields]
        except ValueError:
            raise self.error(what) from None
        if len(values) != count or not all(abs(value) <= LARGEST_COORDINATE for value in values):
            raise self.error(what)
        return values

    def integer(self, what: str, least: int, most: float = math.inf) -> int:
        (value,) = self.numbers(what, 1)
        if not (value.is_integer() and least <= value <= most):
            raise self.error(what)
        return int(value)

    def error(self, expected: str) -> InputError:
        return InputError(tr("line {}: expected {}, not {!r}", self._number, expected, self._line[:40]))


def _read_parts(lines: _Lines) -> tuple[list[_Part], list[str]]:
    """The parts, and the names of the components that none of them uses."""
    shapes: dict[str, _Shape] = {}
    components: dict[str, _Component] = {}
    parts = []
    while (mark := lines.take()) != "****":
        if mark == "*":
            shape = _read_shape(lines)
            shapes[shape.name] = shape
        elif mark == "**":
            component = _read_component(lines, shapes)
            components[component.name] = component
        elif mark == "***":
            parts.append(_read_part(lines, components))
        elif re.fullmatch(r"\*[A-Za-z]+", mark):
            # Critical points and the like hold no geometry.
            while lines.in_record():
                lines.take()
        else:
            raise lines.error(tr("the asterisks that start a shape, a component or a part"))
    return parts, sorted(components.keys() - {component.name for part in parts for component in part.components})


def _read_shape(lines: _Lines) -> _Shape:
    name = lines.name()
    sections: list[Section] = []
    remarks = []
    for _ in range(lines.integer(tr("the number of sections, 2 or more"), 2)):
        x, count = lines.numbers(tr("a section's position and its number of points"), 2)
        if count < 1 or not count.is_integer():
            raise lines.error(tr("a section's position and its number of points"))
        if sections and x < sections[-1].x:
            raise lines.error(tr("a section aft of the one before, at {:g}", sections[-1].x))
        points = []
        for _ in range(int(count)):
            fields = lines.fields()
            if fields[2:3] not in ([], [""], ["0"], ["1"], ["2"], ["3"]):
                raise lines.error(tr("a point, with a surface code from 0 to 3 if it has one"))
            points.append(lines.parsed(fields[:2], tr("a point's two coordinates"), 2))
            if any(fields[3:4]) and lines.parsed(fields[3:4], tr("a point with a radius"), 1) != [0]:
                remarks.append(tr("its arcs are taken as straight lines between their points"))
        sections.append(Section(x, np.array(points)))
    if lines.in_record() and not lines.peek().upper().startswith("PROP"):
        shell = lines.numbers(tr("three shell thicknesses"), 3)
        if any(shell):
            remarks.append(
                tr("its sections already include a shell of {:g}, {:g} and {:g} ft (bottom, sides, top)", *shell)
            )
    if lines.peek().upper().startswith("PROP"):
        remarks.append(tr("its table of calibrated properties is not used"))
        while lines.in_record():
            lines.take()
    return _Shape(name, sections, remarks)


def _read_component(lines: _Lines, shapes: dict[str, _Shape]) -> _Component:
    name = lines.name()
    side = lines.integer(tr("a side of -1, 0 or 1"), -1, 1)
    (effectiveness,) = lines.numbers(tr("an effectiveness"), 1)
    shift = lines.numbers(tr("the three coordinates of an origin shift"), 3)
    if (shape := shapes.get(lines.name())) is None:
        raise lines.error(tr("the name of a shape defined above"))
    if lines.in_record():
        lines.numbers(tr("three freeboard margins"), 3)
    return _Component(name, side, effectiveness, shift, shape)


def _read_part(lines: _Lines, components: dict[str, _Component]) -> _Part:
    name = lines.name()
    if not lines.peek().isdigit():
        lines.take()  # The fluid's name, which may be blank.
    if (kind := lines.integer(tr("a part's type"), 0)) not in (_DISPLACER, *_OTHER_PARTS):
        raise lines.error(tr("a part's type: 1 (displacer), 4 (tank) or 10 (sail)"))
    lines.numbers(tr("a specific gravity"), 1)
    lines.numbers(tr("the three coordinates of a reference point"), 3)
    members = []
    for _ in range(lines.integer(tr("the number of components"), 1)):
        if (component := components.get(lines.name())) is None:
            raise lines.error(tr("the name of a component defined above"))
        members.append(component)
    while lines.in_record():
        if lines.take() in components and kind == _DISPLACER:
            raise lines.error(tr("no more than {} components", len(members)))
    return _Part(name, kind, members)


def _part_solid(part: _Part, notes: list[str]) -> Solid | None:
    added: list[Solid] = []
    deducted: list[Solid] = []
    for component in part.components:
        with naming(tr("shape {}", component.shape.name)):
            solid = _component_solid(component, notes)
        weight = abs(component.effectiveness)
        if weight != 1:
            name, given, volume = component.name, component.effectiveness, solid.volume
            cause = tr("component {} has an effectiveness of {:g}, which a solid cannot have", name, given)
            kept, lost = tr("its {:.6g} ft³ count in full", volume), tr("its {:.6g} ft³ are left out", volume)
            notes.append(tr("{}: {}", cause, kept if weight >= 0.5 else lost))
        if weight >= 0.5:
            (added if component.effectiveness > 0 else deducted).append(solid)
    if not added:
        if deducted:
            raise InputError(tr("part {} has only deducting components, and nothing to take them from", part.name))
        return None
    whole = _united(added, tr("the components of part {}", part.name), notes)
    if not deducted:
        return whole
    left = booleans.difference(whole, deducted)
    idle = left.volume - whole.volume + sum(solid.volume for solid in deducted)
    if idle > _NOTABLE_DIFFERENCE**2 * whole.volume:
        notes.append(
            tr("{:.4g} ft³ of the deductions of part {} lie outside it or overlap, and take nothing", idle, part.name)
        )
    return left if len(left.faces) else None


def _component_solid(component: _Component, notes: list[str]) -> Solid:
    shape = component.shape
    notes += [tr("shape {}: {}", shape.name, remark) for remark in shape.remarks]
    sections = shape.sections
    if component.side:
        mesh = loft_whole(sections, deck=True)
        mesh = mesh.mirrored() if component.side < 0 else mesh
        areas = [abs(area(points)) for _, points in sections]
    else:
        if all(points[:, 0].max() <= 0 for _, points in sections):
            sections = [Section(x, points * MIRROR) for x, points in sections]
        sections = [Section(x, points if area(to_centreline(points)) >= 0 else points[::-1]) for x, points in sections]
        mesh = _both_sides(sections)
        areas = [2 * area(to_centreline(points)) for _, points in sections]
    solid = Solid(mesh.vertices + component.shift, mesh.faces)
    by_trapezoids = float(np.trapezoid(areas, [x for x, _ in sections]))
    if abs(solid.volume - by_trapezoids) > _NOTABLE_DIFFERENCE * by_trapezoids > 0:
        ruled = tr("shape {}, ruled straight between its sections", shape.name)
        excess = solid.volume / by_trapezoids - 1
        notes.append(tr("{}, holds {:+.1%} against the trapezoidal rule on their areas", ruled, excess))
    return solid


def _both_sides(halves: list[Section]) -> Mesh:
    if all(points[:, 0].min() > 0 and np.array_equal(points[0], points[-1]) for _, points in halves):
        one = loft_whole(halves, deck=True)
        return Mesh.joined([one, one.mirrored()])
    # A stem has no area to tell which way it runs.
    halves = [Section(x, points if points[:, 0].any() else np.unique(points, axis=0)) for x, points in halves]
    return loft_halves(halves, deck=True)


def _united(solids: list[Solid], what: str, notes: list[str]) -> Solid:
    if len(solids) == 1:
        return solids[0]
    whole = booleans.union(solids)
    overlap = sum(solid.volume for solid in solids) - whole.volume
    if overlap > _NOTABLE_DIFFERENCE**2 * whole.volume:
        notes.append(tr("{} overlap by {:.4g} ft³, which is counted once", what, overlap))
    return whole


def _listed(names: list[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return tr_join(names[:_NAMES_SHOWN]) + (tr(" and {} more", more) if more > 0 else "")
