"""What a frame's pushes or time histories ask of its columns, as tables of cases to check."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from frpsees.assessment.demands import Demands
from frpsees.codes.code import Code
from frpsees.core.data import Floats
from frpsees.member.infill import end_shear, panel_of
from frpsees.member.landing import largest_moments, whole_rotations
from frpsees.member.wall import checked_loads, chord_rotations
from frpsees.structure.grid import Axis
from frpsees.structure.members import axes_of
from frpsees.structure.structure import Structure

Asked = list[list[Floats]]  # along each of the members' own axes: rotations, shears and any spans
_UNYIELDED = 0.001  # a chord rotation
_EQUAL = 1e-4  # two pushes whose measures differ by less than this share are equal


class _Response(NamedTuple):
    """What some pushes ask of the columns along one axis: by push, by share and by column."""

    rotation: Floats
    shear: Floats
    span: Floats
    load_at_peak: Floats  # the axial load when the shear was largest
    load: Floats
    least_load: Floats
    most_load: Floats


def _response(
    structure: Structure, pushovers: Iterable[Demands], axis: Axis, way: Axis
) -> _Response:
    """That along each member's own axis `way`, with the parapets that act along `axis`."""
    columns, along, pushes = structure.columns, structure.axes.index(way), []
    lengths = np.array([member.clear_height(axis) for member in columns])
    walls = [m.wall.shear_span if m.wall and m.wall.axis == way else 0.0 for m in columns]
    longest = lengths.copy()
    for at, member in enumerate(columns):
        if (member, way) in structure.unbroken:
            longest[at] = structure.free_length(member, way, axis).length
    for pushover in pushovers:
        history, forces = pushover.history, pushover.forces
        moments, loads = history.column_moments[:, :, along], checked_loads(columns, history.axial)
        total = np.abs(moments.sum(axis=2))
        spans = lengths * (largest_moments(structure, moments, way) / total.clip(min=1e-9))
        spans = spans.clip(lengths / 2, longest)  # at the end with the larger moment
        ends = whole_rotations(structure, history.column_rotations, axis)
        pushes.append([
            pushover.most(chord_rotations(columns, way, ends[:, :, along])),
            forces.most(1000 * total / lengths),
            forces.at_peak(np.maximum(spans, walls), total),  # a failed column's means nothing
            forces.load_with(loads, total),
            forces.load_with(loads),
            -forces.most(-loads),
            forces.most(loads),
        ])  # fmt: skip
    return _Response(*np.swapaxes(pushes, 0, 1))


def _with_other_side(
    structure: Structure, pushovers: Sequence[Demands], axis: Axis, way: Axis, own: _Response
) -> _Response:
    """The response along `way`, without peaks that do not come with those of the other side.

    A push can relieve one side of the weight's demand as it loads the other. In a time history the
    two sides peak at different times, and that along `axis` leads. The load at the peak is that at
    the largest resultant shear.
    """
    columns, along, pushes = structure.columns, structure.axes.index(way), []
    lengths = np.array([[member.clear_height(axis)] for member in columns])
    for pushover in pushovers:
        history = pushover.history
        ends = whole_rotations(structure, history.column_rotations, axis)
        moments, loads = history.column_moments, checked_loads(columns, history.axial)
        turns = [chord_rotations(columns, a, ends[:, :, n]) for n, a in enumerate(structure.axes)]
        shears = np.moveaxis(1000 * np.abs(moments.sum(axis=3)) / lengths, 2, 0)
        pushes.append([
            pushover.at_peak(turns[along], turns[1 - along]),
            pushover.forces.at_peak(shears[along], shears[1 - along]),
            pushover.forces.load_with(loads, np.hypot(*shears)),
        ])  # fmt: skip
    found, peaks = np.swapaxes(pushes, 0, 1), np.array([own.rotation, own.shear])
    leads = way == axis if pushovers[0].has_both_components else peaks > peaks[:, :, :1]
    rotation, shear = np.where(leads, peaks, found[:2])
    return own._replace(rotation=rotation, shear=shear, load_at_peak=found[2])


def skew_cases(
    structure: Structure, pushovers: Sequence[Demands], code: Code
) -> dict[Axis, Floats]:
    """Along each of the members' own axes, the same cases of the pushes along both x and y."""
    axes = structure.axes
    cases = np.concatenate([cases_of(structure, pushovers, a, code, axes) for a in axes], axis=3)
    return dict(zip(axes, cases, strict=True))


def cases_of(
    structure: Structure, pushovers: Sequence[Demands], axis: Axis, code: Code, ways: Sequence[Axis]
) -> Floats:
    """By way, share, column, case and field. Each case is of one push, so its forces act together.

    They are the pushes in each sense along `axis` with most shear and with most rotation along
    each of the members' own `ways`, and those with the least and the most load. The code's share
    of the worst pushes across is added to each.
    """
    along = [each for each in pushovers if each.axis == axis]
    across = [each for each in pushovers if each.axis != axis and not each.has_both_components]
    signs, share = np.array([each.sign for each in along]), code.other_direction
    asked, reliefs = [], []
    choices: list[tuple[Floats, Floats]] = []
    for way in ways:
        own = _response(structure, along, axis, way)
        if len(ways) > 1:
            own = _with_other_side(structure, along, axis, way, own)
        turn = shear = lighter = heavier = np.zeros(1)
        if across and share:
            other = _response(structure, across, axis, way)
            turn, shear = (share * _rise(each).max(0) for each in (other.rotation, other.shear))
            lighter = share * (other.least_load - other.load[:, :1]).min(0)
            heavier = share * (other.most_load - other.load[:, :1]).max(0)
        demands = [own.rotation + turn, own.shear + shear]
        if way != axis:
            main = _response(structure, [each for each in pushovers if each.axis == way], way, way)
            demands = [
                _of_other_side(own.rotation, turn, main.rotation, share),
                _of_other_side(own.shear, shear, main.shear, share),
            ]
        asked.append([*demands, own.span])
        reliefs.append([_rise(own.rotation).clip(0, turn), _rise(own.shear).clip(0, shear)])
        if not choices:
            choices.append((-own.least_load, own.least_load + lighter))
            choices.append((own.most_load, own.most_load + heavier))
        for sign in set(signs):
            left_out = np.where(signs == sign, 0, -np.inf)[:, None, None]
            choices.append((own.shear + left_out, own.load_at_peak + lighter))
            choices.append((own.rotation + left_out, own.load + heavier))
    senses = [asked]
    if len(ways) > 1 and across and share:
        senses = _in_each_sense(asked, reliefs, _are_opposed(along, across))
    cases = []
    for sense, (measure, load) in product(senses, choices):
        fields = np.array([np.stack([*each, load], axis=-1) for each in sense])
        cases.append(_of_worst_push(fields, measure))
    if structure.infills:
        cases.append(_beside_infills(structure, along, axis, ways, cases[0]))
    return np.stack(cases, axis=3)


def _of_worst_push(fields: Floats, measure: Floats) -> Floats:
    """The fields in the push with the largest measure. Of equal ones, it is that which asks most.

    Pushes that only add to a column's load, for one, all have the weight's as their least.

    Args:
        fields: By way, push, share, column and field, with the rotation and the shear first.
        measure: By push, share and column.
    """
    largest, demands = measure.max(axis=0), fields[..., :2]
    is_largest = measure >= largest - _EQUAL * np.abs(largest)
    asks = (demands / demands.max(axis=1, keepdims=True).clip(min=1e-12)).sum(axis=(0, -1))
    worst = np.where(is_largest, asks, -np.inf).argmax(axis=0)
    return np.take_along_axis(fields, worst[None, None, ..., None], axis=1)[:, 0]


def _rise(demands: Floats) -> Floats:
    """What each push adds to the weight's demand."""
    return demands - demands[:, :1]


def _of_other_side(own: Floats, added: Floats, main: Floats, share: float) -> Floats:
    """The demand along a skew column's other side, which goes on the ellipse with the first.

    A square column counts only the code's share of that demand, with the weight's part of it. So
    the weight's part counts as far as these pushes bend that side, against the pushes along it:
    wholly at 45°, and by the code's share alone as the column comes square.

    Args:
        own: The demand in these pushes, by push, share and column.
        added: What the code adds to it for the pushes across.
        main: The demand in the pushes along that side.
        share: The code's, of the other direction.
    """
    counted = (_rise(own).max(0) / _rise(main).max(0).clip(min=1e-12)).clip(share, 1)
    counted[0] = counted[1]  # with no earthquake, as in the least
    demand = own - (1 - counted) * own[:, :1] + added
    return np.asarray(np.maximum(demand, share * main.max(0)))


def _are_opposed(along: Sequence[Demands], across: Sequence[Demands]) -> Floats:
    """By rotation or shear, and column: whether what adds to it along one side lowers the other's.

    It is so where the pushes along lean it towards one pair of corners, and those across the other.
    """

    def corners(push: Demands) -> Floats:
        ends = push.history.column_rotations, push.history.column_moments
        first_steps = np.array([each[:2][-1] - each[0] for each in ends])
        return np.asarray(np.sign(first_steps.sum(axis=3).prod(axis=2)))

    signs = [*map(corners, along), *(-corners(each) for each in across)]
    return np.asarray(np.abs(np.sum(signs, axis=0)) == len(signs))


def _in_each_sense(asked: Asked, reliefs: Asked, are_opposed: Floats) -> list[Asked]:
    """The demands with the pushes across in each sense: one lowers each side, if they are opposed.

    `asked` has those pushes added to both sides, and `reliefs` are what they can take from each.
    """
    lowered = [
        [rotation - 2 * turn * are_opposed[0], shear - 2 * force * are_opposed[1], span]
        for (rotation, shear, span), (turn, force) in zip(asked, reliefs, strict=True)
    ]
    return [[asked[0], lowered[1]], [lowered[0], asked[1]]]


def _beside_infills(
    structure: Structure,
    pushovers: Sequence[Demands],
    axis: Axis,
    ways: Sequence[Axis],
    lightest: Floats,
) -> Floats:
    """By way, share, column and field: the short length against which a panel bears.

    The thrust peaks before that length has yielded far, so it has only a small rotation. It takes
    the load of the `lightest` case, which stands as it is for a column with no panel.
    """
    case, shears = lightest.copy(), np.zeros(lightest.shape[1:3])
    order = {member: index for index, member in enumerate(structure.columns)}
    pushed = [each.forces.most(each.history.strut_strains.max(axis=2)) for each in pushovers]
    for infill, strains in zip(structure.infills, np.max(pushed, axis=0).T, strict=True):
        if axis not in axes_of(infill.direction):
            continue
        for member in (each for each in infill.columns if not each.wall):
            at, shear = order[member], end_shear(structure, infill, member, strains)
            governs, parts = shear > shears[:, at], member.own(infill.direction)
            shears[governs, at] = shear[governs]
            for way, rows in zip(ways, case, strict=True):
                rows[governs, at, 0] = rows[governs, at, 0].clip(max=_UNYIELDED)
                rows[governs, at, 1] = shear[governs] * abs(parts["xy".index(way)])
                rows[governs, at, 2] = panel_of(infill).contact_length / 2
    return case
