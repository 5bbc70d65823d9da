"""Pushovers, cyclic tests and earthquakes of a building, as a user meets them."""

import math
import subprocess
import sys

import numpy as np
import pytest
from frames import BEAM, COLUMN, frame

import frpsees
from frpsees.analyses.response import first_failure


def test_each_analysis_takes_a_building_by_name_and_refuses_what_is_for_a_column():
    building = frame()
    named = frpsees.pushover(building=building, drift=0.002)
    assert named.peak_shear == frpsees.pushover(building, 0.002).peak_shear
    with pytest.raises(frpsees.InputError, match="mass: is only for a column"):
        frpsees.earthquake(building, [0.01] * 10, time_step=0.01, mass=20)
    with pytest.raises(frpsees.InputError, match="direction: is only for a building"):
        frpsees.cyclic(frpsees.load_column("ASC-2NS"), direction="y")


def test_a_second_component_is_given_as_it_is_for_a_column():
    record = 0.02 * np.sin(np.arange(20) / 4)
    result = frpsees.earthquake(frame(y=(0, 4000)), record, across=-record, time_step=0.01)
    along, across = result.curves.displacement, result.curves_across.displacement
    assert across == pytest.approx(-along, abs=0.02 * np.abs(along).max())


def test_a_column_that_is_spent_in_bending_has_failed():
    slender = frame(
        storeys=[4500],
        floors={"on_columns": {"A1": 900, "A2": 900}},
        model={"p_delta": False, "joints": "rigid"},
    )
    result = frpsees.cyclic(slender, history=[450])
    assert "shear-failure" not in {event.kind for event in result.events}
    assert first_failure(result.events).kind == "strength-loss"
    lost = max(event.step for event in result.events if event.kind == "strength-loss")
    sway, force = result.curves.displacement, result.curves.force
    assert force[lost + 1] < force[lost]  # a poll weakens the next step
    assert np.interp(sway[lost] + 45, sway, force) < 0.8 * result.peak_shear  # 1 % of drift later


def test_a_slight_earthquake_moves_a_frame_as_an_oscillator():
    """From rest, a sudden steady acceleration overshoots by exp(-πξ/√(1 - ξ²))."""
    result = frpsees.earthquake(
        frame(beams=BEAM, floors={"on_columns": {"A1": 150, "A2": 150}}),
        [0.01] * 60,
        time_step=0.005,
        damping=0.05,
    )
    static = 0.01 * 9806.65 * (result.period / (2 * math.pi)) ** 2
    assert -result.curves.displacement.min() == pytest.approx(static * 1.854, rel=0.02)
    assert result.collapsed is False and result.residual_drift < 0.01 * result.peak_drift


def test_an_infilled_frame_has_the_dashpot_of_the_bare_one():
    """So it is not too much once the infills have failed. Until then its ratio is lower."""
    floors = {"on_columns": {"A1": 150, "A2": 150}}
    low = 2 * math.pi / frpsees.pushover(frame(floors=floors), 0.001).periods[0]
    infilled = frame(floors=floors, infills={"thickness": 200, "strength": 4})
    result = frpsees.earthquake(infilled, [0.005] * 40, time_step=0.005, damping=0.1)
    own = 2 * math.pi / result.period
    ratio = 0.1 * low / own
    assert ratio < 0.085
    static = 0.005 * 9806.65 / own**2
    overshoot = -result.curves.displacement.min() / static - 1
    assert overshoot == pytest.approx(math.exp(-math.pi * ratio), rel=0.03)


def test_two_components_move_a_square_building_alike(cli, tmp_path):
    path = frpsees.save_building(frame(y=(0, 4000)), tmp_path / "square.toml")
    for name, size in (("one", 0.02), ("half", 0.01)):
        np.savetxt(tmp_path / f"{name}.txt", size * np.sin(np.arange(40) / 4))
    records = tmp_path / "one.txt", tmp_path / "half.txt"
    found = cli("earthquake", path, *records, "--time-step", 0.01, "--unit", "g", "--json").json
    along, across = (np.array(found[key]["displacement"]) for key in ("curves", "curves_across"))
    assert across == pytest.approx(along / 2, abs=0.02 * np.abs(along).max())


def test_a_cyclic_test_follows_the_pushover_and_its_script_follows_it(tmp_path):
    building = frame(
        storeys=(3400, 2800), model={}, floors={"on_columns": {"A1": 125, "A2": 125}},
        columns=COLUMN | {"ties": {"diameter": 6, "spacing": 250, "fy": 240}},
        infills={"thickness": 100, "strength": 1, "storeys": [2]},
    )  # fmt: skip
    loading = {"drifts": [0.01], "repeats": 1}
    result = frpsees.cyclic(building, **loading)
    assert result.curves.force.max() == pytest.approx(
        frpsees.pushover(building, 0.01).peak_shear, rel=0.02
    )
    assert result.curves.displacement[-1] == pytest.approx(-62) and result.energy > 0
    (script := tmp_path / "frame.py").write_text(frpsees.export(building, **loading), "utf-8")
    assert "import frpsees" not in script.read_text("utf-8")
    *rows, end = subprocess.check_output([sys.executable, script], text=True).splitlines()
    assert end == "# end: completed"
    assert np.loadtxt(rows[1:], delimiter=",")[:, 1] == pytest.approx(result.curves.force, abs=0.1)


def test_a_study_takes_a_building():
    grid = {"floors.weight": [100, 400]}
    found = frpsees.study(
        {"analysis": "pushover", "building": frame(), "grid": grid, "options": {"drift": 0.015}}
    )
    light, heavy = found.table["peak_shear"]
    assert heavy > 1.1 * light  # the load closes the columns' cracks


def test_a_peak_that_was_still_rising_is_shown_as_a_bound():
    short, whole = (frpsees.pushover(frame(), drift, workers=1) for drift in (0.002, 0.05))
    assert short.summary()[0].rows[0][1].startswith("over ")
    assert not whole.summary()[0].rows[0][1].startswith("over ")
