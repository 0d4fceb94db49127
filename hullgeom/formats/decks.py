"""What meshio would hang on or misread in each format: mended where that is safe, and otherwise refused."""

import re

from hullgeom.errors import InputError
from hullgeom.messages import tr

_LAST_WORDS = {"gmsh": b"$EndElements", "netgen": b"endmesh", "permas": b"$FIN"}
# Statements that move nodes or bring in more, which meshio passes over.
_UNREAD = {
    "abaqus": re.compile(
        rb"^\*(include|system|ngen|ncopy|nfill|nmap|elgen|elcopy)\b|^\*(instance)\b.*\n[^*]|^\*.*,\s*(input)\s*=",
        re.IGNORECASE | re.MULTILINE,
    ),
}
_FLUENT_INTERIOR = re.compile(rb"\((?:[23]0)?13\s*\(\s*[1-9a-f]\w*\s+\w+\s+\w+\s+2\s+\w+\s*\)")
_ABAQUS_COMMENT = re.compile(rb"^\*\*.*\n", re.MULTILINE)
_ABAQUS_ONCE = re.compile(rb"^\*(node|instance)\s*(?:,|$)", re.IGNORECASE | re.MULTILINE)


def prepare_deck(kind: str, data: bytes) -> bytes:
    """The content to hand to meshio's reader of that name."""
    if kind in _LAST_WORDS and _LAST_WORDS[kind] not in data:
        raise InputError(tr("the file is cut short, or is not {}: it has no {}", kind, _LAST_WORDS[kind].decode()))
    if kind == "abaqus":
        data = _ABAQUS_COMMENT.sub(b"", data)  # A comment would end the list that it stands in.
        blocks = [name.lower() for name in _ABAQUS_ONCE.findall(data)]
        if len(blocks) > len(set(blocks)):
            raise InputError(tr("several *NODE blocks or instances are not read; write the model as one flat part"))
    if kind in _UNREAD and (found := _UNREAD[kind].search(data)):
        statement = b"".join(found.groups(b"")).decode().upper()
        raise InputError(tr("its {} statement moves or adds nodes, and is not read; write one flat mesh", statement))
    if kind == "ansys" and _FLUENT_INTERIOR.search(data):
        raise InputError(tr("its interior faces cannot be told from the hull's; export the boundary mesh alone"))
    if kind == "gmsh" and b"$EndEntities" in data:
        # meshio fails where only some entities are in physical groups, and the geometry needs none of them.
        return data.partition(b"$Entities")[0] + data.partition(b"$EndEntities")[2].lstrip()
    if kind == "tetgen" and not re.search(rb"^\s*[^#\s]", data, re.MULTILINE):
        raise InputError(tr("the file holds only comments"))
    return data
