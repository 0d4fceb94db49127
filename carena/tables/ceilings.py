"""The largest table that is read. Past these a file is refused before its cells are built."""

from hullgeom.errors import InputError
from hullgeom.messages import tr

MOST_BYTES = 50 * 2**20
MOST_UNPACKED_BYTES = 200 * 2**20
MOST_CELLS = 2_000_000


def check_bytes(size: int, most: int, *, is_unpacked: bool) -> None:
    """Of a file as it lies, or as it comes out of its packing."""
    if size > most:
        amount = tr("it unpacks to {:,} bytes", size) if is_unpacked else tr("it holds {:,} bytes", size)
        raise InputError(tr("{}, and the limit for a table is {:,}", amount, most))


def check_cells(count: int) -> None:
    """Empty cells count too, within the rectangle round each sheet's filled ones."""
    if count > MOST_CELLS:
        cause = tr("it spans more than the limit of {:,} cells, counting empty ones", MOST_CELLS)
        raise InputError(tr("{}; look for a stray cell far out", cause))
