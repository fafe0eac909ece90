"""Finds the specs that the arguments stand for, and works on one. It prints nothing, so any process can run it."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from mpereport.cli import Status
from mpereport.diagnostics import Diagnostic, Error, InputError, Place
from mpereport.report.pdf import NoEngineError, PdfMaker, to_pdf
from mpereport.report.record import Record, record_of
from mpereport.report.rendering import Rendering
from mpereport.rules.catalog import BUILT_IN_RULES, LabCatalog
from mpereport.rules.loading import load, read_tables
from mpereport.rules.results import evaluate, only_rules
from mpereport.rules.verdict import NOT_SHOWN_TO_COMPLY
from mpereport.spec.files import LoadContext
from mpereport.spec.loader import LoadedSpec, is_lab_file, load_spec, read_word_template

_PDF_WITHOUT_THE_FORM = (
    "Only the format docx uses the Word template. For a PDF on your form, open the .docx in Word and save it as PDF."
)


@dataclass
class Outcome:
    """`contents` has each format that was made, and `inputs` each file that the spec names."""

    spec: Path
    inputs: list[Path]
    record: Record | None = None
    warnings: list[Diagnostic] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    contents: dict[str, bytes] = field(default_factory=dict)
    error: str = ""
    accepted: Sequence[str] = ()
    columns: Sequence[tuple[str, ...]] = ()

    def status(self, strict: bool) -> Status:
        if self.error or not self.record:
            return Status.BAD_INPUT
        has_open_warning = any(notice.code not in self.accepted for notice in self.warnings)
        needs_attention = self.record.verdict in NOT_SHOWN_TO_COMPLY or (strict and has_open_warning)
        return Status.NEEDS_ATTENTION if needs_attention else Status.GOOD


@dataclass(frozen=True)
class Job:
    """What is to be made of each spec. Without `rules`, it is assessed under all of its own."""

    formats: Sequence[str]
    templates: Path | None = None
    rules: Sequence[str] = ()
    make_pdf: PdfMaker = to_pdf
    word_template: Path | None = None

    def run(self, spec: Path) -> Outcome:
        context = LoadContext()
        outcome = Outcome(spec, context.files)
        try:
            results = evaluate(self._load(spec, context))
            outcome.record, outcome.warnings = record_of(results), list(results.warnings)
            outcome.accepted = results.spec.accept
            form = results.spec.report.word_template
            if self.word_template:
                form = read_word_template(self.word_template, context)
            rendering = Rendering(results, self.templates, self.make_pdf, form)
            for format in self.formats:
                try:
                    outcome.contents[format] = rendering.to(format)
                except NoEngineError as error:  # the other formats do not need it
                    outcome.error = str(error)
            outcome.warnings += rendering.warnings
            outcome.notes = [*rendering.notes, *([_PDF_WITHOUT_THE_FORM] if form and "pdf" in outcome.contents else [])]
        except Error as error:
            outcome.contents, outcome.error = {}, str(error)
        outcome.columns = columns_read(context)
        return outcome

    def run_in_a_batch(self, spec: Path) -> Outcome:
        try:
            return self.run(spec)
        except Exception as error:  # even a fault of ours in one report must not stop the others
            return Outcome(spec, [spec], error=f"{spec}: mpereport failed on this spec ({error!r}). Please report it.")

    def _load(self, spec: Path, context: LoadContext) -> LoadedSpec:
        loaded = load(spec, context)
        try:
            return only_rules(loaded, self.rules) if self.rules else loaded
        except Error as error:
            raise InputError(Diagnostic(Place(spec), str(error), "--rule")) from None


def columns_read(context: LoadContext) -> list[tuple[str, ...]]:
    """Gives the cell, the heading and the meaning of each column of the tables."""
    return [(each.place.cell or "", each.heading.text, each.description) for each in context.columns]


# Which specs the arguments stand for, and which files those name.

_SUFFIXES = (".yaml", ".yml")


def specs_in(arguments: Sequence[Path]) -> list[Path]:
    """A folder stands for the specs right in it. Lab files and rule files are passed over among several files."""
    files = [file for argument in arguments for file in files_of(argument)]
    is_one_file = list(arguments) == files[:1]
    specs = {file.absolute(): file for file in files if is_one_file or not is_lab_file(file)}
    if not specs:
        raise Error(f'{", ".join(map(str, arguments))}: has no .yaml spec; write one with "mpereport init"')
    return list(specs.values())


def files_of(argument: Path) -> list[Path]:
    try:
        if not argument.is_dir():
            return [argument]
        return sorted(file for file in argument.iterdir() if file.suffix.lower() in _SUFFIXES and file.name[0] != ".")
    except OSError as error:
        raise Error(f"{argument}: cannot be read: {error.strerror}") from None


def inputs_of(spec: Path) -> list[Path]:
    context = LoadContext()
    with contextlib.suppress(InputError):
        rules = LabCatalog(BUILT_IN_RULES)
        load_spec(spec, rules, rules.read_file, read_tables, context)
    return context.files
