"""A model as a list of OpenSees commands, which is either run or written out."""

import io
from collections import Counter
from collections.abc import Callable
from contextlib import redirect_stderr
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from frpsees.core.errors import FrpseesError
from frpsees.core.units import UNIT_SYSTEMS, UnitSystem
from frpsees.opensees.library import load_opensees

Command = tuple[Any, ...]  # its name, then its arguments
Tags = Callable[[str], int]  # gives a free tag for a kind of object
NOTE = "#"


def tags_from_one() -> Tags:
    """For an empty model."""
    used: Counter[str] = Counter()

    def next_tag(kind: str) -> int:
        """One more than the last of that kind."""
        used[kind] += 1
        return used[kind]

    return next_tag


@dataclass
class Model:
    """Nothing reaches OpenSees before `run`, so bad input leaves its domain as it was."""

    units: UnitSystem = UNIT_SYSTEMS["N-mm"]
    dimensions: int = 2
    tags: Tags = field(default_factory=tags_from_one)
    commands: list[Command] = field(default_factory=list)

    @classmethod
    def empty(cls, dimensions: int = 2) -> "Model":
        """A model of our own, in N and mm."""
        model = cls(dimensions=dimensions)
        model.add("wipe")
        model.add("model", "basic", "-ndm", dimensions, "-ndf", 3 * (dimensions - 1))
        return model

    def add(self, name: str, *arguments: Any) -> None:
        """OpenSees refuses NumPy's numbers, so they become Python's."""
        plain = [each.item() if isinstance(each, np.generic) else each for each in arguments]
        self.commands.append((name, *plain))

    def define(self, name: str, kind: str, *arguments: Any, tag: int | None = None) -> int:
        """Add a command of the form `name kind tag arguments`, and return the tag."""
        tag = self.tags(name) if tag is None else tag
        self.add(name, kind, tag, *arguments)
        return tag

    def node(self, *coordinates: float, fixed: tuple[int, ...] = ()) -> int:
        """The tag of a new node, with a 1 in `fixed` for each freedom that is held."""
        tag = self.tags("node")
        self.add("node", tag, *map(float, coordinates))
        if any(fixed):
            self.add("fix", tag, *fixed)
        return tag

    def pattern(self, loads: dict[int, tuple[float, ...]]) -> int:
        """Nodal loads that grow with the load factor."""
        tag = self.define("pattern", "Plain", self.define("timeSeries", "Linear"))
        for node, forces in loads.items():
            self.add("load", node, *map(float, forces))
        return tag

    def note(self, text: str) -> None:
        """A comment, for whoever reads the script."""
        self.commands.append((NOTE, text))

    def run(self) -> None:
        """Send the commands so far to OpenSees, and forget them."""
        commands, self.commands = self.commands, []
        ops = load_opensees()
        with redirect_stderr(io.StringIO()) as said:
            for command in commands:
                name, arguments = command[0], command[1:]
                try:
                    if name != NOTE:
                        getattr(ops, name)(*arguments)
                except ops.OpenSeesError:
                    reason = " ".join(said.getvalue().split())[-300:]
                    raise FrpseesError(
                        f"OpenSees refused {name} {list(arguments[:2])}: {reason}"
                    ) from None
