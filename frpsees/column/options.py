"""The [model] table: which laws and effects a simulation uses."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, SerializationInfo, model_validator

from frpsees.column.parameters import Parameters
from frpsees.column.table import AS_FRACTION, CHOICE, Length, Strain, Table, quantity, whole
from frpsees.core.errors import InputError


class Points(Table):
    """A law as a table, compression positive."""

    strains: tuple[Annotated[float, quantity("", -1, 1, AS_FRACTION)], ...] = Field(
        max_length=1000, description="Strains in rising order, with compression positive"
    )
    stresses: tuple[Annotated[float, quantity("MPa", -10_000, 10_000)], ...] = Field(
        description="Stress at each strain, MPa"
    )

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if not 2 <= len(self.strains) == len(self.stresses):
            raise InputError("expected as many stresses as strains, and at least two")
        if sorted(set(self.strains)) != list(self.strains):
            raise InputError("expected strains in rising order")
        return self


class _Whole:
    """A user's law among a table's data, where pydantic would take a dataclass apart."""

    def __init__(self, law: Any) -> None:
        self.law = law


def _own_law(value: Any) -> Any:
    if isinstance(value, _Whole):
        return value.law
    if isinstance(value, Mapping):
        return Points.model_validate(value)
    if isinstance(value, Points) or callable(getattr(value, "stress", None)):
        return value
    raise InputError(f"got {value!r}; expected strains and stresses, or an object with stress()")


def as_points(law: Any) -> Points:
    """Any law as a table, so that a saved result can be opened without the user's code."""
    if isinstance(law, Points):
        return law
    reach = float(getattr(law, "ultimate_strain", 0.05))
    strains = tuple(reach * step * abs(step) / 900 for step in range(-30, 31))
    stresses = tuple(float(law.stress(strain)) for strain in strains)
    return Points.model_construct(strains=strains, stresses=stresses)


def _dumped(law: Any, how: SerializationInfo) -> Any:
    if how.mode_is_json() or isinstance(law, Points):
        return as_points(law).model_dump(mode=how.mode)
    return _Whole(law)


OwnLaw = Annotated[
    Any, PlainValidator(_own_law, json_schema_input_type=Points), PlainSerializer(_dumped)
]


# What `preset = "published"` sets, unless the key is given: nothing fitted or assumed is left on.
PUBLISHED = {
    "rupture": "law",
    "concrete_tension": False,
    "bar_fatigue": False,
    "bar_slip": False,
    "footing_restraint": False,
    "cyclic_hardening": False,
    "cyclic_degradation": False,
    "pinching": False,
    "shear_deformation": False,
    "shear_failure": False,
}
_NUMERICAL = ("integration_points", "layers", "drift_step")


class Model(Table):
    """Which laws and effects a simulation uses."""

    preset: Annotated[Literal["default", "published"], CHOICE] = Field(
        "default",
        description="With published, the member follows the chosen laws alone, and no fitted or "
        "assumed constant acts",
    )
    wrapped_concrete: Annotated[str, CHOICE] = Field(
        "lam-teng-2003", description="The law of concrete inside a jacket"
    )
    tied_concrete: Annotated[str, CHOICE] = Field(
        "saatcioglu-razvi", description="The law of concrete inside ties"
    )
    rupture: Annotated[str, CHOICE] = Field(
        "auto", description="The criterion for the concrete strain at which the jacket ruptures"
    )
    rupture_strain: Strain | None = Field(
        None, description="Concrete strain at which the jacket ruptures, in place of a criterion"
    )
    cyclic_rules: Annotated[Literal["plastic-damage", "lam-teng-2009"], CHOICE] = Field(
        "plastic-damage", description="The rules by which concrete unloads and reloads"
    )
    core_law: OwnLaw | None = Field(None, description="Your own law for the core")
    cover_law: OwnLaw | None = Field(None, description="Your own law for the cover")
    bar_law: OwnLaw | None = Field(None, description="Your own law for the bars")
    concrete_tension: bool = Field(
        True, description="Whether concrete carries tension until it cracks"
    )
    bars_displace_concrete: bool = Field(
        True, description="Whether the area of the bars is taken out of the concrete"
    )
    bar_buckling: bool = Field(True, description="Whether bars can buckle")
    bar_fatigue: bool = Field(True, description="Whether bars can break by low-cycle fatigue")
    bar_slip: bool = Field(
        True, description="Whether the bars' slip out of the footing adds rotation"
    )
    footing_restraint: bool = Field(
        True, description="Whether the footing confines the concrete beside it"
    )
    cyclic_hardening: bool = Field(
        True, description="Whether bars in a hinge harden from yield on, with no plateau"
    )
    cyclic_degradation: bool = Field(
        True, description="Whether cycles damage a hinge, and it has a rotation limit in flexure"
    )
    pinching: bool = Field(True, description="Whether slip, short laps and shear pinch the loops")
    shear_deformation: bool = Field(True, description="Whether the column deforms in shear")
    shear_failure: bool = Field(True, description="Whether the column can fail in shear")
    lap_splice: bool = Field(True, description="Whether a short lap splice weakens its hinge")
    anchored_plies: bool = Field(
        False,
        description="Whether vertical plies are anchored into the footing or the joint, so "
        "that they strengthen the hinge there",
    )
    p_delta: bool = Field(
        True, description="Whether the axial load adds moment as the column sways and bows"
    )
    hinge_length: Length | None = Field(
        None,
        description="Length of a plastic hinge without bar slip, mm; by default from the section "
        "and the span",
    )
    integration_points: Annotated[int, whole(3, 10)] = Field(
        3, description="Number of sections over a shear span"
    )
    layers: Annotated[int, whole(8, 400)] = Field(
        30, description="Number of layers of fibres over the depth"
    )
    drift_step: Annotated[float, quantity("", 1e-5, 0.004, AS_FRACTION)] = Field(
        0.001, description="Drift that the solver advances in one step"
    )
    parameters: Parameters = Field(
        default_factory=Parameters,
        description="Changes to the constants that `frpsees parameters` lists",
    )

    @model_validator(mode="after")
    def _with_preset(self) -> Self:
        if self.is_published:
            given = self.model_fields_set
            self.__dict__.update({key: v for key, v in PUBLISHED.items() if key not in given})
        return self

    @property
    def is_published(self) -> bool:
        """Whether the preset is "published"."""
        return self.preset == "published"

    @property
    def is_as_scored(self) -> bool:
        """Whether this is the model that was set against tests, but for its mesh and its steps."""
        scored = Model.model_validate({})
        keys = Model.model_fields.keys() - {"parameters", *_NUMERICAL}
        is_same = all(getattr(self, key) == getattr(scored, key) for key in keys)
        return is_same and dict(self.parameters) == dict(scored.parameters)
