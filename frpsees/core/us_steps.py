"""A hand calculation rewritten in inches, ksi and kip, so that a calculator can follow it.

Each part of a formula has a scale: its value in SI over its value in US units. The scales that do
not cancel are folded into the formula's constants, so 0.17 √fc in MPa becomes 0.0647 √fc in ksi,
and the 1000 between N and kN goes. The value is never changed, only its unit.
"""

import ast
import math
import operator
import re

from frpsees.core.errors import InputError
from frpsees.core.steps import Input, Step
from frpsees.core.units import INCH, KIP, US_UNITS, Units, show

US = US_UNITS | {
    "N": ("kip", 1000 * KIP),
    "N/mm": ("kip/in", 1000 * KIP / INCH),
    "kN·mm": ("kip·in", KIP * INCH),
    "mm³": ("in³", INCH**3),
    "mm⁴": ("in⁴", INCH**4),
    "mm/s²": ("in/s²", INCH),
}
_OPERATIONS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_ALIKE = ("min", "max", "abs")  # functions whose arguments share the result's unit
# A figure or a range in a sentence, unless a bracket after it or round it gives the other system.
_IN_WORDS = re.compile(
    r"(?<![\w.(])(?:(\d+(?:\.\d+)?) to )?(\d+(?:\.\d+)?) (mm|MPa|kN)\b(?![·/]| \(\d)"
)
Factors = list[tuple[ast.expr, int]]  # of a product, each with the power 1 or -1


def with_us_figures(text: str, units: Units) -> str:
    """A sentence of frpsees in which, for US units, "305 mm" has become "12.0 in (305 mm)"."""

    def both(found: re.Match[str]) -> str:
        figures = (show(float(each), found[3], "US") for each in found.group(1, 2) if each)
        return f"{' to '.join(figures)} ({found[0]})"

    return _IN_WORDS.sub(both, text) if units == "US" else text


def in_us_units(step: Step) -> Step:
    """The step in US units. An input whose unit is not known stays in SI."""
    unit, size = US.get(step.unit, (step.unit, 1.0))
    inputs, scales = [], {}
    for each in step.inputs:
        label, scale = US.get(each.unit or "", (each.unit, 1.0))
        inputs.append(Input(each.symbol, each.value / scale, label))
        scales[each.symbol] = scale
    formula = _Rescaler(scales).formula(step.formula, size) if inputs else step.formula
    return step._replace(
        formula=formula,
        given=tuple(inputs),
        value=step.value / size,
        unit=unit,
        meaning=with_us_figures(step.meaning, "US"),
    )


class _Rescaler:
    """Rewrites formulas for symbols whose values have been divided by their scales."""

    def __init__(self, scales: dict[str, float]) -> None:
        self.scales = scales

    def formula(self, text: str, scale: float) -> str:
        """The formula that gives the same result divided by `scale`."""
        try:
            tree = self.rescaled(ast.parse(text.replace("^", "**"), mode="eval").body, scale)
        except (SyntaxError, RecursionError, ArithmeticError, KeyError, TypeError):
            raise InputError(f"{text[:60]!r} is not a formula of frpsees") from None
        return ast.unparse(tree).replace(" ** ", "^").replace(" * ", "*").replace(" / ", "/")

    def scale(self, node: ast.expr) -> float:
        """The scale in which a part reads most simply."""
        match node:
            case ast.Name(name):
                return self.scales.get(name, 1.0)
            case ast.UnaryOp(operand=inner):
                return self.scale(inner)
            case ast.BinOp(op=ast.Mult() | ast.Div()):
                return math.prod(self._factor_scale(f) ** power for f, power in _factors(node))
        root = _power(node)
        if root:
            return float(self.scale(root[0]) ** root[1])
        terms = [term for term in _terms(node) if _value(term) != 0]
        scales = [self.scale(term) for term in terms]
        ranks = [
            (not _has_constant(term), _value(term) == 1, sum(math.isclose(s, own) for s in scales))
            for term, own in zip(terms, scales, strict=True)
        ]
        best = max(range(len(terms)), key=lambda n: (ranks[n], _value(terms[n]) is None), default=0)
        return scales[best] if terms else 1.0

    def rescaled(self, node: ast.expr, scale: float) -> ast.expr:
        """The part, rewritten so that its value is the old one divided by `scale`."""
        value = _value(node)
        if value is not None:
            return node if math.isclose(scale, 1) else _constant(value / scale)
        match node:
            case ast.UnaryOp(op, inner):
                return ast.UnaryOp(op, self.rescaled(inner, scale))
            case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
                return ast.BinOp(self.rescaled(left, scale), op, self.rescaled(right, scale))
            case ast.Call(ast.Name(name) as function, arguments) if name in _ALIKE:
                return ast.Call(function, [self.rescaled(a, scale) for a in arguments], [])
        return self._product(_factors(node), scale)

    def _factor_scale(self, factor: ast.expr) -> float:
        """A thousand only converts units, so it is all scale."""
        return _unit_factor(factor) or self.scale(factor)

    def _product(self, factors: Factors, scale: float) -> ast.expr:
        """A product in which one factor, a constant if there is one, takes up the change."""
        left = math.prod(self._factor_scale(f) ** power for f, power in factors) / scale
        kept = [(factor, power) for factor, power in factors if not _unit_factor(factor)]
        scales = [self.scale(factor) for factor, _ in kept]
        if not math.isclose(left, 1):
            absorbers = [at for at, (factor, _) in enumerate(kept) if _absorbs(factor)]
            if not absorbers:
                kept, scales, absorbers = [(ast.Constant(1), 1), *kept], [1.0, *scales], [0]
            absorber = min(absorbers, key=lambda at: _value(kept[at][0]) is None)
            scales[absorber] /= left ** kept[absorber][1]
        result: ast.expr | None = None
        for (factor, power), own in zip(kept, scales, strict=True):
            part = self._factor(factor, own)
            if result is None and power == 1:
                result = part
            else:
                op = ast.Mult() if power == 1 else ast.Div()
                result = ast.BinOp(result or ast.Constant(1), op, part)
        return result or ast.Constant(1)

    def _factor(self, node: ast.expr, scale: float) -> ast.expr:
        """One factor of a product, in a scale that it can take."""
        root = _power(node)
        inner = root and _value(node) is None and self.rescaled(root[0], scale ** (1 / root[1]))
        match node:
            case ast.Name():
                return node
            case ast.Call(function) if inner:
                return ast.Call(function, [inner], [])
            case ast.Call(ast.Name(name) as function, arguments) if name not in _ALIKE:
                return ast.Call(function, [self.rescaled(a, 1) for a in arguments], [])
            case ast.BinOp(base, ast.Pow() as op, exponent) if inner or _value(node) is None:
                return ast.BinOp(inner or self.rescaled(base, 1), op, self.rescaled(exponent, 1))
        return self.rescaled(node, scale)


def _value(node: ast.expr) -> float | None:
    """The value of a part that is only numbers; otherwise None."""
    match node:
        case ast.Constant(int() | float() as number):
            return float(number)
        case ast.UnaryOp(ast.USub(), inner):
            value = _value(inner)
            return None if value is None else -value
        case ast.BinOp(left, op, right):
            sides = _value(left), _value(right)
            return None if None in sides else float(_OPERATIONS[type(op)](*sides))
    return None


def _constant(value: float) -> ast.expr:
    """A converted constant, to four figures."""
    rounded = float(f"{value:.4g}")
    return ast.parse(f"{rounded:.0f}" if rounded.is_integer() else repr(rounded), mode="eval").body


def _unit_factor(node: ast.expr) -> float | None:
    """The value of 1000 or a million; otherwise None."""
    value = _value(node)
    return value if value in (1e3, 1e6) else None


def _factors(node: ast.expr, power: int = 1) -> Factors:
    """The factors of a product. A bracket of them stays whole."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        return [*_factors(node.left), (node.right, 1 if isinstance(node.op, ast.Mult) else -1)]
    return [(node, power)]


def _terms(node: ast.expr) -> list[ast.expr]:
    """The parts that must share a unit: those of a sum, a minimum or a maximum."""
    match node:
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return [*(_terms(left) or [left]), right]
        case ast.Call(ast.Name(name), arguments) if name in _ALIKE:
            return arguments
    return []


def _power(node: ast.expr) -> tuple[ast.expr, float] | None:
    """The base and the exponent of a root or a fixed power."""
    match node:
        case ast.Call(ast.Name("sqrt"), [base]):
            return base, 0.5
        case ast.BinOp(base, ast.Pow(), exponent):
            value = _value(exponent)
            return (base, value) if value else None
    return None


def _has_constant(node: ast.expr) -> bool:
    """Whether a part could change its scale without gaining a constant."""
    return _absorbs(node) and not _unit_factor(node)


def _absorbs(node: ast.expr) -> bool:
    """Whether a number in each of its terms can take up a change of scale."""
    if _value(node) is not None:
        return True
    root = _power(node)
    if root:
        return _absorbs(root[0])
    terms = _terms(node)
    if terms:
        return all(map(_absorbs, terms))
    factors = [factor for factor, _ in _factors(node) if factor is not node]
    return any(map(_has_constant, factors))
