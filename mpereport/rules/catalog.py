"""The rules that a spec may name: ours, and a lab's own. Each is a data file, which is checked when first used."""

import os
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import yaml

from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.rules.assessment import Rule
from mpereport.spec import bounds
from mpereport.spec.files import LoadContext
from mpereport.spec.loader import RuleFileData, include
from mpereport.spec.node import Node
from mpereport.spec.notation import LAB_RULE_PREFIX, is_rule_path, lab_rule_id, typed_rule_id
from mpereport.spec.text import either, quoted
from mpereport.spec.yaml_reader import LOADER

# The kinds of assessment. A rule's data file picks one by its key `kind`.
KINDS = {
    "mpe": "mpereport.rules.mpe.mpe_rule:MpeRule",
    "exemption": "mpereport.rules.exemption.exemption_rule:ExemptionRule",
}


def class_of_kind(kind: str) -> type[Rule]:
    """Imports a kind when it is first used, so that a run does not pay for the others."""
    rule_class: type[Rule] = resolve_name(KINDS[kind])
    return rule_class


class Catalog(Mapping[str, Rule]):
    """Holds one rule for each YAML file in a folder. The file's name is the rule's id."""

    def __init__(self, folder: Path) -> None:
        self.files = {file.stem: file for file in sorted(folder.glob("*.yaml"))}
        self._loaded: dict[str, Rule] = {}

    def __getitem__(self, rule_id: str) -> Rule:
        if rule_id not in self._loaded:
            # Every figure is read as text, so that it prints as the rule prints it: 0.1540, 1.0.
            data = yaml.load(self.files[rule_id].read_text("utf-8"), LOADER)
            self._loaded[rule_id] = class_of_kind(data["kind"]).model_validate(data | {"id": rule_id})
        return self._loaded[rule_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self.files)

    def __len__(self) -> int:
        return len(self.files)


BUILT_IN_RULES = Catalog(Path(__file__).with_name("data"))


class LabCatalog(Mapping[str, Rule]):
    """Holds the built-in rules, and the rule files that one spec names. `lab_rules` has each file's content by id."""

    def __init__(self, built_in: Mapping[str, Rule], lab_rules: Mapping[str, RuleFileData] | None = None) -> None:
        self._built_in = built_in
        self.lab_rules = {key: data for key, data in (lab_rules or {}).items() if key.startswith(LAB_RULE_PREFIX)}
        self._made: dict[str, Rule] = {}
        self._paths: dict[str, Path] = {}

    def __getitem__(self, rule_id: str) -> Rule:
        if rule_id not in self.lab_rules:
            return self._built_in[rule_id]
        if rule_id not in self._made:
            data = self.lab_rules[rule_id]
            self._made[rule_id] = class_of_kind(data["kind"]).model_validate({**data, "id": rule_id})
        return self._made[rule_id]

    def __iter__(self) -> Iterator[str]:
        return iter([*self._built_in, *self.lab_rules])

    def __len__(self) -> int:
        return len(self._built_in) + len(self.lab_rules)

    def lab_rules_behind(self, rule_ids: Iterable[str]) -> dict[str, RuleFileData]:
        """Gives what a report stores: the lab's rules that are among these rules, or that these refer to."""
        rules = [self[rule_id] for rule_id in rule_ids]
        used = [rule.id for rule in rules] + [getattr(rule, key) for rule in rules for key in rule.references]
        return {rule_id: _without_caveats(self.lab_rules[rule_id]) for rule_id in used if rule_id in self.lab_rules}

    def read_file(self, path: Path, context: LoadContext, kind: str | None = None) -> str | None:
        """Adds the rule of a file, and gives its id. Raises InputError, or gives None if `context` has the faults."""
        from mpereport.rules.rule_file import read_rule_file  # most specs name none

        rule_id = lab_rule_id(path)
        if self._is_read(rule_id, path):
            if rule_id not in self.lab_rules:
                return None
            _check_kind(path, self.lab_rules[rule_id], kind)
            return rule_id
        self._paths[rule_id] = path
        file, data = read_rule_file(path, rule_id, context)
        _check_kind(path, data, kind)
        self.lab_rules[rule_id] = data  # first, since two rules may refer to each other
        for key, other_kind in class_of_kind(data["kind"]).references.items():
            if key in data:
                data[key] = self._referred_to(file, key, other_kind, context)
        if None in data.values():
            del self.lab_rules[rule_id]
            return None
        return rule_id

    def _is_read(self, rule_id: str, path: Path) -> bool:
        earlier = self._paths.get(rule_id)
        if earlier and Path(os.path.normpath(earlier.absolute())) != Path(os.path.normpath(path.absolute())):
            raise InputError(Diagnostic(Place(path), f"has the same name as {earlier}; rename one of the two files"))
        if not earlier and len(self._paths) >= bounds.RULE_FILES:
            message = f"is one too many, since a spec may use {bounds.RULE_FILES} rule files; split the spec"
            raise InputError(Diagnostic(Place(path), message))
        return earlier is not None

    def _referred_to(self, file: Node, key: str, kind: str, context: LoadContext) -> str | None:
        """Gives the id of the rule that a key of a rule file names, or None after a fault."""
        typed = file.at(key).text or ""
        if is_rule_path(typed):
            return include(file, [key], partial(self.read_file, kind=kind), context)
        fitting = [rule.id for rule in self._built_in.values() if rule.kind == kind]
        if typed_rule_id(typed) in fitting:
            return typed_rule_id(typed)
        mend = f"write {either([*fitting, 'the path of a rule file of that kind'])}"
        context.problems.append(file.problem([key], f"{quoted(typed)} is not a rule of the kind {kind}; {mend}"))
        return None


def _check_kind(path: Path, data: RuleFileData, needed: str | None) -> None:
    if needed and data["kind"] != needed:
        raise InputError(Diagnostic(Place(path), f"is of the kind {data['kind']}; name a rule of the kind {needed}"))


def _without_caveats(data: Any) -> Any:
    """A caveat is the lab's remark to itself, and a report travels inside a public filing."""
    if isinstance(data, dict):
        return {key: _without_caveats(value) for key, value in data.items() if key != "caveat"}
    return [_without_caveats(item) for item in data] if isinstance(data, list) else data
