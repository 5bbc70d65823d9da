"""The direction of a building's main frames, along which it is pushed. Angles are in degrees."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from frpsees.core.data import Caution, Floats
from frpsees.structure.grid import Point
from frpsees.structure.layout import Layout
from frpsees.structure.members import SQUARE, direction_of, listed

Angle = TypeVar("Angle", float, Floats)
_ASKEW = 15.0  # a push so far off a frame still gives it 97 % of its sway
_FEW = 0.1  # of the length of all the members in plan
_TIED = 0.999  # of two frames that count so nearly alike, the first is the main one


class _Line(NamedTuple):
    """A member in plan. Its angle is from the nearer axis, so it is the same either way across."""

    name: str
    angle: float
    length: float


def main_angle(layout: Layout) -> float:
    """From the layout's x to that of the main frames, anticlockwise. It is 0 if they are square.

    They are those that most of the length of the beams, the walls and the columns' sides follows.
    Their x is the nearest to the line from the first place to the second, so it turns with the
    building.
    """
    grid, lines = layout.grid, _lines(layout)
    if len(grid.axes) == 1:
        return 0.0
    first_bay = _angle_of(direction_of(*(grid.plan[place] for place in grid.places[:2])))
    angle = _commonest(lines) if lines else _reduced(first_bay)
    if abs(angle) <= SQUARE:
        return 0.0
    return angle + 90 * round((first_bay - angle - SQUARE) / 90)  # so that a diagonal is no tie


def axes_text(angle: float) -> str:
    """Which way the axes at this angle lie, in words."""
    sense = "anticlockwise" if angle > 0 else "clockwise"
    return f"x and y are turned {round(abs(angle), 1):g}° {sense} from the file's"


def skew_frames(layout: Layout) -> Iterator[Caution]:
    """The warning that more than a few members are well off the layout's axes, if they are."""
    lines = _lines(layout)
    askew = [each for each in lines if abs(each.angle) > _ASKEW]
    if sum(each.length for each in askew) > _FEW * sum(each.length for each in lines):
        names = listed([each.name for each in askew], "member")
        angle = round(layout.angle + _commonest(askew), 1) + 0.0
        yield Caution(
            code="skew-frames",
            message=f"No push follows {names}, so the demands there are combined from both axes. "
            f"For pushes along them, assess the building again with pushover.angle = {angle:g}.",
        )


def unturned_columns(layout: Layout) -> Iterator[Caution]:
    """The warning that columns lie along the file's axes in frames that do not, if any do."""

    def follows_file(angle: float) -> bool:
        return abs(_reduced(layout.angle + angle)) <= SQUARE

    if follows_file(0.0):
        return
    names = [
        joint.below.name
        for joint in layout.joints
        if joint.below and joint.beams and not joint.below.column.section.is_circle
        if follows_file(joint.below.angle)
        if not any(follows_file(_angle_of(beam.direction)) for beam, _ in joint.beams)
    ]
    if names:
        yield Caution(
            code="unturned-columns",
            message=f"The sides of {listed(names, 'column')} lie along the file's x and y, but the "
            f"beams there do not. To follow the frames, give an `angle` of {along_frames(layout)}.",
        )


def along_frames(layout: Layout) -> str:
    """The two angles in the file that put a column's depth along one of the layout's axes."""
    angle = round(layout.angle, 1) % 90
    return f"{angle:g} or {angle + 90:g}"


def _lines(layout: Layout) -> list[_Line]:
    """Each beam, and the longer side of each wall and column. A circle has none."""
    beams = [_Line(b.name, _reduced(_angle_of(b.direction)), b.length) for b in layout.beams]
    upright = (each for each in layout.members if not each.column.section.is_circle)
    return beams + [_Line(m.name, m.angle, max(m.column.section.extent)) for m in upright]


def _commonest(lines: Sequence[_Line]) -> float:
    """The angle that most of their length follows. A line counts for less the further off it is."""
    alike: defaultdict[float, float] = defaultdict(float)
    for each in lines:
        alike[round(each.angle, 9)] += each.length
    angles, lengths = np.array(list(alike)), np.array(list(alike.values()))
    offsets = _reduced(angles - angles[:, None])
    counts = (1 - np.abs(offsets) / _ASKEW).clip(min=0) @ lengths
    best = np.argmax(counts >= _TIED * counts.max())
    # The mean of those along it evens out the rounding of their places.
    mean = np.average(offsets[best], weights=lengths * (np.abs(offsets[best]) <= SQUARE))
    return round(float(_reduced(angles[best] + mean)), 9)


def _angle_of(direction: Point) -> float:
    return math.degrees(math.atan2(direction[1], direction[0]))


def _reduced(angle: Angle) -> Angle:
    """Less whole right angles, so that it is over -45° and at most 45°."""
    return 45 - (45 - angle) % 90
