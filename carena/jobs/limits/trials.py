"""The ship at one waterline, judged or foreseen at any KG."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

from carena.jobs.check.judge import Judge, Judgment
from criteria.intact.case import Variation
from criteria.intact.drilling.axes import AboutAxes
from criteria.intact.limiting import Forecast, Limit, greatest_kg
from criteria.verdicts import Criterion, complies
from hydro.vessels.afloat import Afloat
from hydro.vessels.loading import Loading
from hydro.vessels.raised import RaisedAfloat
from hydro.vessels.tabulated_afloat import TabulatedAfloat

Loaded = Callable[[float, float, Variation], Loading]  # From a KG and a listing moment.

# Shares of a criterion's limit by which a forecast is doubted: in any case, and for each degree of trim it neglects.
_DOUBT, _DOUBT_A_DEGREE = 0.02, 1.0
_FIRST_AXES = [float(azimuth) for azimuth in range(0, 360, 30)]
_NEAR_AXIS, _SAME_AXIS = 10.0, 5.0  # Degrees.


class Trials:
    """Each KG is judged with each of the listing moments `to_port`. The first forecasts are made from `likely`."""

    def __init__(
        self,
        judge: Judge,
        loaded: Loaded,
        floated: Callable[[Loading], Afloat | TabulatedAfloat],
        to_port: Sequence[float],
        likely: float,
    ) -> None:
        self._judge, self._loaded, self._to_port, self._likely = judge, loaded, to_port, likely
        self.afloat = cache(lambda kg, moment, variation: floated(loaded(kg, moment, variation)))
        self.judged: dict[float, Judgment] = {}
        self.provisional = False  # Whether any verdict on the way was.

    def limit(self, metacentre: float) -> Limit:
        """By whole judgments alone, which cost little with tables."""
        return greatest_kg(self.verdicts, metacentre)

    def verdicts(self, kg: float) -> list[Criterion]:
        """By a whole judgment, which is kept in `judged`."""
        if kg not in self.judged:
            self.judged[kg] = self._with_each_list(partial(self.afloat, kg))
        return self.judged[kg].verdicts

    def _with_each_list(self, floated: Callable[[float, Variation], Afloat | TabulatedAfloat]) -> Judgment:
        first, *others = (self._judge(partial(floated, moment)) for moment in self._to_port)
        verdicts = [verdict for one in (first, *others) for verdict in one.verdicts]
        self.provisional |= any(verdict.provisional for verdict in verdicts)
        return first._replace(verdicts=verdicts)


class HullTrials(Trials):
    """A forecast raises G on the curve of the nearest KG that has been solved."""

    def limit(self, metacentre: float) -> Limit:
        """Guided by forecasts, unless the change of trim with KG, which they neglect, can make a verdict jump.

        It can where a small opening counts only up to some heel. Where the ship trims far it can do so many times.
        """
        has_small = any(opening.kind == "small" for opening in self._judge.ship.vessel.downflooding_openings)
        return greatest_kg(self.verdicts, metacentre, None if has_small else self._forecast, self._trims_far)

    def _trims_far(self, kg: float) -> bool:
        afloats = (self.afloat(kg, moment, Variation()) for moment in self._to_port)
        return any(isinstance(afloat, Afloat) and afloat.trims_far() for afloat in afloats)

    def _forecast(self, kg: float, rough: bool) -> Forecast:
        nearest = min((self._likely, *self.judged), key=lambda solved: abs(solved - kg))
        if nearest == kg:
            return Forecast(self.verdicts(kg), 0.0)
        raised: list[RaisedAfloat] = []

        def floated(moment: float, variation: Variation) -> RaisedAfloat:
            solved = self.afloat(nearest, moment, variation)
            assert isinstance(solved, Afloat)
            raised.append(RaisedAfloat(solved, self._loaded(kg, moment, variation), rough=rough))
            return raised[-1]

        verdicts = self._with_each_list(floated).verdicts
        return Forecast(verdicts, _DOUBT + _DOUBT_A_DEGREE * max(one.curve.neglected_trim() for one in raised))


class DrillingTrials(Trials):
    """A unit's trim changes with KG as much as its heel does, so a forecast solves it, about the critical axes."""

    def limit(self, metacentre: float) -> Limit:
        """Guided by forecasts about the worst of a few axes; and again, if others prove critical at the limit."""
        first = self._about(self._likely, _FIRST_AXES)
        self._searched = {self._likely: first}  # Verdicts whose axes were searched for.
        limit = greatest_kg(self._unless_it_fails, metacentre, self._forecast)
        critical = [] if limit.kg is None else _azimuths_of(self.verdicts(limit.kg))
        if all(_is_near(azimuth, _azimuths_of(first), _NEAR_AXIS) for azimuth in critical):
            return limit
        self._searched = {}
        return greatest_kg(self._unless_it_fails, metacentre, self._forecast)

    def _forecast(self, kg: float, rough: bool) -> Forecast:
        """The first that is near the limit follows the critical axes there, which mostly saves a whole judgment."""
        follow = not rough and len(self._searched) == 1
        verdicts = self._about_known_axes(kg, follow=follow)
        if follow:
            self._searched[kg] = verdicts
        return Forecast(verdicts, 0.0)

    def _unless_it_fails(self, kg: float) -> list[Criterion]:
        """Above a KG that passes, a failure about one axis needs no search of the others."""
        if any(lower < kg and complies(one.verdicts) for lower, one in self.judged.items()):
            verdicts = self._about_known_axes(kg)
            if any(one.passed is False and not one.advisory for one in verdicts):
                return verdicts
        return self.verdicts(kg)

    def _about_known_axes(self, kg: float, *, follow: bool = False) -> list[Criterion]:
        searched = self._searched | {judged: one.verdicts for judged, one in self.judged.items()}
        nearest = sorted(searched, key=lambda other: abs(other - kg))[:2]
        azimuths: list[float] = []
        for other in nearest:
            azimuths += [one for one in _azimuths_of(searched[other]) if not _is_near(one, azimuths, _SAME_AXIS)]
        return self.verdicts(kg) if kg in self.judged or not azimuths else self._about(kg, azimuths, follow=follow)

    def _about(self, kg: float, azimuths: Sequence[float], *, follow: bool = False) -> list[Criterion]:
        def floated(moment: float, variation: Variation) -> AboutAxes:
            return AboutAxes(self._judge.ship.vessel, self._loaded(kg, moment, variation), azimuths, follow=follow)

        return self._with_each_list(floated).verdicts


def _azimuths_of(verdicts: Iterable[Criterion]) -> list[float]:
    return sorted({one.details["azimuth"] for one in verdicts if "azimuth" in one.details})


def _is_near(azimuth: float, others: Iterable[float], degrees: float) -> bool:
    return any(abs(math.remainder(azimuth - other, 360)) <= degrees for other in others)
