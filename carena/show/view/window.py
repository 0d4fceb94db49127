"""The window: a heel slider, and keys that step through cases and stages."""

from functools import partial
from typing import Any

from carena.show.translation import Translator
from carena.show.view.pose import Pose
from carena.show.view.sheet import Sheet
from carena.show.view.subject import Cases
from hullgeom.messages import tr, tr_join

_SIZE = (1400, 840)


class Window:
    """A new case or stage is shown at rest."""

    def __init__(self, cases: Cases, stage: int, heel: float | None, translator: Translator) -> None:
        self._cases, self._number, self._stage = cases, cases.shown, stage
        self._case = cases.make(cases.shown)
        hints = [tr("Slider: heel, + to starboard"), tr("Space: let go")]
        if self._case.names:
            hints.append(tr("Left, Right: stage"))
        if cases.total > 1:
            hints.append(tr("Up, Down: case") if self._case.names else tr("Up, Down: condition"))
        self._sheet = Sheet(_SIZE, translator, tr_join([*hints, tr("V: first view"), tr("Q: close")], "      "))
        plotter = self._sheet.plotter
        self._slider = plotter.add_slider_widget(
            lambda _: None,
            (-90, 90),
            value=0,
            fmt="%.1f°",
            pointa=(0.25, 0.03),
            pointb=(0.75, 0.03),
            style=None,
            color="#14406b",
            slider_width=0.025,
            tube_width=0.004,
        )
        self._slider.AddObserver("InteractionEvent", self._slid)
        self._slider.AddObserver("EndInteractionEvent", self._slid)
        self._slider.GetRepresentation().SetLabelHeight(0.022)
        keys = {  # Not translated: VTK's names for them.
            "Right": partial(self._turn_stage, 1),
            "Left": partial(self._turn_stage, -1),
            "Down": partial(self._turn_case, 1),
            "Up": partial(self._turn_case, -1),
            "space": partial(self._show, None),
            "v": self._look_afresh,
        }
        for key, action in keys.items():
            plotter.clear_events_for_key(key)
            plotter.add_key_event(key, action)
        plotter.enable_terrain_style(mouse_wheel_zooms=True)  # The sea stays level however the view is turned.
        self._size = tuple(plotter.window_size)
        plotter.iren.add_observer("ConfigureEvent", self._resized)
        self._show(heel, turn=True)

    def run(self) -> None:
        """Until it is closed."""
        try:
            self._sheet.plotter.show()
        finally:
            vars(self).clear()  # VTK keeps the callbacks for ever, and through them it would keep the ship.

    def _show(self, heel: float | None, *, turn: bool = False) -> None:
        self._pose = Pose(self._case.stages[self._stage], heel)
        self._slider.GetRepresentation().SetValue(self._pose.state.heel if self._pose.state else heel or 0.0)
        self._sheet.frame([self._pose], turn=turn)
        self._sheet.draw(self._pose)
        self._sheet.plotter.render()

    def _slid(self, *_: Any) -> None:
        heel = round(2 * self._slider.GetRepresentation().GetValue()) / 2
        if heel != self._pose.held_at:
            self._show(heel)
        self._slider.GetRepresentation().SetValue(heel)

    def _turn_stage(self, step: int) -> None:
        self._stage = min(max(self._stage + step, 0), len(self._case.stages) - 1)
        self._show(None)

    def _turn_case(self, step: int) -> None:
        self._number = min(max(self._number + step, 0), self._cases.total - 1)
        self._case = self._cases.make(self._number)
        self._stage = self._case.shown
        self._show(None)

    def _look_afresh(self) -> None:
        self._show(self._pose.held_at, turn=True)

    def _resized(self, *_: Any) -> None:
        size = tuple(self._sheet.plotter.window_size)
        if size != self._size:
            self._size = size
            self._show(self._pose.held_at)
