"""What every kind of assessment answers. Nothing outside a kind's own files asks which kind it is."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self, TypeVar

from mpereport.diagnostics import Code, Diagnostic, warning
from mpereport.physics.units import comparable
from mpereport.rules.findings import Finding
from mpereport.rules.power_limits import PowerLimitRow, ServiceLimit, power_limit_warnings, service_limit
from mpereport.rules.rule_data import RuleData
from mpereport.rules.scenario import Scenario
from mpereport.rules.source import RowId
from mpereport.rules.sums import TOTAL_RATIO, Group
from mpereport.rules.verdict import Verdict, worst
from mpereport.spec.notation import LAB_RULE_PREFIX
from mpereport.spec.text import key_of
from mpereport.spec.value_types import Tier

Rated = TypeVar("Rated", bound=Finding | Group)


class Rule(RuleData):
    """What every rule says about itself. Each kind adds its own data, and is listed in catalog.py."""

    id: str
    kind: str
    title: str
    citation: str
    regulator: str = ""  # the authority, as the statement for the user manual names it
    portable_clause: str = ""  # what a report on a portable device cites as well
    french: bool = False  # whether the manual's statement is needed in French too
    never_with: tuple[str, ...] = ()

    references: ClassVar[Mapping[str, str]] = {}  # from each key that names another rule to the kind of that rule
    finds_separation: ClassVar[bool] = False  # whether it counts when the minimum separation is sought

    @property
    def is_lab_rule(self) -> bool:
        return self.id.startswith(LAB_RULE_PREFIX)

    def shares_authority(self, other: Rule) -> bool:
        """Tells whether two rules are of one regulator. One that names none goes with a rule that it refers to."""
        if self.regulator and other.regulator:
            return key_of(self.regulator) == key_of(other.regulator)
        return self.id == other.id or self._refers_to(other) or other._refers_to(self)

    def _refers_to(self, other: Rule) -> bool:
        return any(getattr(self, key) == other.id for key in self.references)

    @abstractmethod
    def assess(self, scenario: Scenario, catalog: Mapping[str, Rule]) -> Assessment:
        """Judges each source and each group. `catalog` has the other rules that this one refers to."""

    def tiers(self, catalog: Mapping[str, Rule]) -> tuple[Tier, ...]:
        """Lists the exposure categories that this rule has limits for."""
        return ("general", "occupational")

    @property
    def needs_gain(self) -> bool:
        """Tells whether a conducted power can be assessed only with its antenna gain."""
        return True

    @property
    def density_unit(self) -> str:
        """Names the unit in which this rule's results give a power density."""
        return "mW/cm²"


@dataclass(frozen=True)
class Assessment:
    """Holds one finding for each source of the scenario, and one sum for each of its groups."""

    rule: Rule
    scenario: Scenario
    rows: tuple[Finding, ...]
    groups: tuple[Group, ...]
    power_limits: Sequence[PowerLimitRow] = ()  # the regulator's limits on radiated power
    judges_sar: bool = False

    @property
    def findings(self) -> Sequence[Finding]:
        """Lists every finding that a verdict rests on. A source may enter a sum by another method than its own."""
        return self.rows

    @property
    def unconfirmed(self) -> list[str]:
        """Lists the clauses whose unconfirmed figures a verdict rests on."""
        return []

    @cached_property
    def service_limits(self) -> dict[RowId, ServiceLimit]:
        return {source.id: service_limit(source, self.power_limits) for source in self.scenario.sources}

    def within(self, configuration: str | None) -> Self:
        """Keeps the rows and the sums of one configuration."""
        sources = tuple(each for each in self.scenario.sources if each.transmitter.is_in(configuration))
        groups = {each.id: each for each in self.scenario.groups if each.configuration == configuration}
        return replace(
            self,
            scenario=replace(self.scenario, sources=sources, groups=tuple(groups.values())),
            rows=tuple(each for each in self.rows if each.source.transmitter.is_in(configuration)),
            groups=tuple(each for each in self.groups if each.id in groups),
        )

    def row_fields(self, row: Finding) -> dict[str, object]:
        """Gives the fields that this kind adds to a row of the results JSON."""
        return row.record_fields()

    def group_fields(self, group: Group) -> dict[str, object]:
        """Gives the fields that this kind adds to a sum of the results JSON."""
        return {}

    def warnings(self) -> Iterator[Diagnostic]:
        for finding in self.findings:
            yield from finding.warnings()
        judged = [(finding, self.service_limits[finding.source.id]) for finding in self.findings]
        yield from power_limit_warnings(self.rule.id, judged)
        figures = "the rule file" if self.rule.is_lab_rule else f'"mpereport rules {self.rule.id}"'
        for citation in dict.fromkeys(self.unconfirmed):
            yield warning(
                Code.UNCONFIRMED_RULE,
                f"{self.rule.id}: a result depends on values from {citation} that were not checked against its text; "
                f"compare {figures} with your own copy",
                key="rules",
            )


def rows_and_sums(*assessments: Assessment) -> list[Finding | Group]:
    return [part for each in assessments for parts in (each.rows, each.groups) for part in parts]


def separations_of(*assessments: Assessment) -> list[float]:
    """Lists the separations in centimetres, from the least."""
    return sorted({source.separation_cm for each in assessments for source in each.scenario.sources})


def verdict_of(*assessments: Assessment) -> Verdict:
    return worst(part.verdict for part in rows_and_sums(*assessments))


def severity(*parts: Finding | Group) -> tuple[int, float]:
    """Gives a key that sorts the worst first: by the verdict, and then by the highest ratio that is known."""
    ratios = (part.working.get(TOTAL_RATIO) if isinstance(part, Group) else part.ratio for part in parts)
    return list(Verdict).index(worst(part.verdict for part in parts)), -comparable(max(each or 0 for each in ratios))


def highest_ratio(parts: Iterable[Rated]) -> Rated | None:
    rated = (part for part in parts if part.ratio is not None)
    return max(rated, key=lambda part: comparable(part.ratio or 0), default=None)
