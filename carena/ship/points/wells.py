"""Wells that are taken as flooded, and covers that are taken as watertight, before any rule is applied."""

from collections.abc import Iterator, Sequence

from carena.ship.schema.ship import ShipFile
from criteria.open_points import AFLOAT, EVERY_JOB, INTACT, OpenPoint
from hullgeom.messages import sentences, tr
from hullgeom.wells import Well
from hydro.hulls.wells import is_hold, wells_words
from hydro.vessels.vessel import Vessel

_USUAL_DRAFT = 0.7  # Of the height of a well's brim over the keel, where the file gives no draught.

# For each kind of repair that has a rim: its point, and the words for a damaged ship and for an intact one.
COVERS = {
    "deck": (
        "added_deck",
        tr("The mesh is open on top, and a watertight deck is assumed. Model the deck."),
        tr(
            "The mesh is open on top, and figures marked * rest on an assumed deck. Model the deck, or give an open"
            " boat's gunwale as [[openings]]."
        ),
    ),
    "well": (
        "covered_well",
        tr("A well is taken as dry, even with its rim under water. Model its cover."),
        tr(
            "A well is taken as dry, and figures marked * have its rim under water. Give the rim as [[openings]],"
            " or model its cover."
        ),
    ),
    "high_gap": (
        "covered_gap",
        tr("A gap high in the mesh is taken as watertight. Mend the mesh."),
        tr(
            "A gap high in the mesh is taken as watertight, and figures marked * have it under water. Mend the"
            " mesh, or give the gap as [[openings]]."
        ),
    ),
}


def flooded_well_words(wells: Sequence[Well]) -> str:
    """The message of `flooded_well`."""
    mend = tr(
        'If the sea cannot get in below the rim, give [hull] wells = "dry", which is --wells dry for a bare hull.'
    )
    return sentences(wells_words(wells), tr("The verdict depends on that."), mend)


def well_points(file: ShipFile, vessel: Vessel) -> Iterator[OpenPoint]:
    """For the jobs whose waterplanes are not followed. The intact rules raise their own, from each curve."""
    hull, keel = vessel.hull, vessel.hull.solid.bounds[0, 2]
    for kind, (id_, words, _) in COVERS.items():
        if len(hull.rim_of(kind)):
            yield OpenPoint(id_, words, bears_on=frozenset({"damage", "index"}))
    if any(repair.kind == "bulwark" for repair in hull.repairs):
        words = tr("The space within a bulwark is taken as a dry well, so it adds buoyancy and freeboard.")
        mend = tr("Cut its freeing ports, or leave it out of the mesh.")
        yield OpenPoint("covered_well", sentences(words, mend), bears_on=AFLOAT)
    deepest = file.hull.load_line if file.hull else None
    low = [
        well
        for well in hull.wells
        if is_hold(hull, well) or well.floor < (deepest or keel + _USUAL_DRAFT * (well.brim - keel))
    ]
    if low:
        yield OpenPoint("flooded_well", flooded_well_words(low), bears_on=EVERY_JOB - INTACT)
