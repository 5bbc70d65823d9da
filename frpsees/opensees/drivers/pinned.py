"""A pinned column under eccentric load, followed past its peak."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from frpsees.core.data import Floats
from frpsees.core.ends import Damage, End
from frpsees.laws.reinforcement import AxialFrp
from frpsees.opensees.library import load_opensees
from frpsees.opensees.model.commands import Model
from frpsees.opensees.model.sections import section
from frpsees.opensees.solve.gauges import StrainGauge
from frpsees.opensees.solve.stepper import REFERENCE_LOAD, NoConvergence, Stepper, force_tolerance
from frpsees.section.fibres import FibreSection
from frpsees.section.outline import outline
from frpsees.section.zones import StrainLimit

_MOST_ELEMENTS = 12  # each is straight between its nodes, which raises Euler's load by 0.6 %
_INTEGRATION_POINTS = 3
_GROWTH = 0.06  # of the largest strain, in one step
# Where only the peak is wanted: the growth before any law turns, and after they all have.
_EARLY_GROWTH, _LATE_GROWTH = 1.0, 0.12
_LATE_STRAIN = 0.005
_LEAST_GAIN = 1.003  # a step that gains less than this, as the concrete softens, is at the peak
_ELEMENT_TOLERANCE = 1e-6  # in work, as a share of fc times the element's volume
_MOST_STEPS = 400
_PEAKED = 0.998  # of the largest load: below this the peak has been passed
_LAST_LOAD = 0.8  # of the largest load: below this the run ends
_LARGEST_DEFLECTION = 0.1  # of the length
_FAILURES = (Damage.JACKET_RUPTURE, Damage.CORE_CRUSHING, Damage.BAR_FRACTURE)


@dataclass(frozen=True)
class PinnedColumn:
    """Its lengths, in mm. A positive eccentricity or bow compresses the +y face."""

    length: float
    eccentricity: float
    other_eccentricity: float
    bow: float


@dataclass(frozen=True)
class LoadPath:
    """The load against the deflection, and why it ended."""

    end: End
    load: Floats  # kN
    deflection: Floats  # the largest along the column, mm, without the bow
    strain: Floats  # the largest in compression, at the face of the concrete
    elements: int
    is_level: bool = False  # it stopped where the softening concrete had levelled the load

    @property
    def has_peaked(self) -> bool:
        """Whether the largest load is the capacity, even if the solver stopped later on."""
        return (
            self.is_level or self.end.is_failure or bool(self.load[-1] < _PEAKED * self.load.max())
        )


def load_path(fibres: FibreSection, member: PinnedColumn, peak_only: bool = False) -> LoadPath:
    """Load the column until a material fails, or the load has fallen by a fifth.

    Softening gathers in one section, and snaps back if that is much shorter than the column is
    deep. So a stocky column has few elements, and another number is tried if the peak is not found.

    Args:
        fibres: The section.
        member: The length, the eccentricities and the bow.
        peak_only: Take long steps wherever the load is far from a peak.
    """
    pairs = math.ceil(member.length / fibres.column.section.depth / 3)
    elements = min(max(2 * pairs, 4), _MOST_ELEMENTS)
    paths = []
    for count in (elements, elements + 2, elements - 2):
        paths.append(_load_path(_PinnedModel(fibres, member, count, peak_only)))
        if paths[-1].has_peaked:
            return paths[-1]
    return paths[0]


def _load_path(column: "_PinnedModel") -> LoadPath:
    rows, utilisation = [np.zeros(3)], column.utilisation
    end, peak = End.NO_CONVERGENCE, 0.0
    with suppress(NoConvergence):
        for _ in column.steps():
            before, utilisation, row = utilisation, column.utilisation, column.state()
            if utilisation.max() >= 1:
                first = int(utilisation.argmax())
                share = (1 - before[first]) / (utilisation[first] - before[first])
                rows.append(rows[-1] + share * (row - rows[-1]))
                end = End(column.failures[first].kind)
                break
            rows.append(row)
            peak = max(peak, row[0])
            fallen = row[0] < _LAST_LOAD * peak
            if fallen or abs(row[1]) > _LARGEST_DEFLECTION * column.member.length:
                end = End.INSTABILITY
                break
    load, deflection, strain = np.transpose(rows)
    return LoadPath(end, load, deflection, strain, column.elements, column.is_at_peak)


class _Stepper(Stepper):
    """It can be made to stop at the first step that fails, since recovery is slow."""

    recovers = True

    def _recover(self, size: float, halvings: int) -> Iterator[None]:
        if not self.recovers:
            raise NoConvergence
        return super()._recover(size, halvings)


class _PinnedModel:
    """It lies along x. Compression is positive, and forces are in N.

    With equal eccentricities only half is built, and its head is held from turning.
    """

    def __init__(
        self, fibres: FibreSection, member: PinnedColumn, elements: int, peak_only: bool
    ) -> None:
        self._ops, self._fibres, self.member = load_opensees(), fibres, member
        self.elements, self._peak_only = elements, peak_only
        self._is_half = member.eccentricity == member.other_eccentricity
        built = elements // 2 if self._is_half else elements
        self._model = model = Model.empty()
        supports = {0: (1, 1, 0), built: (0, 0, 1) if self._is_half else (0, 1, 0)}
        self._nodes = [
            model.node(
                member.length * index / elements,
                -member.bow * math.sin(math.pi * index / elements),
                fixed=supports.get(index, ()),
            )
            for index in range(built + 1)
        ]
        rule = model.define(
            "beamIntegration", "Lobatto", section(model, fibres), _INTEGRATION_POINTS
        )
        geometry = model.define("geomTransf", "Corotational")
        volume = fibres.column.section.area * member.length / elements
        work = _ELEMENT_TOLERANCE * fibres.column.concrete.fc * volume
        self._elements = [
            model.define("element", "forceBeamColumn", i, j, geometry, rule, "-iter", 10, work)
            for i, j in zip(self._nodes, self._nodes[1:], strict=False)
        ]
        ys = outline(fibres.column)[:, 0]
        self._faces = np.array([ys.min(), ys.max()])
        self.failures = list(_failures(fibres))
        self._gauge = StrainGauge(self.failures, biaxial=False)
        self._deformations = np.zeros((built * _INTEGRATION_POINTS, 2))
        self.utilisation = np.zeros(len(self.failures))  # the strain over its limit, for each
        self._first_load = _small_load(fibres, member)
        self._load, self.is_at_peak = 0.0, False
        self._softening_strain = softening_strain(fibres)
        self._early_strain = 0.75 * min(
            [0.002, *(bars.yield_strain for bars in fibres.column.bars)]
        )

    def steps(self) -> Iterator[None]:
        """Each step moves whichever freedom moved most in the last, so the path can turn back."""
        stepper, member = _Stepper(force_tolerance(self._fibres.column)), self.member
        turning = self._nodes[:-1] if self._is_half else self._nodes
        freedoms = [(node, 3) for node in turning] + [(self._nodes[-1], 1)]
        as_strain = np.append(np.full(len(turning), 4 * self._faces[1]), 1 + self._is_half)
        as_strain /= member.length
        self._apply(self._first_load)
        list(stepper.load(1))
        stepper.hold_loads()
        self._apply(REFERENCE_LOAD)
        last, last_strains = np.zeros(len(freedoms)), self._face_strains()
        self._read()
        yield
        loads = [0.0]
        for _ in range(_MOST_STEPS):
            now = np.array([self._ops.nodeDisp(*freedom) for freedom in freedoms])
            strains = self._face_strains()
            index = int(np.argmax(abs(now - last) * as_strain))
            loads.append(self._load)
            largest, moved = abs(strains).max(), abs(strains - last_strains).max()
            wanted = max(self._growth(loads, largest, moved) * largest, 2e-5)
            level = _LEAST_GAIN if strains.max() > self._softening_strain else _PEAKED
            self.is_at_peak = self._peak_only and loads[-1] < level * max(loads[:-1])
            stepper.recovers = not self.is_at_peak
            step = float((now - last)[index] * min(2, wanted / moved))
            last, last_strains = now, strains
            for _ in stepper.displace(*freedoms[index], float(now[index] + step), abs(1.01 * step)):
                self._read()
                yield

    def _growth(self, loads: list[float], largest: float, moved: float) -> float:
        """The share by which the next step raises the largest strain, which the last `moved`."""
        if not self._peak_only:
            return _GROWTH
        utilisation = float(self.utilisation.max())
        if utilisation * (1 + _LATE_GROWTH) > 1:
            return min(
                _GROWTH, 1.003 / utilisation - 1
            )  # a step far past a failure converges slowly
        if largest > _LATE_STRAIN or loads[-1] < _PEAKED * max(loads):
            return _LATE_GROWTH
        steepness = (1 - loads[-2] / loads[-1]) * largest / moved  # 1 while it is linear
        return max(_GROWTH, min(_EARLY_GROWTH * steepness**2, self._early_strain / largest - 1))

    def state(self) -> Floats:
        """A row of the path."""
        deflection = -max((self._ops.nodeDisp(node, 2) for node in self._nodes), key=abs)
        return np.array([self._load / 1000, deflection, self._face_strains().max()])

    def _apply(self, force: float) -> None:
        member, (foot, *_, head) = self.member, self._nodes
        self._model.pattern(
            {
                foot: (0, 0, -force * member.other_eccentricity),
                head: (-force, 0, 0 if self._is_half else force * member.eccentricity),
            }
        )
        self._model.run()

    def _read(self) -> None:
        self._load = self._first_load + REFERENCE_LOAD * self._ops.getTime()
        self._deformations = np.array(
            [
                self._ops.sectionDeformation(element, point)
                for element in self._elements
                for point in range(1, _INTEGRATION_POINTS + 1)
            ]
        )
        stretch, curvature = self._deformations.T
        self.utilisation = self._gauge.shares([-stretch, curvature, 0 * curvature]).max(axis=1)

    def _face_strains(self) -> Floats:
        return np.asarray(self._deformations[:, 1:] * self._faces - self._deformations[:, :1])


def softening_strain(fibres: FibreSection) -> float:
    """The strain at which the outer concrete is strongest."""
    law = fibres.laws.cover
    strains = np.linspace(law.key_strains["ultimate"], 0, 200)
    return float(strains[law.stress(strains).argmax()])


def _failures(fibres: FibreSection) -> Iterator[StrainLimit]:
    """The limits of strain that end the run."""
    yield from (limit for limit in fibres.limits if limit.kind in _FAILURES)
    for part in fibres.parts:
        if isinstance(part.law, AxialFrp) and part.law.modulus:
            # Just short of rupture, as the step that tears a fibre may not converge.
            strain, points = -0.93 * part.law.rupture_strain, np.column_stack([part.y, part.z])
            yield StrainLimit(Damage.JACKET_RUPTURE, strain, points)


def _small_load(fibres: FibreSection, member: PinnedColumn) -> float:
    """In N: far below crushing, buckling and cracking."""
    concrete, shape = fibres.column.concrete, fibres.column.section
    squash = concrete.fc * shape.area
    euler = math.pi**2 * concrete.modulus * shape.inertia / member.length**2
    arm = abs(member.eccentricity) + abs(member.bow)
    return 0.02 / (1 / squash + 1 / euler + arm / (0.02 * squash * shape.depth))
