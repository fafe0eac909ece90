"""Writes HTML tables as Word tables. Numbered equations, the header and the footer are laid out as tables too."""

import math
import unicodedata
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass

from docx.blkcntnr import BlockItemContainer
from docx.shared import Length, Mm, Pt, Twips
from docx.text.paragraph import Paragraph
from lxml import etree

from mpereport.physics.math_nodes import joined
from mpereport.report.markup import Element, has_class, math_of, text_of
from mpereport.report.word.inline import add_display_equation, fill_paragraph
from mpereport.report.word.styles import (
    ACCENT,
    CELL_MARGIN,
    TEXT_INDENT,
    block_keeps_with_next,
    cell_style,
    is_in_head,
    rows_kept_with_next,
    size_of,
    xml,
)

_FIXED_SHARES = {"facts": (2, 4, 2, 4), "legend": (1, 7, 1, 7), "working": (1, 4)}
_LONGEST_UNBROKEN = Mm(30).twips
_SUBSTITUTE_FONT = 1.2  # where Arial is missing, the font in its place may be this much wider
_NARROW_PAGE = Mm(173)
_LINE_MARK = "\ue000"
_BOLD = 1.07
# The widths of Arial's characters, roughly, as fractions of its size. Digits and most small letters have 0.56.
_EMS = {**dict.fromkeys(" .,:;/()[]ftrijlI-²³", 0.3), **dict.fromkeys("mwMW%◆✓", 0.87), "_": 0, "^": 0}


@dataclass(frozen=True)
class _Need:
    """Gives the widths in twips that keep a cell's words whole, that hold it in two lines, and in one line."""

    words: float
    two_lines: float
    one_line: float


def column_widths(table: Element, rows: list[Element], width: Length) -> Sequence[float]:
    """Returns the twips that each column needs. No number is broken, and names get the room that is left."""
    count = max(sum(map(column_span, row)) for row in rows)
    for name, shares in _FIXED_SHARES.items():
        if has_class(table, name) and len(shares) == count:
            return divide(width, shares)
    full_rows = [row for row in rows if len(row) == count]
    if not full_rows:
        return divide(width, [1] * count)
    columns = [[_need(table, row[column]) for row in full_rows] for column in range(count)]
    widths = [max(cell.words for cell in column) for column in columns]
    two_lines = [max(cell.two_lines for cell in column) for column in columns]
    in_any_font = [each * _SUBSTITUTE_FONT for each in widths]
    if width < _NARROW_PAGE or has_class(table, "overview"):  # smaller type is better there than broken numbers
        widths = list(map(max, two_lines, in_any_font))
    for wishes in (two_lines, in_any_font, [max(cell.one_line for cell in column) for column in columns]):
        widths = _widened(widths, wishes, width.twips)
    return widths


def divide(width: Length, shares: Sequence[float]) -> list[int]:
    return [int(width.twips * share / sum(shares)) for share in shares]


def column_span(cell: Element) -> int:
    typed = cell.get("colspan", "")
    return int(typed) if typed.isdecimal() else 1


def _widened(widths: list[float], wishes: list[float], total: int) -> list[float]:
    """Moves each width towards its wish, as far as the total allows."""
    lacks = [max(wish - width, 0) for width, wish in zip(widths, wishes, strict=True)]
    room = total - sum(widths)
    if room <= 0 or not any(lacks):
        return widths
    granted = min(room / sum(lacks), 1)
    return [width + lack * granted for width, lack in zip(widths, lacks, strict=True)]


def _need(table: Element, cell: Element) -> _Need:
    twips_an_em: float = Pt(size_of(cell_style(table, cell))).twips * _BOLD  # any row may be the marked one
    padding: float = 2 * CELL_MARGIN.twips + (TEXT_INDENT.twips if has_class(cell, "text") else 0)

    def measured(words: list[str]) -> float:
        return padding + twips_an_em * sum(map(_ems, " ".join(words)))

    words = text_of(cell).split(" ")
    longest_word = min(max(measured([word]) for word in words), _LONGEST_UNBROKEN)
    if cell.tag == "th":
        return _Need(longest_word, longest_word, longest_word)
    one_line = max(measured([line]) for line in _lines_of(cell))
    if not has_class(cell, "name") and not has_class(cell, "text"):
        return _Need(min(one_line, _LONGEST_UNBROKEN), one_line, one_line)  # a number stays with its unit
    return _Need(longest_word, min((one_line + longest_word) / 2, one_line), one_line)


def _lines_of(cell: Element) -> list[str]:
    if cell.find("br") is None:
        return [text_of(cell)]
    cell = deepcopy(cell)
    for line_break in cell.findall("br"):
        line_break.tail = f"{_LINE_MARK}{line_break.tail or ''}"
    return [line.strip() for line in text_of(cell).split(_LINE_MARK)]


def _ems(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1
    return _EMS.get(character, 0.69 if character.isupper() else 0.56)


@dataclass(frozen=True)
class _Border:
    """Describes the line along one edge. Its size is in eighths of a point."""

    edge: str
    size: int
    colour: str


_GRID_BORDERS = (_Border("top", 8, ACCENT), _Border("bottom", 4, ACCENT), _Border("insideH", 2, "AAAAAA"))
_SIGNATURE_BORDERS = (_Border("top", 4, "000000"), _Border("right", 48, "FFFFFF"))  # white parts the lines
_TINT = "E7EEF6"
_WIDTH_OF_A_CHARACTER = Mm(2.28)  # in a numbered equation
_SMALLEST_SCALE = 0.8


def add_table(container: BlockItemContainer, table: Element, width: Length) -> None:
    rows = [row for row in table.iter("tr") if len(row)]
    if not rows:
        return
    needs = column_widths(table, rows, width)
    widths = divide(width, needs)
    scale = max(round(width.twips / sum(needs), 2), _SMALLEST_SCALE)
    word_table = _add_empty_table(container, widths, _GRID_BORDERS if has_class(table, "grid") else ())
    kept_with_next = rows_kept_with_next(table, rows)
    for row in rows:
        word_row = _add_row(word_table, repeats=is_in_head(row))
        column = 0
        for cell in row:
            span = column_span(cell)
            cell_width = Twips(sum(widths[column : column + span]))
            paragraph = _add_cell(container, word_row, cell_width.twips, _cell_settings(table, cell))
            _format(paragraph, cell_style(table, cell), _alignment(table, cell), row in kept_with_next)
            if column and has_class(cell, "text"):
                paragraph.paragraph_format.left_indent = TEXT_INDENT
            is_bold = _is_marked(cell) or (cell.tag == "th" and has_class(table, "grid"))
            fill_paragraph(paragraph, cell, cell_width, is_bold)
            if scale < 1:
                for run in paragraph.runs:
                    run.font.size = Pt(math.floor(2 * scale * size_of(cell_style(table, cell))) / 2)
            column += span


def add_equation(container: BlockItemContainer, element: Element, width: Length) -> None:
    keeps_with_next = block_keeps_with_next(element)
    element, label = deepcopy(element), etree.Element("span")
    label.extend([each for each in element.iter() if has_class(each, "label")])
    parts = [each for each in element.iter() if has_class(each, "math") or has_class(each, "condition")]
    nodes = joined("\u2003\u2003", [math_of(part) for part in parts])
    widths = divide(width, (1, 14, 1))
    row = _add_row(_add_empty_table(container, widths, ()))
    paragraphs = [_add_cell(container, row, each, [xml("w:vAlign", val="center")]) for each in widths]
    for paragraph, side in zip(paragraphs, ("left", "center", "right"), strict=True):
        _format(paragraph, "Equation", side, keeps_with_next)
    add_display_equation(paragraphs[1], nodes or math_of(element), "center", width // _WIDTH_OF_A_CHARACTER)
    fill_paragraph(paragraphs[2], label, width)


def add_running_line(container: BlockItemContainer, element: Element, width: Length) -> None:
    """Adds a header or a footer as one row of two cells, the left and the right."""
    is_header = element.tag == "header"
    widths = divide(width, (2, 5) if is_header else (5, 1))
    border = _Border("bottom", 4, ACCENT) if is_header else _Border("top", 4, "999999")
    row = _add_row(_add_empty_table(container, widths, [border]))
    for side, each in zip(("left", "right"), widths, strict=True):
        paragraph = _add_cell(container, row, each, [xml("w:vAlign", val="bottom")])
        _format(paragraph, element.tag.title(), side)
        content = etree.Element("div")
        content.extend(deepcopy(part) for part in element if has_class(part, "right") == (side == "right"))
        fill_paragraph(paragraph, content, width)
    container._element.append(container.paragraphs[0]._p)  # Word needs a paragraph last


def _add_empty_table(container: BlockItemContainer, widths: Sequence[int], borders: Sequence[_Border]) -> Element:
    settings = xml(
        "w:tblPr",
        xml("w:tblW", w=sum(widths), type="dxa"),
        _borders("w:tblBorders", borders),
        xml("w:tblLayout", type="fixed"),
        xml("w:tblCellMar", *(xml(side, w=CELL_MARGIN.twips, type="dxa") for side in ("w:left", "w:right"))),
    )
    table = xml("w:tbl", settings, xml("w:tblGrid", *(xml("w:gridCol", w=each) for each in widths)))
    container._element._insert_tbl(table)  # type: ignore[arg-type]
    before = table.getprevious()
    if before is not None and before.tag == table.tag:
        # Word would join two tables that touch.
        table.addprevious(xml("w:p", xml("w:pPr", xml("w:spacing", after=0, line=20, lineRule="exact"))))
    return table


def _add_row(table: Element, repeats: bool = False) -> Element:
    settings = xml("w:trPr", xml("w:cantSplit"))
    if repeats:
        settings.append(xml("w:tblHeader"))
    table.append(row := xml("w:tr", settings))
    return row


def _add_cell(container: BlockItemContainer, row: Element, width: int, settings: list[Element]) -> Paragraph:
    paragraph = xml("w:p")
    row.append(xml("w:tc", xml("w:tcPr", xml("w:tcW", w=width, type="dxa"), *settings), paragraph))
    return Paragraph(paragraph, container)  # type: ignore[arg-type]


def _format(paragraph: Paragraph, style: str, side: str, keeps_with_next: bool = False) -> None:
    settings = xml("w:pPr", xml("w:pStyle", val=style))
    if keeps_with_next:
        settings.append(xml("w:keepNext"))
    settings.append(xml("w:jc", val=side))
    paragraph._p.append(settings)


def _cell_settings(table: Element, cell: Element) -> list[Element]:
    """Lists a cell's properties in the order that Word demands."""
    settings = []
    if column_span(cell) > 1:
        settings.append(xml("w:gridSpan", val=column_span(cell)))
    if has_class(table, "signatures"):
        settings.append(_borders("w:tcBorders", _SIGNATURE_BORDERS))
    elif is_in_head(cell):
        settings.append(_borders("w:tcBorders", [_Border("bottom", 6, ACCENT)]))
    if _is_marked(cell):
        settings.append(xml("w:shd", val="clear", color="auto", fill=_TINT))
    if is_in_head(cell):
        settings.append(xml("w:vAlign", val="bottom"))
    else:
        settings.append(xml("w:vAlign", val="top" if has_class(table, "facts") else "center"))
    return settings


def _borders(tag: str, borders: Sequence[_Border]) -> Element:
    return xml(
        tag, *(xml(f"w:{each.edge}", val="single", sz=each.size, space=0, color=each.colour) for each in borders)
    )


def _is_marked(cell: Element) -> bool:
    return any(has_class(each, "marked") for each in (cell, *cell.iterancestors("tr")))


def _alignment(table: Element, cell: Element) -> str:
    if not has_class(table, "grid") or has_class(cell, "name") or has_class(cell, "text") or column_span(cell) > 1:
        return "left"
    return "center" if has_class(table, "limits") else "right"
