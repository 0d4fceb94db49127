"""What a reader gives back."""

from collections.abc import Iterable
from dataclasses import dataclass

from hullgeom.mesh import Mesh
from hullgeom.messages import tr

# A note on a table of offsets that ends in one of these questions the hull itself.
IF_ONLY_NUMBERS = tr("if they are only numbers, the hull is wrong")
IF_UNITS_DIFFER = tr("if their units differ, the hull is wrong")
IF_MISTYPED = tr("if an offset is mistyped, the hull is wrong")
IF_UNSIGNED = tr("if the heights run both ways from a waterline, the hull is wrong")
IF_WHOLE_BREADTHS = tr("if they are whole breadths, the hull is twice too wide")
LACKS_STATIONS = tr("the hull lacks those stations")
LACKS_LINES = tr("the sections run straight past those lines")
_REMEDIES = {
    IF_ONLY_NUMBERS: tr("To settle it, give them a unit, or give their spacing in a note."),
    IF_UNITS_DIFFER: tr("Give each heading its unit."),
    IF_MISTYPED: tr("Check that station."),
    IF_UNSIGNED: tr("Give those below it a minus sign."),
    IF_WHOLE_BREADTHS: tr("To settle it, give half-breadths, and head them so."),
    LACKS_STATIONS: tr("Give every station a position, under the heading x."),
    LACKS_LINES: tr("Give each its position, or both its offsets under one name, or remove it."),
}


@dataclass(frozen=True)
class Geometry:
    """A file's triangles, unrepaired, in the file's own numbers.

    `unit` is the length in metres of one of those numbers, if the file says. `notes` tell the user what the
    reader did or assumed, each as a phrase such as "mirrored in y = 0, as its symmetry flag asks".
    """

    mesh: Mesh
    unit: float | None = None
    notes: tuple[str, ...] = ()


def doubts_among(notes: Iterable[str]) -> tuple[str, ...]:
    """The notes that question the hull itself, each as a sentence with its remedy."""
    return tuple(
        tr("In the offsets, {}. {}", note, remedy)
        for note in notes
        for end, remedy in _REMEDIES.items()
        if note.endswith(end)
    )
