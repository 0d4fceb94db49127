"""Open points, as they stand beside a verdict."""

from collections.abc import Sequence

from criteria.open_points import OpenPoint
from hullgeom.messages import tr, tr_join


def verdict_words(passed: bool, is_met: bool, points: Sequence[OpenPoint], good: str = "") -> str:
    """`is_met` says that every criterion passed, so that only an open point can be holding the verdict back."""
    bad = tr("NOT SHOWN TO COMPLY") if is_met else tr("DOES NOT COMPLY")
    return with_points((good or tr("complies")) if passed else bad, passed, points)


def with_points(words: str, passed: bool, points: Sequence[OpenPoint]) -> str:
    """A verdict with the ids of the points that were accepted for it, or that hold it back."""
    ids = tr_join(dict.fromkeys(one.id for one in points if one.accepted is passed))
    named = tr("{}; accepted: {}", words, ids) if passed else tr("{}; open points: {}", words, ids)
    return named if ids else words
