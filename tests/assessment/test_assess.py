import math
import pickle
import re

import pytest
from pytest import approx
from verdicts import ACI, assess, check, failed, lap_of, steps, wrap

import frpsees
from frpsees import InputError
from frpsees.assessment.basis import basis_of
from frpsees.assessment.checks.column import judge, with_cases
from frpsees.column.assessment import LoadCase

BOTH_CODES = pytest.mark.parametrize("code", [{}, ACI], ids=["en", "aci"])


def test_the_shear_demand_is_that_of_the_hinge_with_strengths_times_the_confidence_factor(old):
    # Both flanges yield, and a stress block carries the 450 kN.
    moment = 628.3 * 340 * 1.2 * 264 + 450e3 * (175 - 450e3 / (22 * 1.2 * 300) / 2)
    assert check(assess(old), "shear").demand == approx(moment / 1500 / 1000, rel=0.03)


def test_eurocode_shear_strength_by_hand(unlapped):
    found = check(assess(unlapped), "shear")
    x, mu = steps(found)["x"], 0.015 / assess(unlapped).rotations[0].damage_limitation
    fc, fyw, area = 22 / 1.2 / 1.5, 280 / 1.2 / 1.15, 300 * 307
    concrete = 0.16 * (100 * 1256.6 / 104227) * (1 - 0.16 * 1500 / 350) * math.sqrt(fc) * area
    ties = 100.53 / 250 * fyw * 264
    strength = ((350 - x) / 3000 * 450e3 + (1 - 0.05 * (mu - 1)) * (concrete + ties)) / 1.15
    assert found.capacity == approx(strength / 1000, rel=1e-3)


def test_eurocode_rotations_by_hand(unlapped):
    rotations, fc = assess(unlapped).rotations[0], 22 / 1.2
    plastic = 0.0145 * 0.25 ** (450e3 / (105e3 * fc)) * fc**0.2 * (1500 / 350) ** 0.35 / 1.8 / 1.2
    assert rotations.near_collapse - rotations.damage_limitation == approx(plastic, rel=1e-3)
    assert rotations.significant_damage == approx(0.75 * rotations.near_collapse)


def test_asce_41_rotations_by_hand(unlapped):
    result = assess(unlapped, ACI, {"assessment.knowledge": "limited"})
    found = steps(check(result, "chord-rotation"))
    ties, load = 100.53 / (300 * 250), 450e3 / (104227 * 22)
    a = 0.042 - 0.043 * load + 0.63 * ties - 0.023 * found["r_V"]
    b = max(a, 0.5 / (5 + load / 0.8 / ties * 22 / 280) - 0.01)
    assert result.rotations[0].significant_damage == approx(
        0.75 * (found["theta_y"] + 0.5 * b), rel=1e-3
    )


def test_axial_capacity_by_hand(unlapped):
    concrete, steel = 22 * (104227 - 1256.6), 340 * 1256.6
    eurocode = concrete / 1.2 / 1.5 + steel / 1.2 / 1.15
    aci = 0.8 * 0.65 * (0.85 * concrete + steel)
    assert check(assess(unlapped), "axial").capacity == approx(eurocode / 1000, rel=1e-4)
    assert check(assess(unlapped, ACI), "axial").capacity == approx(aci / 1000, rel=1e-4)


def test_the_moment_magnifier_by_hand(unlapped):
    result = assess(unlapped, ACI, {"demand": {"axial": 800, "eccentricity": 60}})
    euler = math.pi**2 * 0.4 * 22186 * unlapped.section.inertia / 1.6 / 3000**2 / 1000
    moment = 800 * 0.060 / (1 - 800 / (0.75 * euler))
    found = [c for c in result.checks if (c.id, c.case) == ("slenderness", "gravity")]
    assert found[0].demand == approx(moment, rel=1e-3)
    assert {c.id for c in result.checks} == {"axial", "slenderness"}


@BOTH_CODES
@pytest.mark.parametrize("plies", [0, 1])
def test_a_lap_of_20_diameters_fails_bare_or_in_a_token_jacket(old, code, plies):
    result = assess(old, code, wrap(plies), {"demand.drift": 0.018})
    assert result.passes is False
    assert result.failure_mode == "lap-splice"
    assert "chord-rotation" in failed(result)


def test_a_lap_by_hand(old):
    """Eq. 6.32 bare, and Eq. 6.30 for the jacket."""
    share = 400 / (0.3 * 20 * 340 * 1.2 / math.sqrt(22 / 1.2))
    assert lap_of(old).value == approx(340 * share)
    shape = 1 - (290**2 + 240**2) / (3 * (104227 - 1256.6))
    pressure = 314.16 * 408 / (2 * math.sqrt(2) * (20 + 33) * 1.4 * 400)
    friction = 1.5 * (1 - share) * pressure * 350 * 300 / (shape * 650 * 230)
    wrapped = lap_of(old, wrap(5))
    assert wrapped["tf_req"] == approx(friction, rel=1e-3)
    assert wrapped.value == approx(340 * (share + (1 - share) * 0.6 / friction), rel=1e-3)


def test_the_laps_between_the_corners_keep_their_reduced_stress(old):
    found = lap_of(old, wrap(60), {"bars.per_width": 3})
    assert found["k_mean"] == approx((4 + 2 * 400 / 571.7) / 6, rel=1e-3)


def test_plain_bars_need_hooks(old):
    plain = {"bars.surface": "plain"}
    assert check(assess(old, plain, wrap(25)), "chord-rotation").capacity == 0
    assert check(assess(old, plain, {"assessment.lap_hooks": True}), "chord-rotation").capacity > 0


def test_a_short_lap_lowers_the_strength_in_tension(old, unlapped):
    pulled = {"demand.case": [{"axial": -100}]}
    lapped, whole = (check(assess(c, pulled), "axial", "case 1").capacity for c in (old, unlapped))
    assert whole == approx(340 * 1.2566 / 1.2 / 1.15, rel=1e-3)
    assert lapped == approx(whole * 400 / 571.7, rel=1e-3)


@BOTH_CODES
def test_a_short_column_fails_in_shear(unlapped, code):
    result = assess(unlapped, code, {"member.length": 1200})
    assert (result.passes, result.failure_mode) == (False, "shear")


@BOTH_CODES
def test_a_well_detailed_column_passes_in_flexure(unlapped, code):
    ties = {
        "ties": {"diameter": 10, "spacing": 80, "fy": 420, "hook_angle": 135},
        "demand.drift": 0.012,
    }
    result = assess(unlapped, code, ties)
    assert (result.passes, result.failure_mode) == (True, "flexure")


def test_shear_that_fails_only_after_yield_is_flexure_shear(unlapped):
    result = assess(unlapped, {"ties.spacing": 100, "demand.drift": 0.03})
    assert "shear" in failed(result)
    assert result.failure_mode == "flexure-shear"


def test_the_bare_length_beyond_the_jacket_can_govern(unlapped):
    assert assess(unlapped, wrap(3)).passes
    result = assess(unlapped, wrap(3, 700))
    assert failed(result) == {"shear-beyond-hinge"}
    assert result.failure_mode == "shear"


def test_a_jacket_shorter_than_the_hinge_counts_for_nothing(unlapped):
    result = assess(unlapped, wrap(3, 300))
    assert check(result, "chord-rotation").capacity == check(result.bare, "chord-rotation").capacity
    assert "jacket-height" in [warning.code for warning in result.warnings]


def test_a_thicker_jacket_never_gives_less_rotation(unlapped):
    found = [check(assess(unlapped, wrap(n)), "chord-rotation").capacity for n in (0, 2, 6, 20)]
    assert found[0] < found[1] < found[2] == approx(found[3])


@pytest.mark.parametrize("plies", [0, 1])
def test_less_knowledge_never_helps(old, plies):
    full, limited = (
        assess(old, wrap(plies), {"assessment.knowledge": level}) for level in ("full", "limited")
    )
    for known, unknown in zip(full.checks, limited.checks, strict=True):
        assert unknown.ratio >= known.ratio, known.id


def test_both_directions_are_checked_unless_they_are_alike(old):
    both = assess(old, {"demand.direction": None})
    turned = assess(old.turned())
    assert [each.direction for each in both.rotations] == ["depth", "width"]
    assert both.rotations[1].near_collapse == approx(turned.rotations[0].near_collapse)
    square = assess(old, {"demand.direction": None, "section.depth": 300})
    assert [each.direction for each in square.rotations] == ["both"]


def test_load_cases(unlapped):
    cases = [{"name": "heavy", "axial": 900}, {"name": "window", "length": 1000}]
    result = assess(unlapped, wrap(3, 700), {"demand.case": cases})
    base, heavy, window = result.rotations
    assert heavy.near_collapse < base.near_collapse
    assert window.demand == approx(0.045)
    assert check(result, "axial").demand == 900
    assert window == result.bare.rotations[2]  # the hinge has moved out of the jacket


def test_a_ductility_is_a_multiple_of_the_yield_rotation(unlapped):
    rotations = assess(unlapped, {"demand.ductility": 3, "assessment.knowledge": "full"}).rotations
    assert rotations[0].demand == approx(3 * rotations[0].damage_limitation)


def test_a_class_is_checked_by_sheikh_and_li(unlapped):
    result = assess(unlapped, wrap(2), {"demand.ductility": "High", "assessment.knowledge": "full"})
    found = check(result, "curvature-ductility")
    supplied = 2 * 0.12 * 3500 / 1.5 / (0.25 * 22 * 350 * (1 + 13 * unlapped.p_over_po**5))
    assert found.demand == 13
    assert found.capacity - steps(found)["mu_phi"] == approx((29 * supplied) ** (1 / 1.15))


def test_what_cannot_be_calculated_does_not_pass(unlapped):
    result = assess(unlapped, {"load.axial": 2400})
    assert (result.passes, result.failure_mode) == (False, "axial")


@pytest.mark.parametrize(("code", "other"), [({}, "ACI|ASCE"), (ACI, r"EN 199|Eurocode")])
def test_one_verdict_never_has_two_codes(old, code, other):
    result = assess(old, code, wrap(20, 700), {"demand.axial": 900})
    text = " ".join(str(c.to_dict()) for c in result.checks + result.bare.checks)
    assert not re.search(other, text)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"assessment.exposure": "interior"}, "another code"),
        (ACI | {"assessment.gamma_steel": 1.1}, "another code"),
        ({"demand": {"drift": 0.02, "ductility": 3}}, "only one"),
        ({"demand": {"mass": 20}}, "go together"),
        ({"demand": {"mass": 20, "spectrum": {"ag": 0.2}}}, "ground"),
        ({"demand": {"case": [{"axial": 5}]}}, "no drift"),
        ({"demand.case": [{"length": 4000}]}, "longer than the member"),
        ({"demand.ductility": "low"}, "no least"),
        ({"demand.drift": 2}, "percentage"),
        ({"member.ends": "pinned"}, "pinned"),
        ({"member": None}, "member: missing"),
    ],
)
def test_bad_input_is_named(old, changes, message):
    with pytest.raises(InputError, match=message):
        assess(old, changes)


def test_with_no_demand_there_is_no_verdict_and_the_defaults_are_told(old):
    result = assess(old, {"demand": None, "assessment": None})
    assert (result.passes, result.succeeded, result.failure_mode) == (None, False, "lap-splice")
    assert (result.code, result.limit_state) == ("en-1998-3", "significant-damage")
    assert result.factors["confidence_factor"] == 1.35
    assert "limited knowledge" in result.warnings[0].message
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_the_command_sets_the_simulation_beside_the_verdict(cli, examples, tmp_path):
    path = examples / "column_1960s.toml"
    outcome = cli("assess", path, "--json", "--out", tmp_path, "--set", "demand.drift=0.06")
    assert outcome.status == 1
    assert (outcome.json["passes"], outcome.json["basis"]) == (False, "design")
    assert {"shear", "safety-net"} <= {each["id"] for each in outcome.json["checks"]}
    assert outcome.json["simulation"]["meets_demand"] is False
    assert list(tmp_path.glob("1960s column-assess-checks.csv"))


def test_the_utilisation_is_the_worst_ratio(old):
    result = frpsees.assess(old, simulation=False)
    assert result.utilisation == max(check.ratio for check in result.checks) > 1
    assert frpsees.assess(old.replace({"demand": None}), simulation=False).utilisation is None


def test_a_frame_gives_the_shear_and_the_shear_span(unlapped):
    case = LoadCase(drift=0.01, direction="depth", shear=-40, shear_span=1000)
    loaded = with_cases(unlapped.replace({"demand": None}), [case])
    found = judge(basis_of(loaded), loaded)
    short = assess(unlapped, {"member.length": 2000, "demand.drift": 0.01})
    assert check(found, "shear").demand == 40
    assert check(found, "shear").capacity == approx(check(short, "shear").capacity)
    assert found.rotations[0].near_collapse == approx(short.rotations[0].near_collapse)
