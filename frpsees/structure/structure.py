"""A structure: members between nodes anywhere in space, with its floors and its weight.

A test specimen is the smallest one. A building's grid makes another, in `layout`.
Lengths are in mm, weights in kN and masses in tonnes.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, product

from frpsees.column import Column, Load, Member
from frpsees.core.data import Caution
from frpsees.core.errors import InputError
from frpsees.core.units import Units
from frpsees.structure.grid import Axis, Point, turned
from frpsees.structure.members import (
    ALONG,
    SQUARE,
    Beam,
    ColumnMember,
    Infill,
    Joint,
    Node,
    axes_of,
)
from frpsees.structure.tables import Footings


@dataclass(frozen=True)
class Floor:
    """A floor that is rigid in its plane. It carries the nodes at its height."""

    height: float
    mass: float
    centre: tuple[float, float] = (0.0, 0.0)  # of the mass
    inertia: float = 0.0  # about that centre, in t·mm²
    size: tuple[float, float] = (0.0, 0.0)  # along x and y
    balconies: tuple[Sequence[Point], ...] = ()  # the corners of each


@dataclass(frozen=True, eq=False)
class Structure:
    """All that an analysis needs to know. Members and floors are listed from the lowest up."""

    name: str
    axes: tuple[Axis, ...]  # along which it can sway: one for a plane frame
    nodes: tuple[Node, ...]
    floors: tuple[Floor, ...]
    node_weights: Mapping[Node, float]  # all of the weight
    columns: tuple[ColumnMember, ...]  # with the walls
    beams: tuple[Beam, ...] = ()
    joints: tuple[Joint, ...] = ()
    infills: tuple[Infill, ...] = ()
    # The part of the nodes' weight that reaches them through each beam.
    beam_weights: Mapping[Beam, float] = field(default_factory=dict)
    footings: Mapping[Node, Footings] = field(default_factory=dict)  # the others are fixed
    angle: float = 0.0  # from the x of a building's file to that of all these, in degrees
    has_rigid_joints: bool = False
    is_specimen: bool = False  # one column on a rig: it has gauges, and its failure ends a run
    units: Units = "SI"  # for messages
    warnings: tuple[Caution, ...] = ()

    @property
    def height(self) -> float:
        """Of the top floor."""
        return self.floors[-1].height

    @cached_property
    def storey_heights(self) -> list[float]:
        """From each floor to the next, starting at the footings."""
        levels = [floor.height for floor in self.floors]
        return [above - below for below, above in zip([0.0, *levels], levels, strict=False)]

    @property
    def weight(self) -> float:
        """Of all the floors."""
        return sum(self.node_weights.values())

    @property
    def is_spatial(self) -> bool:
        """Whether it can sway along both axes."""
        return len(self.axes) == 2

    @property
    def floor_freedoms(self) -> int:
        """A floor moves along each axis, and with two axes it twists as well."""
        return 3 if self.is_spatial else 1

    @property
    def has_parapets(self) -> bool:
        """Whether some columns are shorter along one axis than along the other."""
        return any(member.parapets for member in self.columns)

    @cached_property
    def skew_columns(self) -> frozenset[ColumnMember]:
        """Those that a push along one axis bends along both of their own.

        They are turned, or a skew beam meets them. A skew wall or infill turns the whole sway.
        """
        stiff = [each.direction for each in self.infills]
        stiff += [turned((1, 0), each.angle) for each in self.columns if each.wall]
        if any(map(_is_skew, stiff)):
            return frozenset(self.columns)
        met = {node for beam in self.beams if _is_skew(beam.direction) for node in beam.nodes}
        return frozenset(
            each
            for each in self.columns
            if abs(each.angle) > SQUARE or not met.isdisjoint(each.feet + each.heads)
        )

    @cached_property
    def column_loads(self) -> dict[ColumnMember, float]:
        """The weight on each column and wall. Those that meet at a node share it by their areas.

        What stands on a beam, or on the foot of a wall, passes to its ends by the lever rule.
        """
        carried, loads = defaultdict(float, self.node_weights), dict.fromkeys(self.columns, 0.0)
        below, beside = (
            defaultdict[Node, list[ColumnMember]](list),
            defaultdict[Node, list[Node]](list),
        )
        for member in self.columns:
            for node in member.heads:
                below[node].append(member)
            for node in member.feet if member.wall else ():
                beside[node] += member.feet
        for one, other in (beam.nodes for beam in self.beams):
            beside[one].append(other)
            beside[other].append(one)
        for node in sorted(self.nodes, key=lambda node: (-node.position[2], node in below)):
            if node in below:
                area = sum(member.column.section.area for member in below[node])
                for member in below[node]:
                    load = carried[node] * (member.column.section.area / area)
                    loads[member] += load
                    carried[member.foot] += load
                continue
            ends = (other for other in beside[node] if other in below)
            supports = {other: 1 / math.dist(node.position, other.position) for other in ends}
            for other, share in supports.items():
                carried[other] += carried[node] * share / sum(supports.values())
        return loads

    def in_file(self, point: Point) -> Point:
        """A point in plan, in the coordinates of the building's file."""
        return turned(point, self.angle)

    def beam_load(self, beam: Beam) -> float:
        """The weight on a beam's clear span."""
        return self.beam_weights.get(beam, 0.0) * beam.clear_span / beam.length

    def loaded_column(self, member: ColumnMember, axis: Axis | None = None) -> Column:
        """A member as a column of its own, with its ends, its clear height and its gravity load.

        Args:
            member: One of the columns.
            axis: The axis along which it is seen, so that a parapet there shortens it.
        """
        if self.is_specimen:
            return member.column
        ends = "fixed" if member.is_held else "cantilever"
        clear = Member.model_validate({"length": member.clear_height(axis), "ends": ends})
        load = Load.model_validate({"axial": float(f"{self.column_loads[member]:.4g}")})
        shear_span = member.clear_height() / (2 if member.is_held else 1)
        jacket = tuple(
            layer.model_copy(update={"height": None})
            if (layer.height or 0) >= shear_span and not layer.base_only
            else layer
            for layer in member.column.jacket
        )
        if axis in member.parapets:  # the hinge is then up the column, beyond a jacket at its foot
            jacket = tuple(layer for layer in jacket if layer.height is None)
        return member.column.model_copy(update={"member": clear, "load": load, "jacket": jacket})

    @cached_property
    def unbroken(self) -> dict[tuple[ColumnMember, Axis], tuple[ColumnMember, ...]]:
        """By piece and own axis: the pieces that bend as one with it, if there are several.

        A landing holds a column only along itself. A wall has its own shear span along its length.
        """
        landings = defaultdict[Node, list[Point]](list)
        for beam in (each for each in self.beams if each.height):
            for node in beam.nodes:
                landings[node].append(beam.direction)

        def is_held(piece: ColumnMember, axis: Axis) -> bool:
            ways = [axes_of(piece.own(way)) for node in piece.heads for way in landings[node]]
            return [axis] in ways or bool(piece.wall and piece.wall.axis == axis)

        split = defaultdict[tuple[str, int], list[ColumnMember]](list)
        for piece in (each for each in self.columns if each.piece):
            split[piece.place, piece.storey].append(piece)
        found: dict[tuple[ColumnMember, Axis], tuple[ColumnMember, ...]] = {}
        for axis, pieces in product(ALONG, split.values()):
            breaks = [n for n, piece in enumerate(pieces, 1) if is_held(piece, axis)]
            runs = (tuple(pieces[a:b]) for a, b in pairwise([0, *breaks, len(pieces)]))
            found |= {(piece, axis): run for run in runs if len(run) > 1 for piece in run}
        return found

    def free_length(self, member: ColumnMember, way: Axis, axis: Axis | None = None) -> Member:
        """A column's clear height and ends as it bends along an own axis, past any landing across.

        Args:
            member: One of the columns, or a piece of one.
            way: That axis.
            axis: The axis of a push, so that a parapet there shortens it.
        """
        pieces = self.unbroken.get((member, way), (member,))
        joints = (below.offsets[1] + above.offsets[0] for below, above in pairwise(pieces))
        length = sum(piece.clear_height(axis) for piece in pieces) + sum(joints)
        ends = "fixed" if pieces[-1].is_held else "cantilever"
        return Member.model_construct(length=length, ends=ends)

    def bent_column(self, member: ColumnMember, axis: Axis) -> Column:
        """A member as a column of its own, with the length that bends in a push along an axis."""
        column = self.loaded_column(member, axis)
        if (member, axis) not in self.unbroken:
            return column
        return column.model_copy(update={"member": self.free_length(member, axis, axis)})

    def axis(self, direction: str | None) -> Axis:
        """The axis that a user's `direction` names; by default the first."""
        for axis in self.axes:
            if direction is None or str(direction).strip().lower().removeprefix("+") == axis:
                return axis
        raise InputError(f"direction: got {direction!r}; expected {' or '.join(self.axes)}")


def _is_skew(direction: Point) -> bool:
    return min(map(abs, direction)) > math.sin(math.radians(SQUARE))


def specimen(column: Column, biaxial: bool = False, mass: float = 0.0) -> Structure:
    """A column on a footing, under its axial load, with its depth along x.

    Args:
        column: The column, with its `[member]` table.
        biaxial: Whether it can sway along its width too.
        mass: The mass on its top, in tonnes.
    """
    member = column.require_member("a lateral analysis")
    if member.ends == "pinned":
        raise InputError(
            "member.ends: a pinned column takes no lateral load; expected cantilever or fixed",
            source=column.name,
        )
    is_held = member.ends == "fixed"
    foot = Node("column", 0, (0.0, 0.0, 0.0))
    head = Node("column", 1, (0.0, 0.0, member.length), can_rotate=not is_held)
    return Structure(
        name=column.name,
        axes=("x", "y") if biaxial else ("x",),
        nodes=(foot, head),
        floors=(Floor(member.length, mass),),
        node_weights={head: column.axial_load},
        columns=(ColumnMember(column, foot, head, is_held=is_held),),
        is_specimen=True,
        units=column.units,
    )
