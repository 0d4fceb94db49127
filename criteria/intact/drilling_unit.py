"""What the criteria need to know of a drilling unit, and the Code's figures for it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from hullgeom.arrays import Floats
from hullgeom.booleans import intersection
from hullgeom.errors import InputError
from hullgeom.mesh import Mesh
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.prisms import block
from hullgeom.solid import Solid

Kind = Literal["surface", "self_elevating", "column_stabilised"]
Wind = Literal["operating", "severe_storm", "sheltered"]
WindShape = Literal[
    "sphere", "cylinder", "flat", "deckhouses", "wires", "derrick", "under_deck_beams", "small_parts", "isolated"
]

WIND_SPEEDS: dict[Wind, float] = {"operating": 36.0, "severe_storm": 51.5, "sheltered": 25.8}  # m/s, B 2.6.2.4.
SHAPE_COEFFICIENTS: dict[WindShape, float] = {  # Table 2.6.2.3-1.
    "sphere": 0.4,
    "cylinder": 0.5,
    "flat": 1.0,
    "deckhouses": 1.1,
    "wires": 1.2,
    "derrick": 1.25,
    "under_deck_beams": 1.3,
    "small_parts": 1.4,
    "isolated": 1.5,
}
UNCONFIRMED_SHAPES: tuple[WindShape, ...] = ("wires", "small_parts")


class WindElement(NamedTuple):
    """A body in the wind that is no part of the hull or the superstructures."""

    solid: Mesh
    coefficient: float
    lattice: bool = False


class HullZone(NamedTuple):
    """A box, shape (2, 3), within which the hull and the superstructures have a coefficient of their own."""

    bounds: Floats
    coefficient: float


class TunnelRun(NamedTuple):
    """Heeling moments at one draught and azimuth, in t·m, for a `wind_speed` in m/s."""

    draft: float
    azimuth: float
    wind_speed: float
    heels: Floats
    moments: Floats


class TwinPontoon(NamedTuple):
    """The parameters of B 2.6.4.3 that no condition changes. `deck_height` is above the baseline."""

    pontoon_length: float
    pontoon_spacing: float
    column_spacing: float
    pontoon_volume: float
    column_volume: float
    total_volume: float
    deck_height: float


@dataclass(frozen=True, eq=False, kw_only=True)
class DrillingUnit:
    """`provisional` says that a shape coefficient in use was not confirmed."""

    kind: Kind
    elements: tuple[WindElement, ...] = ()
    zones: tuple[HullZone, ...] = ()
    cosine_law: bool = False
    tunnel: tuple[TunnelRun, ...] = ()
    twin_pontoon: TwinPontoon | None = None
    provisional: bool = False


def twin_pontoon(
    hull: Solid,
    *,
    pontoon_top: float,
    column_top: float,
    bracing_volume: float,
    pontoon_spacing: float,
    column_spacing: float,
    pontoon_length: float | None,
    pontoon_volume: float | None,
    deck_height: float | None,
) -> TwinPontoon:
    """B 2.6.4.3: Vt is all that is below the top of the columns. What is not given is measured on the hull."""
    low, high = hull.bounds
    if not low[2] < pontoon_top < column_top <= high[2]:
        ends = low[2], high[2]
        raise InputError(tr("pontoon_top must be below column_top, and both within the hull, {:g} to {:g} m", *ends))
    if deck_height is not None and deck_height < column_top:
        raise InputError(tr("deck_height is a z, and cannot be below column_top"))
    if column_spacing > hull.extents[0] or pontoon_spacing > hull.extents[1]:
        raise InputError(tr("the columns or the pontoons are further apart than the hull is long or wide"))
    pontoons = intersection([hull, block(low - 1, (high[0] + 1, high[1] + 1, pontoon_top))])
    total, pontoon_volume = hull.below(Plane((0.0, 0.0, 1.0), column_top)).volume, pontoon_volume or pontoons.volume
    columns = total - pontoon_volume - bracing_volume
    if columns <= 0:
        raise InputError(tr("the pontoons and the bracing leave nothing of {:,.0f} m³ for the columns", total))
    length = pontoon_length or float(pontoons.extents[0])
    deck = float(high[2]) if deck_height is None else deck_height
    return TwinPontoon(length, pontoon_spacing, column_spacing, pontoon_volume, columns, total, deck)
