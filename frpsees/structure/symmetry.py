"""The mirrors in which a structure is its own image, so that one push can stand for another.

Members are compared whole, field by field, and not by a list of what is thought to matter. So a
new field can only hide a symmetry, unless it holds a direction in plan, as `angle` does.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from itertools import product
from typing import Any

import numpy as np

from frpsees.column import Column
from frpsees.core.data import Floats
from frpsees.structure.members import Beam, ColumnMember, Infill, Joint, Node, Wall
from frpsees.structure.structure import Floor, Structure

_DECIMALS = 6  # of a mm
_FIGURES = 10
_TWO_ENDED = Beam, Infill  # either end may come first; a pair of values has one for each


class Mirror:
    """A reflection of the plan along some axes, about the top floor's centre of mass.

    Attributes:
        signs: For each of the structure's axes, -1 if it is reversed and otherwise 1.
    """

    def __init__(self, structure: Structure, signs: Sequence[int], plain: "Mirror | None") -> None:
        """`plain` is the mirror that reverses nothing, unless this is that one."""
        self.structure, self.signs, self._plain = structure, np.array(signs), plain or self
        by_axis = dict(zip(structure.axes, signs, strict=True))
        self._in_plan = by_axis.get("x", 1), by_axis.get("y", 1)
        self._forms: dict[int, Hashable] = {}

    @property
    def floor_signs(self) -> Floats:
        """What it multiplies a floor's motions or forces by: along each axis, then any twist."""
        return np.append(self.signs, self.signs.prod())[: self.structure.floor_freedoms]

    def order(self, members: Sequence[object]) -> list[int]:
        """The index of each one's image among them."""
        places = {self._plain.form(member): index for index, member in enumerate(members)}
        return [places[self.form(member)] for member in members]

    def swaps(self, ends: Sequence[tuple[object, object]], order: Sequence[int]) -> list[bool]:
        """For members with these ends and this `order`, whether each one's image runs backwards."""
        pairs = zip(ends, order, strict=True)
        return [self.form(own[0]) != self._plain.form(ends[image][0]) for own, image in pairs]

    def form(self, part: Any) -> Hashable:
        """The image of any part of the structure, as a value that is equal for like parts."""
        if isinstance(part, float):
            return float(f"{part:.{_FIGURES}g}")
        if isinstance(part, Mapping):
            return frozenset((self.form(key), self.form(value)) for key, value in part.items())
        if isinstance(part, tuple | list):
            return tuple(map(self.form, part))
        if not is_dataclass(part):
            return part  # type: ignore[no-any-return]
        if id(part) not in self._forms:  # a frozenset keeps its hash, and a tuple does not
            self._forms[id(part)] = frozenset(enumerate([type(part), *self._fields(part)]))
        return self._forms[id(part)]

    def _fields(self, part: Any) -> Iterator[Hashable]:
        values = {each.name: getattr(part, each.name) for each in fields(part)}
        if isinstance(part, Node):
            values |= {"place": "", "position": (*self._point(part.plan), part.position[2])}
        elif isinstance(part, Floor):
            values["centre"] = self._point(part.centre)
        elif isinstance(part, ColumnMember):
            values["angle"] = part.angle * self._in_plan[0] * self._in_plan[1]
            del values["is_exchanged"]
        elif isinstance(part, Wall):
            values |= {"place": ""}
            yield from (frozenset(map(self.form, values.pop(key))) for key in ("feet", "heads"))
        elif isinstance(part, Joint):
            yield frozenset(self.form(beam) for beam, _ in values.pop("beams"))
        elif isinstance(part, _TWO_ENDED):
            pairs = [values.pop(key) for key, value in list(values.items()) if _is_pair(value)]
            yield frozenset(map(self.form, zip(*pairs, strict=True)))
        elif isinstance(part, Structure):
            listed = [key for key, value in values.items() if isinstance(value, tuple)]
            yield from (frozenset(map(self.form, values.pop(key))) for key in listed)
        yield from map(self.form, values.values())

    def _point(self, plan: tuple[float, float]) -> tuple[float, ...]:
        """From the centre of the mirror."""
        parts = zip(self._in_plan, plan, self.structure.floors[-1].centre, strict=True)
        return tuple(sign * round(float(at - centre), _DECIMALS) for sign, at, centre in parts)


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple) and len(value) == 2


def mirrors_of(structure: Structure) -> list[Mirror]:
    """Every mirror that leaves a structure as it is. The first reverses nothing."""
    unreversed, *ways = product((1, -1), repeat=len(structure.axes))
    plain = Mirror(structure, unreversed, None)
    if not all(map(_is_symmetric, {member.column for member in structure.columns})):
        return [plain]
    others = (Mirror(structure, signs, plain) for signs in ways)
    return [plain, *(each for each in others if each.form(structure) == plain.form(structure))]


def _is_symmetric(column: Column) -> bool:
    """Whether a section is its own image about both of its axes."""
    bars = [(bar.group, round(bar.y, 3), round(bar.z, 3)) for bar in column.placed_bars]
    images = {(group, a * y, b * z) for group, y, z in bars for a, b in ((1, -1), (-1, 1))}
    return images == set(bars) and not (column.section.is_polygon or column.section.regions)
