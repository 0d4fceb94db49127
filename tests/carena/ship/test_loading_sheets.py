"""What loading sheets hold is read, and what cannot be read is named."""

import pytest
import xlsxwriter
from pytest import approx

import carena
from carena.ship.points.ids import LIST_IDS
from carena.ship.reading import read_ship_file
from hullgeom import InputError
from tests.raised import ids_of
from tests.ship_files import box_ship, room
from tests.spanish import in_spanish

HEAD = 'format = 2\n[hull]\nfile = "box.stl"\nap = 2\nfp = 98\n[frames]\nspacing = 0.5\n'
LISTED = '[[conditions]]\nname = "A"\nweights = "list.csv"\n'
TOP = "Item,Mass (t),LCG (m),TCG (m),VCG (m)"
CRANE = [(40, 30, -3, 12, 0)]
TWO = f"{TOP}\nHull,900,50,0,6\nFuel,100,40,2,1\n"
BOTH = [(900, 50, 0, 6, 0), (100, 40, 2, 1, 0)]
LONG_TON = 2240 * 0.45359237e-3


@pytest.fixture
def read(tmp_path):
    def read(table, text=LISTED, head=HEAD):
        if table:
            (tmp_path / "list.csv").write_text(table, encoding="utf-8")
        (tmp_path / "ship.toml").write_text(head + text, encoding="utf-8")
        file, remarks = read_ship_file(tmp_path / "ship.toml")
        for note in remarks:
            in_spanish(getattr(note, "message", note))
        return file, ids_of([one for one in remarks if not isinstance(one, str)], LIST_IDS)

    return read


def weights(file):
    return [(one.mass, *one.at, one.free_surface_moment) for one in file.conditions[0].weights]


def crane(headings, cells):
    return f"Item,{headings}\nCrane,{cells}\n"


READ = [
    # Units, signs and datums.
    (crane("Mass (t),LCG (m),TCG (m +stbd),VCG (m)", "40,30,3,12"), CRANE),
    (crane("Mass,LCG,TCG (m) (port -),VCG", "40,30,3,12"), CRANE),
    (crane("Mass,LCG,TCG (- port + stbd),VCG", "40,30,3,12"), CRANE),
    (crane("Mass,LCG,TCG (P+/S-),VCG (+ve up)", "40,30,-3,12"), CRANE),
    (crane("Mass,LCG (m fwd of midships),TCG,VCG above BL", "40,-20,-3,12"), CRANE),
    (crane("Mass,LCG from MS (-fwd +aft),TCG,VCG", "40,20,-3,12"), CRANE),
    (crane("Mass,LCG (m from AP),TCG,VCG", "40,28,-3,12"), CRANE),
    (crane("Mass,LCG fwd of A.P. (+ve fwd),TCG,VCG", "40,28,-3,12"), CRANE),
    (crane("Mass,LCG (m aft of FP),TCG,VCG", "40,68,-3,12"), CRANE),
    (crane("Mass,LCG from FP,TCG,VCG", "40,68,-3,12"), CRANE),
    (crane("Mass,LCG from FP,TCG,VCG", "40,-68,-3,12"), CRANE),
    (crane("Peso (t),XG (m desde la maestra),YG (m + a estribor),ZG (m s/LB)", "40,-20,3,12"), CRANE),
    (crane("Mass,LCG from midships,TCG,VCG", "40000 kg,20.0a,3 S,12 m"), CRANE),
    (crane("Mass,Unit,LCG,TCG,Side,VCG", "40000,kg,30,3,S,12"), CRANE),
    (crane("Mass,LCG,TCG,Side,VCG", "40,30,-3,Stbd,12"), CRANE),
    (crane("Weight (LT),LCG (ft),TCG (in),VCG (ft),FSM (ft-LT)", "1,10,100,10,10"),
     [(LONG_TON, 3.048, 2.54, 3.048, 3.048 * LONG_TON)]),
    # Headers and notes.
    ("Item,Mass,LCG,TCG,VCG\nkg,mm,mm,mm\nCrane,40000,30000,-3000,12000\n", CRANE),
    ("Item Mass LCG TCG VCG\n(kg) (mm) (mm) (mm)\nCrane 40000 30000 -3000 12000\n", CRANE),
    ("Item,Weight,Centre of gravity,,\n,,LCG,TCG,VCG\n,t,cm,cm,cm\nCrane,40,3000,-300,1200\n", CRANE),
    (",,Unit,Long.,Trans.,Vert.\nItem,Qty,Mass,Arm,Arm,Arm\nCrane,2,20,30,-3,12\n", CRANE),
    ("Weights in kg, distances in mm\n" + crane("Mass,LCG,TCG,VCG", "40000,30000,-3000,12000"), CRANE),
    ("Weight list for Ariadne (kg)\n" + crane("Mass,LCG,TCG,VCG", "40000,30,-3,12"), CRANE),
    ("# LCG from midships, + aft; TCG positive to starboard\n" + crane("Mass,LCG,TCG,VCG", "40,20,3,12"), CRANE),
    (crane("Mass,LCG,TCG,VCG", "40,-20,-3,1200") + "Note: origin at midships. VCG in cm\n", CRANE),
    ("Pumps - port side\nCrew + stores aft\n20 ft boxes\nMax KG 7.2\nTrim + by stern\nVCG from inclining test\n"
     + crane("Mass,LCG,TCG,VCG", "40,30,-3,12"), CRANE),
    ("Units: kg, mm\n" + crane("Mass,LCG,TCG,VCG", "40000,30000,-3000,12000"), CRANE),
    ("Midship = 0\nPositive forward, starboard and up\n" + crane("Mass,LCG,TCG,VCG", "40,-20,3,12"), CRANE),
    ("LT Smith\nIn\n" + crane("Mass,LCG (m from ⊗),TCG (m +/-),VCG", "40,-20,-3,12"), CRANE),
    (crane("Mass,LCG (m abaft midships),TCG,VCG", "40,20,-3,12"), CRANE),
    # Amounts.
    (crane("Qty,Unit mass (t),LCG,TCG,VCG", "8 off,5,30,-3,12"), CRANE),
    (crane("Quantity,Mass (kg each),LCG,TCG,VCG", "8,5000,30,-3,12"), CRANE),
    (crane("Quantity,Weight (t),Total (t),LCG,TCG,VCG", "8,5,40,30,-3,12"), CRANE),
    (crane("Quantity,Total mass (t),LCG,TCG,VCG", "8,40,30,-3,12"), CRANE),
    (crane("Quantity,Mass,LCG,TCG,VCG", "8,5,30,-3,12") + "Total,,40\n", CRANE),
    (crane("Quantity,Mass,LCG,TCG,VCG", "8,40,30,-3,12") + "Total,,40\n", CRANE),
    (crane("Quantity,Mass,LCG,TCG,VCG,V. moment", "8,5,30,-3,12,480"), CRANE),
    (crane("Mass,LCG,TCG,VCG,FS moment (t.m)", "40,30,-3,12,70"), [(40, 30, -3, 12, 70)]),
    (crane("Volume (m3),S.G.,LCG,TCG,VCG,FSM (m4)", "50,0.8,30,-3,12,100"), [(40, 30, -3, 12, 80)]),
    (crane("Mass,LCG (frame),TCG,VCG,L. moment", "40,60,-3,12,1200"), CRANE),
    (crane("Mass,LCG from midships (+aft),TCG,VCG,L. moment", "40,20,-3,12,800"), CRANE),
    # Rows.
    (f"{TOP}\n#1 crane,40,30,-3,12\n", CRANE),
    (f'{TOP}\n"# 2, crane",40,30,-3,12\n', CRANE),
    (TWO + "Total deadweight,1000,49,0.2,5.5\nCrane,40,30,-3,12\nDisplacement,1040,48.27,0.08,5.75\n", BOTH + CRANE),
    (TWO + ",1000,49,0.2,5.5\n", BOTH),
    (TWO + "Total stores,40,30,-3,12\n", BOTH + CRANE),
    (TWO.replace("Fuel", "Tanks\nEmpty tank,0\nFuel") + "Total tanks,100\nTotal,1000,90,2,7\n", BOTH),
]  # fmt: skip


@pytest.mark.parametrize(("table", "expected"), READ, ids=range(len(READ)))
def test_what_is_read(read, table, expected):
    file, points = read(table)
    assert (weights(file), points) == ([approx(one) for one in expected], set())


NAMED = [
    (crane("Quantity,Mass,LCG,TCG,VCG", "8,5,30,-3,12"), "unused_mass_column"),
    (crane("Quantity,Unit mass,Total mass,LCG,TCG,VCG", "8,5,30,30,-3,12"), "unused_mass_column"),
    (crane("Quantity,Unit mass,LCG,TCG,VCG", ",5,30,-3,12") + "Boat,2,1,30,0,9\n", "unused_mass_column"),
    (crane("Mass,LCG,TCG,VCG,Inertia (m4)", "40,30,-3,12,100"), "unused_mass_column"),
    (crane("Mass,LCG,TCG,VCG,FS moment", "40,30,-3,12,see 4.2"), "unused_mass_column"),
    (crane("Mass,LCG,TCG,VCG,On board", "40,30,-3,12,no"), "unused_qualifier"),
    (crane("Mass,LCG,TCG,VCG,Weighed", "40,30,-3,12,no"), "unused_column"),
    (crane("Mass,LCG,TCG,VCG,Location", "40,30,3,12,Stbd"), "unused_qualifier"),
    (crane("Mass,LCG,TCG,VCG,Side", "40,30,-3,12,P"), "unused_qualifier"),
    (crane("Mass (t),Unit,LCG,TCG,VCG", "40,kg,30,-3,12"), "unused_qualifier"),
    (crane("Mass (LT),LCG,TCG,VCG", "40,30,-3,12"), "unused_qualifier"),
    (crane("Mass,LCG (m from frame 20),TCG,VCG", "40,30,-3,12"), "unused_qualifier"),
    (crane("Mass,LCG (m +stbd),TCG,VCG", "40,30,-3,12"), "unused_qualifier"),
    (crane("Mass,LCG,TCG (m; +port +stbd),VCG", "40,30,-3,12"), "unused_qualifier"),
    (crane("Mass,LCG,TCG,VCG (m +down)", "40,30,-3,12"), "unused_qualifier"),
    (crane("Mass,LCG (m from stern),TCG,VCG", "40,30,-3,12"), "unused_qualifier"),
    (crane("Mass,LCG,TCG,VCG,Side", "40,30,-3,12,P/S"), "unused_qualifier"),
    (crane("Mass,LCG,TCG,VCG,Qty", "40,30,-3,12,two"), "unused_mass_column"),
    ("Origin at the bow\n" + TWO, "unused_qualifier"),
    ("Units: imperial\n" + crane("Mass,LCG,TCG,VCG", "40,30,-3,12"), "unused_qualifier"),
    ("Dimensions in yards\n" + crane("Mass,LCG,TCG,VCG", "40,30,-3,12"), "unused_qualifier"),
    ("Weights in tons, distances in feet\n" + crane("Mass,LCG,TCG,VCG", "40,30,-3,12"), "unused_qualifier"),
    ("Masses x 1000\n" + TWO, "unused_qualifier"),
    (TWO + "Total,#REF!\n", "doubtful_cell"),
    ("VCG above main deck\n" + TWO, "unused_qualifier"),
    ("LCG measured from the transom\n" + TWO, "unused_qualifier"),
    ("Weights per container\n" + TWO, "unused_qualifier"),
    ("TCG + stbd\n" + TWO.replace("TCG (m)", "TCG (m +port)"), "unused_qualifier"),
    (TWO.replace("Fuel", "# TCG + stbd\nFuel"), "unused_qualifier"),
    ("Item,Qty,Unit mass,LCG,TCG,VCG\n", "empty_list"),
    (TWO + "Deck cargo\n", "unused_row"),
    (TWO + "Total,1000\nFS correction,,,,0.4\n", "unused_row"),
    (TWO + "Total,1000,49,0.2,5.9\n", "total_disagrees"),
    (TWO + "Total cargo,1100\n", "total_disagrees"),
    (TWO + "Total cargo,1100,49,0,5\n", "counted_twice"),
    (TWO + "Departure,1000,49,0.2,5.5\n", "counted_twice"),
    ("No,Item,Mass,x,y,z\n1,Hull,900,50,0,6\n#2,Fuel,100,40,2,1\n", "unused_row"),
]


@pytest.mark.parametrize(("table", "expected"), NAMED, ids=range(len(NAMED)))
def test_what_is_named(read, table, expected):
    assert read(table)[1] == {expected}


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (crane("Weight (tons),LCG (ft),TCG (ft),VCG (ft)", "1,2,3,4"), "long, short or metric"),
        (crane("Waight [t],LCG,TCG,VCG", "1,2,3,4"), "did you mean 'weight' by 'Waight"),
        (crane("Mass,LCG,TCG,VCG fluid", "1,2,3,4"), "no column for z.*'VCG fluid'"),
        (crane("Mass,LCG,TCG,VCG (')", "1,2,3,4"), "unit that is not read"),
        (crane("Mass,LCG,TCG,VCG", "1,20 A,3,4"), "line 2, column 3.*no datum"),
        (crane("Mass,LCG,TCG,VCG", "1,20,-3 S,4"), "both a minus sign and a side"),
        ("Item,Mass,LCG,TCG,VCG\nkg,mm,mm\nCrane,4,3,2,1\n", "line 2.*does not line up"),
        ("Item,Mass (t),LCG,TCG,VCG\n,kg\nCrane,4,3,2,1\n", "contradicts"),
    ],
)
def test_what_is_refused(read, table, cause):
    with pytest.raises(InputError, match=cause):
        read(table)


def test_midships_needs_the_perpendiculars(read):
    table = crane("Mass,LCG from midships,TCG,VCG", "40,-20,-3,12")
    assert read(table, head='format = 1\n[hull]\nfile = "box.stl"\n')[1] == {"unused_qualifier"}
    file, points = read(table, head=HEAD.replace("ap = 2", 'ap = "#4"'))
    assert (weights(file), points) == (CRANE, set())


MAXSURF = """Loadcase - Departure
Item Name|Quantity|Unit Mass tonne|Total Mass tonne|Unit Volume m^3|Total Volume m^3|Long. Arm m|Trans. Arm m|\
Vert. Arm m|Total FSM tonne.m|FSM Type
Lightship|1|900.000|900.000|||50.000|0.000|6.000|0.000|User Specified
Crew|10|0.100|1.000|||40.000|0.000|10.000|0.000|User Specified
.Fuel
FO 1 S|50%|198.000|99.000|235.714|117.857|30.000|4.000|1.000|250.000|IMO A.749(18)
Total fuel|50%|198.000|99.000|235.714|117.857|30.000|4.000|1.000|250.000|
Total Loadcase|||1000.000|235.714|117.857|48.010|0.396|5.509|250.000|
FS correction||||||||0.250||
VCG fluid||||||||5.759||
""".replace("|", "\t")


def test_a_maxsurf_load_case_is_positive_to_starboard(read):
    file, points = read(MAXSURF)
    assert (weights(file), points) == ([(900, 50, 0, 6, 0), (1, 40, 0, 10, 0), (99, 30, -4, 1, 250)], set())
    assert read(MAXSURF, "[lightship]\nmass = 900\nat = [50, 0, 6]\n" + LISTED)[1] == {"counted_twice"}


def test_the_limits_of_a_room_change_places_with_their_sign(read):
    text = '[[rooms]]\ntable = "list.csv"\n'
    for table in (
        "x from midships + aft; y + stbd\nName,x min,x max,y min\nHold,10,30,2\n",
        "Name,x min (m aft of FP),x max,y min (+stbd),y max\nHold,58,78,2,\n",
        "Name,Aft (m aft of FP),Fore (m aft of FP),Port (m +stbd)\nHold,78,58,2\n",
    ):
        file, points = read(table, text)
        assert (file.rooms[0].x, file.rooms[0].y, points) == ((20, 40), (-float("inf"), -2), set())


def test_frames_may_be_written_with_their_sign(read):
    head = HEAD.replace("spacing = 0.5", 'positions = "list.csv"')
    assert read("Frame,x (m from AP)\n#0,0\n#10,6\n", "", head)[0].frames.positions == [(0, 2), (10, 8)]


@pytest.mark.parametrize(
    ("table", "expected", "points"),
    [
        ("Tank name,% full,SG\nT,50,0.85\n", {"fill": 0.5, "density": 0.85}, set()),
        (
            "Tank,Volume,Density (kg/m3),Weight\nT,100,850,85\nTotal fuel,100,,85\n",
            {"mass": 85, "density": 0.85},
            set(),
        ),
        ("Tank,Capacity (m3),Fill (%),Vol\nT,200,50,100\n", {"fill": 0.5}, {"unused_column"}),
        ("Soundings in cm\nTank,Sounding\nT,120\n", {"sounding": 1.2}, set()),
        ("Trim 1.5 m by the stern\nTank,Sounding\nT,1.2\n", {"sounding": 1.2}, {"unused_qualifier"}),
    ],
)
def test_a_list_of_tanks(read, table, expected, points):
    file, found = read(table, LISTED.replace("weights", "tanks"))
    (tank,) = file.conditions[0].tanks
    assert (tank.model_dump(exclude_unset=True, exclude={"room"}), found) == (approx(expected), points)


def test_the_name_of_a_sheet_counts_and_so_does_a_hidden_one(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        for name in ("Weights (kg)", "Old"):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["name", "mass", "x", "y", "z"])
            sheet.write_row(1, 0, ["Crane", 40000, 30, -3, 12])
        sheet.hide()
    file, points = read("", LISTED.replace("csv", "xlsx"))
    assert (weights(file), points) == (CRANE, {"unused_sheet"})
    file, points = read("", LISTED.replace('"list.csv"', '[{ table = "list.xlsx", sheet = "Old" }]'))
    assert (weights(file)[0][0], points) == (40000, set())


@pytest.mark.parametrize("heading", ["Permeability (%)", "Permeability"])
def test_a_cell_that_is_shown_as_a_percentage(tmp_path, heading):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Name", "x min", "x max", heading])
        sheet.write_row(1, 0, ["Hold", 0, 10])
        sheet.write(1, 3, 0.95, book.add_format({"num_format": "0.0%"}))
    ship = box_ship(tmp_path, '[[rooms]]\ntable = "list.xlsx"')
    assert ship.file.rooms[0].permeability == approx(0.95) and not ids_of(ship.open_points, LIST_IDS)


def test_an_inclining_is_the_same_with_its_readings_positive_to_port(tmp_path):
    ship, found = box_ship(tmp_path, room("A", x=[0, 10])), []
    for side, sign in (("stbd", 1), ("port", -1)):
        moves = enumerate([(8, 80), (-16, -80), (8, 0)], 1)
        rows = "".join(f"{number},50,{sign * distance},{sign * reading}\n" for number, (distance, reading) in moves)
        (tmp_path / "shifts.csv").write_text(f"Shift,Mass (t),Distance (m +{side}),Mid (mm +{side})\n{rows}")
        readings = {"density": 1.025, "draft": 5, "trim": 0, "devices": [{"name": "Mid", "length": 4}]}
        found.append(carena.incline(ship, readings | {"shifts": tmp_path / "shifts.csv"}).gm)
    assert found == approx([50 * 8 / 10250 / 0.02] * 2, rel=0.01)
