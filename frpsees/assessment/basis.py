"""What a verdict rests on, whatever the jacket: the code, the cases, and the demand on each.

A jacket adds no stiffness (Confinement of Concrete, Section 6.6), so one demand serves the bare
column and the wrapped one.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import Field

from frpsees.assessment import cases
from frpsees.assessment.cases import BASE, Case, demand_of, under
from frpsees.assessment.levels import settings_of, spectrum_to_reach
from frpsees.codes.catalogue import CODES, code_of
from frpsees.codes.code import Code
from frpsees.codes.sheets import (
    continued,
    stated,
)
from frpsees.column import Column
from frpsees.column.assessment import Demand, Forces
from frpsees.column.spectrum import Spectrum
from frpsees.core.data import Data, Floats
from frpsees.core.ends import End
from frpsees.core.errors import InputError
from frpsees.core.fields import Shown
from frpsees.core.reading import naming
from frpsees.core.steps import Calculation, Sheet, Step
from frpsees.guidelines import lap_splice

_ALWAYS_REPORTED = "en-1998-3", "aci-440.2r"  # their targets stand beside that of any code


class Target(Data):
    """A displacement that the spectrum asks for."""

    case: str
    direction: Annotated[str, Shown("Along")]
    method: str
    used: bool = Field(description="Whether it is the method of the code that judges")
    period: Annotated[float, Shown("Period", "s")]
    displacement: Annotated[float, Shown("Target", "mm")]
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class DesignBasis:
    """The code and the loaded cases. `stands_alone` says that the column holds its mass alone."""

    code: Code
    seismic: list[Case]
    gravity: list[Case]
    targets: list[Target]
    has_demand: bool
    stands_alone: bool
    is_combined: bool = False  # whether the demands in its two directions act together
    parts: tuple[float, float] | None = None  # kN: the gravity case's dead and live loads
    sustained: bool = False  # whether that live load stays
    forces: tuple[tuple[str, Forces], ...] = ()  # a frame's combinations, by name
    ways: tuple[Case, ...] = ()  # the column along its depth and its width, for those

    def apart(self) -> list["DesignBasis"]:
        """Each case and each combination on its own, but for cases that act together."""
        none = replace(self, seismic=[], gravity=[], forces=())
        act_together = self.is_combined or any(case.together for case in self.seismic)
        seismic = [self.seismic] if act_together else [[case] for case in self.seismic]
        return [
            *(replace(none, seismic=each) for each in seismic),
            *(replace(none, gravity=[case]) for case in self.gravity),
            *(replace(none, forces=(each,)) for each in self.forces),
        ]

    def scaled(self, share: float) -> "DesignBasis":
        """With a share of every demand. The axial load that acts with a drift stays as it is."""
        fixed = {BASE, *(case.name for case in self.seismic)}
        keys = "axial", "moment_depth", "moment_width", "shear_depth", "shear_width"

        def lighter(case: Case) -> Case:
            load = share * case.column.axial_load, case.column.load.eccentricity
            return case if case.name in fixed else replace(case, column=under(case.column, *load))

        return replace(
            self,
            seismic=[_scaled(case, share) for case in self.seismic],
            gravity=[lighter(case) for case in self.gravity],
            parts=self.parts and (share * self.parts[0], share * self.parts[1]),
            forces=tuple(
                (name, each.model_copy(update={key: share * getattr(each, key) for key in keys}))
                for name, each in self.forces
            ),
        )

    def rebuilt(self, change: Callable[[Column], Column], stiffer: bool = False) -> "DesignBasis":
        """The same demands on a column that is changed alike in both directions.

        A `stiffer` column draws more shear than a frame's analysis gave it, so that is dropped.
        """
        sections: dict[object, Column] = {}

        def of(case: Case) -> Case:
            """One case on the changed column, with its own load and length."""
            column = case.column
            key = (column.section, column.bars, column.ties)
            if key not in sections:
                sections[key] = change(column)
            changed = sections[key].model_copy(
                update={"load": column.load, "member": column.member}
            )
            return replace(case, column=changed, shear=None if stiffer else case.shear)

        seismic, gravity = list(map(of, self.seismic)), list(map(of, self.gravity))
        return replace(self, seismic=seismic, gravity=gravity, ways=tuple(map(of, self.ways)))


def slenderness(basis: DesignBasis, column: Column) -> float:
    """λ of the longer effective length about the weaker axis, with the corners taken as square."""
    radius = min(column.section.extent) / (4 if column.section.is_circle else 12**0.5)
    return float(max(case.effective_length for case in basis.gravity) / radius)


def _scaled(case: Case, share: float) -> Case:
    return replace(
        case,
        rotation=case.rotation and stated("theta", share * case.rotation.value, "", "a share"),
        curvature_ductility=case.curvature_ductility and share * case.curvature_ductility,
        shear=case.shear and share * case.shear,
    )


def basis_of(column: Column) -> DesignBasis:
    """Work out the cases of a column and the demand on each."""
    with naming(column.name):
        if column.section.shape not in ("rectangle", "circle"):
            raise InputError("section.shape: the codes' equations need a rectangle or a circle")
        if not column.bars:
            raise InputError("bars: missing; an assessment needs a reinforced column")
        demand = demand_of(column).model_copy(update={"spectrum": spectrum_to_reach(column)})
        code, seismic = code_of(settings_of(column)), list(cases.seismic_cases(column))
        if demand.curvature_ductility and code.settings.rules == "code":
            raise InputError(
                'assessment.rules: no code checks a curvature ductility, so "code" would leave the '
                "demand unchecked; give a drift, or leave this key out"
            )
        targets: list[Target] = []
        loaded = [_with_demand(case, demand, code, targets) for case in seismic]
        parts = None if demand.dead is None else (demand.dead, demand.live or 0.0)
        load = code.factored_load(*parts).value if parts and demand.axial is None else demand.axial
        gravity = list(cases.gravity_cases(column, seismic, load))
    ways = [cases.directions(column, way)[0] for way in ("depth", "width") if demand.forces]
    together = demand.spectrum is not None if demand.combined is None else demand.combined
    return DesignBasis(
        code=code,
        seismic=loaded,
        gravity=gravity,
        targets=targets,
        has_demand=demand.asks_anything,
        stands_alone=demand.spectrum is not None,
        is_combined=bool(code.other_direction and loaded and together),
        parts=parts,
        sustained=demand.sustained,
        forces=tuple(cases.combinations(demand)),
        ways=tuple(
            Case("", way, turned, effective_length=cases.effective_length(column, way))
            for way, turned in ways
        ),
    )


def _with_demand(case: Case, demand: Demand, code: Code, targets: list[Target]) -> Case:
    """The case with its rotation. A spectrum's displacements are added to `targets`."""
    length = case.column.require_member("an assessment").length
    if case.drift is not None:
        return replace(case, rotation=stated("theta", case.drift, "", "the case's drift"))
    if demand.drift is not None:
        sheet = Sheet("Geometry", L_0=case.shortened_from or length, L=length)
        sheet.state("theta", demand.drift, "", "the drift given")
        if case.shortened_from:
            sheet.let("theta", "theta*L_0/L", meaning="the same sway over the shorter height")
    elif demand.ductility:
        yielding = code.yield_rotation(lap_splice.continuous(case.spanning(case.column)))
        sheet = continued(yielding, "Definition", mu=demand.ductility)
        sheet.let("theta", "mu*theta_y", meaning="rotation at the ductility given")
    elif demand.spectrum and demand.mass:
        found = _displacements(case.column, demand.mass, demand.spectrum, code)
        targets += [_target(case, name, each, code) for name, each in found.items()]
        sheet = continued(found[code.target_method], "Geometry", L=length)
        sheet.let("theta", "dt/L", meaning="chord rotation")
    else:
        return replace(case, curvature_ductility=demand.curvature_ductility)
    return replace(case, rotation=sheet.done())


def _displacements(
    column: Column, mass: float, spectrum: Spectrum, code: Code
) -> dict[str, Calculation]:
    """From the flexural curve, since a brittle failure has checks of its own."""
    from frpsees.analyses.pushover import pushover

    model = column.model.model_copy(update={"shear_failure": False, "p_delta": True})
    pushed = pushover(lap_splice.continuous(column).model_copy(update={"model": model}))
    x, y = pushed.curves.displacement, pushed.curves.force
    if pushed.end == End.NO_CONVERGENCE and y.argmax() == len(y) - 1:
        raise InputError(
            "demand.spectrum: the pushover did not converge before its peak; try a smaller "
            "model.drift_step, or give a drift"
        )
    codes = *(CODES[name] for name in _ALWAYS_REPORTED), type(code)
    return {
        each.target_method: _target_of(each, code, column, (x, y), mass, spectrum) for each in codes
    }


def _target_of(
    method: type[Code],
    code: Code,
    column: Column,
    curve: tuple[Floats, Floats],
    mass: float,
    spectrum: Spectrum,
) -> Calculation:
    """By one code's `method`. If the `code` that judges has its own stiffness, on that."""
    x, y = curve
    if not code.has_own_stiffness or y.max() <= 0:
        return method.target(x, y, mass, spectrum)
    member = column.require_member("an assessment")
    sheet = continued(code.effective_stiffness(column), "Statics", L=member.length)
    sheet.given(Ls=member.shear_span)
    stiffness = sheet.let("K_e", "3*10^6*EI/(Ls^2*L)", "kN/mm", meaning="lateral stiffness")
    reach = np.array([0, y.max() / stiffness, member.length])
    sheet.include(method.target(reach, y.max() * np.array([0, 1, 1]), mass, spectrum))
    return sheet.done()


def _target(case: Case, method: str, found: Calculation, code: Code) -> Target:
    return Target(
        case=case.name,
        direction=case.direction,
        method=method,
        used=method == code.target_method,
        period=found["T"],
        displacement=found.value,
        steps=found.steps,
    )
