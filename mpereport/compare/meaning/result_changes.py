"""Verdicts that flipped, and results that moved."""

import math
from collections.abc import Iterator
from functools import cache

from mpereport.compare.changes import Change
from mpereport.compare.meaning.counterparts import Counterparts, group_label, row_labels
from mpereport.compare.meaning.fields import are_equal, computed, label_of
from mpereport.physics.units import magnitude, quantity
from mpereport.report.numerals import digits_to_decide, level
from mpereport.report.record import Record
from mpereport.rules.catalog import rule_ids, rule_named
from mpereport.rules.limits import MpeRule

_TOLD_ELSEWHERE = ("name", "verdict", "separation_cm", "members")
_FOLLOWING_THE_RATIO = ("margin_db", "e_field_v_m")


def changed_verdicts(old: Record, new: Record, counterparts: Counterparts) -> Iterator[Change]:
    judged = [("Report", old, new)]
    if len(new["assessments"]) > 1 or len(old["assessments"]) > 1:
        judged += [(after["rule"], before, after) for before, after in _assessments(old, new)]
    judged += [(label + rule, before, after) for label, rule, before, after in _parts(old, new, counterparts)]
    for where, before, after in judged:
        if before["verdict"] != after["verdict"]:
            yield Change("verdict", where, before["verdict"], after["verdict"])


def changed_results(old: Record, new: Record, counterparts: Counterparts) -> Iterator[Change]:
    """What is nearest its limit comes first."""
    told: set[str] = set()
    for label, rule, before, after in sorted(_parts(old, new, counterparts), key=lambda part: -(part[3]["ratio"] or 0)):
        for change in _of_part(label, rule, before, after):
            if not (rule and change.where in told and not change.where.endswith(rule)):  # one EIRP serves every rule
                yield change
            told.add(change.where)


def _assessments(old: Record, new: Record) -> list[tuple[Record, Record]]:
    by_rule = {each["rule"]: each for each in old["assessments"]}
    return [(by_rule[each["rule"]], each) for each in new["assessments"] if each["rule"] in by_rule]


def _parts(old: Record, new: Record, counterparts: Counterparts) -> Iterator[tuple[str, str, Record, Record]]:
    """Each row and each sum with its counterpart, after its label and, if there are several, its rule."""
    labels = row_labels(counterparts.new)
    for before, after in _assessments(old, new):
        rule = f" ({after['rule']})" if len(new["assessments"]) > 1 else ""
        for index, old_index in counterparts.rows.items():
            rows = before["transmitters"][old_index], after["transmitters"][index]
            yield labels[index], rule, _in_own_unit(rows[0], after["rule"]), _in_own_unit(rows[1], after["rule"])
        for index, old_index in counterparts.groups.items():
            label = f"Sum of {group_label(counterparts.new['simultaneous'][index])}"
            yield label, rule, before["simultaneous"][old_index], after["simultaneous"][index]


@cache
def _is_in_w_m2(rule_id: str) -> bool:
    rule = rule_named(rule_id) if rule_id in rule_ids() else None
    return isinstance(rule, MpeRule) and rule.general.density_unit == "W/m²"


def _in_own_unit(row: Record, rule_id: str) -> Record:
    """Densities as the report prints them."""
    densities = [field for field in row if field.endswith("_mw_cm2") and _is_in_w_m2(rule_id)]
    converted = {
        field.replace("_mw_cm2", "_w_m2"): magnitude(quantity(row[field], "mW/cm²"), "W/m²")
        if isinstance(row[field], float)
        else None
        for field in densities
    }
    return {field: value for field, value in row.items() if field not in densities} | converted


def _of_part(label: str, rule: str, old: Record, new: Record) -> Iterator[Change]:
    # A field that only one side has was added by a later version, or goes with another route.
    moved = [
        field
        for field in new
        if field in old and field not in _TOLD_ELSEWHERE and not _is_same(field, old[field], new[field])
    ]
    digits = max(digits_to_decide(old["ratio"]), digits_to_decide(new["ratio"]))
    for field in sorted(moved, key=lambda each: each != "ratio"):
        if field not in _FOLLOWING_THE_RATIO or set(moved) <= set(_FOLLOWING_THE_RATIO):
            where = f"{label} {label_of(field)}{rule * (field != 'eirp_mw')}"
            effect = _effect(old["ratio"], new["ratio"]) if field == "ratio" else ""
            yield Change("result", where, *computed(field, old[field], new[field], digits), effect)


def _is_same(field: str, old: object, new: object) -> bool:
    """A level near 0 dB is mostly float error."""
    if field.endswith(("_db", "_dbi")) and isinstance(old, float) and isinstance(new, float):
        return abs(old - new) < 1e-8
    return are_equal(old, new)


def _effect(old: float | None, new: float | None) -> str:
    if not old or not new:
        return ""
    decibels = level(abs(10 * (math.log10(new) - math.log10(old))))
    return f"margin {'shrank' if new > old else 'grew'} by {'under 0.01' if decibels == '0.00' else decibels} dB"
