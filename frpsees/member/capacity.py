"""The rotation at which the modelled member fails in cycles, estimated with no simulation."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from frpsees.column import Column, Load
from frpsees.column.caching import remembered_by
from frpsees.core.data import Floats
from frpsees.core.ends import FailureMode
from frpsees.laws.catalogue import WRAPPED_CONCRETE
from frpsees.member import shear
from frpsees.member.bars import BarLife, bar_life
from frpsees.member.estimate import Estimate, response_of
from frpsees.member.hinge import hinge_fibres, restrained_height
from frpsees.member.limits import lap_stress_share
from frpsees.member.properties import nominal_strength
from frpsees.member.span import HingeZone, ShearSpan
from frpsees.member.span import shear_span as span_of
from frpsees.member.unpolled import rupture_drift
from frpsees.section.fibres import FibreSection

_REPEATS = 4  # cycles for each yield rotation: Sheikh's are in pairs, about half of one apart
_LARGEST = 0.15  # where a simulated test stops
_DRIFTS = np.linspace(0, _LARGEST, 151)
_PULLED, _UNLOADED = Load.model_construct(axial=-1.0), Load.model_construct()

_TABLES = "units", "section", "concrete", "bars", "ties", "jacket", "mortar", "model"
_remembered = remembered_by(*_TABLES, "load")
_span, _fibres = _remembered(span_of), _remembered(hinge_fibres)
_estimate = lru_cache(2048)(Estimate.of)


def rotation_capacity(column: Column, shear_span: float) -> float:
    """The chord rotation at which a column, wrapped or bare, has lost a fifth of its strength.

    It is a mean value in radians, under the column's own axial load and Sheikh's cycles. It is the
    first of the hinges' limits, the rupture of a jacket and the fracture of the bars, and at most
    0.15.

    Args:
        column: The column.
        shear_span: From the end of the member to the point of no moment, in mm.

    Raises:
        InputError: The column has no bars, or cannot carry its axial load.
    """
    span, load = _any_span(column, shear_span), 1000 * column.axial_load
    return min(_cycled(span, zone).rotation(load) for zone in span.zones)


def expected_mode(column: Column, shear_span: float) -> FailureMode:
    """The failure mode of the modelled member, under its own axial load and over a span in mm."""
    return replace(_any_span(column, shear_span), column=column).failure_mode


def _any_span(column: Column, length: float) -> ShearSpan:
    """Only the load's sign matters to its tables, so the many cases of a frame share them.

    None is kept that has a user's law, which may be changed, or may read any part of the column.
    """
    load, model = _PULLED if column.axial_load < 0 else _UNLOADED, column.model
    column = column.model_copy(update={"load": load})
    own = model.core_law, model.cover_law, model.bar_law
    if model.wrapped_concrete in WRAPPED_CONCRETE and all(law is None for law in own):
        return _span(column, length, cut=_fibres)
    return span_of(column, length)


def shear_ratios_beyond_hinge(column: Column, shear_span: float) -> dict[float, float]:
    """The shear at the nominal moment over the shear strength, where the jacket or ties thin out.

    Args:
        column: The column, under its own axial load.
        shear_span: From the end of the member to the point of no moment, in mm.

    Returns:
        The ratios, by the height in mm.
    """
    tables = _shear_ratios(column, shear_span).items()
    return {height: float(np.interp(1000 * column.axial_load, *table)) for height, table in tables}


@remembered_by(*_TABLES)
def _shear_ratios(column: Column, shear_span: float) -> dict[float, tuple[Floats, Floats]]:
    """By height: some axial loads in N, and the ratio under each."""
    heights, found = column.zone_starts(0.9 * shear_span)[1:], {}
    for height in heights:
        nominal = nominal_strength(column.model_copy(update={"jacket": ()}))
        longest = shear_span - min(restrained_height(column, shear_span), heights[0])
        strength = shear.strength(column.at(height), shear_span, nominal)
        found[height] = nominal.loads, nominal.moments.max(axis=0) / longest / strength
    return found


class _CycledZone:
    """A zone of a span under Sheikh's cycles. Its tables are by _DRIFTS, and serve any load."""

    def __init__(self, span: ShearSpan, zone: HingeZone) -> None:
        self.loads, self.zone, hinge = span.loads, zone, zone.hinge
        self.at_yield = at_yield = float(zone.whole.properties.yield_rotation[0])
        travel = 2 * _REPEATS * (_DRIFTS - at_yield).clip(min=0) * _DRIFTS / at_yield
        limits = zone.whole.limit, zone.bare.limit
        self.limits = [(each.capacity, _DRIFTS + each.wear * travel) for each in limits]
        most_curvature = _DRIFTS / (min(hinge.length, hinge.span / 3) + hinge.slip)
        self.most_fatigue = self._fatigue(most_curvature)

    def rotation(self, load: float) -> float:
        """Under a load in N. A jacket that ruptures leaves the limit of the bare hinge."""
        whole, bare = (
            float(np.interp(np.interp(load, self.loads, capacity), worn, _DRIFTS))
            for capacity, worn in self.limits
        )
        hinge = self.zone.hinge
        severity = float(np.interp(load, self.loads, self.zone.whole.fracture))
        can_rupture = bare < whole and hinge.fibres.laws.rupture_strain is not None
        # If the bars outlast the limit even at the most curvature, the section needs no analysis.
        if not can_rupture and _fracture_drift(self.most_fatigue, severity) >= whole:
            response_of(hinge.fibres, 1).require_capacity(load)
            return whole
        estimate = _estimate(hinge.fibres, load=load)
        drifts = estimate.drifts(hinge.span, hinge.length, hinge.slip)
        fatigue = self._fatigue(np.interp(_DRIFTS, drifts, estimate.backbone.curvature))
        ruptured = max(bare, rupture_drift(hinge, estimate))
        return min(whole, ruptured, _fracture_drift(fatigue, severity))

    def _fatigue(self, curvatures: Floats) -> list[Floats]:
        """For each group of bars, their strains over those that break them, by Miner's sum.

        In a cycle, an outer bar has the strains of both sides of one push.
        """
        (apart, lives), bowing = _bars_of(self.zone.hinge.fibres), self.zone.whole.bowing
        shortening, cycles = apart * curvatures, _REPEATS * _DRIFTS[1] / self.at_yield
        ranges = shortening + bowing.kink * np.maximum(shortening - bowing.shortening, 0)
        return [
            (cycles * (ranges / one_cycle) ** (-1 / exponent)).cumsum() ** -exponent
            for one_cycle, exponent, _ in lives
        ]


_cycled = lru_cache(1024)(_CycledZone)


@lru_cache(64)
def _bars_of(fibres: FibreSection) -> tuple[float, list[BarLife]]:
    """The distance in mm between the outer bars, and each group's life. Bars that slip last."""
    column = fibres.column
    groups = zip(column.bars, fibres.laws.bars, strict=True)
    lives = [bar_life(column, *each) for each in groups] if lap_stress_share(column) >= 1 else []
    return 2 * max(abs(bar.y) for bar in column.placed_bars), lives


def _fracture_drift(fatigue: list[Floats], severity: float) -> float:
    return min((float(np.interp(severity, each, _DRIFTS)) for each in fatigue), default=_LARGEST)
