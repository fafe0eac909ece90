"""Which transmitters and which groups of two revisions are the same ones, though reordered, renamed or changed."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property

from mpereport.compare.pairing import paired
from mpereport.report.numerals import exact
from mpereport.report.record import Record

Group = dict[str, list[int]]


def _all_but(*left_out: str) -> Callable[[Record], Hashable]:
    return lambda row: repr(sorted((key, value) for key, value in row.items() if key not in left_out))


def _only(*kept: str) -> Callable[[Record], Hashable]:
    return lambda row: repr([row.get(key) for key in kept])


def _unnamed_but_for_frequency(row: Record) -> Hashable:
    """A row without a name is called by its frequency, so that the two change together."""
    return _all_but("name", "frequency_mhz")(row) if row["name"].endswith("Hz") and row["name"][0].isdigit() else None


_SAME_ROW = (
    _all_but(),
    _all_but("radio", "note"),
    _all_but("name", "radio"),
    _only("name", "frequency_mhz", "radio"),
    _only("name", "frequency_mhz"),
    _all_but("frequency_mhz"),
    _only("name"),
    _unnamed_but_for_frequency,
    _only("frequency_mhz", "radio"),
)


@dataclass(frozen=True)
class Counterparts:
    """`rows` and `groups` lead from an index in the new inputs to its counterpart in the old."""

    old: Record
    new: Record

    @cached_property
    def rows(self) -> dict[int, int]:
        return paired(self.old["transmitters"], self.new["transmitters"], _SAME_ROW)

    @cached_property
    def groups(self) -> dict[int, int]:
        old = [self._as_old_rows(group, is_new=False) for group in self.old.get("simultaneous", [])]
        new = [self._as_old_rows(group, is_new=True) for group in self.new.get("simultaneous", [])]
        pairs = paired(old, new, [lambda members: members])
        # A group that gained or lost a member is still that group, as long as two members stay.
        for index, members in enumerate(new):
            rows = frozenset().union(*members)
            free = () if index in pairs else set(range(len(old))) - set(pairs.values())
            shared = {other: sum(bool(member & rows) for member in old[other]) for other in sorted(free)}
            if shared and shared[best := max(shared, key=shared.__getitem__)] >= 2:
                pairs[index] = best
        return dict(sorted(pairs.items()))

    def have_same_members(self, new_index: int) -> bool:
        """A row that was added or removed is told of on its own, and is no change to its radio's group."""
        kept = set(self.rows.values())
        old = self._as_old_rows(self.old["simultaneous"][self.groups[new_index]], is_new=False)
        new = self._as_old_rows(self.new["simultaneous"][new_index], is_new=True)
        return len(old) == len(new) and {member & kept for member in old} == {member & kept for member in new}

    def _as_old_rows(self, group: Group, is_new: bool) -> frozenset[frozenset[int]]:
        return frozenset(
            frozenset(self.rows.get(row, ~row) if is_new else row for row in rows) for rows in group.values()
        )


def row_labels(inputs: Record) -> list[str]:
    """Each row's name, with its frequency where names repeat."""
    rows = inputs["transmitters"]
    counts = Counter(row["name"] for row in rows)
    return [
        row["name"] + f" at {'–'.join(map(exact, row['frequency_mhz']))} MHz" * (counts[row["name"]] > 1)
        for row in rows
    ]


def group_label(group: Group) -> str:
    return " + ".join(group)
