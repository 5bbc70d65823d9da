"""The panel of a joint, and the spring that stands for it. In N and mm unless they say.

A joint without ties is limited by its principal tension, k √fc. The values of k and of the
distortion for plain bars are O'Reilly and Sullivan's (2019), from their published scripts; they
fitted them to tests of single joints. Those for deformed bars are Priestley's (1997), from general
knowledge.

FRP adds to that tension by the rule of Del Vecchio et al. (2015), at no more than CNR-DT 200's
strain of 0.004. Both are from general knowledge, and no test of a wrapped joint was at hand.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

from frpsees.column import Jacket
from frpsees.core.data import Caution
from frpsees.core.steps import Calculation, Sheet
from frpsees.member.beam import Points, bar_rows
from frpsees.member.wraps import faces_along
from frpsees.structure.grid import Axis
from frpsees.structure.members import Joint

# At cracking, at the peak, and at the residual.
DISTORTIONS = 0.0002, 0.0132, 0.02
_INNER = 0.29, 0.42, 0.42
_OUTER_PLAIN = 0.132, 0.132, 0.053
_OUTER_DEFORMED = 0.29, 0.42, 0.1
_RISING = 1.02  # a level branch would leave the solver no stiffness
_CRUSHING = 0.5  # of fc: the principal compression that no FRP raises

JOINT_FRP = "Del Vecchio et al. (2015)"
RECALLED_RULE = Caution(
    code="recalled-joint-rule",
    message=f"No code's rule for FRP on a joint was at hand. That of {JOINT_FRP} is used, from "
    "general knowledge, and it has been set against no test",
)


@dataclass(frozen=True)
class Panel:
    """A joint as the beams along one axis shear it."""

    depth: float  # the column's, along the beams
    width: float  # effective
    height: float  # the deepest beam's
    lever_arm: float
    fc: float
    is_outer: bool  # a beam meets it from one side only
    has_plain_bars: bool
    column_width: float  # across the beams
    free_height: float  # of its two sides together, that FRP can reach

    @property
    def area(self) -> float:
        """The area on which the shear acts."""
        return self.depth * self.width


def panel_of(joint: Joint, axis: Axis) -> Panel | None:
    """The joint's panel along an axis; None with no beams that way, or no column below."""
    sections = [beam.sections[end] for beam, end in joint.along(axis)]
    if not (sections and joint.below):
        return None
    depth, across = joint.below.size(axis), joint.below.size("y" if axis == "x" else "x")
    if joint.below.column.section.is_circle:  # as a square of its area
        depth = across = math.sqrt(joint.below.column.section.area)
    deepest = max(sections, key=lambda section: section.depth)
    narrow, wide = sorted((across, max(section.width for section in sections)))
    return Panel(
        depth=depth,
        width=min(wide, narrow + depth / 2),
        height=deepest.depth,
        lever_arm=0.9 * max(level for level, _ in bar_rows(deepest)),
        fc=joint.below.column.concrete.fc,
        is_outer=len(sections) == 1,
        has_plain_bars=any(section.has_plain_bars for section in sections),
        column_width=across,
        free_height=sum(face.height for face in faces_along(joint, axis)),
    )


@lru_cache(512)
def jacket_tension(
    panel: Panel, jacket: Jacket, fc: float, gamma_f: float = 1.0, gamma_bond: float = 1.0
) -> Calculation:
    """p_f in MPa, that level fibres add to the principal tension, and F_f in kN, their pull.

    Args:
        panel: One that has a face to reach.
        jacket: Its plies are those on each such face.
        fc: The strength of the concrete to which they are bonded, in MPa.
        gamma_f: Divides the rupture strain.
        gamma_bond: Divides the strain at debonding.
    """
    sheet = Sheet(JOINT_FRP, gamma_f=gamma_f)
    sheet.warn(RECALLED_RULE.code, RECALLED_RULE.message)
    sheet.given("mm", h_c=panel.depth, b_c=max(panel.width, panel.column_width))
    sheet.given("MPa", fcm=fc, Ef=jacket.modulus)
    sheet.given("", eps_fu=jacket.rupture_strain, gamma_fd=gamma_bond)
    sheet.state("tf", jacket.thickness, "mm", "all the plies on one face")
    sheet.state("h_b", panel.height, "mm", "height of the panel")
    sheet.state("h_f", panel.free_height, "mm", "height that they cover, on both faces together")
    sheet.let("sin_theta", "h_b/sqrt(h_b^2 + h_c^2)", meaning="slope of the diagonal crack")
    sheet.let("A_f", "tf*h_f*sin_theta", "mm²", meaning="fibres across that crack")
    sheet.let("eps_fd", "34*(fcm^(2/3)/(A_f*Ef))^0.6/gamma_fd", meaning="strain at debonding")
    formula = "min(0.004, eps_fu/gamma_f, eps_fd)"
    sheet.let("eps_fe", formula, meaning="effective strain", source="CNR-DT 200, on joints")
    sheet.let("F_f", "tf*h_f*Ef*eps_fe/1000", "kN", meaning="their level pull", source="Statics")
    sheet.let("p_f", "A_f*Ef*eps_fe*sin_theta/(b_c*h_c)", "MPa", meaning="tension that they add")
    return sheet.done()


def spring_of(joint: Joint, axis: Axis, axial: float) -> Points | None:
    """The envelope of a joint's distortion and its beams' moment in kN·m; None if it is rigid.

    A jacket raises the peak, as far as the strut allows, and has come off by the residual.

    Args:
        joint: The joint.
        axis: The axis along which it is sheared.
        axial: The load of the column above, in kN.
    """
    panel = None if joint.ties else panel_of(joint, axis)
    if panel is None:
        return None
    outer = _OUTER_PLAIN if panel.has_plain_bars else _OUTER_DEFORMED
    # The strut from a hooked plain bar presses on the panel, and so delays its crack.
    wedge = panel.height / (2 * panel.depth) if panel.is_outer and panel.has_plain_bars else 0.0
    storey = (joint.above.height + joint.below.height) / 2 if joint.above and joint.below else None
    arm = panel.lever_arm / max(0.5, 1 - panel.lever_arm / (storey or math.inf))
    stress = 1000 * max(0.0, axial) / panel.area

    def shear_at(tension: float) -> float:
        return tension * (wedge + math.sqrt(wedge**2 + 1 + stress / tension))

    tensions = [factor * math.sqrt(panel.fc) for factor in (outer if panel.is_outer else _INNER)]
    shears = [shear_at(tension) for tension in tensions]
    if joint.jacket and panel.free_height:
        wrapped = shear_at(tensions[1] + jacket_tension(panel, joint.jacket, panel.fc).value)
        strut = _CRUSHING * panel.fc
        shears[1] = max(shears[1], min(wrapped, math.sqrt(strut * max(0.0, strut - stress))))
    moments = [shear * panel.area * arm / 1e6 for shear in shears]
    moments[1] = max(moments[1], _RISING * moments[0])
    return tuple(zip(DISTORTIONS, moments, strict=True))


def held(spring: Points) -> Points:
    """A spring's envelope as it would be if it kept its peak."""
    cracking, peak, (end, _) = spring
    return cracking, peak, (end, peak[1])


def fall(spring: Points) -> list[list[float]]:
    """The distortions of a spring from its peak on, and the share of the peak left at each."""
    _, (top, peak), (end, residual) = spring
    return [[top, end], [1.0, residual / peak]]
