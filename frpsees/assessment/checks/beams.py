"""The checks of a beam: chord rotation and shear at its ends, and the weight on its span."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from frpsees.assessment.checks.allowances import NEXT_STATE, Allowance, shares_past
from frpsees.assessment.checks.directions import most_combined, skew_share
from frpsees.assessment.checks.members import Twins, member_verdict
from frpsees.assessment.checks.seismic import STRUT
from frpsees.assessment.demands import WHOLE, Demands
from frpsees.assessment.verdict import SAFETY_NET, Check, MemberVerdict, Situation, compare
from frpsees.codes.code import LIMIT_STATES, Code
from frpsees.codes.members import PUSHOVER, BeamEnd, beam_end
from frpsees.codes.sheets import Capacity, continued, ending_at, stated
from frpsees.column import Jacket
from frpsees.column.assessment import Rules
from frpsees.core.data import Caution, Floats
from frpsees.core.steps import Calculation, Sheet
from frpsees.guidelines.en_1998_3 import EUROCODE_2
from frpsees.member.beam import FAILED, beam_strength, bent_towards, end_shears, flexure
from frpsees.structure.members import Beam
from frpsees.structure.structure import Structure

_HINGE = Caution(
    code="beam-rotation",
    message="FRP on a beam adds shear strength, and no rotation: lower the drift with walls",
)
_SPAN = Caution(
    code="beam-flexure",
    message="FRP across a beam adds no strength in bending: add bars, or lower the weight",
)


def beam_verdicts(
    beams: Sequence["BeamChecks"], last: int | None, rules: Rules
) -> Iterator[MemberVerdict]:
    """The verdict on each beam. Capacity ratios are sought up to the index `last` of SHARES."""
    twins: Twins = {}
    for each in beams:
        yield member_verdict(
            each.beam.name, each.beam.floor, each.at, each.failure_mode, last, rules, twins
        )


def beam_checks(
    structure: Structure, pushovers: Sequence[Demands], code: Code
) -> list["BeamChecks"]:
    """The checks of each beam, for the most that any push asks of it."""
    beams = structure.beams

    def shears_of(pushover: Demands) -> Floats:
        return pushover.forces.most(end_shears(structure, pushover.history.beam_moments))

    def bends_of(pushover: Demands) -> Floats:
        return pushover.worst(bent_towards(structure, pushover.history.beam_curvatures, FAILED))

    def rotations_of(pushover: Demands) -> Floats:
        return pushover.most(np.abs(pushover.history.beam_rotations))

    least = np.array([skew_share(beam) for beam in beams])[:, None]
    shears = most_combined(pushovers, code, shears_of, least)
    rotations = most_combined(pushovers, code, rotations_of, least)
    bends = np.max([bends_of(each) for each in pushovers], axis=0)
    checks = []
    for at, beam in enumerate(beams):
        tables = rotations[:, at], shears[:, at], bends[:, at]
        checks.append(BeamChecks(beam, structure.beam_load(beam), *tables, code))
    if checks and code.beams_allowed_past():
        _add_allowances(checks, code.beams_allowed_past())
    return checks


def _add_allowances(checks: Sequence["BeamChecks"], most: float) -> None:
    """Each beam's limit is that under the whole spectrum."""
    state = checks[0].code.settings.limit_state
    is_past = np.array([(c.rotations > c.limits(WHOLE, state)).any(axis=1) for c in checks])
    floors = [(each.beam.floor, each.beam.axis) for each in checks]
    shares = shares_past(floors, is_past, np.ones(is_past.shape))
    for each, past in zip(checks, shares, strict=True):
        each.allowance = Allowance(past, most, "the floor's beams along this axis")


class BeamChecks:
    """One beam. Its tables have a row a share, and a column an end.

    `bends` are its hinges' curvatures, over those at which they fail in the model.
    """

    allowance: Allowance | None = None  # that of its floor

    def __init__(
        self,
        beam: Beam,
        weight: float,
        rotations: Floats,
        shears: Floats,
        bends: Floats,
        code: Code,
    ) -> None:
        self.beam, self.rotations, self.shears, self.code = beam, rotations, shears, code
        self.weight, self.bends = weight, bends
        self.ends = [beam_end(section, beam.clear_span) for section in beam.sections]
        load = stated("W", weight, "kN", "weight on the clear span")
        self.gravity = compare("gravity", Situation(), load, _collapse_load(beam), "Statics", _SPAN)

    def wearing(self, jacket: Jacket | None) -> "BeamChecks":
        """The same beam under the same demands, in another jacket."""
        first, second = (replace(section, jacket=jacket) for section in self.beam.sections)
        midspan = replace(self.beam.midspan, jacket=jacket)
        beam = replace(self.beam, sections=(first, second), midspan=midspan)
        checks = BeamChecks(beam, self.weight, self.rotations, self.shears, self.bends, self.code)
        checks.allowance = self.allowance
        return checks

    def limits(self, index: int, limit_state: str) -> list[float]:
        """Each end's rotation at a limit state, under its shear at one of SHARES."""
        pairs = zip(self.ends, self.shears[index], strict=True)
        return [self.code.beam_rotations(*pair)[LIMIT_STATES[limit_state]] for pair in pairs]

    @property
    def has_sheared(self) -> bool:
        """Whether it reaches its mean strength in shear, short of the whole spectrum."""
        return bool(self.shears[WHOLE].max() > beam_strength(self.beam))

    def at(self, index: int) -> list[Check]:
        """Each check at the end that governs it, at one of SHARES."""
        turned, sheared = map(
            list, zip(self._of_end(index, 0), self._of_end(index, 1), strict=True)
        )
        if self.allowance:
            further = self.limits(index, NEXT_STATE[self.code.settings.limit_state])
            turned = self.allowance.granted(turned, further, index, self.code)
        worse = [max(pair, key=lambda check: check.severity) for pair in (turned, sheared)]
        if all(check.passes for check in worse):
            worse += [check for check in self._in_the_model(index) if not check.passes][:1]
        return [*(c.model_copy(update={"axis": self.beam.axis}) for c in worse), self.gravity]

    def _in_the_model(self, index: int) -> Iterator[Check]:
        """A beam that fails there sheds its forces, which could spare it the code's checks."""
        for side in (0, 1):
            where = Situation(f"end at {self.beam.nodes[side].place}", "depth")
            bent = stated("k", self.bends[index, side], "", "share of its curvature", PUSHOVER)
            whole = stated("k_fail", 1.0, "", "that at which it has lost a fifth of its moment")
            yield compare(SAFETY_NET, where, bent, whole, PUSHOVER, _HINGE)
            shear = stated("VEd", self.shears[index, side], "kN", "shear", PUSHOVER)
            strength = stated(
                "Vm", beam_strength(self.beam), "kN", "mean strength", "Fitted to tests"
            )
            yield compare(SAFETY_NET, where, shear, strength, PUSHOVER)

    def _of_end(self, index: int, side: int) -> list[Check]:
        code, end = self.code, self.ends[side]
        where = Situation(f"end at {self.beam.nodes[side].place}", "depth")
        rotation = stated("theta", self.rotations[index, side], "", "chord rotation", PUSHOVER)
        shear = stated("VEd", self.shears[index, side], "kN", "shear", PUSHOVER)
        limits = code.beam_rotations(end, shear.value)
        limit = ending_at(limits, LIMIT_STATES[code.settings.limit_state])
        strength = continued(rotation, "Definition", theta_y=code.beam_yield(end))
        ductility = strength.let("mu", "theta/theta_y", meaning="displacement ductility")
        strength.include(code.beam_shear(end, ductility))
        return [
            compare(
                "chord-rotation", where, rotation, limit, code.sources["chord-rotation"], _HINGE
            ),
            self._shear(where, shear, strength.done(), end),
        ]

    def _shear(
        self, where: Situation, at_face: Calculation, strength: Capacity, end: BeamEnd
    ) -> Check:
        """Where the code allows, only the strut takes the weight that lies within d of the face."""
        source = self.code.sources["shear"]
        reason = STRUT if strength["V_most"] < at_face.value else strength.ceiling
        if not self.code.shears_beams_at_depth:
            return compare("shear", where, at_face, strength, source, reason)
        sheet = continued(at_face, EUROCODE_2, W=self.weight, L=self.beam.clear_span)
        sheet.state("d", end.effective_depth, "mm", "effective depth")
        sheet.let("VEd", "VEd - W*min(0.5, d/L)", "kN", meaning="shear at d from the face")
        pairs = (sheet.done(), strength), (at_face, ending_at(strength, "V_most"))
        checks = (compare("shear", where, *pair, source, reason) for pair in pairs)
        return max(checks, key=lambda check: check.severity)

    def failure_mode(self, governing: Check) -> str:
        """Shear is brittle if it comes before yield, or passes the strength before yield."""
        if governing.id != "shear" and (governing.id, governing.unit) != (SAFETY_NET, "kN"):
            return "flexure"
        strengths = [self.code.beam_shear(end, 0.0).value for end in self.ends]
        at_yield = [self.code.beam_yield(end) for end in self.ends]
        is_brittle = any(self.shears[WHOLE] > strengths) or all(self.rotations[WHOLE] < at_yield)
        return "shear" if is_brittle else "flexure-shear"


def _collapse_load(beam: Beam) -> Calculation:
    sheet = Sheet("Statics", L=beam.clear_span)
    for symbol, section, is_sagging, where in (
        ("M_1", beam.sections[0], False, "at one end"),
        ("M_2", beam.sections[1], False, "at the other"),
        ("M_span", beam.midspan, True, "in the span"),
    ):
        strength = flexure(section, is_sagging).strength / 1e6
        sheet.state(symbol, strength, "kN·m", f"strength {where}, by section analysis")
    formula = "2000*(sqrt(M_span + M_1) + sqrt(M_span + M_2))^2/L"
    sheet.let("W_R", formula, "kN", meaning="uniform load that forms three hinges")
    return sheet.done()
