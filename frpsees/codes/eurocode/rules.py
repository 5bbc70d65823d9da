"""A verdict by EN 1998-3, with the jacket's rules from Confinement of Concrete."""

from typing import ClassVar

from frpsees.codes import code, european, laps
from frpsees.codes.code import Comparison
from frpsees.codes.eurocode.target import iterated_n2
from frpsees.codes.european import European, is_detailed
from frpsees.codes.members import JointForces, JointPanel
from frpsees.codes.records import RecordRule
from frpsees.codes.sheets import (
    Capacity,
    CapacitySheet,
    add_strength,
    continued,
    ending_at,
    strengths_sheet,
    unwrapped,
    within_peak,
)
from frpsees.codes.terms import Terms
from frpsees.column import Column
from frpsees.column.assessment import Assessment
from frpsees.column.caching import remembered, remembered_in_any_span
from frpsees.core.steps import Calculation, Sheet
from frpsees.guidelines import chord_rotation, curvature, en_1998_3, jiang_teng, lap_splice
from frpsees.guidelines.bending import bending_sheet
from frpsees.guidelines.en_1998_3 import EUROCODE_2, SOURCE
from frpsees.guidelines.inputs import factored
from frpsees.laws import empirical
from frpsees.laws.confinement import CONFINEMENT_OF_CONCRETE, warn_of_shape
from frpsees.member.joint import JOINT_FRP

PART_1 = "EN 1998-1"


class Eurocode(European):
    """EN 1998-3 for the earthquake, and EN 1992-1-1 for gravity."""

    name = SOURCE
    terms = Terms(
        knowledge={"limited": "limited (KL1)", "normal": "normal (KL2)", "full": "full (KL3)"}
    )
    target_method = "n2"
    target = staticmethod(iterated_n2)
    has_level_shape = has_own_stiffness = True
    other_direction = 0.3
    joint_overstrength = 1.2
    combinations = ((1.35, 1.5),)
    most_confinement = jiang_teng.MOST_CONFINEMENT
    least_lap = (laps.LEAST_LAP, EUROCODE_2)
    shears_beams_at_depth = True
    borrowed = ("strengthening-limit",)
    sources: ClassVar = {
        "chord-rotation": f"{SOURCE}; Confinement of Concrete, Eqs 6.21-6.36",
        "shear": f"{SOURCE}, Eq. A.12; {EUROCODE_2}",
        "axial": f"{EUROCODE_2}; Confinement of Concrete, Eq. 6.14",
        "slenderness": f"{EUROCODE_2}, model column",
        "loads": "EN 1990",
        "strengthening-limit": "Assumed: the loss of the jacket as an accident",
        "stiffness": SOURCE,
        **dict.fromkeys(["section", "service"], EUROCODE_2),
        **dict.fromkeys(["p-delta", "storey-drift", "directions", "joint", "joint-ties"], PART_1),
    }
    assumptions: ClassVar = european.ASSUMPTIONS | {
        "pushed twist": "EN 1998-1 asks for that correction of twist.",
        "infills": "EN 1998-1 asks for that thrust.",
        "beams": "A beam's stirrups take the shear at d from the face, as EN 1992-1-1 allows under "
        "a uniform load, and its strut that at the face. Its shear span is half its clear span.",
        "seismic jacket": "Plies beyond the peak of Eq. 6.27 add nothing to the rotation.",
    }
    unverified = (
        "EN 1998-3 was not read, so this claims no conformance to it. Check each provision against "
        "your own copy before you sign.",
        "EN 1998-3, second-hand: the confidence factors, γel, 0.75 for significant damage, and "
        "the shear strength in diagonal tension.",
        "EN 1998-3, from general knowledge: the partial factors, the effective stiffness, the "
        "jacket's share of shear, web crushing, circles, and the reductions for old detailing and "
        "plain bars.",
        "EN 1990, EN 1992-1-1 and EN 1998-1, from general knowledge: load factors, imperfections, "
        "creep, service stresses, static shear, the least lap, the spectra, the N2 method, joints, "
        "the two directions, and the limits on P-Delta and drift. No National Annex is applied.",
    )

    def __init__(self, settings: Assessment) -> None:
        super().__init__(settings)
        self.gamma_bond = self.gamma("frp")

    @property
    def record_rule(self) -> RecordRule:
        """That of EN 1998-1."""
        source = f"{PART_1}, recalled"
        return RecordRule(source, least=3, mean_from=7, span=(0.2, 2), floor=0.9, holds_pga=True)

    @remembered
    def yield_rotation(self, column: Column) -> Calculation:
        """θy of continuous bars, with no factor."""
        return chord_rotation.at_yield(column, wall=self.is_wall(column))

    @remembered
    def hinge_yield(self, column: Column) -> float:
        """θy with the strengths for a check of deformation."""
        return self.yield_rotation(self.weakened(column)).value

    @remembered
    def rotations(self, column: Column) -> Capacity:
        """The least with and without the lap. Weaker bars need less of a lap, so try both."""
        weak = lap_splice.continuous(self.weakened(column))
        whole = self._ultimate(weak)
        trials = [(weak, whole)]
        if lap_splice.lapped_bars(column):
            uncovered = laps.is_plain(column) or self.is_wall(column)
            for steel in dict.fromkeys([self.confidence, 1.0]):
                lapped = factored(column, self.confidence, steel, self.gamma("frp"))
                lapped = _hooked(unwrapped(lapped) if uncovered else lapped)
                trials.append((lapped, self._over_lap(lapped, whole)))
        weak, found = min(trials, key=lambda pair: pair[1].value)
        sheet = strengths_sheet(column, weak, SOURCE)
        sheet.include(found)
        sheet.let("theta_NC", "theta_um", meaning="near collapse")
        share = en_1998_3.SIGNIFICANT_DAMAGE
        sheet.let("theta_SD", f"{share}*theta_um", meaning="significant damage")
        least = min(each["theta_y"] for _, each in trials)
        sheet.state("theta_y", least, "", "the least at yield", CONFINEMENT_OF_CONCRETE, "6.21")
        sheet.let("theta_DL", "min(theta_y, theta_SD)", meaning="damage limitation")
        return sheet.done()

    def _over_lap(self, column: Column, whole: Calculation) -> Calculation:
        """θum with a lap. The jacket counts once: it clamps, or it confines as in `whole`."""
        found = self._ultimate(column)
        if not column.hoop_layers or laps.is_plain(column):
            return found
        sheet = continued(found, "Assumed")
        sheet.ceiling = sheet.ceiling or getattr(whole, "ceiling", None)
        meaning = "plastic rotation if there were no lap"
        sheet.state("theta_pl0", whole["theta_pl"], "", meaning, CONFINEMENT_OF_CONCRETE, "6.26")
        formula = "theta_y + max(theta_pl, min(1, ls/lsu_min_bare)*theta_pl0)"
        sheet.let("theta_um", formula, meaning="the jacket clamps the lap, or else confines")
        return sheet.done()

    def _ultimate(self, column: Column) -> Calculation:
        """θum, with no more plies than add to it."""
        counted = within_peak(column)
        found = chord_rotation.yield_plus_plastic(
            counted,
            gamma_el=chord_rotation.GAMMA_EL_PLASTIC if self.is_primary else 1.0,
            seismic_detailing=is_detailed(column, self.settings.seismic_detailing),
            wall=self.is_wall(column),
        )
        sheet = continued(found)
        if counted is not column:
            message = "The jacket is past the peak of Eq. 6.27, and more FRP adds no rotation"
            sheet.cap(code.CONFINEMENT_LIMIT, message)
        return sheet.done()

    @remembered
    def bare_shear(self, column: Column, ductility: float) -> Calculation:
        """The lesser of the cyclic and the static strength. A secondary member has no factors."""
        weak, gamma = self.weakened(column), en_1998_3.GAMMA_EL if self.is_primary else 1.0
        design = self.brittle(column) if self.is_primary else weak
        axis, is_wall = max(0.0, curvature.at_yield(weak)["x_y"]), self.is_wall(column)
        sheet = strengths_sheet(column, design, SOURCE)
        sheet.include(self._static_shear(column))
        sheet.include(
            en_1998_3.shear_strength(
                design, ductility, neutral_axis=axis, gamma_el=gamma, wall=is_wall
            )
        )
        sheet.given(gamma_el=gamma)
        sheet.let("w_f", "(1 - 0.05*mu_pl)/gamma_el", "", "A.12", "factor on a jacket's shear")
        sheet.let("V_most", "VR_max", "kN", meaning="the most with any jacket")
        sheet.let("VRd", "min(VR, V_static)", "kN", meaning="design shear strength")
        return sheet.done()

    @remembered_in_any_span
    def _static_shear(self, column: Column) -> Calculation:
        """V_static in kN: that of a truss at its best angle, or else of the concrete alone."""
        weak = self.weakened(column)
        design = self.brittle(column) if self.is_primary else weak
        sheet = bending_sheet(design, EUROCODE_2)
        sheet.include(en_1998_3.cracking_shear(weak))
        sheet.state(
            "gamma_c", weak.concrete.fc / design.concrete.fc, "", "partial factor", EUROCODE_2
        )
        hoops = "pi/4*" if column.section.is_circle else ""
        sheet.let("V_ties", f"{hoops}0.9*d*Asw/sh*fyw/1000", "kN", meaning="ties, at 45°")
        sheet.let("V_45", "0.9*d*bw*0.6*(1 - fc/250)*fc/2000", "kN", meaning="struts, at 45°")
        slope = "min(2.5, sqrt(max(1, 2*V_45/max(0.001, V_ties) - 1)))"
        sheet.let("cot_theta", slope, meaning="slope of the truss")
        formula = "max(VRc/gamma_c, min(V_45, V_ties*cot_theta))"
        sheet.let("V_static", formula, "kN", meaning="static strength")
        return sheet.done()

    def jacket_shear(self, column: Column) -> Capacity:
        """Vf in kN."""
        design = factored(column, self.confidence, frp=self.gamma("frp"))
        return continued(en_1998_3.jacket_shear(design, self.gamma("frp"))).done()

    @remembered
    def beam_jacket_shear(self, web: Column) -> Capacity:
        """A full wrap has the lesser of its shares in the hinge and, as it debonds, in the span."""
        design = factored(web, self.confidence, frp=self.gamma("frp"))
        in_span = continued(en_1998_3.bonded_shear(design, self.gamma("frp"))).done()
        return min(self.jacket_shear(web), in_span, key=lambda each: each.value)

    def lap_length(self, column: Column) -> Calculation:
        """The length in mm that a lap needs with no jacket."""
        lapped = self._lapped(column)
        sheet = laps.lap_sheet(lapped, CONFINEMENT_OF_CONCRETE)
        add_strength(sheet, "fc", column.concrete.fc, lapped.concrete.fc)
        add_strength(sheet, "fy", laps.lap_sheet(column, "")["fy"], sheet["fy"])
        sheet.let("ls_min", lap_splice.bare_length("db", "fy"), "mm", "6.32", "to yield, bare")
        if laps.is_plain(column):
            hooked = bool(self.settings.lap_hooks)
            meaning = "plain bars with hooks" if hooked else "straight plain bars"
            formula, source = ("15*db", SOURCE) if hooked else ("2*ls_min", "Assumed")
            sheet.let("ls_plain", formula, "mm", meaning=meaning, source=source)
        return sheet.done()

    @remembered_in_any_span
    def confined(self, design: Column) -> Capacity:
        """fcc and eps_ccu of the wrapped concrete."""
        sheet = CapacitySheet("Assumed", fc=design.concrete.fc)
        sheet.include(empirical.ultimate_point(design, linear=True))
        if warn_of_shape(sheet, design, aspect=2, radius=0, side=900, name="The assessment"):
            sheet.let("fcc", "fc", "MPa", meaning="no credit for so oblong or large a section")
            message = "A jacket adds no strength to so oblong or large a rectangle"
            sheet.cap(code.SHAPE_LIMIT, message)
        return sheet.done()

    def joint_rules(self, panel: JointPanel, forces: JointForces) -> list[Comparison]:
        """EN 1998-3 sends joints to EN 1998-1, which exempts none."""
        joint = self.joint_sheet(panel, forces, PART_1).done()
        stress = ending_at(joint, "tau")
        strut = continued(joint, PART_1)
        strut.state("fck", panel.panel.fc / self.confidence, "MPa", "with no partial factor")
        outer = "0.8*" if panel.panel.is_outer else ""
        strut.let("eta", "0.6*(1 - fck/250)", meaning="cracked concrete")
        formula = f"{outer}eta*fc*sqrt(max(0, 1 - max(0, sigma)/(eta*fc)))"
        strut.let("tau_Rd", formula, "MPa", meaning="the diagonal strut crushes")
        crack = continued(ending_at(strut.done(), "fck"), PART_1)
        crack.let("fctd", "0.21*fck^(2/3)*fc/fck", "MPa", meaning="design tensile strength")
        jacket = self.joint_jacket(panel)
        if jacket:
            crack.include(jacket)
            crack.let("fctd", "fctd + p_f", "MPa", "", "with the FRP", JOINT_FRP)
        formula = "sqrt((fctd + p_h)*max(0, fctd + sigma))"
        crack.let("tau_Rd", formula, "MPa", meaning="the panel cracks")
        cracking = Comparison("joint-tension", stress, crack.done())
        return [
            Comparison("joint-compression", stress, strut.done()),
            self.cracking_or_ties(cracking, joint, panel, ""),
        ]

    def _add_joint_stress(self, sheet: Sheet, panel: JointPanel) -> None:
        sheet.given(Ag=panel.column.column.section.area)
        sheet.let("sigma", "1000*P/Ag", "MPa", meaning="stress of the column above")


def _hooked(column: Column) -> Column:
    """With no plain lap past the length that gives most rotation, since it shortens the span."""
    most = 0.74 * column.require_member("a rotation").shear_span
    bars = tuple(
        group.changed(lap_length=min(group.lap_length, 40 * group.diameter, most))
        if group.lap_length and group.surface == "plain"
        else group
        for group in column.bars
    )
    return column.model_copy(update={"bars": bars})
