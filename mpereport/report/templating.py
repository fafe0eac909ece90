"""Jinja2, set up so that a mistake in a template is an error with its file and line, and never a wrong report."""

import contextlib
import hashlib
import os
import pickle
import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeAlias

import jinja2
from jinja2.bccache import Bucket
from jinja2.loaders import split_template_path
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from mpereport.diagnostics import Code, Diagnostic, InputError, Place, warning
from mpereport.report.views.values import View
from mpereport.spec import bounds
from mpereport.spec.encoding import decode
from mpereport.spec.files import LoadContext, read_bytes
from mpereport.spec.text import closest
from mpereport.version import VERSION

BUILT_IN = Path(str(import_module("mpereport.templates").__file__)).parent


def built_in_files() -> list[Path]:
    """Lists what a lab may copy and change: the templates, and a Word form to start from."""
    examples = Path(str(import_module("mpereport.examples").__file__)).parent
    return [*_built_in_templates(), examples / "lab" / "example-form.docx"]


def _built_in_templates() -> list[Path]:
    return sorted(file for file in BUILT_IN.iterdir() if file.suffix in (".j2", ".css"))


ValueName: TypeAlias = tuple[type | None, str]  # a view's class and its field; None stands for the whole report

_NAMES_READ: ContextVar[set[ValueName]] = ContextVar("names_read")


class _Context(jinja2.runtime.Context):
    def resolve_or_missing(self, key: str) -> Any:
        _NAMES_READ.get().add((None, key))
        return super().resolve_or_missing(key)


class _Environment(ImmutableSandboxedEnvironment):
    context_class = _Context

    def getattr(self, obj: Any, attribute: str) -> Any:
        if not isinstance(obj, View):
            return super().getattr(obj, attribute)
        _NAMES_READ.get().add((type(obj), attribute))
        # A view's own fields are all safe, so they skip the sandbox's checks, which are slow.
        return vars(obj)[attribute] if attribute in vars(obj) else super().getattr(obj, attribute)

    def call(self, context: jinja2.runtime.Context, called: Any, /, *arguments: Any, **keywords: Any) -> Any:
        """Marks what the macro `verdict_word` prints, so that a lab's copy has the mark in any language."""
        result = super().call(context, called, *arguments, **keywords)
        if isinstance(called, jinja2.runtime.Macro) and called.name == "verdict_word" and arguments:
            return Markup('<span data-verdict="{}">{}</span>').format(arguments[0], result)
        return result


class Templates(jinja2.BaseLoader):
    """Loads our templates, with whichever files a lab's folder has in their place."""

    def __init__(self, folder: Path | None) -> None:
        self._folders = [folder, BUILT_IN] if folder else [BUILT_IN]
        self._environment = _Environment(
            loader=self,
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            finalize=_refuse_absent,
            bytecode_cache=_bytecode_cache(),
        )
        self._environment.globals["stylesheet"] = lambda name: Markup(self.source(name))
        self._environment.filters["plain"] = str

    def path(self, name: str) -> Path:
        paths = (folder.joinpath(*split_template_path(name)) for folder in self._folders)
        if path := next((path for path in paths if path.is_file()), None):
            return path
        raise jinja2.TemplateNotFound(name, f"there is no template {name}")

    def source(self, name: str) -> str:
        path = self.path(name)
        return decode(read_bytes(path, bounds.TEMPLATE_BYTES), path, LoadContext())

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        source, path = self.source(template), self.path(template)
        return source, str(path), lambda: self.source(template) == source

    def render(self, name: str, values: Mapping[str, object], names_read: set[ValueName] | None = None) -> str:
        """Adds to `names_read` the name of each value that the templates read."""
        _NAMES_READ.set(set() if names_read is None else names_read)
        try:
            return self._environment.get_template(name).render(values)
        except InputError:
            raise
        except Exception as error:  # a lab's template can raise anything
            raise InputError(self._located(error, name)) from error

    def _located(self, error: Exception, name: str) -> Diagnostic:
        frames = traceback.extract_tb(error.__traceback__)
        places = [Place(Path(frame.filename), frame.lineno) for frame in frames if not frame.filename.endswith(".py")]
        in_a_template = (place for place in reversed(places) if place.file.is_file())
        cause = error.message if isinstance(error, jinja2.TemplateError) else str(error)
        message = re.sub(r"'mpereport[\w.]*\.(\w+) object'", r"\1", str(cause)).rstrip(".") + "; correct the template"
        return Diagnostic(next(in_a_template, Place(self.path(name))), message)


def templates_in(folder: Path | None) -> tuple[Templates, str]:
    """Gives the templates, and a fingerprint that is equal wherever the wording is."""
    fingerprint = _fingerprint(folder)
    return _compiled(folder, fingerprint), fingerprint


def files_in(folder: Path) -> list[Path]:
    """Lists a lab's templates, with each file that they name and all the files of each subfolder that they name."""
    found = [file for pattern in ("*.j2", "*.css", "*.html") for file in folder.glob(pattern) if file.is_file()]
    unnamed = set(folder.glob("*")) - set(found)
    for file in found:  # the list grows, since an included file may include another
        for entry in _named_in(file, unnamed):
            unnamed.remove(entry)
            found.extend(each for each in (entry, *entry.rglob("*")) if each.is_file() and not _is_litter(each))
    return sorted(found)


def _named_in(file: Path, entries: set[Path]) -> list[Path]:
    try:
        source = read_bytes(file, bounds.TEMPLATE_BYTES)
    except InputError:  # the build reports it
        return []
    return [each for each in entries if re.search(rb"""["'/]%s["'/]""" % re.escape(os.fsencode(each.name)), source)]


def _is_litter(file: Path) -> bool:
    """Tells the files that an editor or a file manager leaves in a folder, and pictures, which are no templates."""
    return file.name.startswith((".", "~")) or file.suffix.lower() in (".db", ".png", ".jpg", ".jpeg", ".pdf", ".docx")


def unused_in(folder: Path) -> Iterator[Diagnostic]:
    """A file with a misspelt name would leave the built-in wording in place."""
    ours, own = [file.name for file in _built_in_templates()], files_in(folder)
    mentions = b"".join(read_bytes(file, bounds.TEMPLATE_BYTES) for file in own)
    for file in (file for file in own if file.parent == folder):
        if file.name not in ours and os.fsencode(file.name) not in mentions and (guess := closest(file.name, ours)):
            yield warning(Code.UNUSED_TEMPLATE, f"{file}: no template has this name; did you mean {guess}?")


@lru_cache(maxsize=2)
def _compiled(folder: Path | None, fingerprint: str) -> Templates:
    return Templates(folder)


def _fingerprint(folder: Path | None) -> str:
    files = {file.name: file for file in _built_in_templates()}
    if folder:
        own = {file.relative_to(folder).as_posix(): file for file in files_in(folder)}
        if not own.keys() & files.keys():
            message = f'has none of the templates; copy them there with "mpereport templates {folder}"'
            raise InputError(Diagnostic(Place(folder), message))
        files |= own
    digest = hashlib.sha256(VERSION.encode())  # a release may reword a rule's title or a symbol's meaning
    for file in (file for file in files.values() if file.suffix != ".css"):
        digest.update(read_bytes(file, bounds.TEMPLATE_BYTES).replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


class _BytecodeCache(jinja2.FileSystemBytecodeCache):
    """Compiling the templates takes longer than all of the calculation. A report never depends on this cache."""

    def load_bytecode(self, bucket: Bucket) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.PickleError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with contextlib.suppress(OSError):
            super().dump_bytecode(bucket)


def _bytecode_cache() -> jinja2.BytecodeCache | None:
    """Caches in the user's private temporary folder. Jinja2 checks each entry against its template's source."""
    try:
        return _BytecodeCache(pattern=f"mpereport-{VERSION}-%s.cache")
    except (OSError, RuntimeError):
        return None


def _refuse_absent(value: object) -> object:
    """Jinja2 would print the word None."""
    if value is None:
        raise jinja2.TemplateRuntimeError(
            "prints a value that this spec does not have, which needs an {% if %} around it"
        )
    return value
