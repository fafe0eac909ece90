"""Transmitters, groups and rules that only one revision has, each with how it fares."""

from collections.abc import Iterator

from mpereport.compare.changes import Change
from mpereport.compare.meaning.counterparts import Counterparts, group_label, row_labels
from mpereport.compare.pairing import paired
from mpereport.report.numerals import ratio_text
from mpereport.report.record import Record, judged_parts, worst_ratio
from mpereport.rules.verdict import Verdict, worst


def added_and_removed(old: Record, new: Record, counterparts: Counterparts) -> Iterator[Change]:
    rules = paired(old["assessments"], new["assessments"], [lambda each: each["rule"]])
    for things, pairs in ((_rows, counterparts.rows), (_groups, counterparts.groups), (_rules, rules)):
        for index, (what, name, parts) in enumerate(things(new)):
            if index not in pairs:
                yield Change("added", f"{what} {name}", "", name, _standing(parts))
        kept = set(pairs.values())
        for index, (what, name, parts) in enumerate(things(old)):
            if index not in kept:
                yield Change("removed", f"{what} {name}", name, "", f"was {_standing(parts)}")


def _rows(record: Record) -> Iterator[tuple[str, str, list[Record]]]:
    for index, label in enumerate(row_labels(record["inputs"])):
        yield "Transmitter", label, [each["transmitters"][index] for each in record["assessments"]]


def _groups(record: Record) -> Iterator[tuple[str, str, list[Record]]]:
    for index, group in enumerate(record["inputs"].get("simultaneous", [])):
        yield "Simultaneous group", group_label(group), [each["simultaneous"][index] for each in record["assessments"]]


def _rules(record: Record) -> Iterator[tuple[str, str, list[Record]]]:
    for assessment in record["assessments"]:
        yield "Rule", assessment["rule"], judged_parts(assessment)


def _standing(parts: list[Record]) -> str:
    verdict, ratio = worst(Verdict(part["verdict"]) for part in parts), worst_ratio(parts)
    return f"{verdict}" if ratio is None else f"{verdict}, ratio {ratio_text(ratio)}"
