"""How to use the booklet, what it rests on, and what it lacks."""

from collections.abc import Sequence

from carena.ship.model import Ship
from carena.show.booklet.blocks import Block, Chapter, Facts, Heading, Text, absent, notes
from carena.show.booklet.inputs import InputFile, checksum
from carena.show.formats.report import Column, Table
from carena.show.reports import common
from carena.show.reports.check import ship_notices
from criteria.loading.free_surface import METHODS
from hullgeom.messages import tr, tr_join

_SIGNS = tr(
    "x runs forward, y to port and z up from the baseline. Heel is positive to starboard. Trim is forward draught"
    " minus aft draught, so it is negative by the stern. Numbers have a decimal point."
)
_STEPS = (
    tr("List the lightship and every weight on board, each with its LCG and VCG. Take liquids from the soundings."),
    tr("Add up the masses and the moments. LCG and KG are the moments divided by the displacement."),
    tr("Add up the free-surface moments of the slack tanks, divide by the displacement, and add that to KG."),
    tr(
        "In the hydrostatics, read the draught, LCB, MCT and KMt at that displacement. The trim in metres is"
        " displacement × (LCG - LCB) / (100 MCT), from the even-keel table. GM is KMt at that trim, less the"
        " corrected KG."
    ),
    tr("Balance the weights so that the ship floats upright: the tables assume no list."),
    tr("Check the draught against the load line, and the corrected KG against the limiting KG."),
    tr("For the righting curve, read KN in the cross curves: GZ = KN - KG sin(heel), with the corrected KG."),
)
PRECAUTIONS = (
    tr("Keep doors, hatches and vents that can be closed shut at sea."),
    tr("Keep freeing ports clear and bilges dry."),
    tr("Keep few tanks slack, and secure all that can shift."),
    tr("Find the cause of a list before correcting it."),
    tr("Meeting the criteria does not make a ship safe from capsizing: allow for weather, ice and following seas."),
)
_EXACT = tr(
    "Volumes and moments are exact for the mesh. Nothing is added for shell plating or appendages beyond it."
    " Angles and areas are solved for, and not read off the listed heels."
)
_INTERPOLATED = tr("There is no hull: every figure is interpolated in the ship's own tables.")
_SUMS = tr("Each is a SHA-256. The checksum is that of the files' own, sorted, and each ended by a line feed.")
_PROVISIONAL = tr("results marked so rest on figures that were not confirmed in the rule's own text")
_PARTICULAR = tr("precautions that are particular to this ship")
_FORM = (
    *(Column("item", tr("Item")), Column("mass", tr("Mass"), "t", 1), Column("lcg", "LCG", "m", 3)),
    *(Column("lm", tr("Moment"), "t·m", 1), Column("vcg", "VCG", "m", 3), Column("vm", tr("Moment"), "t·m", 1)),
    Column("free", tr("Free surface"), "t·m", 1),
)
# IS Code B 3.6.4, in its order: what is asked for, the chapters that give it, and what those cannot give.
_ASKED: Sequence[tuple[str, Sequence[str], str]] = (
    (tr("General description"), [tr("Particulars")], tr("the ship's number, flag, owner, builder and class")),
    (tr("Instructions for use"), [tr("Using this booklet")], ""),
    (
        tr("Arrangement, closures and vents"),
        [tr("Lines and arrangement"), tr("Openings")],
        tr("permanent ballast, allowable deck loads and freeboard diagrams"),
    ),
    (tr("Hydrostatics and cross curves"), [tr("Hydrostatics"), tr("Cross curves")], ""),
    (tr("Capacities"), [tr("Capacities")], ""),
    (tr("Sounding tables"), [tr("Soundings")], ""),
    (tr("Loading restrictions"), [tr("Limiting KG"), tr("Subdivision index")], ""),
    (tr("Operating conditions, and how to work out others"), [tr("Loading conditions")], ""),
    (tr("Calculations and assumptions"), [tr("Assumptions")], ""),
    (tr("Precautions against flooding"), [tr("Using this booklet")], _PARTICULAR),
    (tr("Cross-flooding"), [tr("Cross-flooding")], tr("how and when to work the devices")),
    (tr("Other guidance, and emergencies"), [], ""),
    (tr("Contents and index"), [tr("Contents"), tr("Index")], ""),
    (tr("Inclining report"), [tr("Inclining test"), tr("Lightweight survey")], ""),
    (tr("Inclining in service"), [], ""),
)


def instructions() -> Chapter:
    """With a blank form for a new condition."""
    items = [tr("Lightship"), *[""] * 9, tr("Displacement")]
    rows = [{column.key: "" for column in _FORM} | {"item": item, "mark": "blank"} for item in items]
    blocks: list[Block] = [
        Text(_SIGNS),
        Heading(tr("Working out another condition")),
        Text(tr("Each loading condition in this booklet is an example of these steps.")),
        *(Text(step, "item") for step in _STEPS),
        Table(tr("Form for a condition"), _FORM, rows),
        Heading(tr("General precautions")),
        *(Text(precaution, "item") for precaution in PRECAUTIONS),
        absent(_PARTICULAR),
    ]
    return Chapter(tr("Using this booklet"), blocks)


def coverage(chapters: Sequence[Chapter]) -> Chapter:
    """The first chapter, which points to the others."""
    supplied = {chapter.title: f" ({number})" for number, chapter in enumerate(chapters, 2)}
    supplied |= {tr("Contents"): "", tr("Index"): ""}
    rows = []
    for number, (asked, titles, lacking) in enumerate(_ASKED, 1):
        where = [title + supplied[title] for title in titles if title in supplied]
        gap = (tr("NOT SUPPLIED: {}", lacking) if lacking else "") if where else tr("NOT SUPPLIED")
        row = {"clause": f"3.6.4.{number}", "asked": asked, "where": tr_join(where, "; "), "gap": gap}
        rows.append(row | {"mark": "total" * bool(gap)})
    labels = {"clause": tr("Clause"), "asked": tr("Subject"), "where": tr("Chapter"), "gap": tr("Lacking")}
    columns = [Column(key, label) for key, label in labels.items()]
    lead = tr("What is not supplied must be added, where it applies to the ship, before the booklet is submitted.")
    return Chapter(tr("What IS Code B 3.6.4 asks for"), [Text(lead), Table("", columns, rows)])


def assumptions(ship: Ship, chapters: Sequence[Chapter], files: list[InputFile]) -> Chapter:
    """Every note of every result, by the chapter that it comes from."""
    facts = {
        tr("Method"): _EXACT if ship.file.hull else _INTERPOLATED,
        tr("Trim"): common.trim_basis(ship.source),
        tr("Free surface"): METHODS[ship.method(None)],
        tr("Water"): tr("sea water of 1.025 t/m³, unless a table or a condition says otherwise"),
    }
    if provisional := [chapter.title for chapter in chapters if chapter.provisional]:
        facts[tr("Provisional")] = tr("{}: {}", tr_join(provisional, "; "), _PROVISIONAL)
    blocks: list[Block] = [Facts(facts), Heading(tr("Notes on the results"))]
    remarks = [*ship_notices(ship), *(tr("{}: {}", one.title, note) for one in chapters for note in one.notes)]
    blocks += [Text(note.text, "item") for note in notes(remarks)] or [Text(tr("The results carry no notes."))]
    blocks += [
        Heading(tr("Input files")),
        Facts({tr("Checksum"): checksum(files), **{file.name: file.sha256 for file in files}}),
        Text(_SUMS, "note"),
    ]
    return Chapter(tr("Assumptions"), blocks)
