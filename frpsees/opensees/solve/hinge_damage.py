"""The damage of one hinge. Exported scripts hold this text, so it needs only Python itself.

A rotation, a curvature or a shear is a complex number: along the depth, and along the width. In a
plane it is real. `at` is a place in the tables: the index of a load, and the way on to the next.
"""

import math
from bisect import bisect
from itertools import starmap
from typing import Any

At = tuple[int, float]

LOST = 0.8  # the share of its strength at which a column has failed
SPLITTING = ("shear-failure", "lap-splice-failure")


def place_of(load: float, loads: list[float]) -> At:
    """Where an axial load lies among those of the tables."""
    index = bisect(loads, load, 1, len(loads) - 1) - 1
    share = (load - loads[index]) / (loads[index + 1] - loads[index])
    return index, share if 0 <= share <= 1 else float(share > 1)


def read(table: list[float], at: At) -> float:
    """A table's value under the present load."""
    index, share = at
    return table[index] + share * (table[index + 1] - table[index])


def share_of(vector: complex, tables: list[list[float]], at: At) -> complex:
    """Each component over its own table's value. The two interact on an ellipse."""
    if len(tables) == 1:
        return vector / read(tables[0], at)
    return complex(vector.real / read(tables[0], at), vector.imag / read(tables[1], at))


def strength_left(
    demand: float, onset: float, capacity: float, end: float, residual: float
) -> float:
    """The share of the strength: all at the onset, LOST at the capacity, then the residual."""
    if demand < capacity:
        return 1 - (1 - LOST) * (demand - onset) / (capacity - onset)
    return max(residual, LOST - (LOST - residual) * (demand - capacity) / (end - capacity))


class Bar:
    """An outer bar. It buckles when it is pushed back too far, and breaks by low-cycle fatigue.

    Miner's sum is over the half cycles that rainflow counting finds, with the present one so far.
    """

    def __init__(
        self, y: float, z: float, one_cycle: float, exponent: float, ultimate: float
    ) -> None:
        """A range of `one_cycle` breaks it in a cycle, and a stretch of `ultimate` at once."""
        self.y, self.z, self._one_cycle, self._power = y, z, one_cycle, -1 / exponent
        self._ultimate, self.life_used = ultimate, 0.0
        self._turns, self._stretch = [0.0, 0.0], 0.0
        self._present = 0.0  # the life that the present half cycle has used

    def follow(self, strain: float, bowing: float, kink: float, free: float) -> str:
        """The event at this mean strain, if any.

        It bows once it has been shortened by `bowing` from its furthest stretch, and its kink then
        adds `kink` times the rest. It buckles when the `free` share of its shortening is that much.
        """
        if -strain > self._stretch:
            self._stretch = -strain
        shortening = strain + self._stretch
        bowed = shortening - bowing
        self.life_used += self._count(strain + kink * bowed if bowed > 0 else strain)
        if strain > 0:
            return "bar-buckling" if free * shortening >= bowing else ""
        return "bar-fracture" if self.life_used >= 1 or self._stretch >= self._ultimate else ""

    @property
    def severity(self) -> float:
        """Its strains so far, over those that would just have broken it."""
        return max(math.pow(self.life_used, 1 / self._power), self._stretch / self._ultimate)

    def _count(self, strain: float) -> float:
        """What this step adds to Miner's sum."""
        turns, half = self._turns, self._half_cycle
        if (strain - turns[-1]) * (turns[-1] - turns[-2]) < 0:
            turns.append(turns[-1])
            self._present = 0.0
        turns[-1] = strain
        before, self._present = self._present, half(strain - turns[-2])
        added = self._present - before
        while len(turns) > 3:
            a, b, c, d = turns[-4:]
            if abs(c - b) > abs(d - c) or abs(c - b) > abs(b - a):
                break
            added += half(c - b) + half(d - a) - half(b - a) - self._present
            self._present = half(d - a)
            del turns[-3:-1]
        return added

    def _half_cycle(self, extent: float) -> float:
        return math.pow(abs(extent) / self._one_cycle, self._power) / 2


class HingeDamage:
    """One hinge against its limits of strain, and against the rotation that it can bear."""

    def __init__(self, hinge: dict[str, Any], member: dict[str, Any]) -> None:
        """Begin with an undamaged hinge."""
        self.hinge, self._member = hinge, member
        self.kind = ""  # of the failure that has begun
        self.left = 1.0  # the share of its strength
        self.rotation: complex = 0.0
        self.collapse_load: float | None = None  # the axial load that it could no longer carry
        self.ruptured = False  # its jacket has, and it cannot go on without
        self._centre: complex = 0.0  # of the rotations that do no harm
        self._curvature: complex = 0.0
        self._cumulative = self._open = 0.0
        self._bars = [Bar(*bar) for bar in hinge["bars"]]
        self._yielded = self._fractured = False
        # Each limit of strain gains the distance to the furthest of its points.
        self._await([(*each, max(starmap(math.hypot, each[2]))) for each in hinge["strains"]])
        self._rely_on(hinge["whole"])

    def _await(self, strains: list[Any]) -> None:
        """Look out for these limits of strain, and note the nearest each way."""
        self._strains = strains
        self._compression = min([1.0, *(strain for _, strain, _, _ in strains if strain > 0)])
        self._tension = max([-1.0, *(strain for _, strain, _, _ in strains if strain < 0)])
        self._radius = max([0.0, *(radius for _, _, _, radius in strains)])

    def _rely_on(self, capacities: dict[str, Any]) -> None:
        """Use these tables from now on."""
        self.capacities = capacities
        self._earliest = min(min(way) for ways in capacities["onset"] for way in ways)

    def inherit(self, earlier: "HingeDamage") -> None:
        """Take over the damage of the same hinge before its repair, and the fatigue of its bars."""
        self._cumulative, self._yielded = earlier._cumulative, earlier._yielded
        for bar, before in zip(self._bars, earlier._bars, strict=False):
            bar.life_used = before.life_used

    def strained(self, strain: float, curvature: complex, at: At) -> list[str]:
        """The events that a plane of strain brings, the earliest first. Compression is positive."""
        reach, kinds = abs(curvature) * self._radius, []
        if (curvature * self._curvature.conjugate()).real < 0:
            self._open = self._member["open_cracks"] * max(0.0, -strain)
        self._curvature = curvature
        if strain + reach + self._open >= self._compression or strain - reach <= self._tension:
            kinds = self._passed(strain, curvature)
            if kinds:
                self._await([each for each in self._strains if each[0] not in kinds])
                self._yielded = self._yielded or "yield" in kinds
        if self._yielded and self._bars:
            kinds += self._follow_bars(strain, curvature, at)
        if "jacket-rupture" in kinds:
            self._rely_on(self.hinge["bare"])
            capacity = self._limit("capacity", at)
            self.ruptured = self._demand >= capacity or (
                capacity > 1 and self.hinge["outlasts_ties"]
            )
        return kinds

    def _passed(self, strain: float, curvature: complex) -> list[str]:
        """The awaited limits that a plane of strain has passed, the furthest passed first."""
        y, z, size, passed = curvature.real, curvature.imag, abs(curvature), []
        for kind, limit, points, radius in self._strains:
            centre = strain + self._open if kind == "jacket-rupture" else strain
            if centre / limit + size * radius / abs(limit) >= 1:
                share = max([(centre + y * a + z * b) / limit for a, b in points])
                if share >= 1:
                    passed.append((share, kind))
        return [kind for _, kind in sorted(passed, reverse=True)] if passed else []

    def _follow_bars(self, strain: float, curvature: complex, at: At) -> list[str]:
        """The outer bars' events. After a fracture the strength goes, as those further in break."""
        tables, y, z = self.capacities, curvature.real, curvature.imag
        bowing, kink, free, kinds = tables["bowing"], tables["kink"], tables["free"], []
        for bar in self._bars:
            kind = bar.follow(strain + y * bar.y + z * bar.z, bowing, kink, free)
            if kind:
                kinds.append(kind)
        if "bar-fracture" in kinds:
            self._fractured, self.kind = True, self.kind or "bar-fracture"
        if self._fractured:
            severity, capacity = (
                max(bar.severity for bar in self._bars),
                self._limit("fracture", at),
            )
            end, residual = self._member["fracture_spread"] * capacity, self._member["residual"]
            self.left = min(self.left, strength_left(severity, 1.0, capacity, end, residual))
        return kinds

    @property
    def _demand(self) -> float:
        """The rotation, and what the cycles so far are worth."""
        return abs(self.rotation) + self._cumulative

    def _limit(self, name: str, at: At) -> float:
        """One of the rotations in the tables, for the direction in which the hinge is bent."""
        way, tables = self.rotation or 1.0, self.capacities[name]
        if len(tables) == 1:
            return read(tables[0][way.real < 0], at)
        return abs(way / share_of(way, [tables[0][way.real < 0], tables[1][way.imag < 0]], at))

    def turn(self, rotation: complex, at: At) -> None:
        """Follow the chord rotation, and take the strength down if it is past the limit."""
        member, split = self._member, self.kind in SPLITTING
        self.rotation, slack = rotation, rotation - self._centre
        travel = abs(slack) - self.hinge["yield_rotation"] * (0.5 if split else 1.0)
        if travel > 0:
            self._centre += slack * travel / abs(slack)
            self._cumulative += travel * (self.capacities["wear"] + split * member["failed_wear"])
        demand = abs(rotation) + self._cumulative
        if demand <= self._earliest or demand <= (onset := self._limit("onset", at)):
            return
        axis = int(abs(rotation.imag) > abs(rotation.real))
        kinds = self.capacities["kinds"][axis][(rotation.imag if axis else rotation.real) < 0]
        self.kind = self.kind or kinds[at[0] + round(at[1])]
        capacity, end = self._limit("capacity", at), self._limit("end", at)
        self.left = min(self.left, strength_left(demand, onset, capacity, end, member["residual"]))

    @property
    def is_residual(self) -> bool:
        """Whether nothing but the residual is left."""
        return bool(self.left <= self._member["residual"])

    def falls(self, load: float, strain: float) -> bool:
        """Whether it now fails to carry its load: crushed to the centre, or at its residual."""
        hinge, residual = self.hinge, self._member["residual"]
        crushed = load > hinge["squash"] or (load > 0 and strain >= hinge["crushing"])
        if self.collapse_load is None and (
            crushed
            or (self.left <= residual and not -hinge["tearing"] < load / residual < hinge["squash"])
        ):
            self.collapse_load = load
            return True
        return False
