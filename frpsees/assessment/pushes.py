"""How far each share of the spectrum takes a push, and what a member has been through by then."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from frpsees.analyses.modes import Mode, main_mode, main_shape
from frpsees.analyses.pushover import LoadPattern, PushRun
from frpsees.analyses.response import FAILURES
from frpsees.assessment.cases import directions
from frpsees.assessment.demands import SHARES, WHOLE, Demands
from frpsees.assessment.higher_modes import ModalResponse
from frpsees.assessment.verdict import DIRECTIONS
from frpsees.codes.code import Code
from frpsees.codes.members import PUSHOVER, PushedFrame, beam_end
from frpsees.codes.sheets import continued
from frpsees.codes.spectra import corner_period
from frpsees.codes.target import with_falling_strength
from frpsees.column import Member
from frpsees.column.spectrum import Spectrum
from frpsees.core.data import Floats
from frpsees.core.steps import Calculation, Sheet
from frpsees.member.beam import flexure
from frpsees.opensees.history import History
from frpsees.structure.grid import Axis
from frpsees.structure.members import Beam, ColumnMember
from frpsees.structure.structure import Structure

_ALIKE = 1.05  # a storey's shear in all the modes over that in the main one
_ELASTIC = 0.6  # of the peak: the forces with which a frame's stiffness is found
# A push goes so far beyond its target, and on to this share of its peak or this storey drift.
_BEYOND, _FALLEN, _FAR_DRIFT = 1.5, 0.85, 0.035
# A brief one goes to this storey drift at least, and until its target would move by under this
# share if the curve went on at its last slope, or to so many times its peak so far.
_LEAST_DRIFT, _SETTLED, _LATER = 0.015, 0.005, 1.05


@dataclass(frozen=True, eq=False)
class PushToTarget(Demands):
    """A push, with its target and the roof's displacement in mm at each of SHARES.

    Its history and its `drifts` are corrected for higher modes and for twist. Its curve is as run.
    """

    run: PushRun
    target: Calculation
    displacements: Floats
    drifts: Floats
    # Where the code's frame is softer than the model, the model has its forces at these instead.
    force_displacements: Floats | None = None

    @property
    def name(self) -> str:
        """That of the push."""
        return self.run.curve.name

    @property
    def axis(self) -> Axis:
        """That of the push."""
        return self.run.pattern.axis

    @property
    def sign(self) -> int:
        """That of the push."""
        return self.run.pattern.sign

    @property
    def history(self) -> History:
        """That of the push, corrected."""
        return self.run.history

    @property
    def last(self) -> int:
        """The index of SHARES by which the push has ended; at least WHOLE."""
        return max(WHOLE, min(int(np.searchsorted(SHARES, self.forces.reach)), len(SHARES) - 1))

    @cached_property
    def forces(self) -> "PushToTarget":
        """The same push, to read forces from."""
        if self.force_displacements is None:
            return self
        return replace(self, displacements=self.force_displacements, force_displacements=None)

    @cached_property
    def steps(self) -> Floats:
        """The step at each share, with a fraction. Beyond the end of the push it is the last."""
        curve = self.run.curve.curves.displacement
        return np.asarray(np.interp(self.displacements, curve, np.arange(len(curve))))

    @property
    def reach(self) -> float:
        """The share of the spectrum at which the push ends."""
        return self.share_at(self.run.curve.curves.displacement[-1])

    def share_at(self, displacement: float) -> float:
        """The share of the spectrum that asks for this displacement."""
        return float(np.interp(displacement, self.displacements, SHARES))

    def displacement_at(self, share: float) -> float:
        """The displacement that this share of the spectrum asks for."""
        return float(np.interp(share, SHARES, self.displacements))

    def at(self, values: Floats) -> Floats:
        """Values with a row a step, as a row a share."""
        steps = self.steps
        before = np.minimum(steps.astype(int), len(values) - 2)
        part = (steps - before).reshape(-1, *[1] * (values.ndim - 1))
        return np.asarray(values[before] * (1 - part) + values[before + 1] * part)

    def most(self, values: Floats) -> Floats:
        """The same, with the largest value so far."""
        passed = np.maximum.accumulate(values)[self.steps.astype(int)]
        return np.asarray(np.maximum(passed, self.at(values)))

    def at_peak(self, values: Floats, measure: Floats) -> Floats:
        """The same, with each value as it was when its `measure` was largest so far."""
        rising = measure >= np.maximum.accumulate(measure)
        last = np.maximum.accumulate(np.where(rising, np.arange(len(measure))[:, None], 0))
        return self.at(np.take_along_axis(values, last, axis=0))

    def load_with(self, loads: Floats, measure: Floats | None = None) -> Floats:
        """The axial loads at the peak of a `measure`, or else at the target."""
        return self.at(loads) if measure is None else self.at_peak(loads, measure)

    def broken_columns(self) -> Iterator[tuple[str, float, str]]:
        """Each failure of a column in the push: its name, its share of the spectrum, and how."""
        for event in self.run.curve.events:
            if event.part in ("column", "wall") and event.kind in FAILURES:
                yield event.member, self.share_at(event.displacement), event.kind


@dataclass(frozen=True, eq=False)
class EquivalentOscillator:
    """The building stands for one mass, by its shape; the code's method gives that its target."""

    masses: Floats
    storeys: Floats
    modes: list[Mode]
    code: Code
    spectrum: Spectrum
    structure: Structure
    _tables: dict[tuple[bytes, ...], Floats] = field(default_factory=dict, init=False)

    @cached_property
    def elastic(self) -> dict[Axis, ModalResponse]:
        """The response in all the modes, to ground that moves along each axis."""
        structure, modes, spectrum = self.structure, self.modes, self.spectrum
        return {axis: ModalResponse(structure, modes, spectrum, axis) for axis in structure.axes}

    def with_multimodal(self, patterns: Sequence[LoadPattern]) -> list[LoadPattern]:
        """These patterns, and beside each modal one that of all the modes, where they matter."""
        return [
            *patterns,
            *(
                replace(each, shape="multimodal", forces=tuple(self.elastic[each.axis].forces))
                for each in patterns
                if each.shape == "modal" and self._needs_all_modes(each.axis)
            ),
        ]

    def _needs_all_modes(self, axis: Axis) -> bool:
        """Whether they matter; or the code asks for them, and they differ from the main one."""
        elastic, main = self.elastic[axis], main_mode(self.modes, axis)
        period = elastic.periods[[mode is main for mode in self.modes]][0]
        corner = corner_period(self.spectrum)
        is_asked = self.code.needs_all_modes(main.mass_shares[axis], period, corner)
        return elastic.has_higher_modes or (is_asked and elastic.shear_gain > _ALIKE)

    def shape(self, pattern: LoadPattern) -> Floats:
        """The main mode's, unless the code takes a level one under uniform forces."""
        if pattern.shape == "uniform" and self.code.has_level_shape:
            return np.ones(len(self.masses))
        return main_shape(self.modes, pattern.axis)

    def target(self, shape: Floats, roof: Floats, shear: Floats, share: float = 1.0) -> Calculation:
        """The roof's, in mm. A stronger spectrum is the same as a weaker curve of equal period."""
        sheet = Sheet("Definition")
        mass = sheet.state("m_eq", float(self.masses @ shape), "t", "Σ m Φ, with Φ 1 at the roof")
        scale = share * sheet.state(
            "gamma", mass / float(self.masses @ shape**2), "", "that over Σ m Φ²"
        )
        found = self.code.target(roof / scale, shear / scale, mass, self.spectrum)
        if self.structure.infills:
            found = with_falling_strength(found, roof / scale, shear / scale, mass, self.spectrum)
        sheet.given(d_eq=share * sheet.include(found))
        sheet.let("d_roof", "gamma*d_eq", "mm", meaning="target displacement of the roof")
        return sheet.done()

    def is_enough(
        self, is_brief: bool, pattern: LoadPattern, forces: Floats, history: History
    ) -> bool:
        """Whether a push is well past its target, and past its peak or any likely capacity.

        A brief one also ends once the rest of its curve could hardly move its target. That may be
        short of the first failure, where the building has strength to spare.
        """
        floors, shear = self._along(pattern, history)
        roof, drift = floors[:, -1], np.abs(np.diff(floors[-1], prepend=0) / self.storeys).max()
        is_bare = not self.structure.infills  # or else its target rests on all of its fall
        is_spent = drift > _FAR_DRIFT or (is_bare and shear[-1] < _FALLEN * shear.max())
        may_be_brief = is_brief and is_bare and drift > _LEAST_DRIFT
        if len(shear) < 3 or shear.max() <= 0 or not (is_spent or may_be_brief):
            return False

        def target_of(roof: Floats, shear: Floats) -> float:
            stiffness = self._stiffness(pattern, forces, history, shear.max())
            return self.target(self.shape(pattern), *_no_stiffer(roof, shear, stiffness)).value

        target = target_of(roof, shear)
        if roof[-1] < _BEYOND * target:
            return False
        if is_spent:
            return True
        far = roof[-1] * _FAR_DRIFT / drift
        there = shear[-1] + (far - roof[-1]) * (shear[-1] - shear[-2]) / (roof[-1] - roof[-2])
        later = target_of(np.append(roof, far), np.append(shear, max(there, _LATER * shear.max())))
        return bool(target < roof[shear.argmax()] and abs(later / target - 1) < _SETTLED)

    def _along(self, pattern: LoadPattern, history: History) -> tuple[Floats, Floats]:
        """The floors' displacements and the base shear, by step and in the direction of a push."""
        along = self.structure.axes.index(pattern.axis)
        return pattern.sign * history.floors[..., along], pattern.sign * history.shear[:, along]

    def to_target(self, pushed: PushRun) -> PushToTarget:
        """A finished push against the spectrum."""
        roof, shear = pushed.curve.curves.displacement, pushed.curve.curves.force
        shape, forces = self.shape(pushed.pattern), np.array(pushed.curve.forces)
        if len(shear) < 3 or shear.max() <= 0:  # it ended as it began, so take it as elastic
            period = main_mode(self.modes, pushed.pattern.axis).period
            roof = np.linspace(0, self.storeys.sum(), 3)
            shear = roof * float(self.masses @ shape) * (2 * np.pi / period) ** 2 / 1000
        stiffness = self._stiffness(pushed.pattern, forces, pushed.history, pushed.curve.peak_shear)
        target = partial(self.target, shape, *_no_stiffer(roof, shear, stiffness))
        # From here on, the push has ended both for displacements and for forces.
        furthest = max(roof[-1], shear.max() / stiffness.value if stiffness else 0.0)
        curve = shape.tobytes(), forces.tobytes(), roof.tobytes(), shear.tobytes()
        if curve not in self._tables:  # a push and its mirror images have one
            self._tables[curve] = _by_share(target, furthest)
        displacements = self._tables[curve]
        elastic = self.elastic[pushed.pattern.axis]
        drifts = elastic.storey_drifts(pushed.history)
        pushed = replace(pushed, history=elastic.corrected(pushed.history))
        if stiffness is None:
            return PushToTarget(pushed, target(), displacements, drifts)
        sheet = continued(stiffness)
        sheet.include(target())
        rising = np.maximum.accumulate(shear)
        reached = np.interp(stiffness.value * displacements, rising, roof, right=np.inf)
        of_forces = np.minimum(displacements, reached)
        return PushToTarget(pushed, sheet.done(), displacements, drifts, of_forces)

    def against(self, pushed: PushRun) -> list[str]:
        """The code's reasons why this push cannot decide."""
        curves, shape = pushed.curve.curves, self.shape(pushed.pattern)
        if len(curves.force) < 3 or curves.force.max() <= 0:
            return []
        axis, mass = pushed.pattern.axis, float(self.masses @ shape)
        gamma = mass / float(self.masses @ shape**2)
        frame = PushedFrame(
            height=self.structure.height,
            mass_share=main_mode(self.modes, axis).mass_shares[axis],
            torsion_ratio=self.elastic[axis].torsion_ratio(pushed.history),
            displacement=curves.displacement / gamma,
            force=curves.force / gamma,
            mass=mass,
            mass_height=float((self.masses * shape) @ self.storeys.cumsum()) / mass,
            spectrum=self.spectrum,
        )
        return self.code.against_pushover(frame)

    def _stiffness(
        self, pattern: LoadPattern, forces: Floats, history: History, peak: float
    ) -> Calculation | None:
        """Base shear over roof displacement in kN/mm, if the code has its own EI for the members.

        By virtual work, with the forces that the members have at 0.6 of the `peak` shear.
        """
        moved, shears = self._along(pattern, history)
        if not self.code.has_own_stiffness or len(shears) < 3 or peak <= 0:
            return None
        step = int(np.argmax(shears >= min(_ELASTIC * peak, shears.max())))
        shear, floors = shears[step], moved[step] - moved[0]
        moments = history.column_moments, history.beam_moments
        rotations = history.column_rotations, history.beam_rotations
        in_model = by_code = 0.0
        for moment, turn, flexibility in zip(moments, rotations, self._flexibilities, strict=True):
            m, theta = moment[step] - moment[0], turn[step] - turn[0]
            in_model += 1000 * float((m * theta).sum())
            by_code += 1000 * float((flexibility * ((m**2).sum(axis=-1) - m.prod(axis=-1))).sum())
        sheet, source = Sheet("Statics"), self.code.sources["stiffness"]
        sheet.state("V_e", shear, "kN", "base shear at 0.6 of the peak", PUSHOVER)
        sheet.state("d_e", floors[-1], "mm", "the roof there", PUSHOVER)
        work = shear * float(floors @ forces)
        sheet.state("W", work, "kN·mm", "the floors' forces times their displacements", PUSHOVER)
        sheet.state("W_0", in_model, "kN·mm", "the part of it in columns and beams", PUSHOVER)
        sheet.state("W_e", by_code, "kN·mm", "that part, if their EI is My Ls/3θy", source)
        sheet.let("K_e", "V_e/d_e*W/(max(0, W - W_0) + W_e)", "kN/mm", meaning="stiffness")
        return sheet.done()

    @cached_property
    def _flexibilities(self) -> tuple[Floats, Floats]:
        """L/3EI in 1/(kN·m): of each column along each axis, and of each beam."""
        structure = self.structure
        columns = [[self._of_column(each, a) for a in structure.axes] for each in structure.columns]
        return np.array(columns), np.array([self._of_beam(beam) for beam in structure.beams])

    def _of_column(self, member: ColumnMember, axis: Axis) -> float:
        ((_, turned),) = directions(self.structure.bent_column(member, axis), DIRECTIONS[axis])
        if member.wall and member.wall.axis == axis:
            span = Member.model_construct(length=member.wall.shear_span)
            turned = turned.model_copy(update={"member": span})
        return member.clear_height(axis) / 1000 / (3 * self.code.effective_stiffness(turned).value)

    def _of_beam(self, beam: Beam) -> float:
        """With the mean EI of its two ends, bent both ways."""
        stiffnesses = []
        for section in beam.sections:
            stronger = self.code.effective_stiffness(beam_end(section, beam.clear_span).web).value
            strengths = [flexure(section, is_sagging).strength for is_sagging in (True, False)]
            stiffnesses += [stronger * each / max(strengths) for each in strengths]
        return beam.clear_span / 1000 / (3 * float(np.mean(stiffnesses)))


def _by_share(target: Callable[[float], Calculation], furthest: float) -> Floats:
    """The target at each of SHARES. Past WHOLE and the `furthest` of use, it is in proportion."""
    table = [0.0]
    while len(table) < len(SHARES) and (len(table) <= WHOLE or table[-1] <= furthest):
        table.append(target(SHARES[len(table)]).value)
    beyond = table[-1] * SHARES[len(table) :] / SHARES[len(table) - 1]
    return np.maximum.accumulate(np.append(table, beyond))


def _no_stiffer(roof: Floats, shear: Floats, line: Calculation | None) -> tuple[Floats, Floats]:
    """A capacity curve, cut back to a line of this stiffness wherever it lies above it."""
    if line is None:
        return roof, shear
    start, stiffness = roof - roof[0], line.value
    points = np.union1d(start, min(shear.max() / stiffness, start[-1]))
    return points, np.minimum(np.interp(points, start, shear), stiffness * points)
