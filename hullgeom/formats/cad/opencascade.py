"""Tessellate with Open CASCADE, through cascadio, to a tolerance that suits the hull."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from hullgeom.errors import InputError
from hullgeom.formats.cad import agreement, tolerance
from hullgeom.formats.cad.glb import Face, joined, placed_faces
from hullgeom.formats.cad.notes import reading_note
from hullgeom.formats.geometry import Geometry
from hullgeom.messages import tr, tr_count

# Open CASCADE works in millimetres, and takes a file without a unit to be in them.
_MILLIMETRE = 0.001
# cascadio writes STEP out in metres, but IGES in millimetres.
_OUTPUT_MILLIMETRES = {"step": 1000.0, "iges": 1.0}
_ROUGH_SHARE_OF_EDGE = 0.05
_RADIANS = 0.5
_MOST_REFINEMENT = 5
_SECOND_OPINION = 1.2


@dataclass(frozen=True)
class Model:
    """A file, with the unit and the number of faces that its text declares."""

    data: bytes
    kind: Literal["step", "iges"]
    unit: float | None
    face_count: int

    def faces(self, gap: float | None) -> list[Face]:
        """Tessellated to `gap`, or roughly without one. Lengths are in the file's own numbers."""
        import cascadio

        millimetres = (self.unit or _MILLIMETRE) / _MILLIMETRE
        glb = cascadio.load(
            self.data,
            self.kind,
            tol_linear=_ROUGH_SHARE_OF_EDGE if gap is None else gap * millimetres,
            tol_relative=gap is None,
            tol_angular=_RADIANS,
            merge_primitives=False,
        )
        faces = placed_faces(glb, _OUTPUT_MILLIMETRES[self.kind] / millimetres) if glb else []
        if not faces:
            raise InputError(tr("no surfaces could be read from it: it holds only curves and points, or it is damaged"))
        return faces


def tessellate(model: Model) -> Geometry:
    """A rough pass finds the hull's size, and then checks the fine pass."""
    rough = model.faces(None)
    size = tolerance.hull_size(joined(rough))
    gap = tolerance.rounded(size * tolerance.SHARE_OF_SIZE)
    _check_precision(rough, gap)
    faces = model.faces(gap)
    excess = _mean_gap(faces, gap) / (size * tolerance.MEAN_SHARE_OF_SIZE)
    if excess > 1:
        # A little finer than in proportion, because triangles do not shrink quite in step.
        gap = tolerance.rounded(gap / min(1.2 * excess, _MOST_REFINEMENT))
        faces = model.faces(gap)
    if not agreement.agree(faces, rough, gap):
        faces = agreement.majority(faces, model.faces(gap * _SECOND_OPINION), rough, gap)
    if not faces:
        raise InputError(tr("its faces come out differently each time that they are tessellated, so it may be damaged"))
    notes = [reading_note(model.unit, gap)]
    expected = max(model.face_count, _distinct(rough))
    if (lost := expected - _distinct(faces)) > 0:
        total = tr_count("{:,} face", "{:,} faces", expected)
        notes.append(tr("{:,} of its {} could not be tessellated, which may leave gaps", lost, total))
    return Geometry(joined(faces), model.unit, tuple(notes))


def _distinct(faces: list[Face]) -> int:
    return len({face.source for face in faces})


def _check_precision(faces: list[Face], gap: float) -> None:
    areas = [face.mesh.face_areas.sum() for face in faces]
    grain = np.quantile([face.grain for face in faces], 0.5, weights=areas, method="inverted_cdf")
    if grain > gap:
        cause = tr("it lies so far from the origin that its coordinates would be rounded to steps of {:.2g}", grain)
        raise InputError(cause + tr("; move it near the origin and export it again"))


def _mean_gap(faces: list[Face], gap: float) -> float:
    """The mean distance from the triangles to the true surface, judged by how the normals turn along the edges."""
    mesh = joined(faces)
    corners, normals = mesh.triangles, np.concatenate([face.normals for face in faces])[mesh.faces]
    edges, turns = corners - np.roll(corners, 1, axis=1), normals - np.roll(normals, 1, axis=1)
    # An arc rises an eighth of chord times turn. A knuckle or a pole turns the normal without any rise.
    rises = np.clip(np.nan_to_num((edges * turns).sum(axis=2)) / 8, -2 * gap, 2 * gap)
    return float(np.average(np.abs(rises.mean(axis=1)), weights=mesh.face_areas))
