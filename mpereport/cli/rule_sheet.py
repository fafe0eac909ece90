"""Lists the rules, prints one from the same data as a report, or copies one to a file for a lab to change."""

import os
from pathlib import Path

from mpereport.cli import terminal
from mpereport.diagnostics import Error, InputError
from mpereport.report.views.rule_section import SheetHeading, SheetTable, view_of_kind
from mpereport.rules.assessment import Rule
from mpereport.rules.catalog import BUILT_IN_RULES, LabCatalog
from mpereport.spec.files import LoadContext
from mpereport.spec.notation import is_rule_path, lab_rule_id
from mpereport.spec.value_types import keyword
from mpereport.writing import write_whole

_CONFIRMATIONS = {
    "text": "seen in a copy of the rule",
    "quoted": "seen in quotations of the rule, not in the original",
    "unconfirmed": "not checked against any copy",
}


_HEADER = """\
# A copy of the built-in rule {rule_id}, to change. Name this file under "rules" in a spec.
# f is in MHz, and fG in GHz. E is in V/m, H in A/m and B in µT. Write the figures without their units.
# "mpereport rules FILE" checks the file and prints its tables.

"""


def show_or_write(rule: str | None, output: Path | None) -> None:
    if output and rule:
        _write_copy(_built_in(rule), output)
    elif output:
        raise Error(f'-o needs the rule to start from; write it like "mpereport rules fcc-mpe -o {output}"')
    elif rule is None:
        _show_catalog()
    elif is_rule_path(rule):
        _show_rule_file(Path(rule))
    else:
        _show_rule(BUILT_IN_RULES[_built_in(rule)])


def _show_catalog() -> None:
    terminal.show_table(("ID", "Assesses against"), [(rule.id, rule.citation) for rule in BUILT_IN_RULES.values()])
    terminal.say('\nList them in a spec as "rules: [fcc-mpe]". "mpereport rules ID" prints a rule\'s tables.')
    terminal.say('"mpereport rules ID -o FILE" writes a rule to a file, to start a rule of your own from.')


def _show_rule_file(path: Path) -> None:
    """Raises InputError with the faults of the file."""
    catalog, context = LabCatalog(BUILT_IN_RULES), LoadContext()
    rule_id = catalog.read_file(path, context)
    if context.problems or rule_id is None:
        raise InputError(*context.problems)
    terminal.warn(path, context.warnings)
    _show_rule(catalog[rule_id])


def _show_rule(rule: Rule) -> None:
    terminal.say(f"{rule.id}: {rule.title}\n{rule.citation}\nf is in MHz, and f_GHz in GHz.")
    for part in view_of_kind(rule).sheet(rule):
        match part:
            case SheetHeading(title, source):
                terminal.say("")
                terminal.console().print(title, style="bold")
                terminal.say(f"{source.citation} ({source.edition})")
                terminal.say(f"[{source.confirmation}] {_CONFIRMATIONS[source.confirmation]}. {source.caveat}".rstrip())
            case SheetTable(headings, rows):
                terminal.show_table(headings, rows)
            case line:
                terminal.say(line)


def _built_in(typed: str) -> str:
    try:
        return keyword({each: each for each in BUILT_IN_RULES}, typed)
    except ValueError as error:
        raise Error(f"the rule {error}") from None


def _write_copy(rule_id: str, path: Path) -> None:
    if not is_rule_path(path.name):
        raise Error(f"{path}: the name of a rule file ends in .yaml; write one like my-limits.yaml")
    if os.path.lexists(path):
        raise Error(f"{path}: exists already, and was not changed; choose another name")
    write_whole({path: _HEADER.format(rule_id=rule_id).encode() + BUILT_IN_RULES.files[rule_id].read_bytes()})
    terminal.say(f'Wrote {path}. Change it, and name it under "rules" in a spec. Its id is {lab_rule_id(path)}.')
