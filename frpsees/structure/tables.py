"""The tables of a building file. Each list of entries is read in order, and a later one wins."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    SerializerFunctionWrapHandler,
    WrapSerializer,
    model_validator,
)

from frpsees.column import Bars, Concrete, Jacket, Model, Section, Ties
from frpsees.column.assessment import Assessment, DemandLevels
from frpsees.column.jacket import Mortar
from frpsees.column.notation import read_bars, read_ties
from frpsees.column.project import Detailing, Project, Source
from frpsees.column.reinforcement import SteelStrength
from frpsees.column.section import Cover, Strength
from frpsees.column.spectrum import Spectrum
from frpsees.column.table import (
    AS_FRACTION,
    CHOICE,
    IN_GPA,
    IN_KN,
    IN_MM,
    IN_MPA,
    ONE_OR_MORE,
    Length,
    Size,
    Table,
    quantity,
    spelled,
    usually,
    whole,
)
from frpsees.column.tables import FORMAT, upper
from frpsees.core.errors import InputError
from frpsees.core.units import Units
from frpsees.structure.grid import LISTED, Coordinate, Grid
from frpsees.structure.jackets import BeamJacket, JointJacket


def _is_none(value: Any) -> bool:
    return value is False or (isinstance(value, str) and spelled(value) == "none")


def _written_none(value: Any, write: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]  # a return type would replace the schema
    return "none" if value is None else write(value)


# A key that a later entry would keep from an earlier one is dropped by saying "none" outright.
OR_NONE = BeforeValidator(lambda value: None if _is_none(value) else value)
AS_NONE = WrapSerializer(_written_none)
OR_NO_LAYERS = BeforeValidator(lambda value: () if _is_none(value) else value)


def _are_bars(text: str) -> str:
    """The text, once it has been read as bars."""
    read_bars(text)
    return text


def _are_ties(text: str) -> str:
    """The text, once it has been read as ties."""
    read_ties(text)
    return text


Names = Annotated[tuple[str, ...], LISTED]
Levels = Annotated[tuple[Annotated[int, whole(1, 1000)], ...], LISTED]
BarText = Annotated[str, AfterValidator(_are_bars)]
TieText = Annotated[str, AfterValidator(_are_ties)]
AtEachEnd = Annotated[tuple[BarText, ...], LISTED, Field(max_length=2)]
# No weight is usual in itself: `Building` sets a bare one against the floor's own concrete.
Weight = Annotated[float, quantity("kN", 0, 1e8, IN_KN), usually(0, 0, "kN")]
Pressure = Annotated[
    float, quantity("kPa", 0.1, 1000, "a floor's load is in kPa"), usually(0, 0, "kPa")
]


Stiffness = Annotated[
    float,
    quantity("kN/mm", 0.5, 1e6, 'a spring is in kN/mm; write "2e5 kN/m" for another unit'),
    usually(0, 20_000, "kN/mm", "kN/m"),
]
_A_RADIAN = 'this spring is in kN·m a radian; write "2000 MN·m/rad" for another unit'


class Entry(Table):
    """Says what stands at some places. Without all that it `needs`, it amends what is there."""

    needs: ClassVar[tuple[str, ...]] = ()
    # What a whole entry keeps from the one that it replaces, unless it gives the first of these.
    keeps: ClassVar[tuple[str, ...]] = ()

    @property
    def is_whole(self) -> bool:
        """Whether it describes a member by itself."""
        return all(getattr(self, key) for key in self.needs)


class Columns(Entry):
    """An entry of [[columns]]: where they stand, and the tables of a column file."""

    needs = ("section", "concrete", "bars")
    keeps = ("ties",)

    at: Names | None = Field(None, description='Places such as "A1", or ranges such as "A1-B4"')
    storeys: Levels | None = Field(None, description="From 1; by default all")
    missing: bool = Field(False, description="There is no column here")
    turned: bool = Field(False, description="Its depth is along y")
    angle: Annotated[float, quantity("degree", -360, 360)] = Field(
        0.0, description="From x to its depth, anticlockwise, degrees"
    )
    name: str | None = Field(None, max_length=200, coerce_numbers_to_str=True)
    section: Section | None = None
    concrete: Concrete | None = None
    bars: Annotated[tuple[Bars, ...], ONE_OR_MORE] = ()
    ties: Annotated[Ties | None, OR_NONE, AS_NONE] = None
    jacket: Annotated[tuple[Jacket, ...], ONE_OR_MORE, OR_NO_LAYERS] = Field((), max_length=20)
    mortar: Mortar | None = None
    model: Model | None = None

    @classmethod
    def _filled(cls, data: dict[str, Any]) -> dict[str, Any]:
        """The data, unless it holds what the building works out."""
        for key in ("member", "load"):
            if key in data:
                raise InputError(f"{key}: follows from the storeys and the floors; leave it out")
        return data


class Flange(Table):
    """The slab that bends with a beam."""

    width: Size = Field(description="With the web, mm")
    thickness: Annotated[float, quantity("mm", 20, 1000, IN_MM)] = Field(description="mm")
    bars: BarText | None = Field(None, description="In that width, along the beam")


class Beams(Entry):
    """An entry of [[beams]]."""

    needs = ("width", "depth", "cover", "fc", "fy", "top", "bottom")
    keeps = ("stirrups", "fyw")

    between: Names | None = Field(None, description='Runs such as "A1-A6" or "A1-P1"')
    along: Annotated[Literal["x", "y"], CHOICE] | None = Field(None, description="Only these")
    floors: Levels | None = Field(None, description="From 1; by default all")
    height: Length | None = Field(
        None, description="Of a landing, above the foot of the storey under the floor, mm"
    )
    missing: bool = Field(False, description="There is no beam here")
    width: Size | None = Field(None, description="mm")
    depth: Size | None = Field(None, description="mm")
    cover: Cover | None = Field(None, description="Clear, to the stirrups, mm")
    fc: Strength | None = Field(None, description="MPa")
    fy: SteelStrength | None = Field(None, description="MPa")
    top: AtEachEnd | None = Field(
        None, description='As 2Ø16 + 2Ø20; or for the two ends, ["3Ø16", "4Ø16"]'
    )
    bottom: AtEachEnd | None = Field(None, description="Written as the top bars are")
    midspan: BarText | None = Field(None, description="Bottom bars there, if there are more")
    stirrups: Annotated[TieText | None, OR_NONE, AS_NONE] = Field(
        None, description='As "Ø8/200", or "none"'
    )
    fyw: SteelStrength | None = Field(None, description="Of the stirrups, MPa; by default fy")
    surface: Annotated[Literal["deformed", "plain"], CHOICE] | None = Field(
        None, description="By default that of the bars of the columns at its ends"
    )
    flange: Flange | None = None
    jacket: Annotated[BeamJacket | None, OR_NONE, AS_NONE] = Field(
        None, description='FRP that carries shear, or "none"'
    )

    @classmethod
    def _filled(cls, data: dict[str, Any]) -> dict[str, Any]:
        """A landing is within a storey, which has the number of the floor above it."""
        if "height" in data and "between" not in data:
            raise InputError("height: makes a landing, which needs `between`; a beam has a `depth`")
        if "height" in data and "storeys" in data and "floors" not in data:
            data["floors"] = data.pop("storeys")
        return data


class Walls(Entry):
    """An entry of [[walls]]: reinforced concrete from one place to another."""

    needs = ("thickness", "cover", "fc", "fy", "vertical", "horizontal")

    between: Names | None = Field(None, description='As "A1-A2", or a core as "P1-P2-P3-P4"')
    storeys: Levels | None = Field(None, description="From 1; by default all")
    missing: bool = Field(False, description="There is no wall here")
    keep_columns: bool = Field(False, description="The columns at its ends stay, and act with it")
    thickness: Annotated[float, quantity("mm", 80, 2000, IN_MM)] | None = Field(
        None, description="mm"
    )
    cover: Cover | None = Field(None, description="Clear, to the horizontal bars, mm")
    fc: Strength | None = Field(None, description="MPa")
    fy: SteelStrength | None = Field(None, description="MPa")
    vertical: TieText | None = Field(None, description='On each face, as "Ø12/200"')
    horizontal: TieText | None = Field(None, description='On each face, as "Ø8/200"')
    end_bars: BarText | None = Field(None, description='In pairs at each end, as "4Ø16"')
    lap_length: Length | None = Field(None, description="At the foot of each storey, mm")
    surface: Annotated[Literal["deformed", "plain"], CHOICE] | None = Field(
        None, description="Of the vertical bars; by default deformed"
    )


class Joints(Entry):
    """An entry of [[joints]]. A joint that none names has no ties and no jacket."""

    keeps = ("ties", "fy")

    at: Names | None = None
    floors: Levels | None = None
    ties: Annotated[TieText | None, OR_NONE, AS_NONE] = Field(
        None, description='Through the joint, as "Ø8/100", or "none"'
    )
    fy: SteelStrength | None = Field(None, description="Of those ties, MPa")
    jacket: Annotated[JointJacket | None, OR_NONE, AS_NONE] = Field(
        None, description='FRP on the faces that can be reached, or "none"'
    )

    @model_validator(mode="after")
    def _has_ties_or_jacket(self) -> Self:
        """Refuse an entry that gives nothing, and ties of no strength."""
        if not self.model_fields_set & {"ties", "jacket"}:
            raise InputError("expected ties or a jacket")
        if (self.ties is None) != (self.fy is None):
            raise InputError("ties and fy go together; give both or neither")
        return self


class Infills(Entry):
    """An entry of [[infills]]: masonry that fills a bay."""

    needs = ("thickness", "strength")

    between: Names | None = Field(None, description="By default every bay of the outer lines")
    storeys: Levels | None = None
    missing: bool = False
    thickness: Annotated[float, quantity("mm", 40, 1500, IN_MM)] | None = None
    strength: Annotated[float, quantity("MPa", 0.2, 40, IN_MPA)] | None = Field(
        None, description="Of the masonry in compression, MPa"
    )
    modulus: Annotated[float, quantity("MPa", 100, 40_000, IN_GPA)] | None = Field(
        None, description="MPa; by default 550 times the strength"
    )
    shear_strength: Annotated[float, quantity("MPa", 0.01, 5, IN_MPA)] | None = Field(
        None, description="Of the bed joints, MPa; by default 0.36 √strength"
    )
    openings: Annotated[float, quantity("", 0, 0.6, AS_FRACTION)] = Field(
        0.0, description="Their share of the panel's area"
    )


class Parapets(Entry):
    """An entry of [[parapets]]: a low wall that shortens the columns beside it."""

    needs = ("height",)

    between: Names
    storeys: Levels | None = None
    height: Length = Field(description="Above the foot of the column, mm")


class Balconies(Entry):
    """An entry of [[balconies]]: a slab that stands out from the edge of a floor."""

    needs = ("overhang", "load")

    between: Names
    floors: Levels | None = Field(None, description="From 1; by default all")
    missing: bool = False
    overhang: Annotated[float, quantity("mm", 100, 6000, IN_MM)] | None = Field(
        None, description="From the line between those places, mm"
    )
    load: Pressure | None = Field(None, description="With its own weight, kPa")


class Footings(Entry):
    """An entry of [[footings]]: springs under the lowest storey. What is not given is rigid."""

    at: Names | None = Field(None, description="By default every footing")
    rotational: Annotated[float, quantity("kN·m", 100, 1e12, _A_RADIAN)] | None = Field(
        None, description="About each horizontal axis, kN·m a radian"
    )
    horizontal: Stiffness | None = Field(None, description="Along each axis, kN/mm")
    vertical: Stiffness | None = Field(None, description="kN/mm")


class Floors(Table):
    """An entry of [[floors]]: what a floor weighs in the earthquake, self-weight included."""

    alternatives = (("weight",), ("load", "width"), ("on_columns",))

    floors: Levels | None = Field(None, description="From 1; by default all")
    weight: Weight | None = Field(None, description="Of each floor, kN")
    load: Pressure | None = Field(None, description="kPa")
    width: Length | None = Field(None, description="Of floor that a plane frame carries, mm")
    on_columns: dict[str, Weight] | None = Field(None, description="By place, kN")
    outline: str | None = Field(None, description='The corners of the slab, as "A1-A4-P1-C1"')
    voids: Names | None = Field(
        None, description='With no slab: rectangles as "B2-C4", or corners as "P1-P2-P3-P4"'
    )
    centre: tuple[Coordinate, Coordinate] | None = Field(
        None, description="[x, y] of the mass, mm; by default that of the weight"
    )

    @model_validator(mode="after")
    def _has_one_weight(self) -> Self:
        """Refuse a weight that is given in two ways, or in none."""
        if [self.weight, self.load, self.on_columns].count(None) != 2:
            raise InputError("expected one of weight, load and on_columns")
        if not (self.weight or self.load or sum((self.on_columns or {}).values())):
            raise InputError("expected a weight above zero")
        return self


class FrameModel(Model):
    """The [model] table: the options of every column, and how the joints behave."""

    joints: Annotated[Literal["cracking", "rigid"], CHOICE] = Field(
        "cracking", description="Whether a joint without ties can crack and fail in the model"
    )


class PushoverLoading(Table):
    """The [pushover] table: the lateral forces, and the axes along which they act."""

    patterns: Annotated[
        tuple[Annotated[Literal["modal", "uniform", "user"], CHOICE], ...], LISTED
    ] = Field(("modal", "uniform"), description='With forces, by default "user"')
    forces: Annotated[tuple[Annotated[float, quantity("", 0, 1e9)], ...], LISTED] = Field(
        (), description="Your own pattern: the force on each floor, to any scale"
    )
    eccentricity: Annotated[float, quantity("", 0, 0.25, AS_FRACTION)] | None = Field(
        None, description="Accidental, over the floor's size across the push"
    )
    angle: Annotated[float, quantity("degree", -360, 360)] | None = Field(
        None,
        description="From the file's x to that of the analyses, anticlockwise, degrees; by "
        "default that of the main frames",
    )

    @classmethod
    def _filled(cls, data: dict[str, Any]) -> dict[str, Any]:
        """Forces are there to be used."""
        return {"patterns": ["user"]} | data if data.get("forces") else data

    @model_validator(mode="after")
    def _has_its_forces(self) -> Self:
        """Refuse a user's pattern without forces."""
        if "user" in self.patterns and not any(self.forces):
            raise InputError('the pattern "user" needs forces, one a floor and not all zero')
        return self


class BuildingDemand(Table):
    """The [demand] table of a building."""

    alternatives = (("spectrum",), ("level",))

    spectrum: Spectrum | None = None
    level: DemandLevels = Field((), description="Limit states, each with a spectrum of its own")

    @model_validator(mode="after")
    def _has_one(self) -> Self:
        """Refuse a demand that is given in both ways, or in neither."""
        if bool(self.spectrum) == bool(self.level):
            raise InputError("expected either a spectrum or [[demand.level]] entries")
        return self


class BuildingTables(Table):
    """The tables, each valid in itself. `Building` also checks that they make a frame."""

    format: int = FORMAT
    name: str = Field("building", max_length=200, coerce_numbers_to_str=True)
    units: Annotated[Units, BeforeValidator(upper)] = Field(
        "SI", exclude=True, description="Of bare numbers, and of what is displayed"
    )
    building: Grid
    columns: Annotated[tuple[Columns, ...], ONE_OR_MORE]
    beams: Annotated[tuple[Beams, ...], ONE_OR_MORE] = ()
    walls: Annotated[tuple[Walls, ...], ONE_OR_MORE] = ()
    joints: Annotated[tuple[Joints, ...], ONE_OR_MORE] = ()
    infills: Annotated[tuple[Infills, ...], ONE_OR_MORE] = ()
    parapets: Annotated[tuple[Parapets, ...], ONE_OR_MORE] = ()
    floors: Annotated[tuple[Floors, ...], ONE_OR_MORE]
    balconies: Annotated[tuple[Balconies, ...], ONE_OR_MORE] = ()
    footings: Annotated[tuple[Footings, ...], ONE_OR_MORE] = ()
    model: FrameModel = Field(default_factory=lambda: FrameModel.model_validate({}))
    pushover: PushoverLoading = Field(default_factory=lambda: PushoverLoading.model_validate({}))
    demand: BuildingDemand | None = None
    assessment: Assessment | None = None
    project: Project | None = None
    detailing: Detailing | None = None
    source: Source | None = None
