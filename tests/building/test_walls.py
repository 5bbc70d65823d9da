"""Walls and cores: their sections, their stiffness and strength, and their verdicts."""

import math
import re
import subprocess
import sys

import meshio
import numpy as np
import pytest
from frames import BEAM, COLUMN, frame

import frpsees
from frpsees.analyses.model import StructuralModel
from frpsees.files.structure_mesh import structure_vtu
from frpsees.member.wall import chord_rotations
from frpsees.structure.building import structure_of
from frpsees.structure.grid import turned

WALL = {
    "thickness": 200, "cover": 20, "fc": 25, "fy": 400,
    "vertical": "Ø12/200", "horizontal": "Ø10/150",
}  # fmt: skip
SQUARE = {"P1": (0, 0), "P2": (2400, 0), "P3": (2400, 2400), "P4": (0, 2400)}
ELASTIC = {"p_delta": False, "bar_slip": False}


def named(members):
    return {member.name: member for member in members}


def walled(between="A1-A2", storeys=(3000,), x=(0, 2000), wall=None, **tables):
    return frame(x, storeys=storeys, walls=WALL | {"between": between} | (wall or {}), **tables)


def tower(between, points, storeys=4, **tables):
    """Walls alone, with 100 t on the roof and next to nothing below."""
    light = {"on_columns": dict.fromkeys(points, "0.001 kN")}
    top = {"floors": storeys, "on_columns": dict.fromkeys(points, f"{980.665 / len(points)} kN")}
    usual = {
        "building": {"storeys": [3000] * storeys, "points": points},
        "walls": WALL | {"between": between},
        "beams": [],
        "floors": [light, top],
        "model": ELASTIC,
    }
    return frame(**usual | tables)


def flexibility(building, axis):
    """Of the roof in mm/N, from the period."""
    modes = StructuralModel.of(building).modes
    period = max(modes, key=lambda mode: mode.mass_shares[axis]).period
    return (period / 2 / math.pi) ** 2 / 100


def cantilever(building, inertia, web, height=12_000):
    """H³/3EI + H/GA, with the bars' share of I."""
    column = structure_of(building).columns[0].column
    modulus = column.concrete.modulus
    steel = 1 + (200_000 / modulus - 1) * column.steel_area / column.section.area
    return height**3 / (3 * modulus * steel * inertia) + height / (modulus / 2.4 * web)


@pytest.mark.parametrize(("length", "storeys"), [(2400, 4), (6000, 2)])
def test_a_wall_is_a_cantilever_that_bends_and_shears(length, storeys):
    """Shear is 3 % of the first, and two fifths of the second."""
    wall = tower("P1-P2", {"P1": (0, 0), "P2": (length, 0)}, storeys)
    expected = cantilever(wall, 200 * length**3 / 12, 200 * length / 1.2, 3000 * storeys)
    assert flexibility(wall, "x") == pytest.approx(expected, rel=0.06)


def test_four_walls_act_as_one_box():
    """I is 2 t b³/3, which is four times that of its two webs alone.

    The walls are tied only at the floors, so each web also bends between them, by h²/12EI for each
    unit of its shear and height. A real box does not, and its period is 6 % shorter.
    """
    box = tower("P1-P2-P3-P4-P1", {name: turned(at, 30) for name, at in SQUARE.items()})
    webs = 2 * 200 * 2400
    between_floors = 12_000 * 3000**2 / (4730 * 5 * webs * 2400**2)
    expected = cantilever(box, 2 * 200 * 2400**3 / 3, webs / 1.2) + between_floors
    assert flexibility(box, "x") == pytest.approx(expected, rel=0.06)


def test_three_walls_act_as_a_channel_that_warps():
    """Along its flanges I is t b³/3. Across them it twists about its shear centre, 3b/7 behind
    the web, with a warping constant of 5 t b⁵/84 and so far more freely than a box."""
    channel = tower("P2-P1-P4-P3", SQUARE)
    expected = cantilever(channel, 200 * 2400**3 / 3, 2 * 200 * 2400 / 1.2)
    assert flexibility(channel, "x") == pytest.approx(expected, rel=0.1)
    box = tower("P1-P2-P3-P4-P1", SQUARE)
    assert flexibility(channel, "y") > 4 * flexibility(box, "y")


def test_a_wall_has_the_strength_of_its_section_whichever_way_it_runs():
    """By Cardenas and Magura's rule for even bars: As fy L/2 (1 + N/As fy)(1 - c/L)."""
    points = {"P1": (0, 0), "P2": (2400, 0)}
    steel, load = 26 * 113.1 * 400, 980_665
    depth = (steel + load) / (2 * steel + 0.85 * 0.85 * 25 * 200 * 2400)
    expected = steel * 1200 * (1 + load / steel) * (1 - depth) / 9000 / 1000
    plane = frpsees.pushover(tower("P1-P2", points, 3), 0.006).pushovers[0]
    assert expected < plane.peak_shear < 1.2 * expected  # the bars harden
    pair = SQUARE | {"P3": (2400, 5000), "P4": (0, 5000)}
    for degrees, direction in ((0, "+x"), (90, "+y")):
        both = tower(["P1-P2", "P4-P3"], {n: turned(at, degrees) for n, at in pair.items()}, 3)
        heavier = {"floors.2.on_columns": dict.fromkeys(pair, f"{980.665 / 2} kN")}
        pushes = frpsees.pushover(both.replace(heavier), 0.006, workers=1).pushovers
        (push,) = (each for each in pushes if each.direction == direction)
        assert push.peak_shear == pytest.approx(2 * plane.peak_shear, rel=0.03)


def test_a_walls_chord_reaches_over_its_shear_span():
    """A tip load on 12 m bends it by P z² (3H - z)/6EI, so the chord to 6 m is 30 P/EI."""
    columns = structure_of(tower("P1-P2", {"P1": (0, 0), "P2": (2400, 0)})).columns
    z = np.arange(0, 13, 3.0)
    sway, turn = z**2 * (36 - z) / 6, z * (24 - z) / 2
    ends = np.column_stack([np.diff(sway) / 3 - turn[:-1], np.diff(sway) / 3 - turn[1:]])
    assert [each.wall.shear_span for each in columns] == [6000, 4500, 3000, 3000]
    assert chord_rotations(columns, "x", ends[None])[0, 0] == pytest.approx(30)


def test_a_wall_stands_for_its_columns_and_beams_and_carries_their_floor():
    tables = {"x": (0, 2000, 6000), "y": (0, 5000), "floors": {"load": 10}}
    infills = {"thickness": 100, "strength": 2, "between": "A1-A3"}
    structure = structure_of(walled(**tables, infills=infills))
    wall = named(structure.columns)["A1-A2/1"]
    assert wall.is_wall and named(structure.columns).keys().isdisjoint({"A1/1", "A2/1"})
    assert wall.column.section.extent == (2000, 200) and len(wall.column.placed_bars) == 22
    assert structure.column_loads[wall] == pytest.approx(10 * 4 * 2.5)
    spans = {each.name: each.clear_span for each in structure.beams}
    assert "A1-A2/1" not in spans and (spans["A2-A3/1"], spans["A1-B1/1"]) == (3850, 4750)
    assert [each.name for each in structure.infills] == ["A2-A3/1"]
    kept = structure_of(walled(**tables, wall={"keep_columns": True}))
    assert named(kept.columns)["A1-A2/1"].column.section.depth == 1700
    assert "A1/1" in named(kept.columns)
    assert sum(kept.column_loads.values()) == pytest.approx(300)


def test_kept_columns_are_the_flanges_of_a_wall():
    points = {"P1": (0, 0), "P2": (2400, 0)}
    wall = tower("P1-P2", points, walls=WALL | {"between": "P1-P2", "keep_columns": True})
    expected = cantilever(wall, 200 * 2100**3 / 12 + 2 * 300**2 * 1200**2, 200 * 2400)
    assert flexibility(wall, "x") == pytest.approx(expected, rel=0.1)


def test_the_weight_passes_between_walls_and_columns():
    for storey in (1, 2):
        building = walled("A1-A3", (3000, 3000), (0, 2000, 5000), {"storeys": storey})
        loads = structure_of(building).column_loads
        for level, weight in ((1, 600), (2, 300)):
            assert sum(v for m, v in loads.items() if m.storey == level) == pytest.approx(weight)


def test_a_wall_rocks_on_the_springs_under_its_ends():
    """They give it kv L²/2 against turning."""
    points = {"P1": (0, 0), "P2": (2400, 0)}
    fixed, sprung = (tower("P1-P2", points, footings=each) for each in ([], {"vertical": 1000}))
    added = flexibility(sprung, "x") - flexibility(fixed, "x")
    assert added == pytest.approx(12_000**2 / (1e6 * 2400**2 / 2), rel=0.01)


def test_light_floors_keep_their_own_modes():
    """The roof holds still in them, so four times the weight on the floors doubles the periods."""
    points = {"P1": (0, 0), "P2": (2400, 0)}

    def periods(weight):
        light = {"on_columns": dict.fromkeys(points, f"{weight} kN")}
        roof = {"floors": 4, "on_columns": dict.fromkeys(points, "500 kN")}
        modes = StructuralModel.of(tower("P1-P2", points, floors=[light, roof])).modes
        return np.array([mode.period for mode in modes[1:]])

    assert periods(0.004) / periods(0.001) == pytest.approx([2, 2, 2], rel=0.01)


SHAKEN = {
    "demand": {"spectrum": {"ag": 0.25, "ground": "B"}},
    "assessment": {"code": "ntc-2018", "knowledge": "full"},
    "floors": {"weight": 900},
}


def test_a_wall_is_judged_and_listed_as_a_wall(tmp_path):
    building = walled(storeys=(3000,) * 3, x=(0, 2000, 7000), **SHAKEN)
    result = frpsees.assess(building)
    assert [each.name for each in result.walls] == ["A1-A2/1", "A1-A2/2", "A1-A2/3"]
    assert [each.name for each in result.columns] == ["A3/1", "A3/2", "A3/3"]
    foot = result.walls[0]
    assert foot.demands[0].shear_span == 4500
    (rotation,) = (check for check in foot.checks if check.id == "chord-rotation")
    assert "of a wall" in [step.meaning for step in rotation.capacity_steps]
    assert ("wall", "A1-A2/1", "yield") in {
        (e.part, e.member, e.kind) for e in result.pushovers[0].events
    }
    assert "Walls" in str(result) and result.plot()
    (tmp_path / "frame.vtu").write_bytes(structure_vtu(structure_of(building)))
    mesh = meshio.read(tmp_path / "frame.vtu")
    corners = mesh.points[mesh.cells_dict["quad"][0]]
    assert corners.tolist() == [[0, 0, 0], [2000, 0, 0], [2000, 0, 3000], [0, 0, 3000]]


def test_a_flange_may_yield_in_tension_and_adds_its_bars_to_the_strength():
    """About the compressed column: the other's four bars at 2.4 m, and the wall's 22 bars and the
    weight at 1.2 m. The bars pass their yield, and stop short of 1.4 times it."""
    points = {"P1": (0, 0), "P2": (2400, 0)}
    walls = WALL | {"between": "P1-P2", "keep_columns": True}
    tables = SHAKEN | {"demand": {"spectrum": {"ag": 0.5, "ground": "B"}}}
    del tables["floors"]
    result = frpsees.assess(tower("P1-P2", points, 2, walls=walls, **tables))
    bars, weight = (4 * 201.1 * 2.4 + 22 * 113.1 * 1.2) * 0.4, 980.7 * 1.2
    push = result.pushovers[0]
    assert bars + weight < 6 * push.peak_shear < 1.4 * bars + weight
    assert any(
        e.member == "P1/1" and e.kind == "yield" and e.displacement < push.target
        for e in push.events
    )
    flange = result.columns[0]
    assert flange.demands[0].least_axial == 0 and flange.first_check != "axial"


def test_an_exported_script_has_the_walls_landings_and_springs(tmp_path):
    beams = [BEAM, {"between": "A2-A3", "height": 1500}]
    footings = {"vertical": 500, "horizontal": 300, "rotational": 1e5}
    building = walled(x=(0, 2000, 6000), beams=beams, footings=footings)
    script = tmp_path / "model.py"
    loading = {"drifts": [0.002], "repeats": 1}
    script.write_text(frpsees.export(building, **loading), "utf-8")
    ran = subprocess.run([sys.executable, script], check=True, capture_output=True, text=True)
    forces = np.genfromtxt(ran.stdout.splitlines(), delimiter=",", skip_header=1)[:, 1]
    expected = frpsees.cyclic(building, **loading).curves.force
    assert (forces.min(), forces.max()) == pytest.approx((expected.min(), expected.max()), rel=0.02)
    # A sudden steady acceleration doubles its own force, which the springs must pass on.
    shaken = frpsees.earthquake(building, [0.02] * 40, time_step=0.005, damping=0)
    assert abs(shaken.curves.force).max() == pytest.approx(2 * 0.02 * 300, rel=0.02)


def test_a_design_wraps_no_wall_and_says_when_one_fails():
    weak = {"horizontal": "Ø6/400", "vertical": "Ø20/150", "fc": 12}
    tables = SHAKEN | {
        "floors": {"weight": 2500},
        "demand": {"spectrum": {"ag": 0.4, "ground": "B"}},
    }
    designed = frpsees.design(walled(wall=weak, **tables), "example-carbon-sheet", stages=0)
    assert not designed.jackets and designed.assessment.walls[0].passes is False
    assert "walls-fail" in [reason.code for reason in designed.reasons]


@pytest.mark.parametrize(("storeys", "concrete"), [(1, 0.25), (2, 0.17)])
def test_under_aci_a_wall_is_squat_by_its_whole_height_in_every_storey(storeys, concrete):
    """It is 2400 long, so its shear span alone would be squat either way."""
    tables = SHAKEN | {"assessment": {"code": "aci-440.2r", "knowledge": "full"}}
    result = frpsees.assess(walled(storeys=(3000,) * storeys, x=(0, 2400, 7000), **tables))
    expected = (concrete * 5 + 2 * 78.54 / (200 * 150) * 400) * 200 * 2400 / 1000
    shears = [each for wall in result.walls for each in wall.checks if each.id == "shear"]
    assert [each.capacity for each in shears] == pytest.approx([expected] * storeys, rel=1e-3)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"walls": WALL}, "walls: between: missing"),
        (
            {"walls": {"between": "A1-A2", "thickness": 200}},
            "cover, fc, fy, vertical, horizontal: missing",
        ),
        ({"walls": WALL | {"between": "A1-A2", "thickness": 20}}, "lengths are in mm"),
        ({"walls": WALL | {"between": "A1-A2", "thickness": 800}}, "give it as a column"),
        ({"walls": WALL | {"between": "A1-A2", "vertical": "Ø12/20"}}, "may be in mm, cm or m"),
        ({"walls": WALL | {"between": "A1-A2", "cover": 90}}, "wall A1-A2/1: "),
        ({"walls": WALL | {"between": "A1-A2", "end_bars": "3Ø16"}}, "an even number"),
        (
            {"walls": WALL | {"between": ["A1-A2", "A1-A3"]}},
            "wall A1-A2/1 and wall A1-A3/1 overlap",
        ),
        (
            {"walls": WALL | {"between": ["A1-B2", "A2-B1"]}},
            "wall A1-B2/1 and wall A2-B1/1 overlap",
        ),
        (
            {
                "walls": WALL | {"between": "A1-A2", "storeys": 2},
                "columns": [COLUMN, {"at": "A1", "missing": True}],
            },
            "wall A1-A2/2 floats: there is no wall or column under it at A1",
        ),
        (
            {"walls": WALL | {"between": "A1-A2"}, "footings": {"rotational": 1e6}},
            "wall A1-A2 rocks on the `vertical` springs",
        ),
    ],
)
def test_a_fault_is_refused_by_name(tables, message):
    with pytest.raises(frpsees.InputError, match=re.escape(message)):
        frame((0, 2000, 6000), (0, 4000), (3000, 3000), **{"floors": {"weight": 900}} | tables)
