"""The one stepper: load, displacement and time steps, and what is tried when one fails."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from frpsees.column import Column
from frpsees.opensees.library import load_opensees

# With a small reference load, displacement control can report success far from equilibrium.
REFERENCE_LOAD = 1e8
_BANDED_NODES = 300  # beyond so many, a sparse solver is quicker


class Attempt(NamedTuple):
    """One way to look for equilibrium in a step."""

    algorithm: tuple[str | float, ...]
    iterations: int  # at most
    growths: int  # how often the unbalance may grow before it gives up
    slack: float = 1  # a factor on the tolerance


class Strategy(NamedTuple):
    """What is tried in a step: each attempt, then half the step, and at last the last resorts."""

    attempts: tuple[Attempt, ...]
    halvings: int
    last_resorts: tuple[Attempt, ...]  # for the smallest step
    system: str = ""  # the linear solver; by default one that suits the number of nodes
    penalty: float = 0.0  # if any, the stiffness that ties nodes together
    shortcuts: tuple[Attempt, ...] = ()  # tried first under displacement control, until one fails


FOR_A_MEMBER = Strategy(
    attempts=(Attempt(("Newton",), 20, 20),),
    halvings=4,
    last_resorts=(
        # The spelling is OpenSees's. A failed step leaves its tangent behind.
        Attempt(("Newton", "-intialThenCurrent"), 20, 20),
        Attempt(("NewtonLineSearch",), 60, 60),
        Attempt(("ModifiedNewton", "-initial"), 200, 200),
        Attempt(("Newton",), 20, 20, 1000),  # passes a kink that leaves a trifling unbalance
    ),
)
# In a frame, some hinge or joint is at a corner of its law in most steps, and Newton's method then
# circles or flies off. Halving seldom helps, so some of the initial stiffness is tried first.
# A rigid floor joins all its nodes, so no band is narrow. OpenSees's exact constraints move each
# element again whenever the load changes, which spoils the iterations. So floors are stiff springs.
FOR_A_FRAME = Strategy(
    attempts=(
        Attempt(("Newton",), 10, 1),
        Attempt(("Newton", "-hall", 0.04, 0.96), 25, 5),
        Attempt(("Newton", "-hall", 0.15, 0.85), 35, 6),
    ),
    halvings=2,
    last_resorts=(
        Attempt(("Newton", "-hall", 0.02, 0.98), 150, 60, 5),
        Attempt(("Newton", "-hall", 0.15, 0.85), 200, 120, 10),
        Attempt(("ModifiedNewton", "-initial"), 400, 400, 25),
    ),
    system="UmfPack",
    penalty=1e11,  # kN/m
)
# Factorising takes longer here than moving the members does. Displacement control factorises to
# predict each step, and those factors are often enough to finish it.
FOR_A_LARGE_FRAME = FOR_A_FRAME._replace(
    shortcuts=(Attempt(("ModifiedNewton", "-factoronce"), 8, 1),)
)


class NoConvergence(Exception):
    """No attempt found equilibrium. The model stands at its last converged step."""


def force_tolerance(column: Column) -> float:
    """The unbalanced force that counts as equilibrium, in N."""
    return 1e-6 * column.concrete.fc * column.section.area


class Stepper:
    """Steps the model that OpenSees holds. Each method yields after every converged step."""

    def __init__(
        self, tolerance: float, strategy: Strategy = FOR_A_MEMBER, has_constraints: bool = False
    ) -> None:
        """Prepare to step.

        Args:
            tolerance: The unbalanced force that counts as equilibrium, in the model's units.
            strategy: What to try in each step.
            has_constraints: Whether the model may tie nodes together, as a rigid floor does.
        """
        self.strategy, self._has_constraints = strategy, has_constraints
        self._ops = load_opensees()
        self._tolerance = tolerance
        self._kind = ""
        self._size: float | None = None

    def load(self, steps: int = 10) -> Iterator[None]:
        """Raise the load factor by 1."""

        def control(size: float) -> None:
            self._ops.integrator("LoadControl", size)

        return self._march("load", control, 1 / steps, steps)

    def hold_loads(self) -> None:
        """End a stage: its loads stay as they are, and the load factor starts again from 0."""
        self._ops.loadConst("-time", 0.0)

    def displace(self, node: int, dof: int, target: float, step: float) -> Iterator[None]:
        """Move a node to `target` in equal steps of at most `step`, by the loads not yet held."""

        def control(size: float) -> None:
            self._ops.integrator("DisplacementControl", node, dof, size)

        distance = target - self._ops.nodeDisp(node, dof)
        steps = math.ceil(abs(distance) / step - 1e-9)
        return self._march("displacement", control, distance / max(steps, 1), steps)

    def guide(
        self, node: int, dof: int, distance: float, steps: int, beside: Callable[[float], None]
    ) -> Iterator[None]:
        """Move a node by `distance`. `beside` is told each share of the way, before it."""

        def control(size: float) -> None:
            """The size is a share of the way."""
            self._ops.integrator("DisplacementControl", node, dof, size * distance)

        return self._march("displacement", control, 1 / max(steps, 1), steps, beside)

    def shake(self, time_step: float, steps: int) -> Iterator[None]:
        """Newmark's average acceleration."""

        def control(size: float) -> None:
            self._ops.integrator("Newmark", 0.5, 0.25)

        return self._march("time", control, time_step, steps)

    def _march(
        self,
        kind: str,
        control: Callable[[float], None],
        size: float,
        steps: int,
        beside: Callable[[float], None] | None = None,
    ) -> Iterator[None]:
        """Take equal steps. `control` tells the integrator the size of the next."""
        self._control, self._size, self._beside, self._done = control, None, beside, 0.0
        if kind != self._kind:
            self._begin(kind, size)
        for _ in range(steps):
            if self._converges(size):
                yield
            else:
                yield from self._recover(size, self.strategy.halvings)

    def _begin(self, kind: str, size: float) -> None:
        """Set up a static or a transient analysis."""
        ops, self._kind = self._ops, kind
        ops.wipeAnalysis()
        if self.strategy.penalty:
            ops.constraints("Auto", "-userPenalty", self.strategy.penalty)
        else:
            ops.constraints("Transformation" if self._has_constraints else "Plain")
        ops.numberer("RCM" if self._has_constraints else "Plain")
        self.renew_system()
        self._use(self._attempts()[0])
        self._control(size)
        ops.analysis("Transient" if kind == "time" else "Static")

    def renew_system(self) -> None:
        """Call it after adding elements, or UmfPack keeps the pattern of the old matrix."""
        is_large = len(self._ops.getNodeTags()) > _BANDED_NODES
        self._ops.system(self.strategy.system or ("UmfPack" if is_large else "BandGeneral"))

    def _attempts(self) -> tuple[Attempt, ...]:
        shortcuts = self.strategy.shortcuts if self._kind == "displacement" else ()
        return *shortcuts, *self.strategy.attempts

    def _recover(self, size: float, halvings: int) -> Iterator[None]:
        """Take a step that the first attempt failed."""
        first, others = self.strategy.attempts[0], self._attempts()[1:]
        self.strategy = self.strategy._replace(shortcuts=())
        for attempt in others if halvings else [*others, *self.strategy.last_resorts]:
            self._use(attempt)
            converged = self._converges(size)
            self._use(first)
            if converged:
                yield
                return
        if not halvings:
            raise NoConvergence
        for _ in range(2):
            if self._converges(size / 2):
                yield
            else:
                yield from self._recover(size / 2, halvings - 1)

    def _converges(self, size: float) -> bool:
        """Try one step."""
        if size != self._size:
            if self.strategy.penalty:
                # This solver keeps its factors, as UmfPack does not. It frees an old matrix only
                # when it is replaced, and must be used before that, or the process ends.
                self._ops.system("SparseSYM")
            self._control(size)
            self._size = size
        if self._beside:
            self._beside(self._done + size)
        failed = self._ops.analyze(1, size) if self._kind == "time" else self._ops.analyze(1)
        if failed:
            self._size = None  # a failed step leaves the integrator with a changed increment
        else:
            self._done += size
        return not failed

    def _use(self, attempt: Attempt) -> None:
        tolerance = attempt.slack * self._tolerance
        self._ops.test("NormUnbalance", tolerance, attempt.iterations, 0, 2, attempt.growths)
        self._ops.algorithm(*attempt.algorithm)
