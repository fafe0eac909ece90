"""Renders one report in any of its formats. Each format's libraries are imported only when it is asked for."""

import re
from functools import cached_property
from pathlib import Path

from mpereport.diagnostics import Diagnostic, Error, InputError, Place
from mpereport.report import FORMATS
from mpereport.report.pdf import PdfMaker, to_pdf
from mpereport.report.record import results_json
from mpereport.rules.results import Results
from mpereport.spec.model import WordTemplate


class Rendering:
    """Makes the formats of one report from one HTML text, and collects their `warnings` and `notes`.

    A note is about this machine and not about the report, so it needs saying only once in a run.
    """

    def __init__(
        self,
        results: Results,
        templates: Path | None = None,
        make_pdf: PdfMaker = to_pdf,
        word_template: WordTemplate | None = None,
    ) -> None:
        self._results = results
        self._templates = templates
        self._make_pdf = make_pdf
        self._word_template = word_template or results.spec.report.word_template
        self.warnings: list[Diagnostic] = []
        self.notes: list[str] = []

    @cached_property
    def html(self) -> str:
        from mpereport.report.html import report_html
        from mpereport.report.templating import unused_in

        self.warnings += unused_in(self._templates) if self._templates else ()
        return report_html(self._results, self._templates, self.warnings)

    def to(self, format: str) -> bytes:
        match format:
            case "html":
                return self.html.encode()
            case "json":
                return results_json(self._results).encode()
            case "pdf":
                return self._pdf()
            case "txt":
                from mpereport.report.markup import report_text

                return report_text(self.html).encode()
            case "docx":
                return self._docx()
        raise Error(f'"{format}" is not a format; use {", ".join(FORMATS)}')

    def _docx(self) -> bytes:
        from mpereport.report.word.document import to_docx
        from mpereport.report.word.form import to_docx_in_form
        from mpereport.report.word.placeholders import form_values

        if self._word_template is None:
            return to_docx(self.html)
        html, values = self.html, form_values(self._results, self._templates)
        return to_docx_in_form(html, self._word_template, values, self._results.spec.report.section or "")

    def _pdf(self) -> bytes:
        pdf = self._make_pdf(self.html)
        if pdf.style_faults and self._templates:
            raise InputError(*(self._style_problem(fault, self._templates) for fault in pdf.style_faults))
        self.warnings += pdf.warnings
        if pdf.note:
            self.notes.append(pdf.note)
        return pdf.content

    @staticmethod
    def _style_problem(fault: str, templates: Path) -> Diagnostic:
        """Locates a fault in report.css. WeasyPrint counts lines from <style>, and the sheet starts on the next."""
        sheet, position = templates / "report.css", re.search(r" at (\d+):\d+", fault)
        place = Place(sheet, int(position[1]) - 1) if position and sheet.exists() else Place(templates)
        cause = fault.replace(position[0], "") if position else fault
        return Diagnostic(place, f"{cause.rstrip('.')}; correct it, or put what is for browsers only in @media screen")
