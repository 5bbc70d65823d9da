import math

import pytest

from frpsees import FrpseesError, InputError
from frpsees.core.steps import Calculation, Sheet


def test_a_step_shows_formula_numbers_and_value():
    sheet = Sheet("a source", a=3, b=-4)
    sheet.let("c", "sqrt(a^2 + b^2)", "mm")
    assert str(sheet.done().steps[0]) == "c = sqrt(a^2 + b^2) = sqrt(3^2 + (-4)^2) = 5 mm"


def test_a_step_keeps_its_inputs_unrounded_with_their_units():
    earlier = Sheet("a source")
    earlier.state("fl", 1.23456789, "MPa")
    sheet = Sheet("a source", fc=30.123456, unlisted=2)
    sheet.include(earlier.done())
    sheet.given("mm", g=500)  # listed as gravity
    sheet.let("y", "(fc + 3.3*fl)*unlisted/g + min(fc, pi)")
    assert sheet.done().to_dict()["steps"][-1]["inputs"] == [
        ["fc", 30.123456, "MPa"],
        ["fl", 1.23456789, "MPa"],
        ["unlisted", 2, None],
        ["g", 500, "mm"],
    ]


def test_a_step_with_an_infinite_input_comes_back_from_json():
    sheet = Sheet("a source", H=math.inf, h=300)
    sheet.let("y", "min(H, h)", "mm")
    found = sheet.done()
    assert Calculation.model_validate(found.to_dict()) == found
    assert Calculation.model_validate_json(found.model_dump_json()) == found


@pytest.mark.parametrize("formula", ["1/(b + 4)", "sqrt(b)", "b^0.5"])
def test_a_formula_with_no_value_names_its_source(formula):
    with pytest.raises(InputError, match="a source does not cover this column: c = "):
        Sheet("a source", b=-4).let("c", formula)


@pytest.mark.parametrize("formula", ["a + d", "log(a)", "a if a else d", "a.real"])
def test_a_name_that_is_not_defined_is_a_fault_of_the_formula_and_not_of_the_input(formula):
    with pytest.raises(FrpseesError, match=r"uses (d|log|real), not yet defined") as caught:
        Sheet("a source", a=3).let("c", formula)
    assert not isinstance(caught.value, InputError)


@pytest.mark.parametrize("symbol", ["min", "pi", "f'c", "2a"])
def test_a_symbol_must_be_a_name_that_later_formulas_can_use(symbol):
    with pytest.raises(FrpseesError, match="cannot name the value"):
        Sheet("a source", a=3).let(symbol, "2 * a")
