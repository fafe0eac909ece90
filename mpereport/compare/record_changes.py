"""Compares the records of two reports: their inputs, their results and their verdicts."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from mpereport.compare.changes import Change, Kind, are_equal, distinct_texts, label_of, only_in_one
from mpereport.compare.pairing import Counterparts, group_labels, paired, row_labels
from mpereport.physics.units import magnitude, quantity
from mpereport.report.numerals import digits_to_decide, level, ratio_text
from mpereport.report.record import AssessmentRecord, Fields, InputsRecord, Record, Result, worst_ratio
from mpereport.rules.catalog import BUILT_IN_RULES, LabCatalog
from mpereport.rules.verdict import Verdict, worst

_MOST_ROWS_NAMED = 4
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


def changes_in_records(counterparts: Counterparts) -> Iterator[Change]:
    """Lists the changes with the most important first."""
    old, new = counterparts.old, counterparts.new
    yield from changed_verdicts(counterparts)
    yield from _changed_lab_rules(counterparts)
    yield from _changed_values(counterparts)
    yield from _changed_minimum_separations(old, new)
    yield from changed_results(counterparts)
    yield from _added_and_removed(counterparts)
    yield from _differences(old.inputs.device, new.inputs.device, "Device")
    yield from _differences(old.inputs.report, new.inputs.report, "Report")


# What was changed in the spec.


def _changed_values(counterparts: Counterparts) -> Iterator[Change]:
    """Lists the changed inputs that the results depend on."""
    old, new = counterparts.old.inputs, counterparts.new.inputs
    was, now = (side.conditions | {"separation_cm": None} for side in (old, new))  # it is listed with the rows
    yield from (replace(each, where=_capital(each.where)) for each in _differences(was, now))
    yield from _changed_configurations(old, new)
    yield from _changed_rows(counterparts)
    old_labels, new_labels = group_labels(counterparts.old), group_labels(counterparts.new)
    for index, old_index in counterparts.groups.items():
        if not counterparts.have_same_members(index):
            yield Change(Kind.INPUT, "Simultaneous group", old_labels[old_index], new_labels[index])
    if not (old.groups or new.groups) and old.simultaneous != new.simultaneous:
        before, after = ("not declared" if each.simultaneous is None else "none" for each in (old, new))
        yield Change(Kind.INPUT, "Simultaneous transmission", before, after)


def _changed_configurations(old: InputsRecord, new: InputsRecord) -> Iterator[Change]:
    was, now = ({each.get("name"): each for each in side.configurations or ()} for side in (old, new))
    for name in was | now:
        if name in was and name in now:
            yield from _differences(was[name], now[name], f"Configuration {name}")
        else:
            before, after = (str(name) if name in side else "" for side in (was, now))
            yield Change(Kind.INPUT, "Configuration", before, after)


def _changed_rows(counterparts: Counterparts) -> Iterator[Change]:
    """Lists the changed values of the rows. The same change to many, such as a new separation, is listed once."""
    old, new = (
        [_with_inherited(row, side.inputs) for row in side.inputs.transmitters]
        for side in (counterparts.old, counterparts.new)
    )
    labels, options = row_labels(counterparts.new), _count_options(new)
    rows_by_change: dict[Change, list[int]] = defaultdict(list)
    for index, old_index in counterparts.rows.items():
        for change in _differences(old[old_index], new[index]):
            rows_by_change[change].append(index)
    for change, indexes in rows_by_change.items():
        # A change to all the antenna options of a transmitter is one change, to that transmitter.
        whole = {name for name, count in _count_options(new[i] for i in indexes).items() if count == options[name]}
        rows = list(dict.fromkeys(new[i]["name"] if new[i]["name"] in whole else labels[i] for i in indexes))
        if change.where == "name":
            yield replace(change, where="Transmitter name")
        elif len(rows) <= _MOST_ROWS_NAMED:
            yield from (replace(change, where=f"{row} {change.where}") for row in rows)
        else:
            some = f"{', '.join(rows[:3])} and {len(rows) - 3} more"
            which = "all transmitters" if len(indexes) == len(labels) else some
            yield replace(change, where=f"{_capital(change.where)} of {which}")


def _count_options(rows: Iterable[Fields]) -> Counter[str]:
    return Counter(row["name"] for row in rows if "antenna" in row)


def _with_inherited(row: Fields, inputs: InputsRecord) -> Fields:
    """Gives a row the separation and the rules that apply to it where it states none."""
    rules = row.get("rules", "all")
    listed = ", ".join(sorted(map(str, rules))) if isinstance(rules, list) else rules
    return {"separation_cm": inputs.conditions.get("separation_cm")} | row | {"rules": listed}


def _differences(old: Any, new: Any, path: str = "", field: str = "") -> Iterator[Change]:
    """Walks through mappings and lists, so that each changed value is listed with its path."""
    if are_equal(old, new):
        return
    if parts := next((each for each in (old, new) if each and isinstance(each, dict)), None):
        # A single value stands for each of the other side's parts, as one separation does for both categories.
        old, new = (each if isinstance(each, dict) else dict.fromkeys(parts, each) for each in (old, new))
        for key in old | new:
            yield from _differences(old.get(key), new.get(key), f"{path} {label_of(key)}".strip(), key)
    elif isinstance(old, list) and isinstance(new, list) and not all(isinstance(x, int | float) for x in old + new):
        yield from _changed_items(old, new, path, field)
    else:
        yield Change(Kind.INPUT, path, *distinct_texts(field, old, new))


def _changed_items(old: list[Any], new: list[Any], path: str, field: str) -> Iterator[Change]:
    pairs = paired(old, new, [repr, _item_name, lambda _: "in order"])
    changes = [
        Change(Kind.INPUT, path, *distinct_texts(field, item, None))
        for i, item in enumerate(old)
        if i not in pairs.values()
    ]
    for index, item in enumerate(new):
        if index not in pairs:
            changes.append(Change(Kind.INPUT, path, *distinct_texts(field, None, item)))
        else:
            name = f" ({_item_name(item) or index + 1})" if isinstance(item, dict | list) else ""
            changes += _differences(old[pairs[index]], item, path + name, field)
    # Where only the order differs, all of the items are needed to show it.
    yield from changes or [Change(Kind.INPUT, path, *distinct_texts(field, old, new))]


def _item_name(item: Any) -> str | None:
    """An item of a list is known by its first text, such as a position or a range of frequencies."""
    return next((each for each in item.values() if isinstance(each, str)), None) if isinstance(item, dict) else None


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def _changed_lab_rules(counterparts: Counterparts) -> Iterator[Change]:
    """Lists what was changed in a lab's own rule files, from the copies that the two reports carry."""
    old, new = counterparts.old.inputs.lab_rules, counterparts.new.inputs.lab_rules
    for rule_id, old_id in counterparts.lab_rules.items():
        if rule_id != old_id:
            yield Change(Kind.INPUT, "Rule file", old_id, rule_id)
        yield from _differences(_comparable_rule(old[old_id]), _comparable_rule(new[rule_id]), f"Rule {rule_id}")


def _comparable_rule(data: Any) -> Any:
    """Puts the range of a row first, since it names the row. A row of a grid is compared as one value."""
    if isinstance(data, dict):
        named = {"f": f"{data['f']} MHz"} if "f" in data else {}
        return named | {key: _comparable_rule(value) for key, value in data.items() if key != "f"}
    if isinstance(data, list):
        items = [_comparable_rule(item) for item in data]
        return ", ".join(items) if all(isinstance(item, str) for item in items) else items
    return data


# The verdicts that changed, the results that moved, and what only one revision has.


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
    judged: list[tuple[str, Any, Any]] = [("Report", old, new)]  # anything that has a verdict, in both revisions
    if len(old.assessments) > 1 or len(new.assessments) > 1:
        judged += [(new.label_of(after), before, after) for before, after, _ in _assessments(counterparts)]
    for before, after, suffix in _assessments(counterparts):
        earlier = {each.name: each for each in before.configurations}
        kept = (each for each in after.configurations if each.name in earlier)
        judged += [(f"Configuration {each.name}{suffix}", earlier[each.name], each) for each in kept]
    judged += [(pair.label + pair.suffix, pair.old, pair.new) for pair in _result_pairs(counterparts)]
    for where, *sides in judged:
        was, now = (each.verdict.value if each else "not assessed" for each in sides)
        if was != now:
            yield Change(Kind.VERDICT, where, was, now)


def _assessments(counterparts: Counterparts) -> Iterator[tuple[AssessmentRecord, AssessmentRecord, str]]:
    """Yields each assessment in both revisions, with a suffix that names it if the report has several."""
    old, new = counterparts.old, counterparts.new
    for index, old_index in counterparts.assessments.items():
        after = new.assessments[index]
        yield old.assessments[old_index], after, f" ({new.label_of(after)})" if len(new.assessments) > 1 else ""


def changed_results(counterparts: Counterparts) -> list[Change]:
    """Lists the results that moved: first the one nearest to its limit, then the one that lost the most margin."""
    pairs = sorted(_result_pairs(counterparts), key=lambda pair: -(pair.new.ratio or 0) if pair.new else 0)
    pairs = [pair for pair in pairs if pair.old != pair.new]
    pairs[1:1] = sorted(pairs, key=lambda pair: -round(_margin_lost(pair), 6))[:1]
    # An EIRP serves every rule, so its change is listed once.
    return list(dict.fromkeys(change for pair in pairs for change in _changed_fields(pair)))


def _result_pairs(counterparts: Counterparts) -> Iterator[_ResultPair]:
    rows, groups = row_labels(counterparts.new), group_labels(counterparts.new)
    for before, after, suffix in _assessments(counterparts):
        is_in_w_m2 = _is_in_w_m2(after.rule, counterparts.new)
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


def _added_and_removed(counterparts: Counterparts) -> Iterator[Change]:
    """Lists the transmitters, groups and rules that only one revision has, each with its result."""
    old, new = _parts_of(counterparts.old), _parts_of(counterparts.new)
    for what, pairs in zip(new, (counterparts.rows, counterparts.groups, counterparts.assessments), strict=True):
        for index, (name, results) in enumerate(new[what]):
            if index not in pairs:
                yield only_in_one(Kind.ADDED, what, name, _outcome(results))
        kept = set(pairs.values())
        for index, (name, results) in enumerate(old[what]):
            if index not in kept:
                yield only_in_one(Kind.REMOVED, what, name, f"was {_outcome(results)}")


def _parts_of(record: Record) -> dict[str, list[tuple[str, list[Result]]]]:
    """Gives the label and the results of each transmitter, group and rule."""

    def with_results(labels: list[str], by_rule: Sequence[Mapping[int, Result]]) -> list[tuple[str, list[Result]]]:
        return [(label, [each[index] for each in by_rule if index in each]) for index, label in enumerate(labels)]

    return {
        "Transmitter": with_results(row_labels(record), [each.rows_by_index() for each in record.assessments]),
        "Simultaneous group": with_results(group_labels(record), [each.sums_by_index() for each in record.assessments]),
        "Rule": [(record.label_of(each), each.results) for each in record.assessments],
    }


def _outcome(results: list[Result]) -> str:
    verdict, ratio = worst(each.verdict for each in results).replace("_", " "), worst_ratio(results)
    return verdict if ratio is None else f"{verdict}, ratio {ratio_text(ratio)}"


def _changed_minimum_separations(old: Record, new: Record) -> Iterator[Change]:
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
