"""A loading condition's floating position and righting curve: all that IS Code B 4.1.4.1 asks to be shown."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from carena.jobs.flooding.assessing import filed_of, numbers_of
from carena.ship.model import Ship
from criteria.damage.loaded import Loaded
from criteria.loading.load_line import depth_over_load_line
from criteria.loading.slope import slope_of
from hullgeom import checks
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.curves.gz import GzCurve, tabulate
from hydro.floating.equilibrium import Status
from hydro.floating.levers import Side
from hydro.flooding.spaces import Floodable
from hydro.records import Record
from hydro.tabulated.ship import TabulatedShip
from hydro.vessels.afloat import Afloat, Immersions, Position
from hydro.vessels.loading import Weight
from hydro.vessels.tabulated_afloat import TabulatedAfloat
from hydro.vessels.windage import Windage

_NAMED_ONLY = tr("Only the rooms named are flooded; `carena damage` follows the water through [[connections]].")
_NO_PIPES = tr("No pipe is taken as cut; `carena damage` follows the water through [[pipes]].")


@dataclass(frozen=True, eq=False)
class Stability:
    """`curve` has the displacement, the solid centre of gravity, the corrected GM and the levers.

    `position` is None if the ship sinks, plunges or capsizes. `immersions` has the downflooding and deck-edge
    angles of each side. `steps` are the heels at which superstructures flood, with their names.
    `over_load_line` is how deep the load line is under water, negative if it is clear; None without one.
    A ship that is known only by tables has no `position`, and `notes` say what was assumed of it.
    `flooded_rooms` has those that are open to the sea, with their permeabilities.
    `slope_at_rest` is the curve's, in metres a radian. Where it is not GM, `slope_note` says why.
    """

    ship: Ship
    condition: str
    free_surface: str
    weights: tuple[Weight, ...]
    lightship_items: int  # The first weights are the lightship's.
    curve: GzCurve
    solid_gm: float | None
    free_surface_correction: float
    gml: float | None
    position: Position | None
    windage: Windage | None
    immersions: dict[Side, Immersions]
    steps: tuple[tuple[float, str], ...]
    over_load_line: float | None
    notes: tuple[str, ...] = ()
    flooded_rooms: Mapping[str, float] = field(default_factory=dict)
    slope_at_rest: float | None = None
    slope_note: str = ""

    def __repr__(self) -> str:
        return f"<Stability of {self.ship.name!r} in {self.condition!r}: {self.status}>"

    @property
    def downflooding_angle(self) -> float | None:
        """To the worse side."""
        return self.immersions[self.curve.side].downflooding_angle

    @property
    def downflooding_opening(self) -> str | None:
        """To the worse side."""
        return self.immersions[self.curve.side].downflooding_opening

    @property
    def status(self) -> Status:
        """The curve's outcome, or `not_converged` if an angle of `immersions` is only a lower bound."""
        stalled = any(found.stalled_at is not None for found in self.immersions.values())
        return Status.NOT_CONVERGED if stalled and self.curve.outcome is Status.OK else self.curve.outcome

    def to_records(self) -> list[Record]:
        """The curve's rows. `flooded` marks those beyond the downflooding angle of their side."""
        starboard, port = (self.immersions[side].downflooding_angle for side in ("starboard", "port"))
        low, high = -math.inf if port is None else port, math.inf if starboard is None else starboard
        return [row | {"flooded": not low < row["heel"] < high} for row in self.curve.to_records()]


def stability(
    ship: Ship,
    condition: str | None = None,
    *,
    heels: ArrayLike | None = None,
    free_surface: str | None = None,
    fixed_trim: bool = False,
    azimuth: float = 0.0,
    flood: Sequence[str] | None = None,
) -> Stability:
    """Float the ship in a condition. `free_surface` is shift, actual, maximum or k_factor; by default, the file's.

    The rooms `flood` are open to the sea, as lost buoyancy, and tanks among them lose their contents.
    """
    flooded: dict[str, float] = {}
    afloat: Afloat | TabulatedAfloat
    if isinstance(ship.form, TabulatedShip):
        if fixed_trim or azimuth or flood:
            words = tr("a fixed trim, an azimuth or flooding needs [hull], and not only tables")
            raise InputError(tr("{}: {}", ship.path, words))
        afloat = TabulatedAfloat(ship.form, ship.condition(condition).loading(ship.method(free_surface)))
        curve, gml, position, losses, notes = afloat.tabulate(heels), math.nan, None, [], afloat.notes
        immersions = afloat.immersions
    else:
        afloat = ship.afloat(condition, free_surface=free_surface, fixed_trim=fixed_trim, azimuth=azimuth)
        notes = []
        if flood:
            loaded, rooms = Loaded(afloat, Floodable(ship.vessel), filed_of(ship)), checks.names(flood)
            with naming(ship.path):
                afloat = loaded.flooded(numbers_of(rooms, loaded.floodable), fixed_trim=fixed_trim, azimuth=azimuth)
            flooded = {room: loaded.permeability(ship.rooms[room]) for room in rooms}
            notes = [_NAMED_ONLY] * any(room in one.between for one in ship.file.connections for room in rooms)
            notes += [_NO_PIPES] * bool(ship.file.pipes) + list(loaded.notes)
        curve = tabulate(ship.hull, afloat.curve, heels, afloat.worse_side, cog=afloat.loading.cog, gm=afloat.gm)
        gml, position, losses = afloat.curve.upright.gml, afloat.position, afloat.losses
        immersions = afloat.least_immersions
        notes += [
            tr(
                "NOT FOUND. The solver found no balance at {:.2f}° to {}. A downflooding or deck-edge angle not"
                " reached by then is given as that heel; the true one may be greater.",
                abs(found.stalled_at),
                tr("port") if side == "port" else tr("starboard"),
            )
            for side, found in immersions.items()
            if found.stalled_at is not None
        ]
    loading, slope = afloat.loading, slope_of(afloat)
    return Stability(
        ship=ship,
        condition=ship.condition(condition).section.name,
        free_surface=ship.method(free_surface),
        weights=loading.weights,
        lightship_items=len(ship.condition(condition).lightship),
        curve=curve,
        solid_gm=afloat.solid_gm,
        free_surface_correction=loading.free_surface_correction,
        gml=None if math.isnan(gml) else gml,
        position=position,
        windage=afloat.windage,
        immersions=immersions,
        steps=tuple((heel, part.name) for heel, part, _ in losses),
        over_load_line=None if flood else over_load_line(ship, condition, afloat),
        notes=tuple(notes),
        flooded_rooms=flooded,
        slope_at_rest=slope.value,
        slope_note=slope.note,
    )


def over_load_line(ship: Ship, condition: str | None, afloat: Afloat | TabulatedAfloat) -> float | None:
    """Against the timber load line if there is one and a full stow is on deck, and else the summer one."""
    if isinstance(afloat, TabulatedAfloat):
        mark, draft = ship.file.booklet.load_line if ship.file.booklet else None, afloat.draft_at_sea
        return None if mark is None or draft is None else draft - mark
    hull, plane = ship.file.hull, afloat.curve.upright.waterplane
    assert hull is not None
    load_line = (hull.timber_load_line if ship.condition(condition).has_timber_stow else None) or hull.load_line
    if load_line is None or plane is None:
        return None
    return depth_over_load_line(ship.hull, plane, afloat.loading.density, load_line)
