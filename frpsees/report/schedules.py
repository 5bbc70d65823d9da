"""A building's input as schedules, in which members that are alike share a row."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from frpsees.assessment.retrofit.tables import section_text, size
from frpsees.column import Bars, Column, Jacket, Ties
from frpsees.column.notation import BarSet, BarSize, TieSet
from frpsees.core.summary import Number, Summary, rounded
from frpsees.core.units import GRAVITY, Units, displayed, show
from frpsees.structure.building import Building
from frpsees.structure.members import Beam, ColumnMember, Infill, Joint, place_and_storey
from frpsees.structure.structure import Structure
from frpsees.structure.tables import Footings
from frpsees.structure.weights import entry_of_each_floor

Member = ColumnMember | Beam | Joint | Infill
Cells = dict[str, str]  # of one row, by their headings
_ON_COLUMNS = (
    "A column's depth is along x, unless an angle from x is given. The bracket after its bars has "
    "their numbers along the width and along the depth."
)


def schedules(building: Building, structure: Structure) -> list[Summary]:
    """The floors, and a table for each kind of member that there is."""
    units = building.units
    columns = [each for each in structure.columns if not each.is_wall]
    tables = [
        _floors(building, structure),
        _points(building),
        _schedule("Columns", "Storeys", columns, units, _ON_COLUMNS),
        _schedule("Walls", "Storeys", [each for each in structure.columns if each.is_wall], units),
        _schedule("Beams", "Floors", structure.beams, units),
        _schedule("Joints", "Floors", [j for j in structure.joints if j.beams], units),
        _schedule("Infills", "Storeys", structure.infills, units),
        _footings(structure, units),
        _balconies(building),
    ]
    return [table for table in tables if table.rows]


def cells_of(member: Member, units: Units) -> Cells:
    """What a schedule says of a member. Those with the same cells are alike."""
    match member:
        case ColumnMember(is_wall=True):
            return _wall(member, units)
        case ColumnMember():
            return _column(member, units)
        case Beam():
            return _beam(member, units)
        case Joint():
            return _joint(member, units)
    return _infill(member, units)


def numbers_text(numbers: Iterable[int]) -> str:
    """Storeys or floors, as in "1–3, 5"."""
    runs = groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return ", ".join("–".join(map(str, dict.fromkeys([s[0], s[-1]]))) for s in spans)


def whereabouts(names: Iterable[str], everyone: Iterable[str] = ()) -> list[tuple[str, str]]:
    """The storeys and the places of members with names such as "A1/2", in as few pairs as do.

    Args:
        names: Of some members of one kind.
        everyone: Of all of that kind, so that a whole storey can be called "all".
    """
    own, whole = _by_storey(names), _by_storey(everyone)
    alike: dict[str, list[int]] = {}
    for storey, places in sorted(own.items()):
        is_all = len(places) > 2 and len(places) == len(whole.get(storey, ()))
        alike.setdefault("all" if is_all else ", ".join(places), []).append(storey)
    return [(numbers_text(storeys), places) for places, storeys in alike.items()]


def members_text(names: Sequence[str], kind: str, level: str) -> str:
    """Some members in a sentence, as in "For 4 columns. Storeys 1–2: A1, A2."."""
    parts = [f"For {len(names)} {kind}{'s' if len(names) > 1 else ''}."]
    for numbers, places in whereabouts(names):
        parts.append(f"{level.capitalize()}{'' if numbers.isdigit() else 's'} {numbers}: {places}.")
    return " ".join(parts)


def _by_storey(names: Iterable[str]) -> dict[int, list[str]]:
    found: dict[int, list[str]] = {}
    for name in names:
        place, storey = place_and_storey(name)
        found.setdefault(int(storey), []).append(place)
    return found


def _schedule(
    title: str, level: str, members: Sequence[Member], units: Units, note: str = ""
) -> Summary:
    alike: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for member in members:
        alike.setdefault(tuple(cells_of(member, units).items()), []).append(member.name)
    everyone = [each.name for each in members if title not in ("Walls", "Infills")]
    rows = [
        {level: storeys, "At": places, **dict(cells)}
        for cells, names in alike.items()
        for storeys, places in whereabouts(names, everyone)
    ]
    return table_of_cells(title, sorted(rows, key=lambda row: first_number(row[level])), note)


def first_number(numbers: str) -> int:
    """The lowest of those that `numbers_text` wrote."""
    return int(numbers.replace("–", ",").split(",")[0])


def table_of_cells(title: str, rows: Sequence[Cells], note: str = "") -> Summary:
    """A table with each heading under which any row has something."""
    header = [key for key in (rows[0] if rows else ()) if any(row[key] for row in rows)]
    return Summary(title, [[row[key] for key in header] for row in rows], header, note)


def _floors(building: Building, structure: Structure) -> Summary:
    units, entries = building.units, entry_of_each_floor(building)
    length, force = (displayed(unit, units)[0] for unit in ("mm", "kN"))
    rows = []
    for number, floor in enumerate(structure.floors, 1):
        centre = ", ".join(rounded(each, "mm", units) for each in structure.in_file(floor.centre))
        entry = building.floors[entries[number]]
        width = f" over a width of {show(entry.width, 'mm', units)}" if entry.width else ""
        on_columns = (
            f"{at} {show(load, 'kN', units)}" for at, load in (entry.on_columns or {}).items()
        )
        cells = {
            "Floor": str(number),
            f"Height of the storey ({length})": size(structure.storey_heights[number - 1], units),
            f"Level ({length})": size(floor.height, units),
            f"Weight in the earthquake ({force})": rounded(
                floor.mass * GRAVITY / 1000, "kN", units
            ),
            "Load": show(entry.load, "kPa", units) + width if entry.load else "",
            "On the columns": ", ".join(on_columns),
            "Outline": entry.outline or "",
            "Voids": ", ".join(entry.voids or ()),
            f"Centre of mass, x and y ({length})": centre if structure.is_spatial else "",
        }
        rows.append(cells)
    note = "Storeys are measured between the centrelines of the beams."
    note += " Coordinates, here and of the places, are the file's." if structure.angle else ""
    return table_of_cells("Floors", rows, note)


def _points(building: Building) -> Summary:
    rows = [
        {"Place": name, "x": size(x, building.units), "y": size(y, building.units)}
        for name, (x, y) in building.building.points.items()
    ]
    return table_of_cells("Places off the grid", rows)


def _footings(structure: Structure, units: Units) -> Summary:
    alike: dict[Footings, list[str]] = {}
    for node, springs in structure.footings.items():
        alike.setdefault(springs, []).append(node.place)
    moment, force = (displayed(unit, units)[0] for unit in ("kN·m", "kN/mm"))
    rows = [
        {
            "At": ", ".join(places),
            f"Rotational ({moment}/rad)": _spring(springs.rotational, "kN·m", units),
            f"Horizontal ({force})": _spring(springs.horizontal, "kN/mm", units),
            f"Vertical ({force})": _spring(springs.vertical, "kN/mm", units),
        }
        for springs, places in alike.items()
    ]
    return table_of_cells("Springs at the footings", rows)


def _balconies(building: Building) -> Summary:
    units = building.units
    rows = [
        {
            "Floors": numbers_text(each.floors or building.building.levels),
            "At": ", ".join(each.between),
            "Overhang": size(each.overhang, units) if each.overhang else "",
            "Removed": "yes" if each.missing else "",
            "Load": show(each.load, "kPa", units) if each.load else "",
        }
        for each in building.balconies
    ]
    return table_of_cells(
        "Balconies", rows, "A later row amends an earlier one." if rows[1:] else ""
    )


def _spring(stiffness: float | None, unit: str, units: Units) -> str:
    return rounded(stiffness, unit, units) if stiffness else ""


def _strength(value: float | None, units: Units) -> str:
    return "" if value is None else Number(f"{value * displayed('MPa', units)[1]:.4g}")


def _bar(bar: BarSize | Bars | Ties, units: Units) -> str:
    name = bar.name if isinstance(bar, BarSize) else bar.size
    return name or f"Ø{size(bar.diameter, units)}"


def _counted(count: int, bar: str) -> str:
    return f"{count}{bar}" if bar.startswith("Ø") else f"{count}\u00a0{bar}"


def _column(member: ColumnMember, units: Units) -> Cells:
    column = member.column
    section = column.section
    return {
        "Width × depth": section_text(column, units),
        "Angle": f"{round(member.angle, 1):g}°" if round(member.angle, 1) else "",
        "Cover": size(section.cover or 0, units),
        "Corner radius": "" if section.is_circle else size(section.radius, units),
        "fc": _strength(column.concrete.fc, units),
        "Bars": " + ".join(_group(column, group, units) for group in column.bars),
        "fy": ", ".join(dict.fromkeys(_strength(group.fy, units) for group in column.bars)),
        "Lap": ", ".join(size(g.lap_length, units) for g in column.bars if g.lap_length),
        "Ties": _hoops(column.ties, units) if column.ties else "none",
        "fyw": _strength(column.ties.fy if column.ties else None, units),
        "Parapet": ", ".join(f"{size(h, units)} along {a}" for a, h in member.parapets.items()),
    }


def _wall(member: ColumnMember, units: Units) -> Cells:
    column, cells = member.column, _column(member, units)
    thickness, length = (size(each, units) for each in sorted(column.section.extent))
    ties = column.ties
    return {
        "Thickness × length": f"{thickness} × {length}",
        **{key: cells[key] for key in ("Cover", "fc")},
        "Vertical bars, in all": cells["Bars"],
        "Horizontal, on each face": f"{_bar(ties, units)} at {size(ties.spacing, units)}"
        if ties
        else "",
        **{key: cells[key] for key in ("fy", "Lap")},
    }


def _group(column: Column, group: Bars, units: Units) -> str:
    count = sum(bar.group == group for bar in column.placed_bars)
    parts = [_counted(count, _bar(group, units))]
    if group.per_width:
        parts.append(f"({group.per_width}\u00a0×\u00a0{group.per_depth})")
    if group.surface == "plain":
        parts.append("plain")
    if group.corrosion_loss:
        parts.append(f"{group.corrosion_loss:.0%} corroded")
    return " ".join(parts)


def _hoops(ties: Ties, units: Units) -> str:
    parts = [f"{_bar(ties, units)} at {size(ties.spacing, units)}"]
    if ties.middle_spacing and ties.end_length:
        beyond = size(ties.end_length, units)
        parts.append(f"at {size(ties.middle_spacing, units)} beyond {beyond}")
    if (ties.legs_along_width, ties.legs_along_depth) != (2, 2):
        parts.append(f"{ties.legs_along_width:g} × {ties.legs_along_depth:g} legs")
    parts.append("spiral" if ties.kind == "spiral" else f"{ties.hook_angle:g}° hooks")
    return ", ".join(parts)


def _bars(sets: Iterable[BarSet], units: Units) -> str:
    return " + ".join(_counted(each.count, _bar(each.size, units)) for each in sets)


def _ties(ties: TieSet | None, units: Units) -> str:
    if ties is None:
        return "none"
    spacings = "/".join(size(s, units) for s in (ties.spacing, ties.middle_spacing) if s)
    return f"{_bar(ties.size, units)} at {spacings}" + (f", {ties.legs} legs" if ties.legs else "")


def _beam(beam: Beam, units: Units) -> Cells:
    section = beam.midspan
    top, bottom = (
        " and ".join(dict.fromkeys(_bars(getattr(end, face), units) for end in beam.sections))
        for face in ("top", "bottom")
    )
    span, flange = _bars(section.bottom, units), section.flange
    slab = f"{size(flange.width, units)} × {size(flange.thickness, units)}" if flange else ""
    return {
        "Width × depth": f"{size(section.width, units)} × {size(section.depth, units)}",
        "Landing at": size(beam.height, units) if beam.height else "",
        "Flange": f"{slab}, {flange.bars}" if flange and flange.bars else slab,
        "Cover": size(section.cover, units),
        "fc": _strength(section.fc, units),
        "Top, at the ends": top,
        "Bottom, at the ends": bottom,
        "Bottom, in the span": "" if span == bottom else span,
        "fy": _strength(section.fy, units) + (" plain" if section.has_plain_bars else ""),
        "Stirrups": _ties(section.stirrups, units),
        "fyw": _strength(section.fyw if section.stirrups else None, units),
    }


def _joint(joint: Joint, units: Units) -> Cells:
    return {
        "Ties through the joint": _ties(joint.ties, units),
        "fyw": _strength(joint.fyw if joint.ties else None, units),
    }


def _infill(infill: Infill, units: Units) -> Cells:
    masonry = infill.masonry
    return {
        "Thickness": size(masonry.thickness or 0, units),
        "Strength": _strength(masonry.strength, units),
        "Shear strength": _strength(masonry.shear_strength, units),
        "Modulus": _strength(masonry.modulus, units),
        "Openings": f"{masonry.openings:.0%}" if masonry.openings else "none",
    }


def frp_schedule(layers: Iterable[Jacket], units: Units) -> Summary:
    """The properties of each FRP that the jackets are made of."""
    length, stress = (displayed(unit, units)[0] for unit in ("mm", "MPa"))
    rows = (
        (
            layer.material or layer.fibre,
            ", ".join(filter(None, [layer.fibre, layer.basis])).replace("-", " "),
            Number(f"{layer.ply_thickness * displayed('mm', units)[1]:.3g}"),
            rounded(layer.modulus, "MPa", units),
            rounded(layer.strength, "MPa", units),
            rounded(layer.rupture_strain, "%"),
        )
        for layer in layers
    )
    header = ["FRP", "Kind", f"One ply ({length})", f"Modulus ({stress})", f"Strength ({stress})"]
    return Summary("The FRP", list(dict.fromkeys(rows)), [*header, "Rupture strain (%)"])
