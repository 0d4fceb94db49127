"""An inclining test or a lightweight survey, worked out."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from carena.jobs.incline import checks, points, weights
from carena.jobs.incline.drafts import Level, waterline_of
from carena.jobs.incline.reading import Source, read_readings
from carena.jobs.incline.schema import Readings
from carena.jobs.incline.shifts import check_names, shifts_of
from carena.jobs.incline.weights import Lightship
from carena.ship.errors import Errors
from carena.ship.model import Ship
from carena.ship.schema.values import nearest
from criteria import inclining as code
from criteria.loading.free_surface import Tank
from criteria.open_points import OpenPoint, all_accepted
from criteria.verdicts import Criterion, complies
from hullgeom.arrays import Point
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.inclining.centre import InclinedShip, Slack
from hydro.inclining.experiment import METHODS, Experiment, Method, experiment_of
from hydro.inclining.waterline import Waterline
from hydro.records import Record
from hydro.vessels.loading import Weight
from hydro.vessels.vessel import Vessel


@dataclass(frozen=True, eq=False, kw_only=True)
class Inclining:
    """`displacement`, `centre` and `km` are those of the ship as she lay, and `corrections` lead to the `lightship`.

    `experiment` is None in a survey, whose KG is assumed. `lightship` is None if the test weights are not listed.
    `sag_displacement` is the part of the displacement that hog or sag accounts for.
    """

    ship: Ship
    readings: Readings
    density: float
    waterline: Waterline
    levels: tuple[Level, ...]
    displacement: float
    sag_displacement: float
    centre: Point
    km: float
    free_surface_correction: float
    experiment: Experiment | None
    corrections: tuple[Weight, ...]
    lightship: Lightship | None
    reference: Lightship | None
    criteria: tuple[Criterion, ...]
    notes: tuple[str, ...]
    open_points: tuple[OpenPoint, ...] = ()

    def __repr__(self) -> str:
        return f"<Inclining of {self.ship.name!r}: passed={self.passed}, {self.displacement:g} t as inclined>"

    @property
    def gm(self) -> float | None:
        """As measured: moment / (displacement · tan(heel)), with the free surfaces that there were."""
        return self.experiment.gm if self.experiment else None

    @property
    def passed(self) -> bool:
        """Only if there is a lightship, every check that decides was assessed and passed, and no point is open."""
        return self.lightship is not None and complies(self.criteria) and all_accepted(self.open_points)

    def to_records(self) -> list[Record]:
        """One dictionary a check."""
        return [verdict.to_record() for verdict in self.criteria]


def incline(ship: Ship, readings: Source, *, method: str = "kn") -> Inclining:
    """The lightship from `readings`: a TOML file, or a mapping with the same keys. Bad input raises `InputError`.

    Its KG is by `method`: "kn", from the hull's real KN at each heel, or "gm", the classic one. Both are reported.
    """
    if method not in METHODS:
        raise InputError(tr("{!r} is no method; {}", method, nearest(method, METHODS)))
    with naming("readings" if isinstance(readings, Mapping) else os.fspath(readings)):
        contents, remarks = read_readings(readings, ship)
        return _worked_out(ship, contents, method, remarks)


def _as_found(
    readings: Readings, vessel: Vessel, density: float
) -> tuple[Waterline, tuple[Level, ...], list[Tank], tuple[Weight, ...]]:
    """The waterline with its readings, the tanks and the corrections; or the errors of them all."""
    errors, waterline, tanks = Errors(), None, []
    with errors.kept():
        waterline, levels = waterline_of(readings, vessel, density)
    with errors.kept():
        tanks = weights.tanks_of(readings, vessel, waterline)
    with errors.kept():
        rest = readings if tanks else readings.model_copy(update={"tanks": []})
        corrections = weights.corrections_of(rest, tanks, vessel)
    with errors.kept():
        check_names(readings)
    errors.raise_any()
    assert waterline is not None
    return waterline, levels, tanks, corrections


def _worked_out(ship: Ship, readings: Readings, method: Method, remarks: Sequence[str | OpenPoint]) -> Inclining:
    vessel, hull, density = ship.vessel, ship.hull, fmean(readings.density)
    notes = [remark for remark in remarks if isinstance(remark, str)]
    waterline, levels, tanks, corrections = _as_found(readings, vessel, density)
    shifts = shifts_of(readings, hull, tanks, waterline.heel) if readings.shifts else None
    pumped = shifts.steps[0].pumped if shifts else {}
    running = [
        Slack(*tank)
        for entry, tank in zip(readings.tanks, tanks, strict=True)
        if tank.room in pumped or (code.is_slack(tank) and not entry.viscous)
    ]
    stated = sum(entry.free_surface_moment for entry in readings.weights_off)
    afloat = InclinedShip(hull, waterline, density, running, stated)
    reference = weights.reference_of(readings, ship)
    verdicts = checks.waterline_checks(hull, waterline, levels)
    experiment = experiment_of(afloat, shifts, method, code.STRAIGHT) if shifts else None
    if experiment:
        centre, notes = experiment.chosen.centre, [*notes, *experiment.shifts.notes]
        verdicts += checks.experiment_checks(readings, waterline, experiment)
        verdicts += code.slack_tanks(weights.slack_tanks_of(readings, tanks, vessel, pumped))
    else:
        light_kg = readings.kg if readings.kg is not None else reference.kg if reference else None
        if light_kg is None:  # With any trim, LCG cannot be found without it.
            raise InputError(tr("a survey without shifts needs kg, a [reference], or the ship file's [lightship]"))
        centre = afloat.centre_at(afloat.kg_for(light_kg, corrections))
    lightship: Lightship | None = weights.summed([Weight(ship.name, afloat.displacement, centre), *corrections])
    if not readings.test_weights and shifts and any(step.moment for step in shifts.steps):
        if readings.test_weights is None:
            lightship = None
        else:
            notes.append(
                tr("test_weights is empty, so what was shifted stays in the lightship unless it is in weights_off.")
            )
    missing, surplus = (sum(item.mass for item in items) for items in (readings.weights_on, readings.weights_off))
    verdicts += code.completeness(missing, surplus, lightship.mass if lightship else None)
    if readings.survey:
        verdicts += checks.survey_checks(readings, ship, waterline, lightship, reference)
    raised = [
        *(remark for remark in remarks if isinstance(remark, OpenPoint)),
        *points.input_points(readings, ship, waterline, afloat.displacement),
        *points.result_points(readings, ship, experiment, lightship, reference),
    ]
    return Inclining(
        ship=ship,
        readings=readings,
        density=density,
        waterline=waterline,
        levels=levels,
        displacement=afloat.displacement,
        sag_displacement=afloat.sag_displacement,
        centre=centre,
        km=afloat.km,
        free_surface_correction=afloat.free_surface_correction(),
        experiment=experiment,
        corrections=corrections,
        lightship=lightship,
        reference=reference,
        criteria=tuple(verdicts),
        notes=tuple(notes),
        open_points=ship.points_for("incline", raised),
    )
