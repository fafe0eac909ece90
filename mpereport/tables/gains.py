"""Reads a table of antenna gains. A gain finds its frequencies in its own cell, its row, its heading or a title."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise

from mpereport.diagnostics import NOWHERE, Choice, Code, Diagnostic, InputError, Place
from mpereport.physics.units import from_decibels
from mpereport.spec import notation
from mpereport.spec.cellular import band_in_name
from mpereport.spec.doubts import Doubt, Shown, Worst
from mpereport.spec.node import Node
from mpereport.spec.text import key_of, quoted
from mpereport.tables.antennas import name_in
from mpereport.tables.cells import holds_a_number, is_nothing, lacks_unit, printed, typed_values, with_unit
from mpereport.tables.grid import Grid, Row
from mpereport.tables.headings import VOCABULARY, Measure, heading_of, is_value, measure_in, names_of, words_of
from mpereport.tables.roles import FREQUENCIES, GAINS, Reading, Role
from mpereport.tables.settings import Settings
from mpereport.tables.sheets import Candidate, TableFile, doubts_about_table
from mpereport.tables.worst import values_in, worst_as, worst_of_arrays

_FREQUENCY = re.compile(
    r"\d[\d.,]*(?: ?(?:[kmg]hz)? ?(?:[-–—~～]|to) ?\d[\d.,]*)?(?: ?[kmg]hz|(?<=\d{3}) ?\(mhz\))|\b2\.4g\b",
    re.IGNORECASE,
)
_SEVERAL = re.compile(r"\s*(?:[/;\n&]|,\s)\s*")
_BESIDE_A_FREQUENCY = re.compile(r"\( *\)|[@:：]|\b(?:at|for|in|band)\b", re.IGNORECASE)
_OF_A_NAME = "antenna model name option chain port"
_ADDED = "array beamforming tolerance uncertainty"


@dataclass(frozen=True)
class _Entry:
    antenna: str
    band: str
    gain: str
    place: Place

    @property
    def value(self) -> float:
        return printed(self.gain, Role.ANTENNA_GAIN).value


@dataclass
class GainTable:
    """Reads grids with their headings on top. `names` are those of the headings."""

    file_place: Place
    settings: Settings
    entries: list[_Entry] = field(default_factory=list)
    problems: list[Diagnostic] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    is_by_frequency: bool = False
    _doubts: dict[str, tuple[Diagnostic, Worst]] = field(default_factory=dict)
    _headings: dict[int, str] = field(default_factory=dict)
    _titles: list[str] = field(default_factory=list)
    _bands_of_title: list[str] = field(default_factory=list)
    _labels: dict[int, str] = field(default_factory=dict)
    _is_under_values: bool = False
    _has_bands_in_rows: bool = False

    def read(self, grid: Grid) -> None:
        for row in grid:
            texts = {column: text for column, text in row.texts.items() if not is_nothing(text)}
            first = next(iter(texts.values()), "")
            if not texts or (self._is_under_values and first.startswith("# ")):
                continue
            if len(set(texts.values())) == 1 and not _gains_in(first) and not self._is_a_tier(texts):
                self._read_title(first, row.place_of(min(texts)))
            elif self._has_values(texts):
                self._read_row(row, texts)
                self._is_under_values = True
            else:
                self._read_headings(row, texts)

    def doubts(self, rows: list[Place]) -> Iterator[Doubt]:
        """Yields what the table says of a higher gain or of an array, outside the gains that were read."""
        for found, worst in self._doubts.values():
            yield Doubt(found, dict.fromkeys(rows, worst), shown=Shown.IF_IT_CHANGES_A_ROW)

    # The kinds of rows

    def _is_a_tier(self, texts: dict[int, str]) -> bool:
        """A heading that fills only some columns, such as a unit, is no title."""
        return min(texts) > min(self._headings, default=min(texts)) and not self._is_under_values

    def _has_values(self, texts: dict[int, str]) -> bool:
        if any(_gains_in(text) and self._is_a_gain(column, text) for column, text in texts.items()):
            return True
        # A cell such as "TBD" is no heading, and must not be passed over.
        under_gains = [text for column, text in texts.items() if self._is_a_gain(column, text)]
        others = [text for text in under_gains or list(texts.values())[1:] if not _bands_in(text, "")]
        has_bands = bool(under_gains) and any(self._bands_of(*each) for each in texts.items())
        return bool(others) and not any(map(_is_heading, texts.values())) and (has_bands or self.is_by_frequency)

    def _read_title(self, text: str, place: Place) -> None:
        self._titles.append(text)
        self._note_unused("", text, place)
        if bands := _bands_in(text, ""):
            self._bands_of_title = bands
        elif self._headings and not heading_of(text).has("note"):
            self._labels[0] = name_in(text)

    def _read_headings(self, row: Row, texts: dict[int, str]) -> None:
        if self._is_under_values:
            self._headings, self._is_under_values = {}, False
        for column, text in texts.items():
            if not heading_of(text).has(f"{_ADDED} directional"):  # such a column answers for itself
                self._note_unused("", text, row.place_of(column))
            above = self._headings.get(column, "")
            self._headings[column] = above if above.endswith(text) else f"{above}\n{text}".strip()
        self.names |= {name for each in self._headings.values() for name in names_of(each)}

    def _read_row(self, row: Row, texts: dict[int, str]) -> None:
        frequencies = {column: bands for column, text in texts.items() if (bands := self._bands_of(column, text))}
        gains = [column for column in texts if column not in frequencies and self._is_a_gain(column, texts[column])]
        beside = {column: text for column, text in texts.items() if column not in gains}
        self._labels |= {each: beside[each] for each in beside if each not in frequencies and self._is_a_name(each)}
        self._has_bands_in_rows |= bool(frequencies)
        highest: dict[tuple[str, str, int], _Entry] = {}  # a gain may stand in two units, or as typical and maximum
        repeats: Counter[tuple[str, str]] = Counter()
        for column in gains:
            bands = self._bands_for(column, frequencies)
            try:
                for entry in self._entries(row, column, bands, list(beside.values())):
                    repeats[self._heading(column), entry.band] += 1
                    key = (entry.antenna, entry.band, repeats[self._heading(column), entry.band])
                    highest[key] = max(entry, highest.get(key, entry), key=lambda each: each.value)
            except ValueError as error:
                self.problems.append(Diagnostic(row.place_of(column), str(error)))
            except InputError as error:
                self.problems += error.problems
        self.entries += _without_parts_of_an_array(list(highest.values()))
        gain = max((each.value for each in highest.values()), default=0)
        for column, text in beside.items():
            self._note_unused(self._heading(column), text, row.place_of(column), gain)

    def _entries(self, row: Row, column: int, bands: list[str], beside: list[str]) -> Iterator[_Entry]:
        """Yields the gains of one cell. Raises ValueError or InputError."""
        cell, place, heading = row.cells[column], row.place_of(column), self._heading(column)
        gains = _gains_in(cell.text) or [("", cell.text)]
        if not bands and not all(own for own, _ in gains):
            if self.is_by_frequency or _is_heading(heading):
                raise InputError(self._without_frequency(place))
            self._note_unused("", cell.text, place)  # a line above the table
            return
        self.is_by_frequency = True
        if cell.error or cell.number_error:
            raise ValueError(cell.error or cell.number_error)
        labels = (text for _, text in sorted(self._labels.items()))
        name = ", ".join(filter(None, (*labels, name_in(_without_frequency(heading)))))
        is_net = heading_of(heading).has("net cable loss") and not heading_of(heading).has("without excluding before")
        if is_net and not self.settings.stated_for(heading):
            choice = self.settings.choice("Apply the cable loss to it", {heading: "antenna_gain"})
            cause = f"{quoted(heading)} may already include the cable loss. If it does, remove cable_loss"
            self._ask(Diagnostic(place, cause, choices=[choice]), Worst(without=frozenset(["cable_loss"])))
        # Several gains go with as many bands one by one, unless they are a peak and an average.
        are_paired = len(bands) == len(gains) and not heading_of(heading).has("average typical min")
        for index, (own, gain) in enumerate(gains):
            unit = self._unit(heading, beside, place) if lacks_unit(gain) else ""
            typed = typed_values(gain, Reading(Role.ANTENNA_GAIN, unit), heading_of(""))[0]
            for band in _around(own, bands) if own else [bands[index]] if are_paired else bands:
                yield _Entry(name, band, typed, place)

    # The kinds of cells

    def _heading(self, column: int) -> str:
        return " ".join(self._headings.get(column, "").split())

    def _bands_of(self, column: int, text: str) -> list[str]:
        """Gives the frequencies or the bands of a cell that has no gain."""
        heading = self._heading(column)
        stated = self.settings.stated_for(heading)
        if (stated and stated.role is Role.IGNORE) or any(own for own, _ in _gains_in(text)):
            return []
        unit = (stated and stated.unit) or heading_of(_without_frequency(heading)).unit
        return _bands_in(text, heading, unit if heading_of(unit).measure is Measure.FREQUENCY else "")

    def _bands_for(self, column: int, frequencies: dict[int, list[str]]) -> list[str]:
        """A row's only range comes first. Then come the heading, the row's numbers, its names of bands, and a title."""
        # Of two tables side by side, the gain belongs to the one that starts before it.
        nearest: dict[str, list[str]] = {}
        for number, bands in frequencies.items():
            if number < column or self._heading(number) not in nearest:
                nearest[self._heading(number)] = bands
        numbers = {heading: each for heading, each in nearest.items() if is_value(each[0]) and not _named_band(each[0])}
        if len(numbers) == 2 and any(Role.HIGHEST_FREQUENCY in self.settings.roles_of(each) for each in numbers):
            return [f"{low} to {high}" for low, high in zip(*numbers.values(), strict=False)]
        of_the_row = [each for bands in (numbers or nearest).values() for each in bands]
        tiers = (_bands_in(each, "") for each in self._headings.get(column, "").split("\n"))
        if (of_the_heading := next(filter(None, tiers), [])) and not (numbers and len(of_the_row) == 1):
            return of_the_heading
        return of_the_row if self._has_bands_in_rows else self._bands_of_title

    def _is_a_gain(self, column: int, text: str) -> bool:
        """A number is a gain unless its heading or its unit says that it is something else."""
        typed = self._heading(column)
        heading = heading_of(_without_frequency(typed))
        if stated := self.settings.stated_for(typed):
            return stated.role in GAINS
        is_added = heading.has(_ADDED) and not heading.has("directional total including")
        if is_added or (heading.has("average") and not heading.has("peak max")):
            return False
        if _is_heading(typed) or (typed and not heading.text):  # a heading may be only a frequency
            return (heading.has("gain") or not heading.has("loss directivity")) and not _is_heading(text)
        measures = {measure_in(gain) for _, gain in _gains_in(text)}
        if Measure.GAIN in measures:
            return not heading.has("note loss directivity")
        is_other = heading.has("$not_a_gain") or self.settings.roles_of(heading.text) & {*FREQUENCIES, Role.CHAINS}
        is_name = heading.words and heading.words <= words_of(_OF_A_NAME) and heading.text == typed
        return measures == {Measure.NONE} and heading.measure is Measure.NONE and not (is_other or is_name)

    def _is_a_name(self, column: int) -> bool:
        heading = heading_of(self._heading(column))
        return heading.has(_OF_A_NAME) and not heading.has("$not_a_gain gain")

    def _unit(self, heading: str, beside: list[str], place: Place) -> str:
        """The nearest word counts: the column's heading, then the row's labels, then the titles and first heading."""
        stated = self.settings.stated_for(heading)
        corner = next(iter(self._headings.values()), "")
        for words in (stated.unit if stated else "", heading, *beside, *reversed(self._titles), corner):
            units = [each for each in heading_of(words).units if heading_of(each).measure is Measure.GAIN]
            if units and (words not in beside or units[0].casefold() != "linear"):  # a polarization may be linear
                return units[0]
            if heading_of(words).measure is Measure.DECIBELS:
                break
        meanings = {"Gains in dBi": "antenna_gain dBi", "Gains in dBd": "antenna_gain dBd", "No gains": "ignore"}
        choices = [self.settings.choice(label, {heading: each}) for label, each in meanings.items() if heading]
        cause = f"the numbers under {quoted(heading)} may be gains in dBi or in dBd; put the unit in the heading"
        raise InputError(Diagnostic(place, cause, choices=choices))

    def _without_frequency(self, place: Place) -> Diagnostic:
        headings = (heading_of(self._heading(column)) for column in self._headings)
        if bare := next((each.text for each in headings if each.has("frequency") and not each.unit), ""):
            choices = [self.settings.choice(f"In {each}", {bare: f"frequency {each}"}) for each in ("MHz", "GHz")]
            if not self.entries:
                return Diagnostic(place, f"the frequencies under {quoted(bare)} have no unit", choices=choices)
        cause = 'the gain has no frequency or band that can be read; write one like "2400-2500 MHz" or "LTE Band 2"'
        return Diagnostic(place, cause)

    def _note_unused(self, typed: str, text: str, place: Place, gain: float = 0) -> None:
        """Records what a cell that is no gain could add to one. `gain` is the highest of its row."""
        heading, roles = heading_of(typed), self.settings.roles_of(typed)
        is_added = Role.ARRAY_GAIN in roles
        if (
            (self.settings.stated_for(typed) and not is_added and Role.CHAINS not in roles)
            or typed.startswith("#")
            or text.startswith("#")
        ):
            return
        worst = Worst() if heading.has("$not_a_gain") else worst_of_arrays(text)
        for role, value in values_in(text, self.settings):
            worst &= worst_as(role, value) if role in GAINS and not heading.has("loss directivity") else Worst()
        found = re.match(r"[±+]? ?(\d\d?(?:[.,]\d+)?)(?![\d.,])", text)
        number = float(found[1].replace(",", ".")) if found else 0
        if is_added or heading.has(_ADDED):
            worst &= Worst(gain=gain * from_decibels(number))
        elif Role.CHAINS in roles:
            worst &= Worst(antennas=round(number))
        elif (
            Measure.DECIBELS in (heading.measure, measure_in(text))
            and is_value(text)
            and not heading.has("$not_a_gain")
        ):
            worst &= Worst(gain=from_decibels(number) if found else 0)
        if worst != Worst():
            cause = f"{quoted(typed or text)} is not used, but may tell of a higher gain or of an array"
            mend, choices = 'check that the gains or the rows include it, or put "#" before it', []
            if typed:
                mend = "check that the gains or the rows include it"
                choices = [self.settings.choice(f"Leave out {quoted(typed)}", {typed: "ignore"})]
            self._ask(Diagnostic(place, f"{cause}; {mend}", choices=choices), worst)

    def _ask(self, found: Diagnostic, worst: Worst) -> None:
        """Keeps one doubt for all cells of a column."""
        first, known = self._doubts.get(found.cause, (replace(found, code=Code.GAIN_ASSUMED), Worst()))
        self._doubts[found.cause] = (first, known & worst)


class GainFile:
    """Reads the file that `gains` names, and keeps what it has besides those gains. `headings` are all their names."""

    def __init__(self) -> None:
        self.headings: set[str] = set()
        self._tables: list[GainTable] = []
        self._file: TableFile | None = None

    def read(self, file: TableFile) -> Node:
        """Gives the entries of `gains`. Raises InputError."""
        self._file, entries = file, []
        for table in file.chosen(has_gains, "gains"):
            self._tables.append(read := _gain_table(file.use(table), file.settings))
            self.headings |= read.names
            entries += _entries_of(read)
        return Node(entries, entries[0].place)

    def doubts(self, rows: list[Place]) -> Iterator[Doubt]:
        """What the tables of gains and their file have besides may raise the gain of these rows."""
        for table in self._tables:
            yield from table.doubts(rows)
        for other in self._file.unused if self._file and self._file.is_whole else ():
            if not other.has_powers:
                yield from (each for each in doubts_about_table(other, [], rows, []) if not each.other_radio_mw)


def has_gains(table: Candidate) -> bool:
    """Says whether a table has gains by frequency, and no powers."""
    texts = (text for row in table.sheet.start for text in row)
    if not table.has_powers and any(heading_of(text).has("gain") or "dbi" in text.casefold() for text in texts):
        with suppress(InputError):
            return _gain_table([table.sheet.grid], table.settings).is_by_frequency
    return False


def offer_gains(file: TableFile) -> None:
    """Records each table of gains that a file of powers has too, for the message that a gain is missing."""
    for table in filter(has_gains, file.unused):
        choice = Choice(f"Take the gains from {table.description}", {"gains": file.folder + table.reference})
        if choice not in file.context.gain_tables:  # each used sheet of a workbook finds the same one
            file.context.gain_tables.append(choice)


def _gain_table(grids: list[Grid], settings: Settings) -> GainTable:
    """Reads a table, whose later grids go on without headings."""
    table = GainTable(Place(grids[0].file), settings)
    for grid in [each.transposed() for each in grids] if _has_headings_down_the_side(grids[0], settings) else grids:
        table.read(grid)
    return table


def _entries_of(table: GainTable) -> list[Node]:
    if table.problems:
        raise InputError(*{each.cause: each for each in reversed(table.problems)}.values())
    if not table.entries:
        cause = 'has no gains by frequency; give it headings like "Frequency (MHz)" and "Peak Gain (dBi)"'
        raise InputError(Diagnostic(table.file_place, cause))
    # Beside 2.45 GHz, an antenna's "2.4 GHz" is a single frequency too, and not the name of a band.
    singles = {(each.antenna, _single(each.band)) for each in table.entries if not _named_band(each.band)}
    nodes = []
    for entry in table.entries:
        at = _single(entry.band)
        is_single = at and any(name == entry.antenna and at / 1.2 < other < at * 1.2 for name, other in singles)
        band = entry.band if is_single else _named_band(entry.band) or entry.band
        values = {"band" if band_in_name(band) else "frequency": band, "antenna_gain": entry.gain}
        values["antenna"] = entry.antenna
        nodes.append(Node({key: Node(each or None, entry.place) for key, each in values.items()}, entry.place))
    return nodes


def _without_parts_of_an_array(entries: list[_Entry]) -> list[_Entry]:
    """A directional gain replaces the lower gains of the numbered antennas in its row."""
    whole = {each.band: each.value for each in entries if heading_of(each.antenna).has("directional")}
    return [each for each in entries if not heading_of(each.antenna).chain or each.value >= whole.get(each.band, 0)]


def _has_headings_down_the_side(grid: Grid, settings: Settings) -> bool:
    """Says whether the heading of a gain or a frequency has its value beside it, and not the other heading."""
    is_turned = False
    for row in grid:
        texts = list(dict.fromkeys(row.texts.values()))
        frequencies = [each for each in texts if Role.FREQUENCY in settings.roles_of(each) and not is_value(each)]
        gains = [each for each in texts if _is_heading(each) and settings.roles_of(each) & set(GAINS)]
        if frequencies and gains and not any(map(is_value, texts)):
            return False
        for text, value in pairwise(each for each in texts if not is_nothing(each)):
            is_turned |= (text in gains and bool(_gains_in(value))) or (text in frequencies and is_value(value))
    return is_turned


def _gains_in(text: str) -> list[tuple[str, str]]:
    """Splits a cell like "2.4 GHz: 3 dBi, 5 GHz: 4 dBi" into gains, each after its own frequency if it has one."""
    gains = []
    for part in _SEVERAL.split(text[:500]):
        label, colon, rest = part.rpartition(":")
        if colon and (own := _frequency_in(label, "")):
            gains.append((own, rest.strip()))
        else:
            has_own = len(_FREQUENCY.findall(part)) == 1
            gains.append((_frequency_in(part, ""), _without_frequency(part)) if has_own else ("", part))
    return gains if all(holds_a_number(gain) for _, gain in gains) else []


def _without_frequency(text: str) -> str:
    rest = _FREQUENCY.sub("", text)
    return text if rest == text else " ".join(_BESIDE_A_FREQUENCY.sub(" ", rest).split())


def _bands_in(text: str, heading: str, unit: str = "") -> list[str]:
    """Gives the frequencies or bands of a cell. In "LTE Band 2/4", the first one lends its words to the others."""
    parts = [with_unit(each, unit) for each in _SEVERAL.split(text[:200]) if re.search(r"\d", each)]
    words = re.sub(r"(?i)[bn]?\d+$", "", parts[0]) if parts and band_in_name(parts[0]) else ""
    bands = [words + each if band_in_name(words + each) else _frequency_in(each, heading) for each in parts]
    return bands if all(bands) else []


def _frequency_in(text: str, heading: str) -> str:
    """Gives the frequency or the band that a text has, with or without other words, or else nothing."""
    found = _FREQUENCY.findall(text)
    if len(found) == 1:
        return re.sub("[()]", "", found[0])
    if _named_band(text) or band_in_name(text):
        return text
    is_of_bands = re.fullmatch(r"(?i)(?:band|b|n) ?\d+", text) or (text.isdecimal() and heading_of(heading).has("band"))
    is_cellular = heading_of(heading).has("$technologies cellular") or not re.match(r"(?i)(?:band|b)? ?[1-8]$", text)
    return f"LTE {text}" if is_of_bands and is_cellular and band_in_name(f"LTE {text}") else ""


def _around(own: str, bands: list[str]) -> list[str]:
    """A peak "at 2450 MHz" holds for each range of its row that has this frequency."""
    at = 0 if _named_band(own) else _single(own)
    return [each for each in bands if (band := _parsed(each)) and band.low_mhz <= at <= band.high_mhz] or [own]


def _parsed(text: str) -> notation.Band | None:
    return Node(text, NOWHERE).parsed(notation.band)


def _single(text: str) -> float:
    """Gives a single frequency in MHz, and 0 for a range or a name."""
    band = _parsed(text)
    return band.low_mhz if band and band.low_mhz == band.high_mhz else 0


def _named_band(text: str) -> str:
    name = re.sub(r"wlan|wi_?fi|band|hz|_", "", key_of(text[:100]))
    return str(VOCABULARY["bands"].get(name, ""))


def _is_heading(text: str) -> bool:
    heading = heading_of(_without_frequency(text))
    return (
        not _gains_in(text)
        and not re.search(r"(?i)\d ?dB[id]", text)
        and (heading.measure is Measure.GAIN or heading.has("gain"))
    )
