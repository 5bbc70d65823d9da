"""Columns that lie askew of the pushes, and so are bent along both of their sides at once."""

import numpy as np
import pytest
from frames import COLUMN, frame
from pytest import approx

import frpsees
from frpsees.assessment.basis import basis_of
from frpsees.assessment.checks.column import judge, with_cases
from frpsees.column.assessment import LoadCase
from frpsees.files.ground_motion import GroundMotion

BRITTLE = COLUMN | {
    "section": COLUMN["section"] | {"depth": 500},
    "ties": {"diameter": 6, "spacing": 200, "fy": 300, "hook_angle": 90},
}
CIRCLE = COLUMN | {
    "section": {"shape": "circle", "diameter": 450, "cover": 25},
    "bars": {"diameter": 16, "count": 12, "fy": 400},
}


def bay(code, ag=0.15, **tables):
    usual = {
        "demand": {"spectrum": {"ag": ag, "ground": "B"}},
        "assessment": {"code": code, "knowledge": "full"},
        "pushover": {"patterns": ["uniform"], "eccentricity": 0},
    }
    return frame(x=(0, 5000), y=(0, 4000), **usual | tables)


def circles(code, angle, **tables):
    """Four cantilevers, which sway alike whichever way the axes of the first one lie."""
    return bay(code, columns=[CIRCLE, {"at": "A1", "angle": angle}], beams=[], **tables)


def worst(column, key):
    return max((check for check in column.checks if check.id == key), key=lambda c: c.ratio)


@pytest.mark.parametrize("code", ["ntc-2018", "en-1998-3"])
def test_columns_that_are_one_degree_off_have_the_verdict_of_square_ones(code):
    """A degree moves 2 % of each shear to the other side. The weight alone takes 60 % of their
    strength along x, so that is 5 % of what is left for the earthquake."""
    square, skew = (
        frpsees.assess(
            bay(code, columns=BRITTLE | {"angle": angle}, floors={"weight": 900}), workers=1
        )
        for angle in (0, 1)
    )
    assert skew.columns[0].demands[0].acting[0].together
    assert skew.capacity_ratio == approx(square.capacity_ratio, rel=0.05)
    assert skew.utilisation > 0.98 * square.utilisation  # past yield, its rules are the stricter


@pytest.mark.parametrize("angle", [15, 45])
def test_the_share_of_the_push_across_is_at_right_angles_to_the_push(angle):
    """So with it a circle turns by √(1 + 0.3²) of its drift, whichever way its axes lie."""
    result = frpsees.assess(circles("en-1998-3", angle), workers=1)
    drift = result.pushovers[0].target / 3000
    assert worst(result.columns[0], "chord-rotation").demand == approx(1.044 * drift, rel=0.02)


def test_in_time_histories_only_what_comes_at_one_instant_acts_together():
    """A cantilever's rotation on the ellipse is then its resultant drift, and never more."""
    noise = np.random.default_rng(0).normal(size=(6, 120))
    shaking = [0.1 * np.convolve(row, np.hanning(6), "same") * np.hanning(120) for row in noise]
    motions = [GroundMotion(0.02, each, name=f"noise {n}") for n, each in enumerate(shaking)]
    records = list(zip(motions[:3], motions[3:], strict=True))
    result = frpsees.assess(circles("ntc-2018", 30, ag=0.05), records=records, workers=1)
    (resultant,) = result.time_histories.storey_drifts["x"]
    assert 0.9 < worst(result.columns[0], "chord-rotation").demand / resultant < 1.01


def test_the_strength_in_shear_falls_with_the_resultant_rotation():
    """A square that turns by 2.4 % one way and 1.8 % the other has turned by 3 %."""
    column = frpsees.Column(
        **COLUMN,
        member={"length": 2500, "ends": "fixed"},
        load={"axial": 200},
        assessment={"code": "en-1998-3", "knowledge": "full"},
    )

    def strengths(*cases):
        loaded = with_cases(column, [LoadCase(shear=40, **each) for each in cases])
        checks = judge(basis_of(loaded), loaded).checks
        return [check.capacity for check in checks if check.id == "shear"]

    one, other = {"direction": "depth", "drift": 0.024}, {"direction": "width", "drift": 0.018}
    (whole,) = strengths(one | {"drift": 0.03})
    assert strengths(one | {"together": 1}, other | {"together": 1}) == approx([whole, whole])
    assert whole < 0.98 * min(strengths(one, other))
