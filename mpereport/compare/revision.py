"""Reads either side of a comparison. What a file is follows from its content, and only then from its name."""

import codecs
import contextlib
import json
import re
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Literal

from mpereport.compare.section import NO_CHOICE, Choice, Section, section_of
from mpereport.compare.transcript import transcribe
from mpereport.compare.words import squeezed
from mpereport.diagnostics import Diagnostic, Error, InputError, Place
from mpereport.documents.office import Package
from mpereport.documents.printout import Printout, word_printouts
from mpereport.report.html import report_html
from mpereport.report.markup import Element, Passage, parse, passages
from mpereport.report.pdf import ATTACHMENT, is_intact, to_pdf
from mpereport.report.pdf.engines import engine_of
from mpereport.report.record import Record, read_record
from mpereport.report.stamp import Stamp, stamp_of
from mpereport.rules.loading import load
from mpereport.rules.results import evaluate
from mpereport.spec.bounds import MEGABYTE
from mpereport.spec.encoding import decode
from mpereport.spec.files import ZIP_MARK, LoadContext, Reader, read_bytes

# Only a Word document of thousands of rows under many rules is built larger than these bounds.
REPORT_BYTES = 50 * MEGABYTE
_DOCX_PART_BYTES = 60 * MEGABYTE
_DOCX_PART_ELEMENTS = 2_000_000

_MARKUP = re.compile(r"\s*<(!doctype html|html|head|body|!--)|\s*<\?xml[^>]*>\s*<(!doctype html|html)", re.IGNORECASE)
_ACCEPTED = "give a report as PDF, Word (.docx) or HTML, a results JSON, or a YAML spec"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# What other files are, by their first bytes and by the name of a part in them.
_OTHER_FILES = (
    (_OLD_OFFICE, "EncryptedPackage".encode("utf-16-le"), "encrypted; save a copy without the password"),
    (_OLD_OFFICE, "Workbook".encode("utf-16-le"), f"an Excel workbook; {_ACCEPTED}"),
    (_OLD_OFFICE, b"", "an old Office file, such as a .doc; save it as .docx in Word"),
    (b"{\\rtf", b"", "an RTF document; save it as .docx in Word"),
    (ZIP_MARK, b"mimetypeapplication/vnd.oasis.opendocument.text", "an OpenDocument text; save it as .docx"),
    (ZIP_MARK, b"mimetypeapplication/vnd.oasis", f"an OpenDocument spreadsheet or presentation; {_ACCEPTED}"),
    ((b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"), b"", f"a picture; {_ACCEPTED}"),
    (b"RIFF", b"WEBP", f"a picture; {_ACCEPTED}"),
    (b"BM", b"\0\0\0\0", f"a picture; {_ACCEPTED}"),
    ((b"<svg", b"<?xml"), b"<svg", f"a picture; {_ACCEPTED}"),
)
_OTHER_PACKAGES = {"xl": "an Excel workbook", "ppt": "a PowerPoint presentation", "": "a zip archive"}


@dataclass(frozen=True, eq=False)
class Revision:
    """One side of a comparison. `html` is the report as its file shows it, and `files` were all read for it."""

    path: Path
    files: tuple[Path, ...]
    format: Literal["spec", "json", "html", "pdf", "docx"]
    record: Record | None = None
    html: str | None = None
    stamp: Stamp | None = None
    built_html: str | None = None  # what a PDF or a Word document carries, if it was saved again
    printout: Printout | None = None  # the text of a PDF or a Word document that carries no report
    choice: Choice = NO_CHOICE
    form: Printout | None = None  # the lab's own pages around the section
    notes: tuple[str, ...] = ()  # on what was read; each follows the file's name
    redrawn: tuple[tuple[str, str, str], ...] = ()  # each change that is not one of text: where, from what, to what

    @cached_property
    def root(self) -> Element:
        return parse(self.html or "")

    @cached_property
    def passages(self) -> list[Passage]:
        return passages(self.root)

    @cached_property
    def text(self) -> str:
        return "\n".join(passage.text for passage in self.passages)

    @cached_property
    def is_as_built(self) -> bool:
        return self.stamp is None or self.stamp.checksums == [passage.checksum for passage in self.passages]


def read_revision(
    path: Path, templates: Path | None = None, reader: Reader | None = None, choice: Choice = NO_CHOICE
) -> Revision:
    """Reads a report, a results file or a spec. A spec is rendered with `templates`.

    With a `reader`, the file and all that a spec names are read through it, and not from the disk.
    """
    content = (reader or read_bytes)(path, REPORT_BYTES)
    try:
        return _read(path, content, templates, reader, choice)
    except ValueError as error:
        raise InputError(Diagnostic(Place(path), str(error))) from None


def _read(path: Path, content: bytes, templates: Path | None, reader: Reader | None, choice: Choice) -> Revision:
    suffix = path.suffix.lower()
    if not content.strip():
        raise ValueError(f"is empty; {_ACCEPTED}")
    for mark, part, kind in _OTHER_FILES:
        if content.startswith(mark) and part in content and b"<html" not in content[:1024]:
            raise ValueError(f"is {kind}")
    if suffix in (".yaml", ".yml"):
        return _read_spec(path, templates, reader)
    if content.startswith(ZIP_MARK):
        return _read_docx(Revision(path, (path,), "docx", choice=choice), content)
    if b"%PDF-" in content[:1024]:
        return _read_pdf(Revision(path, (path,), "pdf", choice=choice), content)
    is_text = b"\0" not in content or content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    start = content[:1024].decode(errors="ignore").replace("\0", "").lstrip("\ufeff")
    if is_text and (suffix in (".html", ".htm") or _MARKUP.match(start)):
        return _read_html(path, decode(content, path, LoadContext()))
    if is_text and (suffix == ".json" or re.match(r'\s*\{\s*"format"', start)):
        return _read_json(path, decode(content, path, LoadContext()))
    if is_text and suffix != ".txt" and re.search(rb"(?im)^(\xef\xbb\xbf)?(transmitters|not.applicable) *:", content):
        return _read_spec(path, templates, reader)
    raise ValueError(f"is {'plain text' if is_text else 'a kind of file'} that cannot be compared; {_ACCEPTED}")


def _read_pdf(revision: Revision, content: bytes) -> Revision:
    from mpereport.documents.pdf import opened, redrawn_pages
    from mpereport.documents.pdf_printout import pdf_printout

    with opened(content) as (document, _):
        html = attached[0].decode() if (attached := document.attachments.get(ATTACHMENT)) else None
    revision = _with_stamp(revision, html)
    if revision.html is None:
        return replace(revision, printout=pdf_printout(content))
    if is_intact(content):
        return revision
    section = section_of(pdf_printout(content), Choice(pages=revision.choice.pages), revision.text)
    shown = _as_shown(revision, section)
    rebuilt = None if section.is_excerpt else _built_again(revision.html, section.printout.pdf)
    if rebuilt is None:
        return shown
    # A lab's style sheet may print text that the HTML does not have, such as the numbers of a list.
    if shown.html != html and shown.html != transcribe(revision.html, section_of(pdf_printout(rebuilt), NO_CHOICE)):
        return shown
    pages = redrawn_pages(rebuilt, section.printout.pdf)
    return replace(shown, html=html, redrawn=tuple((f"Page {each}", "as built", "looks different") for each in pages))


def _read_docx(revision: Revision, content: bytes) -> Revision:
    from mpereport.report.word.package import NAMESPACE, SECTION_BOOKMARK

    package = Package(content, _DOCX_PART_BYTES, _DOCX_PART_ELEMENTS)
    if kind := _OTHER_PACKAGES.get(package.main.partition("/")[0]):
        raise ValueError(f"is {kind}; {_ACCEPTED}")
    printout, form = word_printouts(package, SECTION_BOOKMARK)
    if not printout.lines:
        raise ValueError("has no text; check that it is the right file")
    parts = (part for part in package.parts("customXml") if part.tag == f"{{{NAMESPACE}}}report")
    carried = {each.tag.removeprefix(f"{{{NAMESPACE}}}"): each.text or "" for each in next(parts, ())}
    revision = replace(_with_stamp(revision, carried.get("html")), form=form)
    if revision.html is None:
        return replace(revision, printout=printout)
    section = Section(printout, is_excerpt=True) if form else section_of(printout, NO_CHOICE, revision.text)
    shown = _as_shown(revision, section)
    figures = len(revision.root.findall(".//main//svg")) + len(revision.root.findall(".//main//img"))
    if printout.pictures != figures and (form or not section.is_excerpt):
        shown = replace(shown, redrawn=(("Pictures", str(figures), str(printout.pictures)),))
    # A lab's templates may have text that Word was never given. It is not missing if all other words are as built.
    saved, as_built = "\n".join([printout.text, *sorted(printout.margins)]), carried.get("text", "")
    found, expected = (squeezed(each.text).replace("|", "") for each in (shown, revision))
    return replace(shown, html=revision.html) if squeezed(saved) == squeezed(as_built) and found != expected else shown


def _read_spec(path: Path, templates: Path | None, reader: Reader | None) -> Revision:
    reading = LoadContext(reader=reader)
    html = report_html(evaluate(load(path, reading)), templates)
    return _with_stamp(Revision(path, tuple(reading.files), "spec"), html)


def _read_html(path: Path, html: str) -> Revision:
    revision = _with_stamp(Revision(path, (path,), "html"), html)
    if not any(passage.text for passage in revision.passages):
        raise ValueError("has no text; check that it is the right file")
    if revision.stamp is None and "<main>" in html and "</html>" not in html.lower():
        raise ValueError("is incomplete; get a new copy, or build it again")
    return revision


def _read_json(path: Path, text: str) -> Revision:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        place = Place(path, getattr(error, "lineno", None))
        raise InputError(Diagnostic(place, 'is not valid JSON; write it again with "build -f json"')) from None
    return Revision(path, (path,), "json", record=read_record(data))


def _with_stamp(revision: Revision, html: str | None) -> Revision:
    """Gives a revision its HTML, with the results and checksums that the build stamped into it."""
    stamp = stamp_of(html) if html else None
    if stamp is None:
        return replace(revision, html=html if revision.format == "html" else None)
    return replace(revision, html=html, stamp=stamp, record=stamp.record)


def _as_shown(revision: Revision, section: Section) -> Revision:
    """Returns the revision with the text that its file shows, which need not be the text that it carries."""
    html = transcribe(revision.html or "", section)
    return replace(revision, html=html, built_html=revision.html, notes=section.notes)


def _built_again(html: str, saved: bytes) -> bytes | None:
    """Makes the PDF again, to find what was drawn on its pages. Gives None where no PDF can be made."""
    from mpereport.documents.pdf import opened_in_pdfium

    with opened_in_pdfium(saved) as document:
        engine = engine_of(document.get_metadata_value("Producer"))
    try:
        return to_pdf(html, carries_html=False, engine=engine).content
    except Error:
        return None


# Which of two reports is the old one, for files that are dropped on the page together.

_REVISION = re.compile(r"\b(?i:rev(?:ision)?)\b[ .:|]*([A-Z]{1,2}|[A-Z]?\d{1,3}(?:\.\d+)*)\b")
_DATE = re.compile(r"\d{1,2}[ -][A-Za-z]{3,9}\W+\d{4}|[A-Za-z]{3,9}\.? \d{1,2},? \d{4}|\d{4}[-/.]\d\d?[-/.]\d\d?")


def is_earlier(one: Revision, other: Revision) -> bool | None:
    """Tells which of two reports was issued first, by their revisions or else their dates. It may not be known."""
    (label, dates), (other_label, other_dates) = _issue_of(one), _issue_of(other)
    if label and other_label and label != other_label:
        return label < other_label
    if dates and other_dates and max(dates) != max(other_dates):
        return max(dates) < max(other_dates)
    return None if label == other_label else not label


def _issue_of(revision: Revision) -> tuple[list[str], list[date]]:
    """Gives the revision in a form that sorts, with Z before AA and 1.9 before 1.10, and the report's dates."""
    if revision.record:
        label, text = (str(revision.record.inputs.report.get(key) or "") for key in ("revision", "date"))
    else:
        text = "\n".join([*revision.printout.margins, revision.printout.text]) if revision.printout else revision.text
        label = found[1] if (found := _REVISION.search(text)) else ""
    dates = []
    for written, form in product(_DATE.findall(text), ("%d %B %Y", "%d %b %Y", "%B %d %Y", "%b %d %Y", "%Y %m %d")):
        with contextlib.suppress(ValueError):
            dates.append(datetime.strptime(" ".join(re.findall(r"\w+", written)), form).date())
    return [part.zfill(9) for part in re.findall(r"\d+|[^\W\d]+", label.upper())], dates
