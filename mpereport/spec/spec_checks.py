"""Checks a spec as a whole: that no row lacks a value, and that its rules, separation and groups fit together."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import Any, Protocol

from mpereport.diagnostics import Choice, Diagnostic, KeyPath, SpecValue
from mpereport.spec.cellular import Carrier
from mpereport.spec.configurations import check_configurations, configurations_of, is_named_by
from mpereport.spec.groups import RadioIndex, grouped, labels_of, name_key
from mpereport.spec.keys import label_of
from mpereport.spec.model import Configuration, Separations
from mpereport.spec.notation import CONDUCTED_POWERS, NOT_SUPPLIED
from mpereport.spec.parsing import Parsed, Row, Spec
from mpereport.spec.row_checks import has_faulty_label, powers_of
from mpereport.spec.text import key_of, quoted
from mpereport.spec.value_types import Tier


class KnownRule(Protocol):
    """What the checks need to know of a rule. The rules are a layer above, so the caller passes them in."""

    @property
    def needs_gain(self) -> bool: ...

    @property
    def finds_separation(self) -> bool: ...

    def tiers(self, catalog: Any) -> tuple[Tier, ...]: ...

    def shares_authority(self, other: Any) -> bool: ...


KnownRules = Mapping[str, KnownRule]


def check_spec(spec: Spec, rows: Sequence[Row], known: KnownRules, gains: Sequence[Choice]) -> Iterator[Diagnostic]:
    """`gains` offers the tables in which a missing gain may be found."""
    yield from _check_transmitters(spec)
    yield from _check_missing_values(spec, rows, known, gains)
    yield from check_configurations(spec, rows)
    yield from _check_separations(spec, rows, known)
    yield from _check_rules(spec, rows, known)
    yield from _check_groups(spec, rows, known)
    yield from _check_combinations(spec, rows, known)


def _check_transmitters(spec: Spec) -> Iterator[Diagnostic]:
    if spec.lacks("transmitters", "not_applicable"):
        yield spec.fault(["transmitters"], "is missing; list the transmitters, or give a reason under not_applicable")
    elif spec.has("transmitters") and spec.has("not_applicable"):
        yield spec.fault(["not_applicable"], "replaces transmitters, and both are given; keep one")
    elif key_of(spec.value.not_applicable or "") in ("true", "false", "yes", "no"):
        yield spec.fault(["not_applicable"], "takes the reason that the report prints; write it, or remove the key")


def _check_missing_values(
    spec: Spec, rows: Sequence[Row], known: KnownRules, gains: Sequence[Choice]
) -> Iterator[Diagnostic]:
    for row in rows:
        if row.has("exposure_ratio") and row.lacks("name", "frequency", "band"):
            yield row.fault(["name"], "is missing, and exposure_ratio needs it", example="Host WLAN")
    untuned = [row for row in rows if row.lacks("frequency", "band", "exposure_ratio") and not row.value.cellular_band]
    cause = "is missing; each row needs its own" if untuned[1:] else "is missing"  # no frequency can be offered
    yield from (row.fault(["frequency"], cause, example="915 MHz") for row in untuned)
    needing_gain = [row for row in rows if _lacks_needed_gain(spec, row, known)]
    cause = f'is missing, and a conducted power needs it; give your own value, or "{NOT_SUPPLIED}" if there is none'
    yield from _missing(spec, rows, needing_gain, "antenna_gain", cause, "3 dBi", *gains)
    fields = [row for row in rows if row.has("field_strength") and row.lacks("measurement_distance")]
    yield from _missing(spec, rows, fields, "measurement_distance", "is missing, and field_strength needs it", "3 m")


def _lacks_needed_gain(spec: Spec, row: Row, known: KnownRules) -> bool:
    powers = powers_of(row)
    if len(powers) != 1 or powers[0] not in CONDUCTED_POWERS or not row.lacks("antenna_gain", "antennas"):
        return False
    if not row.lacks("mimo"):  # the chains need a gain under any rule
        return row.has("chain_powers") and bool(row.value.mimo) and not row.node.at("mimo", "antenna_gains").value
    if row.has("aperture", "array_gain"):
        return False  # their own checks ask for the gain
    rule_ids = [each for each in row.value.rules or spec.value.rules or () if each in known]
    return not rule_ids or any(known[each].needs_gain for each in rule_ids)


def _missing(
    spec: Spec, rows: Sequence[Row], lacking: Sequence[Row], key: str, cause: str, example: str, *offered: Choice
) -> Iterator[Diagnostic]:
    """Reports the rows that lack a key. For a table, or for several rows, it offers a default that serves only them."""
    choices = list(offered)
    if len(lacking) > 1 or any(row.node.place.cell for row in lacking):
        entry: dict[str, SpecValue] = {key: example}
        if key == "antenna_gain" and sum(row.lacks(key, "antennas", "mimo") for row in rows) > len(lacking):
            entry = {"rows": list(dict.fromkeys(row.value.label for row in lacking))} | entry
        label = f"Give one {label_of(key)} to the rows that lack it"
        choices.append(Choice(label, {"defaults": [entry] if spec.has("defaults") else entry}))
    for row in lacking:
        yield row.fault([key], cause, *choices, example=example)


def _check_separations(spec: Spec, rows: Sequence[Row], known: KnownRules) -> Iterator[Diagnostic]:
    """Checks each separation with the rows that take it. A configuration that states none takes the top-level one."""
    listed = [each for each in spec.parts(spec.value.configurations, "configurations") if each.value.name]
    if spec.is_faulty("configurations") or len(listed) < len(spec.value.configurations or ()):
        return
    others = [each.value for each in listed if each.lacks("separation")]
    of_others = [row for row in rows if not listed or any(is_named_by(row.value, each) for each in others)]
    yield from _check_separation(spec, spec, of_others, known)
    for each in (each for each in listed if not each.lacks("separation")):
        yield from _check_separation(spec, each, [row for row in rows if is_named_by(row.value, each.value)], known)


def _check_separation(
    spec: Spec, holder: Spec | Parsed[Configuration], rows: Sequence[Row], known: KnownRules
) -> Iterator[Diagnostic]:
    separation = holder.value.separation
    without = [row for row in rows if row.lacks("separation")]
    if holder.lacks("separation") and without and len(without) == len(rows):
        yield holder.fault(["separation"], "is missing", example="20 cm")
    elif holder.lacks("separation"):
        yield from (row.fault(["separation"], "is missing; add it here, or for the whole device") for row in without)
    if isinstance(separation, Separations) and spec.value.exposure not in ("both", None):
        cause = "has a distance for each exposure category; give one distance, or set the exposure to both"
        yield holder.fault(["separation"], cause, Choice("Assess both exposure categories", {"exposure": "both"}))
    distances = dict(separation).values() if isinstance(separation, Separations) else [separation]
    if any(isinstance(each, str) for each in distances):
        if any(row.value.lacks_an_antenna for row in without):
            cause = "minimum cannot be found for an antenna that is not supplied; give a distance"
            yield holder.fault(["separation"], cause)
        if spec.value.rules and all(each in known and not known[each].finds_separation for each in spec.value.rules):
            cause = "minimum is found from a limit of power density; add a rule such as fcc-mpe, or give a distance"
            yield holder.fault(["separation"], cause)
    # A measurement holds at one distance, so it cannot follow a separation that is sought or that has two values.
    if isinstance(separation, str | Separations):
        for row in (row for row in without if row.has("measured_fields")):
            cause = "is missing; give the distance at which the fields were measured"
            yield row.fault(["separation"], cause, example="20 cm")


def _check_rules(spec: Spec, rows: Sequence[Row], known: KnownRules) -> Iterator[Diagnostic]:
    rule_ids = spec.value.rules or ()
    for index, rule_id in enumerate(rule_ids):
        if rule_id in rule_ids[:index]:
            yield spec.fault(["rules", index], f"{quoted(rule_id)} is named twice; keep one")
    rules = {rule_id: known[rule_id] for rule_id in rule_ids if rule_id in known}
    for rule_id, rule in rules.items():
        # The limits of one exposure category never stand in for those of the other.
        tier, *others = rule.tiers(known)
        if not others and spec.value.exposure not in (tier, None):
            cause = f"{rule_id} has a table of limits for {tier} exposure only; assess this rule in a spec of its own"
            choice = Choice(f"Assess {tier} exposure only", {"exposure": tier})
            yield spec.fault(["exposure"], f"{cause}, or set the exposure to {tier}", choice)
    if not rules or rules.keys() != set(rule_ids):
        return  # a rule could not be read, which is already reported
    yield from _check_rules_of_rows(spec, rows, known)


def _check_rules_of_rows(spec: Spec, rows: Sequence[Row], known: KnownRules) -> Iterator[Diagnostic]:
    """Sees to it that each row is assessed under the spec's rules, and that each of those assesses some row."""
    rules = spec.value.rules
    for row in rows:
        for rule_id in (each for each in row.value.rules or () if each in known and each not in rules):
            cause = f"{rule_id} is not one of the spec's rules; add it to those, or remove it here"
            yield row.fault(["rules"], cause)
    if rows and all(row.value.rules and set(rules) >= set(row.value.rules) for row in rows):
        for rule_id in (each for each in rules if not any(row.value.is_under(each) for row in rows)):
            cause = f"no transmitter is assessed under {rule_id}; add it to a row's rules, or remove it"
            yield spec.fault(["rules"], cause)


def _check_groups(spec: Spec, rows: Sequence[Row], known: KnownRules) -> Iterator[Diagnostic]:
    if spec.is_faulty("transmitters") or any(map(has_faulty_label, rows)):
        return
    labels = labels_of([row.value for row in rows])
    configurations = [each for each in configurations_of(spec.value, [row.value for row in rows]) if each.name]
    parts = [
        RadioIndex(labels, {number for number, row in enumerate(rows) if is_named_by(row.value, each)})
        for each in configurations
    ]
    index = RadioIndex(labels)
    is_one_list = all(item.text for item in spec.node.at("simultaneous").items)
    for number, members in enumerate(spec.value.simultaneous or ()):
        path: KeyPath = ["simultaneous"] if is_one_list else ["simultaneous", number]
        if faults := list(_check_members(spec, path, members, index)):
            yield from faults
            continue
        groups = [part.group(members) if members else part.radios() for part in parts or [index]]
        if len(members) > 1 and all(len(group) < 2 for group in groups):
            yield spec.fault(path, "no configuration has two of these radios; correct the group or the configurations")
        for group in groups:
            yield from _check_radios_meet(spec, [[rows[each] for each in radio] for radio in group.values()], known)


def _check_combinations(spec: Spec, rows: Sequence[Row], known: KnownRules) -> Iterator[Diagnostic]:
    if not spec.value.combinations or not rows or any(has_faulty_label(row) or row.is_faulty("band") for row in rows):
        return
    by_carrier = grouped(rows, lambda row: row.value.carrier)
    first_use: dict[Carrier, int] = {}
    for number, each in enumerate(spec.value.combinations):
        first_use = dict.fromkeys(each.carriers, number) | first_use
        if all(carrier in by_carrier for carrier in each.carriers):
            yield from _check_radios_meet(spec, [by_carrier[carrier] for carrier in each.carriers], known)
    for carrier, number in first_use.items():
        if carrier not in by_carrier:
            cause = f"no row is of band {carrier}, which {quoted(spec.value.combinations[number].name)} has"
            yield spec.fault(["combinations", number], f"{cause}; add the row, or list only the bands of the uplink")
    # Two modems could each transmit a combination of its own, and no sum would add those.
    configurations = configurations_of(spec.value, [row.value for row in rows])
    for is_nr, configuration in product((False, True), configurations or [None]):
        used = (row.value for each in first_use if each.is_nr == is_nr for row in by_carrier.get(each, ()))
        own = (row for row in used if configuration is None or is_named_by(row, configuration))
        radios = list({name_key(row.radio): row.radio for row in own if row.radio}.values())
        if len(radios) > 1:
            cause = f"are of one radio, but {quoted(radios[0])} and {quoted(radios[1])} both have bands of them"
            mend = "for two modems, remove this key, give each band its own radio, and list them under simultaneous"
            yield spec.fault(["combinations"], f"{cause}; for one modem, give those rows one radio; {mend}")


def _check_members(spec: Spec, path: KeyPath, members: Sequence[str], index: RadioIndex) -> Iterator[Diagnostic]:
    member_by_radio: dict[Hashable, str] = {}
    for number, member in enumerate(members):
        try:
            radios = {index.rows[row].radio_key: member for row in index.rows_of(member)}
        except ValueError as error:
            yield spec.fault([*path, number], str(error))
            continue
        if shared := [member_by_radio[radio] for radio in radios if radio in member_by_radio]:
            cause = f"{quoted(shared[0])} and {quoted(member)} are one radio, whose rows are never added"
            yield spec.fault([*path, number], f"{cause}; keep one, or give each its own radio")
        member_by_radio |= radios


def _check_radios_meet(spec: Spec, radios: Sequence[Sequence[Row]], known: KnownRules) -> Iterator[Diagnostic]:
    """Refuses two rows of a group that are assessed for one authority, but never under the same one of its rules."""
    if not any(row.value.rules for rows in radios for row in rows):
        return
    rows_by_rules: dict[tuple[str, ...], dict[int, Row]] = defaultdict(dict)  # with one row for each radio
    for radio, rows in enumerate(radios):
        for row in rows:
            rule_ids = tuple(each for each in spec.value.rules or () if each in known and row.value.is_under(each))
            rows_by_rules[rule_ids].setdefault(radio, row)
    for (ours, our_rows), (theirs, their_rows) in combinations(rows_by_rules.items(), 2):
        pairs = ((our_rows[one], their_rows[other]) for one in our_rows for other in their_rows if one != other)
        if (pair := next(pairs, None)) and (apart := _rules_kept_apart(ours, theirs, known)):
            yield _never_added(*pair, *apart)
            return


def _rules_kept_apart(ours: Sequence[str], theirs: Sequence[str], known: KnownRules) -> tuple[str, str] | None:
    shared = [known[each] for each in ours if each in theirs]
    for one, other in product(ours, theirs):
        if known[one].shares_authority(known[other]) and not any(map(known[one].shares_authority, shared)):
            return one, other
    return None


def _never_added(first: Row, second: Row, first_rule: str, second_rule: str) -> Diagnostic:
    cause = (
        f"{quoted(first.value.label)} under {first_rule} and {quoted(second.value.label)} under {second_rule} "
        "transmit at the same time, and the rules are of one authority, but no sum adds them; "
        "assess both under one of these rules"
    )
    choices = [
        Choice(f"Assess {quoted(row.value.label)} under {rule_id} too", {"rules": [rule_id]}, row.path)
        for row, rule_id in ((second, first_rule), (first, second_rule))
        if not row.node.place.cell and "rules" not in row.defaulted
    ]
    return second.fault(["rules"], cause, *choices)
