"""Whether each cap is honest: buried, a deck, a transom, a small hole or high up. Anything else is refused."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.mesh import area_vectors
from hullgeom.messages import tr, tr_count
from hullgeom.probing import spread_over, unit, windings
from hullgeom.repair import tolerances
from hullgeom.repair.account import DefectError, Repair, place_of
from hullgeom.repair.closing import Capped, Opening
from hullgeom.repair.siding import keel_runs
from hullgeom.repair.topology import Edges, cone_volumes

_SAMPLES = 32
_BURIED, _ROOTED = 0.95, 0.25  # Share of a cap that lies in other shells: any shape, or if it is flat.
_FACING = 0.7  # Cosine.
_OVERHANGING = 0.5  # The same, for the transom of a dory or a counter, which may rake by 60°.
_FLAT = 0.02  # A flat cap's corners are within this share of its span from one plane.
_AT_THE_END = 0.05  # Share of the length.
_LOOSE_DECK = 0.25  # Share of the added deck's area.
_STEEPEST = 4.0  # Slope. Skin that stands square to a hole's rim is taken to round off within four radii.

_BOW_AFT = tr("; if the transom is open, the bow points the other way: see --forward")


class _Verdict(NamedTuple):
    kind: str
    area: float
    volume_bound: float
    edges: Floats


def judge_caps(capped: Capped, openings: list[Opening], *, flat_ends: bool) -> list[Repair]:
    """The account of the caps, or `DefectError` for the largest that cannot be defended."""
    judge = _Judge(capped, flat_ends)
    verdicts = defaultdict(list)
    for opening, buried in zip(openings, _buried_shares(capped, openings), strict=True):
        for verdict in (*judge.verdicts(opening, buried), *map(judge.crack, opening.cracks)):
            verdicts[verdict.kind].append(verdict)
    if "gap" in verdicts:
        raise judge.refusal(verdicts["gap"])
    repairs = []
    # Each transom has a place of its own to be checked.
    groups = [[one] for one in verdicts.pop("transom", [])]
    for found in (*verdicts.values(), *groups):
        kind = found[0].kind
        area = sum(verdict.area for verdict in found)
        edges = np.concatenate([verdict.edges for verdict in found])
        bound = sum(verdict.volume_bound for verdict in found)
        repairs.append(Repair(kind, _account_of(kind, len(found), area), len(found), area, bound, edges))
    return repairs


def _account_of(kind: str, count: int, area: float) -> str:
    openings = tr_count("{:,} opening", "{:,} openings", count)
    return {
        "hole": tr("filled {} of {:.4g} m² in all", tr_count("{:,} hole", "{:,} holes", count), area),
        "foot": tr("closed {} where one part stands in another", openings),
        "transom": tr("closed an open transom of {:.4g} m² with a flat plate", area),
        "end": tr("closed {} with flat plates", openings),
        "deck": tr("added a deck of {:.6g} m² over {}", area, openings),
        "high_gap": tr("closed {} of {:.4g} m² in all, high in the hull", openings, area),
    }[kind]


def _buried_shares(capped: Capped, openings: list[Opening]) -> Floats:
    """The share of each cap that has the inside of some shell just beyond it."""
    mesh, labels = capped.mesh, np.full(len(capped.shells), -1)
    for number, opening in enumerate(openings):
        labels[np.concatenate(opening.parts)] = number
    areas = np.bincount(labels + 1, mesh.face_areas, len(openings) + 1)[1:]
    tested = np.flatnonzero(areas > 1e-5 * mesh.face_areas.sum())
    points, normals = spread_over(mesh, labels, tested, _SAMPLES)
    inside = np.zeros(len(points), dtype=bool)
    for beyond in (tolerances.TOUCHING, tolerances.WIDEST_CRACK):
        inside |= windings(mesh, points + beyond * mesh.size * normals) > 0
    shares = np.zeros(len(openings))
    shares[tested] = inside.reshape(-1, _SAMPLES).mean(axis=1)
    return shares


def loose_decks(capped: Capped, idle: Bools, added_area: float) -> list[Repair]:
    """An ignored sheet under an added deck may be the real deck, within bulwarks. Its edge counts as a rim too."""
    mesh, shells, skin = capped.mesh, capped.shells, ~capped.is_cap
    plans = np.abs(np.bincount(shells, area_vectors(mesh.triangles)[:, 2] * skin))
    repairs = []
    for shell in np.flatnonzero(idle & (plans > _LOOSE_DECK * added_area)):
        sheet = Edges(mesh.selected(skin & (shells == shell)))
        if sheet.mesh.bounds[0, 2] > np.average(mesh.bounds[:, 2], weights=(2, 1)):
            message = tr("took the edge of an unjoined deck at z = {:.3f} m as a rim as well", sheet.mesh.bounds[0, 2])
            repairs.append(Repair("deck", message, 1, edges=sheet.segments(sheet.free)))
    return repairs


class _Judge:
    def __init__(self, capped: Capped, flat_ends: bool) -> None:
        self.capped, self.mesh, self.flat_ends = capped, capped.mesh, flat_ends
        volumes = cone_volumes(self.mesh)
        shell_volumes = np.bincount(capped.shells, volumes)
        self.main, self.volume = int(shell_volumes.argmax()), float(shell_volumes.max())
        self.skin = float(self.mesh.face_areas.sum())
        self.vectors = area_vectors(self.mesh.triangles)
        self.hull = self.mesh.selected(capped.shells == self.main)
        self.top = self.mesh.bounds[1, 2] - tolerances.TOUCHING * self.mesh.size
        at_top = self.mesh.vertices[self.mesh.faces, 2].min(axis=1) >= self.top
        self.top_is_open = not (at_top & ~capped.is_cap).any()
        middle = self.mesh.bounds[:, 2].mean()
        heights = (self.mesh.vertices[self.mesh.faces, 2].sum(axis=1) + middle) / 4
        self.centre_height = float(volumes @ heights / volumes.sum())

    def verdicts(self, opening: Opening, buried: float) -> list[_Verdict]:
        faces = np.concatenate(opening.parts)
        area = float(self.mesh.face_areas[faces].sum())
        bound = self._volume_bound(opening, faces, area)
        small = area <= tolerances.HOLE_AREA * self.skin and bound <= tolerances.HOLE_VOLUME * self.volume
        if buried >= _BURIED or (buried >= _ROOTED and opening.shell != self.main and self._is_flat(faces)):
            return [_Verdict("hole" if small and opening.shell == self.main else "foot", area, 0.0, opening.rim)]
        if self.flat_ends and not small and all(self._is_flat(part) for part in opening.parts):
            return [_Verdict("end", area, self._unevenness(faces) * area, opening.rim)]
        may_be_meant = area > tolerances.DECK_AREA * self.skin or self._is_cut_level_with_top(opening)
        if not self.flat_ends and (may_be_meant or not small):
            if self._is_transom(faces):
                return [self._plate("transom", faces)]
            if may_be_meant and (deck := self._deck_and_transom(opening)):
                return deck
        if not (small or self.flat_ends) and opening.rim[..., 2].min() > self.centre_height:
            return [_Verdict("high_gap", area, 0.0, opening.rim)]  # Like a deck, it adds no doubt below its rim.
        return [_Verdict("hole" if small else "gap", area, bound, opening.rim)]

    def crack(self, faces: Ints) -> _Verdict:
        filling = self._plate("hole", faces)
        width = 2 * filling.area / np.linalg.norm(np.diff(filling.edges, axis=1), axis=2).sum()
        return filling._replace(volume_bound=float(filling.area * width))

    def refusal(self, gaps: list[_Verdict]) -> DefectError:
        worst = max(gaps, key=lambda gap: gap.area)
        others = tr(" (the largest of {:,})", len(gaps)) if len(gaps) > 1 else ""
        place = place_of(worst.edges)
        message = tr("a gap of {:.4g} m²{} is too large to close honestly, at {}", worst.area, others, place)
        skin = self.mesh.selected(~self.capped.is_cap)
        return DefectError(message + self._hint(worst), skin, np.concatenate([gap.edges for gap in gaps]))

    def _hint(self, gap: _Verdict) -> str:
        """An opening that fills one face of the bounding box is likely to be a deck or a transom, turned."""
        points, (low, high) = gap.edges.reshape(-1, 3), self.hull.bounds
        spans, middle = np.ptp(points, axis=0) / (high - low), (points.mean(axis=0) - low) / (high - low)
        axis = int(spans.argmin())
        if self.flat_ends:
            return ""
        if abs(low[1] + high[1]) > 0.5 * (high - low)[1] and keel_runs(self.hull, gap.edges).sum() > 0.5:
            return tr("; if the mesh is half of the hull, see --mirror")
        at_the_bow = points[points[:, 0] > high[0] - _AT_THE_END * (high - low)[0]]
        is_blunt = len(at_the_bow) and (np.ptp(at_the_bow, axis=0) > 0.3 * (high - low))[1:].all()
        if is_blunt and spans[0] > 0.5 and middle[2] > 0.5:  # It is open together with the deck.
            return _BOW_AFT
        if abs(middle[axis] - 0.5) < 0.25 or np.delete(spans, axis).max() < 0.5:
            return ""
        towards = f"{'+' if middle[axis] > 0.5 else '-'}{'xyz'[axis]}"
        if towards == "+x":
            return _BOW_AFT
        return "" if towards in ("-x", "+z") else tr("; it opens towards {}: if it is the deck, see --up", towards)

    def _deck_and_transom(self, opening: Opening) -> list[_Verdict]:
        transom = [part for part in opening.parts if self._is_transom(part)]
        rest = [part for part in opening.parts if not any(part is plate for plate in transom)]
        if not rest:
            return [self._plate("transom", np.concatenate(transom))]
        deck = np.concatenate(rest)
        facing, area = self.vectors[deck].sum(axis=0), self.mesh.face_areas[deck]
        height = np.average(self.mesh.vertices[self.mesh.faces[deck], 2].mean(axis=1), weights=area + 1e-300)
        if facing[2] < _FACING * area.sum() or height < self.centre_height:
            return []
        # A rim that dips towards the keel has a piece of the side missing as well.
        if self.mesh.vertices[self.mesh.faces[deck], 2].min() < (self.hull.bounds[0, 2] + self.centre_height) / 2:
            return []
        return [self._plate("deck", deck), *([self._plate("transom", np.concatenate(transom))] if transom else [])]

    def _plate(self, kind: str, faces: Ints) -> _Verdict:
        """A deck adds no doubt below its rim; results above the rim are marked instead."""
        plate = Edges(self.mesh.selected(faces))
        area = float(plate.mesh.face_areas.sum())
        return _Verdict(
            kind, area, 0.0 if kind == "deck" else self._unevenness(faces) * area, plate.segments(plate.free)
        )

    def _is_cut_level_with_top(self, opening: Opening) -> bool:
        """As a brace is, in a mesh that ends at the waterline."""
        return self.top_is_open and bool(opening.rim[..., 2].min() >= self.top)

    def _is_transom(self, faces: Ints) -> bool:
        """At the hull's aft end; or low, and either in its after half or at the aft end of a float."""
        forward, _, up = unit(self.vectors[faces].sum(axis=0))
        if forward >= -(_OVERHANGING if up < 0 else _FACING) or not self._is_flat(faces):
            return False
        aftmost, _, lowest = self.mesh.vertices[self.mesh.faces[faces].ravel()].min(axis=0)
        own = self.mesh.selected(self.capped.shells == self.capped.shells[faces[0]])
        of_hull, of_own = ((aftmost - body.bounds[0, 0]) / body.extents[0] for body in (self.hull, own))
        is_low = lowest <= self.centre_height and forward < -_FACING
        return bool(of_hull <= _AT_THE_END or (is_low and (of_hull < 0.5 or of_own <= _AT_THE_END)))

    def _is_flat(self, faces: Ints) -> bool:
        span = np.linalg.norm(np.ptp(self.mesh.vertices[self.mesh.faces[faces].ravel()], axis=0))
        return bool(self._unevenness(faces) <= _FLAT * span)

    def _unevenness(self, faces: Ints) -> float:
        """Half the depth of a cap, along its own normal."""
        corners = self.mesh.vertices[self.mesh.faces[faces].ravel()]
        normal = unit(self.vectors[faces].sum(axis=0))
        return float(np.ptp(corners @ normal) if normal.any() else np.ptp(corners, axis=0).max()) / 2

    def _volume_bound(self, opening: Opening, faces: Ints, area: float) -> float:
        """What the missing skin could hold if it rose from the rim as steeply as the skin around it does."""
        lengths = np.linalg.norm(np.diff(opening.rim, axis=1)[:, 0], axis=1)
        if not area:
            return 0.0
        radius = 2 * area / lengths.sum()
        cosines = np.abs(unit(self.vectors[opening.beside]) @ unit(self.vectors[faces].sum(axis=0)))
        # The flatter neighbours hem the missing skin in, so a knuckle along one side does not count.
        cosine = float(np.quantile(cosines, 0.55, weights=lengths + 1e-300, method="inverted_cdf"))
        slope = min(np.sqrt(max(1 - cosine**2, 0.0)) / max(cosine, 1e-9), _STEEPEST)
        return float(area * (radius * slope + min(self._unevenness(faces), radius)))
