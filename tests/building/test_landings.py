"""Across a stair's landing nothing holds a column, so there it is checked as if there were none."""

import pytest
from frames import BEAM, COLUMN, frame
from pytest import approx

import frpsees
from frpsees.app.opening import column_in
from frpsees.assessment.basis import basis_of
from frpsees.assessment.checks.members import checked_column
from frpsees.structure.building import structure_of

OBLONG = COLUMN | {"section": COLUMN["section"] | {"depth": 350, "width": 250}}
LANDINGS = {"between": ["A1-A2", "B1-B2"], "height": 1300, "width": 150, "depth": 200}
LANDINGS |= {"top": "2Ø10", "bottom": "2Ø10", "stirrups": "Ø6/100"}


def assessed(code, beams, ag=0.15, y=(0, 4000), load=250):
    building = frame(
        y=y,
        storeys=(4000,),
        columns=OBLONG,
        beams=beams,
        floors={"on_columns": {f"{row}{n}": load for row in "AB"[: len(y)] for n in (1, 2)}},
        demand={"spectrum": {"ag": ag, "ground": "B"}},
        assessment={"code": code, "knowledge": "full"},
        pushover={"patterns": ["uniform"], "eccentricity": 0},
    )
    return frpsees.assess(building, workers=1)


def across(column, key):
    return next(each for each in column.checks if (each.id, each.axis) == (key, "y"))


def test_the_pieces_have_the_demands_and_capacities_of_the_whole_column():
    """The landings' joints stiffen a twentieth of its length, which moves the demands as much."""
    plain, split = (assessed("ntc-2018", beams) for beams in ([BEAM], [BEAM, LANDINGS]))
    whole = plain.columns[0]
    for piece in split.columns[:2]:
        assert piece.demands[1].shear_span == approx(whole.demands[1].shear_span, rel=0.05)
        assert piece.demands[1].chord_rotation == approx(whole.demands[1].chord_rotation, rel=0.05)
        for key in ("chord-rotation", "shear", "slenderness"):
            assert across(piece, key).ratio == approx(across(whole, key).ratio, rel=0.05)
    opened = basis_of(column_in(split, "A1/1a"))
    lengths = {case.direction: case.effective_length for case in opened.gravity}
    assert lengths == {"depth": 1300 - 100, "width": 4000 - 250}


def test_a_column_that_hinges_at_its_foot_and_its_head_counts_among_those_of_its_storey():
    split = assessed("tbdy-2018", [BEAM, LANDINGS], ag=0.3)
    assert across(split.storeys[0], "storey-shear").demand == approx(1)


def test_a_plane_frame_has_the_storeys_length_out_of_its_plane():
    """So little shakes it that its columns have the same heavy load with a landing and without."""
    landing, loads = LANDINGS | {"between": "A1-A2"}, {"ag": 0.02, "y": (0,), "load": 800}
    plain, split = (assessed("ntc-2018", beams, **loads) for beams in ([BEAM], [BEAM, landing]))
    expected = across(plain.columns[0], "slenderness").ratio
    assert across(split.columns[0], "slenderness").ratio == approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("beams", "lengths"),
    [
        # Along x at 1300 mm, and along y at 2600 mm.
        (
            [BEAM, LANDINGS, LANDINGS | {"between": "A1-B1", "height": 2600}],
            [(None, 2500), (2350, 2500), (2350, None)],
        ),
        ([BEAM, LANDINGS | {"between": "A1-B2"}], [(3750, 3750)] * 2),
        # With no beam on its top, it is a cantilever.
        ([BEAM | {"between": "B1-B2"}, BEAM | LANDINGS], [(None, 8000)] * 2),
    ],
)
def test_the_effective_length_runs_on_to_whatever_holds_the_column_that_way(beams, lengths):
    structure = structure_of(frame(y=(0, 4000), storeys=(4000,), beams=beams))
    demands = [checked_column(structure, m).demand for m in structure.columns if m.place == "A1"]
    assert [(d.effective_length_depth, d.effective_length_width) for d in demands] == lengths


def test_a_piece_keeps_each_effective_length_on_its_side_when_it_is_turned():
    structure = structure_of(frame(y=(0, 4000), storeys=(4000,), beams=[BEAM, LANDINGS]))
    demand = checked_column(structure, structure.columns[0]).turned().demand
    assert (demand.effective_length_depth, demand.effective_length_width) == (4000 - 250, None)
