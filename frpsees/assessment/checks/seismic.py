"""The checks of one seismic case: the code's, and the safety net."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from math import inf

from frpsees.assessment.cases import Case, hinge_region, in_hinge, under
from frpsees.assessment.checks import bars, safety_net
from frpsees.assessment.verdict import NAMES, Check, compare
from frpsees.codes.code import LIMIT_STATES, Code
from frpsees.codes.sheets import (
    Capacity,
    continued,
    ending_at,
    flexural_strength,
    stated,
    unwrapped,
)
from frpsees.column import Column
from frpsees.core.data import Caution
from frpsees.core.ends import FailureMode, failure_mode
from frpsees.core.steps import Calculation, Sheet
from frpsees.guidelines import curvature, lap_splice, sheikh_li
from frpsees.guidelines.inputs import factored

_SWAY_SHARE = 0.3  # of the moment: the most that P-Delta may take where the column stands alone
_TOO_FLEXIBLE = Caution(
    code="too-flexible",
    message="The column is too flexible, and a jacket adds no stiffness: stiffen the structure",
)
_STOREY_STABILITY = (
    f"P-Delta takes over {_SWAY_SHARE:.0%} of the moment: check the storey's stability"
)
_NET_LIMIT = Caution(
    code="safety-net",
    message="Tests give too little reason to expect so much rotation: lower the drift",
)
STRUT = Caution(
    code="strut-crushes",
    message="The concrete strut crushes, whatever the jacket: enlarge the section",
)


class HingeChecks:
    """The checks of one case. `alone` says that only this column restrains its mass."""

    ductility_across = 0.0  # that of a case across which acts at the same time

    def __init__(self, case: Case, code: Code, alone: bool) -> None:
        self.case, self.code, self.alone = case, code, alone
        self.column, self.hinge = case.column, case.spanning(in_hinge(case.column))
        self.bare = lap_splice.continuous(unwrapped(self.hinge))
        self.theta_y = code.hinge_yield(self.bare)

    @cached_property
    def rotations(self) -> Capacity:
        """The chord rotation at each limit state."""
        return bars.rotations(self.hinge, self.code)

    @cached_property
    def moment(self) -> Calculation:
        """The probable moment, with all the jacket that the very end of the column has."""
        strongest = max(self.hinge, self.case.foot or self.column, key=_plies)
        return self.code.probable_moment(lap_splice.continuous(strongest))

    @cached_property
    def checks(self) -> list[Check]:
        """Every check that applies to the case."""
        return self.only(NAMES)

    def only(self, keys: Collection[str]) -> list[Check]:
        """The checks with these ids. The others are not worked out."""
        makers: dict[tuple[str, ...], Callable[[], Iterable[Check]]] = {
            ("chord-rotation",): lambda: [self._rotation()],
            ("curvature-ductility",): self._curvature_ductility,
            ("shear",): lambda: [self._shear("shear", self.hinge, self._ductility)],
            ("shear-beyond-hinge", "flexure-beyond-jacket"): self._beyond_hinge,
            ("lap-splice", "lap-splice-length"): lambda: bars.lap_checks(
                self.case, self.hinge, self.code
            ),
            ("safety-net",): self._safety_net,
            ("p-delta",): self._p_delta,
        }
        wanted = (make for made, make in makers.items() if any(key in keys for key in made))
        return [check for make in wanted for check in make() if check.id in keys]

    @property
    def failure_mode(self) -> FailureMode:
        """What the code's capacities reach first as the column is pushed over."""
        lap = self.code.lap(self.hinge)
        slips = bars.slips(self.hinge, self.code)
        shear = 1000 * self.code.probable_moment(self.bare).value / self.case.shear_span
        weakest = min(self.code.shear(zone, 1).value for zone in self._lengths)
        if weakest < shear:
            first = 0 if slips and self._slips_before_shear() else inf
            return failure_mode(bar_yield=1, shear=1, lap=first)
        ultimate = self.rotations["theta_NC"] / self.theta_y
        degraded = self.code.shear(self.hinge, ultimate).value < shear
        order = 1 if slips else 3 if lap and lap["k_mean"] < 1 else inf  # these only give the order
        return failure_mode(bar_yield=1, shear=2 if degraded else inf, lap=order)

    def _slips_before_shear(self) -> bool:
        """With no factors, since those of the two failures differ."""
        slip = 1000 * curvature.at_yield(self.hinge)["My"] / self.case.shear_span
        return min(map(self.code.mean_shear, self._lengths)) > slip

    @property
    def _lengths(self) -> list[Column]:
        return [self.hinge, *self._zones.values()]

    @cached_property
    def _zones(self) -> dict[float, Column]:
        """By height: the lengths beyond the hinge region where the jacket or the ties thin out."""
        region = hinge_region(self.column).value - 0.5
        starts = self.column.zone_starts(self.column.require_member("an assessment").shear_span)
        return {at: self.case.spanning(self.column.at(at)) for at in starts if at > region}

    @cached_property
    def _ductility(self) -> Calculation:
        """The displacement ductility at the demand, or with none at the limit state."""
        sheet = Sheet("Definition", theta_y=self.theta_y)
        if self.case.curvature_ductility:
            sheet.given(mu_phi=self.case.curvature_ductility)
            formula = "(mu_phi + 1)/2"
        else:
            state, demand = self.code.settings.limit_state, self.case.rotation
            sheet.given(theta=demand.value if demand else self.rotations[LIMIT_STATES[state]])
            formula = "theta/theta_y"
        sheet.let("mu", formula, meaning="displacement ductility")
        if self.ductility_across and self.case.rotation:
            sheet.state("mu_across", self.ductility_across, "", "that in the other direction")
            sheet.let("mu", "sqrt(mu^2 + mu_across^2)", meaning="their resultant")
        return sheet.done()

    def _reached(self, moment: Calculation) -> Calculation:
        """M_hinge, the share of a probable moment that the demand brings: all of it after yield."""
        sheet = continued(moment, self.code.name, theta_y=self.theta_y)
        if self.case.rotation:
            sheet.given(theta=self.case.rotation.value)
            sheet.let("M_hinge", "Mo*min(1, theta/theta_y)", "kN·m", meaning="at the demand")
        else:
            sheet.let("M_hinge", "Mo", "kN·m", meaning="once the hinge yields")
        return sheet.done()

    def _shear_demand(self, is_bare: bool) -> Calculation:
        """That of the frame analysis, or else that of the hinge's moment, bare or as wrapped."""
        if self.case.shear is not None:
            return stated("VEd", self.case.shear, "kN", "from the analysis of the frame")
        moment = self.code.probable_moment(self.bare) if is_bare else self.moment
        sheet = continued(self._reached(moment), "Statics", Ls=self.case.shear_span)
        sheet.let("VEd", "1000*M_hinge/Ls", "kN", meaning="shear that the hinge brings")
        return sheet.done()

    def _rotation(self) -> Check:
        capacity = ending_at(self.rotations, LIMIT_STATES[self.code.settings.limit_state])
        key, source = "chord-rotation", self.code.sources["chord-rotation"]
        check = compare(key, self.case, self.case.rotation, capacity, source)
        if check.passes is False:
            return check.model_copy(update={"no_remedy": self._limit_on_rotation()})
        return check

    def _limit_on_rotation(self) -> Caution | None:
        """Why more FRP would add none."""
        state = self.code.settings.limit_state
        if state == "damage-limitation" and self.rotations.value:
            return _TOO_FLEXIBLE
        of_lap, key = bars.lap_reason(self.hinge, self.code), LIMIT_STATES[state]
        if of_lap:
            whole = self.code.rotations(lap_splice.continuous(self.hinge))
            if whole[key] > 1.001 * self.rotations[key]:
                return of_lap
        return self.rotations.ceiling

    def _curvature_ductility(self) -> Iterator[Check]:
        """μφ80, where that is the demand."""
        target = self.case.curvature_ductility
        if target is None:
            return
        wrapped = factored(self.hinge, frp=self.code.frp_factor(self.hinge))
        found = (_sheikh_li(column) for column in (wrapped, self.code.weakened(wrapped)))
        sheet = continued(min(found, key=lambda each: each.value), "Assumed")
        if lap_splice.lapped_bars(wrapped):
            sheet.include(lap_splice.lengths(wrapped))
            sheet.let("mu_phi_80", "1 + k_lap*(mu_phi_80 - 1)", meaning="as for rotation")
        sheet.warn(
            "best-fit",
            f"A curvature ductility is checked by {sheikh_li.SOURCE}, a best fit to tests and not "
            f"a provision of {self.code.name}. Give a drift to have the chord rotation checked",
        )
        demand = stated("mu_phi_80", target, "", "as given")
        yield compare("curvature-ductility", self.case, demand, sheet.done(), sheikh_li.SOURCE)

    def _shear(self, key: str, zone: Column, opening: Calculation) -> Check:
        """The shear in one zone. `opening` ends with the zone's ductility.

        A code's strength in bending leaves out the jacket. But confinement does make the hinge
        stronger, so a zone with less jacket than the hinge takes the shear that it then brings.
        """
        is_whole = bool(zone.jacket) and _plies(zone) >= _plies(self.column)
        demand, sheet = self._shear_demand(is_whole), continued(opening)
        sheet.include(self.code.shear(self._in_shear(zone), opening.value))
        limit = STRUT if sheet["V_most"] < demand.value else sheet.ceiling
        return compare(key, self.case, demand, sheet.done(), self.code.sources["shear"], limit)

    def _in_shear(self, zone: Column) -> Column:
        """A zone under the axial load that the code lets its shear strength count on."""
        gravity, length = self.case.gravity_load, self.column.require_member("a shear").length
        zone = self.code.for_shear(zone, self.case.wall_height or length)
        if self.code.shear_counts_overturning or gravity is None or zone.axial_load <= gravity:
            return zone
        return under(zone, gravity)

    def _beyond_hinge(self) -> Iterator[Check]:
        """The column must stay elastic where its jacket thins out, or it would hinge there."""
        shears, moments = [], []
        for start, zone in self._zones.items():
            opening = Sheet("")
            opening.state("H", start, "mm", "the jacket or the close ties end here")
            opening.state("mu", 1.0, "", "no yielding beyond the hinge", "Assumed")
            shears.append(self._shear("shear-beyond-hinge", zone, opening.done()))
            if any(layer.height == start for layer in self.column.hoop_layers):
                demand = continued(self._reached(self.moment), "Statics")
                demand.given(H=start, Ls=self.case.shear_span)
                demand.let(
                    "MEd",
                    "M_hinge*max(0, 1 - H/Ls)",
                    "kN·m",
                    meaning="moment where the jacket ends",
                )
                key, strength = "flexure-beyond-jacket", flexural_strength(zone)
                moments.append(compare(key, self.case, demand.done(), strength, "Statics"))
        yield from (max(each, key=lambda c: c.severity) for each in (shears, moments) if each)

    def _p_delta(self) -> Iterator[Check]:
        """The code's limit on the load's moment on the sway, where the column stands alone."""
        share = self.code.stability_limit
        if not (share and self.alone and self.case.rotation and self.column.axial_load > 0):
            return
        demand = Sheet("Statics", P=self.column.axial_load, Ls=self.case.shear_span)
        demand.given(theta=self.case.rotation.value)
        demand.let("M_P", "P*theta*Ls/1000", "kN·m", meaning="moment of the load on the sway")
        source = self.code.sources["p-delta"]
        sheet = continued(self._known_strength, source)
        sheet.let("M_sway", f"{share}*M", "kN·m", meaning="the most that the sway may take")
        yield compare("p-delta", self.case, demand.done(), sheet.done(), source, _TOO_FLEXIBLE)

    @property
    def _known_strength(self) -> Calculation:
        share = self.code.weakened(self.bare).concrete.fc / self.bare.concrete.fc
        return flexural_strength(self.bare, share, share)

    def _safety_net(self) -> Iterator[Check]:
        """The fitted member's low quantile, unless P-Delta takes the column's strength sooner."""
        if self.case.curvature_ductility:
            return
        settings, demand, span = self.code.settings, self.case.rotation, self.case.shear_span
        found = safety_net.capacity(self.column, span, settings.limit_state, settings.lap_hooks)
        sheet, reason = continued(found, "Assumed"), found.ceiling or _NET_LIMIT
        if self.column.axial_load > 0:
            sheet.state("M", self._known_strength.value, "kN·m", "strength, by section analysis")
            sheet.given(P=self.column.axial_load, Ls=span)
            sway = sheet.let("theta_P", "1000*M/(P*Ls)", meaning="P-Delta takes all of it")
            share = f"{_SWAY_SHARE}*" if self.alone else ""
            allowed = sheet.let("theta_net", f"min(theta_net, {share}theta_P)", meaning="with that")
            reason = _TOO_FLEXIBLE if allowed < found.value else reason
            if demand and not self.alone and demand.value > _SWAY_SHARE * sway:
                sheet.warn("p-delta", _STOREY_STABILITY)
        yield compare("safety-net", self.case, demand, sheet.done(), safety_net.SOURCE, reason)


def _plies(column: Column) -> float:
    """The thickness of all the layers, in mm."""
    return round(sum(layer.thickness for layer in column.jacket), 9)


def _sheikh_li(column: Column) -> Calculation:
    """μφ80 of the bare section, with what the jacket adds."""
    bare = lap_splice.continuous(column).model_copy(update={"jacket": ()})
    sheet = continued(curvature.ductility(bare), sheikh_li.SOURCE)
    control = sheet.let("mu_phi_80", "max(1, mu_phi)", meaning="of the bare section")
    if column.hoop_layers:
        sheet.include(sheikh_li.ductility(column, control))
    return sheet.done()
