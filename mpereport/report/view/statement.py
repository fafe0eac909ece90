"""The statement for the user manual: one separation, and the gains, that satisfy every rule."""

from mpereport.physics.far_field import MAXIMUM_GAIN
from mpereport.report.numerals import level, significant
from mpereport.report.view.power import cable_loss_of
from mpereport.report.view.values import Value, View, distance_value, words
from mpereport.rules.assessment import far_field_findings
from mpereport.rules.mpe import LEAST_SEPARATION_CM
from mpereport.rules.results import Results, safe_separation_cm
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict


def statement_view(results: Results) -> View | None:
    separation = safe_separation_cm(results)
    if separation is None:
        return None
    is_remedy, gains = results.verdict is Verdict.FAIL, _maximum_gains(results)
    return View(
        is_remedy=is_remedy,
        is_touching=separation == 0,
        is_for_extremity=results.spec.body_part == "extremity" and separation < LEAST_SEPARATION_CM,
        distance=Value(f"{significant(separation, rounding='up')} cm") if is_remedy else distance_value(separation),
        in_french=any(assessment.rule.french for assessment in results.assessments),
        gains=[_gain(source, maximum_dbi) for source, maximum_dbi in gains],
        least_gain=_gain(*min(gains, key=lambda each: each[1])).gain if gains else None,
    )


def _maximum_gains(results: Results) -> list[tuple[Source, float]]:
    by_source: dict[int, list[float]] = {id(source): [] for source in results.sources}
    for finding in (finding for each in results.assessments for finding in far_field_findings(each)):
        if finding.verdict is Verdict.CONDITIONAL:
            by_source[id(finding.source)].append(finding.working[MAXIMUM_GAIN])
    return [(source, min(gains)) for source in results.sources if (gains := by_source[id(source)])]


def _gain(source: Source, maximum_dbi: float) -> View:
    return View(
        name=words(source.transmitter.name),
        band=Value(str(source.band).replace("-", "–")),
        gain=Value(f"{level(maximum_dbi, rounding='down')} dBi"),
        cable_loss=cable_loss_of(source),
    )
