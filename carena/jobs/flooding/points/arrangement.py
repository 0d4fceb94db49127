"""Rooms, openings and connections, held against each other and the geometry."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from carena.jobs.flooding.assessing import device_entries, name_of
from carena.jobs.flooding.losses import flow_area
from carena.jobs.flooding.points.doors import door_points
from carena.jobs.flooding.points.pipes import pipe_points
from carena.ship.model import Ship
from carena.ship.schema.damage import ConnectionSection
from criteria.damage.collision import CollisionBulkhead
from criteria.damage.cross_flooding import Device, pipe_loss
from criteria.damage.factors import DRAFTS, rule_permeability
from criteria.open_points import OpenPoint
from hullgeom.arrays import Floats
from hullgeom.messages import sentences, tr
from hydro.compartments.room import Room
from hydro.flooding.contacts import distance_to
from hydro.flooding.spaces import Floodable, bits, mask_of

_LITTLE_UNNAMED = 0.02  # Of the hull's volume.
_LONGEST_LEAD = 0.15  # Of the hull's length: how far fore or aft a pipe or a trunk may run from its room.
_OFF_THE_ROOM = 0.5  # Metres.
_WIDEST_DUCT = 0.5  # Of the largest side of the box round the smaller room.
_WIDEST_AIR_PIPE = 10.0  # Of the device's area.
_LEAST_K = 0.1  # Even a rounded inlet loses about this.
_SHORTEST_PIPE = 0.95  # Of the distance between its ends.
_ROUNDING = 0.005  # Of a permeability.
_UNLIKELY = 0.5  # Of the least permeability that the rule has for a use.
_PER_CENT_TWICE = 0.01  # No more than this is left of a permeability that was divided by 100 once too often.
_WITH_AIR_PIPES = ("liquid", "cargo_liquid", "void")


def opening_points(floodable: Floodable) -> Iterator[OpenPoint]:
    """An opening is ignored once the room that it names is flooded, so that must be the right room."""
    vessel = floodable.vessel
    if not any(one.kind == "unprotected" and one in floodable.openings for one in vessel.downflooding_openings):
        words = tr("No unprotected opening is given, so the hull is taken as watertight at every heel.")
        remedy = tr("Give its vents, air pipes, doors and hatches as [[openings]].")
        yield OpenPoint("no_openings", sentences(words, remedy))
    yield from door_points(vessel)
    for opening in (one for one in vessel.openings if one in floodable.openings or one.head):
        for room in (vessel.rooms[name] for name in opening.rooms if name in vessel.rooms):
            apart = _along(opening.points, room.solid.bounds)
            if apart > _LONGEST_LEAD * vessel.hull.solid.extents[0]:
                is_air_pipe = opening.kind in ("weathertight", "small") and (
                    room.contents or room.use in _WITH_AIR_PIPES
                )
                name = opening.name
                words = tr('The opening "{}" is {:.1f} m along the ship from its room "{}".', name, apart, room.name)
                id_ = "long_air_pipe" if is_air_pipe else "opening_far_from_room"
                yield OpenPoint(id_, sentences(words, tr("Correct its place or its room.")))


def other_readings(floodable: Floodable, breached: int, *, by_name: bool) -> Iterator[int]:
    """What else a damage could mean, where it opens a room in pieces.

    A box might open them all, if they are one in fact. A name might stand for one of them, or those of one side.
    """
    if not by_name:
        yield floodable.joined(breached)
        return
    split = [its for its in floodable.pieces.values() if len(its) > 1 and mask_of(its) & breached]
    yield from (breached & ~mask_of(its) | 1 << piece for its in split for piece in its)
    middle = floodable.vessel.bare_hull.bounds[:, 1].mean()
    for side in (1, -1):
        beyond = (
            n for its in split for n in its if (side * (floodable.rooms[n].solid.bounds[:, 1] - middle) >= 0).all()
        )
        yield breached & ~mask_of(beyond)


def piece_point(floodable: Floodable, name: str) -> OpenPoint:
    """For a room whose pieces decide the verdict."""
    count = len(floodable.pieces[name])
    words = tr('The room "{}" is in {} pieces, and the verdict depends on whether they flood together.', name, count)
    remedy = tr("Make each a room, and give any duct as one of the [[connections]].")
    return OpenPoint("room_in_pieces", sentences(words, remedy))


def bulkhead_points(found: CollisionBulkhead) -> Iterator[OpenPoint]:
    """Regulation 12.1, which lets the Administration allow a collision bulkhead further aft."""
    if not found.is_within_limits:
        ends = found.aft_limit, found.fore_limit
        words = tr("Regulation 12 asks for a collision bulkhead between x = {:z.3f} and {:z.3f} m.", *ends)
        fault = tr('Water in the bow reaches x = {:z.3f} m, in "{}".', found.x, found.room)
        remedy = tr("Put a watertight bulkhead there, with no door in it.")
        yield OpenPoint("collision_bulkhead_misplaced", sentences(words, fault, remedy))


def unnamed_space_points(floodable: Floodable, wet: int) -> Iterator[OpenPoint]:
    """Of the rooms that water reaches."""
    unnamed = sum(floodable.rooms[room].volume for room in bits(wet) if room >= floodable.named)
    if (share := unnamed / floodable.vessel.hull.solid.volume) > _LITTLE_UNNAMED:
        words = tr("Of the hull, {:.0%} is in no room, and floods as if it had no walls or decks.", share)
        yield OpenPoint("unnamed_space", sentences(words, tr("Give it as [[rooms]].")))


def permeability_points(room: Room, by_rule: float) -> Iterator[OpenPoint]:
    """Regulation 7-3.3 allows a room its own figure only where a calculation supports it."""
    for lightness, own in enumerate(room.permeabilities or ()):
        at_one = replace(room, permeability=own, permeabilities=None)
        yield from permeability_points(at_one, rule_permeability(room, lightness))
    if room.permeability is not None and room.permeability < by_rule - _ROUNDING:
        # A void may be filled with foam.
        least = 0.0 if room.use in ("void", None) else _UNLIKELY * rule_permeability(room, DRAFTS.index("deepest"))
        is_unlikely = 0 < room.permeability <= _PER_CENT_TWICE or room.permeability < least
        id_ = "unlikely_permeability" if is_unlikely else "own_permeability"
        words = tr('The room "{}" has a permeability of {:g}', room.name, room.permeability)
        if room.use:
            yield OpenPoint(id_, words + tr(", where regulation 7-3 gives {:.2f}. Leave it out.", by_rule))
        else:
            yield OpenPoint(id_, words + tr(", under the {:.2f} of an empty space. Give its use instead.", by_rule))


def connection_points(ship: Ship, floodable: Floodable, devices: Sequence[Device]) -> Iterator[OpenPoint]:
    """What lets water across the ship flatters her if it cannot be there."""
    yield from pipe_points(ship, floodable)
    for name, _, wall in floodable.boundaries:
        if wall is None:
            words = tr('The rooms of the boundary "{}" do not touch, yet water is taken to cross it.', name)
            remedy = tr("Correct its rooms, or give it as a cross-flooding device.")
            yield OpenPoint("boundary_disagrees", sentences(words, remedy))
    for entry, device in zip(device_entries(ship), devices, strict=True):
        for fault in _faults_of(entry, device, floodable):
            yield OpenPoint("device_disagrees", tr('The device "{}" {}', name_of(entry), fault))
        if any(fitting.kind == "non_return_valve" for fitting in entry.fittings):
            words = tr('The device "{}" has a non-return valve, yet is taken to flow both ways.', name_of(entry))
            yield OpenPoint("one_way_device", sentences(words, tr("Leave it out, unless another flows the other way.")))


def _faults_of(entry: ConnectionSection, device: Device, floodable: Floodable) -> Iterator[str]:
    hull = floodable.vessel.hull.solid
    solids = [floodable.wholes[room].solid for room in device.rooms]
    if entry.at:
        apart = _along(np.array([entry.at]), np.concatenate([solid.bounds for solid in solids]))
        if distance_to(hull, entry.at) > _OFF_THE_ROOM or apart > _LONGEST_LEAD * hull.extents[0]:
            yield tr("is outside the hull, or far from both its rooms. Correct its place.")
    if entry.ends and (off := max(map(distance_to, solids, entry.ends))) > _OFF_THE_ROOM:
        yield tr("ends {:.1f} m outside its room. Correct its ends, which are in the order of its rooms.", off)
    if device.area > _WIDEST_DUCT * min(math.prod(sorted(solid.extents)[1:]) for solid in solids):
        yield tr("has an area of {:.6g} m², which its rooms cannot hold. Give its size in metres.", device.area)
        return
    if entry.air_pipe and flow_area(entry.air_pipe) > _WIDEST_AIR_PIPE * device.area:
        yield tr(
            "has an air pipe of {:.6g} m², which is far more than its own area. Give its size in metres.",
            flow_area(entry.air_pipe),
        )
    span = float(np.linalg.norm(device.points[0] - device.points[1]))
    if entry.length is not None and not _SHORTEST_PIPE * span <= entry.length <= hull.size + span:
        yield tr("is {:g} m long, and its ends are {:.2f} m apart. Correct its length.", entry.length, span)
    elif device.k < (least := max(_LEAST_K, pipe_loss(span, math.sqrt(4 * device.area / math.pi)))):
        words = tr("has a k of {:.2f}, and a straight, smooth pipe would have {:.2f}.", device.k, least)
        yield sentences(words, tr("Give all its losses."))


def _along(points: Floats, corners: Floats) -> float:
    """How far fore or aft of some corners the nearest point is."""
    return float(np.maximum(corners[:, 0].min() - points[:, 0], points[:, 0] - corners[:, 0].max()).min())
