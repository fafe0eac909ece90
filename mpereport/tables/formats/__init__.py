"""Opens a file by the reader of its format. Most readers are imported late, since their libraries are slow."""

import re
from functools import lru_cache, partial
from pathlib import Path

from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.spec import bounds
from mpereport.spec.encoding import decode_table
from mpereport.spec.files import ZIP_MARK, LoadContext
from mpereport.tables.formats.delimited import fill_from_text
from mpereport.tables.grid import Sheet
from mpereport.tables.settings import Settings

PDF_BYTES = 50 * bounds.MEGABYTE
_TEXT_FILES = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xls")
_DOCUMENTS = (*_WORKBOOKS, ".docx", ".docm", ".dotx", ".dotm", ".pdf")
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"


def file_and_sheet(named: Path) -> tuple[Path, str | None]:
    """Splits "powers.xlsx#Cellular"."""
    found = re.fullmatch(rf"(?i)(.*(?:{'|'.join(map(re.escape, _DOCUMENTS))})) ?[#!:\[] ?(.+?)\]?", named.name)
    return (named.with_name(found[1]), found[2].strip()) if found else (named, None)


def sheets_of(path: Path, context: LoadContext, settings: Settings) -> list[Sheet]:
    """Lists the tables of a file of any format. Raises InputError."""
    suffix = path.suffix.lower()
    if suffix in _TEXT_FILES:
        text = decode_table(context.read(path, bounds.CSV_BYTES), path, context, settings.encoding)
        return [Sheet(path, "", partial(fill_from_text, text, settings))]
    try:
        if suffix not in _DOCUMENTS:
            raise ValueError("is not a table; name an .xlsx, .xls, .csv, .docx or .pdf file, or list the transmitters")
        if sheets := _sheets(context.read(path, PDF_BYTES if suffix == ".pdf" else bounds.WORKBOOK_BYTES), path):
            return sheets
        raise ValueError("has no table; check that it is the right file")
    except ValueError as error:
        raise InputError(Diagnostic(Place(path), str(error))) from None


@lru_cache(maxsize=8)  # a spec may name several sheets of a file, and the page loads its spec again at each key
def _sheets(content: bytes, path: Path) -> list[Sheet]:
    suffix = path.suffix.lower()
    if suffix == ".pdf":
        from mpereport.tables.formats.pdf import read_pdf_tables

        return read_pdf_tables(content, path)
    if suffix in _WORKBOOKS and content.startswith(_OLD_OFFICE_MARK):
        from mpereport.tables.formats.old_workbook import read_old_workbook

        return read_old_workbook(content, path)
    if not content.startswith(ZIP_MARK):
        kind, ending = ("an Excel workbook", ".xlsx") if suffix in _WORKBOOKS else ("a Word document", ".docx")
        raise ValueError(f"has a password, or is not {kind}; save it as {ending} without a password")
    if suffix in _WORKBOOKS:
        from mpereport.tables.formats.workbook import read_workbook

        return read_workbook(content, path)
    from mpereport.tables.formats.word_table import read_word_tables

    return read_word_tables(content, path)
