"""Calculations in US units: the same values, from formulas that a calculator can follow."""

import json
import math
from pathlib import Path

import pytest
from pytest import approx

import frpsees
from frpsees import InputError
from frpsees.codes.catalogue import CODES
from frpsees.core.steps import Sheet, Step
from frpsees.core.us_steps import in_us_units

KSI = 6.894757
FUNCTIONS = {"ln": math.log} | {name: getattr(math, name) for name in dir(math)}


def converted(formula, unit, **given):
    sheet = Sheet("", **given)
    sheet.let("y", formula, unit)
    return in_us_units(sheet.done().steps[0])


def test_the_concrete_shear_of_aci_318_takes_its_inch_pound_form():
    step = converted("0.17*sqrt(fc)*bw*d/1000", "kN", fc=4 * KSI, bw=304.8, d=1828.8)
    # 0.17 √MPa is 2.047 √psi, which the inch-pound edition rounds to 2.
    assert step.numbers == "0.06474*sqrt(4)*12*72"
    assert (step.value, step.unit) == (approx(2.047 * 4000**0.5 * 12 * 72 / 1000, rel=1e-3), "kip")


def test_a_formula_without_dimensions_in_its_constants_is_unchanged():
    assert converted("max(0, N)/(bw*h*fc)", "", N=1e5, bw=300, h=300, fc=20).formula == (
        "max(0, N)/(bw*h*fc)"
    )
    assert converted("max(h/30, 25.4)", "mm", h=300).formula == "max(h/30, 1)"


@pytest.mark.parametrize("code", CODES)
def test_every_step_of_a_verdict_adds_up_in_us_units(code):
    changes = {
        "assessment": {"code": code},
        "jacket": {"material": "toronto-cfrp", "plies": 3, "height": 700},
        "demand": {
            "spectrum": {"ag": 0.2, "ground": "b"},
            "mass": 20,
            "axial": 900,
            "direction": "depth",
            "forces": [{"axial": 400, "moment_depth": 30, "moment_width": 20, "shear_depth": 20}],
        },
    }
    column = frpsees.load_column(Path(__file__).parents[2] / "examples/column_1960s.toml", changes)
    result = frpsees.assess(column, simulation=False)
    for check in result.checks + result.bare.checks:
        steps = check.demand_steps + check.capacity_steps
        for step in map(in_us_units, steps):
            assert "mm" not in step.unit and "kN" not in step.unit and step.unit != "MPa"
            if step.formula:
                value = eval(step.numbers.replace("^", "**"), FUNCTIONS)
                assert value == approx(step.value, rel=0.02, abs=1e-6), step
        unknown = {each.symbol for step in steps for each in step.inputs if each.unit is None}
        assert not unknown, "add it to core/symbols.py"


def test_inputs_are_converted_from_their_values_and_not_from_rounded_text():
    step = converted("2*h", "mm", h=1828.8)
    assert step.inputs == (("h", approx(72, rel=1e-12), "in"),)
    assert step.numbers == "2*72"


def test_an_input_of_no_known_unit_stays_as_it_is_and_the_step_still_adds_up():
    step = converted("2*unlisted", "mm", unlisted=127)
    assert (step.numbers, step.value) == ("0.07874*127", approx(10))


def test_the_formula_of_a_saved_step_is_never_run():
    formula = "h*(().__class__.__name__.missing_attribute)"
    step = Step(symbol="y", formula=formula, given=(("h", 254, "mm"),), value=254, unit="mm")
    with pytest.raises(InputError, match="is not a formula"):
        in_us_units(step)


def test_a_result_saved_with_no_inputs_is_reported_as_a_new_one_is(tmp_path):
    column = frpsees.load_column("ASC-2NS", {"demand.drift": 0.02})
    result = frpsees.assess(column.model_copy(update={"units": "US"}), simulation=False)
    text = json.dumps(result.to_dict())
    old = json.loads(text, object_hook=lambda part: {k: part[k] for k in part if k != "inputs"})
    (tmp_path / "old.json").write_text(json.dumps(old))
    opened = frpsees.load_result(tmp_path / "old.json")
    for before, after in zip(result.checks, opened.checks, strict=True):
        steps = before.demand_steps + before.capacity_steps
        for new, saved in zip(steps, after.demand_steps + after.capacity_steps, strict=True):
            assert saved.numbers == new.numbers
            assert saved.inputs == tuple((n, approx(v, rel=1e-3), u) for n, v, u in new.inputs)
            assert in_us_units(saved).formula == in_us_units(new).formula
    frpsees.write_report(opened, tmp_path / "report.html")
    assert "ksi" in (tmp_path / "report.html").read_text("utf-8")
