"""The grid, and the names of places: "B3" is where line B crosses line 3, and "P1" is a point."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise, product
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from frpsees.column.table import IN_MM, Stated, Table, hint, quantity, quoted, usually
from frpsees.core.errors import InputError
from frpsees.core.units import INCH

Axis = Literal["x", "y"]
Point = tuple[float, float]
_MOST_LINES, _MOST_STOREYS, _MOST_POINTS = 100, 40, 1000
MOST_CROSSINGS = 20_000  # of the grid lines, in all the storeys
_TALL_STOREY = 5500.0  # mm
_CLOSEST_LINES, _CLOSEST_PLACES = 500.0, 200.0  # mm
_IN_LINE = 100.0  # mm: a place so near to a beam's or a wall's line stands on it
_ROUNDING = 2.0  # mm
_IN_PLANE = 10.0  # mm: places so nearly in one line, once they are turned, make a plane frame
_CROSSING = re.compile(r"([A-Z]{1,2})\s*(\d{1,3})")
_POINT = re.compile(r"[^\W\d_]\w{0,11}")
_DASH = "[-–—:]"


def _as_list(value: Any) -> Any:
    """Accept one value where a list of them is expected, but not an empty list."""
    if isinstance(value, list | tuple) and not value:
        raise InputError("is empty; expected at least one value")
    return value if isinstance(value, list | tuple) else [value]


def _spelled(name: str) -> str:
    """The name of a place in its one spelling."""
    name = name.strip().upper()
    match = _CROSSING.fullmatch(name)
    return f"{match[1]}{int(match[2])}" if match else name


def _by_name(points: Any) -> Any:
    """The points under their names in one spelling."""
    if not isinstance(points, dict):
        raise InputError("expected each name once, with its [x, y], as in P1 = [3950, 6200]")
    named = {}
    for given, point in points.items():
        name = _spelled(str(given))
        if not _POINT.fullmatch(name):
            raise InputError(f"'{name[:40]}' cannot name a place; expected one such as P1 or CORE2")
        if name in named:
            raise InputError(f"'{name}' is given twice, in different spellings")
        if point is not None and not (isinstance(point, list | tuple) and len(point) == 2):
            raise InputError(f"{name}: expected its [x, y], as in [3950, 6200]")
        named[name] = point
    return {name: point for name, point in named.items() if point is not None}


LISTED = BeforeValidator(_as_list)
Coordinate = Annotated[float, quantity("mm", -1e7, 1e7, IN_MM)]
Height = Annotated[float, quantity("mm", 500, 30_000, IN_MM), usually(0, _TALL_STOREY, "mm")]


class Place(NamedTuple):
    """A crossing of two grid lines, each counted from 0; or a point, which follows them all."""

    x: int
    y: int
    name: str = ""  # of a point

    def __str__(self) -> str:
        return self.name or f"{letters(self.y)}{self.x + 1}"

    def along(self, axis: Axis) -> int:
        """How many grid lines come before it along an axis."""
        return self.x if axis == "x" else self.y

    def moved(self, axis: Axis, steps: int = 1) -> "Place":
        """The crossing that many lines further along an axis."""
        return Place(self.x + steps * (axis == "x"), self.y + steps * (axis == "y"))


class Bay(NamedTuple):
    """From one place to another, which comes later in the order of places."""

    start: Place
    end: Place

    @classmethod
    def of(cls, one: Place, other: Place) -> "Bay":
        """That between two places, in either order."""
        return cls(min(one, other), max(one, other))

    def __str__(self) -> str:
        return f"{self.start}-{self.end}"


Run = Sequence[Place]  # places that follow one another along a line


def bays_of(run: Run) -> list[Bay]:
    """The bays from each place of a run to the next."""
    return [Bay.of(*pair) for pair in pairwise(run)]


def nearest_axis(one: Point, other: Point) -> Axis:
    """The axis that the line between two points most nearly follows."""
    return "x" if abs(other[0] - one[0]) >= abs(other[1] - one[1]) else "y"


def turned(point: Point, degrees: float) -> Point:
    """A point or a direction, turned anticlockwise about the origin."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return cos * point[0] - sin * point[1], sin * point[0] + cos * point[1]


def letters(line: int) -> str:
    """The name of a line of y: A to Z, then AA."""
    first, last = divmod(line, 26)
    return (chr(64 + first) if first else "") + chr(65 + last)


class Grid(Table):
    """The [building] table: grid lines and points in plan, and the heights of the storeys."""

    x: Annotated[tuple[Coordinate, ...], LISTED] = Field(
        (0.0,), max_length=_MOST_LINES, description="Grid lines 1, 2, 3 ..., mm"
    )
    y: Annotated[tuple[Coordinate, ...], LISTED] = Field(
        (0.0,), max_length=_MOST_LINES, description="Grid lines A, B, C ..., mm"
    )
    storeys: Annotated[tuple[Height, ...], LISTED] = Field(
        max_length=_MOST_STOREYS,
        description="Between beam centrelines, the first from the top of the footing, mm",
    )
    points: Annotated[dict[str, tuple[Coordinate, Coordinate]], BeforeValidator(_by_name)] = Field(
        {},
        max_length=_MOST_POINTS,
        description="By name, [x, y] of a new place or of a crossing that is moved, mm",
    )

    def __hash__(self) -> int:
        return hash((self.x, self.y, self.storeys, frozenset(self.points.items())))

    @model_validator(mode="after")
    def _has_bays(self) -> Self:
        """Refuse lines that are out of order, or too close to be a bay apart."""
        for axis, lines in (("x", self.x), ("y", self.y)):
            closest = min((b - a for a, b in pairwise(lines)), default=_CLOSEST_LINES)
            if closest <= 0:
                raise InputError(f"{axis}: expected the places of the lines, in rising order")
            if closest < _CLOSEST_LINES:
                apart = quoted(closest, "mm")
                raise InputError(f"{axis}: two lines are only {apart} apart ({hint(IN_MM)})")
        return self

    @model_validator(mode="after")
    def _has_storeys(self) -> Self:
        """Refuse a grid beyond the limit, and the floors' levels given as the storeys' heights."""
        count = max(len(self.x) * len(self.y), len(self.points)) * len(self.storeys)
        if count > MOST_CROSSINGS:
            raise InputError(
                f"the grid has {count:,} crossings in all its storeys; the limit is "
                f"{MOST_CROSSINGS:,}"
            )
        top = self.storeys[-1]
        is_rising = len(self.storeys) > 1 and all(a < b for a, b in pairwise(self.storeys))
        if is_rising and top > _TALL_STOREY and not isinstance(top, Stated):
            raise InputError(
                "storeys: each is taller than the last; expected their heights, not the floors' "
                f'levels. If the top one is really so tall, write "{quoted(top, "mm")}"'
            )
        return self

    @model_validator(mode="after")
    def _has_room(self) -> Self:
        """Refuse a point that is not a place of its own, and a move that folds the grid over."""
        where = np.array(list(self.plan.values()))
        for name, point in self.points.items():
            place, apart = self.place(name), np.hypot(*(where - point).T)
            for other in (self.places[n] for n in np.flatnonzero(apart < _CLOSEST_PLACES)):
                if other != place:
                    gap = quoted(round(self.length(place, other), 1), "mm")
                    raise InputError(f"points: {name} is only {gap} from {other} ({hint(IN_MM)})")
            if place.name and _looks_like_metres(point):
                raise InputError(f"points: {name} seems to be in metres ({hint(IN_MM)})")
        panels = product(range(len(self.x) - 1), range(len(self.y) - 1)) if self.points else ()
        turns = {Place(x, y): _turns(self.corners(Place(x, y))) for x, y in panels}
        usual = np.sign(sum(map(sum, turns.values())))
        for first, signs in turns.items():
            if signs.count(usual) < 3:
                last = first.moved("x").moved("y")
                raise InputError(f"points: they fold the grid over itself in {first}-{last}")
        return self

    @cached_property
    def plan(self) -> dict[Place, Point]:
        """Where each place is, in mm: the crossings, line A first, and then the points.

        Points with no more of a grid than one crossing stand by themselves.
        """
        lines = product(enumerate(self.y), enumerate(self.x))
        plan = {Place(column, row): (x, y) for (row, y), (column, x) in lines}
        if len(plan) == 1 and self.points:
            plan = {}
        crossings = {str(place): place for place in plan} if self.points else {}
        for number, (name, point) in enumerate(self.points.items(), _MOST_LINES):
            plan[crossings.get(name, Place(number, number, name))] = point
        return plan

    def seen_along(self, angle: float) -> "Grid":
        """The same places, in axes that are turned anticlockwise by so many degrees."""
        if not angle:
            return self
        names = dict.fromkeys([*self.points, *map(str, self.plan)])  # points keep their order
        points = np.array([turned(self.plan[self.place(name)], -angle) for name in names])
        points = np.where(np.ptp(points, axis=0) < _IN_PLANE, points.mean(axis=0), points)
        moved = {name: (x, y) for name, (x, y) in zip(names, points.tolist(), strict=True)}
        return Grid.model_construct(x=self.x, y=self.y, storeys=self.storeys, points=moved)

    @cached_property
    def places(self) -> list[Place]:
        """Every crossing and point."""
        return list(self.plan)

    @cached_property
    def new_places(self) -> list[Place]:
        """The points that are not crossings."""
        return [place for place in self.plan if place.name]

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        """Those along which the building can sway: one for a plane frame."""
        xs, ys = map(set, zip(*self.plan.values(), strict=True))
        if len(ys) == 1:
            return ("x",)
        return ("y",) if len(xs) == 1 else ("x", "y")

    @property
    def levels(self) -> range:
        """The numbers of the storeys, and of the floors on top of them."""
        return range(1, len(self.storeys) + 1)

    @cached_property
    def lines(self) -> dict[str, Run]:
        """The places on each grid line by its name, with any points that stand on it."""
        columns, rows = range(len(self.x)), range(len(self.y))
        lines: dict[str, Run] = {}
        if len(self.axes) == 2 or len(rows) == 1:
            lines |= {letters(y): [Place(x, y) for x in columns] for y in rows}
        if len(self.axes) == 2 or len(rows) > 1:
            lines |= {str(x + 1): [Place(x, y) for y in rows] for x in columns}
        if Place(0, 0) not in self.plan:
            return {}
        for name, line in lines.items() if self.new_places else ():
            steps = (self.straight(*pair, self.new_places)[1:] for pair in pairwise(line))
            lines[name] = [line[0], *(place for step in steps for place in step)]
        return lines

    @property
    def outer_lines(self) -> list[Run]:
        """The first and the last grid line each way."""
        names = dict.fromkeys(["A", letters(len(self.y) - 1), "1", str(len(self.x))])
        return [self.lines[name] for name in names if name in self.lines]

    @cached_property
    def bays(self) -> dict[Bay, Axis]:
        """Every bay of the grid lines, with the axis of its line. Those along x are first."""
        return {
            bay: "y" if name.isdecimal() else "x"
            for name, line in self.lines.items()
            for bay in bays_of(line)
        }

    @cached_property
    def is_rectangular(self) -> bool:
        """Whether there are only crossings, and they make rectangles, however those are turned."""
        panels = product(range(len(self.x) - 1), range(len(self.y) - 1)) if self.points else ()
        rectangles = (_is_rectangle(self.corners(Place(x, y))) for x, y in panels)
        return not self.new_places and all(rectangles)

    def corners(self, first: Place) -> list[Point]:
        """Those of the panel between four crossings, in order from its first."""
        steps = (0, 0), (1, 0), (1, 1), (0, 1)
        return [self.plan[Place(first.x + x, first.y + y)] for x, y in steps]

    def length(self, one: Place, other: Place) -> float:
        """The straight distance between two places, in mm."""
        return math.dist(self.plan[one], self.plan[other])

    def axis_of(self, bay: Bay) -> Axis:
        """That of a bay's grid line; or else the one that it most nearly follows."""
        return self.bays.get(bay) or nearest_axis(self.plan[bay.start], self.plan[bay.end])

    @cached_property
    def _names(self) -> dict[str, Place]:
        return {str(place): place for place in self.plan}

    def place(self, name: str) -> Place:
        """The place of this name. One that is neither on the grid nor a point is refused."""
        if _spelled(name) in self._names:
            return self._names[_spelled(name)]
        if not self.lines:
            raise InputError(f"'{name[:40]}' is not one of building.points")
        last = Place(len(self.x) - 1, len(self.y) - 1)
        raise InputError(
            f"'{name[:40]}' is not on the grid, which runs from A1 to {last}, or in building.points"
        )

    def named(self, names: str) -> list[Place]:
        """The places that are joined by dashes, as in "A1-P1"."""
        parts = re.split(_DASH, names)
        try:
            return [self.place(name) for name in parts]
        except InputError as error:
            lead = f"in '{names[:40]}', " if len(parts) > 1 else ""
            raise InputError(lead + error.problems[0]) from None

    def places_in(self, name: str) -> list[Place]:
        """One place, or all the crossings in a range such as "A1-B4"."""
        named = self.named(name)
        if len(named) == 1:
            return named
        if len(named) > 2 or any(place.name for place in named):
            raise InputError(f"'{name[:40]}' is no range of the grid; name each place by itself")
        one, other = named
        xs, ys = (sorted((one.along(axis), other.along(axis))) for axis in ("x", "y"))
        return [Place(x, y) for y in range(ys[0], ys[1] + 1) for x in range(xs[0], xs[1] + 1)]

    def runs(self, name: str) -> Iterator[Run]:
        """The places from "A1" to "A4" along their grid line, or else straight from one to another.

        "P1-P2-P3" is a run for each leg.
        """
        named = self.named(name)
        if len(named) == 1 or any(one == other for one, other in pairwise(named)):
            raise InputError(f"'{name[:40]}' has no length; expected two places, as in \"A1-A2\"")
        for one, other in pairwise(named):
            line = next((x for x in self.lines.values() if one in x and other in x), None)
            if line is None:
                yield self.straight(one, other, self.places)
            else:
                first, last = line.index(one), line.index(other)
                yield line[first : last + 1] if first < last else line[last : first + 1][::-1]

    def straight(self, one: Place, other: Place, among: Sequence[Place]) -> Run:
        """Two places, and in order those of `among` that stand on the line between them."""
        start, length = self.plan[one], self.length(one, other)
        cos, sin = np.subtract(self.plan[other], start) / length
        x, y = np.subtract([self.plan[place] for place in among], start).T
        reach, aside = x * cos + y * sin, np.abs(y * cos - x * sin)
        is_on = (aside <= _IN_LINE) & (reach > _IN_LINE) & (reach < length - _IN_LINE)
        between = sorted(np.flatnonzero(is_on).tolist(), key=reach.__getitem__)
        return [one, *(among[index] for index in between), other]

    def levels_in(self, numbers: tuple[int, ...] | None) -> tuple[int, ...]:
        """The storeys or floors that an entry names; by default all."""
        for number in numbers or ():
            if number not in self.levels:
                raise InputError(f"got {number}, but the building has {len(self.storeys)} storeys")
        return tuple(self.levels) if numbers is None else numbers


def _looks_like_metres(point: Point) -> bool:
    """Whether it is beside the origin, at fractions of a mm or an inch that no drawing gives."""
    is_whole = (all(round(each / unit, 6) % 1 == 0 for each in point) for unit in (1, INCH / 8))
    return math.hypot(*point) < _IN_LINE and not any(is_whole)


def _turns(corners: Sequence[Point]) -> list[float]:
    """At each corner of a polygon, 1 where it turns left and -1 where it turns right."""
    sides = np.roll(corners, -1, axis=0) - np.array(corners)
    after = np.roll(sides, -1, axis=0)
    return list(np.sign(sides[:, 0] * after[:, 1] - sides[:, 1] * after[:, 0]))


def _is_rectangle(corners: Sequence[Point]) -> bool:
    """Its diagonals are equal, and halve each other."""
    a, b, c, d = np.array(corners)
    faults = math.dist(a, c) - math.dist(b, d), math.dist(a + c, b + d) / 2
    return all(abs(fault) <= _ROUNDING for fault in faults)
