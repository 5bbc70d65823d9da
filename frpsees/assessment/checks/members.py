"""The verdict on a member of a frame, at any share of the spectrum; and each column as loaded."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from operator import ge
from typing import Any, Protocol, TypeVar

import numpy as np

from frpsees.analyses.model import Mapper
from frpsees.assessment.basis import basis_of
from frpsees.assessment.checks.allowances import NEXT_STATE, Allowance, shares_past
from frpsees.assessment.checks.column import checks_and_rotations, checks_of, judge, with_cases
from frpsees.assessment.checks.column_cases import cases_of, skew_cases
from frpsees.assessment.demands import SHARES, WHOLE, Demands, last_share
from frpsees.assessment.verdict import (
    BEYOND_MEASURE,
    DIRECTIONS,
    NAMES,
    SAFETY_NET,
    ActingForces,
    Check,
    ColumnDemand,
    ColumnVerdict,
    MemberVerdict,
    Rotations,
    Situation,
    compare,
    governing,
    outcomes,
    worst,
)
from frpsees.codes.code import Code
from frpsees.codes.members import PUSHOVER
from frpsees.codes.sheets import stated
from frpsees.column import Column
from frpsees.column.assessment import Demand, Rules
from frpsees.core.data import Floats
from frpsees.structure.grid import Axis
from frpsees.structure.members import ColumnMember
from frpsees.structure.structure import Structure

Found = TypeVar("Found")
Twins = dict[frozenset[str], tuple[float, str] | None]  # first failures, by the checks at WHOLE
Row = tuple[float, ...]  # a rotation, a shear, a shear span and a load
_AXES = {"depth": "x", "width": "y", "both": ""}
_ROTATION = "chord-rotation"
_NEAR_FAILURE = 0.8  # a utilisation: a member with less often outlasts the pushes
_FIGURES = 3  # so that like columns have the same demands, and are checked once


@dataclass(frozen=True, eq=False)
class LoadedColumn:
    """A column, and along each axis its clear height and what the pushes ask of it."""

    name: str
    storey: int
    column: Column
    lengths: dict[Axis, float]
    tables: dict[Axis, Floats]  # by share, by case, and by rotation, shear, span and load
    last: int | None  # the index of SHARES beyond which every push has ended
    broken: tuple[float, str] | None  # the share at which the model first fails it, and how
    is_skew: bool = False  # each case along one of its own axes then acts with that along the other
    wall_height: float | None = None  # mm, if the code calls it a wall
    allowances: Mapping[Axis, Allowance] = field(default_factory=dict)  # those of its storey

    def demands(self, index: int = WHOLE) -> tuple[ColumnDemand, ...]:
        """At one of SHARES."""
        found, rounded = [], [_rounded(table[index]) for table in self.tables.values()]
        pairs = outermost(list(zip(*rounded, strict=True))) if self.is_skew else []
        for way, (axis, rows) in enumerate(zip(self.tables, rounded, strict=True)):
            rotations, shears, spans, loads = np.transpose(rows)
            acting = [_acting(pair[way], number) for number, pair in enumerate(pairs, 1)]
            acting = acting or [_acting(row) for (row,) in outermost([(row,) for row in rows])]
            demand = ColumnDemand(
                axis=axis,
                length=self.lengths[axis],
                chord_rotation=rotations.max(),
                shear=shears.max(),
                shear_span=spans[rotations.argmax()],
                least_axial=loads.min(),
                most_axial=loads.max(),
                acting=tuple(acting),
                wall_height=self.wall_height,
            )
            found.append(demand)
        return tuple(found)

    def alone(self, index: int = WHOLE) -> Column:
        """The column with those demands as its own, for `assess` or `design`."""
        return under_demands(self.column, self.demands(index))

    @property
    def has_broken(self) -> bool:
        """Whether the model fails it short of the whole spectrum."""
        return self.broken is not None and self.broken[0] < 1

    @property
    def likeness(self) -> object:
        """What two columns share if one verdict serves both."""
        broken, storey = self.broken and f"{self.broken[0]:.3g}", self.storey
        return self.column, self.demands(), broken, storey if self.allowances else None


def _rounded(table: Floats) -> list[Row]:
    return [tuple(float(f"{value:.{_FIGURES}g}") for value in row) for row in table]


def _acting(row: Row, together: int | None = None) -> ActingForces:
    rotation, shear, span, load = row
    return ActingForces(
        chord_rotation=rotation, shear=shear, shear_span=span, axial=load, together=together
    )


def outermost(cases: Sequence[tuple[Row, ...]]) -> list[tuple[Row, ...]]:
    """The cases, without any whose load lies between those of two that ask as much each way."""
    kept = sorted(set(cases), key=lambda case: (case[0][3], case))
    asks = {case: [value for row in case for value in row[:2]] for case in kept}
    for case, own in asks.items():
        loads = [other[0][3] for other in kept if other != case and all(map(ge, asks[other], own))]
        if loads and min(loads) <= case[0][3] <= max(loads):
            kept.remove(case)
    return kept


def checked_column(structure: Structure, member: ColumnMember) -> Column:
    """A member as a column of its own. Across a landing, a piece buckles with the others."""
    column = structure.loaded_column(member)
    lengths: dict[str, Any] = {
        f"effective_length_{side}": 2 * structure.free_length(member, axis).shear_span
        for axis, side in DIRECTIONS.items()
        if (member, axis) in structure.unbroken
    }
    demand = Demand.model_construct(**lengths) if lengths else None
    return column.model_copy(update={"demand": demand}) if demand else column


def under_demands(column: Column, demands: Sequence[ColumnDemand]) -> Column:
    """A column with a building's demands as its cases."""
    cases = [case for demand in demands for case in demand.cases()]
    return with_cases(column, cases, combined=len(demands) > 1)


def loaded_columns(
    structure: Structure, pushovers: Sequence[Demands], code: Code
) -> list[LoadedColumn]:
    """Every column, with what the pushes ask of it along each axis."""
    tables = {
        axis: cases_of(structure, pushovers, axis, code, [axis])[0] for axis in structure.axes
    }
    skew = skew_cases(structure, pushovers, code) if structure.skew_columns else {}
    broken: dict[str, tuple[float, str]] = {}
    for pushover in pushovers:
        for name, share, kind in pushover.broken_columns():
            broken[name] = min((share, kind), broken.get(name, (share, kind)))
    last = last_share(pushovers)
    columns = [
        LoadedColumn(
            member.name,
            member.storey,
            checked_column(structure, member).model_copy(update={"assessment": code.settings}),
            {axis: member.clear_height(axis) for axis in tables},
            {
                axis: table[:, index]
                for axis, table in (skew if member in structure.skew_columns else tables).items()
            },
            last,
            broken.get(member.name),
            member in structure.skew_columns and structure.is_spatial,
            _wall_height(structure, member, code),
        )
        for index, member in enumerate(structure.columns)
    ]
    is_allowed = code.columns_allowed_past(is_top=True) and not structure.skew_columns
    return _with_allowances(structure, columns, code) if is_allowed else columns


def _wall_height(structure: Structure, member: ColumnMember, code: Code) -> float | None:
    if not (code.is_wall(member.column) or code.is_wall(member.column.turned())):
        return None
    return sum(each.height for each in structure.columns if each.place == member.place)


def _with_allowances(
    structure: Structure, columns: Sequence[LoadedColumn], code: Code
) -> list[LoadedColumn]:
    """Each column's limit is that under the whole spectrum, and its shear goes with its sway."""
    limits = []
    for alone in (each.alone() for each in columns):
        checks = worst(checks_of(basis_of(alone), alone, (_ROTATION,)))
        limits.append({_AXES[way]: check.capacity for (_, way), check in checks.items()})
    places = [(member.place, member.storey) for member in structure.columns]
    pieces = np.array([[places.count(place)] for place in places])
    storeys, past = [each.storey for each in columns], {}
    for axis in structure.axes:
        tables = np.array([each.tables[axis] for each in columns])
        furthest = tables[..., 0].argmax(axis=2)[..., None, None]
        rows = np.take_along_axis(tables, furthest, axis=2)[:, :, 0]
        is_past = rows[..., 0] > np.array([[each[axis]] for each in limits])
        past[axis] = shares_past(storeys, is_past, rows[..., 1] / pieces)
    found = []
    for at, each in enumerate(columns):
        most = code.columns_allowed_past(is_top=each.storey == len(structure.floors))
        measure = "the storey's shear in columns"
        allowances = {axis: Allowance(past[axis][at], most, measure) for axis in past}
        found.append(replace(each, allowances=allowances))
    return found


def member_verdict(
    name: str,
    storey: int,
    checks_at: Callable[[int], Sequence[Check]],
    mode_of: Callable[[Check], str],
    last: int | None,
    rules: Rules,
    twins: Twins | None = None,
) -> MemberVerdict:
    """The checks of any member at the target, and the share of the spectrum that fails them.

    Args:
        name: Of the member.
        storey: Its storey, or that under its floor.
        checks_at: Gives its checks at an index of SHARES.
        mode_of: Gives its failure mode, from the check that governs.
        last: The index of SHARES beyond which its demands no longer change. With None, only
            the whole spectrum is known, and no share is sought.
        rules: Which checks decide.
        twins: What has been found for others of its kind, to which it adds. A mirror image has
            the very same demands and capacities, and so needs no search of its own.
    """
    checks_at, twins = cache(checks_at), {} if twins is None else twins
    likeness = frozenset(f"{c.id} {c.demand or 0:.9g} {c.capacity:.9g}" for c in checks_at(WHOLE))
    if last is not None and likeness not in twins:
        twins[likeness] = _first_failure(checks_at, last, rules)
    share, first = twins.get(likeness) or (None, None)
    return MemberVerdict(
        name=name,
        storey=storey,
        failure_mode=mode_of(governing(checks_at(WHOLE), rules)),
        capacity_ratio=share,
        first_check=first,
        **_summed_up(checks_at(WHOLE), rules),
    )


def _summed_up(checks: Sequence[Check], rules: Rules) -> dict[str, Any]:
    largest = governing(checks, rules)
    return outcomes(checks) | {
        "rules": rules,
        "utilisation": _severity(largest, rules),
        "check": largest.id,
        "checks": tuple(check.model_copy(update={"ratio": _severity(check)}) for check in checks),
    }


def _severity(check: Check, rules: Rules = "both") -> float:
    return min(check.severity, BEYOND_MEASURE) if check.counts(rules) else 0.0


def _first_failure(
    checks_at: Callable[[int], Sequence[Check]], last: int, rules: Rules
) -> tuple[float, str] | None:
    """The share at which a check first fails, and which. Close in on it, and interpolate."""

    def utilisation(index: int) -> float:
        return max((_severity(check, rules) for check in checks_at(index)), default=0.0)

    def fails(index: int) -> bool:
        return any(check.passes is False and check.counts(rules) for check in checks_at(index))

    # The first guess is that the utilisation grows in proportion to the share.
    guess = int(np.searchsorted(SHARES * utilisation(WHOLE), 1))
    if fails(WHOLE):
        guess = max(0, min(guess, WHOLE) - 1)
        low, high = (0, guess) if fails(guess) else (guess, WHOLE)
    else:
        guess = min(max(guess, WHOLE + 1), last) if utilisation(WHOLE) > _NEAR_FAILURE else last
        low, high = (WHOLE, guess) if fails(guess) else (guess, last)
    if fails(low):
        return 0.0, governing(checks_at(low), rules).id
    if not fails(high):
        return None
    for turn in range(len(SHARES)):
        share = float(np.interp(1, [utilisation(low), utilisation(high)], SHARES[[low, high]]))
        if high - low == 1:
            break
        guess = int(np.searchsorted(SHARES, share)) if turn % 3 < 2 else (low + high) // 2
        index = min(max(guess, low + 1), high - 1)
        low, high = (low, index) if fails(index) else (index, high)
    return share, governing(checks_at(high), rules).id


def column_verdict(loaded: LoadedColumn) -> ColumnVerdict:
    """A column's verdict, by the checks of a column on its own. The model can fail it too."""
    alone = loaded.alone()
    basis = basis_of(alone)
    whole = judge(basis, alone)
    known: dict[int, Sequence[Check]] = {WHOLE: whole.checks}  # before any allowance

    def checks_at(index: int) -> list[Check]:
        rotations: Iterable[Rotations] = whole.rotations
        if index != WHOLE:
            keys = _may_govern(known, index)
            known[index], rotations = checks_and_rotations(loaded.alone(index), keys)
        checks = worst(_allowed(known[index], rotations, loaded, index, basis.code)).values()
        return [
            check.model_copy(update={"axis": _AXES[check.direction]})
            for check in checks
            if check.demand is not None
        ]

    found = member_verdict(
        loaded.name,
        loaded.storey,
        checks_at,
        lambda _: whole.failure_mode,
        loaded.last,
        whole.rules,
    )
    return ColumnVerdict(
        **dict(found) | _broken_in_model(found, loaded),
        demands=loaded.demands(),
        plies=sum(layer.plies for layer in loaded.column.cross_layers),
        warnings=tuple(dict.fromkeys(w for check in whole.checks for w in check.warnings)),
    )


def _may_govern(known: Mapping[int, Sequence[Check]], index: int) -> Collection[str]:
    """The checks to make at one of SHARES. Those far from failing at a larger one are left out."""
    larger = [at for at in known if at > index]
    checks = known[min(larger)] if larger else ()
    if not checks or any(each.passes is False and each.ratio is None for each in checks):
        return NAMES  # a case with no capacity may have had no other check made
    return {each.id for each in checks if each.severity > _NEAR_FAILURE}


def _allowed(
    given: Sequence[Check],
    rotations: Iterable[Rotations],
    loaded: LoadedColumn,
    index: int,
    code: Code,
) -> list[Check]:
    """A column's checks at one of SHARES, with any allowance of the column's storey."""
    checks = list(given)
    if not loaded.allowances or all(check.id != _ROTATION for check in checks):
        return checks
    rotations = list(rotations)
    for axis, allowance in loaded.allowances.items():
        state = NEXT_STATE[code.settings.limit_state].replace("-", "_")
        along = (each for each in rotations if each.direction == DIRECTIONS[axis])
        limits = {each.case: getattr(each, state) for each in along}
        places = [at for at, c in enumerate(checks) if c.id == _ROTATION and c.case in limits]
        own = [checks[at] for at in places]
        granted = allowance.granted(own, [limits[each.case] for each in own], index, code)
        for at, check in zip(places, granted, strict=True):
            checks[at] = check
    return checks


def _broken_in_model(found: MemberVerdict, loaded: LoadedColumn) -> dict[str, Any]:
    """What changes in a verdict because the column failed in the model."""
    if loaded.broken is None:
        return {}
    share, kind = loaded.broken
    changes: dict[str, Any] = {}
    is_first = found.capacity_ratio is None or share < found.capacity_ratio
    if found.rules == "both" and is_first and loaded.last is not None:
        changes = {"capacity_ratio": share, "first_check": kind}
    if found.passes is not False and share < 1:
        demand = stated("k", 1.0, "", "the whole spectrum")
        capacity = stated("k_fail", share, "", f"share of it at the column's {kind}", PUSHOVER)
        if loaded.last is None:
            demand = stated("n", 1.0, "", f"the column's {kind} in a time history", PUSHOVER)
            capacity = stated("n_most", 0.0, "", "no such failure is allowed")
        check = compare(SAFETY_NET, Situation(), demand, capacity, PUSHOVER)
        changes |= _summed_up([*found.checks, check], found.rules)
    return changes


class _Alike(Protocol):
    @property
    def likeness(self) -> object: ...


AnyColumn = TypeVar("AnyColumn", bound=_Alike)


def once_each(
    work: Callable[[AnyColumn], Found],
    columns: Sequence[AnyColumn],
    mapper: Mapper,
    task: str,
) -> list[Found]:
    """The work on each column, done once for those that are alike."""
    keys = [column.likeness for column in columns]
    distinct = dict(zip(keys, columns, strict=True))
    found = dict(zip(distinct, mapper(work, list(distinct.values()), task), strict=True))
    return [found[key] for key in keys]
