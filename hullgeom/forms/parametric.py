"""A single-hull displacement ship from its main particulars."""

from functools import partial

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.forms.afterbody import afterbody
from hullgeom.forms.checks import require_between, require_positive
from hullgeom.forms.fitting import fitted_fullness
from hullgeom.forms.forebody import forebody
from hullgeom.forms.particulars import Particulars
from hullgeom.forms.skin import both_sides, deck, fan, plating, strip
from hullgeom.mesh import Mesh
from hullgeom.messages import tr

# Defaults that follow the block coefficient: shares of the length, and of the draught or half breadth.
BLOCK_COEFFICIENTS = (0.45, 0.60, 0.70, 0.85)
PARALLEL_BODY_SHARES = (0.0, 0.04, 0.18, 0.48)
BILGE_RADIUS_SHARES = (0.85, 0.60, 0.34, 0.14)
# The two ends are meshed apart, and a strip at least this share of the length joins them.
SHORTEST_PARALLEL_BODY = 0.01


def ship(
    length: float,
    breadth: float,
    depth: float,
    draft: float,
    *,
    block_coefficient: float = 0.68,
    lcb: float | None = None,
    parallel_body: float | None = None,
    bilge_radius: float | None = None,
    deadrise: float = 0.0,
    stem_rake: float = 20.0,
    bulb_length: float = 0.0,
    transom_breadth: float | None = None,
    transom_height: float | None = None,
    overhang: float | None = None,
    sheer_fore: float | None = None,
    sheer_aft: float | None = None,
    camber: float = 0.0,
    resolution: float = 1.0,
) -> Mesh:
    """A ship with a raked stem, a transom and a skeg, whose mesh has the block coefficient asked for.

    Lengths are in metres and angles in degrees. `length` is between perpendiculars, and `depth` is to the
    deck edge amidships. docs/hull-forms.md gives the ranges and defaults.

    Args:
        block_coefficient: Volume below `draft`, bulb and overhang included, over length × breadth × draft.
        lcb: The x of the centre of buoyancy at `draft`. Without it the two ends are equally full.
        parallel_body: Length of the parallel middle body, which is centred amidships.
        bilge_radius: Radius of the bilge amidships.
        deadrise: Angle of the bottom above the horizontal amidships.
        stem_rake: Angle of the stem from the vertical.
        bulb_length: How far the bulb stands out from the raked stem; 0 for none.
        transom_breadth: Breadth of the transom at the deck.
        transom_height: Height of the transom's lowest point above the baseline.
        overhang: Distance of the transom abaft the aft perpendicular.
        sheer_fore: Rise of the deck edge at the stem head.
        sheer_aft: Rise of the deck edge at the transom.
        camber: Rise of the deck from its edge to the centreline amidships.
        resolution: Multiplies the divisions in each direction; 1 gives 6,000 to 8,000 triangles.
    """
    require_positive(length=length, breadth=breadth, depth=depth, draft=draft)
    require_between("block_coefficient", block_coefficient, 0.35, 0.9)
    if lcb is not None:
        require_between("lcb", lcb, 0, length)
    if parallel_body is None:
        parallel_body = length * float(np.interp(block_coefficient, BLOCK_COEFFICIENTS, PARALLEL_BODY_SHARES))
    require_between("parallel_body", parallel_body, 0, 0.6 * length)
    if deadrise != 0:
        require_between(tr("deadrise, unless 0,"), deadrise, 0.5, 25)
    if bilge_radius is None:
        share = float(np.interp(block_coefficient, BLOCK_COEFFICIENTS, BILGE_RADIUS_SHARES))
        side_draft = draft - breadth / 2 * np.tan(np.radians(deadrise))
        bilge_radius = max(share * min(side_draft, breadth / 2), 0.02 * breadth)

    particulars = Particulars(
        length=length,
        breadth=breadth,
        depth=depth,
        draft=draft,
        parallel_body=max(parallel_body, SHORTEST_PARALLEL_BODY * length),
        bilge_radius=bilge_radius,
        deadrise=deadrise,
        stem_rake=stem_rake,
        bulb_length=bulb_length,
        transom_breadth=0.75 * breadth if transom_breadth is None else transom_breadth,
        transom_height=0.9 * draft if transom_height is None else transom_height,
        overhang=0.03 * length if overhang is None else overhang,
        sheer_fore=0.012 * length if sheer_fore is None else sheer_fore,
        sheer_aft=0.005 * length if sheer_aft is None else sheer_aft,
        camber=camber,
        resolution=resolution,
    )
    _check(particulars)
    aft, fore = fitted_fullness(particulars, partial(_shell, particulars), block_coefficient, lcb)
    return _closed(particulars, afterbody(particulars, aft), forebody(particulars, fore))


def _check(ship: Particulars) -> None:
    """Refuse proportions for which the ends would not be those of a ship."""
    require_between("length / breadth", ship.length / ship.breadth, 2, 15)
    require_between("breadth / draft", ship.breadth / ship.draft, 1.5, 8)
    require_between("length / draft", ship.length / ship.draft, 5, 60)
    require_between("depth / draft", ship.depth / ship.draft, 1.05, 4)
    require_between("bilge_radius", ship.bilge_radius, 0.01 * ship.breadth, 0.45 * ship.breadth)
    require_between("stem_rake", ship.stem_rake, 0, 45)
    require_between("bulb_length", ship.bulb_length, 0, 0.08 * ship.length)
    require_between("transom_breadth", ship.transom_breadth, 0.3 * ship.breadth, ship.breadth)
    highest_transom = min(1.3 * ship.draft, 0.9 * ship.depth)
    require_between("transom_height", ship.transom_height, 0.3 * ship.draft, highest_transom)
    require_between("overhang", ship.overhang, 0, 0.1 * ship.length)
    require_between("sheer_fore", ship.sheer_fore, 0, 0.1 * ship.length)
    require_between("sheer_aft", ship.sheer_aft, 0, 0.1 * ship.length)
    require_between("camber", ship.camber, 0, 0.1 * ship.breadth)
    require_between("resolution", ship.resolution, 0.25, 12)
    if ship.bilge_top > 0.98 * ship.draft:
        limit = tr("must end below 98 % of the draft of {:g}; reduce bilge_radius or deadrise", ship.draft)
        raise InputError(tr("the bilge ends {:.4g} above the baseline, and {}", ship.bilge_top, limit))


def _shell(ship: Particulars, aft_fullness: float, fore_fullness: float) -> Floats:
    """The triangles of the port side, without deck or transom."""
    return _side(afterbody(ship, aft_fullness), forebody(ship, fore_fullness))


def _side(stern: Floats, bow: Floats) -> Floats:
    return np.concatenate([plating(stern), strip(stern[-1], bow[0]), plating(bow)])


def _closed(ship: Particulars, stern: Floats, bow: Floats) -> Mesh:
    """Add the deck, the transom and the starboard side."""
    edge = np.concatenate([stern[:, -1], bow[:, -1]])
    top = deck(edge, ship.camber, strakes=ship.divisions(3) if ship.camber else 1)
    transom = np.concatenate([stern[0], top[0, 1:]])
    return both_sides(_side(stern, bow), plating(top), fan(transom, (transom[0] + transom[-1]) / 2))
