"""The key `configurations`: the models of a family, or the ways in which a device is used.

Each row becomes one plain row for each of its configurations, and groups are formed within a configuration.
"""

import re
from collections.abc import Iterator, Sequence

from mpereport.diagnostics import Diagnostic
from mpereport.spec.groups import name_key
from mpereport.spec.model import Configuration, DeviceSpec, Transmitter
from mpereport.spec.node import Node
from mpereport.spec.parsing import Parsed, Row, Spec
from mpereport.spec.text import closest, either, quoted

_EVERY = ("all", "allmodels", "both", "any", "common")


class ImpliedConfiguration(Configuration):
    """One that only the rows name, so that a misspelt name makes another."""


def _key(name: str) -> str:
    return re.sub(r"[\s_–-]", "", name_key(name))


def with_named_configurations(spec: Node) -> Node:
    """Lets a configuration that has only a name be written as that name."""
    listed = spec.at("configurations")
    items = [Node({"name": each}, each.place) if each.text else each for each in listed.items]
    return spec.replaced(["configurations"], Node(items, listed.place)) if items else spec


def configurations_of(spec: DeviceSpec, rows: Sequence[Transmitter]) -> tuple[Configuration, ...]:
    """Gives the spec's list, or else those that the rows name, in the order of first mention."""
    named: dict[str, str] = {}
    for name in (name for row in rows for name in row.configuration or ()):
        named.setdefault(_key(name), name)
    return spec.configurations or tuple(ImpliedConfiguration.model_construct(name=name) for name in named.values())


def look_alike(one: str, other: str) -> bool:
    """Tells whether two names differ by a slip of the hand. Models that differ in a capital or a digit do not."""
    return not _with_a_slip(one).isdisjoint(_with_a_slip(other))


def _with_a_slip(name: str) -> set[tuple[str, ...]]:
    """Gives the name with O as 0, with its letters in any order, and without each small letter of a long word."""
    small = (at for word in re.finditer(r"[^\W\d_]{5,}", name) for at in range(*word.span()) if name[at].islower())
    keys = {(_key(each).replace("o", "0"),) for each in (name, *(name[:at] + name[at + 1 :] for at in small))}
    return {*keys, ("".join(sorted(_key(name))), *re.findall(r"\d+", name))}


def is_named_by(row: Transmitter, configuration: Configuration) -> bool:
    return not row.configuration or _key(configuration.name) in map(_key, row.configuration)


def in_each_configuration(row: Transmitter, configurations: Sequence[Configuration]) -> list[Transmitter]:
    names = [each.name for each in configurations if is_named_by(row, each)]
    return [row.model_copy(update={"configuration": (name,)}) for name in names] or [row]


def check_configurations(spec: Spec, rows: Sequence[Row]) -> Iterator[Diagnostic]:
    listed = spec.parts(spec.value.configurations, "configurations")
    if not listed:
        yield from _check_unlisted(rows)
    elif all(each.value.name for each in listed):
        yield from _check_listed(listed, rows)
        yield from _check_measurements(spec.value, rows)


def _check_unlisted(rows: Sequence[Row]) -> Iterator[Diagnostic]:
    """Refuses a name that may stand for several configurations. As one of its own, its row would be in no sum."""
    named = [(row, name) for row in rows for name in row.value.configuration or ()]
    keys = {_key(name) for _, name in named}
    for row, name in named:
        parts = re.split(r"[,;/&]|\band\b", name)
        if _key(name) in _EVERY or (len(parts) > 1 and not keys.isdisjoint(map(_key, parts))):
            mend = (
                "give the names as a list, or leave it empty for all; if it is one name, list it under configurations"
            )
            yield row.fault(["configuration"], f"{quoted(name)} may stand for several configurations; {mend}")


def _check_measurements(spec: DeviceSpec, rows: Sequence[Row]) -> Iterator[Diagnostic]:
    """A measurement holds at one distance, and a SAR for one part of the body."""
    specs = spec.by_configuration()
    for row, key in ((row, key) for row in rows for key in ("measured_sar", "measured_fields") if row.has(key)):
        own = [specs[each.name] for each in spec.configurations or () if is_named_by(row.value, each)]
        has_distances = row.lacks("separation") and any(each.separation != own[0].separation for each in own)
        if has_distances or (key == "measured_sar" and len({each.body_part for each in own}) > 1):
            cause = "holds for one way of use, but the row is in configurations that differ"
            yield row.fault([key], f"{cause}; give each of them a row of its own")


def _check_listed(listed: Sequence[Parsed[Configuration]], rows: Sequence[Row]) -> Iterator[Diagnostic]:
    """A name that is misspelt would take a row out of a sum, so each must be one of the list."""
    names = [each.value.name for each in listed]
    keys = list(map(_key, names))
    unknown = [(row, name) for row in rows for name in row.value.configuration or () if _key(name) not in keys]
    for row, name in unknown:
        mend = f"did you mean {quoted(guess)}?" if (guess := closest(name, names)) else f"write {either(names)}"
        yield row.fault(["configuration"], f"{quoted(name)} is not one of the spec's configurations; {mend}")
    are_rows_known = rows and not unknown and not any(row.is_faulty("configuration") for row in rows)
    for index, each in enumerate(listed):
        name = quoted(each.value.name)
        if keys[index] in keys[:index]:
            yield each.fault(["name"], f"{name} is given twice; give each configuration its own name")
        elif are_rows_known and not any(is_named_by(row.value, each.value) for row in rows):
            yield each.fault([], f"{name} has no transmitter; name it as the configuration of a row, or remove it")
