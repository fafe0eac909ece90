"""Makes a PDF with Edge, Chrome or Chromium, and gives it what a PDF from WeasyPrint has.

A browser cannot repeat an element in the margins. So the header and footer are printed on empty pages of their own,
with the report's markup and styles, and then laid over its pages.
"""

import base64
import io
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import pypdf
import tinycss2
from fontTools.ttLib import TTFont
from lxml import etree
from pypdf.generic import Fit, IndirectObject, TextStringObject

from mpereport.diagnostics import Diagnostic, Error
from mpereport.report.fonts import FONTS
from mpereport.report.markup import HEADINGS, Element, body_of, parse, text_of
from mpereport.report.pdf import (
    ATTACHMENT,
    ATTACHMENT_DESCRIPTION,
    Pdf,
    incomplete_pdf,
    lab_font_warning,
    missing_glyph_warnings,
    our_font_warnings,
)
from mpereport.report.pdf.engines import BROWSER_SETTING, NoEngineError, find_browser

_TIMEOUT_S = 300
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--no-pdf-header-footer",
    "--font-render-hinting=none",  # letters keep the widths that the font gives them
    "--enable-logging",
    # Neither the page nor the browser's own services may reach the network.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-extensions",
    "--disable-quic",
    "--disable-sync",
    # It must not ask for a password, or start itself again and return before the PDF is written.
    "--password-store=basic",
    "--use-mock-keychain",
    "--do-not-de-elevate",
    "--edge-skip-compat-layer-relaunch",
)
_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline' data:"
_OPENING = f'<!DOCTYPE html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
_CONSOLE_LINE = re.compile(r':CONSOLE[^\]]*\] "(.*)')


@dataclass(frozen=True)
class Printout:
    """Holds the PDF, and the messages in which the browser says what it did not load."""

    content: bytes
    messages: list[str]


def print_page(html: str, *, with_bookmarks: bool) -> Printout:
    """Has the browser print one page of HTML, with no window, script or network."""
    browser = find_browser()
    assert browser, "choose_engine() has found it"
    with tempfile.TemporaryDirectory(prefix="mpereport-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        page, pdf, log = folder / "page.html", folder / "page.pdf", folder / "log.txt"
        page.write_bytes(_confined(html).encode())
        log.touch()
        flags = [*_FLAGS, f"--user-data-dir={folder / 'profile'}", f"--log-file={log}", f"--print-to-pdf={pdf}"]
        flags.append("--generate-pdf-document-outline" if with_bookmarks else "--disable-pdf-tagging")
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")  # it does not start as root otherwise
        last_words = _run(browser, [*flags, page.as_uri()], folder / "errors.txt")
        if not pdf.is_file():
            raise _failure(browser, last_words)
        return Printout(pdf.read_bytes(), _CONSOLE_LINE.findall(log.read_text("utf-8", "replace")))


def _confined(html: str) -> str:
    """Puts our policy first, and disarms the page's own http-equiv, which could send the browser to another file.

    A character reference is read as a hyphen in text, but not in the name of an attribute.
    """
    return _OPENING + re.sub(r"(?i)(?<=http)-(?=equiv)", "&#45;", html)


def _run(browser: Path, arguments: list[str], errors: Path) -> str:
    """Runs the browser to its end, and returns the line of its standard error that tells why it may have failed."""
    # It makes a socket in its temporary folder, and the path of a socket may have only about 100 characters.
    environment = os.environ | {"TMPDIR": "."}
    # A pipe would stay open for as long as any of the browser's helper processes lives.
    with errors.open("wb") as output:
        try:
            run = subprocess.run(
                [browser.absolute(), *arguments],
                cwd=errors.parent,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                timeout=_TIMEOUT_S,
            )
        except subprocess.TimeoutExpired:
            raise _failure(browser, f"it did not finish in {_TIMEOUT_S} seconds") from None
        except OSError as error:
            raise _failure(browser, error.strerror or str(error)) from None
    lines = errors.read_text("utf-8", "replace").strip().splitlines()
    lines = [each for each in lines if ":FATAL:" in each][:1] or lines  # what follows that is only its effect
    return lines[-1][:300] if lines else f"it ended with status {run.returncode}"


def _failure(browser: Path, cause: str) -> NoEngineError:
    return NoEngineError(
        f"The PDF was not made, because the browser {browser} did not print it: {cause.rstrip('.')}.\n"
        f'Set {BROWSER_SETTING} to the path of another Edge, Chrome or Chromium, or use "-f html" or "-f docx".'
    )


_HIDE_RUNNING_LINES = "body > header, body > footer { display: none !important; }"

_MARGIN_BOXES = [f"{edge}-{part}" for edge in ("top", "bottom") for part in ("left", "center", "right")]
_MARGIN_BOXES += [f"{edge}-{part}" for edge in ("left", "right") for part in ("top", "middle", "bottom")]
_STYLE = """
html, body { margin: 0 !important; padding: 0 !important; background: none !important; }
.mpereport-sheet { box-sizing: border-box; height: 100vh; overflow: hidden; break-inside: avoid; }
.mpereport-text-area { position: relative; height: 100%; }
.mpereport-header, .mpereport-footer { position: absolute; width: 100%; }
.mpereport-header { bottom: 100%; }
.mpereport-footer { top: 100%; }
"""


def _running_lines_html(html: str, page_count: int) -> str | None:
    """Returns a document of `page_count` pages with only the header and footer, or None if there are neither."""
    root = parse(html)
    body = body_of(root)
    lines = [element for element in body if element.tag in ("header", "footer")]
    if not lines:
        return None
    report_style = "\n".join(style.text or "" for style in root.iter("style") if not style.get("media"))
    first_page = int(body.get("data-first-page") or 1)
    body[:] = [_sheet(lines, first_page + index, page_count) for index in range(page_count)]
    no_boxes = "".join(f"@{box} {{ content: none !important; }}" for box in _MARGIN_BOXES)
    style = f"@page {{ margin: 0 !important; background: none !important; {no_boxes} }}"
    style += _STYLE + "".join(_spacing_rules(report_style))
    return f"{etree.tostring(root, method='html', encoding='unicode')}<style>{style}</style>"


def _sheet(lines: list[Element], number: int, page_count: int) -> Element:
    sheet = etree.Element("div", {"class": "mpereport-sheet"})
    sheet.set("style", f"counter-reset: page {number} pages {page_count}")
    text_area = etree.SubElement(sheet, "div", {"class": "mpereport-text-area"})
    for line in lines:
        etree.SubElement(text_area, "div", {"class": f"mpereport-{line.tag}"}).append(deepcopy(line))
    return sheet


def _spacing_rules(css: str) -> Iterator[str]:
    """Gives each sheet the margins of the report's pages, and the header and footer their distance from the text."""
    for rule in tinycss2.parse_stylesheet(css):
        if rule.type != "at-rule" or rule.lower_at_keyword != "page" or tinycss2.serialize(rule.prelude).strip():
            continue
        for item in tinycss2.parse_blocks_contents(rule.content or []):
            if item.type == "declaration" and item.lower_name.startswith("margin"):
                padding = item.lower_name.replace("margin", "padding")
                yield f".mpereport-sheet {{ {padding}: {tinycss2.serialize(item.value)}; }}"
            elif item.type == "at-rule":
                declarations = tinycss2.serialize(item.content or [])
                for line in ("header", "footer"):
                    if f"element({line})" in declarations:
                        yield f".mpereport-{line} {{ {declarations} }}"


# This sheet gives a header and footer to a person who prints the HTML by hand.
_STYLE_FOR_PRINTING_BY_HAND = re.compile(r'<style id="browser-print".*?</style>', re.DOTALL)
_REFUSED = re.compile(r"(?:Loading|Refused to load) the (image|stylesheet|font) '([^']*)'")
_UNREADABLE_FONT = "Failed to decode downloaded font"


def make_pdf(html: str, carries_html: bool) -> Pdf:
    root = parse(html)
    page = f"<style>{_font_faces()}</style>" + _STYLE_FOR_PRINTING_BY_HAND.sub("", html)
    body = print_page(f"{page}<style>{_HIDE_RUNNING_LINES}</style>", with_bookmarks=True)
    reader, writer = pypdf.PdfReader(io.BytesIO(body.content)), pypdf.PdfWriter()
    writer.append(reader, import_outline=False)
    messages = list(body.messages)
    if running_html := _running_lines_html(page, len(writer.pages)):
        running_lines = print_page(running_html, with_bookmarks=False)
        messages += running_lines.messages
        _lay_over(writer, running_lines)
    warnings = [
        *our_font_warnings(font.family for font in FONTS if not font.is_readable()),
        *_check_loading(messages),
        *missing_glyph_warnings(_undrawn_characters(root, writer)),
    ]
    _copy_bookmarks(reader, writer, root)
    _set_metadata(reader, writer, root)
    if carries_html:
        writer.add_attachment(ATTACHMENT, html.encode()).description = TextStringObject(ATTACHMENT_DESCRIPTION)
    writer.write(content := io.BytesIO())
    return Pdf(content.getvalue(), warnings)


@cache
def _font_faces() -> str:
    return "".join(
        font.face_rule(f"data:font/ttf;base64,{base64.b64encode(font.file.read_bytes()).decode()}")
        for font in FONTS
        if font.is_readable()
    )


def _lay_over(writer: pypdf.PdfWriter, running_lines: Printout) -> None:
    sheets = pypdf.PdfReader(io.BytesIO(running_lines.content)).pages
    if len(sheets) != len(writer.pages):
        raise Error("the browser cannot place the header and footer; check the rules for html and body in report.css")
    for page, sheet in zip(writer.pages, sheets, strict=True):
        page.merge_page(sheet)
        page.compress_content_streams()
    writer.compress_identical_objects()  # this also drops the streams that were replaced


def _check_loading(messages: list[str]) -> list[Diagnostic]:
    """Raises an error for an image or a style sheet that was not loaded, and returns a warning for each font."""
    fonts = []
    for message in messages:
        if refused := _REFUSED.match(message):
            kind, address = refused.groups()
            if kind != "font":
                raise incomplete_pdf(f'the {kind} "{address[:80]}" was not loaded')
            fonts.append(f'the font "{address.rpartition("/")[2][:80]}"')
        elif message.startswith(_UNREADABLE_FONT):
            fonts.append("a font in report.css")
    return [lab_font_warning(font) for font in dict.fromkeys(fonts)]


def _undrawn_characters(root: Element, writer: pypdf.PdfWriter) -> list[str]:
    """Lists the characters for which the browser found no font. It does not report them, but draws glyph 0."""
    unusual = [each for each in dict.fromkeys(text_of(body_of(root))) if ord(each) not in _characters_of_our_font()]
    if not unusual:
        return []
    drawn = "".join(page.extract_text() for page in writer.pages)
    return [each for each in unusual if each not in drawn] if "\0" in drawn else []


@cache
def _characters_of_our_font() -> frozenset[int]:
    if not FONTS[0].is_readable():
        return frozenset()
    with TTFont(FONTS[0].file) as font:
        return frozenset(font.getBestCmap())


def _copy_bookmarks(reader: pypdf.PdfReader, writer: pypdf.PdfWriter, root: Element) -> None:
    headings = [text_of(each) for each in root.iter(*HEADINGS)]

    def copy(items: list[Any], parent: IndirectObject | None) -> None:
        latest = parent
        for item in items:
            if isinstance(item, list):
                copy(item, latest)
                continue
            title = _take_heading(item.title, headings)
            page = reader.get_destination_page_number(item)
            place = Fit.xyz(left=item.left, top=item.top)
            latest = writer.add_outline_item(title=title, page_number=page, parent=parent, fit=place)

    copy(reader.outline, None)


def _take_heading(title: str, headings: list[str]) -> str:
    """Removes and returns the first heading that has the characters of a bookmark's title.

    The browser drops the space at a line's end, and repeats the words of a heading that it moved to the next page.
    """
    characters = set("".join(title.split()))
    for index, heading in enumerate(headings):
        if set("".join(heading.split())) == characters:
            return headings.pop(index)
    return title


def _set_metadata(reader: pypdf.PdfReader, writer: pypdf.PdfWriter, root: Element) -> None:
    """Keeps the title and the producer, and drops the dates, so that the same report gives the same bytes."""
    author = root.find("head/meta[@name='author']")
    metadata = {
        "/Title": root.findtext("head/title"),
        "/Author": None if author is None else author.get("content"),
        "/Producer": reader.metadata.producer if reader.metadata else None,
    }
    writer.metadata = {key: value for key, value in metadata.items() if value}
