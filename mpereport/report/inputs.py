"""A spec's inputs as JSON data, each in one fixed unit, so that 100 mW and 20 dBm are the same input."""

import hashlib
from typing import Any

from mpereport.physics.units import Quantity, decibels, magnitude
from mpereport.rules.results import Results
from mpereport.rules.source import Source
from mpereport.rules.verdict import comparable
from mpereport.spec.groups import groups_of
from mpereport.spec.model import Lab, ReportDetails


def inputs_of(results: Results) -> dict[str, Any]:
    """What is absent is left out. A group maps each member to its rows, counted from 0."""
    spec = results.spec
    groups = [{member: list(rows) for member, rows in group.items()} for group in groups_of(spec)]
    return _present(
        report=_report(spec.report),
        device=_present(**dict(spec.device)),
        exposure=spec.exposure,
        reflection=spec.reflection,
        body_part=spec.body_part,
        antenna_spacing_cm=_linear(spec.antenna_spacing, "cm"),
        not_applicable=spec.not_applicable,
        transmitters=[_transmitter(source) for source in results.sources],
        simultaneous=None if spec.simultaneous is None else groups,
    )


def _report(report: ReportDetails) -> dict[str, Any]:
    parts = {
        "lab": report.lab and _lab(report.lab),
        "signatures": [_present(**dict(each)) for each in report.signatures],
        "history": [_present(**dict(each)) for each in report.history],
        "notes": list(report.notes),
    }
    return _present(**dict(report) | parts)


def _lab(lab: Lab) -> dict[str, Any]:
    return _present(**dict(lab) | {"logo": lab.logo and "image " + hashlib.sha256(lab.logo.content).hexdigest()[:12]})


def _transmitter(source: Source) -> dict[str, Any]:
    row, stated = source.transmitter, source.transmitter.stated_power.nominal
    is_field = row.field_strength is not None
    power = (
        {"field_strength_dbuv_m": _level(stated**2, "µV²/m²")}
        if is_field
        else {f"{row.power_key}_dbm": _level(stated, "mW")}
    )
    return _present(
        name=row.label,
        radio=None if row.radio_label == row.label else row.radio,
        frequency_mhz=row.frequency.ends,
        **power,
        measurement_distance_cm=_linear(row.measurement_distance, "cm"),
        tune_up_tolerance_db=_level(row.tune_up),
        measured_power_dbm=_level(row.measured_power, "mW"),
        antenna_gain_dbi=row.antenna_gain if isinstance(row.antenna_gain, str) else _level(row.antenna_gain),
        mimo_gains_dbi=row.mimo and [_level(gain) for gain in row.mimo.antenna_gains],
        mimo_signals=row.mimo and row.mimo.signals,
        cable_loss_db=_level(row.cable_loss),
        duty_cycle_percent=_linear(row.duty_cycle * 100),
        separation_cm=comparable(source.separation_cm),
        measured_sar_w_kg=_linear(row.measured_sar, "W/kg"),
        note=row.note,
    )


def _linear(value: Quantity | None, unit: str = "") -> float | None:
    return None if value is None else comparable(magnitude(value, unit))


def _level(value: Quantity | None, unit: str = "") -> float | None:
    return None if value is None else round(decibels(value, unit), 9) + 0.0  # adding zero turns -0.0 into 0.0


def _present(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}
