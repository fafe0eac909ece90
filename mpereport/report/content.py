"""What stands inside one HTML element, as text, or as the marks that its mathematics was drawn from.

Rendered reports hold checksums of this text, so it must never change.
"""

import re
from typing import TypeAlias

from lxml import etree

from mpereport.physics.marks import Mark, Marks, one_line, text

Element: TypeAlias = etree._Element

UNSEEN = {"style", "script", "template"}
_DIGITS = re.compile(r"[−-]?[0-9][0-9.]*")


def has_class(element: Element, name: str) -> bool:
    return name in element.get("class", "").split()


def text_of(element: Element, masked: bool = False) -> str:
    """`masked` puts # for each value that came from the spec or the calculation."""
    is_plain = len(element) == 0
    line = " ".join((element.text or "" if is_plain else one_line(marks_of(element, masked))).split())
    return _DIGITS.sub("#", line) if masked and element.tag in ("td", "svg") else line


def marks_of(element: Element, masked: bool = False, without: Element | None = None) -> Marks:
    """The content of any element. For mathematics, these are the marks that the template drew."""
    marks = _text(element.text)
    for child in element:
        marks += (() if child is without else _marks(child, masked)) + _text(child.tail)
    return marks


def _marks(element: Element, masked: bool) -> Marks:
    if element.tag in UNSEEN:
        return ()
    if masked and (element.tag == "bdi" or has_class(element, "value")):
        return text("#")
    if has_class(element, "fraction") and len(element):
        body = _trimmed(marks_of(element, masked, without=element[-1]))
        return (Mark("fraction", body=body, below=marks_of(element[-1], masked)),)
    body = marks_of(element, masked)
    if masked and has_class(element, "math"):
        return text(_DIGITS.sub("#", one_line(body)))
    if has_class(element, "root") and body[:1] == text("√"):
        return (Mark("root", body=body[1:]),)
    if has_class(element, "brackets") and body[:1] + body[-1:] == text("(") + text(")"):
        return (Mark("brackets", body=body[1:-1]),)
    if has_class(element, "mark"):
        return text(f"[{one_line(body)}]")
    match element.tag:
        case "var":
            return (Mark("variable", one_line(body)),)
        case "sub" | "sup":
            return (Mark("subscript" if element.tag == "sub" else "superscript", body=body),)
        case "br" | "text":
            return text(" ") + body
    return body


def _text(raw: str | None) -> Marks:
    return text(re.sub(r"\s+", " ", raw)) if raw else ()


def _trimmed(marks: Marks) -> Marks:
    """Without the line breaks that the markup has around a numerator."""
    inked = [index for index, mark in enumerate(marks) if mark != Mark("text", " ")]
    return marks[inked[0] : inked[-1] + 1] if inked else ()
