"""CSV in any of its dialects: commas, semicolons or tabs, with decimal points or decimal commas."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from mpereport.diagnostics import Code, Diagnostic, InputError, Place, warning
from mpereport.tables.grid import MOST_COLUMNS, ONLY_DIGITS_AND_SIGNS, ROWS_SEARCHED, Cell, Grid, settle_decimal_sign
from mpereport.tables.roles import Role
from mpereport.tables.settings import Settings

_DELIMITERS = "\t;,|"


def fill_from_text(text: str, settings: Settings, grid: Grid) -> None:
    """Finds the delimiter, and puts the cells into the grid. Raises InputError."""
    start = list(islice(filter(str.strip, io.StringIO(text)), 2 * ROWS_SEARCHED))
    delimiter = max(_DELIMITERS, key=lambda each: _most_headings(start, each, settings))
    width, ends_with_notes = None, False
    for line, values in _records(text, delimiter, grid.file):
        for column, value in enumerate(values, start=1):
            grid.put(line, column, Cell(value.strip()))
        ends_with_number = ONLY_DIGITS_AND_SIGNS.fullmatch(values[-1].strip("-–/ "))
        if settings.is_header(values):
            width, ends_with_notes = len(values), Role.NOTE in settings.roles_of(values[-1])
        elif width and len(values) > width and (any(values[width:]) or _has_split_number(values, delimiter)):
            message = "has more cells than there are headings; put quotation marks around each cell that has a comma"
            raise InputError(grid.problem(line, width + 1, message))
        elif ends_with_notes and len(values) == width and ends_with_number and _has_split_number(values, delimiter):
            message = "the note is a number; if a decimal comma has shifted the row, put that value in quotes"
            grid.warnings.append(warning(Code.DOUBTFUL_CELL, message, grid.place(line, len(values))))
    settle_decimal_sign(grid, has_semicolons=delimiter == ";")


def _most_headings(lines: list[str], delimiter: str, settings: Settings) -> tuple[int, int]:
    """Ranks a delimiter by the headings that it gives, along a row or down the side, and then by the lines with it."""
    rows = [line[:5000].replace('"', "").split(delimiter, 100) for line in lines if delimiter in line]
    side = [row[0] for row in rows]
    return max(sum(bool(settings.roles_of(cell)) for cell in row) for row in (side, *rows)), len(rows)


def _records(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for values in reader:
            if len(values) > MOST_COLUMNS:
                raise InputError(Diagnostic(Place(path, line), f"has more than {MOST_COLUMNS:,} columns; remove some"))
            if any(values):
                yield line, values
            line = reader.line_num + 1
    except csv.Error:
        message = "a quotation mark is not closed, or a cell is far too long; correct it, or save the table again"
        raise InputError(Diagnostic(Place(path, line), message)) from None


def _has_split_number(values: list[str], delimiter: str) -> bool:
    return delimiter == "," and re.search(r"(^|,)[-+]?\d+,\d", ",".join(values)) is not None
