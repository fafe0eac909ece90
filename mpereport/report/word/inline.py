"""Writes one HTML element into one Word paragraph: as text, as an editable equation, or as a PNG picture."""

import base64
import io
import re
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import zip_longest

import resvg_py
from docx.oxml.ns import qn
from docx.shared import Length, Mm
from docx.text.paragraph import Paragraph
from lxml import etree
from PIL import Image, ImageOps

from mpereport.diagnostics import Error
from mpereport.physics.math_nodes import Math, MathNode, brackets, one_line, text
from mpereport.report.fonts import FONTS
from mpereport.report.markup import Element, has_class, math_of, text_of
from mpereport.report.word.styles import size_of, xml

_LOGO_MM = (50, 10)
_LOGO_PIXELS = (1500, 300)
_FIGURE_PIXELS = 2100


def add_logo(paragraph: Paragraph, address: str) -> None:
    kind, is_embedded, data = address.partition(";base64,")
    if not is_embedded:
        raise Error(f'the Word document would lack the image "{address[:60]}"; only the logo may be an image')
    content = base64.b64decode(data)
    try:
        image = Image.open(io.BytesIO(_logo_from_svg(content) if "svg" in kind else content))
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except (ValueError, OSError, etree.XMLSyntaxError) as error:
        raise Error(f"the logo can't be drawn for Word ({error}); export it as PNG") from None
    upright.thumbnail(_LOGO_PIXELS)
    upright.save(png := io.BytesIO(), "PNG")
    millimetres_a_pixel = min(most / size for most, size in zip(_LOGO_MM, upright.size, strict=True))
    _add_picture(paragraph, png, Mm(upright.width * millimetres_a_pixel), "Logo")


def add_figure(paragraph: Paragraph, svg: Element, width: Length) -> None:
    # An HTML parser puts names in lower case, and SVG minds it.
    markup = etree.tostring(svg, encoding="unicode", with_tail=False).replace(" viewbox=", " viewBox=")
    png = resvg_py.svg_to_bytes(
        markup, width=_FIGURE_PIXELS, background="#fff", skip_system_fonts=True, font_files=_font_files()
    )
    _add_picture(paragraph, io.BytesIO(png), width, "Figure")


def _logo_from_svg(content: bytes) -> bytes:
    root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    width, height = _LOGO_PIXELS
    family = FONTS[0].family
    return resvg_py.svg_to_bytes(
        etree.tostring(root, encoding="unicode"),
        width=width,
        height=height,
        dpi=96,
        font_files=_font_files(),
        font_family=family,
        sans_serif_family=family,
        serif_family=FONTS[-1].family,
    )


def _font_files() -> list[str]:
    """Lists our fonts, after trying each. resvg would leave out the text of one that it cannot read."""
    for font in FONTS:
        if not font.is_readable():
            raise Error(
                f"{font.file}: this font cannot be loaded, so the pictures in the Word document would have no text; "
                "install mpereport again"
            )
    return [str(font.file) for font in FONTS]


def _add_picture(paragraph: Paragraph, png: io.BytesIO, width: Length, description: str) -> None:
    picture = paragraph.add_run().add_picture(png, width=width)
    picture._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
    picture._inline.docPr.set("descr", description)


_WIDTH_OF_A_CHARACTER = Mm(2.48)  # in an equation
_NO_BREAK_SPACE = "\u00a0"
_FIELDS = {"page": "PAGE", "pages": "NUMPAGES"}
_SCRIPTS = {"sub": "subscript", "sup": "superscript"}


@dataclass(frozen=True)
class _RunStyle:
    is_bold: bool = False
    is_italic: bool = False
    script: str = ""
    is_unbroken: bool = False


def fill_paragraph(paragraph: Paragraph, element: Element, width: Length, is_bold: bool = False) -> None:
    if len(element) == 1 and _is_equation(element[0]) and text_of(element) == text_of(element[0]):
        add_display_equation(paragraph, math_of(element[0]), "left", width // _WIDTH_OF_A_CHARACTER)
    else:
        _RunWriter(paragraph).content(element, _RunStyle(is_bold))


def _is_equation(element: Element) -> bool:
    """Tells an equation from a lone symbol, or from f/1500 in a table."""
    return has_class(element, "math") and "=" in text_of(element)


class _RunWriter:
    """Appends runs to a paragraph, and collapses white space as a browser does."""

    def __init__(self, paragraph: Paragraph) -> None:
        self._paragraph = paragraph
        self._is_line_empty = True
        self._has_pending_space = False

    def content(self, element: Element, style: _RunStyle) -> None:
        self._text(element.text, style)
        for child in element:
            self._element(child, style)
            self._text(child.tail, style)

    def _element(self, element: Element, style: _RunStyle) -> None:
        field = next((code for name, code in _FIELDS.items() if has_class(element, name)), None)
        if element.tag == "br" or (element.tag == "p" and not self._is_line_empty):
            self._paragraph._p.append(xml("w:r", xml("w:br")))
            self._is_line_empty, self._has_pending_space = True, False
        if element.tag == "img":
            add_logo(self._paragraph, element.get("src", ""))
        elif field:
            self._field("1", field, style)
        elif code := element.get("data-field"):
            self._field(element.text or "", code, style)
        elif has_class(element, "math"):
            self._math(math_of(element), style)
        elif element.tag not in ("style", "script"):
            self.content(element, _style_inside(element, style))

    def _field(self, typed: str, code: str, style: _RunStyle) -> None:
        """Writes the number of a page, a caption or an equation as a field. Brackets around it stay text."""
        number = typed.strip("()")
        before, _, after = typed.partition(number)
        self._text(before, style)
        if self._has_pending_space and not self._is_line_empty:
            self._paragraph._p.append(_run(" ", style))
        self._paragraph._p.append(xml("w:fldSimple", _run(number, style), instr=code))
        self._is_line_empty = self._has_pending_space = False
        self._text(after, style)

    def _math(self, nodes: Math, style: _RunStyle) -> None:
        """Writes mathematics in a sentence as text, which wraps and has the sentence's size in every program."""
        for node, following in zip_longest(nodes, nodes[1:]):
            match node.kind:
                case "text":
                    self._text(node.text, style)
                case "variable":
                    self._text(node.text, replace(style, is_italic=True))
                case "subscript" | "superscript":
                    self._math(node.body, replace(style, script=style.script or node.kind))
                case "fraction" if following and _binds_tightly(following):
                    self._math(brackets((node,)), style)
                case "fraction":
                    self._math(_as_one_term(node.body) + text("/") + _as_one_term(node.below), style)
                case "root":
                    self._math(text("√") + brackets(node.body), style)
                case "brackets":
                    self._math(text("(") + node.body + text(")"), style)

    def _text(self, raw: str | None, style: _RunStyle) -> None:
        collapsed = re.sub(r"[ \t\r\n]+", _NO_BREAK_SPACE if style.is_unbroken else " ", raw or "")
        self._has_pending_space |= collapsed.startswith(" ")
        if words := collapsed.strip(" "):
            if self._has_pending_space and not self._is_line_empty:
                words = f" {words}"
            self._paragraph._p.append(_run(words, style))
            self._is_line_empty, self._has_pending_space = False, collapsed.endswith(" ")


def _binds_tightly(node: MathNode) -> bool:
    """Tells whether this node, after a/b, would be read as a part of the denominator."""
    return node.kind != "text" or not node.text.strip()


def _as_one_term(nodes: Math) -> Math:
    """Brackets a numerator or a denominator, unless it is one number or one symbol."""
    on_the_line = [node for node in nodes if node.kind not in _SCRIPTS.values()]
    if len(on_the_line) == 1 and on_the_line[0].kind in ("variable", "brackets"):
        return nodes
    return nodes if re.fullmatch(r"[0-9.]+|[A-Za-z]+", one_line(tuple(on_the_line))) else brackets(nodes)


def _style_inside(element: Element, style: _RunStyle) -> _RunStyle:
    if has_class(element, "unbroken") or has_class(element, "value"):
        style = replace(style, is_unbroken=True)
    if element.tag in ("strong", "b"):
        return replace(style, is_bold=True)
    if element.tag in ("var", "em", "i"):
        return replace(style, is_italic=True)
    return replace(style, script=_SCRIPTS.get(element.tag, style.script))


def _run(words: str, style: _RunStyle) -> Element:
    properties = xml("w:rPr")
    if style.is_bold:
        properties.append(xml("w:b"))
    if style.is_italic:
        properties.append(xml("w:i"))
    if style.script:
        properties.append(xml("w:vertAlign", val=style.script))
    run = xml("w:r", xml("w:t", text=words))
    if len(properties):
        run.insert(0, properties)
    return run


_MATH_SCRIPTS = {"subscript": ("m:sSub", "m:sub"), "superscript": ("m:sSup", "m:sup")}


def add_display_equation(paragraph: Paragraph, nodes: Math, side: str, most_characters: int) -> None:
    """Adds an equation at full size, in lines of its own. LibreOffice would clip a long one, so it is broken here."""
    empty, last = deepcopy(paragraph._p), paragraph._p
    size = size_of(paragraph._p.style)
    for number, line in enumerate(_equation_lines(nodes, most_characters)):
        if number:
            following = deepcopy(empty)
            last.addnext(following)
            last = following
        last.append(xml("m:oMathPara", xml("m:oMathParaPr", xml("m:jc", val=side)), _office_math(line, size)))


def _office_math(nodes: Math, size: float) -> Element:
    """States the size in each run, so that it does not rest on the program's default for equations."""
    equation = xml("m:oMath", *_math_elements(nodes))
    for settings in equation.iter(qn("w:rPr")):
        settings.append(xml("w:sz", val=round(2 * size)))
    return equation


def _equation_lines(nodes: Math, most_characters: int) -> list[Math]:
    sides: list[Math] = [()]
    for node in nodes:
        first, *others = re.split("(?= = )", node.text) if node.kind == "text" else [""]
        sides[-1] += text(first) if others else (node,)
        sides += map(text, others)
    lines = sides[:1]
    for side in sides[1:]:
        if _width(lines[-1] + side) <= most_characters or lines == sides[:1]:
            lines[-1] += side
        else:
            lines.append(text("\u2003") + side)
    return lines


def _width(nodes: Math) -> int:
    return sum(len(node.text) + max(_width(node.body), _width(node.below)) for node in nodes)


def _math_elements(nodes: Math) -> list[Element]:
    elements: list[Element] = []
    for node in nodes:
        if node.kind in _MATH_SCRIPTS:
            # Word attaches a script to its base, where HTML just lets it follow.
            whole, script = _MATH_SCRIPTS[node.kind]
            elements[-1:] = [xml(whole, xml("m:e", *elements[-1:]), xml(script, *_math_elements(node.body)))]
        elif node.kind == "text":
            elements += [_math_run(piece, is_italic=False) for piece in _pieces(node.text)]
        else:
            elements.append(_structure(node))
    return elements


def _structure(node: MathNode) -> Element:
    body = _math_elements(node.body)
    match node.kind:
        case "fraction":
            return xml("m:f", xml("m:num", *body), xml("m:den", *_math_elements(node.below)))
        case "root":
            return xml("m:rad", xml("m:radPr", xml("m:degHide", val=1)), xml("m:deg"), xml("m:e", *body))
        case "brackets":
            return xml("m:d", xml("m:e", *body))
    return _math_run(node.text, is_italic=True)


def _pieces(words: str) -> list[str]:
    """Splits text at its operators, and before its last word, which may be the base of a subscript or exponent."""
    return [piece for piece in re.split(r" ?([=+×−]) |(?<=\S)(?= \S+$)", words) if piece]


def _math_run(words: str, is_italic: bool) -> Element:
    font = xml("w:rPr", xml("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
    is_upright_anyway = re.fullmatch(r"[=+×−]|[0-9.]+", words)
    upright = [] if is_italic or is_upright_anyway else [xml("m:rPr", xml("m:nor"))]
    return xml("m:r", *upright, font, xml("m:t", text=words))
