"""A building's pushovers, its verdict, and the jackets that it needs."""

from functools import partial
from typing import Any

from nicegui import ui

import frpsees
from frpsees.app import work
from frpsees.app.listings import level_tables, member_listing
from frpsees.app.opening import assumptions_in, column_in, draft_of, with_jackets_of
from frpsees.app.screens.editors import open_in_form, subject_line
from frpsees.app.session import GoTo, Session, Work
from frpsees.app.widgets.building_charts import capacity_curves, stages, time_histories
from frpsees.app.widgets.levels import by_level
from frpsees.app.widgets.motions import GroundMotions
from frpsees.app.widgets.parts import (
    both_verdicts,
    bullets,
    button,
    long_table,
    note,
    panel,
    quiet,
    summary_panel,
    tables,
    verdict,
    warnings_of,
)
from frpsees.app.widgets.plans import Plans
from frpsees.app.widgets.task import Options, Task, archive_download, report_downloads
from frpsees.app.words import in_plain_cells, with_labels
from frpsees.assessment.assess.result import BuildingAssessResult
from frpsees.assessment.design.result import BuildingDesignResult
from frpsees.assessment.retrofit.building import types_of
from frpsees.assessment.retrofit.tables import bill_table
from frpsees.core.summary import Summary


def show(session: Session, go_to: GoTo) -> None:
    """Draw the screen."""
    options = Options(session, "design")

    def push() -> Work:
        return partial(frpsees.pushover, session.valid("building"))

    def assess() -> Work:
        return partial(work.judge_building, "assess", session.valid("building"), motions.given())

    def design() -> Work:
        building, arguments = session.valid("building"), options.arguments()
        work.require_frp(bool(building.jacket), arguments)
        return partial(work.judge_building, "design", building, motions.given(), **arguments)

    with panel():
        with ui.row().classes("controls hinted"):
            button("Assess", lambda: task.start("Assessment", assess, options), "unelevated")
            button("Push over only", lambda: task.start("Pushover", push, options, motions))
            with ui.row().classes("items-center"):
                subject_line(session, go_to, "building")
            ui.space()
            options.frp_systems()
            options.text("stages", "Partial retrofits", "How many to run as well")
            button("Design jackets", lambda: task.start("Design", design), "unelevated")
        motions = GroundMotions(session)
    result = partial(_show, session, go_to)
    task: Task = Task(session, "building", result, options, motions, draft="building")


def _show(session: Session, go_to: GoTo, result: Any) -> None:
    name = f"{result.input.name}-{result.analysis}"
    if result.analysis == "pushover":
        archive_download(session, name, {"pushover": result})
        with panel("Capacity curves"):
            capacity_curves(result)
        summary_panel(result)
        return
    design = result if isinstance(result, BuildingDesignResult) else None
    assessed = design.assessment if design else result
    verdict(result.summary()[0].title, assessed.outcome)
    both_verdicts(assessed)
    with report_downloads(session, name, result):
        if design and design.is_wrapped:
            button("Put these jackets on the building", partial(_adopt, session, go_to, design))
    warnings_of(result)
    if design:
        _not_mended(design)
        _jackets(session, design)
    by_level(session, "building", assessed, partial(_level, session, go_to, design))


def _adopt(session: Session, go_to: GoTo, design: BuildingDesignResult) -> None:
    draft = session.drafts["building"]
    if draft.valid is None:
        ui.notify("Mend the faults in the building's form first.", type="negative")
    else:
        open_in_form(session, go_to, with_jackets_of(draft, design.building))


def _not_mended(design: BuildingDesignResult) -> None:
    if design.reasons:
        with panel("What FRP cannot mend"):
            note(bullets(with_labels(each.message) for each in design.reasons), "error")
            tables(in_plain_cells([design.stiffness_summary()]))


def _jackets(session: Session, design: BuildingDesignResult) -> None:
    """What the design buys, its types of jacket with their places, and their bill."""
    labels = {label for label, _ in design.assessment.facts()}
    own = [row for row in design.facts() if row[0] not in labels]
    with panel():
        tables([Summary("The retrofit", own), design.jackets_summary()])
        if design.is_wrapped:
            Plans(session, design.building, design=design, angle=design.angle)
            quiet(
                "A member with a jacket has its type beside it, and is green. One that still "
                "fails is red. On a plan, a ring is a joint."
            )
            tables([bill_table(types_of(design.building).all, design.input.units)])
    if design.has_partial_retrofits:
        with panel(), ui.element().classes("pair"):
            tables([design.stages_summary()])
            stages(design)


def _level(
    session: Session, go_to: GoTo, design: BuildingDesignResult | None, level: BuildingAssessResult
) -> None:
    """The members, the curves and the tables at one limit state."""

    def open_column(column: str) -> None:
        draft = draft_of(column_in(level, column), *assumptions_in(level.warnings))
        open_in_form(session, go_to, draft)

    bare = None
    if design and design.is_wrapped:
        states = design.bare.levels or [design.bare]
        (bare,) = (each for each in states if each.limit_state == level.limit_state)
    with panel("Demand over capacity" + (", in the jackets" if bare else "")):
        Plans(session, level.input, level.parts, open_column, angle=level.angle)
        quiet(
            "Point at a member to read it, and click a column or a wall to open it. On a plan, a "
            "ring is a joint that fails."
        )
    if level.time_histories:
        with panel("Scaled spectra and storey drifts"):
            time_histories(level.time_histories, bare.time_histories if bare else None)
    else:
        with panel("Capacity curves"):
            capacity_curves(level, bare)
    with panel():
        tables(level_tables(level))
    upright = level.columns + level.walls
    with panel("Every member, with the worst first"):
        long_table(
            session, "building", member_listing(level), lambda at: open_column(upright[at].name)
        )
