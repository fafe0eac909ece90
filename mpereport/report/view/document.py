"""The whole report: who and what it is about, what its rules share, and how it concludes."""

import base64
import math

from mpereport.physics.far_field import MAXIMUM_GAIN
from mpereport.physics.power import DUTY
from mpereport.physics.units import magnitude
from mpereport.report.numerals import level, significant
from mpereport.report.view.assessment import assessment_view, worst_view
from mpereport.report.view.derivation import derivation_view
from mpereport.report.view.power import power_view
from mpereport.report.view.values import Value, View, Words, distance_value, words
from mpereport.rules.assessment import far_field_findings
from mpereport.rules.exemption import ExemptionAssessment
from mpereport.rules.mpe import LEAST_SEPARATION_CM
from mpereport.rules.results import Results, safe_separation_cm
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict
from mpereport.spec.groups import radios_of
from mpereport.spec.model import Lab, ReportDetails, Section


def document_view(results: Results) -> View:
    spec = results.spec
    rules = [assessment_view(assessment, results) for assessment in results.assessments]
    exemptions = (each.rule for each in results.assessments if isinstance(each, ExemptionAssessment))
    compared = {power for rule in exemptions for route in rule.routes for power in route.compares}
    return View(
        report=_report(spec.report),
        lab=_lab(spec.report.lab or Lab.model_construct()),
        device=_as_words(spec.device),
        conditions=_conditions(results),
        not_applicable=words(spec.not_applicable),
        verdict=results.verdict,
        worst=worst_view(results.assessments),
        rules=rules,
        derivation=derivation_view(spec.reflection) if any(rule.limits for rule in rules) else None,
        power=power_view(results.sources, compared) if results.sources else None,
        statement=_statement(results),
    )


def _as_words(section: Section) -> View:
    return View(**{key: words(value) for key, value in section if isinstance(value, str | None)})


def _report(report: ReportDetails) -> View:
    parts = {
        "paper": report.paper,
        "first_page": report.first_page,
        "signatures": [_as_words(signature) for signature in report.signatures],
        "history": [_as_words(revision) for revision in report.history],
        "notes": [Words(note) for note in report.notes],
    }
    return View(**vars(_as_words(report)) | parts)


def _lab(lab: Lab) -> View:
    logo = lab.logo and f"data:{lab.logo.media_type};base64,{base64.b64encode(lab.logo.content).decode()}"
    return View(**vars(_as_words(lab)) | {"logo": logo})


def _conditions(results: Results) -> View:
    spec, spacing = results.spec, results.spec.antenna_spacing
    separations = sorted({source.separation_cm for source in results.sources})
    is_close = bool(separations) and separations[0] < LEAST_SEPARATION_CM
    by_separation = "portable" if is_close or spec.body_part == "implant" else "mobile" if separations else None
    return View(
        category=spec.device.category or by_separation,
        is_close=is_close,
        portable_under=distance_value(LEAST_SEPARATION_CM),
        separations=[distance_value(each) for each in dict.fromkeys(separations[:1] + separations[-1:])],
        exposure=spec.exposure,
        reflection=spec.reflection,
        body_part=spec.body_part,
        antenna_spacing=None if spacing is None else distance_value(magnitude(spacing, "cm")),
        has_several_radios=len(radios_of(spec)) > 1,
        is_simultaneous_declared=spec.simultaneous is not None,
        has_duty_cycle=any(source.working[DUTY] != 1 for source in results.sources),
    )


def _statement(results: Results) -> View | None:
    """For the user manual: one separation, and the gains, that satisfy every rule."""
    separation = safe_separation_cm(results)
    if separation is None:
        return None
    is_remedy = results.verdict is Verdict.FAIL
    distance = Value(f"{significant(separation, rounding='up')} cm") if is_remedy else distance_value(separation)
    return View(
        is_remedy=is_remedy,
        is_touching=separation == 0,
        is_for_extremity=results.spec.body_part == "extremity" and separation < LEAST_SEPARATION_CM,
        distance=distance,
        distance_in_french=_in_french(distance),
        in_french=any(assessment.rule.french for assessment in results.assessments),
        gains=_maximum_gains(results),
    )


def _maximum_gains(results: Results) -> list[View]:
    least = {id(source): math.inf for source in results.sources}
    for assessment in results.assessments:
        for finding in far_field_findings(assessment):
            if finding.verdict is Verdict.CONDITIONAL:
                least[id(finding.source)] = min(least[id(finding.source)], finding.working[MAXIMUM_GAIN])
    return [_gain(source, least[id(source)]) for source in results.sources if math.isfinite(least[id(source)])]


def _gain(source: Source, maximum_dbi: float) -> View:
    band, gain = Value(str(source.band).replace("-", "–")), Value(f"{level(maximum_dbi, rounding='down')} dBi")
    return View(
        name=Words(source.name), band=band, gain=gain, band_in_french=_in_french(band), gain_in_french=_in_french(gain)
    )


def _in_french(value: Value) -> Value:
    return Value(value.text.replace(".", ","))
