"""A ship on a level sea, as users are given it."""

from __future__ import annotations

import html
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from carena.jobs.index.job import SubdivisionIndex
from carena.saving import write_whole
from carena.ship.model import Ship
from carena.show.translation import Translator
from carena.show.view import choosing, intact
from carena.show.view.caption import caption_of
from carena.show.view.formats import checked_suffix
from carena.show.view.pose import Pose
from carena.show.view.subject import Case, Cases
from hullgeom import checks
from hullgeom.arrays import Floats, read_only
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.floating.body import SEA_WATER
from hydro.floating.equilibrium import Status
from hydro.hulls.hull import Hull
from hydro.parallel import Progress

if TYPE_CHECKING:
    import pyvista


@dataclass(frozen=True, eq=False, repr=False)
class Scene:
    """Meshes in the sea's axes, in which the sea is z = 0. With a `status` other than `ok` there is no sea."""

    _cases: Cases
    _stage: int
    _pose: Pose
    _translator: Translator
    _stage_is_chosen: bool = field(kw_only=True)

    def __repr__(self) -> str:
        return f"<Scene {'; '.join(self._pose.subject.title)!r}: {self.status}>"

    def _repr_html_(self) -> str:
        """The 3D page, in a frame that keeps its script apart from the notebook."""
        page = html.escape(self._content(".html").decode())
        return f'<iframe sandbox="allow-scripts" style="width:100%;height:36em;border:0" srcdoc="{page}"></iframe>'

    @property
    def status(self) -> Status:
        """Whether the ship floats as it was asked for."""
        return self._pose.status

    @property
    def caption(self) -> str:
        """The lines beside a picture."""
        return str(caption_of(self._pose, self._translator))

    @property
    def transform(self) -> Floats:
        """From the ship's axes to the sea's, 4 by 4."""
        return read_only(self._pose.transform.copy())

    @cached_property
    def blocks(self) -> pyvista.MultiBlock:
        """Groups of named `PolyData`, as in `blocks["floodwater"]["Hold 1"]`. Changing them changes no output."""
        from carena.show.view.datasets import blocks_of

        return blocks_of(self._pose)

    def plotter(self, *, off_screen: bool = False) -> pyvista.Plotter:
        """The ship alone in its colours, to be added to and shown."""
        from carena.show.view.sheet import single_view

        return single_view(self._pose, screen=not off_screen)

    def show(self) -> None:
        """Open the window, and wait until it is closed."""
        from carena.show.view.window import Window

        Window(self._cases, self._stage, self._pose.held_at, self._translator).run()

    def save(self, path: str | os.PathLike[str]) -> None:
        """As .png, .gif, .html, .glb, .gltf, .vtp or .vtk. A failure leaves an earlier file as it was."""
        write_whole(Path(path), self._content(checked_suffix(Path(path))))

    def _content(self, suffix: str) -> bytes:
        pose, translator = self._pose, self._translator
        if suffix == ".html":
            from carena.show.view.page import as_html

            return as_html(pose, translator)
        if suffix in (".glb", ".gltf"):
            from carena.show.view.gltf import as_gltf

            return as_gltf(pose, caption_of(pose, translator), binary=suffix == ".glb")
        if suffix in (".vtp", ".vtk"):
            from carena.show.view.datasets import as_vtk

            return as_vtk(pose, caption_of(pose, translator), suffix)
        from carena.show.view.pictures import as_gif, as_png, sweep

        if suffix == ".png":
            return as_png(pose, translator)
        stages = self._cases.make(self._cases.shown).stages
        if len(stages) > 1 and pose.held_at is None and not self._stage_is_chosen:
            return as_gif([Pose(stage) for stage in stages], translator, is_sweep=False)
        return as_gif(sweep(pose.subject, pose.held_at), translator, is_sweep=True)


def scene(
    source: Ship | Hull | SubdivisionIndex,
    *,
    condition: str | None = None,
    flood: Sequence[str] | None = None,
    case: str | int | None = None,
    stage: str | int | None = None,
    heel: float | None = None,
    displacement: float | None = None,
    cog: ArrayLike | None = None,
    draft: float | None = None,
    trim: float | None = None,
    density: float | None = None,
    progress: Progress | None = None,
    lang: str = "en",
) -> Scene:
    """A ship at rest, or held at `heel`: in a `condition`, at a `displacement` and `cog`, or at a `draft` and `trim`.

    `flood` names rooms that are open to the sea. `case` is a damage case's name, or a case of the index by what it
    loses: "worst", or a rank from 1. `stage` is a name or a number from 1; by default, the stage that decides.
    `lang` is that of the words in its caption, pictures, page and window.
    """
    translator = Translator(lang)
    ship = source.ship if isinstance(source, SubdivisionIndex) else source
    name = ship.path if isinstance(ship, Ship) else ship.name
    if isinstance(ship, Ship):
        _ = ship.vessel  # Tables have no shape, and this says so.
    with naming(name):
        if heel is not None and abs(heel := checks.finite(tr("the heel"), heel)) > 180:
            raise InputError(tr("the heel must be from -180° to 180°, not {:g}°", heel))
    is_bare = any(option is not None for option in (displacement, cog, draft, trim, density))
    if isinstance(source, SubdivisionIndex):
        if is_bare or condition or flood:
            raise InputError(tr("{}: an index takes only a case, a stage and a heel", name))
        cases = choosing.ranked(source, "worst" if case is None else case)
    elif isinstance(source, Ship) and not is_bare:
        cases = choosing.cases_of(source, condition, flood, case, progress)
    else:
        water = SEA_WATER if density is None else density
        with naming(name):
            if condition or flood or case is not None:
                raise InputError(
                    tr(
                        "a condition, flooded rooms or a case need a ship file, and take no displacement, centre of"
                        " gravity, draught, trim or density"
                    )
                )
            if draft is not None and displacement is None and cog is None:
                subject = intact.at_draft(source, draft, trim or 0.0, water)
            elif displacement is not None and cog is not None and draft is None and trim is None:
                subject = intact.weighted(source, displacement, cog, water)
            else:
                raise InputError(tr("give either a displacement and a centre of gravity, or a draught with any trim"))
        cases = Cases(1, lambda _: Case([subject]))
    shown = cases.make(cases.shown)
    with naming(name):
        number = choosing.stage_of(shown, stage, translator)
    return Scene(cases, number, Pose(shown.stages[number], heel), translator, _stage_is_chosen=stage is not None)
