"""One rule's assessment, of either kind."""

from collections.abc import Sequence
from typing import TypeAlias

from mpereport.rules.catalog import rule_named
from mpereport.rules.exemption import ExemptionAssessment, assess_exemption
from mpereport.rules.limits import MpeRule
from mpereport.rules.mpe import MpeAssessment, MpeFinding, assess_mpe
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict, worst
from mpereport.spec.model import DeviceSpec

Assessment: TypeAlias = MpeAssessment | ExemptionAssessment


def assess(spec: DeviceSpec, sources: Sequence[Source]) -> tuple[Assessment, ...]:
    return tuple(
        assess_mpe(rule, spec, sources) if isinstance(rule, MpeRule) else assess_exemption(rule, spec, sources)
        for rule in map(rule_named, spec.rules)
    )


def verdict_of(*assessments: Assessment) -> Verdict:
    return worst(part.verdict for each in assessments for parts in (each.rows, each.groups) for part in parts)


def worst_ratio(*assessments: Assessment) -> float | None:
    ratios = (part.ratio for each in assessments for parts in (each.rows, each.groups) for part in parts)
    return max((ratio for ratio in ratios if ratio is not None), default=None)


def far_field_findings(assessment: Assessment) -> Sequence[MpeFinding]:
    return assessment.rows if isinstance(assessment, MpeAssessment) else assessment.evaluated_by_mpe
