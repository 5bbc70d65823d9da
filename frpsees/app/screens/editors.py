"""The column's screen and the building's: a form, beside a drawing that follows each edit."""

import asyncio
import warnings
from collections import Counter
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import background_tasks, ui

from frpsees.app.draft import Draft
from frpsees.app.opening import (
    Upload,
    blank_building,
    blank_column,
    building_examples,
    examples,
    file_text,
    open_building,
    open_column,
    open_dropped,
)
from frpsees.app.session import GoTo, Session
from frpsees.app.widgets.form import Form, undo_buttons
from frpsees.app.widgets.parts import FIELD, bullets, button, drop_zone, note, panel, quiet, tables
from frpsees.app.widgets.plans import Plans
from frpsees.app.words import with_labels
from frpsees.assessment.figures.column import draw_elevation
from frpsees.column import Column
from frpsees.column.consistency import input_warnings
from frpsees.core.data import Caution
from frpsees.core.drawing import figure_address, new_figure
from frpsees.core.summary import Summary
from frpsees.core.units import show
from frpsees.execution import run_in_process
from frpsees.files.column_file import model_files
from frpsees.plots.cross_section import draw_section
from frpsees.structure.main_frames import axes_text

_READING_LIMIT = 60  # s
_DRAWING_THREAD = ThreadPoolExecutor(1)  # Matplotlib's style is global, so one drawing at a time


def open_in_form(session: Session, go_to: GoTo, draft: Draft) -> None:
    """Put a draft in the form of a column or a building, and go to the top of that screen."""
    name = "column" if draft.root is Column else "building"
    session.put(name, draft)
    if name == "column":
        session.came_from = "" if session.screen == "Column" else session.screen
    ui.run_javascript(f"forgetPlace('{name.capitalize()}')")
    go_to(name.capitalize())


def subject_line(session: Session, go_to: GoTo, name: str) -> None:
    """Say which column or building a screen works on, with a way to its form."""
    quiet(f"{name.capitalize()}: {session.drafts[name].at('name') or 'unnamed'}")
    button("Edit it", partial(go_to, name.capitalize()), "flat").props("dense")


def show_column(session: Session, go_to: GoTo) -> None:
    """Draw the column's screen."""

    def follow() -> None:
        draft = session.drafts["column"]
        background_tasks.create(drawing.show(draft.valid))
        with facts.clear():
            if draft.valid is None:
                _list_faults(draft)
                return
            tables([_facts(draft.valid)])
            _warn(*draft.remarks, *input_warnings(draft.valid))

    shipped = {"Example": examples(), "Bundled test": model_files()}
    _toolbar(session, go_to, "column", shipped, "Drop a column file, or click")
    with ui.element().classes("split"):
        Form(session, "column", settled=follow)
        with panel().classes("follows"):
            with ui.row().classes("controls"):
                button("Simulate it", partial(go_to, "Simulate"), "unelevated")
                button("Assess it", partial(go_to, "Assess and design"), "unelevated")
                if session.came_from:
                    button(f"Back to “{session.came_from}”", partial(go_to, session.came_from))
                ui.space()
                undo_buttons(session, "column", partial(go_to, "Column"))
            drawing = _Drawing()
            quiet(
                "The lateral load acts along the depth, which in a building is along x. "
                "Compression is positive."
            )
            facts = ui.column().classes("stack")
    follow()


def _image_source(column: Column) -> str:
    """The section, and the elevation if the column has a length, as the address of an image."""
    widths = [3, 2] if column.member and column.bars else [3]
    with warnings.catch_warnings(action="ignore"):  # of glyphs that the font lacks
        with new_figure(5.6, 3.5) as figure:
            axes = figure.subplots(1, len(widths), squeeze=False, width_ratios=widths)[0]
            draw_section(axes[0], column)
            axes[0].set_aspect("equal", adjustable="datalim")
            if len(axes) == 2:
                draw_elevation(axes[1], column)
        return figure_address(figure)


def _facts(column: Column) -> Summary:
    """A few figures by which a slip in the input shows."""
    steel = show(column.steel_area / column.section.area, "%")
    ratios = f"{column.p_over_po:.2f} Po, {column.axial_ratio:.2f} fc Ag"
    rows = [
        ["Bars", f"{len(column.placed_bars)}, which are {steel} of the section"],
        ["Squash load, Po", show(column.po, "kN", column.units)],
        ["Axial load", f"{show(column.axial_load, 'kN', column.units)} ({ratios})"],
    ]
    return Summary(column.name, rows)


def show_building(session: Session, go_to: GoTo) -> None:
    """Draw the building's screen."""

    def follow() -> None:
        draft = session.drafts["building"]
        with drawing.clear():
            if draft.valid is None:
                _list_faults(draft)
                return
            above = ui.column().classes("stack")
            structure = Plans(session, draft.valid).structure
            kinds = Counter(each.kind for each in structure.columns if each.piece in ("", "a"))
            upright = ", ".join(f"{count} {kind}s" for kind, count in kinds.items())
            with above:
                _warn(*draft.remarks, *structure.warnings)
                quiet(
                    f"{upright} and {len(structure.beams)} beams. The file's x runs to the right, "
                    "and a column's depth is along it unless the column is turned or has an "
                    "angle. Compression is positive."
                )
                if structure.angle:
                    quiet(f"In the analyses, {axes_text(structure.angle)}.")

    drop_label = "Drop a building file, with any files that it names"
    _toolbar(session, go_to, "building", {"Example": building_examples()}, drop_label)
    with ui.element().classes("split"):
        Form(session, "building", settled=follow)
        with panel().classes("follows"):
            with ui.row().classes("controls"):
                button("Assess it", partial(go_to, "Assess the building"), "unelevated")
                ui.space()
                undo_buttons(session, "building", partial(go_to, "Building"))
            drawing = ui.column().classes("stack")
    follow()


def _toolbar(
    session: Session,
    go_to: GoTo,
    name: str,
    shipped: Mapping[str, Mapping[str, Path]],
    drop_label: str,
) -> None:
    """The row above a form: files that ship with frpsees, a place to drop one, units and saving."""
    read = open_column if name == "column" else open_building
    blank = blank_column if name == "column" else blank_building
    open_draft = partial(open_in_form, session, go_to)

    def offer(label: str, files: Mapping[str, Path]) -> None:
        choice = ui.select(list(files), label=label).props(FIELD).style("width: 170px")
        choice.on_value_change(lambda chosen: open_draft(read(files[chosen.value])))

    async def take(uploads: list[Upload]) -> None:
        work = partial(open_dropped, read, *uploads)
        open_draft(await asyncio.to_thread(run_in_process, work, time_limit=_READING_LIMIT))

    def convert(units: Any) -> None:
        session.put(name, session.drafts[name].in_units(units.value))
        go_to(name.capitalize())

    with panel(), ui.row().classes("controls hinted"):
        button(f"New {name}", lambda: open_draft(blank().in_units(session.drafts[name].units)))
        for label, files in shipped.items():
            offer(label, files)
        drop_zone(drop_label, take)
        units = ui.toggle(["SI", "US"], value=session.drafts[name].units, on_change=convert)
        units.props("unelevated no-caps role=group aria-label=Units").classes("border")
        button("Save", partial(_save, session, name))


def _save(session: Session, name: str) -> None:
    draft = session.drafts[name]
    if draft.valid is None:
        faults = "the fault" if len(draft.problems) == 1 else f"the {len(draft.problems)} faults"
        ui.notify(f"It was not saved. Mend {faults} in the form first.", type="negative")
    else:
        ui.download.content(file_text(draft.valid), f"{draft.valid.name}.toml")
        session.mark_saved(name)


def _list_faults(draft: Draft) -> None:
    note(f"The drawing waits for these to be mended:\n{bullets(map(with_labels, draft.problems))}")
    _warn(*draft.remarks)


def _warn(*warnings: Caution) -> None:
    note(bullets(with_labels(each.message) for each in warnings))


class _Drawing:
    """The picture of a column, which is made off the page's thread."""

    def __init__(self) -> None:
        self._column: Column | None = None
        self._image = ui.element("img").classes("w-full drawing")
        self._image.props["alt"] = "The section and the elevation of the column"
        self._image.visible = False

    async def show(self, column: Column | None) -> None:
        """Draw a column. With None, the last drawing stays but is faded."""
        self._column = column
        if column is None:
            self._image.classes("faded")
            return
        source = await asyncio.wrap_future(_DRAWING_THREAD.submit(_image_source, column))
        if self._column is column and not self._image.is_deleted:
            self._image.classes(remove="faded").props["src"] = source
            self._image.visible = True
