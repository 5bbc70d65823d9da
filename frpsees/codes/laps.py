"""The stress that a lap develops, bare or clamped. Each code gives the length and the thickness."""

from frpsees.codes.sheets import Capacity, CapacitySheet, continued
from frpsees.column import Column
from frpsees.core.steps import Calculation
from frpsees.guidelines import lap_splice

LAP_LIMIT = "lap-limit"
LEAST_LAP = "max(15*db, 200)"  # in mm, by EN 1992-1-1


def length_of(column: Column) -> float:
    """The length in mm of the lap that is shortest for its bars; 0 with none."""
    bars = lap_splice.lapped_bars(column)
    return (bars.lap_length or 0.0) if bars else 0.0


def lap_sheet(column: Column, source: str) -> CapacitySheet:
    """A sheet with the lapped bars' db, fy and Ab, their lap ls, and fc."""
    bars = lap_splice.lapped_bars(column) or column.bars[0]
    sheet = CapacitySheet(source, db=bars.diameter, fy=bars.fy, Ab=bars.area)
    sheet.given(fc=column.concrete.fc, ls=length_of(column))
    return sheet


def is_plain(column: Column) -> bool:
    """Whether the lapped bars are plain."""
    bars = lap_splice.lapped_bars(column)
    return bars is not None and bars.surface == "plain"


def lacks_hooks(column: Column, has_hooks: bool | None) -> bool:
    """Whether plain bars are lapped, and do not end in hooks."""
    return not has_hooks and any(g.lap_length and g.surface == "plain" for g in column.bars)


def slipping(column: Column, share: float) -> Column:
    """The column with bars that yield at a share of their fy."""
    bars = tuple(group.changed(fy=share * group.fy) for group in column.bars)
    return column.model_copy(update={"bars": bars})


def is_uncovered(sheet: CapacitySheet, column: Column, is_beyond_shape: bool) -> bool:
    """Whether a rule for clamping leaves out plain bars, or this shape; if so, say why."""
    if is_plain(column):
        sheet.cap("plain-lap", "No jacket is credited with clamping the laps of plain bars")
    elif is_beyond_shape:
        message = "No jacket is credited with clamping laps in so oblong or large a rectangle"
        sheet.cap("shape-limit", message)
    if sheet.ceiling:
        sheet.state("k_t", 0.0, "", "the jacket earns nothing here", "Assumed")
    return sheet.ceiling is not None


def pull_out(column: Column, formula: str, source: str, equation: str = "") -> Calculation:
    """ls_bond, the least lap in mm at which clamped bars yield, by a formula of db, fy and fc."""
    sheet = lap_sheet(column, source)
    sheet.let("ls_bond", formula, "mm", equation, "least lap that yields clamped bars")
    return sheet.done()


def developed(
    column: Column, length: Calculation, clamp: Capacity | None, is_gradual: bool
) -> Capacity:
    """fs, the stress in MPa that the best-held laps develop.

    k_bare is the share of fy with no jacket, and k_mean the mean share of all the bars, up to 1.

    Args:
        column: One with lapped bars.
        length: Ends with the length in mm that the lap needs with no jacket.
        clamp: The code's `lap_jacket`, if the lap is short and wrapped.
        is_gradual: Whether part of that jacket earns its part, at the corners of a rectangle.
            Otherwise the whole of it clamps every lap, and less of it clamps none.
    """
    sheet = continued(length, "Assumed", l_req=length.value)
    sheet.state("ls", length_of(column), "mm", "lap length")
    sheet.given(fy_given=lap_sheet(column, "")["fy"], n=len(column.placed_bars))
    sheet.let("k_bare", "ls/l_req", meaning="share of fy that the bare lap develops")
    share, mean = "k_bare", "min(1, k_bare)"
    if clamp is not None:
        sheet.include(clamp)
    if clamp is not None and "tf_req" in clamp:
        _add_clamping(sheet, "ls_bond" in clamp, is_gradual)
        share, mean = "k_clamp", "min(1, k_clamp)"
        if is_gradual:
            sheet.state("n_m", lap_splice.unclamped_bars(column), "", "laps between the corners")
            mean = "(n_m*k_bare + (n - n_m)*min(1, k_clamp))/n"
    sheet.let("k_mean", mean, meaning="mean share of all the bars")
    sheet.let("fs", f"{share}*fy_given", "MPa", meaning="stress that the lap develops")
    return sheet.done()


def _add_clamping(sheet: CapacitySheet, can_pull_out: bool, is_gradual: bool) -> None:
    is_whole = sheet.let("k_t", "tf/tf_req", meaning="share of the clamping jacket") >= 1
    most = "ls/ls_bond" if can_pull_out else "1"
    if is_gradual:
        clamped = f"min({most}, k_bare + (1 - k_bare)*min(1, k_t))"
    else:
        clamped = most if is_whole else "0"
    sheet.let("k_clamp", f"max(k_bare, {clamped})", meaning="share of fy in clamped bars")
    if can_pull_out and sheet["ls"] < sheet["ls_bond"]:
        message = "The lapped bars pull out before they yield, however well they are clamped"
        sheet.cap(LAP_LIMIT, message)
