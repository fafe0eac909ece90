"""What stands once in a report: whom it is about, what its rules share, and the statement for the user manual."""

import base64
from collections import defaultdict
from collections.abc import Iterator, Mapping

from mpereport.physics.aperture import DIAMETER
from mpereport.physics.far_field import MAXIMUM_GAIN
from mpereport.physics.power import CABLE_LOSS
from mpereport.report.numerals import level
from mpereport.report.views.antennas import antenna_rows, gain_entries, without_antenna
from mpereport.report.views.compact import Compact
from mpereport.report.views.derivation import ApertureMethod, DerivationSteps
from mpereport.report.views.power_table import ChainTable, PowerTable, cable_loss_of
from mpereport.report.views.rule_section import Conditions, view_of_kind, worst_of
from mpereport.report.views.shared_rows import with_shared_powers, with_shared_rows
from mpereport.report.views.sum_tables import Membership, stated_rows
from mpereport.report.views.values import (
    AnyView,
    UserText,
    Value,
    View,
    distance_value,
    essential,
    least_distance_value,
    names,
    words,
)
from mpereport.rules.assessment import rows_and_sums, separations_of, severity, verdict_of
from mpereport.rules.mpe.mpe_rule import Terms
from mpereport.rules.power_limits import ServiceLimit
from mpereport.rules.results import Results
from mpereport.rules.scenario import LEAST_SEPARATION_CM
from mpereport.rules.separation import safe_separation_cm
from mpereport.rules.source import RowId, Source
from mpereport.rules.verdict import NOT_SHOWN_TO_COMPLY, Verdict
from mpereport.spec import model
from mpereport.spec.groups import radios_by_configuration
from mpereport.spec.keys import Section
from mpereport.spec.value_types import Tier

_WORN_UP_TO_CM = 2.5  # a case or a clip may keep this much; a user cannot


class GainLimit(View):
    """The highest antenna gain that one transmitter may have under every rule."""

    def __init__(self, gain_dbi: float, limits: list[ServiceLimit]) -> None:
        source = limits[0].source
        self.name = words(source.transmitter.name)
        self.band = Value(str(source.band).replace("-", "–"))
        self.gain = Value(f"{level(gain_dbi, rounding='down')} dBi")
        self.cable_loss = cable_loss_of(source)
        self.is_power_limit_known = all(limit.is_known for limit in limits)


def _gain_limits(results: Results) -> Iterator[tuple[float, GainLimit]]:
    """Yields the limit of each row without an antenna, with its gain as a number."""
    by_exposure: dict[RowId, list[float]] = defaultdict(list)
    for finding in (finding for each in results.assessments for finding in without_antenna(each)):
        by_exposure[finding.source.id].append(finding.working[MAXIMUM_GAIN])
    for row, gains in sorted(by_exposure.items()):
        limits = [each.service_limits[row] for each in results.assessments if row in each.service_limits]
        gain = min(limit.capped(min(gains)) for limit in limits)
        yield gain, GainLimit(gain, limits)


class NeededLoss(View):
    """The cable loss that one antenna was evaluated with. Where it depends on the band, this is the highest."""

    antenna: UserText
    loss: Value


def _needed_losses(sources: list[Source]) -> list[NeededLoss]:
    named = (source for source in sources if source.transmitter.antenna and source.has_antenna)
    losses = {}
    for source in sorted(named, key=lambda each: each.working[CABLE_LOSS]):
        if loss := cable_loss_of(source):
            losses[source.transmitter.antenna or ""] = loss
    return [NeededLoss(antenna=UserText(name), loss=loss) for name, loss in losses.items()]


@essential(
    configurations="the configuration that each statement for the user manual is for",
    is_for_operator="that an occupational separation is not for the general public",
    operator_distance="the occupational separation in the statement for the user manual",
)
class Statement(View):
    """The values of `statement`. With `is_remedy`, the device fails, and would pass at `distance`.

    A device that `is_worn` or held gets the conditions that were evaluated, since its user cannot keep a distance.
    With both exposure categories, `distance` is for the general population, and `operator_distance` is set.
    """

    def __init__(self, results: Results, separations: Mapping[Tier, float]) -> None:
        def distance(tier: Tier) -> Value:
            if verdict_of(*results.of_tier(tier)) is Verdict.FAIL:
                return least_distance_value(separations[tier])
            return distance_value(separations[tier])

        spec, assessments = results.spec, results.assessments
        first, rules = spec.tiers[0], [assessment.rule for assessment in assessments]
        body_part, farthest = Conditions(spec, assessments).body_part, max(separations.values())
        gains, membership = list(_gain_limits(results)), Membership(spec, assessments)
        sources = [source for assessment in assessments for source in assessment.scenario.sources]
        antennas = (each.transmitter.antenna for each in sorted(sources, key=lambda source: source.id))
        self.configurations: list[UserText] = []
        self.is_remedy = results.verdict is Verdict.FAIL
        self.is_for_implant = body_part == "implant"
        self.is_touching = farthest == 0
        self.is_for_extremity = body_part == "extremity" and farthest < LEAST_SEPARATION_CM
        self.is_worn = self.is_for_extremity or farthest <= _WORN_UP_TO_CM
        self.is_for_operator = first == "occupational"
        self.distance = distance(first)
        self.operator_distance = distance("occupational") if len(separations) > 1 else None
        self.regulators = list(dict.fromkeys(rule.regulator for rule in rules if rule.regulator))
        self.in_french = any(rule.french for rule in rules)
        self.antennas = [UserText(name) for name in dict.fromkeys(antennas) if name]
        self.needed_losses = _needed_losses(sources)
        self.has_dish = any(source.transmitter.aperture for source in sources)
        self.has_directional_gain = any(source.is_gain_of_all_chains and not source.has_antenna for source in sources)
        self.gains = [limit for _, limit in gains]
        self.least_gain = min(gains, key=lambda each: each[0])[1].gain if gains else None
        self.stated = stated_rows(row for assessment in assessments for row in assessment.rows)
        self.kept_apart = membership.alone
        if not spec.simultaneous and max(map(len, radios_by_configuration(spec))) > 1:
            # Their share of the limit would read as leave to transmit together.
            self.kept_apart = [row.name for row in self.stated]
        self.is_apart_but_combined = membership.is_alone_but_combined


def statement_of(results: Results) -> Statement | None:
    """Gives none unless each exposure category has a separation that is shown to be safe."""
    found = {tier: safe_separation_cm(results.of_tier(tier), results.catalog) for tier in results.spec.tiers}
    separations = {tier: centimetres for tier, centimetres in found.items() if centimetres is not None}
    return Statement(results, separations) if separations == found else None


def _statements(parts: Mapping[str, Results]) -> list[Statement]:
    """Gives the statement of each configuration that has one. Configurations share a statement that reads the same."""
    by_content: dict[str, Statement] = {}
    for name, part in parts.items():
        if statement := statement_of(part):
            by_content.setdefault(repr(statement), statement).configurations.append(UserText(name))
    return list(by_content.values())


@essential(
    pmn="the PMN", hvin="the HVIN", hmn="the HMN", fvin="the FVIN", modules="the modules that the device contains"
)
class Device(View):
    """The values of `device`."""

    name: UserText | None
    model: UserText | None
    applicant: UserText | None
    fcc_id: UserText | None
    ic_id: UserText | None
    pmn: UserText | None
    hvin: UserText | None
    hmn: UserText | None
    fvin: UserText | None
    modules: "list[SpecValues] | None"
    category: UserText | None


class Lab(View):
    """The values of `lab`. `logo` is a data URL."""

    name: UserText | None
    address: UserText | None
    footer: UserText | None
    logo: str | None


class Signature(View):
    """A line to sign on."""

    role: UserText | None
    name: UserText | None


class Revision(View):
    """A row of the revision history."""

    revision: UserText | None
    date: UserText | None
    change: UserText | None


@essential(purpose="the purpose of the report", omit="your choice of the parts to omit")
class ReportDetails(View):
    """The values of `report`."""

    number: UserText | None
    revision: UserText | None
    date: UserText | None
    section: UserText | None
    title: UserText | None
    purpose: UserText | None
    paper: str
    lab: Lab
    first_page: int | None
    omit: list[str]
    signatures: list[Signature]
    history: list[Revision]
    notes: list[UserText]


class SpecValues(View):
    """The values of a section of the spec that has no view of its own."""


def view_of(section: Section, view: type[AnyView], **own: object) -> AnyView:
    """Gives templates every key of a section, so that a new key needs no line here. `own` values replace the spec's."""
    made = object.__new__(view)
    vars(made).update({key: _shown(value) for key, value in section if key not in own}, **own)
    return made


def _shown(value: object) -> object:
    match value:
        case None | int():
            return value
        case Section():
            return view_of(value, SpecValues)
        case tuple() | list():
            return [_shown(each) for each in value]
        case Mapping():
            return {key: _shown(each) for key, each in value.items()}
    return words(str(value))


def _details(report: model.ReportDetails) -> ReportDetails:
    lab = report.lab or model.Lab.model_construct()
    logo = f"data:{lab.logo.media_type};base64,{base64.b64encode(lab.logo.content).decode()}" if lab.logo else None
    return view_of(
        report,
        ReportDetails,
        paper=report.paper,
        omit=[*(report.omit or ()), *(("worked_example", "figure") if report.style == "compact" else ())],
        lab=view_of(lab, Lab, logo=logo),
        signatures=[view_of(each, Signature) for each in report.signatures],
        history=[view_of(each, Revision) for each in report.history],
    )


class MinimumSeparation(View):
    """The separation that was found for one exposure category."""

    exposure: Tier
    distance: Value


def _minimum_separations(results: Results) -> Iterator[MinimumSeparation]:
    """A distance is a result only where the limits are met at it."""
    for tier in (each for each in results.spec.tiers if isinstance(results.spec.separation_for(each), str)):
        assessments = [each for each in results.of_tier(tier) if each.rule.finds_separation]
        separations = separations_of(*assessments)
        if separations and verdict_of(*assessments) not in NOT_SHOWN_TO_COMPLY:
            yield MinimumSeparation(exposure=tier, distance=distance_value(separations[-1]))


@essential(minimum_separations="the minimum separation as the result")
class ConfigurationResult(View):
    """One configuration, under all of the report's rules. `separations` has those of each exposure category."""

    def __init__(self, name: str, part: Results, is_worst: bool) -> None:
        self.name = UserText(name)
        self.conditions = Conditions(part.spec, part.assessments)
        self.separations = [Conditions(part.spec, part.of_tier(tier)).separations for tier in part.spec.tiers]
        self.minimum_separations = list(_minimum_separations(part))
        self.verdict = part.verdict
        self.worst = worst_of(part.assessments)
        self.is_worst = is_worst


def _configurations(parts: Mapping[str, Results]) -> list[ConfigurationResult]:
    worst = min(parts.values(), key=lambda part: severity(*rows_and_sums(*part.assessments)), default=None)
    return [ConfigurationResult(name, part, part is worst and len(parts) > 1) for name, part in parts.items()]


@essential(
    minimum_separations="the minimum separation as the result",
    in_near_field="the near-field caution in the verdict and in the conclusion",
    over_power_limit="in the verdict, that an ERP or EIRP limit is exceeded",
    over_granted_gain="that an antenna gain exceeds the gain of a module's grant",
    aperture_method="the formulas for an aperture antenna",
    antennas="the table of antennas",
    chains="the power of each chain",
    configurations="the result of each configuration",
)
class WholeReport(View):
    """Every template can use these names."""

    def __init__(self, results: Results) -> None:
        parts, sources = results.by_configuration(), with_shared_powers(results)
        results = with_shared_rows(results)
        spec, statement = results.spec, statement_of(results)
        rules = [view_of_kind(each.rule).section(each, results) for each in results.assessments]
        compared = {power for rule in rules for power in rule.compared_powers}
        findings = [finding for assessment in results.assessments for finding in assessment.findings]
        dishes = [finding.working for finding in findings if DIAMETER in finding.working]
        with_power = [source for source in sources if source.has_power]
        with_chains = [source for source in with_power if source.transmitter.chain_powers]
        over = {(row.name, row.band, row.clause): row for rule in rules for row in rule.radiated_powers if row.is_over}
        needs_derivation = any(rule.needs_derivation for rule in rules)
        self.report = _details(spec.report)
        self.lab = self.report.lab
        self.device = view_of(spec.device, Device)
        self.conditions = Conditions(spec, results.assessments)
        self.minimum_separations = [] if parts else list(_minimum_separations(results))
        self.not_applicable = words(spec.not_applicable)
        self.verdict = results.verdict
        self.worst = worst_of(results.assessments)
        self.in_near_field = names(finding.source for finding in findings if finding.is_in_near_field)
        self.over_power_limit = list(over.values())
        self.over_granted_gain = names(source for source in sources if source.is_over_granted_gain)
        self.terms = rules[0].terms if len({rule.terms for rule in rules}) == 1 else Terms()
        for rule in rules:
            rule.report_title = self.terms.title or rule.report_title
        self.rules = rules
        self.derivation = DerivationSteps(spec.reflection, findings) if needs_derivation else None
        self.aperture_method = ApertureMethod(dishes) if dishes else None
        self.antennas = antenna_rows(sources, spec.gains or ())
        self.gains = gain_entries(spec)
        self.chains = ChainTable(with_chains) if with_chains else None
        self.power = PowerTable(with_power, compared) if with_power else None
        self.statement = statement
        self.configurations = _configurations(parts)
        self.statements = _statements(parts)
        if statement and not parts:
            self.statements = [statement]
        self.compact = Compact(results, rules, compared) if spec.report.style == "compact" else None
