"""Makes the PDF from the report's HTML, with WeasyPrint or with the browser that is on the machine.

The messages that both engines give are here too, with the checksum that seals a PDF.
"""

import hashlib
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from mpereport.diagnostics import Code, Diagnostic, Error, warning
from mpereport.report.pdf.engines import Engine, NoEngineError, choose_engine

__all__ = ["ATTACHMENT", "Engine", "NoEngineError", "Pdf", "PdfMaker", "is_intact", "to_pdf"]

ATTACHMENT = "mpereport.html"
ATTACHMENT_DESCRIPTION = "This report as HTML, with its results as data"


@dataclass(frozen=True)
class Pdf:
    """Holds a PDF, with what the user should be told about it.

    `style_faults` are WeasyPrint's messages about what it left out of a style sheet.
    `note` says why the browser was used, if nobody asked for it.
    """

    content: bytes
    warnings: list[Diagnostic]
    style_faults: list[str] = field(default_factory=list)
    note: str = ""


PdfMaker: TypeAlias = Callable[[str], Pdf]


def to_pdf(html: str, *, carries_html: bool = True, engine: Engine | None = None) -> Pdf:
    """Makes a PDF. A report carries its own HTML as an attachment, which is where `diff` finds the results.

    Without an `engine` it uses WeasyPrint, or the browser where Pango cannot be loaded.
    """
    choice = choose_engine(engine)
    if choice.engine is Engine.BROWSER:
        from mpereport.report.pdf.browser import make_pdf
    else:
        from mpereport.report.pdf.weasyprint_engine import make_pdf

    pdf = make_pdf(html, carries_html)
    return replace(pdf, content=_sealed(pdf.content) if carries_html else pdf.content, note=choice.note)


def incomplete_pdf(cause: str) -> Error:
    return Error(f"the PDF would be incomplete: {cause}; only the logo may be an image")


def our_font_warnings(families: Iterable[str]) -> list[Diagnostic]:
    return [_font_warning(f'the font "{family}"', "install mpereport again") for family in dict.fromkeys(families)]


def lab_font_warning(description: str) -> Diagnostic:
    advice = "a template cannot read a font from a file, so install the font and name it in font-family"
    return _font_warning(description, advice)


def missing_glyph_warnings(characters: Iterable[str]) -> list[Diagnostic]:
    listed = ", ".join(f'"{character}" (U+{ord(character):04X})' for character in dict.fromkeys(characters))
    if not listed:
        return []
    advice = "install one that does, such as Noto Sans CJK"
    return [warning(Code.MISSING_GLYPH, f"no font on this system has {listed}, so the PDF shows a box; {advice}")]


def _font_warning(description: str, advice: str) -> Diagnostic:
    return warning(Code.FONT_NOT_LOADED, f"{description} cannot be loaded, so the PDF uses another font; {advice}")


_END = b"startxref"
_SEAL = re.compile(rb"%mpereport seal ([0-9a-f]{64})\n")


def _sealed(pdf: bytes) -> bytes:
    """Adds a checksum that shows a later change. It stands in a comment near the end, so that no offset moves."""
    body, _, tail = pdf.rpartition(_END)
    return b"%s%%mpereport seal %s\n%s%s" % (body, _digest(pdf), _END, tail)


def is_intact(pdf: bytes) -> bool:
    found = _SEAL.search(pdf, max(0, len(pdf) - 200))
    return found is not None and found[1] == _digest(pdf[: found.start()] + pdf[found.end() :])


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
