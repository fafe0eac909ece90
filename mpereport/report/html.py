"""The report as one self-contained HTML file. Every other format is made from it."""

import re
from pathlib import Path

from mpereport.report.record import record_of
from mpereport.report.stamp import stamped
from mpereport.report.templating import templates_in
from mpereport.report.view.document import document_view
from mpereport.report.view.numbering import Numbering
from mpereport.rules.results import Results

_STYLE = re.compile(r"(<style>.*?</style>)", re.DOTALL)
_INDENTS_AND_BLANK_LINES = re.compile(r"[ \t]*\n[ \t\n]*")
_CELL_OF_ONE_VALUE = re.compile(r'<td><span class="value">([^< ]*)</span></td>')


def report_html(results: Results, folder: Path | None = None) -> str:
    """`folder` has a lab's own templates."""
    templates, wording = templates_in(folder)
    values = vars(document_view(results)) | {"number": Numbering(results.spec.report.section)}
    return stamped(_tidied(templates.render("report.html.j2", values)), record_of(results), wording)


def _tidied(html: str) -> str:
    """Short lines for a text diff, and fewer boxes to lay out. A style sheet keeps its line numbers."""
    parts = _STYLE.split(html.strip())
    parts[::2] = (
        _CELL_OF_ONE_VALUE.sub(r"<td>\1</td>", _INDENTS_AND_BLANK_LINES.sub("\n", part)) for part in parts[::2]
    )
    return "".join(parts) + "\n"
