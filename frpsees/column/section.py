"""The concrete outline. y runs along the depth and the lateral load, z along the width."""

import math
from functools import lru_cache, partial
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from frpsees.column.notation import concrete_class
from frpsees.column.polygon import (
    MOST_REGIONS,
    Corners,
    Hole,
    Holes,
    Region,
    as_shape,
    loops_of,
    polygon_faults,
    second_moments,
)
from frpsees.column.table import (
    CHOICE,
    IN_GPA,
    IN_MM,
    IN_MPA,
    ONE_OR_MORE,
    Point,
    Size,
    Table,
    derived,
    quantity,
    usually,
)
from frpsees.core.errors import InputError
from frpsees.core.remarks import remark

CYLINDER_PER_CUBE = 0.8
Cover = Annotated[float, quantity("mm", 0, 500, IN_MM), usually(5.1, 500, "mm", "cm")]


class Section(Table):
    """The outline of the concrete: a rectangle, a circle or a polygon."""

    # A circle has `width` and `depth` too: both are its diameter. Asking a polygon for either, or
    # for `radius`, raises InputError, so that no equation can take it for its bounding rectangle.
    # `extent` serves every shape.

    alternatives = (("mesh",), ("drawing",), ("outline", "holes"))

    shape: Annotated[Literal["rectangle", "circle", "polygon"], CHOICE] = Field(
        description="The shape of the section"
    )
    diameter: Size | None = Field(None, description="Diameter of a circle, mm")
    width: Size = derived(
        lambda data: data["diameter"], "Side of a rectangle across the lateral load, mm"
    )
    depth: Size = derived(
        lambda data: data["diameter"], "Side of a rectangle along the lateral load, mm"
    )
    cover: Cover | None = Field(
        None, description="Clear cover to the ties, or to the bars where there are no ties, mm"
    )
    corner_radius: Annotated[float, quantity("mm", 0, 5000)] = Field(
        0.0, description="Radius to which the corners of a rectangle are rounded, mm"
    )
    outline: Corners | None = Field(
        None,
        description="Coordinates [y, z] of each corner of a polygon, in order and from any "
        "origin, mm",
    )
    holes: Holes = Field((), description="The outline of each hole in a polygon")
    regions: Annotated[tuple[Region, ...], ONE_OR_MORE] = Field(
        (),
        max_length=MOST_REGIONS,
        description="Parts of a polygon that are cover, or have their own law; the rest is core",
    )
    mesh: str | None = Field(
        None, description="A mesh file that gives a polygon's outline and holes"
    )
    mesh_unit: str | None = Field(
        None, description='The unit of the mesh\'s coordinates, such as "m"'
    )
    drawing: str | None = Field(
        None, description="A DXF file that gives the outline, the holes and the bars"
    )
    drawing_unit: str | None = Field(
        None,
        description="The unit of the drawing's coordinates; by default that which the file states",
    )

    @model_validator(mode="after")
    def _suits_shape(self) -> Self:
        sizes = [self.__dict__[key] for key in ("diameter", "width", "depth")]
        if self.mesh or self.mesh_unit:
            raise InputError(
                "a mesh is read with its column file; in Python, build the section with "
                "frpsees.read_section"
            )
        if self.drawing or self.drawing_unit:
            raise InputError("a drawing is read with its column file; use frpsees.load_column")
        if self.is_polygon:
            if not self.outline or any(sizes) or self.corner_radius:
                raise InputError(
                    "a polygon takes an outline or a mesh, and no width, depth, diameter or "
                    "corner_radius"
                )
            problems = list(polygon_faults(self.outline, self.holes, self.regions))
            if problems:
                raise InputError(*problems)
        elif self.outline or self.holes or self.regions:
            raise InputError('outline, holes and regions are for shape = "polygon"')
        elif self.is_circle:
            if self.diameter is None or len(set(sizes)) > 1:
                raise InputError("a circle takes a diameter, and no width or depth")
        elif self.diameter is not None or None in sizes[1:]:
            raise InputError("a rectangle takes a width and a depth, and no diameter")
        return self

    @property
    def is_circle(self) -> bool:
        """Whether the shape is a circle."""
        return self.shape == "circle"

    @property
    def is_polygon(self) -> bool:
        """Whether the shape is given by an outline."""
        return self.shape == "polygon"

    def require_regular(self) -> None:
        """Refuse a polygon."""
        if self.is_polygon:
            raise InputError(
                "section.shape: this calculation is for a rectangle or a circle, and would be "
                "wrong for a polygon. Use moment-curvature or interaction on the section"
            )

    @property
    def radius(self) -> float:
        """The radius of the corners, in mm. A circle is a square that is rounded all the way."""
        self.require_regular()
        return self.depth / 2 if self.is_circle else self.corner_radius

    @property
    def extent(self) -> tuple[float, float]:
        """The overall size along y and along z, in mm."""
        if not self.is_polygon:
            return self.depth, self.width
        low_y, low_z, high_y, high_z = self.geometry().bounds
        return high_y - low_y, high_z - low_z

    @property
    def centroid(self) -> Point:
        """The gross centroid, in the coordinates of the outline and the bars' positions."""
        return _centred(self.outline, self.holes)[1] if self.outline else (0.0, 0.0)

    def geometry(self, region: Region | None = None) -> Any:
        """A polygon, or one of its regions, in Shapely: [y, z] from the centroid."""
        from shapely.affinity import translate

        whole, (y, z) = _centred(self.outline, self.holes)
        return translate(as_shape(region.outline, region.holes), -y, -z) if region else whole

    @property
    def area(self) -> float:
        """The gross area, in mm²."""
        if self.is_polygon:
            return float(self.geometry().area)
        return self.width * self.depth - (4 - math.pi) * self.radius**2

    @property
    def perimeter(self) -> float:
        """The length of the outer face, in mm."""
        if self.is_polygon:
            return float(self.geometry().exterior.length)
        return 2 * (self.width + self.depth) - (8 - 2 * math.pi) * self.radius

    @property
    def inertia(self) -> float:
        """Gross second moment of area for bending along the depth, in mm⁴."""
        if self.is_polygon:
            return second_moments(loops_of(self.geometry()))[0]
        b, h, r = self.width, self.depth, self.radius
        centre = h / 2 - r
        corners = math.pi * r**4 / 4 + 8 * centre * r**3 / 3 + math.pi * r**2 * centre**2
        return (b - 2 * r) * h**3 / 12 + 2 * r * (h - 2 * r) ** 3 / 12 + corners

    def clearance(self, point: Point) -> float:
        """From a point, taken from the centroid, to the nearest face, in mm; negative outside."""
        if self.is_polygon:
            import shapely

            shape, place = self.geometry(), shapely.Point(point)
            return float(shape.boundary.distance(place)) * (1 if shape.contains(place) else -1)
        dy = abs(point[0]) - self.depth / 2 + self.radius
        dz = abs(point[1]) - self.width / 2 + self.radius
        return self.radius - math.hypot(max(dy, 0), max(dz, 0)) - min(max(dy, dz), 0)


def _side(name: str, section: Section) -> float:
    if section.shape == "polygon":
        section.require_regular()
    return float(section.__dict__[name])


for _name in ("width", "depth"):  # still fields: only reading them goes through the guard
    setattr(Section, _name, property(partial(_side, _name)))


@lru_cache(maxsize=16)
def _centred(outline: tuple[Point, ...] | None, holes: tuple[Hole, ...]) -> tuple[Any, Point]:
    """A polygon moved so that its centroid is at the origin, and where that centroid was."""
    from shapely.affinity import translate

    shape = as_shape(outline, holes)
    y, z = shape.centroid.coords[0]
    return translate(shape, -y, -z), (y, z)


Strength = Annotated[
    float, quantity("MPa", 5, 200, IN_MPA), usually(0, 119.9, "MPa", "kgf/cm2", us_high=105)
]


class Concrete(Table):
    """The unconfined concrete."""

    alternatives = (("fc",), ("cube_strength",))

    cube_strength: Strength | None = Field(None, description="Cube strength, in place of fc, MPa")
    fc: Strength = derived(
        lambda data: data["cube_strength"] and CYLINDER_PER_CUBE * data["cube_strength"],
        "Cylinder strength, MPa; by default 0.8 of the cube strength",
    )
    modulus: Annotated[float, quantity("MPa", 4000, 80_000, IN_GPA)] = derived(
        lambda data: 4730 * math.sqrt(data["fc"] or 0), "Elastic modulus, MPa; by default 4730 √fc"
    )
    tensile_strength: Annotated[float, quantity("MPa", 0, 15, IN_MPA)] = derived(
        lambda data: 0.33 * math.sqrt(data["fc"] or 0), "Tensile strength, MPa; by default 0.33 √fc"
    )

    @classmethod
    def _filled(cls, data: dict[str, Any]) -> dict[str, Any]:
        """The data with a class of concrete, such as "C20/25", as its strength."""
        for at, key in enumerate(("fc", "cube_strength")):
            text = data.get(key)
            strengths = concrete_class(text) if isinstance(text, str) else None
            if strengths:
                data[key] = f"{strengths[at]} MPa"
                remark(
                    "nominal-strength",
                    f"{text} was read as {key} = {data[key]}, its characteristic strength. Give "
                    "the mean of tests where there are any.",
                )
        return data

    @model_validator(mode="after")
    def _has_strength(self) -> Self:
        if not self.fc:
            raise InputError("fc is missing; expected the cylinder strength, or cube_strength")
        return self
