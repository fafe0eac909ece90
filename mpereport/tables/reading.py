"""Reads the rows of a file's tables: finds each one's layout, settles its columns, and records what is in doubt."""

from collections import Counter
from dataclasses import replace

from mpereport.diagnostics import Code, InputError, Place, warning
from mpereport.spec.files import LoadContext
from mpereport.spec.node import Node
from mpereport.spec.text import quoted
from mpereport.tables.columns import Column, Table
from mpereport.tables.doubts import doubts_of, with_doubts
from mpereport.tables.fields import table_with_fields, with_sources_joined, without_captions
from mpereport.tables.grid import Grid
from mpereport.tables.layout import blocks_of
from mpereport.tables.resolve import resolved
from mpereport.tables.roles import AS_A_RESULT
from mpereport.tables.rows import RowReader
from mpereport.tables.settings import Settings
from mpereport.tables.sheets import TableFile, is_table_of_limits
from mpereport.tables.worst import doubts_about_row


def rows_in(file: TableFile, titles: Counter[str]) -> Node:
    """Gives the rows of the tables that a path names. `titles` counts those read so far. Raises InputError."""
    rows: list[Node] = []
    for table in file.chosen(lambda each: each.has_powers, "powers"):
        titles[table.title] += 1
        title = table.title if titles[table.title] == 1 else f"{table.title}, {titles[table.title]}"
        rows += [replace(row, table=title) for row in _rows(file.use(table), file.context, file.settings)]
        if table.sheet.is_hidden and file.is_whole:
            cause = f"the {table.sheet.noun} {quoted(table.sheet.name)} is hidden, but it is read"
            file.context.warnings.append(warning(Code.DOUBTFUL_CELL, cause, Place(file.path)))
    return Node(rows, rows[0].place)


def _rows(grids: list[Grid], context: LoadContext, settings: Settings) -> list[Node]:
    tables = _tables_under_headers(grids, context, settings)
    columns: dict[object, Column] = {}  # a table may repeat its header
    for table in tables:
        for column in sorted(table.columns, key=lambda each: each.number):
            columns.setdefault((column.number, column.heading, column.readings), column)
    if refusals := [each.refusal for each in columns.values() if each.refusal]:
        context.columns += columns.values()
        raise InputError(*refusals)
    for table in tables:
        context.doubts += doubts_of(table)
        for row in without_captions(table, context):
            context.doubts += doubts_about_row(row, table)
        cause = "the row is read as a total, so it is not used; state which radios transmit at the same time"
        context.warnings += [warning(Code.UNUSED_ROW, cause, row.place) for row in table.block.totals]
    readers = [RowReader(table, row, context) for table in tables for row in table.block.rows]
    only_checked = {each for reader in readers for each in reader.columns_with(result=True)}
    only_checked -= {each for reader in readers for each in reader.columns_with(result=False)}
    for column in columns.values():  # an EIRP that no row takes as its power is shown as a result
        context.columns.append(
            column.in_role(AS_A_RESULT.get(column.role, column.role)) if column in only_checked else column
        )
    return with_sources_joined([node for reader in readers for node in reader.nodes()])


def _tables_under_headers(grids: list[Grid], context: LoadContext, settings: Settings) -> list[Table]:
    context.warnings += [each for grid in grids for each in grid.warnings]
    blocks, tables = blocks_of(grids, settings, context.problems), []
    for block in (each for each in blocks if each.rows):
        if is_table_of_limits([" ".join(tiers) for tiers in block.tiers.values()], settings):
            cause = "this is read as a table of limits, so it is not used"
            context.warnings.append(warning(Code.UNUSED_ROW, cause, block.header[0].place))
        else:
            tables.append(with_doubts(resolved(table_with_fields(block, settings))))
    if not tables:
        header = blocks[0].header[0]
        raise InputError(
            header.grid.problem(header.number + 1, 1, "has no row under its headings; add the transmitters")
        )
    return tables
