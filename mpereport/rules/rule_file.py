"""Reads a lab's own rule file, which has the format of ours, to its checked content or to all that is wrong with it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from mpereport.diagnostics import Code, InputError, KeyPath
from mpereport.rules.assessment import Rule
from mpereport.rules.catalog import BUILT_IN_RULES, KINDS, class_of_kind
from mpereport.rules.exemption.exemption_rule import ExemptionRule
from mpereport.rules.mpe.limit_table import COLUMNS
from mpereport.rules.mpe.mpe_rule import MpeRule
from mpereport.rules.rule_data import RuleData
from mpereport.rules.rule_file_checks import Fault, doubts_about_limits, faults_of_limits, faults_of_routes
from mpereport.spec import bounds
from mpereport.spec.files import LoadContext
from mpereport.spec.keys import parts_of
from mpereport.spec.loader import RuleFileData
from mpereport.spec.node import Node
from mpereport.spec.notation import is_rule_path
from mpereport.spec.text import closest, either, line_of_text, paragraph, quoted
from mpereport.spec.yaml_reader import read_yaml

_CAPITALS = {letter.lower(): letter for letter in COLUMNS}
_LONG_TEXTS = {"note", "notes", "caveat"}
_LONGEST_WORD = 40
_TOO_LONG_A_WORD = re.compile(rf"[!-,.0-~¡-ԯ]{{{_LONGEST_WORD + 1},}}")  # in the scripts that break only between words


def read_rule_file(path: Path, rule_id: str, context: LoadContext) -> tuple[Node, RuleFileData]:
    """Raises InputError. The other rules that the file names are not read."""
    file = _with_capitals(read_yaml(path, context))
    _refuse(file, *_faults_of_file(file))
    faults: list[Fault] = []
    data = _content(file, (), faults)
    _refuse(file, *faults)
    kind = class_of_kind(data["kind"])
    try:
        rule = kind.model_validate(data | {"id": rule_id})
    except ValidationError as error:
        raise InputError(*(file.problem(*fault) for fault in _faults_of_format(error, kind, file))) from None
    _refuse(file, *_faults_of_rule(rule))
    if isinstance(rule, MpeRule):
        doubts = (file.problem(*each) for each in doubts_about_limits(rule))
        context.warnings += [replace(each, code=Code.DOUBTFUL_LIMIT) for each in doubts]
    return file, data


def _refuse(file: Node, *faults: Fault) -> None:
    if faults:
        raise InputError(*(file.problem(*fault) for fault in faults))


def _with_capitals(node: Node) -> Node:
    """The reader gives keys in lower case, and the columns of a table are capitals."""
    if isinstance(node.value, dict):
        return Node({_CAPITALS.get(key, key): _with_capitals(each) for key, each in node.value.items()}, node.place)
    if isinstance(node.value, list):
        return Node([_with_capitals(item) for item in node.value], node.place)
    return node


def _faults_of_file(file: Node) -> Iterator[Fault]:
    kind = file.at("kind").text
    if kind is None:
        mend = 'start from the file that "mpereport rules fcc-mpe -o FILE" writes'
        yield Fault([], f'is not a rule file, since it has no line like "kind: mpe"; {mend}')
    elif kind not in KINDS:
        yield Fault(["kind"], f"{quoted(kind)} is not a kind of rule; write {either(KINDS)}")
    elif "id" in file.entries:
        yield Fault(["id"], "cannot be chosen, since it is made from the name of the file; remove this line")
    texts = list(file.texts())
    if len(texts) > bounds.RULE_VALUES or sum(map(len, texts)) > bounds.RULE_CHARACTERS:
        size = f"{bounds.RULE_VALUES:,} values or {bounds.RULE_CHARACTERS:,} characters"
        yield Fault([], f"holds more than {size}, the most for a rule; keep the tables that you use")


def _content(node: Node, path: KeyPath, faults: list[Fault]) -> Any:
    """Gives plain data, in which each text is one line that is harmless wherever it is shown."""
    try:
        if node.value is None:  # a limit or a condition that is left out could turn a verdict
            raise ValueError("is empty; fill it in or remove it")
        if isinstance(node.value, str):
            return _one_line(node.value, is_long=not _LONG_TEXTS.isdisjoint(path[-2:]))
        if len(node.value) > bounds.RULE_LIST_ITEMS:
            raise ValueError(f"has {len(node.value):,} items; keep to {bounds.RULE_LIST_ITEMS}")
    except ValueError as error:
        faults.append(Fault(path, str(error)))
        return None
    if isinstance(node.value, dict):
        return {key: _content(each, (*path, key), faults) for key, each in node.value.items()}
    return [_content(item, (*path, index), faults) for index, item in enumerate(node.value)]


def _one_line(text: str, *, is_long: bool) -> str:
    line = " ".join(paragraph(text).split()) if is_long else line_of_text(text)
    if _TOO_LONG_A_WORD.search(text) and not is_rule_path(text):
        raise ValueError(f"has a word of over {_LONGEST_WORD} characters, which would run off the page; split it")
    return line


def _faults_of_rule(rule: Rule) -> Iterator[Fault]:
    for index, other in enumerate(rule.never_with):
        if other not in BUILT_IN_RULES:
            yield Fault(["never_with", index], f"{quoted(other)} is not known; write {either(BUILT_IN_RULES)}")
    if isinstance(rule, MpeRule):
        yield from faults_of_limits(rule)
    if isinstance(rule, ExemptionRule):
        yield from faults_of_routes(rule)


# Puts what pydantic finds in a rule file into a lab's words. Findings are told apart by type, never by their text.

_NEEDS_KEYS = 'needs keys with values; write "key: value"'
_NEEDS_ONE_VALUE = "takes one value, not a list or keys; put text that has brackets or a colon in quotes"
_MESSAGES = {
    "missing": "is missing; add it",
    "bool_parsing": "is not known; write true or false",
    "tuple_type": 'needs a list; put the items in [ ], or start each with "- "',
    "model_type": _NEEDS_KEYS,
    "model_attributes_type": _NEEDS_KEYS,
    "dict_type": _NEEDS_KEYS,
}


def _faults_of_format(error: ValidationError, kind: type[RuleData], file: Node) -> Iterator[Fault]:
    for finding in error.errors():
        # A list whose items are all refused is also reported as too short, which would only mislead.
        if finding["type"] != "too_short" or len(finding["input"]) < finding["ctx"]["min_length"]:
            yield _fault_of(finding, kind, file)


def _fault_of(finding: ErrorDetails, kind: type[RuleData], file: Node) -> Fault:
    path, section = _followed(finding["loc"], kind)
    context, typed = finding.get("ctx", {}), file.at(*path).text
    value = f"{quoted(typed)} " if typed else ""
    match finding["type"]:
        case "value_error" if "[key]" in finding["loc"]:
            message = f"is not a frequency in MHz; {context['error']}"
        case "value_error":
            message = f"{value}cannot be used; {context['error']}" if typed else str(context["error"])
        case "extra_forbidden":
            known = [name for name in section.model_fields if name != "id" or section is not kind]
            guess = closest(str(path[-1]), known)
            message = "is not a known key; " + (f"did you mean {guess}?" if guess else f"use {either(known)}")
        case "literal_error":
            message = f"{value}is not known; write " + context["expected"].replace("'", '"')
        case "union_tag_invalid" | "union_tag_not_found":
            methods = either(map(_method_of, _sections_in(section.model_fields[str(path[-2])].annotation)))
            path = [*path, "method"]
            message = f"is {'not known' if file.at(*path).value else 'missing'}; write {methods}"
        case "too_short":
            message = f"has too few items; list at least {context['min_length']}"
        case other:
            message = _MESSAGES.get(other, _NEEDS_ONE_VALUE)
    return Fault(path, message)


def _followed(location: tuple[int | str, ...], kind: type[RuleData]) -> tuple[list[int | str], type[RuleData]]:
    """Gives the path in the file, and the section that its last key stands in. pydantic adds a route's method to it."""
    path: list[int | str] = []
    section, inner = kind, [kind]
    for step in location:
        if isinstance(step, str) and len(inner) > 1:
            inner = [each for each in inner if _method_of(each) == step]
            continue
        if isinstance(step, str) and inner:
            (section,) = inner
            field = section.model_fields.get(step)
            inner = _sections_in(field.annotation) if field else []
        if step != "[key]":
            path.append(step)
    return path, section


def _method_of(route: type[RuleData]) -> str:
    return str(get_args(route.model_fields["method"].annotation)[0])


def _sections_in(annotation: object) -> list[type[RuleData]]:
    return [each for each in parts_of(annotation) if isinstance(each, type) and issubclass(each, RuleData)]
