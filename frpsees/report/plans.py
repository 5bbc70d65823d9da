"""The drawings on which a building's report opens: what gets a jacket, and what fails."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from string import digits
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from frpsees.assessment.assess.result import BuildingAssessResult
from frpsees.assessment.retrofit.tables import size
from frpsees.core.drawing import GREEN, GREY, INK, PALE, RED, new_figure
from frpsees.core.units import displayed
from frpsees.plots.plan import Member, Plan, draw_plan, elevation_of, first_of, plan_of, views_of
from frpsees.report.calculations import ratio_of
from frpsees.report.schedules import numbers_text
from frpsees.report.sketch import dimension
from frpsees.structure.grid import Point
from frpsees.structure.structure import Structure

_WIDTH = 7.6  # inches: about that of the page, so that the lettering keeps its size
_WIDE = 16_000  # mm: a wider plan has a row to itself, or its labels would run together
_WRAPPED = "#8FD9C4"  # a pale green, on which a label can be read
_MOST_LABELS = 120
_CLEAR = {"boxstyle": "square,pad=0.05", "fc": "white", "ec": "none", "alpha": 0.85}
_LABELS: dict[str, dict[str, Any]] = {
    "column": {"xytext": (6, 5), "va": "bottom", "size": 6.5, "bbox": _CLEAR},
    "joint": {"xytext": (6, -5), "va": "top", "size": 6.5, "bbox": _CLEAR, "style": "italic"},
}


class WorkPlans:
    """Draws a building with the type of each jacket, and the ratio of each member that fails."""

    def __init__(
        self, result: BuildingAssessResult, structure: Structure, jackets: Mapping[Member, str]
    ) -> None:
        self.structure, self.jackets = structure, jackets
        self.grid = result.input.building.seen_along(structure.angle)
        members = (
            ((part, member.name), member)
            for level in result.levels or [result]
            for part, members in level.parts.items()
            for member in members
            if member.outcome is False and part != "storey"
        )
        self.failing: dict[Member, str] = {}
        for key, member in sorted(members, key=lambda each: -each[1].utilisation):
            self.failing.setdefault(key, ratio_of(member.governing))
        self.colours = {
            key: RED if key in self.failing else _WRAPPED for key in (*self.failing, *jackets)
        }
        self.labels = {
            key: " ".join(filter(None, [jackets.get(key), self.failing.get(key)]))
            for key in self.colours
        }

    @property
    def key(self) -> str:
        """What the colours and the labels mean."""
        parts = []
        if self.jackets:
            parts.append("A member in green has a jacket, whose type is written beside it.")
        if self.failing:
            parts.append("A member in red fails, and its demand over capacity is given.")
        if self.structure.is_spatial:
            parts.append("Each plan shows a storey's columns, under the beams of the floor above.")
        if self.structure.is_spatial and self.structure.angle:
            parts.append(
                "The plans lie as in the file, and their arrows are the x and y used here."
            )
        if any(kind == "joint" for kind, _ in self.labels):
            parts.append("A ring is a joint, and its label is in italics.")
        if any(beam.height for beam in self.structure.beams):
            parts.append(
                "A landing splits a column into a, below it, and b. Its beam and joints take an a."
            )
        return " ".join(parts)

    def figures(self) -> Iterator[Figure]:
        """The plans in rows, with like storeys once; or the elevation of a plane frame."""
        if not self.structure.is_spatial:
            with new_figure(_WIDTH, 1.2 + 0.55 * min(len(self.grid.storeys), 10)) as figure:
                self._elevation(figure.add_subplot())
            yield figure
            return
        plans = self._plans()
        along = {key: words for key, words in self.labels.items() if key[0] in ("beam", "wall")}
        width, depth = np.ptp(list(map(self.structure.in_file, self.grid.plan.values())), axis=0)
        count = 1 if width > _WIDE else 2
        height = min(4.6, 1.25 + 0.9 * _WIDTH / count * depth / width)
        for first in range(0, len(plans), count):
            with new_figure(_WIDTH, height) as figure:
                figure.set_layout_engine("compressed")
                for place, (storey, plan) in enumerate(plans[first : first + count], 1):
                    ax = figure.add_subplot(1, min(count, len(plans)), place)
                    draw_plan(ax, plan, self.colours, along)
                    self._mark(ax, self._marks(storey))
            yield figure

    def _plans(self) -> list[tuple[int, Plan]]:
        """Each distinct plan, with the first storey that has it."""
        alike: dict[object, list[tuple[int, Plan]]] = {}
        for storey in self.grid.levels:
            plan = plan_of(self.structure, self.grid, storey)
            shapes = ((s.kind, tuple(s.corners), first_of(s, self.labels)) for s in plan.shapes)
            marks = ((key[0], at, self._with_piece(key)) for key, at in self._marks(storey).items())
            alike.setdefault((frozenset(shapes), frozenset(marks)), []).append((storey, plan))
        plans, unit = [], displayed("mm", self.structure.units)[0]
        for group in alike.values():
            name = "Storeys" if len(group) > 1 else "Storey"
            title = f"{name} {numbers_text(storey for storey, _ in group)} ({unit})"
            plans.append((group[0][0], replace(group[0][1], title=title)))
        return plans

    def _marks(self, storey: int) -> dict[Member, Point]:
        """The columns and the joints of a storey that have a label, with their places."""
        columns = (each for each in self.structure.columns if each.storey == storey)
        joints = (each for each in self.structure.joints if each.node.floor == storey)
        places: dict[Member, Point] = {("column", each.name): each.head.plan for each in columns}
        places |= {("joint", each.name): each.node.plan for each in joints}
        return {key: self.structure.in_file(at) for key, at in places.items() if key in self.labels}

    def _mark(self, ax: Axes, places: Mapping[Member, Point]) -> None:
        """Label columns above their places and joints below, and ring the joints."""
        alike: dict[tuple[str, Point], list[Member]] = {}
        for key, at in places.items():
            alike.setdefault((key[0], at), []).append(key)
        for (kind, at), keys in alike.items():
            is_failing = any(key in self.failing for key in keys)
            if kind == "joint" and (is_failing or not self.structure.is_spatial):
                ax.plot(*at, "o", ms=16, mfc="none", mec=RED if is_failing else GREEN, mew=1)
            if len(alike) <= _MOST_LABELS:
                words = "\n".join(map(self._with_piece, keys))
                ax.annotate(words, at, textcoords="offset points", **_LABELS[kind])

    def _with_piece(self, key: Member) -> str:
        """A label, after the letter that a landing gives the member."""
        piece = key[1].rpartition("/")[2].lstrip(digits)
        return f"{piece}: {self.labels[key]}" if piece else self.labels[key]

    def _elevation(self, ax: Axes) -> None:
        axis, units = self.structure.axes[0], self.structure.units
        view = next(view for view, along in views_of(self.grid).items() if along == axis)
        seen = elevation_of(self.structure, self.grid, view)
        fills = [self.colours.get(key, GREY if key[0] == "wall" else PALE) for key in seen.panels]
        ax.add_collection(PolyCollection(list(seen.panels.values()), fc=fills, ec=GREY, lw=0.5))
        colours = [self.colours.get(key, GREY) for key in seen.lines]
        widths = [3 if kind == "beam" else 5 for kind, _ in seen.lines]
        ax.add_collection(LineCollection(list(seen.lines.values()), colors=colours, lw=widths))
        labelled = {k: at for k, at in (seen.lines | seen.panels).items() if k in self.labels}
        for key, corners in labelled.items() if len(labelled) <= _MOST_LABELS else ():
            middle = tuple(np.mean(corners, axis=0))
            ax.annotate(self.labels[key], middle, (4, 3), textcoords="offset points", size=7)
        joints: dict[Member, Point] = {("joint", name): at for name, at in seen.joints.items()}
        self._mark(ax, {key: at for key, at in joints.items() if key in self.labels})
        self._dimensions(ax, seen.ticks, np.cumsum([0, *self.grid.storeys]).tolist())
        ax.set_title(f"{seen.title} ({displayed('mm', units)[0]})")
        ax.axis("off")

    def _dimensions(self, ax: Axes, lines: Mapping[str, float], levels: Sequence[float]) -> None:
        units, places = self.structure.units, list(lines.values())
        across, up = 0.07 * (max(places) - min(places) or levels[-1]), 0.08 * levels[-1]
        left, right = min(places) - across, max(places) + across
        ax.plot([left, right], [0, 0], "-", color=INK, linewidth=1)
        for one, other in pairwise(places):
            dimension(ax, (one, -up), (other, -up), size(other - one, units))
        for name, at in lines.items():
            ring = {"boxstyle": "circle,pad=0.25", "fc": "white", "ec": GREY, "lw": 0.5}
            ax.text(at, -2.2 * up, name, size=7, ha="center", va="center", bbox=ring)
        for storey, (low, high) in enumerate(pairwise(levels), 1):
            dimension(ax, (left, low), (left, high), size(high - low, units))
            ax.text(right, (low + high) / 2, f"Storey {storey}", size=7, va="center")
        ax.set(xlim=(left - across, right + 1.5 * across), ylim=(-2.8 * up, levels[-1] + up))
