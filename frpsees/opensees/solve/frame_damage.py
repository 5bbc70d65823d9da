"""Weakens failing beams and joints, and columns that infills shear. Scripts hold this text too.

Strength is taken away between steps. A law that fell within a step would give Newton's method
other answers to land on, such as a joint that spins between its own spring and a hinge.
"""

from collections.abc import Callable
from typing import Any

from frpsees.opensees.solve.hinge_damage import place_of, read
from frpsees.opensees.solve.member_damage import FASTEST_LOSS, MemberDamage


class Fading:
    """A beam's hinge or spring, or a joint's spring. What it loses one way, it loses both ways."""

    def __init__(self, ops: Any, table: dict[str, Any], new_tag: Callable[[], int]) -> None:
        """`table` has where it is, and each way some deformations and the shares left at them."""
        self.ops, self.table, self._new_tag = ops, table, new_tag
        self._request = table["element"], *table["part"], "deformation"
        self._least, self._most = -table["negative"][0][0], table["positive"][0][0]
        self.left = self._due = 1.0
        self._parameter, self._last = 0, 0.0

    def poll(self) -> None:
        """Read the step just taken, and set the strength for where the next is likely to end."""
        table = self.table
        deformation = self.ops.eleResponse(*self._request)[table["response"]]
        if not self._least <= deformation <= self._most:
            sizes, shares = table["positive" if deformation > 0 else "negative"]
            ahead = abs(deformation) + max(0.0, abs(deformation) - self._last)
            self._due = min(self._due, read(shares, place_of(ahead, sizes)))
        self._last = abs(deformation)
        if self._due < self.left:
            self.left = max(self._due, self.left - FASTEST_LOSS)
            if not self._parameter:
                self._parameter = self._new_tag()
                path = *table["part"], "material", str(table["material"]), "multiplier"
                self.ops.parameter(self._parameter, "element", table["element"], *path)
            self.ops.updateParameter(self._parameter, self.left)


class InfillThrust:
    """Shears a column that a panel bears on, once the panel's strut has shortened far enough."""

    def __init__(self, ops: Any, table: dict[str, Any], column: MemberDamage) -> None:
        """`table` has the two struts, and the strains at which the column fails and is spent."""
        self.ops, self.table, self.column = ops, table, column

    def poll(self) -> None:
        """Read the step just taken. The column's own monitor then takes its strength away."""
        column, strains = self.column, self.table["strains"]
        read_off = (self.ops.eleResponse(tag, "material", "strain") for tag in self.table["struts"])
        shortening = -min(strain[0] for strain in read_off)
        if shortening >= strains[0]:
            hinge = column.hinges[0]
            hinge.kind = "shear-failure"
            column.seen.setdefault(hinge.kind, (column.polls, 0))
            left = read([1.0, column.tables["residual"]], place_of(shortening, strains))
            hinge.left = min(hinge.left, left)
