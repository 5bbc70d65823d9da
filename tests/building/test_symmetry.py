"""A push that is the mirror image of another is not run, and yet has the history that it would."""

from dataclasses import fields

import numpy as np
import pytest
from frames import BEAM, COLUMN, frame

from frpsees.analyses.model import StructuralModel
from frpsees.analyses.pushover import load_patterns, one_way, push_all
from frpsees.opensees.history import History
from frpsees.structure.building import structure_of
from frpsees.structure.symmetry import mirrors_of

MASONRY = {"thickness": 100, "strength": 1.5}
JACKET = {"material": "example-carbon-sheet", "plies": 2}
LOPSIDED = {"diameter": 16, "fy": 400, "positions": [[-100, -100], [-100, 100], [100, 100]]}
ALONG_X, ALONG_Y, HALF_TURN = (-1, 1), (1, -1), (-1, -1)


def block(**tables):
    return frame(**{"x": (0, 4000, 8000), "y": (0, 5000)} | tables)


def column(*places, **changes):
    return {"columns": [COLUMN, {"at": list(places), **changes}]}


def beam(*bays, **changes):
    return {"beams": [BEAM, {"between": list(bays), **changes}]}


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({}, {ALONG_X, ALONG_Y, HALF_TURN}),
        ({"x": (0, 4000, 8001)}, {ALONG_Y}),
        (column("A1", jacket=JACKET), set()),
        (column("A1", "A3", jacket=JACKET), {ALONG_X}),
        (column("A1", "B3", concrete={"fc": 25.1}), {HALF_TURN}),
        (column("A2", "B2", bars=LOPSIDED), set()),
        (column("A1", "A3", "B1", "B3", angle=30), {HALF_TURN}),
        ({"footings": {"at": ["A1", "B1"], "rotational": 50_000}}, {ALONG_Y}),
        (beam("A1-A2", "B1-B2", stirrups="Ø10/110"), {ALONG_Y}),
        (beam("A1-B1", "A3-B3", top=["4Ø20", "5Ø20"]), {ALONG_X}),
        (beam("A1-B1", jacket=JACKET | {"scheme": "u"}), {ALONG_Y}),
        ({"joints": [{"at": ["A2"], "jacket": JACKET}]}, {ALONG_X}),
        ({"infills": MASONRY | {"between": "A1-A2"}}, set()),
        ({"parapets": {"between": "A1-B1", "height": 900}}, {ALONG_Y}),
        ({"floors": {"weight": 300, "centre": [4000, 2600]}}, {ALONG_X}),
        ({"floors": {"on_columns": {"A1": 50, "A3": 50, "B2": 100}}}, {ALONG_X}),
    ],
)
def test_anything_that_differs_breaks_a_symmetry(tables, expected):
    plain, *others = mirrors_of(structure_of(block(**tables)))
    assert tuple(plain.signs) == (1, 1)
    assert {tuple(mirror.signs) for mirror in others} == expected


BAYS = [BEAM, {"between": "A1-A2", "bottom": ["2Ø14", "3Ø16"]}]
BAYS += [{"between": "A2-A3", "bottom": ["3Ø16", "2Ø14"]}]
CRACKING = {"model": {"joints": "cracking"}, "infills": MASONRY}
WALL = {"thickness": 200, "cover": 20, "fc": 25, "fy": 400}
WALL |= {"vertical": "Ø12/200", "horizontal": "Ø8/200"}
WALLED = {
    "columns": [COLUMN, {"at": ["A1", "B3"], "angle": 30}, {"at": ["A3", "B1"], "angle": -30}],
    "walls": WALL | {"between": ["A2-B2"]},
    "beams": [BEAM, BEAM | {"between": ["A1-B1", "A3-B3"], "height": 1500}],
    "footings": {"rotational": 50_000, "vertical": 200},
    "model": {"joints": "cracking"},
}
FRAMES = {
    "in space": (block(**CRACKING, pushover={"patterns": "uniform", "eccentricity": 0.1}), 8, 2),
    "along x": (frame(x=(0, 4000, 8000), storeys=(3000, 3000), beams=BAYS, **CRACKING), 2, 1),
    "with walls": (block(**WALLED), 4, 2),
    "along y": (frame(x=(0,), y=(0, 4000, 8000), **CRACKING), 2, 1),
}


@pytest.mark.parametrize(("building", "pushes", "different"), FRAMES.values(), ids=FRAMES)
def test_an_image_has_the_history_of_a_push_that_is_really_run(building, pushes, different):
    model, drift, jobs = StructuralModel.of(building), 0.008, []

    def counting(work, items, _):
        jobs.extend(items)
        return [work(item) for item in items]

    found = push_all(building, model, load_patterns(building, model), counting, drift)
    assert (len(found), len(jobs)) == (pushes, different)
    for each in found[1:]:
        real = model.run(one_way(building, model, each.pattern, drift), each.pattern.axis)
        assert each.history.end == real.end
        assert {event[1:] for event in each.history.damage} == {event[1:] for event in real.damage}
        for field in fields(History):
            wanted = getattr(real, field.name)
            if isinstance(wanted, np.ndarray) and field.name != "time":
                within = 0.01 * np.abs(wanted).max(initial=0)
                assert getattr(each.history, field.name) == pytest.approx(wanted, abs=within), field
