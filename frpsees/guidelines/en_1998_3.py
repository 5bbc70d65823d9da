"""Cyclic shear strength by EN 1998-3, Annex A. The standard's own text was not at hand.

For confidence and partial factors, pass `inputs.factored(...)`.
"""

from functools import partial

from frpsees.column import Column
from frpsees.column.caching import remembered_in_any_span
from frpsees.core.steps import Calculation, Sheet
from frpsees.guidelines import curvature
from frpsees.guidelines.bending import (
    add_shear_frp,
    bar_depths,
    bending_sheet,
    strip_coverage,
    with_best_plies,
)
from frpsees.guidelines.inputs import require_non_negative, require_positive, shear_span_of

__all__ = ["cracking_shear", "shear_strength"]

SOURCE = "EN 1998-3"
EUROCODE_2 = "EN 1992-1-1"
GAMMA_EL = 1.15  # primary members
CONFIDENCE_FACTORS = {"limited": 1.35, "normal": 1.2, "full": 1.0}
PARTIAL_FACTORS = {"concrete": 1.5, "steel": 1.15, "frp": 1.5}
SIGNIFICANT_DAMAGE = 0.75  # of the ultimate chord rotation


def shear_strength(
    column: Column,
    ductility: float = 1.0,
    *,
    shear_span: float | None = None,
    neutral_axis: float | None = None,
    gamma_el: float = 1.0,
    wall: bool = False,
) -> Calculation:
    """The cyclic shear strength: the lesser of diagonal tension and crushing of the web.

    Args:
        column: The column. For a section beyond the jacket, pass `column.at(height)`.
        ductility: The chord rotation over that at yield.
        shear_span: In mm. By default it is the member's.
        neutral_axis: Its depth in mm. By default it is that at yield.
        gamma_el: The safety factor: 1 for the mean, and 1.15 for a primary member.
        wall: Use the form for walls.

    Returns:
        The steps. Their `value` is VR, the lesser of `["VR_t"]` and `["VR_max"]`, all in kN. No
        jacket raises VR_max.

    Raises:
        InputError: There are no bars or no shear span, a number is out of range, or the section
            cannot carry its axial load.
    """
    sheet = bending_sheet(column, SOURCE)
    sheet.given(Ls=shear_span_of(column, shear_span))
    sheet.given(gamma_el=require_positive(gamma_el, "gamma_el"))
    sheet.given(mu=require_non_negative(ductility, "ductility"))
    if neutral_axis is None:
        neutral_axis = max(0.0, curvature.at_yield(column)["x_y"])
    sheet.state("x", require_non_negative(neutral_axis, "neutral_axis"), "mm", "neutral axis")
    sheet.let("mu_pl", "min(5, max(0, mu - 1))", meaning="plastic part of the ductility")
    _web(sheet, column, wall)
    sheet.let("rho_tot", "As/Ag", meaning="ratio of the bars")
    strut = "max(0, h - x)/(2*Ls)*min(max(0, N), 0.55*Ac*fc)/1000"
    sheet.let("VN", strut, "kN", "A.12", "axial load")
    concrete = "0.16*max(0.5, 100*rho_tot)*(1 - 0.16*min(5, Ls/h))*sqrt(fc)*Ac/1000"
    sheet.let("Vc", concrete, "kN", "A.12", "concrete")
    sheet.given(Vf=0.0)
    if column.shear_layers:
        sheet.include(jacket_shear(column))
    tension = "(VN + (1 - 0.05*mu_pl)*(Vc + Vw + Vf))/gamma_el"
    sheet.let("VR_t", tension, "kN", "A.12", "diagonal tension")
    _crushing(sheet, wall)
    sheet.let("VR", "min(VR_t, VR_max)", "kN", meaning="shear strength")
    return sheet.done()


@remembered_in_any_span
def cracking_shear(column: Column) -> Calculation:
    """The shear at diagonal cracking: Eurocode 2's strength with no ties, and with γc = 1.

    Args:
        column: The column, under its own axial load.

    Returns:
        The steps. Their `value` is VRc, in kN.

    Raises:
        InputError: The column has no bars.
    """
    sheet, middle = bending_sheet(column, EUROCODE_2), column.section.depth / 2
    stretched = [bar for depth, bar in bar_depths(column) if depth > middle + 1]
    sheet.given(Asl=sum(bar.group.net_area for bar in stretched))
    sheet.let("k_d", "min(2, 1 + sqrt(200/d))", meaning="size effect")
    stress = "max(0.18*k_d*(100*min(0.02, Asl/(bw*d))*fc)^(1/3), 0.035*k_d^1.5*sqrt(fc))"
    formula = f"max(0, {stress} + 0.15*min(N/Ag, 0.2*fc))*bw*d/1000"
    sheet.let("VRc", formula, "kN", meaning="shear at diagonal cracking")
    return sheet.done()


def _web(sheet: Sheet, column: Column, wall: bool) -> None:
    """Add the concrete's area Ac, the ties' shear Vw, and A_web, on which a strut bears."""
    if wall:
        sheet.let("z", "0.8*h", "mm", meaning="lever arm of a wall")
    if column.section.is_circle:
        sheet.given(dbw=column.ties.diameter if column.ties else 0.0)
        sheet.let("Ac", "pi*(ho - dbw)^2/4", "mm²", meaning="core inside the hoops")
        sheet.let("Vw", "pi/4*Asw/sh*fyw*ho/1000", "kN", meaning="hoops")
        sheet.let("A_web", "0.9*Ac", "mm²", meaning="web of a circle, assumed")
    else:
        sheet.let("Ac", "bw*d", "mm²")
        sheet.let("Vw", "Asw/sh*fyw*z/1000", "kN", meaning="ties")
        sheet.let("A_web", "bw*z", "mm²")
    if column.ties and sheet["sh"] > sheet["d"]:
        sheet.warn("tie-spacing", f"{SOURCE} counts ties so far apart that a crack can miss them")


def jacket_shear(column: Column, gamma_bond: float = 1.0) -> Calculation:
    """Vf in kN of a wrapped hinge or of a U-wrap, from general knowledge.

    Args:
        column: The column, whose FRP has its design strength.
        gamma_bond: The partial factor on debonding.
    """
    if column.u_wraps:
        return bonded_shear(column, gamma_bond)
    sheet = bending_sheet(column, SOURCE)
    add_shear_frp(sheet, column)
    if column.section.is_circle:
        sheet.given(dbw=column.ties.diameter if column.ties else 0.0)
        sheet.let("f_v", "min(0.004*Ef, ff)", "MPa", meaning="stress in the jacket")
        sheet.let("Vf", "0.5*pi*(ho - dbw)^2/4*(4*t_v/h)*f_v/1000", "kN", meaning="jacket")
        return sheet.done()
    sheet.let("f_v", "0.5*ff", "MPa", meaning="stress in the jacket")
    sheet.let("Vf", "2*t_v*z*f_v/1000", "kN", meaning="jacket")
    return sheet.done()


def bonded_shear(column: Column, gamma_bond: float) -> Calculation:
    """Vf in kN of a rectangle's wrap as it debonds, with a crack at 45°. From general knowledge."""
    return with_best_plies(partial(_bonded_shear, column, gamma_bond), column)


def _bonded_shear(column: Column, gamma_bond: float, share: float) -> Calculation:
    sheet = bending_sheet(column, SOURCE)
    add_shear_frp(sheet, column)
    sheet.given("", k_w=strip_coverage(column), gamma_fd=gamma_bond)
    thickness = share * sheet["tf"] / sheet["k_w"]
    sheet.state("t_e", thickness, "mm", "the best thickness up to its own", "Assumed")
    reach = "min(0.9*d, max(1, h_f))" if column.u_wraps else "0.9*d"
    sheet.let("z_f", reach, "mm", meaning="bonded depth that a crack crosses")
    strip = max(layer.strip_width or sheet["z_f"] for layer in column.shear_layers)
    sheet.state("w_s", strip, "mm", "width of a strip, or of the sheet that a crack crosses")
    sheet.let("k_b", "sqrt(1.5*(2 - k_w)/(1 + w_s/100))", meaning="covering coefficient")
    sheet.let("fctm", "0.3*fc^(2/3)", "MPa", meaning="tensile strength", source=EUROCODE_2)
    formula = "min(ff, sqrt(0.6*Ef*fctm*k_b/t_e)/gamma_fd)"
    sheet.let("f_fdd", formula, "MPa", meaning="stress at debonding")
    sheet.let("L_e", "sqrt(Ef*t_e/sqrt(4*1.8*fctm*k_b))", "mm", meaning="bond length")
    if column.u_wraps:
        stress = "f_fdd*max(0, 1 - (1 - 2/pi)*L_e/z_f)"
    else:
        sheet.given(r=column.section.radius)
        sheet.let("eta_R", "0.2 + 1.6*min(0.5, r/bw)", meaning="corners")
        bond = "f_fdd*max(0, 1 - (1 - 2/pi)*L_e/(2*z_f))"
        stress = f"{bond} + 0.5*max(0, eta_R*ff - f_fdd)*max(0, 1 - L_e/z_f)"
    sheet.let("f_v", stress, "MPa", meaning="effective stress")
    sheet.let("z_v", "min(0.9*d, 2*z_f)", "mm", "", "lever arm, less for short legs", "Assumed")
    sheet.let("Vf", "z_v*f_v*2*t_e*k_w^2*t_v/tf/1000", "kN", meaning="jacket")
    return sheet.done()


def _crushing(sheet: Sheet, wall: bool) -> None:
    """Add VR_max in kN. Walls and squat columns also have a limit that falls with ductility."""
    strut = "0.5*0.6*(1 - fc/250)*fc*A_web/1000"
    if wall:
        cyclic = (
            "0.85*(1 - 0.06*mu_pl)*(1 + 1.8*min(0.15, max(0, N)/(Ac*fc)))"
            "*(1 + 0.25*max(1.75, 100*rho_tot))*(1 - 0.2*min(2, Ls/h))*sqrt(fc)"
        )
    elif sheet["Ls"] <= 2 * sheet["h"]:
        sheet.let("sin_2delta", "4*Ls*h/(4*Ls^2 + h^2)", meaning="tan(delta) = h/(2 Ls)")
        cyclic = (
            "4/7*(1 - 0.02*mu_pl)*(1 + 1.35*max(0, N)/(Ac*fc))*(1 + 0.45*100*rho_tot)"
            "*sqrt(min(40, fc))*sin_2delta"
        )
    else:
        sheet.let("VR_max", strut, "kN", meaning="a strut at 45° crushes", source=EUROCODE_2)
        return
    sheet.let("V_strut", strut, "kN", meaning="a strut at 45° crushes", source=EUROCODE_2)
    sheet.let("V_web", f"{cyclic}*A_web/gamma_el/1000", "kN", meaning="the web crushes in cycles")
    sheet.let("VR_max", "min(V_strut, V_web)", "kN", meaning="crushing")
