"""A column in the user's model: its events, its record and its demands, in the model's units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal
from warnings import warn

import numpy as np

from frpsees.column import Column
from frpsees.core.data import Caution, Data, Floats
from frpsees.core.ends import Damage, End
from frpsees.core.errors import InputError, suggestion
from frpsees.hysteresis.indices import ductility_indices
from frpsees.opensees.model.domain import is_taken
from frpsees.opensees.model.element import Layout
from frpsees.opensees.solve.monitor import PARTS, DamageEvent, Monitor

AS_CANTILEVER = Caution(
    code="cantilever",
    message="The hinges and the shear strength are a cantilever's, as member.ends says. If both "
    'ends will be held, set it to "fixed" or give shear_span.',
)
_QUIET = 3e-4  # rad: in a time history most steps are shorter, and can bring nothing new
_LONG_STEP = 0.015  # rad
_HELD = 0.3  # of the nominal moment, at the end that has less
_FAR = 0.2  # of the squash load
_NEAR_PEAK = 0.8  # of the largest rotation
_MOST_DRIFT = 0.2  # that a demand can hold


class HingeIndices(Data):
    """As in a cyclic test. They are None where the record shows no initial stiffness."""

    mu_phi_80: float | None
    n_phi_80: float | None
    n_phi_t: float | None
    e_80: float | None
    e_t: float | None
    lower_bound: bool


@dataclass(frozen=True)
class HingeTags:
    """What OpenSees's own recorders need to find a hinge.

    Attributes:
        end: The end that it is nearer, "i" or "j".
        height: From the first node, without any rigid offset, in the model's units.
        number: That of its section along the element, as in `"section", number`.
        section: The tag of its fibre section.
        materials: The tags for each part, such as "cover", "core" and "bars" (one for each group).
        outermost: For each part, the y, z and material of its fibre furthest towards the column's
            +y, as in `"fiber", y, z, material`.
    """

    end: str
    height: float
    number: int
    section: int
    materials: dict[str, list[int]]
    outermost: dict[str, tuple[float, float, int]]


class _InAFrame(Monitor):
    """In a frame an end's moment also falls as the members about it yield, with no harm done."""

    def may_soften(self, end: int) -> bool:
        """Only while a hinge at that end is bent past yield, or once the web has failed."""
        return "shear-failure" in self.seen or any(
            math.hypot(*state[1 : 1 + self._axes]) > hinge["yield_curvature"]
            for hinge, state in zip(self.tables["hinges"], self.states, strict=True)
            if hinge["end"] == end
        )


class AddedColumn:
    """A column in the user's model. Call `poll` after each step. It answers in its units."""

    def __init__(
        self,
        column: Column,
        elements: tuple[int, ...],
        nodes: tuple[int, int],
        layout: Layout,
        shear_span: float,
        warnings: Sequence[Caution],
    ) -> None:
        """`add_column` makes it. The first of the `elements` is the column's own."""
        self.tag = elements[0]
        self.nodes = nodes
        self.elements = elements
        self.units = layout.units.name
        self.length = layout.length * layout.units.length
        self.warnings = tuple(warnings)
        self.hinges = tuple(
            HingeTags(
                end="ij"[hinge["end"]],
                height=hinge["place"] * self.length,
                number=hinge["section"],
                section=hinge["fibre_section"],
                materials={part: list(tags) for part, tags in hinge["materials"].items()},
                outermost=dict(hinge["outermost"]),
            )
            for hinge in layout.tables["hinges"]
        )
        self._column, self._shear_span = column, shear_span
        self._monitor = _InAFrame(self.tag, layout, _QUIET)
        declared, tables = 1000 * column.axial_load * layout.units.force, layout.tables
        self._loads = [declared + way * _FAR * tables["hinges"][0]["squash"] for way in (-1, 1)]
        held = _HELD * float(np.interp(declared, tables["loads"], tables["moments"][0][0]))
        self._held = held if AS_CANTILEVER in warnings else np.inf

    def poll(self) -> list[DamageEvent]:
        """Record the step just taken, and set the column's strength for the next.

        Returns:
            The events that the step brought.

        Raises:
            InputError: The element is no longer in the model.
        """
        monitor = self._monitor
        try:
            if not monitor.polls or monitor.seen:
                monitor.notice_a_reset()
            known = len(monitor.seen)
            monitor.poll()
        except (monitor.ops.OpenSeesError, IndexError):
            if is_taken("element", self.tag):
                raise
            raise InputError(f"element {self.tag} is no longer in the model") from None
        self._doubt(monitor.forces)
        return self.events[known:] if len(monitor.seen) > known else []

    def _doubt(self, forces: list[float]) -> None:
        """Warn of a step that the model was not built for."""
        monitor = self._monitor
        if abs(forces[2]) > self._held < abs(forces[1]):
            self._held = np.inf
            warn(f"Element {self.tag} is bent at both ends. {AS_CANTILEVER.message}", stacklevel=3)
        if "yield" not in monitor.seen:
            return
        if not self._loads[0] < -forces[0] < self._loads[1]:
            self._loads = [-np.inf, np.inf]
            warn(
                f"Element {self.tag} carries an axial load far from the declared "
                f"{self._column.axial_load:.0f} kN. Its strength and its limits follow the real "
                "load, but the shape of its loops in shear or at a lap is that of the declared.",
                stacklevel=3,
            )
        if monitor.last_turn > _LONG_STEP:
            warn(
                f"A hinge of element {self.tag} turned far in one step, and may have left its true "
                "path. Unless it has just failed, take smaller steps.",
                stacklevel=3,
            )

    @property
    def _record(self) -> Monitor:
        """The monitor, which forgets what a reset has undone."""
        if self._monitor.polls and is_taken("element", self.tag):
            self._monitor.notice_a_reset()
        return self._monitor

    @property
    def events(self) -> list[DamageEvent]:
        """Each has its `kind`, the `step` (polls from 0), and its `height` from the first node."""
        scale, seen = self._monitor.layout.units.length, self._record.events
        return [DamageEvent(each.kind, each.step, each.height * scale) for each in seen]

    @property
    def end(self) -> End | None:
        """Why the column has failed, or None while it stands."""
        if not self._monitor.is_damaged:
            return None
        monitor = self._record
        return monitor.end or (
            End(monitor.cause()) if Damage.STRENGTH_LOSS in monitor.seen else None
        )

    @property
    def has_fallen(self) -> bool:
        """Whether the column can no longer carry its axial load."""
        return self._monitor.is_damaged and Damage.AXIAL_FAILURE in self._record.seen

    @property
    def demands(self) -> dict[str, Any]:
        """The worst so far as a [demand] table, in mm and kN.

        Each direction has two cases. Both have its largest chord rotation and shear, and they
        have the least and the most axial load that came with rotations near the largest.
        """
        monitor, units = self._recorded(), self._monitor.layout.units
        forces, turns = monitor.end_forces, np.abs(monitor.end_turns)
        cases = []
        for axis, way in enumerate(("depth", "width")[: len(monitor.tables["springs"])]):
            ends = slice(1 + 2 * axis, 3 + 2 * axis)
            rotations = turns[:, ends].max(axis=1)
            loads = -forces[rotations >= _NEAR_PEAK * rotations.max(), 0] / (1000 * units.force)
            shears = np.abs(forces[:, ends].sum(axis=1)) / self.length
            moment = np.abs(forces[shears.argmax(), ends]).max() / units.length
            span = moment / shears.max() if shears.max() else self._shear_span
            shared = {
                "direction": way,
                "drift": min(float(rotations.max()), _MOST_DRIFT),
                "length": monitor.layout.length,
                "shear": float(shears.max()) / (1000 * units.force),
                "shear_span": min(float(span), monitor.layout.length),
            }
            cases += [
                shared | {"name": f"{name} axial load", "axial": float(load)}
                for name, load in (("least", loads.min()), ("most", loads.max()))
            ]
        return {"case": cases}

    @property
    def column(self) -> Column:
        """The column with its `demands` and the element's length, for `assess` and `design`.

        It has no jacket if an end that can hinge was left bare.
        """
        layout = self._monitor.layout
        member = {"length": layout.length, "ends": "cantilever" if layout.cantilever else "fixed"}
        hinges = [station.hinge for station in layout.stations if not station.zone]
        ends = [hinge.column for hinge in hinges[: 1 if layout.cantilever else 2]]
        jacket = ends[0].jacket if all(end.jacket for end in ends) else ()
        return self._column.replace({"member": member, "jacket": jacket, "demand": self.demands})

    def _recorded(self) -> Monitor:
        """The monitor, once it has something to tell."""
        if not self._record.polls:
            raise InputError("there is no record yet; call poll() after each step")
        return self._monitor

    def moment_curvature(
        self, end: Literal["i", "j"] | None = None, along: Literal["depth", "width"] = "depth"
    ) -> tuple[Floats, Floats]:
        """The record of one hinge.

        Args:
            end: The end that it is at. By default it is the hinge that bent most.
            along: The direction of bending.

        Returns:
            Its curvature and the moment at its end, at each poll and in the model's units.

        Raises:
            InputError: There is no such end or direction.
        """
        monitor, station = self._record, self._station(end)
        if along not in ("depth", "width")[: len(monitor.springs)]:
            raise InputError(f"along: got {along!r}; expected 'depth', or 'width' in 3D")
        if not monitor.polls:
            return np.zeros(0), np.zeros(0)
        return monitor.moment_curvature(station, int(along == "width"))

    def fibre(
        self, end: Literal["i", "j"] | None = None, part: Literal["cover", "core", "bars"] = "bars"
    ) -> tuple[Floats, Floats]:
        """The record of a hinge's outermost fibre on the +y side.

        Args:
            end: The end that the hinge is at. By default it is the hinge that bent most.
            part: "cover", "core" or "bars".

        Returns:
            Its strain and its stress at each poll, in the model's units. Compression is positive.

        Raises:
            InputError: There is no such end or part.
        """
        monitor, station = self._record, self._station(end)
        parts = [name for name in self.hinges[station].outermost if name in PARTS]
        if part not in parts:
            raise InputError(f"part: got {part!r}; {suggestion(str(part), parts)}")
        return monitor.fibres(station)[part] if monitor.polls else (np.zeros(0), np.zeros(0))

    def _station(self, end: str | None) -> int:
        """The index of the hinge at an end, or of that which bent most."""
        if end not in (None, "i", "j"):
            raise InputError(f"end: got {end!r}; expected 'i' or 'j'")
        if end:
            return [hinge.end for hinge in self.hinges].index(end)
        return self._monitor.critical if self._monitor.polls else 0

    def indices(
        self, end: Literal["i", "j"] | None = None, along: Literal["depth", "width"] = "depth"
    ) -> HingeIndices:
        """The ductility indices of one hinge's record.

        Args:
            end: The end that it is at. By default it is the hinge that bent most.
            along: The direction of bending.

        Returns:
            μφ80, Nφ80, E80 and their totals.

        Raises:
            InputError: There is no record yet, or no such end or direction.
        """
        self._recorded()
        found = ductility_indices(*self.moment_curvature(end, along))
        return HingeIndices(
            mu_phi_80=found.mu_80, n_phi_80=found.n_80, n_phi_t=found.n_t, e_80=found.e_80,
            e_t=found.e_t, lower_bound=found.lower_bound,
        )  # fmt: skip
