"""The compact style: one table that goes from power to result under every rule, and only the limits that apply."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from copy import copy
from itertools import cycle
from string import ascii_uppercase
from typing import NamedTuple

from mpereport.physics.expression import Symbol
from mpereport.physics.far_field import COMPLIANCE_DISTANCE, DENSITY, LIMIT, RATIO
from mpereport.physics.math_nodes import one_line
from mpereport.report.numerals import digits_to_decide
from mpereport.report.views.antennas import GainRow, without_antenna
from mpereport.report.views.exemption import ExemptionSection, Thresholds
from mpereport.report.views.formatter import Conditional, formatter_for
from mpereport.report.views.mpe import DensitySection
from mpereport.report.views.power_table import ChainRow, PowerRow, PowerTable
from mpereport.report.views.rule_section import RuleSection
from mpereport.report.views.sum_tables import SumTable, rank_of
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    distance_value,
    essential,
    frequency_value,
    greatest_gain_value,
    least_distance_value,
    names,
    words,
)
from mpereport.rules.assessment import Assessment, highest_ratio
from mpereport.rules.findings import Basis, Finding
from mpereport.rules.results import Results
from mpereport.rules.source import RowId, Source
from mpereport.rules.verdict import Verdict, worst

# WeasyPrint lets a wide table run off the page, so its width is counted here, in digits.
_CHARACTERS_ACROSS = 106  # beside the name and the result
_LEAST_CHARACTERS = 5
_WRAPPING = {"antenna", "chains"}
_WRAPPING_CHARACTERS = 12


class _Part(NamedTuple):
    """Holds one rule's findings for the rows of a table."""

    assessment: Assessment
    section: RuleSection
    findings: dict[RowId, Finding]


class Method(View):
    """One way in which a rule judges rows. If a rule has several, `mark` stands beside each ratio."""

    def __init__(self, finding: Finding, mark: str) -> None:
        self.mark = mark
        self.basis = finding.basis
        self.route = finding.title
        self.is_squared = finding.is_squared


def _method_of(finding: Finding) -> tuple[Basis, str | None, bool]:
    return finding.basis, finding.title, finding.is_squared


def _symbols(finding: Finding) -> tuple[Symbol, Symbol]:
    """Names a row's value and its limit. One without an antenna has only the limit of power density."""
    return finding.quotient if finding.quotient and finding.ratio is not None else (DENSITY, LIMIT)


class Outcome(View):
    """One row under one rule. `value` and `limit` have their units unless the rule's columns have one."""

    def __init__(self, finding: Finding, assessment: Assessment, unit: str | None, mark: str, is_worst: bool) -> None:
        formatter = formatter_for(finding, assessment.rule.density_unit)
        is_open = finding.verdict is Verdict.CONDITIONAL
        self.value, self.limit = map(formatter.with_unit if unit is None else formatter.number, _symbols(finding))
        self.ratio = formatter.number(RATIO)
        self.mark = mark
        self.is_worst = is_worst
        self.verdict = finding.verdict
        self.gain = GainRow(finding, assessment.service_limits[finding.source.id]) if is_open else None


class WorstRow(View):
    """The row with the highest ratio under a rule."""

    def __init__(self, finding: Finding) -> None:
        reach = finding.working.get(COMPLIANCE_DISTANCE)
        self.name = UserText(finding.source.label)
        self.frequency = frequency_value(finding.frequency_mhz) if finding.has_frequency else None
        self.compliance_distance = least_distance_value(reach, digits_to_decide(finding.ratio)) if reach else None


class RuleColumns(View):
    """One rule's columns, with an entry of `outcomes` for each row. `separation` and `unit` are those of all rows."""

    def __init__(self, part: _Part, sources: Sequence[Source]) -> None:
        assessment, findings = part.assessment, part.findings.values()
        highest, limits = highest_ratio(findings), assessment.service_limits
        separations = {each.source.separation_cm for each in findings if each.source.has_power}
        units = {
            formatter_for(each, assessment.rule.density_unit).unit(symbol)
            for each in findings
            for symbol in _symbols(each)
            if symbol in each.working
        }
        methods = {_method_of(each): each for each in findings if each.ratio is not None}
        marks = dict(zip(methods, cycle(ascii_uppercase if len(methods) > 1 else [""])))

        def outcome(finding: Finding) -> Outcome:
            mark = "" if finding.ratio is None else marks[_method_of(finding)]
            return Outcome(finding, assessment, self.unit, mark, is_worst=finding is highest and len(findings) > 1)

        self.rule = part.section
        self.separation = distance_value(separations.pop()) if len(separations) == 1 else None
        self.unit: str | None = units.pop() if len(units) == 1 else None
        self.outcomes = [outcome(part.findings[each.id]) if each.id in part.findings else None for each in sources]
        self.methods = [Method(finding, marks[method]) for method, finding in methods.items()]
        self.has_power_limits = any(limits[row].limit or limits[row].clause for row in part.findings)
        self.unmet = names(each.source for each in findings if each.verdict is not Verdict.EXEMPT)
        self.worst = WorstRow(highest) if highest else None


class CompactRow(View):
    """One transmitter. `cells` has a value for each column of its power. It may have no `power`."""

    def __init__(self, source: Source, parts: Sequence[_Part], power: PowerRow | None) -> None:
        judged = {part.findings[source.id]: part.assessment for part in parts if source.id in part.findings}
        open_rows = [finding for finding in judged if finding.verdict is Verdict.CONDITIONAL]
        limits = [judged[finding].service_limits[source.id] for finding in open_rows]
        gains = [limit.allowed_gain_dbi(finding) for finding, limit in zip(open_rows, limits, strict=True)]
        known = [gain for gain in gains if gain is not None]
        separations = dict.fromkeys(str(distance_value(finding.source.separation_cm)) for finding in judged)
        self.name = UserText(source.label)
        self.note = words(source.transmitter.note)
        self.is_stated = source.transmitter.exposure_ratio is not None
        self.power = power
        self.cells = _cells(source, power, separations) if power else {}
        self.verdict = worst(finding.verdict for finding in judged)
        self.allowed_gain = greatest_gain_value(min(known)) if known and known == gains else None
        self.is_power_limit_known = all(limit.is_known for limit in limits)


def _cells(source: Source, power: PowerRow, separations: Iterable[str]) -> dict[str, object]:
    """Gives the values of a row's power, in the order of the calculation. A number names a further factor."""
    return {
        "antenna": power.antenna,
        "band": power.band,
        "chains": source.transmitter.chain_powers and Value(", ".join(map(str, ChainRow(source).powers))),
        "kind": power.kind,
        "power": power.stated_dbm,
        "measured": power.measured,
        "tune_up": "included" if power.is_tune_up_maximum else power.tune_up,
        "duty": power.duty,
        "average": power.scaled.average,
        "loss": power.loss,
        **{str(index): factor for index, factor in enumerate(power.factors)},
        "gain": power.gain_dbi,
        "granted_gain": power.granted_gain,
        "eirp": power.scaled.eirp,
        "erp": power.scaled.erp,
        "separation": Value(" / ".join(separations)),
    }


class CompactTable(View):
    """Rows, and the rules that they are judged by. `columns` names the `cells` that say something.

    With `is_spread`, a rule's value, limit and ratio stand side by side. `batches` has the rules that fit across
    a page, and the others for further tables. Those repeat the `naming` columns, which tell rows of one name apart.
    """

    def __init__(self, sources: Sequence[Source], parts: Sequence[_Part], powers: dict[RowId, PowerRow]) -> None:
        sources = [source for source in sources if any(source.id in part.findings for part in parts)]
        has_namesakes = len({source.name for source in sources}) < len(sources)
        self.rows = [CompactRow(source, parts, powers.get(source.id)) for source in sources]
        self.rules = [RuleColumns(part, sources) for part in parts if part.findings]
        self.columns = _telling_columns(self.rows, self.rules)
        self.naming = [name for name in self.columns if name in ("antenna", "band") and has_namesakes]
        room, widths = _room_beside(self.columns, self.rows), [_widths(each) for each in self.rules]
        outcomes = [outcome for each in self.rules for outcome in each.outcomes if outcome]
        has_values, is_of_gains = any(each.limit for each in outcomes), any(each.gain for each in outcomes)
        self.is_spread = is_of_gains or (has_values and sum(map(sum, widths)) <= room)
        needs = [sum(each) if self.is_spread else max(*each, _WRAPPING_CHARACTERS) for each in widths]
        self.batches = _batches(self.rules, needs, room, _room_beside(self.naming, self.rows))


def _room_beside(columns: Sequence[str], rows: Sequence[CompactRow]) -> int:
    return _CHARACTERS_ACROSS - sum(
        _WRAPPING_CHARACTERS if name in _WRAPPING else _width(row.cells.get(name) for row in rows) for name in columns
    )


def _telling_columns(rows: Sequence[CompactRow], rules: Sequence[RuleColumns]) -> list[str]:
    """Leaves out a column that is empty, that is neutral in every row, or that repeats another."""
    powers = [row.power for row in rows if row.power]
    cells = [row.cells for row in rows if row.power]
    is_average_used = any(each.rule.is_exemption for each in rules) or not any(row.has_antenna for row in powers)
    is_idle = {
        "kind": len({row.kind for row in powers}) < 2,
        "tune_up": all(str(each["tune_up"]) == "0.00" for each in cells),
        "duty": all(str(row.duty) == "100" for row in powers),
        "loss": all(str(row.loss) == "0.00" for row in powers),
        "average": not is_average_used,
        "erp": not any("ERP" in each.rule.compared_powers for each in rules),
        "separation": all(each.separation for each in rules),
    }
    return [name for name in next(iter(cells), ()) if any(each[name] for each in cells) and not is_idle.get(name)]


def _width(cells: Iterable[object]) -> int:
    return 1 + max(_LEAST_CHARACTERS, *(len(str(each)) for each in cells if each), 0)


def _widths(columns: RuleColumns) -> list[int]:
    outcomes = [each for each in columns.outcomes if each]
    unit, limits = _width([columns.unit]), _width(each.limit for each in outcomes)
    if any(each.gain for each in outcomes):
        of_a_power_limit = [2 * _WRAPPING_CHARACTERS] if columns.has_power_limits else []
        return [max(limits, unit), _width(()), *of_a_power_limit]
    ratios = _width(map(_ratio_cell, outcomes))
    return [max(_width(each.value for each in outcomes), unit), max(limits, unit), ratios]


def _ratio_cell(outcome: Outcome) -> str:
    """Gives the characters that a ratio takes room for, with its marks."""
    mark = f"({outcome.mark})" if outcome.mark else ""
    return f"{outcome.ratio}{mark} ◆" if outcome.is_worst else f"{outcome.ratio}{mark}"


def _batches(rules: Sequence[RuleColumns], needs: Sequence[int], room: int, later: int) -> list[list[RuleColumns]]:
    """Fills the `room` of the first table, and then the `later` room of each further one."""
    batches: list[list[RuleColumns]] = [[]] if rules else []
    for rule, need in zip(rules, needs, strict=True):
        if need > room:
            batches.append([])
            room = later
        batches[-1].append(rule)
        room -= need
    return batches


class CompactSums(View):
    """The sums of one rule. `rule` has only the worst combination, and `groups` are those for one short table."""

    rule: RuleSection
    groups: list[SumTable]


def _sums(assessments: Sequence[Assessment], rules: Sequence[RuleSection]) -> list[CompactSums]:
    """Works in full the worst group of all rules, and the worst combination of each.

    Where no rule has a sum, and all have the same reason, the first speaks for all.
    """
    ranks = {
        table: rank_of(assessment.groups[table.position - 1])
        for assessment, rule in zip(assessments, rules, strict=True)
        for table in rule.groups
    }
    worst_group = min((table for table in ranks if not table.combination), key=ranks.__getitem__, default=None)
    sums = []
    for rule in rules:
        groups = [table for table in rule.groups if not table.combination]
        combinations = sorted((table for table in rule.groups if table.combination), key=ranks.__getitem__)
        for table in groups:
            table.is_brief = table is not worst_group
        shown = copy(rule)
        shown.groups = groups + combinations[:1]
        sums.append(CompactSums(rule=shown, groups=[] if groups == [worst_group] else groups))
    reasons = {(repr(rule.membership), rule.conditions.has_several_radios) for rule in rules}
    return sums if len(reasons) > 1 or ranks else sums[:1]


@essential(results="the compact style")
class Compact(View):
    """The values of `compact`. The rows without an antenna are in `gains`, and measured fields have their own table."""

    def __init__(self, results: Results, rules: Sequence[RuleSection], compared: Collection[str]) -> None:
        """Also takes the limits that do not apply out of `rules`."""
        with_power = [source for source in results.sources if source.has_power]
        self.power = PowerTable(with_power, compared) if with_power else None
        powers = dict(zip((source.id for source in with_power), self.power.rows if self.power else (), strict=True))
        with_antenna, conditional = [], []
        for assessment, rule in zip(results.assessments, rules, strict=True):
            rows = (row for row in assessment.rows if row.basis != "fields" and row.verdict is not Verdict.CONDITIONAL)
            with_antenna.append(_Part(assessment, rule, {row.source.id: row for row in rows}))
            conditional.append(_Part(assessment, rule, {row.source.id: row for row in without_antenna(assessment)}))
            _keep_what_applies(rule)
            if assessment.scenario.exposure != results.spec.tiers[0]:
                rule.radiated_powers = []  # they are the same in both exposure categories
        self.results = CompactTable(results.sources, with_antenna, powers)
        self.gains = CompactTable(results.sources, conditional, powers)
        self.sums = _sums(results.assessments, rules)


def _keep_what_applies(rule: RuleSection) -> None:
    """Leaves the rule whole where nothing applies, where a row is not exempt, and for a dish, which uses both tiers."""
    if isinstance(rule, DensitySection) and rule.limits and rule.limits.is_used and not rule.studies:
        rule.limits.rows = [row for row in rule.limits.rows if row.is_used]
        for tier in rule.limits.tiers:
            tier.rows = [row for row in tier.rows if row.is_used]
        rule.limits.tiers = [tier for tier in rule.limits.tiers if tier.rows]
        rule.limits.has_plane_wave = any("*" in one_line(law) for row in rule.limits.rows for law in row.laws)
        rule.limits.is_used = False  # every row that is left is used, so none needs a mark
        for row in (row for tier in rule.limits.tiers for row in tier.rows):
            row.is_used = False
    if isinstance(rule, ExemptionSection):
        deciding = {line.route for line in rule.exemption.lines if line.decides}
        deciding |= {term.route for group in rule.groups for term in group.terms}
        is_settled = rule.verdict in (Verdict.EXEMPT, Verdict.PASS)
        rule.exemption.routes = [route for route in rule.exemption.routes if route.title in deciding or not is_settled]
        for route in (route for route in rule.exemption.routes if route.is_used and len(route.rows) > 1):
            route.formulas, route.rows = [*route.formulas, *_used_rows(route)], []


def _used_rows(route: Thresholds) -> Iterator[Conditional]:
    for row in (row for row in route.rows if row.is_used):
        yield Conditional(condition=row.range and f"{row.range} MHz", equation=[route.tabled_symbol, row.law])
