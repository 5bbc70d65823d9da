"""The model against hand calculations, an independent solution and a test."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from frames import BEAM, COLUMN, frame

import frpsees
from frpsees.analyses.model import StructuralModel
from frpsees.analyses.pushover import LoadPattern, one_way
from frpsees.analyses.response import curves_of, events_of
from frpsees.member.beam import flexure
from frpsees.member.infill import panel_of, strut_of
from frpsees.member.joint import spring_of
from frpsees.opensees.driver import Driver, Push, run
from frpsees.opensees.isolation import isolated
from frpsees.opensees.solve.balance import Balance
from frpsees.opensees.solve.stepper import FOR_A_LARGE_FRAME
from frpsees.structure.building import structure_of
from frpsees.structure.members import Node

PLASTIC = {"joints": "rigid"} | dict.fromkeys(
    ("p_delta", "cyclic_hardening", "footing_restraint"), False
)
NO_HARDENING = COLUMN | {"bars": COLUMN["bars"] | {"fu": 401}}


def forwards(building, drift):
    return frpsees.pushover(building, drift, workers=1).pushovers[0]


def test_a_beam_has_the_strength_of_its_stress_block_each_way():
    flange = {"width": 1200, "thickness": 120, "bars": "4Ø10"}
    beam = BEAM | {"top": "3Ø16", "bottom": "3Ø20", "flange": flange}
    section = structure_of(frame(beams=beam)).beams[0].sections[0]
    top, slab, bottom = (400 * n * math.pi * size**2 / 4 for n, size in ((3, 16), (4, 10), (3, 20)))
    # Hogging: the web's 300 mm take the compression. Sagging: the slab's 1200 do, in a few mm.
    assert flexure(section, False).strength == pytest.approx(top * 427 + slab * 410, rel=0.02)
    assert flexure(section, True).strength == pytest.approx(bottom * (455 - 8), rel=0.08)


def test_a_joint_cracks_at_its_principal_tension():
    built = structure_of(frame((0, 4000, 8000), storeys=(3000, 3000), model={}))
    inner = next(joint for joint in built.joints if joint.name == "A2/1")
    (_, cracking), *_ = spring_of(inner, "x", 180)
    arm = 0.9 * 455
    shear = 1e6 * cracking * (1 / arm - 1 / 3000) / 300**2  # the beams' pull less the column's
    assert math.hypot(2 / 2, shear) - 2 / 2 == pytest.approx(0.29 * 5)


def infill_of(**masonry):
    return structure_of(frame(infills={"thickness": 200, "strength": 2} | masonry)).infills[0]


def test_an_infill_has_mainstones_stiffness_and_fails_in_the_weakest_of_three_ways():
    # 2750 by 3700 mm, so d = 4610 mm and sin 2θ = 0.9575. With Ec I = 23,650 × 658e6, λh = 3.160.
    area = 200 * 4610 / 1000
    by_hand = {
        "splitting": 0.745 * math.sqrt(2) / 3.160 * area,
        "corner-crushing": 1.12 * 2 * 0.9575 / 2 * 3.160**-0.88 * area,
        "sliding": 0.36 * math.sqrt(2) / (1 - 0.4 * 2750 / 3700) * area,
    }
    assert panel_of(infill_of()).strengths == pytest.approx(by_hand, rel=0.005)
    (strain, cracking), (_, peak), (_, residual) = strut_of(infill_of())
    assert cracking / strain == pytest.approx(1100 * 509 * 200 / 1000, rel=0.005)  # w = 509 mm
    assert (peak, residual) == pytest.approx((307.4, 30.74), rel=0.005)


@pytest.mark.parametrize(
    ("masonry", "mode"),
    [({}, "splitting"), ({"strength": 1}, "corner-crushing"), ({"shear_strength": 0.1}, "sliding")],
)
def test_weak_masonry_crushes_and_weak_joints_slide(masonry, mode):
    strengths = panel_of(infill_of(**masonry)).strengths
    assert min(strengths, key=strengths.get) == mode


def test_a_storey_of_weak_columns_sways_at_its_plastic_strength():
    building = frame(
        columns=NO_HARDENING, model=PLASTIC, floors={"on_columns": {"A1": 300, "A2": 300}}
    )
    # Both rows of bars yield, so 300 kN sets a block of 47 mm: M = As fy z + N (h - a) / 2.
    moment = 402 * 400 * 214 + 300e3 * (300 - 47) / 2
    assert forwards(building, 0.025).peak_shear == pytest.approx(4 * moment / 2750e3, rel=0.08)


def test_weak_beams_and_the_feet_of_strong_columns_make_the_mechanism():
    column = NO_HARDENING | {"section": COLUMN["section"] | {"width": 400, "depth": 500}}
    beam = BEAM | {"depth": 400, "top": "3Ø16", "bottom": "2Ø16"}
    weights = {"on_columns": {"A1": 100, "A2": 100}}
    building = frame(
        (0, 5000), storeys=(3000, 3000), columns=column, beams=beam, model=PLASTIC, floors=weights
    )
    foot = 402 * 400 * 414 + 200e3 * (500 - 24) / 2
    beams = (603 + 402) * 400 * 0.93 * 357 * 5000 / 4500  # the hinges turn more than the joints
    push = forwards(building, 0.02)
    assert push.peak_shear == pytest.approx((2 * foot + 2 * beams) / 4500e3, rel=0.08)
    yielded = {event.member for event in push.events if event.kind == "yield"}
    assert yielded == {"A1/1", "A2/1", "A1-A2/1", "A1-A2/2"}


STOUT = COLUMN | {
    "section": COLUMN["section"] | {"width": 500, "depth": 500},
    "bars": {"diameter": 28, "per_width": 3, "per_depth": 3, "fy": 400},
    "ties": {"diameter": 12, "spacing": 60, "fy": 400, "hook_angle": 135},
}


def beam_in_a_push(beam, span, **tables):
    """The beam's shear from sway, its chord rotation, and the events."""
    building = frame(x=(0, span), columns=STOUT, beams=BEAM | beam, **tables)
    model = StructuralModel.of(building)
    history = model.run(Push([210.0], 0.0005), "x")
    events = events_of(model.structure, history, curves_of(model.structure, history, 0))
    shear = np.abs(history.beam_moments[:, 0].sum(axis=1)) / (span - 500) * 1000
    steps = {each.kind: each.step for each in events if each.part == "beam"}
    return shear, np.abs(history.beam_rotations[:, 0, 0]), steps


def test_a_beam_has_lost_a_fifth_of_its_moment_at_its_mean_ultimate_rotation():
    """Like bars top and bottom, and 90° hooks: 0.016 × 25^0.225 × (1750/500)^0.35 / 1.2."""
    beam = {"top": "3Ø16", "bottom": "3Ø16"}
    shear, rotation, steps = beam_in_a_push(beam, 4000, floors={"on_columns": {"A1": 50, "A2": 50}})
    assert rotation[steps["strength-loss"]] == pytest.approx(0.0427, rel=0.08)
    assert shear[steps["strength-loss"]] == pytest.approx(0.8 * shear.max(), rel=0.05)
    assert shear[-1] < 0.5 * shear.max() and "shear-failure" not in steps


def test_a_beam_fails_in_shear_under_its_weight_and_the_sway_unless_it_is_wrapped():
    beam = {"stirrups": "Ø6/400", "fy": 500}
    light, _, _ = beam_in_a_push(beam, 2500, floors={"weight": 50})
    heavy, _, steps = beam_in_a_push(beam, 2500, floors={"weight": 150})
    assert light.max() - heavy.max() == pytest.approx(100 * 2000 / 2500 / 2, rel=0.05)
    assert heavy[-1] == pytest.approx(0.2 * heavy.max(), rel=0.25) and "shear-failure" in steps
    jacket = {"material": "example-carbon-sheet", "plies": 3, "scheme": "full"}
    wrapped, _, steps = beam_in_a_push(beam | {"jacket": jacket}, 2500, floors={"weight": 150})
    # Both hinges then yield: 1257 mm² at 500 MPa on an arm of 0.42 m, and a few percent more.
    assert wrapped.max() == pytest.approx(2 * 1.05 * 1257 * 0.5 * 0.42 / 2, rel=0.05)
    assert "shear-failure" not in steps


def test_the_periods_are_those_of_an_elastic_frame_solved_by_hand():
    """Two storeys of one bay, in antisymmetry: a sway and a joint's rotation at each floor."""
    plain = dict.fromkeys(("p_delta", "bar_slip", "shear_deformation"), False)
    building = frame(
        (0, 6000),
        storeys=(3000, 3000),
        floors={"weight": "20 kN"},
        model=plain | {"joints": "rigid"},
    )
    modulus = 4730 * 5
    column = modulus * 658e6 + (200e3 - modulus) * 804 * 107**2
    stiffness = np.zeros((6, 6))
    for storey, (foot, head) in enumerate(((0, 250), (250, 250))):
        clear = 3000 - foot - head
        chord = np.array([-1, -foot, 1, -head]) / clear
        turns = np.array([[0, 1, 0, 0], [0, 0, 0, 1]]) - chord
        ends = slice(2 * storey, 2 * storey + 4)
        stiffness[ends, ends] += 2 * turns.T @ (column / clear * np.array([[4, 2], [2, 4]])) @ turns
    for joint in (3, 5):
        stiffness[joint, joint] += 12 * modulus * 300 * 500**3 / 12 / 5700 * (6000 / 5700) ** 2
    flexibility = np.linalg.inv(stiffness[2:, 2:])[::2, ::2]
    periods = 2 * np.pi * np.sqrt(np.linalg.eigvalsh(flexibility * 20e3 / 9806.65))[::-1]
    assert [mode.period for mode in StructuralModel.of(building).modes] == pytest.approx(
        periods, rel=0.03
    )


def test_a_tall_frame_under_a_modes_own_forces_takes_its_shape():
    """Forces of m ω² Φ give Φ. The concrete is lightly loaded, so it unloads as it loads."""
    column = COLUMN | {"section": COLUMN["section"] | {"width": 550, "depth": 550}}
    tall = frame((0, 4500), (0, 4500), [3000] * 15, columns=column, floors={"load": 9})
    model = StructuralModel.of(tall)
    masses = np.array([floor.mass for floor in model.structure.floors])

    def moved_by(forces):
        driver = Driver(model.assembly("x"))
        driver.carry(driver.assembly.standing)
        driver.carry(driver.assembly.floor_loads(np.outer(forces, [1, 0, 0])).commands)
        return np.array(driver.recorder.floor_displacements()[::3])

    for mode in [mode for mode in model.modes if mode.direction == "x"][:2]:
        shape = 1e-4 * mode.shape["x"]
        moved = isolated(moved_by, masses * (2 * np.pi / mode.period) ** 2 * shape)
        assert moved == pytest.approx(shape, abs=2e-6)


def test_the_modes_are_the_same_in_every_run():
    building = frame((0, 4000, 9000), (0, 4000), (3000, 3000))
    first, second = (StructuralModel.of(building).modes for _ in range(2))
    assert [mode.period for mode in first] == [mode.period for mode in second]


@pytest.mark.parametrize("y", [(0,), (0, 4000)])
def test_a_knee_joint_falls_to_its_residual_and_never_jumps_there(y):
    """With no load above, a knee's moment is k √fc times its area and its beam's lever arm."""
    column = COLUMN | {"bars": COLUMN["bars"] | {"diameter": 25, "per_width": 3}}
    portal = frame(y=y, columns=[column], model={"p_delta": False})
    history = StructuralModel.of(portal).run(Push([150], 0.001), "x")
    turns = np.abs(history.joint_rotations[:, 0, 0])
    feet, heads = history.column_moments[:, :, 0].T
    moments = heads + (feet + heads) / 2750 * 250  # by column, carried up to the joint's centre
    per_stress = 300 * 300 * 0.9 * 455 / 1e6
    failed = moments[moments[:, -1].argmin()]
    assert np.diff(turns).max() < 0.005
    assert failed.max() == pytest.approx(0.42 * 5 * per_stress, rel=0.02)
    assert failed[-1] == pytest.approx(0.1 * 5 * per_stress, rel=0.02)


def test_a_wall_that_cracks_in_tension_is_not_taken_for_crushed():
    """In this push OpenSees has called a step converged with the hinges turned by 0.2 rad."""
    block = frpsees.load_building(Path(__file__).parents[2] / "examples/block.toml")
    model = StructuralModel.of(block)
    push = one_way(block, model, LoadPattern("y", -1, "uniform", 0.05), 0.017)
    history = model.run(replace(push, is_enough=lambda so_far: so_far.floors[-1, -1, 1] < -25), "y")
    assert history.end == "completed"
    assert {each.kind for each in history.damage} <= {"cracking", "yield"}


def test_the_shortcuts_of_a_large_frame_follow_the_path_of_newtons_method():
    building = frame((0, 4000, 9000), (0, 4000), (3000, 3000), model={})
    assembly = StructuralModel.of(building).assembly("x")
    push = Push([90], 0.0015, forces=np.array([[1 / 3, 0, 0], [2 / 3, 0, 0]]))
    plain = isolated(run, assembly, push)
    assembly.strategy = FOR_A_LARGE_FRAME
    quick = isolated(run, assembly, push)
    roof = np.linspace(10, 90, 9)
    shears = [np.interp(roof, each.floors[:, -1, 0], each.shear[:, 0]) for each in (plain, quick)]
    assert quick.end == plain.end == "completed"
    assert shears[1] == pytest.approx(shears[0], rel=0.005)


def test_a_hinge_that_turns_while_its_ends_stand_still_has_left_the_path():
    def is_kept(curvature):
        driver = Driver(StructuralModel.of(frame(y=(0, 4000))).assembly("x"))
        driver.stand()
        monitor = driver.recorder.monitors[0]
        balance = Balance(monitor)
        balance.follows_its_ends()
        monitor.read()
        monitor.states[0][2] += curvature
        return balance.follows_its_ends()

    assert isolated(is_kept, 0.01)  # in 1/m, which is about that at yield
    assert not isolated(is_kept, 0.3)


@pytest.mark.parametrize("step", [0.0002, 0.003])
def test_a_stretched_strut_carries_nothing_whatever_the_step(step):
    model = StructuralModel.of(frame(infills={"thickness": 200, "strength": 2}))

    def forces_when_stretched():
        driver, found = Driver(model.assembly("x")), []
        driver.stand()
        for _ in Push([3, -3, 20, -20, 30, -30, 0], step).steps(driver):
            driver.recorder.record()
            for tag in driver.assembly.struts:
                if driver.ops.eleResponse(tag, "material", "strain")[0] > 0:
                    found += driver.ops.basicForce(tag)
        return found

    forces = isolated(forces_when_stretched)
    assert len(forces) > 20 and np.abs(forces).max() < 1e-6


def test_a_parapet_gives_the_same_periods_along_either_axis():
    floors = {"weight": 300, "centre": [1500, 1500]}
    one, other = (
        StructuralModel.of(frame(y=(0, 4000), floors=floors, parapets=wall)).modes
        for wall in ({"between": bay, "height": 1000} for bay in ("A1-A2", "A1-B1"))
    )
    assert [mode.period for mode in one] == pytest.approx([m.period for m in other], rel=0.005)


def turned(structure, degrees):
    """The same structure, with its nodes moved round the origin."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def moved(x, y):
        return cos * x - sin * y, sin * x + cos * y

    nodes = {n: Node(n.place, n.floor, (*moved(*n.plan), n.position[2])) for n in structure.nodes}
    columns = {
        each: replace(each, foot=nodes[each.foot], head=nodes[each.head], angle=degrees)
        for each in structure.columns
    }
    beams = {b: replace(b, nodes=tuple(nodes[n] for n in b.nodes)) for b in structure.beams}
    joints = [
        replace(
            joint,
            node=nodes[joint.node],
            below=columns.get(joint.below),
            above=columns.get(joint.above),
            beams=tuple((beams[beam], end) for beam, end in joint.beams),
        )
        for joint in structure.joints
    ]
    return replace(
        structure,
        nodes=tuple(nodes.values()),
        floors=tuple(replace(floor, centre=moved(*floor.centre)) for floor in structure.floors),
        node_weights={nodes[node]: weight for node, weight in structure.node_weights.items()},
        columns=tuple(columns.values()),
        beams=tuple(beams.values()),
        joints=tuple(joints),
        beam_weights={beams[beam]: weight for beam, weight in structure.beam_weights.items()},
    )


@pytest.mark.parametrize("degrees", [30, 90, 200])
def test_a_structure_keeps_its_periods_when_it_is_turned_off_the_axes(degrees):
    column = COLUMN | {"section": COLUMN["section"] | {"depth": 450}}
    structure = structure_of(frame(y=(0, 5500), storeys=(3000, 3000), columns=column))
    before, after = (
        [mode.period for mode in StructuralModel(each).modes]
        for each in (structure, turned(structure, degrees))
    )
    assert after == pytest.approx(before, rel=0.002)


def test_a_symmetric_building_is_the_sum_of_its_plane_frames():
    column = COLUMN | {"section": COLUMN["section"] | {"depth": 400}}
    weights = {"on_columns": dict.fromkeys(("A1", "A2", "B1", "B2"), 200)}
    whole = frpsees.pushover(frame(y=(0, 5000), columns=column, floors=weights), 0.012, workers=1)
    for push, grid, other in zip(
        whole.pushovers[::2], ({}, {"x": (0,), "y": (0, 5000)}), ("A2", "B1"), strict=True
    ):
        half = frame(**grid, columns=column, floors={"on_columns": {"A1": 200, other: 200}})
        plane = frpsees.pushover(half, 0.012)
        mode = next(each for each in whole.modes if each.direction == push.direction[1])
        assert plane.pushovers[0].direction == push.direction
        assert mode.period == pytest.approx(plane.periods[0], rel=0.03)
        assert push.peak_shear == pytest.approx(2 * plane.peak_shear, rel=0.03)


def test_p_delta_takes_the_weight_times_the_drift_rigid_zones_included():
    """With weak, deep beams the joints turn with the storey."""
    beam = BEAM | {"depth": 1200, "top": "2Ø8", "bottom": "2Ø8"}
    column = COLUMN | {"section": COLUMN["section"] | {"width": 600, "depth": 600}}
    tables = {"beams": beam, "columns": column, "floors": {"on_columns": {"A1": 1500, "A2": 1500}}}
    with_it, without = (
        forwards(frame(**tables, model={"joints": "rigid", "p_delta": each}), 0.015).curves.force[
            -1
        ]
        for each in (True, False)
    )
    assert without - with_it == pytest.approx(3000 * 0.015, rel=0.08)


def test_an_off_centre_mass_twists_the_floor_and_a_parapet_acts_only_along_itself():
    def modes(**tables):
        found = StructuralModel.of(frame(y=(0, 4000), **tables)).modes
        return {axis: max(found, key=lambda mode: mode.mass_shares[axis]) for axis in "xy"}

    plain, heavy = modes(), modes(floors={"weight": 300, "centre": [2000, 3000]})
    assert plain["x"].mass_shares["x"] == pytest.approx(1, abs=0.01)
    assert heavy["x"].mass_shares["twist"] > 0.02 > heavy["y"].mass_shares["twist"]
    walled = modes(parapets={"between": ["A1-A2", "B1-B2"], "height": 1000})
    assert walled["y"].period == pytest.approx(plain["y"].period, rel=0.001)
    assert walled["x"].period / plain["x"].period == pytest.approx((1750 / 2750) ** 1.5, rel=0.15)


def test_an_infill_adds_its_strut_and_the_frame_outlasts_it():
    infilled = frame(infills={"thickness": 200, "strength": 2})
    infilled = infilled.replace({"model.parameters.infill_fall": 0.02})
    # The strut peaks at 307 kN and 0.57 % of drift, and is spent 2 % later.
    push, bare = forwards(infilled, 0.04), forwards(frame(), 0.04)
    crushed = next(event for event in push.events if event.kind == "infill-failure")
    alone = np.interp(crushed.displacement, bare.curves.displacement, bare.curves.force)
    assert crushed.force == pytest.approx(alone + 307.4 * 4 / 5, rel=0.1)
    assert push.curves.force[-1] - bare.curves.force[-1] < 0.25 * 307.4 and push.end == "completed"


def test_the_pavia_frame_is_as_it_was_tested():
    """Calvi, Magenes and Pampanin (2002): 52 kN, and floors at 31 and 60 mm with the roof at 72."""
    for push in frpsees.pushover(frpsees.load_building("Pavia-frame"), 0.016).pushovers:
        floors = [np.interp(72, push.curves.displacement, each) for each in push.curves.floors[:2]]
        assert push.end == "completed"
        assert push.peak_shear == pytest.approx(52, rel=0.15)
        assert floors == pytest.approx([31, 60], rel=0.2)
        first = next(event for event in push.events if "failure" in event.kind)
        assert (first.part, first.member) in {("joint", "A1/1"), ("joint", "A4/1")}


def test_a_load_that_grows_on_a_column_cracked_in_shear_does_not_stall_the_push():
    """The infills above press on the middle column, whose shear spring has already cracked."""
    column = {
        "section": {"shape": "rectangle", "width": 350, "depth": 400, "cover": 25},
        "concrete": {"fc": 20},
        "bars": {"diameter": 20, "per_width": 3, "per_depth": 3, "fy": 380},
        "ties": {"diameter": 6, "spacing": 250, "fy": 280},
    }
    open_storey = frame(
        (0, 4500, 9000), storeys=(3200, 3000), columns=column, floors={"weight": 350},
        beams=BEAM | {"fc": 22, "fy": 380, "top": "3Ø16", "bottom": "2Ø16 + 1Ø12"},
        infills={"thickness": 200, "strength": 3, "storeys": [2]},
    )  # fmt: skip
    assert forwards(open_storey, 0.01).end == "completed"
