"""A column as one force-based element: fibre hinges of a fixed length, elastic in between."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from frpsees.column import Column
from frpsees.core.units import UnitSystem
from frpsees.member import shear
from frpsees.member.hinge import Hinge, elastic_points
from frpsees.member.span import ShearSpan
from frpsees.member.unpolled import shear_at_onset
from frpsees.opensees.model import limit_tables
from frpsees.opensees.model.commands import Model
from frpsees.opensees.model.elastic_sections import correcting_section, cracking_section
from frpsees.opensees.model.hinge_section import hinge_section
from frpsees.opensees.model.materials import MATERIAL
from frpsees.opensees.solve.hinge_damage import place_of, read
from frpsees.opensees.solve.shear_spring import ShearSpring

Spans = Sequence[ShearSpan]  # of one end: bent along the depth, then in 3D along the width

_ITERATIONS = 15
_ENERGY_TOLERANCE = 1e-12  # of the squash load times the length
_SPRING_WEIGHT = 0.01  # of the section that holds the shear of the whole member
_RIGID = 1e4  # times Ec Ag


@dataclass(frozen=True, eq=False)
class Station:
    """A hinge in an element."""

    hinge: Hinge
    end: int  # the one it is nearer: 0 or 1
    zone: int  # its number among those of that end
    place: float  # from 0 to 1


@dataclass(frozen=True, eq=False)
class Layout:
    """The sections along a column, which any number of like elements can share."""

    integration: int
    sections: tuple[int, ...]
    units: UnitSystem
    length: float  # mm
    cantilever: bool
    mirrored: bool
    stations: tuple[Station, ...]
    tables: dict[str, Any]  # all that the monitor needs, as plain data
    before: "Layout | None" = None  # the same before it was wrapped, if it is to be damaged first


def layout(
    model: Model,
    ends: Sequence[Spans],
    length: float,
    *,
    cantilever: bool,
    mirrored: bool = False,
    live: bool = True,
    before: Sequence[Spans] | None = None,
    padded: bool = False,
    is_lean: bool = False,
) -> Layout:
    """`ends` holds the shear spans at the first node, and at the second if it can hinge too.

    If `padded`, plane sections have an idle My, since opstool reads only two responses or four.
    `is_lean` is as for `hinge_section`.
    """
    column, stations = ends[0][0].column, _stations(ends, length, cantilever)
    stiff = _rigid(model, column)
    idle = [stiff, "My"] if padded and model.dimensions == 2 else []
    rigid = [*idle, *_shear(model, [stiff] * (model.dimensions - 1))]
    built: dict[Hinge, tuple[int, dict[str, Any]]] = {}
    for each in stations:
        span, bare = ends[each.end][0], before[each.end][0].hinges[each.zone] if before else None
        if each.hinge not in built:
            fibres, settings = hinge_section(
                model, span, span.zones[each.zone], mirrored, live, bare, is_lean
            )
            built[each.hinge] = model.define("section", "Aggregator", *rigid, fibres), settings
    fibres = cracking_section(model, stations[0].hinge.fibres, mirrored, ends[0][0].bow(length))
    elastic = model.define("section", "Aggregator", *rigid, fibres)
    slip = max(sum(each.hinge.slip for each in stations) / length, 1e-3)
    fibres, fuse = correcting_section(model, column, _SPRING_WEIGHT / slip)
    springs = [_spring(model, spans, live) for spans in zip(*ends, strict=True)]
    sliding = [*idle, *_shear(model, [spring["material"] for spring in springs])]
    tags = [built[each.hinge][0] for each in stations]
    tags.append(model.define("section", "Aggregator", *sliding, fibres))
    integration, numbers = _integration(model, stations, tags, elastic, length, cantilever)

    def of(spans: Sequence[Spans], strengths: str) -> Layout:
        """The layout, with the tables of these spans."""
        hinges = [
            limit_tables.of_hinge(model, spans[each.end], each.zone, each.end, mirrored)
            | (settings := built[each.hinge][1])
            | {"section": number, "place": each.place, "strengths": settings[strengths]}
            for each, number in zip(stations, numbers, strict=False)
        ]
        plain = limit_tables.of_member(model, spans, length) | {"live": live, "hinges": hinges}
        plain |= {"springs": springs, "spring_section": numbers[-1], "fuse": fuse}
        return Layout(
            integration, tuple(tags), model.units, length, cantilever, mirrored, stations, plain
        )

    return replace(of(ends, "strengths"), before=of(before, "first_strengths") if before else None)


def _stations(ends: Sequence[Spans], length: float, cantilever: bool) -> tuple[Station, ...]:
    """The hinges that lie in their own end's half, or anywhere along a cantilever."""
    return tuple(
        Station(hinge, end, zone, abs(end - hinge.height / length))
        for end, spans in enumerate(ends)
        for zone, hinge in enumerate(spans[0].hinges)
        if hinge.height < length / len(ends) or (cantilever and not end) or not zone
    )


def _integration(
    model: Model,
    stations: Sequence[Station],
    tags: list[int],
    elastic: int,
    length: float,
    cantilever: bool,
) -> tuple[int, list[int]]:
    """Its tag, and the number along the element of each of `tags`: the hinges, then the spring."""
    places, weights, slips = np.transpose(
        [(each.place, each.hinge.length / length, each.hinge.slip / length) for each in stations]
    )
    count = stations[0].hinge.column.model.integration_points - 1
    between, shares = elastic_points(places, weights, count, cantilever)
    along = np.concatenate([places, [0.5], between])
    weights = np.concatenate([weights + slips, [_SPRING_WEIGHT], shares])
    order, sections = np.argsort(along, kind="stable").tolist(), tags + [elastic] * len(between)
    model.note("Sections, places, weights. A hinge's weight is its length, with bar slip")
    integration = model.define(
        "beamIntegration", "UserDefined", len(order),
        *(sections[k] for k in order), *along[order], *weights[order],
    )  # fmt: skip
    return integration, [order.index(k) + 1 for k in range(len(tags))]


def element(
    model: Model,
    along: Layout,
    nodes: Sequence[int],
    transformation: int,
    tag: int | None = None,
    solving: Sequence[str | float] = (),
) -> int:
    """The tag of a new element with that layout. `solving` replaces the usual options."""
    work = along.tables["hinges"][0]["squash"] * along.tables["length"]
    solving = solving or ("-iter", _ITERATIONS, _ENERGY_TOLERANCE * work)
    return model.define(
        "element", "forceBeamColumn", *nodes, transformation, along.integration, *solving, tag=tag
    )


def _shear(model: Model, materials: Sequence[int]) -> list[int | str]:
    """An Aggregator's arguments. Every section has shear, so that all are of one order."""
    pairs = zip(materials, ("Vy", "Vz")[: model.dimensions - 1], strict=True)
    return [*(item for pair in pairs for item in pair), "-section"]


def _rigid(model: Model, column: Column) -> int:
    """A material for a section that does not deform in shear."""
    stiffness = _RIGID * column.concrete.modulus * column.section.area * model.units.force
    return model.define(MATERIAL, "Elastic", stiffness)


def _spring(model: Model, spans: Spans, live: bool) -> dict[str, Any]:
    """The shear of the whole member one way. It is the same all along, so one zone governs."""
    model.note("Shear of the whole member: cracking, strength, and beyond")
    weakest = min(spans, key=lambda span: span.shear_strength)
    options, force, loads = weakest.column.model, model.units.force, weakest.loads
    strengths = np.min([zone.whole.shear_strength for zone in weakest.zones], axis=0)
    spring = shear.spring(weakest.column, loads, strengths)
    table: dict[str, Any] = {
        "stiffness": spring.stiffness * force * _SPRING_WEIGHT,
        "cracked_stiffness": (spring.cracked_stiffness * force * _SPRING_WEIGHT).tolist(),
        "cracking": (spring.cracking * force).tolist(),
        "strengths": (strengths * force * (1 if options.shear_failure else 100)).tolist(),
        "declared": place_of(1000 * weakest.column.axial_load, loads.tolist()),
        "drift": 1 / _SPRING_WEIGHT,
    }
    cracking, strength, cracked = (
        read(table[name], table["declared"])
        for name in ("cracking", "strengths", "cracked_stiffness")
    )
    ductility = 1 + (strength / cracking - 1) * table["stiffness"] / cracked
    *knee, table["unloading"] = shear.loop_shape(weakest.column, strength / cracking, ductility)
    is_unpolled = not live and options.shear_failure
    if is_unpolled:
        strength = force * shear_at_onset(weakest, spring)
    points = list(ShearSpring(table).hold(strength).values())
    if is_unpolled:
        zone, p = weakest.first_to_fail.whole, options.parameters
        fall = p.unpolled_spread * weakest.declared(
            zone.limit.capacity - zone.properties.yield_rotation
        )
        end = points[3] + max(p.unpolled_steepest, fall) * table["drift"]
        points[4:] = p.unpolled_residual * points[2], end
    envelope = *points, *(-value for value in points)
    pinched = model.define(MATERIAL, "Hysteretic", *envelope, *knee, 0.0, 0.0, table["unloading"])
    return table | {"material": model.define(MATERIAL, "InitStrainMaterial", pinched, 0.0)}
