"""The empirical limits of a hinge's rotation: in flexure, in shear and at a lap.

Each is a function of the hinge's dimensionless properties, at each axial load. A jacket lifts the
limit in flexure, and leaves the hinge to end by rupture or by its bars (see bars.py).
"""

import math
from dataclasses import dataclass

import numpy as np

from frpsees.column import Column
from frpsees.column.caching import remembered_by
from frpsees.column.options import Model
from frpsees.column.parameters import Parameters
from frpsees.core.data import Floats
from frpsees.core.ends import Damage
from frpsees.guidelines import lap_splice
from frpsees.laws.confinement import shape_factor
from frpsees.member.properties import HingeProperties
from frpsees.member.shear import blended

NEVER = 10.0  # rad
_LEAST_CLAMPING = 1e-3  # of fc Ag


@dataclass(frozen=True, eq=False)
class RotationLimit:
    """The chord rotations at which a hinge fails, at each axial load. They include its wear."""

    kinds: tuple[Damage, ...]
    wear: float  # the share of the plastic travel in cycles that counts as rotation
    onset: Floats
    capacity: Floats  # a fifth of the strength is lost
    end: Floats  # only the residual is left


def limit_of(
    hinge: HingeProperties,
    model: Model,
    lap_share: float = 1.0,
    bare: RotationLimit | None = None,
    longer: float = 1.0,
) -> RotationLimit:
    """The governing limit, where a lap leaves `lap_share` of the flexural plastic rotation.

    For a wrapped hinge, `bare` is the limit of the same with no jacket, and is the least it can be.
    A hinge that a jacket made `longer` before it ruptured turns more at the same curvature.
    """
    p, slips = model.parameters, lap_share < 1
    held = jacket_share(hinge, p)
    bending = sliding = np.full_like(hinge.load, NEVER)
    if model.cyclic_degradation and (model.bar_buckling or slips):
        bending = (lap_share if slips else longer) * flexural_rotation(hinge, p)
        bending /= (1 - lap_share * held).clip(min=1e-9)
    if model.shear_failure:
        sliding = shear_rotation(hinge, p)
    plastic = blended(bending.clip(max=NEVER), sliding.clip(max=NEVER), p)
    if bare is not None:
        plastic = np.maximum(plastic, bare.capacity - hinge.yield_rotation)
    # Under little shear, wide ties end a hinge just as soon, but no crack slides.
    shears = (sliding < bending) & (hinge.shear_ratio > p.shear_critical)
    end = hinge.yield_rotation + p.flexure_spread * plastic
    end = np.where(shears | slips, np.maximum(end, sliding_drift(hinge, p)), end)
    bent = Damage.LAP_SPLICE_FAILURE if slips else Damage.ROTATION_LIMIT
    wear = p.cycle_wear * (1 - (1 - p.wrapped_wear) * float(held[0]))
    return RotationLimit(
        kinds=tuple(Damage.SHEAR_FAILURE if each else bent for each in shears.tolist()),
        wear=wear if model.cyclic_degradation else 0.0,
        onset=hinge.yield_rotation + p.limit_onset * plastic,
        capacity=hinge.yield_rotation + plastic,
        end=end,
    )


def jacket_share(hinge: HingeProperties, p: Parameters) -> Floats:
    """How far a jacket does the work of the ties: from 0 with none, to 1."""
    return (hinge.jacket / p.full_jacket).clip(max=1)


def flexural_rotation(hinge: HingeProperties, p: Parameters) -> Floats:
    """The plastic chord rotation of a tied hinge in flexure. A jacket counts as close ties.

    It falls as the load outgrows the bars and the core. It is greater in a stocky column, whose
    crushing stays beside the footing that confines it.
    """
    squash, held = 0.85 + hinge.steel, hinge.steel + hinge.ties + p.jacket_as_ties * hinge.jacket
    load = np.exp(-p.flexure_load * hinge.load / squash)
    load /= (1 + hinge.load / held) ** p.flexure_holding
    bars = (hinge.steel / 0.25) ** p.flexure_steel
    span = (hinge.span.clip(p.shortest_span, p.longest_span) / 5) ** -p.flexure_span
    cage = np.exp(p.flexure_arching * (_arching(hinge, p) - 0.5))
    return np.asarray(p.flexure_rotation * load * bars * span * cage)


def shear_rotation(hinge: HingeProperties, p: Parameters) -> Floats:
    """The plastic chord rotation in shear, at which a fifth of the shear is lost."""
    confinement = hinge.ties.clip(max=p.most_confinement) + p.jacket_as_ties * hinge.jacket
    cage = p.shear_confinement * confinement + p.shear_arching * (_arching(hinge, p) - 0.5)
    cage -= p.shear_spacing * hinge.spacing * (1 - jacket_share(hinge, p))
    load = (1 + sliding_load(hinge, p)) ** -p.shear_load
    demand, grade = hinge.shear_ratio**-p.shear_demand, (hinge.fy / 420) ** p.shear_grade
    return np.asarray(p.shear_rotation * demand * load * grade * np.exp(cage))


def _arching(hinge: HingeProperties, p: Parameters) -> Floats:
    """The share of the core that is held: by the ties, and by a jacket between them."""
    return 1 - (1 - hinge.arching) * (1 - jacket_share(hinge, p))


def sliding_load(hinge: HingeProperties, p: Parameters) -> Floats:
    """The axial load, over that which halves the drift at which the column slides."""
    slope = math.tan(math.radians(p.collapse_angle))
    return np.asarray(hinge.load / (hinge.tie_force.clip(min=_LEAST_CLAMPING) * slope**2))


def sliding_drift(hinge: HingeProperties, p: Parameters) -> Floats:
    """The drift at which the column slides down its crack, in Elwood and Moehle's (2005) form."""
    slope = math.tan(math.radians(p.collapse_angle))
    return np.asarray(p.collapse_drift * (1 + slope**2) / (slope * (1 + sliding_load(hinge, p))))


def _is_lapped(column: Column) -> bool:
    return column.model.lap_splice and lap_splice.lapped_bars(column) is not None


def lap_stress_share(column: Column) -> float:
    """The share of fy that the laps develop (Confinement of Concrete, Eqs 6.32 and 6.35).

    Eq. 6.35 credits any jacket. Here it counts for the laps that it reaches, and as far as it
    supplies the clamping of Eq. 6.30.
    """
    return _developed(column) if _is_lapped(column) else 1.0


@remembered_by("section", "concrete", "bars", "ties", "jacket")
def _developed(column: Column) -> float:
    lengths = lap_splice.lengths(column)
    bare = min(1.0, lengths["ls"] / lengths["ls_min_bare"])
    if not (column.hoop_layers and shape_factor(column).value):
        return bare
    needed = lap_splice.plies(column, gamma_rd=1.0)
    clamping = needed["tf"] / max(needed["tf"], needed["tf_req"])
    reached = 1 - lap_splice.unclamped_bars(column) / column.bar_count
    return bare + reached * clamping * (lengths["k_fy"] - bare)


def lap_rotation_share(column: Column) -> float:
    """The share of the plastic rotation that is left (Eqs 6.33 and 6.36).

    By Eq. 6.36 a thick jacket makes any lap long enough. But a lap that cannot yield its bars
    slips however it is clamped, so it keeps no more than the square of its share of fy (assumed).
    """
    if not _is_lapped(column):
        return 1.0
    return min(lap_splice.lengths(column)["k_lap"], lap_stress_share(column) ** 2)
