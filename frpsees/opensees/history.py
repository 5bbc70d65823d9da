"""What every member of a structure goes through, step by step, and when a run must end."""

import math
from array import array
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from frpsees.core.data import Floats
from frpsees.core.ends import Damage, End
from frpsees.opensees.assembly import Assembly
from frpsees.opensees.library import load_opensees
from frpsees.opensees.model.element import Layout
from frpsees.opensees.solve.balance import Balance
from frpsees.opensees.solve.frame_damage import Fading, InfillThrust
from frpsees.opensees.solve.hinge_damage import LOST
from frpsees.opensees.solve.member_damage import MemberDamage
from frpsees.opensees.solve.monitor import Monitor
from frpsees.opensees.solve.stepper import NoConvergence
from frpsees.structure.symmetry import Mirror

LARGEST_STOREY_DRIFT = 0.1
# Once one of these has been seen a specimen has failed, whatever the solver does next.
FAILURES = (Damage.STRENGTH_LOSS, Damage.SHEAR_FAILURE, Damage.LAP_SPLICE_FAILURE)
_UPRIGHT = 0.002  # a drift within which no column topples

BaseShear = Callable[[], list[float]]  # along each axis, in the model's units


class ColumnDamage(NamedTuple):
    """The first step at which a column showed a kind of damage."""

    step: int
    column: int  # its index
    kind: Damage
    height: float = 0.0  # of the hinge in a specimen, mm


@dataclass(frozen=True, eq=False)
class History:
    """Each array has a row a step, from the structure at rest under its weight.

    It is in mm, kN, kN·m and 1/m. A column in sway has two end moments of the sign of its drift,
    and a beam in sway has two of one sign. Members are in the order of the structure's lists.
    """

    end: End
    time: Floats  # in an earthquake, s
    shear: Floats  # step, axis: at the base
    floors: Floats  # step, floor, freedom: displacement at the centre of mass, then any twist
    axial: Floats  # step, column: compression positive
    column_moments: Floats  # step, column, axis, end
    column_rotations: Floats  # of the chord, likewise
    beam_moments: Floats  # step, beam, end
    beam_rotations: Floats
    beam_curvatures: Floats  # step, beam, end: of the hinges, sagging positive
    joint_rotations: Floats  # step, joint, axis
    strut_strains: Floats  # step, infill, diagonal: compression positive
    damage: tuple[ColumnDamage, ...]
    # Only a specimen has these.
    curvatures: Floats | None = None  # step, axis: of the hinge that bent most
    gauges: Mapping[str, Floats] = field(default_factory=dict)  # along the depth
    is_cut_short: bool = False  # the solver gave up after the column had failed
    refinement: float = 1.0  # how many times finer its steps were, after a run that stalled

    def mirrored(self, mirror: Mirror) -> "History":
        """That of a frame under the image of the same loads, where the frame is its own image."""
        structure, signs = mirror.structure, mirror.signs
        columns, beams = mirror.order(structure.columns), mirror.order(structure.beams)
        infills = mirror.order(structure.infills)
        swapped_beams = mirror.swaps([beam.nodes for beam in structure.beams], beams)
        swapped_panels = mirror.swaps([infill.heads for infill in structure.infills], infills)

        def by_end(values: Floats, order: list[int], swapped: list[bool], sign: int) -> Floats:
            moved = values[:, order]
            return np.where(np.reshape(swapped, (-1, 1)), sign * moved[..., ::-1], moved)

        damage = (each._replace(column=columns[each.column]) for each in self.damage)
        return History(
            end=self.end,
            time=self.time,
            shear=signs * self.shear,
            floors=mirror.floor_signs * self.floors,
            axial=self.axial[:, columns],
            column_moments=signs[:, None] * self.column_moments[:, columns],
            column_rotations=signs[:, None] * self.column_rotations[:, columns],
            beam_moments=by_end(self.beam_moments, beams, swapped_beams, -1),
            beam_rotations=by_end(self.beam_rotations, beams, swapped_beams, -1),
            beam_curvatures=by_end(self.beam_curvatures, beams, swapped_beams, 1),
            joint_rotations=signs * self.joint_rotations[:, mirror.order(structure.joints)],
            strut_strains=by_end(self.strut_strains, infills, swapped_panels, 1),
            damage=tuple(sorted(damage, key=lambda each: (each.step, each.column))),
        )


class Recorder:
    """Polls the columns after each step, and reads every member. A collapse ends the run."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly, self.structure, self._ops = assembly, assembly.structure, load_opensees()
        self.floor_freedoms = (0, 1, 5) if self.structure.is_spatial else (0,)
        self.clear()

    def clear(self) -> None:
        """Start a record, with a new monitor on each column."""
        tags = count(1).__next__
        self.monitors = [
            MemberDamage(self._ops, each.tag, each.layout.tables, tags)
            for each in self.assembly.columns
        ]
        self._balances = [Balance(monitor) for monitor in self.monitors]
        self._others: list[Fading | InfillThrust] = [
            *(Fading(self._ops, table, tags) for table in self.assembly.fading_tables),
            *(
                InfillThrust(self._ops, table, self.monitors[table["column"]])
                for table in self.assembly.thrust_tables
            ),
        ]
        self._forget()

    def _forget(self) -> None:
        self.steps = 0
        self._damage: dict[tuple[int, str], ColumnDamage] = {}
        self._values: defaultdict[str, array[float]] = defaultdict(lambda: array("d"))

    def record(self, base_shear: BaseShear | None = None) -> None:
        """Let the columns see the step just taken, and add a row. At rest there is no shear."""
        ops, assembly, values = self._ops, self.assembly, self._values
        self._poll()
        values["time"].append(ops.getTime())
        values["shear"].extend(self._base_shear(base_shear))
        values["floors"].extend(self.floor_displacements())
        for monitor in self.monitors:
            values["column forces"].extend(monitor.forces)
            values["column turns"].extend(monitor.turns)
        for tag in assembly.beams:
            values["beam moments"].extend(ops.basicForce(tag)[1:3])
            values["beam rotations"].extend(ops.basicDeformation(tag)[1:3])
            values["beam curvatures"].extend(ops.sectionDeformation(tag, end, 2) for end in (1, 5))
        for tag in assembly.springs.values():
            values["springs"].extend(
                ops.eleResponse(tag, "deformation")[: len(self.structure.axes)]
            )
        for tag in assembly.struts:
            values["struts"].append(ops.eleResponse(tag, "material", "strain")[0])
        self.steps += 1

    def floor_displacements(self) -> list[float]:
        """Those of each floor's freedoms in turn, in the model's units."""
        motions = map(self._ops.nodeDisp, self.assembly.floors)
        return [motion[freedom] for motion in motions for freedom in self.floor_freedoms]

    def _base_shear(self, base_shear: BaseShear | None) -> list[float]:
        return base_shear() if base_shear else [0.0] * len(self.structure.axes)

    def _poll(self) -> None:
        """A step that has left the path is not kept, and nor are its events."""
        for each in (*self._others, *self.monitors):
            each.poll()
        if not all(balance.follows_its_ends() for balance in self._balances):
            raise NoConvergence
        for index, monitor in enumerate(self.monitors):
            # In a frame an end moment also falls as the members about it yield, with no harm done.
            kinds = [kind for kind in monitor.seen if kind != Damage.STRENGTH_LOSS]
            if any(hinge.left <= LOST for hinge in monitor.hinges):
                kinds.append(Damage.STRENGTH_LOSS)
            for kind in kinds:
                if (index, kind) not in self._damage:
                    self._damage[index, kind] = ColumnDamage(self.steps, index, Damage(kind))

    def _table(self, name: str, *shape: int, last: int | None = None) -> Floats:
        """The values of one name, with a row a step: all the steps, or only the `last` few."""
        values, rows = self._values[name], last or self.steps
        if not rows:
            return np.zeros((1, *shape))
        return np.array(values[len(values) - rows * math.prod(shape) :]).reshape(rows, *shape)

    def floors(self, last: int | None = None) -> Floats:
        """By step, floor and freedom, in mm from plumb: at all steps, or at the `last` few."""
        shape = len(self.structure.floors), self.structure.floor_freedoms
        scale = [self.assembly.millimetres, self.assembly.millimetres, 1][: shape[1]]
        return np.asarray(self._table("floors", *shape, last=last) * scale)

    def shears(self, last: int | None = None) -> Floats:
        """The base shear by step and axis, in kN: at all steps, or at the `last` few."""
        return self._table("shear", len(self.structure.axes), last=last) / self.assembly.kilonewton

    def ending(self) -> End | None:
        """Whether a column has lost its axial load, or a storey has leant beyond all reach."""
        if any(kind == Damage.AXIAL_FAILURE for _, kind in self._damage):
            return End.AXIAL_FAILURE
        sway = np.diff(self.floors(last=1)[0, :, : len(self.structure.axes)], axis=0, prepend=0)
        limits = LARGEST_STOREY_DRIFT * np.array(self.structure.storey_heights)
        return End.INSTABILITY if (np.abs(sway.T) > limits).any() else None

    def weakened(self, share: float, axis: int, sign: float) -> End | None:
        """The end of a push one way along an axis, once less than `share` of its peak is left."""
        along = self.shears()[:, axis] * sign
        return End.STRENGTH_LOSS if along[-1] < share * along.max() else None

    def has_toppled(self) -> bool:
        """Whether its weight is pulling it over in an earthquake. `ending` covers a frame."""
        return False

    def history(self, end: End, is_static: bool) -> History:
        """All the rows. Floors are measured from where they stood under the weight alone."""
        history = self._rows(end)
        return replace(history, floors=history.floors - history.floors[0])

    def _rows(self, end: End) -> History:
        structure, assembly = self.structure, self.assembly
        axes, columns, beams = len(structure.axes), len(structure.columns), len(structure.beams)
        forces = self._table("column forces", columns, 3 * axes) / assembly.kilonewton
        turns = self._table("column turns", columns, 3 * axes)
        ends, shape = np.s_[..., 1 : 1 + 2 * axes], (len(forces), columns, axes, 2)
        # In space, OpenSees's moments about the first axis run against the drift along it.
        signs = np.array([[-1], [1]]) if structure.is_spatial else 1
        metre = 1000 / assembly.millimetres
        joints = np.zeros((len(forces), len(structure.joints), axes))
        sprung = [joint in assembly.springs for joint in structure.joints]
        joints[:, np.array(sprung, dtype=bool)] = self._table("springs", sum(sprung), axes)
        return History(
            end=end,
            time=self._table("time"),
            shear=self.shears(),
            floors=self.floors(),
            axial=-forces[..., 0],
            column_moments=signs * forces[ends].reshape(shape) / metre,
            column_rotations=signs * turns[ends].reshape(shape),
            beam_moments=self._table("beam moments", beams, 2),
            beam_rotations=self._table("beam rotations", beams, 2),
            beam_curvatures=self._table("beam curvatures", beams, 2),
            joint_rotations=joints,
            strut_strains=-self._table("struts", len(structure.infills), 2),
            damage=tuple(self._damage.values()),
        )


class SpecimenRecorder(Recorder):
    """A specimen also has gauges on its hinge, and its own failure ends the run."""

    def clear(self, monitor: Monitor | None = None) -> None:
        """Start a record, with a new monitor unless one is given."""
        built = self.assembly.columns[0]
        self.monitor = monitor or Monitor(built.tag, built.layout.before or built.layout)
        self.monitors, self._balance = [self.monitor], Balance(self.monitor)
        self._column, self._length = self.structure.columns[0].column, built.layout.length
        self._axes = len(self.structure.axes)
        self._spring = built.tag, built.layout.tables["spring_section"], 2 * self._axes + 1
        self._plumb: list[float] = []  # where its top stood at rest
        self._top: list[float] = []
        self._furthest = defaultdict[tuple[int, bool], float](lambda: _UPRIGHT * self._length)
        self._forget()

    def record(self, base_shear: BaseShear | None = None) -> None:
        """Add a row, unless the step is out of balance or off the path."""
        ops, values = self._ops, self._values
        self.monitor.poll()
        motion = ops.nodeDisp(self.assembly.floors[0])
        top = motion[: self._axes]
        moved = math.dist(top, self._top) if self.steps else 0.0
        if not self._balance.holds(moved / self._length):
            raise NoConvergence
        self._top, self._plumb = top, self._plumb or top
        values["time"].append(ops.getTime())
        values["column forces"].fromlist(self.monitor.forces)
        values["column turns"].fromlist(self.monitor.turns)
        values["sliding"].append(ops.sectionDeformation(*self._spring))
        for freedom in self.floor_freedoms:
            values["floors"].append(motion[freedom])
        self.steps += 1

    def shears(self, last: int | None = None) -> Floats:
        """The column's own shear in kN, net of P-Delta, with none of the damping's."""
        forces = self._table("column forces", 1, 3 * self._axes)[:, 0].T
        tension = forces[0] if self._column.model.p_delta else 0.0
        moments = self._end_moments(forces) + tension * self.floors()[:, 0, : self._axes].T
        shears = moments.T / self._length / self.assembly.kilonewton
        return np.asarray(shears[-last:] if last else shears)

    def _end_moments(self, forces: Any) -> list[Any]:
        """The sum of the two along each axis, in N·mm and of the sign of the drift."""
        if self._axes == 1:
            return [forces[1] + forces[2]]
        return [-forces[1] - forces[2], forces[3] + forces[4]]

    def ending(self) -> End | None:
        """Why the column can go no further, if it cannot."""
        return self.monitor.end

    def weakened(self, share: float, axis: int, sign: float) -> End | None:
        """The cause of its failure, once less than this share of its strength is left."""
        return End(self.monitor.cause()) if self.monitor.strength_left < share else None

    def has_toppled(self) -> bool:
        """Whether the column is further out than ever, and no longer pushes back."""
        weight = 1000 * self._column.axial_load
        sways = [now - plumb for now, plumb in zip(self._top, self._plumb, strict=True)]
        axis, reach = int(abs(sways[-1]) > abs(sways[0])), math.hypot(*sways)
        side = axis, sways[axis] > 0
        if weight <= 0 or not self._column.model.p_delta or reach <= self._furthest[side]:
            return False
        self._furthest[side] = reach
        # The weight's own moment is judged, and not that of a passing vertical jolt.
        parts = zip(sways, self._end_moments(self.monitor.forces), self._top, strict=True)
        return sum(sway * (moment - weight * top) for sway, moment, top in parts) <= 0

    def history(self, end: End, is_static: bool) -> History:
        """All the rows, with the gauges. Its top is measured from plumb."""
        monitor, history = self.monitor, self._rows(end)
        if not self.steps:
            return replace(history, curvatures=np.zeros((1, self._axes)))
        seen = (each for each in monitor.events if each.step < self.steps)
        damage = tuple(ColumnDamage(each.step, 0, each.kind, each.height) for each in seen)
        has_failed = any(each.kind in FAILURES for each in damage)
        # A weakened column may yet ride out an earthquake, so there a stall proves nothing.
        is_cut_short = is_static and end == End.NO_CONVERGENCE and has_failed
        is_weak = is_static and end == End.COMPLETED and Damage.STRENGTH_LOSS in monitor.seen
        if is_cut_short or is_weak:
            end = End(monitor.cause())
        elif is_static and end == End.NO_CONVERGENCE and self._is_snapping():
            end = End.INSTABILITY
        hinge = monitor.critical
        sign = -1 if monitor.layout.stations[hinge].end else 1
        bends = [monitor.moment_curvature(hinge, axis)[0] for axis in range(self._axes)]
        return replace(
            history,
            end=end,
            damage=damage,
            is_cut_short=is_cut_short,
            curvatures=1000 * sign * np.transpose(bends)[: self.steps],
            gauges=self._gauges(history.floors[:, 0, 0]),
        )

    def _is_snapping(self) -> bool:
        """Whether a hinge softens faster than the rest can spring back.

        Its own laws then leave the column no static path, and a real one fails there at once.
        """
        states = self.monitor.sections[self.steps - 1]
        limits = snap_curvatures(self.assembly.columns[0].layout)
        return any(abs(state[1]) >= limit for state, limit in zip(states, limits, strict=True))

    def _gauges(self, top: Floats) -> dict[str, Floats]:
        """What gauges would read on the hinge that bent most. Compressive strain is positive."""
        monitor = self.monitor
        layout, critical = monitor.layout, monitor.critical
        hinge, states = layout.stations[critical].hinge, monitor.sections[: self.steps]
        strain, sign = -states[:, critical, 0], -1 if layout.mirrored else 1
        bend, half = sign * states[:, critical, 1], hinge.column.section.depth / 2
        bars = [bar.y for bar in hinge.column.placed_bars]
        slip = sum(
            sign * states[:, index, 1] * each.hinge.slip * (1 - each.place) * layout.length
            for index, each in enumerate(layout.stations)
        )
        drift = layout.tables["springs"][0]["drift"]
        shear = -sign * self._table("sliding") * layout.length / drift
        lengths = monitor.end_turns[: self.steps, 0]
        return {
            "front_bar_strain": strain + bend * max(bars),
            "back_bar_strain": strain + bend * min(bars),
            "front_concrete_strain": strain + bend * half,
            "back_concrete_strain": strain - bend * half,
            "elongation": lengths - lengths[0],
            "flexure_displacement": top - slip - shear,
            "slip_displacement": np.asarray(slip),
            "shear_displacement": shear,
            **{
                f"{part}_{name}": values[: self.steps]
                for part, loop in monitor.fibres(critical).items()
                for name, values in zip(("strain", "stress"), loop, strict=True)
            },
        }


def snap_curvatures(layout: Layout) -> list[float]:
    """For each hinge of a column, the curvature in 1/mm from which it may snap."""
    first = layout.stations[0].hinge
    return [min(1.0, each.hinge.snap_curvature(first)) for each in layout.stations]
