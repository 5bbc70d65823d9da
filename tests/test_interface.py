"""What the manual has shown keeps working.

`python tests/test_interface.py` adds what today's manual shows to the snapshot. A deliberate break
is a line deleted from the snapshot, and an upgrade step in CHANGELOG.md.
"""

import ast
import inspect
import json
import pkgutil
import re
import subprocess
import sys
from enum import Enum
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
import typer
from pydantic import BaseModel

import frpsees
from frpsees.assessment.verdict import NAMES as CHECKS
from frpsees.cli.app import app
from frpsees.core.steps import SavedStep, Step
from frpsees.guidelines.catalogue import DESIGN_AXIAL, NOMINAL_AXIAL
from frpsees.laws import catalogue
from frpsees.opensees.extension import HingeIndices
from frpsees.studies.sweeps.study_file import StudyFile

ROOT = Path(__file__).parents[1]
SNAPSHOT = Path(__file__).with_name("interface.json")
PACKAGES = (frpsees, frpsees.guidelines, frpsees.laws, frpsees.opensees)
# Beside their fields. docs/reference/commands.md lists the same.
MEMBERS = {
    "AddedColumn": "column demands end events indices moment_curvature poll",
    "AssessResult": "governing",
    "Cases": "of",
    "CheckResult": "explain",
    "Column": "axial_load axial_ratio bare p_over_po po replace steel_area turned",
    "DesignResult": "column",
    "End": "is_failure",
    "Law": "key_points key_strains plot stress",
    "MomentCurvatureResult": "plot_fields",
    "Result": "plot save succeeded tables to_dict",
    "StudyResult": "table",
}


def python_facts(thing, name):
    yield name
    if inspect.ismodule(thing):
        for each in thing.__all__:
            yield from python_facts(getattr(thing, each), f"{name}.{each}")
    elif inspect.isroutine(thing):
        yield from signature_facts(thing, name)
    elif inspect.isclass(thing):
        for each in MEMBERS.get(thing.__name__, "").split():
            yield from python_facts(getattr(thing, each), f"{name}.{each}")
        if issubclass(thing, Enum):
            yield from (f"{name}.{each.name} = {each.value}" for each in thing)
        elif hasattr(thing, "__dataclass_fields__"):
            yield from signature_facts(thing, name)


def signature_facts(function, name):
    parameters = inspect.signature(function).parameters.values()
    parameters = [each for each in parameters if each.kind != each.VAR_KEYWORD]
    yield f"{name} needs ({', '.join(p.name for p in parameters if p.default is p.empty)})"
    for place, each in enumerate(parameters):
        yield f"{name}({each.name})"
        if each.default is not each.empty:
            value = each.default.__name__ if callable(each.default) else repr(each.default)
            yield f"{name}({each.name}={value})"
        if each.kind != each.KEYWORD_ONLY:
            yield f"{name} takes {each.name} at {place}"


def command_facts():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"{name} needs ({', '.join(p.name for p in command.params if p.required)})"
        for each in command.params:
            for flag in (*each.opts, *each.secondary_opts):
                yield f"{name} {flag}"
                if each.default:
                    yield f"{name} {flag} = {each.default}"


def parts_of(annotation):
    yield SavedStep if annotation is Step else annotation
    for argument in get_args(annotation):
        yield from parts_of(argument)


def key_facts(table, lead, is_input=False):
    """Dotted keys and their choices. The defaults of [model] are the model's, and may improve."""
    if is_input:
        needed = [key for key, field in table.model_fields.items() if field.is_required()]
        yield f"{lead or 'a file '}needs ({', '.join(needed)})".replace(".needs", " needs")
    yield from (lead + key for key in table.model_computed_fields)
    for key, field in table.model_fields.items():
        yield lead + key
        if is_input and "model." not in lead and isinstance(field.default, str | int | float):
            yield f"{lead}{key} = {field.default}"
        for part in parts_of(field.annotation):
            if get_origin(part) is Literal:
                yield from (f"{lead}{key} may be {choice}" for choice in get_args(part))
            elif is_table(part) and not (lead and issubclass(part, frpsees.Result)):
                yield from key_facts(part, f"{lead}{key}.", is_input)


def is_table(part):
    """The column inside a result has its own facts."""
    is_class = inspect.isclass(part) and not get_origin(part)
    return (
        is_class and issubclass(part, BaseModel) and part not in (frpsees.Column, frpsees.Building)
    )


def results_under(kind):
    """A class of result and all those derived from it, but for the bases that they share."""
    if kind is frpsees.Result or not kind.__subclasses__():
        yield kind
    for each in kind.__subclasses__():
        if each.__module__.startswith("frpsees."):
            yield from results_under(each)


def interface():
    names = {
        "model.tied_concrete": catalogue.TIED_CONCRETE,
        "model.wrapped_concrete": catalogue.WRAPPED_CONCRETE,
        "model.rupture": catalogue.RUPTURE,
        "guideline": NOMINAL_AXIAL,
        "factored guideline": DESIGN_AXIAL,
        "check": CHECKS,
    }
    facts = {
        "python": list(python_facts(frpsees, "frpsees")),  # this imports every result
        "commands": command_facts(),
        "column file": key_facts(frpsees.Column, "", is_input=True),
        "building file": key_facts(frpsees.Building, "", is_input=True),
        "study file": key_facts(StudyFile, "", is_input=True),
        "AddedColumn.indices": key_facts(HingeIndices, ""),
        "names": (f"{kind} {name}" for kind in names for name in names[kind]),
    }
    facts |= {kind.__name__: key_facts(kind, "") for kind in results_under(frpsees.Result)}
    return {topic: sorted(set(found)) for topic, found in facts.items()}


def names_by_page(root):
    """The names in each example, and in the code and the backquotes of each page of the manual."""
    codes = [path.read_text("utf-8") for path in root.glob("examples/*.*")]
    for page in [root / "README.md", *root.glob("docs/**/*.md")]:
        if page.name != "architecture.md":  # it is for contributors
            quoted = re.findall(r"```.*?```|`[^`]+`", page.read_text("utf-8"), re.DOTALL)
            codes.append("\n".join(quoted))
    return [names_in(code) for code in codes]


def names_in(code):
    """A flag also names an argument in Python, and a command a function."""
    hyphenated = re.findall(r"[\w+-]+(?:\.[\w-]+)*", code)
    in_python = [name.strip("-").replace("-", "_") for name in hyphenated]
    return {*re.findall(r"\w+", code), *hyphenated, *in_python}


def is_shown(topic, fact, pages):
    """Whether one page has each name that a fact is about. A stored file's keys always count."""
    fact = fact.split(" needs ")[0].split("=")[0]
    path, _, choice = fact.partition(" may be ")
    if topic == "names":
        wanted = fact.split()[-1:]
    elif topic == "commands":
        wanted = [word for word in fact.split() if word.startswith("--")]
    else:
        # The manual shows a member on an object, and says that a result is named for its command.
        path = re.sub(
            r"^frpsees(\.guidelines|\.laws|\.opensees)?|\b[A-Z]\w+\.|\w*Result", " ", path
        )
        wanted = [*re.findall(r"\w+", re.sub(r" takes | at \d+", " ", path)), *choice.split()]
    return topic.endswith(" file") or any(names.issuperset(wanted) for names in pages)


def holds(fact, facts):
    """A fact still holds if it is there, or if what it says is needed would still be enough."""
    name, needs, given = fact.partition(" needs ")
    if fact in facts or not needs:
        return fact in facts
    needed = [each.removeprefix(name + needs) for each in facts if each.startswith(name + needs)]
    return any(set(re.findall(r"\w+", each)) <= set(re.findall(r"\w+", given)) for each in needed)


def test_less_may_be_needed_but_not_more():
    assert holds("f needs (a, b)", {"f needs (a)"})
    assert not holds("f needs (a)", {"f needs (a, b)"})


def test_only_what_one_page_shows_is_promised():
    pages = [names_in("frpsees cyclic --drifts 1%; result.curves.force"), names_in("moment")]
    assert is_shown("commands", "cyclic --drifts", pages)
    assert not is_shown("commands", "cyclic --repeats = 2", pages)
    assert is_shown("python", "frpsees.cyclic(drifts=None)", pages)
    assert is_shown("CyclicResult", "curves.force", pages)
    assert not is_shown("CyclicResult", "curves.moment", pages)


def test_nothing_public_has_gone_or_changed():
    now, promised = interface(), json.loads(SNAPSHOT.read_text("utf-8"))
    now = {topic: set(facts) for topic, facts in now.items()}
    assert [
        (topic, fact)
        for topic, facts in promised.items()
        for fact in facts
        if not holds(fact, now.get(topic, ()))
    ] == []


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.__name__)
def test_editors_see_each_public_name_and_no_module_hides_one(package):
    stub = Path(package.__file__).with_suffix(".pyi")
    nodes = ast.parse(stub.read_text("utf-8") if stub.exists() else inspect.getsource(package)).body
    (listed,) = (ast.literal_eval(node.value) for node in nodes if isinstance(node, ast.Assign))
    assert set(package.__all__) == set(listed)
    defined = {a.name for n in nodes if isinstance(n, ast.ImportFrom) and n.module for a in n.names}
    assert not defined & {module.name for module in pkgutil.iter_modules(package.__path__)}


def test_importing_loads_nothing_heavy():
    code = "import sys, frpsees, frpsees.guidelines, frpsees.opensees; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "openseespy", "pandas", "pydantic", "scipy"} & set(loaded)


if __name__ == "__main__":
    promised = json.loads(SNAPSHOT.read_text("utf-8"))
    pages = names_by_page(ROOT)
    for topic, facts in interface().items():
        shown = [fact for fact in facts if is_shown(topic, fact, pages)]
        promised[topic] = sorted({*promised.get(topic, ()), *shown})
    SNAPSHOT.write_text(json.dumps(promised, indent=0, ensure_ascii=False) + "\n", "utf-8")
