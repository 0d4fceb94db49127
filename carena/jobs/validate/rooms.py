"""Which room a tank table is of."""

import re
from collections.abc import Mapping
from pathlib import PurePath

from carena.ship.schema.values import nearest
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.compartments.room import Room
from hydro.tabulated.booklet_table import BookletTable

_CODE = re.compile(r"[(\[]\s*([^()\[\]]*\d[^()\[\]]*?)\s*[)\]]")
_LEAD = re.compile(r"(?i)^(?:tank|tanque|room|compartment|sounding|capacity)[^:=]*?(?::|=| - )\s*|^(?:tank|tanque) ")


class RoomFinder:
    """`given` maps the name of a sheet, a title, a file or a table's own room to a room of the ship."""

    def __init__(self, rooms: Mapping[str, Room], given: Mapping[str, str]) -> None:
        for name in given.values():
            if name not in rooms:
                raise InputError(tr("the ship has no room {!r}; {}", name, nearest(name, rooms)))
        self._rooms, self._given = rooms, given
        self.used: set[str] = set()

    def room_of(self, table: BookletTable) -> Room | None:
        """By the user's word, by the whole name, or by a code in brackets; never by likeness."""
        path = PurePath(table.file)
        names = [table.room] if table.room else [table.title, *reversed(table.captions), path.name, path.stem]
        for name in names:
            for label, room in self._given.items():
                if _plain(label) == _plain(name):
                    self.used.add(label)
                    return self._rooms[room]
        if table.room and table.room in self._rooms:
            return self._rooms[table.room]
        for labels in names, [_LEAD.sub("", name) for name in names], [c for n in names for c in _CODE.findall(n)]:
            wanted = {_plain(label) for label in labels}
            found = [
                room for name, room in self._rooms.items() if wanted & {*map(_plain, (name, *_CODE.findall(name)))}
            ]
            if found:
                return found[0] if len(found) == 1 else None
        return None


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())
