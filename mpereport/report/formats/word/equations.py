"""Marks as Word's own editable equations."""

import re
from copy import deepcopy

from docx.text.paragraph import Paragraph

from mpereport.physics.marks import Mark, Marks, text
from mpereport.report.content import Element
from mpereport.report.formats.word.ooxml import xml

_SCRIPTS = {"subscript": ("m:sSub", "m:sub"), "superscript": ("m:sSup", "m:sup")}


def office_math(marks: Marks) -> Element:
    return xml("m:oMath", *_drawn(marks))


def display(paragraph: Paragraph, marks: Marks, side: str, most_characters: int) -> None:
    """At full size, which takes a paragraph of its own. LibreOffice clips a long equation, so it is broken here."""
    empty, last = deepcopy(paragraph._p), paragraph._p
    for number, line in enumerate(_lines(marks, most_characters)):
        if number:
            last.addnext(last := deepcopy(empty))
        last.append(xml("m:oMathPara", xml("m:oMathParaPr", xml("m:jc", val=side)), office_math(line)))


def _lines(marks: Marks, most_characters: int) -> list[Marks]:
    sides: list[Marks] = [()]
    for mark in marks:
        first, *others = re.split("(?= = )", mark.text) if mark.kind == "text" else [""]
        sides[-1] += text(first) if others else (mark,)
        sides += map(text, others)
    lines = sides[:1]
    for side in sides[1:]:
        if _width(lines[-1] + side) <= most_characters or len(lines[-1]) < len(sides[0]) + 1:
            lines[-1] += side
        else:
            lines.append(text("\u2003") + side)
    return lines


def _width(marks: Marks) -> int:
    return sum(len(mark.text) + max(_width(mark.body), _width(mark.below)) for mark in marks)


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


def _pieces(words: str) -> list[str]:
    """Cut at operators, and before the last word, which a script may follow."""
    return [piece for piece in re.split(r" ?([=+×−]) |(?<=\S)(?= \S+$)", words) if piece]


def _run(words: str, is_italic: bool) -> Element:
    font = xml("w:rPr", xml("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
    is_upright_anyway = re.fullmatch(r"[=+×−]|[0-9.]+", words)
    upright = [] if is_italic or is_upright_anyway else [xml("m:rPr", xml("m:nor"))]
    return xml("m:r", *upright, font, xml("m:t", text=words))
