"""Signs that a hull was read in the wrong units, axes or place. They are questions, never refusals."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullgeom.mesh import area_vectors
from hullgeom.messages import sentences, tr
from hullgeom.placement import Placement, as_keys
from hullgeom.plane import Plane
from hullgeom.probing import unit
from hullgeom.repair import Repair
from hullgeom.sections import section
from hullgeom.solid import Solid
from hullgeom.symmetry import Middle, middle_of
from hullgeom.wells.finding import Well, hollow_volume

_LONGEST_SHIP = 500.0  # Metres; none afloat is longer.
_SHORTEST_BOAT = 2.0
# Towing-tank models are as slender as ships; real boats this short seldom are.
_LONGEST_MODEL, _SHIP_SLENDERNESS = 10.0, 5.0
_OFF_CENTRE = 0.02  # Share of the breadth.
_MILLIMETRES = 0.005  # By which a symmetric hull may miss y = 0. Each one is an error of as much in KN.
_CUT_FACE = 0.25  # Share of the box round the profile.
_BELOW_BASELINE, _ABOVE_BASELINE = 0.25, 0.02  # Shares of the height; a skeg or a dome hangs a little below.
_PERPENDICULAR_SPAN = (0.6, 1.1)  # Shares of the length overall.
_MUCH_LONGER = 1.5  # A semi-submersible may be a little wider than it is long.
_SYMMETRIC = 2e-3  # Share of an extent by which the centroid may miss the middle.
_SKEW = 0.02  # Share of the breadth. Sides that were meshed apart differ by far less.
_SLOPE, _SQUARE_ON = (0.15, 0.95), 0.9  # Cosines between a normal and an axis.
_AT_THE_END = 0.04
_FAR_MORE, _NOTICEABLE = 3.0, 0.04
_HOLLOW = 0.1  # Share of the solid's volume.
_WELL_MARGIN = 1.3  # A hollow's volume is only sampled, and must not pass for more than the wells that it is.
_THIN = 0.02  # Share of the least extent.


def doubts_about(solid: Solid, ap: float, fp: float, placement: Placement) -> tuple[str, ...]:
    """Each doubt as a sentence or two."""
    skin, middle = _Skin(solid), middle_of(solid)
    shape = [*_attitude(skin, placement), _closed_half(skin, placement)]
    if not any(shape) and middle.skew > _SKEW:  # Or else centring it would leave no doubt at all.
        shape = [tr("The hull's two sides differ. If it is a half, or lies on its side, see --mirror and --up.")]
    found = (_size(solid), *shape, _centreline(solid, middle), _baseline(solid), _thin_walls(solid))
    return tuple(doubt for doubt in (*found, perpendiculars_doubt(solid, ap, fp)) if doubt)


def attitude_doubts(solid: Solid, placement: Placement) -> list[str]:
    """Those about its axes alone."""
    return list(_attitude(_Skin(solid), placement))


def in_a_ship_file(**options: str | float | bool) -> str:
    """A sentence to follow one that names flags."""
    return tr("In a ship file that is {}.", as_keys(**options))


class _Skin:
    def __init__(self, solid: Solid) -> None:
        triangles = solid.triangles
        self.solid, self.areas = solid, solid.face_areas
        self.normals = unit(area_vectors(triangles))
        self.places = (triangles.mean(axis=1) - solid.bounds[0]) / solid.extents
        self.lopsidedness = np.abs(solid.centre - solid.origin) / solid.extents

    def wall(self, axis: int, end: int) -> float:
        """The flat skin across one end of an axis (0 or 1), as a share of that face of the bounding box."""
        facing = self.normals[:, axis] * (2 * end - 1) > _SQUARE_ON
        there = np.abs(self.places[:, axis] - end) < _AT_THE_END
        return float(self.areas[facing & there].sum() * self.solid.extents[axis] / self.solid.extents.prod())

    def sloping(self, axis: int, way: int) -> float:
        """The share of the skin that faces partly along an axis: a hull is curved below, and flat on top."""
        lean = way * self.normals[:, axis]
        return float(self.areas[(lean > _SLOPE[0]) & (lean < _SLOPE[1])].sum() / self.areas.sum())

    def upward(self, axis: int) -> str:
        """Which way along an axis is the more likely to be up, as in "+y"."""
        return f"{'+' if self.sloping(axis, -1) >= self.sloping(axis, 1) else '-'}{'xyz'[axis]}"


def _attitude(skin: _Skin, placement: Placement) -> Iterator[str]:
    length, breadth, height = skin.solid.extents
    named = placement.file_axis
    if max(breadth, height) > _MUCH_LONGER * length:
        along, other = (1, 2) if breadth > height else (2, 1)
        # Of the other two axes, up is the one along which it is not symmetric.
        on_its_side = skin.lopsidedness[other] < _SYMMETRIC < skin.lopsidedness[0] / _FAR_MORE
        keys = {"forward": named("xyz"[along]), "up": named(skin.upward(0 if on_its_side else other))}
        options = tr("--forward={} or {}", keys["forward"], named("-" + "xyz"[along]))
        if on_its_side or along == 2:
            options += tr(", with --up={}", keys["up"])
        else:
            del keys["up"]
        words = tr("The hull is wider than it is long.") if along == 1 else tr("The hull is taller than it is long.")
        yield sentences(words, tr("If its length lies that way, give {}.", options), in_a_ship_file(**keys))
    elif skin.lopsidedness[2] < _SYMMETRIC and skin.lopsidedness[1] > _FAR_MORE * _SYMMETRIC:
        up = named(skin.upward(1))
        words = tr("The hull is symmetric top to bottom, but not side to side.")
        yield sentences(words, tr("If it lies on its side, give --up={}.", up), in_a_ship_file(up=up))
    if skin.sloping(2, 1) > max(_FAR_MORE * skin.sloping(2, -1), _NOTICEABLE):
        words = tr("The hull is curved on top and flat below. If it is upside down, give --up={}.", named("-z"))
        yield sentences(words, in_a_ship_file(up=named("-z")))
    if skin.wall(0, 1) > max(_FAR_MORE * skin.wall(0, 0), _NOTICEABLE) and not _is_square_aft(skin.solid):
        bow = named("-x")
        words = tr("The fore end is flat and the aft end is not. If that is the transom, give --forward={}.", bow)
        yield sentences(words, in_a_ship_file(forward=bow))


def _is_square_aft(solid: Solid) -> bool:
    """A barge's rake keeps its whole breadth, and may be at either end."""
    cut = section(solid, Plane((1.0, 0.0, 0.0), solid.bounds[0, 0] + _AT_THE_END / 2 * solid.extents[0]))
    return bool(np.abs(np.diff(cut.segments[..., 1])).sum() / 2 > _SQUARE_ON * solid.extents[1])


def _closed_half(skin: _Skin, placement: Placement) -> str | None:
    for end, y in enumerate(skin.solid.bounds[:, 1]):
        wall = skin.wall(1, end)
        if abs(y) < _OFF_CENTRE * skin.solid.extents[1] and wall > _CUT_FACE:
            words = tr("The hull lies to one side of y = 0, with a flat wall there. If it is a half, give --mirror.")
            if abs(y) < _SYMMETRIC * skin.solid.extents[1]:
                return sentences(words, in_a_ship_file(mirror=True))
        elif wall < _FAR_MORE * skin.wall(1, 1 - end) or wall < 2 * _CUT_FACE or skin.lopsidedness[2] < _SYMMETRIC:
            continue
        at = round(float(y + placement.zero()[1]), 6)
        words = tr("The hull has a flat wall at y = {:.3f} m.", y)
        remedy = tr("If it is a half, give --centreline={} and --mirror.", at)
        return sentences(words, remedy, in_a_ship_file(centreline=at, mirror=True))
    return None


def drained_hollow(solid: Solid, wells: Sequence[Well]) -> str | None:
    """A hold or the inside of a boat is no well if it has a way down, be it only a bung hole or a slot."""
    least = _HOLLOW * solid.volume + _WELL_MARGIN * sum(well.volume for well in wells)
    if (volume := hollow_volume(solid, least)) <= least:
        return None
    return tr(
        "The hull is hollow: some {:,g} m³ or more within it is open to the sea, low down. If that space is"
        " dry, close the opening with --add and give --wells dry, or export the outer surface alone.",
        float(f"{volume:.2g}"),
    )


def _thin_walls(solid: Solid) -> str | None:
    thickness = 2 * solid.volume / solid.face_areas.sum()
    if thickness > _THIN * solid.extents.min():
        return None
    return tr(
        "The solid is only about {:.2g} m thick. If the mesh is the plating of an open hull, with an inner and"
        " an outer face, then only the plating floats: export the outer surface alone.",
        thickness,
    )


def _size(solid: Solid) -> str | None:
    _, breadth, length = sorted(solid.extents)
    if length > _LONGEST_SHIP:
        # Not translated: a flag.
        units = "--units mm" if length > 1000 * _SHORTEST_BOAT else tr("--units mm, cm, in or ft")
        words = tr("The hull is {:,.0f} m long. If the file is not in metres, give {}.", length, units)
        return sentences(words, in_a_ship_file(units="mm"))
    if length < _SHORTEST_BOAT or (length < _LONGEST_MODEL and length > _SHIP_SLENDERNESS * breadth):
        words = tr("The hull is only {:.3g} m long. If it is a scale model, give --scale.", length)
        return sentences(words, tr("In a ship file that is [hull] scale."))
    return None


def _centreline(solid: Solid, middle: Middle) -> str | None:
    wide = _OFF_CENTRE * solid.extents[1]
    if abs(middle.y) <= (min(_MILLIMETRES, wide) if middle.is_symmetric else wide):
        return None
    y = f"y = {middle.y:.3f} m"
    where = (
        tr("The hull is symmetric about {}.", y) if middle.is_symmetric else tr("The middle of the hull is at {}.", y)
    )
    words = tr("Draught and KN are measured at y = 0; for KN about another line, give --tcg.")
    remedy = sentences(tr("To centre the hull, give --centreline middle."), in_a_ship_file(centreline="middle"))
    return sentences(where, words, remedy)


def _baseline(solid: Solid) -> str | None:
    lowest, height = solid.bounds[0, 2], solid.extents[2]
    if -_BELOW_BASELINE * height <= lowest <= _ABOVE_BASELINE * height:
        return None
    words = tr("The lowest point is at z = {:.3f} m, but draught, KB and KN are measured from z = 0.", lowest)
    remedy = tr("To measure from the lowest point, give --baseline keel.")
    return sentences(words, remedy, in_a_ship_file(baseline="keel"))


def siding_words(siding: Repair) -> str:
    """A half that was moved off y = 0 looks the same as one with an even siding."""
    return tr(
        "The mesh stops up to {:.4g} m short of y = 0, which was taken for half the siding of its keel. If the"
        " centreplane is not at y = 0, give --centreline. In a ship file that is [hull] centreline.",
        siding.edges[..., 1].max(),
    )


def perpendiculars_doubt(solid: Solid, ap: float, fp: float) -> str | None:
    """If they are far from the hull's ends."""
    (aft, forward), length = solid.bounds[:, 0], solid.extents[0]
    least, most = _PERPENDICULAR_SPAN
    if least <= (fp - ap) / length <= most and abs(ap + fp - aft - forward) / 2 <= (most - 1) * length:
        return None
    at = ap, fp, aft, forward
    words = tr("The perpendiculars are at x = {:g} and {:g} m, but the hull runs from {:.3f} to {:.3f} m.", *at)
    return sentences(words, tr("--ap and --fp are in metres, after the other geometry options."))
