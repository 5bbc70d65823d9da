"""The plan of a storey, to scale and with its dimensions, and the elevation of a grid line."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Patch

from frpsees.core.data import Floats
from frpsees.core.drawing import GREEN, GREY, INK, PALE
from frpsees.core.units import displayed
from frpsees.structure.grid import Axis, Grid, Point, Run, nearest_axis, turned
from frpsees.structure.members import ALONG, Node, direction_of
from frpsees.structure.structure import Structure

Member = tuple[str, str]  # its kind and its name
Value = TypeVar("Value")
_MASONRY = "#C9A27E"
_PROUD = 70.0  # mm: how far outside its member a jacket or an infill is drawn, so that it shows
_ONE_LINE = 5.0  # mm
_MOST_LABELS = 80


class Style(NamedTuple):
    """How one kind of shape is drawn."""

    fill: str | None
    edge: str
    width: float
    is_dashed: bool = False


# In the order in which they are drawn.
STYLES = {
    "balcony": Style("#F2F2F2", GREY, 0.4),
    "infill": Style(_MASONRY, _MASONRY, 0.3),
    "beam": Style(PALE, GREY, 0.4),
    "landing": Style(None, INK, 0.8, is_dashed=True),
    "jacket": Style(None, GREEN, 1.4),
    "wall": Style(GREY, INK, 0.9),
    "column": Style(GREY, INK, 0.5),
    "joint jacket": Style(None, GREEN, 1.0, is_dashed=True),
}


class Shape(NamedTuple):
    """An outline in plan. A member that landings split is one shape, with all its pieces."""

    kind: str  # a key of STYLES
    corners: Sequence[Point]
    members: tuple[Member, ...] = ()


class Text(NamedTuple):
    """Words on a point, or on the `side` of it that has these signs. A line's name has a ring."""

    point: Point
    words: str
    angle: float = 0.0
    is_ringed: bool = False
    side: tuple[int, int] = (0, 0)


@dataclass(frozen=True)
class Plan:
    """All that is drawn of one storey, in mm and in the file's axes. Any library can draw it."""

    title: str
    shapes: list[Shape]
    grid_lines: list[list[Point]]
    dimension_lines: list[list[Point]]
    texts: list[Text]


def plan_of(structure: Structure, grid: Grid, storey: int) -> Plan:
    """The columns, walls and infills of a storey, under the beams and balconies of its floor.

    Args:
        structure: That of a building.
        grid: Its grid and points, in the structure's axes.
        storey: From 1.
    """
    shapes = sorted(_shapes(structure, storey), key=lambda shape: list(STYLES).index(shape.kind))
    step = max(600.0, float(np.ptp(list(grid.plan.values()), axis=0).max()) / 16)
    balconies = structure.floors[storey - 1].balconies
    clear = step + max((math.dist(each[1], each[2]) for each in balconies), default=0.0)
    lines, texts, dimensions = [], [], []
    for name, run in grid.lines.items():
        points = [grid.plan[place] for place in run]
        back = _backwards(points, "y" if name.isdecimal() else "x")
        lines.append([_moved(points[0], back, clear + step), *points])
        texts.append(Text(_moved(points[0], back, clear + 1.5 * step), name, is_ringed=True))
    for row, away in _dimensioned(grid):
        for one, other in pairwise(row):
            ends = [_moved(point, away, clear) for point in (one, other)]
            dimensions += [ends, *([_moved(e, away, s * step / 8) for s in (-1, 1)] for e in ends)]
            texts.append(_dimension(ends, structure))
    texts += _points(structure, grid, storey) if len(grid.new_places) <= _MOST_LABELS else []
    if structure.angle:
        corner = _moved(np.max(list(grid.plan.values()), axis=0).tolist(), (1, 1), clear)
        for axis, along in ALONG.items():
            dimensions += _arrow(corner, along, 1.5 * step)
            texts.append(Text(_moved(corner, along, 2 * step), axis))
    unit = displayed("mm", structure.units)[0]
    plan = Plan(f"Storey {storey}, in {unit}", shapes, lines, dimensions, texts)
    return _in_file(plan, structure)


def _arrow(tail: Point, along: Point, length: float) -> list[list[Point]]:
    tip = _moved(tail, along, length)
    left, right = (_moved(tip, turned(along, barb), length / 4) for barb in (160, -160))
    return [[tail, tip], [left, tip, right]]


def _in_file(plan: Plan, structure: Structure) -> Plan:
    """A plan in the structure's axes, turned back to lie as its file has it."""

    def drawn(points: Sequence[Point]) -> list[Point]:
        return list(map(structure.in_file, points))

    return Plan(
        plan.title,
        [shape._replace(corners=drawn(shape.corners)) for shape in plan.shapes],
        list(map(drawn, plan.grid_lines)),
        list(map(drawn, plan.dimension_lines)),
        [text._replace(point=structure.in_file(text.point)) for text in plan.texts],
    )


def _points(structure: Structure, grid: Grid, storey: int) -> Iterator[Text]:
    """The name of each point: off the corner of the walls that meet there, or else below it."""
    walls = [each for each in structure.columns if each.wall and each.storey == storey]
    for place in grid.new_places:
        middles = [each.head.plan for each in walls if str(place) in each.place.split("-")]
        away: Point = 1, -1  # on the page
        if middles:
            away = structure.in_file(np.subtract(grid.plan[place], np.mean(middles, 0)).tolist())
        x, y = (int(np.sign(round(each))) for each in away)
        gap = _PROUD * (1.5 if middles else 3)
        point = _moved(grid.plan[place], turned((x, y), -structure.angle), gap)
        yield Text(point, str(place), side=(x, y))


def _shapes(structure: Structure, storey: int) -> Iterator[Shape]:
    members = [each for each in structure.columns if each.storey == storey]
    for member in (each for each in members if each.piece in ("", "a")):
        pieces = tuple((each.kind, each.name) for each in members if each.place == member.place)
        yield Shape(member.kind, member.outline(), pieces)
        if any(layer.plies for layer in member.column.jacket):
            yield Shape("jacket", member.outline(_PROUD))
    widths: dict[frozenset[str], float] = {}
    for beam in (each for each in structure.beams if each.floor == storey):
        ends, width = _between_faces(beam.nodes, beam.offsets), beam.midspan.width
        widths[frozenset(node.place for node in beam.nodes)] = width
        if beam.height:
            yield Shape("landing", _strip(ends, width / 2), (("beam", beam.name),))
        else:
            yield Shape("beam", _strip(ends, width), (("beam", beam.name),))
        if any(section.jacket for section in beam.sections):
            yield Shape("jacket", _strip(ends, width / 2 if beam.height else width))
    for infill in (each for each in structure.infills if each.storey == storey):
        offsets = [side[0].to_face(infill.direction) for side in infill.sides]
        over = widths.get(frozenset(node.place for node in infill.heads), 0.0)
        width = max(infill.masonry.thickness or 0.0, over and over + 3 * _PROUD)
        yield Shape("infill", _strip(_between_faces(infill.heads, offsets), width))
    for joint in structure.joints:
        if joint.jacket and joint.below and joint.node.floor == storey:
            radius = math.hypot(*joint.below.column.section.extent) / 2 + 2 * _PROUD
            ring = [_moved(joint.node.plan, turned((1, 0), n), radius) for n in range(0, 360, 15)]
            yield Shape("joint jacket", ring)
    yield from (Shape("balcony", corners) for corners in structure.floors[storey - 1].balconies)


def _moved(point: Point, direction: Point, distance: float) -> Point:
    return point[0] + distance * direction[0], point[1] + distance * direction[1]


def _between_faces(nodes: Sequence[Node], offsets: Sequence[float]) -> tuple[Point, Point]:
    along = direction_of(nodes[0].plan, nodes[1].plan)
    return _moved(nodes[0].plan, along, offsets[0]), _moved(nodes[1].plan, along, -offsets[1])


def _strip(ends: tuple[Point, Point], width: float) -> list[Point]:
    across = turned(direction_of(*ends), 90)
    corners = (ends[0], -1), (ends[1], -1), (ends[1], 1), (ends[0], 1)
    return [_moved(end, across, side * width / 2) for end, side in corners]


def _backwards(line: Sequence[Point], axis: Axis) -> Point:
    """The direction in which a grid line leaves its first place."""
    return direction_of(line[1], line[0]) if line[1:] else (-1, 0) if axis == "x" else (0, -1)


def _dimensioned(grid: Grid) -> Iterator[tuple[list[Point], Point]]:
    """The rows of points that are dimensioned, each with the direction that leads outside.

    They are lines A and 1; or with no grid, the points as they are seen along each axis.
    """
    if not grid.lines:
        xs, ys = map(_stops, np.transpose([*grid.plan.values()]))
        yield [(x, ys[0]) for x in _spaced(xs)], (0, -1)
        yield [(xs[0], y) for y in _spaced(ys)], (-1, 0)
        return
    rows = {name: [grid.plan[p] for p in grid.lines.get(name, ())] for name in ("A", "1")}
    yield rows["A"], _backwards(rows["1"], "y")
    yield rows["1"], _backwards(rows["A"], "x")


def _stops(coordinates: Floats) -> list[int]:
    """Each in rising order, but for any that only rounding sets apart from the one before."""
    rising = np.sort(coordinates)
    return [round(each) for each in rising[np.diff(rising, prepend=-np.inf) > _ONE_LINE]]


def _spaced(values: list[int]) -> list[int]:
    """All of them, or only the first and the last if some are too close to be dimensioned."""
    is_crowded = any(b - a < (values[-1] - values[0]) / 10 for a, b in pairwise(values))
    return [values[0], values[-1]] if is_crowded else values


def _dimension(ends: Sequence[Point], structure: Structure) -> Text:
    x, y = np.mean(ends, axis=0).tolist()
    along, units = structure.in_file(direction_of(*ends)), structure.units
    angle = 90 - (90 - math.degrees(math.atan2(along[1], along[0]))) % 180
    length = math.dist(*ends) * displayed("mm", units)[1]
    return Text((x, y), f"{round(length, 1 if units == 'US' else None):g}", angle)


def draw_plan(
    ax: Axes,
    plan: Plan,
    colours: Mapping[Member, str] | None = None,
    labels: Mapping[Member, str] | None = None,
) -> None:
    """Draw a plan, with a key to what is not plain.

    Args:
        ax: The axes.
        plan: From `plan_of`.
        colours: Of members, the most important first. A shape has that of its first piece here.
        labels: Written beside members, likewise.
    """
    colours, labels = colours or {}, labels or {}
    ax.add_collection(LineCollection(plan.grid_lines, colors=GREY, lw=0.4, ls="-.", zorder=0.5))
    ax.add_collection(LineCollection(plan.dimension_lines, colors=INK, lw=0.5, ls="-"))
    key = []
    for kind, style in STYLES.items():
        shapes = [shape for shape in plan.shapes if shape.kind == kind]
        found = [first_of(shape, colours) for shape in shapes]
        dashes = "--" if style.is_dashed else "-"
        ax.add_collection(
            PolyCollection(
                [shape.corners for shape in shapes],
                facecolors=[colour or style.fill or "none" for colour in found],
                edgecolors=style.edge,
                linewidths=style.width,
                linestyles=dashes,
            )
        )
        if shapes and kind not in ("column", "wall", "beam"):
            look = {"fc": style.fill or "none", "ec": style.edge, "lw": style.width, "ls": dashes}
            key.append(Patch(label=kind.capitalize(), **look))  # type: ignore[arg-type]
    for text in plan.texts:
        ring = {"boxstyle": "circle,pad=0.25", "fc": "white", "ec": GREY, "lw": 0.5}
        blank = None if any(text.side) else {"boxstyle": "square,pad=0.1", "fc": "white", "lw": 0}
        ax.text(
            *text.point, text.words, rotation=text.angle, size=7 if text.is_ringed else 6,
            ha=("center", "left", "right")[text.side[0]], bbox=ring if text.is_ringed else blank,
            va=("center", "bottom", "top")[text.side[1]],
        )  # fmt: skip
        ax.update_datalim([text.point])
    labelled = [shape for shape in plan.shapes if first_of(shape, labels)]
    for shape in labelled if len(labelled) <= _MOST_LABELS else ():
        _label(ax, shape, first_of(shape, labels) or "")
    if key:
        place: dict[str, Any] = {
            "loc": "upper center",
            "bbox_to_anchor": (0.5, 0),
            "borderaxespad": 0,
        }
        ax.legend(handles=key, ncols=3, fontsize=6, columnspacing=1, handlelength=1.5, **place)
    ax.set_title(plan.title)
    ax.set_aspect("equal")
    ax.margins(0.05)
    ax.autoscale_view()
    ax.axis("off")


def first_of(shape: Shape, values: Mapping[Member, Value]) -> Value | None:
    """The value of whichever of a shape's pieces comes first among the values."""
    known = [member for member in shape.members if member in values]
    return values[min(known, key=list(values).index) if known[1:] else known[0]] if known else None


def _label(ax: Axes, shape: Shape, words: str) -> None:
    """At a column's upper right, beside a wall, and on a beam. It stays legible over a beam."""
    box = {"boxstyle": "square,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.85}
    look: dict[str, Any] = {"textcoords": "offset points", "size": 6, "bbox": box}
    if shape.kind == "column":
        ax.annotate(words, tuple(np.max(shape.corners, axis=0)), (2, 2), **look)
    elif shape.kind == "wall":  # above it or to its right, since the dimensions are not there
        width, height = np.ptp(shape.corners, axis=0)
        shift, ha, va = (
            ((0, 3), "center", "bottom") if width > height else ((3, 0), "left", "center")
        )
        middle = tuple(np.mean(shape.corners, axis=0) + np.sign(shift) * _PROUD)
        ax.annotate(words, middle, shift, ha=ha, va=va, **look)
    else:
        x, y = np.mean(shape.corners, axis=0)
        ax.text(x, y, words, size=6, ha="center", va="center", bbox=box)


@dataclass(frozen=True)
class Elevation:
    """What is seen on one grid line, as distances along it and heights. Members are by name."""

    title: str
    ticks: dict[str, float]  # the places along it
    lines: dict[Member, list[Point]]  # the two ends of each column and beam
    panels: dict[Member, list[Point]]  # the corners of each wall and infill
    joints: dict[str, Point]


def views_of(grid: Grid) -> dict[str, Axis]:
    """The elevations that can be drawn, with their axes: each grid line, or else the whole."""
    if not grid.lines:
        return {axis: axis for axis in grid.axes}
    longest, run = max(grid.lines.items(), key=lambda line: len(line[1]))
    along = nearest_axis(grid.plan[run[0]], grid.plan[run[-1]])  # the grid may itself be turned
    across: Axis = "y" if along == "x" else "x"
    return {
        name: along if name.isdecimal() == longest.isdecimal() else across for name in grid.lines
    }


def elevation_of(
    structure: Structure, grid: Grid, view: str, worst_first: Iterable[Member] = ()
) -> Elevation:
    """The members on one of `views_of`. Of any that stand behind one another, the worst is seen."""
    along, ticks = _stations(grid, view)
    ranks = {member: rank for rank, member in enumerate(worst_first)}

    def seen(*nodes: Node) -> list[Point]:
        is_here = all(node.place in along for node in nodes)
        return [(along[node.place], node.position[2]) for node in nodes] if is_here else []

    lines = {("beam", beam.name): seen(*beam.nodes) for beam in structure.beams}
    panels = {("infill", e.name): seen(*e.feet, *e.heads[::-1]) for e in structure.infills}
    for member in structure.columns:
        if member.wall:
            here = [along[place] for place in member.place.split("-") if place in along]
            low, high = member.foot.position[2], member.head.position[2]
            corners = [*((at, low) for at in here), *((at, high) for at in here[::-1])]
            (panels if len(set(here)) > 1 else lines)["wall", member.name] = corners
        else:
            lines["column", member.name] = seen(member.foot, member.head)
    nodes = _in_front({("joint", each.name): seen(each.node) for each in structure.joints}, ranks)
    joints = {name: point for (_, name), (point,) in nodes.items()}
    title = f"Line {view}" if grid.lines else f"Along {view}"
    return Elevation(title, ticks, _in_front(lines, ranks), _in_front(panels, ranks), joints)


def _in_front(
    placed: Mapping[Member, list[Point]], ranks: Mapping[Member, int]
) -> dict[Member, list[Point]]:
    """Those in view that no worse one hides, with the worst last, so that it is drawn on top."""
    in_view = [member for member, points in placed.items() if points]
    in_view.sort(key=lambda member: -ranks.get(member, len(ranks)))
    front = set({frozenset(placed[member]): member for member in in_view}.values())
    return {member: placed[member] for member in in_view if member in front}


def _stations(grid: Grid, view: str) -> tuple[dict[str, float], dict[str, float]]:
    """How far along a view each place is; and the same for the names under it."""
    if not grid.lines:
        along = {str(place): point["xy".index(view)] for place, point in grid.plan.items()}
        stops = np.array(_stops(np.array(list(along.values()))))
        along = {name: float(stops[np.abs(stops - at).argmin()]) for name, at in along.items()}
        rows = {at: [name for name in along if along[name] == at] for at in along.values()}
        return along, {_row_name(names): at for at, names in rows.items()}
    line: Run = grid.lines[view]
    lengths = accumulate((grid.length(*pair) for pair in pairwise(line)), initial=0.0)
    along = dict(zip(map(str, line), lengths, strict=True))
    names = (
        p.name or (str(p).removesuffix(view) if view.isdecimal() else str(p.x + 1)) for p in line
    )
    return along, dict(zip(names, along.values(), strict=True))


def _row_name(places: Sequence[str]) -> str:
    """That of places which stand behind one another."""
    return ", ".join(places) if len(places) <= 2 else f"{places[0]} … {places[-1]}"
