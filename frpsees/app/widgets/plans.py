"""A building's plan and elevation, with each member in the colour of its utilisation."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from nicegui import ui

from frpsees.app.session import Session
from frpsees.app.widgets.charts import show_chart
from frpsees.app.widgets.parts import FIELD
from frpsees.assessment.design.result import BuildingDesignResult
from frpsees.assessment.verdict import MemberVerdict, name_of, ratio_text
from frpsees.core.drawing import BAND_COLOURS, BAND_LIMITS, GREEN, GREY, INK, PALE, RED
from frpsees.plots.plan import STYLES, Member, Plan, elevation_of, first_of, plan_of, views_of
from frpsees.structure.building import Building, structure_of
from frpsees.structure.grid import Point

Trace = dict[str, Any]
_BAND_NAMES = (
    f"up to {BAND_LIMITS[0]:g}",
    *(f"to {limit:g}" for limit in BAND_LIMITS[1:]),
    f"over {BAND_LIMITS[-1]:g}",
)
_MARKERS = {
    "column": ("square", 15),
    "wall": ("square", 15),
    "beam": ("circle", 6),
    "joint": ("diamond", 12),
}
_MOST_LABELS = 60
_LABEL_PLACES = {"beam": "top center", "joint": "top left"}
_HALO = ", ".join(["0 0 2px white"] * 4)  # so that a label can be read where it crosses a beam
_WRAPPED = "#8FD9C4"  # a pale green


class Plans:
    """One storey's plan and one line's elevation, each with a choice of which.

    Args:
        session: It remembers the choices.
        building: The building.
        parts: Their verdicts by kind, if they have been assessed.
        open_column: Called with the name of a column or a wall that is clicked.
        design: In place of verdicts, one whose types of jacket are shown, and what still fails.
        angle: That of the axes of the verdicts or the design.
    """

    def __init__(
        self,
        session: Session,
        building: Building,
        parts: Mapping[str, Sequence[MemberVerdict]] | None = None,
        open_column: Callable[[str], Any] | None = None,
        design: BuildingDesignResult | None = None,
        angle: float | None = None,
    ) -> None:
        self._options, self._open = session.options, open_column
        self.structure = structure_of(building, angle)
        self._grid = building.building.seen_along(self.structure.angle)
        verdicts = {(kind, m.name): m for kind in parts or {} for m in (parts or {})[kind]}
        self._verdicts = dict(sorted(verdicts.items(), key=lambda each: -each[1].utilisation))
        self._failing = {key for key, each in verdicts.items() if each.outcome is False}
        self._types: dict[Member, str] = {}
        if design:
            failing = _failing(design)
            self._failing, self._types = set(failing), dict.fromkeys(failing, "") | _types(design)
        self._height = 380 if parts or design else 300
        grid = self._grid
        with ui.element().classes("pair"):
            if len(grid.axes) == 2:
                self._view("Plan of storey", list(map(str, grid.levels)), self._plan)
            self._view("Elevation of line", list(views_of(grid)), self._elevation)

    def _view(self, label: str, choices: list[str], draw: Callable[[str], None]) -> None:

        def redraw() -> None:
            self._options[label] = choice.value
            with box.clear():
                draw(choice.value)

        chosen = self._options.get(label)
        with ui.column().classes("stack gap-0"):
            choice: ui.select = ui.select(
                choices, label=label, value=chosen if chosen in choices else choices[0]
            )
            choice.props(FIELD).classes("w-40").on_value_change(redraw)
            box: ui.column = ui.column().classes("stack")
        redraw()

    def _plan(self, storey: str) -> None:
        plan = plan_of(self.structure, self._grid, int(storey))
        marked = {member: member for member in self._verdicts or self._types}  # the worst first
        colours = {member: self._colour(member) for member in marked}
        traces = [
            _joined(plan.grid_lines, {"color": GREY, "width": 0.6, "dash": "dashdot"}),
            _joined(plan.dimension_lines, {"color": INK, "width": 0.6}),
        ]
        alike: dict[tuple[str, str | None], list[Sequence[Point]]] = {}
        for shape in plan.shapes:
            fill = first_of(shape, colours) or STYLES[shape.kind].fill
            alike.setdefault((shape.kind, fill), []).append([*shape.corners, shape.corners[0]])
        for (kind, fill), outlines in alike.items():
            style = STYLES[kind]
            line = {"color": style.edge, "width": style.width}
            traces.append(
                _joined(outlines, line | {"dash": "dot" if style.is_dashed else "solid"}, fill)
            )
        placed = {
            first_of(shape, marked) or shape.members[0]: shape.corners
            for shape in plan.shapes
            if shape.members
        }
        hidden = {"visible": False}
        traces += [*self._rings(int(storey)), *self._marks(placed, False)]
        self._show(traces, hidden, hidden, _annotations(plan))

    def _rings(self, floor: int) -> list[Trace]:
        """A ring on each joint that fails or has a type. A landing's joint shares its floor's."""
        labels: dict[Point, list[str]] = {}
        failing = set()
        for joint in (each for each in self.structure.joints if each.node.floor == floor):
            member, at = ("joint", joint.name), self.structure.in_file(joint.node.plan)
            if member in self._failing:
                failing.add(at)
            if member in self._types or member in self._failing:
                labels.setdefault(at, []).append(self._label(member))
        if not labels:
            return []
        x, y = zip(*labels, strict=True)
        colours = [RED if at in failing else GREEN for at in labels]
        trace: Trace = {"x": x, "y": y, "name": "joint", "hoverinfo": "skip", "showlegend": False}
        trace |= {
            "mode": "markers",
            "marker": {"symbol": "circle-open", "size": 20, "color": colours, "line": {"width": 2}},
        }
        return [
            trace
            | _texts(
                [", ".join(dict.fromkeys(filter(None, each))) for each in labels.values()], "joint"
            )
        ]

    def _elevation(self, line: str) -> None:
        seen, traces = (
            elevation_of(self.structure, self._grid, line, self._verdicts or self._types),
            [],
        )
        for member, corners in seen.panels.items():
            fill = self._colour(member) if member[0] == "wall" else PALE
            traces.append(_joined([corners], {"width": 0}, fill))
        alike: dict[tuple[str, float], list[Sequence[Point]]] = {}
        for member, ends in seen.lines.items():
            alike.setdefault((self._colour(member), 2.5 if member[0] == "beam" else 5), []).append(
                ends
            )
        traces += [_joined(ends, {"color": c, "width": w}) for (c, w), ends in alike.items()]
        joints = {("joint", name): [point] for name, point in seen.joints.items()}
        placed = seen.lines | {key: at for key, at in seen.panels.items() if key[0] == "wall"}
        placed |= {key: at for key, at in joints.items() if key in self._verdicts | self._types}
        floors = list(accumulate(self._grid.storeys, initial=0.0))
        levels = {"tickvals": floors, "ticktext": [str(n) for n in range(len(floors))]}
        ticks = {"tickvals": list(seen.ticks.values()), "ticktext": list(seen.ticks)}
        self._show([*traces, *self._marks(placed, True)], ticks, levels)

    def _show(self, traces: list[Trace], x: Trace, y: Trace, texts: Sequence[Trace] = ()) -> None:
        traces += [
            {"x": [None], "y": [None], "mode": "markers", "name": name, "showlegend": True}
            | {"marker": {"color": colour, "symbol": "square", "size": 11}}
            for name, colour in zip(_BAND_NAMES, BAND_COLOURS, strict=True)
            if self._verdicts
        ]
        plain = {"zeroline": False}
        plot = show_chart(
            traces, self._height, xaxis=x | plain, yaxis=y | plain | {"scaleanchor": "x"},
            margin={"l": 25, "r": 10, "t": 30 if self._verdicts else 5, "b": 25},
            annotations=list(texts),
        )  # fmt: skip
        open_column = self._open
        if open_column:
            plot.on(
                "plotly_click", lambda click: click.args and open_column(click.args),
                js_handler="click => emit(click.points[0].customdata || null)",
            )  # fmt: skip

    def _marks(self, placed: Mapping[Member, Sequence[Point]], is_seen: bool) -> list[Trace]:
        """A mark for each member, unseen on a plan, with its label. A column or a wall opens."""
        traces = []
        for kind, (symbol, size) in _MARKERS.items():
            members = [member for member in placed if member[0] == kind]
            if not members:
                continue
            x, y = np.array([np.mean(placed[each], axis=0) for each in members]).T.tolist()
            trace: Trace = {"x": x, "y": y, "mode": "markers", "name": kind, "showlegend": False}
            trace |= {"hovertext": list(map(self._reading, members)), "hoverinfo": "text"}
            trace["marker"] = {
                "symbol": symbol,
                "size": size * (1 if self._verdicts or self._types else 0.6),
                "color": list(map(self._colour, members)),
                "line": {"color": INK, "width": 0.5},
                "opacity": int(is_seen),
            }
            if kind in ("column", "wall"):
                trace["customdata"] = [name for _, name in members]
            if kind in ("column", "wall") or self._types:
                trace |= _texts(list(map(self._label, members)), kind)
            traces.append(trace)
        return traces

    def _reading(self, member: Member) -> str:
        """What is shown on pointing at a member."""
        verdict = self._verdicts.get(member)
        check = name_of(verdict.check) if verdict else ""
        return ", ".join(filter(None, [" ".join(member), self._label(member), check]))

    def _label(self, member: Member) -> str:
        """A member's utilisation, or its type of jacket."""
        verdict = self._verdicts.get(member)
        return ratio_text(verdict.governing) if verdict else self._types.get(member, "")

    def _colour(self, member: Member) -> str:
        """That of a member's band of utilisation, or of its state in a design; or else grey."""
        if member in self._types:
            return RED if member in self._failing else _WRAPPED
        verdict = self._verdicts.get(member)
        if verdict is None or verdict.outcome is None:
            return GREY
        return BAND_COLOURS[bisect_left(BAND_LIMITS, verdict.utilisation)]


def _types(design: BuildingDesignResult) -> dict[Member, str]:
    return {(kind, name): of[name] for kind, of in design.types.items() for name in of}


def _failing(design: BuildingDesignResult) -> list[Member]:
    """The members that fail in their jackets, at any limit state."""
    levels = design.assessment.levels or [design.assessment]
    parts = (part for level in levels for part in level.parts.items())
    return [
        (kind, each.name) for kind, members in parts for each in members if each.outcome is False
    ]


def _texts(labels: list[str], kind: str) -> Trace:
    """What writes labels beside a trace's marks, unless they would be too many to read."""
    if len(labels) > _MOST_LABELS:
        return {}
    font = {"size": 11, "style": "italic" if kind == "joint" else "normal", "shadow": _HALO}
    place = _LABEL_PLACES.get(kind, "top right")
    return {"mode": "markers+text", "text": labels, "textposition": place, "textfont": font}


def _joined(paths: Sequence[Sequence[Point]], line: Trace, fill: str | None = None) -> Trace:
    """Any number of lines or outlines as one trace."""
    points = [point for path in paths for point in (*path, (None, None))]
    trace: Trace = {"x": [x for x, _ in points], "y": [y for _, y in points], "mode": "lines"}
    trace |= {"line": line, "hoverinfo": "skip", "showlegend": False}
    return trace | {"fill": "toself", "fillcolor": fill} if fill else trace


def _annotations(plan: Plan) -> list[Trace]:
    return [
        {"x": text.point[0], "y": text.point[1], "text": text.words, "textangle": -text.angle}
        | {"showarrow": False, "font": {"size": 12 if text.is_ringed else 10}}
        | {"xanchor": ("center", "left", "right")[text.side[0]]}
        | {"yanchor": ("middle", "bottom", "top")[text.side[1]]}
        | ({} if any(text.side) else {"bgcolor": "white"})
        | ({"bordercolor": GREY} if text.is_ringed else {})
        for text in plan.texts
    ]
