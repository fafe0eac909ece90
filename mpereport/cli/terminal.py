"""Printing. Users' text is never taken for markup or escapes, and no character can crash a console."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Container, Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from mpereport.diagnostics import Diagnostic
from mpereport.spec.text import escape_controls

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

Row: TypeAlias = Sequence["str | Text"]

_IN_ASCII = {"±": "+/-", "→": "->", "×": "x", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "µ": "u", "λ": "lambda"}
_IN_ASCII |= {"π": "pi", "√": "sqrt", "’": "'", "…": "...", "⁻": "^-", "·": "-"}


def prepare_streams() -> None:
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out", line_buffering=True)


def say(text: str) -> None:
    sys.stdout.write(escape_controls(text) + "\n")


def complain(text: str) -> None:
    sys.stderr.write(escape_controls(text) + "\n")


def warn(about: object, notices: Iterable[Diagnostic]) -> None:
    for notice in notices:
        complain(f"{about}: warning [{notice.code}]: {notice.message}")


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    stream = sys.stderr if stderr else sys.stdout
    # In a file or a pipe, a wrapped row would only hinder a search.
    return Console(file=stream, markup=False, emoji=False, highlight=False, width=None if stream.isatty() else 240)


def show_table(
    headings: Sequence[str], rows: Iterable[Row], numbers: Container[str] = (), stderr: bool = False
) -> None:
    """The columns whose headings are in `numbers` are set flush right."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        table.add_column(escape_controls(heading), justify="right" if heading in numbers else "left", overflow="fold")
    for row in rows:
        table.add_row(*(escape_controls(cell) if isinstance(cell, str) else cell for cell in row))
    console(stderr=stderr).print(table)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)

    def in_ascii(character: str) -> str:
        unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
        return _IN_ASCII.get(character) or unaccented or ascii(character)[1:-1]

    return "".join(map(in_ascii, error.object[error.start : error.end])), error.end
