"""Every exemption rule: each route is tried, what none exempts is evaluated where allowed, and groups are added."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

from pydantic import Field

from mpereport.diagnostics import Code, Diagnostic
from mpereport.physics.expression import Constant, Symbol, larger, total
from mpereport.physics.formula import Formula, Working
from mpereport.physics.power import AVERAGE_POWER
from mpereport.physics.units import comparable, magnitude
from mpereport.rules.assessment import Assessment, Rule
from mpereport.rules.exemption.kdb_steps import EXCLUSION_VALUE, StepA, StepB, StepC
from mpereport.rules.exemption.route import COMPARED, THRESHOLD, Route, RouteFinding
from mpereport.rules.exemption.sar import SarEstimate, SarLimits, can_pass_by_sar, estimated_sar, measured_sar
from mpereport.rules.exemption.tabled import GridRoute, SarBasedRoute, TabledRoute
from mpereport.rules.findings import Finding, Obstacle, stated_ratio
from mpereport.rules.mpe.mpe_rule import MpeRule
from mpereport.rules.rule_data import Cited, Positive, covers
from mpereport.rules.scenario import RadioGroup, Scenario
from mpereport.rules.source import RowId, Source
from mpereport.rules.sums import TOTAL_RATIO, Group, add_up, least_allowances
from mpereport.rules.verdict import Verdict, is_under, is_within
from mpereport.spec.value_types import Tier

# The ways to an exemption. A data file picks one for each of its routes by `method`.
AnyRoute = Annotated[TabledRoute | SarBasedRoute | GridRoute | StepA | StepB | StepC, Field(discriminator="method")]


class LowPowerClause(Cited):
    """Exempts several sources together because their power is so low (47 CFR 1.1307(b)(3)(ii)(A))."""

    power_mw: Positive
    spacing_cm: Positive


def exempt_by_low_power(group: RadioGroup, scenario: Scenario, clause: LowPowerClause) -> Group | None:
    sources = {source.id: source for source in scenario.sources}
    radios = [[sources[row] for row in rows] for rows in group.radios]
    if any(source.is_coil_by_field_strength or not source.has_power for radio in radios for source in radio):
        return None
    strongest = [max(radio, key=lambda source: source.working[AVERAGE_POWER]) for radio in radios]
    terms = tuple(Finding(source, Verdict.EXEMPT, source.working) for source in strongest)
    powers = {
        Symbol(f"P_{number}", "mW", ""): source.working.values[AVERAGE_POWER]
        for number, source in enumerate(strongest, start=1)
    }
    threshold = Constant(f"{clause.power_mw:g}", "mW")

    together = Working(powers).then(Formula(TOTAL_RATIO, total(*powers) / threshold))
    if is_under(together[TOTAL_RATIO]):
        return Group(group.id, terms, Verdict.EXEMPT, together, basis="total_power")
    each = Working(powers).then(Formula(TOTAL_RATIO, larger(*powers) / threshold))
    is_spaced = scenario.antenna_spacing is not None and magnitude(scenario.antenna_spacing, "cm") >= clause.spacing_cm
    if is_spaced and is_within(each[TOTAL_RATIO]):
        return Group(group.id, terms, Verdict.EXEMPT, each, basis="spacing")
    return None


class SumClause(Cited):
    """Adds the routes' ratios; or, with `estimate`, each source's SAR over the limit."""

    estimate: SarEstimate | None = None


class ExemptionRule(Rule):
    """Routes are alternatives, and one applies only if the whole band is inside its range.

    With `routes_share_a_band`, each judges its own part of the band, and the worst part decides.
    """

    routes: tuple[AnyRoute, ...] = Field(min_length=1)
    routes_share_a_band: bool = False
    low_power_group: LowPowerClause | None = None
    sum: SumClause
    sar_limits: SarLimits | None = None  # a measured SAR counts only where these are given
    mpe_rule: str  # the id of the rule that evaluates what is not exempt, from 20 cm
    evaluates_by_mpe: bool = False  # whether that evaluation is part of this rule

    references: ClassVar[Mapping[str, str]] = {"mpe_rule": "mpe"}

    def tiers(self, catalog: Mapping[str, Rule]) -> tuple[Tier, ...]:
        return catalog[self.mpe_rule].tiers(catalog)

    @property
    def needs_gain(self) -> bool:
        return self.evaluates_by_mpe or any(route.compares != ("P",) for route in self.routes)

    def assess(self, scenario: Scenario, catalog: Mapping[str, Rule]) -> "ExemptionAssessment":
        mpe_rule = catalog[self.mpe_rule]
        assert isinstance(mpe_rule, MpeRule)
        rows = {source.id: Precedence(source, self, mpe_rule, scenario).judge() for source in scenario.sources}
        terms = {row_id: row.term for row_id, row in rows.items()}
        groups: list[Group] = []
        summed: set[RowId] = set()
        for group in scenario.groups:
            # 47 CFR 1.1307(b)(3)(ii): a group is exempt by its low power (A), or else by the sum of its ratios (B).
            if by_low_power := self.low_power_group and exempt_by_low_power(group, scenario, self.low_power_group):
                groups.append(by_low_power)
            else:
                groups.append(add_up(group, terms, within=Verdict.EXEMPT, over=Verdict.EVALUATION_REQUIRED))
                summed.update(group.rows)
        for row_id, allowance in least_allowances(groups).items():
            rows[row_id] = Precedence(terms[row_id].source, self, mpe_rule, scenario, allowance).judge()
        return ExemptionAssessment(
            rule=self,
            scenario=scenario,
            rows=tuple(row.result for row in rows.values()),
            groups=tuple(groups),
            power_limits=mpe_rule.power_limits,
            judges_sar=self.sar_limits is not None,
            mpe_rule=mpe_rule,
            details=rows,
            summed=tuple(rows[row_id].term for row_id in sorted(summed)),
        )


@dataclass(frozen=True)
class ClosedRoute:
    route: Route
    obstacle: Obstacle


@dataclass(frozen=True)
class ExemptionRow:
    """`result` decides the source's own verdict. `term` is what it adds to a sum, which may come by another route."""

    attempts: Sequence[RouteFinding]
    closed: Sequence[ClosedRoute]
    result: Finding
    term: Finding


@dataclass(frozen=True)
class Precedence:
    """Finds what decides one source, and what it adds to a sum.

    `allowance` is the fraction of the limit that a maximum gain is calculated for.
    """

    source: Source
    rule: ExemptionRule
    mpe_rule: MpeRule
    scenario: Scenario
    allowance: float = 1

    def judge(self) -> ExemptionRow:
        if stated := stated_ratio(self.source):
            return ExemptionRow((), (), stated, stated)
        attempts, closed = self._try_routes()
        result = self._decide(attempts)
        return ExemptionRow(attempts, closed, result, self._term(result, attempts))

    def _decide(self, attempts: Sequence[RouteFinding]) -> Finding:
        sar, by_route = measured_sar(self.source, self.rule.sar_limits, self.scenario), self._deciding_route(attempts)
        # 47 CFR 1.1310(c): no exemption outweighs a measured SAR that is over the limit.
        if sar and sar.verdict is Verdict.FAIL:
            return sar
        # 47 CFR 1.1307(b)(3)(i), and its like in the other rules: a source that meets one exemption is exempt.
        if by_route and by_route.verdict is Verdict.EXEMPT:
            return by_route
        # 47 CFR 1.1307(b)(1)(i)(B): what is not exempt is evaluated, by its SAR (2.1093) ...
        if sar and self.rule.sar_limits and can_pass_by_sar(self.source, self.rule.sar_limits):
            return sar
        # ... or, from 20 cm, by its power density (2.1091).
        if by_density := self._evaluated_by_mpe():
            return by_density
        return by_route or self._unassessed()

    def _term(self, result: Finding, attempts: Sequence[RouteFinding]) -> Finding:
        # 47 CFR 1.1307(b)(3)(ii)(B): an evaluated source enters the sum with its evaluated ratio.
        if not isinstance(result, RouteFinding):
            return result
        # 47 CFR 1.1307(b)(3)(i)(A): the 1 mW exemption may not be combined with the others.
        if not result.route.joins_sums:
            return self._decide([attempt for attempt in attempts if attempt.route.joins_sums])
        # KDB 447498 D01 v06, 4.3.2: an excluded source enters with its measured or estimated SAR.
        if self.rule.sum.estimate and self.rule.sar_limits:
            if result.verdict is not Verdict.EXEMPT:
                return self._unassessed()
            estimate = estimated_sar(result, self.rule.sum.estimate, self.rule.sar_limits, self.scenario)
            return measured_sar(self.source, self.rule.sar_limits, self.scenario) or estimate
        # ISED Notices 2016-DRS001 and 2021-DRS0005: a threshold may stand for a fraction of the limit.
        return result.weighted()

    def _try_routes(self) -> tuple[list[RouteFinding], list[ClosedRoute]]:
        """Works each route that applies, and gives the reason for each other. No part of a band may go unjudged."""
        open_routes, closed = [], []
        for route in self.rule.routes:
            if obstacle := route.obstacle(self.source, self.scenario):
                closed.append(ClosedRoute(route, obstacle))
            else:
                open_routes.append(route)
        attempts = []
        for route in open_routes:
            sharing = open_routes if self.rule.routes_share_a_band else [route]
            if covers((each.frequency for each in sharing), self.source.band):
                attempts.append(route.attempt(self.source, self.scenario))
            else:
                closed.append(ClosedRoute(route, Obstacle.FREQUENCY))
        return attempts, closed

    def _deciding_route(self, attempts: Sequence[RouteFinding]) -> RouteFinding | None:
        by_ratio = max if self.rule.routes_share_a_band else min
        return by_ratio(attempts, key=lambda attempt: comparable(attempt.ratio), default=None)

    def _evaluated_by_mpe(self) -> Finding | None:
        if not self.rule.evaluates_by_mpe:
            return None
        finding = self.mpe_rule.judge(self.source, self.scenario, self.allowance)
        if finding.verdict is Verdict.EVALUATION_REQUIRED and self.source.has_power:
            return None  # the exemption that came closest says more
        return finding

    def _unassessed(self) -> Finding:
        return Finding(self.source, Verdict.EVALUATION_REQUIRED, self.source.working)


_RECORD_FIELDS = {"compared_mw": COMPARED, "threshold_mw": THRESHOLD, "exclusion_value": EXCLUSION_VALUE}


@dataclass(frozen=True, kw_only=True)
class ExemptionAssessment(Assessment):
    """`summed` are the terms of all rows that took part in a sum of ratios."""

    rule: ExemptionRule
    mpe_rule: MpeRule
    details: Mapping[RowId, ExemptionRow]
    summed: tuple[Finding, ...]

    @property
    def findings(self) -> Sequence[Finding]:
        own = {row.source.id for row in self.rows}  # these may be those of one configuration
        return list(dict.fromkeys((*self.rows, *(term for term in self.summed if term.source.id in own))))

    @property
    def unconfirmed(self) -> list[str]:
        citations = [clause for each in self.findings if isinstance(each, RouteFinding) for clause in each.unconfirmed]
        bases = {finding.basis for finding in self.findings}
        clauses = (
            self.rule.sum if self.summed else None,
            self.rule.sar_limits if bases & {"sar", "estimate"} else None,
            self.rule.low_power_group if any(group.basis != "ratios" for group in self.groups) else None,
            self.mpe_rule.table(self.scenario.exposure) if "mpe" in bases else None,
        )
        return citations + [each.citation for each in clauses if each and each.confirmation == "unconfirmed"]

    def row_fields(self, row: Finding) -> dict[str, object]:
        if isinstance(row, RouteFinding):
            route: str | None = row.route.id
        else:
            route = None if row.verdict is Verdict.EVALUATION_REQUIRED else "evaluated"
        compared = {name: row.working.get(symbol) for name, symbol in _RECORD_FIELDS.items()}
        return {**row.record_fields(), "route": route, **compared}

    def warnings(self) -> Iterator[Diagnostic]:
        by_power = [term for group in self.groups if group.basis != "ratios" for term in group.terms]
        by_power += [each for each in self.findings if isinstance(each, RouteFinding) and each.exempts_by_power]
        for source in (finding.source for finding in by_power if finding.source.is_gain_assumed):
            yield source.warning(
                Code.GAIN_ASSUMED,
                "the exemption uses a conducted power that was derived with an assumed gain of 0 dBi; "
                "a smaller antenna gain means a higher power, so state antenna_gain",
            )
        yield from super().warnings()
