"""The short cuts of the checks, each against the long way round."""

import gc

import numpy as np
import pytest
from frames import COLUMN, frame
from pytest import approx

from frpsees import InputError, assess, design, load_column
from frpsees.assessment.checks import members
from frpsees.assessment.checks.members import member_verdict
from frpsees.assessment.demands import SHARES
from frpsees.assessment.verdict import NAMES, Situation, compare
from frpsees.codes.sheets import stated
from frpsees.guidelines.inputs import root
from frpsees.laws.adjusted import Scaled
from frpsees.laws.concrete import Hognestad
from frpsees.laws.law import as_law, polyline
from frpsees.member.capacity import shear_ratios_beyond_hinge
from frpsees.member.span import shear_span


def capacity_ratio(utilisation):
    def checks_at(index):
        demand = stated("V", utilisation(SHARES[index]), "kN", "")
        return [compare("shear", Situation(), demand, stated("VR", 1.0, "kN", ""), "")]

    return member_verdict("A1", 1, checks_at, lambda _: "shear", 120, "both").capacity_ratio


@pytest.mark.parametrize("share", [0.05, 0.6, 0.98, 1.02, 1.2, 2.5])
@pytest.mark.parametrize("power", [0.2, 1, 3])
def test_the_capacity_ratio_is_found_however_the_demand_grows(share, power):
    assert capacity_ratio(lambda at: (at / share) ** power) == approx(share, rel=1e-3)


def test_a_steady_demand_fails_at_once_or_never():
    assert [capacity_ratio(lambda _, u=u: u) for u in (0.0, 0.9, 1.1)] == [None, None, 0.0]


@pytest.mark.parametrize("code", ["en-1998-3", "tbdy-2018"])
@pytest.mark.parametrize("spacing", [100, 300])
def test_leaving_out_the_checks_far_from_failing_moves_no_capacity_ratio(
    code, spacing, monkeypatch
):
    columns = [COLUMN | {"ties": {"diameter": 6, "spacing": spacing, "fy": 400}}]
    demand = {"spectrum": {"ag": 0.5, "ground": "C"}}
    building = frame(x=(0, 4000, 7000), columns=columns, demand=demand, assessment={"code": code})
    found = assess(building, workers=1).columns
    monkeypatch.setattr(members, "_may_govern", lambda *_: NAMES)
    for one, other in zip(found, assess(building, workers=1).columns, strict=True):
        assert 0 < one.capacity_ratio < 1
        assert (one.capacity_ratio, one.first_check) == (other.capacity_ratio, other.first_check)


def test_the_shear_beyond_a_hinge_is_that_of_the_whole_span():
    changes = {"jacket.height": 900, "ties.end_length": 500, "ties.middle_spacing": 400}
    column = load_column("ASC-5NS").replace(changes)
    span = shear_span(column, 1800)
    expected = [span.declared(zone.whole.properties.shear_ratio) for zone in span.zones[1:]]
    found = shear_ratios_beyond_hinge(column, 1800)
    assert list(found) == [500, 900]
    assert np.array(list(found.values())) == approx(expected)


def test_a_changed_copy_of_a_table_does_not_keep_its_hash():
    one, other = load_column("AS-1NS").concrete, load_column("AS-1NS").concrete
    assert hash(one) == hash(other)
    weaker = one.model_copy(update={"fc": 20.0})
    assert hash(weaker) != hash(one)
    assert hash(weaker.model_copy(update={"fc": one.fc})) == hash(one)


def test_equal_tables_keep_the_keys_that_each_was_given_when_they_are_changed():
    ties = load_column("AS-1NS").ties
    plain = {"diameter": 8, "spacing": 100, "fy": 400}
    unknown, known = (type(ties)(**plain, **more) for more in ({}, {"hook_angle": 135}))
    assert unknown == known
    assert unknown.changed(spacing=50.0).has_unknown_hooks
    assert not known.changed(spacing=50.0).has_unknown_hooks


def test_laws_share_a_polyline_only_if_their_curves_are_surely_the_same():
    column = load_column("AS-1NS")
    law, fc = Hognestad.of(column), column.concrete.fc
    peaks = [polyline(Scaled(law, factor), 1)[1].max() for factor in (1.0, 1.5)]
    assert peaks == approx([fc, 1.5 * fc])

    class Own:
        def stress(self, strain):
            return self.modulus * strain

    own = Own()
    for own.modulus in (100.0, 200.0):
        strains, stresses = polyline(Scaled(as_law(own), 1.0), 1)
        assert stresses == approx(own.modulus * strains)


@pytest.mark.parametrize("power", [0.1, 1, 3, 9])
def test_a_root_is_found_however_the_function_bends(power):
    assert root(lambda x: x**power - 0.3**power, 0, 1, 1e-15) == approx(0.3)


@pytest.mark.parametrize("is_enabled", [True, False])
def test_a_design_leaves_the_garbage_collector_as_it_was_even_if_it_is_refused(is_enabled):
    (gc.enable if is_enabled else gc.disable)()
    try:
        with pytest.raises(InputError, match="demand: missing"):
            design(load_column("ASC-5NS"))
        assert gc.isenabled() == is_enabled
    finally:
        gc.enable()
