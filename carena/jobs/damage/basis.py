"""Words for what the generated damages rest on."""

import math
from collections.abc import Iterator, Mapping, Sequence

from criteria.damage.generated.bulkheads import Bulkhead
from criteria.damage.generated.damages import Breach, Setting
from criteria.damage.generated.standards import FORWARD_PART, Demand, Particulars, Size
from hullgeom.messages import sentences, tr, tr_join
from hydro.flooding.spaces import Floodable


def basis_of(demand: Demand, setting: Setting) -> str:
    """The greatest extents, and where damage may lie."""
    side, extents = demand.side, []
    if math.isinf(side.length):
        extents.append(tr("side damage {:.2f} m deep at a draught of {:.2f} m", side.width, setting.draft))
    else:
        figures = side.length, side.width, setting.draft
        extents.append(tr("side damage {:.2f} m long and {:.2f} m deep at a draught of {:.2f} m", *figures))
    if demand.is_under_deck:
        extents[0] = tr("{}, up to the deck at {:.2f} m", extents[0], setting.deck)
    if demand.bottom and demand.bottom == demand.forward_bottom:
        extents.append(tr("bottom damage {}", _size(demand.bottom)))
    elif demand.bottom and demand.forward_bottom:
        start = setting.fp - FORWARD_PART * setting.length
        sizes = _size(demand.forward_bottom), start, _size(demand.bottom)
        extents.append(tr("bottom damage {} forward of x = {:.2f} m, and elsewhere {}", *sizes))
    if raking := demand.raking:
        extents.append(
            tr("raking damage {:.2f} m wide, forward of x = {:.2f} m", raking.width, setting.fp - raking.length)
        )
    if demand.local:
        extents.append(tr("local damage {:.2f} m deep in the cargo area", demand.local))
    sizes_used = tr("For a length of {:.2f} m: {}; and all lesser damage.", setting.length, tr_join(extents, "; "))
    return sentences(sizes_used, _where(demand, setting))


def _size(size: Size) -> str:
    return tr("{:.2f} m long, {:.2f} m wide and {:.2f} m high", *size)


def _where(demand: Demand, setting: Setting) -> str:
    if demand.where == "between":
        return tr("It lies between transverse bulkheads.")
    if demand.where == "two_compartments":
        return tr("It breaches any one transverse bulkhead that does not bound the machinery space.")
    if demand.where == "spares_machinery" and setting.machinery:
        return tr("It lies anywhere but on the bulkheads of the machinery space.")
    return tr("It lies anywhere.")


def notes_of(
    floodable: Floodable,
    demand: Demand,
    setting: Setting,
    whole: Mapping[str, Sequence[Bulkhead]],
    breaches: Sequence[Breach],
) -> Iterator[str]:
    """Which machinery space and which bulkheads were found, for the reader to hold against the plans."""
    if space := setting.machinery:
        names = tr_join(floodable.names(space.rooms))
        yield tr("The machinery space is {}, from x = {:z.2f} to {:z.2f} m.", names, space.aft, space.fore)
        if not all(one.is_required for one in breaches):
            yield tr("The standard does not ask that its flooding be survived, so that is only reported.")
    elif demand.reads_aft_machinery:
        yield tr("No machinery space was found where the standard is milder for one, so none is spared.")
    if demand.where == "anywhere" or (demand.where == "spares_machinery" and not space):
        return
    places = {name: tr_join([_place(one) for one in its]) for name, its in whole.items()}
    damages = {"starboard": tr("damage to starboard"), "port": tr("damage to port"), "bottom": tr("bottom damage")}
    if len(set(places.values())) == 1:
        places, damages = {"": places["port"]}, {"": tr("all damage")}
    elif places["port"] == places["starboard"]:
        del places["starboard"]
        damages["port"] = tr("side damage")
    for name, listed in places.items():
        if listed:
            yield tr("Against {}, the bulkheads that count are at x = {} m.", damages[name], listed)
        else:
            yield tr(
                "Against {}, no bulkhead counts: each has too long a step, or a room that passes it.", damages[name]
            )


def _place(bulkhead: Bulkhead) -> str:
    aft, fore = (f"{x:z.2f}" for x in bulkhead[:2])
    return aft if aft == fore else tr("{} to {}", aft, fore)


def provisional_of(rules: str, particulars: Particulars) -> tuple[str, ...]:
    """The figures in use that no source at hand confirms."""
    if rules.startswith("igc") and particulars.igc_edition == 2016:
        return (tr("the depth of local damage in the IGC Code of 2016"),)
    return ()
