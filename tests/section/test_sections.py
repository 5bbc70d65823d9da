import meshio
import numpy as np
import pytest
from pytest import approx
from section_cases import CARBON, PARABOLA, box, unsymmetric

import frpsees
from frpsees import Column, InputError, moment_curvature
from frpsees.files.meshes import fibre_mesh_vtu, read_section, with_mesh
from frpsees.section.fibres import Part, cut, fibre_section, lumped
from frpsees.section.outline import edges

HOLLOW = {"shape": "polygon", "outline": box(500, 300), "holes": [box(200, 100, 50)], "cover": 30}


def areas(column, **options):
    return {part.name: part.area.sum() for part in fibre_section(column, **options).parts}


@pytest.mark.parametrize("origin", [(0, 0), (700, -1300)])
def test_polygon_equals_the_rectangle_wherever_it_lies(origin):
    section = {"shape": "polygon", "outline": box(500, 300, *origin)[::-1]}
    found, expected = map(moment_curvature, (unsymmetric(*origin, section=section), unsymmetric()))
    assert found.peak_moment == approx(expected.peak_moment, rel=1e-4)
    assert found.ultimate.curvature == approx(expected.ultimate.curvature, rel=1e-3)


def test_hollow_section_by_hand():
    column = unsymmetric(section=HOLLOW)
    centroid = -20_000 * 50 / 130_000
    inertia = 300 * 500**3 / 12 - 100 * 200**3 / 12 - 20_000 * 50**2 - 130_000 * centroid**2
    assert column.section.centroid == approx((centroid, 0))
    assert column.section.inertia == approx(inertia)
    assert column.turned().section.centroid == approx((0, centroid))
    assert areas(column, angle=20)["core"] + column.steel_area == approx(130_000)


def test_confined_polygon_asks_for_its_laws():
    tables = {"section": HOLLOW, "ties": {"diameter": 8, "spacing": 100, "fy": 420}}
    with pytest.raises(InputError, match=r"(?s)core_law.*cover_law"):
        unsymmetric(**tables, jacket=CARBON)
    law = {"strains": [0.002, 0.01], "stresses": [30, 40]}
    column = unsymmetric(**tables, jacket=CARBON, model={"core_law": law, "cover_law": law})
    result = moment_curvature(column, bare=True)
    assert result.end == "jacket-rupture" and result.bare is None
    assert result.curves.concrete_strain[-1] == approx(0.01, rel=1e-4)


@pytest.mark.parametrize("analysis", ["check", "cyclic", "pushover", "slender"])
def test_others_refuse_a_polygon(analysis):
    with pytest.raises(InputError, match="polygon"):
        getattr(frpsees, analysis)(unsymmetric(section=HOLLOW, member={"length": 2000}))


def test_vertical_plies_and_mortar_are_fibres():
    plies = CARBON | {"angle": 90}
    assert areas(unsymmetric(jacket=plies))["frp"] == approx(501.2 * 301.2 - 150e3)
    mortar = {"thickness": 150, "strength": 60, "peak_strain": 0.003}
    found = areas(unsymmetric(jacket=[CARBON, plies], mortar=mortar), biaxial=True)
    assert found["mortar"] == approx(np.pi * 150**2, rel=0.003)
    assert found["frp"] == approx(0.6 * (1000 + 300 * np.pi), rel=0.003)


@pytest.fixture
def mesh_file(tmp_path):
    """300 x 500 in metres: the lower half is named core, and the upper one repair."""
    points = [[x, y, 0] for y in (-0.25, 0, 0.25) for x in (-0.15, 0.15)]
    cells = [("triangle", [[0, 1, 3], [0, 3, 2]]), ("quad", [[2, 3, 5, 4]])]
    tags = {key: [[1, 1], [2]] for key in ("gmsh:physical", "gmsh:geometrical")}
    names = {"core": np.array([1, 2]), "repair": np.array([2, 2])}
    mesh = meshio.Mesh(points, cells, cell_data=tags, field_data=names)
    mesh.write(tmp_path / "pier.msh", "gmsh22", binary=False)
    return tmp_path / "pier.msh"


def test_regions_of_a_mesh_take_their_laws(mesh_file):
    regions = [{"name": "repair", "law": PARABOLA}]
    tables = {"section": {"mesh": "pier.msh", "mesh_unit": "m", "regions": regions}}
    column = unsymmetric(**with_mesh(tables, mesh_file.parent))
    found = areas(column)
    assert (found["core"], found["region"]) == approx((75e3 - 1963.5, 75e3 - 226.2))
    assert moment_curvature(column).curves.concrete_strain[-1] == approx(0.0035, rel=1e-3)
    assert Column(**column.model_dump(mode="json", exclude_unset=True)) == column


def test_faults_of_a_mesh_are_named(mesh_file):
    with pytest.raises(InputError, match="'repair' needs a part or a law"):
        read_section(mesh_file)
    with pytest.raises(InputError, match="lengths are in mm"):
        unsymmetric(section=read_section(mesh_file, {"repair": {"part": "cover"}}))
    mesh_file.write_text("not a mesh")
    with pytest.raises(InputError, match="cannot be read"):
        read_section(mesh_file)


def test_vtu_cells_cover_the_section(column_k, tmp_path):
    (path := tmp_path / "k.vtu").write_bytes(fibre_mesh_vtu(column_k))
    mesh, total = meshio.read(path), 0
    for block, part in zip(mesh.cells, mesh.cell_data["part"], strict=True):
        z, y = mesh.points[block.data[part < 2]][..., :2].T
        total += abs((y * np.roll(z, 1, 0) - z * np.roll(y, 1, 0)).sum(0)).sum() / 2
    assert total == approx(np.pi * 200**2)


def test_lumps_keep_the_area_and_the_moments_of_area_of_an_l():
    """Two rectangles by hand: 100 by 400 mm and 200 by 100 mm, with a corner at the origin."""
    loop = np.array([(0, 0), (300, 0), (300, 100), (100, 100), (100, 400), (0, 400)], float)
    lines = np.linspace(0, 400, 81)
    lumps = lumped(Part("core", None, *cut(edges(loop), lines, lines)), [loop])
    y, z, area = lumps.y, lumps.z, lumps.area
    assert len(area) <= 25
    assert [area.sum(), area @ y, area @ z] == approx([6e4, 6e6, 9e6])
    assert [area @ y**2, area @ z**2, area @ (y * z)] == approx([1e9, 2.2e9, 6e8], rel=1e-3)
