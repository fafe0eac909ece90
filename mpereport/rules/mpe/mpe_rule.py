"""Every `-mpe` rule: each source is held against a table of limits, and the ratios of a group are added."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from pydantic import model_validator

from mpereport.diagnostics import Code, Diagnostic, warning
from mpereport.physics.far_field import COMPLIANCE_DISTANCE
from mpereport.rules.assessment import Assessment, Rule
from mpereport.rules.findings import Finding, Obstacle, stated_ratio
from mpereport.rules.mpe.aperture import Dish, judge_aperture
from mpereport.rules.mpe.density import DensityFinding, MpeFinding, judge_point_source, obstacle_to_calculation
from mpereport.rules.mpe.limit_table import LimitTable
from mpereport.rules.mpe.measured_fields import ChargerClause, judge_measured_fields
from mpereport.rules.power_limits import PowerLimitRow
from mpereport.rules.rule_data import RuleData
from mpereport.rules.scenario import Scenario
from mpereport.rules.source import Source
from mpereport.rules.sums import Group, add_up, least_allowances, with_compliance_distance
from mpereport.rules.verdict import Verdict
from mpereport.spec.value_types import Tier


class Terms(RuleData):
    """The words that a report uses for a regulator, and for its exemption rules. The defaults are the FCC's."""

    title: str = ""  # of the report, in place of the one that follows from the kind of assessment
    general: str = "general population"
    occupational: str = "occupational"  # as a label
    occupational_adjective: str = "occupational"  # before "limit"
    occupational_exposure: str = "occupational exposure"  # after "for"
    general_setting: str = "in an uncontrolled environment"  # these three follow "limits for RF exposure"
    occupational_setting: str = "in a controlled environment"
    both_settings: str = "in uncontrolled and controlled environments"
    evaluation: str = "routine RF exposure evaluation"  # what an exempt device is spared
    cites_fcc: bool = True  # whether a formula is cited from the FCC's bulletin and guidance


class MpeRule(Rule):
    terms: Terms = Terms()
    for_portables: str = ""  # the id of the exemption rule that fits
    general: LimitTable | None = None
    occupational: LimitTable | None = None
    power_limits: tuple[PowerLimitRow, ...] = ()  # of the same regulator's service rules
    chargers: ChargerClause | None = None

    references: ClassVar[Mapping[str, str]] = {"for_portables": "exemption"}
    finds_separation: ClassVar[bool] = True

    @model_validator(mode="after")
    def _check_tables(self) -> Self:
        if not self.tables:
            raise ValueError("has no table of limits; add one under general or under occupational")
        return self

    @property
    def tables(self) -> dict[Tier, LimitTable]:
        both: dict[Tier, LimitTable | None] = {"general": self.general, "occupational": self.occupational}
        return {tier: table for tier, table in both.items() if table}

    def tiers(self, catalog: Mapping[str, Rule]) -> tuple[Tier, ...]:
        return tuple(self.tables)

    @property
    def density_unit(self) -> str:
        return next(iter(self.tables.values())).density_unit

    def table(self, exposure: Tier) -> LimitTable:
        return self.tables[exposure]

    def judge(self, source: Source, scenario: Scenario, allowance: float = 1) -> Finding:
        """`allowance` is the fraction of the limit that the maximum gain is calculated for."""
        if stated := stated_ratio(source):
            # The limits do not apply to a portable device, whoever calculated the ratio.
            is_portable = all(map(scenario.is_portable, scenario.beside(source)))
            if is_portable and stated.verdict is Verdict.PASS:
                return replace(stated, verdict=Verdict.EVALUATION_REQUIRED)
            return stated
        table = self.table(scenario.exposure)
        if source.transmitter.measured_fields:
            return judge_measured_fields(source, table, scenario, self.chargers)
        if source.transmitter.aperture and not obstacle_to_calculation(source, table, scenario):
            return judge_aperture(Dish(source, table, scenario))
        return judge_point_source(source, table, scenario, allowance)

    def assess(self, scenario: Scenario, catalog: Mapping[str, Rule]) -> "MpeAssessment":
        rows = {source.id: self.judge(source, scenario) for source in scenario.sources}
        groups = [add_up(group, rows, within=Verdict.PASS, over=Verdict.FAIL) for group in scenario.groups]
        for row, allowance in least_allowances(groups).items():
            rows[row] = self.judge(rows[row].source, scenario, allowance)
        sums = tuple(map(with_compliance_distance, groups))
        return MpeAssessment(self, scenario, tuple(rows.values()), sums, self.power_limits)


@dataclass(frozen=True)
class MpeAssessment(Assessment):
    rule: MpeRule

    @property
    def table(self) -> LimitTable:
        return self.rule.table(self.scenario.exposure)

    @property
    def unconfirmed(self) -> list[str]:
        is_used = any(isinstance(row, MpeFinding) and row.table_row is not None for row in self.rows)
        return [self.table.citation] if is_used and self.table.confirmation == "unconfirmed" else []

    def warnings(self) -> Iterator[Diagnostic]:
        yield from super().warnings()
        is_close = any(isinstance(row, DensityFinding) and row.obstacle is Obstacle.PORTABLE for row in self.rows)
        if is_close and self.rule.for_portables:
            cause = f"{self.rule.id} cannot show that a portable device complies"
            yield warning(
                Code.PORTABLE_DEVICE, f"{cause}; to try the exemptions, use the rule {self.rule.for_portables}"
            )

    def group_fields(self, group: Group) -> dict[str, object]:
        return {"compliance_distance_cm": group.working.get(COMPLIANCE_DISTANCE)}
