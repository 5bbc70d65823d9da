"""The one driver. It stands a structure under its weight, and then pushes, cycles or shakes it.

Its functions build a model in OpenSees, so call each through `isolated`.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from frpsees.core.data import Floats
from frpsees.core.ends import Damage, End
from frpsees.core.errors import InputError
from frpsees.core.progress import report_progress
from frpsees.core.units import GRAVITY
from frpsees.opensees.assembly import Assembly
from frpsees.opensees.history import History, Recorder, SpecimenRecorder
from frpsees.opensees.library import load_opensees
from frpsees.opensees.model.commands import Command, Model
from frpsees.opensees.model.domain import free_tag
from frpsees.opensees.solve.legs import MOST_STEPS, TURN, Path, legs
from frpsees.opensees.solve.stepper import REFERENCE_LOAD, NoConvergence, Stepper
from frpsees.structure.structure import Structure

MOST_FRAME_STEPS = 200_000
MOST_COLUMN_STEPS = 10_000_000  # steps times columns
GROWTH = 0.15  # of the drift so far: a frame's step grows to this, but at most doubles
_REFINEMENTS = (1, 2.7, 7)  # how many times finer the steps are, each time that a run stalls
_SPECK = 1e-12  # a mass: OpenSees finds modes only if more freedoms have one than are asked for
_NUDGE = 5e-5  # a drift too small to crack the concrete
_MOST_SAG = 0.01  # of the lowest storey, under a column that stands on beams
_EASING = 0.1  # of the bars' yield force: a pull that takes the last stress off the concrete
_BEYOND_REPAIR = (Damage.AXIAL_FAILURE, Damage.BAR_FRACTURE, Damage.CORE_CRUSHING)
_FINE = 3  # the first leg of a route is cut up, to catch the initial stiffness
_JACK = 1e3  # the stiffness of the jack across, over that of the column's section in shear
_BATCH = 200  # time steps between reports of progress


class Driver:
    """A structure in OpenSees, with its stepper and its recorder."""

    def __init__(self, assembly: Assembly, refinement: float = 1) -> None:
        """`refinement` divides the steps of the loading."""
        self.refinement = refinement
        self.assembly, self.structure, self.ops = assembly, assembly.structure, load_opensees()
        is_specimen = self.structure.is_specimen
        self.recorder = SpecimenRecorder(assembly) if is_specimen else Recorder(assembly)
        self.stepper = Stepper(assembly.tolerance, assembly.strategy, not is_specimen)
        self.top = assembly.floors[-1]

    def follow(self, loading: "Loading") -> History:
        """Stand the structure, and take the loading's steps for as long as it can."""
        recorder, end = self.recorder, None
        try:
            self.stand()
            for _ in loading.steps(self):
                recorder.record(lambda: loading.base_shear(self))
                end = recorder.ending() or loading.ending(recorder)
                if end:
                    break
        except NoConvergence:
            end = End.NO_CONVERGENCE
        return recorder.history(end or End.COMPLETED, is_static=isinstance(loading, Push))

    def stand(self) -> None:
        """Apply the weight, build the infills, and record the structure at rest."""
        self.carry(self.assembly.standing + self.assembly.beam_loads)
        self.add(self.assembly.infills)
        self.recorder.record()
        self._require_propped()
        if isinstance(self.recorder, SpecimenRecorder) and self.structure.columns[0].column.damage:
            self._damage_and_wrap(self.recorder)

    def add(self, commands: list[Command]) -> None:
        """Add elements to a model that already carries its weight."""
        Model(commands=commands).run()
        self.stepper.renew_system()

    def carry(self, commands: list[Command]) -> None:
        """Run commands that build the model and weigh it, then apply that weight and hold it."""
        Model(commands=commands).run()
        try:
            for _ in self.stepper.load(self.assembly.weight_steps):
                pass
        except NoConvergence:
            if self.structure.is_specimen:  # which is known to stand, so the solver is at fault
                raise
            raise unstable(self.structure) from None
        self.stepper.hold_loads()

    def _require_propped(self) -> None:
        """Refuse a frame whose beams give way under a column that stands on them."""
        structure, assembly = self.structure, self.assembly
        for joint in structure.joints:
            if joint.above and not joint.below:
                sag = -self.ops.nodeDisp(assembly.nodes[joint.node], assembly.model.dimensions)
                if sag * assembly.millimetres > _MOST_SAG * structure.storey_heights[0]:
                    raise InputError(
                        "the frame cannot carry its own weight: the beams under column "
                        f"{joint.above.name} give way"
                    )

    def _damage_and_wrap(self, recorder: SpecimenRecorder) -> None:
        """Cycle the bare specimen, and wrap it. None of that belongs to the record."""
        column = self.structure.columns[0].column
        assert column.damage
        points = column.damage.turning_points(self.structure.height)
        cycles = Push(points, column.model.drift_step)
        try:
            for _ in cycles.steps(self):
                recorder.record()
                _require_repairable(recorder)
            self.ops.remove("loadPattern", self.ops.getPatterns()[-1])
            self.ops.setTime(0.0)
            # It is shored meanwhile, since a law cannot change under stress without a jump.
            lift = 1000 * max(0.0, column.axial_load + _EASING * column.steel_force)
            self._add_axial_load(-lift, recorder)
            recorder.clear(recorder.monitor.wrapped(self.assembly.columns[0].layout))
            self._add_axial_load(lift, recorder)
            recorder.record()
        except NoConvergence:
            recorder.clear(recorder.monitor)
            raise

    def _add_axial_load(self, compression: float, recorder: SpecimenRecorder) -> None:
        self.assembly.floor_loads(np.zeros((1, self.structure.floor_freedoms)), compression).run()
        for _ in self.stepper.load(5 * self.assembly.weight_steps):
            if compression < 0:
                recorder.monitor.poll()  # so that the rubble of a failed hinge is unloaded too
        self.stepper.hold_loads()


def _require_repairable(recorder: SpecimenRecorder) -> None:
    for kind in _BEYOND_REPAIR:
        if kind in recorder.monitor.seen:
            raise InputError(
                f"damage: it brings the bare column to {kind.replace('-', ' ')}, which a jacket "
                "alone cannot mend; expected less",
                source=recorder.structure.name,
            )


def unstable(structure: Structure) -> InputError:
    """The refusal of a frame that buckles or crushes under its weight."""
    shares = {member: load / member.column.po for member, load in structure.column_loads.items()}
    worst = max(structure.columns, key=shares.__getitem__)
    return InputError(
        "the frame cannot carry its own weight: it has no stable equilibrium. Its most loaded "
        f"column, {worst.name}, has {shares[worst]:.0%} of its squash load"
    )


@dataclass(frozen=True, eq=False)
class Push:
    """Forces of a fixed pattern that move the top floor through some turning points.

    Attributes:
        targets: The turning points, in mm.
        step: The drift of one step, in the storey that moves most.
        until: The run ends once less than this share of the strength is left.
        axis: The index of the axis of the push.
        forces: A row for each floor: its shares of the base shear along each axis, and any torque
            over the base shear in mm. By default all of the force is on the one floor.
        axial_per_shear: A specimen's axial load rises by this times its shear.
        is_enough: Ends the run early, from its history so far.
    """

    targets: Sequence[float]
    step: float
    until: float = 0.0
    axis: int = 0
    forces: Floats = field(default_factory=lambda: np.array([[1.0, 0.0, 0.0]]))
    axial_per_shear: float = 0.0
    is_enough: Callable[[History], bool] | None = None

    def pattern(self, assembly: Assembly) -> Model:
        """The forces, with a base shear of REFERENCE_LOAD."""
        freedoms = assembly.structure.floor_freedoms
        reference = REFERENCE_LOAD * assembly.model.units.force
        scale = reference * np.array([1, 1, assembly.model.units.length][:freedoms])
        return assembly.floor_loads(
            scale * self.forces[:, :freedoms], self.axial_per_shear * reference
        )

    def count(self, structure: Structure) -> float:
        """The fewest steps that it can take."""
        travel = np.abs(np.diff([0, *self.targets]))
        return float(np.ceil(travel / (self.step * structure.height)).sum())

    def path(self, structure: Structure, refinement: float = 1) -> Path:
        """A specimen's legs: each displacement to go to, and the largest step, in mm."""
        found = legs(self.targets, self.step * structure.height)
        return [(target, step / refinement) for target, step in found]

    def steps(self, driver: Driver) -> Iterator[None]:
        """Apply the pattern, and yield after each step."""
        self.pattern(driver.assembly).run()
        if not driver.structure.is_specimen:
            yield from self._steps_by_storey(driver)
            return
        path = self.path(driver.structure, driver.refinement)
        for number, (target, step) in enumerate(path):
            report_progress(driver.structure.name, number, len(path))
            yield from driver.stepper.displace(driver.top, 1, target, step)

    def _steps_by_storey(self, driver: Driver) -> Iterator[None]:
        """Steps of the roof that suit the storey that moves most."""
        ops, recorder, freedom = driver.ops, driver.recorder, self.axis + 1
        heights, scale = np.array(driver.structure.storey_heights), driver.assembly.millimetres
        step = self.step / driver.refinement
        start, longest = ops.nodeDisp(driver.top, freedom), step * heights.sum() / scale
        size = longest / 4
        for number, target in enumerate(self.targets):
            report_progress(driver.structure.name, number, len(self.targets))
            while True:
                here = ops.nodeDisp(driver.top, freedom)
                left = start + target / scale - here
                if abs(left) <= 1e-9:
                    break
                before = recorder.floors(last=1)[0, :, self.axis]
                size = abs(left) / math.ceil(abs(left) / size - 1e-9)
                goal = here + math.copysign(size, left)
                yield from driver.stepper.displace(driver.top, freedom, goal, size)
                now = recorder.floors(last=1)[0, :, self.axis]
                moved = np.abs(np.diff(now - before, prepend=0) / heights).max()
                drift = np.abs(np.diff(now, prepend=0) / heights).max()
                wanted = np.clip(GROWTH * drift, step, 2 * step)
                size = float(np.clip(size * wanted / moved, longest / 20, 1.5 * size))

    def base_shear(self, driver: Driver) -> list[float]:
        """Along each axis, from the load factor."""
        shear = REFERENCE_LOAD * driver.assembly.model.units.force * driver.ops.getTime()
        return [shear if axis == self.axis else 0.0 for axis in range(len(driver.structure.axes))]

    def ending(self, recorder: Recorder) -> End | None:
        """Why the push stops here, if it does."""
        sign = math.copysign(1, self.targets[0])
        end = recorder.weakened(self.until, self.axis, sign) if self.until else None
        if end or not self.is_enough:
            return end
        so_far = recorder.history(End.COMPLETED, is_static=True)
        return so_far.end if self.is_enough(so_far) else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Route(Push):
    """A specimen's push in straight lines, with more to follow at each of its `targets`.

    Attributes:
        across: The displacement along the width, in mm.
        axial: The axial load, in kN.
    """

    across: Floats
    axial: Floats

    def steps(self, driver: Driver) -> Iterator[None]:
        """Displacement control has one freedom, so a stiff jack has the other."""
        column = driver.structure.columns[0].column
        self.pattern(driver.assembly).run()
        set_jacks = _jacks(driver)
        start = [0.0, 0.0, 1000 * column.axial_load]
        points = np.vstack([start, np.column_stack([self.targets, self.across, 1000 * self.axial])])
        moves, step = np.diff(points, axis=0), self.step * driver.structure.height
        # A change of a twentieth of Po counts as a step, where the top stands still.
        sizes = np.hypot(*moves[:, :2].T) / (step / driver.refinement)
        sizes += np.abs(moves[:, 2]) / (50 * column.po)
        _limit_steps(driver.structure, sizes.sum())
        turns = np.append(True, (moves[1:, :2] * moves[:-1, :2]).sum(axis=1) <= 0)
        for number, (here, move, size) in enumerate(zip(points, moves, sizes, strict=False)):
            report_progress(column.name, number, len(moves))
            first = TURN / size if turns[number] and size > 1 else 0.0
            count = math.ceil(size - 1e-9) * (_FINE if not number else 1)
            for begin, share, steps in ((0.0, first, int(first > 0)), (first, 1 - first, count)):
                at, by = here + begin * move, share * move

                def beside(done: float, at: Floats = at, by: Floats = by) -> None:
                    set_jacks(*(at[1:] + done * by[1:]).tolist())

                yield from driver.stepper.guide(driver.top, 1, float(by[0]), steps, beside)


def _jacks(driver: Driver) -> Callable[[float, float], None]:
    """Add them to the model. What it returns sets the mm across, and the N of axial load."""
    ops, model, top = driver.ops, driver.assembly.more(), driver.top
    column, length = driver.structure.columns[0].column, driver.structure.height
    stiffness = _JACK * column.concrete.modulus * column.section.area / length
    if model.dimensions == 3:
        anchor = model.node(0, 0, length, fixed=(1,) * 6)
        jack = model.define("uniaxialMaterial", "Elastic", stiffness)
        model.define("element", "zeroLength", anchor, top, "-mat", jack, "-dir", 2)
    pattern = model.define("pattern", "Plain", model.define("timeSeries", "Constant"))
    model.add("load", top, *[0.0] * (3 * model.dimensions - 3))
    model.run()
    tags = {freedom: free_tag("parameter") for freedom in range(2, model.dimensions + 1)}
    for freedom, tag in tags.items():
        ops.parameter(tag, "loadPattern", pattern, "loadAtNode", top, freedom)

    def set_jacks(across: float, axial: float) -> None:
        ops.updateParameter(tags[model.dimensions], 1000 * column.axial_load - axial)
        if model.dimensions == 3:
            ops.updateParameter(tags[2], stiffness * across)

    return set_jacks


class _Nudge(Push):
    """One small step of a specimen, from wherever its axial load has left it."""

    def steps(self, driver: Driver) -> Iterator[None]:
        self.pattern(driver.assembly).run()
        target = driver.ops.nodeDisp(driver.top, 1) + self.targets[0]
        yield from driver.stepper.displace(driver.top, 1, target, self.targets[0])


@dataclass(frozen=True, eq=False)
class Shaking:
    """Ground motions, and the damping that meets them.

    Attributes:
        motions: A record's time step in s and its accelerations in g, by the index of its axis.
            The vertical follows the structure's own axes.
        duration: In s, with the free vibration after the records.
        time_step: The solver's, in s.
        rayleigh: The damping's factors on the mass, and on the initial stiffness.
        bounce: For a specimen that is shaken vertically, the mass that rides on it in tonnes, and
            a dashpot under that mass in N·s/mm.
    """

    motions: Mapping[int, tuple[float, Floats]]
    duration: float
    time_step: float
    rayleigh: tuple[float, float]
    bounce: tuple[float, float] | None = None

    def count(self, structure: Structure) -> float:
        """The number of its steps."""
        return math.ceil(self.duration / self.time_step)

    def steps(self, driver: Driver) -> Iterator[None]:
        """Move the ground, and yield after each step."""
        self._excitation(driver).run()
        step = self.time_step / math.ceil(driver.refinement)
        count = math.ceil(self.duration / step)
        for number, _ in enumerate(driver.stepper.shake(step, count)):
            if not number % _BATCH or not driver.structure.is_specimen:
                report_progress(driver.structure.name, round(driver.ops.getTime() / step), count)
            yield

    def _excitation(self, driver: Driver) -> Model:
        model, up = driver.assembly.more(), driver.assembly.model.dimensions
        model.add("rayleigh", self.rayleigh[0], 0.0, self.rayleigh[1], 0.0)
        if self.bounce:
            masses = [0.0] * (3 * up - 3)
            masses[:up] = *[driver.structure.floors[0].mass] * (up - 1), self.bounce[0]
            model.add("mass", driver.top, *masses)
            anchor = model.node(*[0] * (up - 1), driver.structure.height, fixed=(1,) * len(masses))
            dashpot = model.define("uniaxialMaterial", "Elastic", 0.0, self.bounce[1])
            model.define("element", "zeroLength", anchor, driver.top, "-mat", dashpot, "-dir", up)
        for axis, (step, values) in self.motions.items():
            path = (GRAVITY / driver.assembly.millimetres * values).tolist()
            series = model.define("timeSeries", "Path", "-dt", step, "-values", *path, 0.0)
            model.define("pattern", "UniformExcitation", axis + 1, "-accel", series)
        return model

    def base_shear(self, driver: Driver) -> list[float]:
        """Along each axis, from the reactions."""
        ops = driver.ops
        ops.reactions()
        reactions = [ops.nodeReaction(tag) for tag in driver.assembly.supports]
        return list(-np.sum(reactions, axis=0)[: len(driver.structure.axes)])

    def ending(self, recorder: Recorder) -> End | None:
        """Why the shaking stops here, if it does."""
        return End.INSTABILITY if recorder.has_toppled() else None


Loading = Push | Shaking


def run(assembly: Assembly, loading: Loading) -> History:
    """What a structure goes through under a loading, for as long as it stands.

    A step that lands off the path cannot be taken back, so a run that stalls is made again in finer
    steps. A frame is too slow for the finest.

    Raises:
        InputError: The loading has too many steps, or a frame cannot carry its own weight.
    """
    structure = assembly.structure
    _limit_steps(structure, loading.count(structure))
    for refinement in _REFINEMENTS if structure.is_specimen else _REFINEMENTS[:2]:
        history = Driver(assembly, refinement).follow(loading)
        if not history.is_cut_short and history.end != End.NO_CONVERGENCE:
            break
    return replace(history, refinement=refinement)


def _limit_steps(structure: Structure, steps: float) -> None:
    """Refuse a run whose history would not fit in memory."""
    most, subject = MOST_STEPS, ""
    if not structure.is_specimen:
        most = min(MOST_FRAME_STEPS, MOST_COLUMN_STEPS // len(structure.columns))
        subject = f" for a building of {len(structure.columns):,} columns"
    if steps > most:
        raise InputError(
            f"the loading needs at least {steps:,.0f} steps; the limit{subject} is {most:,}"
        )


def initial_stiffness(assembly: Assembly) -> float | None:
    """A specimen's, in kN/mm, under its axial load and net of P-Delta. None if the solver stops."""
    nudge = _NUDGE * assembly.structure.height
    history = Driver(assembly).follow(_Nudge([nudge], _NUDGE))
    if history.end == End.NO_CONVERGENCE:
        return None
    return float(history.shear[-1, 0] - history.shear[0, 0]) / nudge


def flexibility(assembly: Assembly) -> Floats:
    """How a frame's floors move under small forces while it carries its weight, in kN and m.

    It is summed from OpenSees's modes of the frame with a unit mass on each freedom of each floor.
    They need the stiffness only once, where a push on each freedom would move every member.

    Returns:
        A row and a column for each freedom of each floor in turn.
    """
    driver, ops = Driver(assembly), load_opensees()
    # The solver that goes with floors of springs gives wrong modes. This one keeps its factors too.
    driver.stepper.strategy = assembly.strategy._replace(penalty=0.0, system="SuperLU")
    driver.carry(assembly.standing)
    driver.add(assembly.linear_infills)
    freedoms = driver.recorder.floor_freedoms
    on_floor = [float(each in freedoms) for each in range(ops.getNDF()[0])]
    for node in assembly.nodes.values():
        ops.mass(node, *(_SPECK * (1 - mass) for mass in on_floor))
    for node in assembly.floors:
        ops.mass(node, *on_floor)
    stiffnesses = ops.eigen(len(assembly.floors) * len(freedoms))
    modes = range(1, len(stiffnesses) + 1)
    vectors = np.array([[ops.nodeEigenvector(n, mode) for n in assembly.floors] for mode in modes])
    shapes = vectors[..., freedoms].reshape(len(modes), -1)
    return np.asarray(shapes.T / stiffnesses @ shapes)
