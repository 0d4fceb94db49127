"""Which kinds of table a block is."""

from carena.tables.booklet.account import NotUnderstoodError
from carena.tables.booklet.blocks import Block
from carena.tables.booklet.columns import AXES, Column, read_columns
from carena.tables.booklet.mapping import ColumnMap
from carena.tables.booklet.vocabulary import TERMS
from carena.tables.booklet.wide import name_wide
from hullgeom.messages import tr
from hydro.tabulated.booklet_table import Kind

Readings = dict[Kind, list[Column]]
_WATERLINES = {"draft", "keel_draft", "lcf_draft", "displacement", "aft_draft"}


def readings_of(block: Block, mapping: ColumnMap) -> Readings:
    """Its columns, as each kind of table would have them."""
    readings = {kind: read_columns(block, kind, mapping) for kind in TERMS}
    for kind, columns in readings.items():
        name_wide(block, columns, kind, mapping)
    return readings


def kinds_of(readings: Readings) -> list[Kind]:
    """One block may hold both hydrostatics and KN."""
    keys = {kind: {key for one in its if one.term for key in (one.key, *one.at)} for kind, its in readings.items()}
    kinds: list[Kind] = []
    if {"kn", "heel"} <= keys["cross_curves"] and keys["cross_curves"] & _WATERLINES:
        kinds.append("cross_curves")
    placed = keys["hydrostatics"] & _WATERLINES
    quantities = keys["hydrostatics"] - {*AXES, "pitch", "forward_draft", "aft_draft"}
    tank = keys["tank"] & {"sounding", "ullage", "fill", "room"} and keys["tank"] & {"volume", "mass"}
    if tank and not kinds and not keys["hydrostatics"] & (_WATERLINES - {"displacement"} | {"lcb", "kmt", "vcb"}):
        return ["tank"]
    # Heels that were not understood must not leave a KN table to pass on its displacements.
    lost = any(not one.term and not one.waived and (one.at or one.top.is_number) for one in readings["hydrostatics"])
    lost |= "kn" in keys["cross_curves"]
    has_capacity = "volume" in quantities or {"displacement"} < placed
    has_capacity &= placed != {"displacement"} or not keys["tank"] & {"vcg", "free_surface_moment", "inertia"}
    if placed and (quantities - {"volume"} or (has_capacity and not lost and not kinds)):
        if lost and not kinds:
            raise NotUnderstoodError(
                tr("some columns are headed by numbers or KN, and their heels or trims are not clear")
            )
        kinds.append("hydrostatics")
    return kinds
