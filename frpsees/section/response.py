"""A section's response straight from its laws, with no history: quick, and without OpenSees."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frpsees.core.data import Floats
from frpsees.core.errors import InputError
from frpsees.core.units import show
from frpsees.laws.law import as_table
from frpsees.section.fibres import FibreSection

_TOP_STRAINS = np.concatenate([[-0.05, -0.004, 0.0], np.geomspace(3e-4, 0.15, 21)])


@dataclass(frozen=True, eq=False)
class Backbone:
    """Rising curvatures (1/mm), with the moment (N·mm) and the strain at the centroid of each."""

    curvature: Floats
    moment: Floats
    strain: Floats

    def strain_at(self, y: float) -> Floats:
        """The strain `y` mm from the centroid, at each curvature."""
        return self.strain + self.curvature * y


class Response:
    """A section's forces in N and mm. A positive curvature compresses +y, or -y if `sign` is -1."""

    def __init__(self, section: FibreSection, sign: int = 1) -> None:
        self._column = section.column
        self._parts = [(sign * part.y, part.area, as_table(part.law)) for part in section.parts]
        self._top = max(y.max() for y, _, _ in self._parts)
        self._grids: dict[bytes, tuple[Floats, Floats]] = {}

    def resultants(self, strain: Floats, curvature: Floats) -> tuple[Floats, Floats]:
        """The axial force and the moment. The arguments broadcast."""
        stresses = self._stresses(strain, [curvature[..., None] * y for y, _, _ in self._parts])
        return self._force(stresses), self._moment(stresses)

    def _stresses(self, strain: Floats, bending: list[Floats]) -> list[Floats]:
        """Of each part's fibres, from the strain at the centroid and what bending adds to it."""
        strain, parts = strain[..., None], zip(self._parts, bending, strict=True)
        return [np.interp(strain + added, *table) for (_, _, table), added in parts]

    def _force(self, stresses: list[Floats]) -> Floats:
        parts = zip(self._parts, stresses, strict=True)
        return np.asarray(sum([stress @ area for (_, area, _), stress in parts]))

    def _moment(self, stresses: list[Floats]) -> Floats:
        parts = zip(self._parts, stresses, strict=True)
        return np.asarray(sum([stress @ (area * y) for (y, area, _), stress in parts]))

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        """The most tension, as a negative force, and the most compression."""
        strains = np.concatenate([table[0] for _, _, table in self._parts])
        forces = self.resultants(strains, np.zeros(1))[0]
        return -1000 * self._column.steel_force, float(forces.max())

    def require_capacity(self, axial: float) -> None:
        """Refuse an axial load, in N, that the section cannot carry."""
        least, most = self.axial_range
        if axial and not least < axial < most:
            column = self._column
            load, limit = (show(abs(f) / 1000, "kN", column.units) for f in (axial, most))
            kind = "compression is beyond the squash load"
            if axial < 0:
                kind = "tension is beyond the yield load of the bars"
                limit = show(column.steel_force, "kN", column.units)
            raise InputError(f"load: {load} of {kind}, {limit}", source=column.name)

    def buckling_load(self, effective_length: float) -> float:
        """The tangent-modulus buckling load in N; at most the squash load."""
        strains = np.linspace(1e-5, 0.02, 400)
        bend = np.array([1e-5 / self._top])
        forces = self.resultants(strains, 0 * bend)[0]
        moments = [self.resultants(strains, sign * bend)[1] for sign in (1, -1)]
        euler = (np.pi / effective_length) ** 2 * (moments[0] - moments[1]) / (2 * bend)
        margin = np.minimum.accumulate(euler - forces)
        return float(np.interp(0, -margin, np.maximum.accumulate(forces)))

    def backbone(self, axial: float, curvatures: Floats) -> Backbone:
        """The moment at each curvature, up to the last at which `axial` is carried."""
        strains, forces = self._grid(curvatures)
        excess = forces - axial
        rising = (excess[:, :-1] <= 0) & (excess[:, 1:] > 0)
        rows = np.flatnonzero(np.cumprod(rising.any(axis=1)))
        curvatures, first = curvatures[rows], rising[rows].argmax(axis=1)
        low, high = strains[rows, first], strains[rows, first + 1]
        under, over = excess[rows, first], excess[rows, first + 1]
        bending = [curvatures[:, None] * y for y, _, _ in self._parts]
        for halve in (True, True, True, False, False, False):
            strain = (low + high) / 2 if halve else low - under * (high - low) / (over - under)
            stresses = self._stresses(strain, bending)
            extra = self._force(stresses) - axial
            short = extra <= 0
            low, under = np.where(short, strain, low), np.where(short, extra, under)
            high, over = np.where(short, high, strain), np.where(short, over, extra)
        return Backbone(curvatures, self._moment(stresses), strain)

    def _grid(self, curvatures: Floats) -> tuple[Floats, Floats]:
        """Some strains at each curvature, and their axial forces. They serve for any load."""
        key = curvatures.tobytes()
        if key not in self._grids:
            strains = _TOP_STRAINS - self._top * curvatures[:, None]
            bending = [curvatures[:, None, None] * y for y, _, _ in self._parts]
            self._grids[key] = strains, self._force(self._stresses(strains, bending))
        return self._grids[key]
