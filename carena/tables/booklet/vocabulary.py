"""The names that a booklet's columns go by: in English, Spanish, Portuguese and Indonesian, and in programs.

Not translated: they are read. Only what is marked is shown.
"""

import re
from functools import cache
from typing import NamedTuple

from carena.tables.booklet.units import UNITS
from hullgeom.messages import tr
from hydro.tabulated.booklet_table import Kind

IGNORE = "ignore"

# Key: what it measures, and its names. A name under two keys goes to the first whose unit fits.
_Terms = dict[str, tuple[str, str]]
_ATTITUDE: _Terms = {
    "trim": ("length", "tr, asiento, trimado, compasso, initial trim, asiento inicial"),
    "pitch": ("angle", "trim, trim angle, asiento"),
    "heel": (
        "angle",
        "heel angle, angle of heel, angle, heeling angle, list, escora, angulo, angulo de escora, phi,"
        " heel to starboard, angulo de banda, sudut, sudut oleng",
    ),
}
_WATERLINE: _Terms = _ATTITUDE | {
    "draft": (
        "length",
        "draught, t, tm, mean draft, draft mean, draft amidships, draft midships, midship draft, draft mld,"
        " moulded draft, draft moulded, molded draft, calado, calado medio, calado de trazado, calado trazado,"
        " calado moldado, sarat, sarat air, draf",
    ),
    "keel_draft": (
        "length",
        "tk, tkc, extreme draft, draft extreme, draft ext, keel draft, draft bok, draft usk, draft below keel",
    ),
    "lcf_draft": ("length", "draft at lcf, draft lcf, tlcf"),
    "forward_draft": ("length", "draft at fp, draft fp, draft fwd, draft forward, tf, calado a proa, calado proa"),
    "aft_draft": ("length", "draft at ap, draft ap, draft aft, ta, calado a popa, calado popa"),
    "displacement": (
        "mass",
        "disp, displ, displt, dism, δ, weight, mass, total displacement, displacement sw, disp sw, displ sw,"
        " displacement weight, desplazamiento, despl, desp, deslocamento, desloc, displasemen",
    ),
    "volume": (
        "volume",
        "v, vol, volm, volt, disv, nabla, displacement, displ, disp, volume displaced, displaced volume,"
        " moulded volume, volume mld, vol mld, volume moulded, total volume,"
        " volumen, volumen de carena, desplazamiento, volume deslocado, volume moldado, volume submerso",
    ),
}
_HYDROSTATICS: _Terms = _WATERLINE | {
    "lcb": ("length", "xb, xc, xcc, longitudinal centre of buoyancy, abscisa del centro de carena"),
    "tcb": ("length", "yb, transverse centre of buoyancy"),
    "vcb": ("length", "kb, zb, zc, kc, vertical centre of buoyancy, altura del centro de carena"),
    "waterplane_area": (
        "area",
        "waterplane, waterpl area, wp area, waterline area, wpa, wla, aw, awp, awl,"
        " area de flotacion, area de la flotacion, area de flutuacao, area do plano de flutuacao, luas garis air",
    ),
    "lcf": ("length", "xf, lca, xcf, longitudinal centre of flotation, abscisa del centro de flotacion"),
    "bmt": ("length", "bm, tbm, transverse bm, radio metacentrico transversal"),
    "bml": ("length", "lbm, longitudinal bm, radio metacentrico longitudinal"),
    "kmt": (
        "length",
        "km, tkm, zm, transverse km, km transverse, km transversal, transverse metacentre, transverse metac height",
    ),
    "kml": ("length", "lkm, longitudinal km, km longitudinal, longitudinal metacentre, longitudinal metac height"),
    "tpc": (
        "immersion",
        "tpcm, tcp, tci, immersion, immersion cm, weight to immerse, tonnes per cm,"
        " toneladas por cm, toneladas por centimetro",
    ),
    "mct": (
        "trimming",
        "mtc, mctc, mtcm, mct1cm, mt1cm, mtc1cm, mt1, moment to change trim, moment to trim, moment to trim 1 cm,"
        " moment to change trim 1 cm, momento de asiento unitario, momento unitario, mau",
    ),
    "wetted_area": ("area", "wsa, wet area, wetted surface, wetted surface area, superficie mojada"),
    "waterline_length": ("length", "lwl, wl length, eslora de flotacion"),
    "waterline_breadth": ("length", "bwl, wl beam, beam wl, beam max extents on wl, manga de flotacion"),
    "midship_area": ("area", "am, max sect area, area de la maestra"),
    "block_coefficient": ("none", "cb, block coeff, coeficiente de bloque"),
    "prismatic_coefficient": ("none", "cp, prismatic coeff, coeficiente prismatico"),
    "midship_coefficient": (
        "none",
        "cm, max sect area coeff, midship area coeff, midship section coefficient, coeficiente de la maestra",
    ),
    "waterplane_coefficient": ("none", "cw, cwp, waterpl area coeff, coeficiente de flotacion"),
}
_CROSS_CURVES: _Terms = _WATERLINE | {
    "kn": (
        "length",
        "lk, kn values, kn sin ø, kn sin phi, kn sin psi, cross curves, cross curves of stability, pantocarenas,"
        " curvas kn, brazo kn, curvas cruzadas",
    ),
    "lcg": ("length", "xg"),
    "tcg": ("length", "yg"),
    "kg": ("length", "vcg, assumed vcg, assumed kg"),
    "azimuth": ("angle", ""),
    "trim_mode": ("none", ""),
}
_TANK: _Terms = _ATTITUDE | {
    "room": ("none", "name, tank, tank name, compartment, tanque, tangki, nombre, nome, compartimento, espacio"),
    "sounding": (
        "length",
        "h, sound, snding, gauge, gaug, level, depth, depth of cargo, innage, sonda, sondagem, nivel",
    ),
    "ullage": ("length", "ull, vacio"),
    "fill": ("share", "percent, percent full, filling, llenado"),
    "volume": (
        "volume",
        "v, vol, net, vnet, net volume, capacity, volumen, volumen neto, neto, capacidad, capacidade, kapasitas",
    ),
    "moulded_volume": ("volume", "moulded, volm, de trazado"),
    "mass": ("mass", "weight, capacity, peso, masa, massa, berat"),
    "lcg": ("length", "x, xg, cgx, xcg, longitudinal arm, longitudinal centre of gravity, longitudinal cg"),
    "tcg": ("length", "y, yg, cgy, ycg, transverse arm, transverse centre of gravity, transverse cg"),
    "vcg": ("length", "z, zg, cgz, zcg, kg, vertical arm, vertical centre of gravity, vertical cg"),
    "inertia": (
        "inertia",
        "it, imom, tmy, fsi, transverse inertia, moment of inertia, fsm, inercia, momento de inercia",
    ),
    "greatest_inertia": ("inertia", "most inertia, max inertia, inercia maxima"),
    "free_surface_moment": (
        "moment",
        "fsm, fsmt, frsm, free surface, fs moment, free surf moment, superficie libre, momento de superficie libre,"
        " momento de superficies libres, momento por superficies libres, momento sl, msl",
    ),
}
TERMS: dict[Kind, _Terms] = {"hydrostatics": _HYDROSTATICS, "cross_curves": _CROSS_CURVES, "tank": _TANK}

# Names that carry their own unit.
_WITH_UNIT = {
    "tpi": ("tpc", "ltin"),
    "tonsperinch": ("tpc", "ltin"),
    "weightinch": ("tpc", "ltin"),
    "weightcm": ("tpc", "tcm"),
    "mti": ("mct", "ftltin"),
    "mt1in": ("mct", "ftltin"),
    "momentintrim": ("mct", "ftltin"),
    "momentcmtrim": ("mct", "tmcm"),
    "mtm": ("mct", "tmm"),
}
# NAPA cuts a long name short.
_SPELLINGS = {
    spelling: word
    for word, spellings in {
        "draft": "draught",
        "centre": "center cent ctr",
        "metacentre": "metacenter",
        "flotation": "floatation flotatio flot",
        "buoyancy": "buoy buoyanc",
        "longitudinal": "long longit longl",
        "transverse": "trans transv",
        "vertical": "vert",
        "moment": "mom mmt",
    }.items()
    for spelling in spellings.split()
}
# It is what a table is taken to be for, so a heading may say it anywhere.
_SEA_WATER = re.compile(
    r" (?:in |en )?(?:sw|s w|(?:salt|sea) ?water|agua salada|agua salgada)(?: (?:rd|sg))?(?: 1 025)?\b"
)
_DRAFTS = {"keel_draft", "lcf_draft", "forward_draft", "aft_draft"}
_DOUBTS = {
    "ix": tr("Ix is the transverse inertia in some programs and the longitudinal one in others"),
    "iy": tr("Iy is the transverse inertia in some programs and the longitudinal one in others"),
    "d": tr("D may be draught, depth or displacement"),
    "m": tr("M may be a mass or a moment"),
    "s": tr("S may be the waterplane or the wetted surface"),
    "area": tr("it may be the waterplane or the wetted surface"),
    "gz": tr("GZ depends on a KG, and KN is needed"),
    "momentdegtrim": tr("a moment per degree is not MCT"),
}
_IN_WORDS = {
    "draft": tr("draft"),
    "displacement": tr("displacement"),
    "sounding": tr("sounding"),
    "ullage": tr("ullage"),
    "fill": tr("fill"),
    "trim": tr("trim"),
    "heel": tr("heel"),
    "volume": tr("volume"),
    "mass": tr("mass"),
    "kn": "KN",
}
# What booklets also tabulate against draught, and the geometry alone does not give.
_OTHER_MATTERS = (
    *("floodangle", "floodingangle", "downfloodingangle", "deckangle", "deckedgeangle", "maxkg", "mingm"),
    *("rmat", "gmt", "gml", "kgfluid", "maxdeckinclination"),
)


class Term(NamedTuple):
    """`unit` is a spelling in `UNITS`, or empty."""

    key: str
    unit: str


def in_words(key: str) -> str:
    """A key, as a word in a sentence."""
    return _IN_WORDS.get(key, key)


def units_of(kind: Kind, key: str) -> dict[str, float]:
    """The sizes of the units that a key can have."""
    return UNITS[TERMS[kind][key][0]]


def look_up(kind: Kind, words: tuple[str, ...]) -> Term | None:
    """Read words as a name, or as a name and its symbol, and then perhaps a unit."""
    if kind != "tank":
        words = tuple(_SEA_WATER.sub("", " ".join(words)).split())
    names = tuple(_SPELLINGS.get(word, word) for word in words)
    for end in range(1, len(words) + 1):
        rest = words[end:]
        if rest == ("m", "m"):
            continue  # Not mm.
        units = ["".join(rest), *(["".join(rest[1:])] if rest[:1] in (("in",), ("en",)) and rest[1:] else [])]
        for key, implied in _named(kind, names[:end]):
            for unit in units:
                if not unit or unit in units_of(kind, key):
                    bare = not unit or (implied and unit in ("t", "tm", "ton", "tons"))
                    return Term(key, implied if bare else unit)
    return None


def doubt_about(words: tuple[str, ...]) -> str:
    """Why a short name is not taken for any one thing; empty if it is simply unknown."""
    return _DOUBTS.get("".join(words)) or (_DOUBTS.get(words[0], "") if 0 < len(words) < 3 else "")


def is_another_matter(words: tuple[str, ...]) -> bool:
    """Whether a name is known, and belongs to no table that is read."""
    return "".join(words).startswith(_OTHER_MATTERS)


def _named(kind: Kind, words: tuple[str, ...]) -> list[Term]:
    names = _names(kind)
    if found := names.get("".join(words)):
        return found
    for cut in range(1, len(words)):
        first, second = names.get("".join(words[:cut]), []), names.get("".join(words[cut:]), [])
        keys = {term.key for term in first}
        if found := [term for term in second if term.key in keys or (term.key in _DRAFTS and "draft" in keys)]:
            return found
    return []


@cache
def _names(kind: Kind) -> dict[str, list[Term]]:
    names = {key.replace("_", ""): [Term(key, "")] for key in TERMS[kind]}
    for key, (_, synonyms) in TERMS[kind].items():
        for name in filter(None, synonyms.replace(" ", "").split(",")):
            names.setdefault(name, []).append(Term(key, ""))
    if kind == "tank":
        names["fsm"].reverse()  # A moment, unless it is in m⁴.
    return names | {name: [Term(*term)] for name, term in _WITH_UNIT.items() if term[0] in TERMS[kind]}
