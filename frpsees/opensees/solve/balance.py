"""Whether a step that OpenSees calls converged is true. Exported scripts hold this text too."""

from frpsees.opensees.solve.member_damage import MemberDamage

BALANCED, ASTRAY = 0.005, 0.03  # of the squash load: for two steps in a row, and for one
STRAIN_JUMP = 0.03  # in one step, at the centroid: the solver has left the path


class Balance:
    """OpenSees can report success with a section a little out of balance, and mend it a step on."""

    def __init__(self, member: MemberDamage) -> None:
        """Check the steps that `member` reads."""
        self._member, self._unbalance = member, 0.0
        self._states: list[list[float]] = []

    def holds(self, drift_step: float) -> bool:
        """Whether the hinges are in balance, and moved no more than the step allows."""
        member, before, worst, jumped = self._member, self._unbalance, 0.0, False
        axial, at_base, at_top = member.forces[:3]
        earlier, depth = self._states or member.states, member.tables["depth"]
        for number, hinge in enumerate(member.tables["hinges"]):
            now, was = member.states[number], earlier[number]
            forces, place = len(now) // 2, hinge["place"]
            moment = (place - 1) * at_base + place * at_top
            apart = abs(now[forces] - axial) + abs(now[forces + 1] - moment) / depth
            worst = max(apart / hinge["squash"], worst)  # in this order, a NaN is kept
            turn = hinge["turn"] * abs(now[1] - was[1])
            jumped = jumped or turn > 3 * drift_step + 0.003 + 1.5 * hinge["yield_rotation"]
            jumped = jumped or abs(now[0] - was[0]) > STRAIN_JUMP
        self._unbalance, self._states = worst, member.states
        return (worst < BALANCED or before < BALANCED) and worst < ASTRAY and not jumped
