"""A service rule's limit on ERP or EIRP, and the antenna gain that it allows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from pydantic import PlainValidator

from mpereport.diagnostics import Code, Diagnostic, warning
from mpereport.physics import power
from mpereport.physics.expression import Symbol, log10
from mpereport.physics.far_field import MAXIMUM_GAIN
from mpereport.physics.formula import Formula, Working
from mpereport.physics.units import quantity
from mpereport.rules.findings import Finding
from mpereport.rules.rule_data import Confirmation, RuleData, Span, Whole
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict, is_within
from mpereport.spec.notation import PowerLimit, power_limit
from mpereport.spec.text import quoted

EIRP_LIMIT = Symbol("EIRP_lim", "mW", "limit on EIRP", stated_in="dBm")
ERP_LIMIT = Symbol("ERP_lim", "mW", "limit on ERP", stated_in="dBm")
HIGHEST_POWER = Symbol("P_max", "mW", "maximum tune-up power", stated_in="dBm")
SERVICE_GAIN = Symbol("G_lim", "", "antenna gain at the ERP or EIRP limit", level="dBi", rounding="down")

LIMIT_OF_ERP = Formula(EIRP_LIMIT, ERP_LIMIT * power.DIPOLE_GAIN)
GAIN_AT_POWER_LIMIT = Formula(SERVICE_GAIN, 10 * log10(EIRP_LIMIT * power.LOSSES / (HIGHEST_POWER * power.ARRAY_GAIN)))
# A limit on radiated power holds while the transmitter is on, so the duty cycle does not count.
_WITHOUT_DUTY_CYCLE = Formula(HIGHEST_POWER, power.AVERAGE_POWER / power.DUTY)
_MOST_NAMED = 3


class PowerLimitRow(RuleData):
    """A row without `limit` says that the clause sets none on radiated power."""

    f: Span
    bands: tuple[Whole, ...]
    limit: Annotated[PowerLimit, PlainValidator(lambda typed: power_limit(str(typed)))] | None = None
    citation: str
    confirmation: Confirmation


@dataclass(frozen=True, eq=False)
class ServiceLimit:
    """Holds what is known of one source's limit. `clause` is None where the spec states the limit, or none is known."""

    source: Source
    limit: PowerLimit | None
    clause: PowerLimitRow | None
    working: Working

    @property
    def is_known(self) -> bool:
        return bool(self.limit or self.clause)

    @property
    def gain_dbi(self) -> float | None:
        return self.working.get(SERVICE_GAIN)

    @property
    def highest_eirp_mw(self) -> float:
        return self.working[power.EIRP] / self.working[power.DUTY]

    @property
    def is_exceeded(self) -> bool:
        if self.limit is None or not self.source.has_antenna:
            return False
        return not is_within(self.highest_eirp_mw / self.working[EIRP_LIMIT])

    def allowed_gain_dbi(self, finding: Finding) -> float | None:
        """Gives the lowest of the gains that exposure, this limit and a module's grant allow."""
        by_exposure = finding.working.get(MAXIMUM_GAIN)
        return None if by_exposure is None else self.capped(by_exposure)

    def capped(self, gain_dbi: float) -> float:
        return min(each for each in (gain_dbi, self.gain_dbi, self.source.granted_gain_dbi) if each is not None)


def service_limit(source: Source, clauses: Sequence[PowerLimitRow]) -> ServiceLimit:
    """Finds a source's limit: the one in the spec, or else the strictest of the clauses for the parts of its band."""
    if stated := source.transmitter.power_limit:
        return _with_allowed_gain(source, stated, None)
    found = [_with_allowed_gain(source, clause.limit, clause) for clause in _clauses_for(source, clauses)]
    if not found:
        return _with_allowed_gain(source, None, None)
    return min(found, key=lambda each: each.working.get(EIRP_LIMIT) or float("inf"))


def power_limit_warnings(rule_id: str, judged: Sequence[tuple[Finding, ServiceLimit]]) -> Iterator[Diagnostic]:
    """Gives one warning for each limit that is exceeded, and one for all the bands whose limit is not known."""
    unknown = []
    exceeding: dict[str, list[Source]] = defaultdict(list)
    for finding, service in judged:
        is_open = finding.verdict is Verdict.CONDITIONAL
        if service.is_exceeded:
            origin = f"of {service.clause.citation}" if service.clause else "in the spec"
            exceeding[f"{origin}, which is {service.limit}"].append(service.source)
        if is_open and not service.is_known and service.source.transmitter.cellular_band:
            unknown.append(service.source)
        if (is_open or service.is_exceeded) and service.clause and service.clause.confirmation == "unconfirmed":
            cause = f"the limit of {service.limit} in {service.clause.citation} was not checked against its text"
            yield warning(Code.UNCONFIRMED_RULE, f"{cause}; compare it with your own copy", key="rules")
    for limit, sources in exceeding.items():
        cause = f"the radiated power is over the limit {limit}; lower the power or the antenna gain"
        subject = _first_few([source.label for source in sources])
        yield Diagnostic(
            sources[0].place, cause, sources[0].transmitter.power_key or "", Code.OVER_POWER_LIMIT, subject
        )
    if unknown:
        names = _first_few([quoted(source.name) for source in unknown])
        cause = f"no ERP or EIRP limit is known for {names}, so the maximum gain is for RF exposure only"
        yield Diagnostic(
            unknown[0].place, f"{cause}; add power_limit to each", "power_limit", Code.POWER_LIMIT_UNKNOWN, rule_id
        )


def _first_few(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))  # a row may stand once for each configuration
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def _clauses_for(source: Source, clauses: Sequence[PowerLimitRow]) -> Iterator[PowerLimitRow]:
    """Yields the clauses that limit a source. They are for handsets, which transmit the uplink."""
    band = source.transmitter.cellular_band
    if not band or not source.has_power or source.transmitter.is_downlink or not band.uplink.contains(source.band):
        return
    for clause in clauses:
        part = clause.f.part_of(source.band)
        # A band that only touches the edge is outside.
        if band.number in clause.bands and part and len(part.ends) == len(source.band.ends):
            yield clause


def _with_allowed_gain(source: Source, limit: PowerLimit | None, clause: PowerLimitRow | None) -> ServiceLimit:
    if not source.has_power:
        return ServiceLimit(source, None, None, source.working)
    working = source.working.given({HIGHEST_POWER: _WITHOUT_DUTY_CYCLE.evaluate(source.working.values)})
    if limit is None:
        return ServiceLimit(source, None, clause, working)
    if limit.reference == "ERP":
        working = working.given({ERP_LIMIT: quantity(limit.milliwatts, "mW")}).then(LIMIT_OF_ERP)
    else:
        working = working.given({EIRP_LIMIT: quantity(limit.milliwatts, "mW")})
    if not source.is_gain_assumed:
        working = working.then(GAIN_AT_POWER_LIMIT)
    return ServiceLimit(source, limit, clause, working)
