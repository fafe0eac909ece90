"""The report as one self-contained HTML file. Every other format is made from it."""

import re
from collections.abc import Iterator, Set
from pathlib import Path

from mpereport.diagnostics import Code, Diagnostic, warning
from mpereport.report.record import record_of
from mpereport.report.stamp import stamped
from mpereport.report.templating import Templates, ValueName, templates_in
from mpereport.report.views.sum_tables import is_note_overruled
from mpereport.report.views.values import Numbering, View
from mpereport.report.views.whole_report import WholeReport
from mpereport.rules.results import Results


def _omissions(view: WholeReport, names_read: Set[ValueName], folder: Path) -> Iterator[Diagnostic]:
    """Warns of each essential value that is set, and that our templates read for this report but the lab's do not."""
    unread = {name: what for name, what in _essentials(view) if name not in names_read}
    if not unread:
        return
    _, ours = _rendered(templates_in(None)[0], view)
    for what, name in {what: name[1] for name, what in unread.items() if name in ours}.items():
        yield warning(
            Code.OUTDATED_TEMPLATE,
            f'{folder}: these templates leave out {what} (the value "{name}"); '
            'copy the current ones to a new folder with "mpereport templates", and repeat your changes there',
        )


def _rendered(templates: Templates, view: WholeReport) -> tuple[str, set[ValueName]]:
    values = vars(view) | {"number": Numbering(str(view.report.section or ""))}
    names_read: set[ValueName] = set()
    return templates.render("report.html.j2", values, names_read), names_read


def _essentials(value: object) -> Iterator[tuple[ValueName, str]]:
    if isinstance(value, list):
        for item in value:
            yield from _essentials(item)
    elif isinstance(value, View):
        for name, content in vars(value).items():
            if content and name in value.ESSENTIAL:
                yield (None if isinstance(value, WholeReport) else type(value), name), value.ESSENTIAL[name]
            yield from _essentials(content)


_OVERRULED_NOTE = (
    "simultaneous_note says why radios are not added, but all are added, so the report leaves it out; "
    "correct which radios transmit at the same time, or move the sentence to the report's notes"
)
_STYLE = re.compile(r"(<style>.*?</style>)", re.DOTALL)
_INDENTS_AND_BLANK_LINES = re.compile(r"[ \t]*\n[ \t\n]*")
_CELL_OF_ONE_VALUE = re.compile(r'<td><span class="value">([^< ]*)</span></td>')
_CELL_OF_ONE_VERDICT = re.compile(r'<td([^<>]*)><span( data-verdict="\w+")>((?:(?!</span>).)*)</span></td>')


def report_html(results: Results, folder: Path | None = None, warnings: list[Diagnostic] | None = None) -> str:
    """`folder` has a lab's own templates. What those leave out is added to `warnings`."""
    templates, wording = templates_in(folder)
    view = WholeReport(results)
    html, names_read = _rendered(templates, view)
    if folder and warnings is not None:
        warnings += _omissions(view, names_read, folder)
    if is_note_overruled(results.spec) and warnings is not None:
        warnings.append(warning(Code.UNUSED_NOTE, _OVERRULED_NOTE))
    return stamped(_tidied(_with_verdicts_marked(html, view)), record_of(results), wording)


def _with_verdicts_marked(html: str, view: WholeReport) -> str:
    """Adds `data-verdict` to the sentences that give a verdict. They are found by their place, in any language."""
    # In the box, a minimum separation may stand before the verdict.
    places = {r'class="summary\b(?:(?!</div>).)*<p class="verdict\b[^"]*"': view.verdict}
    places |= {rf'id="{re.escape(rule.id)}-findings"(?:(?!</section>).)*?<p\b': rule.verdict for rule in view.rules}
    for place, verdict in places.items():
        html = re.sub(place, rf'\g<0> data-verdict="{verdict}"', html, count=1, flags=re.DOTALL)
    return html


def _tidied(html: str) -> str:
    """Makes short lines for a text diff, and fewer boxes to lay out. A style sheet keeps its line numbers."""
    parts = _STYLE.split(html.strip())
    for index in range(0, len(parts), 2):
        part = _INDENTS_AND_BLANK_LINES.sub("\n", parts[index])
        part = _CELL_OF_ONE_VALUE.sub(r"<td>\1</td>", part)
        parts[index] = _CELL_OF_ONE_VERDICT.sub(r"<td\1\2>\3</td>", part)
    return "".join(parts) + "\n"
