"""The capacity curve of a column pushed one way, or those of a building pushed every way."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import TYPE_CHECKING, Annotated, Any, Literal, cast, overload

import numpy as np
from pydantic import Field

from frpsees.analyses.arguments import Quantity, Source, quantity, subject_of
from frpsees.analyses.lateral import LARGEST_DRIFT, LateralResult, lateral_fields
from frpsees.analyses.model import Mapper, StructuralModel
from frpsees.analyses.modes import main_shape
from frpsees.analyses.response import (
    BuildingCurves,
    BuildingResult,
    MemberEvent,
    PeakBaseShear,
    about_building,
    curves_of,
    events_of,
    first_failure,
)
from frpsees.column import Column
from frpsees.core.data import Caution, Data, Floats
from frpsees.core.ends import Damage, End
from frpsees.core.errors import InputError
from frpsees.core.fields import Columns, Shown, csv_of_rows, rows_of, shown, text_of
from frpsees.core.reading import naming
from frpsees.core.summary import Summary
from frpsees.core.units import Units
from frpsees.hysteresis.envelope import RESIDUAL
from frpsees.opensees.assembly import Assembly
from frpsees.opensees.driver import Push, run
from frpsees.opensees.history import History
from frpsees.opensees.isolation import isolated
from frpsees.structure.building import Building
from frpsees.structure.grid import Axis
from frpsees.structure.structure import Structure
from frpsees.structure.symmetry import Mirror, mirrors_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ROOF_DRIFT = 0.05
_SECANT = 0.75  # of the peak
_UNTIL, _UNTIL_INFILLED = 0.5, 0.1  # of the peak base shear: a frame outlasts its infills
_FRAME_STEP = 1.5  # times a column's own step of drift

Direction = Literal["+x", "-x", "+y", "-y"]


class Bilinear(Data):
    """Park's (1988): the secant to first yield or 75 % of the peak, then level at the peak."""

    stiffness: Annotated[float, Shown("Effective stiffness", "kN/mm")]
    yield_displacement: Annotated[float, Shown("Yield displacement", "mm")]
    yield_force: Annotated[float, Shown("Yield force", "kN")]
    ultimate_displacement: Annotated[float, Shown("Ultimate displacement", "mm")]


class PushoverResult(LateralResult):
    """What `pushover` returns for a column: the capacity curve and its bilinear fit.

    Displacements are in mm, forces in kN and moments in kN·m. Drifts and rotations are fractions.
    """

    analysis: Literal["pushover"] = "pushover"
    bilinear: Bilinear | None
    yield_rotation: Annotated[float | None, Shown("Chord rotation at yield", "%")]
    ultimate_rotation: Annotated[float, Shown("Ultimate chord rotation", "%")] = Field(
        description="The smaller drift capacity"
    )
    displacement_ductility: float | None
    lower_bound: bool = Field(description="The column had not failed when the push ended")

    def summary(self) -> list[Summary]:
        """The strength, stiffness and drift capacity, and the events."""
        rows = [self._load_row(), ["End", self._ending()]]
        rows += map(self._row, ("peak_shear", "peak_moment"))
        if self.bilinear:
            rows += rows_of(self.bilinear, ["stiffness"], self.input.units)
        capacities = "drift_capacity", "lateral_drift_capacity", "displacement_ductility"
        rows += map(self._row, ("yield_rotation", *capacities))
        note = "One push does not wear the hinge as cycles do, so they give less drift."
        return [Summary(f"{self.input.name}: pushover", rows, note=note), self._events_summary()]

    def _row(self, key: str) -> list[str]:
        """A field's row, with its interval, or marked as a lower bound."""
        ((label, text),) = self._rows(key)
        if key.endswith("drift_capacity") and not getattr(self, key):
            text = f"over {text_of(self, 'largest_drift')}"
        elif key == "displacement_ductility" and self.lower_bound:
            text = f"over {text}"
        elif self._interval(key):
            text += f"  (90 % of tests: {self._interval(key)})"
        return [label, text]

    def _draw(self, ax: "Axes | None") -> "Figure":
        from frpsees.analyses.figures.pushover import draw

        return draw(self, ax)


class CapacityCurve(Data):
    """One push of a building. Its displacements and forces are positive in its direction."""

    direction: Direction
    pattern: str
    eccentricity: float = Field(description="Of the forces, over the floor's size across the push")
    forces: tuple[float, ...] = Field(description="Each floor's share of the base shear")
    peak_shear: PeakBaseShear
    end: End
    events: tuple[MemberEvent, ...]
    curves: BuildingCurves

    @property
    def name(self) -> str:
        """As in "+x modal", or "-y uniform -5%"."""
        offset = f" {self.eccentricity:+.0%}" if self.eccentricity else ""
        return f"{self.direction} {self.pattern}{offset}"

    def peak_text(self, units: Units) -> str:
        """The peak base shear in SI or US `units`, marked as a bound if it was still rising."""
        is_rising = not self.end.is_failure and self.curves.force[-1] >= self.peak_shear
        return ("over " if is_rising else "") + text_of(self, "peak_shear", units)


class BuildingPushoverResult(BuildingResult):
    """What `pushover` returns for a building: its modes and its capacity curves.

    Displacements are in mm and forces in kN. Drifts are fractions.
    """

    analysis: Literal["pushover"] = "pushover"
    peak_shear: PeakBaseShear = Field(description="The least of the pushes'")
    pushovers: tuple[CapacityCurve, ...]

    @property
    def succeeded(self) -> bool:
        """False if a push did not converge."""
        return all(push.end != End.NO_CONVERGENCE for push in self.pushovers)

    def summary(self) -> list[Summary]:
        """Each push's strength, end and first failure, and the modes."""
        rows, units = [], self.input.units
        for push in self.pushovers:
            first = first_failure(push.events)
            rows.append(
                [
                    push.name,
                    f"{push.peak_text(units)} ({push.peak_shear / self.weight:.2f} W)",
                    f"{first} at {text_of(first, 'displacement', units)}" if first else "none",
                    f"{push.end} at {self._show(push.curves.displacement[-1], 'mm')}",
                ]
            )
        header = ["Push", shown(CapacityCurve, "peak_shear").label, "First failure", "End"]
        note = f"W, the weight, is {text_of(self, 'weight', units)}. Displacements are the roof's."
        return [Summary(f"{self.input.name}: pushovers", rows, header, note), self.modes_summary()]

    def tables(self) -> dict[str, Columns]:
        """The curves and events of all the pushes, and the modes."""
        return pushover_tables(self.pushovers) | {"modes": self._modes_table()}

    def _draw(self, ax: "Axes | None") -> "Figure":
        from frpsees.analyses.figures.building import draw_pushovers

        return draw_pushovers(self, ax)


def pushover_tables(pushes: Sequence[CapacityCurve]) -> dict[str, Columns]:
    """The CSV tables of the curves and of the events, one push under another."""
    curves: dict[str, list[Any]] = {"push": []}
    for push in pushes:
        curves["push"] += [push.name] * len(push.curves.force)
        for heading, values in push.curves.table().items():
            curves.setdefault(heading, []).extend(values)
    names = [push.name for push in pushes for _ in push.events]
    events = csv_of_rows(MemberEvent, [event for push in pushes for event in push.events])
    return {"curves": curves, "events": {"push": names, **events}}


@overload
def pushover(
    column: Column | Source, drift: Quantity | None = None, **options: Any
) -> PushoverResult: ...
@overload
def pushover(
    column: Building | None = None, drift: Quantity | None = None, **options: Any
) -> BuildingPushoverResult: ...
def pushover(  # type: ignore[misc]  # the overloads leave the options to this signature
    column: Column | Building | Source | None = None,
    drift: Quantity | None = None,
    *,
    workers: int | None = None,
    building: Building | Source | None = None,
) -> PushoverResult | BuildingPushoverResult:
    """Push a column one way until it fails, or a building both ways along each axis.

    A column keeps its axial load. A building is pushed with each pattern of its [pushover] table.

    Args:
        column: The column, with its `[member]` table; or a building.
        drift: The furthest to push, as a fraction of the height. By default 0.15 for a column and
            0.05 for a building. A negative one pushes a column towards -y.
        workers: How many of a building's pushes run at a time. By default one for each core.
        building: A building, in place of `column`.

    Returns:
        Each capacity curve with its damage events. A column's has its bilinear fit, and a
        building's has its periods and modes.

    Raises:
        InputError: The drift is out of range, or the structure cannot carry its load.
        OpenSeesUnavailableError: OpenSeesPy cannot be loaded.
    """
    subject = subject_of(column, building)
    if drift is None:
        drift = ROOF_DRIFT if isinstance(subject, Building) else LARGEST_DRIFT
    drift = quantity(drift, "drift")
    if not 0 < abs(drift) <= 0.5:
        raise InputError(f"drift: got {drift:g}; expected a fraction up to 0.5, such as 0.05")
    model = StructuralModel.of(subject)
    if isinstance(subject, Column):
        return _of_column(model, drift)
    if drift < 0:
        raise InputError(
            f"drift: got {drift:g}; a building is pushed both ways, so expected over 0"
        )
    with model.workers(workers) as mapper:
        runs = push_all(subject, model, load_patterns(subject, model), mapper, drift)
    pushes = tuple(each.curve for each in runs)
    return BuildingPushoverResult(
        **about_building(subject, model, *stalls(pushes)),
        peak_shear=min(push.peak_shear for push in pushes),
        pushovers=pushes,
    )


def _of_column(model: StructuralModel, drift: float) -> PushoverResult:
    length = model.structure.height
    history = model.run(Push([drift * length], model.column.model.drift_step / 2))
    fields = lateral_fields(model, history)
    ultimate = fields["lateral_drift_capacity"] or fields["largest_drift"]
    first_yield = next((e.step for e in fields["events"] if e.kind == Damage.YIELD), None)
    sign, curves = np.sign(drift), fields["curves"]
    fit = _bilinear(sign * curves.displacement, sign * curves.force, first_yield, ultimate * length)
    return PushoverResult(
        **fields,
        bilinear=fit,
        yield_rotation=fit.yield_displacement / length if fit else None,
        ultimate_rotation=ultimate,
        displacement_ductility=ultimate * length / fit.yield_displacement if fit else None,
        lower_bound=fields["lateral_drift_capacity"] is None,
    )


def _bilinear(x: Floats, y: Floats, first_yield: int | None, ultimate: float) -> Bilinear | None:
    """Park's bilinear fit to the curve, or None if it never rises."""
    peak = y.max()
    if peak <= 0 or not y.argmax():
        return None
    level = _SECANT * peak
    if first_yield and 0.3 * peak < y[first_yield] < level and first_yield < y.argmax():
        level = y[first_yield]
    stiffness = level / (np.interp(level, np.maximum.accumulate(y), x) - x[0])
    return Bilinear(
        stiffness=stiffness,
        yield_displacement=min(peak / stiffness, ultimate),
        yield_force=min(peak, stiffness * ultimate),
        ultimate_displacement=ultimate,
    )


@dataclass(frozen=True)
class LoadPattern:
    """The lateral forces of one push of a building."""

    axis: Axis
    sign: int
    shape: str  # "modal", "multimodal", "uniform" or "user"
    eccentricity: float = 0.0  # it moves them towards +y in a push along x, or else towards +x
    forces: tuple[float, ...] = ()  # on each floor, to any scale, for the multimodal shape


@dataclass(frozen=True, eq=False)
class PushRun:
    """A push of a building, with all that its members went through."""

    pattern: LoadPattern
    history: History
    curve: CapacityCurve


def load_patterns(
    building: Building, model: StructuralModel, eccentricity: float = 0.0
) -> list[LoadPattern]:
    """Those of every push.

    Args:
        building: The building.
        model: Its model.
        eccentricity: The accidental one, over the floor's size, unless the file gives its own.
            A plane frame has none.
    """
    given, axes = building.pushover, model.structure.axes
    offset = eccentricity if given.eccentricity is None else given.eccentricity
    offsets = (offset, -offset) if offset and len(axes) == 2 else (0.0,)
    every = product(axes, (1, -1), dict.fromkeys(given.patterns), offsets)
    return [LoadPattern(*each) for each in every]


def push_of(
    building: Building, model: StructuralModel, pattern: LoadPattern, targets: Sequence[float]
) -> Push:
    """What the driver follows, to take a building's roof through some targets.

    Args:
        building: The building.
        model: Its model.
        pattern: The lateral forces.
        targets: The turning points of the roof, in mm.
    """
    structure = model.structure
    axis = structure.axes.index(pattern.axis)
    shares = np.array([floor.mass for floor in structure.floors])
    if pattern.shape == "modal":
        shares *= main_shape(model.modes, pattern.axis)
    elif pattern.shape != "uniform":
        shares = np.array(pattern.forces or building.pushover.forces)
    forces = np.zeros((len(shares), structure.floor_freedoms))
    forces[:, axis] = shares / shares.sum()
    if pattern.eccentricity:
        arms = pattern.eccentricity * np.array([floor.size[1 - axis] for floor in structure.floors])
        forces[:, 2] = forces[:, axis] * arms * (1 if axis else -1)
    return Push(targets, _FRAME_STEP * building.model.drift_step, axis=axis, forces=forces)


def one_way(
    building: Building, model: StructuralModel, pattern: LoadPattern, drift: float = ROOF_DRIFT
) -> Push:
    """A push to a roof `drift`, which ends sooner if the frame loses most of its strength."""
    push = push_of(building, model, pattern, [pattern.sign * drift * model.structure.height])
    return replace(push, until=_UNTIL_INFILLED if model.structure.infills else _UNTIL)


def push_all(
    building: Building,
    model: StructuralModel,
    patterns: Sequence[LoadPattern],
    mapper: Mapper,
    drift: float = ROOF_DRIFT,
    is_enough: Callable[[LoadPattern, Floats, History], bool] | None = None,
) -> list[PushRun]:
    """Push a building with each of some patterns. One that is the image of another is not run.

    Args:
        building: The building.
        model: Its model.
        patterns: The lateral forces of each push.
        mapper: What shares the pushes among the workers.
        drift: The furthest to push the roof, over its height.
        is_enough: Ends a push early, from its pattern, its floors' shares and its history so far.
    """
    pushes = [one_way(building, model, pattern, drift) for pattern in patterns]
    mirrors = mirrors_of(model.structure)
    originals = [_original(push, pushes, mirrors) for push in pushes]
    jobs = {}
    for index, _ in originals:
        pattern, push = patterns[index], pushes[index]
        if is_enough:
            push = replace(push, is_enough=partial(is_enough, pattern, push.forces[:, push.axis]))
        jobs[index] = model.assembly(pattern.axis), push
    with naming(building.name):
        found = dict(zip(jobs, mapper(_run_job, list(jobs.values()), "Pushovers"), strict=True))
    histories = (found[index].mirrored(mirror) for index, mirror in originals)
    return [
        PushRun(pattern, history, _capacity_curve(model.structure, pattern, push, history))
        for pattern, push, history in zip(patterns, pushes, histories, strict=True)
    ]


def _original(push: Push, pushes: Sequence[Push], mirrors: Sequence[Mirror]) -> tuple[int, Mirror]:
    """The index of the first of the pushes of which this one is an image, and in which mirror."""

    def forces(each: Push) -> Floats:
        return np.asarray(np.sign(each.targets[0]) * each.forces)

    return next(
        (index, mirror)
        for (index, other), mirror in product(enumerate(pushes), mirrors)
        if np.allclose(mirror.floor_signs * forces(other), forces(push), rtol=1e-9, atol=0)
    )


def _run_job(job: tuple[Assembly, Push]) -> History:
    return isolated(run, *job)


def _capacity_curve(
    structure: Structure, pattern: LoadPattern, push: Push, history: History
) -> CapacityCurve:
    curves = curves_of(structure, history, push.axis, pattern.sign)
    end, has_failed = history.end, curves.force[-1] < RESIDUAL * curves.force.max()
    if end == End.NO_CONVERGENCE and has_failed and not structure.infills:
        end = End.STRENGTH_LOSS  # it had already failed, by the rule of any test
    return CapacityCurve(
        direction=cast(Direction, ("+" if pattern.sign > 0 else "-") + pattern.axis),
        pattern=pattern.shape,
        eccentricity=pattern.eccentricity,
        forces=tuple(push.forces[:, push.axis]),
        peak_shear=curves.force.max(),
        end=end,
        events=events_of(structure, history, curves),
        curves=curves,
    )


def stalls(pushes: Sequence[CapacityCurve]) -> Iterator[Caution]:
    """The warning that the solver stopped in some of these pushes, if it did."""
    stalled = [push.name for push in pushes if push.end == End.NO_CONVERGENCE]
    if stalled:
        yield Caution(
            code="no-convergence",
            message=f"The solver stopped in {', '.join(stalled)}. That is no failure of the "
            "building, and nothing is known beyond it. Try a smaller model.drift_step.",
        )
