"""A push or a cyclic test as a script that needs only OpenSees. It holds the commands we run."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from inspect import getsource
from itertools import groupby
from typing import Any, Literal

import jinja2

from frpsees.core.version import __version__
from frpsees.opensees.assembly import Assembly
from frpsees.opensees.driver import GROWTH, Push
from frpsees.opensees.history import FAILURES, LARGEST_STOREY_DRIFT, snap_curvatures
from frpsees.opensees.model.commands import NOTE, Command
from frpsees.opensees.solve import (
    balance,
    end_strength,
    frame_damage,
    hinge_damage,
    member_damage,
    shear_spring,
)
from frpsees.opensees.solve.stepper import REFERENCE_LOAD

Language = Literal["py", "tcl"]
_WIDTH = 100


def script(assembly: Assembly, push: Push, language: Language, refinement: float = 1) -> str:
    """A script that takes the driver's steps, and stops by its rules.

    Args:
        assembly: The structure's commands.
        push: The loading.
        language: Python, or for a specimen also Tcl.
        refinement: How many times finer than usual a specimen's steps must be.
    """
    structure, literal = assembly.structure, _python_literal if language == "py" else _tcl_literal
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("frpsees.opensees.export"),
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["literal"] = literal
    layouts = list(dict.fromkeys(built.layout for built in assembly.columns))
    columns = zip(structure.columns, assembly.columns, strict=True)
    return environment.get_template(f"script.{language}.j2").render(
        name=_comment(structure.name),
        version=__version__,
        assembly=assembly,
        model=_listing(assembly.standing + assembly.beam_loads, language),
        infills=_listing(assembly.infills, language),
        storeys=[height / assembly.millimetres for height in structure.storey_heights],
        columns=[(m.name, it.tag, layouts.index(it.layout)) for m, it in columns],
        tables=[_wrapped(literal(layout.tables), "") for layout in layouts],
        push=push,
        pattern=_listing(push.pattern(assembly).commands, language),
        targets=[target / assembly.millimetres for target in push.targets],
        path=push.path(structure, refinement) if structure.is_specimen else (),
        reference=REFERENCE_LOAD / 1000,
        growth=GROWTH,
        largest_drift=LARGEST_STOREY_DRIFT,
        snapping=snap_curvatures(layouts[0]) if structure.is_specimen else (),
        failures=list(map(str, FAILURES)),
        monitor=_monitor_source(structure.is_specimen),
        fading=[_wrapped(literal(table), "") for table in assembly.fading_tables],
        member_damage=member_damage,
        shear_spring=shear_spring,
        hinge_damage=hinge_damage,
        balance=balance,
    )


def _listing(commands: Iterable[Command], language: Language) -> str:
    return "\n".join(_lines(commands, _python if language == "py" else _tcl))


def _monitor_source(is_specimen: bool) -> str:
    """The monitor's own Python, which imports nothing of ours once it is in one file."""
    modules = [hinge_damage, end_strength, shear_spring, member_damage, balance]
    if not is_specimen:
        modules.append(frame_damage)
    texts = (getsource(module).split('"""', 2)[2] for module in modules)
    return re.sub(
        r"^from frpsees\S* import (\([^)]*\)|.*)\n", "", "".join(texts), flags=re.MULTILINE
    ).strip()


def _lines(commands: Iterable[Command], write: Any) -> Iterator[str]:
    """Tcl wants a section's fibres, and a pattern's loads, in a block after it."""
    for name, group in groupby(commands, key=lambda command: command[0]):
        if name == NOTE:
            yield from ["", *(f"# {_comment(text)}" for _, text in group)]
        elif write is _tcl and name in ("fiber", "load"):
            yield from [*(f"    {write(command)}" for command in group), "}"]
        else:
            yield from map(write, group)


def _python(command: Command) -> str:
    name, *arguments = command
    return _wrapped(f"ops.{name}({', '.join(map(_python_literal, arguments))})", "")


def _tcl(command: Command) -> str:
    opens_block = command[:2] in (("section", "Fiber"), ("pattern", "Plain"))
    return _wrapped(" ".join(map(_tcl_literal, command)) + " {" * opens_block, " \\")


def _wrapped(line: str, continuation: str) -> str:
    """A long line, cut into several."""
    rows = textwrap.wrap(
        line, _WIDTH - 2, subsequent_indent="    ", break_on_hyphens=False, break_long_words=False
    )
    return f"{continuation}\n".join(rows)


def _python_literal(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key!r}: {_python_literal(v)}' for key, v in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_python_literal, value))}]"
    return json.dumps(value) if isinstance(value, str) else repr(_plain(value))


def _tcl_literal(value: Any) -> str:
    if isinstance(value, dict):
        return _tcl_literal([item for pair in value.items() for item in pair])
    if isinstance(value, list | tuple):
        return f"{{{' '.join(map(_tcl_literal, value))}}}"
    return str(int(value) if isinstance(value, bool) else _plain(value))


def _plain(value: Any) -> Any:
    """A number with all its digits, so that the script takes the very same steps."""
    return float(value) if isinstance(value, float) else value


def _comment(text: str) -> str:
    """A user's text cannot end a comment, continue it, or unbalance Tcl's braces."""
    return "".join(c if c.isascii() and c.isprintable() and c not in "\\{}" else "?" for c in text)
