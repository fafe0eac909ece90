"""Turns what a cell stores, its runs of text or its number and format, into what a reader sees in it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from pathlib import Path

from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.documents.runs import UNREADABLE, Run
from mpereport.spec.text import quoted
from mpereport.tables.grid import Cell

SAME_COLOUR = "has text in the colour of its background, so it is not shown; give it another colour, or delete it"
A_DATE = Cell("(a date)", "was turned into a date or a time by Excel; format the cell as text, and type it again")

_RAISED = str.maketrans("0123456789+-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@contextmanager
def damage_refused(path: Path, cause: str) -> Iterator[None]:
    """Turns whatever a damaged file makes a reader raise into one error."""
    try:
        yield
    except InputError:
        raise
    except Exception:
        raise InputError(Diagnostic(Place(path), cause)) from None


def text_cell(runs: Sequence[Run]) -> Cell:
    """Joins the runs of a cell, without those that are struck. A cell that is struck as a whole keeps its text."""
    standing = [run for run in runs if not run.is_struck]
    text, whole = ("".join(map(_shown, some)).strip() for some in (standing, runs))
    if not_text := next((run.not_text for run in standing if run.not_text), None):
        return Cell(text or UNREADABLE, number_error=f"has {not_text} in it; type the value as plain text")
    if not text:
        return Cell(whole, is_struck=bool(whole))
    error = number_error = warning = ""
    if UNREADABLE in text:
        error = f"{quoted(text)} has a character that cannot be read; type the value as plain text"
    if text != whole:
        warning = f"the cell has characters that are struck out, deleted or hidden; without them it is {quoted(text)}"
    if any(run.is_raised and re.search(r"[^\W\d]|[.,]", run.text) for run in standing):
        number_error = f"{quoted(text)} has superscript characters, which may be a footnote mark; remove them"
    return Cell(text, error, number_error, warning)


def _shown(run: Run) -> str:
    """A raised 1 must not join the digits before it, so it becomes ¹."""
    if run.is_raised:
        return run.text.translate(_RAISED)
    return run.text.translate(_LOWERED) if run.is_lowered else run.text


def error_cell(error: str) -> Cell:
    return Cell(error, f"shows the error {quoted(error)}; correct the cell")


# Excel's number formats (ECMA-376 part 1, 18.8.30 and 18.8.31). Their sections are for positive numbers, negative
# numbers, zero and text.

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|[\\!](?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|(?P<padding>[_*].)'
    r"|(?P<date>\[[hms]+\]|[ymdhs])|(?P<setting>\[[^\]]*\])"
    r"|(?P<digits>General|G/[^\W\d]+|@|[#0?]*\ *[#0?]+/[#?\d]+|[#0?.][#0?.,]*(?:E[-+][#0]+)?)"
    r"|(?P<percent>%)|(?P<bare>.)",
    re.IGNORECASE | re.DOTALL,
)
_SECTION = re.compile(r'(?:^|;)((?:"[^"]*"|[\\_*].|[^;])*)', re.DOTALL)
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}
_OTHER_FORMATS = {9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??", 67: "0%", 68: "0.00%", 69: "# ?/?", 70: "# ??/??"}
_NUMBER = "\0"  # stands for the number in a section's text
_MINUS = r"[-−(△▲]"


def built_in_format(format_id: int) -> str:
    """Gives a format that a workbook names only by its id. Those that are not listed show a plain number."""
    return "d" if format_id in _DATE_FORMATS else _OTHER_FORMATS.get(format_id, "General")


class _Section:
    """One section of a number format. `text` is what it prints, with a mark where the number goes."""

    def __init__(self, code: str) -> None:
        tokens = [(str(each.lastgroup), each[str(each.lastgroup)]) for each in _TOKEN.finditer(code)]
        digits = "".join(text for kind, text in tokens if kind == "digits")
        self.settings = "".join(text for kind, text in tokens if kind == "setting").lower()
        self.is_date = any(kind == "date" for kind, _ in tokens)
        self.percents = sum(kind == "percent" for kind, _ in tokens) + ("?/" in digits or "#/" in digits)
        self.is_scaled = re.search(r",(?![#0?,])", digits) is not None or self.percents > 1
        self.is_white = re.search(r"\[(white|color ?2)\]", self.settings) is not None
        unprinted = ("padding", "setting", "percent")
        printed = "".join(_NUMBER if kind == "digits" else text for kind, text in tokens if kind not in unprinted)
        self.text = re.sub(rf"{_NUMBER}(\s*{_NUMBER})+", _NUMBER, re.sub("[$€£¥￥₩]", "", printed)).strip()


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    return [_Section(code) for code in _SECTION.findall(number_format[:255] or "General")]


def number_cell(value: float, number_format: str) -> Cell:
    """Gives a number with the words that its format adds: 0.25 as 25 %, or 20 as 20 dBm. Nothing is rounded."""
    number = Decimal(f"{value:.15g}")
    sections = _sections(number_format)[:3]
    has_own_sign = number < 0 and len(sections) > 1 and "@" not in number_format.split(";")[1]
    section = sections[has_own_sign]
    if section.is_date:
        return A_DATE
    before, _, after = section.text.partition(_NUMBER)
    has_minus = bool(re.search(_MINUS if has_own_sign else "[-−]", before)) or (has_own_sign and after == "-")
    if has_own_sign:
        has_minus |= "red" in section.settings
        before, after = re.sub(_MINUS, "", before), re.sub(r"^-|\)", "", after)
    digits = f"{(number * 100).normalize():f} %" if section.percents else str(number)
    cell = Cell(f"{before.strip('+')}{digits} {after.strip()}".strip())

    is_hidden = section.text.count(_NUMBER) != 1 or section.is_white
    joins_digits = re.search(r"[\d.]$", before) or re.match(r"\s*\.?\d", after)
    has_conditions = any(re.search("[<>=]", each.settings) for each in sections)
    may_differ = has_conditions and len({(each.text, each.percents, each.is_scaled) for each in sections}) > 1
    if is_hidden or joins_digits or may_differ or section.is_scaled or has_minus != has_own_sign:
        return _shown_otherwise(cell, str(number))
    return cell


def formatted_text(cell: Cell, number_format: str) -> Cell:
    """Applies a format's section for text, which can add words to the text or hide it."""
    sections = _sections(number_format)
    if not cell.text or (len(sections) < 4 and "@" not in number_format.rpartition(";")[2]):
        return cell
    if sections[-1].text.count(_NUMBER) != 1:
        return _shown_otherwise(cell, quoted(cell.text))
    return replace(cell, text=sections[-1].text.replace(_NUMBER, cell.text))


def _shown_otherwise(cell: Cell, stored: str) -> Cell:
    error = f"holds {stored}, but its format shows something else; give the cell the format General, and check it"
    return replace(cell, number_error=error)
