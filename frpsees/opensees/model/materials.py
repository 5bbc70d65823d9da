"""Material generators: each maps a kind of law to an OpenSees material. Signs flip here."""

import numpy as np

from frpsees.column import Bars, Column
from frpsees.core.data import Floats
from frpsees.core.errors import InputError
from frpsees.laws import lam_teng
from frpsees.laws.adjusted import Cracking, Jacketed
from frpsees.laws.lam_teng import LamTeng
from frpsees.laws.law import Law, Tabulated, polyline
from frpsees.laws.reinforcement import AxialFrp
from frpsees.member.bars import coffin_manson
from frpsees.opensees.model.commands import Model
from frpsees.opensees.model.envelopes import RESIDUAL, Envelope, concrete_envelope, steel_envelope

MATERIAL = "uniaxialMaterial"
BAR_PINCHING = (0.2, 0.7)  # gives the rounded loops of a Menegotto-Pinto bar
_OPEN_CRACK = (1.0, 0.0)  # no stress until it closes
_NEAR_ENOUGH = 0.002  # of the peak


def material(model: Model, law: Law, tag: int | None = None) -> int:
    """The material that suits a law."""
    if isinstance(law, AxialFrp):
        return frp(model, law, tag)
    return (steel if is_steel(law) else concrete)(model, law, tag)


def is_steel(law: Law) -> bool:
    """A law that is about as strong in tension is steel. Any other is concrete."""
    tension, compression = (polyline(law, sign, 0.05)[1].max() for sign in (-1, 1))
    if compression <= 0:
        raise InputError(f"the law '{law.source}' carries no compression; expected some")
    return bool(tension > 0.5 * compression)


def hysteretic(
    model: Model, envelope: Envelope, pinching: tuple[float, float], tag: int | None = None
) -> int:
    """It reloads towards its furthest point, through the shares of strain and stress given."""
    tension, compression = envelope.signed(model.units.stress).reshape(2, -1).tolist()
    return model.define(
        MATERIAL, "HystereticSM", "-posEnv", *tension, "-negEnv", *compression,
        "-pinch", *pinching, "-beta", envelope.unloading, tag=tag,
    )  # fmt: skip


def steel(model: Model, law: Law, tag: int | None = None) -> int:
    """A bar."""
    return hysteretic(model, steel_envelope(law), BAR_PINCHING, tag)


def concrete(model: Model, law: Law, tag: int | None = None) -> int:
    """Seven points with a history, and beside them what they miss of the curve.

    What is added has no history, so it acts only until the fibre has gone past it: one piece up to
    the knee of the curve, and one beyond.
    """
    envelope, (strains, stresses) = concrete_envelope(law, 0.9), polyline(law, 1)
    knots = np.append(0.0, envelope.compression[:, 1])
    at = np.union1d(strains, knots)
    missed = np.interp(at, strains, stresses) - np.interp(
        at, knots, [0, *envelope.compression[:, 0]]
    )
    knee, pieces = knots[knots.searchsorted(0.002).clip(max=len(knots) - 1)], []
    for inside in (at <= knee, at >= knee):
        if len(far := at[inside & (np.abs(missed) > _NEAR_ENOUGH * stresses.max())]):
            inside &= at <= knots[knots.searchsorted(far[-1]).clip(max=len(knots) - 1)]
            pieces.append(_until_passed(model, at[inside], missed[inside]))
    parts = hysteretic(model, envelope, _OPEN_CRACK), cracking(model, law), *pieces
    return model.define(MATERIAL, "Parallel", *parts, tag=tag)


def never_unloaded(model: Model, law: Law) -> int:
    """Concrete as its curve alone. With no history it is a third of the work to solve."""
    (pull, tension), (push, compression) = _in_tension(law), polyline(law, 1)
    strains = np.concatenate([[-1 - pull[-1]], -pull[:0:-1], push, [1 + push[-1]]])
    stresses = np.concatenate([-tension[-1:], -tension[:0:-1], compression, compression[-1:]])
    return undamaged(model, strains, stresses)


def _in_tension(law: Law) -> tuple[Floats, Floats]:
    """Its polyline. With no tension, a speck of it gives OpenSees the modulus at no strain."""
    strains, stresses = polyline(law, -1)
    if stresses[1] > 0:
        return strains, stresses
    modulus = float(law.stress(1e-5)) / 1e-5
    return np.array([0, 1e-12, 2e-12]), np.array([0, 1e-12 * modulus, 0])


def cracking(model: Model, law: Law) -> int:
    """Concrete in tension: elastic, and gone for good once the crack has opened."""
    strains, stresses = _in_tension(law)
    reach = strains[-1] if stresses[-1] <= 0 else 1e9
    strains, stresses = np.append(strains, 1 + strains[-1]), np.append(stresses, stresses[-1])
    curve = model.define(
        MATERIAL, "ElasticMultiLinear", 0.0, "-strain", -1.0, -1e-14, *strains[1:],
        "-stress", 0.0, 0.0, *(stress * model.units.stress for stress in stresses[1:]),
    )  # fmt: skip
    return model.define(MATERIAL, "MinMax", curve, "-min", -1e9, "-max", reach)


def _until_passed(model: Model, strains: Floats, stresses: Floats) -> int:
    """An elastic curve that is nothing outside its strains, and for good once beyond them."""
    beyond = np.array([-1, *strains, 1 + strains[-1]])
    curve = undamaged(model, beyond, np.pad(stresses[1:-1], 2))
    return model.define(MATERIAL, "MinMax", curve, "-min", -strains[-1], "-max", 1e9)


def frp(model: Model, law: AxialFrp, tag: int | None = None) -> int:
    """Elastic, and gone for good once it has ruptured."""
    tension, compression = (e * model.units.stress for e in (law.modulus, law.compressive_modulus))
    elastic = model.define(MATERIAL, "Elastic", tension, 0.0, compression)
    limit = law.rupture_strain
    return model.define(MATERIAL, "MinMax", elastic, "-min", -limit, "-max", limit, tag=tag)


def undamaged(model: Model, strains: Floats, stresses: Floats) -> int:
    """Nonlinear, but elastic. The points are in rising order, with compression positive."""
    return model.define(
        MATERIAL, "ElasticMultiLinear", 0.0,
        "-strain", *(-strains[::-1]).tolist(),
        "-stress", *(-stresses[::-1] * model.units.stress).tolist(),
    )  # fmt: skip


def fatigued(model: Model, bar: int, column: Column, group: Bars) -> int:
    """A bar that breaks by Coffin and Manson's rule."""
    one_cycle, exponent = coffin_manson(column, group)
    return model.define(MATERIAL, "Fatigue", bar, "-E0", one_cycle, "-m", exponent)


def lam_teng_cyclic(model: Model, law: Law, tag: int | None = None) -> int:
    """The law's own envelope, with Lam and Teng's (2009) rules as far as their curve goes.

    It is the usual material, plus what their rules change on their own curve. That difference is
    nothing on the envelope, and is dropped for good at the curve's end.

    FRPConfinedConcrete02 gives NaN unless it is in MPa, so its stress is scaled afterwards. It
    also remembers trial strains, so it is given no end of its own.
    """
    curve = wrapped_curve(law)
    if curve is None:
        raise InputError(f"cyclic_rules: lam-teng-2009 needs a Lam-Teng law, not '{law.source}'")
    slope, end = (
        max(1.0, curve.second_slope),
        min(curve.ultimate_strain, law.key_strains["ultimate"]),
    )
    theirs = model.define(
        MATERIAL, "FRPConfinedConcrete02", -curve.fc, curve.modulus, -2 * curve.fc / curve.modulus,
        "-Ultimate", -(curve.fc + slope), -1.0, RESIDUAL * curve.fc, curve.modulus / 9, 1,
    )  # fmt: skip
    transition = 2 * curve.fc / (curve.modulus - slope)
    strains = np.append(transition * np.linspace(0.05, 1, 20), transition + end)
    stresses = lam_teng.curve(strains, curve.fc, curve.modulus, slope)
    usual = concrete(model, Tabulated(strains.tolist(), stresses.tolist()))
    change = model.define(MATERIAL, "Parallel", theirs, usual, "-factors", model.units.stress, -1.0)
    ending = model.define(MATERIAL, "MinMax", change, "-min", -end, "-max", 1.0)
    return model.define(MATERIAL, "Parallel", concrete(model, law), ending, tag=tag)


def wrapped_curve(law: Law) -> LamTeng | None:
    """The Lam-Teng curve inside a law, unless more than cracking and rupture has been added."""
    while isinstance(law, Cracking | Jacketed):
        law = law.law
    return law if isinstance(law, LamTeng) else None
