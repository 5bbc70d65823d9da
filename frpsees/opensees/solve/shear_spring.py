"""A shear spring whose strength changes during a run. Exported scripts hold this text too."""

from typing import Any

from frpsees.opensees.solve.hinge_damage import At, read

# Fractions of the force at the knee. From the first, a spring may have yielded between two polls.
NEARLY, YIELDED = 0.9, 0.97
LOWEST_KNEE = 1.01  # of the force at cracking


class ShearSpring:
    """A pinched spring that cracks and then yields at its knee.

    OpenSees's Hysteretic reloads towards the furthest point that it has reached. If that point is
    raised, or the point of cracking lowered, it arrives short and its force jumps. The element has
    no solution within the jump. So the knee slides along the part of the cracked line that the
    spring has not reached, and after yield it only falls. Any other change scales all its forces.
    """

    def __init__(self, table: dict[str, Any]) -> None:
        """Begin uncracked, in the shape that it has under the declared load."""
        self.table = table
        self._reached = self._cracking = 0.0
        self.shape(table["declared"])

    def shape(self, at: At) -> None:
        """Take the shape that goes with an axial load, unless the spring has cracked."""
        if self._reached > self._cracking:
            return
        table = self.table
        cracking = read(table["cracking"], at)
        self._cracking = max(self._cracking, cracking)
        self.highest: float = max(read(table["strengths"], at), LOWEST_KNEE * self._cracking)
        self.strength = self._knee = self.highest
        first, rise = self._cracking / table["stiffness"], self.highest - self._cracking
        # With any less strain at the knee, it would unload past the origin.
        least = first * (self.highest / self._cracking) ** (1 / (1 - table["unloading"]))
        # If it cracks later than it should, it is softer from there, and its knee is in its place.
        cracked = (self.highest - cracking) / read(table["cracked_stiffness"], at)
        self._slope = rise / (max(least, cracking / table["stiffness"] + cracked) - first)

    def carry(self, force: float) -> None:
        """Note the force of the step just taken."""
        reached = abs(force) * self._knee / self.strength
        if reached > self._reached:
            self._reached = reached

    def hold(self, strength: float) -> dict[str, float]:
        """Take a new strength, and return the points of its envelope by OpenSees's names."""
        wanted = max(strength, LOWEST_KNEE * self._cracking)
        if self._reached < NEARLY * self._knee:
            self._knee = min(max(wanted, self._reached / NEARLY**2), self.highest)
        elif self._reached > YIELDED * self._knee:
            self._knee = min(wanted, self._knee)
        self.strength = strength
        first = self._cracking / self.table["stiffness"]
        second = first + (self._knee - self._cracking) / self._slope
        factor = strength / self._knee
        return {
            "mom1": factor * self._cracking,
            "rot1": first,
            "mom2": strength,
            "rot2": second,
            "mom3": 1.03 * strength,
            "rot3": second + 0.1 * self.table["drift"],
        }
