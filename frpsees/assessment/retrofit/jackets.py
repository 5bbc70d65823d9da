"""Jackets grouped into a few types, as a site lays them, and their bill of quantities."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

from frpsees.column import Column, Jacket
from frpsees.column.project import Detailing
from frpsees.core.errors import InputError
from frpsees.core.units import INCH
from frpsees.structure.building import Building


@dataclass(frozen=True)
class Placed:
    """A column in its jacket, under the name that the drawings give it, `quantity` times."""

    name: str
    column: Column
    quantity: int = 1


@dataclass(frozen=True)
class JacketType:
    """One layout of plies, with the columns that wear it."""

    name: str
    columns: tuple[Placed, ...]

    @property
    def sample(self) -> Column:
        """A column that shows the layout."""
        return self.columns[0].column

    @property
    def count(self) -> int:
        """How many columns wear it."""
        return sum(each.quantity for each in self.columns)

    @property
    def detailing(self) -> Detailing:
        """That which all its columns share."""
        return detailing_of(self.sample)

    def quantities(self) -> Iterator["Quantities"]:
        """A line for each layer of each column."""
        return (line for each in self.columns for line in quantities_of(each))


Group = tuple[Placed, ...]


class Layout(NamedTuple):
    """The plies at the base, those all along, the height of the rest, and the plies at the top."""

    plies: float
    middle: float
    height: float
    top: float


def layers_of(
    frp: Jacket, plies: float, middle: float, height: float | None, top: float | None = None
) -> tuple[Jacket, ...]:
    """A jacket of one FRP, with no empty layer.

    Args:
        frp: Any layer of it.
        plies: At the base.
        middle: Over the whole height.
        height: Of the others, in mm.
        top: At the other end. By default as at the base.
    """
    top = plies if top is None else top
    parts = (middle, None, False), (top - middle, height, False), (plies - top, height, True)
    return tuple(one_layer(frp, *part) for part in parts if part[0])


def one_layer(frp: Jacket, plies: float, height: float | None, base_only: bool = False) -> Jacket:
    """So many plies of an FRP, over a height in mm or else all along."""
    update: dict[str, object] = {"plies": float(plies), "height": height}
    if base_only or frp.base_only:  # so that a written file has the key only where it matters
        update["base_only"] = base_only
    return frp.changed(**update)


def detailing_of(subject: Column | Building) -> Detailing:
    """Its [detailing], with its defaults in whole inches where the units are US."""
    given = subject.detailing or Detailing.model_validate({})
    whole = {"overlap": 8 * INCH, "end_gap": INCH} if subject.units == "US" else {}
    return given.model_copy(
        update={k: v for k, v in whole.items() if k not in given.model_fields_set}
    )


def wrapped_length(column: Column, layer: Jacket) -> float:
    """The length of the column that a layer covers, at both ends together, in mm."""
    member = column.require_member("a jacket's quantities")
    ends = 1 if member.ends == "cantilever" or layer.base_only else 2
    return min(member.length, ends * (layer.height or member.length))


def net_fabric(column: Column, layer: Jacket) -> float:
    """The fabric of one layer without overlaps, in m²."""
    wound = layer.plies * layer.coverage * wrapped_length(column, layer)
    return wound * column.girth(layer) / 1e6


def jacket_types(
    columns: Sequence[Placed], accepts: Callable[[Placed], bool] | None = None
) -> list[JacketType]:
    """Group the wrapped columns by their jackets, as J1, J2 and so on from the heaviest.

    Args:
        columns: With distinct names. Bare ones are left out.
        accepts: Whether a column still passes in a heavier jacket, which it need not: plies raise
            the shear demand too. With it, jackets are rounded up, least extra fabric first, until
            `detailing.types` are left or no more can be joined. Without it none is changed.

    Returns:
        The types, each with its columns in the jacket of that type.
    """
    alike: dict[object, list[Placed]] = {}
    for each in columns:
        if each.column.jacket:
            alike.setdefault((_site(each.column), _layers(each.column)), []).append(each)
    groups = [tuple(group) for group in alike.values()]
    if accepts and groups:
        groups = _rounded_up(groups, accepts, detailing_of(groups[0][0].column).types)
    order = {each.name: place for place, each in enumerate(columns)}
    groups.sort(key=lambda group: [-size for size in layout_of(group[0].column)])
    return [
        JacketType(f"J{number}", tuple(sorted(group, key=lambda each: order[each.name])))
        for number, group in enumerate(groups, 1)
    ]


def _site(column: Column) -> object:
    """What the columns of one sketch share, apart from their plies."""
    corner = None if column.section.is_circle else column.section.corner_radius
    ends = column.require_member("a jacket's sketch").ends
    return corner, ends == "cantilever", detailing_of(column), column.units


def _layers(column: Column) -> tuple[str, ...]:
    return tuple(layer.model_dump_json() for layer in column.jacket)


def layout_of(column: Column) -> Layout:
    """That of a wrapped column's jacket."""
    return Layout(
        plies=sum(layer.plies for layer in column.jacket),
        middle=sum(layer.plies for layer in column.jacket if layer.height is None),
        height=max(layer.height or 0.0 for layer in column.jacket),
        top=sum(layer.plies for layer in column.top().jacket),
    )


@dataclass(frozen=True, eq=False)
class _Family:
    """Columns in one jacket, with what it takes to price a heavier one."""

    columns: Group
    kind: object  # families join only if this is the same
    layout: Layout
    whole: float  # the fabric of one ply over their whole height, in mm²
    bases: float  # and of one ply over 1 mm at their bases
    tops: float  # likewise

    @classmethod
    def of(cls, columns: Group) -> "_Family":
        """Measure a group."""
        first, whole, bases, tops = columns[0].column, 0.0, 0.0, 0.0
        for each in columns:
            member = each.column.require_member("a jacket")
            girth = each.quantity * each.column.section.perimeter
            whole += girth * member.length
            bases += girth
            tops += 0 if member.ends == "cantilever" else girth
        frps = {one_layer(layer, 1, None).model_dump_json() for layer in first.jacket}
        kind = (_site(first), *frps) if len(frps) == 1 else object()
        return cls(columns, kind, layout_of(first), whole, bases, tops)

    def extra(self, layout: Layout) -> float:
        """The fabric that a heavier layout would add, in mm²."""
        new, old = (
            middle * self.whole
            + height * ((plies - middle) * self.bases + (top - middle) * self.tops)
            for plies, middle, height, top in (layout, self.layout)
        )
        return new - old


def _rounded_up(groups: list[Group], accepts: Callable[[Placed], bool], most: int) -> list[Group]:
    """Join groups in pairs, the cheapest first, while there are over `most`."""
    families: list[_Family] = []
    offers: list[tuple[float, int, int]] = []
    left: set[int] = set()

    def add(group: Group) -> None:
        """Take in a group, with what it would cost to join each of the others."""
        new = _Family.of(group)
        families.append(new)
        for number in left:
            other = families[number]
            if other.kind == new.kind:
                layout = _covering(new, other)
                cost = new.extra(layout) + other.extra(layout)
                heapq.heappush(offers, (cost, number, len(families) - 1))
        left.add(len(families) - 1)

    for group in groups:
        add(group)
    while len(left) > most and offers:
        _, one, other = heapq.heappop(offers)
        if not {one, other} <= left:
            continue
        joined = _joined(families[one], families[other], accepts)
        if joined:
            left -= {one, other}
            add(joined)
    return [families[number].columns for number in sorted(left)]


def _covering(one: _Family, other: _Family) -> Layout:
    """The least layout that covers both."""
    plies, middle, height, top = map(max, one.layout, other.layout)
    return Layout(plies, middle, height if plies > middle else 0.0, top)


def _joined(one: _Family, other: _Family, accepts: Callable[[Placed], bool]) -> Group | None:
    """Both families in the jacket that covers both; None if any column refuses it."""
    layout = _covering(one, other)
    layers = layers_of(one.columns[0].column.jacket[0], *layout)
    jacket = [layer.model_dump(exclude_unset=True) for layer in layers]
    joined = []
    for each in one.columns + other.columns:
        if layout_of(each.column) != layout:
            try:
                each = replace(each, column=each.column.replace({"jacket": jacket}))
            except InputError:  # such as a layer that is taller than this column
                return None
            if not accepts(each):
                return None
        joined.append(each)
    return tuple(joined)


@dataclass(frozen=True)
class Quantities:
    """One line of the bill, for all `count` members. Areas are in m², and grinding in m."""

    name: str
    material: str
    count: int
    net: float
    overlaps: float
    waste: float
    grinding: float
    fabric_cost: float | None  # None where there is no price
    grinding_cost: float | None

    @property
    def fabric(self) -> float:
        """The fabric to order."""
        return self.net + self.overlaps + self.waste

    @property
    def cost(self) -> float | None:
        """Of the fabric, and of the grinding if that has a price."""
        return None if self.fabric_cost is None else self.fabric_cost + (self.grinding_cost or 0)


class Billed(Protocol):
    """A type of jacket, of any kind of member."""

    @property
    def name(self) -> str:
        """As on the drawings."""

    @property
    def count(self) -> int:
        """How many members wear it."""

    @property
    def detailing(self) -> Detailing:
        """What its quantities assume."""

    def quantities(self) -> Iterator[Quantities]:
        """The lines of its members."""


def bill_of(types: Sequence[Billed]) -> list[Quantities]:
    """A line for each type and FRP, then the total."""
    lines = []
    for kind in types:
        parts = list(kind.quantities())
        for material in dict.fromkeys(part.material for part in parts):
            lines.append(_sum(kind.name, material, (p for p in parts if p.material == material)))
    return [*lines, _sum("Total", "", lines, sum(kind.count for kind in types))]


def quantities_of(placed: Placed) -> Iterator[Quantities]:
    """A line for each layer of a column. Each hoop ply has its own overlap; gaps are not deducted.

    The first line alone counts the columns and their corners.
    """
    column, times = placed.column, placed.quantity
    detailing, section = detailing_of(column), column.section
    corners = 4 if section.shape == "rectangle" and section.corner_radius else 0
    ground = (corners // 2 if column.u_wraps else corners) * _wrapped_at_all(column)
    for number, layer in enumerate(column.jacket):
        net = times * net_fabric(column, layer)
        overlaps = net * detailing.overlap / section.perimeter if layer.confines else 0.0
        count = times if number == 0 else 0
        yield quantities(placed.name, layer, detailing, count, net, overlaps, count * ground)


def quantities(
    name: str,
    layer: Jacket,
    detailing: Detailing,
    count: int,
    net: float,
    overlaps: float,
    ground: float,
) -> Quantities:
    """One line of the bill, with its waste and its costs.

    Args:
        name: Of the member.
        layer: Gives the FRP and its price.
        detailing: Gives the waste and the price of grinding.
        count: How many members the line counts.
        net: The fabric in m², without overlaps.
        overlaps: In m².
        ground: The length of the corners to be rounded, in mm.
    """
    waste = detailing.waste * (net + overlaps)
    return Quantities(
        name=name,
        material=layer.material or layer.fibre,
        count=count,
        net=net,
        overlaps=overlaps,
        waste=waste,
        grinding=ground / 1000,
        fabric_cost=_priced(net + overlaps + waste, layer.price),
        grinding_cost=_priced(ground / 1000, detailing.grinding_price),
    )


def _wrapped_at_all(column: Column) -> float:
    """The length in mm that has any layer on it."""
    member = column.require_member("a jacket's quantities")
    ends = [column] if member.ends == "cantilever" else [column, column.top()]
    reaches = (max((j.height or member.length for j in end.jacket), default=0) for end in ends)
    return min(member.length, sum(reaches))


def _priced(amount: float, price: float | None) -> float | None:
    return None if price is None else amount * price


def _sum(
    name: str, material: str, parts: Iterable[Quantities], count: int | None = None
) -> Quantities:
    """Several lines as one. A cost is known only if each line's is."""
    lines = list(parts)

    def cost(key: str) -> float | None:
        costs = [getattr(line, key) for line in lines]
        return None if None in costs else sum(costs)

    return Quantities(
        name=name,
        material=material,
        count=sum(line.count for line in lines) if count is None else count,
        net=sum(line.net for line in lines),
        overlaps=sum(line.overlaps for line in lines),
        waste=sum(line.waste for line in lines),
        grinding=sum(line.grinding for line in lines),
        fabric_cost=cost("fabric_cost"),
        grinding_cost=cost("grinding_cost"),
    )
