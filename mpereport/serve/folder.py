"""The folder that is served, and the names and kinds of its files. No name or link leads out of it."""

import os
import re
from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Literal

from mpereport.diagnostics import NOWHERE, Error, InputError
from mpereport.report.templating import files_in, templates_in
from mpereport.spec import bounds
from mpereport.spec.files import LoadContext, Reader, confined_reader, opened_archive
from mpereport.spec.loader import kind_of_file
from mpereport.spec.model import DeviceSpec
from mpereport.spec.node import Node
from mpereport.spec.text import either, quoted
from mpereport.spec.yaml_reader import read_yaml
from mpereport.tables.formats import PDF_BYTES
from mpereport.tables.lists import with_listed_combinations

_SPEC_SUFFIXES = (".yaml", ".yml")

# What Windows forbids is refused everywhere, since specs travel. A hidden file belongs to another program.
_BAD_PART = re.compile(r'^$|^[. ]|[. ]$|[<>:"|?*\\]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE)
_LONGEST_PART_BYTES = 240


class Folder:
    def __init__(self, root: Path, templates: Path | None = None) -> None:
        if not os.path.isdir(root):  # noqa: PTH112 (Path.is_dir may raise)
            raise Error(f"{root}: is not a folder; name the folder that has your specs")
        self.root = Path(os.path.realpath(root))
        self._templates = templates
        templates_in(self.templates)  # so that a wrong folder is refused at the start

    @property
    def templates(self) -> Path | None:
        if self._templates and not (self.holds(self._templates) and all(map(self.holds, files_in(self._templates)))):
            raise Error(f"{self._templates}: is not wholly inside {self.root}; copy the templates there")
        return self._templates

    def holds(self, path: Path) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(self.root)

    def reader(self, given: Mapping[str, bytes] | None = None) -> Reader:
        """Reads the files that are `given` by their names, and any other from the folder."""
        return confined_reader(given or {}, self.root)

    def path_of(self, name: str) -> Path:
        """Gives the real place of a file that may be written. `name` is relative, with "/" between its parts."""
        if not all(map(_is_plain_name, name.split("/"))):
            raise Error(f"{quoted(name)} cannot be a file's name; use letters, digits, spaces and hyphens")
        if not self.holds(self.root / name):
            raise Error(f"{name}: is a link to a place outside the folder; copy the file into the folder")
        return Path(os.path.realpath(self.root / name))

    def spec_path(self, name: str) -> Path:
        path = self.path_of(name)
        if path.suffix.lower() not in _SPEC_SUFFIXES:
            raise Error(f"{name}: is not a spec; its name must end in .yaml")
        return path

    def free_name(self, name: str, taken: Container[str] = ()) -> str:
        """Adds a number to a name that is taken."""
        wanted, number = PurePosixPath(name), 1
        while name in taken or os.path.lexists(self.root / name):
            number += 1
            name = str(wanted.with_stem(f"{wanted.stem}-{number}"))
        return name


def _is_plain_name(part: str) -> bool:
    return part.isprintable() and len(part.encode()) <= _LONGEST_PART_BYTES and not _BAD_PART.search(part)


# The kinds of file that the page takes. Each has its endings, with the most bytes of each.

KINDS = {
    "table": dict.fromkeys((".xlsx", ".xlsm", ".xls", ".docx"), bounds.WORKBOOK_BYTES)
    | dict.fromkeys((".csv", ".tsv", ".txt"), bounds.CSV_BYTES)
    | {".pdf": PDF_BYTES},
    "form": dict.fromkeys((".docx", ".dotx"), bounds.WORKBOOK_BYTES),
    "logo": dict.fromkeys((".png", ".jpg", ".jpeg", ".svg"), bounds.LOGO_BYTES),
    "spec": dict.fromkeys(_SPEC_SUFFIXES, bounds.YAML_BYTES),
}
MOST_BYTES = {suffix: most for kind in KINDS.values() for suffix, most in kind.items()}
_A_COMBINATION = re.compile(r"(?i:CA|DC)[_ -][(n)]*\d|n?\d+[A-C][-_+]n?\d+[A-C]")  # and not a mode such as 11n-20


def plain_name(dropped: str) -> str:
    """Gives the name of a dropped file without its folders, or any sign that a spec or Windows would misread."""
    name = "".join(each if each.isprintable() else "_" for each in PureWindowsPath(dropped).name)
    return re.sub(r'[<>:"|?*#!\[\]]', "_", name).strip(". ") or "file"


def content_of(name: str, content: bytes) -> Literal["form", "combinations", ""]:
    """Tells what a file has that its ending does not say: the placeholders of a Word template, or band combinations."""
    suffix = PurePosixPath(name).suffix.lower()
    if suffix == ".dotx" or (suffix == ".docx" and _has_placeholders(content)):
        return "form"
    return "combinations" if suffix in KINDS["table"] and _has_combinations(name, content) else ""


def _has_placeholders(content: bytes) -> bool:
    with suppress(ValueError), opened_archive(content, bounds.UNPACKED_BYTES, bounds.UNPACKED_BYTES) as archive:
        return b"{{" in re.sub(rb"<[^<>]*>", b"", archive.read("word/document.xml"))
    return False


def _has_combinations(name: str, content: bytes) -> bool:
    """Reads the file as a spec would that named it under `combinations`."""
    spec = Node({"combinations": Node(name, NOWHERE)}, NOWHERE)
    listed = with_listed_combinations(spec, LoadContext(reader=lambda *_: content))
    return any(map(_A_COMBINATION.match, listed.texts()))


def most_bytes_of(name: str) -> int:
    if most := MOST_BYTES.get(PurePosixPath(name).suffix.lower()):
        return most
    raise Error(f"{quoted(name)} is not a table, a spec or a logo; use a file that ends in {either(MOST_BYTES)}")


# Lists the files of the folder by what they are, for the page to offer.

_MOST_FILES = 1000
_MOST_FOLDERS = 500
_DEEPEST = 3


def entries_of(folder: Folder) -> Iterator[dict[str, str]]:
    """Describes each YAML file of ours. Its `title` is the device of a spec, or the title of a rule."""
    for name in islice(_names(folder), _MOST_FILES):
        try:
            node = read_yaml(Path(name), LoadContext(reader=folder.reader()))
        except InputError:
            yield {"name": name, "kind": "spec", "title": ""}  # it can be opened, and mended
            continue
        if (kind := kind_of_file(node)) != "spec":
            yield {"name": name, "kind": kind, "title": node.at("title").text or ""}
        elif not node.entries or node.entries.keys() & DeviceSpec.model_fields:  # or it is another program's
            yield {"name": name, "kind": kind, "title": device_of(node)}


def device_of(spec: Node) -> str:
    names = [*spec.at("device", "name").texts(), *spec.at("device", "model").texts()]
    return ", ".join(names + [f"revision {each}" for each in spec.at("report", "revision").texts() if names])[:200]


def _names(folder: Folder) -> Iterator[str]:
    """Gives the files of the folder itself first, and then those of its subfolders."""
    for place, subfolders, files in islice(os.walk(folder.root), _MOST_FOLDERS):
        within = Path(place).relative_to(folder.root)
        shown = (name for name in subfolders if _is_plain_name(name) and folder.holds(Path(place, name)))
        subfolders[:] = sorted(shown) if len(within.parts) < _DEEPEST else []
        for name in sorted(files, key=str.casefold):
            if name.lower().endswith(_SPEC_SUFFIXES) and _is_plain_name(name) and folder.holds(Path(place, name)):
                yield (within / name).as_posix()
