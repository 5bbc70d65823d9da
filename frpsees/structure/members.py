"""Nodes, and the columns, walls, beams, joints and infills between them. Lengths are in mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import Literal

from frpsees.column import Column, Jacket
from frpsees.column.notation import BarSet, TieSet
from frpsees.structure.grid import Axis, Point, nearest_axis, turned
from frpsees.structure.tables import Flange, Infills

MemberKind = Literal["column", "wall", "beam", "joint", "infill"]
ALONG: dict[Axis, Point] = {"x": (1.0, 0.0), "y": (0.0, 1.0)}
SQUARE = 0.5  # degrees: a member so near to an axis lies along it
_GLANCING = math.sin(math.radians(15))  # with less of its length along an axis, a member is across
_ROUND = 24  # the sides of the polygon that stands for a circle


@dataclass(frozen=True, eq=False)
class Node:
    """A point where members meet. Those of floor 0 are footings."""

    place: str  # its name in plan, such as "B3"
    floor: int  # a landing has the number of the floor above it
    position: tuple[float, float, float]  # x, y and height
    can_rotate: bool = True  # a test rig can hold the top of a specimen
    landing: str = ""  # "a" for the lowest landing on a column, then "b"

    @property
    def name(self) -> str:
        """As in "B3/2", or "B3/2a" at a landing."""
        return f"{self.place}/{self.floor}{self.landing}"

    @property
    def plan(self) -> Point:
        """Its x and y."""
        return self.position[0], self.position[1]


@dataclass(frozen=True, eq=False)
class Wall:
    """What a wall has beyond a column. Rigid arms join its middle to each place along it."""

    place: str  # as in "A1-A2"
    axis: Axis  # that of the member's own two which runs along it
    shear_span: float  # along it
    feet: tuple[Node, ...]  # the ends of the arms at its foot
    heads: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class ColumnMember:
    """A column or a wall between two nodes.

    Its own axes are those of its section. They are called x and y after the building's, to which
    they are turned by at most 45°, and its depth is along the first.
    """

    column: Column
    foot: Node
    head: Node
    offsets: tuple[float, float] = (0.0, 0.0)  # the rigid zones of the joints at its two ends
    is_held: bool = False  # whether anything holds its head against rotation
    parapets: Mapping[Axis, float] = field(default_factory=dict)  # by the axis of a push
    angle: float = 0.0  # from x to its depth, in degrees
    is_exchanged: bool = False  # whether its depth is the width that its entry gives
    piece: str = ""  # where landings split it: "a" for the lowest piece, then "b"
    wall: Wall | None = None

    @property
    def name(self) -> str:
        """As in "A1/1"; "A1/1a" and "A1/1b" below and above a landing; "A1-A2/1" for a wall."""
        return f"{self.place}/{self.storey}{self.piece}"

    @property
    def place(self) -> str:
        """As an entry's `at` names it, or a wall's `between`."""
        return self.wall.place if self.wall else self.head.place

    @property
    def storey(self) -> int:
        """The number of its storey, from 1."""
        return self.head.floor

    @property
    def is_wall(self) -> bool:
        """Whether it is of [[walls]], and so takes no jacket."""
        return self.wall is not None

    @property
    def kind(self) -> Literal["column", "wall"]:
        """What results call it."""
        return "wall" if self.wall else "column"

    @property
    def feet(self) -> tuple[Node, ...]:
        """Every node on which it stands."""
        return (self.foot, *self.wall.feet) if self.wall else (self.foot,)

    @property
    def heads(self) -> tuple[Node, ...]:
        """Every node that it carries."""
        return (self.head, *self.wall.heads) if self.wall else (self.head,)

    @property
    def height(self) -> float:
        """From node to node."""
        return math.dist(self.foot.position, self.head.position)

    def clear_height(self, axis: Axis | None = None) -> float:
        """The height between the joints, or above any parapet that acts in a push along `axis`."""
        parapet = self.parapets.get(axis, 0.0) if axis else 0.0
        return self.height - sum(self.offsets) - parapet

    def size(self, axis: Axis) -> float:
        """The size of its section along one of its own axes."""
        return self.column.section.extent["xy".index(axis)]

    def own(self, direction: Point) -> Point:
        """A direction in plan, as its parts along the member's own axes."""
        return turned(direction, -self.angle)

    def parts_along(self, direction: Point, axes: Sequence[Axis]) -> list[float]:
        """What a unit force along each of these own axes gives along a direction in plan."""
        return [self.own(direction)["xy".index(axis)] for axis in axes]

    def to_face(self, direction: Point) -> float:
        """From the place where a member meets it to its face, along that member."""
        if self.wall:
            thickness = min(self.column.section.extent)
            return thickness / 2 * abs(self.own(direction)[self.wall.axis == "x"])
        return to_face(self.column, self.own(direction))

    def outline(self, margin: float = 0.0) -> list[Point]:
        """The corners of its section in plan, or of a line that far outside it."""
        x, y = (size / 2 + margin for size in self.column.section.extent)
        corners = [(-x, -y), (x, -y), (x, y), (-x, y)]
        if self.column.section.is_circle:
            corners = [turned((x, 0.0), 360 * n / _ROUND) for n in range(_ROUND)]
        around = (turned(corner, self.angle) for corner in corners)
        return [(self.head.plan[0] + x, self.head.plan[1] + y) for x, y in around]


@dataclass(frozen=True)
class BeamSection:
    """A beam's section at one place. Strengths are in MPa."""

    width: float
    depth: float
    cover: float
    fc: float
    fy: float
    top: tuple[BarSet, ...]
    bottom: tuple[BarSet, ...]
    stirrups: TieSet | None
    fyw: float
    has_plain_bars: bool
    flange: Flange | None
    jacket: Jacket | None = None


@dataclass(frozen=True, eq=False)
class Beam:
    """A level beam between two nodes, in any direction in plan."""

    nodes: tuple[Node, Node]
    sections: tuple[BeamSection, BeamSection]  # at its two ends
    midspan: BeamSection
    offsets: tuple[float, float]  # from the centres of the columns to their faces
    height: float | None = None  # of a landing, above the foot of its storey

    @property
    def name(self) -> str:
        """As in "A1-A2/1", or "A1-A2/1a" for a landing."""
        return f"{self.nodes[0].place}-{self.nodes[1].name}"

    @property
    def between(self) -> str:
        """As an entry's `between` names it."""
        return f"{self.nodes[0].place}-{self.nodes[1].place}"

    @property
    def floor(self) -> int:
        """The number of its floor, from 1."""
        return self.nodes[0].floor

    @property
    def length(self) -> float:
        """From node to node."""
        return math.dist(self.nodes[0].position, self.nodes[1].position)

    @property
    def clear_span(self) -> float:
        """Between the faces of the columns."""
        return self.length - sum(self.offsets)

    @property
    def axis(self) -> Axis:
        """The axis that it most nearly follows."""
        return nearest_axis(*(node.plan for node in self.nodes))

    @property
    def direction(self) -> Point:
        """In plan, from its first end to its second."""
        return direction_of(*(node.plan for node in self.nodes))


@dataclass(frozen=True, eq=False)
class Joint:
    """Where columns and beams meet. Its axes are the own axes of the column below.

    `beams` holds each with its end that is here, 0 or 1.
    """

    node: Node
    below: ColumnMember | None
    above: ColumnMember | None
    beams: tuple[tuple[Beam, int], ...]
    ties: TieSet | None = None
    fyw: float = 0.0  # of those ties, in MPa
    jacket: Jacket | None = None

    @property
    def name(self) -> str:
        """As in "A1/1"."""
        return self.node.name

    @property
    def angle(self) -> float:
        """From x to the first of its axes, in degrees."""
        return self.below.angle if self.below else 0.0

    def direction(self, axis: Axis) -> Point:
        """That of one of its axes, in plan."""
        return turned(ALONG[axis], self.angle)

    def share(self, beam: Beam, axis: Axis) -> float:
        """The part of a beam's moment that shears it along one of its axes, with its sign."""
        return turned(beam.direction, -self.angle)["xy".index(axis)]

    def along(self, axis: Axis) -> list[tuple[Beam, int]]:
        """The beams that shear it along one of its axes: the squarest on each of two faces.

        Beams that are nearer to the other axis count only where there are no others.
        """
        for least in (math.sqrt(0.5) - 1e-9, _GLANCING):
            faces = {}
            for beam, end in sorted(self.beams, key=lambda each: abs(self.share(each[0], axis))):
                outwards = self.share(beam, axis) * (-1 if end else 1)
                if abs(outwards) >= least:
                    faces[outwards > 0] = beam, end
            if faces:
                break
        return [each for each in self.beams if each in faces.values()]


@dataclass(frozen=True, eq=False)
class Infill:
    """A panel of masonry between two columns or walls. A landing in its bay makes it two."""

    sides: tuple[tuple[ColumnMember, ...], ...]  # the pieces of each of the two, from the lowest
    feet: tuple[Node, Node]
    heads: tuple[Node, Node]
    masonry: Infills
    piece: str = ""

    @property
    def name(self) -> str:
        """As in "A1-A2/1"; "A1-A2/1a" and "A1-A2/1b" below and above a landing."""
        return f"{self.heads[0].place}-{self.heads[1].place}/{self.storey}{self.piece}"

    @property
    def storey(self) -> int:
        """The number of its storey, from 1."""
        return self.heads[0].floor

    @property
    def columns(self) -> tuple[ColumnMember, ...]:
        """All that it bears on."""
        return tuple(member for side in self.sides for member in side)

    @property
    def height(self) -> float:
        """From node to node."""
        return self.heads[0].position[2] - self.feet[0].position[2]

    @property
    def clear_height(self) -> float:
        """Between the deepest beams at its corners."""
        return self.height - max(side[0].offsets[0] + side[-1].offsets[1] for side in self.sides)

    @property
    def length(self) -> float:
        """Between the centres of the columns."""
        return math.dist(*(node.plan for node in self.heads))

    @property
    def clear_length(self) -> float:
        """Between their faces."""
        return self.length - sum(side[0].to_face(self.direction) for side in self.sides)

    @property
    def direction(self) -> Point:
        """In plan, from its first side to its second."""
        return direction_of(*(node.plan for node in self.heads))

    @property
    def diagonals(self) -> tuple[tuple[Node, Node], tuple[Node, Node]]:
        """From the foot of each side to the head of the other."""
        return (self.feet[0], self.heads[1]), (self.feet[1], self.heads[0])


def direction_of(one: Point, other: Point) -> Point:
    """The unit vector from one point to another."""
    length = math.dist(one, other)
    return (other[0] - one[0]) / length, (other[1] - one[1]) / length


def axes_of(direction: Point) -> list[Axis]:
    """The axes along which a member in this direction acts: both, if it is well off them."""
    axes: tuple[Axis, Axis] = "x", "y"
    return [axis for axis, part in zip(axes, direction, strict=True) if abs(part) >= _GLANCING]


def to_face(column: Column, direction: Point) -> float:
    """From a column's centre to its face, in a direction along its depth and its width."""
    if column.section.is_circle:
        return column.section.depth / 2
    pairs = zip(column.section.extent, direction, strict=True)
    return min(size / 2 / abs(part) for size, part in pairs if part)


def place_and_storey(name: str) -> tuple[str, str]:
    """A member's name in two parts, for a table: "A1/2" as A1 and 2, and "A1/2a" as A1a and 2."""
    place, _, level = name.rpartition("/")
    storey = level.rstrip(ascii_lowercase)
    return place + level.removeprefix(storey), storey


def listed(names: Sequence[str], kind: str, most: int = 4) -> str:
    """Members for a message: "beam A1-A2/1", or "columns A1/1, A2/1 and 7 more".

    Args:
        names: Of the members.
        kind: What one of them is called.
        most: How many to name, where there are more.
    """
    if len(names) == 1:
        return f"{kind} {names[0]}"
    if len(names) > most + 1:
        return f"{kind}s {', '.join(names[:most])} and {len(names) - most} more"
    return f"{kind}s {', '.join(names[:-1])} and {names[-1]}"
