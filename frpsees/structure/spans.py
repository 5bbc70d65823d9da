"""Where the entries of [[beams]] put beams, and the sections of each. Lengths are in mm."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any

from frpsees.column import Jacket
from frpsees.column.notation import read_bars, read_ties
from frpsees.structure.entries import Placement, in_bays, introduced, reversed_beam, runs_of
from frpsees.structure.grid import Bay, Place, Run, bays_of
from frpsees.structure.members import Beam, BeamSection, Node
from frpsees.structure.tables import Beams, BuildingTables, Joints

Spot = tuple[Bay, float | None]  # a bay, and the height of a landing in it
Span = tuple[Spot, int]  # with its floor


class BeamEntries:
    """What the entries leave in each bay. A general one also serves those that others name.

    Attributes:
        introduced: The spans off the grid lines or off the floors, with the entry that names each.
        runs: The lines along which beams lie, each with the height of any landing.
    """

    def __init__(self, tables: BuildingTables) -> None:
        grid = self.grid = tables.building
        self.introduced = introduced("beams", tables.beams, grid, self._off_the_grid)
        self._extra = list(dict.fromkeys(spot for spot, _ in self.introduced))
        self.placement = Placement("beams", tables.beams, grid, self._spots, self._exists)
        self.found = self.placement.found
        named = [(run, _height(each)) for each in tables.beams for run in runs_of(grid, each)]
        self.runs: list[tuple[Run, float | None]] = [(line, None) for line in grid.lines.values()]
        self.runs += [
            (run, height)
            for run, height in named
            if height or any(bay not in grid.bays for bay in bays_of(run))
        ]
        self._section = cache(_section)  # thousands of beams share a few entries

    def _off_the_grid(self, entry: Beams) -> Iterator[Spot]:
        bays = (bay for bay, _ in in_bays(self.grid, (), entry))
        return ((bay, _height(entry)) for bay in bays if entry.height or bay not in self.grid.bays)

    def _spots(self, entry: Beams) -> Iterator[tuple[Spot, Beams]]:
        for bay, own in in_bays(self.grid, self.grid.lines.values(), entry):
            yield (bay, _height(entry)), own
        for bay, height in () if entry.between else self._extra:
            yield from (((bay, height), own) for _, own in in_bays(self.grid, [bay], entry))

    def _exists(self, span: Span) -> bool:
        (bay, height), _ = span
        return (height is None and bay in self.grid.bays) or span in self.introduced

    def landings(self) -> Iterator[tuple[Place, int, float]]:
        """Each end of a bay that has a landing, with the storey and the height."""
        for (bay, height), storey in self.found:
            yield from ((place, storey, height) for place in bay if height)

    def between(
        self, run: Run, height: float | None, floor: int, node_at: Callable[[Place], Node | None]
    ) -> Iterator[tuple[Run, list[Span]]]:
        """The lengths of a run from one node to the next, if an entry gives each bay a beam."""
        stops = [index for index, place in enumerate(run) if node_at(place)]
        for first, last in pairwise(stops):
            places = run[first : last + 1]
            spans = [((bay, height), floor) for bay in bays_of(places)]
            if all(span in self.found for span in spans):
                yield places, spans

    def beam(
        self,
        places: Run,
        spans: list[Span],
        nodes: tuple[Node, Node],
        offsets: tuple[float, float],
        surfaces: list[str],
    ) -> Beam:
        """A beam from the entries of its first and its last bay.

        Args:
            places: Those along it, in order.
            spans: Its bays, likewise.
            nodes: At its two ends.
            offsets: From those to the faces of the columns.
            surfaces: Of the bars of those columns.
        """
        first, last = (self.found[span].entry for span in (spans[0], spans[-1]))
        first = first if places[0] < places[1] else reversed_beam(first)
        last = last if places[-2] < places[-1] else reversed_beam(last)
        sections = self._section(first, 0, surfaces[0]), self._section(last, -1, surfaces[1])
        midspan = max(sections, key=lambda each: sum(bars.area for bars in each.bottom))
        if first.midspan:
            midspan = replace(midspan, bottom=read_bars(first.midspan))
        (_, height), _ = spans[0]
        return Beam(nodes, sections, midspan, offsets, height)


def _height(entry: Beams) -> float | None:
    """Rounded, so that a landing is the same one in whatever unit it is written."""
    return round(entry.height, 1) if entry.height else None


def _section(entry: Beams, end: int, column_surface: str) -> BeamSection:
    """The section of a whole entry at one end, where a column's bars have that surface."""
    surface = entry.surface or column_surface
    given: dict[str, Any] = dict(entry)
    top, bottom = (read_bars(given[face][end]) for face in ("top", "bottom"))
    return BeamSection(
        **{key: given[key] for key in ("width", "depth", "cover", "fc", "fy", "flange")},
        top=top,
        bottom=bottom,
        stirrups=read_ties(entry.stirrups) if entry.stirrups else None,
        fyw=entry.fyw or given["fy"],
        has_plain_bars=surface == "plain" or any(bars.size.plain for bars in (*top, *bottom)),
        jacket=worn(entry),
    )


def worn(entry: Beams | Joints) -> Jacket | None:
    """The jacket of an entry, unless it has no plies."""
    return entry.jacket if entry.jacket and entry.jacket.plies else None
