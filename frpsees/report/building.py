"""The report on a building: what to strengthen, its schedules, its analysis and its checks."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from matplotlib.figure import Figure

from frpsees.assessment.assess.result import BuildingAssessResult
from frpsees.assessment.design.result import BuildingDesignResult
from frpsees.assessment.figures.building import (
    draw_response,
    draw_stages,
    states_of,
)
from frpsees.assessment.retrofit import tables
from frpsees.assessment.retrofit.building import BuildingTypes, WrapType, types_of
from frpsees.assessment.verdict import VERDICTS
from frpsees.codes.catalogue import code_at_hand
from frpsees.column.project import Project
from frpsees.column.words import Entry, table_lines
from frpsees.core.data import Caution
from frpsees.core.drawing import new_figure
from frpsees.core.summary import Summary
from frpsees.core.us_steps import with_us_figures
from frpsees.report.column_sheet import factors_text
from frpsees.report.columns import basis_of
from frpsees.report.front import Front, jackets_to_build
from frpsees.report.members import Jackets, MemberChecks, to_work_through
from frpsees.report.plans import WorkPlans
from frpsees.report.schedules import frp_schedule, members_text, schedules
from frpsees.report.sketch import Sketch, column_sketch, with_evidence
from frpsees.report.verdicts import BARE, STRENGTHENED, building_verdicts, by_code_alone
from frpsees.report.wrap_sketch import wrap_sketch
from frpsees.structure.building import structure_of
from frpsees.structure.main_frames import axes_text
from frpsees.structure.members import listed

Reported = BuildingAssessResult | BuildingDesignResult
States = Mapping[str, BuildingAssessResult]  # by their headings; the last is the one that is judged
_MOST_FAILURES = 12


def building_contents(result: Reported, full: bool) -> dict[str, Any]:
    """What building.html shows."""
    design = result if isinstance(result, BuildingDesignResult) else None
    states = _states(result)
    verdict = list(states.values())[-1]
    building, structure = verdict.input, structure_of(verdict.input, verdict.angle)
    types = types_of(building)
    bare = _levels(states[BARE]) if len(states) > 1 else [None] * len(_levels(verdict))
    levels = [
        MemberChecks(level, before, structure, _jackets(types), _at(level, verdict))
        for level, before in zip(_levels(verdict), bare, strict=True)
    ]
    plans = WorkPlans(verdict, structure, _jackets(types))
    stages = design if design and design.has_partial_retrofits else None
    names = [str(verdict.terms.limit_state(level.limit_state)) for level in _levels(verdict)]
    by_level = {name: [level] for name, level in zip(names, _levels(verdict), strict=True)}
    sections = {
        "Jackets and quantities": types.all,
        "Partial retrofits": stages,
        "The building": True,
        "Analysis": True,
        "Checks of the members": True,
        "Calculations": True,
        "Warnings": result.warnings,
        "Basis": True,
    }
    return {
        "subject": building.name,
        "project": building.project or Project.model_validate({}),
        "sections": [title for title, is_there in sections.items() if is_there],
        "units": building.units,
        "front": _front(result, states, types),
        "codes": [f"{verdict.code_name}, at {' and '.join(names)}"],
        "plans": list(plans.figures()),
        "plan_key": plans.key,
        "sketches": list(_sketches(types, verdict)),
        "bill": tables.bill_table(types.all, building.units),
        "frp": frp_schedule(building.jacket, building.units),
        "stages": stages and (_stages(stages), stages.stages_summary()),
        "stiffness": design.stiffness_summary() if design and design.lacking_stiffness else None,
        "schedules": schedules(building, structure),
        "factors": factors_text(verdict),
        "settings": list(_settings(verdict, full)),
        "response": _response(states_of(design) if design else {"": verdict}),
        "analysis": list(_analysis(states)),
        "members": [table for level in levels for table in level.tables(full)],
        "wanted": list(to_work_through(levels, full)),
        "remarks": Summary("Warnings", [["", text] for text in _messages(result.warnings, result)]),
    } | basis_of(by_level, building.units)


def _states(result: Reported) -> States:
    if isinstance(result, BuildingAssessResult):
        return {STRENGTHENED if result.input.jacket else BARE: result}
    return {BARE: result.bare} | ({STRENGTHENED: result.assessment} if result.is_wrapped else {})


def _levels(result: BuildingAssessResult) -> tuple[BuildingAssessResult, ...]:
    return result.levels or (result,)


def _at(level: BuildingAssessResult, whole: BuildingAssessResult) -> str:
    """What names a limit state, where there are several."""
    return f", at {level.terms.limit_state(level.limit_state).letters}" if whole.levels else ""


def _jackets(types: BuildingTypes) -> Jackets:
    worn = {("column", each.name): kind.name for kind in types.columns for each in kind.columns}
    wraps = *types.beams, *types.joints
    return worn | {(kind.part, each.name): kind.name for kind in wraps for each in kind.members}


def _sketches(types: BuildingTypes, verdict: BuildingAssessResult) -> Iterator[Sketch]:
    code, jackets = code_at_hand(verdict.code), _jackets(types)
    for kind in types.all:
        if isinstance(kind, WrapType):
            sketch = wrap_sketch(
                kind, verdict.input.units, code.least_corner_radius if code else None
            )
        else:
            names = [each.name for each in kind.columns]
            sketch = column_sketch(kind, members_text(names, "column", "storey"))
        members = ((part, each) for part, members in verdict.parts.items() for each in members)
        wearing = (each for part, each in members if jackets.get((part, each.name)) == kind.name)
        yield with_evidence(sketch, (check for each in wearing for check in each.checks))


def _front(result: Reported, states: States, types: BuildingTypes) -> Front:
    heading, verdict = list(states.items())[-1]
    subject = "The building, once strengthened," if heading == STRENGTHENED else "The building"
    headline = f"{subject} {VERDICTS[verdict.outcome]}".replace("no verdict", "has no verdict")
    governs = [_failures(heading, state) for heading, state in states.items()]
    records = verdict.time_histories.facts() if verdict.time_histories else []
    governs += [f"{label}: {text}." for label, text in records]
    governs += _messages(verdict.lacks, result)
    governs += [f"In this report, {axes_text(verdict.angle)}."] if verdict.angle else []
    build = list(jackets_to_build(types.all, verdict.input.units, many=True))
    if isinstance(result, BuildingDesignResult):
        # What each storey lacks is in a table.
        build += _messages((r for r in result.reasons if r.code != "lacks-stiffness"), result)
    elif verdict.outcome is False:
        build.append("A retrofit that passes is still to be designed.")
    if not build and verdict.outcome:
        build.append("Nothing, for the checks made here.")
    headline += by_code_alone([verdict])
    return Front(headline, verdict.outcome, building_verdicts(states), governs, build)


def _messages(cautions: Iterable[Caution], result: Reported) -> list[str]:
    return [with_us_figures(each.message, result.input.units) for each in cautions]


def _failures(heading: str, state: BuildingAssessResult) -> str:
    """How many members of each kind fail, at any limit state."""
    failed: dict[str, set[str]] = {}
    totals: dict[str, int] = {}
    for part, members in (item for level in _levels(state) for item in level.parts.items()):
        failed.setdefault(part, set()).update(m.name for m in members if m.outcome is False)
        totals[part] = len(members)
    counts = [f"{len(names)} of {totals[part]} {part}s" for part, names in failed.items() if names]
    joined = " and ".join(filter(None, [", ".join(counts[:-1]), *counts[-1:]]))
    text = f"{heading}: {joined} fail." if counts else f"{heading}: no member fails."
    if any(level.gives_way for level in _levels(state)):
        text += " The building as a whole gives way."
    if state.capacity_ratio == 0:
        text += " Something fails under the building's weight alone, with no earthquake."
    if state.soft_storeys:
        text += f" The drift gathers in {listed(list(map(str, state.soft_storeys)), 'storey')}."
    return text


def _settings(verdict: BuildingAssessResult, full: bool) -> Iterator[tuple[str, list[Entry]]]:
    """The spectra and the options of the analysis, in words."""
    building = verdict.input
    for name in "demand", "pushover", "model":
        table = getattr(building, name)
        yield from table_lines(name, table, building.units, full, verdict.terms.limit_state)


def _analysis(states: States) -> Iterator[Summary]:
    """The modes, then in each state the pushes and the order of failures, or the records."""
    yield next(iter(states.values())).modes_summary()
    for heading, state in states.items():
        for level in _levels(state):
            found = [level.pushes_summary(), level.failures_summary(_MOST_FAILURES)]
            for table in level.time_histories.summaries() if level.time_histories else found:
                title = f"{table.title}, {heading.lower()}{_at(level, state)}"
                note = table.note.replace("; --out or --report lists them", "")
                if table.rows:
                    yield replace(table, title=title, note=note)


def _response(states: States) -> Figure:
    with new_figure(9, 3.2) as figure:
        draw_response(figure, states)
    return figure


def _stages(result: BuildingDesignResult) -> Figure:
    with new_figure(9, 3) as figure:
        draw_stages(figure.add_subplot(), result)
    return figure
