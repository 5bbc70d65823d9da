"""The lightest jacket of one FRP.

More plies never fail a check. So each check that fails bare is bisected alone, in its worst case
first, and the whole column is checked only in the jacket that results.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from itertools import product
from typing import Annotated, Any

from pydantic import Field

from frpsees.assessment.basis import DesignBasis
from frpsees.assessment.cases import hinge_region
from frpsees.assessment.checks.column import checks_of
from frpsees.assessment.retrofit.jackets import layers_of, net_fabric
from frpsees.assessment.verdict import NAMES, SAFETY_NET, Check
from frpsees.column import Column, Jacket
from frpsees.column.jacket import MOST_PLIES as MOST_IN_A_FILE
from frpsees.core.data import Caution, Data
from frpsees.core.fields import Shown
from frpsees.core.units import INCH
from frpsees.guidelines.lap_splice import lapped_bars

MOST_PLIES = 30
USUAL_PLIES = 10  # assumed: more is seldom laid
_THICKEST = 8.0  # mm: a thin sheet is tried up to this, though that takes more plies
# The safety net takes as long as all the other checks, so it is tried last.
_QUICK = tuple(key for key in NAMES if key != SAFETY_NET)


class Best(Data):
    """The lightest jacket that reaches the most, over the full height."""

    plies: int
    share: float = Field(description="Of the demand, at which that jacket passes every check")


class Option(Data):
    """`plies` over `height` passes. So does less: `middle_plies` beyond `hinge_height`."""

    material: str
    plies: Annotated[int | None, Shown("Plies in the hinges")] = Field(
        default=None, description="In the hinges; None if no jacket will do"
    )
    height: Annotated[float | None, Shown("Wrapped height", "mm")] = Field(
        default=None, description="That is wrapped at all, from a hinge"
    )
    hinge_height: Annotated[float | None, Shown("Height of the hinge plies", "mm")] = Field(
        default=None, description="That needs all the plies"
    )
    middle_plies: Annotated[int | None, Shown("Plies beyond")] = None
    top_plies: Annotated[int | None, Shown("Plies in the top hinge")] = Field(
        default=None, description="Where it needs fewer than the base, which has the lap"
    )
    area: Annotated[float | None, Shown("Fabric, without overlaps", "m²")] = Field(
        default=None, description="Of fabric, without overlaps"
    )
    cost: Annotated[float | None, Shown("Cost of the fabric")] = Field(
        default=None, description="Of that fabric, where it has a price"
    )
    needs: dict[str, int | None] = Field(description="The plies that each check alone needs")
    reasons: tuple[Caution, ...] = Field(default=(), description="Why no jacket will do")
    best: Best | None = Field(default=None, description="Where no jacket will do")


class Sizing:
    """`option` is the answer. `column` wears it, or else the best jacket.

    Each part of the search runs when it is first asked for. `others` are layers that stay as given.
    """

    def __init__(
        self, basis: DesignBasis, column: Column, frp: Jacket, others: tuple[Jacket, ...] = ()
    ) -> None:
        self.basis, self.frp, self.others = basis, frp, others
        self.bare = column.model_copy(update={"jacket": (), "mortar": None, "measured": None})
        self.member = column.require_member("a design")
        self.name = frp.material or frp.fibre
        self.most = min(MOST_IN_A_FILE, max(MOST_PLIES, int(_THICKEST / frp.ply_thickness)))
        self._parts = basis.apart()
        self._wrapped, self._failed = cache(self._in_jacket), cache(self._failures)

    @cached_property
    def plies(self) -> int | None:
        """The fewest that pass over the full height; None if none do."""
        plies: int | None = 0
        for key in sorted(self._bare_failures, key=lambda key: key not in _QUICK):
            plies = self._enough(key, plies or 0)
            if plies is None:
                return None
        return self._fewest(self._passes, plies or 0)  # some checks apply only to a jacket

    @cached_property
    def option(self) -> Option:
        """The jacket and its layout, or why there is none."""
        if self.plies is None:
            found: dict[str, Any] = {"reasons": self._reasons(), "best": self._best()}
        else:
            layout = self.plies, *self._thinnest_middle(self.plies)
            found = self._layout(*layout, self._thinnest_top(*layout))
        return Option(material=self.name, needs=self._needs(), **found)

    @cached_property
    def column(self) -> Column:
        """The column in the jacket of `option`, as a file would give it."""
        option = self.option
        plies = option.best.plies if option.best else option.plies or 0
        thinned = option.middle_plies not in (None, plies)
        middle, height = (option.middle_plies or 0, option.hinge_height) if thinned else (0, None)
        jacket = self._layers(plies, middle, height, option.top_plies)
        layers = [layer.model_dump(exclude_unset=True) for layer in jacket]
        return self.bare.replace({"jacket": layers or None})

    def after(
        self, basis: DesignBasis, column: Column | None = None, *others: Jacket
    ) -> int | None:
        """`plies` after some other work, with the same cases. What failed worst is tried first."""
        other = Sizing(basis, column or self.bare, self.frp, others)
        if self.plies is None and len(other._parts) == len(self._parts):
            check, part = self._hopeless[0]
            if all(other._failed(part, (check.id,), plies) for plies in (0, self.most)):
                return None
        return other.plies

    def thickened(self, holds: Callable[[Column], bool]) -> "Sizing":
        """The lightest jacket over the full height that also meets a further test, if any does."""
        plies = self._fewest(lambda count: holds(self._wrapped(count)), self.plies or 1)
        if plies is None:
            return self
        thicker = Sizing(self.basis, self.bare, self.frp, self.others)
        thicker.plies = plies
        thicker.option = self.option.model_copy(update=self._layout(plies, plies, None))
        return thicker

    @cached_property
    def _hopeless(self) -> list[tuple[Check, int]]:
        """The checks that fail in the thickest jacket, worst first, each with its part."""
        return self._ranked(self.most)

    def _ranked(self, plies: int) -> list[tuple[Check, int]]:
        """The checks that fail in a jacket, worst first, each with its part."""
        parts, keys = range(len(self._parts)), tuple(NAMES)
        failed = [(check, part) for part in parts for check in self._failed(part, keys, plies)]
        return sorted(failed, key=lambda pair: -pair[0].severity)

    def _layers(
        self, plies: int, middle: int, height: float | None, top: int | None = None
    ) -> tuple[Jacket, ...]:
        return *layers_of(self.frp, plies, middle, height, top), *self.others

    def _in_jacket(
        self, plies: int, middle: int = 0, height: float | None = None, top: int | None = None
    ) -> Column:
        return self.bare.model_copy(update={"jacket": self._layers(plies, middle, height, top)})

    def _failures(self, part: int, keys: tuple[str, ...], *layout: Any) -> list[Check]:
        """The checks with these ids that fail in a jacket, in one part of the basis."""
        found = checks_of(self._parts[part], self._wrapped(*layout), keys)
        return [check for check in found if check.passes is False]

    def _passes(self, *layout: Any) -> bool:
        for keys, part in product((_QUICK, (SAFETY_NET,)), self._order):
            if self._failed(part, keys, *layout):
                self._order.remove(part)
                self._order.insert(0, part)
                return False
        return True

    @cached_property
    def _order(self) -> list[int]:
        """Of the parts: the one that last failed, and then those that fail worst with no jacket."""
        worst = [part for _, part in self._ranked(0)]
        return list(dict.fromkeys([*worst, *range(len(self._parts))]))

    @cached_property
    def _bare_failures(self) -> dict[str, list[int]]:
        """The parts in which each check fails with no hoop plies, worst first."""
        found: dict[str, list[int]] = {}
        for check, part in self._ranked(0):
            found.setdefault(check.id, []).append(part)
        return found

    def _enough(self, key: str, least: int = 0) -> int | None:
        """The fewest plies, from `least`, with which one check passes wherever it fails bare."""
        for part in self._bare_failures.get(key, ()):

            def passes(plies: int, part: int = part) -> bool:
                return bool(plies) and not self._failed(part, (key,), plies)

            found = self._fewest(passes, least)
            if found is None:
                return None
            least = found
        return least

    def _fewest(self, passes: Callable[[int], bool], low: int = 0) -> int | None:
        """The fewest plies, from `low`, that pass a test. The likeliest are tried first."""
        for high in sorted({min(self.most, low + more) for more in (0, 1, 2, self.most)}):
            if passes(high):
                return bisect_left(range(high), True, low, key=passes)
            low = high + 1
        return None

    @cached_property
    def _last(self) -> list[Check]:
        """Every check in the jacket found, or else in the thickest."""
        return checks_of(self.basis, self._wrapped(self.most if self.plies is None else self.plies))

    def _needs(self) -> dict[str, int | None]:
        made = {*self._bare_failures, *(check.id for check in self._last)}
        hopeless = {check.id for check in self._last if check.passes is False}
        return {key: None if key in hopeless else self._enough(key) for key in NAMES if key in made}

    def _reasons(self) -> tuple[Caution, ...]:
        """Why each check that fails in the thickest jacket cannot be mended."""
        reasons = {}
        for check in sorted(self._last, key=lambda check: check.severity):
            message = f"{self.most} plies of {self.name} are not enough"
            if check.id == "slenderness":
                message += ", since hoop fibres add little bending strength"
            why = check.no_remedy or Caution(code="too-many-plies", message=message)
            if check.passes is False:
                reasons[check.id] = why
        checks: dict[Caution, list[str]] = {}
        for key in (key for key in NAMES if key in reasons):
            checks.setdefault(reasons[key], []).append(NAMES[key])
        return tuple(
            Caution(code=why.code, message=f"{'; '.join(names)}: {why.message}.")
            for why, names in checks.items()
        )

    def _best(self) -> Best:
        """The largest share, in hundredths, that the thickest jacket reaches; then the lightest."""
        percent, thickest = 100, self._wrapped(self.most)
        for check, part in self._hopeless:

            def fails(percent: int, key: str = check.id, part: int = part) -> bool:
                """Whether this check still does under so much of the demand."""
                found = checks_of(self._parts[part].scaled(percent / 100), thickest, (key,))
                return any(each.passes is False for each in found)

            if percent and fails(percent):
                percent = bisect_left(range(1, percent), True, key=fails)
        lighter = percent and Sizing(self.basis.scaled(percent / 100), self.bare, self.frp).plies
        return Best(plies=lighter or 0, share=0.0 if lighter is None else percent / 100)

    def _layout(
        self, plies: int, middle: int, height: float | None, top: int | None = None
    ) -> dict[str, Any]:
        """The fields of an option with `plies` up to `height`, and `middle` over the rest."""
        length, layers = self.member.length, layers_of(self.frp, plies, middle, height, top)
        area = sum((net_fabric(self.bare, layer) for layer in layers), 0.0)
        return {
            "plies": plies,
            "height": length if middle else height or 0.0,
            "hinge_height": height or (length if plies else 0.0),
            "middle_plies": middle,
            "top_plies": top,
            "area": area,
            "cost": None if self.frp.price is None else area * self.frp.price,
        }

    def _thinnest_middle(self, plies: int) -> tuple[int, float | None]:
        """The fewest plies between the hinges, and the least height that then needs them all."""
        heights = self._heights()
        if not heights:
            return plies, None

        def will_do(middle: int) -> bool:
            """Whether so many plies in the middle pass, at any height of the rest."""
            ends = heights[0], heights[-1]  # the least is the likeliest answer
            return middle >= plies or any(self._passes(plies, middle, each) for each in ends)

        middle = self._fewest(will_do) or 0
        if middle >= plies:
            return plies, None

        def passes(height: float) -> bool:
            """Whether the column passes with all its plies over this height."""
            return self._passes(plies, middle, height)

        return middle, heights[0 if passes(heights[0]) else bisect_left(heights, True, key=passes)]

    def _thinnest_top(self, plies: int, middle: int, height: float | None) -> int | None:
        """The fewest plies in a fixed top, which has no lap; None unless they are fewer."""
        if not (height and self.member.ends == "fixed" and lapped_bars(self.bare)):
            return None
        top = self._fewest(lambda n: n >= plies or self._passes(plies, middle, height, n), middle)
        return None if top is None or top >= plies else top

    def _heights(self) -> list[float]:
        """In round figures, from the hinge region to where the gap left is not worth leaving."""
        step = 2 * INCH if self.bare.units == "US" else 50.0
        regions = [hinge_region(case.column).value for case in self.basis.seismic]
        if not regions:
            return []
        most = self.member.shear_span - max(self.bare.section.depth, self.bare.section.width) / 2
        return [step * n for n in range(math.ceil(max(regions) / step), int(most // step) + 1)]


def passes_at(levels: Sequence[DesignBasis], column: Column) -> bool:
    """Whether a column, in its jacket, fails no check that decides at any of these levels."""
    checks = (check for basis in levels for check in checks_of(basis, column))
    return all(check.passes is not False for check in checks)


def sizing_for_all(levels: Sequence[DesignBasis], column: Column, frp: Jacket) -> Sizing:
    """That of the level which needs most, made heavier if another fails in its jacket."""
    sizings = [Sizing(basis, column, frp) for basis in levels]
    if len(sizings) == 1:
        return sizings[0]
    most = max(sizings, key=lambda s: (s.plies is None, s.plies, s.option.area))
    holds = partial(passes_at, levels)
    return most if most.plies is None or holds(most.column) else most.thickened(holds)


def many_plies(plies: int | None) -> list[Caution]:
    """A warning, if so many plies are seldom laid."""
    if (plies or 0) <= USUAL_PLIES:
        return []
    message = (
        f"Over {USUAL_PLIES} plies is more than is usually laid; ask the supplier, or try a "
        "heavier fabric."
    )
    return [Caution(code="many-plies", message=message)]
