"""Write the sample hulls in this folder again: `python meshes/make_meshes.py`."""

from pathlib import Path

import numpy as np

from hullgeom import Mesh, forms, make_solid
from hullgeom.formats.stl import write_stl
from hydro import Hull, hydrostatics
from meshes.semisub_form import semisubmersible


def sample_hulls() -> dict[str, Mesh]:
    """Each file's path in this folder, and its form."""
    return {
        "box.stl": forms.box(100, 20, 10),
        "wigley.stl": forms.wigley(100, 10, 6.25),
        "ship.stl": forms.ship(
            140,
            22,
            12,
            8.4,
            block_coefficient=0.74,
            lcb=70.7,
            bulb_length=5.5,
            transom_breadth=15,
            transom_height=8.2,
            camber=0.4,
        ),
        "cargo/hull.stl": forms.ship(
            140,
            22,
            12,
            8.4,
            block_coefficient=0.74,
            lcb=71.8,
            bulb_length=5.5,
            transom_breadth=15,
            transom_height=8.2,
            camber=0.4,
        ),
        "ferry/hull.stl": forms.ship(
            130,
            23,
            14,
            5.6,
            block_coefficient=0.60,
            lcb=61.5,
            stem_rake=32,
            bulb_length=5.5,
            transom_breadth=22,
            transom_height=5.1,
            sheer_fore=0,
            sheer_aft=0,
        ),
        "fishing/hull.stl": forms.ship(
            24,
            7,
            3.5,
            2.8,
            block_coefficient=0.52,
            lcb=11.6,
            deadrise=12,
            stem_rake=25,
            transom_breadth=5.6,
            transom_height=2.3,
            overhang=1.5,
            sheer_fore=1.0,
            sheer_aft=0.5,
            camber=0.14,
        ),
        "semisub/hull.stl": semisubmersible(),
        "supply/hull.stl": forms.ship(
            70,
            16,
            7.2,
            5.3,
            block_coefficient=0.70,
            lcb=34,
            stem_rake=28,
            transom_breadth=15.4,
            transom_height=4.2,
            sheer_fore=0,
            sheer_aft=0,
        ),
        "tanker/hull.stl": forms.ship(
            176,
            32,
            18.5,
            12.2,
            block_coefficient=0.81,
            lcb=93.8,
            bilge_radius=2,
            bulb_length=5,
            transom_breadth=20,
            transom_height=11.8,
            sheer_fore=0,
            sheer_aft=0,
            camber=0.6,
            resolution=0.7,
        ),
    }


def as_exported(hull: Mesh) -> Mesh:
    """As CAD might give it: the port half in millimetres, with no deck, a crack, and its fore part inside out."""
    triangles = 1000 * hull.triangles
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    is_deck = normals[:, 2] > 0.9 * np.linalg.norm(normals, axis=1)
    half = triangles[(triangles[..., 1].mean(axis=1) > 0) & ~is_deck]
    is_fore = half[..., 0].mean(axis=1) > half[..., 0].max() / 2
    half[is_fore] = half[is_fore, ::-1] + (1.0, 0, 0)
    return Mesh(half.reshape(-1, 3), np.arange(3 * len(half)).reshape(-1, 3))


def yard_table(hull: Mesh) -> str:
    """Hydrostatics in a yard's words, with two faults to find: they are for fresh water, and one KM is mistyped."""
    table = hydrostatics(Hull(make_solid(hull)[0], ap=0, fp=24), drafts=np.linspace(1.6, 3.2, 17), density=1.0)
    lines = ["Draught (m),Volume (m3),Displacement (t),LCB (m),KB (m),KMt (m),TPC (t/cm)"]
    for number, row in enumerate(table.rows):
        figures = f"{row.lcb:.3f},{row.vcb:.3f},{row.kmt + 0.27 * (number == 9):.3f},{row.tpc:.3f}"
        lines.append(f"{row.draft:.2f},{row.volume:.1f},{row.displacement:.1f},{figures}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    folder, hulls = Path(__file__).parent, sample_hulls()
    for name, hull in (hulls | {"fishing/cad-export.stl": as_exported(hulls["fishing/hull.stl"])}).items():
        (folder / name).write_bytes(write_stl(hull))
    (folder / "fishing/yard-table.csv").write_bytes(yard_table(hulls["fishing/hull.stl"]).encode())
