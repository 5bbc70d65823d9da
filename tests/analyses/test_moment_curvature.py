import json

import meshio
import numpy as np
import pytest
from pytest import approx
from section_cases import CARBON, PARABOLA, PLASTIC, integrated, unsymmetric

from frpsees import Column, InputError, moment_curvature

TIES = {"diameter": 8, "spacing": 150, "fy": 420}


def oblong(**tables):
    section = {"shape": "rectangle", "width": 300, "depth": 600, "cover": 30}
    bars = {"diameter": 20, "fy": 420, "per_width": 3, "per_depth": 4}
    given = {"section": section, "concrete": {"fc": 30}, "bars": bars, "ties": TIES}
    return Column(**given | {"load": {"axial": 1000}} | tables)


def test_wrapped_circle_equals_an_independent_integration(column_k):
    result = moment_curvature(column_k)
    curves = result.curves
    for step in (result.first_yield.step, -30, -15, -1):
        moment, strain = integrated(column_k, 185, curves.curvature[step])
        assert curves.moment[step] == approx(moment, rel=0.01)
    assert result.end == "jacket-rupture"
    assert curves.concrete_strain[-1] == approx(result.model["rupture_strain"], rel=1e-4)
    assert strain + 0.2 * curves.curvature[-1] == approx(result.model["rupture_strain"], rel=0.01)
    assert curves.bar_strain[result.first_yield.step] == approx(-374 / 200e3, rel=1e-3)


def test_unsymmetric_section_bends_about_its_gross_centroid():
    column = unsymmetric(ties=TIES)
    up, down = (moment_curvature(column, angle=angle) for angle in (0, 180))
    for sign, result in (1, up), (-1, down):
        moment, _ = integrated(column, 1500, sign * result.peak.curvature)
        assert result.peak_moment == approx(sign * moment, rel=0.01)
    assert up.peak_moment > 1.2 * down.peak_moment


def test_equals_structuralcodes():
    pytest.importorskip("structuralcodes")
    from structuralcodes import geometry, sections
    from structuralcodes.materials import basic, constitutive_laws

    concrete = basic.GenericMaterial(2400, constitutive_laws.ParabolaRectangle(30))
    steel = basic.GenericMaterial(7850, constitutive_laws.ElasticPlastic(2e5, 420, eps_su=0.1))
    model = {"core_law": PARABOLA, "bar_law": PLASTIC, "bars_displace_concrete": False}
    column, shape = unsymmetric(model=model), geometry.RectangularGeometry(300, 500, concrete)
    for bar in column.placed_bars:
        shape = geometry.add_reinforcement(shape, (bar.z, -bar.y), bar.group.diameter, steel)
    build = getattr(sections, "BeamSection", None) or sections.GenericSection
    theirs = build(shape).section_calculator.calculate_bending_strength(theta=np.pi, n=-1.5e6)
    ours = moment_curvature(column).ultimate
    assert ours.moment == approx(abs(theirs.m_y) / 1e6, rel=0.01)
    assert ours.curvature == approx(abs(theirs.chi_y) * 1e3, rel=0.01)


@pytest.mark.parametrize("column", [unsymmetric(ties=TIES), oblong(jacket=CARBON)])
def test_ultimate_point_does_not_depend_on_the_steps(column):
    few, many = (moment_curvature(column, steps=steps) for steps in (20, 2000))
    assert len(few.curves.moment) < 30 and len(many.curves.moment) > 1000
    assert few.ultimate.curvature == approx(many.ultimate.curvature, rel=0.003)
    assert few.ultimate.moment == approx(many.ultimate.moment, rel=0.003)
    for result in few, many:
        assert result.curves.axial_force == approx(column.axial_load, abs=0.01)


@pytest.mark.parametrize("axial", [0, 1000, 1600, 5000, 7000])
def test_a_push_is_the_first_leg_of_cycles(axial):
    """Cycles always give the concrete its history. A push leaves it out under a light load."""
    column = oblong(jacket=CARBON | {"plies": 6}, load={"axial": axial})
    push = moment_curvature(column)
    leg = moment_curvature(column, curvatures=[1.05 * push.ultimate.curvature], steps=1000)
    assert push.end == leg.end
    assert push.ultimate.curvature == approx(leg.ultimate.curvature, rel=0.005)
    assert push.curves.moment[10:] == approx(
        np.interp(push.curves.curvature[10:], leg.curves.curvature, leg.curves.moment), rel=0.01
    )


def test_moment_follows_the_angle():
    column = oblong()
    runs = {angle: moment_curvature(column, angle=angle) for angle in (0, 1e-9, 30, 90)}
    for result in runs.values():
        assert result.curves.cross_moment == approx(0, abs=1e-3)
    assert runs[1e-9].peak_moment == approx(runs[0].peak_moment, rel=1e-3)
    assert runs[90].peak_moment == approx(moment_curvature(column.turned()).peak_moment, rel=1e-3)
    assert runs[90].peak_moment < runs[30].peak_moment < runs[0].peak_moment
    assert runs[30].curves.cross_curvature[-1] > 0  # it bends towards its weak side


@pytest.mark.parametrize(
    "change",
    [{"load": None}, {"load.axial": -400}, {"load": None, "model.concrete_tension": False}],
)
def test_light_loads_give_a_result(column_k, change):
    for column in column_k, column_k.bare():
        result = moment_curvature(column.replace(change))
        assert result.end.is_failure and result.curvature_ductility > 3
        assert all(np.isfinite(values).all() for _, values in result.curves)


def test_tension_that_cracks_strong_concrete_through(column_k):
    column = column_k.bare().replace({"concrete.fc": 61, "ties.spacing": 374})
    result = moment_curvature(column, axial=-510)
    assert result.end.is_failure and result.cracking is None


def test_refuses_more_than_the_squash_load(column_k):
    with pytest.raises(InputError, match=r"9000 kN .* squash load, \d+ kN"):
        moment_curvature(column_k, axial=9000)


def test_wrapped_section_may_carry_more_than_the_bare_one(column_k):
    result = moment_curvature(column_k.replace({"jacket.plies": 4}), axial=5000, bare=True)
    assert result.bare is None and "no-bare-curve" in [warning.code for warning in result.warnings]


def test_only_held_bars_confine():
    loose = oblong()
    held = oblong(ties=TIES | {"legs_along_depth": 3, "legs_along_width": 4})
    assert moment_curvature(held).ultimate.curvature > moment_curvature(loose).ultimate.curvature


def test_bilinear_encloses_the_same_area(column_k):
    result = moment_curvature(column_k)
    shape, curves = result.bilinear, result.curves
    area = shape.yield_moment * (shape.ultimate_curvature - shape.yield_curvature / 2)
    assert area == approx(np.trapezoid(curves.moment, curves.curvature), rel=1e-6)
    assert moment_curvature(column_k).to_dict() == result.to_dict()


def test_cycles(column_k):
    result = moment_curvature(column_k, curvatures=[0.05, -0.05, 0.05])
    assert result.end == "completed" and result.ultimate is None and result.lower_bound
    assert result.curves.curvature.min() == approx(-0.05)
    assert result.peak_moment == approx(integrated(column_k, 185, 0.05)[0], rel=0.03)
    assert moment_curvature(column_k, cyclic=True).end.is_failure


def test_vertical_plies_end_it_when_they_tear():
    column = oblong(jacket=[CARBON | {"plies": 12}, CARBON | {"angle": 90, "plies": 1}], load={})
    result = moment_curvature(column.replace({"model.rupture_strain": 0.03}))
    strain = result.curves.axial_strain[-1] - 0.3002 * result.ultimate.curvature
    assert result.end == "jacket-rupture" and strain == approx(-0.015, rel=1e-3)


def test_command_writes_fields_that_balance_the_load(cli, tmp_path):
    outcome = cli(
        "moment-curvature", "ASC-2NS", "--angle", 30, "--fields", "--json", "--out", tmp_path
    )
    result = outcome.json
    assert outcome.status == 0 and result["bare"]["peak_moment"] < result["peak_moment"]
    assert json.loads((tmp_path / "ASC-2NS-moment-curvature.json").read_text()) == result
    mesh = meshio.read(tmp_path / "ASC-2NS-moment-curvature-peak.vtu")
    force = moment_y = moment_z = 0
    for block, stress in zip(mesh.cells, mesh.cell_data["stress"], strict=True):
        z, y = mesh.points[block.data][..., :2].T
        areas = abs((y * np.roll(z, 1, 0) - z * np.roll(y, 1, 0)).sum(0)) / 2
        force += stress @ areas
        moment_y, moment_z = (
            moment_y + stress @ (areas * y.mean(0)),
            moment_z + stress @ (areas * z.mean(0)),
        )
    # The bars are drawn over concrete that they displace: 2.6 % of the area.
    assert force / 1000 == approx(result["load"]["axial"], rel=0.05)
    assert np.degrees(np.arctan2(moment_z, moment_y)) == approx(30, abs=1)
