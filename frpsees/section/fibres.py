"""A section as fibres. y and z are in mm from the centroid of the gross concrete."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from frpsees.column import Column
from frpsees.core.data import Floats
from frpsees.core.ends import Damage
from frpsees.laws.law import Law
from frpsees.laws.reinforcement import AxialFrp
from frpsees.laws.selection import SectionLaws
from frpsees.section.outline import edges, rotation
from frpsees.section.zones import StrainLimit, Zone, laws_of, limits_of, zones_of

_MIDDLE = {"core": (0.5, 2), "cover": (0.8, 3)}  # a share of each side, and the cells joined there
_LUMPS = 5  # each way: they give the moment of a cracked section within about 2 %
_LENGTHWISE = 45  # degrees: when plies below this crack along the member, only resin has broken


@dataclass(frozen=True, eq=False)
class Part:
    """The fibres that follow one law. A negative area is concrete that a bar displaces."""

    name: str  # core, cover, mortar, frp or bars
    law: Law
    y: Floats
    z: Floats
    area: Floats


@dataclass(frozen=True, eq=False)
class FibreSection:
    """A section's fibres, with the laws and the strain limits that they follow."""

    column: Column
    laws: SectionLaws
    parts: tuple[Part, ...]  # the bars come last, in the order of their groups
    limits: tuple[StrainLimit, ...]
    zones: tuple[Zone, ...] = ()  # what each part but the bars was cut from
    grid: tuple[Floats, ...] = ()  # the lines that cut them: along y, then along z
    angle: float = 0.0

    @property
    def bar_parts(self) -> list[Part]:
        """The fibres of each group of bars."""
        return [part for part in self.parts if part.name == "bars"]


def fibre_section(
    column: Column,
    laws: SectionLaws | None = None,
    *,
    biaxial: bool = False,
    layers: int | None = None,
    angle: float = 0.0,
) -> FibreSection:
    """Cut a column's section into fibres.

    Args:
        column: The column.
        laws: By default those that its [model] chooses.
        biaxial: Cut a grid of cells, which can bend about any axis, and not strips.
        layers: About how many lie over the depth. By default as [model] says.
        angle: The fibres' axes are turned this many degrees from +y towards +z.
    """
    laws, turn = laws or laws_of(column), rotation(angle)
    zones, limits = tuple(zones_of(column, laws)), tuple(limits_of(column, laws))
    if angle:
        zones = tuple(replace(it, loops=[loop @ turn for loop in it.loops]) for it in zones)
        limits = tuple(replace(it, points=it.points @ turn) for it in limits)
    outlines = tuple(tuple(loop.astype(float).tobytes() for loop in zone.loops) for zone in zones)
    grid, cells = _mesh(outlines, layers or column.model.layers, biaxial)
    parts = [Part(zone.name, zone.law, *each) for zone, each in zip(zones, cells, strict=True)]
    bars = list(_bars(column, laws, turn, biaxial))
    if column.model.bars_displace_concrete:
        for bar in bars:
            hosts = _hosts(zones, bar) if column.section.regions else np.zeros(len(bar.y), int)
            for host in set(hosts.tolist()):
                parts[host] = _displaced(parts[host], bar, hosts == host)
    return FibreSection(column, laws, (*parts, *bars), limits, zones, grid, angle)


@lru_cache(16)
def _mesh(
    outlines: tuple[tuple[bytes, ...], ...], count: int, biaxial: bool
) -> tuple[tuple[Floats, Floats], list[tuple[Floats, Floats, Floats]]]:
    """The grid, and each zone's cells, from its loops. They serve any jacket and any concrete."""
    zones = [[np.frombuffer(loop).reshape(-1, 2) for loop in loops] for loops in outlines]
    corners, core = np.concatenate([*chain(*zones)]), np.concatenate(zones[0])
    low, high = corners.min(axis=0), corners.max(axis=0)
    ys = grid_lines(low[0], high[0], count, core[:, 0])
    zs = grid_lines(low[1], high[1], count, core[:, 1]) if biaxial else np.array([low[1], high[1]])
    cells = [cut(edges(*loops), ys, zs) for loops in zones]
    for shared in (ys, zs, *chain(*cells)):
        shared.flags.writeable = False
    return (ys, zs), cells


def bends_in_plane(column: Column, angle: float = 0.0) -> bool:
    """Whether a moment at `angle` degrees from +y surely bends the section that way alone."""
    if column.section.is_polygon or angle % 90:
        return False
    (cos, _), (sin, _) = rotation(angle).tolist()
    rows = defaultdict[tuple[int, float], float](float)
    for y, z, group in column.placed_bars:
        rows[id(group), round(cos * y + sin * z, 3)] += cos * z - sin * y
    return all(abs(offset) < 1e-3 for offset in rows.values())


def _bars(column: Column, laws: SectionLaws, turn: Floats, biaxial: bool) -> Iterator[Part]:
    """The fibres of each group of bars. In a mesh of strips, the bars of a row are one fibre."""
    placed = column.placed_bars
    for group, law in zip(column.bars, laws.bars, strict=True):
        y, z = (np.array([(bar.y, bar.z) for bar in placed if bar.group is group]) @ turn).T
        if biaxial or column.section.regions:
            yield Part("bars", law, y, z, np.full(len(y), group.net_area))
        else:
            rows = defaultdict[float, list[float]](list)
            for level, across in zip(y.round(6).tolist(), z.tolist(), strict=True):
                rows[level].append(across)
            fibres = [(at, sum(zs) / len(zs), group.net_area * len(zs)) for at, zs in rows.items()]
            yield Part("bars", law, *np.array(sorted(fibres)).T)


def _hosts(zones: tuple[Zone, ...], bars: Part) -> NDArray[np.intp]:
    """The zone that each bar lies in."""
    import shapely

    places = shapely.points(bars.y, bars.z)
    return np.asarray(np.argmin([zone.geometry().distance(places) for zone in zones], axis=0))


def _displaced(host: Part, bars: Part, inside: NDArray[np.bool_]) -> Part:
    """The concrete, with a negative fibre at each bar inside it."""
    y, z, area = bars.y[inside], bars.z[inside], -bars.area[inside]
    pairs = (host.y, y), (host.z, z), (host.area, area)
    return Part(host.name, host.law, *map(np.concatenate, pairs))


def cut(edges: Floats, ys: Floats, zs: Floats) -> tuple[Floats, Floats, Floats]:
    """The y, z and area of the region's part in each cell between the lines `ys` and `zs`.

    Clamping the boundary's coordinates to a cell gives the boundary of the part inside that cell,
    provided that no edge crosses a grid line. The shoelace formula then gives area and centroid.
    """
    pieces = _split(edges, ys, zs)
    y0, y1 = _clamped(pieces[..., 0], ys)
    z0, z1 = _clamped(pieces[..., 1], zs)
    area = (y0 @ z1.T - y1 @ z0.T) / 2
    about_z = (((y0 + y1) * y0) @ z1.T - ((y0 + y1) * y1) @ z0.T) / 6
    about_y = (y0 @ ((z0 + z1) * z1).T - y1 @ ((z0 + z1) * z0).T) / 6
    filled = area > 1e-7 * area.max()
    return about_z[filled] / area[filled], about_y[filled] / area[filled], area[filled]


def _clamped(ends: Floats, lines: Floats) -> Floats:
    """By end, space between the lines, and piece: the coordinate, brought inside that space."""
    return np.minimum(np.maximum(ends.T.copy()[:, None], lines[:-1, None]), lines[1:, None])


def _split(edges: Floats, ys: Floats, zs: Floats) -> Floats:
    """The edges, cut wherever they cross a grid line."""
    start, run = edges[:, :1], edges[:, 1:] - edges[:, :1]
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = [(lines - start[..., k]) / run[..., k] for k, lines in enumerate((ys, zs))]
    ends = np.zeros((len(edges), 1)), np.ones((len(edges), 1))
    along = np.fmin(np.fmax(np.concatenate([*ends, *crossings], axis=1), 0), 1)
    along.sort()
    edge, piece = (along[:, 1:] > along[:, :-1]).nonzero()
    shares = along[edge[:, None], piece[:, None] + (0, 1)]
    return np.asarray(start[edge] + shares[..., None] * run[edge])


def grid_lines(low: float, high: float, count: int, through: Floats) -> Floats:
    """About `count` equal spaces from `low` to `high`, with a line at each end of `through`."""
    stops = sorted({low, through.min(), through.max(), high})
    size, spans = (high - low) / count, []
    for start, end in pairwise(stops):
        spaces = max(1, round((end - start) / size))
        spans.append(start + (end - start) / spaces * np.arange(spaces))
    return np.concatenate([*spans, [high]])


def coarsened(fibres: FibreSection) -> FibreSection:
    """The same section of strips, with thicker ones near its middle.

    A grid for two-way bending is too coarse for this: the neutral axis would jump between cells.
    """

    def thinned(lines: Floats, share: float, joined: int) -> Floats:
        """Every line towards the faces, and one of so many between, evenly about the middle."""
        outer = np.abs(lines - lines.mean()) >= share * np.ptp(lines) / 2
        steps = np.abs(np.arange(len(lines)) - (len(lines) - 1) / 2)
        return np.asarray(lines[outer | (steps.astype(int) % joined == joined // 2)])

    ys, zs = fibres.grid
    parts = (
        merged([part], thinned(ys, *_MIDDLE[part.name]), zs) if part.name in _MIDDLE else part
        for part in fibres.parts
    )
    return replace(fibres, parts=tuple(parts))


def merged(parts: Sequence[Part], ys: Floats, zs: Floats) -> Part:
    """One fibre for each cell between those lines, with the law of the first part."""
    y, z, area = (np.concatenate([getattr(p, name) for p in parts]) for name in ("y", "z", "area"))
    cells = ys.searchsorted(y) * (len(zs) + 1) + zs.searchsorted(z)
    apart = -1 - np.arange(len(area))  # the concrete that a bar displaces stays where it is
    cell = np.unique(np.where(area > 0, cells, apart), return_inverse=True)[1]
    total, about_z, about_y = (np.bincount(cell, area * arm).astype(float) for arm in (1, y, z))
    return replace(parts[0], y=about_z / total, z=about_y / total, area=total)


def lumped(concrete: Part, loops: Sequence[Floats]) -> Part:
    """The concrete within some loops as a few cells, with its own area and moments of area.

    Fibres at the cells' centroids would be too soft in bending, so they are spread a little.
    """
    ys, zs = (np.linspace(each.min(), each.max(), _LUMPS + 1) for each in np.concatenate(loops).T)
    cells = Part(concrete.name, concrete.law, *cut(edges(*loops), ys, zs))
    (centre, radii), (own_centre, own_radii) = _spread(concrete), _spread(cells)
    offsets = np.column_stack([cells.y, cells.z]) - own_centre
    y, z = (centre + offsets @ np.linalg.solve(own_radii, radii)).T
    return replace(cells, y=y, z=z, area=cells.area * concrete.area.sum() / cells.area.sum())


def _spread(part: Part) -> tuple[Floats, Floats]:
    """Its centroid, and its radii of gyration as a matrix."""
    places, shares = np.column_stack([part.y, part.z]), part.area / part.area.sum()
    offsets = places - shares @ places
    squares, axes = np.linalg.eigh(shares * offsets.T @ offsets)
    return shares @ places, axes * np.sqrt(squares.clip(min=0)) @ axes.T


def ending_limits(fibres: FibreSection) -> list[StrainLimit]:
    """Jacket rupture where it is final, crushing, bar fracture, and lengthwise plies tearing."""
    final = [Damage.CORE_CRUSHING, Damage.BAR_FRACTURE]
    if fibres.laws.rupture_is_final:
        final.append(Damage.JACKET_RUPTURE)
    return [*(limit for limit in fibres.limits if limit.kind in final), *_tearing(fibres)]


def _tearing(fibres: FibreSection) -> Iterator[StrainLimit]:
    """The tensile rupture of each ply that runs along the member."""
    lengthwise = [
        AxialFrp.of_layer(ply) for ply in fibres.column.jacket if ply.angle >= _LENGTHWISE
    ]
    for zone in fibres.zones:
        if isinstance(zone.law, AxialFrp) and zone.law in lengthwise:
            yield StrainLimit(
                Damage.JACKET_RUPTURE, -zone.law.rupture_strain, np.concatenate(zone.loops)
            )
