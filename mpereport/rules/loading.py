"""Loads a spec, with the checks of it that need a calculation."""

from dataclasses import replace
from pathlib import Path

from mpereport.rules.assumptions import assumptions_of
from mpereport.rules.catalog import BUILT_IN_RULES, LabCatalog
from mpereport.rules.doubts import Trial
from mpereport.rules.results import AssessedSpec
from mpereport.spec.files import LoadContext
from mpereport.spec.loader import LoadedSpec, load_spec
from mpereport.spec.node import Node


def load(path: Path, context: LoadContext | None = None) -> LoadedSpec:
    """Raises InputError. Pass `context` to learn which files were named, even when the spec is refused."""
    context = context or LoadContext()
    rules = LabCatalog(BUILT_IN_RULES)
    loaded = load_spec(path, rules, rules.read_file, read_tables, context)
    trial = Trial(loaded, context.row_facts, rules)
    doubts = [*context.doubts, *assumptions_of(loaded, context)]
    if context.columns:
        from mpereport.rules.sheet_check import check_sheet  # most specs have no table

        doubts += check_sheet(trial, context.sheet_rows, context.columns)
    checked = replace(loaded, warnings=(*loaded.warnings, *trial.settle(doubts)), lab_rules=rules.lab_rules)
    return AssessedSpec(**vars(checked), assessed=loaded.content, sources=trial.sources, assessments=trial.as_read)


def read_tables(spec: Node, context: LoadContext) -> Node:
    rows = spec.at("transmitters")
    names = [rows, spec.at("gains"), *rows.items]
    has_tables = any(each.text or each.at("table").value or each.at("measured_fields").text for each in names)
    if not has_tables and not any("." in text for text in spec.at("combinations").texts()):
        return spec
    from mpereport.tables import lists, reading  # most specs have no table

    read = reading.with_tables(lists.with_listed_combinations(spec, context), context)
    lists.note_unused_tables(spec, context)
    return read
