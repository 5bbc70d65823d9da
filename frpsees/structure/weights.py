"""Where the weight of a building's floors goes, by tributary area. In kN, mm and tonnes."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from frpsees.column.table import Stated
from frpsees.core.errors import InputError
from frpsees.core.units import GRAVITY, show
from frpsees.structure.entries import Placement, in_bays, key_of_entry, no_effect, under_key
from frpsees.structure.grid import Bay, Place, Point, turned
from frpsees.structure.layout import Layout
from frpsees.structure.members import Beam, Node, direction_of
from frpsees.structure.slab import Area, FreeSlab, Slab, area_of
from frpsees.structure.structure import Floor
from frpsees.structure.tables import Balconies, BuildingTables, Floors

_DENSITY = 24e-9  # kN/mm³, of reinforced concrete
_BESIDE = 200.0  # mm from a balcony's edge: where the slab is looked for


class Patch(NamedTuple):
    """A part of a floor's weight, with its centre and its own radius of gyration squared."""

    weight: float
    x: float
    y: float
    gyration: float


class Weights:
    """The weight of every floor, spread over the frame.

    Attributes:
        on_nodes: All of the weight.
        on_beams: The part of it that reaches the nodes through beams.
        floors: Each floor with its mass.
        bridged: The names of the crossings under a slab that have no column or beam.
        slips: The entries that cannot be meant.
    """

    def __init__(self, layout: Layout) -> None:
        self.on_nodes: defaultdict[Node, float] = defaultdict(float)
        self.on_beams: defaultdict[Beam, float] = defaultdict(float)
        self.floors: list[Floor] = []
        self.bridged: list[str] = []
        entries, chosen = layout.tables.floors, entry_of_each_floor(layout.tables)
        grid = layout.grid
        placed = Placement("balconies", layout.tables.balconies, grid, partial(in_bays, grid, ()))
        built = []
        for (level, index), height in zip(chosen.items(), accumulate(grid.storeys), strict=True):
            plan = _Plan(layout, level, entries[index], self)
            with under_key(key_of_entry("floors", index)):
                patches = list(plan.patches())
            for (bay, floor), balcony in placed.found.items():
                if floor == level and (balcony.entry.floors or plan.has_edge(bay)):
                    with under_key(f"balcony {bay}/{floor}"):
                        patches.append(plan.balcony(bay, balcony.entry))
                    built.append((bay, floor))
            with under_key(key_of_entry("floors", index)):
                self.floors.append(plan.floor(patches, height))
        unused = sorted(set(range(len(entries))) - set(chosen.values()))
        self.slips = [no_effect("floors", index) for index in unused]
        self.slips += placed.slips(built)
        self.slips += _too_light(layout, chosen, self.floors)


def entry_of_each_floor(tables: BuildingTables) -> dict[int, int]:
    """Its index, by floor. As many entries as floors, of which none says which, go upwards."""
    grid, found = tables.building, {}
    in_order = len(tables.floors) == len(grid.storeys) and not any(e.floors for e in tables.floors)
    for index, entry in enumerate(tables.floors):
        with under_key(key_of_entry("floors", index)):
            for level in (index + 1,) if in_order else grid.levels_in(entry.floors):
                found[level] = index
    for level in grid.levels:
        if level not in found:
            raise InputError(f"floors: no entry gives the weight of floor {level}")
    return dict(sorted(found.items()))


def _too_light(layout: Layout, chosen: dict[int, int], floors: list[Floor]) -> Iterator[str]:
    """The entries whose bare weight is less than that of a floor's beams and its half columns."""
    tables, own = layout.tables, defaultdict[int, float](float)
    for beam in layout.beams:
        own[beam.floor] += _DENSITY * beam.midspan.width * beam.midspan.depth * beam.clear_span
    for member in layout.members:
        for floor in (member.storey - 1, member.storey):
            own[floor] += _DENSITY * member.column.section.area * member.clear_height() / 2
    light: dict[int, tuple[int, float]] = {}
    for level, index in chosen.items():
        entry, weight = tables.floors[index], floors[level - 1].mass * GRAVITY / 1000
        given = entry.weight, entry.load, *(entry.on_columns or {}).values()
        if weight < own[level] and not any(isinstance(each, Stated) for each in given):
            light.setdefault(index, (level, weight))
    for index, (level, weight) in light.items():
        has, least = (show(force, "kN", tables.units) for force in (weight, own[level]))
        example = '"1.1 tf/m2" or "11 kPa"' if tables.floors[index].load else '"30 tf" or "300 kN"'
        yield (
            f"{key_of_entry('floors', index)}: floor {level} weighs {has}, which is less than the "
            f"{least} of its own beams and columns. It may be in tonnes, or lack the self-weight; "
            f"a value with its unit, such as {example}, is taken at its word"
        )


class _Plan:
    """One floor's plan. It adds what it is loaded with to `weights`."""

    def __init__(self, layout: Layout, level: int, entry: Floors, weights: Weights) -> None:
        self.grid, self.level, self.entry, self.weights = layout.grid, level, entry, weights
        self.angle = layout.angle
        self.nodes = {
            place: node for (place, floor), node in layout.nodes.items() if floor == level
        }
        spans = layout.spans.items()
        self.beams = {bay: beam for ((bay, _), n), beam in spans if n == level and not beam.height}
        walled = sorted(bay for bay, storey in layout.walled if storey in (level, level + 1))
        self.bearing = dict.fromkeys([*self.beams, *walled])  # the bays that can carry a slab
        self.reached = {*self.nodes, *(place for bay in self.beams for place in bay)}
        self.balconies: list[list[Point]] = []

    def floor(self, patches: list[Patch], height: float) -> Floor:
        """The floor with the mass of all its parts."""
        weights, xs, ys, gyration = np.array(patches).T
        masses, points = 1000 * weights / GRAVITY, np.column_stack([xs, ys])
        middle = masses @ points / masses.sum()
        inertia = masses @ (gyration + ((points - middle) ** 2).sum(axis=1))
        x, y = self._given_centre(self.entry.centre) if self.entry.centre else middle
        width, depth = np.ptp([self.grid.plan[place] for place in self.reached], axis=0)
        mass, centre = float(masses.sum()), (float(x), float(y))
        return Floor(height, mass, centre, float(inertia), (width, depth), tuple(self.balconies))

    def _given_centre(self, in_file: Point) -> Point:
        """In the layout's axes. One outside the building is refused."""
        centre = turned(in_file, -self.angle)
        for at, lines in zip(centre, zip(*self.grid.plan.values(), strict=True), strict=True):
            if min(lines) < max(lines) and not min(lines) <= at <= max(lines):
                raise InputError("centre: is outside the grid; expected [x, y] in its coordinates")
        return centre

    def patches(self) -> Iterator[Patch]:
        """Put its weight on the frame, and give its parts."""
        grid, entry, voids = self.grid, self.entry, self.entry.voids or ()
        if entry.on_columns is not None:
            for name, weight in entry.on_columns.items():
                place = grid.place(name)
                if place not in self.nodes:
                    raise InputError(f"on_columns: floor {self.level} has no column at {place}")
                yield self._on_place(place, weight)
            return
        with under_key("voids"):
            has_corners = entry.outline or any(len(grid.named(name)) > 2 for name in voids)
        is_on_lines = all(bay in grid.bays for bay in self.bearing)
        if grid.is_rectangular and is_on_lines and not has_corners:
            patches = self._on_panels(entry)
        else:
            patches = self._on_free_slab(entry)
        if not patches and voids:
            raise InputError(f"voids: floor {self.level} is left with no slab")
        yield from patches or self._on_line(entry)

    def _on_panels(self, entry: Floors) -> list[Patch]:
        """Put each rectangle of the slab on the bays that carry it."""
        slab = Slab(self.grid, self.reached, self.bearing, entry.voids or ())
        self.weights.bridged += [f"{place}/{self.level}" for place in slab.bridged]
        panels = sorted(slab.panels)
        patches = _patches(entry, [area_of(self.grid.corners(corner)) for corner in panels])
        for corner, patch in zip(panels, patches, strict=True):
            for bay, share in slab.shares(corner).items():
                self._on_bay(bay, patch.weight * share)
        return patches

    @cached_property
    def _free_slab(self) -> FreeSlab:
        panels = Slab(self.grid, self.reached, self.bearing, ())
        return FreeSlab(panels, self.nodes, self.entry.outline, self.entry.voids or ())

    def _on_free_slab(self, entry: Floors) -> list[Patch]:
        """Put each strip of a slab of any shape on what is nearest to it."""
        slab = self._free_slab
        areas = list(slab.areas())
        points = np.array([self.grid.plan[place] for place in self.nodes])
        is_in_line = np.linalg.matrix_rank(points - points[0], tol=_BESIDE) < 2
        loose = [place for place in slab.outside if place.name or not areas]
        if loose and not entry.outline and not is_in_line:
            raise InputError(
                f"outline: missing; {loose[0]} is outside all that the grid, the beams and the "
                f"walls of floor {self.level} enclose, so give the corners of its slab, as in "
                '"A1-A4-P1-C1"'
            )
        self.weights.bridged += [f"{place}/{self.level}" for place in slab.bridged]
        patches = _patches(entry, areas)
        for support, along, area in slab.strips() if patches else ():
            weight = area * patches[0].weight / areas[0].size
            if isinstance(support, Bay):
                self._on_bay(support, weight, along)
            else:
                self._on_place(support, weight)
        return patches

    def _on_line(self, entry: Floors) -> Iterator[Patch]:
        """Load a floor that has no area: a plane frame's by length, or lone columns' equally."""
        bays = [bay for bay in self.grid.bays | self.bearing if set(bay) <= self.reached]
        lengths = [self.grid.length(*bay) for bay in bays]
        if entry.load and not (entry.width and bays):
            raise InputError(
                f"load: floor {self.level} has no area; give the width of floor that the frame "
                "carries, or a weight"
            )
        total = entry.weight or (entry.load or 0) * (entry.width or 0) * sum(lengths) / 1e6
        for bay, length in zip(bays, lengths, strict=True):
            weight = total * length / sum(lengths)
            self._on_bay(bay, weight)
            x, y = np.mean([self.grid.plan[place] for place in bay], axis=0)
            yield Patch(weight, x, y, length**2 / 12)
        if not bays:
            yield from (self._on_place(place, total / len(self.nodes)) for place in self.nodes)

    def has_edge(self, bay: Bay) -> bool:
        """Whether the floor reaches both ends of a bay."""
        return set(bay) <= self.reached

    def balcony(self, bay: Bay, entry: Balconies) -> Patch:
        """Put a balcony on its bay. It stands out on the side that has no slab."""
        if not self.has_edge(bay):
            raise InputError("the floor does not reach it")
        ends = np.array([self.grid.plan[place] for place in bay])
        cos, sin = direction_of(*ends)
        outwards, overhang = np.array([-sin, cos]), entry.overhang or 0.0
        weight = (entry.load or 0.0) * overhang * self.grid.length(*bay) / 1e6
        self._on_bay(bay, weight)
        if len(self.grid.axes) == 2:
            beside = (ends.mean(axis=0) + side * _BESIDE * outwards for side in (1, -1))
            left, right = (self._free_slab.covers(tuple(point)) for point in beside)
            if left == right:
                raise InputError("expected the slab on one side of it, and none on the other")
            outwards *= -1 if left else 1
        corners = [tuple(point) for point in (*ends, *(ends[::-1] + overhang * outwards))]
        self.balconies.append(corners)
        return Patch(weight, *area_of(corners)[1:])

    def _on_bay(self, bay: Bay, weight: float, along: float = 0.5) -> None:
        """Through the bay's beam to its ends, by the lever rule; with none, to its own ends.

        The weight acts at the share `along` of the way from the bay's start.
        """
        beam = self.beams.get(bay)
        if beam is None:
            self._on_place(bay.start, weight * (1 - along))
            self._on_place(bay.end, weight * along)
            return
        self.weights.on_beams[beam] += weight
        start, end = (math.dist(beam.nodes[0].plan, self.grid.plan[place]) for place in bay)
        share = min(1.0, (start * (1 - along) + end * along) / beam.length)
        self.weights.on_nodes[beam.nodes[0]] += weight * (1 - share)
        self.weights.on_nodes[beam.nodes[1]] += weight * share

    def _on_place(self, place: Place, weight: float) -> Patch:
        """On the column there, or shared among the nearest along the grid lines."""
        nearest = [place]
        if place not in self.nodes:
            distances = {other: self._way(place, other) for other in self.nodes}
            least = min(distances.values())
            nearest = [other for other, distance in distances.items() if distance < least + 1]
        for other in nearest:
            self.weights.on_nodes[self.nodes[other]] += weight / len(nearest)
        return Patch(weight, *self.grid.plan[place], 0.0)

    def _way(self, one: Place, other: Place) -> float:
        corner = one if one.name or other.name else Place(one.x, other.y)
        return self.grid.length(one, corner) + self.grid.length(corner, other)


def _patches(entry: Floors, areas: list[Area]) -> list[Patch]:
    """An entry's weight, spread evenly over these areas."""
    whole = sum(area.size for area in areas)
    weight = entry.load * whole / 1e6 if entry.load else entry.weight or 0.0
    return [Patch(weight * area.size / whole, *area[1:]) for area in areas]
