"""A frame's pushes or time histories, and the verdict on what they ask of its members."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from frpsees.analyses.model import Mapper, StructuralModel, of_columns
from frpsees.analyses.pushover import PushRun, load_patterns, push_all, stalls
from frpsees.analyses.response import FAILURES, about_building
from frpsees.assessment.assess import notes
from frpsees.assessment.assess.result import (
    AssessedPushover,
    BuildingAssessResult,
    Failure,
    Part,
)
from frpsees.assessment.checks.beams import BeamChecks, beam_checks, beam_verdicts
from frpsees.assessment.checks.joints import JointChecks, joint_checks, joint_verdicts
from frpsees.assessment.checks.members import column_verdict, loaded_columns, once_each
from frpsees.assessment.checks.storeys import storey_verdicts
from frpsees.assessment.demands import WHOLE, Demands, last_share
from frpsees.assessment.levels import at_each_level, of_all_levels, settings_of, spectrum_to_reach
from frpsees.assessment.pushes import EquivalentOscillator, PushToTarget
from frpsees.assessment.records import Record, Suite, rule_for
from frpsees.assessment.time_histories import ShakenFrame, shake_all
from frpsees.assessment.verdict import Check, ColumnVerdict, MemberVerdict, outcomes
from frpsees.codes.catalogue import code_of
from frpsees.codes.spectra import acceleration
from frpsees.column.caching import without_collection
from frpsees.core.data import Caution
from frpsees.core.ends import Damage, End
from frpsees.core.errors import InputError
from frpsees.core.reading import naming
from frpsees.member.joint import DISTORTIONS
from frpsees.structure.building import Building

_SOFT = 2.0  # a storey's drift over the mean of the others'
_LIMBER = 1 / 0.7  # likewise, of its drift for each unit of its shear; assumed
AnyVerdict = TypeVar("AnyVerdict", bound=MemberVerdict)
Members = Mapping[Part, Sequence[MemberVerdict]]


class FrameAssessment:
    """A building's pushes, and what each of its `levels` asks of it in them."""

    def __init__(
        self,
        building: Building,
        mapper: Mapper,
        model: StructuralModel,
        records: Sequence[Record] = (),
        is_brief: bool = True,
    ) -> None:
        """Run the pushes, and any records. `model` is that of the building.

        Brief pushes end soon after their targets. If nothing has failed by then, `result` runs
        them again to the end.
        """
        self.building, self.model, self.mapper, self.records = building, model, mapper, records
        buildings = at_each_level(building)
        oscillators = [_oscillator(each, model) for each in buildings]
        if records:
            rule_for(records, oscillators[0].code, model.structure.is_spatial)
        patterns = load_patterns(building, model, oscillators[0].code.accidental_eccentricity)
        strongest = max(oscillators, key=lambda o: acceleration(o.spectrum, model.modes[0].period))
        patterns = strongest.with_multimodal(patterns)
        is_enough = partial(_is_enough, oscillators, is_brief)
        pushes = push_all(building, model, patterns, mapper, is_enough=is_enough)
        is_spent = partial(_is_enough, oscillators, False)
        self._could_go_on = is_brief and any(
            each.history.end == End.COMPLETED
            and not is_spent(each.pattern, np.array(each.curve.forces), each.history)
            for each in pushes
        )
        self.levels = [
            LevelAssessment(each, mapper, model, oscillator, pushes, records)
            for each, oscillator in zip(buildings, oscillators, strict=True)
        ]

    def of(self, building: Building) -> "FrameAssessment":
        """That of the same building in other jackets, which leave its modes as they are."""
        model = StructuralModel.of(building)
        model.modes = self.model.modes
        return FrameAssessment(building, self.mapper, model, self.records)

    @cached_property
    def result(self) -> BuildingAssessResult:
        """The whole verdict."""
        results = [level.result for level in self.levels]
        if self._could_go_on and any(each.lower_bound for each in results):
            return FrameAssessment(self.building, self.mapper, self.model, is_brief=False).result
        results.sort(key=lambda each: (each.capacity_ratio or 0, -each.utilisation))
        return of_all_levels(self.building, results)


def _oscillator(building: Building, model: StructuralModel) -> EquivalentOscillator:
    """For a building with one level."""
    spectrum, structure = spectrum_to_reach(building), model.structure
    if spectrum is None:
        raise InputError(
            "demand.spectrum: missing; an assessment needs one, such as ag with ground",
            source=building.name,
        )
    masses, storeys = [each.mass for each in structure.floors], structure.storey_heights
    # The members are checked under the demands of the scaled spectrum, and need no goal.
    code = code_of(settings_of(building).model_copy(update={"target_ratio": 1.0}))
    return EquivalentOscillator(
        np.array(masses), np.array(storeys), model.modes, code, spectrum, structure
    )


def _is_enough(oscillators: Sequence[EquivalentOscillator], *push: Any) -> bool:
    return all(each.is_enough(*push) for each in oscillators)


class LevelAssessment:
    """What one limit state asks of a building.

    Its pushes and members count shares of the goal, which is the spectrum times `target_ratio`.
    Its `result` counts shares of the spectrum itself. The members are checked for `demands`:
    the pushes, or with records the peaks of the time histories. The pushes then give only the
    periods at which the records are scaled.
    """

    def __init__(
        self,
        building: Building,
        mapper: Mapper,
        model: StructuralModel,
        oscillator: EquivalentOscillator,
        pushes: Sequence[PushRun],
        records: Sequence[Record] = (),
    ) -> None:
        """Set finished pushes against the level's spectrum. `building` has that level alone."""
        self.building, self.model, self.mapper = building, model, mapper
        self.oscillator, self.code = oscillator, oscillator.code
        self.settings = settings_of(building)
        with naming(building.name):
            self.pushes = [oscillator.to_target(each) for each in pushes]
        self.barred = tuple(notes.barred(self.code, map(oscillator.against, pushes)))
        self.has_higher_modes = any(each.has_higher_modes for each in oscillator.elastic.values())
        self.shaken = self._shake(records) if records else None
        self.demands: Sequence[Demands] = self.shaken.demands if self.shaken else self.pushes
        self.loaded = loaded_columns(model.structure, self.demands, self.code)

    def under(self, other: "LevelAssessment") -> "LevelAssessment":
        """These members, under the demands on the same building in other jackets."""
        level = copy(other)
        for found in ("beams", "joints", "result"):
            level.__dict__.pop(found, None)
        level.building, level.model = self.building, self.model
        level.loaded = loaded_columns(self.model.structure, other.demands, self.code)
        return level

    @cached_property
    def beams(self) -> list[BeamChecks]:
        """The checks of each beam."""
        return beam_checks(self.model.structure, self.demands, self.code)

    @cached_property
    def joints(self) -> list[JointChecks]:
        """The checks of each joint."""
        return list(joint_checks(self.model.structure, self.demands, self.code))

    @property
    def has_brittle_failure(self) -> bool:
        """Whether the model fails a column, a joint or a beam's web short of the goal."""
        turns = (each.most(np.abs(each.history.joint_rotations))[WHOLE] for each in self.demands)
        has_failed_joint = any((each > DISTORTIONS[1]).any() for each in turns)
        has_failed_web = any(each.has_sheared for each in self.beams)
        return has_failed_joint or has_failed_web or any(each.has_broken for each in self.loaded)

    def _shake(self, records: Sequence[Record]) -> ShakenFrame:
        periods = [each.target["T"] for each in self.pushes]
        suite = Suite(
            tuple(records), self.code, self.oscillator.spectrum, (min(periods), max(periods)),
            self.model.structure.is_spatial,
        )  # fmt: skip
        offsets = list(dict.fromkeys(each.run.pattern.eccentricity for each in self.pushes))
        return shake_all(self.building, self.model, suite, offsets, self.mapper)

    def columns(self) -> list[ColumnVerdict]:
        """The columns' verdicts. Finding their capacity ratios takes most of the time."""
        with naming(self.building.name):
            verdicts = once_each(column_verdict, self.loaded, self.mapper, "Checking columns")
        pairs = zip(verdicts, self.loaded, strict=True)
        return [
            verdict.model_copy(update={"name": each.name, "storey": each.storey})
            for verdict, each in pairs
        ]

    @cached_property
    @without_collection()
    def result(self) -> BuildingAssessResult:
        """The verdict at this level."""
        structure, demands, code = self.model.structure, self.demands, self.code
        lacks = tuple(self.shaken.lacks() if self.shaken else self._stalls_short_of_the_goal())
        is_known = not lacks and not (self.shaken and self.shaken.result.collapses)
        columns = _settled(self.columns(), is_known)
        last, rules = last_share(demands), code.settings.rules
        beams = _settled(list(beam_verdicts(self.beams, last, rules)), is_known)
        joints = _settled(list(joint_verdicts(self.joints, last, rules)), is_known)
        levels = _settled(list(storey_verdicts(structure, demands, code)), is_known)
        of_walls = {member.name for member in structure.columns if member.is_wall}
        walls = [each for each in columns if each.name in of_walls]
        others = [each for each in columns if each.name not in of_walls]
        members: Members = {
            "column": others, "wall": walls, "beam": beams, "joint": joints, "storey": levels,
        }  # fmt: skip
        found = self._by_records(members, self.shaken) if self.shaken else self._by_pushes(members)
        cautions = notes.frame_cautions(
            self.building, structure, () if self.shaken else self.pushes, code
        )
        warnings = *found.pop("warnings"), *cautions
        named = ((column.name, warning) for column in columns for warning in column.warnings)
        result = BuildingAssessResult(
            **about_building(
                self.building, self.model, *warnings, *of_columns(named), basis="design"
            ),
            code=self.settings.code,
            code_name=code.name,
            limit_state=self.settings.limit_state,
            factors=code.factors,
            **found,
            rules=self.settings.rules,
            lacks=lacks if self.shaken else (*lacks, *self.barred),
            utilisation=max(each.utilisation for kind in members.values() for each in kind),
            columns=tuple(others),
            walls=tuple(walls),
            beams=tuple(beams),
            joints=tuple(joints),
            storeys=tuple(levels),
            assumptions=notes.frame_assumptions(
                structure,
                code,
                self.has_higher_modes,
                self.shaken is not None,
                {push.run.pattern.shape for push in self.pushes},
            ),
            unverified=(*code.unverified, *notes.frame_unverified(structure)),
            not_checked=notes.not_checked_in_frame(structure, code, self.shaken is not None),
        )
        return _of_the_spectrum(result, self.settings.target_ratio)

    def _stalls_short_of_the_goal(self) -> Iterator[Caution]:
        return stalls([each.run.curve for each in self.pushes if each.reach < 1])

    def _by_pushes(self, members: Members) -> dict[str, Any]:
        """The fields of a verdict that the pushes decide."""
        failures = sorted(_failures(members, self.pushes), key=lambda failure: failure.share)
        first = failures[0].share if failures else np.inf
        reach = min(each.reach for each in self.pushes)
        ratio = min(first, reach)
        verdicts = outcomes(_checks(members), is_settled=reach >= 1 and not self.barred)
        if any(each.share < 1 and each.part == "building" for each in failures):
            verdicts = dict.fromkeys(verdicts, False)
        return (
            verdicts
            | self._pushed(members, first)
            | {
                "capacity_ratio": None if ratio < min(first, 1) else ratio,
                "lower_bound": ratio < first,
                "failures": tuple(each for each in failures if each.share <= max(ratio, 1)),
                "warnings": stalls([c.run.curve for c in self.pushes if c.reach < max(first, 1)]),
            }
        )

    def _by_records(self, members: Members, shaken: ShakenFrame) -> dict[str, Any]:
        """Those that time histories decide. One scale gives no capacity ratio."""
        verdicts = outcomes(_checks(members), is_settled=not any(shaken.lacks()))
        if shaken.result.collapses:
            verdicts = dict.fromkeys(verdicts, False)
        return (
            verdicts
            | self._pushed(members, np.inf)
            | {
                "capacity_ratio": None,
                "lower_bound": False,
                "failures": (),
                "soft_storeys": (),
                "time_histories": shaken.result,
                "warnings": shaken.suite.warnings(),
            }
        )

    def _pushed(self, members: Members, first: float) -> dict[str, Any]:
        """The pushes, and the soft storeys that they show. A check fails at the share `first`."""
        failed = {column.name for column in members["column"] if column.outcome is False}
        storeys = {member.name: member.storey for member in self.model.structure.columns}
        pushes = tuple(_assessed(each, first, failed, storeys) for each in self.pushes)
        soft = sorted({push.soft_storey for push in pushes if push.soft_storey})
        return {"pushovers": pushes, "soft_storeys": tuple(soft)}


def _checks(members: Members) -> list[Check]:
    return [check for kind in members.values() for each in kind for check in each.checks]


def _of_the_spectrum(result: BuildingAssessResult, goal: float) -> BuildingAssessResult:
    """A result whose shares are of the goal, with them as shares of the spectrum."""

    def scaled(item: Any, key: str = "capacity_ratio") -> Any:
        share = getattr(item, key)
        return item.model_copy(update={key: share and share * goal})

    parts = {f"{part}s": tuple(map(scaled, members)) for part, members in result.parts.items()}
    failures = tuple(scaled(each, "share") for each in result.failures)
    ratio = result.capacity_ratio and result.capacity_ratio * goal
    changes = {"failures": failures, "capacity_ratio": ratio, "target_ratio": goal}
    return result.model_copy(update=parts | changes)


def _has_stalled(pushover: PushToTarget) -> bool:
    return pushover.run.curve.end == End.NO_CONVERGENCE


def _settled(members: list[AnyVerdict], is_known: bool) -> list[AnyVerdict]:
    """No member passes unless its demands are known."""
    if is_known:
        return members
    return [each.model_copy(update=outcomes(each.checks, is_settled=False)) for each in members]


def _failures(members: Members, pushovers: Sequence[PushToTarget]) -> Iterator[Failure]:
    """Every member that fails at some share of the spectrum, and the first collapse."""
    for part, verdicts in members.items():
        for each in verdicts:
            share = each.capacity_ratio
            if share is not None:
                mode, check = each.failure_mode, each.first_check
                yield Failure(
                    share=share, name=each.name, part=part, failure_mode=mode, check=check
                )
    # One that is completed short of its target has leant beyond all that the codes allow.
    ended = [c for c in pushovers if c.run.curve.end.is_failure or c.reach < 1]
    ended = [pushover for pushover in ended if not _has_stalled(pushover)]
    if ended:
        pushover = min(ended, key=lambda each: each.reach)
        push = pushover.run.curve
        mode = push.end if push.end.is_failure else End.INSTABILITY
        yield Failure(share=pushover.reach, name=push.name, part="building", failure_mode=mode)


def _assessed(
    pushover: PushToTarget, first: float, failed: set[str], storeys: dict[str, int]
) -> AssessedPushover:
    """A push with its target and its storeys there. A check fails at `first`, of any member."""
    push, target = pushover.run.curve, pushover.target
    drifts = pushover.at(pushover.drifts)[WHOLE]
    return AssessedPushover(
        **dict(push),
        target=target.value,
        reached=target.value <= push.curves.displacement[-1],
        first_failed_check=pushover.displacement_at(first) if first < pushover.reach else None,
        period=target["T"],
        storey_drifts=tuple(drifts),
        soft_storey=_soft_storey(pushover, drifts.tolist(), failed, storeys),
        target_steps=target.steps,
    )


def _soft_storey(
    pushover: PushToTarget, drifts: list[float], failed: set[str], storeys: dict[str, int]
) -> int | None:
    """One that takes far more than its share, with columns that yield or are among the `failed`."""
    storey, most = int(np.argmax(drifts)) + 1, max(drifts)
    if len(drifts) == 1 or most < _SOFT * (sum(drifts) - most) / (len(drifts) - 1):
        return None
    # Even a regular frame drifts most at its foot, where the shear is largest.
    shears = np.cumsum(pushover.run.curve.forces[::-1])[::-1]
    others = [n for n in range(len(drifts)) if n != storey - 1]
    if most * shears[others].sum() < _LIMBER * shears[storey - 1] * (sum(drifts) - most):
        return None
    hinged = {
        event.member
        for event in pushover.run.curve.events
        if event.kind in (Damage.YIELD, *FAILURES) and event.part == "column"
        if event.displacement <= pushover.target.value
    }
    return storey if any(storeys[name] == storey for name in hinged | failed) else None
