"""Lays out HTML as a PDF with WeasyPrint. It fetches nothing, and the same HTML always gives the same bytes."""

import atexit
import io
import logging
import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from logging.handlers import BufferingHandler
from typing import Any

import weasyprint
import weasyprint.text.ffi
from fontTools.ttLib import TTFont
from weasyprint.text.fonts import FontConfiguration

from mpereport.diagnostics import Diagnostic
from mpereport.report.fonts import FONTS
from mpereport.report.pdf import (
    ATTACHMENT,
    ATTACHMENT_DESCRIPTION,
    Pdf,
    incomplete_pdf,
    lab_font_warning,
    missing_glyph_warnings,
    our_font_warnings,
)

_LAYOUT_TABLES = ("GPOS", "GSUB")


def _prepare_embedding(document: Any) -> None:
    """Has our fonts lose their layout tables when they are added to a document, whose text is laid out by then.

    Without the optional HarfBuzz-Subset library, fontTools reads those tables only to drop them, which takes about as
    long as the layout of a report.
    """
    if not getattr(weasyprint.text.ffi, "harfbuzz_subset", True):
        document.fonts = _DocumentFonts()


class _DocumentFonts(dict[Any, Any]):
    def __setitem__(self, key: Any, font: Any) -> None:
        if getattr(font, "file_content", None) in _our_fonts():
            font.file_content = _without_layout_tables(font.file_content)
        super().__setitem__(key, font)


@cache
def _our_fonts() -> list[bytes]:
    return [font.file.read_bytes() for font in FONTS if font.file.is_file()]


@cache
def _without_layout_tables(content: bytes) -> bytes:
    font, smaller = TTFont(io.BytesIO(content), recalcTimestamp=False), io.BytesIO()
    for table in _LAYOUT_TABLES:
        if table in font:
            del font[table]
    font.save(smaller)
    return smaller.getvalue()


# The fonts and SOURCE_DATE_EPOCH are shared by the whole process, and Pango's font map is not safe in threads.
_ONE_AT_A_TIME = threading.Lock()
_NO_DATE = datetime(1980, 1, 1, tzinfo=UTC)
_MISSING_GLYPH = re.compile(r"\.notdef glyph.*\(U\+([0-9A-F]+)\)", re.DOTALL)
_UNLOADED_FONT = re.compile(r"Font-face .(.*). cannot be loaded")
_STYLE_FAULT = re.compile(r"Ignored|Invalid|Unknown (?:empty )?rule|Error|Parse error|Expected")
_FIRST_PAGE = """<body style="font-family: Source Sans Pro"><h1 style="font-weight: 600">A heading ◆</h1>
<table><tr><td style="font-family: Source Serif Pro">A <i>symbol</i></td></tr></table>"""


def warm_up() -> None:
    """Loads the fonts and the parts of WeasyPrint that a report's layout uses."""
    with _ONE_AT_A_TIME, _captured_log():
        _pages(_FIRST_PAGE, _shared_fonts())


def make_pdf(html: str, carries_html: bool) -> Pdf:
    attachment = weasyprint.Attachment(
        string=html.encode(),
        name=ATTACHMENT,
        description=ATTACHMENT_DESCRIPTION,
        created=_NO_DATE,
        modified=_NO_DATE,
        url_fetcher=_data_only_fetcher(),
    )
    with _ONE_AT_A_TIME, _fixed_date():
        # A lab's own font must not stay loaded for the next report, and is reported only when it is first tried.
        fonts = _load_fonts() if "@font-face" in html.lower() else _shared_fonts()
        with _captured_log() as log:
            document = _pages(html, fonts)
            _prepare_embedding(document)
            content = document.write_pdf(attachments=[attachment] if carries_html else [])
    if errors := _messages(log, logging.ERROR):
        raise incomplete_pdf(errors[0])
    warnings = [
        *fonts.warnings,
        *(lab_font_warning(f'the font "{family}"') for family in _matches(_UNLOADED_FONT, _messages(log))),
        *missing_glyph_warnings(chr(int(code, 16)) for code in _matches(_MISSING_GLYPH, _messages(log))),
    ]
    return Pdf(content, warnings, style_faults=list(filter(_STYLE_FAULT.match, _messages(log))))


@dataclass(frozen=True)
class _Fonts:
    """Holds our fonts as WeasyPrint loaded them, with a warning for each that failed to load."""

    configuration: Any
    faces: Any
    warnings: list[Diagnostic]


def _data_only_fetcher() -> Any:
    """Makes a fetcher that reads no file and no address."""
    return weasyprint.URLFetcher(allowed_protocols={"data"})


def _pages(html: str, fonts: _Fonts) -> Any:
    source = weasyprint.HTML(string=html, url_fetcher=_data_only_fetcher())
    return source.render(stylesheets=[fonts.faces], font_config=fonts.configuration)


def _load_fonts() -> _Fonts:
    configuration = FontConfiguration()
    rules = "".join(font.face_rule(font.file.as_uri()) for font in FONTS)
    with _captured_log() as log:
        faces = weasyprint.CSS(
            string=rules, font_config=configuration, url_fetcher=weasyprint.URLFetcher(allowed_protocols={"file"})
        )
    return _Fonts(configuration, faces, our_font_warnings(_matches(_UNLOADED_FONT, _messages(log))))


@cache
def _shared_fonts() -> _Fonts:
    """Loads the fonts once for all the reports of a run."""
    fonts = _load_fonts()
    atexit.register(fonts.configuration.__del__)  # it keeps copies of the fonts in a temporary folder
    return fonts


def _matches(pattern: re.Pattern[str], messages: list[str]) -> list[str]:
    """Returns what the pattern's group matches in the messages, without repeats."""
    return list(dict.fromkeys(found[1] for message in messages if (found := pattern.match(message))))


@contextmanager
def _captured_log() -> Iterator[list[logging.LogRecord]]:
    """Collects what WeasyPrint logs in this thread. The calling program may use WeasyPrint in another."""
    handler, logger, thread = BufferingHandler(sys.maxsize), logging.getLogger("weasyprint"), threading.get_ident()
    handler.addFilter(lambda record: threading.get_ident() == thread)
    logger.addHandler(handler)
    try:
        yield handler.buffer
    finally:
        logger.removeHandler(handler)


def _messages(log: list[logging.LogRecord], level: int = logging.WARNING) -> list[str]:
    return [re.sub(r"data:\S{60,}", "data:…", each.getMessage()) for each in log if each.levelno == level]


@contextmanager
def _fixed_date() -> Iterator[None]:
    """Sets SOURCE_DATE_EPOCH, without which fontTools puts the time of day into each font that it writes."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
