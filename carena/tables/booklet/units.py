"""Units by what they measure, spelled without spaces or punctuation, with their sizes in metres and tonnes.

Not translated: they are read.
"""

FOOT, INCH, LONG_TON = 0.3048, 0.0254, 1.0160469088
_POUND = LONG_TON / 2240

Units = dict[str, float]


def _spelled(sizes: dict[str, float]) -> Units:
    return {spelling: size for spellings, size in sizes.items() for spelling in spellings.split()}


def _power(exponent: int, *prefixes: str) -> Units:
    forms = ["{}" + str(exponent), *(prefix + "{}" for prefix in prefixes)]
    return {form.format(name): size**exponent for name, size in LENGTH.items() for form in forms}


def _per(units: Units, lengths: Units) -> Units:
    """Per centimetre."""
    return {
        top + joint + bottom: size * 0.01 / length
        for top, size in units.items()
        for bottom, length in lengths.items()
        for joint in ("", "per", "por")
    }


LENGTH = _spelled(
    {
        "m м metre metres meter meters metro metros mtr mtrs": 1.0,
        "cm cms см centimetres centimeters centimetros": 0.01,
        "mm мм millimetres millimeters milimetros": 0.001,
        "ft feet foot pie pies": FOOT,
        "in inch inches pulg pulgadas": INCH,
    }
)
_TONNES = _spelled({"t т mt te tonne tonnes metricton metrictons metrictonnes tonelada toneladas": 1.0})
# A bare "ton" is a tonne beside metres. Beside feet it may be long or short, and the table is refused.
BARE_TONS = _spelled({"ton tons": 1.0})
IMPERIAL_MASS = _spelled(
    {"lt lton ltons longton longtons": LONG_TON, "shortton shorttons": 2000 * _POUND, "lb lbs pounds": _POUND}
)
_MASS = _TONNES | BARE_TONS | IMPERIAL_MASS | _spelled({"kg kgs kgf kilos kilograms kilogramos": 0.001})
_MOMENT = {
    spelling: mass_size * length_size
    for mass, mass_size in _MASS.items()
    for length, length_size in {"m": 1.0, "м": 1.0, "ft": FOOT}.items()
    for spelling in (mass + length, length + mass)
}
_STEP = {name: LENGTH[name] for name in ("m", "cm", "см", "in", "inch", "ft")}

UNITS: dict[str, Units] = {
    "length": LENGTH,
    "area": _power(2, "sq"),
    "volume": _power(3, "cu", "cub", "cubic") | _spelled({"cbm": 1.0, "l litres liters litros": 0.001}),
    "inertia": _power(4),
    "mass": _MASS | {"tm": 1.0},
    "moment": _MOMENT,
    "density": _spelled({"tm3 mtm3 tonnem3 tonnesm3 kgl kgdm3 gcm3": 1.0, "kgm3": 0.001})
    | {"lbft3": _POUND / FOOT**3, "ltft3": LONG_TON / FOOT**3},
    "immersion": _per(_MASS, _STEP) | _TONNES | BARE_TONS,
    # "tm" alone is per centimetre, as the name MTC says; "mt" is the same.
    "trimming": _per(_MOMENT, _STEP) | {name: size for name, size in _MOMENT.items() if size == 1},
    "angle": _spelled({"deg degree degrees grados": 1.0}),
    "share": {"percent": 0.01},
    "none": {},
}
