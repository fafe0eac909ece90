"""Lists the tables of a PDF. A table that runs over pages is joined, and running headers and footers are left out."""

import io
import logging
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TypeAlias

import pdfplumber

from mpereport.diagnostics import Diagnostic, Place
from mpereport.documents import pdf
from mpereport.spec.bounds import MEGABYTE
from mpereport.tables.formats.pdf_page import NEAR, RuledCell, RuledTable, TextLine, contents_of
from mpereport.tables.grid import ROWS_SEARCHED, Cell, Grid, Merge, Sheet, UnusableTable, settle_decimal_sign

_Item: TypeAlias = RuledTable | TextLine

_DRAWN_BYTES = 15 * MEGABYTE  # of all pages; finding tables is far slower than reading text
_MARGIN = 0.2  # the share of a page's height, at its top and at its bottom, in which a running header may stand
_PAGE_NUMBER = re.compile(
    r"(?i)(\b(page|seite|sheet)|第)\W*(no\W*)?\d+(\W*(of|von)?\W*\d+)?|\d+\W*(\bof\b|/)\W*\d+$|^\W*\d+\W*$"
)
_CONTINUED = re.compile(r"(?i)\bcontinued\b|\bcont('d|\.|\))|续|續")
_NUMBER = re.compile(r"[-−–+±<≤]?\s?\d[\d.,\s~–±/-]*(%|[kMG]Hz|dB[mid]?|m?W|c?m)?")
_USE_THE_SOURCE = "name the Word or Excel file that it was made from, or type the rows into the spec"
_OVER_A_BREAK = "the cell seems to be merged over a page break"

logging.getLogger("pdfminer").addHandler(logging.NullHandler())  # it logs each flaw that it reads past


@dataclass
class _Table:
    """`pages` has the page of each row. A table with a `refusal` is listed, but cannot be read."""

    caption: str
    rows: list[list[str]]
    pages: list[int]
    cells: list[RuledCell] = field(default_factory=list)
    refusal: str = ""
    notes: list[str] = field(default_factory=list)


def read_pdf_tables(content: bytes, path: Path) -> list[Sheet]:
    """Raises ValueError."""
    sheets = []
    for number, table in enumerate(_tables(content), start=1):
        fill, pages = partial(_fill, table, number), tuple(dict.fromkeys(table.pages))
        sheets.append(Sheet(path, str(number), fill, "table", caption=table.caption, notes=table.notes, pages=pages))
    return sheets


def _tables(content: bytes) -> list[_Table]:
    pages: list[list[_Item]] = []
    margins: list[list[_Item]] = []
    is_scan = False
    with (
        pdf.opened_within_bounds(content, _DRAWN_BYTES) as (_, unlocked),
        pdf.opened_in_pdfium(unlocked) as drawn,
        pdfplumber.open(io.BytesIO(unlocked)) as document,
    ):
        for page, drawing in zip(document.pages, drawn, strict=True):
            pages.append(contents_of(page, pdf.picture_of(drawing)) if page.chars else [])
            top, bottom = (page.bbox[1] + share * page.height for share in (_MARGIN, 1 - _MARGIN))
            margins.append([each for each in pages[-1] if each.box.bottom < top or each.box.top > bottom])
            is_scan |= pdf.is_mostly_a_picture(drawing)
            page.close()
            drawing.close()
    tables = list(_joined(_without_running(pages, margins)))
    if not tables and (is_scan or not any(pages)):
        raise ValueError(f"is a scan or a picture, so its tables cannot be read; {_USE_THE_SOURCE}")
    if not tables:
        raise ValueError(f"has no table with lines around its cells; {_USE_THE_SOURCE}")
    return tables


def _rows_of(item: _Item) -> list[list[str]]:
    return item.rows if isinstance(item, RuledTable) else [item.fields]


def _count_numbers(texts: list[str]) -> int:
    return sum(bool(_NUMBER.fullmatch(text)) for text in texts)


def _without_running(pages: list[list[_Item]], margins: list[list[_Item]]) -> Iterator[list[_Item]]:
    """A running header or footer stands in the margin of most pages, or of three, and only its page number changes."""

    def wording(item: _Item) -> str:
        lines = (" ".join(" ".join(row).split()) for row in _rows_of(item))
        return "".join(_PAGE_NUMBER.sub("", line) for line in lines)

    counts = Counter(text for items in margins for text in set(map(wording, items)))
    least = max(2, min(3, len(pages) // 2 + 1))
    for items, in_margin in zip(pages, margins, strict=True):
        recurring = (each for each in in_margin if counts[wording(each)] >= least or not wording(each))
        running = [each for each in recurring if all(_count_numbers(row) < 3 for row in _rows_of(each))]
        yield [each for each in items if each not in running and any(_rows_of(each))]


def _joined(pages: Iterator[list[_Item]]) -> Iterator[_Table]:
    """Yields each table when it begins, and adds to it what follows on later pages."""
    caption, unended, notes = "", None, list[str]()
    for page, items in enumerate(pages, start=1):
        for is_spaced, group in groupby(items, lambda each: isinstance(each, TextLine) and len(each.fields) > 1):
            run = list(group)
            rows = [row for item in run for row in _rows_of(item)]
            if is_spaced and any(_count_numbers(row[1:]) > 1 for row in rows):
                cause = "has no lines between its cells, so its columns cannot be told apart with certainty"
                yield _Table(caption, rows, [page] * len(rows), refusal=cause)
                caption, unended = "", None
                continue
            for item in run:
                if isinstance(item, TextLine):
                    notes.append(caption := " ".join(item.fields))
                    unended = unended if _CONTINUED.search(caption) else None
                    continue
                if not (unended and unended.pages[-1] == page - 1 and _goes_on(unended, item)):
                    yield (unended := _Table(caption, [], []))
                _append(unended, item, page)
                caption, notes = "", unended.notes


def _sides(cells: list[RuledCell]) -> list[float]:
    """Lists where the columns begin and end."""
    sides: list[float] = []
    for side in sorted({side for cell in cells for side in (cell.left, cell.right)}):
        if not sides or side - sides[-1] > NEAR:
            sides.append(side)
    return sides


def _goes_on(table: _Table, piece: RuledTable) -> bool:
    """A table goes on if the next page begins with the same columns, under its own headings or under none."""
    before, after, both = _sides(table.cells), _sides(piece.cells), _sides(table.cells + piece.cells)
    fewer, more = sorted((len(before), len(after)))
    if abs(before[-1] - after[-1]) > NEAR or len(both) > more or 3 * fewer < 2 * more:
        return False
    first = piece.rows[_count_repeated_rows(table, piece) :][:1]
    has_other_headings = first and 2 * len(first[0]) >= more and not re.search(r"(?m)^\W?\d", "\n".join(first[0]))
    return not (has_other_headings and any(map(_count_numbers, table.rows)))


def _count_repeated_rows(table: _Table, piece: RuledTable) -> int:
    count = 0
    for one, other in zip(table.rows, piece.rows, strict=False):
        if one != other or _count_numbers(one) > 2:
            break
        count += 1
    while any(cell.top <= count < cell.bottom for cell in piece.cells):
        count -= 1
    return count


def _append(table: _Table, piece: RuledTable, page: int) -> None:
    repeated, last = _count_repeated_rows(table, piece), len(table.rows)
    shift = last - repeated
    cells = [replace(c, top=c.top + shift, bottom=c.bottom + shift) for c in piece.cells if c.top > repeated]
    ending = [index for index, cell in enumerate(table.cells) if cell.bottom == last and cell.top > max(repeated, 1)]
    for cell in cells:
        above = next((index for index in ending if _is_over(table.cells[index], cell)), None)
        if above is not None and (merged := _merged_over_the_break(table.cells[above], cell, table.cells + cells)):
            table.cells[above] = merged
        else:
            table.cells.append(cell)
    table.rows += piece.rows[repeated:]
    table.pages += [page] * (len(table.rows) - last)
    if not piece.is_whole:
        table.refusal = "lacks the lines around some of its cells, so it cannot be read with certainty"


def _is_over(upper: RuledCell, lower: RuledCell) -> bool:
    is_in_line = abs(upper.left - lower.left) <= NEAR and abs(upper.right - lower.right) <= NEAR
    return is_in_line and upper.bottom + 1 == lower.top


def _merged_over_the_break(upper: RuledCell, lower: RuledCell, cells: list[RuledCell]) -> RuledCell | None:
    """A merged cell that a page break cuts has its text on one page, and is empty on the other.

    Only a column that has merged cells can have one. If it has other empty cells too, this one may just be empty.
    """
    column = [cell for cell in cells if cell.top > 1 and abs(cell.left - upper.left) <= NEAR]
    if (upper.shown.text and lower.shown.text) or all(cell.top == cell.bottom for cell in column):
        return None
    shown = upper.shown if upper.shown.text else lower.shown
    end = max(cell.bottom for cell in column)  # the next page break may cut a cell too
    if all(cell.shown.text or cell in (upper, lower) or cell.bottom == end for cell in column):
        shown = replace(shown, warning=f"{_OVER_A_BREAK}, and is read for the rows on both pages")
    else:
        shown = replace(shown, number_error=f"{_OVER_A_BREAK}, but that is not certain; {_USE_THE_SOURCE}")
    return replace(upper, shown=shown, bottom=lower.bottom)


def _fill(table: _Table, number: int, grid: Grid) -> None:
    if table.refusal:
        for row, texts in enumerate(table.rows[:ROWS_SEARCHED], start=1):
            grid.rows[row] = {column: Cell(text, row=row, column=column) for column, text in enumerate(texts, start=1)}
        cause = f"table {number}, on page {table.pages[0]}, {table.refusal}; {_USE_THE_SOURCE}"
        raise UnusableTable(Diagnostic(Place(grid.file), cause))
    grid.sheet_of_row = {row: f"Page {page}, table {number}" for row, page in enumerate(table.pages, start=1)}
    grid.sheet, sides, merges = grid.sheet_of_row[1], _sides(table.cells), []
    for cell in sorted((each for each in table.cells if each.shown.text), key=lambda each: each.top):
        left, right = (sum(side <= edge for side in sides) for edge in (cell.left, cell.right))
        grid.put(cell.top, left, cell.shown)
        merges.append(Merge(cell.top, left, cell.bottom, right - 1))
    settle_decimal_sign(grid)
    grid.spread(merges)
