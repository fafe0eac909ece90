"""Reads a sheet in the format of Excel 97 to 2003, with the same care as one of today's."""

import io
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlrd

from mpereport.documents.runs import Run, in_font
from mpereport.spec.text import escape_controls
from mpereport.tables.formats import cells
from mpereport.tables.grid import Cell, Grid, Merge, Sheet

_RAISED, _LOWERED = 1, 2  # a font's escapement
_WHITE = (255, 255, 255)
_DAMAGED = "has a password, is damaged, or is not an Excel workbook; save it as .xlsx without a password"
_EMPTY_FORMULA = "has a formula with no saved value, or an empty one; open the workbook in Excel and save it as .xlsx"


def read_old_workbook(content: bytes, path: Path) -> list[Sheet]:
    guarded = cells.damage_refused(path, _DAMAGED)
    with cells.damage_refused(path, _DAMAGED):
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        return [
            Sheet(path, sheet.name, guarded(partial(_fill, sheet)), is_hidden=bool(sheet.visibility))
            for sheet in book.sheets()
        ]


def _fill(sheet: Any, grid: Grid) -> None:
    grid.sheet = escape_controls(sheet.name)
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                grid.put(row + 1, column + 1, _cell(sheet, row, column))
    grid.mark_hidden({index + 1 for index, column in sheet.colinfo_map.items() if column.hidden})
    grid.spread(Merge(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells)


def _cell(sheet: Any, row: int, column: int) -> Cell:
    stored, book = sheet.cell(row, column), sheet.book
    style = book.xf_list[stored.xf_index]
    if stored.ctype == xlrd.XL_CELL_ERROR:
        return cells.error_cell(xlrd.error_text_from_code.get(stored.value, "#N/A"))
    if stored.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell(str(bool(stored.value)))
    if stored.ctype == xlrd.XL_CELL_DATE:
        return cells.A_DATE
    if stored.value == "":  # as a program that doesn't calculate stores a formula
        return Cell("=", _EMPTY_FORMULA)
    font = book.font_list[style.font_index]
    number_format = book.format_map[style.format_key].format_str or cells.built_in_format(style.format_key)
    if stored.ctype == xlrd.XL_CELL_TEXT:
        changes = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), [])]
        spans = pairwise([*changes, (len(stored.value), None)])
        runs = [_run(stored.value[start:end], book.font_list[index]) for (start, index), (end, _) in spans]
        cell = cells.formatted_text(cells.text_cell(runs), number_format)
    else:
        cell = replace(cells.number_cell(stored.value, number_format), is_struck=bool(font.struck_out))
    fill = style.background
    background = book.colour_map.get(fill.pattern_colour_index) if fill.fill_pattern else _WHITE
    is_unseen = background and background == book.colour_map.get(font.colour_index)
    return replace(cell, number_error=cells.SAME_COLOUR) if is_unseen else cell


def _run(text: str, font: Any) -> Run:
    return Run(in_font(text, font.name), bool(font.struck_out), font.escapement == _RAISED, font.escapement == _LOWERED)
