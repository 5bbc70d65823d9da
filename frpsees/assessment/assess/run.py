"""Does this column survive its demand, and what fails first?"""

from collections.abc import Sequence
from typing import Any, overload

from frpsees.analyses.arguments import Source, only_for, subject_of
from frpsees.analyses.model import StructuralModel
from frpsees.analyses.result import about, warned
from frpsees.assessment.assess import notes
from frpsees.assessment.assess.comparison import compared, disagreement
from frpsees.assessment.assess.diagram import diagram
from frpsees.assessment.assess.frame import FrameAssessment
from frpsees.assessment.assess.result import Assessed, AssessResult, BuildingAssessResult
from frpsees.assessment.assess.simulation import estimate
from frpsees.assessment.basis import DesignBasis, basis_of
from frpsees.assessment.cases import Case, completed_building, completed_column
from frpsees.assessment.checks.column import judge
from frpsees.assessment.levels import at_each_level, of_all_levels
from frpsees.assessment.records import GivenRecord, read_records
from frpsees.assessment.verdict import Verdict
from frpsees.column import Column
from frpsees.core.data import Caution
from frpsees.structure.building import Building

_DEFORMATIONS = "chord-rotation", "curvature-ductility"
SIMULATION_DISAGREES = Caution(
    code="simulation-disagrees",
    message="The checks pass, but the simulated column fails before the demand. Strengthen it "
    "until both pass, or lower the demand.",
)


@overload
def assess(column: Column | Source, **options: Any) -> AssessResult: ...
@overload
def assess(column: Building | None = None, **options: Any) -> BuildingAssessResult: ...
def assess(  # type: ignore[misc]  # the overloads leave the options to this signature
    column: Column | Building | Source | None = None,
    *,
    simulation: bool = True,
    records: Sequence[GivenRecord] | None = None,
    workers: int | None = None,
    building: Building | Source | None = None,
) -> AssessResult | BuildingAssessResult:
    """Check a column or a building against its [demand], by the code that its [assessment] names.

    A building is pushed to the displacement that its spectrum asks for, and every member is
    checked. Ties whose hook angle is not given have 90° hooks.

    Args:
        column: A reinforced rectangle or circle with a [member], wrapped or not; or a building
            with a [demand.spectrum].
        simulation: Whether to set a cyclic test of a column's governing case beside its verdict.
            A building's pushes are always run.
        records: Ground motions, whose time histories then give a building's demands. Each is a
            file, a record from `read_ground_motion`, or a tuple of two horizontal components.
            They are scaled to the spectrum by the code's rule.
        workers: How many of a building's jobs run at a time. By default one for each core.
        building: A building, in place of `column`.

    Returns:
        The verdict, with every check and its hand calculation, in mm, kN and kN·m. A building's
        has its capacity ratio and the order of its failures, or with records its
        `time_histories`.

    Raises:
        InputError: The codes do not cover a member, the demand makes no sense or is not whole, or
            the frame cannot carry its own weight.
        OpenSeesUnavailableError: OpenSeesPy is needed, and cannot be loaded.
    """
    subject = subject_of(column, building)
    only_for(Building, subject, records=records)
    if isinstance(subject, Column):
        subject, assumed = completed_column(subject)
        bases = [basis_of(level) for level in at_each_level(subject)]
        return warned(assessed(bases, subject, simulation), assumed)
    subject, assumed = completed_building(subject)
    model = StructuralModel.of(subject)
    read = read_records(records, model.structure.is_spatial)
    with model.workers(workers, is_long=bool(read)) as mapper:
        return warned(FrameAssessment(subject, mapper, model, read).result, assumed)


def assessed(bases: Sequence[DesignBasis], column: Column, simulation: bool) -> AssessResult:
    """The assessment of `column`, which is that of the bases, one a level, in any jacket."""
    pairs = zip(bases, at_each_level(column), strict=True)
    results = [_at_level(basis, level, simulation) for basis, level in pairs]
    return of_all_levels(column, sorted(results, key=lambda each: -each.governing.severity))


def _at_level(basis: DesignBasis, column: Column, simulation: bool) -> AssessResult:
    verdict = judge(basis, column)
    interaction = diagram(basis, column, verdict)
    warnings = [*notes.cautions(column, basis, interaction)]
    warnings += dict.fromkeys(each for check in verdict.checks for each in check.warnings)
    case = _governing_case(basis, verdict) if simulation else None

    def with_estimate(found: Verdict, of: Column) -> Assessed:
        simulated, doubts = estimate(case.wrapped_like(of)) if case else (None, [])
        warnings.extend(doubts)
        if found.passes and simulated and simulated.meets_demand is False:
            found = found.model_copy(update={"passes": None, "lacks": (SIMULATION_DISAGREES,)})
        return Assessed(**dict(found), simulation=simulated)

    given = with_estimate(verdict, column)
    bare = (
        with_estimate(judge(basis, column.bare()), column.bare()) if column.cross_layers else None
    )
    code, codes = basis.code, compared(basis, column)
    return AssessResult(
        **about(column, *disagreement(codes), *warnings, basis="design"),
        **dict(given),
        code=code.settings.code,
        code_name=code.name,
        limit_state=code.settings.limit_state,
        target_ratio=code.settings.target_ratio,
        factors=code.factors,
        targets=tuple(basis.targets),
        bare=bare,
        codes=codes,
        interaction=interaction,
        assumptions=notes.assumptions(basis, column),
        unverified=code.unverified + notes.UNVERIFIED,
        not_checked=notes.not_checked(basis),
    )


def holds_in_simulation(basis: DesignBasis, column: Column) -> bool:
    """Whether `column`, which is that of the basis in any jacket, is simulated to its demand."""
    case = _governing_case(basis, judge(basis, column))
    simulated = estimate(case.wrapped_like(column))[0] if case else None
    return simulated is None or simulated.meets_demand is not False


def _governing_case(basis: DesignBasis, verdict: Verdict) -> Case | None:
    """That which uses most of its rotation; with no demand, that which has the least."""
    cases = {(case.name, case.direction): case for case in basis.seismic}
    checks = [c for c in verdict.checks if c.id in _DEFORMATIONS and (c.case, c.direction) in cases]
    check = max(checks, key=lambda check: (check.severity, -check.capacity), default=None)
    return cases[check.case, check.direction] if check else None
