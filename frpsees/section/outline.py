"""The regions of a section, each as the edges that bound it."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from frpsees.column import Column
from frpsees.column.polygon import loops_of
from frpsees.core.data import Floats

_ARC = np.linspace(0, math.pi / 2, 13)
_QUARTER = np.column_stack([np.cos(_ARC), np.sin(_ARC)])
# A polygon inside an arc is too small. This many radii gives it the area of the arc.
_EQUAL_AREA = math.sqrt(_ARC[1] / math.sin(_ARC[1]))


@lru_cache(16)
def rounded_rectangle(depth: float, width: float, radius: float) -> Floats:
    """The points of a rounded rectangle as rows of [y, z] in mm, anticlockwise."""
    bulge = _EQUAL_AREA if 2 * radius >= max(depth, width) else 1.0
    quarter = radius * bulge * (_QUARTER if radius else _QUARTER[:1])
    quarter += [depth / 2 - radius, width / 2 - radius]
    half = np.concatenate([quarter, quarter[::-1] * [-1, 1]])
    points = np.concatenate([half, -half])
    points.flags.writeable = False  # every section of this size shares them
    return points


def outline(column: Column, offset: float = 0.0) -> Floats:
    """The face of the concrete, or the line `offset` mm outside it."""
    section = column.section
    if section.is_polygon:
        return loops_of(_grown(section.geometry(), offset))[0]
    radius = section.radius + offset if section.radius else 0.0
    return rounded_rectangle(section.depth + 2 * offset, section.width + 2 * offset, radius)


def core_outline(column: Column) -> Floats:
    """The centre line of the ties. Without ties the whole section is core.

    For a polygon, whose core may be in pieces, it is all their corners.
    """
    if column.section.is_polygon:
        return np.concatenate(core_loops(column) or [outline(column)])
    if column.ties is None:
        return outline(column)
    depth, width = column.core_size
    inset = (column.section.depth - depth) / 2
    return rounded_rectangle(depth, width, max(0.0, column.section.radius - inset))


def face_loops(column: Column) -> list[Floats]:
    """The gross concrete. Loops run anticlockwise round material, and clockwise round holes."""
    return loops_of(column.section.geometry()) if column.section.is_polygon else [outline(column)]


def core_loops(column: Column) -> list[Floats]:
    """The boundary of the concrete that follows the core's law."""
    section, ties = column.section, column.ties
    if not section.is_polygon:
        return [core_outline(column)]
    core = section.geometry()
    if ties and not section.regions:
        core = _grown(core, -(section.cover or 0) - ties.diameter / 2)
    for region in section.regions:
        if region.part == "cover" or region.law is not None:
            core -= _grown(section.geometry(region), 1e-6)  # leaves no slivers
    return loops_of(core)


def skin_loops(column: Column, thickness: float) -> list[Floats]:
    """The boundary of a layer of the jacket, `thickness` mm thick. It goes round any mortar."""
    if not column.mortar:
        return [outline(column, thickness), outline(column)[::-1]]
    import shapely

    rings = [outline(column), *mortar_outlines(column)]
    wrapped = shapely.MultiPoint(np.concatenate(rings)).convex_hull
    return loops_of(_grown(wrapped, thickness) - wrapped)


def _grown(shape: Any, offset: float) -> Any:
    """The shape, offset outwards with sharp corners."""
    return shape.buffer(offset, join_style="mitre") if offset else shape


def mortar_outlines(column: Column) -> list[Floats]:
    """A circular segment on each of the shorter faces."""
    if column.mortar is None:
        return []
    section, thickness = column.section, column.mortar.thickness
    face, length = sorted((section.depth, section.width))
    rise = min(thickness, face / 2)
    radius = face**2 / (8 * rise) + rise / 2
    angles = 2 * math.atan(2 * rise / face) * np.linspace(-1, 1, 33)
    arc = radius * np.column_stack([np.cos(angles) - 1, np.sin(angles)]) + [thickness, 0]
    ring = np.concatenate([[[0, -face / 2]], arc, [[0, face / 2]]]) + np.array([length / 2, 0])
    if section.width > section.depth:
        ring = ring[:, ::-1] * [-1, 1]
    return [ring, -ring]


def edges(*loops: Floats) -> Floats:
    """The start and the end of each edge of a region's loops, with the region on its left."""
    ends = [piece for loop in loops for piece in (loop[1:], loop[:1])]
    return np.stack([np.concatenate(loops), np.concatenate(ends)], axis=1)


def rotation(angle: float) -> Floats:
    """Rows of [y, z] times this are in axes turned by `angle` degrees from +y towards +z."""
    cos, sin = (round(part(math.radians(angle)), 15) for part in (math.cos, math.sin))
    return np.array([[cos, -sin], [sin, cos]])
