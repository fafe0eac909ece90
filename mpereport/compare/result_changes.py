"""Lists the verdicts that changed, the results that moved, and what only one revision has."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from mpereport.compare.changes import Change, Kind
from mpereport.compare.field_text import are_equal, distinct_texts, label_of
from mpereport.compare.pairing import Counterparts, group_labels, row_labels
from mpereport.physics.units import magnitude, quantity
from mpereport.report.numerals import digits_to_decide, level, ratio_text
from mpereport.report.record import Fields, Record, Result, worst_ratio
from mpereport.rules.catalog import BUILT_IN_RULES, LabCatalog
from mpereport.rules.verdict import Verdict, worst

_LISTED_ELSEWHERE = (
    "name",
    "antenna",
    "row",
    "group",
    "members",
    "configuration",
    "combination",
    "verdict",
    "separation_cm",
)
_FOLLOWING_THE_RATIO = {"margin_db", "e_field_v_m"}


@dataclass(frozen=True)
class _ResultPair:
    """Holds a row or a sum in both revisions. `suffix` names its assessment, if the report has several."""

    label: str
    is_in_w_m2: bool
    suffix: str
    old: Result | None
    new: Result | None


def changed_verdicts(counterparts: Counterparts) -> Iterator[Change]:
    old, new = counterparts.old, counterparts.new
    changes = [Change(Kind.VERDICT, "Report", old.verdict.value, new.verdict.value)]
    if len(old.assessments) > 1 or len(new.assessments) > 1:
        for index, old_index in counterparts.assessments.items():
            before, after = old.assessments[old_index], new.assessments[index]
            changes.append(Change(Kind.VERDICT, new.label_of(after), before.verdict.value, after.verdict.value))
    for index, old_index in counterparts.assessments.items():
        was = {each.name: each.verdict for each in old.assessments[old_index].configurations}
        suffix = f" ({new.label_of(new.assessments[index])})" if len(new.assessments) > 1 else ""
        for now in (each for each in new.assessments[index].configurations if each.name in was):
            changes.append(
                Change(Kind.VERDICT, f"Configuration {now.name}{suffix}", was[now.name].value, now.verdict.value)
            )
    for pair in _result_pairs(counterparts):
        verdicts = (each.verdict.value if each else "not assessed" for each in (pair.old, pair.new))
        changes.append(Change(Kind.VERDICT, pair.label + pair.suffix, *verdicts))
    return (each for each in changes if each.old != each.new)


def changed_results(counterparts: Counterparts) -> list[Change]:
    """Lists the results that moved: first the one nearest to its limit, then the one that lost the most margin."""
    pairs = sorted(_result_pairs(counterparts), key=lambda pair: -(pair.new.ratio or 0) if pair.new else 0)
    pairs = [pair for pair in pairs if pair.old != pair.new]
    pairs[1:1] = sorted(pairs, key=lambda pair: -round(_margin_lost(pair), 6))[:1]
    # An EIRP serves every rule, so its change is listed once.
    return list(dict.fromkeys(change for pair in pairs for change in _changed_fields(pair)))


def _result_pairs(counterparts: Counterparts) -> Iterator[_ResultPair]:
    old, new = counterparts.old, counterparts.new
    rows, groups = row_labels(new), group_labels(new)
    for index, old_index in counterparts.assessments.items():
        before, after = old.assessments[old_index], new.assessments[index]
        suffix = f" ({new.label_of(after)})" if len(new.assessments) > 1 else ""
        is_in_w_m2 = _is_in_w_m2(after.rule, new)
        old_rows, new_rows = before.rows_by_index(), after.rows_by_index()
        for now, was in counterparts.rows.items():
            yield _ResultPair(rows[now], is_in_w_m2, suffix, old_rows.get(was), new_rows.get(now))
        old_sums, new_sums = before.sums_by_index(), after.sums_by_index()
        for now, was in counterparts.groups.items():
            yield _ResultPair(f"Sum of {groups[now]}", is_in_w_m2, suffix, old_sums.get(was), new_sums.get(now))


def _changed_fields(pair: _ResultPair) -> Iterator[Change]:
    if not (pair.old and pair.new):
        return
    old, new = (dict(_printed_fields(_with_allowed_gain(each), pair.is_in_w_m2)) for each in (pair.old, pair.new))
    # A field that only one side has was added by a later version, or goes with another route.
    moved = [field for field in new if field in old and not are_equal(old[field], new[field], field)]
    digits = max(digits_to_decide(pair.old.ratio), digits_to_decide(pair.new.ratio))
    if old.get("service_gain_dbi") is None and new.get("service_gain_dbi") is None:
        moved = [field for field in moved if field != "allowed_gain_dbi"]  # it is then the maximum gain again
    for field in sorted(moved, key=lambda each: each != "ratio"):
        if field not in _FOLLOWING_THE_RATIO or set(moved) <= _FOLLOWING_THE_RATIO:
            where = f"{pair.label} {label_of(field)}{'' if field == 'eirp_mw' else pair.suffix}"
            effect = _margin_text(_margin_lost(pair)) if field == "ratio" else ""
            yield Change(Kind.RESULT, where, *distinct_texts(field, old[field], new[field], digits), effect)


def _with_allowed_gain(result: Result) -> Fields:
    """For an antenna that is not supplied, release 1.0 allowed the maximum gain, whatever the band's power limit."""
    fields = result.as_data()
    if result.verdict is Verdict.CONDITIONAL and "max_gain_dbi" in fields:
        fields.setdefault("allowed_gain_dbi", fields["max_gain_dbi"])
    return fields


def _printed_fields(result: Fields, is_in_w_m2: bool, prefix: str = "") -> Iterator[tuple[str, object]]:
    """Flattens a result's fields, and gives its densities in the unit that the report prints."""
    for field, value in result.items():
        if isinstance(value, dict):
            yield from _printed_fields(value, is_in_w_m2, f"{prefix}{field}_")
        elif field.endswith("_mw_cm2") and is_in_w_m2:
            density = magnitude(quantity(value, "mW/cm²"), "W/m²") if isinstance(value, float) else value
            yield prefix + field.replace("_mw_cm2", "_w_m2"), density
        elif prefix + field not in _LISTED_ELSEWHERE:
            yield prefix + field, value


def _is_in_w_m2(rule_id: str, record: Record) -> bool:
    try:
        return LabCatalog(BUILT_IN_RULES, record.inputs.lab_rules)[rule_id].density_unit == "W/m²"
    except (KeyError, TypeError, ValueError):  # the record comes from a file, and its rule may be unknown or damaged
        return False


def _margin_lost(pair: _ResultPair) -> float:
    if not (pair.old and pair.old.ratio and pair.new and pair.new.ratio):
        return 0
    return 10 * (math.log10(pair.new.ratio) - math.log10(pair.old.ratio))


def _margin_text(lost: float) -> str:
    decibels = level(abs(lost))
    amount = "under 0.01" if decibels == "0.00" else decibels
    return f"margin {'shrank' if lost > 0 else 'grew'} by {amount} dB" if lost else ""


def added_and_removed(counterparts: Counterparts) -> Iterator[Change]:
    """Lists the transmitters, groups and rules that only one revision has, each with its result."""
    for what, results_of, pairs in (
        ("Transmitter", _rows, counterparts.rows),
        ("Simultaneous group", _groups, counterparts.groups),
        ("Rule", _rules, counterparts.assessments),
    ):
        for index, (name, results) in enumerate(results_of(counterparts.new)):
            if index not in pairs:
                yield Change(Kind.ADDED, f"{what} {name}", "", name, _outcome(results))
        kept = set(pairs.values())
        for index, (name, results) in enumerate(results_of(counterparts.old)):
            if index not in kept:
                yield Change(Kind.REMOVED, f"{what} {name}", name, "", f"was {_outcome(results)}")


def _outcome(results: list[Result]) -> str:
    verdict, ratio = worst(each.verdict for each in results).replace("_", " "), worst_ratio(results)
    return verdict if ratio is None else f"{verdict}, ratio {ratio_text(ratio)}"


def _rows(record: Record) -> Iterator[tuple[str, list[Result]]]:
    by_rule = [each.rows_by_index() for each in record.assessments]
    return ((label, [rows[i] for rows in by_rule if i in rows]) for i, label in enumerate(row_labels(record)))


def _groups(record: Record) -> Iterator[tuple[str, list[Result]]]:
    by_rule = [each.sums_by_index() for each in record.assessments]
    return ((label, [sums[i] for sums in by_rule if i in sums]) for i, label in enumerate(group_labels(record)))


def _rules(record: Record) -> Iterator[tuple[str, list[Result]]]:
    return ((record.label_of(each), each.results) for each in record.assessments)


def changed_minimum_separations(old: Record, new: Record) -> Iterator[Change]:
    """Lists a change of the distance that `separation: minimum` calculates, which is its report's main result."""
    before, after = _minimum_separations(old), _minimum_separations(new)
    for (exposure, name), distance in after.items():
        was = before.get((exposure, name))
        if was != distance:
            effect = "newly calculated" if was is None else f"distance {'grew' if distance > was else 'shrank'}"
            where = f"Minimum separation distance {label_of(exposure + '_cm')}" + (f" [{name}]" if name else "")
            yield Change(Kind.RESULT, where, *distinct_texts("separation_cm", was, distance), effect)


def _minimum_separations(record: Record) -> dict[tuple[str, str | None], float]:
    """Returns the distance of each exposure category and configuration: that of the rows which state none."""
    conditions, found = record.inputs.conditions, {}
    own = {each.get("name"): each.get("separation_cm") for each in record.inputs.configurations or ()}
    for assessment in record.assessments:
        exposure = record.exposure_of(assessment)
        for index, row in assessment.rows_by_index().items():
            stated = own.get(row.configuration) or conditions.get("separation_cm")
            is_sought = (stated.get(f"{exposure}_cm") if isinstance(stated, dict) else stated) == "minimum"
            if is_sought and row.separation_cm and "separation_cm" not in record.inputs.transmitters[index]:
                found[exposure, row.configuration] = row.separation_cm
    return found
