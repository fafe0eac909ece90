"""The whole evaluation of a spec, under all of its rules or some of them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from mpereport.diagnostics import Code, Diagnostic, Error
from mpereport.physics.units import Quantity, quantity
from mpereport.rules.assessment import Assessment, Rule, verdict_of
from mpereport.rules.catalog import BUILT_IN_RULES, LabCatalog
from mpereport.rules.device_warnings import device_warnings
from mpereport.rules.scenario import LEAST_SEPARATION_CM, scenario_of
from mpereport.rules.separation import least_whole_cm
from mpereport.rules.source import RowId, Source, sources_of
from mpereport.rules.verdict import Verdict
from mpereport.spec.groups import PlainGroup, groups_of, name_key, radios_by_configuration
from mpereport.spec.loader import LoadedSpec
from mpereport.spec.model import DeviceSpec, Transmitter
from mpereport.spec.notation import typed_rule_id
from mpereport.spec.text import either, quoted
from mpereport.spec.value_types import Tier


@dataclass(frozen=True)
class Results:
    """`verdict` and `warnings` are public. The rest is for the report, and `render(results, "json")` gives it.

    `sources` may lack their separation. Those of an assessment's scenario have it.
    """

    verdict: Verdict
    warnings: tuple[Diagnostic, ...]
    spec: DeviceSpec
    sources: tuple[Source, ...]
    assessments: tuple[Assessment, ...]
    catalog: LabCatalog

    def of_tier(self, tier: Tier) -> list[Assessment]:
        return [each for each in self.assessments if each.scenario.exposure == tier]

    def by_configuration(self) -> "dict[str, Results]":
        """Gives the results of each configuration. Their spec keeps all rows, so that a row keeps its number."""
        parts = {}
        for name, spec in self.spec.by_configuration().items():
            assessments = tuple(part for each in self.assessments if (part := each.within(name)).rows)
            if name and assessments:
                parts[name] = replace(self, verdict=verdict_of(*assessments), spec=spec, assessments=assessments)
        return parts


@dataclass(frozen=True, kw_only=True)
class AssessedSpec(LoadedSpec):
    """A spec with the calculation that settling its doubts has needed already. That holds only for `assessed`."""

    assessed: DeviceSpec
    sources: tuple[Source, ...]
    assessments: tuple[Assessment, ...]


def evaluate(loaded: LoadedSpec, built_in: Mapping[str, Rule] = BUILT_IN_RULES) -> Results:
    spec, catalog = loaded.content, LabCatalog(built_in, loaded.lab_rules)
    if isinstance(loaded, AssessedSpec) and loaded.assessed is spec and built_in is BUILT_IN_RULES:
        sources, assessments = loaded.sources, loaded.assessments
    else:
        sources = sources_of(spec.transmitters, loaded.row_places)
        assessments = assess(spec, sources, groups_of(spec), catalog)
    warnings = [*loaded.warnings, *device_warnings(spec, sources, assessments)]
    warnings += [warning for assessment in assessments for warning in assessment.warnings()]
    distinct = tuple({(each.code, each.message): each for each in warnings}.values())
    return Results(verdict_of(*assessments), distinct, spec, sources, assessments, catalog)


def assess(
    spec: DeviceSpec, sources: Sequence[Source], groups: Sequence[PlainGroup], catalog: Mapping[str, Rule]
) -> tuple[Assessment, ...]:
    """Assesses by each rule, and under it for each exposure category."""

    def by_rule(rule_id: str, tier: Tier, placed: Sequence[Source]) -> Assessment:
        return catalog[rule_id].assess(scenario_of(spec, placed, groups, rule_id, tier), catalog)

    def placed_for(tier: Tier) -> list[Source]:
        """Gives each source the part of the body of its configuration, and the separation if it has none."""
        placed: dict[RowId, Source] = {}
        for name, conditions in spec.by_configuration().items():
            own = [replace(each, body_part=conditions.body_part) for each in sources if each.transmitter.is_in(name)]
            unplaced = {each.id for each in own if each.transmitter.separation is None}
            separation = conditions.separation_for(tier)
            if isinstance(separation, str):
                closest = _moved(own, unplaced, quantity(LEAST_SEPARATION_CM, "cm"))
                finding = (rule_id for rule_id in spec.rules if catalog[rule_id].finds_separation)
                trials = (by_rule(rule_id, tier, closest).within(name) for rule_id in finding)
                separation = quantity(least_whole_cm(trials, unplaced), "cm")
            placed |= {each.id: each for each in (own if separation is None else _moved(own, unplaced, separation))}
        return [placed[each.id] for each in sources]

    by_tier = {tier: placed_for(tier) for tier in spec.tiers}
    return tuple(by_rule(rule_id, tier, by_tier[tier]) for rule_id in spec.rules for tier in spec.tiers)


def _moved(sources: Sequence[Source], moving: Collection[RowId], separation: Quantity) -> list[Source]:
    return [each.at_separation(separation) if each.id in moving else each for each in sources]


def only_rules(loaded: LoadedSpec, rule_ids: Collection[str]) -> LoadedSpec:
    """Narrows a spec to some of its rules, for one authority's document. Raises Error for an id that it lacks."""
    spec = loaded.content
    for rule_id in rule_ids:
        if typed_rule_id(rule_id) not in spec.rules:
            mend = f"choose {either(spec.rules)}, or add it to the spec"
            raise Error(f"{quoted(rule_id)} is not one of the spec's rules; {mend}")
    rules = tuple(rule_id for rule_id in spec.rules if rule_id in map(typed_rule_id, rule_ids))
    kept = [index for index, row in enumerate(spec.transmitters) if any(map(row.is_under, rules))]
    rows = tuple(_under(spec.transmitters[index], rules) for index in kept)
    simultaneous = spec.simultaneous and _groups_among(rows, spec.simultaneous)
    configurations = tuple(each for each in spec.configurations or () if any(row.is_in(each.name) for row in rows))
    narrowed = {"rules": rules, "transmitters": rows, "simultaneous": simultaneous}
    content = spec.model_copy(update=narrowed | {"configurations": configurations or None})
    has_several_radios = max(map(len, radios_by_configuration(content))) > 1
    warnings = (each for each in loaded.warnings if has_several_radios or each.code is not Code.SIMULTANEOUS_UNDECLARED)
    return replace(
        loaded,
        content=content,
        warnings=(*warnings, *_of_lost_partners(loaded, rules, set(kept))),
        row_places=tuple(loaded.row_places[index] for index in kept),
        row_origins=tuple(loaded.row_origins[index] for index in kept),
    )


def _of_lost_partners(loaded: LoadedSpec, rules: Sequence[str], kept: set[int]) -> Iterator[Diagnostic]:
    """Warns where a sum loses a row that the same authority assesses under another rule."""
    spec, catalog = loaded.content, LabCatalog(BUILT_IN_RULES, loaded.lab_rules)
    related = [each for each in spec.rules if any(catalog[each].shares_authority(catalog[own]) for own in rules)]
    lost = {row for group in groups_of(spec) if group.rows & kept for row in group.rows - kept}
    for index in sorted(lost):
        row = spec.transmitters[index]
        if others := list(filter(row.is_under, related)):
            cause = f"it transmits with others, but this report leaves it out of their sum; also choose {others[0]}"
            yield Diagnostic(loaded.row_places[index], cause, code=Code.RADIO_ALONE, subject=row.label)


def _under(row: Transmitter, rules: tuple[str, ...]) -> Transmitter:
    own = tuple(filter(row.is_under, rules))
    return row.model_copy(update={"rules": None if own == rules else own})


def _groups_among(rows: tuple[Transmitter, ...], groups: tuple[tuple[str, ...], ...]) -> tuple[tuple[str, ...], ...]:
    """A group that names no member stands for all radios, so a group that loses all of its members must go."""
    labels = {name_key(label) for row in rows for label in (row.label, row.radio_label)}
    narrowed = (tuple(member for member in group if name_key(member) in labels) for group in groups)
    return tuple(kept for kept, group in zip(narrowed, groups, strict=True) if kept or not group)
