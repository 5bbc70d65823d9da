"""The situations to check, and what a verdict must be told. Nothing left out may flatter it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from frpsees.codes.sheets import unloaded, unwrapped
from frpsees.column import Column, Jacket, Load, Member, Ties
from frpsees.column.assessment import Demand, Forces, LoadCase
from frpsees.column.caching import remembered_by
from frpsees.core.data import Caution
from frpsees.core.errors import InputError
from frpsees.core.steps import Calculation, Sheet
from frpsees.guidelines import chord_rotation, lap_splice
from frpsees.laws.confinement import CONFINEMENT_OF_CONCRETE, sides
from frpsees.structure.building import Building

BASE, GRAVITY = "base", "gravity"
WITH_DRIFT = " + drift"  # ends the name of a case that has a combination's axial load
_CANTILEVER, _NO_LOAD = Member.model_construct(), Load.model_construct()
_STEEPEST = 20  # degrees
# The effective length over the clear height: free to sway, and braced with ends not quite rigid.
_LENGTH_FACTORS = {"cantilever": (2.0, 0.8), "fixed": (1.0, 0.65), "pinned": (1.0, 1.0)}
_OF_A_BARE_MEMBER = "units", "section", "concrete", "bars", "ties", "member"


@dataclass(frozen=True)
class Case:
    """`column` is turned, loaded and shortened as the case asks."""

    name: str
    direction: str  # "depth", "width", or "both" where the two are alike
    column: Column
    drift: float | None = None  # the case's own
    shortened_from: float | None = None  # mm
    rotation: Calculation | None = None  # the demand, once it is known
    curvature_ductility: float | None = None
    shear: float | None = None  # kN, from a frame analysis
    span: float | None = None  # mm: the shear span, likewise
    effective_length: float = 0.0  # mm, of a case under its axial load alone
    gravity_load: float | None = None  # kN: the column's own, if it is given
    foot: Column | None = None  # in a case of the top end, the column as its foot has it
    lasting: bool = False  # whether that load acts with no earthquake
    wall_height: float | None = None  # mm, if the member is one storey of a wall
    together: str | None = None  # what it shares with a case across that acts at the same time

    @property
    def shear_span(self) -> float:
        """In mm: that of the frame analysis, or else the member's."""
        return self.span or self.column.require_member("an assessment").shear_span

    def spanning(self, zone: Column) -> Column:
        """A length of the column, as a cantilever of the case's shear span."""
        if self.span is None:
            return zone
        return zone.model_copy(update={"member": _CANTILEVER.changed(length=self.span)})

    @property
    def is_loaded(self) -> bool:
        """Whether the case has a lateral demand."""
        return self.rotation is not None or self.curvature_ductility is not None

    def wrapped_like(self, other: Column) -> "Case":
        """A wall moves the hinge along the column, so there only a full-height layer counts.

        Vertical plies are not anchored, so they count only between pinned ends.
        """
        member = other.require_member("an assessment")
        span = member.shear_span
        layers = [
            layer
            if (layer.height or span) < span or layer.base_only
            else layer.changed(height=None)
            for layer in other.jacket
            if not layer.is_vertical or (member.ends == "pinned" and layer.height is None)
        ]
        jacket = tuple(layer for layer in layers if not (self.shortened_from and layer.height))
        if self.direction == "width":
            jacket = tuple(layer.turned() for layer in jacket)
        elif self.direction == "both":  # the worse way is across the legs of any U-wrap
            jacket = tuple(j.turned() if j.legs_along == "depth" else j for j in jacket)
        return replace(self, column=self.column.model_copy(update={"jacket": jacket}))

    def at_each_end(self) -> list["Case"]:
        """The case itself; and that of a fixed top too, where the top has less jacket."""
        is_fixed = self.column.require_member("an assessment").ends == "fixed"
        if not (is_fixed and any(layer.base_only for layer in self.column.jacket)):
            return [self]
        top = replace(self, name=f"{self.name}, top", column=self.column.top(), foot=self.column)
        return [self, top]


def demand_of(column: Column) -> Demand:
    """The column's [demand], or an empty one."""
    return column.demand or Demand.model_validate({})


def seismic_cases(column: Column) -> Iterator[Case]:
    """All bare. With no demand at all, the column's own load gives its capacities."""
    demand, member = demand_of(column), column.require_member("an assessment")
    if member.ends == "pinned":
        if demand.is_lateral or demand.case:
            raise InputError(
                "member.ends: a pinned column takes no lateral demand; expected cantilever or fixed"
            )
        return
    own_load = demand.is_lateral or not (demand.case or demand.is_gravity or demand.forces)
    steep = column.mortar or any(layer.angle > _STEEPEST for layer in column.jacket)
    if steep and (own_load or demand.case):
        raise InputError(
            f"jacket: mortar, and plies more than {_STEEPEST}° off the hoop direction, strengthen "
            "the hinge and so raise the shear demand, which no check here covers; expected hoop "
            "plies alone (`pushover` shows what the others do)"
        )
    entries = [(case.name or f"case {n}", case) for n, case in enumerate(demand.case, 1)]
    if len({BASE, GRAVITY, *dict(entries)}) < len(entries) + 2:
        raise InputError(f"demand.case: expected names that differ, and not {BASE} or {GRAVITY}")
    for label in {case.together for _, case in entries} - {None}:
        if {case.direction for _, case in entries if case.together == label} != {"depth", "width"}:
            raise InputError(
                f"demand.case: those with together = '{label}' need a direction each, with one "
                "along the depth and one along the width"
            )
    if own_load:
        entries = [(BASE, LoadCase.model_construct()), *entries, *_seismic_extremes(demand)]
    ways = {
        asked: directions(column, asked or demand.direction)
        for asked in {entry.direction for _, entry in entries}
    }
    gravity = column.axial_load if column.load.is_given else None
    for name, entry in entries:
        length = entry.length or member.length
        if length > member.length:
            raise InputError(f"demand.case: '{name}' is longer than the member")
        axial = column.axial_load if entry.axial is None else entry.axial
        shorter = member.changed(length=length)
        for direction, turned in ways[entry.direction]:
            loaded = under(turned, axial).model_copy(update={"member": shorter})
            whole = member.length if length < member.length else None
            shear = None if entry.shear is None else abs(entry.shear)
            case = Case(
                name,
                direction,
                loaded,
                entry.drift,
                whole,
                shear=shear,
                span=entry.shear_span,
                gravity_load=gravity,
                wall_height=entry.wall_height,
                together=entry.together,
            )
            yield case
            if any(group.corrosion_loss for group in column.bars):
                yield replace(case, name=f"{name}, uncorroded", column=_sound(loaded))


def combinations(demand: Demand) -> list[tuple[str, Forces]]:
    """Each of [[demand.forces]], with its name or else its number."""
    return [(each.name or f"combination {n}", each) for n, each in enumerate(demand.forces, 1)]


def _seismic_extremes(demand: Demand) -> list[tuple[str, LoadCase]]:
    """The least and the most axial load of the seismic combinations, which the hinge must bear."""
    seismic = [(each.axial, name) for name, each in combinations(demand) if each.seismic]
    extremes = dict.fromkeys([min(seismic), max(seismic)] if seismic else [])
    return [(name + WITH_DRIFT, LoadCase.model_construct(axial=axial)) for axial, name in extremes]


def _sound(column: Column) -> Column:
    """Corrosion is local, so the hinge may still bring the shear of whole bars."""
    bars = tuple(group.changed(corrosion_loss=0.0) for group in column.bars)
    return column.model_copy(update={"bars": bars})


def effective_length(column: Column, direction: str) -> float:
    """In mm, from the member's ends and what the demand says. Of "both" directions, the longer."""
    demand, member = demand_of(column), column.require_member("buckling")
    if member.ends == "pinned" and demand.braced is False and not demand.effective_length_factor:
        raise InputError("demand.braced: a pinned column that can sway is a mechanism")
    factor = demand.effective_length_factor or _LENGTH_FACTORS[member.ends][bool(demand.braced)]
    given = {"depth": demand.effective_length_depth, "width": demand.effective_length_width}
    ways = given if direction == "both" else [direction]
    return max(given[way] or factor * member.length for way in ways)


def gravity_cases(column: Column, seismic: list[Case], factored: float | None) -> Iterator[Case]:
    """The `factored` gravity load, and the extremes of the others, on the whole length."""
    demand, offset = demand_of(column), column.load.eccentricity
    own = [(column.axial_load, BASE, offset)]
    lasting = own if column.axial_load or not (demand.is_gravity or demand.forces) else []
    passing = [(case.column.axial_load, case.name, offset) for case in seismic]
    loads = [max(passing)] if passing and max(passing)[0] > column.axial_load else []
    loads += [load for load in passing if load[0] < 0]
    for is_seismic, kind in ((True, loads), (False, lasting)):
        named = [
            (f.axial, name, 0.0) for name, f in combinations(demand) if f.seismic == is_seismic
        ]
        kind += [max(named)] if named else []
    if factored is not None:
        eccentricity = offset if demand.eccentricity is None else demand.eccentricity
        lasting.append((factored, GRAVITY, eccentricity))
    ways = [(*way, effective_length(column, way[0])) for way in directions(column, "both")]
    for load in dict.fromkeys(loads + lasting):
        for direction, turned, length in ways:
            loaded = under(turned, load[0], load[2] * (direction != "width"))
            yield Case(load[1], direction, loaded, effective_length=length, lasting=load in lasting)


def under(column: Column, axial: float, eccentricity: float = 0.0) -> Column:
    """The column under another load, in kN, at an eccentricity in mm."""
    load = _NO_LOAD.changed(axial=float(axial), eccentricity=float(eccentricity))
    return column.model_copy(update={"load": load})


def directions(column: Column, asked: str) -> list[tuple[str, Column]]:
    """The bare column turned each way that is asked for, or once if both are alike.

    Its load is left as it is, since each case has its own.
    """
    dropped = dict.fromkeys(["mortar", "measured", "demand", "assessment"])
    plain = column.model_copy(update={"jacket": (), **dropped})
    if asked == "depth":
        return [(asked, plain)]
    changes = _turning(plain)
    turned = plain.model_copy(update=changes)
    if asked == "width":
        return [(asked, turned)]
    return [("depth", plain), ("width", turned)] if changes else [("both", plain)]


@remembered_by(*_OF_A_BARE_MEMBER)
def _turning(column: Column) -> dict[str, object]:
    """The tables that change as a bare column is turned."""
    turned, tables = dict(column.turned()), ("section", "bars", "ties")
    return {table: turned[table] for table in tables if turned[table] != getattr(column, table)}


@remembered_by(*_OF_A_BARE_MEMBER)
def hinge_region(column: Column) -> Calculation:
    """The height in mm that a layer must cover to count in the hinge."""
    column = unloaded(unwrapped(column))
    member, lap = column.require_member("an assessment"), lap_splice.lapped_bars(column)
    sheet = Sheet(
        CONFINEMENT_OF_CONCRETE, Ls=member.shear_span, L=member.length, b=sides(column)[1]
    )
    sheet.given(ls=max(group.lap_length or 0 for group in column.bars) if lap else 0.0)
    sheet.include(chord_rotation.hinge_length(column))
    sheet.let("H_min", "min(Ls, max(Lpl, ls, b, L/6, 450))", "mm", meaning="hinge region")
    return sheet.done()


def in_hinge(column: Column) -> Column:
    """The column with the least jacket and ties that its hinge region has anywhere."""
    return column.model_copy(update=_least_in_hinge(column))


@remembered_by(*_OF_A_BARE_MEMBER, "jacket")
def _least_in_hinge(column: Column) -> dict[str, object]:
    weakest = column.at(hinge_region(column).value - 0.5)
    plies: dict[Jacket, float] = {}  # like layers act as one
    for layer in weakest.jacket:
        ply = layer.changed(height=None, base_only=False, plies=1.0)
        plies[ply] = plies.get(ply, 0.0) + layer.plies
    jacket = tuple(ply.changed(plies=count) for ply, count in plies.items())
    return {"ties": weakest.ties, "jacket": jacket}


ASSUMED_HOOKS = Caution(
    code="assumed-hooks",
    message="The ties' hook angle is not given, so they are taken to have 90° hooks, which open. "
    "Give ties.hook_angle if you know it.",
)


def with_worst_hooks(ties: Ties | None) -> Ties | None:
    """The ties, with 90° hooks unless their angle was given."""
    if ties and ties.has_unknown_hooks:
        return ties.model_copy(update={"hook_angle": 90.0})
    return ties


def completed_column(column: Column) -> tuple[Column, list[Caution]]:
    """The column as a verdict takes it, and the warnings that say what was assumed.

    Raises:
        InputError: Something is missing for which no value is always the worse one.
    """
    problems = list(_missing(column))
    if problems:
        raise InputError(*problems, source=column.name)
    ties = with_worst_hooks(column.ties)
    assumed = [] if ties is column.ties else [ASSUMED_HOOKS]
    changes: dict[str, object] = {"ties": ties}
    if column.demand and column.demand.forces:
        span = column.require_member("an assessment").shear_span / 1000
        forces = tuple(_in_equilibrium(each, span) for each in column.demand.forces)
        if forces != column.demand.forces:
            changes["demand"] = column.demand.model_copy(update={"forces": forces})
            message = (
                "A combination gives a moment without its shear, or a shear without its moment. "
                "The other is taken from statics, over the shear span."
            )
            assumed.append(Caution(code="assumed-forces", message=message))
    return column.model_copy(update=changes), assumed


def completed_building(building: Building) -> tuple[Building, list[Caution]]:
    """The building with 90° hooks wherever their angle is not given, and the warning of that."""
    unknown = [bool(entry.ties and entry.ties.has_unknown_hooks) for entry in building.columns]
    entries = tuple(
        entry.model_copy(update={"ties": with_worst_hooks(entry.ties)}) if is_unknown else entry
        for entry, is_unknown in zip(building.columns, unknown, strict=True)
    )
    assumed = [ASSUMED_HOOKS] if any(unknown) else []
    return building.model_copy(update={"columns": entries}), assumed


def _missing(column: Column) -> Iterator[str]:
    demand = demand_of(column)
    if column.member and demand.asks_anything and "ends" not in column.member.model_fields_set:
        yield (
            "member.ends: missing; a verdict needs it, since fixed ends double the shear and a "
            "cantilever doubles the buckling length. Expected fixed, cantilever or pinned"
        )
    has_own_load = demand.is_lateral and not any(each.seismic for each in demand.forces)
    needs_load = has_own_load or any(case.axial is None for case in demand.case)
    if needs_load and not column.load.is_given:
        yield (
            "load.axial: missing; a verdict needs the axial load that acts with the drift. "
            "Write 0 if there is none"
        )
    if demand.dead is not None and demand.live is None:
        yield "demand.live: missing; it goes with dead. Write 0 if there is none"
    for name, forces in combinations(demand):
        if "axial" not in forces.model_fields_set:
            yield f"demand.forces: '{name}' has no axial. Write 0 if there is none"


def _in_equilibrium(forces: Forces, shear_span: float) -> Forces:
    """The forces, with the shear of a lone moment and the moment of a lone shear. In kN and m."""
    changes = {}
    for way in ("depth", "width"):
        moment, shear = f"moment_{way}", f"shear_{way}"
        if shear not in forces.model_fields_set:
            changes[shear] = getattr(forces, moment) / shear_span
        if moment not in forces.model_fields_set:
            changes[moment] = getattr(forces, shear) * shear_span
    return forces.model_copy(update=changes)
