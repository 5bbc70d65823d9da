"""The sections of an element that are not hinges."""

from dataclasses import replace

import numpy as np

from frpsees.column import Column
from frpsees.laws.concrete import Hognestad
from frpsees.laws.law import as_law, polyline
from frpsees.opensees.model.commands import Model
from frpsees.opensees.model.materials import MATERIAL, undamaged
from frpsees.opensees.model.sections import section
from frpsees.section.fibres import FibreSection, fibre_section, lumped, merged

_LAYERS = {2: 12, 3: 20}  # by the model's dimensions


def cracking_section(model: Model, hinge: FibreSection, mirrored: bool, bow: float) -> int:
    """It cracks, but never yields or softens: the hinge length accounts for all of that.

    `bow`, in N·mm², comes off its flexural stiffness.
    """
    column, biaxial = hinge.column, model.dimensions == 3
    fibres = fibre_section(column, hinge.laws, biaxial=biaxial, layers=_LAYERS[model.dimensions])
    model.note("Between the hinges the concrete cracks, and nothing yields")
    elastic = [part for part in fibres.parts if part.name in ("bars", "frp")]
    moduli = [-1e4 * float(part.law.stress(-1e-4)) * model.units.stress for part in elastic]
    tags = [_concrete(model, column), *(model.define(MATERIAL, "Elastic", e) for e in moduli)]
    whole = merged([part for part in fibres.parts if part not in elastic], *fibres.grid)
    if biaxial:
        zones = (zone for zone in fibres.zones if zone.name != "frp")
        whole = lumped(whole, [loop for zone in zones for loop in zone.loops])
    depth = column.section.depth
    bowing = model.define(MATERIAL, "Elastic", -bow / (2 * depth**4) * model.units.stress)
    tag = section(model, replace(fibres, parts=(whole, *elastic)), tags, mirrored=mirrored)
    places = [(1, 0), (-1, 0), (0, 1), (0, -1)][: 2 * model.dimensions - 2]
    side = depth * model.units.length
    for y, z in places:
        model.add("fiber", y * side, z * side, side**2, bowing)
    model.add("fiber", 0.0, 0.0, -len(places) * side**2, bowing)
    return tag


def _concrete(model: Model, column: Column) -> int:
    """The rising branch of unconfined concrete, and the tension that is left between cracks."""
    own, concrete = column.model.core_law, column.concrete
    strains, stresses = polyline(Hognestad.of(column) if own is None else as_law(own), 1)
    rising = slice(int(stresses.argmax()) + 1)
    strains, stresses = strains[rising], stresses[rising]
    modulus, cracking = stresses[1] / strains[1], concrete.tensile_strength
    tension = max(1e-3, column.model.parameters.tension_stiffening * cracking)
    tension = tension if column.model.concrete_tension else 1e-3
    return undamaged(
        model,
        np.array([-1, -tension / modulus, *strains, 1 + strains[-1]]),
        np.array([-1.01 * tension, -tension, *stresses, stresses[-1] + 0.05 * modulus]),
    )


def correcting_section(model: Model, column: Column, share: float) -> tuple[int, int]:
    """A section that takes back the axial softness of bar slip, and the tag of a fuse in it.

    Its axial stiffness is `share` of the column's, and negative. The monitor blows the fuse, so
    that a whole one shows that the model has been reset.
    """
    shape, units = column.section, model.units
    model.note("Bar slip turns the ends but does not shorten the column: this takes that back")
    elastic = model.define(MATERIAL, "Elastic", column.concrete.modulus * units.stress)
    fusible = model.define(MATERIAL, "MinMax", elastic, "-min", -1e3, "-max", 1e3)
    fuse = model.define(MATERIAL, "InitStrainMaterial", fusible, 0.0)
    steel = column.steel_area * (column.bars[0].modulus / column.concrete.modulus - 1)
    area, y, z = shape.area * units.area, shape.depth * units.length, shape.width * units.length
    torsion = ["-GJ", column.concrete.modulus * units.stress * area**2] * (model.dimensions - 2)
    tag = model.define("section", "Fiber", *torsion, "-noCentroid")
    for up, across in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        model.add("fiber", up * y / 2, across * z / 2, area / 4, elastic)
    model.add("fiber", 0.0, 0.0, -area - share * (area + steel * units.area), elastic)
    model.add("fiber", 0.0, 0.0, 1e-9 * area, fuse)
    return tag, fuse
