"""What was changed in the spec: values, rows, groups, rules, and the report's details."""

from collections import defaultdict
from collections.abc import Iterator

from mpereport.compare.changes import Change
from mpereport.compare.meaning.counterparts import Counterparts, group_label, row_labels
from mpereport.compare.meaning.fields import are_equal, label_of, stated
from mpereport.report.record import Record

_SECTIONS = ("report", "device", "transmitters", "simultaneous")
_MOST_ROWS_NAMED = 4


def changed_values(counterparts: Counterparts) -> Iterator[Change]:
    old, new = counterparts.old, counterparts.new
    conditions = [{key: value for key, value in inputs.items() if key not in _SECTIONS} for inputs in (old, new)]
    yield from (Change("input", label.capitalize(), *values) for label, *values in _differences(*conditions))
    yield from _of_rows(counterparts)
    for index, old_index in counterparts.groups.items():
        if not counterparts.have_same_members(index):
            groups = old["simultaneous"][old_index], new["simultaneous"][index]
            yield Change("input", "Simultaneous group", *map(group_label, groups))
    declared = [
        "not declared" if "simultaneous" not in each else "declared" if each["simultaneous"] else "none"
        for each in (old, new)
    ]
    if declared[0] != declared[1] and "declared" not in declared:
        yield Change("input", "Simultaneous transmission", *declared)


def changed_details(old: Record, new: Record) -> Iterator[Change]:
    for section in ("device", "report"):
        for label, *values in _differences(old[section], new[section]):
            yield Change("input", f"{section.capitalize()} {label}", *values)


def _of_rows(counterparts: Counterparts) -> Iterator[Change]:
    """The same change to many rows, as a new top-level separation makes, is told once."""
    labels = row_labels(counterparts.new)
    rows_by_change: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for index, old_index in counterparts.rows.items():
        for change in _differences(
            counterparts.old["transmitters"][old_index], counterparts.new["transmitters"][index]
        ):
            rows_by_change[change].append(labels[index])
    for (label, old, new), rows in rows_by_change.items():
        if label == "name":
            yield Change("input", "Transmitter name", old, new)
        elif len(rows) <= _MOST_ROWS_NAMED:
            yield from (Change("input", f"{row} {label}", old, new) for row in rows)
        else:
            which = (
                "all transmitters" if len(rows) == len(labels) else f"{', '.join(rows[:3])} and {len(rows) - 3} more"
            )
            yield Change("input", f"{label[0].upper()}{label[1:]} of {which}", old, new)


def _differences(old: Record, new: Record) -> Iterator[tuple[str, str, str]]:
    for field in old | new:
        before, after = old.get(field), new.get(field)
        if isinstance(before or {}, dict) and isinstance(after or {}, dict) and (before or after):
            yield from ((f"{field} {label}", *values) for label, *values in _differences(before or {}, after or {}))  # type: ignore[misc]
        elif not are_equal(before, after):
            if field in ("notes", "history", "signatures") and isinstance(before, list) and isinstance(after, list):
                before, after = _without_common_items(before, after)
            yield label_of(field), *stated(field, before, after)


def _without_common_items(old: list[object], new: list[object]) -> tuple[list[object], list[object]]:
    """Where only the order or the count differs, all of the items are needed to show it."""
    own = [item for item in old if item not in new], [item for item in new if item not in old]
    return own if any(own) else (old, new)
