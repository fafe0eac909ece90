"""Shows results as short tables in the terminal."""

from collections.abc import Iterator, Sequence

from rich.text import Text

from mpereport.cli import terminal
from mpereport.cli.job import Outcome
from mpereport.report.numerals import digits_to_decide, exact, level, ratio_text, significant
from mpereport.report.record import AssessmentRecord, Result, RowRecord, worst_ratio
from mpereport.rules.verdict import Verdict
from mpereport.spec.text import escape_controls

_MOST_ROWS = 20
_MOST_COMBINATIONS = 5
_NUMBERS = ("MHz", "EIRP mW", "cm", "Ratio")
_COLOURS = {Verdict.FAIL: "bold red", Verdict.EVALUATION_REQUIRED: "bold yellow", Verdict.CONDITIONAL: "cyan"}


def show_results(outcome: Outcome) -> None:
    assert outcome.record
    for assessment in outcome.record.assessments:
        if assessment.transmitters:
            headings = (outcome.record.label_of(assessment), *_NUMBERS, "Verdict")
            terminal.show_table(headings, [*_rows(assessment.transmitters), *_totals(assessment)], _NUMBERS)
            terminal.say("")
    last_line = Text.assemble(escape_controls(f"{outcome.spec}: "), _verdict(outcome.record.verdict))
    terminal.console().print(last_line, soft_wrap=True)


def show_verdicts(outcomes: Sequence[Outcome]) -> None:
    rows: list[terminal.Row] = []
    for outcome in outcomes:
        verdict = Text("error", "bold red") if outcome.error or not outcome.record else _verdict(outcome.record.verdict)
        assessments = outcome.record.assessments if outcome.record else []
        worst = _ratio(worst_ratio(result for each in assessments for result in each.results)) if assessments else ""
        rows.append((str(outcome.spec), worst, verdict, str(len(outcome.warnings) or "")))
    terminal.show_table(("Spec", "Worst ratio", "Verdict", "Warnings"), rows, numbers=("Worst ratio", "Warnings"))


def _rows(rows: list[RowRecord]) -> Iterator[terminal.Row]:
    for row in rows if len(rows) <= _MOST_ROWS else sorted(rows, key=_worst_first)[:_MOST_ROWS]:
        name = (f"{row.name} with {row.antenna}" if row.antenna else row.name) + _in(row.configuration)
        eirp = significant(row.eirp_mw, 4) if row.eirp_mw else "-"
        mhz, cm = ("-" if each is None else exact(each) for each in (row.frequency_mhz, row.separation_cm))
        yield name, mhz, eirp, cm, _ratio(row.ratio), _verdict(row.verdict) + _detail(row)
    if len(rows) > _MOST_ROWS:
        yield [f"and {len(rows) - _MOST_ROWS} more rows, with no worse result"]


def _totals(assessment: AssessmentRecord) -> Iterator[terminal.Row]:
    groups = [each for each in assessment.simultaneous if not each.combination]
    combinations = sorted((each for each in assessment.simultaneous if each.combination), key=_worst_first)
    for group in groups + combinations[:_MOST_COMBINATIONS]:
        members = " + ".join(group.members) if len(group.members) < 6 else f"{len(group.members)} radios"
        members += f" ({group.combination})" if group.combination else ""
        yield f"Sum: {members}{_in(group.configuration)}", "", "", "", _ratio(group.ratio), _verdict(group.verdict)
    if len(combinations) > _MOST_COMBINATIONS:
        yield [f"and {len(combinations) - _MOST_COMBINATIONS} more sums of combinations, with no worse result"]
    for each in assessment.configurations:
        yield f"Configuration: {each.name}", "", "", "", _ratio(each.ratio), _verdict(each.verdict)


def _in(configuration: str | None) -> str:
    return f" [{configuration}]" if configuration else ""


def _worst_first(result: Result) -> tuple[int, float]:
    return list(Verdict).index(result.verdict), -(result.ratio or 0)


def _detail(row: RowRecord) -> str:
    gain = row.max_gain_dbi if row.allowed_gain_dbi is None else row.allowed_gain_dbi
    if row.verdict == Verdict.CONDITIONAL and gain is not None:
        return f": up to {level(gain, rounding='down')} dBi"
    if row.verdict == Verdict.FAIL and row.compliance_distance_cm:
        return f": needs {significant(row.compliance_distance_cm, digits_to_decide(row.ratio), 'up')} cm"
    return f": {row.route}" if row.verdict == Verdict.EXEMPT and row.route else ""


def _ratio(ratio: float | None) -> str:
    return "-" if ratio is None else ratio_text(ratio)


def _verdict(verdict: Verdict) -> Text:
    return Text(verdict, _COLOURS.get(verdict, "green"))
