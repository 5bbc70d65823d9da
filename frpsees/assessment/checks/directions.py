"""What is added to the demands along one axis, for the ground's motion across it."""

from collections.abc import Callable, Sequence

import numpy as np

from frpsees.assessment.demands import Demands
from frpsees.codes.code import Code
from frpsees.core.data import Floats
from frpsees.structure.grid import Axis
from frpsees.structure.members import Beam

Table = Callable[[Demands], Floats]  # gives the largest of some values, with a row a share


def skew_share(beam: Beam) -> float:
    """The share of the push across that makes up for no push following a beam.

    At an angle a, the two pushes give it cos a and sin a of its sway. So the share is tan(a/2).
    """
    sine, cosine = sorted(map(abs, beam.direction))
    return sine / (1 + cosine)


def added_across(
    demands: Sequence[Demands], axis: Axis, code: Code, table: Table, least: Floats | float = 0.0
) -> Floats:
    """A share of the most that any demands across an axis add to a table under gravity.

    The share is the code's, or `least` for the members where that is more.
    """
    share = np.maximum(code.other_direction, least)
    across = [each for each in demands if each.axis != axis and not each.has_both_components]
    if not (across and share.any()):
        return np.zeros(1)
    added = [values - values[0] for values in map(table, across)]
    return np.asarray(share * np.max(added, axis=0))


def most_combined(demands: Sequence[Demands], code: Code, table: Table, least: Floats) -> Floats:
    """The largest of a table along any axis, with what `added_across` adds to it."""
    along = [
        np.max([table(each) for each in demands if each.axis == axis], axis=0)
        + added_across(demands, axis, code, table, least)
        for axis in {each.axis for each in demands}
    ]
    return np.asarray(np.max(along, axis=0))
