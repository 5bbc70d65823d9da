"""Fibre sections."""

from collections.abc import Callable, Sequence

from frpsees.core.errors import InputError
from frpsees.laws.law import Law
from frpsees.member.shear import POISSON
from frpsees.opensees.model.commands import Model
from frpsees.opensees.model.materials import (
    concrete,
    lam_teng_cyclic,
    material,
    never_unloaded,
    steel,
    wrapped_curve,
)
from frpsees.section.fibres import FibreSection, Part

_MOST_FIBRES = 9_990  # past 10,000 OpenSees gives wrong forces, and says nothing


def part_materials(model: Model, fibres: FibreSection, unloads: bool = True) -> list[int]:
    """The tag of a new material for each part. Concrete has a history only if it `unloads`."""
    generators: dict[str, Callable[[Model, Law], int]] = {
        "core": concrete if unloads else never_unloaded,
        "cover": concrete if unloads else never_unloaded,
        "bars": steel,
    }
    tags, has_their_rules = [], unloads and fibres.column.model.cyclic_rules == "lam-teng-2009"
    for part in fibres.parts:
        model.note(f"{part.name.capitalize()}: {part.law.source}")
        generator = generators.get(part.name, material)
        if has_their_rules and wrapped_curve(part.law):
            generator = lam_teng_cyclic
        tags.append(generator(model, part.law))
    return tags


def section(
    model: Model,
    fibres: FibreSection,
    materials: Sequence[int] | None = None,
    tag: int | None = None,
    mirrored: bool = False,
) -> int:
    """About the centroid of the gross concrete. A positive curvature compresses +y."""
    if (count := sum(len(part.y) for part in fibres.parts)) > _MOST_FIBRES:
        raise InputError(
            f"model.layers: the section would have {count} fibres, and OpenSees is wrong beyond "
            "10,000; expected fewer layers",
            source=fibres.column.name,
        )
    materials = part_materials(model, fibres) if materials is None else materials
    torsion = ["-GJ", _torsional_stiffness(model, fibres)] if model.dimensions == 3 else []
    model.note("Fibres: y, z, area, material. A negative area is concrete that a bar displaces")
    tag = model.define("section", "Fiber", *torsion, "-noCentroid", tag=tag)
    # Bars go first, so that a recorder finds a bar and not the concrete that it displaces.
    pairs = zip(fibres.parts, materials, strict=True)
    for part, material_tag in sorted(pairs, key=lambda pair: pair[0].name != "bars"):
        add_fibres(model, part, material_tag, mirrored)
    return tag


def add_fibres(model: Model, part: Part, material_tag: int, mirrored: bool) -> None:
    """One command for each fibre of a part."""
    units, sign = model.units, -1 if mirrored else 1
    columns = sign * part.y * units.length, part.z * units.length, part.area * units.area
    rows = zip(*(values.tolist() for values in columns), strict=True)
    model.commands += [("fiber", *row, material_tag) for row in rows]


def _torsional_stiffness(model: Model, fibres: FibreSection) -> float:
    """Saint-Venant's J = A⁴ / (40 Ip) for a compact section."""
    area = sum(part.area.sum() for part in fibres.parts)
    polar = sum(part.area @ (part.y**2 + part.z**2) for part in fibres.parts)
    shear_modulus = fibres.column.concrete.modulus / (2 * (1 + POISSON))
    cracked = fibres.column.model.parameters.cracked_torsion
    stiffness = cracked * shear_modulus * area**4 / (40 * polar)
    return float(stiffness * model.units.force * model.units.area)
