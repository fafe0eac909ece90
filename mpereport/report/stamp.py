"""Writes and reads the data that a report carries for `diff`, in a comment at the end of its HTML.

That includes checksums of its styles, so what counts as a style must never change.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from mpereport.physics.units import comparable
from mpereport.report.markup import Element, parse, passages
from mpereport.report.record import Record, read_record
from mpereport.report.templating import templates_in
from mpereport.version import VERSION

STAMP_FORMAT = 1
BUILT_IN_OF_1_0 = "3ec9ba47452e507b d4040d21 f1c1d62790eaf37f 9e70efb2"

_OPENING, _CLOSING = "<!-- mpereport data", "-->"
_CHECKSUMS_IN_A_LINE = 8
_UNSAFE_IN_A_COMMENT = re.compile(r"[<>&]|(?<=-)-")


@dataclass(frozen=True)
class Stamp:
    """`wording` is the fingerprint of the templates, and `checksums` has one for each passage as it was built.

    `styles` has a checksum for each style that the build wrote. Release 1.0 did not store them. `built_in` has the
    fingerprint and the style sheet's checksum of that release's own templates.
    """

    record: Record
    wording: str
    checksums: list[str]
    styles: list[str] | None
    release: str
    built_in: list[str]

    @property
    def has_built_in_wording(self) -> bool:
        return self.wording in self.built_in


def stamped(html: str, record: Record, wording: str) -> str:
    root = parse(html)
    data = {
        "stamp": STAMP_FORMAT,
        "results": _without_float_error(record.as_data()),
        "release": VERSION,
        "built_in": _built_in(),
        "wording": wording,
        "checksums": _in_lines([passage.checksum for passage in passages(root)]),
        "styles": _in_lines(sorted({style.checksum for style in styles_of(root)})),
    }
    written = json.dumps(data, indent=0, ensure_ascii=False, allow_nan=False)
    escaped = _UNSAFE_IN_A_COMMENT.sub(lambda found: f"\\u{ord(found[0]):04x}", written)
    return f"{html}{_OPENING}\n{escaped}\n{_CLOSING}\n"


def stamp_of(html: str) -> Stamp | None:
    """Reads a report's stamp, and raises ValueError if it has one that cannot be read."""
    _, found, rest = html.rpartition(_OPENING)
    if not found:
        return None
    try:
        data = json.loads(rest.partition(_CLOSING)[0])
        is_of_a_later_version = data["stamp"] > STAMP_FORMAT
        if not is_of_a_later_version:
            results, wording, checksums = data["results"], str(data["wording"]), " ".join(data["checksums"]).split()
            styles = " ".join(data["styles"]).split() if "styles" in data else None
            release, built_in = str(data.get("release", "1.0")), str(data.get("built_in", BUILT_IN_OF_1_0)).split()
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ValueError("has damaged results data; get a new copy, or build it again") from None
    if is_of_a_later_version:
        raise ValueError("was built by a later version; upgrade mpereport")
    return Stamp(read_record(results), wording, checksums, styles, release, built_in)


@cache
def _built_in() -> str:
    templates, wording = templates_in(None)
    return f"{wording} {Style(' '.join(templates.source('report.css').split())).checksum}"


def _in_lines(checksums: list[str]) -> list[str]:
    starts = range(0, len(checksums), _CHECKSUMS_IN_A_LINE)
    return [" ".join(checksums[start : start + _CHECKSUMS_IN_A_LINE]) for start in starts]


def _without_float_error(data: Any) -> Any:
    """The last digits differ between machines, and the same spec must give the same bytes."""
    return json.loads(json.dumps(data), parse_float=lambda digits: comparable(float(digits)))


PLAIN_TAGS = {"html", "head", "title", "body", "header", "footer", "main", "section", "div", "blockquote", "p", "br"}
PLAIN_TAGS |= {"h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "li", "figure", "figcaption", "img", "meta", "style"}
PLAIN_TAGS |= {"table", "caption", "colgroup", "col", "thead", "tbody", "tfoot", "tr", "th", "td"}
PLAIN_TAGS |= {"span", "bdi", "var", "sub", "sup", "strong", "em", "b", "i"}
_PLAIN_ATTRIBUTES = {"id", "lang", "colspan", "rowspan", "scope", "src", "alt", "charset", "name", "content"}
_PLAIN_ATTRIBUTES |= {"data-paper", "data-first-page", "data-verdict"}


@dataclass(frozen=True)
class Style:
    """Holds the text of a style sheet, or else the opening tags of an element and of its parent."""

    text: str
    is_sheet: bool = False
    first_words: str = ""

    @property
    def checksum(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()[:8]


def styles_of(root: Element) -> set[Style]:
    """Finds all that decides how a report's text is shown: style sheets, scripts, attributes and unusual elements.

    It leaves out what a figure draws, since the checksum of its passage covers that.
    """
    drawn = {each for figure in root.iter("svg") for each in figure.iter() if each.tag not in ("style", "script")}
    found = {Style(_one_line(sheet.text), is_sheet=True) for sheet in root.iter("style")}
    for element in root.iter("*"):
        if element not in drawn and (element.tag not in PLAIN_TAGS or set(element.keys()) - _PLAIN_ATTRIBUTES):
            parent = element.getparent()
            script = _one_line(element.text) if element.tag == "script" else ""
            tags = ("" if parent is None else _opening_tag(parent)) + _opening_tag(element)
            words = "" if script else next((str(each) for each in element.itertext() if each.strip()), "")
            found.add(Style(tags + script, first_words=_one_line(words)[:60]))
    return found


def _opening_tag(element: Element) -> str:
    attributes = sorted((str(name), str(value)) for name, value in element.items() if name not in _PLAIN_ATTRIBUTES)
    return "<" + " ".join([element.tag, *(f'{name}="{_one_line(value)}"' for name, value in attributes)]) + ">"


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split())
