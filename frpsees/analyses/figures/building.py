"""The figures of a building: its capacity curves, loops, storey drifts and mode shapes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from frpsees.analyses.cyclic import BuildingCyclicResult
from frpsees.analyses.earthquake import BuildingEarthquakeResult
from frpsees.analyses.modes import Mode
from frpsees.analyses.pushover import BuildingPushoverResult, CapacityCurve
from frpsees.analyses.response import BASE_SHEAR, ROOF, BuildingCurves, MemberEvent, first_failure
from frpsees.core.drawing import (
    BARE,
    BLUE,
    GREEN,
    INK,
    ORANGE,
    RED,
    axis_label,
    figure_of,
    new_figure,
)
from frpsees.core.printable import printable
from frpsees.core.units import Units
from frpsees.structure.main_frames import axes_text

COLOURS = {
    "modal": BLUE,
    "uniform": ORANGE,
    "user": GREEN,
    "multimodal": GREEN,
    "x": BLUE,
    "y": ORANGE,
}
_MARKS: dict[str, dict[str, Any]] = {
    "Target": {"marker": "o", "markerfacecolor": "white", "color": INK, "markersize": 5},
    "Target, not reached": {"marker": "|", "color": INK, "markersize": 9},
    "First check fails": {"marker": "D", "color": RED, "markersize": 4},
    "First failure in the model": {"marker": "x", "color": INK, "markersize": 5},
}


def draw_capacity(
    ax: Axes, pushes: Sequence[CapacityCurve], units: Units, colour: str = "", label: str = ""
) -> None:
    """Curves coloured by pattern, or all in one `colour`. Those pushed backwards are dashed."""
    x_label, x_factor = axis_label(ROOF.label, ROOF.unit, units)
    y_label, y_factor = axis_label(BASE_SHEAR.label, BASE_SHEAR.unit, units)
    for push in pushes:
        curves, dash = push.curves, "--" if push.direction[0] == "-" else "-"
        line = x_factor * curves.displacement, y_factor * curves.force
        name = label or curve_label(push)
        ax.plot(*line, color=colour or COLOURS[push.pattern], ls=dash, lw=1, label=name)
        for mark, (displacement, force) in marks_on(push).items():
            point = x_factor * displacement, y_factor * force
            style: dict[str, Any] = _MARKS[mark] | ({"color": BARE} if colour == BARE else {})
            ax.plot(*point, ls="", label=mark, zorder=3, clip_on=False, **style)
    ax.set(xlabel=x_label, ylabel=y_label)


def curve_label(push: CapacityCurve) -> str:
    """A push's entry in a legend, which those of one pattern and one sense share."""
    return f"{push.pattern.title()}, {'backwards' if push.direction[0] == '-' else 'forwards'}"


def marks_on(push: CapacityCurve) -> dict[str, tuple[float, float]]:
    """The points to mark on a curve, by label: each a displacement in mm and a force in kN."""
    first, reached = first_failure(push.events), getattr(push, "reached", True)
    marks = {
        "Target" if reached else "Target, not reached": getattr(push, "target", None),
        "First check fails": getattr(push, "first_failed_check", None),
        "First failure in the model": first.displacement if first else None,
    }
    curve = push.curves.displacement, push.curves.force
    return {
        mark: (at, float(np.interp(at, *curve, right=0.0)))
        for mark, at in marks.items()
        if at is not None
    }


def finish_capacity(ax: Axes, title: str, legend: bool = True) -> None:
    """Start the axes at the origin, and name each kind of line once."""
    ax.set(title=title, xlim=(0, None), ylim=(0, None))
    handles, labels = ax.get_legend_handles_labels()
    named = dict(zip(labels, handles, strict=True))
    named |= {n: h for n, h in zip(labels[::-1], handles[::-1], strict=True) if n not in _MARKS}
    order = sorted(dict.fromkeys(labels), key=lambda name: name in _MARKS)
    if legend:
        ax.legend([named[name] for name in order], order, loc="best", fontsize=7)


def draw_loops(
    ax: Axes, curves: BuildingCurves, events: Sequence[MemberEvent], units: Units
) -> None:
    """The base shear against the roof, with the first failure."""
    x_label, x_factor = axis_label(ROOF.label, ROOF.unit, units)
    y_label, y_factor = axis_label(BASE_SHEAR.label, BASE_SHEAR.unit, units)
    ax.plot(x_factor * curves.displacement, y_factor * curves.force, color=BLUE, ls="-", lw=0.8)
    first = first_failure(events)
    if first:
        point = x_factor * first.displacement, y_factor * first.force
        ax.plot(*point, ls="", label=f"First: {first}", **_MARKS["First failure in the model"])
        ax.legend()
    ax.set(xlabel=x_label, ylabel=y_label)


def draw_drifts(ax: Axes, profiles: Sequence[tuple[str, str, str, Sequence[float]]]) -> None:
    """Steps of drift up the storeys. Each profile has its label, colour, dash and drifts."""
    for label, colour, dash, drifts in profiles:
        levels = np.arange(len(drifts) + 1) + 0.5
        ax.stairs(
            100 * np.abs(drifts), levels, baseline=None, orientation="horizontal",
            color=colour, ls=dash, lw=1.4, label=label,
        )  # fmt: skip
    ax.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel="Storey drift (%)", ylabel="Storey", xlim=(0, 1.1 * ax.get_xlim()[1]))
    ax.legend(fontsize=7)


def draw_modes(ax: Axes, modes: Sequence[Mode]) -> None:
    """The first three modes, each in its own direction."""
    lines: list[Line2D] = []
    for mode in modes[:3]:
        shape = np.append(0, mode.shape[mode.direction])
        label = f"{mode.period:.2f} s, {mode.direction}"
        lines += ax.plot(shape, np.arange(len(shape)), marker=".", label=label)
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="Displacement", ylabel="Floor", title="Modes")
    ax.legend(handles=lines, fontsize=7)


def draw_pushovers(result: BuildingPushoverResult, ax: Axes | None) -> Figure:
    """The capacity curves along each axis, the storey drifts at their peaks, and the modes."""
    units, axes, name = result.input.units, result.axes, result.input.name
    if ax is not None:
        draw_capacity(ax, result.pushovers, units)
        finish_capacity(ax, printable(name))
        return figure_of(ax)
    with new_figure(9, 6.4) as figure:
        panels = figure.subplot_mosaic([[axes[0], axes[-1]], ["drifts", "modes"]])
        for axis in axes:
            draw_capacity(panels[axis], [p for p in result.pushovers if axis in p.direction], units)
            finish_capacity(panels[axis], f"Along {axis}", legend=axis == axes[0])
        profiles = [
            (push.name, COLOURS[push.pattern], "-" if "x" in push.direction else ":", drifts)
            for push in result.pushovers
            if push.direction[0] == "+" and push.eccentricity >= 0
            for drifts in [push.curves.drifts[:, push.curves.force.argmax()].tolist()]
        ]
        draw_drifts(panels["drifts"], profiles)
        panels["drifts"].set_title("At the peak base shear")
        draw_modes(panels["modes"], result.modes)
        turn = f", in which {axes_text(result.angle)}" if result.angle else ""
        figure.suptitle(f"{printable(name)}: pushovers{turn}")
    return figure


def draw_cyclic(result: BuildingCyclicResult, ax: Axes | None) -> Figure:
    """The loops of the base shear, and each storey's largest drift."""
    with new_figure(8.5, 4) as figure:
        if ax is None:
            ax, beside = figure.subplots(1, 2, width_ratios=[2.2, 1])
            largest = np.abs(result.curves.drifts).max(axis=1).tolist()
            draw_drifts(beside, [("Largest", BLUE, "-", largest)])
        draw_loops(ax, result.curves, result.events, result.input.units)
        ax.set_title(f"{printable(result.input.name)}: cyclic test, {result.end.replace('-', ' ')}")
    return figure_of(ax)


def draw_earthquake(result: BuildingEarthquakeResult, ax: Axes | None) -> Figure:
    """The roof's displacement in time, the loops of the base shear, and the storey drifts."""
    units, across = result.input.units, "y" if result.direction == "x" else "x"
    both = {result.direction: result.curves, across: result.curves_across}
    curves = {axis: each for axis, each in both.items() if each}
    with new_figure(8.5, 6) as figure:
        if ax is None:
            panels = figure.subplot_mosaic("tt\nld", width_ratios=[2.2, 1], height_ratios=[1, 1.5])
            ax = panels["t"]
            draw_loops(panels["l"], result.curves, result.events, units)
            peaks = {
                axis: np.abs(each.drifts).max(axis=1).tolist() for axis, each in curves.items()
            }
            draw_drifts(panels["d"], [(f"Along {a}", COLOURS[a], "-", peaks[a]) for a in peaks])
        label, factor = axis_label(ROOF.label, ROOF.unit, units)
        for axis, each in curves.items():
            line = each.time, factor * each.displacement
            ax.plot(*line, color=COLOURS[axis], ls="-", lw=0.9, label=f"Along {axis}")
        title = f"{result.input.name}: {result.record.name}, {result.end.replace('-', ' ')}"
        ax.set(xlabel="Time (s)", ylabel=label, title=printable(title))
        ax.legend()
    return figure_of(ax)
