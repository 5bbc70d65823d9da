"""The section analysis that the design equations ask for, by strips and without OpenSees.

Concrete has no tension and bars do not harden. Ties, vertical plies and mortar add nothing.
"""

from bisect import bisect_left
from collections import Counter
from functools import lru_cache

import numpy as np

from frpsees.column import Bars, Column, Section
from frpsees.column.caching import remembered_by, remembered_in_any_span
from frpsees.core.data import Floats
from frpsees.core.errors import InputError
from frpsees.core.steps import Calculation, Sheet
from frpsees.guidelines import lap_splice
from frpsees.guidelines.bending import bar_depths, flanges
from frpsees.guidelines.inputs import root
from frpsees.laws import empirical
from frpsees.laws.confinement import CONFINEMENT_OF_CONCRETE
from frpsees.laws.lam_teng import UNCONFINED_STRAIN, curve

__all__ = ["at_ultimate", "at_yield", "ductility"]

_STRIPS = 400
_MIDDLES = np.arange(_STRIPS) + 0.5
_BRACKETS = np.array([-100, -1, *np.linspace(0, 1, 121), 1.5, 2, 100])  # neutral axes, over depth
_BALANCE = 1e-8  # of fc Ag


@remembered_in_any_span
def at_yield(column: Column) -> Calculation:
    """The section when its first bar yields, or its concrete reaches a strain of 0.002.

    A lap splice doubles the compression bars and, if it is short, lowers fy (Confinement of
    Concrete, Section 6.4.2).

    Args:
        column: The column, under its own axial load.

    Returns:
        The steps. Their `value` is phi_y in 1/m, `["My"]` is the moment in kN·m, and `["x_y"]` the
        depth of the neutral axis in mm.

    Raises:
        InputError: The column has no bars, or cannot carry its axial load.
    """
    sheet, share = Sheet(CONFINEMENT_OF_CONCRETE), None
    if lap_splice.lapped_bars(column):
        sheet.include(lap_splice.lengths(column))
        share = sheet["k_fy"]
    depth, curvature, moment = _strips(column, UNCONFINED_STRAIN, True, 0.0, share).limit(column)
    sheet.state("x_y", depth, "mm", "neutral axis at yield, by section analysis")
    sheet.state("My", moment, "kN·m", "yield moment, by section analysis")
    sheet.state("phi_y", 1000 * curvature, "1/m", "yield curvature, by section analysis")
    return sheet.done()


@remembered_in_any_span
def at_ultimate(column: Column, point: Calculation | None = None) -> Calculation:
    """The section when its concrete fails or a bar breaks, with continuous bars.

    Mu falls short of a test's peak moment, so a capacity-design shear needs an overstrength.

    Args:
        column: The column, under its own axial load.
        point: A calculation with the wrapped concrete's fcc in MPa and eps_ccu. By default they are
            by Confinement of Concrete, Eqs 6.14-6.15.

    Returns:
        The steps. Their `value` is phi_u in 1/m, `["Mu"]` is the moment in kN·m, and `["x_u"]` the
        depth of the neutral axis in mm.

    Raises:
        InputError: The column has no bars, or cannot carry its axial load.
    """
    sheet, slope = Sheet(CONFINEMENT_OF_CONCRETE), 0.0
    if point is not None or column.hoop_layers:
        sheet.include(point or empirical.ultimate_point(column))
        slope = max(0.0, sheet["fcc"] - column.concrete.fc) / sheet["eps_ccu"]
    else:
        meaning = "ultimate strain with no jacket"
        sheet.state("eps_ccu", empirical.CRUSHING_STRAIN, "", meaning, CONFINEMENT_OF_CONCRETE)
    depth, curvature, moment = _strips(column, sheet["eps_ccu"], False, slope, None).limit(column)
    sheet.state("x_u", depth, "mm", "neutral axis at failure, by section analysis")
    sheet.state("Mu", moment, "kN·m", "moment at failure, by section analysis")
    if curvature * depth < sheet["eps_ccu"] * (1 - 1e-6):
        sheet.state("phi_u", 1000 * curvature, "1/m", "a bar breaks before the concrete fails")
    else:
        sheet.let("phi_u", "1000*eps_ccu/x_u", "1/m", meaning="ultimate curvature")
    return sheet.done()


def ductility(column: Column, point: Calculation | None = None) -> Calculation:
    """The curvature ductility φu/φy with continuous bars (Confinement of Concrete, Section 6.3).

    Args:
        column: The column, under its own axial load.
        point: A calculation with the wrapped concrete's fcc in MPa and eps_ccu. By default they are
            by Confinement of Concrete, Eqs 6.14-6.15.

    Returns:
        The steps of `at_yield` and `at_ultimate`. Their `value` is mu_phi.

    Raises:
        InputError: The column has no bars, or cannot carry its axial load.
    """
    sheet = Sheet(CONFINEMENT_OF_CONCRETE)
    sheet.include(at_yield(lap_splice.continuous(column)))
    sheet.include(at_ultimate(column, point))
    sheet.let("mu_phi", "phi_u/phi_y", meaning="curvature ductility")
    if lap_splice.lapped_bars(column):
        sheet.warn("lap-splice", "The section's ductility is that of bars with no lap")
    return sheet.done()


def widths(section: Section, offsets: Floats) -> Floats:
    """The width of a rounded rectangle or a circle at these offsets from its centre, in mm."""
    radius = section.radius
    rounded = np.maximum(0.0, np.abs(offsets) - (section.depth / 2 - radius))
    chords: Floats = 2.0 * np.sqrt(np.maximum(0.0, radius**2 - rounded * rounded))
    return section.width - 2 * radius + chords


class _Strips:
    """A section as strips of concrete and rows of bars, bent to its first limit. In N and mm."""

    def __init__(
        self, column: Column, crushing: float, is_yield: bool, slope: float, lap: float | None
    ) -> None:
        """The limits are the concrete's strain `crushing`, and each bar's yield or fracture.

        `slope` is the concrete's second one. With a `lap`, the compression bars count twice, and
        it is a factor on every fy.
        """
        self.column, self.crushing, self.second_slope = column, crushing, slope
        compressed = [] if lap is None else flanges(column)[0]
        counts: Counter[tuple[float, Bars]] = Counter()
        for depth, bar in bar_depths(column):
            counts[depth, bar.group] += 2 if bar in compressed else 1
        self.rows = []  # of like bars: their depth, area, fy and modulus, and their limit of strain
        for (depth, group), count in counts.items():
            fy = group.fy if lap is None else lap * group.fy
            limit = fy / group.modulus if is_yield else group.ultimate_strain
            self.rows.append((depth, count * group.net_area, fy, group.modulus, limit))
        self.arms = column.section.depth / 2 - np.array([depth for depth, _ in counts])
        self.brackets = (column.section.depth * _BRACKETS).tolist()
        self._bent = lru_cache(2 * len(_BRACKETS))(self._bend)  # the brackets serve every load

    def limit(self, loaded: Column) -> tuple[float, float, float]:
        """Neutral axis (mm), curvature (1/mm) and moment (kN·m), under a column's axial load."""
        section, load = self.column.section, 1000 * loaded.axial_load
        depths = self.brackets
        above = bisect_left(depths, load, key=lambda x: self._bent(x)[1])
        if above in (0, len(depths)):
            raise InputError(
                f"load: the section cannot bend under {loaded.axial_load:.0f} kN",
                source=loaded.name,
            )
        within = _BALANCE * self.column.concrete.fc * section.area
        x = root(lambda x: self._bent(x)[1] - load, depths[above - 1], depths[above], within)
        curvature, _, moment = self._bent(x)
        return x, curvature, moment / 1e6

    def _bend(self, x: float) -> tuple[float, float, float]:
        """The curvature, axial force and moment at the limit, with the neutral axis at depth x."""
        stretched = max([(depth - x) / limit for depth, *_, limit in self.rows])
        curvature = 1 / max(stretched, x / self.crushing)
        return curvature, *self._resultants(x, curvature)

    def _resultants(self, x: float, curvature: float) -> tuple[float, float]:
        """The axial force and the moment about mid-depth, with the neutral axis at depth x."""
        section, concrete = self.column.section, self.column.concrete
        middle = section.depth / 2
        thickness = min(max(x, 0.0), 2 * middle) / _STRIPS
        arms = np.concatenate([middle - thickness * _MIDDLES, self.arms])
        strains = curvature * (arms + (x - middle))
        stresses = curve(strains, concrete.fc, concrete.modulus, self.second_slope)
        strips, arms = stresses[:_STRIPS], arms[:_STRIPS]
        breadths = widths(section, arms)
        force = thickness * float(strips.dot(breadths))
        moment = thickness * float((strips * breadths).dot(arms))
        for row, displaced in zip(self.rows, stresses[_STRIPS:].tolist(), strict=True):
            depth, area, fy, modulus, _ = row
            steel = area * (min(max(modulus * curvature * (x - depth), -fy), fy) - displaced)
            force, moment = force + steel, moment + steel * (middle - depth)
        return force, moment


_strips = remembered_by("section", "concrete", "bars", "ties")(_Strips)
