"""A structure as lines and panels for ParaView."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from frpsees.column import Jacket
from frpsees.structure.grid import turned
from frpsees.structure.members import ColumnMember, Node
from frpsees.structure.structure import Structure

PARTS = ("column", "beam", "infill", "joint", "wall")  # the values of the field `part`, from 0

Cell = tuple[str, str, tuple[Node, ...]]  # a member's kind, its name and its nodes


def structure_vtu(
    structure: Structure, utilisations: Mapping[tuple[str, str], float] | None = None
) -> bytes:
    """A VTU file in mm and the building's own axes. Each cell has a `part`, `level` and `plies`.

    Args:
        structure: The structure.
        utilisations: By each member's kind and name. With them, each cell has its `utilisation`.
    """
    import meshio

    lines: list[Cell] = [
        ("column", c.name, (c.foot, c.head)) for c in structure.columns if not c.wall
    ]
    lines += [("beam", beam.name, beam.nodes) for beam in structure.beams]
    lines += [("infill", each.name, ends) for each in structure.infills for ends in each.diagonals]
    dots: list[Cell] = [("joint", joint.name, (joint.node,)) for joint in structure.joints]
    plies = {("column", c.name): sum(j.plies for j in c.column.jacket) for c in structure.columns}
    plies |= {("beam", b.name): _plies(b.midspan.jacket) for b in structure.beams}
    plies |= {("joint", joint.name): _plies(joint.jacket) for joint in structure.joints}
    walls = [member for member in structure.columns if member.wall]
    corners = {wall: _corners(wall) for wall in walls}
    quads: list[Cell] = [("wall", wall.name, corners[wall]) for wall in walls]
    nodes = [*structure.nodes, *(node for each in corners.values() for node in each)]
    blocks = {"line": lines, "vertex": dots, "quad": quads}
    blocks, numbers = (
        {k: cells for k, cells in blocks.items() if cells},
        {n: k for k, n in enumerate(nodes)},
    )
    fields = {
        "part": lambda cell: PARTS.index(cell[0]),
        "level": lambda cell: cell[2][-1].floor,
        "plies": lambda cell: plies.get(cell[:2], 0.0),
    }
    if utilisations:
        fields["utilisation"] = lambda cell: utilisations.get(cell[:2], 0.0)
    mesh = meshio.Mesh(
        [(*structure.in_file(node.plan), node.position[2]) for node in nodes],
        [(kind, [[numbers[n] for n in cell[2]] for cell in blocks[kind]]) for kind in blocks],
        cell_data={
            name: [np.array(list(map(value, cells))) for cells in blocks.values()]
            for name, value in fields.items()
        },
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "frame.vtu")
        mesh.write(path)
        return path.read_bytes()


def _plies(jacket: Jacket | None) -> float:
    return jacket.plies if jacket else 0.0


def _corners(member: ColumnMember) -> tuple[Node, ...]:
    """Those of a wall's middle plane, from its foot."""
    assert member.wall
    half = max(member.column.section.extent) / 2
    x, y = turned((half, 0.0), member.angle + (90 if member.wall.axis == "y" else 0))
    corners = (member.foot, -1), (member.foot, 1), (member.head, 1), (member.head, -1)
    return tuple(
        Node(node.place, node.floor, tuple(np.add(node.position, (side * x, side * y, 0))))
        for node, side in corners
    )
