"""What one push misses: higher modes, and the twist of the floors.

An elastic response-spectrum analysis gives a further pattern of forces, and the factors of Kreslin
and Fajfar's extended N2 method, which is recalled. Lengths are in mm.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frpsees.analyses.modes import Mode, main_mode
from frpsees.analyses.response import sway
from frpsees.codes.spectra import acceleration
from frpsees.column.spectrum import Spectrum
from frpsees.core.data import Floats
from frpsees.member.beam import envelopes
from frpsees.member.gravity import nominal_moment
from frpsees.opensees.history import History
from frpsees.structure.grid import Axis, Point, turned
from frpsees.structure.members import ALONG, ColumnMember
from frpsees.structure.structure import Structure

_CRACKED = 1.7  # a cracked period over the uncracked one; assumed
_DAMPING = 0.05
_SIGNIFICANT = 1.15  # a storey's shear in all the modes over that in the main one; assumed
_UNMOVED = 1e-9


@dataclass(frozen=True, eq=False)
class ModalResponse:
    """The elastic peaks of a frame whose ground moves along one axis, to any one scale."""

    structure: Structure
    modes: list[Mode]
    spectrum: Spectrum
    axis: Axis

    @property
    def along(self) -> int:
        """The index of the axis."""
        return self.structure.axes.index(self.axis)

    @cached_property
    def periods(self) -> Floats:
        """Of each mode, once the frame has cracked."""
        return np.array([_CRACKED * max(mode.period, _UNMOVED) for mode in self.modes])

    @cached_property
    def floors(self) -> Floats:
        """The motion of the floors, by mode, floor and freedom. The twist is in radians."""
        floors = self.structure.floors
        masses = np.array([floor.mass for floor in floors])
        shapes = np.array([np.transpose(list(mode.shape.values())) for mode in self.modes])
        participation = shapes[..., self.along] @ masses / ((shapes**2).sum(axis=2) @ masses)
        peaks = [acceleration(self.spectrum, period) * period**2 for period in self.periods]
        if self.structure.is_spatial:
            radii = np.sqrt([floor.inertia / floor.mass for floor in floors])
            shapes[..., 2] /= np.where(radii > 0, radii, np.inf)
        return np.asarray((participation * peaks)[:, None, None] * shapes)

    def combined(self, values: Floats) -> Floats:
        """The complete quadratic combination of values that have a row a mode."""
        ratio = self.periods[:, None] / self.periods
        overlap = 8 * _DAMPING**2 * (1 + ratio) * ratio**1.5
        overlap /= (1 - ratio**2) ** 2 + 4 * _DAMPING**2 * ratio * (1 + ratio) ** 2
        return np.asarray(np.sqrt(np.einsum("i...,ij,j...->...", values, overlap, values)))

    @cached_property
    def _storey_shears(self) -> Floats:
        """By mode and storey."""
        masses = np.array([floor.mass for floor in self.structure.floors])
        forces = masses * self.floors[..., self.along] / self.periods[:, None] ** 2
        return np.asarray(np.cumsum(forces[:, ::-1], axis=1)[:, ::-1])

    @property
    def forces(self) -> Floats:
        """The floors' forces that give every storey its peak shear at once."""
        return np.asarray(-np.diff(self.combined(self._storey_shears), append=0).clip(max=0))

    @cached_property
    def shear_gain(self) -> float:
        """The most by which all the modes raise a storey's share of the base shear."""
        main = main_mode(self.modes, self.axis)
        alone = np.abs(self._storey_shears[[mode is main for mode in self.modes]][0])
        together = self.combined(self._storey_shears)
        return float((together / together[0] / (alone / alone[0]).clip(min=_UNMOVED)).max())

    @property
    def has_higher_modes(self) -> bool:
        """Whether they matter to the storeys."""
        return self.shear_gain > _SIGNIFICANT

    def _storey_factors(self, history: History) -> Floats:
        """By step and storey: the elastic drift over the push's, with the roof at one place."""
        pushed, elastic = history.floors[..., self.along], self.floors[..., self.along]
        if not self.has_higher_modes:
            return np.ones_like(pushed)
        wanted = self.combined(np.diff(elastic, prepend=0)) / self.combined(elastic[:, -1])
        return _at_least_one(wanted * pushed[:, -1:], np.diff(pushed, prepend=0))

    def column_factors(
        self, history: History, ways: Sequence[tuple[ColumnMember, Point]] | None = None
    ) -> Floats:
        """By step and column: what multiplies its drift in a push along the axis.

        The elastic twist asks for more motion along the axis, and for none across it.

        Args:
            history: That of the push.
            ways: Columns, each with a direction in plan. By default, all of them along the axis.
        """
        if ways is None:
            ways = [(member, ALONG[self.axis]) for member in self.structure.columns]
        members, directions = [each for each, _ in ways], np.array([way for _, way in ways])
        structure, along, roof = self.structure, self.along, len(self.structure.floors)
        storeys = self._storey_factors(history)[:, [member.storey - 1 for member in members]]
        if not (structure.is_spatial and members):
            return storeys
        points = np.array([member.head.plan for member in members])
        pushed = sway(structure, history.floors, roof, points)
        elastic = self.combined(sway(structure, self.floors, roof, points)[..., along])
        least = elastic / self.combined(self.floors[:, -1, along]) * history.floors[:, -1:, along]
        wanted = pushed.copy()
        wanted[..., along] *= _at_least_one(least, pushed[..., along])
        parts = ((each * directions).sum(axis=2) for each in (wanted, pushed))
        return np.asarray(storeys * _at_least_one(*parts))

    def _column_drifts(self, history: History) -> Iterator[tuple[list[bool], Floats]]:
        """For each storey, which columns are in it, and their drifts by step and axis."""
        structure = self.structure
        points = np.array([member.head.plan for member in structure.columns])
        for storey, height in enumerate(structure.storey_heights, 1):
            here = [member.storey == storey for member in structure.columns]
            above = sway(structure, history.floors, storey, points[here])
            below = sway(structure, history.floors, storey - 1, points[here])
            yield here, (above - below) / height

    def storey_drifts(self, history: History) -> Floats:
        """By step and storey: the corrected drift, at the column where it is largest.

        It is along the push; at a skew column, it is the whole drift in whatever direction.
        """
        structure, found = self.structure, []
        ways = ([(member, ALONG[axis]) for member in structure.columns] for axis in structure.axes)
        factors = np.stack([self.column_factors(history, each) for each in ways], axis=2)
        is_skew = np.array([member in structure.skew_columns for member in structure.columns])
        for here, drifts in self._column_drifts(history):
            grown = factors[:, here] * drifts
            each = np.where(is_skew[here], np.linalg.norm(grown, axis=2), grown[..., self.along])
            found.append(np.abs(each).max(axis=1))
        return np.transpose(found)

    def torsion_ratio(self, history: History) -> float:
        """In a push's first step: the most that an edge of a storey drifts over the mean of two."""
        storeys = (drifts[1, :, self.along] for _, drifts in self._column_drifts(history))
        edges = np.array([(each.min(), each.max()) for each in storeys])
        return float((np.abs(edges).max(axis=1) / np.abs(edges.mean(axis=1))).max())

    def corrected(self, history: History) -> History:
        """A push's history, with what it has added to each member multiplied by its factor.

        A moment grows no further than the member's strength. The axial loads stay as they are.
        """
        structure, axes = self.structure, self.structure.axes
        meeting = defaultdict(list)
        for member in structure.columns:
            for node in member.feet + member.heads:
                meeting[node].append(member)

        def means(groups: Sequence[tuple[Sequence[ColumnMember], Point]], *shape: int) -> Floats:
            """By step, the mean factor of each group of columns along its direction."""
            ways = [(member, way) for members, way in groups for member in members]
            counts = np.array([len(members) for members, _ in groups], int)
            sums = np.add.reduceat(self.column_factors(history, ways), counts.cumsum() - counts, 1)
            return np.reshape(sums / counts, (len(history.floors), *shape))

        sides = [([c], turned(ALONG[axis], c.angle)) for c in structure.columns for axis in axes]
        columns = means(sides, len(structure.columns), len(axes), 1)
        ends = [(meeting[node], beam.direction) for beam in structure.beams for node in beam.nodes]
        beams = means(ends, len(structure.beams), 2).max(axis=2, keepdims=True)
        faces = [(meeting[j.node], j.direction(axis)) for j in structure.joints for axis in axes]
        joints = means(faces, len(structure.joints), len(axes))
        edges = [(side, each.direction) for each in structure.infills for side in each.sides]
        panels = means(edges, len(structure.infills), 2).max(axis=2, keepdims=True)
        return replace(
            history,
            column_rotations=_grown(history.column_rotations, columns),
            column_moments=_grown(history.column_moments, columns, *self._column_strengths),
            beam_rotations=_grown(history.beam_rotations, beams),
            beam_moments=_grown(history.beam_moments, beams, *self._beam_strengths),
            joint_rotations=_grown(history.joint_rotations, joints),
            strut_strains=_grown(history.strut_strains, panels),
        )

    @cached_property
    def _column_strengths(self) -> tuple[Floats, Floats]:
        """The least and the most moment, by column, axis and end."""
        structure = self.structure
        moments = [
            [[nominal_moment(structure, member, axis)] for axis in structure.axes]
            for member in structure.columns
        ]
        return -np.array(moments), np.array(moments)

    @cached_property
    def _beam_strengths(self) -> tuple[Floats, Floats]:
        """Likewise, by beam and end. A positive moment hogs the first end, and sags the second."""
        rows = []
        for beam in self.structure.beams:
            first, last = map(envelopes, beam.sections)
            ways = first.sagging, last.hogging, first.hogging, last.sagging
            rows.append([points[1][1] for points in ways])
        moments = np.reshape(rows, (-1, 2, 2))
        return -moments[:, 0], moments[:, 1]


def _at_least_one(wanted: Floats, pushed: Floats) -> Floats:
    return np.asarray((np.abs(wanted) / np.abs(pushed).clip(min=_UNMOVED)).clip(min=1))


def _grown(
    values: Floats, factors: Floats, least: Floats | float = -np.inf, most: Floats | float = np.inf
) -> Floats:
    """Each value's change since the first step times its factor, within limits that it kept to."""
    grown = values[0] + factors * (values - values[0])
    return np.asarray(grown.clip(np.minimum(least, values), np.maximum(most, values)))
