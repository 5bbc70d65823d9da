"""Pieces of hand calculation that the codes and the checks share."""

from math import isclose

from frpsees.column import Column, Load
from frpsees.column.caching import remembered_in_any_span
from frpsees.core.data import Caution
from frpsees.core.steps import Calculation, Sheet
from frpsees.core.units import Units, displayed
from frpsees.guidelines import chord_rotation, curvature, lap_splice
from frpsees.guidelines.inputs import factored
from frpsees.laws.confinement import guideline_sheet, sides

_NO_LOAD = Load.model_construct()


class Capacity(Calculation):
    """A calculation whose `ceiling`, if it has one, says why more FRP would add nothing."""

    ceiling: Caution | None = None


class CapacitySheet(Sheet):
    """Builds a Capacity. The first ceiling that it meets is the one that it keeps."""

    ceiling: Caution | None = None

    def cap(self, code: str, message: str) -> None:
        """Warn that more FRP would add nothing, and why."""
        self.warn(code, message)
        self.ceiling = self.ceiling or Caution(code=code, message=message)

    def include(self, other: Calculation) -> float:
        """Take over another calculation, with its ceiling."""
        self.ceiling = self.ceiling or vars(other).get("ceiling")
        return super().include(other)

    def done(self) -> Capacity:
        """The finished calculation."""
        return Capacity(**self._contents(), ceiling=self.ceiling)


def dimension(millimetres: float, units: Units) -> str:
    """A size as a drawing writes it, with its unit."""
    unit, factor = displayed("mm", units)
    size = millimetres * factor
    return f"{round(size, 1 if units == 'SI' else 3 if size < 1 else 2):g} {unit}"


def stated(symbol: str, value: float, unit: str, meaning: str, source: str = "") -> Calculation:
    """A calculation of one value. With no `source`, that is of the column's own data."""
    sheet = Sheet("")
    sheet.state(symbol, value, unit, meaning, source)
    return sheet.done()


def continued(calculation: Calculation, source: str = "", **given: float) -> CapacitySheet:
    """A sheet that carries on from a calculation."""
    sheet = CapacitySheet(source)
    sheet.include(calculation)
    sheet.given(**given)
    return sheet


def ending_at(calculation: Calculation, symbol: str) -> Calculation:
    """The calculation as far as the step that gives `symbol`."""
    last = max(at for at, step in enumerate(calculation.steps) if step.symbol == symbol)
    return Calculation(steps=calculation.steps[: last + 1], warnings=calculation.warnings)


def unwrapped(column: Column) -> Column:
    """The column without its jacket."""
    return column.model_copy(update={"jacket": ()}) if column.jacket else column


def unloaded(column: Column) -> Column:
    """The column without its load, so that every load shares what follows from the section."""
    return column.model_copy(update={"load": _NO_LOAD})


def breaking_at(column: Column, strain: float) -> Column:
    """The column with bars that fail at this strain, unless their own is less."""
    bars = tuple(
        group.changed(ultimate_strain=min(strain, group.ultimate_strain)) for group in column.bars
    )
    return column.model_copy(update={"bars": bars})


@remembered_in_any_span
def flexural_strength(column: Column, concrete: float = 1.0, steel: float = 1.0) -> Calculation:
    """M in kN·m, of continuous bars, with each strength multiplied by its factor."""
    # Rounded, so that the inverse of a code's factor gives the very column that the code analyses.
    divisors = (round(1 / factor, 14) for factor in (concrete, steel))
    stronger = factored(lap_splice.continuous(column), *divisors)
    sheet = strengths_sheet(column, stronger, "Section analysis")
    sheet.include(curvature.at_yield(unwrapped(stronger)))
    sheet.include(curvature.at_ultimate(stronger))
    sheet.let("M", "max(My, Mu)", "kN·m", meaning="flexural strength")
    return sheet.done()


def strengths_sheet(given: Column, column: Column, source: str, load: bool = True) -> CapacitySheet:
    """A sheet that opens with the load and strengths of `column`, which is `given` factored."""
    sheet = CapacitySheet(source)
    if load:
        sheet.state("P", column.axial_load, "kN", "axial load")
    add_strength(sheet, "fc", given.concrete.fc, column.concrete.fc)
    add_strength(sheet, "fy", *(1000 * c.steel_force / c.steel_area for c in (given, column)))
    return sheet


def add_strength(sheet: Sheet, symbol: str, given: float, value: float) -> None:
    """State fc or fy in MPa, with the factor that took it from the strength `given`."""
    how = f"divided by {given / value:.5g}" if given > value else f"times {value / given:.5g}"
    material = {"fc": "concrete's strength", "fy": "bars' yield strength"}[symbol]
    sheet.state(
        symbol, value, "MPa", f"the {material}" + (f", {how}" if not isclose(given, value) else "")
    )


def axial_sheet(column: Column, source: str) -> CapacitySheet:
    """A sheet with the areas and strengths of an axial capacity, and fcc if the column is bare."""
    sheet = CapacitySheet(source, Ag=column.section.area, As=column.steel_area)
    sheet.given(fc=column.concrete.fc, fy=1000 * column.steel_force / column.steel_area)
    sheet.given(b=sides(column)[0], h=sides(column)[1], r=column.section.radius)
    sheet.include(guideline_sheet(column, source).done())
    if not column.hoop_layers:
        sheet.let("fcc", "fc", "MPa", meaning="no jacket")
    return sheet


def within_peak(column: Column) -> Column:
    """The column without the plies beyond which Eq. 6.27 gives less, and not more."""
    if not column.hoop_layers:
        return column
    sheet = Sheet("", bw=column.section.width, fc=column.concrete.fc)
    chord_rotation.add_jacket(sheet, column)
    excess = sheet["f"] * sheet["rho_fx"] / sheet["fc"] / chord_rotation.BEST_JACKET * (1 + 1e-9)
    if excess <= 1:
        return column
    layers = tuple(j.changed(plies=j.plies / excess) for j in column.jacket)
    return column.model_copy(update={"jacket": layers})
