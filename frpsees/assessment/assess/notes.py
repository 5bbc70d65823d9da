"""What whoever signs a verdict must know: what it assumes, doubts and leaves out."""

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from frpsees.assessment.assess.diagram import Diagram
from frpsees.assessment.assess.wraps import wrap_cautions
from frpsees.assessment.basis import DesignBasis, slenderness
from frpsees.assessment.cases import demand_of, hinge_region
from frpsees.assessment.checks.bars import buckling_advice
from frpsees.assessment.checks.column import sharp_corners
from frpsees.assessment.pushes import PushToTarget
from frpsees.codes.code import Code
from frpsees.column import Column, Jacket
from frpsees.core.data import Caution
from frpsees.core.errors import InputError
from frpsees.core.units import show
from frpsees.hysteresis.envelope import RESIDUAL
from frpsees.member.joint import JOINT_FRP
from frpsees.member.wraps import RETURN, SLAB
from frpsees.structure.building import Building
from frpsees.structure.structure import Structure

# Each assumption, under the topics that a verdict must all have for it to be true.
_ASSUMPTIONS = {
    "alone seismic": "The drift is all chord rotation: the ends do not rotate.",
    "frame": "The floors are rigid in their plane, and a footing with no springs is fixed. "
    "The model has the strengths in the file. A member's shear comes from the analysis, with no "
    "further factor for overstrength.",
    "frame wide-column": "A wall is a wide column with rigid arms, and stands for any columns "
    "along it that are not kept. Its shear span is half of its height above each storey's foot. "
    "Each wall of a core is checked as a rectangle, under its own forces.",
    "frame skew": "A column that is turned, or that a skew member bends, is checked along both of "
    "its sides at once, with its capacities on an ellipse.",
    "pushed skew": "By a rule of frpsees, a beam at an angle a to the pushes, and its joints, add "
    "at least tan(a/2) of what the pushes across add to them.",
    "pushed": "Each member is checked for the most that any push asks of it up to that push's "
    "target, with the axial load of the same push. The building fails if a push ends short of its "
    "target.",
    "shaken": "Each member is checked for its peaks in the time histories, with its least and its "
    "most axial load. The building fails if it collapses in any run. The damping is 2 % at the "
    "uncracked period. That the records suit the site's magnitude, distance and ground is taken "
    "on trust.",
    "pushed not-modal": "The file asks for no push with the forces of a mode, so there is none.",
    "pushed multimodal": "Some pushes have the storey shears of all the modes.",
    "pushed higher-modes": "Higher modes matter, so frpsees lets no storey drift less than it does "
    "elastically with the roof at the target.",
    "pushed twist": "For twist, frpsees lets no line of columns move less than it does "
    "elastically with the roof's centre at the target.",
    "pushed raised": "The members' rotations and moments are raised to match, but no moment beyond "
    "the member's strength.",
    "pushed infills": "For an infilled frame, frpsees takes Dolšek and Fajfar's target wherever "
    "it is beyond the code's.",
    "infills": "At the end of a column frpsees adds the thrust of the panel beside it, up to the "
    "shear that hinges the length in contact.",
    "corrected": "What frpsees adds there is part of the analysis. It only raises demands, and "
    "it does so in both verdicts: the code's alone, and that with the safety net.",
    "own-stiffness": "The target displacement is that of members with the code's stiffness, "
    "My Ls/3θy.",
    "frame own-stiffness": "Until that frame yields, the forces are those at its base shear.",
    "apart": "The earthquake acts along one direction at a time.",
    "combined": "Rotation and shear each take 30 % of the other direction's, on an ellipse.",
    "pushed combined": "Axial loads, and the demands on beams, joints and storeys, add 30 % of "
    "what the pushes across add to them.",
    "hinge-shear": "The shear is that of the bare hinge's probable moment, and in proportion to "
    "the rotation before yield.",
    "seismic": "The safety net of frpsees is a low quantile of the rotation at which tested "
    "columns failed. None of those was wrapped, or a wall.",
    "frame seismic": "It also fails any member that the model loses under the demand.",
    "beams": "Beams crack, and yield and lose strength at their ends. They take no axial force, "
    "and their stirrups have 90° hooks.",
    "cracking-joints": "A joint has no ties unless [[joints]] gives them. Its strength in the "
    "model is that under the gravity load. One with ties is rigid.",
    "rigid-joints": "The joints are rigid in the model, as the file says. They keep their checks.",
    "beam-jacket": "A beam's FRP covers its clear span, on corners ground to the code's least "
    f"radius, and adds shear strength alone. With no flange, a slab of {SLAB:g} mm is taken to "
    "hide the top of its sides. A full wrap passes through slots in the slab.",
    "u-wrap": "A U-wrap has no anchors, and confines nothing. Its rules come from beams under a "
    "rising load, and not from hinges in cycles, where its free ends lie in cracked concrete.",
    "joint-jacket": "A joint's plies have level fibres, on each side that no beam or slab hides. "
    f"They run on {RETURN:g} mm at each end, and are anchored there. They do not help its strut.",
    "plane joint-jacket": "No beam across the frame hides a joint's sides.",
    "jacket": "The jacket adds no stiffness. It is sound, closed with a full overlap, and stops "
    "just short of the footing and the beam.",
    "seismic jacket": "A layer counts in the hinge only if it covers the hinge region and lap.",
    "hinge-shear jacket": "More plies make the hinge stronger, and so raise the shear in any "
    "length that has fewer.",
    "gravity": "Unless the demand says otherwise, the effective length is twice the shear span, so "
    "fixed ends are free to sway.",
    "lap": "In the strength of a section, a short lap lowers fy in proportion.",
    "forces": "The moments of a frame's combinations are taken to include second-order effects.",
    "wall": "A section that is long enough for the code to call a wall has its rules for walls.",
}
UNVERIFIED = ('"Confinement of Concrete" is chapter 6 of a text whose copy names no author.',)
_WEAK_CONCRETE = 17  # MPa
# The slenderness beyond which a column's own bow is seldom negligible, by its ends.
_STOCKY = {"fixed": 40, "cantilever": 22, "pinned": 22}


def assumptions(basis: DesignBasis, column: Column) -> tuple[str, ...]:
    """What the checks of a column assume, and nothing that is untrue of them."""
    cases = basis.seismic
    topics = _topics_of([column]) | _present(
        alone=True,
        seismic=cases,
        limit_state=cases,
        apart=cases and not basis.is_combined,
        combined=basis.is_combined,
        hinge_shear=any(case.shear is None for case in cases),
        own_stiffness=basis.targets and basis.code.has_own_stiffness,
        gravity=any(case.column.axial_load > 0 for case in basis.gravity),
        forces=basis.forces,
        wall=any(basis.code.is_wall(case.column) for case in cases),
    )
    return _true_of(topics, basis.code)


def frame_assumptions(
    structure: Structure, code: Code, higher_modes: bool, is_shaken: bool, shapes: Collection[str]
) -> tuple[str, ...]:
    """Likewise, of a building. `shapes` are those of the forces in its pushes."""
    columns = {member.column for member in structure.columns}
    is_combined = structure.is_spatial and code.other_direction
    on_beams = [each.jacket for beam in structure.beams for each in beam.sections if each.jacket]
    topics = _topics_of(columns) | _present(
        frame=True,
        pushed=not is_shaken,
        shaken=is_shaken,
        modal="modal" in shapes,
        not_modal="modal" not in shapes,
        multimodal="multimodal" in shapes,
        higher_modes=higher_modes,
        twist=structure.is_spatial,
        raised=higher_modes or structure.is_spatial,
        plane=not structure.is_spatial,
        beam_jacket=on_beams,
        u_wrap=any(jacket.scheme == "u" for jacket in on_beams),
        joint_jacket=any(joint.jacket for joint in structure.joints),
        infills=structure.infills,
        wide_column=any(member.is_wall for member in structure.columns),
        skew=structure.skew_columns,
        corrected=structure.infills or (not is_shaken and (higher_modes or structure.is_spatial)),
        seismic=True,
        limit_state=True,
        gravity=True,
        apart=structure.is_spatial and not is_combined,
        combined=is_combined,
        own_stiffness=code.has_own_stiffness and not is_shaken,
        beams=structure.beams,
        cracking_joints=structure.beams and not structure.has_rigid_joints,
        tied_joints=code.checks_joints and any(joint.ties for joint in structure.joints),
        rigid_joints=structure.beams and structure.has_rigid_joints,
        wall=any(code.is_wall(each) or code.is_wall(each.turned()) for each in columns),
    )
    return _true_of(topics, code)


def _present(**topics: object) -> set[str]:
    return {topic.replace("_", "-") for topic, holds in topics.items() if holds}


def _topics_of(columns: Collection[Column]) -> set[str]:
    return _present(
        jacket=any(column.jacket and not column.u_wraps for column in columns),
        u_wrap=any(column.u_wraps for column in columns),
        lap=any(group.lap_length for column in columns for group in column.bars),
    )


def _true_of(topics: set[str], code: Code) -> tuple[str, ...]:
    topics = topics | _present(bridge=code.settings.structure == "bridge")
    topics = topics | _present(limited_knowledge=code.settings.knowledge == "limited")
    every = *_ASSUMPTIONS.items(), *code.assumptions.items()
    return tuple(text for needs, text in every if topics.issuperset(needs.split()))


def frame_unverified(structure: Structure) -> tuple[str, ...]:
    """What in a building's model has no source that was read."""
    struts = "An infill is a strut whose strength is a fit to 45 frames, with a CoV of 0.23."
    joints = (
        f"FRP on a joint, from general knowledge: the rule of {JOINT_FRP}, at no more than "
        "CNR-DT 200's strain of 0.004. It is no provision of the code, and no test was at hand."
    )
    used = {struts: structure.infills, joints: any(joint.jacket for joint in structure.joints)}
    return *UNVERIFIED, *(text for text, is_used in used.items() if is_used)


def not_checked_in_frame(structure: Structure, code: Code, is_shaken: bool) -> tuple[str, ...]:
    """What a building's verdict leaves out."""
    left_out = [] if structure.is_spatial else ["Sway across the plane of the frame"]
    if structure.is_spatial and not code.other_direction:
        both = "A column's shears along both axes at once"
        left_out.append(both if is_shaken else "Both horizontal components at once")
    return (
        *left_out,
        *([] if code.checks_joints else ["The strength of joints, for which the code has no rule"]),
        "Footings, slabs and stairs",
        *(
            ["Sliding of walls at their joints"]
            if any(m.is_wall for m in structure.columns)
            else []
        ),
        *(["The fall of infills out of their plane"] if structure.infills else []),
        "The vertical component",
        "The anchorage of beam bars",
        "Gravity loads with their own factors",
    )


def not_checked(basis: DesignBasis) -> tuple[str, ...]:
    """What the verdict leaves out."""
    return (
        *(["The column's drift in an earthquake"] if not basis.seismic else []),
        "Joints, beams, footings, and the anchorage of the bars in them",
        "Fire",
        "Torsion and sliding shear"
        if basis.forces
        else "Biaxial bending, torsion and sliding shear",
        "The storey and the structure as a whole",
        "Durability, the state of the concrete, and workmanship",
    )


def cautions(column: Column, basis: DesignBasis, diagram: Diagram | None) -> Iterator[Caution]:
    """The warnings that belong to the column and to no one check."""
    yield from _of_loads(column, basis, diagram)
    if column.assessment is None:
        yield Caution(
            code="default-assessment",
            message="There is no [assessment] table, so this is by EN 1998-3, at significant "
            "damage and with limited knowledge.",
        )
    if column.mortar or len(basis.gravity[0].wrapped_like(column).column.jacket) < len(
        column.jacket
    ):
        yield Caution(
            code="not-modelled",
            message="Mortar is left out of the checks, and so are vertical plies unless they run "
            "the whole length between pinned ends.",
        )
    if any(group.corrosion_loss for group in column.bars):
        yield Caution(
            code="corrosion",
            message="Corrosion only thins the bars here. It also makes them brittle, weakens their "
            "bond and eats the ties: give the ties the diameter that they have left.",
        )
    yield from buckling(basis, column)
    if _is_unsymmetric(column):
        yield Caution(
            code="unsymmetric-bars",
            message="The bars are unsymmetric, and are bent with the stronger side in tension. "
            "That is safe for rotation and shear, but overstates P-Delta's margin the other way.",
        )
    if column.cross_layers:
        yield from _of_jacket(column, basis)


def buckling(basis: DesignBasis, column: Column, frp: Jacket | None = None) -> list[Caution]:
    """The advice on the buckling of the bars, in plies of the column's own FRP or else of `frp`."""
    cases = [case.wrapped_like(column) for case in basis.seismic]
    try:
        return list(buckling_advice(cases, frp, basis.code))
    except InputError:  # it cannot carry its load, which its checks say
        return []


def _of_loads(column: Column, basis: DesignBasis, diagram: Diagram | None) -> Iterator[Caution]:
    demand = demand_of(column)
    if demand.axial is not None and demand.dead is None and column.jacket:
        yield Caution(
            code="unsplit-load",
            message="The gravity load is not split, so the strengthening limit takes the worst "
            "split and service stresses are not checked. Give demand.dead and demand.live.",
        )
    if diagram and any(each.name == "existing" and not each.passes_bare for each in diagram.loads):
        yield Caution(
            code="overloaded-today",
            message="The bare column does not pass under its existing loads: prop it before work.",
        )
    stocky = _STOCKY[column.require_member("an assessment").ends]
    if basis.forces and slenderness(basis, column) > stocky:
        yield Caution(
            code="second-order",
            message="The column is slender, and the frame's moments are taken as they "
            "are: make sure that they include its own bow as well as the sway.",
        )


def _is_unsymmetric(column: Column) -> bool:
    forces = [(bar, bar.group.net_area * bar.group.fy / 1000) for bar in column.placed_bars]
    offsets = (
        sum(bar.y * force for bar, force in forces),
        sum(bar.z * force for bar, force in forces),
    )
    return max(map(abs, offsets)) > column.steel_force  # their centre is over 1 mm off


def _of_jacket(column: Column, basis: DesignBasis) -> Iterator[Caution]:

    def length(value: float) -> str:
        return show(value, "mm", column.units)

    if basis.code.is_sharp(column):
        yield Caution(code="corner-radius", message=f"{sharp_corners(basis.code, column).message}.")
    if column.concrete.fc < _WEAK_CONCRETE:
        yield Caution(
            code="weak-concrete",
            message="FRP bonds poorly to concrete below 17 MPa (2,500 psi): test the pull-off "
            "strength, and use only closed wraps.",
        )
    if column.u_wraps and "u" not in basis.code.beam_schemes:
        yield Caution(code="u-wrap", message=f"{basis.code.name} gives no credit to a U-wrap.")
    if column.load.preload:
        yield Caution(code="preload", message="The preload is left out of the jacket's strength.")
    shortest = min(layer.height or float("inf") for layer in column.cross_layers)
    region = max((hinge_region(case.column).value for case in basis.seismic), default=0.0)
    if shortest < region - 0.5:
        yield Caution(
            code="jacket-height",
            message=f"A layer of {length(shortest)} is shorter than the hinge region, "
            f"{length(region)}, and counts for nothing there.",
        )
    if shortest < float("inf") and any(case.shortened_from for case in basis.seismic):
        yield Caution(
            code="shortened",
            message="In a case with a shortened height, only layers over the whole column count.",
        )


def barred(code: Code, reasons: Iterable[Sequence[str]]) -> Iterator[Caution]:
    """What a verdict lacks, if its code has `reasons` against any of its pushes."""
    distinct = dict.fromkeys(reason for of_push in reasons for reason in of_push)
    if distinct:
        yield Caution(
            code="pushover-barred",
            message=f"{code.name} lets no pushover pass this building, because "
            f"{', and '.join(distinct)}. It needs time histories: run `assess` with --records "
            "and ground motions that suit the site.",
        )


def frame_cautions(
    building: Building, structure: Structure, pushovers: Sequence[PushToTarget], code: Code
) -> Iterator[Caution]:
    """Where a pushover is a poor guide, and what the file has left to defaults."""
    if code.needs_knowledge_to_push and code.settings.knowledge == "limited":
        yield Caution(
            code="screening",
            message=f"This is a screening. With limited knowledge, {code.name} allows only a "
            "linear analysis. The verdict has that level's confidence factor.",
        )
    yield from wrap_cautions(structure, code)
    if structure.infills:
        yield Caution(
            code="infills",
            message="The infills are taken to stay in their plane. Assess the bare frame too.",
        )
    else:
        yield from _past_the_peak(pushovers)
    if building.assessment is None:
        yield Caution(
            code="default-assessment",
            message="There is no [assessment] table, so this is by EN 1998-3, at significant "
            "damage and with limited knowledge.",
        )
    elif building.assessment.compare:
        yield Caution(
            code="not-compared",
            message=f"A building is judged by one code at a time, here "
            f"{building.assessment.code}. Set assessment.code to try another.",
        )


def _past_the_peak(pushovers: Sequence[PushToTarget]) -> Iterator[Caution]:
    """Every code's method takes the building to keep its strength as far as the target."""
    left = {}
    for pushover in pushovers:
        push, target = pushover.run.curve, pushover.target.value
        roof, shear = push.curves.displacement, push.curves.force
        if roof[shear.argmax()] < target <= roof[-1]:
            left[push.name] = float(np.interp(target, roof, shear)) / push.peak_shear
    worst = min(left, key=left.__getitem__, default=None)
    if worst and left[worst] < RESIDUAL:
        yield Caution(
            code="past-the-peak",
            message=f"At the target of the push {worst}, only {left[worst]:.0%} of the peak base "
            "shear is left. The code's method takes the strength to last, so the real displacement "
            "can be far larger: confirm with --records.",
        )
