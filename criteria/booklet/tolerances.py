"""The software tolerances of MSC.1/Circ.1229 and IACS UR L5. They list the same ones, and combine them oppositely."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join


class Tolerance(NamedTuple):
    """A share of the base value, a size in the quantity's own unit, or both."""

    share: float | None = None
    size: float | None = None


_AMOUNT, _ALONG, _UP, _ACROSS = Tolerance(0.02), Tolerance(0.01, 0.5), Tolerance(0.01, 0.05), Tolerance(0.005, 0.05)
_TOLERANCES = {
    # UR L5 Rev.4 table 1. Its "metacentric height" is read as KM, since no KG exists at this stage.
    **dict.fromkeys(("displacement", "mct", "volume", "mass", "free_surface_moment"), _AMOUNT),
    **dict.fromkeys(("lcb", "lcf", "lcg", "kml"), _ALONG),
    **dict.fromkeys(("vcb", "vcg", "kmt"), _UP),
    **dict.fromkeys(("tcb", "tcg"), _ACROSS),
    "kn": Tolerance(size=0.05),
    # Not in the rules: each has the tolerance of the listed quantity that it is a part of.
    **dict.fromkeys(("waterplane_area", "tpc", "moulded_volume", "inertia", "greatest_inertia"), _AMOUNT),
    "bmt": _UP,
    "bml": _ALONG,
}
_RULES = {"imo": "MSC.1/Circ.1229", "iacs": "IACS UR L5"}  # Not translated: names.
_PART = re.compile(r"(\d+(?:\.\d*)?|\.\d+) ?(%?)")


@dataclass(frozen=True)
class Tolerances:
    """`own` holds the user's tolerances, which replace the rule's for those quantities."""

    rule: str
    own: Mapping[str, Tolerance]

    @classmethod
    def of(cls, rule: str, own: Mapping[str, str | float] | None = None) -> Tolerances:
        """`rule` is "imo" or "iacs". A tolerance of one's own is such as "1%", 0.03 or "1%,0.03"."""
        if rule.lower() not in _RULES:
            raise InputError(tr("the tolerances are imo (MSC.1/Circ.1229) or iacs (UR L5), not {!r}", rule))
        return cls(rule.lower(), {key: _tolerance(key, str(text)) for key, text in (own or {}).items()})

    @property
    def title(self) -> str:
        """The rule's own name."""
        return _RULES[self.rule]

    @property
    def takes_smaller(self) -> bool:
        """The circular caps the percentage with the length. L5 allows whichever is greater."""
        return self.rule == "imo"

    def allowed(self, quantity: str, base: Floats) -> Floats:
        """`base` is the booklet's value; but from the aft perpendicular for an x, and the ship's breadth for a y."""
        share, size = self.own.get(quantity, _TOLERANCES[quantity])
        if share is None:
            return np.full(len(base), size)
        if size is None:
            return share * np.abs(base)
        return (np.minimum if self.takes_smaller else np.maximum)(share * np.abs(base), size)


def _tolerance(quantity: str, text: str) -> Tolerance:
    if quantity not in _TOLERANCES:
        raise InputError(tr("{!r} has no tolerance; the quantities are {}", quantity, tr_join(_TOLERANCES)))
    parts = [_PART.fullmatch(part.strip()) for part in text.split(",")]
    by_sign = {part[2]: float(part[1]) for part in parts if part}
    # "0,5%" is a decimal comma, and must not pass for a size of 0 and 5 %.
    if len(by_sign) != len(parts) or (len(parts) > 1 and not text.split(",")[0].strip().endswith("%")):
        raise InputError(tr("the tolerance of {} is written as 1%, 0.03 or 1%,0.03, not as {!r}", quantity, text))
    return Tolerance(by_sign["%"] / 100 if "%" in by_sign else None, by_sign.get(""))
