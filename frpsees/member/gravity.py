"""A structure's members under its weight: whether they stand, and how strongly."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from frpsees.column import Column
from frpsees.core.data import Caution
from frpsees.core.errors import InputError
from frpsees.core.units import show
from frpsees.member import shear
from frpsees.member.beam import collapse_load
from frpsees.member.properties import NominalStrength, nominal_strength
from frpsees.section.fibres import fibre_section
from frpsees.section.response import Response
from frpsees.structure.grid import Axis
from frpsees.structure.members import ColumnMember, listed
from frpsees.structure.structure import Structure

_BEYOND_DOUBT = 5.0  # times a beam's collapse load: no slab or unknown bar could make that up
_MOST_PROBLEMS = 12


def require_standing(structure: Structure) -> None:
    """Refuse a structure whose weight would crush, tear or buckle a member."""
    if structure.is_specimen:
        column = structure.columns[0].column
        for turned in [column, column.turned()] if structure.is_spatial else [column]:
            _require_stable(turned)
        return
    problems = [f"the frame cannot carry its own weight: {each}" for each in _overloads(structure)]
    if problems:
        raise InputError(*problems[:_MOST_PROBLEMS], source=structure.name)


def _require_stable(column: Column) -> None:
    """Refuse a column that stands alone, if its load would crush, tear or buckle it."""
    if column.damage:
        column = column.model_copy(update={"jacket": ()})
    response, load = Response(fibre_section(column, layers=12)), 1000 * column.axial_load
    if load <= 0 or not column.model.p_delta:
        response.require_capacity(load)
        return
    effective_length = 2 * column.require_member("a lateral analysis").shear_span
    squash, buckling = response.axial_range[1], response.buckling_load(effective_length)
    if load >= buckling:
        applied, *limits = (show(n / 1000, "kN", column.units) for n in (load, squash, buckling))
        raise InputError(
            f"load: the column cannot stand under {applied}; its squash load is {limits[0]} and "
            f"its buckling load {limits[1]}",
            source=column.name,
        )


def _overloads(structure: Structure) -> Iterator[str]:
    for member in structure.columns:
        load, column = structure.column_loads[member], member.column
        squash = (column.po - column.steel_force) / 0.85 + column.steel_force
        if load > squash and not column.hoop_layers:
            has, most = (show(force, "kN", structure.units) for force in (load, squash))
            yield f"column {member.name} has {has}, and is crushed by {most}"
    for beam in structure.beams:
        ratio = structure.beam_load(beam) / collapse_load(beam)
        if ratio > _BEYOND_DOUBT:
            yield f"beam {beam.name} has {ratio:.0f} times the load that breaks it"


def overloaded_beams(structure: Structure) -> Iterator[Caution]:
    """The warning of any beams that the weight alone would break, with the bars given."""
    weak = [b.name for b in structure.beams if structure.beam_load(b) > collapse_load(b)]
    if weak:
        message = (
            f"With the bars given, the weight alone would break {listed(weak, 'beam')}. The model "
            "passes the excess straight to the columns. Give `midspan` or a `flange` if there are "
            "more bars."
        )
        yield Caution(code="overloaded-beam", message=message)


def nominal_moment(structure: Structure, member: ColumnMember, axis: Axis) -> float:
    """A column's strength in kN·m under its gravity load, in the stronger sense along an axis."""
    nominal = _nominal(member.column, axis)
    load = 1000 * structure.column_loads[member]
    return float(np.interp(load, nominal.loads, nominal.moments.max(axis=0))) / 1e6


def end_strength(structure: Structure, member: ColumnMember, axis: Axis, span: float) -> float:
    """The shear strength in kN of a column's weaker end, over a short shear `span` in mm."""
    nominal = _nominal(member.column, axis)
    column = member.column if axis == "x" else member.column.turned()
    ends = [shear.strength(end.at(span), span, nominal) for end in (column, column.top())]
    load = 1000 * structure.column_loads[member]
    return float(np.interp(load, nominal.loads, np.min(ends, axis=0))) / 1000


@lru_cache(maxsize=1024)
def _nominal(column: Column, axis: Axis) -> NominalStrength:
    return nominal_strength(column if axis == "x" else column.turned())
