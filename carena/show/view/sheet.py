"""The layout of a window or a picture: three views of the ship, and the panel."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyvista
from vtkmodules.vtkRenderingCore import vtkPolyDataMapper

from carena.show.translation import Translator
from carena.show.view import cameras, overlay, shapes
from carena.show.view.datasets import poly_data
from carena.show.view.opengl import working_window
from carena.show.view.panel import panel_image
from carena.show.view.pose import Pose
from carena.show.view.styles import CENTRES, STYLES
from hullgeom.arrays import Floats
from hullgeom.messages import tr

_SPLIT, _LOWER, _END = 0.72, 0.34, 0.47
_VIEWPORTS = ((0, _LOWER, _SPLIT, 1), (0, 0, _END, _LOWER), (_END, 0, _SPLIT, _LOWER), (_SPLIT, 0, 1, 1))
_SEA_BEHIND = "#dcecf6"
_TYPE = 1 / 62  # Of the sheet's height.
_FROM_STARBOARD = tr("From the starboard quarter"), tr("From starboard, bow to the right")
_FROM_PORT = tr("From the port quarter"), tr("From port, bow to the left")


def new_plotter(*, screen: bool, **options: Any) -> Any:
    """With the same look whatever pyvista's global theme is."""
    with working_window(screen=screen):
        plotter = pyvista.Plotter(off_screen=not screen, theme=pyvista.themes.DocumentTheme(), **options)
    plotter.set_background("white")
    return plotter


def add_ship(renderer: Any, pose: Pose, type_size: int) -> list[Any]:
    """Draw a pose, and give the actors."""
    actors = overlay.signs(pose, type_size)
    for name, (points, cells) in pose.layers.items():
        style = STYLES[name]
        if name in (*CENTRES, "immersed"):
            continue
        actor = _actor((points, cells), style.colour, lit=cells.shape[1] == 3 and name != "sea")
        actor.prop.opacity, actor.prop.line_width = style.opacity, style.width
        actors.append(actor)
    for actor in actors:
        renderer.AddActor(actor)
    return actors


def single_view(pose: Pose, *, screen: bool) -> Any:
    """A plotter with the ship alone."""
    plotter = new_plotter(screen=screen)
    add_ship(plotter.renderer, pose, 16)
    width, height = plotter.window_size
    cameras.aim(plotter.renderer, cameras.directions(pose.sign)[0], pose.ship_points, width / height)
    return plotter


class Sheet:
    """Shows one pose at a time. With `help_line` it is a window on the screen, and else a picture."""

    def __init__(self, size: tuple[int, int], translator: Translator, help_line: str = "") -> None:
        self._translator, self._help, screen = translator, help_line, bool(help_line)
        # Not translated: the title is the program's name.
        self.plotter = new_plotter(screen=screen, shape=(1, 4), window_size=list(size), border=False, title="Carena")
        *self._views, self._panel = self.plotter.renderers
        for renderer, viewport in zip(self.plotter.renderers, _VIEWPORTS, strict=True):
            renderer.SetViewport(*viewport)
            renderer.add_border(color="#c8ced4", width=1)
            renderer.SetInteractive(renderer is self._views[0])
        self._actors: list[tuple[Any, Any]] = []
        self._sign = 1.0

    def frame(self, poses: Sequence[Pose], *, turn: bool = True) -> None:
        """Aim the cameras to take in all of the poses. Without `turn`, the main one stays as the user left it."""
        points = np.concatenate([pose.ship_points for pose in poses])
        self._sign = poses[-1].sign
        for view, towards_eye in zip(self._views, cameras.directions(self._sign), strict=True):
            width, height = view.GetSize()
            if view is not self._views[0]:
                headroom = points + np.array([0.0, 0.0, 0.12 * np.ptp(points[:, 2])])  # For the view's name.
                cameras.aim(view, towards_eye, np.concatenate([points, headroom]), width / max(height, 1))
            elif turn:
                sea = [pose.layers["sea"][0] for pose in poses if pose.sea]
                cameras.aim(view, towards_eye, np.concatenate([points, *sea[:1]]), width / max(height, 1))

    def draw(self, pose: Pose) -> None:
        """In place of the last one."""
        for view, actor in self._actors:
            view.RemoveActor(actor)
        size = max(round(_TYPE * self.plotter.window_size[1]), 8)
        quarter, abeam = _FROM_STARBOARD if self._sign > 0 else _FROM_PORT
        names = map(self._translator, (self._help or quarter, abeam, tr("From astern, starboard to the right")))
        self._actors = []
        for view, name, towards_eye in zip(self._views, names, cameras.directions(self._sign), strict=True):
            own = [overlay.heading(name, round(0.85 * size))]
            if pose.sea and view is not self._views[0]:
                own.append(_sea_behind(pose, towards_eye))
            for actor in own:
                view.AddActor(actor)
            self._actors += [(view, actor) for actor in (*own, *add_ship(view, pose, size))]
            view.ResetCameraClippingRange()
        image = panel_image(pose, self._translator, *(max(pixels, 120) for pixels in self._panel.GetSize()))
        self._panel.SetBackgroundTexture(pyvista.Texture(np.ascontiguousarray(image)))
        self._panel.SetTexturedBackground(True)


def _actor(shape: shapes.Shape, colour: str, *, lit: bool) -> Any:
    mapper = vtkPolyDataMapper()
    mapper.SetInputData(poly_data(*shape))
    actor = pyvista.Actor(mapper=mapper)
    actor.prop.color, actor.prop.lighting, actor.prop.ambient, actor.prop.diffuse = colour, lit, 0.35, 0.7
    if not lit:
        actor.prop.ambient, actor.prop.diffuse = 0.0, 1.0
    return actor


def _sea_behind(pose: Pose, towards_eye: Floats) -> Any:
    """Seen edge on, the surface would not show which side of it is water."""
    hull = pose.subject.hull.solid
    middle = np.array([*hull.origin[:2], 0.0]) - hull.size * towards_eye
    along, down = 4 * hull.size * np.cross(towards_eye, (0, 0, 1)), np.array([0, 0, -4 * hull.size])
    corners = [middle - along, middle + along, middle + along + down, middle - along + down]
    return _actor(shapes.sheet(corners), _SEA_BEHIND, lit=False)
