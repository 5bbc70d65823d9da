"""Turns a building's entries into members at their places."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from itertools import accumulate, pairwise
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np

from frpsees.column import Column
from frpsees.column.notation import read_ties
from frpsees.core.errors import InputError
from frpsees.core.units import show
from frpsees.structure.entries import SELECTORS, Placement, at_places, in_bays, under_key
from frpsees.structure.grid import Axis, Bay, Place, Point, Run, bays_of, turned
from frpsees.structure.members import (
    Beam,
    ColumnMember,
    Infill,
    Joint,
    Node,
    Wall,
    axes_of,
    direction_of,
    to_face,
)
from frpsees.structure.spans import BeamEntries, Span, worn
from frpsees.structure.tables import BuildingTables, Columns, Footings, Infills, Joints
from frpsees.structure.walls import WallRun, wall_runs, wall_tables

MOST_COLUMNS = 5000
_MOST_LANDINGS = 4  # on one column in one storey
_AT_THE_MIDDLE = 50.0  # mm: a place so near to a wall's middle stands for it

Crossing = tuple[Place, int]  # a place, and its floor or storey


class Standing(NamedTuple):
    """A section, the angle of its depth from x, and whether that depth is its entry's width."""

    column: Column
    angle: float
    is_exchanged: bool


class Layout:
    """The members of a building, from the lowest storey up.

    Attributes:
        angle: From the file's x to that of the layout, anticlockwise in degrees.
        grid: The file's, in the layout's axes.
        nodes: The node at each place and floor that has one: the joints, then the footings.
        landings: The nodes within a storey at each place, by their height above its foot.
        columns: The pieces of the column at each place and storey, from the lowest.
        walls: Those of each wall.
        spans: The beam over each bay that has one. A beam spans several where columns are missing.
        walled: The bays in each storey that a wall fills.
        slips: The entries that cannot be meant, though a frame follows from them.
    """

    def __init__(self, tables: BuildingTables, angle: float = 0.0) -> None:
        self.tables, self.angle, self.grid = tables, angle, tables.building.seen_along(angle)
        self._heights = list(accumulate(self.grid.storeys, initial=0.0))
        runs, self.slips = wall_runs(tables)
        self.walled = {(bay, wall.storey) for wall in runs for bay in bays_of(wall.places)}
        self._sections = self._column_sections(runs)
        self._walls_at: defaultdict[Crossing, list[WallRun]] = defaultdict(list)
        for wall in runs:
            for place in wall.places:
                self._walls_at[place, wall.storey].append(wall)
        self.nodes = self._nodes()
        self.beam_entries = BeamEntries(tables)
        self.landings = self._landings()
        self.middles: dict[tuple[Bay, float], Node] = {}
        self.walls = {wall: self._wall(wall, runs) for wall in runs}
        self.spans = self._beams()
        self.beams = tuple(dict.fromkeys(self.spans.values()))
        self._meeting: defaultdict[Node, list[tuple[Beam, int]]] = defaultdict(list)
        for beam in self.beams:
            for end, node in enumerate(beam.nodes):
                self._meeting[node].append((beam, end))
        self.columns = self._columns()
        pieces = [*self.columns.values(), *self.walls.values()]
        self.members = sorted((each for one in pieces for each in one), key=lambda m: m.storey)
        self.joints = self._joints()
        self.infills = self._infills()
        self.footings = self._footings()

    @property
    def all_nodes(self) -> tuple[Node, ...]:
        """Those of the floors and footings, then of the landings, then the middles of walls."""
        landings = (node for nodes in self.landings.values() for node in nodes.values())
        return tuple(dict.fromkeys([*self.nodes.values(), *landings, *self.middles.values()]))

    def _column_sections(self, walls: list[WallRun]) -> dict[Crossing, Standing]:
        """The column under each place, unless a wall stands for it. Like ones are one object."""
        entries = Placement(
            "columns", self.tables.columns, self.grid, partial(at_places, self.grid)
        )
        if len(entries.found) > MOST_COLUMNS:
            raise InputError(
                f"columns: there are {len(entries.found):,}; the limit is {MOST_COLUMNS:,}"
            )
        self.slips += entries.slips(entries.found)
        replaced, kept = set[Crossing](), set[Crossing]()
        for wall in walls:
            places = kept if wall.entry.keep_columns else replaced
            places.update((place, wall.storey) for place in wall.places)
        made: dict[Columns, Standing] = {}
        sections = {}
        for place, storey in sorted(entries.found.keys() - (replaced - kept), key=_upwards):
            entry = entries.found[place, storey].entry
            if entry not in made:
                with under_key(f"column {place}/{storey}"):
                    made[entry] = _column(entry, self.tables, self.angle)
            sections[place, storey] = made[entry]
        return sections

    def _nodes(self) -> dict[Crossing, Node]:
        standing = [*self._sections, *self._walls_at]
        ends = {*standing, *((place, storey - 1) for place, storey in standing)}
        return {
            (place, floor): Node(str(place), floor, (*self.grid.plan[place], self._heights[floor]))
            for place, floor in sorted(ends, key=lambda end: (end[1] == 0, _upwards(end)))
        }

    def _landings(self) -> dict[Crossing, dict[float, Node]]:
        heights: defaultdict[Crossing, set[float]] = defaultdict(set)
        for place, storey, height in self.beam_entries.landings():
            if height >= self.grid.storeys[storey - 1]:
                got, most = (
                    show(each, "mm", self.tables.units)
                    for each in (height, self.grid.storeys[storey - 1])
                )
                raise InputError(
                    f"beams: the landing at {place} is {got} above the foot of storey {storey}, "
                    f"which is only {most} high"
                )
            if self._stands(place, storey):
                heights[place, storey].add(height)
        landings = {}
        for (place, storey), found in heights.items():
            if len(found) > _MOST_LANDINGS:
                raise InputError(
                    f"beams: there are landings at {len(found)} heights at {place}/{storey}; the "
                    f"limit is {_MOST_LANDINGS}"
                )
            plan, foot = self.grid.plan[place], self._heights[storey - 1]
            landings[place, storey] = {
                height: Node(str(place), storey, (*plan, foot + height), landing=letter)
                for height, letter in zip(sorted(found), ascii_lowercase, strict=False)
            }
        return landings

    def _node(self, place: Place, storey: int, height: float | None) -> Node | None:
        """That on top of a storey, or that of a landing at this height in it."""
        if height is None:
            return self.nodes.get((place, storey))
        return self.landings.get((place, storey), {}).get(height)

    def _wall(self, wall: WallRun, runs: list[WallRun]) -> list[ColumnMember]:
        """A wide column at its middle, in pieces between the levels at which beams meet it."""
        storey, ends = wall.storey, [wall.places[0], wall.places[-1]]
        direction = direction_of(*(self.grid.plan[place] for place in ends))
        columns = filter(None, (self._sections.get((place, storey)) for place in ends))
        length = self.grid.length(*ends) - sum(_reach(each, direction) for each in columns)
        angle = math.degrees(math.atan2(direction[1], direction[0]))
        with under_key(f"wall {wall.name}/{storey}"):
            tables = wall_tables(wall.entry, round(length, 1), self.tables)
            column, angle, _ = _standing(tables, angle, self.tables)
        axis: Axis = "x" if column.section.depth > column.section.width else "y"
        heights = {height for p in wall.places for height in self.landings.get((p, storey), ())}
        levels = [(storey - 1, None), *((storey, each) for each in sorted(heights)), (storey, None)]
        arms = [self._arms(wall, *level) for level in levels]
        above = {each.storey for each in runs if each.ends == wall.ends}
        top = next(n for n in range(storey, len(self._heights)) if n + 1 not in above)
        # Assumed: half of the height that is above its foot, and the whole of a top storey.
        span = max(
            self.grid.storeys[storey - 1], (self._heights[top] - self._heights[storey - 1]) / 2
        )
        return [
            ColumnMember(
                column.top() if number else column,
                foot[0],
                head[0],
                is_held=True,
                angle=angle,
                piece=ascii_lowercase[number] if heights else "",
                wall=Wall(wall.name, axis, span, foot[1:], head[1:]),
            )
            for number, (foot, head) in enumerate(pairwise(arms))
        ]

    def _arms(self, wall: WallRun, floor: int, height: float | None) -> tuple[Node, ...]:
        """The node at a wall's middle at one level, and then the others along it."""
        along = list(filter(None, (self._node(place, floor, height) for place in wall.places)))
        x, y = np.mean([self.grid.plan[place] for place in wall.ends], axis=0).tolist()
        middle = Node(wall.name, floor, (x, y, along[0].position[2]), landing=along[0].landing)
        near = (node for node in along if math.dist(node.plan, (x, y)) < _AT_THE_MIDDLE)
        middle = self.middles.setdefault((wall.ends, middle.position[2]), next(near, middle))
        return middle, *(node for node in along if node is not middle)

    def _beams(self) -> dict[Span, Beam]:
        """A beam joins two nodes of a line, unless a wall stands under or on that length."""
        spans: dict[Span, Beam] = {}
        in_walls, runs = [], self.beam_entries.runs
        if len(self.grid.axes) == 1:  # in a plane, a beam that ran backwards would be upside down
            runs = [(sorted(run, key=self.grid.plan.__getitem__), height) for run, height in runs]
        for floor in self.grid.levels:
            for run, height in runs:
                node_at = partial(self._node, storey=floor, height=height)
                for places, bays in self.beam_entries.between(run, height, floor, node_at):
                    if self.is_in_wall(bays[0]):
                        in_walls += bays
                    elif bays[0] not in spans:
                        spans |= dict.fromkeys(bays, self._beam(places, bays, node_at))
        self.slips += self.beam_entries.placement.slips([*spans, *in_walls])
        return spans

    def is_in_wall(self, span: Span) -> bool:
        """Whether a wall takes the place of a beam."""
        (bay, height), floor = span
        return (bay, floor) in self.walled or (not height and (bay, floor + 1) in self.walled)

    def _beam(self, places: Run, spans: list[Span], node_at: Any) -> Beam:
        floor, ends = spans[0][1], (places[0], places[-1])
        direction = direction_of(*(self.grid.plan[place] for place in ends))
        (left, first), (right, last) = (self._support(end, floor, direction) for end in ends)
        nodes = node_at(ends[0]), node_at(ends[1])
        return self.beam_entries.beam(places, spans, nodes, (left, right), [first, last])

    def _support(self, place: Place, floor: int, direction: Point) -> tuple[float, str]:
        """The distance to the face of what carries a beam's end, and the surface of its bars."""
        storey = floor if self._stands(place, floor) else floor + 1
        if (place, storey) in self._sections:
            standing = self._sections[place, storey]
            return _reach(standing, direction), standing.column.bars[0].surface
        walls = [self.walls[wall][0] for wall in self._walls_at[place, storey]]
        return max(each.to_face(direction) for each in walls), walls[0].column.bars[0].surface

    def _stands(self, place: Place, storey: int) -> bool:
        return (place, storey) in self._sections or (place, storey) in self._walls_at

    def _parapets(self) -> dict[Crossing, dict[Axis, float]]:
        """The highest beside each column, by the axis of the pushes in which it acts."""
        grid = self.grid
        walls = Placement("parapets", self.tables.parapets, grid, partial(in_bays, grid, ()))
        parapets: defaultdict[Crossing, dict[Axis, float]] = defaultdict(dict)
        beside_columns = []
        for (bay, storey), wall in walls.found.items():
            axes = axes_of(direction_of(*(grid.plan[place] for place in bay)))
            for crossing in {(place, storey) for place in bay} & self._sections.keys():
                heights = parapets[crossing]
                heights |= {axis: max(heights.get(axis, 0.0), wall.entry.height) for axis in axes}
                beside_columns.append((bay, storey))
        self.slips += walls.slips(beside_columns)
        return parapets

    def _columns(self) -> dict[Crossing, list[ColumnMember]]:
        """Each piece stands between the deepest beams at its ends. The lowest has any lap."""
        parapets, columns, upper = self._parapets(), {}, cache(Column.top)
        on_walls = {n for pieces in self.walls.values() for m in pieces for n in m.feet + m.heads}
        for (place, storey), (column, angle, is_exchanged) in self._sections.items():
            landings = self.landings.get((place, storey), {}).values()
            nodes = [self.nodes[place, storey - 1], *landings, self.nodes[place, storey]]
            columns[place, storey] = [
                ColumnMember(
                    upper(column) if number else column,
                    foot,
                    head,
                    offsets=(self._rigid_zone(foot), self._rigid_zone(head)),
                    is_held=bool(self._meeting[head]) or head in on_walls,
                    parapets={} if number else parapets.get((place, storey), {}),
                    angle=angle,
                    is_exchanged=is_exchanged,
                    piece=ascii_lowercase[number] if landings else "",
                )
                for number, (foot, head) in enumerate(pairwise(nodes))
            ]
        return columns

    def _rigid_zone(self, node: Node) -> float:
        return max((beam.sections[end].depth / 2 for beam, end in self._meeting[node]), default=0.0)

    def _joints(self) -> tuple[Joint, ...]:
        """One at each node, but for those that a wall carries. A landing's is as the floor's."""
        entries = Placement("joints", self.tables.joints, self.grid, partial(at_places, self.grid))
        self.slips += entries.slips(self.nodes)
        inside = {crossing: _in_joint(placed.entry) for crossing, placed in entries.found.items()}
        pieces = [each for one in self.columns.values() for each in one]
        below, above = {each.head: each for each in pieces}, {each.foot: each for each in pieces}
        return tuple(
            Joint(
                node,
                below.get(node),
                above.get(node),
                tuple(self._meeting[node]),
                **inside.get((place, floor), {}),
            )
            for (place, floor), top in self.nodes.items()
            if floor and (place, floor) not in self._walls_at
            for node in (*self.landings.get((place, floor), {}).values(), top)
            if node in below or node in above
        )

    def _infills(self) -> tuple[Infill, ...]:
        """The panels with a column or a wall on each side. One named with its storey must have."""
        grid, infills = self.grid, dict[tuple[Bay, int], list[Infill]]()
        bays = partial(in_bays, grid, grid.outer_lines)
        entries = Placement("infills", self.tables.infills, grid, bays)
        for (bay, storey), panel in entries.found.items():
            if (bay, storey) in self.walled:
                infills[bay, storey] = []
            elif all(self._stands(place, storey) for place in bay):
                infills[bay, storey] = list(self._panels(bay, storey, panel.entry))
            elif panel.named and (panel.entry.storeys or not self._has_sides(bay)):
                raise InputError(f"infill {bay}/{storey}: expected a column on each side of it")
        self.slips += entries.slips(infills)
        return tuple(panel for panels in infills.values() for panel in panels)

    def _has_sides(self, bay: Bay) -> bool:
        """Whether a bay is on the grid, or in some storey has something at both its ends."""
        levels = self.grid.levels
        return bay in self.grid.bays or any(all(self._stands(p, n) for p in bay) for n in levels)

    def _panels(self, bay: Bay, storey: int, masonry: Infills) -> Iterator[Infill]:
        """One above another, where a landing crosses the bay."""
        shared = self.landings.get((bay.start, storey), ())
        heights = [each for each in shared if ((bay, each), storey) in self.spans]
        levels = [(storey - 1, None), *((storey, each) for each in heights), (storey, None)]
        corners: list[Any] = [tuple(self._node(p, *level) for p in bay) for level in levels]
        for number, (feet, heads) in enumerate(pairwise(corners)):
            low, high = feet[0].position[2], heads[0].position[2]
            sides = tuple(
                tuple(each for each in self._side(p, storey) if low < each.head.position[2] <= high)
                for p in bay
            )
            yield Infill(sides, feet, heads, masonry, ascii_lowercase[number] if heights else "")

    def _side(self, place: Place, storey: int) -> list[ColumnMember]:
        return self.columns.get((place, storey)) or self.walls[self._walls_at[place, storey][0]]

    def _footings(self) -> dict[Node, Footings]:
        """The springs at each footing that has any."""
        grid = self.grid
        entries = Placement(
            "footings",
            self.tables.footings,
            grid,
            partial(at_places, grid),
            lambda spot: spot[1] == 1 and (spot[0], 0) in self.nodes,
        )
        self.slips += entries.slips(entries.found)
        return {
            self.nodes[place, 0]: placed.entry
            for (place, _), placed in entries.found.items()
            if placed.entry.model_fields_set - SELECTORS
        }


def _upwards(crossing: Crossing) -> tuple[int, int, int]:
    place, floor = crossing
    return floor, place.y, place.x


def _reach(standing: Standing, direction: Point) -> float:
    return to_face(standing.column, turned(direction, -standing.angle))


def _column(entry: Columns, tables: BuildingTables, axes: float) -> Standing:
    """As it stands in axes that are turned by so many degrees from the file's."""
    if entry.turned and entry.angle:
        raise InputError(
            "it has both `turned` and an `angle`; give the whole angle from x, with turned = false"
        )
    data = entry.model_dump(exclude_unset=True, exclude={*SELECTORS, "turned", "angle", "name"})
    if entry.ties is None:
        data.pop("ties", None)
    # A circle that is given no angle has no sides of its own, so it takes those of the frames.
    is_round = (
        entry.section and entry.section.is_circle and not any(b.positions for b in entry.bars)
    )
    has_no_sides = is_round and "angle" not in entry.model_fields_set
    column, angle, is_exchanged = _standing(data, 0 if has_no_sides else entry.angle - axes, tables)
    return Standing(
        column.turned() if entry.turned else column, angle, is_exchanged != entry.turned
    )


def _standing(data: dict[str, Any], angle: float, tables: BuildingTables) -> Standing:
    """A section with the building's [model], turned by right angles to lie within 45° of x."""
    shared: dict[str, Any] = tables.model.model_dump(exclude_unset=True, exclude={"joints"})
    quarters = math.ceil(round(angle / 90, 9) - 0.5)
    # Column.turned exchanges y and z, so bars that are placed by hand are first mirrored to suit.
    y, z = ((1, 1), (1, -1), (-1, -1), (-1, 1))[quarters % 4]
    bars = [
        group | {"positions": [(y * a + 0.0, z * b + 0.0) for a, b in group["positions"]]}
        if group.get("positions")
        else group
        for group in data["bars"]
    ]
    column = Column(**data | {"bars": bars, "model": shared | (data.get("model") or {})})
    if column.section.is_polygon:
        raise InputError("section.shape: expected a rectangle or a circle in a building")
    column = column.model_copy(update={"units": tables.units})
    is_exchanged, left = bool(quarters % 2), round(angle - 90 * quarters, 9) + 0.0
    return Standing(column.turned() if is_exchanged else column, left, is_exchanged)


def _in_joint(entry: Joints) -> dict[str, Any]:
    ties = read_ties(entry.ties) if entry.ties else None
    return {"ties": ties, "fyw": entry.fy or 0.0, "jacket": worn(entry)}
