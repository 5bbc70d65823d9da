"""The jackets that one run of a frame asks for: on its columns, its beams and its joints."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeVar

from frpsees.assessment.assess.frame import FrameAssessment
from frpsees.assessment.basis import DesignBasis, basis_of
from frpsees.assessment.checks.joints import crushes
from frpsees.assessment.checks.members import LoadedColumn, once_each
from frpsees.assessment.demands import WHOLE
from frpsees.assessment.design.sizing import MOST_PLIES, USUAL_PLIES, passes_at, sizing_for_all
from frpsees.assessment.design.wraps import (
    Reasons,
    WrapSizing,
    beam_jackets,
    in_few_types,
    laid_like,
    sheets_to_try,
)
from frpsees.assessment.retrofit.building import fabric_on
from frpsees.assessment.retrofit.jackets import (
    Placed,
    detailing_of,
    jacket_types,
    layers_of,
    net_fabric,
)
from frpsees.column import Column, Jacket
from frpsees.column.caching import without_collection
from frpsees.member.wraps import faces_of
from frpsees.structure.building import Building, structure_of
from frpsees.structure.members import Beam, ColumnMember, Joint, MemberKind

Key = tuple[MemberKind, str]  # a joint has the name of the column under it
Piece = TypeVar("Piece", bound=ColumnMember | Beam | Joint)
_SHEETED: tuple[MemberKind, ...] = "beam", "joint"


class Wrapped(NamedTuple):
    """A member in its layers, whose fabric has this `area` in m²."""

    member: ColumnMember | Beam | Joint
    layers: tuple[Jacket, ...]
    area: float

    @property
    def in_entry(self) -> tuple[Jacket, ...]:
        """The layers as its entry must give them, with the legs of a U-wrap on the same faces."""
        if isinstance(self.member, ColumnMember) and self.member.is_exchanged:
            return tuple(layer.turned() for layer in self.layers)
        return self.layers


@dataclass(frozen=True)
class Plan:
    """Jackets of one FRP, and for each member that none will mend, the reasons."""

    frp: Jacket
    wrapped: Mapping[Key, Wrapped] = field(default_factory=dict)
    hopeless: Mapping[Key, Reasons] = field(default_factory=dict)

    @property
    def layers(self) -> dict[Key, tuple[Jacket, ...]]:
        """The jacket of each member that has one."""
        return {key: each.layers for key, each in self.wrapped.items()}

    @property
    def area(self) -> float:
        """Of all the fabric, in m²."""
        return sum(each.area for each in self.wrapped.values())

    @property
    def cost(self) -> float | None:
        """Of that fabric, if it has a price."""
        return None if self.frp.price is None else self.area * self.frp.price

    def only(self, keys: Collection[Key]) -> "Plan":
        """The same jackets, on these members alone, with any that the same entry chooses."""
        chosen = {_selector(self.wrapped[key].member) for key in keys}
        wrapped = {k: each for k, each in self.wrapped.items() if _selector(each.member) in chosen}
        return replace(self, wrapped=wrapped)

    def on(self, bare: Building) -> Building:
        """The building with an entry more for each jacket in each storey."""
        alike: defaultdict[tuple[Any, ...], list[str]] = defaultdict(list)
        chosen = {_selector(each.member): each.in_entry for each in self.wrapped.values()}
        for (table, key, place, level), layers in chosen.items():
            alike[table, key, level, layers].append(place)
        tables: dict[str, list[dict[str, Any]]] = {}
        for (table, key, level, layers), places in alike.items():
            given = [entry.model_dump(exclude_unset=True) for entry in getattr(bare, table)]
            jacket = [layer.model_dump(exclude_unset=True) for layer in layers]
            entry = {
                key: places,
                **dict(level),
                "jacket": jacket if table == "columns" else jacket[0],
            }
            tables.setdefault(table, given).append(entry)
        return bare.replace(tables)


def _selector(member: ColumnMember | Beam | Joint) -> tuple[str, str, str, tuple[Any, ...]]:
    """A member's table; the key and the name of its place in plan; and the keys of its level."""
    if isinstance(member, ColumnMember):
        return "columns", "at", member.place, (("storeys", member.storey),)
    if isinstance(member, Joint):
        return "joints", "at", member.node.place, (("floors", member.node.floor),)
    landing = (("height", member.height),) if member.height else ()
    return "beams", "between", member.between, (("floors", member.floor), *landing)


def _in_one_jacket(members: Iterable[Piece], plies: Mapping[Piece, float]) -> dict[Piece, float]:
    """The most plies of each column that landings split, for all its pieces; or for its joints."""
    groups = defaultdict(list)
    for member in members:
        groups[_selector(member)].append(member)
    split = (group for group in groups.values() if len(group) > 1)
    most = ((group, max(plies.get(each, 0) for each in group)) for group in split)
    return {member: count for group, count in most if count for member in group}


def _can_be_wrapped(member: Beam | Joint) -> bool:
    return isinstance(member, Beam) or bool(faces_of(member))


def cheapest(plans: Sequence[Plan]) -> Plan:
    """Of those that mend the most members: by price if all have one, and otherwise by area."""
    priced = all(plan.cost is not None for plan in plans)
    return min(plans, key=lambda plan: (len(plan.hopeless), priced and plan.cost, plan.area))


class Planner:
    """Sizes jackets for a building. Those that it was `given` say only how they can be laid."""

    def __init__(self, given: Building) -> None:
        structure = structure_of(given)
        self.detailing, self.units = given.detailing, given.units
        self.most_types = detailing_of(given).types
        self.given: dict[Key, Jacket | None] = {
            **{("column", c.name): next(iter(c.column.u_wraps), None) for c in structure.columns},
            **{("beam", beam.name): beam.sections[0].jacket for beam in structure.beams},
        }
        self.least: dict[Key, float] = {}  # the plies to try on each joint that a run has broken
        self.crushed: set[str] = set()  # joints that must be rebuilt, so get no FRP
        # The beams and joints that an FRP cannot mend. Left bare they draw less force, and would
        # seem to be within its reach again.
        self.hopeless: defaultdict[Jacket, dict[Key, Reasons]] = defaultdict(dict)

    def learn(self, frame: FrameAssessment, frp: Jacket) -> dict[Key, WrapSizing]:
        """The sizing of each beam and joint, with a note of those that this run broke."""
        structure, code = frame.model.structure, frame.levels[0].code
        found: dict[Key, WrapSizing] = {}
        beams = [each.beams for each in frame.levels]
        for beam, *checks in zip(structure.beams, *beams, strict=True):
            jackets = beam_jackets(frp, self.given["beam", beam.name], code)
            found["beam", beam.name] = WrapSizing(
                beam, beam.sections[0].jacket, checks, jackets, code
            )
        joints = [each.joints for each in frame.levels]
        for joint, *checks in zip(structure.joints, *joints, strict=True):
            sheets = () if joint.name in self.crushed else sheets_to_try(frp, None)
            found["joint", joint.name] = WrapSizing(joint, joint.jacket, checks, sheets, code)
        self.crushed |= {e.member.name for e in found.values() if crushes(e.now.values())}
        self.least = {k: max(self.least.get(k, 0), each.plies_to_try) for k, each in found.items()}
        return found

    @without_collection()
    def plan(
        self, frame: FrameAssessment, frp: Jacket, keep: bool = False, margin: float = 1.0
    ) -> Plan:
        """Size each member for the demands of a run.

        Args:
            frame: The run.
            frp: A layer of the FRP.
            keep: Whether no jacket that the frame wears may shrink.
            margin: By how much the run may overstate the demands on beams and joints.
        """
        wrapped, hopeless = self._columns(frame, frp, keep)
        sizings, lost = self.learn(frame, frp), self.hopeless[frp]
        found = {
            key: each.against(margin, self.units)
            for key, each in sizings.items()
            if key not in lost
        }
        lost |= {key: reasons for key, reasons in found.items() if reasons}
        # No member that is lost is taken further than the worst of them can go.
        reach = 0 if frame.records else WHOLE
        for key in lost:
            reach = sizings[key].reach(reach)
        for part in _SHEETED:
            sized = {
                each.member: each.lightest(0, keep and key not in found, reach)
                if key in lost
                else each.lightest(self.least[key], keep)
                for key, each in sizings.items()
                if key[0] == part
            }
            for member, jacket in self._in_types(sized, frp).items():
                wrapped[part, member.name] = Wrapped(member, (jacket,), fabric_on(member, jacket))
        return Plan(frp, wrapped, hopeless | lost)

    def _in_types(
        self, sized: Mapping[Beam | Joint, Jacket | None], frp: Jacket
    ) -> dict[Beam | Joint, Jacket]:
        jackets = {member: jacket for member, jacket in sized.items() if jacket}
        plies = {member: jacket.plies for member, jacket in jackets.items()}
        for joint, count in _in_one_jacket(filter(_can_be_wrapped, sized), plies).items():
            jackets[joint] = sheets_to_try(frp, None)[round(count) - 1]
        return in_few_types(jackets, self.most_types)

    def _columns(
        self, frame: FrameAssessment, frp: Jacket, keep: bool
    ) -> tuple[dict[Key, Wrapped], dict[Key, Reasons]]:
        members = {member.name: member for member in frame.model.structure.columns}
        columns = {
            name: _Column(levels, laid_like(frp, self.given["column", name]))
            for name, *levels in zip(members, *(each.loaded for each in frame.levels), strict=True)
            if not members[name].is_wall
        }
        work = partial(_Column.sized, keep=keep)
        found = once_each(work, list(columns.values()), frame.mapper, "Sizing jackets")
        sized = dict(zip(columns, found, strict=True))
        update = {"detailing": self.detailing}
        placed = [
            Placed(name, columns[name].alone().model_copy(update=update | {"jacket": layers}))
            for name, (layers, _) in sized.items()
        ]
        verdicts: dict[object, bool] = {}

        def accepts(each: Placed) -> bool:
            """Whether a column is no worse for a heavier jacket."""
            key = columns[each.name].likeness, each.column.jacket
            if key not in verdicts:
                verdicts[key] = passes_at(columns[each.name].bases, each.column)
            return verdicts[key] or bool(sized[each.name][1])

        wrapped: dict[Key, Wrapped] = {}
        typed = {e.name: e.column for kind in jacket_types(placed, accepts) for e in kind.columns}
        plies = {members[name]: sum(j.plies for j in each.jacket) for name, each in typed.items()}
        for piece, count in _in_one_jacket(members.values(), plies).items():
            jacket = {"jacket": columns[piece.name].all_along(count)}
            typed[piece.name] = columns[piece.name].alone().model_copy(update=update | jacket)
        for name, column in typed.items():
            area = sum(net_fabric(column, layer) for layer in column.jacket)
            wrapped["column", name] = Wrapped(members[name], column.jacket, area)
        return wrapped, {("column", name): why for name, (_, why) in sized.items() if why}


@dataclass(frozen=True)
class _Column:
    """A column under the demands of each level, and the FRP that it is to wear."""

    levels: Sequence[LoadedColumn]
    frp: Jacket

    @property
    def likeness(self) -> object:
        return self.frp, *(each.likeness for each in self.levels)

    def alone(self) -> Column:
        return self.levels[0].alone()

    @cached_property
    def bases(self) -> list[DesignBasis]:
        return [basis_of(each.alone()) for each in self.levels]

    def sized(self, keep: bool) -> tuple[tuple[Jacket, ...], Reasons]:
        """Its jacket. If none will do, a usual one that goes furthest, and the reasons."""
        column, bases = self.alone(), self.bases
        broke = bases[0].code.settings.rules == "both" and any(e.has_broken for e in self.levels)
        if (keep or broke or not column.jacket) and passes_at(bases, column):
            # The model can fail a column that the code passes. Only more plies can answer that.
            more = min(MOST_PLIES, 1 + sum(layer.plies for layer in column.jacket))
            return self.all_along(more) if broke else column.jacket, ()
        sizing = sizing_for_all(bases, column, self.frp)
        option = sizing.option
        if option.plies is not None:
            return sizing.column.jacket, ()
        furthest = min(USUAL_PLIES, option.best.plies if option.best else 0)
        plies = max(furthest, *(count or 0 for count in option.needs.values()))
        has_enough = keep and plies <= sum(
            layer.plies for layer in column.jacket if not layer.height
        )
        return column.jacket if has_enough else self.all_along(plies), option.reasons

    def all_along(self, plies: float) -> tuple[Jacket, ...]:
        """So many plies over its whole height."""
        return layers_of(self.frp, plies, plies, None)
