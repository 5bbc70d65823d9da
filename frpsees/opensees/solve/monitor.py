"""The one monitor: it follows the damage of an element, and keeps its record."""

import math
from array import array
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frpsees.core.data import Floats
from frpsees.core.ends import Damage, End
from frpsees.opensees.library import load_opensees
from frpsees.opensees.model.domain import free_tag
from frpsees.opensees.model.element import Layout
from frpsees.opensees.solve.member_damage import MemberDamage

PARTS = ("cover", "core", "bars")  # whose outermost fibres are recorded
_LIKE_LOAD = 0.01  # of the squash load
_BLOWN = 1e4  # a strain beyond the fuse's limit


@dataclass(frozen=True)
class DamageEvent:
    """The first time that a kind of damage was seen."""

    kind: Damage
    step: int  # the number of the poll, from 0
    height: float  # mm from the first node

    def __str__(self) -> str:
        """The event in words."""
        return f"{self.kind.replace('-', ' ')} at step {self.step}, height {self.height:g}"


class Monitor(MemberDamage):
    """It is polled after each step, and knows nothing of what made the step."""

    def __init__(self, element: int, layout: Layout, quiet: float = 0.0) -> None:
        """Follow that element. Until it is damaged, a turn of under `quiet` is only recorded."""
        self.layout, self._fused, self._quiet = layout, False, quiet
        self._like_load = _LIKE_LOAD * layout.tables["hinges"][0]["squash"]
        super().__init__(load_opensees(), element, layout.tables, lambda: free_tag("parameter"))
        self._fibres = {
            (station, part): fibre
            for station, hinge in enumerate(self.tables["hinges"])
            for part, fibre in hinge["outermost"].items()
            if part in PARTS
        }
        self._stresses = [
            self._request(self.tables["hinges"][station]["section"], fibre, "stress")
            for (station, _), fibre in self._fibres.items()
        ]
        fuse = 0.0, 0.0, self.tables["fuse"]
        self._fuse = self._request(self.tables["spring_section"], fuse, "tangent")

    def _request(self, section: int, fibre: tuple[float, ...], name: str) -> tuple[int | str, ...]:
        """That for a fibre's response. OpenSees would turn numbers into text each time."""
        return self.element, *map(str, ("section", section, "section", "fiber", *fibre, name))

    def begin(self) -> None:
        """Forget the history and the record."""
        super().begin()
        self._judged: tuple[float, list[float]] = math.inf, []
        self._rotations: list[float] = []  # of the ends, at the last poll
        self.last_turn = 0.0  # how far the ends turned in the last step, in radians
        # Each poll adds the forces, the turns, the hinges' states, and the fibres' stresses.
        self._record = array("d")

    def poll(self) -> None:
        """Judge the step just taken, and record it."""
        self.read()
        row, respond = self.forces + self.turns, self.ops.eleResponse
        for state in self.states:
            row += state
        for request in self._stresses:
            row += respond(*request)
        (load, rotations), now = self._judged, self.turns[1:5]
        if (
            abs(self.forces[0] - load) > self._like_load
            or math.dist(now, rotations) >= self._quiet
            or self.is_damaged
        ):
            self.judge()
            self._judged = self.forces[0], now
        self.last_turn, self._rotations = math.dist(now, self._rotations or now), now
        self.polls += 1
        self._record.fromlist(row)

    def wrapped(self, layout: Layout) -> "Monitor":
        """Wrap the column where it stands, and return a monitor for what follows."""
        for hinge, scales in zip(self.tables["hinges"], self._scales, strict=True):
            self.scale(hinge, scales, 1.0, 1.0, 0.0)
        self._loosen_dampers()
        after = Monitor(self.element, layout)
        after.wake()
        after.springs = self.springs
        for damage, earlier in zip(after.hinges, self.hinges, strict=True):
            damage.inherit(earlier)
        return after

    def _loosen_dampers(self) -> None:
        """Put them back as they were built."""
        for hinge in self.tables["hinges"] if self._damped else ():
            for material, _, _, modulus in hinge["dampers"]:
                for name, value in (("epsInit", 0.0), ("E", modulus)):
                    self.set(value, hinge["section"], "section", "material", material, name)
        self._damped = False

    def notice_a_reset(self) -> None:
        """`ops.reset()` mends the fuse, but not what has been set in the materials."""
        if self._fused:
            if self.ops.eleResponse(*self._fuse) < self._half_whole:
                return
            self.begin()
            for hinge, scales in zip(self.tables["hinges"], self._scales, strict=True):
                self.scale(hinge, scales, 1.0, 1.0, 0.0)
            self._loosen_dampers()
            for axis, spring in enumerate(self.springs if self._live else ()):
                self.set_spring(axis, spring.strength)
        section, fuse = self.tables["spring_section"], self.tables["fuse"]
        for strain in (_BLOWN, 0.0):
            self.set(strain, section, "section", "material", fuse, "epsInit")
        self._fused = True

    @cached_property
    def _half_whole(self) -> list[float]:
        """Half the response of a fuse that has not blown."""
        return [
            self.layout.stations[0].hinge.column.concrete.modulus * self.layout.units.stress / 2
        ]

    @property
    def events(self) -> list[DamageEvent]:
        """The events so far, in their order."""
        stations, length = self.layout.stations, self.layout.length
        return [
            DamageEvent(Damage(kind), step, stations[hinge].place * length)
            for kind, (step, hinge) in self.seen.items()
        ]

    @property
    def end(self) -> End | None:
        """Why a run should stop here, if it should."""
        return End(ending) if (ending := self.ending()) else None

    def _recorded(self, start: int, stop: int | None) -> Floats:
        """Those values of each row of the record. A view would stop the record from growing."""
        return np.frombuffer(self._record).reshape(self.polls, -1)[:, start:stop].copy()

    @property
    def end_forces(self) -> Floats:
        """The element's basic forces at each poll."""
        return self._recorded(0, 3 * self._axes)

    @property
    def end_turns(self) -> Floats:
        """The element's basic deformations at each poll."""
        return self._recorded(3 * self._axes, 6 * self._axes)

    @property
    def sections(self) -> Floats:
        """By poll and hinge, its deformations and then its forces."""
        states = self._recorded(6 * self._axes, -len(self._fibres))
        return states.reshape(self.polls, len(self.hinges), -1)

    @property
    def critical(self) -> int:
        """The index of the hinge that has bent most."""
        reach = np.abs(self.sections[:, :, 1 : 1 + self._axes]).max(axis=(0, 2))
        return int(np.argmax(np.round(reach / max(reach.max(), 1e-300), 6)))

    def moment_curvature(self, station: int, axis: int = 0) -> tuple[Floats, Floats]:
        """The hinge's curvature, and the moment at its end. Positive compresses +y, or +z."""
        sign = -1 if self.layout.mirrored or axis else 1
        end = self.layout.stations[station].end
        curvature = self.sections[:, station, 1 + axis]
        moment = self.end_forces[:, 1 + end + 2 * axis] * (1 if end else -1)
        return sign * curvature, sign * moment

    def fibres(self, station: int) -> dict[str, tuple[Floats, Floats]]:
        """The strains and stresses of each part's outermost fibre. Compression is positive."""
        found = {}
        stresses = self._recorded(-len(self._fibres), None)
        stretch, curvature, across = self.sections[:, station, :3].T
        for number, ((own, part), (y, z, _)) in enumerate(self._fibres.items()):
            if own == station:
                strain = stretch - y * curvature + (z * across if self._axes == 2 else 0.0)
                found[part] = -strain, -stresses[:, number]
        return found
