"""The checks of a joint: the code's, and that it does not fail in the model."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import compress

import numpy as np

from frpsees.assessment.checks.directions import added_across, skew_share
from frpsees.assessment.checks.members import Row, Twins, member_verdict, outermost
from frpsees.assessment.demands import WHOLE, Demands
from frpsees.assessment.verdict import SAFETY_NET, Check, MemberVerdict, Situation, compare
from frpsees.codes.code import NO_FACE, Code
from frpsees.codes.members import PUSHOVER, JointForces, JointPanel
from frpsees.codes.sheets import stated
from frpsees.column import Jacket
from frpsees.column.assessment import Rules
from frpsees.column.notation import TieSet
from frpsees.core.data import Caution, Floats
from frpsees.member.joint import DISTORTIONS, JOINT_FRP, panel_of
from frpsees.structure.grid import Axis
from frpsees.structure.members import Joint
from frpsees.structure.structure import Structure

# A push's name; and by share the bars' pull, and the shear and load above, at its largest shear.
_Case = tuple[str, Floats]
_CRUSHES = {
    "no_remedy": Caution(
        code="joint-crushes",
        message="The joint's strut crushes, whatever its FRP: enlarge the joint, or lower the "
        "demand with walls",
    )
}


def joint_verdicts(
    joints: Sequence["JointChecks"], last: int | None, rules: Rules
) -> Iterator[MemberVerdict]:
    """The verdict on each joint that has any check. `last` is as in `JointChecks.verdict`."""
    twins: Twins = {}
    return (each.verdict(last, rules, twins) for each in joints if each.at(WHOLE))


def joint_checks(
    structure: Structure, pushovers: Sequence[Demands], code: Code
) -> Iterator["JointChecks"]:
    """The checks of each joint."""
    members = structure.columns, structure.beams, structure.joints
    order: dict[object, int] = {member: at for kind in members for at, member in enumerate(kind)}
    panels = [each for joint in structure.joints for each in _panels(joint, structure.axes)]
    cases: list[list[_Case]] = [[] for _ in panels]
    for axis in structure.axes:
        # Any push may shear a skew joint most.
        is_sheared = [each.axis == axis or each.column in structure.skew_columns for each in panels]
        sheared = list(compress(panels, is_sheared))
        if not sheared:
            continue
        found = _cases(sheared, _forces(structure, sheared, order, pushovers), axis, code)
        for own, more in zip(compress(cases, is_sheared), found, strict=True):
            own += more
    turns = np.max([each.worst(np.abs(each.history.joint_rotations)) for each in pushovers], axis=0)
    checks: dict[Joint, list[_PanelChecks]] = {joint: [] for joint in structure.joints}
    for panel, own in zip(panels, cases, strict=True):
        distortions = None
        if not panel.joint.ties and not structure.has_rigid_joints:
            distortions = turns[:, order[panel.joint], structure.axes.index(panel.axis)]
        checks[panel.joint].append(_PanelChecks(panel, own, distortions, code))
    return (JointChecks(joint, each) for joint, each in checks.items())


def _panels(joint: Joint, axes: Sequence[Axis]) -> Iterator[JointPanel]:
    for axis in axes:
        panel = panel_of(joint, axis)
        if panel and joint.below:
            yield JointPanel(joint, axis, joint.below, panel)


def _forces(
    structure: Structure,
    panels: Sequence[JointPanel],
    order: Mapping[object, int],
    pushovers: Sequence[Demands],
) -> dict[Demands, Floats]:
    """The pull of the beams' bars, and the shear and load of the column above.

    In each push, each of the three is by step and panel. `order` is that of a history's members.
    """
    histories = [each.history for each in pushovers]
    in_beams = np.concatenate([each.beam_moments for each in histories])
    in_columns = np.concatenate([each.column_moments for each in histories]).sum(axis=3)
    loads = np.concatenate([each.axial for each in histories])
    found = np.zeros((3, len(loads), len(panels)))
    for at, each in enumerate(panels):
        joint, axis, above = each.joint, each.axis, each.joint.above
        ends = [joint.share(b, axis) * in_beams[:, order[b], end] for b, end in joint.beams]
        found[0, :, at] = 1000 * np.abs(np.sum(ends, axis=0)) / each.panel.lever_arm
        if above:
            parts = above.parts_along(joint.direction(axis), structure.axes)
            moment = np.abs(in_columns[:, order[above]] @ parts)
            found[1:, :, at] = 1000 * moment / above.clear_height(axis), loads[:, order[above]]
    starts = np.cumsum([len(each.axial) for each in histories[:-1]], dtype=int)
    return dict(zip(pushovers, np.split(found, starts, axis=1), strict=True))


def _cases(
    panels: Sequence[JointPanel], forces: Mapping[Demands, Floats], axis: Axis, code: Code
) -> list[list[_Case]]:
    """For each panel, the pushes along an axis. Those across add to its pull and its load."""
    across = partial(added_across, list(forces), axis, code)
    least = np.array([max(skew_share(beam) for beam, _ in each.joint.beams) for each in panels])
    more_pull = across(lambda each: each.forces.most(forces[each][0]), least)
    heavier = across(lambda each: each.forces.most(forces[each][2]))
    lighter = -across(lambda each: each.forces.most(-forces[each][2]))
    tables = []
    for pushover, (pull, shear, load) in forces.items():
        if pushover.axis == axis:
            read, in_panel = pushover.forces, pull - shear
            acting = read.at_peak(pull, in_panel) + more_pull, read.at_peak(shear, in_panel)
            loads = (read.load_with(load, in_panel) + each for each in (lighter, heavier))
            tables += [(pushover.name, np.stack([*acting, each], axis=-1)) for each in loads]
    names, values = zip(*tables, strict=True)
    return [list(zip(names, own, strict=True)) for own in np.moveaxis(values, 2, 0)]


@dataclass(frozen=True)
class JointChecks:
    """One joint, with a panel for each axis along which beams shear it."""

    joint: Joint
    panels: Sequence["_PanelChecks"]
    _found: dict[int, list[Check]] = field(default_factory=dict, init=False)

    def wearing(self, jacket: Jacket | None) -> "JointChecks":
        """The same joint under the same demands, in another jacket."""
        return self if jacket == self.joint.jacket else self._as(replace(self.joint, jacket=jacket))

    def tied(self, ties: TieSet, strength: float) -> "JointChecks":
        """Likewise with no jacket, and these ties of this strength in MPa."""
        return self._as(replace(self.joint, jacket=None, ties=ties, fyw=strength))

    def _as(self, joint: Joint) -> "JointChecks":
        panels = [copy(each) for each in self.panels]
        for each in panels:
            each.panel = replace(each.panel, joint=joint)
        return JointChecks(joint, panels)

    def at(self, index: int) -> list[Check]:
        """Every check, at one of SHARES."""
        if index not in self._found:
            self._found[index] = [check for panel in self.panels for check in panel.at(index)]
        checks = list(self._found[index])
        if crushes(checks):
            return [each if each.passes else each.model_copy(update=_CRUSHES) for each in checks]
        return checks

    def verdict(self, last: int | None, rules: Rules, twins: Twins | None = None) -> MemberVerdict:
        """With its capacity ratio, which is sought up to the index `last` of SHARES."""
        name, floor = self.joint.name, self.joint.node.floor
        return member_verdict(name, floor, self.at, _mode, last, rules, twins)


def crushes(checks: Iterable[Check]) -> bool:
    """Whether these checks fail a joint's strut."""
    return any(_mode(check) == "crushing" and not check.passes for check in checks)


def _mode(check: Check) -> str:
    return "crushing" if check.id == "joint-compression" else "shear"


class _PanelChecks:
    """A joint's panel in its cases. `distortions` are by share, if the model can fail it."""

    def __init__(
        self, panel: JointPanel, cases: Sequence[_Case], distortions: Floats | None, code: Code
    ) -> None:
        self.panel, self.cases, self.distortions, self.code = panel, cases, distortions, code
        self.against_frp = code.against_joint_frp(panel)

    def _harshest(self, index: int) -> list[tuple[str, JointForces]]:
        """The cases that may govern at one of SHARES, in their order, each with its name."""
        cases: dict[tuple[Row, ...], tuple[str, JointForces]] = {}
        for name, table in self.cases:
            pull, shear, load = table[index].tolist()
            row = pull, pull - shear, 0.0, load
            cases.setdefault((row,), (name, JointForces(pull, shear, load)))
        kept = outermost(list(cases))
        return [case for row, case in cases.items() if row in kept]

    def at(self, index: int) -> Iterator[Check]:
        """Each check in the push that is worst for it, at one of SHARES."""
        worst: dict[str, Check] = {}
        for name, forces in self._harshest(index):
            where = Situation(name)
            for key, demand, capacity, why in self.code.joint_rules(self.panel, forces):
                source = self.code.sources["joint"]
                source += f"; {JOINT_FRP}, recalled" if "p_f" in capacity else ""
                check = compare(key, where, demand, capacity, source, why or self.against_frp)
                worst[key] = max(worst.get(key, check), check, key=lambda each: each.severity)
        checks = list(worst.values())
        if self.distortions is not None:
            demand = stated("theta", self.distortions[index], "", "distortion", PUSHOVER)
            capacity = stated("theta_j", DISTORTIONS[1], "", "that at which it fails", PUSHOVER)
            reason = None if self.panel.panel.free_height else NO_FACE
            checks.append(compare(SAFETY_NET, Situation(), demand, capacity, PUSHOVER, reason))
        return (check.model_copy(update={"axis": self.panel.axis}) for check in checks)
