"""A building has one verdict, however it is turned or moved in its file."""

import math

import meshio
import numpy as np
import pytest
from frames import BEAM, COLUMN, frame
from matplotlib.figure import Figure
from pytest import approx

import frpsees
from frpsees.assessment.figures.building import Members
from frpsees.files.ground_motion import GroundMotion
from frpsees.plots.plan import draw_plan, plan_of, views_of
from frpsees.structure.building import structure_of

BRITTLE = COLUMN | {
    "section": COLUMN["section"] | {"depth": 500},
    "ties": {"diameter": 6, "spacing": 200, "fy": 300, "hook_angle": 90},
}
CIRCLE = COLUMN | {
    "section": {"shape": "circle", "diameter": 400, "cover": 25},
    "bars": {"diameter": 16, "count": 8, "fy": 400},
}
BAY = {"P1": (0, 0), "P2": (5000, 0), "P3": (5000, 4000), "P4": (0, 4000)}
SHAKEN = {
    "demand": {"spectrum": {"ag": 0.15, "ground": "B"}},
    "assessment": {"code": "ntc-2018", "knowledge": "full"},
}
ORIGIN = 310_000 - 72_000j


def placed(point, degrees):
    """Turned, moved far off, and rounded to a mm, as a survey would give it."""
    moved = complex(*point) * np.exp(1j * math.radians(degrees)) + (ORIGIN if degrees else 0)
    return round(moved.real), round(moved.imag)


def surveyed(points, degrees):
    return {name: placed(point, degrees) for name, point in points.items()}


def bay(degrees, column=BRITTLE, **tables):
    usual = {
        "building": {"points": surveyed(BAY, degrees), "storeys": [3000]},
        "columns": [column | {"angle": degrees}],
        "beams": [BEAM | {"between": "P1-P2-P3-P4-P1"}],
        "floors": {"weight": 900},
    }
    return frame(**usual | SHAKEN | tables)


def utilisations(result):
    return {(part, m.name): m.utilisation for part, kind in result.parts.items() for m in kind}


@pytest.fixture(scope="module")
def square():
    return frpsees.assess(bay(0), workers=1)


@pytest.mark.parametrize(("degrees", "angle"), [(14, 14), (44, 44), (60, 60), (205, -155)])
def test_the_verdict_is_the_same_at_any_angle(square, degrees, angle):
    result = frpsees.assess(bay(degrees), workers=1)
    assert result.angle == approx(angle, abs=0.02)
    assert result.capacity_ratio == approx(square.capacity_ratio, rel=0.01)
    assert utilisations(result) == approx(utilisations(square), rel=0.01)
    assert {each.code for each in result.warnings} == {each.code for each in square.warnings}


def test_a_grid_turns_with_its_parapet_infill_balcony_circle_and_centre_of_mass():
    crossings = dict(zip(["A1", "A2", "B2", "B1"], BAY.values(), strict=True))

    def assessed(degrees):
        building = bay(
            degrees,
            building={"x": (0, 5000), "y": (0, 4000), "storeys": 3000}
            | {"points": surveyed(crossings, degrees)},
            columns=[COLUMN | {"angle": degrees}, CIRCLE | {"at": "B2"}],
            beams=[BEAM, {"along": "y", "depth": 400}],
            parapets={"between": "A1-A2", "height": 900},
            infills={"between": "A1-B1", "thickness": 100, "strength": 2},
            balconies={"between": "B1-B2", "overhang": 1200, "load": 8},
            floors={"weight": 500, "centre": placed((2900, 1700), degrees)},
        )
        return frpsees.assess(building, workers=1)

    before, after = assessed(0), assessed(-58)
    assert after.periods == approx(before.periods, rel=0.002)
    assert utilisations(after) == approx(utilisations(before), rel=0.02)
    for angle, along, across in ((after.angle, "x", "y"), (32, "y", "x")):
        grid = after.input.building.seen_along(angle)
        assert views_of(grid) == {"A": along, "B": along, "1": across, "2": across}


def in_plane(degrees, **tables):
    points = surveyed({"A1": (0, 0), "A2": (4000, 0), "A3": (9000, 0)}, degrees)
    usual = {
        "building": {"x": (0, 4000, 9000), "storeys": 3000, "points": points},
        "columns": BRITTLE | {"angle": degrees},
        "beams": BEAM | {"top": "2Ø12"},
        "balconies": {"between": "A1-A2", "overhang": 1000, "load": 5},
    }
    return frame(**usual | tables)


@pytest.mark.parametrize("degrees", [30, 90, 120])
def test_a_plane_frame_stays_one(degrees):
    before, after = (frpsees.pushover(in_plane(each), 0.01) for each in (0, degrees))
    assert len(after.axes) == 1 and after.periods == approx(before.periods, rel=0.002)
    assert after.peak_shear == approx(before.peak_shear, rel=0.002)
    assert ("anticlockwise" in after.plot().get_suptitle()) == bool(after.angle)


def test_an_earthquake_acts_along_the_frames():
    pulse = GroundMotion(0.02, 0.1 * np.sin(np.linspace(0, 4 * np.pi, 30)))
    before, after = (frpsees.earthquake(bay(each, COLUMN), pulse) for each in (0, 35))
    assert after.peak_drift == approx(before.peak_drift, rel=0.005)
    assert "x and y are turned 35° anticlockwise from the file's" in str(after)


def test_a_design_is_the_same_at_any_angle():
    pushover = {"patterns": ["uniform"], "eccentricity": 0}
    before, after = (
        frpsees.design(bay(each, pushover=pushover), "example-carbon-sheet", stages=0, workers=1)
        for each in (0, 70)
    )
    assert after.area == approx(before.area, rel=0.01) and after.area > 0
    assert after.building.columns[1:] == before.building.columns[1:]


def test_a_design_keeps_the_u_wrap_of_a_turned_column_on_the_faces_that_were_given():
    """One column is given in two ways: 500 mm deep; and 500 mm wide, but turned."""

    def designed(side, **keys):
        wrap = {"material": "example-carbon-sheet", "plies": 1, "scheme": "u", "legs_along": side}
        section = COLUMN["section"] | {side: 500}
        column = BRITTLE | {"section": section, "jacket": wrap} | keys
        building = frame(columns=column, floors={"weight": 300}, **SHAKEN)
        return frpsees.design(building, "example-carbon-sheet", stages=0, workers=1)

    plain, turned = designed("depth"), designed("width", turned=True)
    assert [layer.legs_along for layer in turned.building.jacket] == ["width"]
    assert (turned.area, turned.rounds) == (plain.area, plain.rounds)
    assert turned.assessment.utilisation == approx(plain.assessment.utilisation)


def test_results_say_which_way_x_is_and_drawings_lie_as_the_file_does(square, tmp_path):
    result = frpsees.assess(bay(-20), workers=1)
    words = "x and y are turned 20° clockwise from the file"
    assert words in str(result) and "turned" not in str(square)
    assert words in frpsees.write_report(result, tmp_path / "report.html").read_text("utf-8")
    result.save(tmp_path)
    assert frpsees.load_result(next(tmp_path.glob("*assess.json"))).angle == result.angle
    places = np.array(list(surveyed(BAY, -20).values()))
    mesh = meshio.read(next(tmp_path.glob("*.vtu")))
    assert mesh.points[:4, :2] == approx(places, abs=0.01, rel=0)
    grid = result.input.building.seen_along(result.angle)
    plan = plan_of(structure_of(result.input), grid, 1)
    columns = [np.mean(each.corners, axis=0) for each in plan.shapes if each.kind == "column"]
    assert np.array(columns) == approx(places, abs=0.01, rel=0)
    assert {each.words for each in plan.texts} == {*BAY, "5000", "4000", "x", "y"}
    (x, y), (tip_x, tip_y) = plan.dimension_lines[-4]
    assert math.degrees(math.atan2(tip_y - y, tip_x - x)) == approx(-20, abs=0.02)


def test_with_no_grid_an_elevation_shows_the_worse_of_two_columns_in_line():
    weaker = {"at": ["P1", "P3"], "concrete": {"fc": 12}}
    pushover = {"patterns": ["uniform"], "eccentricity": 0}
    building = bay(30, columns=[BRITTLE | {"angle": 30}, weaker], pushover=pushover)
    result, ax = frpsees.assess(building, workers=1), Figure().add_subplot()
    used = {each.name[:2]: each.utilisation for each in result.columns}
    worst = [max(used["P1"], used["P4"]), max(used["P2"], used["P3"])]
    Members(result).elevation(ax, "x")
    labels = sorted(ax.texts, key=lambda text: text.xy[0])
    assert [each.get_text() for each in labels] == [f"{each:.2f}" for each in worst]
    assert [each.get_text() for each in ax.get_xticklabels()] == ["P1, P4", "P2, P3"]


@pytest.mark.parametrize("degrees", [0, 30])
def test_a_walls_label_is_clear_of_the_dimensions(degrees):
    wall = {"between": "P4-P1", "thickness": 200, "cover": 20, "fc": 20, "fy": 400}
    building = bay(degrees, walls=wall | {"vertical": "Ø12/200", "horizontal": "Ø8/200"})
    structure, figure = structure_of(building), Figure((2.5, 2.5))
    plan = plan_of(structure, building.building.seen_along(structure.angle), 1)
    labels = {("wall", each.name): "0.62" for each in structure.columns if each.wall}
    draw_plan(figure.add_subplot(), plan, labels=labels)
    figure.draw_without_rendering()
    boxes = {text.get_text(): text.get_window_extent() for text in figure.axes[0].texts}
    assert not boxes["0.62"].overlaps(boxes["4000"])


def with_a_wing(degrees, further, wing_beam=BEAM, **tables):
    """A bay of 5 by 4 m, and beside it a smaller one that is turned further."""
    wing = {f"Q{n}": 9000 + 3000 * corner * np.exp(1j * math.radians(further))
            for n, corner in enumerate([0, 1, 1 + 1j, 1j], 1)}  # fmt: skip
    points = BAY | {name: (at.real, at.imag) for name, at in wing.items()}
    return bay(
        degrees,
        building={"points": surveyed(points, degrees), "storeys": [3000]},
        columns=[COLUMN | {"angle": degrees}, {"at": list(wing), "angle": degrees + further}],
        beams=[wing_beam | {"between": "Q1-Q2-Q3-Q4-Q1"}, BEAM | {"between": "P1-P2-P3-P4-P1"}],
        **tables,
    )


def winged(degrees, **pushover):
    return structure_of(with_a_wing(degrees, 30, pushover=pushover))


@pytest.mark.parametrize(
    ("part", "weakness"),
    [
        ("beam", {"wing_beam": BEAM | {"top": "2Ø14", "bottom": "2Ø12", "stirrups": "Ø6/400"}}),
        ("joint", {"model": {}, "joints": {"at": list(BAY), "ties": "Ø16/50 (4 legs)", "fy": 400}}),
    ],
)
def test_a_skew_wing_is_no_stronger_than_pushes_along_it_show(part, weakness):
    skew, along = (
        frpsees.assess(with_a_wing(0, 45, pushover=pushover, **weakness), workers=1)
        for pushover in ({}, {"angle": 45})
    )
    assert skew.failures[0].part == along.failures[0].part == part
    assert 0.5 * along.capacity_ratio < skew.capacity_ratio <= along.capacity_ratio


@pytest.mark.parametrize(("degrees", "other"), [(0, 30), (-25, 5), (25, 55)])
def test_the_pushes_follow_the_larger_wing_and_a_warning_gives_the_angle_of_the_other(
    degrees, other
):
    structure = winged(degrees)
    assert structure.angle == approx(degrees, abs=0.02)
    assert {each.place for each in structure.skew_columns} == {"Q1", "Q2", "Q3", "Q4"}
    (warning,) = (each for each in structure.warnings if each.code == "skew-frames")
    assert "Q1-Q2/1" in warning.message and f"pushover.angle = {other}." in warning.message
    assert {each.place for each in winged(degrees, angle=other).skew_columns} == set(BAY)


def test_a_few_skew_members_leave_the_axes_of_a_square_grid_exactly_as_they_are():
    building = frame(
        building={"x": (0, 4000, 8000, 12000), "y": (0, 4000, 8000), "storeys": 3000}
        | {"points": {"C4": (12300, 8200)}},
        columns=COLUMN | {"angle": 10},
        beams=[BEAM, {"between": "A1-B2"}],
        floors={"load": 10},
    )
    structure = structure_of(building)
    assert (structure.angle, structure.warnings) == (0, ())


def test_a_plane_frame_takes_no_angle_for_its_pushes():
    with pytest.raises(frpsees.InputError, match="a plane frame is pushed along itself"):
        frame(pushover={"angle": 30})


def test_a_plane_frame_whose_columns_are_askew_of_it_is_refused_at_any_angle():
    with pytest.raises(frpsees.InputError, match="cannot follow its `angle`; expected 70 or 160"):
        in_plane(-20, columns=BRITTLE)


def test_columns_that_were_left_along_the_files_axes_are_named():
    def doubts(degrees, *columns):
        warnings = structure_of(bay(degrees, columns=list(columns))).warnings
        return [each.message for each in warnings if each.code == "unturned-columns"]

    (message,) = doubts(30, COLUMN, {"at": ["P1", "P2"], "angle": 30}, CIRCLE | {"at": "P3"})
    assert "column P4/1 lie" in message and "`angle` of 30 or 120" in message
    assert not doubts(30, COLUMN | {"angle": 120}) and not doubts(90, COLUMN)
    assert "unturned-columns" not in {each.code for each in winged(-30).warnings}


@pytest.mark.parametrize("degrees", [0, 30])
def test_a_centre_of_mass_outside_the_building_is_refused_at_any_angle(degrees):
    with pytest.raises(frpsees.InputError, match="centre: is outside"):
        bay(degrees, floors={"weight": 900, "centre": placed((2500, -800), degrees)})
