"""What several guidelines ask of a column or of their arguments."""

import math
from collections.abc import Callable

from frpsees.column import Column
from frpsees.column.caching import remembered_by
from frpsees.column.table import Table
from frpsees.core.errors import InputError
from frpsees.core.steps import Calculation, Sheet


def require_positive(value: float, name: str) -> float:
    """The value, or an InputError that names it unless it is finite and above 0."""
    if not 0 < value < math.inf:
        raise InputError(f"{name}: got {value:g}; expected a number above 0")
    return value


def one_ply(column: Column) -> Column:
    """The column in a single ply of its first hoop FRP: the unit in which a jacket is sized."""
    if not column.hoop_layers:
        raise InputError(
            "jacket: missing; sizing one needs a hoop layer for its FRP, with any number of plies",
            source=column.name,
        )
    ply = column.hoop_layers[0].model_copy(update={"plies": 1.0})
    return column.model_copy(update={"jacket": (ply,)})


def require_non_negative(value: float, name: str) -> float:
    """The value, or an InputError that names it unless it is finite and 0 or more."""
    if not 0 <= value < math.inf:
        raise InputError(f"{name}: got {value:g}; expected 0 or more")
    return value


def shear_span_of(column: Column, given: float | None = None) -> float:
    """The shear span in mm: the one given, or else the member's."""
    if given is None:
        return column.require_member("the shear span").shear_span
    return require_positive(given, "shear_span")


def factored(column: Column, concrete: float = 1, steel: float = 1, frp: float = 1) -> Column:
    """The column with each strength divided by its factor, under the same load in kN.

    Each factor is the product of the confidence and partial factors that apply.

    Args:
        column: The column, wrapped or bare.
        concrete: Divides the cylinder and cube strengths.
        steel: Divides the strengths of the bars and the ties.
        frp: Divides the jacket's strength and its rupture strains.

    Returns:
        A copy of the column. Its moduli are unchanged.

    Raises:
        InputError: A factor is not above 0.
    """
    changes = _factored_tables(column, concrete, steel, frp)
    if column.load.axial_ratio is not None or column.load.p_over_po is not None:
        load = column.load.changed(axial=column.axial_load, axial_ratio=None, p_over_po=None)
        changes = changes | {"load": load}
    return column.model_copy(update=changes)


@remembered_by("concrete", "bars", "ties", "jacket")
def _factored_tables(
    column: Column, concrete: float, steel: float, frp: float
) -> dict[str, object]:
    for name, factor in {"concrete": concrete, "steel": steel, "frp": frp}.items():
        require_positive(factor, name)
    strengths = ("strength", "rupture_strain", "hoop_rupture_strain")
    return {
        "concrete": _divided(column.concrete, concrete, "fc", "cube_strength"),
        "bars": tuple(_divided(group, steel, "fy", "fu") for group in column.bars),
        "ties": column.ties and _divided(column.ties, steel, "fy"),
        "jacket": tuple(_divided(layer, frp, *strengths) for layer in column.jacket),
    }


def _divided(table: Table, factor: float, *keys: str) -> Table:
    if factor == 1:
        return table
    values = {key: getattr(table, key) for key in keys}
    return table.changed(**{key: value / factor for key, value in values.items() if value})


def as_plies(sheet: Sheet, column: Column) -> Calculation:
    """End a sheet that found tf_req with the plies, unrounded, of the column's own FRP."""
    sheet.given(n_given=sum(layer.plies for layer in column.hoop_layers))
    sheet.let("n_req", "n_given*tf_req/tf", meaning="plies needed")
    return sheet.done()


def root(rising: Callable[[float], float], low: float, high: float, within: float = 0) -> float:
    """The zero of a rising function, by false position after Anderson and Björck.

    SciPy takes too long to load. It ends once the function is `within` so much of 0; by default, a
    trifle of its range.
    """
    under, over = rising(low), rising(high)
    if not under < 0:
        return low
    tolerance = within or 1e-11 * (over - under)
    for _ in range(200):
        at = low - under * (high - low) / (over - under)
        value = rising(at)
        if abs(value) <= tolerance:
            break
        # The end that stays put counts for less, the less the other has gained. Below a half it
        # would stall where the function is level.
        factor = max(0.5, 1 - value / (under if value < 0 else over))
        if value < 0:
            low, under, over = at, value, factor * over
        else:
            high, over, under = at, value, factor * under
    return at
