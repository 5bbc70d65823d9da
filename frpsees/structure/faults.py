"""The members of a layout that cannot stand, or that are in each other's way."""

from collections.abc import Iterator
from typing import Any

from frpsees.core.units import show
from frpsees.structure.layout import Layout
from frpsees.structure.main_frames import along_frames
from frpsees.structure.members import SQUARE, Beam, ColumnMember, Infill

_TOUCHING = 5.0  # mm: by so much two members may overlap


def faults_of(layout: Layout) -> Iterator[str]:
    """Each reason why a layout makes no frame, with the members at fault."""
    yield from _floating_beams(layout)
    yield from _unsupported(layout)
    yield from _too_short(layout)
    yield from _rocking_walls(layout)
    for member in layout.members if len(layout.grid.axes) == 1 else ():
        if abs(member.angle) > SQUARE:
            yield (
                f"column {member.name}: a plane frame cannot follow its `angle`; expected "
                f"{along_frames(layout)}"
            )
    is_on_lines = all(bay in layout.grid.bays for (bay, _), _ in layout.spans)
    has_skew_infills = any(0 not in each.direction for each in layout.infills)
    if layout.grid.points or layout.walls or has_skew_infills or not is_on_lines:
        for storey in layout.grid.levels:
            yield from _overlaps(layout, storey)


def _floating_beams(layout: Layout) -> Iterator[str]:
    """Beams that were asked for by name, but do not run from a column to a column."""
    entries, somewhere = layout.beam_entries, {spot for spot, _ in layout.spans}
    for span, beam in entries.found.items():
        (bay, height), floor = span
        source = (
            layout.tables.beams[entries.introduced[span]] if span in entries.introduced else None
        )
        is_set_back = (source or beam.entry).floors is None and (bay, height) in somewhere
        is_built = span in layout.spans or layout.is_in_wall(span)
        if (beam.named or source) and not is_built and not is_set_back:
            nodes = layout.landings if height else layout.nodes
            loose = bay.start if (bay.start, floor) not in nodes else bay.end
            kind = "landing" if height else "beam"
            yield f"{kind} {bay}/{floor} floats: there is no column at {loose} to carry it"


def _unsupported(layout: Layout) -> Iterator[str]:
    """Storeys with no column, and columns and walls that nothing below carries."""
    for storey in sorted(set(layout.grid.levels) - {each.storey for each in layout.members}):
        yield f"storey {storey} has no columns"
    carried = {node for member in layout.members for node in member.heads}
    for joint in layout.joints:
        far_ends = (beam.nodes[1 - end] for beam, end in joint.beams)
        if joint.above and not joint.below and carried.isdisjoint(far_ends):
            yield (
                f"column {joint.above.name} floats: there is no column under it, and no beam "
                "from it to one"
            )
    for wall, (lowest, *_) in layout.walls.items():
        for place in wall.ends if wall.storey > 1 else ():
            if layout.nodes[place, wall.storey - 1] not in carried:
                yield f"wall {lowest.name} floats: there is no wall or column under it at {place}"


def _too_short(layout: Layout) -> Iterator[str]:
    """Members that their joints or a parapet leave too short to bend."""
    units = layout.tables.units
    for member in layout.members:
        clear = min(member.clear_height(axis) for axis in layout.grid.axes)
        sizes = member.column.section.extent
        if clear < (2 * min(sizes) if member.wall else max(sizes)):
            yield (
                f"{member.kind} {member.name}: beams and parapets leave it a clear height of only "
                f"{show(max(clear, 0), 'mm', units)}"
            )
        elif any((bars.lap_length or 0) > clear for bars in member.column.bars):
            yield f"{member.kind} {member.name}: its lap is longer than its clear height"
    for beam in layout.beams:
        section = min(beam.sections, key=lambda each: min(each.width, each.depth))
        if beam.clear_span < section.depth:
            left = show(beam.clear_span, "mm", units)
            yield f"beam {beam.name}: the columns leave it a clear span of only {left}"
        if section.cover + 20 > 0.4 * min(section.width, section.depth):
            yield f"beam {beam.name}: its cover leaves no core"
        flange = section.flange
        if flange and (flange.width < section.width or flange.thickness >= section.depth):
            yield f"beam {beam.name}: expected a flange as wide as the web, and thinner than it"
        free = section.depth - (flange.thickness if flange else 0.0)
        if section.jacket and (section.jacket.bonded_depth or 0) > free + 0.5:
            most = show(free, "mm", units)
            yield f"beam {beam.name}: expected a jacket.bonded_depth of at most {most}"
    for infill in layout.infills:
        if infill.clear_length <= 0:
            yield f"infill {infill.name}: the columns leave no room for it"


def _rocking_walls(layout: Layout) -> Iterator[str]:
    """Walls whose springs would do nothing, since a wall turns by lifting one end."""
    for wall, (lowest, *_) in layout.walls.items():
        springs = [layout.footings.get(node) for node in lowest.feet]
        if any(each and each.rotational and not each.vertical for each in springs):
            yield (
                f"footings: wall {wall.name} rocks on the `vertical` springs at the places along "
                "it, so give those too"
            )


def _overlaps(layout: Layout, storey: int) -> Iterator[str]:
    """Any two members of a storey that are in one place, but do not meet at a node."""
    import shapely

    shapes: dict[Any, Any] = {}
    for member in layout.members:
        if member.storey == storey and member.piece in ("", "a"):
            shapes[member] = shapely.Polygon(member.outline(-_TOUCHING))
    for beam in (each for each in layout.beams if each.floor == storey):
        shapes[beam] = shapely.LineString([node.plan for node in beam.nodes])
    for infill in (each for each in layout.infills if each.storey == storey):
        shapes[infill] = shapely.LineString([node.plan for node in infill.heads])
    members, drawn = list(shapes), list(shapes.values())
    pairs = shapely.STRtree(drawn).query(drawn, "intersects").T if drawn else ()
    for first, second in sorted(map(tuple, pairs)):
        one, other = members[first], members[second]
        if first < second and _clash(one, other):
            yield (
                f"{_kind(one)} {one.name} and {_kind(other)} {other.name} overlap; move one, or "
                "let them meet at a place that both name"
            )


def _clash(one: ColumnMember | Beam | Infill, other: ColumnMember | Beam | Infill) -> bool:
    """Of two whose plans touch. Members may share a place, but no two walls a length."""
    shared = _places(one) & _places(other)
    if isinstance(one, Beam) and isinstance(other, Beam):
        return one.height == other.height and not shared
    if isinstance(one, Beam) and isinstance(other, Infill):
        return False  # masonry may stand under a beam
    return len(shared) > 1 if _kind(one) == _kind(other) == "wall" and shared else not shared


def _places(member: ColumnMember | Beam | Infill) -> set[str]:
    if isinstance(member, ColumnMember):
        return {node.place for node in member.feet}
    return {node.place for node in (member.nodes if isinstance(member, Beam) else member.heads)}


def _kind(member: ColumnMember | Beam | Infill) -> str:
    if isinstance(member, ColumnMember):
        return member.kind
    return "beam" if isinstance(member, Beam) else "infill"
