"""The key `defaults`: values for the rows that lack them. They are filled in before the rows are checked."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from mpereport.diagnostics import Diagnostic
from mpereport.spec.groups import grouped, name_key
from mpereport.spec.keys import keys_of
from mpereport.spec.model import Default, ImpliedRadio, Transmitter
from mpereport.spec.node import Node
from mpereport.spec.notation import CONDUCTED_POWERS, IN_PLACE_OF_A_POWER, POWER_KEYS
from mpereport.spec.parsing import Parsed, Row, Spec
from mpereport.spec.row_checks import NEED_A_POWER, has_faulty_label
from mpereport.spec.text import quoted

# The keys that state one quantity in different ways. A row that has one of them gets none of the others.
_POWER_FORMS = (*POWER_KEYS, *IN_PLACE_OF_A_POWER)
_GAIN_FORMS = ("antenna_gain", "antennas", "mimo")
_SINGLE_KEYS = [(key,) for key in keys_of(Transmitter) if key not in (*_POWER_FORMS, *_GAIN_FORMS)]
_ALTERNATIVE_KEYS = (_POWER_FORMS, _GAIN_FORMS, *_SINGLE_KEYS)  # the power decides which other defaults fit a row
_REPLACED_BY = {"antenna": "antennas", "array_gain": "mimo"}


def rows_with_defaults(spec: Spec, problems: list[Diagnostic]) -> list[Row]:
    """Gives the spec's rows, filled in. A value keeps the place where it was typed."""
    rows = spec.parts(spec.value.transmitters, "transmitters")
    entries = sorted(spec.parts(spec.value.defaults, "defaults"), key=lambda each: not each.node.typed_at)
    if not entries or not rows:
        return rows
    labels = [name_key(row.value.label) for row in rows]
    served = [_rows_served(entry, rows, labels, problems) for entry in entries]
    filled = [
        _filled(row, [entry for entry, numbers in zip(entries, served, strict=True) if number in numbers])
        for number, row in enumerate(rows)
    ]
    for entry, numbers in zip(entries, served, strict=True):
        has_signals = _has_signals_only(entry) and entry.node.at("mimo").entries
        if has_signals and numbers and all(filled[number].lacks("mimo") for number in numbers):
            cause = "applies to no row, since none has several chains; give the rows chain_powers or antenna_gains"
            problems.append(entry.fault(["mimo"], cause))
    return filled


def with_a_radio_for_each_table(rows: Sequence[Row]) -> list[Row]:
    """Rows of different tables are never one radio by their name alone, so each gets one such as "802.11n (a.csv)"."""
    filled = list(rows)
    named = (number for number, row in enumerate(rows) if row.lacks("radio") and row.value.stated_name)
    for numbers in grouped(named, lambda number: name_key(rows[number].value.label)).values():
        if len({rows[number].node.table for number in numbers}) > 1:
            for number in numbers:
                row = rows[number]
                radio = ImpliedRadio(f"{row.value.label} ({row.node.table or 'spec'})")
                filled[number] = with_value(row, "radio", radio, row.node.at("name"))
    return filled


def _rows_served(entry: Parsed[Default], rows: list[Row], labels: list[str], problems: list[Diagnostic]) -> set[int]:
    """The values beside a table's name serve only the rows of that table."""
    in_reach = {number for number, row in enumerate(rows) if entry.node.typed_at in ((), row.path)}
    if not entry.value.rows:
        return in_reach
    served: set[int] = set()
    for pattern in entry.value.rows:
        wildcard = re.sub(r"[?\[]", r"[\g<0>]", name_key(pattern))  # only * is special
        matching = {number for number in in_reach if fnmatchcase(labels[number], wildcard)}
        if not matching and not any(map(has_faulty_label, rows)):
            mend = f"write a row's whole name, like {quoted(rows[0].value.label)}, or a part with *"
            problems.append(entry.fault(["rows"], f"{quoted(pattern)} matches no row; {mend}"))
        served |= matching
    return served


def _filled(row: Row, entries: Sequence[Parsed[Default]]) -> Row:
    if not isinstance(row.node.value, dict):
        return row
    offered = {key for entry in entries for key in entry.value.model_fields_set}
    for keys in (keys for keys in _ALTERNATIVE_KEYS if offered.intersection(keys)):
        for entry in entries:
            if any(_states(row, key) for key in keys):
                break
            taken = [key for key in keys if _is_set(entry, key) and not _is_set(row, key) and _fits(row, entry, key)]
            for key in taken:
                row = with_value(row, key, getattr(entry.value, key), entry.node.at(key))
    signals = next(filter(_has_signals_only, entries), None)
    return _with_signals(row, signals) if signals else row


def _with_signals(row: Row, entry: Parsed[Default]) -> Row:
    """Gives a row's chains the default signals, even if the row has its own gain."""
    own, default = row.value.mimo, entry.value.mimo
    if own and default:
        mimo = default.model_copy(update={key: getattr(own, key) for key in own.model_fields_set})
        node = Node(entry.node.at("mimo").entries | row.node.at("mimo").entries, row.node.at("mimo").place)
        return with_value(row, "mimo", mimo, node)
    return with_value(row, "mimo", default, entry.node.at("mimo")) if _fits(row, entry, "mimo") else row


def with_value(row: Row, key: str, value: object, typed: Node) -> Row:
    assert isinstance(row.node.value, dict)
    node = replace(row.node, value=row.node.value | {key: typed})
    return replace(row, value=row.value.model_copy(update={key: value}), node=node, defaulted=row.defaulted | {key})


def _is_set(holder: Row | Parsed[Default], key: str) -> bool:
    return key in holder.value.model_fields_set


def _has_signals_only(holder: Row | Parsed[Default]) -> bool:
    mimo = holder.value.mimo
    return mimo is not None and "antenna_gains" not in mimo.model_fields_set


def _states(row: Row, key: str) -> bool:
    """Tells whether a key states its quantity. `mimo` is a gain only if it lists the gains."""
    return _is_set(row, key) and not (key == "mimo" and _has_signals_only(row))


def _fits(row: Row, entry: Parsed[Default], key: str) -> bool:
    """Tells whether a row takes a default. It does not if it has the value in another form, or has no use for it."""
    if key in (*NEED_A_POWER, "antenna", "antenna_type", "measured_sar") and row.has(*IN_PLACE_OF_A_POWER):
        return False
    match key:
        case "frequency" | "band":
            return row.value.cellular_band is None and not row.has("exposure_ratio")
        case "link":
            return row.value.cellular_band is not None and not row.value.named_links
        case "tune_up_tolerance":
            return not row.has("tune_up_power") and row.value.tolerance_in_power is None
        case "bandwidth":
            return row.value.is_per_megahertz
        case "measurement_distance":
            return row.has("field_strength")
        case "measured_power" | "antennas":
            return row.has(*CONDUCTED_POWERS)
        case "antenna_gain":
            return row.has(*CONDUCTED_POWERS) or not isinstance(entry.value.antenna_gain, str)
        case "mimo":
            return not row.has("array_gain") and (row.has("chain_powers") or not _has_signals_only(entry))
    return key not in _REPLACED_BY or not row.has(_REPLACED_BY[key])
