"""The values that the placeholders of a lab's Word template can name, as plain text."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from mpereport.physics.far_field import COMPLIANCE_DISTANCE
from mpereport.physics.power import DUTY
from mpereport.report.markup import Element, has_class, parse, passages, text_of
from mpereport.report.numerals import ratio_text
from mpereport.report.templating import templates_in
from mpereport.report.views.formatter import Formatter, formatter_for
from mpereport.report.views.rule_section import RuleSection
from mpereport.report.views.shared_rows import with_shared_rows
from mpereport.report.views.values import Numbering, View, distance_value, frequency_value, least_distance_value
from mpereport.report.views.whole_report import WholeReport
from mpereport.rules.assessment import Assessment, highest_ratio, rows_and_sums, verdict_of
from mpereport.rules.findings import Finding
from mpereport.rules.results import Results

_NO_RESULT = "–"
_OF_A_ROW = ("transmitter", "frequency", "value", "limit", "row_ratio", "distance", "compliance_distance", "duty_cycle")


def form_values(results: Results, folder: Path | None) -> dict[str, object]:
    """Gives texts, lists and mappings. A key that the spec does not have is None. `folder` has a lab's templates."""
    view = WholeReport(results)
    wording = parse(templates_in(folder)[0].render("placeholders.html.j2", vars(view) | {"number": Numbering(None)}))
    words = {each.get("id", ""): text_of(each) for each in wording.iterfind(".//p[@id]")}
    by_name: dict[str, list[tuple[Assessment, RuleSection]]] = defaultdict(list)
    for assessment, section in zip(with_shared_rows(results).assessments, view.rules, strict=True):
        for name in dict.fromkeys((assessment.rule.id, section.id)):  # they differ with both exposure categories
            by_name[name].append((assessment, section))
    return {
        "device": _plain(view.device),
        "report": _plain(view.report),
        "lab": _plain({"name": view.lab.name, "address": view.lab.address, "footer": view.lab.footer}),
        "fields": results.spec.report.fields or {},
        "verdict": words[results.verdict],
        "statement": "\n".join(_statement(wording)) or _NO_RESULT,
        "rules": {name: _worst_case(parts, words) for name, parts in by_name.items()},
    }


def _plain(value: object) -> object:
    match value:
        case None:
            return None
        case View():
            return _plain(vars(value))
        case Mapping():
            return {name: _plain(each) for name, each in value.items()}
        case list():
            return [_plain(each) for each in value]
    return str(value)


def _statement(wording: Element) -> Iterator[str]:
    """Yields the statement without its title and its table's caption, with a line for each row of that table."""
    for passage in passages(wording):
        if passage.part == "statement" and passage.element.tag != "caption" and not has_class(passage.element, "title"):
            yield passage.text


def _worst_case(parts: Sequence[tuple[Assessment, RuleSection]], words: Mapping[str, str]) -> dict[str, str]:
    """Gives no figure unless every row and sum has one, since a cover sheet would show it as the highest."""
    assessments = [assessment for assessment, _ in parts]
    worst = highest_ratio(rows_and_sums(*assessments))
    row = highest_ratio(row for each in assessments for row in each.rows)
    assessment, section = next((part for part in parts if row in part[0].rows), parts[0])
    values = dict.fromkeys((*_OF_A_ROW, "ratio"), _NO_RESULT)
    if row and worst and all(part.ratio is not None for part in rows_and_sums(*assessments)):
        values |= _of_a_row(row, assessment) | {"ratio": ratio_text(worst.ratio or 0)}
    verdict = words[verdict_of(*assessments)]
    return values | {"verdict": verdict, "exposure": section.tier, "standard": section.citation, "title": section.title}


def _of_a_row(row: Finding, assessment: Assessment) -> dict[str, str]:
    formatter = formatter_for(row, assessment.rule.density_unit)
    reach, duty = row.working.get(COMPLIANCE_DISTANCE), Formatter(row.source.working).as_stated(DUTY)
    values = {
        "transmitter": row.source.label,
        "frequency": row.has_frequency and frequency_value(row.frequency_mhz),
        "value": row.quotient and formatter.with_unit(row.quotient.value),
        "limit": row.quotient and formatter.with_unit(row.quotient.limit),
        "row_ratio": ratio_text(row.ratio or 0),
        "distance": distance_value(row.source.separation_cm),
        "compliance_distance": reach and least_distance_value(reach),
        "duty_cycle": duty and f"{duty} %",
    }
    return {name: str(value) for name, value in values.items() if value}
