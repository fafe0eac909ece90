"""Antennas and their gains: those that are stated, and those that a limit on ERP or EIRP allows."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from mpereport.physics.far_field import MAXIMUM_GAIN
from mpereport.report.numerals import digits_to_decide, level
from mpereport.report.views.formatter import Formatter, Worked
from mpereport.report.views.power_table import cable_loss_of
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    band_value,
    essential,
    gain_value,
    gains_in_brief,
    greatest_gain_value,
    words,
)
from mpereport.rules import power_limits
from mpereport.rules.assessment import Assessment
from mpereport.rules.findings import Finding
from mpereport.rules.power_limits import ServiceLimit
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict
from mpereport.spec.gains import taken_from
from mpereport.spec.model import DeviceSpec, Gain


class AntennaRow(View):
    """One antenna. `band` spans the transmitters that use it, and `gains` has one gain for each chain."""

    def __init__(self, users: Sequence[Source]) -> None:
        row, frequencies = users[0].transmitter, [end for source in users for end in source.band.ends]
        self.name = UserText(row.antenna or row.radio_label)
        self.type = words(row.antenna_type)
        self.band = band_value(min(frequencies), max(frequencies))
        self.gains = list(_gains(users[0]))
        self.gains_in_brief = gains_in_brief(self.gains) if self.gains else None
        self.cable_loss = cable_loss_of(users[0])


def antenna_rows(sources: Sequence[Source], gains: Sequence[Gain]) -> list[AntennaRow]:
    """Leaves out an antenna of which the table of `gains` says all that is known."""
    by_name: dict[str, dict[object, list[Source]]] = defaultdict(lambda: defaultdict(list))
    for source in sources:
        row, loss = source.transmitter, cable_loss_of(source)
        is_listed = taken_from(gains, row) is not None and row.antenna in (each.antenna for each in gains)
        if row.frequency and (row.antenna_type or (row.antenna and (loss or not is_listed))):
            by_name[row.antenna or row.radio_label][row.antenna_type, _gains(source), loss].append(source)
    return [AntennaRow(users) for variants in by_name.values() for users in variants.values()]


def _gains(source: Source) -> tuple[Value, ...]:
    row = source.transmitter
    gains = row.mimo.antenna_gains if row.mimo else (row.antenna_gain,)
    return tuple(gain_value(gain) for gain in gains if gain is not None and not isinstance(gain, str))


@essential(gain="the table of gains")
class GainEntry(View):
    """One of the spec's `gains`, in dBi. It has a `frequency` in MHz, or the name of a `band`."""

    def __init__(self, entry: Gain, used_for: Iterable[str]) -> None:
        self.antenna = words(entry.antenna)
        self.frequency = band_value(*entry.frequency.ends) if entry.frequency else None
        self.band = words(entry.band.name if entry.band else None)
        self.gain = gain_value(entry.antenna_gain)
        self.used_for = [UserText(name) for name in dict.fromkeys(used_for)]


def gain_entries(spec: DeviceSpec) -> list[GainEntry]:
    gains = spec.gains or ()
    users: dict[int | None, list[str]] = defaultdict(list)
    for row in spec.transmitters if gains else ():
        users[taken_from(gains, row)].append(row.label)
    return [GainEntry(entry, users[number]) for number, entry in enumerate(gains)]


class PowerLimitLine(View):
    """A transmitter and its limit. A `clause` without a `limit` sets none, and a `limit` without one is the spec's."""

    def __init__(self, service: ServiceLimit) -> None:
        self.name = UserText(service.source.label)
        self.band = band_value(*service.source.band.ends)
        self.limit = Value(str(service.limit)) if service.limit else None
        self.clause = service.clause.citation if service.clause else None


class GainRow(PowerLimitLine):
    """The gains, in dBi, that a transmitter without an antenna may have. `allowed` is the lowest of them."""

    def __init__(self, finding: Finding, service: ServiceLimit) -> None:
        super().__init__(service)
        formatter = Formatter(service.working)
        self.tune_up_dbm = formatter.as_stated(power_limits.HIGHEST_POWER)
        self.cable_loss = cable_loss_of(finding.source)
        self.by_exposure = Formatter(finding.working).number(MAXIMUM_GAIN)
        self.by_power_limit = formatter.number(power_limits.SERVICE_GAIN)
        self.by_grant = greatest_gain_value(finding.source.granted_gain_dbi)
        self.allowed = greatest_gain_value(service.allowed_gain_dbi(finding))


class GainTable(View):
    """The table for a module's grant. `worked` is for `worked_name`, where the power limit allows the least."""

    def __init__(self, assessment: Assessment, open_rows: Sequence[Finding]) -> None:
        limits = [assessment.service_limits[finding.source.id] for finding in open_rows]
        with_gain = (limit for limit in limits if limit.gain_dbi is not None)
        lowest = min(with_gain, key=lambda limit: limit.working[power_limits.SERVICE_GAIN], default=None)
        self.rows = list(map(GainRow, open_rows, limits))
        self.has_unknown_limit = not all(limit.is_known for limit in limits)
        self.worked = Worked(Formatter(lowest.working), power_limits.SERVICE_GAIN) if lowest else None
        self.worked_name = UserText(lowest.source.label) if lowest else None


def without_antenna(assessment: Assessment) -> list[Finding]:
    return [finding for finding in assessment.findings if finding.verdict is Verdict.CONDITIONAL]


class RadiatedPowerRow(PowerLimitLine):
    """A supplied antenna's EIRP without the duty cycle, and the limit as an EIRP."""

    def __init__(self, service: ServiceLimit) -> None:
        super().__init__(service)
        eirp, limit = service.highest_eirp_mw, service.working[power_limits.EIRP_LIMIT]
        decimals = digits_to_decide(eirp / limit) - 1
        self.eirp_dbm = Value(level(10 * math.log10(eirp), decimals))
        self.limit_dbm = Value(level(10 * math.log10(limit), decimals))
        self.is_over = service.is_exceeded


def radiated_power_rows(assessment: Assessment) -> list[RadiatedPowerRow]:
    """A built-in limit is shown only where it is exceeded, since another part of the filing deals with it."""
    limits = (each for each in assessment.service_limits.values() if each.limit and each.source.has_antenna)
    return [RadiatedPowerRow(each) for each in limits if each.is_exceeded or each.clause is None]
