"""Buildings off the grid: points, angles, skew beams, landings, balconies and footings."""

import math
import re

import meshio
import numpy as np
import pytest
from frames import BEAM, COLUMN, frame

import frpsees
from frpsees.analyses.model import StructuralModel
from frpsees.assessment.basis import basis_of
from frpsees.assessment.checks.column import judge, with_cases
from frpsees.column.assessment import LoadCase
from frpsees.files.structure_mesh import structure_vtu
from frpsees.member.infill import end_shear, panel_of
from frpsees.plots.plan import plan_of
from frpsees.structure.building import structure_of
from frpsees.structure.grid import turned

DEEP = COLUMN | {"section": COLUMN["section"] | {"depth": 450}}
CORNERS = {"A1": (0, 0), "A2": (4000, 0), "B1": (0, 5000), "B2": (4000, 5000)}
FRP = {"material": "example-carbon-sheet", "plies": 2}
SHAKEN = {
    "demand": {"spectrum": {"ag": 0.2, "ground": "B"}},
    "assessment": {"code": "ntc-2018", "knowledge": "full"},
    "pushover": {"patterns": ["uniform"], "eccentricity": 0},
}


def named(members):
    return {member.name: member for member in members}


def on_grid(points, storeys=(3000,), x=(0, 4000), y=(0, 5000), **tables):
    return frame(building={"x": x, "y": y, "storeys": storeys, "points": points}, **tables)


def turned_by(degrees, column=DEEP, storeys=(3000,), **tables):
    """One bay each way, turned about the origin."""
    points = {name: turned(point, degrees) for name, point in CORNERS.items()}
    return on_grid(points, storeys, columns=column | {"angle": degrees}, **tables)


def periods(building):
    return [mode.period for mode in StructuralModel.of(building).modes]


@pytest.mark.parametrize("degrees", [30, 90, 200])
def test_a_building_keeps_its_periods_when_it_is_turned(degrees):
    tables = {
        "storeys": (3000, 3000),
        "model": {},
        "beams": [BEAM, {"between": "A1-A2", "floors": 1, "height": 1400}],
        "infills": {"between": "A1-B1", "thickness": 100, "strength": 2},
        "balconies": {"between": "B1-B2", "overhang": 1200, "load": 8},
    }
    before, after = (periods(turned_by(each, **tables)) for each in (0, degrees))
    assert after == pytest.approx(before, rel=0.005)


def test_a_building_of_points_alone_is_the_same_as_on_a_grid():
    points = {f"P{n}": turned(CORNERS[name], 17) for n, name in enumerate(["A1", "A2", "B2", "B1"])}
    free = frame(
        building={"storeys": [3000], "points": points},
        columns=DEEP | {"angle": 17},
        beams=BEAM | {"between": "P0-P1-P2-P3-P0"},
    )
    assert periods(free) == pytest.approx(periods(turned_by(0)), rel=0.002)
    # Lines at 45° give a 4 m side 4 m² of the 20, and a 5 m side 6 m².
    assert sorted(structure_of(free).beam_weights.values()) == pytest.approx([60, 60, 90, 90], 0.01)


def test_a_plane_frame_is_the_same_from_either_end():
    beam = BEAM | {"top": "2Ø12", "between": "P2-P1"}
    free = frame(building={"storeys": 3000, "points": {"P1": (0, 0), "P2": (4000, 0)}}, beams=beam)
    expected = frpsees.pushover(frame(beams=BEAM | {"top": "2Ø12"}), 0.01).peak_shear
    assert frpsees.pushover(free, 0.01).peak_shear == pytest.approx(expected)
    with pytest.raises(frpsees.InputError, match="a plane frame cannot follow its `angle`"):
        free.replace({"columns.angle": 30})


def test_a_right_angle_is_the_same_as_turned_and_bars_turn_with_their_column():
    by_angle, by_key = (
        structure_of(frame(columns=DEEP | key)).columns[0]
        for key in ({"angle": 90}, {"turned": True})
    )
    assert (by_angle.column, by_angle.angle) == (by_key.column, 0)
    bars = {"diameter": 16, "fy": 400, "positions": [(150, 80), (-150, 80), (-150, -80)]}
    for angle in (100, 190, -80):
        member = structure_of(on_grid({}, columns=DEEP | {"bars": bars, "angle": angle})).columns[0]
        placed = [turned((bar.y, bar.z), member.angle) for bar in member.column.placed_bars]
        assert np.array(placed) == pytest.approx(
            np.array([turned(p, angle) for p in bars["positions"]])
        )


def test_a_turned_column_is_checked_along_both_of_its_own_axes_at_once():
    """Four cantilevers of a circle sway as far whichever way their axes lie."""
    circle = COLUMN | {"section": {"shape": "circle", "diameter": 450, "cover": 25}}
    circle["bars"] = {"diameter": 16, "count": 12, "fy": 400}
    square, skew = (
        frpsees.assess(
            frame(y=(0, 4000), columns=circle | {"angle": angle}, beams=[], **SHAKEN), workers=1
        ).columns[0]
        for angle in (0, 30)
    )
    whole = square.demands[0].chord_rotation
    along, across = ({each.together: each for each in demand.acting} for demand in skew.demands)
    number = max(along, key=lambda each: along[each].chord_rotation)
    parts = along[number].chord_rotation, across[number].chord_rotation
    assert parts == pytest.approx(turned((whole, 0), 30), rel=0.03)
    for key in ("chord-rotation", "shear"):
        ratios = [max(c.ratio for c in each.checks if c.id == key) for each in (square, skew)]
        assert ratios[1] == pytest.approx(ratios[0], rel=0.03)


def test_cases_that_act_together_lie_on_an_ellipse():
    column = frpsees.Column(
        **COLUMN,
        member={"length": 2500, "ends": "fixed"},
        load={"axial": 200},
        assessment=SHAKEN["assessment"],
    )

    def rotation_ratio(*cases):
        loaded = with_cases(column, [LoadCase(**each) for each in cases])
        checks = judge(basis_of(loaded), loaded).checks
        return max(check.ratio for check in checks if check.id == "chord-rotation")

    one, other = {"direction": "depth", "drift": 0.008}, {"direction": "width", "drift": 0.006}
    both = rotation_ratio(one | {"together": 1}, other | {"together": 1})
    assert both == pytest.approx(rotation_ratio(one, other) * 0.010 / 0.008)
    with pytest.raises(frpsees.InputError, match="one along the depth and one along the width"):
        rotation_ratio(one | {"together": 1}, other)


LIGHTLY_SHAKEN = SHAKEN | {"model": {}, "demand": {"spectrum": {"ag": 0.05, "ground": "B"}}}


def test_a_quarter_turn_leaves_the_pushes_along_the_frames_and_the_verdict_as_it_was():
    before, after = (frpsees.assess(turned_by(n, **LIGHTLY_SHAKEN), workers=1) for n in (0, 90))
    assert after.capacity_ratio == pytest.approx(before.capacity_ratio, rel=0.03)
    for part, members in before.parts.items():
        expected = {each.name: each.utilisation for each in members}
        found = {each.name: each.utilisation for each in after.parts[part]}
        assert found == pytest.approx(expected, rel=0.03)


def test_pushes_askew_of_the_frames_ask_as_much_as_pushes_along_them():
    """A skew push yields both frames, so its target differs. For each mm of it, a column of frames
    that are alike both ways turns as far. A joint has cos 30° + tan 15° sin 30°, or all, of its
    shear."""
    square = {"A1": (0, 0), "A2": (4000, 0), "B1": (0, 4000), "B2": (4000, 4000)}

    tables = LIGHTLY_SHAKEN | {"pushover": SHAKEN["pushover"] | {"angle": 0}}

    def demands(angle):
        points = {name: turned(point, angle) for name, point in square.items()}
        floors = {"on_columns": dict.fromkeys(square, 100)}  # so that gravity bends nothing
        building = on_grid(points, columns=COLUMN | {"angle": angle}, floors=floors, **tables)
        result = frpsees.assess(building, workers=1)
        checks = [check for each in result.columns + result.joints for check in each.checks]
        rotation, shear, joint = (
            max(check.demand for check in checks if check.id == key)
            for key in ("chord-rotation", "shear", "joint-compression")
        )
        return rotation / result.pushovers[0].target, joint / shear

    assert demands(30) == pytest.approx(demands(0), rel=0.05)


def test_a_skew_beam_runs_between_the_faces_and_shears_its_joints_along_both_axes():
    beams = [BEAM | {"between": ["A1-A2", "B1-B2"]}, BEAM | {"between": "B2-A1"}]
    structure = structure_of(on_grid({}, y=(0, 3000), columns=DEEP, beams=beams))
    beam, joint = named(structure.beams)["B2-A1/1"], named(structure.joints)["A1/1"]
    # At 3 in 4 it leaves by the long face, 150 mm aside and so 250 mm along it.
    assert beam.clear_span == pytest.approx(5000 - 2 * 250)
    assert [joint.share(beam, axis) for axis in "xy"] == pytest.approx([-0.8, -0.6])
    assert [[each.name for each, _ in joint.along(axis)] for axis in "xy"] == [
        ["A1-A2/1"],
        ["B2-A1/1"],
    ]


def test_a_skew_infill_bears_on_both_axes_of_a_square_column():
    masonry = {"thickness": 200, "strength": 2}
    skew = structure_of(on_grid({}, y=(0, 3000), infills=masonry | {"between": "A1-B2"}))
    (infill,), member = skew.infills, skew.columns[0]
    assert panel_of(infill).length == pytest.approx(5000 - 2 * 150 / 0.8)
    assert skew.skew_columns == set(skew.columns)
    # A square is as stiff every way, and its strengths are taken to lie on a circle.
    square = structure_of(
        on_grid({}, x=(0, 4925), y=(0, 2437), infills=masonry | {"between": "A1-A2"})
    )
    assert panel_of(square.infills[0]).length == panel_of(infill).length
    strains = np.array([1.0])
    expected = end_shear(square, square.infills[0], square.columns[0], strains)
    assert end_shear(skew, infill, member, strains) == pytest.approx(expected)


def test_a_floor_off_the_grid_has_the_area_centre_and_inertia_of_its_slab():
    """A rectangle of 4 by 6 m, and beside it a triangle of 3 by 6 m, at 1 t/m²."""
    beams = [BEAM, {"between": "A2-P1-B2"}]
    building = on_grid({"P1": (7000, 0)}, y=(0, 6000), beams=beams, floors={"load": 9.80665})
    structure = structure_of(building)
    (floor,), centre = structure.floors, ((24 * 2 + 9 * 5) / 33, (24 * 3 + 9 * 2) / 33)
    own = 24 * (4**2 + 6**2) / 12 + 9 * (3**2 + 6**2) / 18
    inertia = own + 24 * math.dist((2, 3), centre) ** 2 + 9 * math.dist((5, 2), centre) ** 2
    assert (floor.mass, floor.inertia / 1e6) == pytest.approx((33, inertia))
    assert floor.centre == pytest.approx(1000 * np.array(centre))
    assert sum(structure.column_loads.values()) == pytest.approx(33 * 9.80665)
    # Bisectors give each side of a triangle its length times half of the radius within it.
    radius, long = 2 * 9 / (3 + 6 + 45**0.5), named(structure.beams)["P1-B2/1"]
    assert structure.beam_weights[long] / 9.80665 == pytest.approx(45**0.5 * radius / 2, rel=0.01)


def test_a_moved_crossing_an_outline_and_a_void_set_the_slab():
    def area(points, **floor):
        missing = [COLUMN, *({"at": name, "missing": True} for name in points if name[0] == "V")]
        return (
            structure_of(on_grid(points, columns=missing, floors={"load": 10} | floor)).weight / 10
        )

    assert area({"B2": (4000, 7000)}) == pytest.approx(4 * (5 + 7) / 2)
    assert area({"V1": (6000, 2500)}, outline="A1-A2-V1-B2-B1") == pytest.approx(20 + 5)
    shaft = {"V1": (1000, 1000), "V2": (3000, 1000), "V3": (1000, 3000)}
    assert area(shaft, voids="V1-V2-V3") == pytest.approx(20 - 2)


def test_a_point_on_a_grid_line_splits_its_beam():
    structure = structure_of(on_grid({"P1": (1500, 0)}))
    assert {"A1-P1/1", "P1-A2/1"} < named(structure.beams).keys() and len(structure.beams) == 5


def test_a_balcony_adds_its_weight_outside_the_edge():
    floors, balcony = {"load": 10}, {"between": "A1-A2", "overhang": 1500, "load": 5}
    plain, built = (structure_of(on_grid({}, floors=floors, balconies=b)) for b in ([], balcony))
    assert built.weight == pytest.approx(200 + 30)
    assert built.floors[0].centre == pytest.approx((2000, (200 * 2500 - 30 * 750) / 230))
    added = [each.beam_weights[named(each.beams)["A1-A2/1"]] for each in (plain, built)]
    assert added[1] - added[0] == pytest.approx(30)


def test_a_landing_splits_its_columns_and_its_infill():
    lapped = COLUMN | {"bars": COLUMN["bars"] | {"lap_length": 600}}
    building = frame(
        (0, 4000, 8000),
        columns=[lapped, {"at": "A1", "storeys": 1, "jacket": FRP}],
        beams=[BEAM, {"between": "A1-A2", "storeys": 1, "height": 1600, "depth": 400}],
        infills={"thickness": 100, "strength": 2},
    )
    structure = structure_of(building)
    columns = named(structure.columns)
    assert list(columns) == ["A1/1a", "A1/1b", "A2/1a", "A2/1b", "A3/1"]
    lower, upper = columns["A1/1a"], columns["A1/1b"]
    assert (lower.clear_height(), upper.clear_height()) == (1600 - 200, 1400 - 200 - 250)
    assert (upper.place, upper.storey) == (
        "A1",
        1,
    ) and upper.column.jacket == lower.column.jacket != ()
    assert [each.column.bars[0].lap_length for each in (lower, upper)] == [600, None]
    assert structure.column_loads[lower] == structure.column_loads[upper] == pytest.approx(75)
    assert "A1/1a" in named(structure.joints) and named(structure.beams)["A1-A2/1a"].height == 1600
    heights = {each.name: each.clear_height for each in structure.infills}
    assert heights == {"A1-A2/1a": 1400, "A1-A2/1b": 950, "A2-A3/1": 2750}


def test_short_columns_at_a_landing_take_the_shear_of_their_own_length():
    """Between strong beams a piece hinges at both ends, so its shear is 2 M over its length."""
    beams = [BEAM, {"between": "A1-A2", "height": 1050}]
    tables = SHAKEN | {
        "demand": {"spectrum": {"ag": 0.6, "ground": "B"}},
        "floors": {"weight": 600},
    }
    plain, split = (frpsees.assess(frame(beams=b, **tables)).columns for b in ([BEAM], beams))
    upper = named(split)["A1/1b"].demands[0]
    assert upper.length == 1450
    assert upper.shear * 1450 == pytest.approx(plain[0].demands[0].shear * 2750, rel=0.12)


def test_a_landing_that_only_an_entry_with_a_jacket_names_outlasts_the_jacket():
    building = frame(beams=[BEAM, {"between": "A1-A2", "height": 1500, "jacket": FRP}])
    beams = structure_of(building.bare()).beams
    assert [(each.name, each.midspan.jacket) for each in beams] == [
        ("A1-A2/1", None),
        ("A1-A2/1a", None),
    ]


def test_an_amendment_adds_no_skew_beam_to_other_floors():
    beams = [BEAM, {"between": "A1-B2", "floors": 1}, {"between": "A1-B2", "fc": 30}, {"fy": 500}]
    built = named(structure_of(on_grid({}, (3000, 3000), beams=beams)).beams)
    assert "A1-B2/2" not in built
    assert (built["A1-B2/1"].midspan.fc, built["A1-B2/1"].midspan.fy) == (30, 500)


@pytest.mark.parametrize("y", [(0,), (0, 4000)])
def test_springs_at_the_footings_add_their_flexibility(y):
    """To a cantilever's, H²/kθ + 1/kh. Each carries 10 t."""
    tables = {"y": y, "beams": [], "floors": {"weight": 98.0665 * 2 * len(y)}}
    tables["model"] = {"p_delta": False}
    springs = {"rotational": "20 MN·m/rad", "horizontal": 4}
    fixed, sprung = (periods(frame(**tables, footings=each))[0] for each in ([], springs))
    added = 3.0**2 / 20_000 + 1 / 4000
    assert sprung**2 - fixed**2 == pytest.approx(4 * math.pi**2 * 10 * added, rel=0.005)


def test_a_bent_rocks_on_vertical_springs_and_its_base_shear_is_theirs():
    """With pinned feet the columns take P H / L each, so the top moves 2 (H/L)² / kv more."""
    tables = {"floors": {"on_columns": {"A1": 98.0665, "A2": 98.0665}}, "model": {"p_delta": False}}
    pinned = {"rotational": 100}
    stiff, soft = (frame(**tables, footings=pinned | each) for each in ({}, {"vertical": 10}))
    added = periods(soft)[0] ** 2 - periods(stiff)[0] ** 2
    assert added == pytest.approx(4 * math.pi**2 * 20 * 2 * (3 / 4) ** 2 / 10_000, rel=0.05)


@pytest.mark.parametrize(
    ("points", "tables", "message"),
    [
        ({"P1": (3.95, 6.2)}, {}, "P1 is only 7.4 mm from A1 (lengths are in mm"),
        ({"P1": (3.95, 6.2)}, {"x": (1000, 5000)}, "P1 seems to be in metres"),
        ({"P1": (2000,)}, {}, "P1: expected its [x, y]"),
        ({"P-1": (2000, 2000)}, {}, "'P-1' cannot name a place"),
        ({"P1": (2000, 2000), "p1": (900, 900)}, {}, "'P1' is given twice"),
        ({"B2": (-4000, 5000)}, {}, "they fold the grid over itself in A1-B2"),
        ({"P1": (200, 200)}, {}, "column A1/1 and column P1/1 overlap"),
        ({"P1": (2000, 130)}, {}, "column P1/1 and beam A1-A2/1 overlap"),
        ({"P1": (7000, 2000)}, {}, "outline: missing; P1 is outside all that"),
        ({}, {"beams": [BEAM, {"between": "A1-P9"}]}, "in 'A1-P9', 'P9' is not on the grid"),
        ({}, {"beams": [BEAM, {"between": "A1"}]}, "'A1' has no length"),
        (
            {},
            {"beams": [BEAM, {"between": ["A1-B2", "A2-B1"]}]},
            "A1-B2/1 and beam A2-B1/1 overlap",
        ),
        (
            {"P1": (2000, 2000)},
            {
                "columns": [COLUMN, {"at": "P1", "missing": True}],
                "beams": [BEAM, {"between": "A1-P1"}],
            },
            "beam A1-P1/1 floats: there is no column at P1",
        ),
        ({}, {"beams": [BEAM, {"between": "A1-A2", "height": 3200}]}, "which is only 3000 mm high"),
        ({}, {"beams": [BEAM, {"between": "A1-A2", "height": 2600}]}, "column A1/1b: beams and"),
        ({}, {"beams": [BEAM, {"between": "A1-A2", "height": 1.6}]}, "lengths are in mm"),
        ({}, {"beams": BEAM | {"height": 500}}, "makes a landing, which needs `between`"),
        ({}, {"columns": COLUMN | {"turned": True, "angle": 30}}, "both `turned` and an `angle`"),
        ({"P1": (2000, 2000)}, {"columns": [COLUMN, {"at": "A1-P1", "angle": 9}]}, "is no range"),
        ({}, {"floors": {"load": 9, "outline": "A1-B2-A2-B1"}}, "expected its corners in order"),
        ({}, {"balconies": {"between": "A1-B2", "overhang": 900, "load": 5}}, "slab on one side"),
        ({}, {"footings": {"horizontal": 200_000}}, 'write its unit: "200000 kN/m"'),
    ],
)
def test_a_fault_is_refused_by_name(points, tables, message):
    with pytest.raises(frpsees.InputError, match=re.escape(message)):
        on_grid(points, **tables)


def test_a_building_off_the_grid_is_saved_drawn_and_meshed(tmp_path):
    building = on_grid(
        {"P1": (7000, 2500)},
        columns=[DEEP, {"at": "P1", "angle": 30, "jacket": FRP}],
        beams=[BEAM, {"between": "A2-P1-B2", "jacket": FRP}, {"between": "A1-A2", "height": 1500}],
        footings={"rotational": 1e6},
    ).replace({"units": "US"})
    opened = frpsees.load_building(frpsees.save_building(building, tmp_path / "us.toml"))
    structure = structure_of(opened)
    assert named(structure.beams).keys() == named(structure_of(building).beams).keys()
    plan = plan_of(structure, opened.building, 1)
    (skew,) = (each.corners for each in plan.shapes if each.members == (("column", "P1/1"),))
    assert np.subtract(skew[1], skew[0]) == pytest.approx(turned((450, 0), 30))
    assert sum(each.kind == "jacket" for each in plan.shapes) == 3
    assert {each.words for each in plan.texts} == {"A", "B", "1", "2", "P1", "157.5", "196.9"}
    (tmp_path / "frame.vtu").write_bytes(structure_vtu(structure))
    mesh = meshio.read(tmp_path / "frame.vtu")
    assert len(mesh.cells_dict["line"]) == 7 + 7 and mesh.cell_data["plies"][0].sum() == 3 * 2


def test_a_design_gives_the_pieces_of_a_column_one_jacket_and_reports_them(tmp_path):
    weak = COLUMN | {"ties": {"diameter": 6, "spacing": 250, "fy": 280, "hook_angle": 90}}
    weak["bars"] = COLUMN["bars"] | {"diameter": 20}
    tables = SHAKEN | {"demand": {"spectrum": {"ag": 0.3, "ground": "B"}}}
    landing = {"between": "A1-A2", "height": 1800, "stirrups": "Ø6/250"}
    building = frame(columns=weak, beams=[BEAM, landing], floors={"weight": 600}, **tables)
    designed = frpsees.design(building, "example-carbon-sheet", stages=0)
    assert named(designed.bare.columns)["A1/1b"].passes is False
    structure = structure_of(designed.building)
    lower, upper = (named(structure.columns)[name].column.jacket for name in ("A1/1a", "A1/1b"))
    assert lower == upper != () and all(each.passes for each in designed.assessment.columns)
    assert [each.name for each in structure.beams if each.midspan.jacket] == ["A1-A2/1a"]
    assert "A1a, A1b" in frpsees.write_report(designed, tmp_path / "report.html").read_text("utf-8")
