"""Laws made from others: adjusted to a hinge, with tension added, or inside a jacket."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np

from frpsees.column import Column
from frpsees.core.data import Floats
from frpsees.laws.confinement import wrap_of
from frpsees.laws.law import Law

RUPTURE_SPREAD = 0.15  # a vertical drop would not converge
_HOOP_FRACTIONS = np.linspace(0.1, 0.9, 9)  # of the hoop strain at rupture
_UNCONFINED = 0.002  # up to this strain the concrete hardly strains its jacket


class Adjusted(Law):
    """A law made from another. It keeps that law's source, and by default its corners."""

    law: Law
    change = ""

    @property
    def source(self) -> str:  # type: ignore[override]
        """The underlying law's source, and what was changed."""
        return f"{self.law.source}, {self.change}" if self.change else self.law.source

    @property
    def key_strains(self) -> dict[str, float]:
        """Those of the underlying law."""
        return self.law.key_strains

    @property
    def likeness(self) -> Hashable:
        """Its own numbers, and the likeness of the laws that it is made from."""
        parts = vars(self).values()
        return type(self), *(part.likeness if isinstance(part, Law) else part for part in parts)


@dataclass(frozen=True)
class Scaled(Adjusted):
    """Concrete beside a footing, whose stress is greater by `factor` at every strain."""

    change = "restrained"

    law: Law
    factor: float

    def _stress(self, strain: Floats) -> Floats:
        return np.asarray(np.where(strain > 0, self.factor, 1.0) * self.law.stress(strain))


@dataclass(frozen=True)
class Toughened(Adjusted):
    """Concrete that takes `factor` times the strain to soften, as crushing is local to a hinge."""

    change = "in a hinge"

    law: Law
    factor: float

    @property
    def key_strains(self) -> dict[str, float]:
        """The law's own, those after the peak moved out."""
        keys = self.law.key_strains
        peak = keys["peak"]
        return {name: max(at, peak + self.factor * (at - peak)) for name, at in keys.items()}

    def _stress(self, strain: Floats) -> Floats:
        peak = self.law.key_strains["peak"]
        return self.law.stress(np.minimum(strain, peak + (strain - peak) / self.factor))


@dataclass(frozen=True)
class Capped(Adjusted):
    """A bar whose lap slips at `strength` in tension."""

    change = "at a short lap"

    law: Law
    strength: float
    modulus: float

    @property
    def key_strains(self) -> dict[str, float]:
        """The law's own, with "yield" where the lap slips."""
        return self.law.key_strains | {"yield": -self.strength / self.modulus}

    def _stress(self, strain: Floats) -> Floats:
        return np.maximum(self.law.stress(strain), -self.strength)


@dataclass(frozen=True)
class Cracking(Adjusted):
    """Concrete that is elastic in tension up to its strength, then softens to no stress."""

    law: Law
    modulus: float
    tensile_strength: float
    softening: float = 10  # the tension is gone at this many times the cracking strain

    @property
    def key_strains(self) -> dict[str, float]:
        """The law's own, with "cracking", and "open" where no tension is left."""
        cracking = -self.tensile_strength / self.modulus
        return {"open": self.softening * cracking, "cracking": cracking} | self.law.key_strains

    def _stress(self, strain: Floats) -> Floats:
        cracking = -self.tensile_strength / self.modulus
        strains = [self.softening * cracking, cracking, 0]
        return self.law.stress(strain) + np.interp(strain, strains, [0, -self.tensile_strength, 0])


@dataclass(frozen=True)
class Jacketed(Adjusted):
    """Concrete that follows `law` until the jacket ruptures, and `bare` afterwards.

    A jacket in a plastic hinge ruptures later than in the concentric tests behind `law`, so the
    stress does not rise beyond that law's own ultimate strain.

    Attributes:
        law: The concrete confined by the jacket.
        bare: The same concrete with no jacket.
        rupture_strain: The concrete's strain when the jacket ruptures.
        hold: The share of the jacket's gain in stress that is kept from the ultimate strain of
            `law` to rupture. At 1 the stress stays level.
        preload_strain: The strain at which the jacket is applied. It adds only what it gains from
            there on (Maalej et al., Eqs 38-39).
        fc: The unconfined strength in MPa. If given, what the ties add to it in `bare` is added to
            `law` too.
        spread: The fall after rupture takes this share of the rupture strain.
    """

    law: Law
    bare: Law
    rupture_strain: float
    hold: float = 1.0
    preload_strain: float = 0.0
    fc: float | None = None
    spread: float = RUPTURE_SPREAD

    @property
    def key_strains(self) -> dict[str, float]:
        """Rupture is "ultimate", and at "released" the stress has fallen to that of `bare`."""
        rupture, released = self.rupture_strain, (1 + self.spread) * self.rupture_strain
        before = {name: at for name, at in self.law.key_strains.items() if at < rupture}
        after = {f"bare {name}": at for name, at in self.bare.key_strains.items() if at > released}
        if "ultimate" in before:
            before["concentric ultimate"] = before["ultimate"]
        return before | {"ultimate": rupture, "released": released} | after

    def _stress(self, strain: Floats) -> Floats:
        if (strain <= 0).all():  # as each fit of the tensile side asks
            return np.zeros_like(strain)
        rupture, bare = self.rupture_strain, self.bare.stress(strain)
        wrapped = self._wrapped(np.minimum(strain, rupture))
        if self.preload_strain:
            start = np.asarray(self.preload_strain)
            missed = np.maximum(0, self._wrapped(start) - self.bare.stress(start))
            wrapped = np.where(strain > start, wrapped - missed, np.minimum(bare, wrapped))
        lost = np.interp(strain, [rupture, (1 + self.spread) * rupture], [0, 1])
        return np.asarray(np.maximum(0, wrapped + lost * (np.minimum(bare, wrapped) - wrapped)))

    def _wrapped(self, strain: Floats) -> Floats:
        """The stress while the jacket is intact, with no preload."""
        own_end, rupture = self.law.key_strains["ultimate"], self.rupture_strain
        held = self.law.stress(np.minimum(strain, own_end)) + self._tie_gain(strain)
        beyond = np.clip((strain - own_end) / max(rupture - own_end, 1e-9), 0, 1)
        gain = np.maximum(0, held - self.bare.stress(rupture))
        # Close ties can do more than a light jacket, and above 50 MPa the wrapped parabolas rise
        # more slowly than the concrete does with no jacket.
        return np.maximum(held - (1 - self.hold) * beyond * gain, self.bare.stress(strain))

    def _tie_gain(self, strain: Floats) -> Floats:
        """What the ties add to fc, in MPa. It does not fall after its peak."""
        if self.fc is None:
            return np.zeros_like(strain)
        peak = self.bare.key_strains.get("peak", 0.0)
        return np.maximum(0, self.bare.stress(np.minimum(strain, peak)) - self.fc)


@dataclass(frozen=True)
class CurvedJacket(Adjusted):
    """Concrete in a jacket whose own curve is not straight, such as one of PET or PEN.

    It is `law`, which is for the secant modulus at rupture, times a factor at each of `strains`.
    The concrete's state is assumed to depend only on the jacket's present strain and force. At each
    hoop strain it then carries what it would in a linear jacket of the same secant modulus.
    """

    change = "along the FRP's own curve"

    law: Law
    strains: tuple[float, ...]
    factors: tuple[float, ...]

    def _stress(self, strain: Floats) -> Floats:
        return np.asarray(self.law.stress(strain) * np.interp(strain, self.strains, self.factors))


def along_frp_curve(law_of: Callable[[Column], Law], column: Column) -> Law:
    """A column's law of wrapped concrete, bent to follow the curve of any tabulated FRP."""
    law = law_of(column)
    if not any(layer.strains for layer in column.hoop_layers):
        return law
    points, ultimate = {_UNCONFINED: 1.0}, law.key_strains["ultimate"]
    for hoop in (_HOOP_FRACTIONS * wrap_of(column).hoop_rupture_strain).tolist():
        # The concrete's strain here is that at which a jacket that ends here would rupture.
        strain = law_of(_linear(column, hoop, ends=True)).key_strains["ultimate"]
        whole = law_of(_linear(column, hoop, ends=False))
        if max(points) < strain < min(ultimate, whole.key_strains["ultimate"]):
            points[strain] = float(whole.stress(strain) / law.stress(strain))
    points[max(ultimate, 1.01 * _UNCONFINED)] = 1.0
    return CurvedJacket(law, tuple(points), tuple(points.values()))


def _linear(column: Column, hoop: float, ends: bool) -> Column:
    """The column in linear FRP with the secant modulus at a hoop strain, where it `ends` or not."""
    layers = []
    for layer in column.jacket:
        modulus = layer.secant_modulus(hoop)
        update = {"modulus": modulus, "strength": layer.strength * modulus / layer.modulus}
        layers.append(
            layer.model_copy(update=update | ({"hoop_rupture_strain": hoop} if ends else {}))
        )
    return column.model_copy(update={"jacket": tuple(layers)})
