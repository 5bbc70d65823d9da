"""How near a section is to its limits of strain."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from frpsees.core.data import Floats
from frpsees.section.zones import StrainLimit


class StrainGauge:
    """How near a section is to each of its limits of strain.

    A plane of strain is that at the centroid, compression positive, then the curvatures in 1/mm
    that compress +y and +z.
    """

    def __init__(self, limits: Sequence[StrainLimit], biaxial: bool) -> None:
        """Unless it is `biaxial`, only the points at the two faces are watched."""
        sets = [it.points if biaxial else _across_the_depth(it.points) for it in limits]
        counts, points = list(map(len, sets)), np.concatenate(sets)
        self._starts = np.cumsum([0, *counts[:-1]])
        planes = np.column_stack([np.ones(len(points)), points])
        self._rows = planes / np.repeat([[it.strain] for it in limits], counts, axis=0)

    def shares(self, plane: ArrayLike) -> Floats:
        """The share of each limit that is reached: a row a limit, and a column a plane."""
        return np.maximum.reduceat(self._rows.dot(plane), self._starts)


def _across_the_depth(points: Floats) -> Floats:
    """The two points that bending in the plane strains most."""
    return points[[points[:, 0].argmin(), points[:, 0].argmax()]]
