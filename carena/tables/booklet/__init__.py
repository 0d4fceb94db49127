"""A stability booklet's hydrostatic, KN and tank tables, as people have them."""

from typing import TYPE_CHECKING

from hullgeom.exports import lazy_exports

__all__ = ["BookletTables", "ColumnReading", "read_booklet_tables"]

if TYPE_CHECKING:
    from carena.tables.booklet.account import BookletTables, ColumnReading
    from carena.tables.booklet.reader import read_booklet_tables
else:
    # A ship's lists use this package's vocabulary, and need not wait for its reader.
    __getattr__, __dir__ = lazy_exports(
        __name__, {f"{__name__}.account": __all__[:2], f"{__name__}.reader": __all__[2:]}
    )
