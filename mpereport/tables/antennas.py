"""Settles a row's gain, where the gains of single antennas, an array gain and a directional gain stand together."""

import re
from collections.abc import Mapping
from dataclasses import replace
from statistics import fmean

from mpereport.diagnostics import InputError
from mpereport.spec.groups import grouped
from mpereport.spec.node import Node
from mpereport.tables.cells import ROUNDING, with_unit
from mpereport.tables.headings import EACH_CHAIN, in_order, without_unit
from mpereport.tables.roles import CONDUCTED, Role
from mpereport.tables.values import Value, agreed, disagreement

_NOT_OF_A_NAME = re.compile(
    r"(?i)\b(?:max(?:imum)?|peak|av(?:era)?ge?|typ(?:ical)?|gain|ant(?:enna)?(?![ .]*\w\b))\b\.?"
)
_BEAMFORMING = re.compile(r"(?i)^(?:(?:tx ?)?bf|beam.forming)$")


def antenna_entries(values: Mapping[Role, list[Value]], count: int | None) -> dict[str, Node]:
    """Gives the row's entries for its antennas. `count` is the number of its chains, if it tells. Raises InputError."""
    chains = {each.heading.chain for role in CONDUCTED for each in values[role]} - {"", EACH_CHAIN}
    is_one_chain = bool(chains) and (count or len(chains)) == 1
    gains = _gains_of_antennas(values, chains)
    array = agreed(values[Role.ARRAY_GAIN]) if values[Role.ARRAY_GAIN] else None
    if values[Role.DIRECTIONAL_GAIN]:
        return _with_directional_gain(agreed(values[Role.DIRECTIONAL_GAIN]), gains, array)
    entries = {"array_gain": array.node} if array else {}
    mimo = {} if array or is_one_chain else _signals(values)
    if options := sorted(values[Role.ANTENNAS], key=lambda each: each.column.number):
        names = (Node(name_in(each.heading.text) or each.column.name, each.place) for each in options)
        items = [Node({"name": name, "gain": each.node}, each.place) for name, each in zip(names, options, strict=True)]
        entries["antennas"] = Node(items, options[0].place)
    is_list = len(gains) > 1 or any(not each.heading.chain for each in values[Role.ANTENNA_GAINS])
    if is_list and not array and not is_one_chain:
        mimo["antenna_gains"] = Node([each.node for each in gains], gains[0].place)
    elif gains:
        entries["antenna_gain"] = (_highest(gains) if gains[1:] else gains[0]).node
    return entries | {"mimo": Node(mimo, next(iter(mimo.values())).place)} if mimo else entries


def name_in(heading: str) -> str:
    """Names an antenna by what its heading says besides "Antenna gain"."""
    name = " ".join(_NOT_OF_A_NAME.sub(" ", without_unit(heading)).split()).strip(" ,:-")
    return name[1:-1] if re.fullmatch(r"\([^()]*\)", name) else name


def _gains_of_antennas(values: Mapping[Role, list[Value]], chains: set[str]) -> list[Value]:
    """Lists one gain for each antenna that transmits, in the order of the chains, or a single gain for all of them."""
    by_chain = grouped(values[Role.ANTENNA_GAIN], lambda each: each.heading.chain.replace(EACH_CHAIN, ""))
    common = [agreed(by_chain.pop(""))] if "" in by_chain else []
    # Where the powers name other chains than the gains do, none of the gains is left out.
    used = chains if chains and chains <= by_chain.keys() else by_chain.keys()
    gains = [agreed(by_chain[name]) for name in in_order(used)]
    for cell in values[Role.ANTENNA_GAINS]:
        parts = re.split(r"[;/]|,\s", cell.text)
        gains += [replace(cell, typed=with_unit(part.strip(), cell.column.reading.unit)) for part in parts]
    if common and gains and common[0].printed.value > _highest(gains).printed.value * ROUNDING:
        raise InputError(disagreement(gains[:1], common[0]))
    return gains or common


def _with_directional_gain(directional: Value, gains: list[Value], array: Value | None) -> dict[str, Node]:
    """No directional gain is under the mean of its antennas. With an array gain, it is the highest gain plus that."""
    if not gains:
        return {"antenna_gain": directional.node} | ({"array_gain": array.node} if array else {})
    highest, whole = _highest(gains), directional.printed
    if array:
        added = highest.printed.times(array.printed.value)
        if not added.agrees_with(whole):
            raise InputError(disagreement([highest, array], directional))
        if whole.value <= added.value * ROUNDING:
            return {"antenna_gain": highest.node, "array_gain": array.node}
    elif whole.value * ROUNDING < fmean(each.printed.value for each in gains):
        if not whole.agrees_with(highest.printed):
            raise InputError(disagreement([highest], directional))
        return {"antenna_gain": highest.node}
    return {"antenna_gain": directional.node}


def _signals(values: Mapping[Role, list[Value]]) -> dict[str, Node]:
    cells = (agreed(values[role]) for role in (Role.SIGNALS, Role.STREAMS) if values[role])
    return {each.role.value: Node(_BEAMFORMING.sub("beamforming", each.typed), each.place) for each in cells}


def _highest(gains: list[Value]) -> Value:
    return max(gains, key=lambda each: each.printed.value)
