"""Bars, what holds them straight, and FRP along the member's axis.

Equation numbers are those of Maalej et al. (2003), who restate Yalcin and Saatcioglu's law.
"""

import math
from dataclasses import dataclass

import numpy as np

from frpsees.column import Bars, Column, Jacket
from frpsees.core.data import Floats
from frpsees.core.errors import InputError
from frpsees.laws.confinement import shape_factor, wrap_of
from frpsees.laws.law import Formula

STOCKY, SLENDER = 4.5, 8.0
_FRACTURE_SPREAD = 1.1  # the fall ends at this multiple: a vertical drop would not converge
_RUPTURE_SPREAD = 1.1  # the fall ends at this multiple: a vertical drop would not converge


@dataclass(frozen=True)
class YalcinSaatcioglu(Formula):
    """A bar: a yield plateau, hardening and fracture in tension; buckling in compression.

    Above a slenderness of 8, Eq. 29's line misses the end point of Eqs 30-31 and can go negative,
    so the line is drawn to that point instead, and the stress is level from there.

    Args:
        fy: The yield strength, in MPa.
        fu: The tensile strength, in MPa.
        modulus: In MPa.
        hardening_strain: The strain at the end of the plateau.
        ultimate_strain: The strain at fracture.
        slenderness: The length between supports over the diameter. Below 4.5 it does not buckle.
        restrained_to: The strain up to which a jacket keeps a bar of slenderness above 8 straight.
            The fall starts there, if that is later than yield.
    """

    source = "Yalcin and Saatcioglu (2000)"
    may_be_zero = "slenderness", "restrained_to"

    fy: float
    fu: float
    modulus: float = 200_000.0
    hardening_strain: float = 0.008
    ultimate_strain: float = 0.12
    slenderness: float = 0.0
    restrained_to: float = 0.0

    @classmethod
    def of(cls, column: Column) -> "YalcinSaatcioglu":
        """The law of a column's first group of bars, which its ties alone hold straight."""
        if not column.bars:
            raise InputError("bars: missing; the column has none", source=column.name)
        return cls.of_bars(column.bars[0], slenderness(column, column.bars[0]))

    @classmethod
    def of_bars(
        cls, bars: Bars, slenderness: float = 0.0, restrained_to: float = 0.0
    ) -> "YalcinSaatcioglu":
        """The law of a group of bars."""
        strains = bars.hardening_strain, bars.ultimate_strain
        return cls(bars.fy, bars.fu, bars.modulus, *strains, slenderness, restrained_to)

    @property
    def yield_strain(self) -> float:
        """fy over the modulus."""
        return self.fy / self.modulus

    @property
    def buckling_strain(self) -> float:
        """Where the bar in compression stops gaining stress."""
        if self.slenderness > SLENDER:
            return max(self.yield_strain, self.restrained_to)
        return max(self.compression_limit[0], self.restrained_to)

    @property
    def compression_limit(self) -> tuple[float, float]:
        """εDU and fDU in MPa, where the curve ends in compression (Eqs 30-31 and 33-34)."""
        q, start = self.slenderness, self.hardening_strain
        if q > SLENDER:
            fall = max(39 - 6 * math.log(q), 1) * self.yield_strain
            return self.buckling_strain + fall, 28 * self.fy * q**-1.7
        if q < STOCKY:
            return self.ultimate_strain, self.fu
        strain = start + (self.ultimate_strain - start) * 6 * math.exp(-0.4 * q)
        return strain, self.fy + (self.fu - self.fy) * 48 * math.exp(-0.9 * q)

    @property
    def key_strains(self) -> dict[str, float]:
        """The corners in tension, which are negative, and in compression."""
        keys = {
            "fractured": -_FRACTURE_SPREAD * self.ultimate_strain,
            "ultimate": -self.ultimate_strain,
            "hardening": -self.hardening_strain,
            "yield": -self.yield_strain,
            "compressive yield": self.yield_strain,
            "buckling": self.buckling_strain,
        }
        if self.slenderness > SLENDER:
            return keys | {"buckled": self.compression_limit[0]}
        ends = self.hardening_strain, self.compression_limit[0]
        return keys | dict(zip(("compressive hardening", "hardened"), ends, strict=True))

    def _stress(self, strain: Floats) -> Floats:
        size, keys = abs(strain), self.key_strains
        intact = np.interp(strain, [keys["fractured"], keys["ultimate"]], [0, 1])
        tension = intact * self._hardened(size, self.ultimate_strain, self.fu)
        limit, limit_stress = self.compression_limit
        if self.slenderness > SLENDER:
            compression = np.interp(size, [self.buckling_strain, limit], [self.fy, limit_stress])
        else:
            compression = self._hardened(size, limit, limit_stress)
        plastic = np.where(strain < 0, tension, compression)
        return np.asarray(np.sign(strain) * np.minimum(self.modulus * size, plastic))

    def _hardened(self, size: Floats, end: float, end_stress: float) -> Floats:
        """Eq. 32: the plateau, then a parabola to `end_stress` at the strain `end`."""
        z = np.interp(size, [self.hardening_strain, end], [0, 1])
        return np.asarray(self.fy + (end_stress - self.fy) * z * (2 - z))


def slenderness(column: Column, group: Bars) -> float:
    """The length over which a bar buckles, in diameters. Ties with open hooks hold every other."""
    ties, untied = column.ties, column.model.parameters.untied_slenderness
    if ties is None:
        return untied
    spans = 1 if ties.is_anchored else 2
    return min(untied, spans * ties.spacing / group.diameter)


def jacket_support(column: Column) -> float:
    """The jacket's stiffness, over that which stops the bars from buckling (Eq. 6.39)."""
    if not column.hoop_layers or column.section.is_polygon:
        return 0.0
    supplied = wrap_of(column).stiffness * shape_factor(column).value
    per_bar = column.model.parameters.jacket_restraint * column.section.depth
    return supplied / (per_bar * column.bar_count)


@dataclass(frozen=True)
class AxialFrp(Formula):
    """FRP along the member's axis: linear to rupture, and assumed to crush at that strain too.

    Args:
        modulus: In tension, in MPa.
        rupture_strain: As a positive fraction.
        compressive_modulus: In MPa. At 0 the FRP carries no compression.
    """

    source = "Linear FRP; in compression, Maalej et al. (2003), Eq. 26"
    may_be_zero = "modulus", "compressive_modulus"

    modulus: float
    rupture_strain: float
    compressive_modulus: float = 0.0

    @classmethod
    def of(cls, column: Column) -> "AxialFrp":
        """The law of the layer of a column's jacket whose fibres lie nearest to its axis."""
        if not column.jacket:
            raise InputError("jacket: missing; the column has none", source=column.name)
        return cls.of_layer(max(column.jacket, key=lambda layer: layer.angle))

    @classmethod
    def of_layer(cls, layer: Jacket) -> "AxialFrp":
        """Vertical plies act along their fibres, hoop plies across them, a helix in between.

        Across its fibres a ply cracks early, so it is given no tension that way.
        Strips and helices with gaps are not continuous along the member, and carry nothing.
        A tabulated FRP is taken as the straight line to its rupture.
        """
        across = layer.hoop_share**2
        along = math.sin(math.radians(layer.angle)) ** 4
        if layer.coverage < 1 and not layer.is_vertical:
            across = along = 0.0
        return cls(
            along * layer.secant_modulus(layer.rupture_strain),
            layer.rupture_strain,
            along * layer.compressive_modulus + across * layer.transverse_compressive_modulus,
        )

    @property
    def key_strains(self) -> dict[str, float]:
        """Rupture ("ultimate") and "crushing"; at "torn" and "crushed" no stress is left."""
        rupture, released = self.rupture_strain, _RUPTURE_SPREAD * self.rupture_strain
        return {"torn": -released, "ultimate": -rupture, "crushing": rupture, "crushed": released}

    def _stress(self, strain: Floats) -> Floats:
        moduli = [0, -self.modulus, 0, self.compressive_modulus, 0]
        strains = sorted([0.0, *self.key_strains.values()])
        return np.asarray(self.rupture_strain * np.interp(strain, strains, moduli))
