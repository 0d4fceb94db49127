"""3MF, through trimesh."""

import io
import zipfile
from collections import Counter, defaultdict
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat

import trimesh

from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.files import open_zip
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.libraries import contained
from hullgeom.formats.scenes import flatten
from hullgeom.messages import tr, tr_join

_UNITS = {"micron": 1e-6, "millimeter": 1e-3, "centimeter": 0.01, "inch": 0.0254, "foot": 0.3048, "meter": 1.0}
_BUILD = tr("the build")

_Key = tuple[str, str]  # The part of the container, and the object's id in it.


def read_3mf(data: bytes) -> Geometry:
    """The objects of the build, in their places, and the unit that the model declares."""
    archive = open_zip(data)
    with contained("3MF"):
        root = _root_part(archive)
        census = _Census(archive)
        expected = census.triangles((root, _BUILD))
        check_triangles(expected)
        if (unit := census.units[root]) not in _UNITS:
            raise InputError(tr("its unit {!r} is not one of 3MF's: {}", unit[:30], tr_join(_UNITS)))
        mesh = flatten(trimesh.load_scene(io.BytesIO(data), file_type="3mf", process=False, postprocess=False))
    # trimesh leaves out, in silence, the parts that it cannot place.
    if (placed := len(mesh.faces)) != expected:
        raise InputError(tr("only {:,} of its {:,} triangles could be placed; export one mesh", placed, expected))
    return Geometry(mesh, _UNITS[unit])


def _root_part(archive: zipfile.ZipFile) -> str:
    links = ElementTree.fromstring(archive.read("_rels/.rels")) if "_rels/.rels" in archive.namelist() else ()
    # Not translated: names in the XML.
    targets = (link.attrib["Target"] for link in links if link.get("Type", "").endswith("/3dmodel"))
    return _part_name(next(targets, "3D/3dmodel.model"))


def _part_name(path: str) -> str:
    return path.strip("/").lower()


class _Census:
    """Counts triangles through any depth of instances, without building them."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.units: dict[str, str] = {}
        self._own: Counter[_Key] = Counter()
        self._components: defaultdict[_Key, list[_Key]] = defaultdict(list)
        self._current = ("", "")
        self.triangles = cache(self._count)
        for name in archive.namelist():
            if name.lower().endswith(".model"):
                self._current = (_part_name(name), "")
                parser = expat.ParserCreate(namespace_separator=" ")
                parser.StartElementHandler = self._note
                with archive.open(name) as stream:
                    parser.ParseFile(stream)

    def _note(self, tag: str, attributes: dict[str, str]) -> None:
        part = self._current[0]
        match tag.rpartition(" ")[2]:
            case "triangle":
                self._own[self._current] += 1
            case "model":
                self.units[part] = attributes.get("unit", "millimeter")
            case "object" | "build" as kind:
                self._current = (part, attributes["id"] if kind == "object" else _BUILD)
                self._own[self._current] = 0
            case "component" | "item":
                home = next((value for name, value in attributes.items() if name.endswith(" path")), part)
                self._components[self._current].append((_part_name(home), attributes["objectid"]))

    def _count(self, key: _Key) -> int:
        if key not in self._own:
            name = tr("'{}'", _BUILD) if key[1] == _BUILD else repr(key[1][:30])
            raise InputError(tr("the file is damaged: {} is missing from {!r}", name, key[0][:60]))
        return self._own[key] + sum(map(self.triangles, self._components[key]))
