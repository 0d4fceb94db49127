"""From a file, or from data, to a ship or a hull."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from carena.ship.building import build_vessel, check_unique
from carena.ship.conditions import Condition, conditions_of
from carena.ship.contents import (
    Contents,
    Find,
    Held,
    Keys,
    Original,
    ShipData,
    Table,
    change_files,
    in_full,
    plain,
    sources_in,
    stamp_of,
)
from carena.ship.drilling import build_drilling_unit
from carena.ship.errors import Errors
from carena.ship.expanding import beside
from carena.ship.hulls import name_of, perpendiculars_of, read_hull
from carena.ship.model import Ship
from carena.ship.points.accepting import check_accepted
from carena.ship.reading import check_format, parse, read_keys, read_text
from carena.ship.reuse import reusing
from carena.ship.schema.ship import FORMAT, ShipFile
from carena.ship.tabulated.building import build_tabulated
from criteria.intact.drilling_unit import DrillingUnit
from criteria.open_points import OpenPoint
from hullgeom.errors import InputError, naming
from hullgeom.formats.record import files_read, record_read, recording_reads
from hullgeom.messages import tr
from hullgeom.placement import Placement
from hydro.hulls.hull import Hull
from hydro.tabulated.ship import TabulatedShip
from hydro.vessels.vessel import Vessel


def load_ship(path: str | os.PathLike[str]) -> Ship:
    """Read a ship file, cut its rooms, and check every condition. Bad input raises `InputError`."""
    with naming(os.fspath(path)):
        if Path(path).suffix.lower() != ".toml":
            raise InputError(tr("this needs a ship file, whose name ends in .toml; `carena example` has samples"))
        text = read_text(Path(path), tr("ship file"))
        ship = _built(parse(text), Path(path), os.fspath(path), Path(path).stem)
    original = Original(Path(in_full(Path(path))), text, ship.contents.tables)
    return replace(ship, contents=replace(ship.contents, original=original, tables=(), is_from_file=True))


def make_ship(data: Mapping[str, Any]) -> Ship:
    """A ship from the keys of a ship file, such as `Ship.to_dict` gives, with the same checks and open points.

    Where a file names a mesh, this also takes a `Hull`, or a `hullgeom`, trimesh, pyvista or meshio mesh; `hull` may be
    just that. Paths start from the working directory. A key that is None is left out, and `format` is by default the
    newest. `data` is copied. Bad input raises `InputError`.
    """
    if not isinstance(data, Mapping):
        hint = tr("; load_ship reads a file") if isinstance(data, str | os.PathLike) else ""
        raise InputError(tr("make_ship needs a mapping of a ship file's keys, not {}", type(data).__name__) + hint)
    source = (data.source if isinstance(data, ShipData) else None) or Contents({})
    original, given = source.original, data.get("name")
    name = given if isinstance(given, str) else original.path.stem if original else "Ship"  # Not translated: a name.
    with naming(f"<{name}>"):
        try:
            keys = {"format": FORMAT} | plain(data)
        except RecursionError:
            raise InputError(tr("its data is nested too deeply, or holds itself")) from None
        if isinstance(keys.get("hull"), str | Held):
            keys["hull"] = {"file": keys["hull"]}
        _take_perpendiculars(keys.get("hull"))
        for one in sources_in(data):
            one.restore_points(keys)
        ship = _built(keys, Path("ship.toml"), f"<{name}>", name)
    tables = (*ship.contents.tables, *source.tables)
    return replace(ship, contents=replace(ship.contents, original=original, tables=tables, family=source.family))


def _take_perpendiculars(section: Any) -> None:
    """A `Hull` has its own. As keys, they serve the tables and the rule length too, and are saved."""
    if isinstance(section, dict) and isinstance(hull := section.get("file"), Hull):
        with naming("hull"):
            placement = Placement(**{key: section[key] for key in vars(Placement()) if key in section})
            ends = perpendiculars_of(hull, placement, section.get("ap"), section.get("fp"))
        section.update({key: x for key, x in zip(("ap", "fp"), ends, strict=True) if x is not None})


def _built(keys: Keys, home: Path, label: str, name: str) -> Ship:
    """It takes `keys` for its own. Their paths start from the folder of `home`."""
    held: dict[str, Held] = {}

    def named(given: Any) -> Any:
        """The schema knows geometry only by name."""
        if not isinstance(given, Held):
            return given
        held[token := f"<mesh {len(held) + 1}>"] = given  # Not translated: it stands for a file's name.
        return token

    def find(name: str) -> Path | Held:
        return held[name] if name in held else beside(home, name)

    change_files(check_format(keys, tr("ship file"), FORMAT), named)
    with _noting_inputs() as inputs, reusing():
        file, remarks, tables = read_keys(keys, home)
        form, conditions, unit, built = _parts(file, home, find)
    change_files(keys, lambda name: held[name] if name in held else in_full(beside(home, name)))
    notes = tuple(remark for remark in (*remarks, *built) if isinstance(remark, str))
    points = tuple(remark for remark in (*remarks, *built) if isinstance(remark, OpenPoint))
    placed, stamps = tuple(_from(home, table) for table in tables), tuple(map(stamp_of, inputs))
    contents = Contents(keys, tables=placed, inputs=tuple(inputs), stamps=stamps)
    return Ship(file.name or name, label, notes, file, form, conditions, contents, unit, points)


def _from(home: Path, table: Table) -> Table:
    return table._replace(path=in_full(beside(home, table.entry["table"])))


@contextmanager
def _noting_inputs() -> Iterator[list[Path]]:
    """The list is filled at the end. A command that keeps a record of its own still learns of them."""
    inputs: list[Path] = []
    try:
        with recording_reads():
            try:
                yield inputs
            finally:
                inputs += [path.absolute() for path in files_read()]
    finally:
        for path in inputs:
            record_read(path)


def _parts(
    file: ShipFile, home: Path, find: Find
) -> tuple[Vessel | TabulatedShip, dict[str, Condition], DrillingUnit | None, list[str | OpenPoint]]:
    errors, names = Errors(), {"conditions": [section.name for section in file.conditions]}
    names |= {"levers": [lever.name for lever in file.levers], "criteria": [entry.id for entry in file.criteria]}
    errors.each(lambda kind: check_unique(kind, names[kind]), names)
    errors.each(check_accepted, file.accept)
    form: Vessel | TabulatedShip | None = None
    with errors.kept():
        if file.hull:
            form, built = build_vessel(find, file, file.hull, load_hull)
        else:
            assert file.booklet is not None
            form, built = build_tabulated(home, file, file.booklet)
    vessel, unit = form if isinstance(form, Vessel) else None, None
    if form:  # The conditions name its rooms.
        with errors.kept():
            conditions = conditions_of(file, vessel)
    if vessel and file.drilling_unit:
        with errors.kept():
            unit, meshed = build_drilling_unit(find, file.drilling_unit, vessel)
            built = [*built, *meshed]
    errors.raise_any()
    assert form is not None
    if vessel and file.booklet:
        built.append(tr("Stability is worked out from [hull]; nothing in [booklet] bears on it."))
    return form, conditions, unit, built


def load_hull(
    source: Any,
    *,
    add: Sequence[Any] = (),
    subtract: Sequence[Any] = (),
    units: str | None = None,
    scale: float = 1.0,
    forward: str = "+x",
    up: str = "+z",
    baseline: float | Literal["keel"] = 0.0,
    ap: float | None = None,
    fp: float | None = None,
    mirror: bool | None = None,
    centreline: float | Literal["middle"] = 0.0,
    origin: float | Literal["aft", "middle", "fore"] = 0.0,
    wells: Literal["flooded", "dry"] = "flooded",
) -> Hull:
    """Read and repair a hull from a geometry or ship file, or a `hullgeom`, trimesh, pyvista or meshio mesh.

    A `Ship` counts as its file, and a `Hull` as a mesh in metres that keeps its repairs and perpendiculars.

    `add` are further parts, such as a skeg or a superstructure; `subtract` are tunnels and recesses. The options
    apply to all of them, in the order listed: `units` (m, cm, mm, ft, in; by default what the file says, or metres),
    `scale`, the rotation that makes the file's `forward` and `up` axes x and z, and the `baseline` (the z that
    becomes 0, or "keel" for the lowest point of `source`). So too the `centreline` (a y, or "middle") and the
    `origin` (an x, or "aft", "middle" or "fore"). `ap` and `fp` are the x of the perpendiculars in metres; they move
    nothing. An open half is mirrored unless `mirror` says always or never. An open hold or a cockpit is open to the
    sea, unless `wells` is "dry", which covers each at its rim. Bad input raises `InputError`.
    """
    placement = Placement(
        units=units, scale=scale, forward=forward, up=up, baseline=baseline, centreline=centreline, origin=origin
    )
    if wells not in ("flooded", "dry"):
        raise InputError(tr("wells must be flooded or dry, not {!r}", wells))
    added, cutters = _listed(add), _listed(subtract)
    if isinstance(source, Ship) or is_ship_file(source):
        if added or cutters or placement != Placement() or (ap, fp, mirror, wells) != (None, None, None, "flooded"):
            name = source.path if isinstance(source, Ship) else name_of(source)
            raise InputError(tr("{}: a ship file has its own geometry options, under [hull]", name))
        return (source if isinstance(source, Ship) else load_ship(source)).hull
    if isinstance(source, Hull):
        ap, fp = perpendiculars_of(source, placement, ap, fp)
    return read_hull(source, added, cutters, placement, ap=ap, fp=fp, mirror=mirror, wells=wells)


def is_ship_file(source: Any) -> bool:
    """By its name."""
    return isinstance(source, str | os.PathLike) and name_of(source).lower().endswith(".toml")


def _listed(sources: Any) -> list[Any]:
    return list(sources) if isinstance(sources, list | tuple) else [sources]
