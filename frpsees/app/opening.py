"""Opens examples, dropped files and results as drafts, and puts what a result found into one."""

import tempfile
import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import Any

from frpsees.app.draft import Draft
from frpsees.assessment.assess.result import BuildingAssessResult
from frpsees.assessment.cases import ASSUMED_HOOKS
from frpsees.assessment.checks.members import checked_column, under_demands
from frpsees.assessment.levels import settings_of
from frpsees.column import Column
from frpsees.column.assessment import Assessment
from frpsees.column.named_materials import material_files
from frpsees.column.table import with_plain_keys
from frpsees.core.data import Caution
from frpsees.core.errors import InputError
from frpsees.core.reading import MEGABYTE, forget_inputs, is_input, read_toml, reading_only
from frpsees.core.remarks import gathering
from frpsees.core.shipped import shipped_folder
from frpsees.files import column_file
from frpsees.files.building_file import building_text, load_building
from frpsees.files.column_file import (
    building_files,
    column_text,
    is_building,
    load_column,
    model_files,
)
from frpsees.structure.building import Building, structure_of
from frpsees.structure.entries import selectors
from frpsees.structure.spans import BeamEntries
from frpsees.structure.tables import Beams

MOST_UPLOAD_BYTES = 20 * MEGABYTE
TOO_LARGE = f"The page takes files of up to {MOST_UPLOAD_BYTES // MEGABYTE} MB at a time."
# Some formats of mesh name further files, which their own libraries would open.
_ENDINGS = (".toml", ".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".dxf", ".msh")
_RETROFIT = ("jacket", "mortar")
_FILLED_IN = (ASSUMED_HOOKS.code, "assumed-forces", "assumed-bar-layout")


@dataclass(frozen=True)
class Upload:
    """A file's name and content."""

    name: str
    content: bytes = field(repr=False)


def require_known_ending(name: str) -> None:
    """Refuse a kind of file that the page does not take."""
    if Path(name).suffix.lower() not in _ENDINGS:
        kinds = ", ".join(_ENDINGS)
        raise InputError(f"the page takes only files that end in {kinds}", source=name)


@contextmanager
def unpacked(*uploads: Upload, are_motions: bool = False) -> Iterator[list[Path]]:
    """The uploads as files in one folder. Inside the block, readers refuse every other file.

    A ground motion may have any ending, since its reader opens nothing else.
    """
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, PureWindowsPath(each.name).name) for each in uploads]
        for path, upload in zip(paths, uploads, strict=True):
            if not are_motions:
                require_known_ending(path.name)
            try:
                with path.open("xb") as file:
                    file.write(upload.content)
            except (OSError, ValueError):
                raise InputError("cannot be used under this name", source=upload.name) from None
        shipped = [*material_files().values(), *model_files().values()]
        try:
            with reading_only([*paths, *shipped]):
                yield paths
        except InputError as error:
            *problems, source = (
                _without_folder(text, folder) for text in (*error.problems, error.source)
            )
            raise InputError(*problems, source=source) from None


def _without_folder(text: str, folder: str) -> str:
    """A message without the temporary folder, which means nothing to its reader."""
    return text.replace(str(Path(folder, "_"))[:-1], "")


def examples() -> dict[str, Path]:
    """The columns to start from, by name."""
    return {
        "A wrapped column": Path(column_file.__file__).with_name("starter.toml"),
        "A column of the 1960s": shipped_folder("examples") / "column_1960s.toml",
        "A slender column": shipped_folder("examples") / "slender.toml",
    }


def building_examples() -> dict[str, Path]:
    """The buildings to start from, by name."""
    return {
        "A small building": shipped_folder("examples") / "small_building.toml",
        "A school": shipped_folder("examples") / "school.toml",
        "A block of flats": shipped_folder("examples") / "block.toml",
        **building_files(),
    }


def blank_column() -> Draft:
    """The tables that most columns have, with nothing in them."""
    tables: dict[str, Any] = {name: {} for name in ("concrete", "bars", "ties", "member", "load")}
    return Draft.of(Column, {"section": {"shape": "rectangle"}, **tables})


def blank_building() -> Draft:
    """The same for a building."""
    columns = {name: blank_column().at(name) for name in ("section", "concrete", "bars", "ties")}
    tables: dict[str, Any] = {name: {} for name in ("building", "beams", "floors")}
    return Draft.of(Building, {"columns": columns, "demand": {"spectrum": {}}, **tables})


def open_column(path: Path) -> Draft:
    """A column file as it was typed, faults and all, but with any mesh or drawing read in."""
    draft = Draft.of(Column, {"name": path.stem[:200]} | with_plain_keys(read_toml(path)))
    if "building" in draft.tables:
        raise InputError("is a building; open it on the Building screen", source=path.name)
    if not isinstance(draft.at("section"), dict):
        raise InputError("is not a column file: it has no [section]", source=path.name)
    if draft.at("section.mesh") or draft.at("section.drawing"):
        return _loaded(load_column, path)
    return draft


def open_building(path: Path) -> Draft:
    """A building file likewise, with the column files and schedules that it names read in."""
    draft = Draft.of(Building, {"name": path.stem[:200]} | with_plain_keys(read_toml(path)))
    if "building" not in draft.tables:
        raise InputError("is not a building file: it has no [building]", source=path.name)
    entries = draft.at("columns")
    numbers = range(1, len(entries) + 1) if isinstance(entries, list) else ()
    if any(draft.at(f"columns.{n}.{key}") for n in numbers for key in ("file", "schedule")):
        return _loaded(load_building, path)
    return draft


def _loaded(load: Callable[[Path], Column | Building], path: Path) -> Draft:
    """The draft of what a reader makes of a file, with the reader's remarks."""
    with gathering() as remarks:
        return draft_of(load(path), *remarks)


def open_dropped(read: Callable[[Path], Draft], *uploads: Upload) -> Draft:
    """The building among the dropped files, or else the one column. It may name the others."""
    with unpacked(*uploads) as paths:
        files = [path for path in paths if path.suffix.lower() == ".toml"]
        main = list(filter(is_building, files)) or files
        if len(main) != 1:
            raise InputError("Expected one column or building, in a file that ends in .toml")
        forget_inputs()
        draft = read(main[0])
        unused = ", ".join(path.name for path in paths if not is_input(path))
    if not unused:
        return draft
    message = f"{main[0].name} does not name these files, so they were not used: {unused}."
    return replace(draft, assumed=(*draft.assumed, Caution(code="not-used", message=message)))


def draft_of(subject: Column | Building, *assumed: Caution) -> Draft:
    """A column or a building as a draft, with what was assumed in making it."""
    return Draft.of(type(subject), tomllib.loads(file_text(subject)), *assumed)


def file_text(subject: Column | Building) -> str:
    """A column or a building as the file that the commands read."""
    return column_text(subject) if isinstance(subject, Column) else building_text(subject)


def column_in(result: BuildingAssessResult, name: str) -> Column:
    """A column or a wall of a building, with its demands at one limit state as its own."""
    building, structure = result.input, structure_of(result.input, result.angle)
    (member,) = (each for each in structure.columns if each.name == name)
    (verdict,) = (each for each in result.columns + result.walls if each.name == name)
    given = settings_of(building).model_dump(exclude_unset=True, exclude={"target_ratio"})
    settings = Assessment.model_validate(given)  # the demands are already those at the goal
    shared = {"name": name, "assessment": settings, "units": building.units}
    column = under_demands(checked_column(structure, member), verdict.demands)
    return column.model_copy(update=shared)


def assumptions_in(warnings: Iterable[Caution]) -> list[Caution]:
    """Those of a result's warnings that tell of a value which it put into its own input."""
    return [each for each in warnings if each.code in _FILLED_IN]


def with_jacket_of(draft: Draft, designed: Column) -> Draft:
    """A column's draft with a design's jacket in place of its own, and no other change."""
    return draft.taking(draft_of(designed), _RETROFIT)


def with_jackets_of(draft: Draft, designed: Building) -> Draft:
    """The same for the columns, beams and joints of a valid building, after its own groups."""
    found, changes = draft_of(designed).in_units(draft.units), {}
    for table in ("columns", "beams", "joints"):
        entries = zip(found.at(table) or (), getattr(designed, table), strict=True)
        new = [(typed, entry) for typed, entry in entries if entry.jacket]
        groups = _on_beams_of(draft.valid, new) if table == "beams" else (each for each, _ in new)
        changes[table] = [*_unwrapped(draft, table), *groups] or None
    return draft.changed(changes)


def _unwrapped(draft: Draft, table: str) -> Iterator[dict[str, Any]]:
    """A table's groups without their jackets, but for those that gave nothing else."""
    needed = BeamEntries(draft.valid).introduced.values() if table == "beams" else ()
    groups = zip(draft.at(table) or (), getattr(draft.valid, table), strict=True)
    for index, (typed, entry) in enumerate(groups):
        bare = {key: value for key, value in typed.items() if key not in _RETROFIT}
        says_more = entry.model_fields_set - selectors(entry) - set(_RETROFIT)
        if bare == typed or says_more or index in needed or bare.get("missing"):
            yield bare


def _on_beams_of(
    building: Building, groups: Iterable[tuple[dict[str, Any], Beams]]
) -> Iterator[dict[str, Any]]:
    """Groups of jackets, on the beams that are still there. To name another would build it."""
    beams = {(each.between, (each.floor,), each.height) for each in structure_of(building).beams}
    for typed, entry in groups:
        there = [at for at in entry.between or () if (at, entry.floors, entry.height) in beams]
        if there:
            yield typed | {"between": there}


def differences(before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[str]:
    """The paths of the values that are new or changed in some tables."""
    for name, value in after.items():
        if isinstance(value, Mapping):
            yield from (f"{name}.{path}" for path in differences(before.get(name, {}), value))
        elif value != before.get(name):
            yield name
