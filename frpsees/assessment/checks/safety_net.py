"""The check of frpsees itself: a drift against a low quantile of the fitted member's capacity.

It takes the real load, ties, lap and jacket, with mean strengths, and needs no simulation.
"""

from frpsees.assessment.cases import in_hinge, under
from frpsees.codes import laps
from frpsees.codes.sheets import Capacity, CapacitySheet
from frpsees.column import Column
from frpsees.column.caching import remembered_in_any_span
from frpsees.column.options import Model
from frpsees.core.data import Caution
from frpsees.core.errors import InputError
from frpsees.member.capacity import rotation_capacity, shear_ratios_beyond_hinge
from frpsees.member.hinge import held_by_jacket

SOURCE = "Fitted to tests"
# By limit state: the share of the tests that fail sooner, and the share of the fitted capacity
# at which they do. benchmarks/score_verdicts.py finds them.
QUANTILES = {
    "damage-limitation": (0.01, 0.46),
    "significant-damage": (0.02, 0.53),
    "near-collapse": (0.1, 0.68),
}
_FITTED = Model.model_validate({})
_USUAL_CONCRETE, STRONG_CONCRETE = 35.0, 50.0  # MPa
# The shear at the nominal moment over the mean strength. Assumed, for overstrength and scatter.
_SAFE_IN_SHEAR = 0.7
STRAIGHT_LAPS = (
    "Lapped plain bars with no hooks have no capacity in cycles (Circolare 7/2019, C8.7.2.3.2), "
    "and no jacket clamps them: weld them, or set assessment.lap_hooks if they end in hooks"
)
TOO_SHORT = Caution(
    code="lap-too-short",
    message="No jacket makes a lap out of so little: weld or couple the bars",
)


def capacity(column: Column, length: float, limit_state: str, has_hooks: bool | None) -> Capacity:
    """The chord rotation that the safety net allows.

    Args:
        column: The member, under its axial load.
        length: Its shear span, in mm.
        limit_state: Chooses the quantile.
        has_hooks: Whether any lapped plain bars end in hooks.
    """
    sheet = CapacitySheet(SOURCE)
    if laps.lacks_hooks(column, has_hooks):
        sheet.state("theta_net", 0.0, "", "plain laps with no hooks", "Assumed")
        sheet.cap("plain-lap", STRAIGHT_LAPS)
        return sheet.done()
    if 0 < laps.length_of(column) < laps.lap_sheet(column, "").let("ls_least", laps.LEAST_LAP):
        sheet.state("theta_net", 0.0, "", "a lap of under 15 diameters or 200 mm", "Assumed")
        sheet.cap(TOO_SHORT.code, TOO_SHORT.message)
        return sheet.done()
    if column.concrete.fc > STRONG_CONCRETE:
        message = "Above 50 MPa, stronger concrete can lower the safety net, as it did in tests"
        sheet.warn("high-strength", message)
    share, factor = QUANTILES[limit_state]
    meaning = "rotation at which the fitted member has lost a fifth of its strength"
    sheet.state("theta_fit", fitted_rotation(column, length), "", meaning, SOURCE)
    sheet.state("k_q", factor, "", f"{share:.0%} of tests fail below this share of it", SOURCE)
    sheet.let("theta_net", "k_q*theta_fit", meaning="rotation that the safety net allows")
    return sheet.done()


def fitted_rotation(column: Column, length: float) -> float:
    """The chord rotation at which the fitted member fails, over a shear span of `length` mm.

    The column's own [model] has no part in it, since the quantiles are those of the fitted one.
    The fit gives a lightly loaded hinge more rotation the weaker its concrete is. So weak concrete
    has no more than that of 35 MPa, and up to STRONG_CONCRETE strong concrete has no less.
    """
    column, fc = under(column, column.axial_load), column.concrete.fc
    column = column.model_copy(update={"model": _FITTED})
    usual = _USUAL_CONCRETE * max(1.0, fc / STRONG_CONCRETE)
    concrete = column.concrete.changed(fc=usual)
    both = (
        _rotation(c, length) for c in (column, column.model_copy(update={"concrete": concrete}))
    )
    return min(both) if fc < usual else max(both)


def _rotation(column: Column, length: float) -> float:
    """A length beyond the hinge stays elastic, and so counts only if it may fail in shear."""
    beyond = shear_ratios_beyond_hinge(column, length).items()
    weak = [column.at(height) for height, ratio in beyond if ratio > _SAFE_IN_SHEAR]
    return min(_of_uniform(zone, length) for zone in (in_hinge(column), *weak))


@remembered_in_any_span
def _of_uniform(column: Column, length: float) -> float:
    """A jacket shortens the hinge until it confines well, and so a thin one could seem better."""
    held, columns = held_by_jacket(column), [column]
    if 0 < held < 1:
        # Rounded, so that all thin jackets of one FRP come to the very same.
        layers = (each.changed(plies=round(each.plies / held, 12)) for each in column.jacket)
        columns.append(column.model_copy(update={"jacket": tuple(layers)}))
    try:
        return min(rotation_capacity(each, length) for each in columns)
    except InputError:  # it cannot carry its axial load
        return 0.0
