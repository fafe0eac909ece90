"""Gives all that the page shows of a draft: its values, its messages, its tables and its report."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from mpereport.diagnostics import Choice, Diagnostic, Error, InputError, Place
from mpereport.report.rendering import Rendering
from mpereport.report.word.form import to_docx_in_form
from mpereport.report.word.placeholders import form_values
from mpereport.rules.catalog import BUILT_IN_RULES, LabCatalog
from mpereport.rules.results import Results, evaluate, only_rules
from mpereport.serve.editing import Value, node_of, values_of
from mpereport.serve.messages import Message, message_of
from mpereport.serve.storage import Draft
from mpereport.serve.tables import SheetView, TableView, sheets_in, views_of_tables
from mpereport.spec.groups import radios_of
from mpereport.spec.loader import LoadedSpec
from mpereport.spec.model import ReportDetails
from mpereport.spec.node import Node
from mpereport.spec.notation import is_rule_path, lab_rule_id
from mpereport.spec.yaml_reader import read_yaml


@dataclass
class Preview:
    """`values` is None where the text is not a mapping in YAML. With any error there is no `verdict` and no `html`.

    `files` has the sheets of each file of tables, and `radios` the names of the rows of each radio. `lab_rules` has the
    title of each rule file by its id.
    """

    text: str
    values: Value
    messages: list[Message] = field(default_factory=list)
    tables: list[TableView] = field(default_factory=list)
    files: dict[str, list[SheetView]] = field(default_factory=dict)
    radios: dict[str, list[str]] | None = None
    authorities: list[str] | None = None
    lab_rules: dict[str, str] = field(default_factory=dict)
    verdict: str | None = None
    html: str | None = None


def preview_of(draft: Draft, authority: str = "", listed: Sequence[str] = ()) -> Preview:
    """The report is for one `authority`, or for all. `listed` are files to show even if the spec does not use them."""
    try:
        spec = node_of(draft.text, draft.name)
        is_mapping = spec.value is None or isinstance(spec.value, dict)
        preview = Preview(draft.text, (values_of(spec) or {}) if is_mapping else None)
    except InputError:  # the load reports it
        spec, preview = Node(None, Place(Path(draft.name))), Preview(draft.text, None)
    context = draft.context()
    told: Sequence[Diagnostic] = ()
    accepted: Sequence[str] = ()
    try:
        loaded = draft.load(context)
        rows, results = loaded.content.transmitters, evaluate(for_authority(loaded, authority))
        rendering = Rendering(results, draft.folder.templates)
        preview.html, preview.verdict, preview.authorities = rendering.html, results.verdict, list(authorities(loaded))
        preview.radios = {name: [rows[row].label for row in own] for name, own in radios_of(loaded.content).items()}
        told = (*results.warnings, *rendering.warnings)
        accepted = results.spec.accept
        preview.messages += _about_the_word_template(results, draft, spec)
        preview.messages += _about_the_history(results.spec.report)
    except InputError as error:
        told = (*error.problems, *context.warnings)
    except Error as error:
        preview.messages = [Message("error", str(error))]
    preview.lab_rules = _titles_of_rule_files(draft, context.files)
    preview.messages[:0] = [message_of(each, spec, preview.lab_rules, each.code in accepted) for each in told]
    preview.tables = views_of_tables(draft, spec, context.columns, [each.place for each in told])
    files = dict.fromkeys((*listed, *(table.file for table in preview.tables)))
    preview.files = {file: sheets_in(draft, spec, file) for file in files}
    return preview


def authorities(loaded: LoadedSpec) -> dict[str, list[str]]:
    """Gives the ids of the spec's rules under the name of each authority."""
    catalog = LabCatalog(BUILT_IN_RULES, loaded.lab_rules)
    rules = [catalog[rule_id] for rule_id in loaded.content.rules]
    found: dict[str, list[str]] = {}
    for rule in rules:
        first = next(filter(rule.shares_authority, rules))
        found.setdefault(first.regulator or first.title, []).append(rule.id)
    return found


def for_authority(loaded: LoadedSpec, authority: str) -> LoadedSpec:
    """Narrows the spec as `build --rule` does. It stays whole if it has no rule of that authority."""
    rule_ids = authorities(loaded).get(authority)
    return only_rules(loaded, rule_ids) if rule_ids else loaded


def name_of_download(loaded: LoadedSpec, spec_name: str) -> str:
    """Names a report by its model, revision and authorities, as in "GW-200-rev-B-FCC"."""
    device, revision = loaded.content.device, loaded.content.report.revision
    parts = ((device.model or Path(spec_name).stem)[:60], revision and f"rev {revision}", *authorities(loaded))
    return "-".join(re.findall(r"[\w.+]+", " ".join(filter(None, parts))))[:150]


def _titles_of_rule_files(draft: Draft, files: Sequence[Path]) -> dict[str, str]:
    """Reads them from the files that the spec names, since a spec with an error has no rules."""
    titles = {}
    for file in files[1:]:  # the first is the spec
        with contextlib.suppress(InputError):
            if is_rule_path(file.name) and (title := read_yaml(file, draft.context()).at("title").text):
                titles[lab_rule_id(file)] = title
    return titles


def _about_the_word_template(results: Results, draft: Draft, spec: Node) -> Iterator[Message]:
    """Fills the template as a download would, but with a section of one line, which takes far less time."""
    try:
        if template := results.spec.report.word_template:
            to_docx_in_form("<p>Section</p>", template, form_values(results, draft.folder.templates), "")
    except InputError as error:
        for fault in error.problems:  # a name in it is one to type in Word, so it is not put into the form's words
            text = f"this stops the Word download: {fault}"
            yield replace(message_of(fault, spec, {}), level="warning", text=text, in_yaml=text)


def _about_the_history(report: ReportDetails) -> Iterator[Message]:
    listed = {(each.revision or "").casefold() for each in report.history}
    if listed and report.revision and report.revision.casefold() not in listed:
        text = f"revision {report.revision} is not in the revision history"
        row = {"revision": report.revision, "date": report.date or ""}
        add = Choice("Add it to the history", {"history": [row]}, ("report",))
        yield Message("warning", text, key="report.history", where="Report, history", choices=[add])
