"""Hand calculations as data. The formula that is shown is the formula that is evaluated."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cache, partial
from numbers import Real
from operator import attrgetter
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from frpsees.core.data import Caution, Flat
from frpsees.core.errors import FrpseesError, InputError
from frpsees.core.sources import evidence_of
from frpsees.core.summary import Summary
from frpsees.core.symbols import GIVEN

_FUNCTIONS: dict[str, Any] = {
    "__builtins__": {},
    "abs": abs,
    "ceil": math.ceil,
    "cos": math.cos,
    "exp": math.exp,
    "ln": math.log,
    "max": max,
    "min": min,
    "pi": math.pi,
    "sin": math.sin,
    "sqrt": math.sqrt,
    "tan": math.tan,
}
_SYMBOL = re.compile(r"\b[A-Za-z_]\w*")
_NUMBER = r"\(?(-?(?:\d+(?:\.\d+)?(?:e[-+]\d+)?|inf))\)?"
_result = attrgetter("symbol", "value")

# JSON holds an infinite value as null.
_Value = Annotated[float, BeforeValidator(lambda value: math.inf if value is None else value)]


class Input(NamedTuple):
    """A symbol that a formula reads. Its unit is "" for a pure number, and None if not known."""

    symbol: str
    value: _Value
    unit: str | None


class Step(NamedTuple):
    """One line of a hand calculation: symbol = formula = numbers = value, with its source.

    It is a plain tuple, since a verdict makes very many and few are ever read.
    """

    symbol: str
    value: float
    unit: str = ""
    source: str = ""
    equation: str = ""
    meaning: str = ""
    formula: str = ""
    given: tuple[tuple[str, float, str | None], ...] = ()  # the fields of each of `inputs`

    @property
    def inputs(self) -> tuple[Input, ...]:
        """The symbols that the formula reads, with their values and units."""
        return tuple(Input(symbol, float(value), unit) for symbol, value, unit in self.given)

    @property
    def numbers(self) -> str:
        """The formula, with the value of each input in place of its symbol."""
        return _with_numbers(self.formula, self.given)

    @property
    def evidence(self) -> str:
        """How the source was read: first-hand, second-hand, recalled or assumed; "" with none."""
        return evidence_of(self.source, self.equation)

    def __str__(self) -> str:
        sides = dict.fromkeys([self.symbol, self.formula, self.numbers, figures(self.value)])
        return f"{' = '.join(filter(None, sides))} {self.unit}".rstrip()

    @classmethod
    def __get_pydantic_core_schema__(cls, _: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        """In JSON it is a `SavedStep`."""
        saved = handler.generate_schema(SavedStep)
        read = core_schema.no_info_after_validator_function(SavedStep.step, saved)
        return core_schema.union_schema(
            [core_schema.is_instance_schema(cls), read],
            mode="left_to_right",
            serialization=core_schema.plain_serializer_function_ser_schema(SavedStep.fields_of),
        )


class SavedStep(Flat):
    """A step as a result's JSON has it."""

    symbol: str
    formula: str
    inputs: tuple[Input, ...] = ()
    value: _Value
    unit: str = ""
    source: str = ""
    equation: str = ""
    meaning: str = ""
    numbers: str = ""
    evidence: str = ""

    @classmethod
    def fields_of(cls, step: Step) -> dict[str, Any]:
        """What is saved of a step."""
        return {key: getattr(step, key) for key in cls.__pydantic_fields__}

    def step(self) -> Step:
        """The step itself, which works out its `numbers` and `evidence` again."""
        words = self.unit, self.source, self.equation, self.meaning
        return Step(self.symbol, self.value, *words, self.formula, self.inputs)


_step = partial(tuple.__new__, Step)  # from all its fields, in half the time of Step()


class Calculation(Flat):
    """Steps in order, with their warnings. `calculation["fl"]` is the value of that symbol."""

    steps: tuple[Step, ...]
    warnings: tuple[Caution, ...] = ()

    @property
    def value(self) -> float:
        """The last step's value."""
        return self.steps[-1].value

    def __getitem__(self, symbol: str) -> float:
        """The latest value of a symbol."""
        for step in reversed(self.steps):
            if step.symbol == symbol:
                return step.value
        raise KeyError(symbol)

    def get(self, symbol: str) -> float | None:
        """The latest value of a symbol, or None if no step gives it."""
        return self[symbol] if symbol in self else None  # noqa: SIM401

    def _repr_html_(self) -> str:
        rows = [[str(step), step.meaning, f"{step.source} {step.equation}"] for step in self.steps]
        note = " ".join(warning.message for warning in self.warnings)
        return Summary("", rows, ["Step", "Meaning", "Source"], note)._repr_html_()

    def __contains__(self, symbol: str) -> bool:
        return any(step.symbol == symbol for step in self.steps)


class Sheet:
    """Builds a Calculation. Formulas are the package's own text, never a user's.

    Args:
        source: The document that its steps cite, unless they name another.
        **given: The values of its input symbols, in the units that core/symbols.py lists.
    """

    def __init__(self, source: str, **given: float) -> None:
        self.source = source
        self._values = given
        self._units: dict[str, str] = {}
        self._steps: list[Step] = []
        self._warnings: list[Caution] = []

    def __getitem__(self, symbol: str) -> float:
        """The value of an input or of an earlier step."""
        return self._values[symbol]

    def given(self, unit: str | None = None, /, **values: float) -> None:
        """Name more inputs.

        Args:
            unit: That of all the values. By default each has the unit that core/symbols.py lists.
            **values: By symbol.
        """
        self._values.update(values)
        if unit is not None:
            self._units.update(dict.fromkeys(values, unit))

    def let(
        self,
        symbol: str,
        formula: str,
        unit: str = "",
        equation: str = "",
        meaning: str = "",
        source: str = "",
    ) -> float:
        """Evaluate a formula of the symbols so far, record the step, and return its value.

        Args:
            symbol: The name of the result.
            formula: Written as in Python, but with `^` for a power.
            unit: That of the result.
            equation: Its number or clause in the source.
            meaning: The result in words.
            source: By default the sheet's.
        """
        function, inputs_of = _parsed(symbol, formula)
        source = source or self.source
        try:
            given = inputs_of(self._values, self._units)
        except KeyError as error:
            message = f"{symbol} = {formula} uses {error.args[0]}, not yet defined"
            raise FrpseesError(message) from None
        try:
            value = function(self._values)
        except (ArithmeticError, ValueError):
            value = math.nan
        if isinstance(value, complex) or math.isnan(value):
            numbers = f"{symbol} = {_with_numbers(formula, given)}"
            raise InputError(f"{source} does not cover this column: {numbers} has no value")
        value = float(value)
        self._steps.append(_step((symbol, value, unit, source, equation, meaning, formula, given)))
        self._values[symbol], self._units[symbol] = value, unit
        return value

    def state(
        self,
        symbol: str,
        value: float,
        unit: str = "",
        meaning: str = "",
        source: str = "",
        equation: str = "",
    ) -> float:
        """Record a value that no formula gives: one chosen, looked up or solved for."""
        value = float(value)
        self._steps.append(_step((symbol, value, unit, source, equation, meaning, "", ())))
        self._values[symbol], self._units[symbol] = value, unit
        return value

    def include(self, other: Calculation) -> float:
        """Take over another calculation's steps, symbols and warnings, and return its value."""
        values, units, steps = self._values, self._units, other.steps
        seen = set(map(_result, self._steps))
        for symbol, value, unit, _, _, _, _, _ in steps:
            values[symbol], units[symbol] = value, unit
        self._steps += [step for step in steps if _result(step) not in seen] if seen else steps
        self._warnings += other.warnings
        return other.value

    def warn(self, code: str, message: str) -> None:
        """Attach a warning to the calculation."""
        self._warnings.append(Caution(code=code, message=message))

    def done(self) -> Calculation:
        """The steps so far, with each warning once."""
        return Calculation(**self._contents())

    def _contents(self) -> dict[str, Any]:
        return {"steps": tuple(self._steps), "warnings": tuple(dict.fromkeys(self._warnings))}


def figures(value: float) -> str:
    """A number as a hand calculation writes it."""
    return f"{value:.0f}" if 9999.5 <= abs(value) < 1e7 else f"{value:.4g}"


def _with_numbers(formula: str, inputs: Iterable[tuple[str, float, str | None]]) -> str:
    numbers = {
        symbol: f"({figures(value)})" if value < 0 else figures(value)
        for symbol, value, _ in inputs
    }
    return _SYMBOL.sub(lambda name: numbers.get(name[0], name[0]), formula)


@cache
def _parsed(symbol: str, formula: str) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """A formula as a function of a sheet's values; and its inputs, as one of its units too."""
    if symbol in _FUNCTIONS or not symbol.isidentifier():
        raise FrpseesError(f"'{symbol}' cannot name the value of {formula}")
    code = formula.replace("^", "**")
    names = [name for name in compile(code, formula, "eval").co_names if name not in _FUNCTIONS]
    value = _SYMBOL.sub(lambda word: f"values[{word[0]!r}]" if word[0] in names else word[0], code)
    inputs = "".join(
        f"({n!r}, values[{n!r}], units.get({n!r}, {_usual_unit(n)!r})), " for n in names
    )
    return eval(f"lambda values: {value}", _FUNCTIONS), eval(f"lambda values, units: ({inputs})")


def _usual_unit(symbol: str) -> str | None:
    return GIVEN[symbol][0] if symbol in GIVEN else None


def add_missing_inputs(saved: dict[str, Any]) -> None:
    """Give its inputs to each step of a result that was saved before steps kept them.

    They are read back from the step's numbers, and so have four figures. One that another step of
    the same calculation gives has that step's value and unit.

    Args:
        saved: The result's JSON, which is changed in place.
    """
    parts: list[dict[str, Any]] = []
    for value in saved.values():
        items = value if isinstance(value, list) else [value]
        parts += [item for item in items if isinstance(item, dict)]
    steps = [part for part in parts if _is_old_step(part)]
    known = {(step["symbol"], figures(step["value"])): step for step in steps}
    for step in steps:
        step["inputs"] = []
        for symbol, text in _numbers_in(step["formula"], step["numbers"]).items():
            origin = known.get((symbol, text), {"value": float(text)})
            step["inputs"].append(
                (symbol, origin["value"], origin.get("unit", _usual_unit(symbol)))
            )
    for part in parts:
        add_missing_inputs(part)


def _is_old_step(part: dict[str, Any]) -> bool:
    kinds = {"symbol": str, "formula": str, "numbers": str, "value": Real}
    is_step = all(isinstance(part.get(key), kind) for key, kind in kinds.items())
    return is_step and "inputs" not in part


def _numbers_in(formula: str, numbers: str) -> dict[str, str]:
    """The text that stands for each symbol, where `numbers` is the formula with its values."""
    symbols = [name for name in _SYMBOL.findall(formula) if name not in _FUNCTIONS]
    template = _SYMBOL.sub(lambda name: name[0] if name[0] in _FUNCTIONS else "\0", formula)
    found = re.fullmatch(_NUMBER.join(map(re.escape, template.split("\0"))), numbers)
    return dict(zip(symbols, found.groups(), strict=False)) if found else {}
