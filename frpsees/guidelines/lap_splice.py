"""Straight lap splices at the base of a column (Confinement of Concrete, Section 6.4)."""

import math
from itertools import combinations

from frpsees.column import Bars, Column
from frpsees.column.caching import remembered_by, remembered_in_any_span
from frpsees.core.errors import InputError
from frpsees.core.steps import Calculation, Sheet
from frpsees.guidelines.bending import arching, bending_sheet
from frpsees.guidelines.inputs import as_plies, require_positive
from frpsees.laws.confinement import CONFINEMENT_OF_CONCRETE, held_bars, jacket_sheet

__all__ = ["lengths", "plies", "unclamped_bars"]


def bare_length(diameter: str = "db_lap", strength: str = "fy_lap") -> str:
    """Eq. 6.32, the lap that yields the bars with no jacket, in these symbols."""
    return f"0.3*{diameter}*{strength}/sqrt(fc)"


def lapped_bars(column: Column) -> Bars | None:
    """The group whose lap is shortest for its bars. Every bar is taken to be lapped like it."""
    lapped = [group for group in column.bars if group.lap_length]
    return min(lapped, key=lambda g: (g.lap_length or 0) / (g.diameter * g.fy), default=None)


def continuous(column: Column) -> Column:
    """The same column with no lap."""
    if not any(group.lap_length for group in column.bars):
        return column
    return column.model_copy(update={"bars": column.unlapped})


@remembered_in_any_span
def lengths(column: Column) -> Calculation:
    """The lap lengths that the bars need, and what their own lap develops (Eqs 6.32-6.36).

    Args:
        column: A column whose bars have a `lap_length`.

    Returns:
        The steps. `["ls_min"]` yields the bars and `["lsu_min"]` gives the full plastic rotation,
        both in mm. `["k_fy"]` and `["k_lap"]`, the `value`, are the shares of each that the lap
        develops. `["ls_min_bare"]` and `["lsu_min_bare"]` ignore the jacket, since Eq. 6.35 credits
        any jacket, however thin.

    Raises:
        InputError: The bars are missing or have no lap.
    """
    sheet = _with_lap(bending_sheet(column, CONFINEMENT_OF_CONCRETE), column)
    sheet.given(n=column.bar_count, n_restr=_restrained(column))
    sheet.let("ls_min_bare", bare_length(), "mm", "6.32", "lap that yields the bars, bare")
    sheet.let("alpha_l", f"{arching(column)}*n_restr/n", "", "6.34", "clamping by the ties")
    sheet.let("rho_sx", "Asw/(bw*sh)", meaning="ratio of the ties")
    full = "db_lap*fy_lap/((1.05 + 14.5*{}/fc)*sqrt(fc))"
    sheet.let("lsu_min_bare", full.format("alpha_l*rho_sx*fyw"), "mm", "6.33", "for full rotation")
    clamped = _clamped(column, sheet)
    if clamped.hoop_layers:
        sheet.include(jacket_sheet(clamped).done())
        sheet.let("ls_min", "0.2*db_lap*fy_lap/sqrt(fc)", "mm", "6.35", "to yield, wrapped")
        share = "alpha_sa" if column.section.is_circle else "alpha_sa*min(1, 4/n)"
        sheet.let("alpha_lf", share, "", "6.36", "share of the laps that the jacket clamps")
        wrapped = full.format("alpha_lf*(2*tf/bw)*ffde")
        sheet.let("lsu_min", f"min(lsu_min_bare, {wrapped})", "mm", "6.36", "for full rotation")
        warn_of_middle_bars(sheet, column)
    else:
        sheet.let("ls_min", "ls_min_bare", "mm")
        sheet.let("lsu_min", "lsu_min_bare", "mm")
    sheet.let("k_fy", "min(1, ls/ls_min)", meaning="share of fy that the lap develops")
    sheet.let("k_lap", "min(1, ls/lsu_min)", meaning="share of the plastic rotation left")
    return sheet.done()


def plies(
    column: Column,
    *,
    gamma_rd: float = 1.5,
    friction: float = 1.4,
    least_length: float | None = None,
) -> Calculation:
    """The jacket that keeps a lap from slipping (Eqs 6.29-6.31). Wrap the whole lap.

    Args:
        column: A column with lapped bars, and a hoop layer that gives the FRP.
        gamma_rd: The safety factor on the thickness.
        friction: The coefficient of friction across the splitting crack.
        least_length: ls_min in mm. By default it is the bare column's, since the wrapped one would
            pass a deficient lap with no jacket.

    Returns:
        The steps. Their `value` is the plies, unrounded. `["tf_req"]` is their thickness and
        `["tf"]` that of the column's own jacket, in mm.

    Raises:
        InputError: The column has no lap or no hoop layer, or a number is not above 0.
    """
    sheet = Sheet(CONFINEMENT_OF_CONCRETE)
    sheet.include(thickness(column, gamma_rd, friction, least_length))
    if sheet["tf_req"]:
        warn_of_middle_bars(sheet, column)
    return as_plies(sheet, column)


def thickness(
    column: Column, gamma_rd: float = 1.5, friction: float = 1.4, least_length: float | None = None
) -> Calculation:
    """The steps of `plies` as far as tf_req."""
    sheet = _with_lap(jacket_sheet(column), column)
    if not sheet["alpha_f"]:
        raise InputError("section: so oblong a rectangle has no part that a jacket clamps")
    sheet.given(gamma_Rd=require_positive(gamma_rd, "gamma_rd"))
    sheet.given(
        mu=require_positive(friction, "friction"),
        **_crack(column.model_copy(update={"jacket": ()})),
    )
    if least_length is None:
        sheet.let("ls_min", bare_length(), "mm", "6.32", "lap that yields the bars, bare")
    else:
        sheet.state("ls_min", require_positive(least_length, "least_length"), "mm", "as given")
    path = "min(s/2 + 2*(db_lap + c), 2*sqrt(2)*(db_lap + c))"
    sheet.let("pc", path, "mm", "Example 6.4", "perimeter of the splitting crack")
    sheet.let("ffe", "min(ffde, 0.001*Ef)", "MPa", "6.31", "FRP stress before the lap dilates")
    sheet.let("fl_req", "Ab*fy_lap/(pc*mu*ls)", "MPa", "6.29", "clamping that yields a bar")
    needed = "gamma_Rd*max(0, 1 - ls/ls_min)*fl_req*b*d/(alpha_f*(b + d)*ffe)"
    sheet.let("tf_req", needed, "mm", "6.30", "thickness needed")
    return sheet.done()


def unclamped_bars(column: Column) -> int:
    """How many laps no jacket can clamp.

    Args:
        column: The column, wrapped or bare.

    Returns:
        In a rectangle, the lapped bars other than the four at the corners. In a circle, 0.
    """
    lapped = sum(group.number for group in column.bars if group.lap_length)
    return 0 if column.section.is_circle else min(lapped, max(0, column.bar_count - 4))


def _with_lap(sheet: Sheet, column: Column) -> Sheet:
    bars = lapped_bars(column)
    if bars is None:
        raise InputError("bars.lap_length: missing; the bars are continuous", source=column.name)
    sheet.given(db_lap=bars.diameter, fy_lap=bars.fy, Ab=bars.area)
    sheet.state("ls", bars.lap_length or 0, "mm", "lap length")
    if bars.surface == "plain":
        sheet.warn("plain-lap", "Eqs 6.29-6.36 are for deformed bars; plain ones need end hooks")
    return sheet


def _clamped(column: Column, sheet: Sheet) -> Column:
    """The column with only those layers that reach over two thirds of the lap."""
    heights = [layer.height or math.inf for layer in column.hoop_layers]
    if any(height < sheet["ls"] for height in heights):
        sheet.warn(
            "jacket-height",
            f"The jacket should cover the whole lap, {sheet['ls']:.0f} mm; "
            "a layer that covers under two thirds of it is ignored",
        )
    reaching = [j for j in column.hoop_layers if (j.height or math.inf) >= 2 * sheet["ls"] / 3]
    return column.model_copy(update={"jacket": tuple(reaching)})


def _restrained(column: Column) -> int:
    """How many bars a corner or a leg of the ties holds."""
    count = column.bar_count
    return count if column.section.is_circle else min(count, 2 * sum(held_bars(column)) - 4)


@remembered_by("section", "bars", "ties")
def _crack(column: Column) -> dict[str, float]:
    """The least spacing of the bars, centre to centre, and their least cover."""
    bars, section = column.placed_bars, column.section
    gaps = [math.hypot(a.y - b.y, a.z - b.z) for a, b in combinations(bars, 2)]
    faces = section.model_copy(update={"corner_radius": 0.0})
    covers = [faces.clearance((bar.y, bar.z)) - bar.group.diameter / 2 for bar in bars]
    return {"s": min(gaps, default=section.width), "c": min(covers)}


def warn_of_middle_bars(sheet: Sheet, column: Column) -> None:
    """Warn of laps that a rectangular jacket cannot clamp."""
    count = unclamped_bars(column)
    if count:
        sheet.warn(
            "unclamped-laps",
            f"A rectangular jacket clamps only the corner laps; the other {count} can still slip",
        )
