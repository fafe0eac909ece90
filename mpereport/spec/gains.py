"""The key `gains`: an antenna's gains by frequency, for the rows that have no gain of their own."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from mpereport.diagnostics import Code, Diagnostic
from mpereport.physics.units import magnitude
from mpereport.spec.defaults import with_value
from mpereport.spec.doubts import Doubt, Shown, Worst, array_gain_choices
from mpereport.spec.files import LoadContext
from mpereport.spec.groups import grouped, name_key
from mpereport.spec.model import Antenna, Gain, Transmitter
from mpereport.spec.node import Node
from mpereport.spec.notation import Band
from mpereport.spec.parsing import Row, Spec
from mpereport.spec.text import quoted

_NEIGHBOURS = 1.2  # two single frequencies that are farther apart say nothing of what lies between
_NEAR = 1.1  # an antenna with a gain this close to a row may be meant for it
_OF_AN_ARRAY = re.compile(
    r"\b(?:main|aux|primary|secondary|left|right|(?:ant|antenna|chain|port|path|tx)\W*(?:\d+|[a-d]))\b"
)


class _Span(NamedTuple):
    """A range in which the entry with this number holds. It may only lie between two single frequencies."""

    number: int
    entry: Gain
    antenna: str
    band: Band
    is_between: bool = False


def rows_with_gains(spec: Spec, rows: list[Row], context: LoadContext) -> list[Row]:
    """Gives each conducted power without a gain the highest gain over its frequencies, for each antenna."""
    if spec.lacks("gains"):
        return rows
    faults, gains = list(_faults(spec)), spec.value.gains or ()
    context.problems += faults
    is_readable = not faults and gains and all(map(_is_whole, gains))
    filled = []
    for row in rows:
        if not _needs_a_gain(row):
            filled.append(row)
        elif is_readable and (band := row.value.frequencies):
            filled.append(_with_gain(row, band, _spans(gains, row.value), spec.node.at("gains"), context))
        else:  # the fault that keeps it from a gain is reported
            filled.append(with_value(row, "antenna_gain", None, spec.node.at("gains")))
    if not context.problems and not any(map(_needs_a_gain, rows)):
        cause = "applies to no row, since none has a conducted power without a gain; remove it, or the other gains"
        context.problems.append(spec.fault(["gains"], cause))
    return filled


def taken_from(gains: Sequence[Gain], row: Transmitter) -> int | None:
    """Finds the entry whose gain a plain row has, counted from 0."""
    if not row.frequencies or not row.is_conducted:
        return None
    highest = map(_highest, _by_antenna(_inside(row.frequencies, _spans(gains, row))))
    gain = row.mimo.antenna_gains[0] if row.mimo and row.mimo.antenna_gains else row.antenna_gain
    return next((each.number for each in highest if each.entry.antenna_gain == gain), None)


def _faults(spec: Spec) -> Iterator[Diagnostic]:
    for entry in spec.parts(spec.value.gains, "gains"):
        if entry.lacks("frequency", "band"):
            yield entry.fault(["frequency"], "is missing; a gain needs a frequency or a band", example="2400-2500 MHz")
        elif entry.has("frequency") and entry.has("band"):
            yield entry.fault(["band"], "frequency and band are given together; keep one")


def _is_whole(entry: Gain) -> bool:
    return entry.antenna_gain is not None and bool(entry.frequency or entry.band)


def _needs_a_gain(row: Row) -> bool:
    mimo = row.value.mimo
    return row.value.is_conducted and row.lacks("antenna_gain", "antennas") and not (mimo and mimo.antenna_gains)


def _with_gain(row: Row, band: Band, spans: list[_Span], typed: Node, context: LoadContext) -> Row:
    if bare := _bare_edges(band, spans):
        cause = f"{quoted(row.value.label)} needs a gain at {bare[0]}, and gains has none"
        context.problems.append(row.fault([], f"{cause}; add it there, or give this row its own antenna_gain"))
        return with_value(row, "antenna_gain", None, typed)
    antennas = _by_antenna(_inside(band, spans))
    if (count := _antennas_of_an_array(antennas)) > 1 and "siso" not in name_key(row.value.label):
        context.doubts.append(_array_doubt(row, count))
    context.doubts += _doubts_about_near_antennas(row, band, spans)
    highest = list(map(_highest, antennas))
    if len(highest) > 1 and row.lacks("antenna"):
        entries, nodes = [each.entry for each in highest], [typed.at(each.number) for each in highest]
        options = (Antenna.model_construct(name=each.antenna or "Antenna", gain=each.antenna_gain) for each in entries)
        return with_value(row, "antennas", tuple(options), Node(nodes, nodes[0].place))
    taken = _highest(highest)
    for key in ("antenna_gain", "antenna"):
        if row.lacks(key) and (value := getattr(taken.entry, key)) is not None:
            row = with_value(row, key, value, typed.at(taken.number, key))
    return row


def _spans(gains: Sequence[Gain], row: Transmitter) -> list[_Span]:
    """Lists each range in which an entry holds for a row. A row that names one of the antennas takes no other."""
    spans = []
    for number, entry in enumerate(gains):
        if band := entry.band.frequencies(row.links[0]) if entry.band else entry.frequency:
            spans.append(_Span(number, entry, name_key(entry.antenna or ""), band))
    if (own := name_key(row.antenna or "")) and any(each.antenna == own for each in spans):
        spans = [each for each in spans if each.antenna in (own, "")]
    for singles in _by_antenna([each for each in spans if len(each.band.ends) == 1]):
        at = grouped(singles, lambda each: each.band.low_mhz)
        for low, high in pairwise(sorted(at)):
            if high <= _NEIGHBOURS * low:
                spans += [each._replace(band=Band(low, high), is_between=True) for each in at[low] + at[high]]
    return spans


def _inside(band: Band, spans: Sequence[_Span]) -> Iterator[_Span]:
    """Yields the spans that hold anywhere in a band. One between two frequencies must do more than touch it."""
    for span in spans:
        is_inside = span.band.low_mhz < band.high_mhz and band.low_mhz < span.band.high_mhz
        if is_inside or (span.band.overlaps(band) and not span.is_between):
            yield span


def _by_antenna(spans: Iterable[_Span]) -> list[list[_Span]]:
    return list(grouped(spans, lambda each: each.antenna).values())


def _highest(spans: Sequence[_Span]) -> _Span:
    return max(spans, key=lambda each: each.entry.antenna_gain)


def _bare_edges(band: Band, spans: Sequence[_Span]) -> list[Band]:
    edges = (Band(end, end) for end in band.ends)
    return [edge for edge in edges if not any(span.band.contains(edge) for span in spans)]


def _doubts_about_near_antennas(row: Row, band: Band, spans: Sequence[_Span]) -> Iterator[Doubt]:
    """An antenna whose gains do not reach both edges of a row is left out there, but it may be used there."""
    around = Band(band.low_mhz / _NEAR, band.high_mhz * _NEAR)
    for own in _by_antenna(spans):
        near = [span for span in own if span.band.overlaps(around)]
        if near and _bare_edges(band, own):
            entry = _highest(near).entry
            cause = f"{quoted(entry.antenna or 'Antenna')} has a higher gain near {band}, but none for all of it"
            mend = "give its gain there, or name the row's own antenna"
            warning = Diagnostic(row.node.place, f"{cause}; {mend}", "gains", Code.GAIN_ASSUMED, row.value.label)
            yield Doubt(warning, {row.node.place: Worst(gain=magnitude(entry.antenna_gain))}, shown=Shown.IF_IT_DECIDES)


def _antennas_of_an_array(antennas: Sequence[Sequence[_Span]]) -> int:
    """Counts the antennas that differ only in a number, as "Ant 1" and "Ant 2" do. A repeated entry is another one."""
    counts: Counter[str] = Counter()
    for spans in antennas:
        name, entries = spans[0].antenna, {each.number: each.entry for each in spans}
        repeats = Counter((each.frequency, each.band) for each in entries.values())
        kind = name if "option" in name else "" if _OF_AN_ARRAY.search(name) else re.sub(r"[\W\d]", "", name)
        counts[kind] += max(repeats.values())
    return max(counts.values())


def _array_doubt(row: Row, count: int) -> Doubt:
    together = f"The {count} transmit together, with correlated signals"
    choices = array_gain_choices(row.value.label, count, "Only one of them transmits at a time", together)
    cause = f"{count} antennas under gains are assessed as options, but they may be the antennas of one array"
    place = row.node.place
    warning = Diagnostic(place, cause, "gains", Code.GAIN_ASSUMED, row.value.label, choices=choices)
    return Doubt(warning, {place: Worst(antennas=count)}, shown=Shown.IF_IT_CHANGES_A_ROW)
