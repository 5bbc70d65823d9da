"""Every check of one column, and the verdict that follows."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress

from frpsees.assessment.basis import DesignBasis, basis_of
from frpsees.assessment.cases import Case
from frpsees.assessment.checks.forces import force_checks
from frpsees.assessment.checks.gravity import gravity_checks
from frpsees.assessment.checks.seismic import HingeChecks
from frpsees.assessment.verdict import (
    NAMES,
    OUR_CHECKS,
    SAFETY_NET,
    Check,
    Outcome,
    Rotations,
    Situation,
    Verdict,
    compare,
    governing,
    outcomes,
)
from frpsees.codes.code import LIMIT_STATES, Code
from frpsees.codes.sheets import (
    continued,
    dimension,
    stated,
    unwrapped,
)
from frpsees.column import Column
from frpsees.column.assessment import Demand, LoadCase
from frpsees.column.consistency import mixed_properties
from frpsees.core.data import Caution
from frpsees.core.ends import most_brittle
from frpsees.core.errors import InputError
from frpsees.core.steps import Calculation
from frpsees.core.units import INCH
from frpsees.member.capacity import expected_mode

_AXIAL = ("axial", "slenderness", "strengthening-limit", "service-concrete", "service-steel")
_COMBINED = "chord-rotation", "shear", "shear-beyond-hinge"  # where two directions act together
_ACROSS = {"depth": "width", "width": "depth", "both": "both"}
_NO_CASES = Demand.model_construct()
_NO_DEMAND = Caution(
    code="no-demand",
    message="There is no demand, so these are capacities only. Give a drift, a spectrum or a load.",
)
_UNSPLIT = Caution(
    code="unsplit-load",
    message="Whether the column stands if its jacket is lost depends on how much of its load is "
    "dead load. Give demand.dead and demand.live.",
)
_NO_DRIFT = Caution(
    code="no-drift",
    message="There are seismic forces but no drift, so no hinge was checked. Give demand.drift, "
    "or the storey drifts with --storey-drifts.",
)


def with_cases(column: Column, cases: Iterable[LoadCase], combined: bool | None = None) -> Column:
    """The column with any number of cases in its demand, for `basis_of` or `design`."""
    given = {"case": tuple(cases), "combined": combined}
    demand = (column.demand or _NO_CASES).model_copy(update=given)
    return column.model_copy(update={"demand": demand})


def checks_of(basis: DesignBasis, column: Column, keys: Collection[str] = NAMES) -> list[Check]:
    """Those with these ids that decide, for a search. `column` is the basis's, in any jacket."""
    checks, _ = _checked(basis, column, _deciding(keys, basis))
    return [check for check in checks if check.counts(basis.code.settings.rules)]


def checks_and_rotations(
    column: Column, keys: Collection[str] = NAMES
) -> tuple[list[Check], Iterator[Rotations]]:
    """A column's checks with these ids, for a search; and its rotations, found only if read."""
    basis = basis_of(column)
    checks, hinges = _checked(basis, column, _deciding(keys, basis))
    return checks, map(_rotations, hinges)


def _deciding(keys: Collection[str], basis: DesignBasis) -> Collection[str]:
    is_code_alone = basis.code.settings.rules == "code"
    return [key for key in keys if key not in OUR_CHECKS] if is_code_alone else keys


def credited(code: Code, column: Column) -> Column:
    """The column with the jacket that counts: none, on corners that would tear it."""
    return unwrapped(column) if code.is_sharp(column) else column


def _checked(
    basis: DesignBasis, column: Column, keys: Collection[str] = NAMES
) -> tuple[list[Check], list[HingeChecks]]:
    if not all(layer.is_conventional for layer in column.jacket):
        raise InputError(
            "jacket: the codes' equations are for linear carbon, glass, aramid or basalt FRP, and "
            "would overstate PET, PEN or a tabulated curve; `cyclic` and `pushover` simulate those"
        )
    for doubt in filter(None, (mixed_properties(layer, column.units) for layer in column.jacket)):
        raise InputError(f"jacket: {doubt.message}")
    checks, hinges, counted = [], [], credited(basis.code, column)
    labels: dict[str, str | None] = {}  # of the cases that act at the same time, by their names
    ductilities = _ductilities_together(basis)
    for case in (end for each in basis.seismic for end in each.wrapped_like(counted).at_each_end()):
        labels[case.name] = case.together
        try:
            hinge = HingeChecks(case, basis.code, basis.stands_alone)
            hinge.ductility_across = ductilities.get((case.together, _ACROSS[case.direction]), 0.0)
            checks += hinge.checks if keys is NAMES else hinge.only(keys)
            hinges.append(hinge)
        except InputError as error:
            checks.append(_beyond_equations(case, basis.code, error))
    if basis.is_combined or any(labels.values()):
        checks = [_with_other_direction(check, checks, basis, labels) for check in checks]
    for case in basis.gravity if any(key in keys for key in _AXIAL) else ():
        checks += (c for c in gravity_checks(case.wrapped_like(counted), basis) if c.id in keys)
    if basis.forces:
        ways = [way.wrapped_like(counted) for way in basis.ways]
        checks += force_checks(basis.forces, ways, basis.code, keys)
    if counted is not column:
        reason = {"no_remedy": sharp_corners(basis.code, column)}
        checks = [c.model_copy(update=reason) if c.passes is False else c for c in checks]
    ours = {"origin": "frpsees"}
    return [c.model_copy(update=ours) if c.id in basis.code.borrowed else c for c in checks], hinges


def _ductilities_together(basis: DesignBasis) -> dict[tuple[str | None, str], float]:
    """Those of the cases that act with one across, by label and direction. No jacket moves them."""
    found: dict[tuple[str | None, str], float] = {}
    for case in basis.seismic:
        if case.together and case.rotation:
            with suppress(InputError):  # it cannot carry its load, which its own checks say
                ductility = case.rotation.value / HingeChecks(case, basis.code, False).theta_y
                key = case.together, case.direction
                found[key] = max(ductility, found.get(key, 0.0))
    return found


def _with_other_direction(
    check: Check, checks: list[Check], basis: DesignBasis, labels: Mapping[str, str | None]
) -> Check:
    """The check on an ellipse with the demand across it.

    That is the whole of one that acts at the same time, or else the code's share of the worst.
    """
    label = labels.get(check.case)
    share = 1 if label else basis.code.other_direction if basis.is_combined else 0
    across = [
        each.ratio
        for each in checks
        if each.id == check.id and each.ratio and _ACROSS[each.direction] == check.direction
        if not label or labels.get(each.case) == label
    ]
    is_combined = check.id in _COMBINED or (label and check.id == SAFETY_NET)
    if not (is_combined and share and across and check.ratio):
        return check
    source = "Assumed" if label else basis.code.sources["directions"]
    last = check.demand_steps[-1]
    demand = continued(Calculation(steps=check.demand_steps), source)
    demand.state("r_across", max(across), "", "demand over capacity in the other direction")
    demand.state("R_along", check.capacity, last.unit, "capacity in this one")
    formula = f"sqrt({last.symbol}^2 + ({share}*r_across*R_along)^2)"
    meaning = "with the other direction" if label else "with part of the other direction"
    demand.let(last.symbol, formula, last.unit, meaning=meaning)
    capacity = Calculation(steps=check.capacity_steps, warnings=check.warnings)
    where = Situation(check.case, check.direction)
    return compare(check.id, where, demand.done(), capacity, check.source, check.no_remedy)


def sharp_corners(code: Code, column: Column) -> Caution:
    """That the jacket counts for nothing, and how to mend that."""
    step = INCH / 8 if column.units == "US" else 1
    least = dimension(step * math.ceil(code.least_corner_radius / step - 1e-9), column.units)
    return Caution(
        code="corner-radius",
        message=f"Sharp corners tear a jacket, so it counts for nothing: round them to at least "
        f"{least}, and give that as section.corner_radius",
    )


def judge(basis: DesignBasis, column: Column) -> Verdict:
    """The verdict on a column, which is that of the basis in any jacket."""
    checks, hinges = _checked(basis, column)
    rules, lacks = basis.code.settings.rules, _lacks(basis)
    largest = governing(checks, rules).severity
    is_unsplit = basis.has_demand and any(check.is_undecided for check in checks)
    found = Outcome(**outcomes(checks if basis.has_demand else [], not lacks), rules=rules)
    expected = None if found.outcome is False else _expected_mode(basis, column)
    return Verdict(
        passes=found.passes,
        passes_code=found.passes_code,
        rules=rules,
        lacks=(*lacks, _UNSPLIT) if is_unsplit else lacks,
        utilisation=largest if basis.has_demand and math.isfinite(largest) else None,
        failure_mode=expected or _mode(checks, hinges),
        checks=tuple(checks),
        rotations=tuple(map(_rotations, hinges)),
    )


def _lacks(basis: DesignBasis) -> tuple[Caution, ...]:
    """What was not checked, and so cannot pass."""
    if not basis.has_demand:
        return (_NO_DEMAND,)
    in_an_earthquake = any(forces.seismic for _, forces in basis.forces)
    has_hinges = basis.gravity[0].column.require_member("an assessment").ends != "pinned"
    return (_NO_DRIFT,) if in_an_earthquake and has_hinges and not basis.seismic else ()


def _beyond_equations(case: Case, code: Code, error: InputError) -> Check:
    """What cannot be calculated does not pass."""
    message = f"With the factors of {code.name}, {error.problems[0].removeprefix('load: ')}"
    reason = Caution(code="overloaded", message=message)
    check = compare(
        "chord-rotation",
        case,
        case.rotation,
        stated("theta_u", 0.0, "", message, "Section analysis"),
        code.sources["chord-rotation"],
    )
    return check.model_copy(update={"passes": False, "no_remedy": reason, "warnings": (reason,)})


def _expected_mode(basis: DesignBasis, column: Column) -> str | None:
    """The most brittle with mean strengths. A code's factors would call most hinges shear."""
    cases = (case.wrapped_like(column) for case in basis.seismic)
    try:
        return most_brittle(expected_mode(case.column, case.shear_span) for case in cases)
    except InputError:  # it cannot carry its axial load
        return None


def _mode(checks: list[Check], hinges: list[HingeChecks]) -> str:
    """A failure under the axial load alone comes before any other."""
    failed = {check.id for check in checks if check.passes is False}
    is_overloaded = any(each.code == "overloaded" for check in checks for each in check.warnings)
    if is_overloaded or failed.intersection(_AXIAL):
        return "axial"
    if "biaxial-shear" in failed:
        return "shear"
    failing = [each for each in hinges if any(check.passes is False for check in each.checks)]
    return most_brittle(each.failure_mode for each in failing or hinges) or (
        "flexure" if any(check.id == "biaxial-bending" for check in checks) else "axial"
    )


def _rotations(hinge: HingeChecks) -> Rotations:
    case = hinge.case
    return Rotations(
        case=case.name,
        direction=case.direction,
        demand=case.rotation.value if case.rotation else None,
        **{name.replace("-", "_"): hinge.rotations[key] for name, key in LIMIT_STATES.items()},
    )
