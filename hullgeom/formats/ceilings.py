"""The largest input that is read. Past these a file is refused before the work starts."""

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr

MOST_TRIANGLES = 20_000_000
# Twenty million triangles take 1 GB as binary STL, and about 5 GB as text.
MOST_BYTES = 6 * 2**30
MOST_UNPACKED_BYTES = MOST_BYTES
# Real meshes pack by less than 50 to 1, and a bomb by about 1,000. The ratio tells one long before the size does.
MOST_PACKING_RATIO = 200
# Up to this size anything may be unpacked, and held in memory before its whole size is known.
SMALL_UNPACKED_BYTES = 128 * 2**20
# Of a scene whose nodes hold other nodes, or use them again. A few lines could otherwise stand for millions.
MOST_SCENE_LEVELS = 100
MOST_SCENE_NODES = 1_000_000
# Past this, the products that give areas and volumes overflow.
LARGEST_COORDINATE = 1e30


def check_triangles(count: int) -> None:
    """Call this as soon as a count is known, or promised by a header."""
    if count > MOST_TRIANGLES:
        raise InputError(tr("it has {:,} triangles, and the limit is {:,}", count, MOST_TRIANGLES))


def check_size(size: int) -> None:
    """Call this before a file is read."""
    if size > MOST_BYTES:
        raise InputError(tr("the file holds {:,} bytes, and the limit is {:,}", size, MOST_BYTES))


def check_unpacked(size: int, packed_size: int) -> None:
    """Call this with the size that an archive declares, and with the running total while unpacking."""
    if size > MOST_UNPACKED_BYTES:
        raise InputError(tr("it unpacks to more than the limit of {:,} bytes", MOST_UNPACKED_BYTES))
    if size > max(SMALL_UNPACKED_BYTES, MOST_PACKING_RATIO * packed_size):
        raise InputError(tr("it unpacks to more than the limit of {} times its size", MOST_PACKING_RATIO))


def check_coordinates(points: Floats) -> None:
    """Call this before multiplying coordinates."""
    if np.abs(points).max(initial=0) > LARGEST_COORDINATE:
        raise InputError(tr("some coordinates are past {:g}, too large to be lengths", LARGEST_COORDINATE))
