"""The base class of every law, the laws that users bring, and any law as a polyline."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from frpsees.column.options import Points
from frpsees.core.data import Floats
from frpsees.core.errors import InputError
from frpsees.core.summary import Summary, rounded

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_POINTS = 20
_BETWEEN = np.linspace(0, 1, 25)[1:]
_FROM_ORIGIN = np.linspace(0, 1, 81) ** 2  # a curve bends most near its start
_KEY_PRIORITY = 1e6


class Law(ABC):
    """A monotonic stress-strain curve, in MPa with compression positive.

    A subclass is a frozen dataclass that gives `_stress` and `key_strains`. Those must name every
    corner of the curve, and one of them is "ultimate": where the material fails.
    """

    source: str = ""

    @abstractmethod
    def _stress(self, strain: Floats) -> Floats:
        """The stresses in MPa at an array of strains."""

    @property
    @abstractmethod
    def key_strains(self) -> dict[str, float]:
        """The strain at each corner of the curve, by name. One of them is "ultimate"."""

    def stress(self, strain: ArrayLike) -> Floats:
        """The stress at one strain or at many.

        Args:
            strain: A fraction or an array of them, compression positive.

        Returns:
            The stress in MPa, compression positive, in the shape of `strain`.
        """
        return self._stress(np.asarray(strain, dtype=float))[()]

    @property
    def key_points(self) -> dict[str, tuple[float, float]]:
        """The strain and the stress in MPa at each of `key_strains`, by name."""
        return {name: (at, float(self.stress(at))) for name, at in self.key_strains.items()}

    @property
    def likeness(self) -> Hashable:
        """What it shares with any law that surely has the same curve.

        By default it shares nothing, even with itself, since a user may change a law between calls.
        """
        return object()

    def _repr_html_(self) -> str:
        from frpsees.core.drawing import figure_html

        points = sorted(self.key_points.items(), key=lambda point: point[1])
        rows = [[name, rounded(at, "%"), rounded(stress)] for name, (at, stress) in points]
        table = Summary(self.source, rows[:_MOST_POINTS], ["Point", "Strain (%)", "Stress (MPa)"])
        return figure_html(self.plot(), "The stress-strain curve") + table._repr_html_()

    def plot(self, ax: "Axes | None" = None, label: str | None = None) -> "Figure":
        """Draw the curve, with its key points marked.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.
            label: The entry in the legend. By default it is the law's source.

        Returns:
            The figure, with strain in % and stress in MPa.
        """
        from frpsees.core.drawing import figure_of, one_axes

        keys = list(self.key_strains.values())
        strains = np.union1d(np.linspace(1.2 * min(0, *keys), 1.2 * max(0, *keys), 600), keys)
        with one_axes(ax) as axes:
            (line,) = axes.plot(100 * strains, self.stress(strains), label=label or self.source)
            axes.plot(100 * np.array(keys), self.stress(keys), "o", color=line.get_color(), ms=3.5)
            axes.set(xlabel="Strain, compression positive (%)", ylabel="Stress (MPa)")
            axes.legend()
        return figure_of(axes)


class Formula(Law):
    """A law that a few numbers define. Each is a magnitude, so none may be negative."""

    may_be_zero: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            is_number = isinstance(value, Real) and math.isfinite(value)
            zero = name in self.may_be_zero
            if name != "source" and not (is_number and (value >= 0 if zero else value > 0)):
                least = "of 0 or more" if zero else "above 0"
                raise InputError(
                    f"{type(self).__name__}: {name}: got {value!r}; expected a number {least}, "
                    "since a law takes compression as positive"
                )

    @property
    def likeness(self) -> Hashable:
        return type(self), *vars(self).values()


@dataclass(frozen=True)
class Tabulated(Law):
    """Straight lines through the origin and the points, level beyond the first and the last.

    Its ultimate strain is that of its last point, or of its first if that is further from 0.

    Args:
        strains: In rising order, compression positive.
        stresses: In MPa, one for each strain and with its sign.
        source: The name that results and figures show.

    Raises:
        InputError: The lengths differ, a value is not finite, the strains do not rise, a stress has
            the wrong sign, or every stress is 0.
    """

    strains: Sequence[float]
    stresses: Sequence[float]
    source: str = "a table of points"

    def __post_init__(self) -> None:
        strains, stresses = np.array(self.strains, float), np.array(self.stresses, float)
        if strains.shape != stresses.shape or strains.ndim != 1 or not stresses.any():
            raise InputError("a tabulated law needs as many stresses as strains, not all zero")
        if not (np.isfinite([strains, stresses]).all() and (strains[1:] > strains[:-1]).all()):
            raise InputError("a tabulated law needs finite values, with strains in rising order")
        if (np.sign(strains) * stresses != abs(stresses)).any():
            raise InputError("each stress of a tabulated law needs the sign of its strain")

    @property
    def key_strains(self) -> dict[str, float]:
        """Each point, numbered from 1, and the "ultimate" strain."""
        keys = {f"point {number}": strain for number, strain in enumerate(self.strains, 1)}
        return keys | {"ultimate": max(self.strains[-1], self.strains[0], key=abs)}

    def _stress(self, strain: Floats) -> Floats:
        points = sorted({0.0: 0.0, **dict(zip(self.strains, self.stresses, strict=True))}.items())
        strains, stresses = zip(*points, strict=True)
        return np.asarray(np.interp(strain, strains, stresses))


@dataclass(frozen=True)
class _UserLaw(Law):
    """A user's object with `stress(strain)`, as a Law."""

    law: Any
    source: str

    @property
    def key_strains(self) -> dict[str, float]:
        """The object's `ultimate_strain`, or else 0.05."""
        return {"ultimate": float(getattr(self.law, "ultimate_strain", 0.05))}

    def _stress(self, strain: Floats) -> Floats:
        stresses = np.vectorize(self.law.stress, otypes=[float])(strain)
        if not np.all(np.isfinite(stresses)) or np.any(stresses * strain < 0):
            raise InputError(
                f"{self.source}.stress() must give finite stresses with the sign of the strain, "
                "in tension (negative) too"
            )
        return np.asarray(stresses)


def as_law(law: Any) -> Law:
    """Any object with `stress(strain)` as a Law. Its `ultimate_strain` is used, or else 0.05."""
    if isinstance(law, Law):
        return law
    if isinstance(law, Points):
        return Tabulated(law.strains, law.stresses)
    if not callable(getattr(law, "stress", None)):
        raise InputError(f"law: got {law!r:.60}; expected an object with stress(strain)")
    return _UserLaw(law, getattr(law, "source", type(law).__name__))


def polyline(
    law: Law, sign: int, tolerance: float = 0.003, most: int = 60
) -> tuple[Floats, Floats]:
    """Strains and stresses, as magnitudes from the origin, in compression (1) or tension (-1).

    Key points are added first, then the points of largest error, until the relative error is within
    `tolerance` or there are `most` points beyond the origin. The stress is level past the last.
    """
    strains, stresses = _fit(_ByLikeness(law.likeness, law), sign, tolerance, most)
    return strains.copy(), stresses.copy()


def as_table(law: Law, tolerance: float = 0.003) -> tuple[Floats, Floats]:
    """Rising strains from tension to compression, and their stresses in MPa, to interpolate."""
    (pull, tension), (push, compression) = (polyline(law, sign, tolerance) for sign in (-1, 1))
    return np.append(-pull[:0:-1], push), np.append(-tension[:0:-1], compression)


@dataclass(frozen=True)
class _ByLikeness:
    """A key that stands for a law, whose own values may not be hashable."""

    likeness: Hashable
    law: Law = field(compare=False)


@lru_cache(256)
def _fit(key: _ByLikeness, sign: int, tolerance: float, most: int) -> tuple[Floats, Floats]:
    law = key.law
    keys = sorted({sign * at for at in law.key_strains.values() if sign * at > 0}) or [0.01]
    corners = np.array([*keys, 1.2 * keys[-1]])
    between = corners[:-1, None] * (1 - _BETWEEN) + corners[1:, None] * _BETWEEN
    strains = np.concatenate([keys[0] * _FROM_ORIGIN, between.ravel()])
    stresses = sign * law.stress(sign * strains)
    last_key = len(strains) - len(_BETWEEN) - 1
    if stresses[last_key - 1] >= stresses[last_key] == stresses[-1]:
        strains, stresses = strains[: last_key + 1], stresses[: last_key + 1]
    weights = 1 / np.maximum(stresses, max(0.1 * stresses.max(), 1e-12))
    priority = np.ones(len(strains))
    priority[len(_FROM_ORIGIN) - 1 :: len(_BETWEEN)] = _KEY_PRIORITY
    kept = np.zeros(len(strains), dtype=bool)
    kept[0] = kept[-1] = True
    weights, allowed = priority * weights, priority * tolerance
    for _ in range(most - 1):
        errors = abs(stresses - np.interp(strains, strains[kept], stresses[kept]))
        excess = weights * errors - allowed
        worst = excess.argmax()
        if excess[worst] <= 0:
            break
        kept[worst] = True
    return strains[kept], stresses[kept]
