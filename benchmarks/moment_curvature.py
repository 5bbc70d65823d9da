"""Moment-curvature in 100 points, model building included, beside two other libraries.

All three analyse the same 400 x 400 section, with the same laws, under 1,000 kN. In
structuralcodes the bars displace no concrete, which raises its peak by 1 %.
"""

import itertools
import time
import warnings

import numpy as np

import frpsees
from frpsees.opensees.library import load_opensees

BARS = [(y, z) for y in (-150, 0, 150) for z in (-150, 0, 150) if y or z]
STRAINS = [*np.linspace(0, 0.002, 11).tolist(), 0.0035]
STRESSES = [30 * (1 - (1 - min(strain / 0.002, 1)) ** 2) for strain in STRAINS]
RUNS = itertools.count()


def ours():
    """Each run's section and laws differ by a trifle, so that nothing is remembered."""
    scale = 1 + 1e-7 * next(RUNS)
    concrete, steel = scale * np.array(STRESSES), scale * np.array([-420, -420, 420])
    column = frpsees.Column(
        section={"shape": "rectangle", "width": 400 * scale, "depth": 400},
        concrete={"fc": 30 * scale},
        bars={"diameter": 20, "fy": 420 * scale, "positions": BARS},
        load={"axial": 1000},
        model={
            "core_law": {"strains": STRAINS, "stresses": concrete.tolist()},
            "bar_law": {"strains": [-0.1, -0.0021, 0.0021], "stresses": steel.tolist()},
        },
    )
    return frpsees.moment_curvature(column).curves.moment


def bare_loop():
    """What a hand-written script does at least: 50 elastic-plastic layers, in 100 steps."""
    ops, moments = load_opensees(), []
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("ElasticPP", 1, 3e4, 1e-7, -0.001)
    ops.uniaxialMaterial("ElasticPP", 2, 2e5, 0.0021)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 50, 1, -200, -200, 200, 200)
    for y, z in BARS:
        ops.fiber(y, z, 100 * np.pi, 2)
    for node, held in ((1, (1, 1, 1)), (2, (0, 1, 0))):
        ops.node(node, 0, 0)
        ops.fix(node, *held)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-3, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1)
    ops.analysis("Static")
    for tag, forces in enumerate([(-1e6, 0, 0), (0, 0, 1)], 1):
        ops.timeSeries("Linear", tag)
        ops.pattern("Plain", tag, tag)
        ops.load(2, *forces)
        if tag == 1:
            ops.analyze(1)
            ops.loadConst("-time", 0.0)
    ops.integrator("DisplacementControl", 2, 3, 2.6e-7)
    for _ in range(100):
        ops.analyze(1)
        moments.append((ops.nodeDisp(2, 3), ops.getTime() / 1e6))
    ops.wipe()
    return np.array(moments)[:, 1]


def with_structuralcodes(integrator):
    from structuralcodes import geometry, sections
    from structuralcodes.materials import basic, constitutive_laws

    concrete = basic.GenericMaterial(2400, constitutive_laws.ParabolaRectangle(30))
    steel = basic.GenericMaterial(7850, constitutive_laws.ElasticPlastic(2e5, 420, eps_su=0.1))
    shape = geometry.RectangularGeometry(400, 400, concrete)
    for place in BARS:
        shape = geometry.add_reinforcement(shape, place, 20, steel)
    calculator = sections.BeamSection(shape, integrator=integrator).section_calculator
    found = calculator.calculate_moment_curvature(n=-1e6, num_pre_yield=30, num_post_yield=70)
    return abs(found.m_y) / 1e6


def with_concreteproperties():
    from concreteproperties import concrete_section, material, pre
    from concreteproperties import stress_strain_profile as laws
    from sectionproperties.pre.library import rectangular_section

    service = laws.ConcreteServiceProfile([-1, *STRAINS, 0.004], [0, *STRESSES, 30], 0.0035)
    block = laws.RectangularStressBlock(30, 0.85, 0.85, 0.0035)
    concrete = material.Concrete("concrete", 2.4e-6, service, "grey", block, 0)
    steel = material.SteelBar("steel", 7.85e-6, laws.SteelElasticPlastic(420, 2e5, 0.1), "black")
    shape = rectangular_section(400, 400, concrete).shift_section(-200, -200)
    for y, z in BARS:
        shape = pre.add_bar(shape, 100 * np.pi, steel, z, y)
    found = concrete_section.ConcreteSection(shape).moment_curvature_analysis(
        n=1e6, kappa_inc=2.6e-7, kappa_mult=1, kappa_inc_max=2.6e-7, progress_bar=False
    )
    return np.array(found.m_xy) / 1e6


def timed(work, runs):
    """The least processor time, and the answer."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        answer = work()
        times.append(time.process_time() - start)
    return min(times), answer


def main():
    warnings.simplefilter("ignore")
    own = timed(ours, 50)[0]
    bare, moments = timed(bare_loop, 200)
    print(f"Ours takes {own / bare:.1f} times a bare loop, whose peak is {moments.max():.1f} kN·m")
    for name, work, runs in [
        ("frpsees", ours, 50),
        ("structuralcodes, by fibres", lambda: with_structuralcodes("fiber"), 3),
        ("structuralcodes, by default", lambda: with_structuralcodes("marin"), 1),
        ("concreteproperties", with_concreteproperties, 1),
    ]:
        try:
            __import__(name.partition(",")[0])
        except ImportError:
            print(f"{name}: not installed")
            continue
        seconds, moments = timed(work, runs)
        own = min(own, seconds)
        print(
            f"{name}: {1000 * seconds:.1f} ms, {seconds / own:.0f} times ours; "
            f"{len(moments)} points, peak {moments.max():.1f} kN·m"
        )


if __name__ == "__main__":
    main()
