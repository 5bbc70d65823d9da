"""The column: one frozen, validated description that serves every analysis."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import (
    SerializationInfo,
    SerializerFunctionWrapHandler,
    ValidationError,
    model_serializer,
)

from frpsees.column.consistency import inconsistencies, inconsistencies_among
from frpsees.column.edits import replaced
from frpsees.column.problems import problems_in
from frpsees.column.table import with_plain_keys
from frpsees.column.tables import Tables, reading, upper
from frpsees.column.words import input_table
from frpsees.core.errors import InputError
from frpsees.core.printable import printable

SHOWN_IN = "display_units"
_ACROSS = {"width": "depth", "per_width": "per_depth", "legs_along_width": "legs_along_depth"}
_ACROSS |= {"effective_length_width": "effective_length_depth"}
_ACROSS |= {other: one for one, other in _ACROSS.items()}


def _turned(data: Any, key: str = "") -> Any:
    """A column's data with y and z exchanged."""
    if key in ("positions", "outline") and data:
        return [point[::-1] for point in data]
    if isinstance(data, dict):
        return {_ACROSS.get(name, name): _turned(value, name) for name, value in data.items()}
    return [_turned(item) for item in data] if isinstance(data, tuple | list) else data


class Column(Tables):
    """A column, built from the tables of a column file. It is frozen and validated.

    Its attributes are always in mm, MPa and kN, with compression positive.

    Args:
        **tables: `section` and `concrete`, and optionally `bars`, `ties`, `jacket`, `member`,
            `load` and the others that `frpsees schema` lists, each as a dictionary. Bare numbers
            are in mm, MPa and kN, or with `units="US"` in inches, ksi and kip. Text such as
            "12 in" carries its own unit.

    Raises:
        InputError: The tables describe no possible column. It lists every fault.
    """

    def __init__(self, /, **tables: Any) -> None:
        tables = with_plain_keys(tables)
        shown_in = upper(tables.pop(SHOWN_IN, None))
        try:
            with reading(tables):
                super().__init__(**tables)
        except ValidationError as error:
            raise InputError(
                *problems_in(error, Column), *inconsistencies_among(tables, Column)
            ) from None
        if shown_in == "US":
            self.__dict__["units"] = "US"
        problems = inconsistencies(self)
        if problems:
            raise InputError(*problems)

    def __repr__(self) -> str:
        return printable(str(input_table(self)), keep="\n")

    __str__ = __repr__

    def _repr_html_(self) -> str:
        """The input and a drawing, for a notebook. Only this needs Matplotlib."""
        from frpsees.plots.cross_section import column_html

        return column_html(self)

    @model_serializer(mode="wrap", when_used="json")
    def _with_shown_units(self, plain: SerializerFunctionWrapHandler, how: SerializationInfo):  # type: ignore[no-untyped-def]  # a return type would replace the schema
        """The JSON, whose numbers are always SI. In a result it also says how they are shown."""
        shown = {SHOWN_IN: "US"} if self.units == "US" and not how.exclude_unset else {}
        return plain(self) | shown

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A changed copy, validated again.

        Args:
            changes: Values by dotted key, such as `{"jacket.plies": 3}`. Bare numbers are in mm,
                MPa and kN. None removes a key or a table.

        Returns:
            The new column. This one is unchanged. If the specimen or its load has changed, the
            new one has no `[measured]` table.

        Raises:
            InputError: A key is unknown, or the changed column is impossible.
        """
        return replaced(self, changes, self.units)

    def bare(self) -> Self:
        """The same column before its retrofit.

        Returns:
            A copy without the jacket, the mortar and the measured results.
        """
        return self.replace({"jacket": None, "mortar": None, "measured": None})

    def turned(self) -> Self:
        """The same column loaded along its width.

        Returns:
            A copy with y and z exchanged, without the load's eccentricity and the measured results.
        """
        data = _turned(self.model_dump(exclude_unset=True, exclude={"measured"}))
        if self.u_wraps:
            data["jacket"] = [layer.turned() for layer in self.jacket]
        data.get("load", {}).pop("eccentricity", None)
        return type(self)(**data).model_copy(update={"units": self.units})
