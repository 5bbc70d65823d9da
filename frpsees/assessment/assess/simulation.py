"""The simulation that stands beside a verdict. It has mean strengths and no safety factor."""

from typing import Annotated

from pydantic import Field

from frpsees.assessment.cases import Case
from frpsees.core.data import Array, Caution, Data
from frpsees.core.ends import End
from frpsees.core.errors import InputError
from frpsees.core.fields import Shown


class Estimate(Data):
    """From a cyclic test of the governing case."""

    case: str
    direction: str
    end: End
    failure_mode: Annotated[str | None, Shown("Failure")]
    peak_shear: Annotated[float, Shown("Peak shear", "kN")]
    drift_capacity: Annotated[float, Shown("Drift capacity", "%")] = Field(
        description="The smaller of those by moment and by force"
    )
    lower_bound: bool = Field(description="The column had not failed at that drift")
    mu_phi_80: Annotated[float | None, Shown("μφ80")]
    meets_demand: bool | None = Field(description="None with no demand, or if it cannot tell")
    drift: Annotated[Array, Shown("Drift", "%")] = Field(description="Of the envelope")
    force: Annotated[Array, Shown("Lateral force", "kN")]


def estimate(case: Case) -> tuple[Estimate | None, list[Caution]]:
    """Simulate a cyclic test of one case; None, with a warning, if it cannot be run."""
    from frpsees.analyses.cyclic import cyclic

    state = "wrapped" if case.column.jacket else "bare"
    try:
        run = cyclic(case.column)
    except InputError as error:
        message = f"The {state} column was not simulated: {error.problems[0]}"
        return None, [Caution(code="not-simulated", message=message)]
    reach = run.lateral_drift_capacity or run.largest_drift
    meets = None
    if case.rotation:
        meets = reach >= case.rotation.value
    elif case.curvature_ductility and run.mu_phi_80:
        meets = run.mu_phi_80 >= case.curvature_ductility
    envelope = run.envelopes.force[0]
    found = Estimate(
        case=case.name,
        direction=case.direction,
        end=run.end,
        failure_mode=run.failure_mode,
        peak_shear=run.peak_shear,
        drift_capacity=reach,
        lower_bound=run.lateral_drift_capacity is None,
        mu_phi_80=run.mu_phi_80,
        meets_demand=meets if meets or run.lateral_drift_capacity else None,
        drift=envelope.deformation / case.column.require_member("a drift").length,
        force=envelope.force,
    )
    return found, [
        Caution(code=warning.code, message=f"Simulation: {warning.message}")
        for warning in run.warnings
    ]
