"""Putting the rows of tables in the place of the entries that name them."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from carena.ship.contents import Table
from carena.ship.errors import Errors
from carena.ship.lists.formats import Axes, ListFormat
from carena.ship.validating import Origins
from criteria.open_points import OpenPoint
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr

if TYPE_CHECKING:
    from carena.ship.lists.listing import Listing

MOST_ITEMS = 10_000  # Of any one list.


def beside(ship_file: Path, name: str) -> Path:
    """A path in a ship file, which may have been written on Windows."""
    return ship_file.parent / name.replace("\\", "/")


class Lists:
    """The tables of one file. It keeps their `errors`, and the `origins` of their rows. Figures go to its `axes`.

    `tables` has the rows of each.
    """

    def __init__(self, file: Path) -> None:
        self.errors, self.axes = Errors(), Axes()
        self.tables: list[Table] = []
        self._file = file
        self._places: dict[int, str] = {}
        self._incomplete: set[tuple[int, str]] = set()
        self._read: list[tuple[Any, str, Listing]] = []
        self.origins = Origins(self._places, self._incomplete)

    def expand(self, section: Any, key: str, form: ListFormat, place: str = "") -> None:
        """In place. Whatever is not a list or a file's name is left for `validate` to refuse."""
        entries = section.get(key) if isinstance(section, dict) else None
        if is_bare := isinstance(entries, str):
            entries = [{"table": entries}]
        if not isinstance(entries, list):
            return
        section[key], errors = [], Errors()
        for entry in entries:
            if isinstance(entry, dict) and "table" in entry:
                start = len(section[key])
                with errors.kept(), naming(key):
                    self._add_rows(section, key, entry, form)
                self.tables.append(Table(place, key, start, entry, is_bare, section[key][start:]))
            else:
                section[key].append(entry)
            if len(section[key]) > MOST_ITEMS:
                raise InputError(tr("{}: there are more than the limit of {:,}", key, MOST_ITEMS))
        if errors:
            self._incomplete.add((id(section), key))
            if key == "positions":  # Frames would be misplaced by what is left of it.
                del section[key]
        with self.errors.kept():
            errors.raise_any()

    def skip(self, section: dict[str, Any], key: str) -> None:
        """Leave out a list that is in a table, where another error keeps that from being read."""
        entries = section.get(key)
        named = isinstance(entries, list) and any(isinstance(entry, dict) and "table" in entry for entry in entries)
        if named or isinstance(entries, str):
            self._incomplete.add((id(section), key))
            del section[key]

    def remarks(self, lightship: Any = None, pairs: Collection[str] = ()) -> Iterator[tuple[Any, str, str | OpenPoint]]:
        """Each note and point on what the tables hold and was not used, after the section and key of its list.

        `lightship` is the section of that name, if the file has one. `pairs` are the names of its mirrored rooms.
        """
        taken = {(listing.path, listing.sheet.name) for _, _, listing in self._read}
        for section, key, listing in self._read:
            from carena.ship.lists.points.account import account_of
            from carena.ship.lists.points.rows import figures_above
            from carena.ship.lists.points.words import load_points, side_points

            found = [*account_of(listing, {sheet for path, sheet in taken if path == listing.path})]
            found += [*side_points(listing, pairs), *(load_points(listing) if key == "weights" else ())]
            found += figures_above(listing, has_lightship=bool(lightship) and section is not lightship)
            yield from ((section, key, remark) for remark in found)

    def datums(self) -> Iterator[tuple[Any, str, dict[str, Any]]]:
        """Likewise, a point in waiting for each datum. Rows that are written out no longer move with it."""
        for section, key, listing in self._read:
            words = tr(
                "The rows of {} were measured from a perpendicular or midships, and ap or fp has changed since."
                " Name the table again, or move the rows; then take this entry out of from_tables.",
                listing.name,
            )
            for datum in dict.fromkeys(one.origin for one in listing.header.columns.values() if one.axis == "x"):
                if datum and (x := self.axes.origin(datum)) is not None:
                    yield section, key, {"point": "unused_qualifier", "message": words, "datum": datum, "datum_x": x}

    def _add_rows(self, section: dict[str, Any], key: str, entry: dict[str, Any], form: ListFormat) -> None:
        name, sheet = entry["table"], entry.get("sheet")
        if entry.keys() - {"table", "sheet"} or not isinstance(name, str) or not isinstance(sheet, str | None):
            raise InputError(tr("an entry with `table` takes a file's name, and at most a `sheet` as well"))
        from carena.ship.lists.reader import read_list  # The booklets' vocabulary takes a while to load.

        with naming(name):
            errors = Errors()
            listing = read_list(beside(self._file, name), sheet, key, form, self.axes, errors)
            listing.name = name
            self._read.append((section, key, listing))
            self._places.update({id(one): tr("{}, row {}", name, row) for row, one in listing.entries.items()})
            section[key] += listing.entries.values()
            errors.raise_any()
