"""Finds each thing's counterpart in the other revision, though it was moved, renamed or changed."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property, partial
from itertools import product
from typing import TypeVar

from mpereport.report.markup import Passage, text_of
from mpereport.report.numerals import exact
from mpereport.report.record import Fields, Record

T = TypeVar("T")
_Group = frozenset[frozenset[int]]  # the rows of each member

_MOST_NAMES_COMPARED = 10_000
_LEAST_LIKENESS = 0.4
_MOST_TRIED = 12


def paired(
    old: Sequence[T], new: Sequence[T], keys: Iterable[Callable[[T], Hashable]], name: Callable[[T], str] | None = None
) -> dict[int, int]:
    """Maps each index of `new` that has a counterpart to its index in `old`.

    Things pair up by the first of `keys` on which they agree. A key of None never pairs. Where several agree, they pair
    by the likeness of their `name`, or else in order.
    """
    pairs: dict[int, int] = {}
    for key in keys:
        olds, news = _by_key(old, key, set(pairs.values())), _by_key(new, key, set(pairs))
        for value in olds.keys() & news.keys():
            if name and 1 < len(olds[value]) * len(news[value]) <= _MOST_NAMES_COMPARED:
                pairs |= _most_alike({i: name(old[i]) for i in olds[value]}, {i: name(new[i]) for i in news[value]})
            else:
                pairs.update(zip(news[value], olds[value], strict=False))
    return dict(sorted(pairs.items()))


def _by_key(things: Sequence[T], key: Callable[[T], Hashable], taken: set[int]) -> dict[Hashable, list[int]]:
    indexes = defaultdict(list)
    for index, thing in enumerate(things):
        if index not in taken and (value := key(thing)) is not None:
            indexes[value].append(index)
    return indexes


def _most_alike(old: dict[int, str], new: dict[int, str]) -> dict[int, int]:
    pairs: dict[int, int] = {}
    for now, was in sorted(product(new, old), key=lambda pair: -likeness(old[pair[1]], new[pair[0]])):
        if now not in pairs and was not in pairs.values():
            pairs[now] = was
    return pairs


def likeness(one: str, other: str) -> float:
    """Scores two names. A shared number counts as a whole, so "Ch 1" is nearer to "Channel 1" than to "Ch 11"."""
    numbers, other_numbers = (set(re.findall(r"\d+", each)) for each in (one, other))
    shared = len(numbers & other_numbers) / max(1, len(numbers | other_numbers))
    return shared + SequenceMatcher(None, one.casefold(), other.casefold()).ratio()


# The passages of two reports, for the comparison of wording and for the redline.


@dataclass(frozen=True)
class Pair:
    """A passage in both revisions. One of the two is None if it was added or removed."""

    old: Passage | None
    new: Passage | None

    @property
    def differs(self) -> bool:
        return not (self.old and self.new and self.old.checksum == self.new.checksum) and bool(self.old or self.new)


def aligned(old: Sequence[Passage], new: Sequence[Passage], renamed: Mapping[str, str] | None = None) -> list[Pair]:
    """Pairs the passages in the order of `new`, with a removed passage after the one that it followed.

    `renamed` leads from the old names of rows, and the old ids of parts, to the new.
    """
    new_name = renamed or {}
    was = {each: (new_name.get(each.part, each.part), each.table) for each in old}
    now = {each: (each.part, each.table) for each in new}
    # A table whose caption was reworded is still that table.
    olds, news = ([(part, caption) for part, caption in dict.fromkeys(side.values()) if caption] for side in (was, now))
    tables = paired(olds, news, [lambda each: each, lambda each: each[0]], name=lambda each: each[1])
    recaptioned = {olds[old_index]: news[index] for index, old_index in tables.items()}
    place = now | {passage: recaptioned.get(found, found) for passage, found in was.items()}

    def row(passage: Passage, cells: int) -> Hashable:
        """A row is known by its table, its name, and perhaps the cells that follow."""
        if (element := passage.element.find("td[@class='name']/bdi")) is None:
            return None
        name = text_of(element)
        return place[passage], new_name.get(name, name) if passage in was else name, *passage.cells[1:cells]

    pairs = paired(
        old,
        new,
        (
            lambda each: each.element.get("data-line"),
            lambda each: (place[each], each.checksum),
            lambda each: row(each, 3),
            lambda each: row(each, 2),
            lambda each: row(each, 1),
            lambda each: None if row(each, 1) else (place[each], each.wording),
            lambda each: place[each] if each.element.tag == "svg" or each.is_head else None,
        ),
    )
    pairs |= _reworded_pairs(old, new, pairs, lambda before, after: place[before] == place[after] or not renamed)
    return list(_in_order(old, new, pairs))


def _reworded_pairs(
    old: Sequence[Passage],
    new: Sequence[Passage],
    pairs: Mapping[int, int],
    may_pair: Callable[[Passage, Passage], bool],
) -> dict[int, int]:
    """Pairs the passages that are left by their likeness. A reworded one stands right after the last pair."""
    found, taken, position = {}, set(pairs.values()), 0
    for index, passage in enumerate(new):
        if index in pairs:
            position = pairs[index] + 1
            continue
        for candidate in range(position, min(position + _MOST_TRIED, len(old))):
            if candidate in taken:
                break
            if may_pair(old[candidate], passage) and _are_alike(old[candidate], passage):
                found[index], position = candidate, candidate + 1
                taken.add(candidate)
                break
    return found


def _are_alike(old: Passage, new: Passage) -> bool:
    if old.element.tag != new.element.tag:
        return False
    is_same_kind = old.element.get("class") == new.element.get("class") and old.element.tag != "tr"
    likeness = SequenceMatcher(None, old.text.split()[:200], new.text.split()[:200], autojunk=False).ratio()
    return likeness >= _LEAST_LIKENESS or (is_same_kind and (old.element.tag != "p" or "class" in old.element.attrib))


def _in_order(old: Sequence[Passage], new: Sequence[Passage], pairs: Mapping[int, int]) -> Iterator[Pair]:
    taken = set(pairs.values())

    def removed_from(index: int) -> Iterator[Pair]:
        while index < len(old) and index not in taken:
            yield Pair(old[index], None)
            index += 1

    yield from removed_from(0)
    for index, passage in enumerate(new):
        yield Pair(old[pairs[index]] if index in pairs else None, passage)
        if index in pairs:
            yield from removed_from(pairs[index] + 1)


# The transmitters, groups and assessments of two records.


def _all_but(*left_out: str) -> Callable[[Fields], Hashable]:
    return lambda row: repr(sorted((key, value) for key, value in row.items() if key not in left_out))


def _only(*kept: str) -> Callable[[Fields], Hashable]:
    return lambda row: repr([row.get(key) for key in kept])


def _unnamed_but_for_frequency(row: Fields) -> Hashable:
    """A row without a name is called by its frequency, so the two change together."""
    return _all_but("name", "frequency_mhz")(row) if row["name"].endswith("Hz") and row["name"][0].isdigit() else None


def _in_configuration(key: Callable[[Fields], Hashable], kept: set[str], row: Fields) -> Hashable:
    name, value = repr(row.get("configuration")), key(row | {"configuration": None})
    return None if value is None else (name if name in kept else None, value)


# Two rows are one transmitter by the first of these on which they agree.
_ROW_KEYS = (
    _all_but(),
    _all_but("radio", "note"),
    _only("name", "frequency_mhz", "radio", "antenna"),
    _all_but("name", "radio"),
    _only("name", "frequency_mhz", "antenna"),
    _all_but("antenna"),
    _all_but("frequency_mhz"),
    _only("name", "frequency_mhz"),
    _only("name"),
    _unnamed_but_for_frequency,
    _only("frequency_mhz", "radio"),
)


@dataclass(frozen=True)
class Counterparts:
    """Each of `rows`, `groups` and `assessments` leads from an index in the new record to its index in the old."""

    old: Record
    new: Record

    @cached_property
    def rows(self) -> dict[int, int]:
        old, new = self.old.inputs.transmitters, self.new.inputs.transmitters
        # A row moves to another configuration only if its own is gone, as it is when that was renamed.
        kept = {repr(row.get("configuration")) for row in old} & {repr(row.get("configuration")) for row in new}
        return paired(old, new, [partial(_in_configuration, key, kept) for key in _ROW_KEYS], lambda row: row["name"])

    @cached_property
    def assessments(self) -> dict[int, int]:
        old, new = ([(each.rule, side.exposure_of(each)) for each in side.assessments] for side in (self.old, self.new))
        new = [(self.lab_rules.get(rule, rule), exposure) for rule, exposure in new]
        return paired(old, new, [lambda rule_and_exposure: rule_and_exposure, lambda each: each[0]])

    @cached_property
    def lab_rules(self) -> dict[str, str]:
        """Leads from the new id of each rule file to its old id. A file that was renamed is known by its title."""
        old, new = (list(side.inputs.lab_rules.items()) for side in (self.old, self.new))
        pairs = paired(old, new, [lambda each: each[0], lambda each: repr([each[1].get("kind"), each[1].get("title")])])
        return {new[index][0]: old[old_index][0] for index, old_index in pairs.items()}

    @cached_property
    def groups(self) -> dict[int, int]:
        old, new = self._members
        was, now = ([each.get("combination") for each in _sums(side)] for side in (self.old, self.new))
        pairs = paired(list(zip(was, old, strict=True)), list(zip(now, new, strict=True)), [lambda each: each])
        # A group that gained or lost a member is still that group, as long as two members stay.
        for index in sorted(set(range(len(new))) - set(pairs)):
            rows = frozenset().union(*new[index])
            free = {other for other, name in enumerate(was) if name == now[index]} - set(pairs.values())
            shared = {other: sum(bool(member & rows) for member in old[other]) for other in sorted(free)}
            if max(shared.values(), default=0) >= 2:
                pairs[index] = max(shared, key=shared.__getitem__)
        return dict(sorted(pairs.items()))

    def have_same_members(self, new_index: int) -> bool:
        """Tells whether a group kept its members. A row that was added or removed is listed on its own."""
        kept, (olds, news) = set(self.rows.values()), self._members
        old, new = olds[self.groups[new_index]], news[new_index]
        return len(old) == len(new) and {member & kept for member in old} == {member & kept for member in new}

    @cached_property
    def _members(self) -> tuple[list[_Group], list[_Group]]:
        """Gives the groups of both records in terms of the old rows. A row that was added gets a negative index."""
        old = [frozenset(map(frozenset, group.values())) for group in self.old.inputs.groups]
        new = [
            frozenset(frozenset(self.rows.get(row, ~row) for row in rows) for rows in group.values())
            for group in self.new.inputs.groups
        ]
        return old, new


def row_labels(record: Record) -> list[str]:
    """Labels each row by its name and its antenna, and by its frequency too where those repeat."""
    rows = record.inputs.transmitters
    names = [f"{row['name']} with {row['antenna']}" if row.get("antenna") else row["name"] for row in rows]
    names = [name + _in(row) for name, row in zip(names, rows, strict=True)]
    counts = Counter(names)
    return [
        f"{name} at {'–'.join(map(exact, band))} MHz" if counts[name] > 1 and (band := _band(row)) else name
        for name, row in zip(names, rows, strict=True)
    ]


def group_labels(record: Record) -> list[str]:
    groups = zip(record.inputs.groups, _sums(record), strict=True)
    return [(fields.get("combination") or " + ".join(group)) + _in(fields) for group, fields in groups]


def _sums(record: Record) -> list[Fields]:
    """Gives for each group the fields of a sum of it, which tell its configuration and its combination."""
    sums = {index: each for rule in record.assessments for index, each in rule.sums_by_index().items()}
    return [dict(sums.get(index, ())) for index in range(len(record.inputs.groups))]


def _in(fields: Fields) -> str:
    """Names the configuration of a row or a sum, if it has one."""
    names = fields.get("configuration")
    return f" [{', '.join(map(str, names)) if isinstance(names, list) else names}]" if names else ""


def _band(row: Fields) -> list[float]:
    ends = row.get("frequency_mhz")
    return [end for end in ends if isinstance(end, int | float)] if isinstance(ends, list) else []
