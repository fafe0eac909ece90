"""Keeps a draft and the files that were dropped on it, and opens it, from a file or an example, and saves it.

A save is whole or not at all, and never replaces what the page has not seen.
"""

import codecs
import contextlib
import hashlib
import os
import posixpath
import stat
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path

from mpereport.diagnostics import Error, InputError
from mpereport.rules.loading import load
from mpereport.serve.folder import Folder, most_bytes_of
from mpereport.spec import bounds
from mpereport.spec.encoding import decode
from mpereport.spec.files import LoadContext, read_bytes
from mpereport.spec.loader import LoadedSpec
from mpereport.writing import write_whole

_KEPT_BYTES = 200 * bounds.MEGABYTE


class Uploads:
    """Keeps dropped files in memory. Once it holds too much, it forgets those that were used longest ago."""

    def __init__(self) -> None:
        self._contents: dict[str, bytes] = {}

    def add(self, content: bytes) -> str:
        """Gives the id by which the page refers to the file."""
        upload_id = _digest(content)
        self._contents.pop(upload_id, None)
        self._contents[upload_id] = content
        while sum(map(len, self._contents.values())) > _KEPT_BYTES:
            del self._contents[next(iter(self._contents))]
        return upload_id

    def content(self, upload_id: str, name: str) -> bytes:
        if upload_id not in self._contents:
            raise Error(f"{name}: is no longer in memory; drop the file on the page again")
        self._contents[upload_id] = self._contents.pop(upload_id)
        return self._contents[upload_id]


@dataclass(frozen=True)
class Draft:
    """A spec as it stands in the page, which holds its text.

    `name` is relative to the folder. `files` are not yet in the folder, and are named as the spec names them.
    """

    folder: Folder
    name: str
    text: str
    files: dict[str, bytes] = field(default_factory=dict)

    def beside(self, name: str) -> str:
        """Gives the name in the folder of a file that the spec names."""
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.name), name.strip().replace("\\", "/")))

    def context(self) -> LoadContext:
        """Gives a new context, which reads the draft's own files and those of the folder, and no others."""
        given = {self.beside(name): content for name, content in self.files.items()}
        return LoadContext(reader=self.folder.reader(given | {self.name: self.text.encode(errors="surrogatepass")}))

    def load(self, context: LoadContext | None = None) -> LoadedSpec:
        return load(Path(self.name), context or self.context())


class ConflictError(Error):
    """The disk has something under the spec's name that the page has not seen."""


def opened(content: bytes, name: str) -> dict[str, object]:
    """Gives the `text` of a spec, the `version` that stands for its content, and `notes` on a doubtful encoding."""
    context = LoadContext()
    text = decode(content, Path(name), context)
    return {"text": text, "version": _digest(content), "notes": [str(each) for each in context.warnings]}


def examples() -> list[Draft]:
    """Lists the example specs that are installed with the package."""
    folder = Folder(Path(str(resources.files("mpereport.examples"))))
    return [Draft(folder, path.name, path.read_text("utf-8")) for path in sorted(folder.root.glob("*.yaml"))]


def draft_of_example(name: str, folder: Folder) -> Draft:
    """Brings the files that the example names, unless the folder has its own under those names."""
    example = next((each for each in examples() if each.name == name), None)
    if example is None:
        raise Error(f"There is no example {name}.")
    example.load(context := example.context())
    lacking = (file for file in context.files if file != Path(name) and not os.path.lexists(folder.root / file))
    files = {file.as_posix(): (example.folder.root / file).read_bytes() for file in lacking}
    return Draft(folder, folder.free_name(name.lstrip("0123456789-")), example.text, files)


def save(draft: Draft, version: str | None) -> tuple[str, list[str]]:
    """Replaces the file of that `version`, or makes a new one. Gives the new version, and the files saved beside it."""
    path = draft.folder.spec_path(draft.name)
    before = _unchanged_content(path, draft.name, version)
    content = _encoded(draft.text, like=before or b"")
    if len(content) > bounds.YAML_BYTES:
        raise Error(f"{draft.name}: is larger than {bounds.YAML_BYTES // bounds.MEGABYTE} MB, the most that is read")
    files = _files_to_save(draft)
    new_files = {draft.folder.path_of(draft.beside(name)): draft.files[name] for name in files}
    mode = None if before is None else stat.S_IMODE(path.stat().st_mode)

    def check_again() -> None:
        _unchanged_content(path, draft.name, version)
        if any(map(os.path.lexists, new_files)):
            raise Error("A file that the spec names has just appeared in the folder. Save again.")

    write_whole(new_files | {path: content}, last_check=check_again)  # the spec is last, so it never names a lost file
    if mode is not None:
        with contextlib.suppress(OSError):  # some network drives have no modes
            path.chmod(mode)
    return _digest(content), files


def _unchanged_content(path: Path, name: str, version: str | None) -> bytes | None:
    """A file that was deleted meanwhile has nothing to lose, and may be written again."""
    if not os.path.lexists(path):
        return None
    if version is None:
        raise ConflictError(f"{name} exists already. Choose another name.")
    with contextlib.suppress(InputError):
        if _digest(content := read_bytes(path, bounds.YAML_BYTES)) == version:
            return content
    raise ConflictError(f"{name} was changed on the disk after you opened it, so it was not saved.")


def _files_to_save(draft: Draft) -> list[str]:
    """Lists the dropped files that the spec names, and that the folder does not have yet."""
    context = draft.context()
    with contextlib.suppress(Error):
        draft.load(context)
    read = {os.path.normpath(file) for file in context.files}
    names = []
    for name, content in draft.files.items():
        if os.path.normpath(draft.beside(name)) not in read and name not in draft.text:
            continue
        most, path = most_bytes_of(name), draft.folder.path_of(draft.beside(name))
        if not os.path.lexists(path):
            names.append(name)
        elif read_bytes(path, most) != content:
            raise Error(f"{name}: the folder now has another file of this name; drop your file on the page again")
    return names


def _encoded(text: str, like: bytes) -> bytes:
    """Writes UTF-8, with the line ends and the byte-order mark that the file had."""
    lines = text.replace("\r\n", "\n").replace("\n", "\r\n") if b"\r\n" in like else text
    return lines.encode("utf-8-sig" if like.startswith(codecs.BOM_UTF8) else "utf-8", "replace")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
