"""One rule's part of the report: what all kinds of assessment have, and how each kind's own view is found."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Protocol, TypeAlias, cast

from mpereport.physics.power import DUTY
from mpereport.physics.units import magnitude
from mpereport.report.views.antennas import GainTable, radiated_power_rows, without_antenna
from mpereport.report.views.sum_tables import (
    CombinationTable,
    FormatterOf,
    Membership,
    is_note_overruled,
    stated_rows,
    sum_tables,
    term_names,
)
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    attributed,
    distance_value,
    essential,
    names,
    ratio_value,
    words,
)
from mpereport.rules.assessment import Assessment, Rule, highest_ratio, rows_and_sums, separations_of, verdict_of
from mpereport.rules.mpe.mpe_rule import MpeRule
from mpereport.rules.results import Results
from mpereport.rules.rule_data import Cited
from mpereport.rules.scenario import LEAST_SEPARATION_CM
from mpereport.rules.source import FIELD_STRENGTH_FROM_MHZ, Source
from mpereport.rules.sums import Group
from mpereport.rules.verdict import Verdict
from mpereport.spec.groups import radios_by_configuration
from mpereport.spec.model import DeviceSpec


@dataclass(frozen=True)
class SheetHeading:
    """A heading in what `mpereport rules ID` prints."""

    title: str
    source: Cited


@dataclass(frozen=True)
class SheetTable:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


SheetPart: TypeAlias = SheetHeading | SheetTable | str


@essential(
    has_several_body_parts="that the part of the body depends on the configuration",
    simultaneous_note="your note on simultaneous transmission",
)
class Conditions(View):
    """The values of `conditions`. `separations` has the one separation, or the least and the greatest.

    Inside the part of one rule, they are those of that rule and its exposure category.
    """

    def __init__(self, spec: DeviceSpec, assessments: Sequence[Assessment]) -> None:
        sources = {source.id: source for each in assessments for source in each.scenario.sources}
        separations, spacing = separations_of(*assessments), spec.antenna_spacing
        body_parts = list(dict.fromkeys(source.body_part for source in sources.values())) or [spec.body_part]
        counts = (
            sum(not sources.keys().isdisjoint(rows) for rows in each.values()) for each in radios_by_configuration(spec)
        )
        self.is_close = bool(separations) and separations[0] < LEAST_SEPARATION_CM
        by_separation = "mobile" if separations else None
        if self.is_close or "implant" in body_parts:
            by_separation = "portable"
        self.category = spec.device.category or by_separation
        self.portable_under = distance_value(LEAST_SEPARATION_CM)
        self.separations = [distance_value(each) for each in dict.fromkeys(separations[:1] + separations[-1:])]
        self.exposure = assessments[0].scenario.exposure if len(assessments) == 1 else spec.exposure
        self.reflection = spec.reflection
        self.body_part = body_parts[0] if len(body_parts) == 1 else "body"
        self.has_several_body_parts = len(body_parts) > 1
        self.antenna_spacing = None if spacing is None else distance_value(magnitude(spacing, "cm"))
        self.has_several_radios = max(counts) > 1
        self.is_simultaneous_declared = spec.simultaneous is not None
        self.simultaneous_note = None if is_note_overruled(spec) else words(spec.simultaneous_note)
        self.has_duty_cycle = any(source.working[DUTY] != 1 for source in sources.values())


class Worst(View):
    """The highest ratio of any row or sum, and whose it is."""

    ratio: Value | None
    is_group: bool
    combination: UserText | None = None
    names: list[UserText]


def worst_of(assessments: Sequence[Assessment]) -> Worst | None:
    worst = highest_ratio(rows_and_sums(*assessments))
    if worst is None:
        return None
    if not isinstance(worst, Group):
        return Worst(ratio=ratio_value(worst.ratio), is_group=False, names=names([worst.source]))
    declared = next(group for each in assessments for group in each.scenario.groups if group.id == worst.id)
    members = term_names(worst.terms)
    return Worst(ratio=ratio_value(worst.ratio), is_group=True, combination=words(declared.combination), names=members)


@essential(coils="why a field strength at a low frequency needs an evaluation")
class Unassessed(View):
    """The rows that need an evaluation, by the reason. Those `in_sums_only` are exempt alone."""

    def __init__(self, assessment: Assessment, without_gain: Container[Source] = ()) -> None:
        rows = (row for row in assessment.rows if row.basis != "fields")  # measured fields give their own reasons
        every = [row.source for row in rows if row.verdict is Verdict.EVALUATION_REQUIRED]
        others = [source for source in every if not source.is_coil_by_field_strength]
        exempt = {row.source.id for row in assessment.rows if row.verdict is Verdict.EXEMPT}
        lacking = (term.source for group in assessment.groups for term in group.unassessed if term.ratio is None)
        self.coils = names(source for source in every if source.is_coil_by_field_strength)
        self.coil_under = Value(f"{FIELD_STRENGTH_FROM_MHZ} MHz")
        self.close = names(source for source in others if assessment.scenario.is_portable(source))
        self.distant = names(source for source in others if not assessment.scenario.is_portable(source))
        self.without_gain = names(source for source in others if source in without_gain)
        self.in_sums_only = names(source for source in lacking if source.id in exempt)


class Wording(View):
    """The templates in which a kind of assessment words its limits, its results, its sums and its findings."""

    limits: str
    results: str
    sums: str
    findings: str


@essential(
    stated="the stated exposure ratios",
    gains="the antenna gain that the ERP or EIRP limit allows",
    radiated_powers="the radiated power against its ERP or EIRP limit",
)
class RuleSection(View):
    """One of `rules`, for one exposure category. Each kind of assessment adds its own values, and its `wording`."""

    wording: Wording
    limits_term: str = "RF exposure requirements"
    report_title: str = "RF Exposure Evaluation"
    is_exemption: bool = False
    needs_derivation: bool = False
    compared_powers: frozenset[str] = frozenset()

    def __init__(self, assessment: Assessment, spec: DeviceSpec, mpe_rule: MpeRule, formatter_of: FormatterOf) -> None:
        rule, exposure = assessment.rule, assessment.scenario.exposure
        stands_twice = len(spec.tiers) > 1
        category = mpe_rule.terms.general if exposure == "general" else mpe_rule.terms.occupational
        open_rows = without_antenna(assessment)
        has_combinations = any(group.combination for group in assessment.scenario.groups)
        self.id = f"{rule.id}-{exposure}" if stands_twice else rule.id
        self.kind = rule.kind
        self.title = attributed(rule, f"{rule.title} ({category})" if stands_twice else rule.title)
        self.citation = attributed(rule, rule.citation)
        self.lab_rule = rule.id if rule.is_lab_rule else None
        self.portable_clause = rule.portable_clause
        self.tier = mpe_rule.table(exposure).tier
        self.conditions = Conditions(spec, [assessment])
        self.verdict = verdict_of(assessment)
        self.worst = worst_of([assessment])
        self.stated = stated_rows(assessment.rows)
        self.gains = GainTable(assessment, open_rows) if open_rows else None
        self.radiated_powers = radiated_power_rows(assessment)
        self.groups = sum_tables(assessment, spec, formatter_of)
        self.combinations = CombinationTable(assessment, spec) if has_combinations else None
        self.membership = Membership(spec, [assessment])
        self.terms = mpe_rule.terms
        self.unassessed = Unassessed(assessment)


class KindView(Protocol):
    """What the package `mpereport.report.views.<kind>` provides. It is given only rules of its own kind."""

    def section(self, assessment: Any, results: Results) -> RuleSection: ...

    def sheet(self, rule: Any) -> Iterable[SheetPart]: ...


def view_of_kind(rule: Rule) -> KindView:
    return cast(KindView, import_module(f"mpereport.report.views.{rule.kind}"))
