"""The plots of a building: its capacity curves, its time histories and its partial retrofits."""

from dataclasses import replace
from typing import Any

from nicegui import ui

from frpsees.analyses.figures.building import COLOURS, curve_label, marks_on
from frpsees.analyses.response import BASE_SHEAR, ROOF
from frpsees.app.widgets.charts import Chart
from frpsees.assessment.design.result import BuildingDesignResult, Stage
from frpsees.assessment.time_histories import TimeHistories
from frpsees.core.drawing import BARE, BLUE, GREY, INK, RED
from frpsees.core.fields import Shown, shown

_MARKERS: dict[str, dict[str, Any]] = {
    "First check fails": {"symbol": "diamond", "color": RED},
    "Target": {"symbol": "circle", "color": "white", "line": {"color": INK, "width": 1.5}},
    "Target, not reached": {"symbol": "line-ns", "line": {"color": INK, "width": 2}},
    "First failure in the model": {"symbol": "x-thin", "line": {"color": INK, "width": 1.5}},
}


def capacity_curves(result: Any, bare: Any = None) -> None:
    """The pushes along each axis with their marks, over those of the bare building in grey."""
    with ui.element().classes("pair"):
        for axis in result.axes:
            _curves(axis, result, bare)


def _curves(axis: str, result: Any, bare: Any) -> None:
    chart = Chart(replace(ROOF, label=f"{ROOF.label} along {axis}"), BASE_SHEAR, result.input.units)
    for push in bare.pushovers if bare else ():
        if axis in push.direction:
            curves = push.curves
            chart.line(
                "Bare", curves.displacement, curves.force, BARE, f"{push.name}, bare", width=1
            )
    marks: dict[str, list[tuple[str, float, float]]] = {name: [] for name in _MARKERS}
    for push in result.pushovers:
        if axis in push.direction:
            curves, dash = push.curves, "dash" if push.direction[0] == "-" else "solid"
            colour = COLOURS[push.pattern]
            chart.line(
                curve_label(push), curves.displacement, curves.force, colour, push.name, dash=dash
            )
            for name, point in marks_on(push).items():
                marks[name].append((push.name, *point))
    for name, points in marks.items():
        chart.points(name, points, _MARKERS[name])
    chart.show(legend_below=True)


def time_histories(shaken: TimeHistories, bare: TimeHistories | None) -> None:
    """The scaled spectra against the code's, and the storeys' drifts along each axis."""
    with ui.element().classes("pair"):
        chart = Chart(shown(TimeHistories, "periods"), shown(TimeHistories, "target"), "SI")
        for record in shaken.records:
            chart.line("A record", shaken.periods, record.spectrum, GREY, record.name, width=0.7)
        chart.line("Their mean", shaken.periods, shaken.mean, BLUE, width=2)
        chart.line("The code's", shaken.periods, shaken.target, INK)
        chart.show(rangemode="tozero")
        for axis in shaken.storey_drifts:
            _drifts(axis, shaken, bare)


def _drifts(axis: Any, shaken: TimeHistories, bare: TimeHistories | None) -> None:
    chart = Chart(Shown(f"Peak drift along {axis}", "%"), Shown("Storey"), "SI")
    storeys = range(1, len(shaken.storey_drifts[axis]) + 1)
    heights = [storey + half for storey in storeys for half in (-0.5, 0.5)]

    def steps(name: str, source: Any, colour: str, label: str = "", width: float = 2) -> None:
        drifts = [drift for drift in source.storey_drifts[axis] for _ in range(2)]
        chart.line(
            name, [0, *drifts, 0], [heights[0], *heights, heights[-1]], colour, label, width=width
        )

    for run in (each for each in shaken.runs if axis in each.storey_drifts):
        name, colour = ("Collapse", RED) if run.end.is_failure else ("A run", GREY)
        steps(name, run, colour, run.name, 0.7)
    if bare:
        steps(f"The {bare.statistic}, bare", bare, INK, width=1)
    steps(f"The {shaken.statistic}", shaken, BLUE)
    chart.show(tickvals=list(storeys))


def stages(design: BuildingDesignResult) -> None:
    """The capacity ratio of each retrofit that was run, against its cost or else its fabric."""
    key = "cost" if design.cost else "area"
    chart = Chart(shown(Stage, key), shown(Stage, "capacity_ratio"), design.input.units)
    points = [
        (f"stage {number}" if number else "bare", getattr(each, key), each.capacity_ratio)
        for number, each in enumerate(design.stages)
        if each.capacity_ratio is not None
    ]
    goal = design.assessment.target_ratio
    chart.line("The goal", [0, getattr(design, key)], [goal, goal], INK, dash="dot", width=1)
    chart.points("A retrofit that was run", points, {"color": BLUE, "size": 10})
    chart.show(rangemode="tozero")
