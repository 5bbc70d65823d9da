"""What an engineer would try next where no jacket of hoop plies will do."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from frpsees.assessment.assess.result import plies_text
from frpsees.assessment.cases import demand_of, effective_length, under
from frpsees.assessment.checks.column import checks_of
from frpsees.assessment.design import other_jackets
from frpsees.assessment.design.sizing import Sizing
from frpsees.assessment.verdict import Check
from frpsees.codes.catalogue import code_of
from frpsees.codes.sheets import dimension
from frpsees.column import Column
from frpsees.core.data import Data
from frpsees.core.errors import InputError
from frpsees.core.units import INCH
from frpsees.guidelines import lap_splice, maalej
from frpsees.guidelines.inputs import factored
from frpsees.laws.confinement import is_oblong, sides
from frpsees.laws.maalej import SOURCE as MAALEJ

Kind = Literal[
    "free-height",
    "less-demand",
    "knowledge",
    "bracing",
    "welded-laps",
    "corner-radius",
    "mortar",
    "vertical-plies",
    "steel-jacket",
    "concrete-jacket",
]
_AXIAL = {"axial", "slenderness"}
_BY_LAPS = {"lap-splice", "lap-splice-length", "chord-rotation", "safety-net"}
_BENDING = {"slenderness", "biaxial-bending"}


class Remedy(Data):
    """One thing to try, and whether it passes. It is a first sizing, not a finished design."""

    kind: Kind
    works: bool
    description: str
    plies: int | None = Field(default=None, description="Of hoop FRP that go with it")
    changes: dict[str, Any] = Field(
        default={}, description="To the column's keys, where `design` can then confirm it"
    )


def remedies(sizing: Sizing) -> tuple[Remedy, ...]:
    """Each that applies to the column, from the least work to the most."""
    if sizing.plies is not None:  # a jacket will do, but it is too thick to lay
        return tuple(_corner_radius(sizing))
    basis, bare = sizing.basis, sizing.bare
    failed = [check for check in checks_of(basis, bare) if check.passes is False]
    found = [
        *_knowledge(sizing),
        *_free_height(sizing),
        *_bracing(sizing, failed),
        *_welded_laps(sizing, failed),
        *_corner_radius(sizing),
        *_mortar(sizing, failed),
        *_vertical_plies(sizing, failed),
    ]
    works, text = other_jackets.steel(basis, bare, failed)
    found.append(Remedy(kind="steel-jacket", works=works, description=text))
    works, text = other_jackets.concrete(basis, bare)
    found.append(Remedy(kind="concrete-jacket", works=works, description=text))
    return *found, *_less_demand(sizing)


def _rebuilt(
    sizing: Sizing, change: Callable[[Column], Column], stiffer: bool = False
) -> int | None:
    return sizing.after(sizing.basis.rebuilt(change, stiffer), change(sizing.bare))


def _with_plies(kind: Kind, work: str, plies: int | None, **more: Any) -> Remedy:
    then = f"then wrap it in {plies_text(plies)}" if plies else "and it needs no jacket"
    text = f"{work}: still no jacket will do" if plies is None else f"{work}, {then}"
    return Remedy(kind=kind, works=plies is not None, description=text, plies=plies, **more)


def _knowledge(sizing: Sizing) -> Iterator[Remedy]:
    """Full knowledge, if the tests bear out the strengths that were given."""
    settings = sizing.basis.code.settings
    if settings.knowledge == "full" or settings.confidence_factor or settings.knowledge_factor:
        return
    code = code_of(settings.model_copy(update={"knowledge": "full"}))
    plies = sizing.after(replace(sizing.basis, code=code))
    work = "Test and survey enough for full knowledge of the same strengths"
    yield _with_plies("knowledge", work, plies, changes={"assessment.knowledge": "full"})


def _free_height(sizing: Sizing) -> Iterator[Remedy]:
    """A gap beside the wall that shortens the column, which leaves only its other cases."""
    free = [case for case in sizing.basis.seismic if not case.shortened_from]
    if 0 < len(free) < len(sizing.basis.seismic):
        plies = sizing.after(replace(sizing.basis, seismic=free))
        yield _with_plies("free-height", "Cut it free of the wall that shortens it", plies)


def _bracing(sizing: Sizing, failed: list[Check]) -> Iterator[Remedy]:
    """A shorter effective length, for a column that has no drift to follow."""
    basis, demand = sizing.basis, demand_of(sizing.bare)
    if basis.seismic or basis.forces or "slenderness" not in {check.id for check in failed}:
        return
    braced = sizing.bare.model_copy(update={"demand": demand.model_copy(update={"braced": True})})
    gravity = [
        replace(case, effective_length=effective_length(braced, case.direction))
        for case in basis.gravity
    ]
    if sum(c.effective_length for c in gravity) < sum(c.effective_length for c in basis.gravity):
        plies = sizing.after(replace(basis, gravity=gravity))
        work = "Brace the storey against sway, or show that its walls do"
        yield _with_plies("bracing", work, plies, changes={"demand.braced": True})


def _welded_laps(sizing: Sizing, failed: list[Check]) -> Iterator[Remedy]:
    if lap_splice.lapped_bars(sizing.bare) and any(check.id in _BY_LAPS for check in failed):
        plies = _rebuilt(sizing, lap_splice.continuous)
        yield _with_plies("welded-laps", "Weld or couple the lapped bars", plies)


def _less_demand(sizing: Sizing) -> Iterator[Remedy]:
    best = sizing.option.best
    if best and best.share:
        how = "Add walls or braces" if sizing.basis.seismic else "Prop it or relieve it"
        work = f"{how} so that {best.share:.0%} of the demand is left"
        yield _with_plies("less-demand", work, best.plies)


def _corner_radius(sizing: Sizing) -> Iterator[Remedy]:
    """The code's least radius, or else the largest. None is deeper than the cover."""
    column, least = sizing.bare, sizing.basis.code.least_corner_radius
    section, cover = column.section, column.section.cover or 0.0
    if section.is_circle:
        return
    most = min(cover, sides(column)[0] / 2)
    step = INCH / 4 if column.units == "US" else 5.0
    radii = {step * math.ceil(least / step - 1e-9), step * (most // step)}
    found = None
    for radius in sorted(r for r in radii if section.radius < r <= most and r >= least):

        def change(each: Column, radius: float = radius) -> Column:
            ground = each.section.model_copy(update={"corner_radius": radius})
            return each.model_copy(update={"section": ground})

        work = f"Grind the corners to {dimension(radius, column.units)}"
        changes = {"section.corner_radius": radius}
        found = _with_plies("corner-radius", work, _rebuilt(sizing, change), changes=changes)
        if found.plies is not None and found.plies <= 10:
            break
    if found:
        yield found


def _mortar(sizing: Sizing, failed: list[Check]) -> Iterator[Remedy]:
    """Maalej's segments on an oblong section under gravity; a near square becomes a circle."""
    column = sizing.bare
    short, long = sides(column)
    if column.section.is_circle:
        return
    if not is_oblong(column, 1.5):
        step = INCH / 2 if column.units == "US" else 10
        diameter = step * math.ceil(math.hypot(short, long) / step)
        work = f"Cast mortar round it to a circle of {dimension(diameter, column.units)}"
        try:
            plies = _rebuilt(sizing, lambda each: _as_circle(each, diameter), stiffer=True)
        except InputError:  # its bars are too near the corners
            return
        # The mortar has no bars or ties, so only a jacket holds it on.
        yield _with_plies("mortar", work, None if plies is None else max(1, plies))
    elif {check.id for check in failed} <= _AXIAL:
        depth = dimension(short / 2, column.units)
        work = f"Cast a mortar segment {depth} deep on each short face ({MAALEJ})"
        yield _with_plies("mortar", work, _maalej_plies(sizing, failed))


def _as_circle(column: Column, diameter: float) -> Column:
    """With mortar as strong as the concrete. The old ties keep their shear, and confine nothing."""
    section, ties = column.section, column.ties
    changes: dict[str, Any] = {
        "section": {"shape": "circle", "diameter": diameter, "cover": section.cover or 0},
        "bars": other_jackets.bars_in_place(column),
        "demand": None,
    }
    if ties:
        wider = (
            (diameter / sides(column)[0]) * 2 / min(ties.legs_along_depth, ties.legs_along_width)
        )
        spacing = min(3000.0, max(1.0, wider) * (ties.middle_spacing or ties.spacing))
        changes["ties"] = {"diameter": ties.diameter, "fy": ties.fy, "spacing": spacing}
        changes["ties"] |= {"hook_angle": 90}
    return under(column, 0).replace(changes)


def _maalej_plies(sizing: Sizing, failed: list[Check]) -> int | None:
    """The plies whose gain in Maalej's squash load covers the worst ratio of the bare column."""
    basis, column = sizing.basis, under(sizing.bare, 0)
    if basis.code.is_sharp(column) or not other_jackets.is_short(basis, column):
        return None
    if "strengthening-limit" in {reason.code for reason in sizing.option.reasons}:
        return None
    mortar = {
        "thickness": sides(column)[0] / 2,
        "strength": column.concrete.fc,
        "peak_strain": 0.002,
    }
    shaped = column.replace({"mortar": mortar, "jacket": sizing.frp.model_dump(exclude_unset=True)})
    needed = max(check.severity for check in failed) * maalej.response(column, 1000).axial_capacity
    for plies in range(1, 11):
        wrapped = shaped.replace({"jacket.plies": plies, "jacket.height": None})
        design = factored(wrapped, frp=basis.code.frp_factor(wrapped))
        if maalej.response(design, 1000).axial_capacity >= needed:
            return plies
    return None


def _vertical_plies(sizing: Sizing, failed: list[Check]) -> Iterator[Remedy]:
    """They add bending strength along the column, but none at its ends."""
    if sizing.member.ends != "pinned" or not _BENDING & {check.id for check in failed}:
        why = "they add only bending strength, and none at an end, where they cannot be anchored"
        yield Remedy(kind="vertical-plies", works=False, description=f"Vertical plies: {why}")
        return
    for count in (1, 2, 4, 6, 10):
        upright = sizing.frp.model_copy(update={"plies": count, "angle": 90.0, "height": None})
        plies = sizing.after(sizing.basis, sizing.bare, upright)
        if plies is not None:
            break
    yield _with_plies("vertical-plies", f"Lay {plies_text(count)} along the column", plies)
