"""The modes of the uncracked building under its weight."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from frpsees.core.data import Array, Data, Floats
from frpsees.core.fields import Shown
from frpsees.opensees.assembly import Assembly
from frpsees.opensees.driver import flexibility, unstable
from frpsees.opensees.isolation import isolated

Freedom = Literal["x", "y", "twist"]
_NOISE = 1e-3  # of the largest flexibility
_FIGURES = 7
_NEARLY = 0.95  # a mode along a diagonal belongs to both axes, whatever the rounding
_ALIKE = 1e-3  # periods so close are one, and any mix of their shapes is a mode


class Mode(Data):
    """A mode of vibration. Its keys are the building's axes, and "twist" where there are two."""

    period: Annotated[float, Shown("Period", "s")]
    direction: Freedom = Field(description="In which it moves the most mass")
    mass_shares: dict[Freedom, float] = Field(description="Effective mass over the whole")
    shape: dict[Freedom, Array] = Field(
        description="At each floor's centre of mass. The twist is times the radius of gyration"
    )


def modes_of(assembly: Assembly) -> list[Mode]:
    """The modes of a frame from the flexibility of its floors, from the longest period."""
    structure = assembly.structure
    names: list[Freedom] = [*structure.axes, "twist"]
    names = names[: structure.floor_freedoms]
    metre = assembly.millimetres
    masses = np.array([[f.mass, f.mass, f.inertia / metre**2] for f in structure.floors])
    roots = np.sqrt(masses[:, : len(names)].clip(min=1e-9))
    matrix = isolated(flexibility, assembly) * np.outer(roots, roots)
    values, vectors = np.linalg.eigh(_rounded(matrix))
    if values[0] < -_NOISE * values[-1]:  # it buckles
        raise unstable(structure)
    influence = np.array([(roots * unit).ravel() for unit in np.eye(len(names))])
    influence /= np.linalg.norm(influence, axis=1, keepdims=True)
    vectors = _along_the_axes(values, vectors, influence[0])
    modes = []
    for value, vector in zip(values[::-1], vectors.T[::-1], strict=True):
        shares, shape = (influence @ vector) ** 2, vector.reshape(roots.shape) / roots[:, :1]
        shape /= shape.flat[np.abs(shape).argmax()]
        modes.append(
            Mode(
                period=2 * np.pi * np.sqrt(max(value, 0.0)),
                direction=names[int(np.linalg.norm(shape * roots[:, :1], axis=0).argmax())],
                mass_shares=dict(zip(names, shares.tolist(), strict=True)),
                shape=dict(zip(names, shape.T, strict=True)),
            )
        )
    return modes


def _rounded(matrix: Floats) -> Floats:
    """OpenSees starts from a random vector. Rounding leaves each run with the same figures.

    Each freedom is rounded to its own size, or a light floor's modes would be lost.
    """
    _, powers = np.frexp(np.sqrt(np.abs(matrix.diagonal())))
    sizes = np.outer(2.0**powers, 2.0**powers)
    return np.asarray(sizes * (matrix / sizes).round(_FIGURES))


def _along_the_axes(values: Floats, vectors: Floats, along_x: Floats) -> Floats:
    """Turn each pair of modes with one period, as a square building has, to lie along x and y."""
    for first in np.flatnonzero(np.diff(values) < _ALIKE * values[1:]):
        pair = vectors[:, first : first + 2]
        shares = along_x @ pair
        size = np.linalg.norm(shares)
        if size:
            cos, sin = shares / size
            pair[:] = pair @ [[-sin, cos], [cos, sin]]
    return vectors


def main_mode(modes: list[Mode], axis: Freedom) -> Mode:
    """The mode that moves the most mass along an axis. Of two that move alike, the slower."""
    most = max(mode.mass_shares[axis] for mode in modes)
    leading = (mode for mode in modes if mode.mass_shares[axis] >= _NEARLY * most)
    return max(leading, key=lambda mode: mode.period)


def sways_along(mode: Mode, axis: Freedom) -> bool:
    """Whether a mode of a frame in space moves about as much along this axis as along the other."""
    x, y, along = (np.linalg.norm(mode.shape[name]) for name in ("x", "y", axis))
    return mode.direction != "twist" and bool(along >= _NEARLY * max(x, y))


def main_shape(modes: list[Mode], axis: Freedom) -> Floats:
    """The floors' displacements in the main mode along an axis, with 1 at the roof."""
    shape = main_mode(modes, axis).shape[axis]
    return np.asarray(np.abs(shape / shape[-1]))
