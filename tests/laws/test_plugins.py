"""Laws that another package adds, tried with real distributions on the path."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import frpsees
from frpsees.core import plugins
from frpsees.core.progress import listening
from frpsees.laws import section_laws
from frpsees.laws.catalogue import WRAPPED_CONCRETE, wrapped_law, wrapped_laws
from frpsees.member.capacity import rotation_capacity

MANUAL = (Path(__file__).parents[2] / "docs/theory/laws.md").read_text("utf-8")
LAWS = """
from types import SimpleNamespace

def plastic(column):
    fc = column.concrete.fc
    stress = lambda strain: min(max(30_000 * strain, 0), GAIN * fc)
    return SimpleNamespace(stress=stress, ultimate_strain=0.02)

def by_length(column):
    law = plastic(column)
    law.ultimate_strain = column.member.length / 300_000
    return law

def raises(column):
    return 1 / 0

def endless(column):
    return SimpleNamespace(stress=lambda strain: 30_000 * strain)

def backwards(column):
    return SimpleNamespace(stress=lambda strain: -30_000 * strain, ultimate_strain=0.02)

def nothing(column):
    return None

GAIN = 1.5
"""
ENTRIES = {
    "Plastic_Law": "sample_laws:plastic",
    "lam-teng-2003": "sample_laws:raises",
    "unimportable": "no_such_module:law",
    "exits": "sample_exit:law",
    "twice": "sample_laws:plastic",
    "by-length": "sample_laws:by_length",
} | {name: f"sample_laws:{name}" for name in ("raises", "endless", "backwards", "nothing")}
CYLINDER = frpsees.Column(
    section={"shape": "circle", "diameter": 200},
    concrete={"fc": 30},
    jacket={"material": "toronto-cfrp", "plies": 1},
)
AREA = 31_416  # mm²


def install(folder, name, entry_points, version="1.0"):
    info = folder / f"{name}.dist-info"
    info.mkdir(exist_ok=True)
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
    lines = [f"{key} = {value}" for key, value in entry_points.items()]
    (info / "entry_points.txt").write_text("\n".join(["[frpsees.laws]", *lines]))


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    folder = tmp_path / "site"
    folder.mkdir()
    (folder / "sample_laws.py").write_text(LAWS)
    (folder / "sample_exit.py").write_text("raise SystemExit('no licence')")
    install(folder, "sample", ENTRIES)
    install(folder, "rival", {"twice": "sample_laws:endless"})
    monkeypatch.syspath_prepend(folder)
    yield folder
    sys.modules.pop("sample_laws", None)
    plugins.load.cache_clear()
    wrapped_law.cache_clear()


def by(name):
    return CYLINDER.replace({"model.wrapped_concrete": name})


def test_workers_use_the_law_and_a_broken_one_spoils_only_its_own_row():
    grid = {"model.wrapped_concrete": ["plastic-law", "unimportable"], "concrete.fc": [30, 40]}
    table = frpsees.study({"analysis": "axial", "column": CYLINDER, "grid": grid}, workers=2).table
    assert list(table.status) == ["ok", "ok", "bad-input", "bad-input"]
    squash = [1.5 * fc * AREA / 1000 for fc in (30, 40)]
    assert list(table.axial_capacity[:2]) == approx(squash, rel=0.01)
    assert "no_such_module" in table.message[2]


@pytest.mark.parametrize(
    "naming",
    [{"column": by("plastic-law")}, {"grid": {"model.wrapped_concrete": ["Plastic_Law"]}}],
)
@pytest.mark.parametrize("changed", ["version", "module"])
def test_a_study_does_not_resume_once_its_law_has_changed(site, tmp_path, naming, changed):
    study = {"analysis": "axial", "column": CYLINDER} | naming

    def stop(*_):
        raise KeyboardInterrupt

    for _ in range(2):  # the second resumes, whatever becomes of a package that it does not use
        with listening(stop), pytest.raises(KeyboardInterrupt):
            frpsees.study(study, out=tmp_path / "out")
        install(site, "rival", {"twice": "sample_laws:endless"}, version="2.0")
    if changed == "version":
        install(site, "sample", ENTRIES, version="1.1")
    else:
        (site / "sample_laws.py").write_text(LAWS.replace("1.5", "1.25"))
    with pytest.raises(frpsees.InputError, match="a change to the laws of other packages"):
        frpsees.study(study, out=tmp_path / "out")


def test_the_page_offers_it():
    pytest.importorskip("nicegui")
    program = "import frpsees.app.asking as f; print(f.names_for('model.wrapped_concrete'))"
    path = {"PYTHONPATH": os.pathsep.join(sys.path)}
    assert b"'plastic-law'" in subprocess.check_output(
        [sys.executable, "-c", program], env=os.environ | path
    )


def test_a_member_is_pushed_with_it(column_k):
    column = column_k.replace({"model.wrapped_concrete": "Plastic Law"})
    assert section_laws(column).cover.stress(0.01) == approx(1.5 * 27.5)
    result = frpsees.pushover(column, 0.01)
    assert (result.end, result.model["wrapped_concrete"]) == ("completed", "plastic-law")


def test_it_may_read_any_table_of_the_column(column_k):
    """Its jacket ruptures at a strain that grows with the member's length."""
    changes = {"model.wrapped_concrete": "by-length", "model.rupture": "law", "load.axial": 1200}
    short, long = (column_k.replace(changes | {"member.length": each}) for each in (1500, 6000))
    assert rotation_capacity(short, 1350) < rotation_capacity(long, 1350)


def test_the_law_in_the_manual(site):
    module = re.search(r"```py\n(# richart_law.py.*?)```", MANUAL, re.DOTALL)[1]
    entry = re.search(r'entry-points."frpsees.laws"]\n(\S+) = "(.*)"', MANUAL)
    (site / "richart_law.py").write_text(module)
    install(site, "richart", {entry[1]: entry[2]})
    frp = {"fibre": "carbon", "ply_thickness": 1, "modulus": 60_000, "strength": 900, "plies": 1}
    column = by("richart").replace({"jacket": frp | {"hoop_rupture_strain": 0.01}})
    # fl = 2 × 60,000 × 1 × 0.01 / 200 = 6 MPa, so fcc = 30 + 4.1 × 6.
    assert frpsees.axial(column).axial_capacity == approx(54.6 * AREA / 1000, rel=0.01)


def test_listing_imports_nothing_and_our_names_stay_ours():
    assert list(wrapped_laws())[: len(WRAPPED_CONCRETE)] == list(WRAPPED_CONCRETE)
    assert {"plastic-law", "unimportable"} <= set(wrapped_laws())
    assert section_laws(by("lam-teng-2003")).cover.source == "Lam and Teng (2003)"
    assert "sample_laws" not in sys.modules


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("unimportable", "no_such_module:law of sample 1.0, cannot be loaded: ModuleNotFound"),
        ("exits", "cannot be loaded: SystemExit: no licence"),
        ("twice", "of both .* of (rival|sample) 1.0 and .* of (rival|sample) 1.0"),
        ("raises", "ZeroDivisionError"),
        ("endless", "expected an ultimate_strain"),
        ("backwards", "sign of the strain"),
        ("nothing", "expected an object with stress"),
        ("plastic-lwa", "did you mean 'plastic-law'"),
    ],
)
def test_a_broken_law_is_named_when_it_is_chosen(name, cause):
    with pytest.raises(frpsees.InputError, match=f"model.wrapped_concrete: .*'{name}'.*{cause}"):
        section_laws(by(name))
