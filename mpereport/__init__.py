"""RF exposure report sections from a YAML device spec.

    results = mpereport.evaluate(mpereport.load("gateway.yaml"))
    Path("gateway.pdf").write_bytes(mpereport.render(results, "pdf"))

These names are the whole public API. Each function imports what it needs, so that this module stays cheap.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from mpereport.diagnostics import Error, InputError
from mpereport.version import VERSION

if TYPE_CHECKING:
    from mpereport.compare.changes import Comparison
    from mpereport.rules.results import Results
    from mpereport.spec.loader import LoadedSpec

__all__ = ["Error", "InputError", "__version__", "diff", "evaluate", "load", "loads", "render"]
__version__ = VERSION


def load(path: str | os.PathLike[str]) -> LoadedSpec:
    """Reads a spec and the files that it names. Raises InputError with all of their faults."""
    from mpereport.rules import loading

    return loading.load(Path(path))


def loads(
    text: str,
    *,
    name: str = "spec.yaml",
    files: Mapping[str, bytes] | None = None,
    folder: str | os.PathLike[str] | None = None,
) -> LoadedSpec:
    """Reads a spec from its text, as if it were the file `name`. Raises InputError with all of its faults.

    A file that it names is taken from `files`, or else from inside `folder`. No other file is read.
    """
    from mpereport.rules import loading
    from mpereport.spec.files import LoadContext, confined_reader

    given = {**(files or {}), name: text.encode(errors="surrogatepass")}
    reader = confined_reader(given, None if folder is None else Path(folder))
    return loading.load(Path(name), LoadContext(reader=reader))


def evaluate(spec: LoadedSpec) -> Results:
    """Assesses a spec by each of its rules. The results have a `verdict` and `warnings`."""
    from mpereport.rules import results

    return results.evaluate(spec)


def render(
    results: Results,
    format: str = "html",
    *,
    templates: str | os.PathLike[str] | None = None,
    word_template: str | os.PathLike[str] | None = None,
) -> bytes:
    """The report as a file's content: html, pdf, docx, txt or json. Text formats are in UTF-8.

    A docx is written into the form `word_template`, or else into the one that the spec names.
    """
    from mpereport.report.rendering import Rendering
    from mpereport.spec.files import LoadContext
    from mpereport.spec.loader import read_word_template

    form = read_word_template(Path(word_template), LoadContext()) if word_template else None
    rendering = Rendering(results, Path(templates) if templates else None, word_template=form)
    content = rendering.to(format)
    for message in [*rendering.notes, *(notice.message for notice in rendering.warnings)]:
        warnings.warn(message, stacklevel=2)
    return content


def diff(
    old: str | os.PathLike[str],
    new: str | os.PathLike[str],
    *,
    templates: str | os.PathLike[str] | None = None,
    section: str | None = None,
    pages: str | None = None,
) -> Comparison:
    """Compares two reports or specs. The comparison has `same`, `changes` and `notes`.

    In a whole test report, `section` is the heading to compare under, and `pages` are written as "6-9" or "6-9,7-10".
    """
    from mpereport.compare.comparison import compare
    from mpereport.compare.revision import read_revision
    from mpereport.compare.section import choices_for

    folder, (before, after) = Path(templates) if templates else None, choices_for(section, pages)
    return compare(read_revision(Path(old), folder, choice=before), read_revision(Path(new), folder, choice=after))
