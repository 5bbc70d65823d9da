"""A column that a stair's landing splits. Across the landing, its pieces bend as one."""

import numpy as np

from frpsees.core.data import Floats
from frpsees.structure.grid import Axis
from frpsees.structure.structure import Structure


def whole_rotations(structure: Structure, rotations: Floats, axis: Axis) -> Floats:
    """The columns' chord rotations. A piece has those of the whole length, where they are larger.

    Args:
        structure: The frame.
        rotations: Those of the elements, by step, column, own axis and end.
        axis: That of the push, along which parapets act.
    """
    if not structure.unbroken:
        return rotations
    order, found = {member: at for at, member in enumerate(structure.columns)}, rotations.copy()
    for (member, way), pieces in structure.unbroken.items():
        if way not in structure.axes:
            continue
        ends = rotations[:, :, structure.axes.index(way)]
        # From the tangent at its foot: how far it has swayed, and how far its section has turned.
        sway, turn = np.zeros((2, len(ends)))
        for piece in pieces:
            foot, head = ends[:, order[piece]].T
            sway += turn * piece.offsets[0] + (turn + foot) * piece.clear_height(axis)
            turn += foot - head
            sway += 0 if piece is pieces[-1] else turn * piece.offsets[1]
        chord = sway / structure.free_length(member, way, axis).length
        own, whole = ends[:, order[member]], np.column_stack([chord, chord - turn])
        larger = np.where(np.abs(whole) > np.abs(own), whole, own)
        found[:, order[member], structure.axes.index(way)] = larger
    return found


def largest_moments(structure: Structure, moments: Floats, way: Axis) -> Floats:
    """By step and column: the largest moment at any end of the pieces that bend as one with it.

    Args:
        structure: The frame.
        moments: Along one of the columns' own axes, by step, column and end.
        way: That axis.
    """
    largest, columns = np.abs(moments).max(axis=2), structure.columns
    for (member, axis), pieces in structure.unbroken.items():
        if axis == way:
            of_pieces = largest[:, [columns.index(piece) for piece in pieces]]
            largest[:, columns.index(member)] = of_pieces.max(axis=1)
    return np.asarray(largest)
