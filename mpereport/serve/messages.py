"""Words the library's errors and warnings for the page, and places each at its field, its line or its cell."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Literal

from mpereport.diagnostics import NOWHERE, Choice, Diagnostic
from mpereport.rules.catalog import BUILT_IN_RULES
from mpereport.spec.keys import every_key, keys_of, label_of
from mpereport.spec.model import DeviceSpec, Transmitter
from mpereport.spec.node import Node
from mpereport.tables.roles import meanings

# What stands in quotes is the user's own text. A name that is part of a file's name is none of ours either.
_A_NAME = re.compile(r'"[^"]*"|(?<![\w./\\#-])[a-z][^\W_]*(?:[_-][^\W_]+)*(?![\w/\\-]|\.\w)')
_STEP = re.compile(r"\[(\d+)\]|([^.\[]+)")


@dataclass(frozen=True)
class Message:
    """A diagnostic as the page gets it. An error is only `needed` if it is about something not filled in yet.

    `text` has the form's words, and `in_yaml` those of the command line. `key` is a field, like
    "transmitters[2].eirp". `line` is a line of the spec, and `cell` the place of a table's cell. `where` says the place
    in words. `label` names only the key, for a message that stands at its own field.
    """

    level: Literal["error", "needed", "warning"]
    text: str
    in_yaml: str = ""
    key: str = ""
    line: int | None = None
    cell: str | None = None
    where: str = ""
    label: str = ""
    code: str = ""
    is_accepted: bool = False
    example: str = ""
    choices: Sequence[Choice] = ()


def message_of(diagnostic: Diagnostic, spec: Node, lab_rules: Mapping[str, str], is_accepted: bool = False) -> Message:
    """Makes the message for an error or a warning of the spec `spec`. `lab_rules` has their titles by their ids."""
    rules = _titles(lab_rules)
    subject = rules.get(diagnostic.subject, diagnostic.subject)
    text = ": ".join(filter(None, (subject, in_plain_words(diagnostic.cause, rules))))
    if example := diagnostic.example:
        as_in_a_field = example[1:-1].replace(", ", "; ") if example.startswith("[") else example
        text += f'; add "{as_in_a_field}", for example'
    key, place, line = diagnostic.key, diagnostic.place, None
    label = "" if key.endswith("]") else _in_words(key.rpartition(".")[2])
    if place.file == spec.place.file:
        key, line = _whole_key(key, place.line, spec), place.line
    elif place.cell:
        key = _key_that_names(place.file, spec)
    elif place != NOWHERE:
        in_the_file, key, label = key, _key_that_names(place.file, spec), ""
        is_the_same_list = in_the_file.partition("[")[0] == key.partition("[")[0]  # the file only has its items
        text = ": ".join(filter(None, (str(place), "" if is_the_same_list else _in_words(in_the_file), text)))
    where = ", ".join(filter(None, (place.file.name, f"cell {place.cell}", label))) if place.cell else _in_words(key)
    choices = [replace(each, label=in_plain_words(each.label, rules)) for each in diagnostic.choices]
    cell = str(place) if place.cell else None
    message = Message(
        "error", text, diagnostic.message, key, line, cell, where, label, example=example, choices=choices
    )
    if diagnostic.code:  # the cause of a warning is a whole sentence
        return replace(message, level="warning", label="", code=diagnostic.code, is_accepted=is_accepted)
    path = [int(number) - 1 if number else name for number, name in _STEP.findall(key)]
    is_unfilled = not spec.at(*path).value and (example or key.endswith("]") or key == "transmitters")
    return replace(message, level="needed") if is_unfilled else message


def in_plain_words(text: str, rules: Mapping[str, str] | None = None) -> str:
    """Puts the form's label in place of each key, and its title in place of each rule's id."""
    names = {**_labels(), **(rules or _titles({}))}
    return _A_NAME.sub(lambda found: names.get(found[0], found[0]), text)


@cache
def _labels() -> dict[str, str]:
    return {key: label_of(key) for key in (*(key.name for key in every_key(DeviceSpec)), *meanings())}


def _titles(lab_rules: Mapping[str, str]) -> dict[str, str]:
    """A spec names a lab's rule by its file, so even in quotes its id is none of the user's words."""
    titles = {each.id: each.title for each in BUILT_IN_RULES.values()} | dict(lab_rules)
    titles |= {f'"{rule_id}"': title for rule_id, title in lab_rules.items()}
    return {name: f'"{title}"' for name, title in titles.items()}


def _whole_key(key: str, line: int | None, spec: Node) -> str:
    """Completes a key from its line. The rules know the key in a row, but not the number of that row in the spec."""
    if key and (key not in keys_of(Transmitter) or key in keys_of(DeviceSpec)):
        return key
    on_line = _key_on(line, spec)
    return f"{on_line}.{key}" if key and on_line.endswith("]") else on_line or key


def _in_words(key: str) -> str:
    """Gives "Transmitters, row 2, EIRP" for "transmitters[2].eirp"."""
    steps = _STEP.findall(key)
    noun = "row" if key.startswith(("transmitters", "defaults")) else "item"
    words = ", ".join(f"{noun} {number}" if number else label_of(name) for number, name in steps)
    return words[:1].upper() + words[1:]


def _key_on(line: int | None, spec: Node) -> str:
    """Finds the outermost value that starts on a line."""
    return next((key for key, node in _keyed(spec, "") if node.place.line == line), "")


def _key_that_names(file: Path, spec: Node) -> str:
    """Finds the key that names a file. One that the spec does not name itself is named by its lab file."""
    path_to_it = re.compile(rf"(^|[/\\]){re.escape(file.name)}\s*($|[#!:\[])")  # a sheet may follow
    named = (key for key, node in _keyed(spec, "") if node.text and path_to_it.search(node.text))
    return next(named, "report.lab")


def _keyed(node: Node, key: str) -> Iterator[tuple[str, Node]]:
    children = [(f"{key}.{name}".lstrip("."), each) for name, each in node.entries.items()]
    children += [(f"{key}[{number}]", each) for number, each in enumerate(node.items, start=1)]
    for child_key, child in children:
        yield child_key, child
        yield from _keyed(child, child_key)
