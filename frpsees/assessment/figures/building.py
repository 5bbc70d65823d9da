"""The figures of a building's assessment and design."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure, FigureBase
from matplotlib.gridspec import SubplotSpec

from frpsees.analyses.figures.building import (
    COLOURS,
    draw_capacity,
    draw_drifts,
    finish_capacity,
)
from frpsees.assessment.assess.result import BuildingAssessResult
from frpsees.assessment.design.result import BuildingDesignResult
from frpsees.assessment.figures.records import draw_spectra, draw_time_histories
from frpsees.assessment.verdict import VERDICTS
from frpsees.core.drawing import (
    BAND_COLOURS,
    BAND_LIMITS,
    BARE,
    BLUE,
    GREY,
    INK,
    PALE,
    WRAPPED,
    axis_label,
    figure_of,
    new_figure,
)
from frpsees.core.printable import printable
from frpsees.plots.plan import Member, draw_plan, elevation_of, plan_of, views_of
from frpsees.structure.building import structure_of
from frpsees.structure.grid import Axis

_COLOURS = ListedColormap(BAND_COLOURS)
_EDGES = [limit + 1e-9 * (limit == 1) for limit in BAND_LIMITS]  # exactly 1 passes
_BANDS = BoundaryNorm([0, *_EDGES, 100], _COLOURS.N)
_MOST_LABELS = 80  # on one elevation
_PLANS, _ELEVATIONS = 3.6, 2.7  # the heights of their rows, in inches


class Members:
    """Draws the members of an assessed building.

    `labels` are written beside members, by kind and name. By default columns and walls have their
    utilisations.
    """

    def __init__(
        self, result: BuildingAssessResult, labels: Mapping[Member, str] | None = None
    ) -> None:
        self.structure = structure_of(result.input, result.angle)
        self.grid = result.input.building.seen_along(result.angle)
        used = {(p, m.name): m.utilisation for p, members in result.parts.items() for m in members}
        self.used = dict(sorted(used.items(), key=lambda each: -each[1]))  # the worst first
        self.colours = {
            key: BAND_COLOURS[bisect_left(BAND_LIMITS, each)] for key, each in self.used.items()
        }
        self.storeys = {(p, m.name): m.storey for p, kind in result.parts.items() for m in kind}
        self.labels = {k: f"{u:.2f}" for k, u in self.used.items() if k[0] in ("column", "wall")}
        self.labels = self.labels if labels is None else dict(labels)

    def worst_storeys(self, count: int) -> list[int]:
        """Those with the most used members, from the lowest."""
        return sorted(list(dict.fromkeys(self.storeys[key] or 1 for key in self.used))[:count])

    def _worst_line(self, axis: Axis) -> str:
        def most(view: str) -> float:
            seen = elevation_of(self.structure, self.grid, view, self.used)
            here = {*seen.lines, *seen.panels, *(("joint", name) for name in seen.joints)}
            return next((used for key, used in self.used.items() if key in here), 0.0)

        return max((view for view, along in views_of(self.grid).items() if along == axis), key=most)

    def plan(self, ax: Axes, storey: int) -> None:
        """The dimensioned plan of a storey, coloured by utilisation. Failing joints are dots."""
        draw_plan(ax, plan_of(self.structure, self.grid, storey), self.colours, self.labels)
        for joint in self.structure.joints:
            key = "joint", joint.name
            if joint.node.floor == storey and self.used.get(key, 0) > 1:
                at = self.structure.in_file(joint.node.plan)
                ax.scatter(*at, 30, self.colours[key], ec=INK, lw=0.5, zorder=4)

    def elevation(self, ax: Axes, axis: Axis) -> None:
        """The members on the grid line along an axis that holds the most used one."""
        seen = elevation_of(self.structure, self.grid, self._worst_line(axis), self.used)
        fills = [self.colours.get(key, PALE) for key in seen.panels]
        edges = [INK if kind == "wall" else "none" for kind, _ in seen.panels]
        ax.add_collection(PolyCollection(list(seen.panels.values()), fc=fills, ec=edges, lw=0.5))
        colours = [self.colours[key] for key in seen.lines]
        widths = [2 if kind == "beam" else 5 for kind, _ in seen.lines]
        ax.add_collection(LineCollection(list(seen.lines.values()), colors=colours, lw=widths))
        joints = {name: at for name, at in seen.joints.items() if ("joint", name) in self.used}
        x, y = np.reshape(list(joints.values()), (-1, 2)).T
        colours = [self.colours["joint", name] for name in joints]
        ax.scatter(x, y, 36, colours or None, edgecolors=INK, lw=0.5, zorder=3)
        places = {key: np.mean(at, axis=0) for key, at in (seen.lines | seen.panels).items()}
        places |= {("joint", name): np.array(at) for name, at in joints.items()}
        labelled = [key for key in places if key in self.labels]
        for key in labelled if len(labelled) <= _MOST_LABELS else ():
            ax.annotate(self.labels[key], places[key], (4, 4), textcoords="offset points", size=6)
        ax.axhline(0, color=GREY, lw=1)
        ax.set_xticks(list(seen.ticks.values()), list(seen.ticks))
        ax.set_yticks(np.cumsum(self.grid.storeys), map(str, self.grid.levels))
        ax.grid(False)
        ax.spines[:].set_visible(False)
        ax.tick_params(length=0)
        ax.set_title(seen.title)
        ax.margins(0.08)


def add_scale(figure: FigureBase, axes: Sequence[Axes]) -> None:
    """The key to the colours."""
    bar = figure.colorbar(ScalarMappable(_BANDS, _COLOURS), ax=list(axes), aspect=25, pad=0.02)
    ticks = [0, *BAND_LIMITS]
    bar.set_ticks(ticks, labels=[f"{tick:g}" for tick in ticks])
    bar.set_label("Demand / capacity")


def draw_members(figure: FigureBase, members: Members) -> None:
    """The plans of the worst storeys, above the worst elevation along each axis."""
    axes = members.grid.axes
    storeys = members.worst_storeys(3) if len(axes) == 2 else []
    heights = [_PLANS, _ELEVATIONS] if storeys else [_ELEVATIONS]
    rows = figure.add_gridspec(len(heights), 6, height_ratios=heights)
    drawn = []
    for row, items in enumerate(filter(None, [storeys, axes])):
        width = 6 // len(items)
        drawn += [
            figure.add_subplot(rows[row, n * width : (n + 1) * width]) for n in range(len(items))
        ]
    for ax, storey in zip(drawn, storeys, strict=False):
        members.plan(ax, storey)
    for ax, axis in zip(drawn[len(storeys) :], axes, strict=True):
        members.elevation(ax, axis)
    add_scale(figure, drawn)


States = Mapping[str, BuildingAssessResult]  # "Bare" and "Wrapped", or one with no label
_STATES = {"Bare": BARE, "Wrapped": WRAPPED, "": ""}


def draw_assessment(result: BuildingAssessResult, ax: Axes | None) -> Figure:
    """The curves with their targets and the storey drifts, above plans and elevations."""
    title = f"{printable(result.input.name)}: {VERDICTS[result.outcome]}"
    if ax is not None and result.time_histories:
        draw_spectra(ax, result.time_histories)
        ax.set_title(title)
        return figure_of(ax)
    if ax is not None:
        draw_capacity(ax, result.pushovers, result.input.units)
        finish_capacity(ax, title)
        return figure_of(ax)
    height = _ELEVATIONS + (_PLANS if len(result.axes) == 2 else 0)
    with new_figure(10.5, 4 + height) as figure:
        above, below = map(figure.add_subfigure, rows_of(figure, 3.6, height))
        draw_response(above, {"": result})
        draw_members(below, Members(result))
        figure.suptitle(f"{title}. Capacity ratio {result.ratio_text()}")
    return figure


def rows_of(figure: Figure, *heights: float) -> list[SubplotSpec]:
    """The figure as rows of these heights."""
    rows = figure.add_gridspec(len(heights), height_ratios=heights)
    return [rows[row] for row in range(len(heights))]


def draw_response(figure: FigureBase, states: States) -> None:
    """A panel of capacity curves for each axis, and one of the storey drifts at the targets.

    A verdict from time histories has the spectra of its records, and their drifts, instead.
    """
    shaken = {label: each.time_histories for label, each in states.items() if each.time_histories}
    if shaken:
        draw_time_histories(figure, shaken)
        return
    first = next(iter(states.values()))
    axes, profiles = first.axes, []
    *panels, last = figure.subplots(1, len(axes) + 1, width_ratios=[*[2] * len(axes), 1.2])
    for axis, ax in zip(axes, panels, strict=True):
        for label, state in states.items():
            pushes = [push for push in state.pushovers if axis in push.direction]
            draw_capacity(ax, pushes, first.input.units, _STATES[label], label)
            drifts = np.abs([push.storey_drifts for push in pushes]).max(axis=0).tolist()
            dash = "-" if axis == axes[0] else ":"
            profiles.append(
                (f"{label} {axis}".strip(), _STATES[label] or COLOURS[axis], dash, drifts)
            )
        finish_capacity(ax, f"Along {axis}", legend=axis == axes[0])
    draw_drifts(last, profiles)
    last.set_title("At the targets")


def draw_design(result: BuildingDesignResult, ax: Axes | None) -> Figure:
    """The curves bare and wrapped, the jackets on plans and elevations, and what FRP buys."""
    if ax is not None:
        draw_stages(ax, result)
        return figure_of(ax)
    height = _ELEVATIONS + (_PLANS if len(result.axes) == 2 else 0)
    heights = [3.6, height, *([2.6] if result.has_partial_retrofits else [])]
    with new_figure(10.5, 0.4 + sum(heights)) as figure:
        above, middle, *below = map(figure.add_subfigure, rows_of(figure, *heights))
        draw_response(above, states_of(result))
        draw_members(middle, wrapped_members(result))
        for panel in below:
            draw_stages(panel.add_subplot(), result)
        verdict = VERDICTS[result.assessment.outcome]
        figure.suptitle(f"{printable(result.input.name)}, as designed: {verdict}")
    return figure


def states_of(result: BuildingDesignResult) -> States:
    """The building bare, and wrapped if it is."""
    return {"Bare": result.bare} | ({"Wrapped": result.assessment} if result.is_wrapped else {})


def wrapped_members(result: BuildingDesignResult) -> Members:
    """The members of the wrapped building, with each one's type of jacket."""
    labels = {(p, name): kind for p, kinds in result.types.items() for name, kind in kinds.items()}
    return Members(result.assessment, labels)


def draw_stages(ax: Axes, result: BuildingDesignResult) -> None:
    """The capacity ratio against the cost of the FRP, or its area where it has no price."""
    label, factor = axis_label("Area of FRP", "m²", result.input.units)
    spent = [factor * stage.area for stage in result.stages]
    if result.stages[-1].cost:
        label, spent = "Cost of fabric", [stage.cost or 0.0 for stage in result.stages]
    ratios = np.array([stage.capacity_ratio for stage in result.stages], float)
    shown = slice(None) if result.has_partial_retrofits else [0, -1]
    ax.plot(np.array(spent)[shown], ratios[shown], "o", color=BLUE, clip_on=False)
    ax.axhline(result.assessment.target_ratio, color=INK, lw=0.8, ls=":")
    ax.set(xlabel=label, ylabel="Capacity ratio", ylim=(0, None))
    ax.set_title("The retrofits that were run, weakest members first")
