"""Whether a step that OpenSees calls converged is true. Exported scripts hold this text too."""

import math

from frpsees.opensees.solve.member_damage import MemberDamage

BALANCED, ASTRAY = 0.005, 0.03  # of the squash load: for two steps in a row, and for one
STRAIN_JUMP = 0.03  # in one step, at the centroid: the solver has left the path


class Balance:
    """OpenSees can report success with a section a little out of balance, and mend it a step on.

    Now and then it also reports success with a hinge bent far beyond what its element allows.
    """

    def __init__(self, member: MemberDamage) -> None:
        """Check the steps that `member` reads."""
        self._member, self._unbalance = member, 0.0
        self._axes = len(member.tables["springs"])
        self._states: list[list[float]] = []
        self._ends: list[float] = []

    def holds(self, drift_step: float) -> bool:
        """Whether a specimen's hinges are in balance, and moved no more than the step allows."""
        member, before, worst, jumped = self._member, self._unbalance, 0.0, False
        axial, at_base, at_top = member.forces[:3]
        earlier, depth = self._states or member.states, member.tables["depth"]
        for number, hinge in enumerate(member.tables["hinges"]):
            now, place = member.states[number], hinge["place"]
            forces, moment = len(now) // 2, (place - 1) * at_base + place * at_top
            apart = abs(now[forces] - axial) + abs(now[forces + 1] - moment) / depth
            worst = max(apart / hinge["squash"], worst)  # in this order, a NaN is kept
            jumped = jumped or abs(now[0] - earlier[number][0]) > STRAIN_JUMP
        self._unbalance, jumped = worst, self._has_turned_beyond(drift_step) or jumped
        return (worst < BALANCED or before < BALANCED) and worst < ASTRAY and not jumped

    def follows_its_ends(self) -> bool:
        """Whether the hinges of a frame's column turned no more than its own ends allow."""
        before, self._ends = self._ends, self._member.turns[1:5]
        return not self._has_turned_beyond(math.dist(self._ends, before or self._ends))

    def _has_turned_beyond(self, step: float) -> bool:
        """A hinge may take all of a step's rotation, and all by which the rest springs back."""
        member, bends = self._member, slice(1, 1 + self._axes)
        earlier, self._states = self._states or member.states, member.states
        for hinge, now, was in zip(member.tables["hinges"], member.states, earlier, strict=True):
            turn = hinge["turn"] * math.dist(now[bends], was[bends])
            if turn > 3 * step + 0.003 + 1.5 * hinge["yield_rotation"]:
                return True
        return False
