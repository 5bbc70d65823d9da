"""A structure as OpenSees commands. The vertical is the last coordinate of the model."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from frpsees.column import Column, Load
from frpsees.core.data import Caution, Floats
from frpsees.core.errors import InputError
from frpsees.core.units import UNIT_SYSTEMS
from frpsees.member.beam import (
    BEAM_PLACES,
    BEAM_WEIGHTS,
    Envelopes,
    Points,
    collapse_load,
    envelopes,
    fading,
    level_stiffness,
    shear_spring,
    torsion,
)
from frpsees.member.infill import shearing_strains, strut_of
from frpsees.member.joint import fall, held, spring_of
from frpsees.member.span import ShearSpan, shear_span
from frpsees.member.wall import arm_torsion, wall_options
from frpsees.opensees.model.commands import Command, Model
from frpsees.opensees.model.element import Layout, Spans, element, layout
from frpsees.opensees.model.materials import MATERIAL
from frpsees.opensees.solve.stepper import (
    FOR_A_FRAME,
    FOR_A_LARGE_FRAME,
    FOR_A_MEMBER,
    force_tolerance,
)
from frpsees.structure.grid import Axis
from frpsees.structure.members import Beam, ColumnMember, Joint, Node
from frpsees.structure.structure import Floor, Structure

_TOLERANCE = 2e-4  # of a frame's weight
_MANY_COLUMNS = 400  # beyond so many, a frame is quicker with more iterations and fewer factors
_RIGID = 1e9  # kN/m, and kN·m a radian
_STIFFEST = 1e11  # likewise, beside a wall
_LOOSE = 1.0  # kN·m a radian: the ends of a wall that rocks on vertical springs are free to turn
_IN_FLOOR = 1e4  # EA and EI of a beam in the floor's plane, where the floor lets nothing strain
# Reloading passes through these shares of deformation and force. Unloading softens by the last.
_BEAM_LOOPS = 0.8, 0.6, 0.0, 0.0, 0.3
_SLIDING_LOOPS = 0.8, 0.2, 0.0, 0.0, 0.0  # assumed: of a beam that fails in shear
_INFILL_LOOPS = 1.0, 0.0, 0.0, 0.0, 0.0  # assumed: a gap closes before it bears again
_JOINT_LOOPS = 0.6, 0.2, 0.0, 0.0, 0.3  # O'Reilly and Sullivan (2019)
# How a frame's elements iterate, to an error of work in kN·m. After a wild iteration one can divide
# its own step for minutes, and the stepper does that better.
_SOLVING = "-iter", 20, 1e-6, "-subdivide", 1, 10.0
# Of fc Ag. A column follows its real load, so those with nearly the same can share their sections.
_LOAD_STEP = 0.03
_LAYERS_IN_SPACE = 20  # a base shear within 0.2 % of that with 30, in half the time
_WALL_LAYERS = 30


@dataclass(frozen=True, eq=False)
class ColumnElement:
    """A column in the model, with the shear span at its foot and the warnings about it."""

    tag: int
    layout: Layout
    span: ShearSpan
    warnings: tuple[Caution, ...]


class Assembly:
    """A structure's tags, and its commands in stages. They can serve any number of runs.

    A specimen is in N and mm. A frame is in kN and m, where forces and moments share one tolerance.

    Attributes:
        standing: The commands that build the model, with a pattern of its weight on the nodes.
        beam_loads: A further pattern, which moves the beams' share of that weight onto them.
        infills: Those that add the infills, which are built once the frame carries its weight.
        linear_infills: Those that stand in for them in small vibrations.
        fading_tables: One for each part of a beam or a joint that can fail, as `Fading` takes it.
        thrust_tables: One for each column that a panel can shear, as `InfillThrust` takes it.
        floors: The node at each floor's centre of mass.
        supports: The nodes that the ground holds.
    """

    def __init__(self, structure: Structure, shortened: Sequence[Axis] = ()) -> None:
        """Write the commands. Parapets along the `shortened` axes shorten their columns."""
        self.structure, self._shortened = structure, shortened
        self.model = Model.empty(len(structure.axes) + 1)
        if structure.is_specimen:
            self.strategy, self.weight_steps = FOR_A_MEMBER, 4
            self.tolerance = force_tolerance(structure.columns[0].column)
        else:
            is_large = structure.is_spatial and len(structure.columns) > _MANY_COLUMNS
            self.strategy, self.weight_steps = FOR_A_LARGE_FRAME if is_large else FOR_A_FRAME, 1
            self.tolerance = _TOLERANCE * structure.weight
            self.model.units = UNIT_SYSTEMS["kN-m"]
        self.millimetres = 1 / self.model.units.length  # in the model's unit of length
        self.kilonewton = 1000 * self.model.units.force  # in the model's unit of force
        self._defined: dict[tuple[Any, ...], int] = {}
        self._layouts: dict[str, ColumnElement] = {}
        self._add_members()
        self._weigh_nodes()
        self.standing = self._stage()
        if structure.beams:
            self._weigh_beams()
        self.beam_loads = self._stage()
        self._add_infills(linear=True)
        self.linear_infills = self._stage()
        self.struts = self._add_infills(linear=False)
        self.infills = self._stage()
        self.thrust_tables = list(self._thrusts())

    def more(self) -> Model:
        """An empty list of commands, whose tags follow on from those here."""
        return replace(self.model, commands=[])

    def floor_loads(self, forces: Floats, compression: float = 0.0) -> Model:
        """A pattern of loads on the floors, in the model's units.

        Args:
            forces: A row for each floor, with a force along each axis and then any torque.
            compression: A downward force on each floor's node, which only a specimen can take.
        """
        loads: dict[int, tuple[float, ...]] = {}
        for node, row in zip(self.floors, forces.tolist(), strict=True):
            if self.structure.is_spatial:
                loads[node] = row[0], row[1], -compression, 0, 0, row[2]
            else:
                loads[node] = row[0], -compression, 0
        model = self.more()
        model.pattern(loads)
        return model

    def _stage(self) -> list[Command]:
        commands, self.model.commands = self.model.commands, []
        return commands

    def _add_members(self) -> None:
        structure, model = self.structure, self.model
        model.note("The footings and the joints")
        fixed = self._fixed_nodes()
        self.nodes = {node: self._node(node, is_fixed=node in fixed) for node in structure.nodes}
        self.supports = [tag for node, tag in self.nodes.items() if node in fixed]
        self.supports += [self._footing(node) for node in structure.footings]
        self.springs: dict[Joint, int] = {}
        self.fading_tables: list[dict[str, Any]] = []
        self._beam_nodes = dict(self.nodes)
        for joint in () if structure.has_rigid_joints else structure.joints:
            self._add_joint(joint)
        self.floors = [self._floor(floor) for floor in structure.floors]
        if structure.beams:
            model.note("Beams: they crack all along, and yield and fail at their ends")
        self.beams = [self._beam(beam) for beam in structure.beams]
        self.columns = [self._column(member) for member in structure.columns]
        for member in structure.columns:
            self._add_arms(member, fixed)
        self._lean_joints()

    def _fixed_nodes(self) -> set[Node]:
        """The footings with no springs. The middle of a wall follows those along it."""
        structure = self.structure
        fixed = {node for node in structure.nodes if not (node.floor or node in structure.footings)}
        for member in structure.columns:
            if member.wall and not fixed.issuperset(member.feet):
                fixed -= {member.foot} if member.foot.place == member.place else set()
        return fixed

    def _footing(self, node: Node) -> int:
        """Add the springs under a node, and give the fixed node below them. None lets it twist."""
        given, ground = self.structure.footings[node], self._node(node, is_fixed=True)
        self.model.note(f"The springs under {node.place}")
        sliding, sinking = (self.millimetres * (k or 0) for k in (given.horizontal, given.vertical))
        is_under_wall = any(node in each.feet for each in self.structure.columns if each.wall)
        turning = given.rotational or (_LOOSE if sinking and is_under_wall else 0)
        springs = [sliding, sinking, turning]
        if self.structure.is_spatial:
            springs = [sliding, *springs, turning, 0]
        materials = [self._material("Elastic", each or _STIFFEST) for each in springs]
        self.model.define(
            "element", "zeroLength", ground, self.nodes[node],
            "-mat", *materials, "-dir", *range(1, len(springs) + 1),
        )  # fmt: skip
        return ground

    def _add_arms(self, member: ColumnMember, fixed: set[Node]) -> None:
        """Rigid arms keep a wall's two ends plane. They twist, so that a core can warp."""
        for middle, *others in (member.feet, member.heads):
            for node in (each for each in others if not fixed.issuperset((middle, each))):
                self.model.note(f"An arm of wall {member.name}, to {node.place}")
                along = self._direction(middle, node)
                length = math.dist(middle.position, node.position) / self.millimetres
                bending = _STIFFEST * length**3 / 12
                section = [_STIFFEST * length, 1.0, bending]  # A and I, with E and G of 1
                if self.structure.is_spatial:
                    section[2:] = 1.0, arm_torsion(member.column, member.height), bending, bending
                self.model.define(
                    "element", "elasticBeamColumn", self.nodes[middle], self.nodes[node], *section,
                    self._transformation("Linear", (along[1], -along[0], 0.0), along, ()),
                )  # fmt: skip

    def _once(self, *definition: Any) -> int:
        """The tag of a material or a section, which like members share."""
        if definition not in self._defined:
            self._defined[definition] = self.model.define(*definition)
        return self._defined[definition]

    def _material(self, *definition: Any) -> int:
        return self._once(MATERIAL, *definition)

    def _coordinates(self, position: Sequence[float]) -> Floats:
        """A plane frame along y lies along the model's first axis, like any other."""
        kept = [*("xy".index(axis) for axis in self.structure.axes), 2]
        return np.array([position[index] / self.millimetres for index in kept])

    def _direction(self, start: Node, end: Node) -> Floats:
        along = self._coordinates(end.position) - self._coordinates(start.position)
        return np.asarray(along / np.linalg.norm(along))

    def _node(self, node: Node, is_fixed: bool = False) -> int:
        """A new node. A rig lets no specimen twist, and may hold its top against rotation."""
        level, on_rig = int(not node.can_rotate), int(self.structure.is_specimen)
        fixed = (0, 0, 0, level, level, on_rig) if self.structure.is_spatial else (0, 0, level)
        position = self._coordinates(node.position)
        return self.model.node(*position, fixed=(1,) * len(fixed) if is_fixed else fixed)

    def _is_on_a_floor(self, node: Node) -> bool:
        return any(math.isclose(node.position[2], floor.height) for floor in self.structure.floors)

    def _add_joint(self, joint: Joint) -> None:
        """The beams meet a second node, on springs that are those under the gravity load."""
        structure = self.structure
        axial = structure.column_loads[joint.above] if joint.above else 0.0
        laws = [spring_of(joint, axis, axial) for axis in structure.axes]
        if not any(laws):
            return
        self.model.note(f"Joint {joint.name} can crack")
        rigid, second = self._material("Elastic", _RIGID), self._node(joint.node)
        springs = [
            self._failing(held(law), held(law), _JOINT_LOOPS) if law else rigid for law in laws
        ]
        turning, tied = ((5, 4), [3]) if structure.is_spatial else ((3,), [2])
        if not self._is_on_a_floor(joint.node):
            tied += [1, 2, 6] if structure.is_spatial else [1]
        own = *joint.direction("x"), 0.0, *joint.direction("y"), 0.0
        self._beam_nodes[joint.node] = second
        self.springs[joint] = self.model.define(
            "element", "zeroLength", self.nodes[joint.node], second,
            "-mat", *springs, *[rigid] * len(tied), "-dir", *turning, *tied,
            *(("-orient", *own) if joint.angle and structure.is_spatial else ()),
        )  # fmt: skip
        for index, law in enumerate(laws):
            if law and law != held(law):
                self._watch(self.springs[joint], [], index, index + 1, *[fall(law)] * 2)

    def _floor(self, floor: Floor) -> int:
        """The node with a floor's mass, which the others follow. A specimen's is its own top."""
        structure, model = self.structure, self.model
        here = [node for node in structure.nodes if math.isclose(node.position[2], floor.height)]
        if structure.is_specimen:
            centre = self.nodes[here[0]]
        else:
            model.note("A rigid floor, with its mass at one node")
            fixed = (0, 0, 1, 1, 1, 0) if structure.is_spatial else (0, 1, 1)
            centre = model.node(*self._coordinates((*floor.centre, floor.height)), fixed=fixed)
            tags = sorted({tags[node] for node in here for tags in (self.nodes, self._beam_nodes)})
            if structure.is_spatial:
                model.add("rigidDiaphragm", 3, centre, *tags)
            else:
                model.commands += [("equalDOF", centre, tag, 1) for tag in tags]
        if floor.mass and structure.is_spatial:
            inertia = floor.inertia / self.millimetres**2
            model.add("mass", centre, floor.mass, floor.mass, 0.0, 0.0, 0.0, inertia)
        elif floor.mass:
            model.add("mass", centre, floor.mass, 0.0, 0.0)
        return centre

    def _transformation(
        self, kind: str, sideways: Sequence[float], along: Floats, offsets: Sequence[float]
    ) -> int:
        """That of a member with rigid ends. `sideways` is its local z, which only space needs."""
        arguments: list[Any] = list(sideways) if self.structure.is_spatial else []
        if any(offsets):
            first, last = (along * offset / self.millimetres for offset in offsets)
            arguments += ["-jntOffset", *first, *-last]
        return self.model.define("geomTransf", kind, *arguments)

    def _beam(self, beam: Beam) -> int:
        """One force-based element between the faces of the columns."""
        along, (left, right) = self._direction(*beam.nodes), beam.sections
        sideways = along[1], -along[0], 0.0
        transformation = self._transformation("Linear", sideways, along, beam.offsets)
        others = *(level_stiffness(left) if beam.height else [_IN_FLOOR] * 2), torsion(left)
        sliding = shear_spring(self.structure, beam)
        hinges = [envelopes(section, beam.clear_span) for section in beam.sections]
        laws = [self._failing(each.sagging, each.hogging, _BEAM_LOOPS) for each in hinges]
        spring = self._failing(sliding, sliding, _SLIDING_LOOPS) if sliding else None
        first, last = (self._beam_section(law, others) for law in laws)
        between = [
            self._beam_section(self._cracking(envelopes(section)), others, shear)
            for section, shear in ((left, None), (beam.midspan, spring), (right, None))
        ]
        integration = self.model.define(
            "beamIntegration", "UserDefined", len(BEAM_PLACES),
            first, *between, last, *BEAM_PLACES, *BEAM_WEIGHTS,
        )  # fmt: skip
        tag = self.model.define(
            "element", "forceBeamColumn", *(self._beam_nodes[node] for node in beam.nodes),
            transformation, integration, *_SOLVING,
        )  # fmt: skip
        for section, law, hinge in zip(("1", "5"), laws, hinges, strict=True):
            ways = fading(hinge.sagging), fading(hinge.hogging)
            self._watch(tag, ["section", section], 1, law, *ways)
        if sliding and spring:
            response = 4 if self.structure.is_spatial else 2
            self._watch(tag, ["section", "3"], response, spring, *[fading(sliding)] * 2)
        return tag

    def _failing(self, positive: Points, negative: Points, loops: tuple[float, ...]) -> int:
        """A law that only rises. A `Fading` takes its strength away."""
        rising = self._material("Hysteretic", *_hysteretic(positive[:3], negative[:3]), *loops)
        return self._material("Multiplier", rising, 1.0)

    def _watch(
        self, element: int, part: list[str], response: int, material: int, *ways: list[list[float]]
    ) -> None:
        """A section knows its material by its tag, and a joint's element by its place from 1."""
        place = {"element": element, "part": part, "response": response, "material": material}
        self.fading_tables.append(place | {"positive": ways[0], "negative": ways[1]})

    def _cracking(self, bending: Envelopes) -> int:
        points = np.vstack([-np.array(bending.hogging[::-1]), bending.sagging])
        strains, stresses = points.T.tolist()
        return self._material("ElasticMultiLinear", 0.0, "-strain", *strains, "-stress", *stresses)

    def _beam_section(self, flexure: int, others: Sequence[float], shear: int | None = None) -> int:
        """Bending apart from the axial force, so that a rigid floor cannot prestress the beam.

        `others` are its EA, its EI in plan and its GJ.
        """
        axial, sideways, twisting = others
        responses: list[int | str] = [self._material("Elastic", axial), "P", flexure, "Mz"]
        if self.structure.is_spatial:
            responses += [self._material("Elastic", sideways), "My"]
            responses += [self._material("Elastic", twisting), "T"]
        if shear:
            responses += [shear, "Vy"]
        return self._once("section", "Aggregator", *responses)

    def _offsets(self, member: ColumnMember) -> tuple[float, float]:
        """The rigid lengths at a column's ends. A parapet adds to that at its foot."""
        parapets = (member.parapets.get(axis, 0.0) for axis in self._shortened)
        return member.offsets[0] + max(parapets, default=0.0), member.offsets[1]

    def _column(self, member: ColumnMember) -> ColumnElement:
        """One force-based element. Like columns share their sections."""
        column = self._as_modelled(member)
        key = column.model_dump_json()  # a user's own law need not be hashable
        key += f"{member.wall.shear_span}" if member.wall else ""
        if key not in self._layouts:
            self._layouts[key] = self._sections(member, column)
        built, angle = self._layouts[key], math.radians(member.angle)
        transformation = self._transformation(
            "PDelta" if column.model.p_delta else "Linear",
            (0.0 - math.sin(angle), math.cos(angle), 0.0),
            self._direction(member.foot, member.head),
            self._offsets(member),
        )
        ends = self.nodes[member.foot], self.nodes[member.head]
        solving = () if self.structure.is_specimen else _SOLVING
        tag = element(self.model, built.layout, ends, transformation, solving=solving)
        return replace(built, tag=tag)

    def _as_modelled(self, member: ColumnMember) -> Column:
        """A frame's column is given a round load, and in space fewer layers of fibres."""
        structure = self.structure
        shortest = min(self._shortened, key=member.clear_height, default=None)
        column = structure.loaded_column(member, shortest)
        if structure.is_specimen:
            return column
        if structure.axes == ("y",):
            column = column.turned()
        model = column.model
        if member.wall:
            own = wall_options(member) | ({"layers": _WALL_LAYERS} if structure.is_spatial else {})
            model = model.model_copy(
                update=own | model.model_dump(include=model.model_fields_set & own.keys())
            )
        if structure.is_spatial and "layers" not in model.model_fields_set:
            model = model.model_copy(update={"layers": _LAYERS_IN_SPACE})
        step = _LOAD_STEP * column.concrete.fc * column.section.area / 1000
        axial = step * round(structure.column_loads[member] / step) or step / 4
        load = Load.model_validate({"axial": axial})
        return column.model_copy(update={"model": model, "load": load})

    def _sections(self, member: ColumnMember, column: Column) -> ColumnElement:
        """The sections along a column. In a frame, a faulty column is refused by its name."""
        clear = column.require_member("a structure")
        self.model.note(f"The sections of {member.kind} {member.name}, and of any like it")
        span = member.wall.shear_span if member.wall else clear.shear_span
        try:
            ends = self._shear_spans(column, span, wrapped=True)
            along = layout(
                self.model, ends, clear.length,
                cantilever=not member.is_held, mirrored=not self.structure.is_spatial,
                before=self._shear_spans(column, span, False) if column.damage else None,
                is_lean=self.structure.is_spatial and not self.structure.is_specimen,
            )  # fmt: skip
        except InputError as error:
            if self.structure.is_specimen:
                raise
            lead = f"{member.kind} {member.name}"
            raise InputError(*(f"{lead}: {problem}" for problem in error.problems)) from None
        warnings = tuple(dict.fromkeys(each for spans in ends for each in spans[0].warnings))
        return ColumnElement(0, along, ends[0][0], warnings)

    def _shear_spans(self, column: Column, span: float, wrapped: bool) -> list[Spans]:
        """Those of each end that can hinge, each way. Laps are at the foot alone."""
        clear = column.require_member("a structure")

        def spans_of(end: Column) -> Spans:
            ways = [end, end.turned()] if self.structure.is_spatial else [end]
            return [shear_span(way, span, wrapped) for way in ways]

        foot = spans_of(column)
        if self.structure.is_specimen and clear.ends == "cantilever":
            return [foot]
        return [foot, foot if column.top() == column else spans_of(column.top())]

    def _lean_joints(self) -> None:
        """OpenSees leaves out the P-Delta moment of rigid zones. A negative spring restores it."""
        structure, leaning = self.structure, defaultdict[Node, float](float)
        for member in structure.columns:
            load = structure.column_loads[member] if member.column.model.p_delta else 0.0
            for node, offset in zip((member.foot, member.head), self._offsets(member), strict=True):
                leaning[node] += load * offset / self.millimetres
        # Many fixed nodes slow OpenSees, so the springs on one vertical share one, just below it.
        anchors: dict[tuple[float, ...], int] = {}
        ground = min(node.position[2] for node in structure.nodes) - 1
        for node, stiffness in leaning.items():
            if stiffness and (node.floor or node in structure.footings):
                self.model.note(f"The P-Delta moment of the rigid zones at {node.name}")
                below = *node.plan, ground
                if below not in anchors:
                    anchors[below] = self._node(replace(node, position=below), is_fixed=True)
                springs = [self._material("Elastic", -stiffness)] * len(structure.axes)
                self.model.define(
                    "element", "twoNodeLink", anchors[below], self.nodes[node],
                    "-mat", *springs, "-dir", *((5, 6) if structure.is_spatial else (3,)),
                )  # fmt: skip

    def _add_infills(self, linear: bool) -> list[int]:
        """The two diagonals of each. They take only compression; linear ones each act by half."""
        tags = []
        for infill in self.structure.infills:
            self.model.note(f"The diagonals of infill {infill.name}")
            pressed = strut_of(infill)
            if linear:
                law = self._material("Elastic", pressed[0][1] / pressed[0][0] / 2)
            else:
                # Unless its tension has a steeper line, out of reach, a strut that is stretched
                # keeps the compression of its last step.
                pulled = (10.0, 1e-9), (11.0, 2e-9), (12.0, 2 * pressed[0][1] / pressed[0][0])
                law = self._material("Hysteretic", *_hysteretic(pulled, pressed), *_INFILL_LOOPS)
            for ends in infill.diagonals:
                nodes = (self.nodes[node] for node in ends)
                tags.append(self.model.define("element", "Truss", *nodes, 1.0, law))
        return tags

    def _thrusts(self) -> Iterator[dict[str, Any]]:
        structure = self.structure
        order = {member: index for index, member in enumerate(structure.columns)}
        for number, infill in enumerate(structure.infills):
            struts = self.struts[2 * number : 2 * number + 2]
            for member in infill.columns:
                strains = shearing_strains(structure, infill, member)
                if strains:
                    yield {"column": order[member], "struts": struts, "strains": strains}

    def _weigh_nodes(self) -> None:
        weights = self.structure.node_weights
        self.model.note("The weight, on the nodes")
        self._weigh({node: weights[node] for node in self.structure.nodes if node in weights})

    def _weigh_beams(self) -> None:
        """Move the beams' share of the weight onto them, as far as they can carry it."""
        structure, lifted = self.structure, defaultdict[Node, float](float)
        loads = [min(structure.beam_load(beam), collapse_load(beam)) for beam in structure.beams]
        for beam, load in zip(structure.beams, loads, strict=True):
            for node in beam.nodes:
                lifted[node] -= load / 2
        self.model.note("The beams take their share of it")
        self._weigh({node: weight for node, weight in lifted.items() if weight})
        for tag, beam, load in zip(self.beams, structure.beams, loads, strict=True):
            intensity = -load * self.millimetres / beam.clear_span
            components = (intensity, 0.0) if structure.is_spatial else (intensity,)
            self.model.add("eleLoad", "-ele", tag, "-type", "-beamUniform", *components)

    def _weigh(self, weights: Mapping[Node, float]) -> None:
        """Add a pattern of these weights, in kN."""
        down = (0, 0, -1, 0, 0, 0) if self.structure.is_spatial else (0, -1, 0)
        self.model.pattern(
            {
                self.nodes[node]: tuple(share * self.kilonewton * weight for share in down)
                for node, weight in weights.items()
            }
        )


def _hysteretic(positive: Points, negative: Points) -> list[float]:
    """Force and deformation at each point of the two sides, as Hysteretic takes them."""
    sides = (1, positive), (-1, negative)
    return [sign * value for sign, points in sides for point in points for value in point[::-1]]
