"""Lists the tables of a Word document, and turns each into a grid."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from mpereport.diagnostics import Code, warning
from mpereport.documents.office import Package
from mpereport.documents.runs import UNREADABLE, Run
from mpereport.documents.word import Block, Paragraph, Table, TableCell, body_of
from mpereport.spec import bounds
from mpereport.tables.formats.cells import SAME_COLOUR, text_cell
from mpereport.tables.grid import Cell, Grid, Merge, Sheet, settle_decimal_sign

_DELETED_ROW = "a row here is deleted with tracked changes, and is left out; accept or reject the change"
_TYPE_IT = "type the value as plain text"


def read_word_tables(content: bytes, path: Path) -> list[Sheet]:
    """The tables inside table 3 are named 3.1, 3.2 and so on. Raises ValueError."""
    package = Package(content, bounds.WORKBOOK_PART_BYTES, bounds.WORKBOOK_PART_ELEMENTS)
    return list(_sheets(body_of(package), path))


def _sheets(blocks: list[Block], path: Path, outer: str = "", caption: str = "") -> Iterator[Sheet]:
    numbers, notes = count(1), list[str]()
    for block in blocks:
        if isinstance(block, Paragraph):
            caption = block.text or caption
            if block.level is not None:  # a heading ends the notes of the last table
                notes = []
            notes += filter(None, [block.text])
            continue
        notes = []
        name = f"{outer}.{next(numbers)}" if outer else str(block.number)
        if block.rows:
            yield Sheet(path, name, partial(_fill, block, name), "table", caption=caption, notes=notes)
        yield from _sheets([each for row in block.rows for cell in row for each in cell.blocks], path, name, caption)
        caption = ""


def _fill(table: Table, name: str, grid: Grid) -> None:
    grid.sheet = f"Table {name}"
    merges: dict[int, list[Merge]] = {}  # by their left column, from top to bottom
    for row, cells in enumerate(table.rows, start=1):
        for each in cells:
            above = merges.setdefault(each.left, [])
            if each.continues and above and above[-1].bottom == row - 1:
                above[-1] = above[-1]._replace(bottom=row)
            else:
                above.append(Merge(row, each.left, row, each.right))
                grid.put(row, each.left, _cell(each))
    settle_decimal_sign(grid)
    grid.spread(merge for above in merges.values() for merge in above)
    grid.warnings += [warning(Code.DOUBTFUL_CELL, _DELETED_ROW, grid.place(row, 1)) for row in table.deleted_rows[:1]]


def _cell(stored: TableCell) -> Cell:
    paragraphs = [block for block in stored.blocks if isinstance(block, Paragraph)]
    runs = [run for paragraph in paragraphs for run in (*paragraph.runs, Run("\n"))]
    cell = text_cell(runs)
    if len(paragraphs) < len(stored.blocks):
        return replace(cell, text=cell.text or UNREADABLE, number_error=f"has a table in it; {_TYPE_IT}")
    if any(paragraph.is_listed and paragraph.text for paragraph in paragraphs):
        return replace(cell, number_error=f"has an automatic number or bullet before its text; {_TYPE_IT}")
    if not stored.is_shaded and any(run.is_white and run.text.strip() for run in runs):
        return replace(cell, number_error=SAME_COLOUR)
    return cell
