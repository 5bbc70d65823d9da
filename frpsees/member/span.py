"""The hinges between one end of a member and its point of no moment, with their limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from frpsees.column import Column
from frpsees.core.data import Caution, Floats
from frpsees.core.ends import Damage, FailureMode, failure_mode
from frpsees.core.errors import InputError
from frpsees.member import bars, shear
from frpsees.member.hinge import Cut, Hinge, hinge_at, hinge_fibres, hinge_length
from frpsees.member.limits import RotationLimit, lap_rotation_share, limit_of
from frpsees.member.properties import HingeProperties, properties_of

_LEAST_BETWEEN = 0.3  # of the flexibility: a span that is nearly all hinge hardly bows


@dataclass(frozen=True, eq=False)
class Capacities:
    """A zone's shear strength in N and its rotation limits, at each of the span's axial loads."""

    properties: HingeProperties
    shear_strength: Floats
    bowing: bars.Bowing
    fracture: Floats  # the strains at a loss of a fifth, over those at the first fracture
    limit: RotationLimit  # bent the stronger way
    limits: tuple[RotationLimit, RotationLimit]  # with +y compressed, and with -y


@dataclass(frozen=True, eq=False)
class HingeZone:
    """A hinge, with its capacities as built, and as they would be once its jacket had ruptured."""

    hinge: Hinge
    whole: Capacities
    bare: Capacities


@dataclass(frozen=True, eq=False)
class ShearSpan:
    """A shear span bent along the depth, in N and mm. Its first zone is at the member's end."""

    column: Column
    length: float
    loads: Floats
    flexural_shear: Floats  # at each load, when the first hinge reaches its nominal moment
    zones: tuple[HingeZone, ...]

    @property
    def hinges(self) -> list[Hinge]:
        """The hinge of each zone."""
        return [zone.hinge for zone in self.zones]

    def declared(self, values: Floats) -> float:
        """The one of `values`, a number for each load, that goes with the column's own load."""
        return float(np.interp(1000 * self.column.axial_load, self.loads, values))

    @property
    def shear_strength(self) -> float:
        """The weakest zone's shear strength in N, before yield and under the declared load."""
        return min(self.declared(zone.whole.shear_strength) for zone in self.zones)

    def bow(self, length: float) -> float:
        """What the declared load takes off EI between the hinges as the member bows, in N·mm².

        An elastic span's flexibility about its chord grows by P L² / (15 EI). Here all of that
        comes from the part between the hinges. `length` is the element's, in mm.
        """
        if not self.column.model.p_delta:
            return 0.0
        in_hinges = sum(3 * h.length * h.span**2 for h in self.hinges) / self.length**3
        between = max(_LEAST_BETWEEN, 1 - in_hinges)
        return 1000 * self.column.axial_load * min(length, self.length) ** 2 / (15 * between)

    @property
    def first_to_fail(self) -> HingeZone:
        """The zone with the least rotation capacity under the declared load."""
        return min(self.zones, key=lambda zone: self.declared(zone.whole.limit.capacity))

    def kind_of(self, limit: RotationLimit) -> Damage:
        """The kind of failure that a limit stands for under the declared load."""
        return limit.kinds[round(self.declared(np.arange(len(self.loads), dtype=float)))]

    @property
    def failure_mode(self) -> FailureMode:
        """The failure mode that the limits give, with no simulation."""
        kind = self.kind_of(self.first_to_fail.whole.limit)
        weak = self.shear_strength < self.declared(self.flexural_shear)
        sliding = 0 if weak and self.column.model.shear_failure else np.inf
        return failure_mode(
            bar_yield=1,
            shear=min(sliding, 2 if kind == Damage.SHEAR_FAILURE else np.inf),
            lap=2 if kind == Damage.LAP_SPLICE_FAILURE else np.inf,
        )

    @property
    def resolved(self) -> dict[str, Any]:
        """What the options of [model] came to, in public units."""
        hinge, model = self.hinges[0], self.column.model
        in_shear = model.shear_deformation or model.shear_failure
        return hinge.fibres.laws.resolved | {
            "hinge_length": hinge.length,
            "slip_length": hinge.slip,
            "hinge_heights": [each.height for each in self.hinges],
            "shear_strength": self.shear_strength / 1000 if in_shear else None,
        }

    @property
    def warnings(self) -> Iterator[Caution]:
        """Warnings of where the model goes beyond its evidence."""
        column, bare = self.column, self.zones[0].bare
        yield from self.hinges[0].fibres.laws.warnings
        if column.model.is_published:
            yield from self._preset_warnings()
        if column.model.lap_splice and any(group.lap_length for group in column.bars):
            yield Caution(
                code="unvalidated-lap",
                message="The lap splice follows published rules (Eurocode 8, second-hand). "
                "frpsees has been set against only eight tests of laps, none of them wrapped.",
            )
        if column.shear_layers and self.kind_of(bare.limit) == Damage.SHEAR_FAILURE:
            yield Caution(
                code="unvalidated-jacket-shear",
                message="Without its jacket this column could fail in shear. The jacket's share "
                "is a fit to beams under a rising load; no cyclic test supports it.",
            )

    def _preset_warnings(self) -> Iterator[Caution]:
        model = self.column.model
        if not model.shear_failure and self.shear_strength < self.declared(self.flexural_shear):
            yield Caution(
                code="shear-not-modelled",
                message="This column would fail in shear before it yields, and the published "
                "member cannot. Set model.shear_failure = true to see that.",
            )
        if model.parameters.model_fields_set:
            yield Caution(
                code="parameters-under-preset",
                message="In the published member a fitted or assumed parameter acts only through "
                "an effect that [model] switches on again.",
            )


def shear_span(
    column: Column, length: float, wrapped: bool = True, cut: Cut = hinge_fibres
) -> ShearSpan:
    """Work out the hinges and their limits.

    Args:
        column: The column. Its axial load matters only to the figures called declared.
        length: From the end of the member to the point of no moment, in mm.
        wrapped: If false, each of the same zones is as it was before it had its jacket.
        cut: Gives the fibres of each hinge.

    Raises:
        InputError: The column has no bars.
    """
    if not column.bars:
        raise InputError("bars: missing; plain concrete has no hinge", source=column.name)
    starts = column.zone_starts(0.9 * length)
    column = column if wrapped else column.model_copy(update={"jacket": ()})
    hinges = [hinge_at(column, height, length, cut) for height in starts]
    demands = np.min([hinge.nominal.moments / hinge.span for hinge in hinges], axis=0)
    zones = tuple(_zone(hinge, length, demands) for hinge in hinges)
    return ShearSpan(column, length, hinges[0].nominal.loads, demands.max(axis=0), zones)


def _zone(hinge: Hinge, length: float, demands: Floats) -> HingeZone:
    fracture = bars.fracture_severity(hinge.column, hinge.nominal)
    is_symmetric = np.allclose(demands[0], demands[1], rtol=0.01)

    def capacities(column: Column, bare: Capacities | None = None) -> Capacities:
        strength = shear.strength(column, length, hinge.nominal)
        across = shear.force_across_a_crack(column)
        properties = properties_of(
            column, hinge.nominal.loads, length, demands.max(0), strength, across
        )
        share = lap_rotation_share(column)
        longer = max(1.0, hinge.length_with_slip / (hinge_length(column, length) + hinge.slip))
        limit = one = other = limit_of(
            properties, column.model, share, bare.limit if bare else None, longer
        )
        if not is_symmetric:
            ways = (replace(properties, shear_ratio=demand / strength) for demand in demands)
            pairs = zip(ways, bare.limits if bare else (None, None), strict=True)
            one, other = (limit_of(way, column.model, share, least, longer) for way, least in pairs)
        return Capacities(properties, strength, bars.bowing(column), fracture, limit, (one, other))

    column = hinge.column
    bare = capacities(column.model_copy(update={"jacket": ()}) if column.shear_layers else column)
    return HingeZone(hinge, capacities(column, bare) if column.shear_layers else bare, bare)
