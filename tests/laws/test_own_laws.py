"""A user's law is any object. It need have no hash, and may be changed between calls."""

import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from frames import COLUMN, frame
from pytest import approx

import frpsees
from frpsees.laws import Tabulated
from frpsees.laws.adjusted import Capped
from frpsees.laws.law import polyline
from frpsees.member.capacity import rotation_capacity
from frpsees.section.fibres import fibre_section

OBLONG = frpsees.Column(
    **COLUMN | {"section": COLUMN["section"] | {"depth": 400}},
    member={"length": 3000, "ends": "fixed"},
    load={"axial": 300},
    demand={"drift": 0.005},
)


@dataclass
class Plastic:
    strength: float
    ultimate_strain: float = 0.02

    def stress(self, strain):
        return min(max(25_000 * strain, 0), self.strength)


class Hashed(Plastic):
    __hash__ = object.__hash__


LAWS = {
    "dataclass": Plastic(30),
    "lists": Tabulated([0.002, 0.02], [30, 35]),
    "arrays": Tabulated(np.array([0.002, 0.02]), np.array([30.0, 35.0])),
}


@pytest.mark.parametrize("kind", LAWS)
def test_a_changed_or_turned_column_keeps_it(kind):
    column = OBLONG.replace({"model.core_law": LAWS[kind]})
    assert column.replace({"concrete.fc": 30}).model.core_law is LAWS[kind]
    assert column.turned().model.core_law is LAWS[kind]


@pytest.mark.parametrize("kind", LAWS)
def test_a_member_is_pushed_and_assessed_with_it(kind):
    column = OBLONG.replace({"model.core_law": LAWS[kind]})
    for each in (column, pickle.loads(pickle.dumps(column))):
        assert frpsees.pushover(each, 0.005).end == "completed"
    own, usual = (frpsees.assess(each, simulation=False) for each in (column, OBLONG))
    assert own.utilisation == usual.utilisation  # no check reads [model]


def test_a_building_is_assessed_with_it():
    demand = {"spectrum": {"ag": 0.05, "ground": "B"}}
    building = frame(model={"core_law": Plastic(30), "joints": "rigid"}, demand=demand)
    assert all(column.passes for column in frpsees.assess(building).columns)


def test_a_law_that_is_changed_gives_what_a_new_one_does(column_k):
    def capacity(law):
        changes = {"model.cover_law": law, "model.core_law": law, "load.axial": 1200}
        return rotation_capacity(column_k.replace(changes), 1350)

    law = Hashed(40)
    before = capacity(law)
    law.ultimate_strain = 0.005
    assert capacity(law) == capacity(Hashed(40, 0.005)) < before


@pytest.mark.parametrize("adjusted", [lambda law: law, lambda law: Capped(law, 300, 200_000)])
def test_a_table_that_is_changed_is_fitted_anew(adjusted):
    stresses = [-400, 400]
    law = Tabulated([-0.002, 0.002], stresses)
    assert polyline(adjusted(law), 1)[1].max() == approx(400)
    stresses[1] = 500
    assert polyline(adjusted(law), 1)[1].max() == approx(500)


def test_the_mesh_that_sections_share_cannot_be_changed():
    cover = fibre_section(OBLONG).parts[1]
    with pytest.raises(ValueError, match="read-only"):
        cover.area[0] = 0
