"""A hinge's fibre section, built so that the monitor can weaken it as the run goes on.

Damage multiplies every fibre's stress by one factor. The share of the axial load that the fibres
then lose goes to a fibre at the centre, which stands for the rubble. So the moment falls by that
same factor, whatever the load, until the rubble gives way too.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from frpsees.core.data import Floats
from frpsees.core.ends import Damage
from frpsees.core.errors import InputError
from frpsees.laws.adjusted import Scaled
from frpsees.laws.law import Law
from frpsees.laws.reinforcement import AxialFrp
from frpsees.member.hinge import Hinge, held_by_jacket
from frpsees.member.span import HingeZone, ShearSpan
from frpsees.member.unpolled import Fall, falls_of
from frpsees.opensees.model import materials
from frpsees.opensees.model.commands import Model
from frpsees.opensees.model.envelopes import Envelope, concrete_envelope, steel_envelope
from frpsees.opensees.model.materials import MATERIAL
from frpsees.opensees.model.sections import add_fibres, section
from frpsees.section.fibres import FibreSection, Part, coarsened, fibre_section, lumped
from frpsees.section.zones import core_crushing_strain

Setting = tuple[int, str, float]  # a material, the name of one of its parameters, and a value

_GRID = 0.4  # of model.layers, each way, in three dimensions
_SPECK = 1e-4  # of the gross area: that of each fibre that is neither concrete nor bar
_PRESTRAIN = 100.0  # so large that the rubble's force does not change with its strain
_PROP = 0.1  # of the gross stiffness
_DAMPER = 5e-5  # of the gross stiffness


class _Made(NamedTuple):
    """A material, and its parameters."""

    tag: int
    strengths: Sequence[Setting]  # its strength is in proportion to these
    waking: Sequence[Setting] = ()  # these turn it from what it is at first into what it will be
    first_strengths: Sequence[Setting] = ()
    tension: int | None = None  # concrete's, where that has fibres of its own


def hinge_section(
    model: Model,
    span: ShearSpan,
    zone: HingeZone,
    mirrored: bool,
    live: bool,
    before: Hinge | None,
    is_lean: bool,
) -> tuple[int, dict[str, Any]]:
    """The section's tag, and what the monitor can set in it.

    Unless it is `live`, its laws hold its limits at the declared load until it is first polled.
    With `before`, it has the laws of that bare hinge until it is woken. If it `is_lean`, the
    concrete's tension has a few fibres of its own. That is quicker, but no one fibre then has all
    of the concrete's stress.
    """
    hinge, fibres = zone.hinge, zone.hinge.fibres
    model.note(f"The hinge {hinge.height:.0f} mm from the end")
    falls = [None] * len(fibres.parts) if live else falls_of(span, zone)
    lapped = span.kind_of(zone.whole.limit) == Damage.LAP_SPLICE_FAILURE
    firsts, options = (before or hinge).fibres.parts, hinge.column.model
    if len(firsts) != len(fibres.parts) or (
        before and (options.cyclic_rules != "plastic-damage" or options.is_published)
    ):
        raise InputError(
            "damage: expected a repair by hoop plies alone, with no mortar and no fibres that take "
            "axial stress, under the default model.preset and model.cyclic_rules",
            source=hinge.column.name,
        )
    made = [
        _material(model, hinge, part, fall or first.law, lapped, is_lean)
        for part, fall, first in zip(fibres.parts, falls, firsts, strict=True)
    ]
    if model.dimensions == 3:
        layers = round(_GRID * hinge.column.model.layers)
        fibres = fibre_section(hinge.column, fibres.laws, biaxial=True, layers=layers)
    else:
        fibres = coarsened(fibres)
    tags = [each.tag for each in made]
    places = [
        np.column_stack([-part.y if mirrored else part.y, part.z]) * model.units.length
        for part in fibres.parts
    ]
    rubble, prop = _beside_the_concrete(model, hinge)
    dampers = _dampers(model, hinge, np.concatenate(places))
    tag = section(model, fibres, tags, mirrored=mirrored)
    for part, own, each in zip(fibres.parts, fibres.zones, made, strict=False):
        if each.tension:
            add_fibres(model, lumped(part, own.loops), each.tension, mirrored)
    area = _SPECK * hinge.column.section.area * model.units.area
    # A recorder finds the first of the nearest fibres, so a real one goes before each of ours.
    model.add("fiber", 0.0, 0.0, 0.0, tags[0])
    for material, y, z, _ in dampers:
        model.add("fiber", y, z, area, material)
    for at_centre in (rubble, prop[0]):
        model.add("fiber", 0.0, 0.0, area, at_centre)
    return tag, {
        "strengths": [setting for each in made for setting in each.strengths],
        "first_strengths": [setting for each in made for setting in each.first_strengths]
        if before
        else [],
        "waking": [setting for each in made for setting in each.waking],
        "rubble": (rubble, "E", 1 / (area * _PRESTRAIN)),
        "prop": prop,
        "dampers": dampers,
        "fibre_section": tag,
        "materials": _by_part(fibres, tags),
        "outermost": _outermost(fibres, places, tags),
    }


def _by_part(fibres: FibreSection, tags: Sequence[int]) -> dict[str, list[int]]:
    names = [part.name for part in fibres.parts]
    return {name: [t for n, t in zip(names, tags, strict=True) if n == name] for name in names}


def _outermost(
    fibres: FibreSection, places: Sequence[Floats], tags: Sequence[int]
) -> dict[str, tuple[float, float, int]]:
    """The y, z and material of the fibre of each kind of part that lies furthest towards +y."""
    candidates = [
        ((round(y, 3), -round(abs(z), 3)), part.name, (place[0], place[1], tag))
        for part, own, tag in zip(fibres.parts, places, tags, strict=True)
        for y, z, area, *place in np.column_stack([part.y, part.z, part.area, own]).tolist()
        if area > 0
    ]
    return {name: fibre for _, name, fibre in sorted(candidates)}


def _dampers(model: Model, hinge: Hinge, real: Floats) -> list[tuple[int, float, float, float]]:
    """Faint elastic fibres, each on one of the `real`: their material, y, z and modulus.

    They keep a plastic hinge from having no stiffness at all. Once it is damaged the monitor
    stiffens them, and takes their stress off at each step, so that they only damp a sudden jump.
    """
    shape, units = hinge.column.section, model.units
    modulus = _DAMPER * hinge.column.concrete.modulus * units.stress / _SPECK

    def nearest(point: Floats) -> Floats:
        return np.asarray(real[np.linalg.norm(real - point, axis=1).argmin()])

    if model.dimensions == 2:
        places = [real[real[:, 0].argmax()], real[real[:, 0].argmin()]]
    else:  # these four are as stiff in bending as one at the middle of each face
        first = nearest(np.array([shape.depth, shape.width]) * units.length / math.sqrt(8))
        places = [nearest(first * signs) for signs in ((1, 1), (1, -1), (-1, 1), (-1, -1))]
    elastic = model.define(MATERIAL, "Elastic", modulus)
    return [
        (model.define(MATERIAL, "InitStrainMaterial", elastic, 0.0), y, z, modulus)
        for y, z in np.array(places).tolist()
    ]


def _material(
    model: Model, hinge: Hinge, part: Part, at_first: Fall | Law, lapped: bool, is_lean: bool
) -> _Made:
    """A part's material, which `at_first` is cut short, or follows another law."""
    law, options = part.law, hinge.column.model
    model.note(f"{part.name.capitalize()}: {law.source}")
    if isinstance(law, AxialFrp):
        tag, unit = materials.frp(model, law), model.units.stress
        moduli = ("Epos", law.modulus), ("Eneg", law.compressive_modulus)
        return _Made(tag, [(tag, name, unit * modulus) for name, modulus in moduli])
    plain, gain = (law.law, law.factor) if isinstance(law, Scaled) else (law, 1.0)
    if options.cyclic_rules == "lam-teng-2009" and materials.wrapped_curve(plain):
        tag = model.define(MATERIAL, "Multiplier", materials.lam_teng_cyclic(model, plain), gain)
        return _Made(tag, [(tag, "multiplier", gain)])
    if options.is_published:
        tag = model.define(MATERIAL, "Multiplier", materials.material(model, law), 1.0)
        return _Made(tag, [(tag, "multiplier", 1.0)])
    envelope_of: Callable[[Law], Envelope]
    if is_steel := part.name == "bars" or (part.name == "region" and materials.is_steel(law)):
        envelope_of, pinching = steel_envelope, _bar_pinching(hinge, lapped)
    else:
        # Loose fragments wedge in the cracks of bare concrete, and bear before they have shut.
        p, bare = options.parameters, 1 - held_by_jacket(hinge.column)
        envelope_of = partial(concrete_envelope, softening=1 - bare * p.stiff_unloading)
        pinching = 1.0, bare * p.crack_contact
    whole = envelope_of(law)
    if isinstance(at_first, tuple):
        first = whole.cut_short(at_first[0], at_first[1], options.parameters.unpolled_residual)
    else:
        first = whole if at_first is law else envelope_of(at_first)
    tag = materials.hysteretic(model, first, pinching)
    tension = None if is_steel else materials.cracking(model, law)
    if tension and not is_lean:
        tag, tension = model.define(MATERIAL, "Parallel", tag, tension), None
    sides = "pn" if is_steel else "n"
    settings = [each for each in _settings(model, tag, whole) if each[1][-1] in sides]
    initial = [each for each in _settings(model, tag, first) if each[1][-1] in sides]
    waking = [each for each in settings if each not in initial]
    return _Made(tag, settings[::2], waking, initial[::2], tension)


def _settings(model: Model, tag: int, envelope: Envelope) -> list[Setting]:
    """Stress and strain of each point in turn, by OpenSees's names."""
    return [
        (tag, f"{name}{number}{side}", value)
        for side, rows in zip("pn", envelope.signed(model.units.stress).tolist(), strict=True)
        for number, row in enumerate(rows, 1)
        for name, value in zip(("mom", "rot"), row, strict=True)
    ]


def _bar_pinching(hinge: Hinge, lapped: bool) -> tuple[float, float]:
    """Steel reloads on a rounded curve; slip, on a straight line; a short lap, pinched."""
    options = hinge.column.model
    p = options.parameters
    if not options.pinching:
        return p.reload_strain, p.reload_stress
    if lapped:
        return p.pinch_strain, p.lap_pinch
    slipping = p.slip_pinching * hinge.slip / hinge.length_with_slip
    loaded = min(1.0, max(0.0, hinge.column.p_over_po) / p.pinching_load)
    slipping += (1 - slipping) * loaded * held_by_jacket(hinge.column) * p.wrapped_pinching
    return p.reload_strain, p.reload_stress - (p.reload_stress - p.reload_strain) * slipping


def _beside_the_concrete(model: Model, hinge: Hinge) -> tuple[int, Setting]:
    """Materials: the rubble, and a prop that bears once the core has crushed."""
    model.note("Rubble, and a prop that lets the solver pass crushing")
    modulus = hinge.column.concrete.modulus * model.units.stress / _SPECK
    idle = model.define(MATERIAL, "Elastic", 0.0)
    rubble = model.define(MATERIAL, "InitStrainMaterial", idle, -_PRESTRAIN)
    bearing = model.define(MATERIAL, "ENT", _PROP * modulus)
    gap = core_crushing_strain(hinge.fibres.laws)
    prop = model.define(MATERIAL, "InitStrainMaterial", bearing, gap)
    return rubble, (prop, "E", _PROP * modulus)
