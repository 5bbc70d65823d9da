"""The tables of a column file, and what follows from them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator

from frpsees.column.assessment import Assessment, Demand
from frpsees.column.jacket import Jacket, Mortar
from frpsees.column.member import EarlierDamage, Load, Member
from frpsees.column.options import Model
from frpsees.column.project import Detailing, Measured, Project, Source
from frpsees.column.reinforcement import Bar, Bars, Ties, place_bars
from frpsees.column.section import Concrete, Section
from frpsees.column.table import ONE_OR_MORE, Table, bare_units
from frpsees.core.errors import InputError
from frpsees.core.units import Units

FORMAT = 1


def upper(value: object) -> object:
    """Text in capitals; any other value as it is."""
    return value.strip().upper() if isinstance(value, str) else value


@contextmanager
def reading(tables: Mapping[str, Any]) -> Iterator[None]:
    """Refuse another format, and meanwhile read bare numbers in the units that the tables name."""
    if str(tables.get("format", FORMAT)) != str(FORMAT):
        raise InputError(
            f"format: got {tables['format']!r}; this version of frpsees reads format {FORMAT}"
        )
    token = bare_units.set("US" if upper(tables.get("units")) == "US" else "SI")
    try:
        yield
    finally:
        bare_units.reset(token)


class Tables(Table):
    """The tables, each valid in itself. `Column` also checks that they fit together."""

    format: int = FORMAT
    name: str = Field("column", max_length=200, coerce_numbers_to_str=True)
    units: Annotated[Units, BeforeValidator(upper)] = Field(
        "SI",
        exclude=True,
        description="The system of units in which bare numbers are read and results are shown",
    )
    section: Section
    concrete: Concrete
    bars: Annotated[tuple[Bars, ...], ONE_OR_MORE] = ()
    ties: Ties | None = None
    jacket: Annotated[tuple[Jacket, ...], ONE_OR_MORE] = Field((), max_length=20)
    mortar: Mortar | None = None
    member: Member | None = None
    load: Load = Field(default_factory=lambda: Load.model_validate({}))
    damage: EarlierDamage | None = None
    model: Model = Field(default_factory=lambda: Model.model_validate({}))
    demand: Demand | None = None
    assessment: Assessment | None = None
    project: Project | None = None
    detailing: Detailing | None = None
    measured: Measured | None = None
    source: Source | None = None

    def at(self, height: float) -> Self:
        """The column as it is just beyond `height` mm from a hinge: its jacket, ties and laps."""
        jacket = tuple(j for j in self.jacket if j.height is None or j.height > height)
        update: dict[str, Any] = {
            "jacket": jacket,
            "bars": self.unlapped if height > 0 else self.bars,
        }
        if self.ties and self.ties.end_length and height >= self.ties.end_length:
            update["ties"] = self.ties.changed(spacing=self.ties.middle_spacing)
        return self.model_copy(update=update)

    def top(self) -> Self:
        """The column as its top end has it: with no laps, and no layers for the base alone."""
        jacket = tuple(layer for layer in self.jacket if not layer.base_only)
        return self.model_copy(update={"jacket": jacket, "bars": self.unlapped})

    @property
    def unlapped(self) -> tuple[Bars, ...]:
        """The bars, with no lap."""
        return tuple([g.changed(lap_length=None) if g.lap_length else g for g in self.bars])

    def zone_starts(self, shear_span: float) -> list[float]:
        """The heights in mm within the shear span at which the jacket or ties thin out, and 0."""
        ends = [layer.height for layer in self.jacket] + [self.ties and self.ties.end_length]
        return sorted({0.0, *(end for end in ends if end and end < shear_span)})

    @field_validator("jacket")
    @classmethod
    def _without_empty_layers(cls, layers: tuple[Jacket, ...]) -> tuple[Jacket, ...]:
        return tuple(layer for layer in layers if layer.plies > 0)

    @property
    def hoop_layers(self) -> tuple[Jacket, ...]:
        """The jacket's layers that confine. A column with none counts as bare."""
        return tuple([layer for layer in self.jacket if layer.confines])

    @property
    def u_wraps(self) -> tuple[Jacket, ...]:
        """The layers that are open on one face. A column with these has no hoop layers."""
        return tuple(layer for layer in self.jacket if layer.scheme == "u")

    @property
    def cross_layers(self) -> tuple[Jacket, ...]:
        """The layers whose fibres run across the member, whether they close or not."""
        return self.hoop_layers or self.u_wraps

    @property
    def shear_layers(self) -> tuple[Jacket, ...]:
        """The layers that carry shear along the depth."""
        return self.hoop_layers or tuple(j for j in self.u_wraps if j.legs_along == "depth")

    def girth(self, layer: Jacket) -> float:
        """The length of one ply round the section, without any overlap, in mm."""
        if layer.scheme == "full":
            return self.section.perimeter
        side, face = self.section.extent[:: 1 if layer.legs_along == "depth" else -1]
        return face + 2 * (layer.bonded_depth or side)

    @property
    def placed_bars(self) -> list[Bar]:
        """Every bar, with its position."""
        return [bar for group in self.bars for bar in place_bars(self.section, self.ties, group)]

    @property
    def bar_count(self) -> int:
        """How many longitudinal bars there are."""
        return sum(group.number for group in self.bars)

    @property
    def steel_area(self) -> float:
        """The area of all the longitudinal bars after corrosion, As, in mm²."""
        return sum(group.number * group.net_area for group in self.bars)

    @property
    def steel_force(self) -> float:
        """The yield force of all the bars, fy As, in kN."""
        return sum(group.number * group.net_area * group.fy for group in self.bars) / 1000

    @property
    def po(self) -> float:
        """The squash load of the bare section, Po = 0.85 fc (Ag - As) + fy As, in kN."""
        concrete = 0.85 * self.concrete.fc * (self.section.area - self.steel_area)
        return concrete / 1000 + self.steel_force

    @property
    def axial_load(self) -> float:
        """The axial load P in kN, compression positive, in whichever form the file gave it."""
        if self.load.p_over_po is not None:
            return self.load.p_over_po * self.po
        if self.load.axial_ratio is not None:
            return self.load.axial_ratio * self.concrete.fc * self.section.area / 1000
        return self.load.axial or 0.0

    @property
    def axial_ratio(self) -> float:
        """The axial load over the gross concrete's strength, P / (fc Ag)."""
        return 1000 * self.axial_load / (self.concrete.fc * self.section.area)

    @property
    def p_over_po(self) -> float:
        """The axial load over the squash load of the bare section, P / Po."""
        return self.axial_load / self.po

    @property
    def core_size(self) -> tuple[float, float]:
        """Depth and width to the centre line of the ties, in mm."""
        inset = 2 * (self.section.cover or 0) + (self.ties.diameter if self.ties else 0)
        return self.section.depth - inset, self.section.width - inset

    def require_member(self, purpose: str) -> Member:
        """The member, or an error that says `purpose` needs one."""
        if self.member is None:
            raise InputError(f"member: missing; {purpose} needs its length", source=self.name)
        return self.member
