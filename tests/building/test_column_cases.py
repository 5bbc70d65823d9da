"""Which push gives each of a column's cases."""

import numpy as np
import pytest

from frpsees.assessment.checks.column_cases import _of_worst_push


@pytest.mark.parametrize(
    ("loads", "chosen"),
    [([100, 100 + 1e-9, 90], 1), ([100 + 1e-9, 100, 90], 1), ([101, 100, 90], 0)],
)
@pytest.mark.parametrize("shift", [0, -200])
def test_of_pushes_that_only_rounding_sets_apart_the_one_that_asks_most_is_taken(
    loads, chosen, shift
):
    rotations, shears, spans = [0.010, 0.012, 0.02], [50, 55, 70], [1500, 1400, 1300]
    pushes = np.transpose([rotations, shears, spans, loads])
    measure = np.reshape(loads, (3, 1, 1)) + shift  # that of a least load is negative
    case = _of_worst_push(pushes.reshape(1, 3, 1, 1, 4), measure)
    assert case.ravel().tolist() == pushes[chosen].tolist()
