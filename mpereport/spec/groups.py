"""Which rows are one radio, and which rows each member of a simultaneous group stands for."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from mpereport.spec.cellular import Carrier, may_be_of
from mpereport.spec.model import DeviceSpec, Transmitter
from mpereport.spec.text import closest, quoted

T = TypeVar("T")
K = TypeVar("K")
RowIndexes = tuple[int, ...]
Members = dict[str, RowIndexes]


def name_key(label: str) -> str:
    """Gives the key by which names and radios are matched, which ignores letter case and a stray full stop."""
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".,; ")


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """Gathers the items that have the same key, in the order of first mention."""
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


@dataclass(frozen=True)
class RowLabels:
    """The label of a row, the label of its radio, and a key that is equal for all rows of that radio."""

    name: str
    radio: str
    radio_key: Hashable


class RadioIndex:
    """Finds the rows of a spec by their names and by their radios. Its radios and groups have only the rows `among`."""

    def __init__(self, rows: Sequence[RowLabels], among: Container[int] | None = None) -> None:
        self.rows, self._among = rows, range(len(rows)) if among is None else among
        self._by_name = grouped(range(len(rows)), lambda row: name_key(rows[row].name))
        self._by_radio = grouped(range(len(rows)), lambda row: name_key(rows[row].radio))

    def rows_of(self, member: str) -> RowIndexes:
        named, of_radio = self._by_name.get(name_key(member)), self._by_radio.get(name_key(member))
        if named and of_radio and not set(named) <= set(of_radio):
            raise ValueError(f"{quoted(member)} could be a radio or a transmitter of another radio; rename one")
        if rows := of_radio or named:
            return tuple(rows)
        labels = dict.fromkeys(label for row in self.rows[:100] for label in (row.name, row.radio))
        guess = closest(member, labels)
        mend = f"did you mean {quoted(guess)}?" if guess else "write the name or the radio of one"
        raise ValueError(f"{quoted(member)} is not a transmitter or a radio of this spec; {mend}")

    def by_radio(self, rows: Iterable[int]) -> list[RowIndexes]:
        radios = grouped((row for row in rows if row in self._among), lambda row: self.rows[row].radio_key)
        return [tuple(each) for each in radios.values()]

    def radios(self) -> Members:
        every = self.by_radio(range(len(self.rows)))
        return _with_unique_labels((self.rows[rows[0]].radio, rows) for rows in every)

    def group(self, members: Sequence[str]) -> Members:
        """Finds the rows of each member. One that names rows of several radios stands for each of those radios."""
        return _with_unique_labels((member, rows) for member in members for rows in self.by_radio(self.rows_of(member)))

    def joined(self, members: Members, rows: Sequence[int]) -> Members:
        """Adds rows to a group: to their radio if the group has it, and else as a radio of their own."""
        if not rows or not members:
            return members
        every = dict.fromkeys([*(row for each in members.values() for row in each), *rows])
        return _with_unique_labels((self.rows[each[0]].radio, each) for each in self.by_radio(every))


def labels_of(transmitters: Sequence[Transmitter]) -> list[RowLabels]:
    """Labels each row. One with no name and no radio is labelled by its frequency, and is a radio of its own."""
    return [
        RowLabels(row.label, row.radio_label, name_key(row.radio_label) if row.radio or row.stated_name else index)
        for index, row in enumerate(transmitters)
    ]


def radios_of(spec: DeviceSpec) -> Members:
    """Gives the radios of the whole device. One of them may have rows in several configurations."""
    return RadioIndex(labels_of(spec.transmitters)).radios()


def radios_by_configuration(spec: DeviceSpec) -> list[Members]:
    labels = labels_of(spec.transmitters)
    return [_index_of(spec, name, labels).radios() for name in spec.by_configuration()]


def _index_of(spec: DeviceSpec, configuration: str | None, labels: Sequence[RowLabels]) -> RadioIndex:
    return RadioIndex(labels, {number for number, row in enumerate(spec.transmitters) if row.is_in(configuration)})


@dataclass(frozen=True)
class PlainGroup:
    """Two or more radios, or bands of a combination, that transmit at once in one configuration."""

    members: Members
    configuration: str | None = None
    combination: str | None = None

    @property
    def rows(self) -> set[int]:
        return {row for rows in self.members.values() for row in rows}


def groups_of(spec: DeviceSpec, labels: Sequence[RowLabels] = (), joining: Sequence[int] = ()) -> list[PlainGroup]:
    """Gives the groups of each configuration, and after them the sums of its combinations.

    To try a doubt, `labels` may divide the rows into radios in another way, and the rows in `joining` join each group.
    """
    labels = labels or labels_of(spec.transmitters)
    groups: list[PlainGroup] = []
    for name in spec.by_configuration():
        index, together = _index_of(spec, name, labels), []
        for stated in spec.simultaneous or ():
            members = index.group(stated) if stated else index.radios()
            is_alone = len(stated) == len(members) == 1
            together.append(members if is_alone else index.joined(members, joining))
        groups += [PlainGroup(members, name) for members in together if len(members) > 1]
    return [*groups, *(each for name in spec.by_configuration() for each in _of_combinations(spec, name, groups))]


def _of_combinations(spec: DeviceSpec, configuration: str | None, groups: Sequence[PlainGroup]) -> Iterator[PlainGroup]:
    if not spec.combinations:
        return
    carriers = {each for combination in spec.combinations for each in combination.carriers}
    rows: dict[Carrier, list[int]] = defaultdict(list)
    for number, row in enumerate(spec.transmitters):
        if row.is_in(configuration):
            may_have = (each for each in carriers if may_be_of(each, row.label, row.frequency))
            for carrier in [row.carrier] if row.carrier else may_have:
                rows[carrier].append(number)
    own = [group.members for group in groups if group.configuration == configuration]
    for combination in dict.fromkeys(spec.combinations):
        # A configuration that lacks a band may still transmit the others at once.
        bands = [(str(each), tuple(rows[each])) for each in combination.carriers if each in rows]
        if len(bands) > 1:
            for members in _sums_of(bands, own):
                yield PlainGroup(_with_unique_labels(members), configuration, combination.name)


def _sums_of(
    bands: Sequence[tuple[str, RowIndexes]], groups: Sequence[Members]
) -> Iterator[list[tuple[str, RowIndexes]]]:
    """Yields the members of each sum that a combination is in. `bands` has the name and the rows of each of its bands.

    It takes the place of its radio in each group that has one of its rows. If there is none, it is added alone.
    """
    own = {row for _, rows in bands for row in rows}
    is_added = False
    for group in groups:
        in_group = {row for rows in group.values() for row in rows}
        members = [(band, rows) for band, rows in bands if in_group.isdisjoint(rows)]
        for member, rows in group.items():
            parts = ((band, tuple(row for row in of_band if row in rows)) for band, of_band in bands)
            members += [(member, rows)] if own.isdisjoint(rows) else [part for part in parts if part[1]]
        # Where each band is a radio of the group already, the sum would be the group's own again.
        if not own.isdisjoint(in_group) and sorted(rows for _, rows in members) != sorted(group.values()):
            is_added = True
            yield members
    if not is_added:
        yield list(bands)


def _with_unique_labels(labelled: Iterable[tuple[str, RowIndexes]]) -> Members:
    members: Members = {}
    for label, rows in labelled:
        unique = label
        while unique in members:
            unique += f" (row {rows[0] + 1})"
        members[unique] = rows
    return members
