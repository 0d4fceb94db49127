"""A Rhino file's visible objects, with block instances in their places."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import rhino3dm

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.formats.cad import tolerance
from hullgeom.formats.cad.notes import reading_note
from hullgeom.formats.cad.rhino_chunks import count_shapes
from hullgeom.formats.cad.rhino_shapes import EXPORT_ADVICE, Shape, curved_shape, stored_mesh
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.geometry import Geometry
from hullgeom.mesh import Mesh
from hullgeom.messages import tr, tr_count

_CURVED = (rhino3dm.Brep, rhino3dm.Surface)
_WANTED = (*_CURVED, rhino3dm.Mesh, rhino3dm.SubD, rhino3dm.InstanceReference)
_NO_UNIT = ("None", "Unset", "CustomUnits")  # Not translated: rhino3dm's names.


@dataclass(frozen=True)
class _Placed:
    source: Any
    matrix: Floats


def tessellate(data: bytes) -> Geometry:
    """The triangles of a 3dm file."""
    model = rhino3dm.File3dm.FromByteArray(data)
    if model is None:
        raise InputError(tr("it is damaged, or from a newer Rhino than rhino3dm reads"))
    lost = count_shapes(data) - sum(isinstance(source.Geometry, _WANTED) for source in model.Objects)
    if lost > 0:
        raise InputError(tr("{:,} of its objects cannot be read, so it may be damaged; {}", lost, EXPORT_ADVICE))
    scene = _Scene(model)
    if not scene.placed:
        hidden = tr_count(", and {:,} hidden object", ", and {:,} hidden objects", len(scene.hidden))
        raise InputError(tr("it has no visible surfaces, solids or meshes") + hidden * bool(scene.hidden))
    gap = None
    if any(isinstance(placed.source.Geometry, _CURVED) for placed in scene.placed):
        rough, _ = scene.triangles(None)
        # With no face to measure, the fine pass says what is wrong.
        size = tolerance.hull_size(rough) if len(rough.faces) else 1.0
        gap = tolerance.rounded(size * tolerance.GRID_SHARE_OF_SIZE)
    mesh, borrowed = scene.triangles(gap)
    if not len(mesh.faces):
        raise InputError(tr("its visible objects have no faces"))
    unit = _unit(model.Settings.ModelUnitSystem)
    notes = [reading_note(unit, gap)]
    if scene.hidden:
        objects = tr_count("{:,} object", "{:,} objects", len(scene.hidden))
        notes.append(tr("left out {}, hidden or on hidden layers", objects))
    if borrowed:
        faces = tr_count("{:,} face", "{:,} faces", borrowed)
        notes.append(tr("used Rhino's render mesh, which may be coarse, for {}", faces))
    return Geometry(mesh, unit, tuple(notes))


def _unit(system: Any) -> float | None:
    if system.name in _NO_UNIT:
        return None
    return float(f"{rhino3dm.UnitSystem.UnitScale(system, rhino3dm.UnitSystem.Meters):.12g}")


class _Scene:
    def __init__(self, model: Any) -> None:
        self._model = model
        self._layers = {layer.Index: layer for layer in model.Layers}
        self._layers_by_id = {layer.Id: layer for layer in self._layers.values()}
        self._objects = {source.Attributes.Id: source for source in model.Objects}
        self._shapes: dict[tuple[Any, float | None], Shape] = {}
        self.hidden: set[Any] = set()
        top = [
            source
            for source in self._objects.values()
            if not source.Attributes.IsInstanceDefinitionObject
            and source.Attributes.ActiveSpace != rhino3dm.ActiveSpace.PageSpace
        ]
        self.placed = list(self._walk(top, np.eye(4), ()))

    def triangles(self, gap: float | None) -> tuple[Mesh, int]:
        """Everything, to `gap` or roughly, and how many faces are render meshes."""
        meshes, count, borrowed = [Mesh([], [])], 0, 0
        for placed in self.placed:
            linear, offset = placed.matrix[:3, :3], placed.matrix[:3, 3]
            shape = self._shape(placed.source, gap and tolerance.rounded(gap / float(np.linalg.norm(linear, 2))))
            count += sum(len(mesh.faces) for mesh in shape.meshes)
            check_triangles(count)
            meshes += [mesh.transformed(linear).translated(offset) for mesh in shape.meshes]
            borrowed += shape.borrowed
        return Mesh.joined(meshes), borrowed

    def _shape(self, source: Any, gap: float | None) -> Shape:
        geometry = source.Geometry
        curved = isinstance(geometry, _CURVED)
        key = source.Attributes.Id, gap if curved else None
        if key not in self._shapes:
            try:
                self._shapes[key] = (
                    curved_shape(geometry, gap, self._model.Settings.ModelAbsoluteTolerance)
                    if curved
                    else Shape([stored_mesh(geometry)])
                )
            except InputError as error:
                raise InputError(tr("{}: {}", self._name(source), error)) from None
        return self._shapes[key]

    def _walk(self, sources: list[Any], matrix: Floats, blocks: tuple[Any, ...]) -> Iterator[_Placed]:
        for source in sources:
            geometry = source.Geometry
            if not isinstance(geometry, _WANTED):
                continue
            if not self._visible(source.Attributes):
                self.hidden.add(source.Attributes.Id)
            elif isinstance(geometry, rhino3dm.SubD):
                raise InputError(tr("{} is a SubD: convert it with ToNURBS, or {}", self._name(source), EXPORT_ADVICE))
            elif isinstance(geometry, rhino3dm.InstanceReference):
                block = geometry.ParentIdefId
                if block in blocks:
                    raise InputError(tr("it is damaged: a block contains itself"))
                placement = np.array([[getattr(geometry.Xform, f"M{i}{j}") for j in range(4)] for i in range(4)])
                yield from self._walk(self._members(block), matrix @ placement, (*blocks, block))
            else:
                yield _Placed(source, matrix)

    def _members(self, block: Any) -> list[Any]:
        definition = self._model.InstanceDefinitions.FindId(block)
        members = [] if definition is None else list(definition.GetObjectIds())
        if definition is not None and definition.SourceArchive and not members:
            name = definition.Name
            raise InputError(tr("block {!r} is linked to another file: embed it, or {}", name, EXPORT_ADVICE))
        if definition is None or any(member not in self._objects for member in members):
            raise InputError(tr("it is damaged: the contents of a block are missing"))
        return [self._objects[member] for member in members]

    def _visible(self, attributes: Any) -> bool:
        layer = self._layers.get(attributes.LayerIndex)
        for _ in self._layers:  # Bounded, in case a layer is its own ancestor.
            if layer is None or not layer.Visible:
                break
            layer = self._layers_by_id.get(layer.ParentLayerId)
        return attributes.Visible and attributes.Mode != rhino3dm.ObjectMode.Hidden and (layer is None or layer.Visible)

    def _name(self, source: Any) -> str:
        attributes = source.Attributes
        layer = self._layers.get(attributes.LayerIndex)
        name = repr(attributes.Name) if attributes.Name else str(attributes.Id)
        return tr("object {}", name) + ("" if layer is None else tr(" on layer {!r}", layer.Name))
