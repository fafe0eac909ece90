"""SAR against its limit: as measured, or as KDB 447498 D01 v06 estimates it for a sum."""

from dataclasses import dataclass

from mpereport.physics.expression import Constant, Symbol, empirical
from mpereport.physics.far_field import FREQUENCY, RATIO
from mpereport.physics.formula import Case, Formula, Working
from mpereport.physics.units import quantity
from mpereport.rules.exemption.kdb_steps import AT_LEAST_5_MM, NEAR_MM, exclusion_value
from mpereport.rules.exemption.route import RouteFinding
from mpereport.rules.findings import Finding, Quotient
from mpereport.rules.rule_data import Cited, Positive, RuleData, Span, covers
from mpereport.rules.scenario import Scenario
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict, pass_or_fail

MEASURED_SAR = Symbol("SAR", "W/kg", "measured SAR", rounding="exact")
ESTIMATED_SAR = Symbol("SAR_est", "W/kg", "estimated SAR")
SAR_LIMIT = Symbol("SAR_lim", "W/kg", "SAR limit", rounding="exact")


class ByMass(RuleData):
    """Holds one figure for 1 g of the head or trunk, and one for 10 g of an extremity."""

    body: Positive
    extremity: Positive

    def of(self, body_part: str) -> float:
        return self.extremity if body_part == "extremity" else self.body


class SarLimits(Cited):
    frequency: Span
    general: ByMass
    occupational: ByMass

    def against(self, sar: Symbol, working: Working, source: Source, scenario: Scenario) -> Working:
        """Works from a SAR to its ratio."""
        limit = (self.general if scenario.exposure == "general" else self.occupational).of(source.body_part)
        return working.given({SAR_LIMIT: quantity(limit, "W/kg")}).then(Formula(RATIO, sar / SAR_LIMIT))


class SarEstimate(RuleData):
    divisor: ByMass
    beyond_50_mm: ByMass

    def formulas(self, body_part: str) -> list[Case]:
        near = exclusion_value() / Constant(str(self.divisor.of(body_part)))
        far = Constant(str(self.beyond_50_mm.of(body_part)))
        laws = {f"d ≤ {NEAR_MM} mm": near, f"d > {NEAR_MM} mm": far}
        return [Case(condition, Formula(ESTIMATED_SAR, empirical(law, "W/kg"))) for condition, law in laws.items()]


@dataclass(frozen=True, eq=False)
class SarFinding(Finding):
    basis = "sar"
    quotient = Quotient(MEASURED_SAR, SAR_LIMIT)


@dataclass(frozen=True, eq=False)
class EstimatedSarFinding(Finding):
    basis = "estimate"
    quotient = Quotient(ESTIMATED_SAR, SAR_LIMIT)


def measured_sar(source: Source, limits: SarLimits | None, scenario: Scenario) -> SarFinding | None:
    if limits is None or source.transmitter.measured_sar is None:
        return None
    working = limits.against(MEASURED_SAR, Working({MEASURED_SAR: source.transmitter.measured_sar}), source, scenario)
    return SarFinding(source, pass_or_fail(working[RATIO]), working)


def can_pass_by_sar(source: Source, limits: SarLimits) -> bool:
    """Outside the frequencies that SAR is defined for, a measurement can fail a source but not pass it."""
    return covers([limits.frequency], source.band) and not source.is_coil_by_field_strength


def estimated_sar(step: RouteFinding, estimate: SarEstimate, limits: SarLimits, scenario: Scenario) -> Finding:
    """Estimates the SAR of a source that its step excludes (KDB 447498 D01 v06, 4.3.2)."""
    source = step.source
    near, far = (case.formula for case in estimate.formulas(source.body_part))
    working = source.working.given({FREQUENCY: quantity(source.band.high_mhz, "MHz")}).then(step.route.comparison)
    working = working.then(AT_LEAST_5_MM, near) if source.separation_cm <= NEAR_MM / 10 else working.then(far)
    return EstimatedSarFinding(source, Verdict.EXEMPT, limits.against(ESTIMATED_SAR, working, source, scenario))
