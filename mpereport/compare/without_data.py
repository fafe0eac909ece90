"""Gives HTML to a PDF or a Word document that carries no report, so that it is compared like any other."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from html import escape
from itertools import count, groupby, takewhile

from mpereport.compare.revision import Revision
from mpereport.compare.section import Section, headings_of, phrases_of, section_of
from mpereport.compare.transcript import transcribe
from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.documents.printout import CAPTION, COUNTED, Cell, Line, Printout
from mpereport.spec.text import escape_controls

_MOST_ROWS_IN_A_HEAD = 3
_LEAST_SHARED_WORDING = 0.15
_LEAST_PHRASES = 10  # a shorter text has no wording to speak of


@lru_cache(maxsize=1)  # the redline asks for them again
def with_html(old: Revision, new: Revision) -> tuple[Revision, Revision]:
    """A file without data is read against the other side's report, unless its wording is unrelated.

    Of two such files, one stands in for that report. Word states its cells and paragraphs, so it is preferred.
    """
    if not (old.printout or new.printout):
        return old, new
    if not new.printout or (old.printout and old.printout.pdf and not new.printout.pdf):
        return with_html(new, old)[::-1]
    if old.printout:
        before, after = _section(old), _section(new)
        if after.is_certain and not before.is_certain:
            before = _section(old, after.printout.text)
        old = replace(old, html=html_of(before.printout), notes=before.notes)
    if not old.printout or not after.is_certain:
        after = _section(new, old.text)
    shown = replace(new, html=html_of(after.printout), notes=after.notes)
    return old, replace(shown, html=transcribe(old.html or "", after)) if are_related(old, shown) else shown


def are_related(one: Revision, other: Revision) -> bool:
    """Tells whether two reports are ours, or share their prose. Tables say little, as they name the same radios."""
    if one.record and other.record:
        return True
    prose = (" ".join(each.text for each in side.passages if each.element.tag != "tr") for side in (one, other))
    fewer, more = sorted(map(phrases_of, prose), key=len)
    return len(more) < _LEAST_PHRASES or len(fewer & more) > _LEAST_SHARED_WORDING * len(fewer)


def _section(revision: Revision, report: str = "") -> Section:
    assert revision.printout
    try:
        return section_of(revision.printout, revision.choice, report)
    except ValueError as error:
        raise InputError(Diagnostic(Place(revision.path), str(error))) from None


def html_of(printout: Printout) -> str:
    """Writes a document's lines as headings, paragraphs and tables."""
    margins = (re.sub(r"\bPage( of)?$", "", line) for line in sorted(printout.margins))
    header = "".join(f"<p>{_text(line)}</p>" for line in margins if re.search(r"\w", line))
    lines = [line for line in printout.lines if not line.is_repeated]
    headings, body, tables = set(headings_of(lines)), list[str](), 0
    for is_table, group in groupby(range(len(lines)), lambda at: lines[at].is_row and at not in headings):
        indexes = list(group)
        if not is_table:
            body += [_paragraph("h2" if at in headings else "p", lines[at]) for at in indexes]
            continue
        caption, tables = "", tables + 1
        if indexes[0] and CAPTION.match(lines[indexes[0] - 1].text):
            caption, body = _paragraph("caption", lines[indexes[0] - 1]), body[:-1]
        body.append(f'<table class="grid" id="Table {tables}">{caption}{_rows([lines[at] for at in indexes])}</table>')
    # Each line is numbered, so that it is known again after it was retyped.
    numbers = count()
    main = re.sub("<(?:p|h2|caption|tr)", lambda tag: f'{tag[0]} data-line="{next(numbers)}"', "".join(body))
    return f'<header id="header">{header}</header><main class="bare">{main}</main>'


def _paragraph(tag: str, line: Line) -> str:
    return f'<{tag} class="line">{" ".join(_content(cell, line) for cell in line.cells)}</{tag}>'


def _rows(rows: Sequence[Line]) -> str:
    """The head is what stands above the first number. Each cell is told its heading, since cells may be merged."""
    heads = list(takewhile(lambda row: not row.has_number, rows))
    if len(heads) > _MOST_ROWS_IN_A_HEAD or len(heads) == len(rows):
        heads = heads[:1] if len(rows) > 1 and len(rows[0].cells) not in (2, 4) else []  # or it has labels and values

    def heading(cell: Cell) -> str:
        above = (each for row in heads if len(row.cells) > 1 for each in row.cells)
        return " ".join(each.text for each in above if each.left < cell.right and cell.left < each.right)

    html = "".join(f"<tr>{''.join(f'<th>{_content(cell, row)}</th>' for cell in row.cells)}</tr>" for row in heads)
    html = f"<thead>{html}</thead>"
    for row in rows[len(heads) :]:
        (column, name), *others = ((_text(heading(cell)), _content(cell, row)) for cell in row.cells)
        html += f'<tr><td class="name" data-column="{column}"><bdi>{name}</bdi></td>'
        html += "".join(f'<td data-column="{column}">{text}</td>' for column, text in others) + "</tr>"
    return html


def _content(cell: Cell, line: Line) -> str:
    return f'<span class="typeset">{_text(cell.text)}</span>' if line.has_equation else _text(cell.text)


def _text(text: str) -> str:
    return escape(escape_controls(text.replace(COUNTED, "")))
