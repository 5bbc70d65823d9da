"""Follows one element, and weakens it as it fails. Exported scripts hold this text too."""

from collections.abc import Callable
from typing import Any

from frpsees.opensees.solve.end_strength import EndStrength
from frpsees.opensees.solve.hinge_damage import (
    LOST,
    SPLITTING,
    At,
    HingeDamage,
    place_of,
    read,
    share_of,
)
from frpsees.opensees.solve.shear_spring import ShearSpring

LEAST_STRENGTH = 0.3  # of the peak moment: below this the column has collapsed, and a run stops
# What a loss of strength is put down to: the first of these that came before it.
CAUSES = (*SPLITTING, "jacket-rupture", "bar-fracture", "core-crushing")
FASTEST_LOSS, FASTEST_SHEDDING = 0.15, 0.04  # shares in one poll, that the solver can follow
UNLOADED = 0.9999  # of its force: any further, and a spring would start on a new loop
DAMPING = 80  # by which a damaged hinge's dampers are stiffened
COLLAPSED = 0.01  # the share of its strength that a hinge has after axial failure


class MemberDamage:
    """Poll it after each step. It works in the model's units, from the member's tables."""

    def __init__(
        self, ops: Any, element: int, tables: dict[str, Any], new_tag: Callable[[], int]
    ) -> None:
        """`new_tag` gives a free tag for a parameter."""
        self.ops, self.element, self.tables, self._new_tag = ops, element, tables, new_tag
        self._parameters: dict[tuple[Any, ...], int] = {}
        self._axes, self._live = len(tables["springs"]), tables["live"]
        hinges = tables["hinges"]
        self._scales = [[1.0, 1.0, 0.0] for _ in hinges]  # fibres, prop, rubble
        self._numbers = [str(hinge["section"]) for hinge in hinges]
        self._others = [  # for each hinge, the rest of those at its end
            [k for k, other in enumerate(hinges) if other["end"] == hinge["end"] and k != number]
            for number, hinge in enumerate(hinges)
        ]
        self._damped = False
        self.begin()

    def begin(self) -> None:
        """Forget the history."""
        hinges = self.tables["hinges"]
        self.polls, self.strength_left = 0, 1.0
        self.seen: dict[str, tuple[int, int]] = {}  # the poll and the hinge of each kind of event
        self.hinges = [HingeDamage(hinge, self.tables) for hinge in hinges]
        self._tried = 0.0  # the most shear so far, over the nominal
        self.springs = [ShearSpring(table) for table in self.tables["springs"]]
        self._has_swayed = False
        self._ends = {hinge["end"]: EndStrength(0.05 * hinge["squash"]) for hinge in hinges}

    def poll(self) -> None:
        """Read the step just taken, note its events, and set the strength for the next."""
        self.read()
        self.judge()
        self.polls += 1

    def read(self) -> None:
        """The element's forces and rotations, and its hinges' strains and forces."""
        ops, tag = self.ops, self.element
        self.forces, self.turns = ops.basicForce(tag), ops.basicDeformation(tag)
        self.states: list[list[float]] = []
        for number in self._numbers:
            self.states.append(ops.eleResponse(tag, "section", number, "forceAndDeformation"))

    def judge(self) -> None:
        """Act on what has been read."""
        forces, turns, states, loads = self.forces, self.turns, self.states, self.tables["loads"]
        load = -forces[0]
        at = place_of(load, loads)
        bends: list[complex]
        if self._axes == 1:
            bends, chords, moments = [state[1] for state in states], turns[1:], forces[1:]
        else:
            bends = [complex(state[1], state[2]) for state in states]
            chords = [complex(turns[1], turns[3]), complex(turns[2], turns[4])]
            moments = [complex(forces[1], forces[3]), complex(forces[2], forces[4])]
        shear = (moments[0] + moments[1]) / self.tables["length"]
        for number, damage in enumerate(self.hinges):
            strain, rotation = -states[number][0], chords[damage.hinge["end"]]
            for other in self._others[number]:
                rotation -= self._plastic_rotation(other, bends[other])
            damage.turn(rotation, at)
            kinds = damage.strained(strain, bends[number], at)
            if damage.kind and damage.kind not in self.seen:
                kinds.append(damage.kind)
            if damage.falls(load, strain):
                kinds.append("axial-failure")
            for kind in kinds:
                self.seen.setdefault(kind, (self.polls, number))
        self.springs[0].carry(shear.real)
        if self._axes == 2:
            self.springs[1].carry(shear.imag)
        if not self._has_swayed and self._sways(chords, shear):
            self._has_swayed = True
            for axis, spring in enumerate(self.springs):
                spring.shape(at)
                self.set_spring(axis, spring.highest)
            if not self._live:
                self.wake()
        if self._live:
            self._weaken(load, shear, at)
        damaged = self.is_damaged
        if self._live and damaged:
            self._damp(bends)
        self._measure_strength(chords, moments, load, at, damaged)

    def _plastic_rotation(self, number: int, bend: complex) -> complex:
        """What a hinge adds to the chord rotation. Others at its end do not bear that part."""
        hinge = self.hinges[number].hinge
        if abs(bend) <= hinge["yield_curvature"]:
            return 0.0
        plastic = bend * (1 - hinge["yield_curvature"] / abs(bend))
        rotation: complex = (1 if hinge["end"] else -1) * hinge["turn"] * plastic
        return rotation

    def _sways(self, chords: list[complex], shear: complex) -> bool:
        """Once a column is polled as it sways, its limits come out of its materials."""
        sway = max(map(abs, chords)) / self.tables["hinges"][0]["yield_rotation"]
        strength = min(spring.strength for spring in self.springs)
        return bool(sway > 0.15 or abs(shear) > 0.3 * strength)

    def wake(self) -> None:
        """Give the materials the laws that they have from now on."""
        self._live = True
        for hinge in self.tables["hinges"]:
            for material, name, value in hinge["waking"]:
                self.set(value, hinge["section"], "section", "material", material, name)

    def _weaken(self, load: float, shear: complex, at: At) -> None:
        """Bring the springs and the hinges to the strength that they have left."""
        if self.tables["can_shear"]:
            self._hold_shear(shear, at)
        for number, damage in enumerate(self.hinges):
            scales = self._scales[number]
            if damage.collapse_load is not None:
                fibres = max(COLLAPSED, (1 - 3 * FASTEST_SHEDDING) * scales[0])
                held = max(COLLAPSED, scales[1] - FASTEST_SHEDDING)
                self.scale(damage.hinge, scales, fibres, held, damage.collapse_load)
            elif damage.left < 1 and damage.kind != "shear-failure":
                fibres = max(damage.left, scales[0] - FASTEST_LOSS)
                self.scale(damage.hinge, scales, fibres, 1.0, load)

    def _damp(self, bends: list[complex]) -> None:
        """Take the stress off each hinge's dampers, so that they resist only the next step."""
        for hinge, state, bend in zip(self.tables["hinges"], self.states, bends, strict=True):
            for material, y, z, modulus in hinge["dampers"]:
                where = hinge["section"], "section", "material", material
                self.set(y * bend.real - z * bend.imag - state[0], *where, "epsInit")
                if not self._damped:
                    self.set(DAMPING * modulus, *where, "E")
        self._damped = True

    def scale(
        self, hinge: dict[str, Any], scales: list[float], fibres: float, held: float, load: float
    ) -> None:
        """Leave a hinge a share of its strength. Its rubble takes `held` of the load so lost."""
        changes = []
        if abs(fibres - scales[0]) > 0.0002 * fibres:
            scales[0] = fibres
            changes += [(*setting, fibres) for setting in hinge["strengths"]]
        if held != scales[1]:
            scales[1] = held
            changes.append((*hinge["prop"], held * (held > COLLAPSED)))
        rubble = held * (1 - scales[0]) * load
        if changes or abs(rubble - scales[2]) > 1e-4 * hinge["squash"]:
            scales[2] = rubble
            changes.append((*hinge["rubble"], rubble))
        for material, name, value, factor in changes:
            self.set(value * factor, hinge["section"], "section", "material", material, name)

    def _hold_shear(self, shear: complex, at: At) -> None:
        """The springs have the weakest zone's strength, or what is left after it has failed."""
        tried = abs(share_of(shear, self.tables["shears"], at))
        if tried > self._tried:
            self._tried = tried
        if "shear-failure" not in self.seen and not self._nears_shear_strength(abs(shear), at):
            return
        used = [share_of(shear, damage.capacities["shear_strength"], at) for damage in self.hinges]
        ranks = [(abs(each), abs(h.rotation)) for each, h in zip(used, self.hinges, strict=True)]
        number = ranks.index(max(ranks))
        weakest, most = self.hinges[number], used[number]
        if abs(most) > 0.98 and not weakest.kind:
            weakest.kind = "shear-failure"
            self.seen.setdefault(weakest.kind, (self.polls, number))
        left = min(
            [1.0, *(damage.left for damage in self.hinges if damage.kind == "shear-failure")]
        )
        slant = max(abs(most.real), abs(most.imag)) / abs(most) if most else 1.0
        for axis, spring in enumerate(self.springs):
            strength = read(weakest.capacities["shear_strength"][axis], at)
            if left < 1:
                strength = left * min(strength, self._tried * read(self.tables["shears"][axis], at))
            if abs(slant * strength - spring.strength) > 0.01 * spring.strength:
                self.set_spring(axis, slant * max(strength, (1 - FASTEST_LOSS) * abs(shear)))

    def _nears_shear_strength(self, shear: float, at: At) -> bool:
        """Whether a shear is 60 % of any spring's strength, or of any zone's."""
        for axis, spring in enumerate(self.springs):
            if shear >= 0.6 * spring.strength:
                return True
            for damage in self.hinges:
                if shear >= 0.6 * read(damage.capacities["shear_strength"][axis], at):
                    return True
        return False

    def set_spring(self, axis: int, strength: float) -> None:
        """Give a spring a new strength.

        The force that it remembers must change with its envelope. So it is unloaded for a moment,
        by an initial strain, and comes back to where it was along its new lines.
        """
        spring, section = self.springs[axis], self.tables["spring_section"]
        where = section, "material", spring.table["material"]

        def force() -> float:
            forces = self.ops.eleResponse(self.element, "section", section, "force")
            return float(forces[axis - self._axes])

        carried = force()
        if abs(carried) > 1e-6 * spring.strength:
            nudge = -0.01 * carried / spring.table["stiffness"]
            self.set(nudge, *where, "epsInit")
            self.set(UNLOADED * nudge * carried / (carried - force()), *where, "epsInit")
        for name, value in (spring.hold(strength) | {"epsInit": 0.0}).items():
            self.set(value, *where, name)

    def set(self, value: float, *path: Any) -> None:
        """Set a material's parameter. `path` begins with the number of its section."""
        tag = self._parameters.get(path)
        if tag is None:
            tag = self._parameters[path] = self._new_tag()
            self.ops.parameter(tag, "element", self.element, "section", str(path[0]), *path[1:])
        self.ops.updateParameter(tag, value)

    @property
    def is_damaged(self) -> bool:
        """Whether there has been more than cracking and yield."""
        return len(self.seen) > ("cracking" in self.seen) + ("yield" in self.seen)

    def _measure_strength(
        self, chords: list[complex], moments: list[complex], load: float, at: At, damaged: bool
    ) -> None:
        """Judge the strength that is left: by the end moments, and by what has been taken away."""
        left, margin = 1.0, 0.0
        for end, strength in self._ends.items():
            moment = share_of(moments[end], self.tables["moments"][end], at)
            along = (
                (chords[end], moment) if self._axes == 1 else strength.along(chords[end], moment)
            )
            if along:  # the margin lets the moment itself show the loss first
                share, margin = strength.left(along[0].real, along[1].real, load, damaged), 0.05
                if share < left and self.may_soften(end):
                    left = share
        if damaged:
            left = min(left, margin + min([damage.left for damage in self.hinges]))
        if left < self.strength_left:
            self.strength_left = left
            if left <= LOST and "strength-loss" not in self.seen:
                ranks = [
                    (-h.left, abs(s[1])) for h, s in zip(self.hinges, self.states, strict=True)
                ]
                self.seen["strength-loss"] = self.polls, ranks.index(max(ranks))

    def may_soften(self, end: int) -> bool:
        """Whether a fall in this end's moment is a loss of strength. On a rig it always is."""
        return True

    def cause(self) -> str:
        """Why the column has lost strength."""
        lost = self.seen.get("strength-loss", (self.polls,))[0]
        before = [kind for kind in CAUSES if kind in self.seen and self.seen[kind][0] <= lost]
        return [*before, "core-crushing" if "core-crushing" in self.seen else "strength-loss"][0]

    def ending(self) -> str:
        """Why a run should stop here; empty if it should go on."""
        if "jacket-rupture" in self.seen and any(damage.ruptured for damage in self.hinges):
            return "jacket-rupture"
        if "axial-failure" in self.seen:
            return self.cause() if self.cause() in SPLITTING else "axial-failure"
        if self.strength_left < LEAST_STRENGTH and (
            any(damage.is_residual for damage in self.hinges)
            or not any(damage.kind for damage in self.hinges)
        ):
            return self.cause()
        return ""
