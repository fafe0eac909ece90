"""The rules that exist: one for each file in data/."""

from functools import cache
from pathlib import Path
from typing import TypeAlias

import yaml

from mpereport.rules.limits import MpeRule
from mpereport.rules.thresholds import ExemptionRule
from mpereport.spec.yaml_reader import LOADER

Rule: TypeAlias = MpeRule | ExemptionRule

_FOLDER = Path(__file__).with_name("data")


def rule_ids() -> list[str]:
    return sorted(file.stem for file in _FOLDER.glob("*.yaml"))


@cache
def rule_named(rule_id: str) -> Rule:
    # Every figure is read as text, so that it prints as the rule prints it: 0.1540, 1.0.
    data = yaml.load((_FOLDER / f"{rule_id}.yaml").read_text("utf-8"), LOADER) | {"id": rule_id}
    return MpeRule.model_validate(data) if data["kind"] == "mpe" else ExemptionRule.model_validate(data)


def mpe_rule(rule_id: str) -> MpeRule:
    rule = rule_named(rule_id)
    assert isinstance(rule, MpeRule)
    return rule
