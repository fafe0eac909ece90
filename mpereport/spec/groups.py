"""Which rows a member of a simultaneous group stands for."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from mpereport.spec.model import DeviceSpec
from mpereport.spec.text import closest, quoted

RowIndexes = tuple[int, ...]


class Roster:
    """The rows of a spec, by name and by radio. Letter case or a stray full stop leaves no row out of a sum."""

    def __init__(self, names_and_radios: Sequence[tuple[str, str]]) -> None:
        self.radios = [radio for _, radio in names_and_radios]
        self._labels = dict.fromkeys(label for row in names_and_radios for label in row)
        self._by_name: dict[str, list[int]] = defaultdict(list)
        self._by_radio: dict[str, list[int]] = defaultdict(list)
        for index, (name, radio) in enumerate(names_and_radios):
            self._by_name[_plain(name)].append(index)
            self._by_radio[_plain(radio)].append(index)

    def rows_of(self, member: str) -> RowIndexes:
        named, of_radio = self._by_name.get(_plain(member)), self._by_radio.get(_plain(member))
        if named and of_radio and not set(named) <= set(of_radio):
            raise ValueError(f"{quoted(member)} could be a radio or a transmitter of another radio; rename one")
        if rows := of_radio or named:
            return tuple(rows)
        guess = closest(member, list(self._labels)[:200])
        mend = f"did you mean {quoted(guess)}?" if guess else "write the name or the radio of one"
        raise ValueError(f"{quoted(member)} is no transmitter or radio of this spec; {mend}")


def _plain(label: str) -> str:
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".,; ")


def radios_of(spec: DeviceSpec) -> dict[str, RowIndexes]:
    rows: dict[str, list[int]] = defaultdict(list)
    for index, transmitter in enumerate(spec.transmitters):
        rows[transmitter.radio_label].append(index)
    return {radio: tuple(indexes) for radio, indexes in rows.items()}


def groups_of(spec: DeviceSpec) -> list[dict[str, RowIndexes]]:
    """Each group, from its members as the spec names them to their rows."""
    roster = Roster([(each.label, each.radio_label) for each in spec.transmitters])
    groups = (
        {member: roster.rows_of(member) for member in members} or radios_of(spec) for members in spec.simultaneous or ()
    )
    return [group for group in groups if len(group) > 1]
