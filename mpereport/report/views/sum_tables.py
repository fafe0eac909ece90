"""Simultaneous transmission: who is in a sum and who is not, and each sum term by term."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import combinations, count, repeat
from typing import NamedTuple, TypeAlias

from mpereport.physics.far_field import COMPLIANCE_DISTANCE
from mpereport.physics.power import AVERAGE_POWER
from mpereport.report.numerals import digits_to_decide, exact, level, ratio_text, significant
from mpereport.report.views.formatter import Formatter
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    distance_unit,
    essential,
    names,
    power_unit,
    ratio_value,
    words,
)
from mpereport.rules.assessment import Assessment, severity
from mpereport.rules.findings import Finding, StatedRatio
from mpereport.rules.scenario import RadioGroup
from mpereport.rules.source import RowId, Source
from mpereport.rules.sums import TOTAL_RATIO, Group
from mpereport.rules.verdict import NOT_SHOWN_TO_COMPLY, is_under, is_within
from mpereport.spec.groups import grouped, groups_of, radios_by_configuration
from mpereport.spec.model import DeviceSpec

FormatterOf: TypeAlias = Callable[[Finding], Formatter]

_MOST_TERMS_IN_AN_EQUATION = 8
_WORKED_COMBINATIONS = 3


@essential(alone="the radios that are in no sum")
class Membership(View):
    """Who is in no sum. The sentences beside the sums are made from this, so that they cannot disagree with them.

    `alone` are the radios, or modes of a radio, that transmit with no other. Those in `without_partner` transmit with
    others, which this rule does not assess. With `has_whole_radios`, each term of each sum stands for a whole radio.
    With `is_alone_but_combined`, some of `alone` are in a band combination.
    """

    def __init__(self, spec: DeviceSpec, assessments: Sequence[Assessment]) -> None:
        sources = {source.id: source for each in assessments for source in each.scenario.sources}
        by_configuration = _radios_among(spec, sources)
        radios = [radio for each in by_configuration.values() for radio in each]
        groups = [group for each in assessments for group in each.scenario.groups]
        terms = {rows for group in groups if not group.combination for rows in group.radios}
        unsummed = sources.keys() - {row for rows in terms for row in rows}
        declared = {row for group in _declared_groups(spec) for row in group}

        def named(wanted: Set[RowId]) -> list[UserText]:
            """Names a whole radio by its own name, and a part of one by its modes."""
            found = []
            for rows in radios:
                if wanted >= set(rows):
                    first = sources[rows[0]]
                    found.append(UserText(first.with_configurations(first.transmitter.radio_label)))
                else:
                    found += [UserText(sources[row].name) for row in rows if row in wanted]
            return list(dict.fromkeys(found))

        has_groups = bool(spec.simultaneous) and (bool(terms) or max(map(len, by_configuration.values())) > 1)
        alone = unsummed - declared if has_groups else set()
        self.alone = named(alone)
        self.without_partner = named(unsummed & declared)
        self.has_whole_radios = terms <= set(radios)
        self.is_alone_but_combined = any(alone.intersection(group.rows) for group in groups)


def is_note_overruled(spec: DeviceSpec) -> bool:
    """Tells whether `simultaneous_note`, which says why radios are not added, is stated though all are added."""
    if not spec.simultaneous_note:
        return False
    groups = _declared_groups(spec)
    pairs = (pair for radios in radios_by_configuration(spec) for pair in combinations(radios.values(), 2))
    return bool(groups) and all(any(group >= {*one, *other} for group in groups) for one, other in pairs)


def _declared_groups(spec: DeviceSpec) -> list[set[int]]:
    """Gives the rows of each group of `simultaneous`, without the sums of band combinations."""
    return [group.rows for group in groups_of(spec.model_copy(update={"combinations": None}))]


def _radios_among(spec: DeviceSpec, rows: Container[RowId]) -> dict[str | None, list[tuple[RowId, ...]]]:
    """Lists the radios of each configuration, with only these rows."""
    among = {}
    for name, radios in zip(spec.by_configuration(), radios_by_configuration(spec), strict=True):
        kept = (tuple(RowId(row) for row in radio if row in rows) for radio in radios.values())
        among[name] = [radio for radio in kept if radio]
    return among


class _Sum(NamedTuple):
    """Joins a sum to the group that it is of. `position` is its place among the rule's sums, from 1."""

    position: int
    group: Group
    declared: RadioGroup


def _sums_of(assessment: Assessment) -> list[_Sum]:
    return list(map(_Sum, count(1), assessment.groups, assessment.scenario.groups))


def rank_of(group: Group) -> tuple[tuple[int, float], float]:
    """Gives a key that sorts the worst sum first. Of equal sums, that is the one that leaves an antenna the least."""
    return severity(group), min(group.allowances.values(), default=1)


def _combinations_from_the_worst(assessment: Assessment) -> list[_Sum]:
    """Gives the worst sum of each combination in each configuration."""
    sums = (each for each in _sums_of(assessment) if each.declared.combination)
    worst: dict[object, _Sum] = {}
    for each in sorted(sums, key=lambda each: rank_of(each.group)):
        worst.setdefault((each.declared.combination, each.declared.configuration), each)
    return list(worst.values())


def term_names(terms: Sequence[Finding]) -> list[UserText]:
    """Names the terms of a sum. Those that share a name are told apart by their radios."""
    counts = Counter(term.source.label for term in terms)
    sources = ((each.source, counts[each.source.label] > 1 and each.source.transmitter.radio) for each in terms)
    return [UserText(f"{each.label} ({each.radio})" if is_shared else each.label) for each, is_shared in sources]


def group_number(group: RadioGroup) -> Value:
    return Value(group.combination or str(group.id + 1))


@essential(weight="the weight of each ratio in a sum")
class Term(View):
    """The row that counts for one radio in a sum."""

    def __init__(self, index: int, name: UserText, term: Finding, own: Formatter, of_the_sum: Formatter) -> None:
        formatter = replace(own, digits=max(own.digits, of_the_sum.digits))
        self.power = formatter.number(AVERAGE_POWER)  # always in milliwatts
        if term.quotient:
            formatter = formatter.in_units({"mW": power_unit(term.working.get(each) for each in term.quotient)})
        self.basis = term.basis
        self.route = term.title
        self.index = Value(str(index))
        self.name = name
        self.frequency = Value(exact(term.frequency_mhz) if term.has_frequency else "–")
        self.value = formatter.with_unit(term.quotient.value) if term.quotient else None
        self.limit = formatter.with_unit(term.quotient.limit) if term.quotient else None
        self.weight = Value(exact(term.weight)) if term.weight else None
        self.is_squared = term.is_squared
        self.ratio = None if term.ratio is None else Value(significant(term.ratio, formatter.digits))
        self.compliance_distance = formatter.number(COMPLIANCE_DISTANCE)
        self.least_distance = formatter.in_units(of_the_sum.units).with_unit(COMPLIANCE_DISTANCE)


class Allowance(View):
    """The fraction of the limit that a sum leaves for rows without an antenna."""

    names: list[UserText]
    share: Value


def _allowances(group: Group, sources: Mapping[RowId, Source]) -> list[Allowance]:
    by_share = grouped((sources[row] for row in group.allowances), lambda each: significant(group.allowances[each.id]))
    return [Allowance(names=names(sharing), share=Value(share)) for share, sharing in by_share.items()]


@essential(
    configurations="the configuration that a sum belongs to",
    other_modes="the modes of a radio that a sum does not include",
)
class SumTable(View):
    """One group of radios that transmit at the same time. `least_distance` is `compliance_distance` with its unit.

    `other_modes` are the modes of these radios that the group does not include. The sum of a `combination` has
    that name as its `number`. `position` is its place among the rule's sums in the results, from 1.
    """

    def __init__(
        self, total: _Sum, others: list[RowId], sources: Mapping[RowId, Source], formatter_of: FormatterOf
    ) -> None:
        group, known = total.group, total.group.working.get(TOTAL_RATIO)
        formatter = Formatter(group.working, digits_to_decide(known))
        scaled = formatter.in_units({"cm": distance_unit([group.working.get(COMPLIANCE_DISTANCE)])})
        # The sum numbers only the terms that have a value, so those come first.
        terms = sorted(group.terms, key=lambda term: term.ratio is None)
        is_over = known is not None and not is_within(known)
        lacking = [each.source for each in group.unassessed if not each.keeps_its_term]
        has_equations = len(terms) <= _MOST_TERMS_IN_AN_EQUATION and group.basis != "spacing"
        self.position = total.position
        self.number = group_number(total.declared)
        self.combination = words(total.declared.combination)
        self.configurations: list[UserText] = []
        self.members = term_names(group.terms)
        self.other_modes = names(sources[row] for row in others)
        self.terms = list(map(Term, count(1), term_names(terms), terms, map(formatter_of, terms), repeat(scaled)))
        self.has_weights = any(term.weight for term in terms)
        self.is_low_power = group.basis in ("total_power", "spacing")
        self.is_by_spacing = group.basis == "spacing"
        self.equations = [scaled.worked(step) for step in group.working.steps] if has_equations else []
        self.total = formatter.number(TOTAL_RATIO)
        self.is_complete = not (lacking or group.allowances)
        self.is_over = is_over
        self.is_used_up = bool(group.allowances) and known is not None and not is_under(known)
        self.excess = Value(level(10 * math.log10(known), formatter.digits - 1, "up")) if known and is_over else None
        self.compliance_distance = formatter.number(COMPLIANCE_DISTANCE)
        self.least_distance = scaled.with_unit(COMPLIANCE_DISTANCE)
        self.unassessed = names(lacking)
        self.has_mixed_separations = group.mixed_separations
        self.allowances = _allowances(group, sources)
        self.verdict = group.verdict
        self.is_brief = False  # the compact style gives it one line of a table


def sum_tables(assessment: Assessment, spec: DeviceSpec, formatter_of: FormatterOf) -> list[SumTable]:
    sources = {source.id: source for source in assessment.scenario.sources}
    radios = _radios_among(spec, sources)
    sums = [each for each in _sums_of(assessment) if not each.declared.combination]
    combined, most = _combinations_from_the_worst(assessment), _WORKED_COMBINATIONS // len(radios) or 1
    for name in radios:
        sums += [each for each in combined if each.declared.configuration == name][:most]
    shared: dict[object, SumTable] = {}  # a sum that configurations have in common is printed once
    for each in sums:
        declared = each.declared
        included, name = set() if declared.combination else set(declared.rows), declared.configuration
        others = [row for radio in radios[name] if included.intersection(radio) for row in radio if row not in included]
        same = (declared.radios, declared.combination, *others) if name else declared.id
        if same not in shared:
            shared[same] = SumTable(each, others, sources, formatter_of)
        if name and UserText(name) not in shared[same].configurations:
            shared[same].configurations.append(UserText(name))
    return list(shared.values())


class CombinationSum(View):
    """The highest sum that one combination is in."""

    def __init__(self, group: Group) -> None:
        self.total = ratio_value(group.working.get(TOTAL_RATIO))
        self.is_complete = not (group.unassessed or group.allowances)
        self.verdict = group.verdict


class CombinationRow(View):
    """`sums` has an entry for each configuration of the table, or one if there are none."""

    name: UserText
    sums: list[CombinationSum | None]


@essential(rows="the sum of each band combination")
class CombinationTable(View):
    """All band combinations, from the worst. `unmet` counts those that fail or need an evaluation."""

    def __init__(self, assessment: Assessment, spec: DeviceSpec) -> None:
        sums: dict[str, dict[str | None, CombinationSum]] = defaultdict(dict)
        for _, group, declared in _combinations_from_the_worst(assessment):
            sums[declared.combination or ""][declared.configuration] = CombinationSum(group)
        columns = [name for name in spec.by_configuration() if any(name in each for each in sums.values())]
        self.configurations = [UserText(name) for name in columns if name]
        self.rows = [
            CombinationRow(name=UserText(name), sums=list(map(own.get, columns))) for name, own in sums.items()
        ]
        self.unmet = sum(any(each.verdict in NOT_SHOWN_TO_COMPLY for each in own.values()) for own in sums.values())


class StatedRow(View):
    """One stated ratio, as a percentage and as a number."""

    def __init__(self, finding: StatedRatio) -> None:
        self.name = UserText(finding.source.label)
        self.percent = Value(f"{exact(100 * (finding.ratio or 0))} %")
        self.ratio = Value(ratio_text(finding.ratio or 0))
        self.note = words(finding.source.transmitter.note)
        self.verdict = finding.verdict


def stated_rows(findings: Iterable[Finding]) -> list[StatedRow]:
    stated = {finding.source.id: finding for finding in findings if isinstance(finding, StatedRatio)}
    return [StatedRow(finding) for finding in stated.values()]
