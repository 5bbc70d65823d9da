"""The building: one frozen, validated description that serves every analysis."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, Self

from pydantic import ValidationError

from frpsees.column import Jacket
from frpsees.column.column import SHOWN_IN
from frpsees.column.edits import replaced
from frpsees.column.problems import problems_in
from frpsees.column.table import is_trusted, with_plain_keys
from frpsees.column.tables import reading, upper
from frpsees.core.data import Caution
from frpsees.core.errors import InputError
from frpsees.core.printable import printable
from frpsees.core.summary import Summary
from frpsees.core.units import show
from frpsees.structure.entries import selectors
from frpsees.structure.faults import faults_of
from frpsees.structure.layout import Layout
from frpsees.structure.main_frames import main_angle, skew_frames, unturned_columns
from frpsees.structure.members import axes_of, listed
from frpsees.structure.spans import BeamEntries
from frpsees.structure.structure import Structure
from frpsees.structure.tables import BuildingTables, Entry
from frpsees.structure.weights import Weights

_MOST_PROBLEMS = 12


class Building(BuildingTables):
    """A frame building, from the tables of a building file. It is frozen and validated.

    Its attributes are always in mm, MPa and kN.

    Args:
        **tables: `building`, `columns` and `floors`, and optionally `beams`, `walls`, `joints`,
            `infills`, `parapets`, `balconies`, `footings`, `model`, `pushover`, `demand` and
            `assessment`, each as a dictionary or a list of them. Numbers are read as in a
            `Column`.

    Raises:
        InputError: The tables describe no possible frame. It names the members at fault.
    """

    def __init__(self, /, **tables: Any) -> None:
        """Validate each table, and then that they make a frame."""
        tables = with_plain_keys(tables)
        shown_in = upper(tables.pop(SHOWN_IN, None))
        try:
            with reading(tables):
                super().__init__(**tables)
        except ValidationError as error:
            raise InputError(*problems_in(error, Building)) from None
        if shown_in == "US":
            self.__dict__["units"] = "US"
        forces, storeys = len(self.pushover.forces), len(self.building.storeys)
        if forces not in (0, storeys):
            raise InputError(f"pushover.forces: got {forces}; expected one a floor, so {storeys}")
        if self.pushover.angle and len(self.building.axes) == 1:
            raise InputError("pushover.angle: a plane frame is pushed along itself; leave it out")
        layout = _layout_of(self)
        problems = list(islice(faults_of(layout), _MOST_PROBLEMS))
        if problems:
            raise InputError(*problems)
        slips = [*layout.slips, *Weights(layout).slips]
        if slips and not is_trusted.get():
            raise InputError(*slips)

    def __str__(self) -> str:
        return printable(str(self._summary()), keep="\n")

    def _repr_html_(self) -> str:
        return self._summary()._repr_html_()

    def _summary(self) -> Summary:
        layout, grid = Layout(self), self.building
        rows = [
            [name, ", ".join(show(each, "mm", self.units) for each in lengths)]
            for name, lengths in (("x", grid.x), ("y", grid.y), ("storeys", grid.storeys))
        ]
        rows += [["columns", str(len(layout.columns))], ["beams", str(len(layout.beams))]]
        rows += [["walls", str(len(layout.walls))]] if layout.walls else []
        return Summary(self.name, rows)

    @property
    def jacket(self) -> tuple[Jacket, ...]:
        """The layers of every jacket that an entry gives."""
        layers = [layer for entry in self.columns for layer in entry.jacket]
        layers += [entry.jacket for entry in self.beams if entry.jacket]
        layers += [entry.jacket for entry in self.joints if entry.jacket]
        return tuple(layer for layer in layers if layer.plies)

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A changed copy, validated again.

        Args:
            changes: Values by dotted key, such as `{"columns.1.concrete.fc": 16}`. Bare numbers
                are in mm, MPa and kN. None removes a key or a table.

        Returns:
            The new building. This one is unchanged.

        Raises:
            InputError: A key is unknown, or the changed building is impossible.
        """
        return replaced(self, changes, self.units)

    def bare(self) -> Self:
        """The same building before its retrofit.

        Returns:
            A copy in which no column, beam or joint has a jacket.
        """
        beams = _unwrapped(self.beams, set(BeamEntries(self).introduced.values()))
        joints = _unwrapped(self.joints)
        tables = {"columns": _unwrapped(self.columns), "beams": beams or None}
        return self.replace(tables | {"joints": joints or None})


def _unwrapped(entries: Sequence[Entry], needed: Collection[int] = ()) -> list[dict[str, Any]]:
    """Entries without their jackets. Those that gave nothing else are dropped, unless `needed`."""
    found = []
    for index, entry in enumerate(entries):
        bare = entry.model_dump(exclude_unset=True, exclude={"jacket", "mortar"})
        if index in needed or bare.get("missing") or bare.keys() - selectors(entry):
            found.append(bare)
    return found


def _layout_of(building: Building) -> Layout:
    """In the axes of the analyses."""
    if building.pushover.angle is not None:
        return Layout(building, building.pushover.angle)
    in_file = Layout(building)
    angle = main_angle(in_file)
    return Layout(building, angle) if angle else in_file


def structure_of(building: Building, angle: float | None = None) -> Structure:
    """The members, the floors and the weights that a building's grid and entries describe.

    This is the one change of coordinates: every analysis and check works in the structure's axes.

    Args:
        building: The building.
        angle: From its file's x to the structure's, anticlockwise in degrees. By default that of
            its [pushover] table, or else that of its main frames.
    """
    layout = _layout_of(building) if angle is None else Layout(building, angle)
    weights = Weights(layout)
    return Structure(
        name=building.name,
        axes=layout.grid.axes,
        nodes=layout.all_nodes,
        floors=tuple(weights.floors),
        node_weights=dict(weights.on_nodes),
        columns=tuple(layout.members),
        beams=layout.beams,
        joints=layout.joints,
        infills=layout.infills,
        beam_weights=dict(weights.on_beams),
        footings=layout.footings,
        angle=layout.angle,
        has_rigid_joints=building.model.joints == "rigid",
        units=building.units,
        warnings=tuple(_doubts(layout, weights)),
    )


def _doubts(layout: Layout, weights: Weights) -> Iterator[Caution]:
    """Warnings of an assumed slab, of skew members, and of a slab that would bend as beams do."""
    if weights.bridged:
        yield Caution(
            code="slab-assumed",
            message=f"The slab is taken to cover {listed(weights.bridged, 'place')}, with no "
            "column or beam there. If it does not, give the floor its `voids`.",
        )
    yield from unturned_columns(layout)
    yield from skew_frames(layout)
    for axis in layout.grid.axes:
        beams = (beam for beam in layout.beams if not beam.height)
        framed = {beam.floor for beam in beams if axis in axes_of(beam.direction)}
        bare = [str(level) for level in layout.grid.levels if level not in framed]
        if bare and len(layout.grid.places) > 1 and layout.columns:
            yield Caution(
                code="no-beams",
                message=f"There is no beam along {axis} on {listed(bare, 'floor')}, so nothing "
                "there holds the columns against turning. A slab would, and would raise their "
                "shear: give a strip of it as a beam.",
            )
