"""Loads a spec: reads it, includes the files that it names, parses, fills in defaults, checks, and makes plain rows.

No step but the reading stops at a fault, so that one run reports all of them.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeVar

from mpereport.diagnostics import Code, Diagnostic, InputError, KeyPath, Place, key_text
from mpereport.spec import bounds
from mpereport.spec.configurations import configurations_of, with_named_configurations
from mpereport.spec.defaults import doubts_about_values, rows_with_defaults, with_a_radio_for_each_table
from mpereport.spec.files import LoadContext
from mpereport.spec.gains import rows_with_gains
from mpereport.spec.keys import keys_of
from mpereport.spec.model import Configuration, DeviceSpec, Lab, Logo, ReportDetails, Transmitter, WordTemplate
from mpereport.spec.node import Node
from mpereport.spec.notation import is_rule_path
from mpereport.spec.parsing import Row, parse
from mpereport.spec.plain_rows import with_plain_rows
from mpereport.spec.row_checks import check_row
from mpereport.spec.spec_checks import KnownRules, check_spec
from mpereport.spec.text import quoted
from mpereport.spec.value_types import FORMAT
from mpereport.spec.yaml_reader import read_yaml

T = TypeVar("T")
FileKind = Literal["spec", "lab", "rule"]
RuleFileData = dict[str, Any]  # the content of a lab's rule file, as texts, lists and mappings
RuleFileReader = Callable[[Path, LoadContext], str | None]  # makes a file's rule known, and gives its id
TableReader = Callable[[Node, LoadContext], Node]  # gives the spec with rows in place of the tables that it names

_TABLE = ("transmitters",)
_LAB = ("report", "lab")
_LOGO = (*_LAB, "logo")
_LAB_DEFAULTS = ("signatures", "style", "fields", "word_template")
_NOT_A_SPEC = {
    "lab": "has a lab's keys, and no transmitters; name it under report.lab in a spec",
    "rule": "is a rule file, not a spec; name it under rules in a spec",
}
_FEW_ROWS = 3
_MOST_LINES = 8


@dataclass(frozen=True)
class LoadedSpec:
    """A spec that was read without a fault. Pass it to `evaluate`.

    Rows that were typed as one, with several antennas, have the same number in `row_origins`.
    """

    content: DeviceSpec
    warnings: tuple[Diagnostic, ...] = ()
    row_places: tuple[Place, ...] = ()
    row_origins: tuple[int, ...] = ()
    lab_rules: Mapping[str, RuleFileData] = field(default_factory=dict)


def load_spec(
    path: Path, rules: KnownRules, read_rule_file: RuleFileReader, read_tables: TableReader, context: LoadContext
) -> LoadedSpec:
    """Raises InputError with all that is wrong. `context` tells which files were named, even then."""
    try:
        node = _with_lab_and_tables(_read_spec(path, context), read_tables, context)
        of_files = _read_rule_files(node, read_rule_file, context)
        spec = parse(node, {each: each for each in rules} | of_files, _included_values(node, context), context.problems)
        rows = rows_with_gains(spec, with_a_radio_for_each_table(rows_with_defaults(spec, context.problems)), context)
        _refuse_too_many_values(node, rows, configurations_of(spec.value, [row.value for row in rows]))
    except InputError as error:
        context.problems += error.problems
        raise _refusal(path, context) from None
    found = [*check_spec(spec, rows, rules, context.gain_tables), *(each for row in rows for each in check_row(row))]
    context.problems += [each for each in found if not each.code]
    if context.problems:
        raise _refusal(path, context)
    report = _with_lab_defaults(spec.value.report)
    filled = spec.value.model_copy(update={"report": report, "transmitters": tuple(row.value for row in rows)})
    plain, origins = with_plain_rows(filled)
    context.doubts += doubts_about_values(spec, [rows[origin] for origin in origins], plain.transmitters, context)
    places = tuple(rows[origin].node.place for origin in origins)
    return LoadedSpec(plain, (*context.warnings, *_one_for_each_cause(found)), places, origins)


def _with_lab_defaults(report: ReportDetails) -> ReportDetails:
    """Moves into the report what the lab gives for all of its reports. The report's own values come first."""
    if not (lab := report.lab):
        return report
    values = {name: getattr(report, name) or getattr(lab, name) for name in _LAB_DEFAULTS if getattr(lab, name)}
    if lab.fields and report.fields:
        values["fields"] = lab.fields | report.fields
    return report.model_copy(update=values | {"lab": lab.model_copy(update=dict.fromkeys(_LAB_DEFAULTS))})


def _refusal(path: Path, context: LoadContext) -> InputError:
    """Gathers the faults in the order of their lines, with any doubt about an encoding, which may explain them."""
    encodings = [replace(each, code=None) for each in context.warnings if each.code is Code.UNCERTAIN_ENCODING]
    unique: dict[object, Diagnostic] = {}
    for problem in context.problems + encodings:
        # A cell has one value, so what first went wrong with it is all there is to say.
        unique.setdefault((problem.place, problem.key.rpartition(".")[2]) if problem.cell else problem, problem)
    return InputError(
        *_one_for_each_cause(sorted(unique.values(), key=lambda each: (each.file != path, each.line or 0)))
    )


def _one_for_each_cause(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Joins what is said of one key in several rows. Where many rows differ only in their values, the first serves."""
    by_cause: dict[object, list[Diagnostic]] = defaultdict(list)
    for number, each in enumerate(diagnostics):
        key, is_of_a_row = re.subn(r"^transmitters\[\d+\]", "", each.key)
        table = (each.file, each.place.sheet)
        cause = re.sub(r'"[^"]*"|[\d.]+', "", each.cause)
        by_cause[(table, key, cause) if is_of_a_row or each.cell else number].append(each)
    joined = []
    for same in by_cause.values():
        is_one = len(same) > _FEW_ROWS or (len(same) > 1 and len({each.cause for each in same}) == 1)
        joined += [_for_all_rows(same)] if is_one else same
    return joined


def _for_all_rows(same: Sequence[Diagnostic]) -> Diagnostic:
    """Says in the first of several diagnostics which rows it stands for, ahead of its mend."""
    first = same[0]
    lines = [str(line) for line in dict.fromkeys(each.line for each in same)]
    listed = ", ".join(lines[:_MOST_LINES]) + (", ..." if len(lines) > _MOST_LINES else "")
    where = f": {'' if first.cell else 'lines '}{listed}" if len(lines) > 1 else ""
    cause, semicolon, mend = first.cause.rpartition("; ") if "; " in first.cause else (first.cause, "", "")
    return replace(first, cause=f"{cause} (in {len(same):,} rows{where}){semicolon}{mend}")


def is_table(path: Path) -> bool:
    """Tells from its name whether a path is that of a table, such as "powers.xlsx" or "exhibit.pdf#3"."""
    return re.search(r"(?i)\.(?:xls[xm]?|[ct]sv|docx|pdf)(?:#(?!.*\.ya?ml$).+)?$", path.name) is not None


def is_lab_file(path: Path) -> bool:
    """Tells whether a YAML file has a lab's details or one of its rules, and so is not a spec."""
    try:
        return kind_of_file(read_yaml(path, LoadContext())) != "spec"
    except InputError:
        return False


def kind_of_file(content: Node) -> FileKind:
    """Tells from its keys what a YAML file is meant to be."""
    keys, of_a_spec = content.entries.keys(), keys_of(DeviceSpec).keys() | keys_of(Transmitter).keys()
    if "kind" in keys and keys.isdisjoint(of_a_spec):
        return "rule"
    return "lab" if keys & keys_of(Lab).keys() and keys.isdisjoint(of_a_spec - keys_of(Lab).keys()) else "spec"


def _read_spec(path: Path, context: LoadContext) -> Node:
    if is_table(path):
        message = f'is a table, not a spec; run "mpereport init --from {path.name}" to write a spec for it'
        raise InputError(Diagnostic(Place(path), message))
    spec = read_yaml(path, context)
    if (kind := kind_of_file(spec)) != "spec":
        raise InputError(Diagnostic(spec.place, _NOT_A_SPEC[kind]))
    typed = (spec.at("format").text or "").strip()
    if typed.isdecimal() and float(typed) > FORMAT:  # its keys would only give misleading errors
        message = f"{quoted(typed)} is newer than format {FORMAT}, which this version reads; upgrade mpereport"
        raise InputError(spec.problem(["format"], message))
    return with_named_configurations(spec)


def _with_lab_and_tables(spec: Node, read_tables: TableReader, context: LoadContext) -> Node:
    if lab := include(spec, _LAB, read_yaml, context):  # first, since it may say how the table is read
        spec = spec.replaced(_LAB, lab)
    spec = read_tables(spec, context)
    if (count := len(spec.at(*_TABLE).items)) > bounds.TRANSMITTERS:
        message = f"has {count:,} rows, and the most is {bounds.TRANSMITTERS:,}; keep each mode's worst channels"
        raise InputError(spec.problem(_TABLE, message))
    return spec


def _read_rule_files(spec: Node, read: RuleFileReader, context: LoadContext) -> dict[str, str]:
    """Reads the rule files that the spec and its rows name. Gives the id of each sound one, by its path as typed."""
    ids: dict[tuple[Path, str], str | None] = {}
    for holder in ((), *spec.paths_of_items("transmitters"), *spec.paths_of_items("defaults")):
        for path in spec.paths_of_items(*holder, "rules"):
            item = spec.at(*path)
            if item.text and is_rule_path(item.text) and (item.place.file, item.text) not in ids:
                ids[item.place.file, item.text] = include(spec, path, read, context)
    return {typed: rule_id for (_, typed), rule_id in ids.items() if rule_id}


def _included_values(spec: Node, context: LoadContext) -> dict[KeyPath, object]:
    """Reads the logo and the Word template. Any other path that is left is of a file whose fault is reported."""
    values: dict[KeyPath, object] = dict.fromkeys((_TABLE, ("gains",), _LAB))
    values[_LOGO] = include(spec, _LOGO, _read_logo, context)
    for key_path in (("report", "word_template"), (*_LAB, "word_template")):
        values[key_path] = include(spec, key_path, read_word_template, context)
    return {path: value for path, value in values.items() if spec.at(*path).text}


def path_of(name: Node) -> Path:
    return name.place.file.parent / (name.text or "").strip().replace("\\", "/")


def include(spec: Node, key_path: KeyPath, read: Callable[[Path, LoadContext], T], context: LoadContext) -> T | None:
    """Reads the file that a key names. A fault of the file as a whole is located at that key."""
    node = spec.at(*key_path)
    if not node.text:
        return None
    name = node.text.strip()
    if not name.isprintable() or len(name) > 1000:
        context.problems.append(spec.problem(key_path, f"{quoted(name)} is not a file's name; write a path"))
        return None
    try:
        return read(path_of(node), context)
    except InputError as error:
        for each in error.problems:
            at_key = replace(each, place=node.place, key=key_text(key_path), cause=f"{each.place}: {each.cause}")
            context.problems.append(each if each.line or each.cell else at_key)
        return None


def _refuse_too_many_values(spec: Node, rows: Sequence[Row], configurations: Sequence[Configuration]) -> None:
    """Checks the limits on size again, since defaults, antenna options and configurations multiply what was typed."""
    options = [
        (len(row.value.antennas or ()) or 1) * (len(row.value.configuration or configurations) or 1) for row in rows
    ]
    if sum(options) > bounds.TRANSMITTERS:
        each = "antenna and configuration" if configurations else "antenna"
        cause = f"has {sum(options):,} rows with one for each {each}, and the most is {bounds.TRANSMITTERS:,}"
        raise InputError(spec.problem(_TABLE, f"{cause}; keep the worst channels, or the antennas of highest gain"))
    values = characters = 0
    for row, count in zip(rows, options, strict=True):
        for key, node in row.node.entries.items():
            texts, copies = list(node.texts()), 1 if key == "antennas" else count
            values += copies * len(texts)
            characters += copies * sum(map(len, texts))
        if values > bounds.VALUES or characters > bounds.TEXT_CHARACTERS:
            size = f"{bounds.VALUES:,} values or {bounds.TEXT_CHARACTERS:,} characters"
            message = f"holds more than {size} with its defaults and antennas filled in; split it into several specs"
            raise InputError(spec.problem(_TABLE, message))


def read_word_template(path: Path, context: LoadContext) -> WordTemplate:
    return WordTemplate(path, context.read(path, bounds.WORKBOOK_BYTES))


def _read_logo(path: Path, context: LoadContext) -> Logo:
    from mpereport.spec.logo import read_logo  # Pillow and lxml are slow to import

    return read_logo(path, context)
