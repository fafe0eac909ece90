"""Marks as Word's own editable equations."""

import re

from mpereport.physics.marks import Mark, Marks
from mpereport.report.formats.word.ooxml import xml
from mpereport.report.markup import Element

_SCRIPTS = {"subscript": ("m:sSub", "m:sub"), "superscript": ("m:sSup", "m:sup")}


def office_math(marks: Marks) -> Element:
    return xml("m:oMath", *_drawn(marks))


def _drawn(marks: Marks) -> list[Element]:
    drawn: list[Element] = []
    for mark in marks:
        if mark.kind in _SCRIPTS:
            # Word attaches a script to its base, where HTML just lets it follow.
            whole, script = _SCRIPTS[mark.kind]
            drawn[-1:] = [xml(whole, xml("m:e", *drawn[-1:]), xml(script, *_drawn(mark.body)))]
        elif mark.kind == "text":
            drawn += [_run(piece, is_italic=False) for piece in _pieces(mark.text)]
        else:
            drawn.append(_structure(mark))
    return drawn


def _structure(mark: Mark) -> Element:
    body = _drawn(mark.body)
    match mark.kind:
        case "fraction":
            return xml("m:f", xml("m:num", *body), xml("m:den", *_drawn(mark.below)))
        case "root":
            return xml("m:rad", xml("m:radPr", xml("m:degHide", val=1)), xml("m:deg"), xml("m:e", *body))
        case "brackets":
            return xml("m:d", xml("m:e", *body))
    return _run(mark.text, is_italic=True)


def _pieces(text: str) -> list[str]:
    """Cut at operators, where Word may break a long equation."""
    return [piece for piece in re.split(r" ?([=+×−]) |(?<= )(?=\S+$)", text) if piece]


def _run(text: str, is_italic: bool) -> Element:
    font = xml("w:rPr", xml("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
    is_operator = text in ("=", "+", "×", "−")
    upright = [] if is_italic or is_operator else [xml("m:rPr", xml("m:nor"))]
    return xml("m:r", *upright, font, xml("m:t", text=text))
