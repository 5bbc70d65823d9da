"""The result of assessing a column or a building."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from frpsees.analyses.pushover import CapacityCurve, pushover_tables
from frpsees.analyses.response import BuildingResult
from frpsees.analyses.result import ColumnResult
from frpsees.assessment.assess.comparison import CodeVerdict
from frpsees.assessment.assess.diagram import Diagram
from frpsees.assessment.assess.simulation import Estimate
from frpsees.assessment.basis import Target
from frpsees.assessment.cases import demand_of
from frpsees.assessment.time_histories import TimeHistories
from frpsees.assessment.verdict import (
    BEYOND_MEASURE,
    VERDICTS,
    Check,
    ColumnDemand,
    ColumnVerdict,
    MemberVerdict,
    Outcome,
    Rotations,
    Verdict,
    name_of,
    ratio_text,
    worst,
)
from frpsees.codes.catalogue import terms_of
from frpsees.codes.terms import Terms
from frpsees.column import Column
from frpsees.core.data import Data
from frpsees.core.fields import Columns, Shown, csv_of_rows, shown, text_of
from frpsees.core.steps import Step
from frpsees.core.summary import Summary
from frpsees.core.units import show
from frpsees.files.structure_mesh import structure_vtu
from frpsees.structure.building import structure_of
from frpsees.structure.main_frames import axes_text
from frpsees.structure.members import MemberKind, listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


_NOTES = {
    "lap-splice": "A lap's demand and capacity are stresses in its bars.",
    "safety-net": "The safety net is a low quantile of tests, and no part of the code.",
}
_METHODS = {
    "n2": "N2", "coefficient-method": "Coefficient method", "n2-ntc": "N2, by the Circolare",
    "tbdy": "TBDY 2018",
}  # fmt: skip
_GOAL = "The share of the spectrum at which the checks are made"
_LEVELS = "The result for each [[demand.level]]. The other fields are those of the one that governs"


class Assessed(Verdict):
    """A verdict, with the simulation that stands beside it."""

    simulation: Estimate | None


class AssessResult(ColumnResult, Assessed):
    """The verdict is on the column as given. `bare` is the same column without its jacket."""

    analysis: Literal["assess"] = "assess"
    code: str
    code_name: str
    limit_state: str
    target_ratio: float = Field(default=1.0, description=_GOAL)
    levels: tuple["AssessResult", ...] = Field(default=(), description=_LEVELS)
    factors: dict[str, float | str]
    targets: tuple[Target, ...] = Field(description="From a spectrum, by each method")
    bare: Assessed | None
    interaction: Diagram | None = Field(default=None, description="Of the gravity case")
    codes: tuple[CodeVerdict, ...] = Field(default=(), description="Those compared, its own first")
    assumptions: tuple[str, ...]
    unverified: tuple[str, ...]
    not_checked: tuple[str, ...]

    @property
    def succeeded(self) -> bool:
        """Whether the column passes."""
        return self.outcome is True

    @property
    def is_judged(self) -> bool:
        """Whether there was a demand to check it against."""
        return demand_of(self.input).asks_anything

    @property
    def terms(self) -> Terms:
        """The words of its code."""
        return terms_of(self.code)

    @property
    def code_text(self) -> str:
        """The code, and the limit state if an earthquake is checked."""
        is_seismic = any(check.id == "chord-rotation" for check in self.checks)
        state = self.terms.limit_state(self.limit_state)
        return f"{self.code_name}, at {state}" if is_seismic else self.code_name

    @property
    def states(self) -> dict[str, Assessed]:
        """Bare, and wrapped if it is."""
        return {"bare": self.bare, "wrapped": self} if self.bare else {"bare": self}

    def summary(self) -> list[Summary]:
        """The verdict, then its details."""
        left_out = "; ".join(item[0].lower() + item[1:] for item in self.not_checked)
        note = f"{self.unverified[0]} Not checked: {left_out}."
        title = f"{self.input.name}: {VERDICTS[self.outcome]}"
        return [Summary(title, self.facts(), note=note), *self.details()]

    def levels_summary(self) -> Summary:
        """The verdict at each limit state."""
        rows = [
            [
                each.code_text,
                VERDICTS[each.outcome],
                ratio_text(each.governing),
                each.governing.title,
            ]
            for each in self.levels
        ]
        return Summary("At each limit state", rows, ["", "Verdict", "Utilisation", "Check"])

    def facts(self) -> list[list[str]]:
        """The rows of the verdict's table."""
        check = self.governing
        rows = [
            ["Failure mode", self.failure_mode],
            ["Utilisation", f"{ratio_text(check)}, {check.name.lower()}{self.where(check)}"],
            ["Jacket", jacket_text(self.input)],
            *self._load_rows(),
            ["Code", self.code_text],
            *_goal_rows(self.target_ratio),
            ["Factors", self.terms.factors_text(self.factors)],
        ]
        if self.bare and self.is_judged:
            verdict = VERDICTS[self.bare.outcome]
            rows.insert(3, ["Without it", f"{verdict}; failure mode {self.bare.failure_mode}"])
        lacks = [["Lacks", each.message] for each in self.lacks]
        return [*self.verdict_rows(self.code_name), *lacks, *rows]

    def _load_rows(self) -> list[list[str]]:
        demand, rows = demand_of(self.input), []
        if self.input.axial_load or not (demand.is_gravity or demand.forces):
            rows.append(self._load_row())
        if self.interaction:
            new, *old = self.interaction.loads
            text = f"{self._show(new.axial, 'kN')}, factored"
            text += "".join(f"; {self._show(each.axial, 'kN')} today" for each in old)
            length = self._show(self.interaction.effective_length, "mm")
            rows += [["Gravity load", text], ["Effective length", length]]
        if demand.forces:
            loads = [each.axial for each in demand.forces]
            least, most = (self._show(load, "kN") for load in (min(loads), max(loads)))
            rows.append(["Combinations", f"{len(loads)}, with axial loads of {least} to {most}"])
        return rows

    def where(self, check: Check) -> str:
        """The direction and case of a check, in words."""
        along = "" if check.direction == "both" else f" along the {check.direction}"
        return along + (f" ({check.case})" if self._has_cases else "")

    @property
    def _has_cases(self) -> bool:
        return len({check.case for check in self.checks}) > 1

    def details(self) -> list[Summary]:
        """The tables that follow the verdict."""
        tables = [self.levels_summary(), self._checks(), self.side_by_side()]
        tables += [self._rotations(), self._targets(), self._simulations()]
        return [table for table in tables if table.rows]

    def side_by_side(self) -> Summary:
        """The table of the codes that are compared."""
        rows = [
            [
                each.code,
                VERDICTS[each.passes],
                VERDICTS[each.passes_code],
                "∞"
                if each.passes is False and not each.utilisation
                else self._show(each.utilisation),
                name_of(each.governing).lower(),
                text_of(each, "rotation"),
                text_of(each, "shear", self.input.units),
            ]
            for each in self.codes
        ]
        header = _labels(CodeVerdict, *CodeVerdict.model_fields)
        return Summary("Under each code", rows, header)

    def _checks(self) -> Summary:
        states = {name: worst(state.checks) for name, state in self.states.items()}
        rows = []
        for key, check in worst(c for found in states.values() for c in found.values()).items():
            cells = [cell for found in states.values() for cell in self._cells(found.get(key))]
            governing = [found[key].case for found in states.values() if key in found][-1]
            name = check.title + (f" ({governing})" if check.id.startswith("biaxial") else "")
            rows.append([name, check.direction, *cells])
        header = [
            heading
            for name in states
            for heading in (f"{name.title()}: demand", "capacity", "ratio")
        ]
        keys = {check.id for state in self.states.values() for check in state.checks}
        notes = [note for key, note in _NOTES.items() if key in keys]
        notes += ["Each row is the worst of the cases."] * self._has_cases
        return Summary("Checks", rows, ["", "Along", *header], " ".join(notes))

    def _cells(self, check: Check | None) -> list[str]:
        if check is None:
            return ["", "", ""]
        values = (self._show(value, check.unit) for value in (check.demand, check.capacity))
        return [*values, ratio_text(check) + (" fails" if check.passes is False else "")]

    def _rotations(self) -> Summary:
        keys, units = list(Rotations.model_fields), self.input.units
        rows = [
            [name, *(text_of(each, key, units) for key in keys)]
            for name, state in self.states.items()
            for each in state.rotations
        ]
        states = (self.terms.limit_state(key).heading for key in keys[3:])
        return Summary("Chord rotation", rows, ["", *_labels(Rotations, *keys[:3]), *states])

    def _targets(self) -> Summary:
        keys, rows = ("case", "direction", "period", "displacement"), []
        for each in self.targets:
            method = _METHODS.get(each.method, each.method)
            cells = (text_of(each, key, self.input.units) for key in keys)
            rows.append([f"{method} (used)" if each.used else method, *cells])
        return Summary("Target displacement", rows, ["", *_labels(Target, *keys)])

    def _simulations(self) -> Summary:
        runs = {name: state.simulation for name, state in self.states.items()}
        rows = [
            [
                name,
                f"{run.case}, {run.direction}",
                text_of(run, "peak_shear", self.input.units),
                ("over " if run.lower_bound else "") + text_of(run, "drift_capacity"),
                self._show(run.mu_phi_80),
                run.failure_mode or run.end,
                {True: "yes", False: "no", None: "-"}[run.meets_demand],
            ]
            for name, run in runs.items()
            if run
        ]
        keys = "case", "peak_shear", "drift_capacity", "mu_phi_80", "failure_mode", "meets_demand"
        header = ["", *_labels(Estimate, *keys)]
        note = "It has mean strengths and no safety factor. It can withhold a pass, never give one."
        return Summary("Best estimate, by cyclic simulation", rows, header, note)

    def tables(self) -> dict[str, Columns]:
        """Every check, as one CSV table."""
        keys = "id", "case", "direction", "demand", "capacity", "unit", "ratio", "passes", "source"
        pairs = [(name, check) for name, state in self.states.items() for check in state.checks]
        columns = {key: [getattr(check, key) for _, check in pairs] for key in (*keys, "origin")}
        columns["unit"] = [unit.replace("%", "fraction") for unit in columns["unit"]]
        return {"checks": {"state": [name for name, _ in pairs], **columns}} | _of_levels(self)

    def _draw(self, ax: "Axes | None") -> "Figure":
        from frpsees.assessment.figures.column import draw

        return draw(self, ax)

    def _sheets(self) -> list[Summary]:
        from frpsees.assessment.workbook import sheets

        return sheets(self)


def _goal_rows(ratio: float) -> list[list[str]]:
    return [] if ratio == 1 else [["Goal", f"{ratio:g} of the spectrum; the checks are made there"]]


def _of_levels(result: "AssessResult | BuildingAssessResult") -> dict[str, Columns]:
    """The tables of the levels that do not govern, named after their limit states."""
    return {
        f"{level.limit_state}-{name}": table
        for level in result.levels
        if level.limit_state != result.limit_state
        for name, table in level.tables().items()
    }


def plies_text(plies: float) -> str:
    """A number of plies, in words."""
    return f"{plies:g} {'ply' if plies == 1 else 'plies'}"


def jacket_text(column: Column) -> str:
    """A column's layers, but for vertical ones, in words."""
    has_two_ends = column.member and column.member.ends != "cantilever"
    layers = []
    for layer in column.cross_layers:
        end = "at each end" if has_two_ends and not layer.base_only else "at the base"
        height = show(layer.height, "mm", column.units)
        where = f"{height} {end}" if layer.height else "the full height"
        name = (layer.material or layer.fibre) + (" as a U-wrap" if layer.scheme == "u" else "")
        layers.append(f"{plies_text(layer.plies)} of {name} over {where}")
    return ", and ".join(layers) or "none"


Part = Literal[MemberKind, "storey", "building"]
_SHOWN = 10  # rows of failures in a terminal


class AssessedPushover(CapacityCurve):
    """A push, with the displacement that the spectrum asks of its roof."""

    target: Annotated[float, Shown("Target", "mm")]
    reached: bool = Field(description="Whether the push got as far as its target")
    first_failed_check: Annotated[float | None, Shown("First failed check", "mm")] = Field(
        description="The roof at the capacity ratio"
    )
    period: Annotated[float, Shown("Period", "s")] = Field(description="Of the idealised curve")
    storey_drifts: Annotated[tuple[float, ...], Shown("Storey drift", "%")] = Field(
        description="At the target, or else at the end"
    )
    soft_storey: int | None
    target_steps: tuple[Step, ...]


class Failure(Data):
    """What fails as the earthquake grows: a member, or the whole building in one push."""

    share: float = Field(description="Of the spectrum")
    name: str
    part: Part
    failure_mode: str
    check: str | None = Field(default=None, description="A member's first to fail")

    def __str__(self) -> str:
        """As in "column A1/1 (chord rotation)"."""
        return _described([self])


def _described(alike: Sequence[Failure]) -> str:
    first = alike[0]
    how = (first.check or first.failure_mode).removeprefix("joint-").replace("-", " ")
    if first.part == "building":
        return f"the building, pushed {first.name} ({how})"
    return f"{listed([each.name for each in alike], first.part, len(alike))} ({how})"


class BuildingAssessResult(BuildingResult, Outcome):
    """What `assess` returns for a building: a verdict on it and on each of its members.

    Displacements are in mm and forces in kN. Drifts and rotations are fractions.
    """

    analysis: Literal["assess"] = "assess"
    code: str
    code_name: str
    limit_state: str
    target_ratio: float = Field(default=1.0, description=_GOAL)
    levels: tuple["BuildingAssessResult", ...] = Field(default=(), description=_LEVELS)
    factors: dict[str, float | str]
    utilisation: float = Field(description="The largest of any member")
    capacity_ratio: float | None = Field(
        description="The share of the spectrum at which the first check fails; None with records"
    )
    lower_bound: bool = Field(description="Nothing had failed when the first push ended")
    failures: tuple[Failure, ...] = Field(description="In order, up to the goal")
    soft_storeys: tuple[int, ...]
    pushovers: tuple[AssessedPushover, ...]
    time_histories: TimeHistories | None = Field(
        default=None, description="If there are any they give the demands, and the pushes do not"
    )
    columns: tuple[ColumnVerdict, ...]
    walls: tuple[ColumnVerdict, ...] = ()
    beams: tuple[MemberVerdict, ...]
    joints: tuple[MemberVerdict, ...]
    storeys: tuple[MemberVerdict, ...] = Field(default=(), description="Where the code checks them")
    assumptions: tuple[str, ...]
    unverified: tuple[str, ...]
    not_checked: tuple[str, ...]

    @property
    def succeeded(self) -> bool:
        """Whether the building passes."""
        return self.outcome is True

    @property
    def terms(self) -> Terms:
        """The words of its code."""
        return terms_of(self.code)

    @property
    def code_text(self) -> str:
        """The code and the limit state."""
        return f"{self.code_name}, at {self.terms.limit_state(self.limit_state)}"

    @property
    def gives_way(self) -> bool:
        """Whether the whole building fails short of the goal, in a push or in a time history."""
        if self.time_histories:
            return bool(self.time_histories.collapses)
        return any(f.part == "building" and f.share < self.target_ratio for f in self.failures)

    @property
    def parts(self) -> dict[str, Sequence[MemberVerdict]]:
        """The members of each kind."""
        upright = {"column": self.columns} | ({"wall": self.walls} if self.walls else {})
        members = {**upright, "beam": self.beams, "joint": self.joints}
        return {**members, "storey": self.storeys} if self.storeys else {**members}

    def summary(self) -> list[Summary]:
        """The verdict, the pushes and the order of failures."""
        left_out = "; ".join(item[0].lower() + item[1:] for item in self.not_checked)
        title = f"{self.input.name}: {VERDICTS[self.outcome]}"
        tables = [Summary(title, self.facts(), note=f"Not checked: {left_out}.")]
        tables += [self.levels_summary()] if self.levels else []
        if self.time_histories:
            return [*tables, *self.time_histories.summaries(), self.modes_summary()]
        tables += [self.pushes_summary(), *([self.failures_summary()] if self.failures else [])]
        return [*tables, self.modes_summary()]

    def levels_summary(self) -> Summary:
        """The verdict at each limit state."""
        rows = [[each.code_text, VERDICTS[each.outcome], each.ratio_text()] for each in self.levels]
        note = "The other tables are of the one that governs."
        return Summary("At each limit state", rows, ["", "Verdict", "Capacity ratio"], note)

    def ratio_text(self) -> str:
        """The capacity ratio, with what sets it."""
        if self.time_histories:
            return "not found, since the records are run at one scale"
        if self.capacity_ratio is None:
            return "unknown, since the solver stopped"
        if self.lower_bound:
            return f"over {self.capacity_ratio:.2f} of the spectrum"
        return f"{self.capacity_ratio:.2f} of the spectrum; first to fail is {self.failures[0]}"

    def facts(self) -> list[list[str]]:
        """The rows of the verdict's table."""
        rows = [["Capacity ratio", self.ratio_text()], *_goal_rows(self.target_ratio)]
        rows += self.verdict_rows(self.code_name)
        rows += self.time_histories.facts() if self.time_histories else []
        rows += [["Lacks", each.message] for each in self.lacks]
        for part, members in self.parts.items():
            if members:
                worst = max(members, key=lambda member: member.utilisation)
                failed = sum(member.outcome is False for member in members)
                used = "∞" if worst.utilisation >= BEYOND_MEASURE else f"{worst.utilisation:.2f}"
                most = f"{used} in {worst.name}, {worst.check.replace('-', ' ')}"
                rows.append(
                    [f"{part.title()}s", f"{failed} of {len(members)} fail; at most {most}"]
                )
        soft = (
            listed([str(n) for n in self.soft_storeys], "storey") if self.soft_storeys else "none"
        )
        rows += [] if self.time_histories else [["Soft storey", soft]]
        rows += [["Axes", axes_text(self.angle)]] if self.angle else []
        return [*rows, ["Code", self.code_text]]

    def pushes_summary(self) -> Summary:
        """Each push with its target."""
        rows = [
            [
                push.name,
                push.peak_text(self.input.units),
                text_of(push, "period"),
                text_of(push, "target", self.input.units)
                + ("" if push.reached else ", not reached"),
                self._show(max(map(abs, push.storey_drifts)), "%"),
                f"{push.end} at {self._show(push.curves.displacement[-1], 'mm')}",
            ]
            for push in self.pushovers
        ]
        keys = "peak_shear", "period", "target", "storey_drifts", "end"
        header = ["Push", *_labels(AssessedPushover, *keys)]
        note = "They give only the periods at which the records are scaled."
        return Summary("Pushovers", rows, header, note if self.time_histories else "")

    def failures_summary(self, most: int = _SHOWN) -> Summary:
        """The first failures, in order. Those that come alike and together share a row."""
        groups: dict[tuple[str | None, ...], list[Failure]] = {}
        for each in self.failures:
            key = f"{each.share:.2f}", each.part, each.check or each.failure_mode
            groups.setdefault(key, []).append(each)
        shown = list(groups.values())[:most]
        rows = [[f"{alike[0].share:.2f}", _described(alike)] for alike in shown]
        more = len(self.failures) - sum(map(len, shown))
        note = f"And {more} more; --out or --report lists them." if more > 0 else ""
        return Summary("Order of failures", rows, ["Share of the spectrum", "What fails"], note)

    def _files(self) -> dict[str, bytes]:
        used = {(part, m.name): m.utilisation for part in self.parts for m in self.parts[part]}
        return {".vtu": structure_vtu(structure_of(self.input, self.angle), used)}

    def tables(self) -> dict[str, Columns]:
        """The members, the demands on the columns, the pushes and the modes."""
        keys = ["name", "passes", "utilisation", "check", "failure_mode", "capacity_ratio"]
        keys.append("passes_code")
        tables: dict[str, Columns] = {
            f"{part}s": csv_of_rows(MemberVerdict, members, keys)
            for part, members in self.parts.items()
        }
        demands = [
            (column, demand) for column in self.columns + self.walls for demand in column.demands
        ]
        envelope = [k for k in ColumnDemand.model_fields if k not in ("acting", "wall_height")]
        tables["demands"] = {
            "name": [column.name for column, _ in demands],
            **csv_of_rows(ColumnDemand, [demand for _, demand in demands], envelope),
        }
        tables |= pushover_tables(self.pushovers) | {"modes": self._modes_table()}
        tables |= self.time_histories.tables() if self.time_histories else {}
        return tables | _of_levels(self)

    def _draw(self, ax: "Axes | None") -> "Figure":
        from frpsees.assessment.figures.building import draw_assessment

        return draw_assessment(self, ax)

    def _sheets(self) -> list[Summary]:
        from frpsees.assessment.workbook import building_sheets

        return building_sheets(self)


def _labels(kind: type[Data], *keys: str) -> list[str]:
    return [shown(kind, key).label for key in keys]
