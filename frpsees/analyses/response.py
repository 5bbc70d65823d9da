"""A building's response, whatever drove it: its curves, its events, and what its results share."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, PlainSerializer

from frpsees.analyses.model import StructuralModel
from frpsees.analyses.modes import Mode
from frpsees.analyses.result import Result
from frpsees.column.column import SHOWN_IN
from frpsees.core.data import Array, Caution, Data, Floats
from frpsees.core.ends import Damage
from frpsees.core.fields import Columns, Shown, csv_of_curves, rows_of, text_of
from frpsees.core.summary import Summary
from frpsees.core.units import show
from frpsees.files.output import safe_stem
from frpsees.member.beam import (
    FAILED,
    YIELDED,
    beam_strength,
    bent_towards,
    end_shears,
    shear_spring,
)
from frpsees.member.infill import strut_of
from frpsees.member.joint import DISTORTIONS
from frpsees.opensees.history import History
from frpsees.structure.building import Building
from frpsees.structure.grid import Axis
from frpsees.structure.main_frames import axes_text
from frpsees.structure.members import MemberKind
from frpsees.structure.structure import Structure

# The kinds of event that take a member's strength.
FAILURES = {
    Damage.SHEAR_FAILURE, Damage.LAP_SPLICE_FAILURE, Damage.JACKET_RUPTURE, Damage.BAR_FRACTURE,
    Damage.STRENGTH_LOSS, Damage.AXIAL_FAILURE, "joint-failure", "infill-failure",
}  # fmt: skip

ROOF, BASE_SHEAR = Shown("Roof displacement", "mm"), Shown("Base shear", "kN")
PeakBaseShear = Annotated[float, Shown("Peak base shear", "kN")]


class BuildingCurves(Data):
    """Along one axis: the roof's displacement and the base shear, and a list for each floor."""

    displacement: Annotated[Array, ROOF]
    force: Annotated[Array, BASE_SHEAR]
    floors: Annotated[Array, Shown("Floor displacement", "mm")] = Field(
        description="Of each floor's centre of mass"
    )
    drifts: Annotated[Array, Shown("Storey drift", "%")] = Field(
        description="Of each storey, at the column where it is largest"
    )
    drift: Annotated[Array | None, Shown("Roof drift", "%")] = None

    def table(self, lead: str = "") -> Columns:
        """The curves as a CSV table, with `lead` before each heading."""
        columns = dict(csv_of_curves(self, ["displacement", "force"]))
        columns |= {f"floor {n} (mm)": floor for n, floor in enumerate(self.floors, 1)}
        columns |= {f"drift of storey {n}": drift for n, drift in enumerate(self.drifts, 1)}
        return {lead + heading: values for heading, values in columns.items()}


class MemberEvent(Data):
    """The first time that a member showed a kind of damage, with the roof and base shear then."""

    kind: str
    member: str
    part: MemberKind
    step: int
    displacement: Annotated[float, ROOF]
    force: Annotated[float, BASE_SHEAR]

    def __str__(self) -> str:
        """As in "shear failure of column A1/1"."""
        kind = self.kind.removeprefix(f"{self.part}-").replace("-", " ")
        return f"{kind} of {self.part} {self.member}"


def _as_given(building: Building) -> dict[str, Any]:
    """Only the keys that were set, since an entry amends others with just those."""
    shown = {SHOWN_IN: "US"} if building.units == "US" else {}
    return building.model_dump(mode="json", exclude_unset=True) | shown


class BuildingResult(Result):
    """A result for a building. Build it with `**about_building(building, model, ...)`."""

    input: Annotated[Building, PlainSerializer(_as_given)]
    basis: Literal["prediction", "design"] = Field(
        description="Mean properties and test-calibrated limits; or a code's factored checks"
    )
    weight: Annotated[float, Shown("Weight", "kN")] = Field(description="Of all the floors")
    periods: Annotated[tuple[float, ...], Shown("Periods", "s")] = Field(
        description="Uncracked, from the longest"
    )
    modes: tuple[Mode, ...]
    angle: float = Field(
        default=0.0, description="From the file's x to that of this result, anticlockwise, degrees"
    )

    @property
    def axes(self) -> tuple[Axis, ...]:
        """Those along which the building can sway: one for a plane frame."""
        return self.input.building.seen_along(self.angle).axes

    @property
    def _stem(self) -> str:
        return f"{safe_stem(self.input.name)}-{self.analysis}"

    def _show(self, value: float | None, unit: str = "") -> str:
        return show(value, unit, self.input.units)

    def _rows(self, *keys: str) -> list[list[str]]:
        return rows_of(self, keys, self.input.units)

    def modes_summary(self) -> Summary:
        """The first modes, with the share of the mass that each moves."""
        freedoms = list(self.modes[0].mass_shares)
        rows = [
            [text_of(mode, "period"), *(f"{mode.mass_shares[f]:.0%}" for f in freedoms)]
            for mode in self.modes[:3]
        ]
        header = ["Period", *(f"Mass in {f}" for f in freedoms)]
        note = f"Throughout, {axes_text(self.angle)}." if self.angle else ""
        return Summary("Modes, uncracked", rows, header, note)

    def _modes_table(self) -> Columns:
        shares = {
            f"mass share in {freedom}": [mode.mass_shares[freedom] for mode in self.modes]
            for freedom in self.modes[0].mass_shares
        }
        return {"period (s)": self.periods, **shares}

    def _with_events(self, facts: Summary, events: Sequence[MemberEvent]) -> list[Summary]:
        """The facts, the first of each kind of damage to each kind of member, and the modes."""
        kinds: dict[tuple[str, str], list[MemberEvent]] = {}
        for event in events:
            kinds.setdefault((event.part, event.kind), []).append(event)
        rows = [
            [str(alike[0]), text_of(alike[0], "displacement", self.input.units), str(len(alike))]
            for alike in kinds.values()
        ]
        table = Summary("Events", rows, ["First of its kind", ROOF.label, "Members in all"])
        return [facts, table, self.modes_summary()] if rows else [facts, self.modes_summary()]


def about_building(
    building: Building, model: StructuralModel, *warnings: Caution, basis: str = "prediction"
) -> dict[str, Any]:
    """The fields that every BuildingResult shares.

    Args:
        building: The building that was analysed.
        model: Its model.
        warnings: Those of the analysis. They follow any about the members.
        basis: "prediction" or "design".
    """
    return {
        "input": building,
        "basis": basis,
        "weight": model.structure.weight,
        "periods": [mode.period for mode in model.modes],
        "modes": model.modes,
        "angle": model.structure.angle,
        "warnings": tuple(dict.fromkeys([*model.warnings, *warnings])),
    }


def curves_of(structure: Structure, history: History, axis: int, sign: int = 1) -> BuildingCurves:
    """The curves of a run along one axis.

    Args:
        structure: The frame.
        history: What it went through.
        axis: The index of the axis.
        sign: The direction that counts as positive.
    """
    floors = sign * history.floors[:, :, axis].T
    drifts = []
    for storey, height in enumerate(structure.storey_heights, 1):
        points = [member.head.plan for member in structure.columns if member.storey == storey]
        edges = np.array([np.min(points, axis=0), np.max(points, axis=0)])
        above, below = (
            sway(structure, history.floors, n, edges)[..., axis] for n in (storey, storey - 1)
        )
        each = sign * (above - below) / height
        drifts.append(np.take_along_axis(each, np.abs(each).argmax(1, keepdims=True), 1)[:, 0])
    force = sign * history.shear[:, axis] + 0.0  # adding zero turns -0.0 into 0.0
    return BuildingCurves(
        drift=floors[-1] / structure.height,
        displacement=floors[-1] + 0.0,
        force=force,
        floors=floors,
        drifts=np.array(drifts),
    )


def sway(structure: Structure, floors: Floats, floor: int, points: Floats) -> Floats:
    """The displacement of points of a floor, by step, point and axis.

    Args:
        structure: The frame.
        floors: The motion of its floors, as a history has it.
        floor: The floor's number; 0 is the ground.
        points: The x and y of each, in mm.
    """
    if not floor:
        return np.zeros((len(floors), len(points), len(structure.axes)))
    motion = floors[:, floor - 1, None, :]
    if not structure.is_spatial:
        return np.repeat(motion, len(points), axis=1)
    x, y = (points - structure.floors[floor - 1].centre).T
    return np.asarray(motion[..., :2] + motion[..., 2:] * np.column_stack([-y, x]))


def events_of(
    structure: Structure, history: History, curves: BuildingCurves
) -> tuple[MemberEvent, ...]:
    """The events of a run, in order. The cracking of columns and beams is left out.

    Args:
        structure: The frame.
        history: What it went through.
        curves: Those that give each event its roof displacement and base shear.
    """
    columns = structure.columns
    seen: list[tuple[float, str, str, MemberKind]] = [
        (each.step, str(each.kind), columns[each.column].name, columns[each.column].kind)
        for each in history.damage
        if each.kind != Damage.CRACKING
    ]
    for kind, name, part, shares in _shares_of_limits(structure, history):
        furthest = np.maximum.accumulate(shares)
        if furthest[-1] >= 1:
            step = int(np.argmax(furthest >= 1))
            within = (furthest[step] - 1) / (furthest[step] - furthest[step - 1]) if step else 0
            seen.append((step - within, kind, name, part))
    steps = np.arange(len(curves.force))
    return tuple(
        MemberEvent(
            kind=kind,
            member=name,
            part=part,
            step=int(np.ceil(when)),
            displacement=float(np.interp(when, steps, curves.displacement)),
            force=float(np.interp(when, steps, curves.force)),
        )
        for when, kind, name, part in sorted(seen, key=lambda each: each[0])
    )


def _shares_of_limits(
    structure: Structure, history: History
) -> Iterator[tuple[str, str, MemberKind, Floats]]:
    """For each limit of a beam, a joint or an infill, the share of it reached at each step."""
    for kind, point in (("yield", YIELDED), (Damage.STRENGTH_LOSS.value, FAILED)):
        bent = bent_towards(structure, history.beam_curvatures, point).max(axis=2)
        for beam, shares in zip(structure.beams, bent.T, strict=True):
            yield kind, beam.name, "beam", shares
    shears = end_shears(structure, history.beam_moments).max(axis=2)
    for beam, shear in zip(structure.beams, shears.T, strict=True):
        if shear_spring(structure, beam):
            yield Damage.SHEAR_FAILURE.value, beam.name, "beam", shear / beam_strength(beam)
    turns = np.abs(history.joint_rotations).max(axis=2).T
    for joint, turned in zip(structure.joints, turns, strict=True):
        yield "joint-cracking", joint.name, "joint", turned / DISTORTIONS[0]
        yield "joint-failure", joint.name, "joint", turned / DISTORTIONS[1]
    for infill, strains in zip(structure.infills, history.strut_strains.max(axis=2).T, strict=True):
        yield "infill-failure", infill.name, "infill", strains / strut_of(infill)[1][0]


def first_failure(events: Sequence[MemberEvent]) -> MemberEvent | None:
    """The first of these events that takes a member's strength."""
    return next((event for event in events if event.kind in FAILURES), None)
