"""The base of every table in a column file, and the types of its values."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, partial
from typing import Annotated, Any, ClassVar, Self, cast, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WrapValidator, model_validator

from frpsees.core.errors import InputError
from frpsees.core.plugins import as_choice
from frpsees.core.units import Converted, Units, displayed, read_quantity

_BARE_NUMBER = re.compile(r"[-+−]?[\d.]+([eE][-+]?\d+)?")
# The system that bare numbers are in while a column is being read.
bare_units: ContextVar[Units] = ContextVar("bare_units", default="SI")
# Whether the tables being read were accepted before, as those of a saved result were.
is_trusted: ContextVar[bool] = ContextVar("is_trusted", default=False)


@contextmanager
def trusting() -> Iterator[None]:
    """Take every value at its word inside the block, however much it looks like a slip."""
    token = is_trusted.set(True)
    try:
        yield
    finally:
        is_trusted.reset(token)


class Stated(float):
    """An unusual number that was written with its unit, and so is taken at its word."""


def spelled(text: str) -> str:
    """A key or a choice in its one spelling."""
    return text.strip().lower().replace("fiber", "fibre")


def key_of(text: str) -> str:
    """Text as a key: in lower case, with underscores."""
    return spelled(text).replace("-", "_").replace(" ", "_")


def with_plain_keys(data: Mapping[Any, Any]) -> dict[str, Any]:
    """The data with each key in its one spelling. A key given twice is refused."""
    plain: dict[str, Any] = {}
    for key, value in data.items():
        name = key_of(str(key))
        if name in plain:
            raise InputError(f"'{name}' is given twice, in different spellings")
        plain[name] = value
    return plain


class Table(BaseModel):
    """Frozen and validated. Keys may come in any case; an unknown one is an error."""

    __slots__ = ("_hash",)  # which a copy does not inherit, as it would an attribute
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
    )
    # Ways of saying one thing. Changing a key of one way drops the keys of the others.
    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = ()

    def __hash__(self) -> int:
        """Worked out once, since tables are the keys under which the equations are remembered."""
        try:
            return self._hash  # type: ignore[attr-defined, no-any-return]
        except AttributeError:
            found = hash(tuple(map(_hash_of, map(vars(self).get, self.__pydantic_fields__))))
            object.__setattr__(self, "_hash", found)
            return found

    def __eq__(self, other: object) -> bool:
        """As pydantic's, but quick for the like tables that a look-up compares."""
        is_plain = type(other) is type(self) and not self.__pydantic_private__
        return (is_plain and self.__dict__ == other.__dict__) or super().__eq__(other)

    def changed(self, **values: Any) -> Self:
        """A copy with other values, not validated. Like copies are one, and so quick to look up."""
        return cast(Self, _changed(self, frozenset(self.model_fields_set), **values))

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, data: Any) -> Any:
        """Spell the keys one way, drop those that are None, and fill in those that follow."""
        if not isinstance(data, Mapping):
            return data
        given = {key: value for key, value in with_plain_keys(data).items() if value is not None}
        return cls._filled(given)

    @classmethod
    def _filled(cls, data: dict[str, Any]) -> dict[str, Any]:
        """The data with the keys that follow from others, such as a named material's."""
        return data


def _hash_of(value: object) -> int:
    """A user's own law may have no hash, and then counts as like no other."""
    try:
        return hash(value)
    except TypeError:
        return id(value)


@lru_cache(2048)
def _changed(table: Table, given: frozenset[str], /, **values: Any) -> Table:
    """Equal tables may differ in the keys that were `given`, which a copy keeps."""
    return table.model_copy(update=values)


def quoted(value: float, unit: str, units: Units | None = None) -> str:
    """A value for a message, in `units` or else in those of the file being read."""
    label, factor = displayed(unit, units or bare_units.get())
    return f"{value * factor:g} {label}".rstrip()


def hint(slip: str, units: Units | None = None) -> str:
    """The likely cause of a bad number, as it applies to the file's units."""
    return _US_SLIPS.get(slip, slip) if (units or bare_units.get()) == "US" else slip


def has_unit(value: object) -> bool:
    """Whether a value is text that ends in a unit, such as "12 in" or "250 kgf/cm2"."""
    return isinstance(value, str) and not _BARE_NUMBER.fullmatch(value.strip())


def _read(unit: str, low: float, high: float, slip: str, value: object) -> float:
    number = read_quantity(value, unit, bare_units.get())
    if not low <= number <= high:
        got = str(value).strip() if has_unit(value) else quoted(number, unit)
        is_slip = slip and 0 < number < math.inf and not has_unit(value)
        cause = f" ({hint(slip)})" if is_slip else ""
        least = quoted(low, unit).split()[0]
        raise InputError(f"got {got}; expected {least} to {quoted(high, unit)}{cause}")
    return number


def quantity(unit: str, low: float, high: float, slip: str = "") -> BeforeValidator:
    """A number in `unit`, between bounds. `slip` names the likely cause of one outside them."""
    reader = partial(_read, unit, low, high, slip)
    return BeforeValidator(reader, json_schema_input_type=float | str)


def usually(
    low: float, high: float, unit: str, meant: str = "", us_high: float | None = None
) -> WrapValidator:
    """Beyond these bounds a number with its unit is `Stated`, and a bare one is a likely slip.

    Args:
        low: The least usual value, in `unit`. Zero is always usual.
        high: The largest.
        unit: The public unit of the key.
        meant: The unit that a slip was probably in. With it the slip is refused here. Without it,
            a check that knows the other tables decides.
        us_high: A lower `high` for files in US units.
    """

    def read(value: object, convert: Callable[[object], float]) -> float:
        number = convert(value)
        if not number or low <= number <= (us_high or high):
            return number
        is_us = bare_units.get() == "US" and not isinstance(value, Converted)
        is_usual = not is_us and low <= number <= high
        if is_usual or has_unit(value) or isinstance(value, Stated) or is_trusted.get():
            return Stated(number)
        if meant:
            raise InputError(
                unit_slip(number, unit, unit if is_us else meant, "US" if is_us else "SI")
            )
        return number

    return WrapValidator(read)


def unit_slip(value: float, unit: str, meant: str, units: Units) -> str:
    """The refusal of a bare number that was probably in the unit `meant`."""
    given = quoted(value, unit, units)
    number = given.split()[0]
    return (
        f'got {given}, which is hardly possible; write its unit: "{number} {meant}", or '
        f'"{given}" if that is really meant'
    )


def unit_in(*annotations: Any) -> str:
    """The unit of the quantity somewhere inside these annotations, or ""."""
    for item in annotations:
        if isinstance(item, BeforeValidator) and getattr(item.func, "func", None) is _read:
            return str(getattr(item.func, "args", [""])[0])
        unit = unit_in(*get_args(item))
        if unit:
            return unit
    return ""


def whole_number(low: int, high: int, value: object) -> int:
    """A whole number, refused if it is out of bounds."""
    number = _read("", low, high, "", value)
    if not number.is_integer():
        raise InputError(f"got {number:g}; expected a whole number")
    return int(number)


def whole(low: int, high: int) -> BeforeValidator:
    """A whole number between bounds."""
    return BeforeValidator(partial(whole_number, low, high))


def _choice(value: object) -> object:
    return as_choice(value) if isinstance(value, str) else value


def _listed(value: object) -> object:
    """Accept one table where a list of them is expected."""
    return [value] if isinstance(value, Mapping | BaseModel) else value


def derived(rule: Any, description: str) -> Any:
    """A default that follows from the keys above it, and follows them again when they change."""

    def default(data: dict[str, Any]) -> Any:
        try:
            return rule(data)
        except KeyError:  # that key is reported as missing in its own right
            return None

    return Field(default_factory=default, description=description)


CHOICE = BeforeValidator(_choice)
ONE_OR_MORE = BeforeValidator(_listed)

IN_MM = 'lengths are in mm; write "0.3 m" or "12 in" for another unit'
IN_MPA = 'stresses are in MPa; write "4000 psi", "60 ksi" or "30e6 Pa" for another unit'
IN_GPA = 'a modulus is in MPa; if this is GPa, write "230 GPa"'
AS_FRACTION = 'this is a fraction; if it is a percentage, write "1.6 %"'
IN_KN = "forces are in kN"
IN_TONNES = "a mass is in tonnes"
_US_SLIPS = {
    IN_MM: 'lengths are in inches; write "400 mm" or "10 ft" for another unit',
    IN_MPA: 'stresses are in ksi; write "4000 psi" or "30 MPa" for another unit',
    IN_GPA: 'a modulus is in ksi; write "33e6 psi" or "230 GPa" for another unit',
    IN_KN: "forces are in kip",
    IN_TONNES: "a mass is given as its weight in kip",
}

Size = Annotated[float, quantity("mm", 40, 10_000, IN_MM)]
Length = Annotated[float, quantity("mm", 10, 100_000, IN_MM)]
Offset = Annotated[float, quantity("mm", -100_000, 100_000)]
Force = Annotated[float, quantity("kN", -1e7, 1e7, IN_KN)]
Strain = Annotated[float, quantity("", 1e-4, 0.3, AS_FRACTION)]
Point = tuple[Offset, Offset]
