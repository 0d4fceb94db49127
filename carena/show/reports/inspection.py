"""The account of a hull and its repairs, and the picture of where they are."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from operator import methodcaller
from typing import TYPE_CHECKING, Any

import numpy as np

from carena.show.formats.report import Column, Description, IllustratedError, Table
from carena.show.formats.text import printable
from carena.show.reports import common
from carena.show.reports.drawing import BELOW, heading
from carena.show.reports.words import REPAIRS, worded
from hullgeom import Mesh, Plane
from hullgeom.arrays import Floats
from hullgeom.messages import reworded, tr, tr_in, tr_join
from hullgeom.repair import DefectError, Repair
from hullgeom.sections import section
from hydro import Hull
from hydro.hulls.hull import RIMMED

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS = (
    Column("kind", tr("Kind")),
    Column("count", tr("Count"), "", 0),
    Column("area", tr("Area added"), "m²", 3),
    Column("volume_bound", tr("Volume in doubt"), "m³", 3),
    Column("message", tr("What was done")),
)
_COLOURS = {"gap": "red", "deck": "tab:blue", "transom": "tab:cyan", "hole": "tab:red", "crack": "tab:orange"}
_COLOURS |= {"weld": "goldenrod", "mirror": "tab:green", "orientation": "tab:purple", "self_overlap": "magenta"}
_COLOURS |= {"doubled": "black", "inner": "tab:olive", "sheet": "tab:pink", "foot": "teal", "cavity": "navy"}
_COLOURS |= {"well": "dodgerblue", "high_gap": "crimson", "siding": "darkgreen"}
_CUTS = (41, 11, 13)  # Stations, buttocks and waterlines that stand for the hull in the picture.
_MOST_EDGES = 50_000  # Of one kind; more are thinned out.
_VIEWS = {"xz": tr("Profile"), "yz": tr("Body plan"), "xy": tr("Plan"), "": tr("From the starboard bow")}
_OBLIQUE = np.array([[0.82, 0.57, 0.0], [-0.24, 0.35, 0.91]])  # From above the starboard bow.


def inspection_report(hull: Hull) -> Description:
    """Everything that is known of a hull before it is floated."""
    solid = hull.solid
    rows = worded(map(_record, hull.repairs), kind=REPAIRS)
    doubt = sum(repair.volume_bound for repair in hull.repairs)
    facts = common.hull_facts(hull)
    ends = zip("xyz", *solid.bounds, strict=True)
    facts[tr("Extent")] = tr_join((tr("{} {:z.3f} to {:z.3f} m", *along) for along in ends), "; ")
    facts[tr("Centre")] = tr("x {:z.3f}, y {:z.3f}, z {:z.3f} m, of the whole volume", *solid.centre)
    facts[tr("Skin")] = tr("{:,.6g} m²; separate shells: {}", solid.face_areas.sum(), solid.shells)
    below = tr("below; they leave at most {:.3g} m³ in doubt, {:.4%} of the volume", doubt, doubt / solid.volume)
    none = tr_in("repairs", "none") if hull.wells else tr("none: the mesh is clean, and is used as it is")
    facts[tr("Repairs")] = below if rows else none
    if hull.wells:
        wells = (tr("{:,.6g} m³ from z = {:z.3f} to {:z.3f} m", one.volume, one.floor, one.brim) for one in hull.wells)
        facts[tr("Wells")] = tr_join(wells, "; ")
    table = Table(tr("Repairs"), _COLUMNS, rows)
    marks: dict[str, Floats] = {}
    for repair in hull.repairs:
        marks[repair.kind] = np.concatenate([marks.get(repair.kind, repair.edges[:0]), repair.edges])
    return Description(
        title=tr("Inspection"),
        facts=facts,
        tables=[table] if rows else [],
        records=table,
        data={
            "name": hull.name,
            "volume": solid.volume,
            "triangles": len(solid.faces),
            "bounds": solid.bounds.tolist(),
            "centre": solid.centre,
            "area": float(solid.face_areas.sum()),
            "shells": solid.shells,
            "volume_bound": doubt,
            "rim_height": float(hull.rim[:, 2].min()) if len(hull.rim) else None,
            "repairs": rows,
            "wells": [{"volume": well.volume, "floor": well.floor, "brim": well.brim} for well in hull.wells],
        },
        notices=common.hull_notices(hull),
        draw=partial(_draw, solid, marks, tr("{}: repairs", hull.name) if rows else tr("{}: no repairs", hull.name)),
    )


def illustrated(defect: DefectError) -> IllustratedError:
    """A refusal, with the picture of its cause."""
    return IllustratedError(str(defect), partial(_draw, defect.mesh, {"gap": defect.edges}, str(defect)))


def _record(repair: Repair) -> dict[str, Any]:
    points = repair.edges.reshape(-1, 3)
    place = [points.min(axis=0).tolist(), points.max(axis=0).tolist()] if len(points) else None
    return {column.key: getattr(repair, column.key) for column in _COLUMNS} | {"bounds": place}


def _draw(mesh: Mesh, marks: Mapping[str, Floats], subject: str, figure: Figure) -> None:
    from matplotlib.collections import LineCollection

    lines = np.concatenate(
        [
            section(mesh, Plane.through(np.eye(3)[axis] * place, np.eye(3)[axis])).segments
            for axis, count in enumerate(_CUTS)
            for place in mesh.bounds[0, axis] + mesh.extents[axis] * np.linspace(0.002, 0.998, count)
        ]
    )
    figure.set_size_inches(13, 8)
    panels = figure.subplots(2, 2, width_ratios=[2, 1.2])
    for panel, (axes, name) in zip(panels.flat, _VIEWS.items(), strict=True):
        view = (np.eye(3)[["xyz".index(axis) for axis in axes]] if axes else _OBLIQUE).T
        panel.add_collection(LineCollection(list(lines @ view), color="0.75", lw=0.4, rasterized=True))
        for kind, edges in marks.items():
            shown = edges[:: 1 + len(edges) // _MOST_EDGES] @ view
            if len(shown):
                colour, wide = _COLOURS.get(kind, "tab:brown"), kind in ("gap", "hole", "transom", *RIMMED)
                # Round caps, so that an edge too short to see still shows as a dot.
                style = {"color": colour, "lw": 2.2 if wide else 1.1, "capstyle": "round", "snap": False}
                label = reworded(REPAIRS.get(kind, kind), methodcaller("replace", "_", " "))
                panel.add_collection(LineCollection(list(shown), label=label, **style))  # type: ignore[arg-type]
        panel.set_title(name)
        panel.set_aspect("equal", "datalim")
        panel.autoscale()
        panel.grid(False)
        if axes:
            panel.set(xlabel=f"{axes[0]} (m)", ylabel=f"{axes[1]} (m)")
        else:
            panel.set_axis_off()
    handles, labels = panels[0, 0].get_legend_handles_labels()
    if handles:
        figure.legend(handles, labels, loc=BELOW, ncols=7)
    heading(figure, printable(subject))
