"""Concrete wrapped in FRP: Lam and Teng's curve, and their 2003 and 2009 end points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from frpsees.column import Column
from frpsees.core.data import Floats
from frpsees.core.errors import InputError
from frpsees.core.steps import Calculation, Sheet
from frpsees.laws.confinement import NO_JACKET, sides, wrap_of
from frpsees.laws.law import Formula

UNCONFINED_STRAIN = 0.002
LEAST_CONFINEMENT = 0.07  # fl/fc below which the 2003 form credits no strength


def curve(
    strain: ArrayLike, fc: Floats | float, modulus: Floats | float, second_slope: Floats | float
) -> Floats:
    """The stress on the parabola and its endless line, in MPa. Any argument may be an array."""
    strain = np.maximum(strain, 0.0)
    rise = np.minimum((modulus - second_slope) * strain / (2 * fc), 1.0)
    return np.asarray(fc * rise * (2.0 - rise) + second_slope * strain)


@dataclass(frozen=True)
class LamTeng(Formula):
    """Wrapped concrete: a parabola, then a line to fcc, where the jacket ruptures.

    An fcc below fc is the 2009 form for a weak jacket: the line falls from the parabola's peak.
    There is no stress in tension, or after rupture.

    Args:
        fc: The unconfined strength, in MPa.
        modulus: The initial modulus, in MPa.
        fcc: The stress at rupture, in MPa.
        ultimate_strain: The concrete's strain at rupture.
        source: The citation that results and figures show.
    """

    may_be_zero = ("fcc",)

    fc: float
    modulus: float
    fcc: float
    ultimate_strain: float
    source: str = "Lam and Teng (2003)"

    @classmethod
    def of(cls, column: Column) -> "LamTeng":
        """The law of 2003, for a column's concrete where its jacket alone confines it."""
        if not column.hoop_layers:
            raise InputError(NO_JACKET, source=column.name)
        return lam_teng_2003(column)

    @property
    def second_slope(self) -> float:
        """E2 in MPa, the slope of the line; 0 for a weak jacket."""
        return max(0.0, self.fcc - self.fc) / self.ultimate_strain

    @property
    def key_strains(self) -> dict[str, float]:
        """Where the parabola meets the line ("transition"), and rupture ("ultimate")."""
        transition = 2 * self.fc / max(self.modulus - self.second_slope, 1.0)
        ultimate = self.ultimate_strain
        return {"transition": min(transition, ultimate), "ultimate": ultimate}

    def _stress(self, strain: Floats) -> Floats:
        stress = curve(strain, self.fc, self.modulus, self.second_slope)
        loss = np.interp(strain, list(self.key_strains.values()), [0, max(0, self.fc - self.fcc)])
        return np.where(strain <= self.ultimate_strain, stress - loss, 0.0)


def shape_factors(column: Column) -> Calculation:
    """D, the diameter of the equivalent circle, and the factors ka on strength and kb on strain."""
    section, (b, h) = column.section, sides(column)
    sheet = Sheet("Lam and Teng (2003)", b=b, h=h, r=section.radius, Ag=section.area)
    if section.is_circle:
        sheet.state("D", h, "mm", "diameter")
        sheet.state("ka", 1.0, "", "a circle is confined throughout")
        sheet.state("kb", 1.0, "", "a circle is confined throughout")
    else:
        sheet.given(rho=column.steel_area / section.area)
        add_rectangle_factors(sheet, "Ag")
    return sheet.done()


def add_rectangle_factors(
    sheet: Sheet, area: str, source: str = "", equations: Sequence[str] = ("",) * 4
) -> None:
    """Add D, ka and kb from b, h, r, rho and `area`; `equations` are their numbers in `source`."""
    unconfined = f"((b/h)*(h - 2*r)^2 + (h/b)*(b - 2*r)^2)/(3*{area}*(1 - rho))"
    steps = (
        ("D", "sqrt(b^2 + h^2)", "mm", "diameter of the equivalent circle"),
        ("Ae_Ac", f"max(0, 1 - {unconfined})", "", "share that is confined"),
        ("ka", "Ae_Ac*(b/h)^2", "", "shape factor on strength"),
        ("kb", "Ae_Ac*(h/b)^0.5", "", "shape factor on strain"),
    )
    for (symbol, formula, unit, meaning), equation in zip(steps, equations, strict=True):
        sheet.let(symbol, formula, unit, equation, meaning, source)


def confinement_ratio(column: Column) -> float:
    """fl/fc when the jacket ruptures."""
    wrap, section = wrap_of(column), column.section
    diameter = section.depth if section.is_circle else math.hypot(section.width, section.depth)
    return 2 * wrap.stiffness * wrap.hoop_rupture_strain / (diameter * column.concrete.fc)


def lam_teng_2003(column: Column) -> LamTeng:
    """Lam and Teng's (2003) law. Below fl/fc = 0.07 the jacket adds strain but no strength."""
    shape, ratio, concrete = shape_factors(column), confinement_ratio(column), column.concrete
    strain_ratio = wrap_of(column).hoop_rupture_strain / UNCONFINED_STRAIN
    gain = 3.3 * shape["ka"] * ratio if ratio >= LEAST_CONFINEMENT else 0.0
    ultimate = UNCONFINED_STRAIN * (1.75 + 12 * shape["kb"] * ratio * strain_ratio**0.45)
    return LamTeng(concrete.fc, concrete.modulus, concrete.fc * (1 + gain), ultimate)


def strength_ratio_2009(stiffness_ratio: ArrayLike, strain_ratio: ArrayLike) -> Floats:
    """The stress at rupture over fc, from ρK and ρε. It is below 1 where ρK < 0.01."""
    return np.asarray(1 + 3.5 * (np.asarray(stiffness_ratio) - 0.01) * strain_ratio)


def ultimate_strain_2009(
    stiffness_ratio: ArrayLike, strain_ratio: ArrayLike, unconfined: float = 1.75
) -> Floats:
    """The strain at rupture, from ρK and ρε. For GB 50010, `unconfined` is 1.65."""
    gain = 6.5 * np.power(stiffness_ratio, 0.8) * np.power(strain_ratio, 1.45)
    return np.asarray(UNCONFINED_STRAIN * (unconfined + gain))


def confinement_ratios_2009(column: Column) -> tuple[float, float]:
    """The stiffness and strain ratios ρK and ρε. A rectangle's ρK takes the 2003 factor ka."""
    wrap, shape = wrap_of(column), shape_factors(column)
    secant = column.concrete.fc / UNCONFINED_STRAIN
    stiffness_ratio = shape["ka"] * 2 * wrap.stiffness / (secant * shape["D"])
    return stiffness_ratio, wrap.hoop_rupture_strain / UNCONFINED_STRAIN


def lam_teng_2009(column: Column) -> LamTeng:
    """Teng et al.'s (2009) refinement, in which the jacket's stiffness and strain act apart."""
    ratios, concrete = confinement_ratios_2009(column), column.concrete
    fcc = concrete.fc * max(0.0, float(strength_ratio_2009(*ratios)))
    ultimate = float(ultimate_strain_2009(*ratios))
    return LamTeng(concrete.fc, concrete.modulus, fcc, ultimate, "Teng et al. (2009)")


def gb_50010(column: Column) -> LamTeng:
    """Jiang and Teng's Eqs 1-5: the 2009 form on the parabola of GB 50010, with no fall."""
    ratios, fc = confinement_ratios_2009(column), column.concrete.fc
    fcc = fc * max(1.0, float(strength_ratio_2009(*ratios)))
    ultimate = float(ultimate_strain_2009(*ratios, unconfined=1.65))
    return LamTeng(fc, 2 * fc / UNCONFINED_STRAIN, fcc, ultimate, "Jiang and Teng, for GB 50010")
