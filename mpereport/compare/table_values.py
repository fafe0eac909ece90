"""Compares two reports whose wording is unrelated, such as a lab's own and ours, by the values of each transmitter."""

import contextlib
import csv
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby, permutations
from textwrap import shorten

from mpereport.compare.changes import Change, Kind, only_in_one
from mpereport.compare.pairing import likeness, row_labels
from mpereport.compare.revision import Revision
from mpereport.compare.section import is_on_the_subject
from mpereport.compare.text_changes import head_of
from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.physics.units import DIPOLE_GAIN_DB, from_decibels
from mpereport.report.markup import Passage
from mpereport.report.record import Fields, Record, RowRecord
from mpereport.rules.verdict import NOT_SHOWN_TO_COMPLY
from mpereport.spec import notation
from mpereport.spec.files import LoadContext
from mpereport.tables.cells import SCALES, Printed, in_unit_of
from mpereport.tables.columns import table_of
from mpereport.tables.formats.delimited import fill_from_text
from mpereport.tables.grid import Grid
from mpereport.tables.layout import blocks_of
from mpereport.tables.resolve import resolved
from mpereport.tables.roles import POWERS, Role
from mpereport.tables.rows import RowReader
from mpereport.tables.settings import Settings
from mpereport.tables.sheets import is_table_of_limits

_QUANTITIES = {
    Role.CONDUCTED_POWER: "conducted power",
    Role.TUNE_UP_TOLERANCE: "tune-up tolerance",
    Role.TUNE_UP_POWER: "maximum tune-up power",
    Role.ANTENNA_GAIN: "antenna gain",
    Role.DIRECTIONAL_GAIN: "directional gain",
    Role.CABLE_LOSS: "cable loss",
    Role.DUTY_CYCLE: "duty cycle",
    Role.SEPARATION: "separation",
    Role.EIRP: "EIRP",
    Role.ERP: "ERP",
    Role.SHEET_EIRP: "EIRP",
    Role.SHEET_ERP: "ERP",
    Role.SHEET_DENSITY: "power density",
    Role.SHEET_LIMIT: "limit",
    Role.SHEET_RATIO: "ratio",
}
_VERDICTS = {"pass": r"pass(ed)?|compl(y|ies|iant|ied)|exempt(ed)?", "fail": r"fail(ed|s)?|no[tn][ -]compl\w+"}
_DIPOLE_GAIN = from_decibels(DIPOLE_GAIN_DB)
_LEAST_LIKENESS_OF_A_NAME = 0.6


@dataclass(eq=False)
class _Transmitter:
    """`values` has, for each quantity, what it may be taken to mean. `typed` has it as a table prints it."""

    name: str
    band_mhz: tuple[float, float]
    verdict: str = ""
    values: dict[str, list[Printed]] = field(default_factory=dict)
    typed: dict[Role, str] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return re.sub(r"[\W_]+", "", self.name).casefold()


def changed_values(old: Revision, new: Revision) -> list[Change]:
    """Raises InputError for a file that is no report on RF exposure."""
    before, after = _transmitters(old), _transmitters(new)
    if not (before and after):
        effect = f"not compared, and no table of transmitters was read in {(new if before else old).path.name}"
        return [Change(Kind.WORDING, "Wording of the report", "one wording", "an unrelated wording", effect)]
    # A table may have a row for each channel, and a report has each transmitter once under each rule.
    rows, others = (after, before) if old.record else (before, after)
    changes, paired, names = [], set(), {each.key for each in rows}
    for row in rows:
        near = [each for each in others if _may_be_one(row, each, is_taken=each.key in names)]
        if other := max(near, key=partial(_nearness, row), default=None):
            paired |= {id(row), (other.name, other in after)}
            for kind, what, *texts in _differences(row, other):
                changes.append(Change(kind, f"{row.name} {what}".strip(), *(texts[::-1] if old.record else texts)))
    for kind, side in ((Kind.REMOVED, before), (Kind.ADDED, after)):
        for name in (each.name for each in side if paired.isdisjoint({id(each), (each.name, side is after)})):
            changes.append(only_in_one(kind, "Transmitter", name))
    effect = "not compared; only the tables of transmitters were"
    changes = sorted(dict.fromkeys(changes), key=lambda each: list(Kind).index(each.kind))
    return [*changes, Change(Kind.WORDING, "Wording of the report", "one wording", "an unrelated wording", effect)]


def _may_be_one(row: _Transmitter, other: _Transmitter, is_taken: bool) -> bool:
    """Two rows are one transmitter by their name, or by their frequency if no other row has taken that name."""
    is_alike = likeness(row.name, other.name) >= _LEAST_LIKENESS_OF_A_NAME
    return row.key == other.key or (_share_a_frequency(row, other) and (is_alike or not is_taken))


def _nearness(row: _Transmitter, other: _Transmitter) -> tuple[float, ...]:
    alike = max(_LEAST_LIKENESS_OF_A_NAME, likeness(row.name, other.name))
    return _share_a_frequency(row, other), row.key == other.key, alike, -len(list(_differences(row, other)))


def _is_same_name(one: _Transmitter, other: _Transmitter) -> bool:
    shorter, longer = sorted((one.name, other.name), key=len)
    return longer == shorter or longer.startswith(f"{shorter} (")


def _share_a_frequency(one: _Transmitter, other: _Transmitter) -> bool:
    return max(one.band_mhz[0], other.band_mhz[0]) <= min(one.band_mhz[1], other.band_mhz[1]) * 1.001


def _differences(row: _Transmitter, other: _Transmitter) -> Iterator[tuple[Kind, str, str, str]]:
    if row.verdict and other.verdict and (row.verdict == "pass") == (other.verdict in NOT_SHOWN_TO_COMPLY):
        yield Kind.VERDICT, "", row.verdict, other.verdict
    if not _share_a_frequency(row, other):
        was, now = ("–".join(dict.fromkeys(f"{end:g}" for end in each.band_mhz)) for each in (row, other))
        yield Kind.INPUT, "frequency", f"{was} MHz", f"{now} MHz"
    for role, typed in row.typed.items():
        (value, *_), others = row.values[_QUANTITIES[role]], other.values.get(_QUANTITIES[role], [])
        if others and not any(value.holds(each.value, 1.001) or each.holds(value.value, 1.001) for each in others):
            text = other.typed.get(role) or _written_like(typed, role, others[0].value)
            yield Kind.RESULT if role.is_result else Kind.INPUT, _QUANTITIES[role], typed, text


def _written_like(typed: str, role: Role, value: float) -> str:
    if role in SCALES:
        return in_unit_of(re.sub(r"\s*(±|\+/-)\s*[\d.,]+( ?dB\b)?", "", typed), role, value)
    return f"{100 * value:.4g} %" if role is Role.DUTY_CYCLE else f"{10 * math.log10(value):.2f} dB"


def _transmitters(revision: Revision) -> list[_Transmitter]:
    if revision.record:
        return list(_in_record(revision.record))
    rows = (each for each in revision.passages if each.element.tag == "tr")
    tables = groupby(rows, lambda row: next(row.element.iterancestors("table"), None))
    by_table = [list(_in_table(list(table), revision)) for _, table in tables]
    # The powers and the results of one transmitter are often in two tables, and one may add a remark to its name.
    for table, other_table in permutations(by_table, 2):
        for row in table:
            twins = [each for each in other_table if _share_a_frequency(row, each) and _is_same_name(row, each)]
            if len(twins) == 1:
                row.name, row.verdict = min(row.name, twins[0].name, key=len), row.verdict or twins[0].verdict
                row.values = twins[0].values | row.values
    found = [row for table in by_table for row in table]
    if not found and not is_on_the_subject(revision.text):
        start = shorten(next((each.text for each in revision.passages if each.part != "header"), ""), 60)
        cause = f'is not a report on RF exposure (it begins with "{start}"); check that it is the right file'
        raise InputError(Diagnostic(Place(revision.path), cause))
    return found


def _in_table(rows: list[Passage], revision: Revision) -> Iterator[_Transmitter]:
    """Hands a table to the table reader. One that it cannot read, or that has no powers or results, gives nothing."""
    grid, settings = [row.cells for row in rows], Settings()
    if len(set(map(len, grid))) > 1 and rows[0].is_head:  # cells are merged, so each is put under its heading
        body = [{head_of(row, at): text for at, text in enumerate(row.cells)} for row in rows if not row.is_head]
        headings = list(max(body, key=len, default=()))
        grid = [headings, *([row.get(heading, "") for heading in headings] for row in body)]
    csv.writer(text := io.StringIO(), "excel-tab").writerows(grid)
    with contextlib.suppress(InputError):
        fill_from_text(text.getvalue(), settings, cells := Grid(revision.path))
        for block in (each for each in blocks_of([cells], settings, []) if each.rows):
            table, name = resolved(table_of(block, settings)), ""
            if is_table_of_limits([each.heading.text for each in table.columns], settings):
                continue
            for row in block.rows if table.possibly(*POWERS, Role.SHEET_DENSITY) else ():
                node = (reader := RowReader(table, row, LoadContext())).nodes()[0]
                name = (node.at("name").text or node.at("radio").text or name).rstrip(" ◆")
                with contextlib.suppress(ValueError):
                    band = notation.band(node.at("frequency").text or "")
                    found = _Transmitter(name or f"{band.low_mhz:g} MHz", (band.low_mhz, band.high_mhz))
                    for cell in row.texts.values():
                        verdicts = (each for each, words in _VERDICTS.items() if re.fullmatch(words, cell.lower()))
                        found.verdict = next(verdicts, found.verdict)
                    for role in _QUANTITIES:
                        values = [each for each in reader.values[role] if each.is_readable]
                        if len({each.heading.chain for each in values}) == 1:
                            found.values[_QUANTITIES[role]], found.typed[role] = [values[0].printed], values[0].typed
                    yield found


def _in_record(record: Record) -> Iterator[_Transmitter]:
    labels = row_labels(record)
    for assessment in record.assessments:
        for index, result in assessment.rows_by_index().items():
            inputs = record.inputs.transmitters[index]
            low, high = inputs.get("frequency_mhz") or (0, 0)
            values = {
                name: [Printed.exact(each) for each in meanings if each]
                for name, meanings in _values(inputs, result).items()
            }
            yield _Transmitter(labels[index], (low, high), result.verdict.value, values)


def _values(inputs: Fields, result: RowRecord) -> dict[str, list[float | None]]:
    """A lab's table may give a power with its tolerance or without, and averaged over time or not."""

    def linear(key: str) -> float:
        return from_decibels(inputs.get(key) or 0)

    duty, tolerance = inputs.get("duty_cycle_percent", 100) / 100, linear("tune_up_tolerance_db")
    power = linear("conducted_power_dbm") * tolerance if "conducted_power_dbm" in inputs else 0
    eirp = result.eirp_mw or 0
    gain = power and eirp * linear("cable_loss_db") / (power * duty)
    return {
        "conducted power": [power / tolerance, power, power * duty],
        "tune-up tolerance": [tolerance],
        "maximum tune-up power": [power, power * duty],
        "antenna gain": [gain, *map(from_decibels, inputs.get("mimo_gains_dbi", ()))],
        "directional gain": [gain],
        "cable loss": [linear("cable_loss_db")],
        "duty cycle": [duty],
        "separation": [result.separation_cm],
        "EIRP": [eirp, eirp / duty],
        "ERP": [eirp / _DIPOLE_GAIN, eirp / duty / _DIPOLE_GAIN],
        "power density": [result.power_density_mw_cm2],
        "limit": [result.limit_mw_cm2],
        "ratio": [result.ratio],
    }
