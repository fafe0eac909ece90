"""The content of one HTML element as the content of one Word paragraph."""

import re
from dataclasses import dataclass, replace

from docx.text.paragraph import Paragraph

from mpereport.report.formats.word.equations import office_math
from mpereport.report.formats.word.ooxml import xml
from mpereport.report.formats.word.pictures import add_logo
from mpereport.report.markup import Element, has_class, marks_of, text_of

_FIELDS = {"page": "PAGE", "pages": "NUMPAGES"}
_SCRIPTS = {"sub": "subscript", "sup": "superscript"}


@dataclass(frozen=True)
class Look:
    is_bold: bool = False
    is_italic: bool = False
    script: str = ""


def fill(paragraph: Paragraph, element: Element, is_bold: bool = False) -> None:
    _Writer(paragraph).content(element, Look(is_bold))
    content = [child for child in paragraph._p if not child.tag.endswith("}pPr")]
    if len(content) == 1 and content[0].tag.endswith("}oMath"):
        # Alone in its paragraph, an equation is set at full size.
        side = "left" if element.tag == "td" else "center"
        paragraph._p.append(xml("m:oMathPara", xml("m:oMathParaPr", xml("m:jc", val=side)), content[0]))


class _Writer:
    """Folds white space as a browser does."""

    def __init__(self, paragraph: Paragraph) -> None:
        self._paragraph = paragraph
        self._is_line_empty = True
        self._owes_space = False

    def content(self, element: Element, look: Look) -> None:
        self._text(element.text, look)
        for child in element:
            self._element(child, look)
            self._text(child.tail, look)

    def _element(self, element: Element, look: Look) -> None:
        field = next((code for name, code in _FIELDS.items() if has_class(element, name)), None)
        if element.tag == "br" or (element.tag == "p" and not self._is_line_empty):
            self._paragraph._p.append(xml("w:r", xml("w:br")))
            self._is_line_empty, self._owes_space = True, False
        if element.tag == "img":
            add_logo(self._paragraph, element.get("src", ""))
        elif field:
            self._put(xml("w:fldSimple", _run("1", look), instr=field), look)
        elif has_class(element, "math") and "=" in text_of(element):  # a lone symbol, or f/1500, is text
            self._put(office_math(marks_of(element)), look)
        elif element.tag not in ("style", "script"):
            self.content(element, _inside(element, look))

    def _text(self, raw: str | None, look: Look) -> None:
        text = re.sub(r"[ \t\r\n]+", " ", raw or "")
        self._owes_space |= text.startswith(" ")
        if words := text.strip(" "):
            lead = " " * (self._owes_space and not self._is_line_empty)
            self._paragraph._p.append(_run(lead + words, look))
            self._is_line_empty, self._owes_space = False, text.endswith(" ")

    def _put(self, content: Element, look: Look) -> None:
        if self._owes_space and not self._is_line_empty:
            self._paragraph._p.append(_run(" ", look))
        self._paragraph._p.append(content)
        self._is_line_empty = self._owes_space = False


def _inside(element: Element, look: Look) -> Look:
    if element.tag in ("strong", "b"):
        return replace(look, is_bold=True)
    if element.tag in ("var", "em", "i"):
        return replace(look, is_italic=True)
    return replace(look, script=_SCRIPTS.get(element.tag, look.script))


def _run(text: str, look: Look) -> Element:
    settings = [xml(tag) for tag, is_on in (("w:b", look.is_bold), ("w:i", look.is_italic)) if is_on]
    settings += [xml("w:vertAlign", val=look.script)] if look.script else []
    return xml("w:r", *([xml("w:rPr", *settings)] if settings else []), xml("w:t", text=text))
