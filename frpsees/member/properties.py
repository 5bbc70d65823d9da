"""What decides how a hinge fails, over the whole range of axial load. In N and mm."""

from dataclasses import dataclass

import numpy as np

from frpsees.column import Column
from frpsees.column.caching import remembered_by
from frpsees.core.data import Floats
from frpsees.guidelines.chord_rotation import BEST_JACKET
from frpsees.laws.confinement import shape_factor, tie_effectiveness, tie_ratios, wrap_of
from frpsees.section.fibres import FibreSection, fibre_section

_TENSIONS = np.array([-1, -0.5])  # of the bars' yield force
_COMPRESSIONS = np.array([0, 0.025, 0.05, 0.075, *np.arange(0.1, 0.82, 0.05), 0.9, 1, 2])  # of Po
_AXES = np.geomspace(0.01, 4, 32)  # depths of the neutral axis, over that of the section
CRUSHING, _BLOCK_STRESS, BLOCK_DEPTH = 0.003, 0.85, 0.8
_LEAST_MOMENT = 0.1  # of the largest: so that ratios to it stay finite at the squash load
_FRP_STRAIN = 0.015  # the most that Eq. 6.27 counts on


@dataclass(frozen=True, eq=False)
class NominalStrength:
    """The strength of the unconfined section, by a stress block, at each of a range of loads."""

    loads: Floats
    moments: Floats  # a row that compresses +y, and one that compresses -y
    neutral_axis: Floats


def nominal_strength(column: Column) -> NominalStrength:
    """That of a column's section, from tension that yields its bars to twice Po."""
    # Laps have no part in it. Nor have plies, but those that are fibres too move the strips.
    plies = tuple(j for j in column.jacket if j.angle or j.transverse_compressive_modulus)
    return _nominal(column.model_copy(update={"jacket": plies, "bars": column.unlapped}))


@remembered_by("section", "concrete", "bars", "ties", "jacket", "mortar", "model")
def _nominal(column: Column) -> NominalStrength:
    loads = 1000 * np.append(_TENSIONS * column.steel_force, _COMPRESSIONS * column.po)
    fibres, axes = fibre_section(column), _AXES * column.section.depth
    ways = [_stress_block(fibres, sign, axes) for sign in (1, -1)]
    moment = np.array([np.interp(loads, *way) for way in ways])
    depth = np.mean([np.interp(loads, force, axes) for force, _ in ways], axis=0)
    least = _LEAST_MOMENT * moment.max()
    return NominalStrength(loads, moment.clip(min=least), depth.clip(max=axes[-8]))


def _stress_block(fibres: FibreSection, sign: int, axes: Floats) -> tuple[Floats, Floats]:
    """The axial force and the moment at each depth of the neutral axis."""
    column = fibres.column
    concrete = [part for part in fibres.parts if part.name not in ("bars", "frp")]
    y = sign * np.concatenate([part.y for part in concrete])
    area, top = np.concatenate([part.area for part in concrete]), y.max()
    layer = column.section.depth / column.model.layers
    inside = ((y - top + BLOCK_DEPTH * axes[:, None]) / layer).clip(0, 1)
    stress = _BLOCK_STRESS * column.concrete.fc * inside
    force, moment = stress @ area, stress @ (area * y)
    for group, bars in zip(column.bars, fibres.bar_parts, strict=True):
        strain = CRUSHING * (1 - (top + layer / 2 - sign * bars.y) / axes[:, None])
        stress = (group.modulus * strain).clip(-group.fy, group.fy)
        force, moment = force + stress @ bars.area, moment + stress @ (bars.area * sign * bars.y)
    return np.maximum.accumulate(force), moment


@dataclass(frozen=True, eq=False)
class HingeProperties:
    """A hinge's properties at each axial load. Its limits are functions of these alone."""

    yield_rotation: Floats
    load: Floats  # P / (fc Ag), and 0 in tension
    steel: Floats  # As fy / (fc Ag)
    ties: Floats  # ke ρs fyt / fc, with ρs by volume
    arching: Floats  # ke: the share of the core that the ties confine
    tie_force: Floats  # Av fyt dc / s over fc Ag, with a jacket's as well
    jacket: Floats  # α ρf ffe / fc, as in Eq. 6.24
    spacing: Floats  # of the ties over the depth, up to 1
    span: Floats  # shear span over depth
    fy: Floats  # MPa
    shear_ratio: Floats  # the shear at the flexural strength, over the shear strength


def properties_of(
    column: Column, loads: Floats, span: float, demand: Floats, strength: Floats, across: float
) -> HingeProperties:
    """Gather the properties of one zone of a member.

    Args:
        column: The column, with the ties and the jacket of that zone.
        loads: Axial loads in N.
        span: From the zone to the point of no moment, in mm.
        demand: The shear at which the member reaches its flexural strength, in N at each load.
        strength: The zone's shear strength, in N at each load.
        across: The force of its ties and jacket across a crack, in N per mm of height.
    """
    section, fc, ties = column.section, column.concrete.fc, column.ties
    bars, crushing = max(column.bars, key=lambda group: group.diameter), fc * section.area
    spacing = ties.spacing if ties else section.depth
    hooks = 1 if ties and ties.is_anchored else column.model.parameters.open_hooks
    arching = hooks * tie_effectiveness(column)
    numbers = {
        "yield_rotation": yield_rotation(column, span),
        "load": loads.clip(min=0) / crushing,
        "steel": 1000 * column.steel_force / crushing,
        "ties": arching * sum(tie_ratios(column)) * (ties.fy if ties else 0) / fc,
        "arching": arching,
        "tie_force": across * column.core_size[0] / crushing,
        "jacket": jacket_confinement(column),
        "spacing": min(1.0, spacing / section.depth),
        "span": span / section.depth,
        "fy": bars.fy,
        "shear_ratio": demand / strength,
    }
    return HingeProperties(**{name: value + 0 * loads for name, value in numbers.items()})


def yield_curvature(column: Column) -> float:
    """The yield curvature in 1/mm, which hardly depends on the load (Priestley et al. 2007)."""
    factor = 2.25 if column.section.is_circle else 2.1
    return factor * min(group.yield_strain for group in column.bars) / column.section.depth


def yield_rotation(column: Column, span: float) -> float:
    """The chord rotation at yield: flexure over `span` mm, shear and slip, as in Eq. 6.21."""
    bars = max(column.bars, key=lambda group: group.diameter)
    slip = 0.13 * bars.diameter * bars.fy / column.concrete.fc**0.5
    shear = 0.0013 * (1 + 1.5 * column.section.depth / span)
    return float(yield_curvature(column) * (span / 3 + slip) + shear)


def jacket_confinement(column: Column) -> float:
    """The jacket's term in Eq. 6.24. Past its peak Eq. 6.27 falls, so there it is held level."""
    if not column.hoop_layers:
        return 0.0
    wrap = wrap_of(column)
    force = 2 * min(wrap.strength, _FRP_STRAIN * wrap.stiffness) / column.section.width
    ratio = min(force / column.concrete.fc, BEST_JACKET)
    return float(shape_factor(column).value * ratio * (1 - 0.7 * ratio))
