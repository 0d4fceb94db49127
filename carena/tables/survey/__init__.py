"""A look through a workbook before calamine reads it.

Calamine allocates the whole rectangle round a sheet's cells, and ends the process if it cannot. It gives a cell with
an error, or a formula that was never calculated, as an empty one, and it tells no percentage from a plain number,
nor a hidden or struck-out row from any other. All of these are found here first.
"""

from carena.tables import ceilings
from carena.tables.survey.extent import PERCENT, PLACEHOLDER, Extent
from carena.tables.survey.ods import cover_ods
from carena.tables.survey.xls import binary
from carena.tables.survey.xlsx import cover_xlsx
from hullgeom.errors import InputError
from hullgeom.formats.files import open_zip
from hullgeom.messages import tr

__all__ = ["PERCENT", "PLACEHOLDER", "binary", "zipped"]


def zipped(data: bytes) -> Extent:
    """Of an xlsx or ods workbook."""
    extent = Extent()
    with open_zip(data) as archive:
        size = sum(part.file_size for part in archive.infolist())
        ceilings.check_bytes(size, ceilings.MOST_UNPACKED_BYTES, is_unpacked=True)
        parts = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}
        if "xl/workbook.xml" in parts:
            cover_xlsx(archive, parts, extent)
        elif "content.xml" in parts:
            with archive.open(parts["content.xml"]) as stream:
                cover_ods(stream, extent)
        else:
            raise InputError(tr("it is a zip file, but not an xlsx or ods workbook"))
    return extent
