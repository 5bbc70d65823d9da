"""One section under a constant axial load, bent along its y axis until it fails."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from frpsees.core.data import Floats
from frpsees.core.ends import Damage, End
from frpsees.core.progress import report_progress
from frpsees.laws.law import polyline
from frpsees.opensees.library import load_opensees
from frpsees.opensees.model.commands import Model
from frpsees.opensees.model.materials import fatigued
from frpsees.opensees.model.sections import part_materials, section
from frpsees.opensees.solve.gauges import StrainGauge
from frpsees.opensees.solve.stepper import (
    FOR_A_MEMBER,
    REFERENCE_LOAD,
    Attempt,
    NoConvergence,
    Stepper,
    force_tolerance,
)
from frpsees.section.fibres import FibreSection, ending_limits
from frpsees.section.zones import StrainLimit

LOSS = 0.2  # of the peak moment, which ends the run
_FIRST_STRAIN = 1e-4  # across the depth, in the first step
_GROWTH = 15  # over the number of steps: the most that a step adds to the curvature so far
_SOFTENING_STRAIN = 0.002  # until a face gets here or a bar yields, a fall in moment is cracking
_LIGHT = 1 / 3  # of the load that the concrete carries at that strain
_NEAR = 3e-3  # of a limit: within this, the next step aims right at it
_REACHED = 1e-5  # of a limit: within this, it has been reached
_SHORT = 0.97  # a step that is further from its limit stops this far along, as none can be undone
_RUN = 0.3  # of the curvature so far: how far equal steps go before their size is chosen again
_LONGEST_RUN = 100  # steps
_SMALLEST_STEP = 1e-3  # of a full step
_RUPTURE_AND_CRUSHING = Damage.JACKET_RUPTURE, Damage.CORE_CRUSHING
_MOST_ITERATIONS = 20_000

# As a layer softens the neutral axis may jump, which only slow iteration can follow.
_SLOW_ITERATION = FOR_A_MEMBER._replace(
    last_resorts=(
        *FOR_A_MEMBER.last_resorts,
        Attempt(("ModifiedNewton", "-initial"), _MOST_ITERATIONS, _MOST_ITERATIONS),
        # A law with a second rise may be many times as stiff there as it is at first.
        Attempt(("Newton", "-hall", 20.0, 0.0), _MOST_ITERATIONS, _MOST_ITERATIONS),
    )
)


@dataclass
class BendingHistory:
    """In N and mm, with compression positive. A cross curvature or moment compresses +z."""

    end: End = End.COMPLETED
    # Each is the axial strain, the curvature and the cross curvature, then their three forces.
    rows: list[Sequence[float]] = field(default_factory=list)
    events: dict[Damage, int] = field(default_factory=dict)  # the row at which each was reached
    peak: int = 0
    stresses: dict[int, Floats] = field(default_factory=dict)  # of every fibre, by row


def bend(
    fibres: FibreSection,
    axial: float,
    steps: int,
    history: Sequence[float] | None = None,
    keep_stresses: bool = False,
) -> BendingHistory:
    """Bend a section to failure, or through a history of curvatures.

    A section that is meshed both ways is free to bend across, so that the moment stays along y.

    Args:
        fibres: The section.
        axial: The axial load, N.
        steps: About how many to failure, or to the longest leg of the history.
        history: The curvatures at which it turns, 1/mm.
        keep_stresses: Record each fibre's stress at the events, the peak and the end.
    """
    cycled = history is not None
    bent = _BentSection(fibres, cycled, unloads=cycled or not _is_light(fibres, axial))
    run = _Bender(bent, keep_stresses)
    try:
        run.load(axial)
        if history is None:
            run.push(steps)
        else:
            run.cycle(history, steps)
    except NoConvergence:
        run.record.end = End.NO_CONVERGENCE
    run.keep(len(run.record.rows) - 1)
    return run.record


def _is_light(fibres: FibreSection, axial: float) -> bool:
    """Whether it is a compression so light that, bent one way, the concrete hardly unloads."""
    concrete = (part for part in fibres.parts if part.name in ("core", "cover"))
    forces = (p.area.sum() * np.interp(_SOFTENING_STRAIN, *polyline(p.law, 1)) for p in concrete)
    return bool(0 <= axial < _LIGHT * sum(forces))


def _rupture_and_crushing(fibres: FibreSection) -> list[StrainLimit]:
    """The two limits that end a wrapped section together; none for a bare one.

    A jacket that ruptures before the bare core would crush leaves a section that can go on. A
    user's own law for the core includes the jacket, so it says nothing of the bare core.
    """
    laws = fibres.laws
    if laws.rupture_strain is None or fibres.column.model.core_law is not None:
        return []
    rupture, crushing = (
        next(it for it in fibres.limits if it.kind == kind) for kind in _RUPTURE_AND_CRUSHING
    )
    return [rupture, replace(crushing, strain=laws.crushing_strain)]


def _is_event(limit: StrainLimit) -> bool:
    """First yield is that of a bar in tension."""
    return limit.kind != Damage.YIELD or limit.strain < 0


class _BentSection:
    """An element of no length: its displacements are the strain and the curvatures."""

    def __init__(self, fibres: FibreSection, fatigue: bool, unloads: bool) -> None:
        """Build it. With `fatigue`, its outer bars can break by it."""
        self.fibres, self._ops, column = fibres, load_opensees(), fibres.column
        self._biaxial = len(fibres.grid[1]) > 2
        self._model = model = Model.empty(3 if self._biaxial else 2)
        held = (0, 1, 1, 1, 0, 0) if self._biaxial else (0, 1, 0)
        origin, self._freedoms = (0,) * model.dimensions, len(held)
        base = model.node(*origin, fixed=(1,) * len(held))
        self._node = model.node(*origin, fixed=held)
        materials = part_materials(model, fibres, unloads)
        self._outer_bars: list[tuple[float, float, int]] = []
        if fatigue and column.model.bar_fatigue:
            self._add_fatigue(materials)
        bent = section(model, fibres, materials)
        self._element = model.define("element", "zeroLengthSection", base, self._node, bent)
        self._stepper = Stepper(force_tolerance(column), _SLOW_ITERATION)

    def compress(self, axial: float) -> None:
        """Apply an axial load and hold it."""
        self._apply(0, -axial)
        gentle = 0 <= axial < 500 * self.fibres.column.po
        list(self._stepper.load(2 if gentle else 20))
        self._stepper.hold_loads()
        self._apply(-1, REFERENCE_LOAD)

    def bend(self, curvature: float, size: float, count: int) -> Iterator[None]:
        """Bend from this curvature, by `count` steps of a signed `size`."""
        target, most = curvature + count * size, abs(size) * count / (count - 0.5)
        return self._stepper.displace(self._node, self._freedoms, target, most)

    def state(self) -> Sequence[float]:
        """The axial strain and the two curvatures, then their three forces."""
        moved, force = self._ops.nodeDisp(self._node), self._ops.eleForce(self._element)
        if self._biaxial:
            return -moved[0], moved[5], -moved[4], force[0], force[11], force[4]
        return -moved[0], moved[2], 0.0, force[0], force[5], 0.0

    def stresses(self) -> Floats:
        """Of every fibre, in MPa and in the order of the parts. OpenSees has the bars first."""
        stresses = -np.array(self._ops.eleResponse(self._element, "section", "fiberData")[3::5])
        return np.roll(stresses, -sum(len(part.y) for part in self.fibres.bar_parts))

    def has_fatigue_fracture(self) -> bool:
        """Whether fatigue has broken a bar."""
        for bar in self._outer_bars:
            if self._ops.eleResponse(self._element, "section", "fiber", *bar, "failure") == [1.0]:
                return True
        return False

    def _apply(self, freedom: int, force: float) -> None:
        forces = [0.0] * self._freedoms
        forces[freedom] = force
        self._model.pattern({self._node: tuple(forces)})
        self._model.run()

    def _add_fatigue(self, materials: list[int]) -> None:
        """Give the bars low-cycle fatigue, and note the outermost of each group."""
        column, parts = self.fibres.column, self.fibres.bar_parts
        for at, (group, part) in enumerate(zip(column.bars, parts, strict=True), -len(parts)):
            tag = fatigued(self._model, materials[at], column, group)
            materials[at] = tag
            outer = part.y.argmin(), part.y.argmax()
            self._outer_bars += [(float(part.y[bar]), float(part.z[bar]), tag) for bar in outer]


class _Bender:
    """Steps the section, and shortens a step so as to land on each limit."""

    def __init__(self, bent: _BentSection, keep_stresses: bool) -> None:
        """Set a gauge on each limit, with those that end the run first."""
        self.record, self._section, self._keep_stresses = BendingHistory(), bent, keep_stresses
        fibres, pair = bent.fibres, _rupture_and_crushing(bent.fibres)
        paired = [
            it
            for it in fibres.limits
            if pair and it.strain > 0 and it.kind in _RUPTURE_AND_CRUSHING
        ]
        ending = [*pair, *(it for it in ending_limits(fibres) if it not in paired)]
        others = (it for it in fibres.limits if it not in (*ending, *paired) and _is_event(it))
        limits, self._pair = [*ending, *others], set(range(len(pair)))
        # The loss of moment is the last gauge. Its strain says whether a fall is softening.
        points = np.concatenate([limit.points for limit in limits])
        limits.append(StrainLimit(Damage.STRENGTH_LOSS, _SOFTENING_STRAIN, points))
        self._gauge = StrainGauge(limits, biaxial=len(fibres.grid[1]) > 2)
        self._kinds = [limit.kind for limit in limits]
        self._not_reached = list(range(len(self._kinds)))
        self._final = [*range(len(ending)), len(limits) - 1]
        self._utilisations = self._before = [0.0] * len(limits)  # now, and a step ago
        self._moved = 0.0  # the curvature of that step
        self._softens = not bent.fibres.column.bars
        self._reach, self._peaks = {1: 0.0, -1: 0.0}, {1: 0.0, -1: 0.0}
        self._sign, self._ended = 1, False
        self._first_step = _FIRST_STRAIN / float(np.ptp(bent.fibres.grid[0]))

    def load(self, axial: float) -> None:
        """Apply the axial load, in N."""
        self._section.compress(axial)
        self._read()

    def push(self, steps: int) -> None:
        """Steps grow with the curvature, and share what seems left of the way to failure."""
        rows, growth = self.record.rows, _GROWTH / steps
        while not self._ended:
            if len(rows) > 20 * steps:
                raise NoConvergence
            bent = rows[-1][1] - rows[0][1]
            size = growth * max(bent, self._first_step / 0.15)
            even = self._curvature_left() / max(steps - len(rows), 1)
            if bent:
                size = min(size, max(even, bent / steps))
            self._advance(size, min(int(_RUN * bent / size), _LONGEST_RUN) or 1)
            if len(rows) >= _LONGEST_RUN:
                report_progress("Bending", min(len(rows), steps), steps)

    def cycle(self, history: Sequence[float], steps: int) -> None:
        """Each leg takes up to `steps` steps: as many if it is the longest."""
        rows, longest = self.record.rows, float(np.ptp([0, *history]))
        for done, target in enumerate(history, 1):
            leg = target - rows[-1][1]
            self._sign, self._moved = (1 if leg > 0 else -1), 0.0
            size = abs(leg) / max(10, math.ceil(steps * abs(leg) / longest))
            left = abs(leg)
            while not self._ended and left > 1e-6 * size:
                before_the_last = math.ceil(left / size - 1e-6) - 1
                self._advance(min(size, left), before_the_last or 1, turns=not before_the_last)
                left = self._sign * (target - rows[-1][1])
            if self._ended:
                return
            report_progress("Cycling", done, len(history))

    def keep(self, row: int) -> None:
        """Record the stresses of this row, if they are wanted."""
        if self._keep_stresses and row >= 0 and row not in self.record.stresses:
            self.record.stresses[row] = self._section.stresses()

    def _distance(self, gauges: list[int]) -> tuple[float, float]:
        """The curvature left to the nearest of these limits, and the share of it that is left."""
        shares, before, nearest, least_gap = self._utilisations, self._before, math.inf, 1.0
        for index in gauges if self._moved else ():
            gap, gain = 1 - shares[index], shares[index] - before[index]
            if gain > 0 and gap < nearest * gain:
                nearest, least_gap = gap / gain, gap
        return nearest * (self._moved or 1), least_gap

    def _curvature_left(self) -> float:
        """The curvature that seems to be left to failure."""
        both = [self._distance([at])[0] for at in self._final if at in self._pair]
        others = self._distance([at for at in self._final if at not in self._pair])[0]
        return min(others, max(both, default=math.inf))

    def _advance(self, size: float, count: int, turns: bool = False) -> None:
        """Equal steps until a limit is near, or one short step if it is. `turns` ends a leg."""
        aimed = max(self._longest_step(), _SMALLEST_STEP * size, 1e-15)
        if aimed < size:
            size, count, turns = aimed, 1, False
        start = self.record.rows[-1][1]
        for _ in self._section.bend(start, self._sign * size, count):
            self._read(turns)
            if self._ended:
                return
            if count > 1 and self._longest_step() < size:
                break
        if self.record.rows[-1][1] == start:
            raise NoConvergence

    def _longest_step(self) -> float:
        """That which lands on the nearest limit, or from further off just short of it."""
        distance, gap = self._distance(self._not_reached)
        return distance if gap < _NEAR else _SHORT * distance

    def _read(self, turns: bool = False) -> None:
        record, row = self.record, self._section.state()
        shares = self._gauge.shares(row[:3]).tolist()
        if not self._softens:
            self._softens = shares[-1] > 1 or Damage.YIELD in record.events
        shares[-1] = self._loss(row, turns) / LOSS
        self._before, self._utilisations = self._utilisations, shares
        self._moved = abs(row[1] - record.rows[-1][1]) if record.rows else 0.0
        passed = [at for at in self._not_reached if shares[at] >= 1 - _REACHED]
        if passed:
            self._note(passed, row)
        if self._ended:
            return
        self._add(row)
        if self._section.has_fatigue_fracture():
            record.events[Damage.BAR_FRACTURE] = len(record.rows) - 1
            record.end, self._ended = End.BAR_FRACTURE, True

    def _note(self, gauges: list[int], row: Sequence[float]) -> None:
        """Add a row for each limit that the step to `row` passed, where it lies along that step."""
        record, rows = self.record, self.record.rows
        before, shares = self._before, self._utilisations
        passed = sorted(
            (min(1.0, (1 - before[at]) / (shares[at] - before[at])) if rows else 1.0, at)
            for at in gauges
        )
        last = rows[-1] if rows else row
        for along, at in passed:
            self._not_reached.remove(at)
            if at in self._pair and self._pair.intersection(self._not_reached):
                self._final.remove(at)
                if self._kinds[at] == Damage.CORE_CRUSHING:  # the jacket holds it
                    continue
            if self._kinds[at] in record.events and at not in self._final:
                continue
            self._add(tuple(a + along * (b - a) for a, b in zip(last, row, strict=True)))
            record.events.setdefault(self._kinds[at], len(rows) - 1)
            self.keep(len(rows) - 1)
            if at in self._final:
                record.end, self._ended = End(self._kinds[at].value), True
                return
        if shares[passed[-1][1]] <= 1 + _REACHED and self._repeats_last_row(row):
            rows.pop()

    def _repeats_last_row(self, row: Sequence[float]) -> bool:
        """Whether the last row is at this curvature too."""
        return math.isclose(row[1], self.record.rows[-1][1], rel_tol=1e-4, abs_tol=1e-18)

    def _add(self, row: Sequence[float]) -> None:
        record = self.record
        record.rows.append(row)
        if abs(row[4]) > abs(record.rows[record.peak][4]):
            if self._keep_stresses and record.peak not in record.events.values():
                record.stresses.pop(record.peak, None)
            record.peak = len(record.rows) - 1
            self.keep(record.peak)

    def _loss(self, row: Sequence[float], turns: bool) -> float:
        """Of the peak in this direction. It is judged only on the envelope."""
        sign, rows = self._sign, self.record.rows
        if not rows:
            self._reach = {1: row[1], -1: -row[1]}
            return 0.0
        curvature, moment = sign * row[1], sign * row[4]
        on_envelope = curvature >= self._reach[sign] - 1e-6 * abs(curvature)
        if curvature > self._reach[sign]:
            self._reach[sign] = curvature
        if not self._softens:
            return 0.0
        if moment > self._peaks[sign]:
            self._peaks[sign] = moment
        peak = self._peaks[sign]
        # A moment that is still rising has not yet met the envelope, unless the leg ends here.
        judged = on_envelope and peak > 0 and (turns or moment <= sign * rows[-1][4])
        return 1 - moment / peak if judged else 0.0
