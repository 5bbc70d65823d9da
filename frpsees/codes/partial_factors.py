"""What the codes with partial factors share: design strengths, and gravity by EN 1992-1-1."""

import math
from abc import abstractmethod

import numpy as np

from frpsees.codes import code, resistance
from frpsees.codes.code import Bending, Code, DesignSection
from frpsees.codes.sheets import (
    Capacity,
    CapacitySheet,
    axial_sheet,
    continued,
    flexural_strength,
    strengths_sheet,
    unloaded,
    unwrapped,
)
from frpsees.column import Column
from frpsees.column.caching import remembered, remembered_in_any_span
from frpsees.core.data import Floats
from frpsees.core.steps import Calculation, Sheet
from frpsees.guidelines import en_1998_3
from frpsees.guidelines.axial import add_capacity
from frpsees.guidelines.en_1998_3 import EUROCODE_2
from frpsees.guidelines.half_sine import SOURCE as JIANG_TENG
from frpsees.guidelines.inputs import factored
from frpsees.laws.empirical import CRUSHING_STRAIN
from frpsees.laws.lam_teng import UNCONFINED_STRAIN

_BARE_STRAINS: tuple[float, ...] = (0.0007, 0.0011, 0.0015, 0.002, 0.0025, 0.003, CRUSHING_STRAIN)
_CONFINED_STRAINS = (0.0045, 0.006, 0.0075, 0.01)
_ACCIDENTAL_CONCRETE = 1.2  # γc; the bars then have no factor


CREEP = (
    "Under the axial load alone the effective creep ratio is 2, and creep adds to the curvature "
    "only as far as a strain of 0.002, beyond which the stress hardly rises."
)


class PartialFactors(Code):
    """A code that divides mean strengths by a confidence factor, and by partial factors."""

    partial_factors = en_1998_3.PARTIAL_FACTORS
    most_confinement = math.inf  # fcc over fc, where the code has no rule of its own for fcc

    @property
    def confidence(self) -> float:
        """The confidence factor."""
        given = self.settings.confidence_factor
        return given or en_1998_3.CONFIDENCE_FACTORS[self.settings.knowledge]

    @property
    def is_primary(self) -> bool:
        """Whether the structure relies on the column to resist the earthquake."""
        return self.settings.role == "primary"

    def gamma(self, material: str) -> float:
        """The partial factor of concrete, steel or frp."""
        return getattr(self.settings, f"gamma_{material}") or self.partial_factors[material]

    @property
    def factors(self) -> dict[str, float | str]:
        """The factors, by their keys in [assessment]."""
        partial = {f"gamma_{name}": self.gamma(name) for name in self.partial_factors}
        role = {} if self.is_primary else {"role": self.settings.role}
        return {"confidence_factor": self.confidence, **partial, **role}

    def frp_factor(self, column: Column) -> float:
        """What divides the strength of the FRP."""
        return self.gamma("frp")

    def weakened(self, column: Column) -> Column:
        """The column with the strengths for a check of deformation."""
        return factored(column, self.confidence, self.confidence)

    def brittle(self, column: Column) -> Column:
        """The column with the strengths for a check of force."""
        concrete, steel = (self.confidence * self.gamma(name) for name in ("concrete", "steel"))
        return factored(column, concrete, steel, self.frp_factor(column))

    @remembered_in_any_span
    def probable_moment(self, column: Column) -> Calculation:
        """The most moment that the hinge can bring, in kN·m."""
        sheet = continued(flexural_strength(column, self.confidence, self.confidence), self.name)
        sheet.let("Mo", "M", "kN·m", meaning="with mean strengths times the confidence factor")
        return sheet.done()

    @abstractmethod
    def confined(self, design: Column) -> Capacity:
        """fcc and eps_ccu of wrapped concrete at its design strengths, the same in any span."""

    @remembered_in_any_span
    def axial(self, column: Column) -> Capacity:
        """The design axial capacity in kN."""
        design = self.brittle(column)
        sheet = axial_sheet(design, EUROCODE_2)
        sheet.include(strengths_sheet(column, design, "").done())
        if column.axial_load < 0:
            sheet.let("Pn", "fy*As/1000", "kN", meaning="the bars yield in tension")
            return sheet.done()
        if design.hoop_layers:
            sheet.include(self.confined(design))
            self._limit_confinement(sheet)
        add_capacity(sheet, "1")
        return sheet.done()

    def _limit_confinement(self, sheet: CapacitySheet) -> None:
        most = self.most_confinement
        if sheet["fcc"] > most * sheet["fc"]:
            sheet.let("fcc", f"{most}*fc", "MPa", "10", "the most that counts", JIANG_TENG)
            message = f"Confinement counts for at most {most} times the strength"
            sheet.cap(code.CONFINEMENT_LIMIT, message)

    @remembered
    def section(self, column: Column, length: float, seismic: bool = False) -> DesignSection:
        """The section, with faces strained by steps: a slender column is strongest early."""
        design = factored(self.weakened(column), frp=self.frp_factor(column))
        design = unloaded(design if seismic else self.brittle(column))
        sheet, fc = strengths_sheet(column, design, EUROCODE_2, load=False), design.concrete.fc
        strains, slope = _BARE_STRAINS, 0.0
        code.warn_if_slender(column, length, sheet)
        if column.hoop_layers:
            point = self.confined(design)
            sheet.include(point)
            last = max(CRUSHING_STRAIN, min(point["eps_ccu"], _CONFINED_STRAINS[-1]))
            strains = (*strains, *(each for each in _CONFINED_STRAINS if each < last), last)
            slope = (point["fcc"] - fc) / point["eps_ccu"]
        most = self.most_confinement * fc
        stresses = tuple(min(most, fc + slope * strain) for strain in strains)
        return DesignSection(design, resistance.Limits(strains, stresses), sheet.done())

    @remembered
    def bending(self, column: Column, length: float) -> Bending:
        """By the model column: the most load at its eccentricity, over all curvatures."""
        section = self.section(unloaded(column), length)
        design, face = section.column, np.array(section.limits.strains)[:, None]
        demand = _first_order(design, column, length)

        def eccentricity(curves: resistance.Curves) -> Floats:
            """With the bow, in mm."""
            creep = 1 + (demand["K_phi"] - 1) * np.minimum(1, UNCONFINED_STRAIN / face)
            bow = creep * curves.curvature / 1000 * (length / np.pi) ** 2
            return np.asarray(np.maximum(demand["e_min"], demand["e_1"] + bow))

        trials = [resistance.curves(design, section.limits, way) for way in code.senses(design)]
        found, (at, load, _, curvature) = min(
            ((each, each.along(eccentricity)) for each in trials), key=lambda pair: pair[1][1]
        )
        meaning = "strain of the face at the largest load, by section analysis"
        demand.state("eps", float(face[at, 0]), "", meaning)
        demand.state("phi", curvature, "1/m", "curvature there, by section analysis")
        bow = f"(1 + (K_phi - 1)*min(1, {UNCONFINED_STRAIN}/eps))*phi/1000*l0^2/pi^2"
        demand.let("e_2", bow, "mm", meaning="bow of the column")
        demand.let("e", "max(e_min, e_1 + e_2)", "mm", meaning="whole eccentricity")
        demand.let("MEd", "P*e/1000", "kN·m", meaning="moment with the bow")
        sheet = continued(section.steps, EUROCODE_2, e=demand["e"])
        meaning = "stress that the face can take, by section analysis"
        sheet.state("sigma", section.limits.stresses[at], "MPa", meaning)
        sheet.state(
            "NRd", max(0, load), "kN", "largest load so far off centre, by section analysis"
        )
        sheet.let("MRd", "NRd*e/1000", "kN·m", meaning="moment resisted with that load")
        return Bending(demand.done(), sheet.done(), found.axial[at], found.moment[at])

    def strengthening_limit(
        self, column: Column, parts: tuple[float, float] | None, sustained: bool
    ) -> tuple[Calculation, Calculation]:
        """The loss of the jacket as an accident: unfactored loads, and γc = 1.2."""
        demand = CapacitySheet("Assumed", P=column.axial_load)
        if parts:
            demand.given(P_dead=parts[0], P_live=parts[1])
            demand.let("P_lost", "P_dead + P_live", "kN", meaning="service load")
        else:
            least = min(dead for dead, _ in self.combinations)
            demand.let("P_lost", f"P/{least}", "kN", meaning="service load, if it is all dead")
        design = factored(column, self.confidence * _ACCIDENTAL_CONCRETE, self.confidence)
        sheet = axial_sheet(unwrapped(design), EUROCODE_2)
        sheet.include(strengths_sheet(column, design, "", load=False).done())
        add_capacity(sheet, "1")
        return demand.done(), sheet.done()


def _first_order(design: Column, loaded: Column, length: float) -> Sheet:
    """A sheet with the load's eccentricities, and the factor for creep."""
    section = design.section
    sheet = Sheet(EUROCODE_2, h=section.depth, I=section.inertia, A=section.area)
    sheet.given(e_0=abs(loaded.load.eccentricity), fc=design.concrete.fc)
    sheet.state("P", loaded.axial_load, "kN", "axial load")
    sheet.state("l0", length, "mm", "effective length")
    sheet.let("slenderness", "l0/sqrt(I/A)", meaning="λ")
    sheet.let("e_min", "max(h/30, 20)", "mm", meaning="least eccentricity of any section")
    sheet.let("e_1", "e_0 + l0/400", "mm", meaning="eccentricity and imperfection")
    sheet.let("K_phi", "max(1, 1 + 2*(0.35 + fc/200 - slenderness/150))", meaning="creep")
    return sheet
