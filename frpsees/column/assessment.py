"""What a column must withstand, and the code that judges it."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from frpsees.column.spectrum import Spectrum
from frpsees.column.table import (
    AS_FRACTION,
    CHOICE,
    IN_KN,
    IN_MM,
    IN_TONNES,
    ONE_OR_MORE,
    Force,
    Offset,
    Table,
    bare_units,
    has_unit,
    is_trusted,
    quantity,
    spelled,
)
from frpsees.core import plugins
from frpsees.core.errors import InputError
from frpsees.core.units import displayed

# The least μφ80 of each of Sheikh and Li's (2007) classes of wrapped columns.
DUCTILITY_CLASSES = {"moderate": 8.0, "high": 13.0}
_LIMIT_STATES = {
    **dict.fromkeys(
        ["dl", "io", "immediate-occupancy", "sld", "sh", "limited-damage"], "damage-limitation"
    ),
    **dict.fromkeys(
        ["sd", "ls", "life-safety", "slv", "kh", "controlled-damage"], "significant-damage"
    ),
    **dict.fromkeys(["nc", "cp", "collapse-prevention", "slc", "go", "gö"], "near-collapse"),
}
_KNOWLEDGE = {
    "kl1": "limited", "kl2": "normal", "kl3": "full",
    "lc1": "limited", "lc2": "normal", "lc3": "full", "comprehensive": "full",
}  # fmt: skip
CODE_GROUP = "frpsees.codes"  # the entry points by which other packages add codes
OurCode = Literal["en-1998-3", "aci-440.2r", "ntc-2018", "tbdy-2018"]


def _also(names: dict[str, Any]) -> BeforeValidator:
    return BeforeValidator(lambda v: names.get(spelled(v), v) if isinstance(v, str) else v)


def _or_installed(name: Any, as_ours: ValidatorFunctionWrapHandler) -> Any:
    """Accept another package's code too. A saved result opens even where that is not installed."""
    is_foreign = isinstance(name, str) and name not in get_args(OurCode)
    if is_foreign and (is_trusted.get() or name in plugins.installed(CODE_GROUP)):
        return name
    return as_ours(name)


Drift = Annotated[float, quantity("", 0, 0.2, AS_FRACTION)]
Weight = Annotated[float, quantity("kN", 0, 1e7, IN_KN)]
Factor = Annotated[float, quantity("", 1, 3)]
Moment = Annotated[float, quantity("kN·m", -1e7, 1e7)]
Direction = Annotated[Literal["both", "depth", "width"], CHOICE]
CodeName = Annotated[OurCode, WrapValidator(_or_installed), CHOICE]
Rules = Literal["both", "code"]
LimitState = Literal["damage-limitation", "significant-damage", "near-collapse"]
LimitStateName = Annotated[LimitState, _also(_LIMIT_STATES), CHOICE]


class Level(Table):
    """A limit state, and the spectrum under which it must be met."""

    limit_state: LimitStateName
    spectrum: Spectrum


def _once_each(levels: tuple[Level, ...]) -> tuple[Level, ...]:
    if len({level.limit_state for level in levels}) < len(levels):
        raise InputError("two levels have the same limit state; expected each one once")
    return levels


DemandLevels = Annotated[tuple[Level, ...], ONE_OR_MORE, AfterValidator(_once_each)]


MemberLength = Annotated[float, quantity("mm", 50, 100_000, IN_MM)]


class LoadCase(Table):
    """One more seismic situation. What it leaves out is as in the column and its [demand]."""

    name: str | None = Field(None, max_length=60, coerce_numbers_to_str=True)
    axial: Force | None = Field(None, description="The axial load in this case, kN")
    drift: Drift | None = Field(None, description="The drift over this case's own clear height")
    length: MemberLength | None = Field(
        None, description="A clear height shortened by a wall or a stair, mm"
    )
    direction: Direction | None = None
    shear: Force | None = Field(
        None, description="The shear from a frame analysis, of either sign, kN"
    )
    shear_span: Annotated[float, quantity("mm", 25, 100_000, IN_MM)] | None = Field(
        None, description="Moment over shear at the hinge, from a frame analysis, mm"
    )
    wall_height: Annotated[float, quantity("mm", 50, 500_000, IN_MM)] | None = Field(
        None, description="The whole height of a wall of which the member is one storey, mm"
    )
    together: str | None = Field(
        None,
        max_length=60,
        coerce_numbers_to_str=True,
        description="A label. A case along the depth and one along the width with the same label "
        "act at the same time",
    )


class Forces(Table):
    """One factored combination from a frame analysis, at one section of the column."""

    name: str | None = Field(None, max_length=200, coerce_numbers_to_str=True)
    axial: Force = Field(0.0, description="The axial load, compression positive, kN")
    moment_depth: Moment = Field(0.0, description="The moment along the depth, kN·m")
    moment_width: Moment = Field(0.0, description="The moment along the width, kN·m")
    shear_depth: Force = Field(0.0, description="The shear along the depth, kN")
    shear_width: Force = Field(0.0, description="The shear along the width, kN")
    seismic: bool = Field(False, description="Whether the combination has an earthquake in it")


class Demand(Table):
    """What the column must withstand: a drift, a ductility or a spectrum, and a gravity load."""

    alternatives = (
        ("drift",),
        ("ductility",),
        ("curvature_ductility",),
        ("spectrum", "level", "mass", "weight"),
    )

    drift: Drift | None = Field(None, description="The drift, taken as the chord rotation")
    ductility: Annotated[float, quantity("", 1, 20)] | None = Field(
        None, description="The displacement ductility"
    )
    curvature_ductility: Annotated[float, quantity("", 1, 40), _also(DUCTILITY_CLASSES)] | None = (
        Field(
            None,
            description='The curvature ductility μφ80, or the class "moderate" (8) or "high" (13)',
        )
    )
    spectrum: Spectrum | None = None
    level: DemandLevels = Field((), description="Limit states, each with a spectrum of its own")
    mass: Annotated[float, quantity("t", 0.01, 1e5, IN_TONNES)] | None = Field(
        None, description="The mass that this column alone restrains, t"
    )
    weight: Annotated[float, quantity("kN", 0.1, 1e6, IN_KN)] | None = Field(
        None,
        exclude=True,
        description="In place of mass: the weight that it restrains, kN",
    )
    direction: Direction = Field("both", description="The direction of the lateral load")
    combined: bool | None = Field(
        None,
        description="Whether the demands along the depth and the width act together, where the "
        "code says so; by default they do only under a spectrum",
    )
    axial: Weight | None = Field(None, description="The factored gravity load, kN")
    dead: Weight | None = Field(None, description="The unfactored dead load, once strengthened, kN")
    live: Weight | None = Field(None, description="The unfactored live load, once strengthened, kN")
    existing_dead: Weight | None = Field(None, description="The unfactored dead load today, kN")
    existing_live: Weight | None = Field(None, description="The unfactored live load today, kN")
    sustained: bool = Field(False, description="Whether the live load stays, as in a warehouse")
    braced: bool | None = Field(None, description="Whether something else stops the sway")
    effective_length_factor: Annotated[float, quantity("", 0.5, 10)] | None = Field(
        None,
        description="The effective length over the clear height; by default from the ends",
    )
    effective_length_depth: MemberLength | None = Field(
        None, description="In place of that, the effective length as it bends along its depth, mm"
    )
    effective_length_width: MemberLength | None = Field(
        None, description="Likewise along its width, mm"
    )
    eccentricity: Offset | None = Field(
        None, description="The eccentricity of the gravity load, along the depth, mm"
    )
    case: Annotated[tuple[LoadCase, ...], ONE_OR_MORE] = Field((), max_length=50)
    forces: Annotated[tuple[Forces, ...], ONE_OR_MORE] = Field((), max_length=5000)

    @classmethod
    def _filled(cls, data: dict[str, Any]) -> dict[str, Any]:
        """Sheikh and Li's classes are of curvature, under whichever key they come.

        A weight becomes a mass.
        """
        if "weight" in data:
            if "mass" in data:
                raise InputError("expected only one of mass and weight")
            weight = data.pop("weight")
            force, _ = displayed("kN", bare_units.get())
            data["mass"] = weight if has_unit(weight) else f"{weight} {force}"
        names = [spelled(str(data.get(key))) for key in ("ductility", "curvature_ductility")]
        if "low" in names:
            raise InputError("the class 'low' has no least ductility; expected a number")
        if names[0] in DUCTILITY_CLASSES and "curvature_ductility" not in data:
            data["curvature_ductility"] = data.pop("ductility")
        return data

    @model_validator(mode="after")
    def _is_one_demand(self) -> Self:
        """Refuse a demand that is incomplete, or given in two ways."""
        ways = self.drift, self.ductility, self.curvature_ductility, self.spectrum
        if [*ways, self.level or None].count(None) < 4:
            raise InputError(
                "expected only one of drift, ductility, curvature_ductility, spectrum and level"
            )
        if bool(self.spectrum or self.level) == (self.mass is None):
            raise InputError("spectrum and mass go together; give both or neither")
        if self.eccentricity is not None and not self.is_gravity:
            raise InputError("eccentricity needs axial or dead, the load that it belongs to")
        if self.dead is None and self.live is not None:
            raise InputError("live needs dead, the unfactored dead load")
        if self.existing_dead is None and self.existing_live is not None:
            raise InputError("existing_live needs existing_dead")
        if self.existing_dead is not None and not self.is_gravity:
            raise InputError("existing_dead needs the new load too; expected dead, or axial")
        if not self.is_lateral and any(case.drift is None for case in self.case):
            raise InputError("a case has no drift; give it one, or give [demand] one for all")
        return self

    @property
    def is_gravity(self) -> bool:
        """Whether it has a gravity load."""
        return self.axial is not None or self.dead is not None

    @property
    def asks_anything(self) -> bool:
        """Whether there is anything to judge the column against."""
        return self.is_lateral or self.is_gravity or bool(self.case or self.forces)

    @property
    def is_lateral(self) -> bool:
        """Whether it asks anything of the column under its own [load]."""
        return [self.drift, self.ductility, self.curvature_ductility, self.mass].count(None) < 4


class Assessment(Table):
    """The code that judges the column, its limit state and its safety factors."""

    alternatives = (("knowledge",), ("confidence_factor",), ("knowledge_factor",))

    code: CodeName = "en-1998-3"
    compare: tuple[CodeName, ...] = Field(
        (), description='Other codes to set beside it. "all", here or as the code, gives all four'
    )
    limit_state: LimitStateName = "significant-damage"
    target_ratio: Annotated[float, quantity("", 0.05, 2, AS_FRACTION)] = Field(
        1.0, description="The share of the spectrum that is to be reached, such as 0.6"
    )
    knowledge: Annotated[Literal["limited", "normal", "full"], _also(_KNOWLEDGE), CHOICE] = (
        "limited"
    )
    rules: Annotated[Rules, CHOICE] = Field(
        "both",
        description="The checks that decide a design and the exit status: both the code's and "
        "those of frpsees, or the code's alone",
    )
    confidence_factor: Factor | None = Field(
        None, description="EN, NTC: the confidence factor, in place of knowledge"
    )
    gamma_concrete: Factor | None = Field(
        None, description="EN, NTC: the concrete's partial factor; by default 1.5"
    )
    gamma_steel: Factor | None = Field(
        None, description="EN, NTC: the steel's partial factor; by default 1.15"
    )
    gamma_frp: Factor | None = Field(
        None, description="The FRP's partial factor; by default 1.5 (EN) or 1.1 (NTC)"
    )
    knowledge_factor: Annotated[float, quantity("", 0.3, 1)] | None = Field(
        None, description="ACI, TBDY: the knowledge factor κ, in place of knowledge"
    )
    exposure: Annotated[Literal["interior", "exterior", "aggressive"], CHOICE] | None = Field(
        None, description="ACI, NTC: the FRP's exposure; by default exterior"
    )
    seismic_detailing: bool | None = Field(
        None,
        description="EN, NTC: whether the column has seismic detailing; by default from its ties",
    )
    storey_drift_limit: Annotated[float, quantity("", 0.001, 0.02, AS_FRACTION)] | None = Field(
        None,
        description="EN, NTC: the limit on a storey's drift at damage limitation; by default "
        "0.005, for brittle infills",
    )
    lap_hooks: bool | None = Field(None, description="Whether lapped plain bars end in 180° hooks")
    role: Annotated[Literal["primary", "secondary"], CHOICE] = Field(
        "primary", description="A secondary member is not relied on to resist the earthquake"
    )
    structure: Annotated[Literal["building", "bridge"], CHOICE] | None = Field(
        None, description="NTC: what the column carries; by default a building"
    )

    @classmethod
    def _filled(cls, data: dict[str, Any]) -> dict[str, Any]:
        """The codes to compare as a list, from one name or from "all"."""
        if spelled(str(data.get("code"))) == "all":
            data["compare"] = data.pop("code")
        names = data.get("compare")
        if isinstance(names, str):
            data["compare"] = get_args(OurCode) if spelled(names) == "all" else names.split(",")
        return data
