"""The worked calculations of a report, in its units and its code's terms, with no step twice."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile, groupby
from typing import NamedTuple

from frpsees.assessment.verdict import Check, in_order, ratio_text
from frpsees.codes.code import LIMIT_STATES
from frpsees.codes.terms import Terms
from frpsees.core.steps import Step, figures
from frpsees.core.summary import Number
from frpsees.core.symbols import GIVEN
from frpsees.core.units import Units, show
from frpsees.core.us_steps import in_us_units

NEARLY_FULL = 0.8  # a check with this ratio is always worked through
_SHORT_FORMULA = 36  # characters: one that fits on a line beside its numbers
_FRP_SYMBOLS = {"tf", "t_v", "Ef", "ff", "eps_fu", "eps_h"}
_SOLVED = dict.fromkeys(["x", "My_0", "phi_u"], "Section analysis")
_SOLVED |= dict.fromkeys(["ff", "eps_fu", "eps_h"], "with the code's factors")
_SOLVED |= dict.fromkeys(["Fm", "dm", "Em", "Vy", "Ke", "K", "du", "Eu"], "Pushover analysis")


@dataclass(frozen=True)
class Wanted:
    """Something to work through: a check, or else a `demand` alone, such as a target.

    Steps are shared only between calculations of one `owner`. `others` are the owner's checks, in
    which to find the step of a value that this one takes as given.
    """

    title: str
    units: Units
    terms: Terms
    owner: str = ""
    check: Check | None = None
    others: Sequence[Check] = ()
    demand: Sequence[Step] = ()
    about: str = ""  # the member and its forces, where no sheet gives them


class Found(NamedTuple):
    """One check of a member, with the way to work it through."""

    check: Check
    wanted: Wanted


@dataclass(frozen=True)
class Side:
    """A demand or a capacity: its new steps, and the values it takes from earlier calculations."""

    title: str
    steps: list[Step]
    taken: dict[int, list[Step]]

    @property
    def rows(self) -> Iterator[list[Step]]:
        """A row for each formula. Values that have none share a row."""
        for has_formula, group in groupby(self.steps, lambda step: bool(step.formula)):
            steps = list(group)
            yield from ([step] for step in steps) if has_formula else [steps]


@dataclass(frozen=True)
class Worked:
    """One numbered calculation."""

    number: int
    title: str
    about: str
    check: Check | None
    outcome: str
    sides: list[Side]
    repeated: dict[str, int]  # long formulas, by the earlier calculation that writes them out


def worst_of_each_kind(found: Iterable[Found]) -> list[Found]:
    """For each kind of check, the member and the case with the largest ratio."""
    worst: dict[str, Found] = {}
    for each in sorted(found, key=lambda each: -each.check.severity):
        worst.setdefault(each.check.id, each)
    return [worst[key] for key in in_order(worst)]


def governing(found: Iterable[Found], bare: Iterable[Found], least: int) -> list[Wanted]:
    """The checks that decide a verdict or a jacket, each in its worst case.

    Args:
        found: Every check of some members of one kind.
        bare: Likewise without their jackets, if they have any. A kind that fails there is given.
        least: How many of the code's own checks to give, however little they are used. Chord
            rotation is one of them, if it is checked.
    """
    worst = worst_of_each_kind(found)
    ranked = sorted(worst, key=lambda each: -each.check.severity)
    of_code = [each.check.id for each in ranked if each.check.counts("code")]
    keys = sorted(of_code, key=lambda key: key != "chord-rotation")[:least]
    keys += [each.check.id for each in ranked[:1]]
    keys += [each.check.id for each in worst if each.check.severity >= NEARLY_FULL]
    keys += [each.check.id for each in failing(bare)]
    return [each.wanted for each in worst if each.check.id in keys]


def with_frp(check: Check) -> Iterator[Step]:
    """The steps of a wrapped member's capacity, from the first that has to do with its jacket."""
    return dropwhile(lambda step: step.symbol not in _FRP_SYMBOLS, check.capacity_steps)


def counts_frp(check: Check | None) -> bool:
    """Whether a jacket has a part in a check's capacity."""
    steps = check.capacity_steps if check else ()
    return any(each.symbol in _FRP_SYMBOLS and each.value for step in steps for each in step.inputs)


def failing(found: Iterable[Found]) -> list[Found]:
    """The worst case of each kind of check that fails."""
    return [each for each in worst_of_each_kind(found) if each.check.passes is False]


def worked(wanted: Iterable[Wanted]) -> Iterator[Worked]:
    """The calculations in order. A step that an earlier one shows is only quoted."""
    shown: dict[tuple[str, str], int] = {}
    written: dict[tuple[str, str], int] = {}
    for number, each in enumerate(wanted, 1):
        sides = [
            _side(title, [_as_printed(step, each) for step in steps], number, each.owner, shown)
            for title, steps in _sides(each).items()
            if steps
        ]
        repeated = {}
        for step in (step for side in sides for step in side.steps):
            first = written.setdefault((step.symbol, step.formula), number)
            if first < number and len(step.formula) > _SHORT_FORMULA:
                repeated[step.formula] = first
        yield Worked(number, each.title, each.about, each.check, _outcome(each), sides, repeated)


def _sides(wanted: Wanted) -> dict[str, Sequence[Step]]:
    check = wanted.check
    if check is None:
        return {"": wanted.demand}
    first = _from_other_checks(check, wanted.others)
    return {"First": first, "Demand": check.demand_steps, "Capacity": check.capacity_steps}


def _steps_of(check: Check) -> tuple[Step, ...]:
    return check.demand_steps + check.capacity_steps


def _from_other_checks(check: Check, others: Sequence[Check]) -> list[Step]:
    """The steps by which other checks found the values that this one takes as given."""
    known, found = {(step.symbol, step.value) for step in _steps_of(check)}, []
    for symbol, value, _ in (each for step in _steps_of(check) for each in step.inputs):
        if (symbol, value) not in known and value not in (0, 1):
            origins = (_origin(symbol, value, _steps_of(other)) for other in others)
            found += next(filter(None, origins), [])
            known.add((symbol, value))
    return found


def _origin(symbol: str, value: float, steps: Sequence[Step]) -> list[Step]:
    """The formula that gives a value, after the steps on which it rests; none if there is none."""
    needed = {(symbol, value)}
    origin: list[Step] = []
    for step in reversed(steps):
        if (step.symbol, step.value) in needed and (step.formula or origin):
            needed |= {(each.symbol, each.value) for each in step.inputs}
            origin.append(step)
    return origin[::-1]


def _as_printed(step: Step, wanted: Wanted) -> Step:
    """In the report's units, and with the code's own letters for a limit state."""
    step = in_us_units(step) if wanted.units == "US" else step
    names = {
        symbol: f"theta_{wanted.terms.limit_state(state).letters}"
        for state, symbol in LIMIT_STATES.items()
    }
    return step._replace(
        symbol=names.get(step.symbol, step.symbol),
        formula=re.sub(r"\w+", lambda word: names.get(word[0], word[0]), step.formula),
        given=tuple(i._replace(symbol=names.get(i.symbol, i.symbol)) for i in step.inputs),
    )


def _side(
    title: str, steps: list[Step], number: int, owner: str, shown: dict[tuple[str, str], int]
) -> Side:
    """Split steps into those that are new, and those shown before that the new ones use."""
    new: list[Step] = []
    old: dict[str, Step] = {}
    for step in steps:
        if (owner, str(step)) not in shown:
            shown[owner, str(step)] = number
            new.append(step)
        elif step not in new:
            old[str(step)] = step
    used = {(each.symbol, figures(each.value)) for step in new for each in step.inputs}
    is_solved = any(not step.formula for step in new)  # so that its load and strengths matter
    taken: dict[int, list[Step]] = {}
    for text, step in old.items():
        is_used = (step.symbol, figures(step.value)) in used or step == steps[-1]
        if is_used or (is_solved and not step.formula):
            taken.setdefault(shown[owner, text], []).append(step)
    return Side(title, new, dict(sorted(taken.items())))


def _outcome(wanted: Wanted) -> str:
    check, units = wanted.check, wanted.units
    if check is None:
        return show(wanted.demand[-1].value, wanted.demand[-1].unit, units)
    demand, capacity = (show(value, check.unit, units) for value in (check.demand, check.capacity))
    if check.demand is None:
        return f"Capacity {capacity}"
    return f"Demand {demand} / capacity {capacity} = {ratio_of(check)}"


def ratio_cell(check: Check) -> str:
    """Demand over capacity, for a table."""
    return Number(f"{ratio_of(check)} fails" if check.passes is False else ratio_of(check))


def ratio_of(check: Check) -> str:
    """Demand over capacity. A building's result holds a large number where there is no capacity."""
    return "∞" if check.passes is False and check.capacity <= 0 else ratio_text(check)


def citation(step: Step) -> str:
    """A step's source, with its equation or clause. The input and plain definitions have none."""
    number = f"Eq. {step.equation}" if step.equation[:1].isdigit() else step.equation
    if step.source == "Assumed":
        return "frpsees"
    if step.source == "Definition" or "section analysis" in step.meaning:
        return ""
    cited = ", ".join(filter(None, [step.source, number]))
    return cited or ("" if step.formula else _SOLVED.get(step.symbol, ""))


def notation(calculations: Iterable[Worked]) -> dict[str, str]:
    """The meaning of each symbol that a formula takes as given."""
    steps = [step for each in calculations for side in each.sides for step in side.steps]
    stepped = {(step.symbol, figures(step.value)) for step in steps}
    inputs = {(each.symbol, figures(each.value)) for step in steps for each in step.inputs}
    used = {symbol for symbol, _ in inputs - stepped}
    return {name: GIVEN[name][1] for name in sorted(used & set(GIVEN), key=str.lower)}
