"""The checks that a code makes of a whole storey: its drift, and how near it is to a mechanism."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from frpsees.analyses.response import sway
from frpsees.assessment.cases import directions
from frpsees.assessment.checks.directions import added_across
from frpsees.assessment.checks.members import member_verdict
from frpsees.assessment.demands import Demands, last_share
from frpsees.assessment.verdict import DIRECTIONS, Check, MemberVerdict, Situation, compare
from frpsees.codes.code import Code
from frpsees.codes.members import PUSHOVER
from frpsees.codes.sheets import stated, unwrapped
from frpsees.core.data import Floats
from frpsees.core.steps import Sheet
from frpsees.guidelines import lap_splice
from frpsees.member.landing import whole_rotations
from frpsees.structure.grid import Axis
from frpsees.structure.members import ALONG
from frpsees.structure.structure import Structure


def storey_verdicts(
    structure: Structure, pushovers: Sequence[Demands], code: Code
) -> Iterator[MemberVerdict]:
    """The verdict on each storey; none, if the code has no rule at this limit state."""
    checks: _Drift | _Hinges
    is_serviceable = code.settings.limit_state == "damage-limitation"
    if is_serviceable and code.storey_drift_limit:
        checks = _Drift(structure, pushovers, code, code.storey_drift_limit)
    elif not is_serviceable and code.hinged_shear_limit:
        checks = _Hinges(structure, pushovers, code, code.hinged_shear_limit)
    else:
        return
    last, rules = last_share(pushovers), code.settings.rules
    for storey in range(1, len(structure.floors) + 1):
        at = partial(_worst_along_each_axis, checks, structure.axes, storey)
        yield member_verdict(str(storey), storey, at, lambda _: checks.mode, last, rules)


def _worst_along_each_axis(
    checks: "_Drift | _Hinges", axes: Sequence[Axis], storey: int, index: int
) -> list[Check]:
    found = []
    for axis in axes:
        pushes = (n for n, each in enumerate(checks.pushovers) if each.axis == axis)
        check = max((checks.at(n, storey, index) for n in pushes), key=lambda each: each.severity)
        found.append(check.model_copy(update={"axis": axis}))
    return found


class _Drift:
    """A storey's drift, at the column where it is largest."""

    mode = "drift"

    def __init__(
        self, structure: Structure, pushovers: Sequence[Demands], code: Code, limit: float
    ) -> None:
        self.pushovers, self.source = pushovers, code.sources["storey-drift"]
        self.limit = stated("theta_lim", limit, "", "the code's limit", self.source)
        added = {
            axis: added_across(pushovers, axis, code, partial(_drifts_along, structure, axis))
            for axis in structure.axes
        }
        self.drifts = [each.most(each.drifts) + added[each.axis] for each in pushovers]

    def at(self, push: int, storey: int, index: int) -> Check:
        drift = stated("theta", self.drifts[push][index, storey - 1], "", "storey drift", PUSHOVER)
        where = Situation(self.pushovers[push].name)
        return compare("storey-drift", where, drift, self.limit, self.source)


def _drifts_along(structure: Structure, axis: Axis, pushover: Demands) -> Floats:
    """By share and storey: the largest drift along an axis, which a push across gives by twist."""
    floors, along, drifts = pushover.history.floors, structure.axes.index(axis), []
    for storey, height in enumerate(structure.storey_heights, 1):
        points = np.array([each.head.plan for each in structure.columns if each.storey == storey])
        above, below = (sway(structure, floors, floor, points) for floor in (storey, storey - 1))
        drifts.append(np.abs(above - below)[..., along].max(axis=1) / height)
    return pushover.most(np.transpose(drifts))


class _Hinges:
    """The share of a storey's shear in columns that are past damage limitation at both ends."""

    mode = "mechanism"

    def __init__(
        self, structure: Structure, pushovers: Sequence[Demands], code: Code, limit: float
    ) -> None:
        self.pushovers, self.source = pushovers, code.sources["storey-shear"]
        self.limit = stated("r_most", limit, "", "the most that they may carry", self.source)
        self.storeys = np.array([member.storey for member in structure.columns])
        columns = structure.columns
        limits = np.transpose([_damage_limits(structure, axis, code) for axis in structure.axes])
        is_skew = np.array([member in structure.skew_columns for member in columns])
        pieces = Counter((member.place, member.storey) for member in columns)
        counts = np.array([pieces[member.place, member.storey] for member in columns])
        self.shears, self.is_hinged = [], []
        for pushover in pushovers:
            axis, history = pushover.axis, pushover.history
            lengths = np.array([member.clear_height(axis) for member in columns])
            parts = np.array([m.parts_along(ALONG[axis], structure.axes) for m in columns])
            shears = 1000 * np.abs((history.column_moments.sum(axis=3) * parts).sum(axis=2))
            ends = whole_rotations(structure, history.column_rotations, axis)
            used = pushover.most(np.abs(ends)) / limits[..., None]
            acts = is_skew[:, None] | (np.array(structure.axes) == axis)
            self.shears.append(pushover.forces.most(shears / lengths / counts))
            self.is_hinged.append(np.linalg.norm(used * acts[..., None], axis=2).min(axis=2) > 1)

    def at(self, push: int, storey: int, index: int) -> Check:
        shears = np.where(self.storeys == storey, self.shears[push][index], 0)
        sheet = Sheet(self.source)
        hinged = float(shears[self.is_hinged[push][index]].sum())
        sheet.state("V_hinged", hinged, "kN", "shear of those columns", PUSHOVER)
        sheet.state("V_all", float(shears.sum()), "kN", "and of all the storey's", PUSHOVER)
        sheet.let("r_V", "V_hinged/max(0.001, V_all)", meaning="their share")
        where = Situation(self.pushovers[push].name)
        return compare("storey-shear", where, sheet.done(), self.limit, self.source)


def _damage_limits(structure: Structure, axis: Axis, code: Code) -> Floats:
    """Each column's rotation at damage limitation. One with a free top cannot hinge there."""
    limits = []
    for member in structure.columns:
        ((_, column),) = directions(structure.bent_column(member, axis), DIRECTIONS[axis])
        bare = lap_splice.continuous(unwrapped(column))
        is_held = column.require_member("a hinge").ends == "fixed"
        limits.append(code.rotations(bare)["theta_DL"] if is_held else np.inf)
    return np.array(limits)
