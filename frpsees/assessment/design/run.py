"""The lightest jacket that passes every check (Confinement of Concrete, Section 6.6)."""

from collections.abc import Sequence
from typing import Any, overload

from frpsees.analyses.arguments import Source, only_for, subject_of
from frpsees.analyses.model import StructuralModel
from frpsees.analyses.result import about
from frpsees.assessment.assess.comparison import bases
from frpsees.assessment.assess.frame import FrameAssessment
from frpsees.assessment.assess.notes import buckling
from frpsees.assessment.assess.run import SIMULATION_DISAGREES, assessed, holds_in_simulation
from frpsees.assessment.basis import basis_of
from frpsees.assessment.cases import completed_building, completed_column
from frpsees.assessment.design.frame import frame_design
from frpsees.assessment.design.remedies import remedies
from frpsees.assessment.design.result import BuildingDesignResult, DesignResult
from frpsees.assessment.design.sizing import MOST_PLIES, Sizing, many_plies, sizing_for_all
from frpsees.assessment.design.wraps import laid_like
from frpsees.assessment.levels import at_each_level
from frpsees.assessment.records import GivenRecord, read_records
from frpsees.column import Column, Jacket
from frpsees.column.caching import without_collection
from frpsees.column.table import whole_number
from frpsees.core.errors import InputError
from frpsees.core.progress import report_progress
from frpsees.core.reading import naming
from frpsees.structure.building import Building

_MOST_STAGES = 50


@overload
def design(
    column: Column | Source, materials: Sequence[str] = (), **options: Any
) -> DesignResult: ...
@overload
def design(
    column: Building | None = None, materials: Sequence[str] = (), **options: Any
) -> BuildingDesignResult: ...
def design(  # type: ignore[misc]  # the overloads leave the options to this signature
    column: Column | Building | Source | None = None,
    materials: Sequence[str] = (),
    *,
    simulation: bool = True,
    stages: int = 0,
    records: Sequence[GivenRecord] | None = None,
    workers: int | None = None,
    building: Building | Source | None = None,
) -> DesignResult | BuildingDesignResult:
    """Find the least FRP with which a column, or a building, passes `assess`.

    Args:
        column: A column or a building with a [demand]. The design replaces its jackets, and
            keeps only their schemes. A building has its columns, beams and joints wrapped.
        materials: Names of FRP systems in the library; by default, that of its first jacket. One
            serves throughout: the cheapest, or without prices the lightest.
        simulation: Whether to simulate a retrofitted column, and add plies if it falls short. A
            wrapped building is always run.
        stages: How many partial retrofits of a building to run as well.
        records: Ground motions, whose time histories then give a building's demands.
        workers: How many of a building's jobs run at a time. By default one for each core.
        building: A building, in place of `column`.

    Returns:
        The jackets, with heights in mm, and the assessment in them. Where no jacket will do, the
        `reasons`; and for a column the `best` jacket and the `remedies` to try next.

    Raises:
        InputError: There is no demand or no FRP, or `assess` refuses the input.
        OpenSeesUnavailableError: OpenSeesPy is needed, and cannot be loaded.
    """
    subject = subject_of(column, building)
    only_for(Building, subject, stages=stages or None, records=records)
    if isinstance(subject, Column):
        return _of_column(subject, materials, simulation)
    with naming("stages"):
        stages = whole_number(0, _MOST_STAGES, stages)
    if stages and records is not None:
        raise InputError(
            "stages: compare capacity ratios, which records do not give; leave one out"
        )
    subject, assumed = completed_building(subject)
    model = StructuralModel.of(subject.bare())
    frps = _systems(subject, model.column, materials)
    read = read_records(records, model.structure.is_spatial)
    with model.workers(workers, is_long=bool(read)) as mapper:
        bare = FrameAssessment(subject.bare(), mapper, model, read)
        return frame_design(subject, bare, frps, stages, assumed)


@without_collection()
def _of_column(column: Column, materials: Sequence[str], simulation: bool) -> DesignResult:
    column, assumed = completed_column(column)
    given = next(iter(column.u_wraps), None)
    frps = [laid_like(frp, given) for frp in _systems(column, column, materials)]
    levels = [basis_of(level) for level in at_each_level(column)]
    if not levels[0].has_demand:
        raise InputError("demand: missing; a design needs one, such as a drift", source=column.name)
    sizings = []
    for done, frp in enumerate(frps):
        report_progress(f"Sizing {frp.material or frp.fibre}", done, len(frps))
        sizings.append(sizing_for_all(levels, column, frp))
    feasible = [sizing for sizing in sizings if sizing.option.plies is not None]
    priced = all(each.option.cost is not None for each in feasible)
    best = min(
        feasible,
        key=lambda each: (priced and each.option.cost, each.option.plies, each.option.area),
        default=max(sizings, key=_reach),
    )
    basis, assessment = best.basis, assessed(levels, best.column, simulation and bool(feasible))
    if SIMULATION_DISAGREES in assessment.lacks and assessment.rules == "both":
        at = sizings.index(best)
        best = sizings[at] = best.thickened(
            lambda wrapped: all(holds_in_simulation(level, wrapped) for level in levels)
        )
        assessment = assessed(levels, best.column, simulation)
    others = [each for each in assessment.warnings if each.code != "bar-buckling"]
    warnings = (*assumed, *others, *buckling(basis, best.column, best.frp))
    assessment = assessment.model_copy(update={"warnings": tuple(dict.fromkeys(warnings))})
    unbuildable = best.plies is None or best.plies > MOST_PLIES
    return DesignResult(
        **about(column, *assessment.warnings, *many_plies(best.plies), basis="design"),
        **dict(best.option),
        options=tuple(each.option for each in sizings),
        remedies=remedies(best) if unbuildable else (),
        plies_by_code={
            alike[0].code.settings.code: sizing_for_all(alike, column, best.frp).plies
            for alike in zip(*map(bases, levels, at_each_level(column)), strict=True)
        },
        assessment=assessment,
    )


def _reach(sizing: Sizing) -> tuple[float, int]:
    """What ranks jackets that will not do: the share of the demand, and then the fewest plies."""
    best = sizing.option.best
    return (best.share, -best.plies) if best else (1.0, 0)


def _systems(subject: Column | Building, column: Column, materials: Sequence[str]) -> list[Jacket]:
    """A layer of each FRP to try, as a `column` of the subject would wear it."""
    names = dict.fromkeys([materials] if isinstance(materials, str) else materials)
    if names:
        return [column.replace({"jacket": {"material": n, "plies": 1}}).jacket[0] for n in names]
    layers = [layer for layer in subject.jacket if layer.plies and not layer.is_vertical]
    if not layers:
        raise InputError(
            "jacket: missing; a design needs an FRP. Name one or more with --material (`frpsees "
            "list` shows them), or give a column a jacket of 1 ply or more",
            source=subject.name,
        )
    return layers[:1]
