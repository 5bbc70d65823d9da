"""A law as the seven points each way that OpenSees's HystereticSM takes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from frpsees.core.data import Floats
from frpsees.laws.law import Law, polyline

POINTS = 7
RESIDUAL = 2e-4  # of the peak: a material with no stress at all has no stiffness to solve with
_SHORT_START = 0.005  # of the stress at the first point
_OPEN = 1e-9  # MPa
_PLASTIC_AT = 0.01  # the strain from which unloading is matched to Lam and Teng's
_UNLOADED_FROM = np.geomspace(1.01, 100, 24)  # times the first strain

# So few points are quicker to work on in lists than in arrays.
Points = tuple[list[float], list[float]]  # strains and stresses, without the origin


@dataclass(frozen=True, eq=False)
class Envelope:
    """Rows of stress in MPa and strain, as magnitudes."""

    tension: Floats
    compression: Floats
    unloading: float = 0.0  # the modulus falls as this power of the furthest strain

    def signed(self, stress_unit: float) -> Floats:
        """The tensile rows and the compressive ones, in OpenSees's signs and a model's units."""
        return np.array([self.tension, -self.compression]) * [stress_unit, 1]

    def cut_short(self, start: float, end: float, residual: float) -> "Envelope":
        """Falling to a `residual` share between two strains of one sign, compression positive."""
        pushed, start, end = start > 0, abs(start), abs(end)
        stresses, strains = (self.compression if pushed else self.tension).T
        before = strains[strains < start * (1 - 1e-6)]
        before = np.union1d(before[: POINTS - 4], before[-1:])
        at = np.append(before, [start, end])
        held = np.interp(at, np.append(0, strains), np.append(0, stresses))
        held[-1] = min(held[-1], residual * held[-2])
        rows = _rows(at.tolist(), held.tolist(), RESIDUAL * stresses.max())
        return replace(self, compression=rows) if pushed else replace(self, tension=rows)


def steel_envelope(law: Law) -> Envelope:
    """Every corner of the law is kept, if there is room."""
    return Envelope(_steel_side(law, -1), _steel_side(law, 1))


def _steel_side(law: Law, sign: int) -> Floats:
    """One point is given up if the second segment would fall, or a later one be the steepest."""
    for most in (POINTS, POINTS - 1):
        strains, stresses = (values[1:].tolist() for values in polyline(law, sign, 1e-4, most))
        rises = len(strains) > 1 and stresses[1] > stresses[0] * (1 - 1e-9)
        if rises and not _stiffens(strains, stresses):
            break
    return _rows(*_with_steepest_start(strains, stresses), RESIDUAL * max(stresses))


def concrete_envelope(law: Law, straight_to: float = 0.0, softening: float = 1.0) -> Envelope:
    """The nearest seven points in compression, unloading to Lam and Teng's (2009) plastic strain.

    A rounded knee leaves the unloading too stiff. So the rise may be made straight up to a share
    of the stress at a strain of 0.002. With a `softening` of 0, it unloads at its first modulus.
    """
    strains, stresses = polyline(law, 1)
    kept = np.maximum.accumulate(stresses) >= straight_to * np.interp(0.002, strains, stresses)
    kept[0] = True
    points = _with_steepest_start(*_thinned(strains[kept], stresses[kept]))
    rows = _rows(*points, RESIDUAL * stresses.max())
    steepest = max(_slopes(rows[:, 1].tolist(), rows[:, 0].tolist()))
    # HystereticSM's stress jumps as it passes zero, unless the side that it enters unloads more
    # stiffly than the other. So tension is left out, but for a steep line that is out of reach.
    tension = _rows([10.0, 11.0], [_OPEN, 2 * steepest], 0)
    return Envelope(tension, rows, softening * _unloading(rows, steepest))


def _thinned(strains: Floats, stresses: Floats) -> Points:
    """Drop the points that matter least, until the rest leave room for a level end."""
    xs, ys = strains.tolist(), stresses.tolist()

    def loss(k: int) -> float:
        """The area lost with a point, over its strain: small strains are met most often."""
        before, after = xs[k] - xs[k - 1], xs[k + 1] - xs[k]
        return float(abs(before * (ys[k + 1] - ys[k]) - after * (ys[k] - ys[k - 1])) / xs[k])

    def room() -> int:
        """The origin is free. A mended start takes a point, as does a last segment that rises."""
        is_mended = ys[2] <= ys[1] or _stiffens(xs[1:], ys[1:])
        return POINTS + 1 - int(is_mended) - int(ys[-1] > ys[-2])

    while len(xs) > POINTS + 1 or len(xs) > max(3, room()):
        least = min(range(1, len(xs) - 1), key=loss)
        del xs[least], ys[least]
    return xs[1:], ys[1:]


def _slopes(strains: list[float], stresses: list[float]) -> list[float]:
    segments = zip([0.0, *strains], [0.0, *stresses], strains, stresses, strict=False)
    return [(y - from_y) / (x - from_x) for from_x, from_y, x, y in segments]


def _stiffens(strains: list[float], stresses: list[float]) -> bool:
    slopes = _slopes(strains, stresses)
    return max(slopes) > 1.01 * slopes[0]


def _with_steepest_start(strains: list[float], stresses: list[float]) -> Points:
    """The points, after a short first segment as steep as any other, if theirs is not.

    HystereticSM reloads along its steepest slope to its first point at the least. If the first
    segment is any flatter, a fibre that is still on it loses stress at once when it reloads.
    """
    if not _stiffens(strains, stresses):
        return strains, stresses
    stress = _SHORT_START * stresses[0]
    return [stress / max(_slopes(strains, stresses)), *strains], [stress, *stresses]


def _rows(strains: list[float], stresses: list[float], floor: float) -> Floats:
    """Exactly seven. OpenSees 3.7.1 exits unless the second segment rises."""
    strains, stresses = strains.copy(), [max(stress, floor) for stress in stresses]
    if len(strains) == 1 or stresses[1] < stresses[0] * (1 - 1e-9):
        strains.insert(1, strains[0] * (1 + 1e-4))
        stresses.insert(1, stresses[0])
    stresses[1] = max(stresses[1], stresses[0] * (1 + 1e-6))
    level = [(stresses[-1], k * strains[-1]) for k in range(2, 2 + POINTS - len(strains))]
    return np.array([*zip(stresses, strains, strict=True), *level])


def _unloading(rows: Floats, steepest: float) -> float:
    """The power that gives the plastic strain, unless it would unload past the origin."""
    stresses, strains = rows.T
    strength = float(np.interp(0.002, strains, stresses))
    plastic = max(0.5, 0.87 - 0.004 * strength) * _PLASTIC_AT - 0.0016
    held = np.interp(_PLASTIC_AT, strains, np.maximum.accumulate(stresses))
    secants = stresses / strains
    rising = np.diff(stresses) / np.diff(strains) > secants[:-1]
    # The last of these are where a second rise ends.
    at = np.concatenate([[_PLASTIC_AT], strains[0] * _UNLOADED_FROM, strains[1:][rising]])
    moduli = np.interp(at, strains, stresses) / at
    moduli[0] = held / (_PLASTIC_AT - plastic)
    with np.errstate(divide="ignore", invalid="ignore"):
        power = float((np.log(steepest / moduli) / np.log(at / strains[0])).min())
    return 0.0 if math.isnan(power) else min(max(power, 0.0), 0.5)
