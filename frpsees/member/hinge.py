"""One plastic hinge: its section, its place and its length. None depends on the axial load."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frpsees.column import Column
from frpsees.core.data import Floats
from frpsees.laws.adjusted import Capped, Scaled
from frpsees.laws.confinement import tie_effectiveness
from frpsees.laws.lam_teng import LEAST_CONFINEMENT, confinement_ratio
from frpsees.laws.law import Law
from frpsees.laws.reinforcement import YalcinSaatcioglu
from frpsees.laws.selection import SectionLaws, section_laws
from frpsees.member.estimate import Estimate
from frpsees.member.limits import lap_stress_share
from frpsees.member.properties import NominalStrength, nominal_strength
from frpsees.section.fibres import FibreSection, fibre_section

Cut = Callable[[Column, float], FibreSection]

_LONGEST = 1 / 3  # of the shear span: a hinge so long has all the flexibility of the member
_CRACKED = {"concrete_tension": False}
_STEEPER, _SOONER = 3.0, 0.7  # the margins of `snap_curvature`


@dataclass(frozen=True, eq=False)
class Hinge:
    """A plastic hinge, in N and mm."""

    fibres: FibreSection
    height: float  # of its section, from the end of the member
    span: float  # from there to the point of no moment
    length: float
    slip: float

    @property
    def column(self) -> Column:
        """The column, with the ties and the jacket that it has here."""
        return self.fibres.column

    @property
    def length_with_slip(self) -> float:
        """The length that turns its plastic curvature into a rotation, in mm."""
        return self.length + self.slip

    @cached_property
    def nominal(self) -> NominalStrength:
        """Its nominal strength over the range of axial load."""
        return nominal_strength(self.column)

    @cached_property
    def estimate(self) -> Estimate:
        """Its response to a push under the declared load."""
        return Estimate.of(self.fibres)

    @property
    def yield_drift(self) -> float:
        """The chord rotation at the estimate's yield, shear apart."""
        return self.estimate.yield_point[0] * (self.span / 3 + self.slip)

    def snap_curvature(self, base: "Hinge") -> float:
        """The curvature from which the member would snap back. `base` is the hinge at its end.

        Cycles steepen the fall and bring it on sooner, so both are taken with a margin.
        """
        backbone = self.estimate.backbone
        turn = np.diff(backbone.curvature) * self.length_with_slip * self.span / base.span
        spring_back = -np.diff(backbone.moment) / self.estimate.peak_moment * base.yield_drift
        steep = np.append(_STEEPER * spring_back > turn, self.estimate.collapses)
        return _SOONER * float(backbone.curvature[steep].min(initial=np.inf))


def hinge_fibres(column: Column, height: float) -> FibreSection:
    """The section of the hinge at a height in mm. 0 is the hinge at the end."""
    model = column.model
    if height:
        column = column.at(height)
    elif not model.anchored_plies:
        hoops = tuple(layer for layer in column.jacket if not layer.is_vertical)
        column = column.model_copy(update={"jacket": hoops})
    gain = model.parameters.footing_gain if model.footing_restraint and not height else 1.0
    return fibre_section(column, _laws(column, gain))


def hinge_at(column: Column, height: float, shear_span: float, cut: Cut = hinge_fibres) -> Hinge:
    """The hinge at a member's end, or where the jacket or the ties thin out.

    Args:
        column: The column.
        height: Above the end, in mm. 0 is the hinge at the end.
        shear_span: From the end to the point of no moment, in mm.
        cut: Gives its fibres, which hinges of any shear span can share.
    """
    fibres = cut(column, height)
    column = fibres.column
    slip = 0.0 if height else slip_length(column)
    height = height or restrained_height(column, shear_span)
    return Hinge(fibres, height, shear_span - height, hinge_length(column, shear_span), slip)


def _laws(column: Column, gain: float) -> SectionLaws:
    """The section's laws, as they are in a cycled hinge. A user's own stand as they are."""
    model = column.model
    if column.axial_load < 0:  # it is cracked through, and softening in tension would only stall it
        column = column.model_copy(update={"model": model.model_copy(update=_CRACKED)})
    laws = section_laws(column, toughness=_toughness(column))
    if not (model.is_published or model.cover_law):
        crushed = laws.cover.key_strains["ultimate"]
        laws = replace(laws, spalling_strain=min(crushed, model.parameters.spalling_strain))
    if gain != 1:
        core, cover = (
            law if own else Scaled(law, gain)
            for law, own in ((laws.core, model.core_law), (laws.cover, model.cover_law))
        )
        laws = replace(laws, core=core, cover=cover)
    if model.cyclic_hardening:
        laws = replace(laws, bars=tuple(map(_without_plateau, laws.bars)))
    share = lap_stress_share(column)
    if share < 1:
        bars = (
            Capped(law, share * group.fy, group.modulus) if group.lap_length else law
            for group, law in zip(column.bars, laws.bars, strict=True)
        )
        laws = replace(laws, bars=tuple(bars))
    return laws


def _toughness(column: Column) -> float:
    """Close ties keep crushed concrete in place, as a jacket does."""
    if column.model.is_published:
        return 1.0
    p = column.model.parameters
    confined = 1.0 if column.hoop_layers else min(1.0, tie_effectiveness(column) / p.well_tied)
    return 1 + confined * (p.toughness - 1)


def _without_plateau(law: Law) -> Law:
    """A bar that has once been reversed hardens from yield on."""
    if isinstance(law, YalcinSaatcioglu):
        return replace(law, hardening_strain=law.yield_strain)
    return law


def hinge_length(column: Column, shear_span: float) -> float:
    """A hinge's length in mm without bar slip, by Biskinis and Fardis (2010) for cyclic loading.

    In a jacket it is, with the slip, about as long as the depth (after Sheikh and Li 2007).
    """
    depth, p = column.section.depth, column.model.parameters
    length = p.hinge_depths * depth * (1 + min(9, shear_span / depth) / 3)
    if column.model.is_published:
        return min(column.model.hinge_length or length, _LONGEST * shear_span)
    wrapped = max(p.hinge_depths * depth, p.wrapped_hinge * depth - slip_length(column))
    length += held_by_jacket(column) * (wrapped - length)
    return min(column.model.hinge_length or length, p.longest_hinge * shear_span)


def held_by_jacket(column: Column) -> float:
    """How well a jacket confines: 0 with none, and 1 from Lam and Teng's (2003) least fl/fc."""
    return min(1.0, confinement_ratio(column) / LEAST_CONFINEMENT) if column.hoop_layers else 0.0


def slip_length(column: Column) -> float:
    """Strain penetration into the footing: a multiple of fy db (Paulay and Priestley 1992)."""
    if not column.model.bar_slip:
        return 0.0
    p = column.model.parameters
    return p.slip_penetration * max(
        group.fy * group.diameter / (p.plain_bond if group.surface == "plain" else 1)
        for group in column.bars
    )


def restrained_height(column: Column, shear_span: float) -> float:
    """How far the hinge moves up, in mm, since the footing confines the concrete beside it."""
    if not column.model.footing_restraint:
        return 0.0
    return column.model.parameters.hinge_rise * min(column.section.depth, shear_span / 2)


def elastic_points(
    places: Floats, weights: Floats, count: int, cantilever: bool
) -> tuple[Floats, Floats]:
    """Places and weights, on 0 to 1, of `count` Gauss points that complete those of the hinges.

    Together they integrate any quadratic exactly, and so any elastic member. Hinges too long for
    that leave one point, placed to suit the expected moments: a cantilever's, or antisymmetric.
    """
    total, first, second = (1 / (n + 1) - float(weights @ places**n) for n in range(3))
    total = max(total, 0.05)
    mean = first / total
    variance = second / total - mean**2
    if variance <= 1e-6:
        left = 1 / 3 - float(weights @ (1 - places) ** 2)
        place = 1 - np.sqrt(max(left, 0) / total) if cantilever else 0.5
        return np.array([place]).clip(0, 1), np.array([total])
    nodes, shares = np.polynomial.legendre.leggauss(count)
    return (mean + np.sqrt(3 * variance) * nodes).clip(0, 1), total * shares / 2
