"""The inputs that a report carries for `diff`, as JSON data, and the way back to a spec. Both follow the model."""

import hashlib
import re
from collections.abc import Collection, Mapping
from functools import cache
from typing import Any

from mpereport.spec import notation
from mpereport.spec.groups import groups_of
from mpereport.spec.keys import Key, Section, every_key, keys_of
from mpereport.spec.model import DeviceSpec, Logo, Transmitter

_ROW_NUMBERS = re.compile(r"( \(row \d+\))+$")


def stored_inputs(spec: DeviceSpec) -> dict[str, Any]:
    """Gives the values that are present. A group maps each member to its rows, counted from 0."""
    inputs = _stored(spec)
    groups = groups_of(spec)
    if spec.configurations or spec.combinations:  # the groups below are then no longer those that were typed
        inputs["stated_groups"] = inputs.get("simultaneous")
    if spec.simultaneous is not None or groups:
        inputs["simultaneous"] = [{member: list(rows) for member, rows in each.members.items()} for each in groups]
    return inputs


def restored_spec(inputs: Mapping[str, Any], rules: Collection[str]) -> DeviceSpec:
    """Rebuilds the spec of a report, without its logo. Raises ValueError or another error if the data is not one."""
    typed = _typed(inputs, DeviceSpec)
    typed["rules"] = list(rules)
    typed["report"].get("lab", {}).pop("logo", None)
    for row in typed["transmitters"]:
        if "frequency" in row and "antenna" not in row and row["name"] == str(notation.band(row["frequency"])):
            del row["name"]
    if "stated_groups" in inputs:
        stated = inputs["stated_groups"]
        typed["simultaneous"] = {"[]": "none", "[[]]": "all"}.get(str(stated), stated)
    elif "simultaneous" in inputs:
        groups = [dict.fromkeys(_ROW_NUMBERS.sub("", member) for member in group) for group in inputs["simultaneous"]]
        typed["simultaneous"] = [list(group) for group in groups] or "none"
    return DeviceSpec.model_validate(typed, context={each: each for each in rules})


@cache
def key_of_field(field: str) -> Key | None:
    """Finds the key, with its label and its unit, that a stored field such as "antenna_gain_dbi" comes from."""
    return next((key for key in every_key(DeviceSpec) if _field(key) == field), None)


def _field(key: Key) -> str:
    return (key.stored_as or "") + (key.stored_in.suffix if key.stored_in else "")


def _stored(section: Section) -> dict[str, Any]:
    if isinstance(section, Transmitter):
        radio = None if section.radio_label == section.label else section.radio
        section = section.model_copy(update={"name": section.label, "radio": radio})
    fields = {}
    for key in keys_of(type(section)).values():
        value = getattr(section, key.name)
        if value is None or key.stored_as is None:
            continue
        if key.stored_as:
            fields[_field(key)] = _stored_value(value, key)
        else:
            fields |= _stored(value)
    return fields


def _stored_value(value: object, key: Key) -> object:
    if isinstance(value, Section):
        return _stored(value)
    if isinstance(value, tuple):
        return [_stored_value(item, key) for item in value]
    if isinstance(value, Logo):
        return "image " + hashlib.sha256(value.content).hexdigest()[:12]
    if isinstance(value, str | int | dict):
        return value
    assert key.stored_in, f"the type of {key.name} needs a unit from value_types.py"
    return key.stored_in.number(value)


def _typed(fields: Mapping[str, Any], section: type[Section]) -> dict[str, Any]:
    typed: dict[str, Any] = {}
    for key in keys_of(section).values():
        if key.stored_as == "" and key.section:
            typed[key.name] = _typed(fields, key.section)
        elif key.stored_as and _field(key) in fields:
            typed[key.name] = _typed_value(fields[_field(key)], key)
    return typed


def _typed_value(value: object, key: Key) -> object:
    if isinstance(value, dict):
        return _typed(value, key.section) if key.section else value
    if isinstance(value, list):
        items = [_typed_value(item, key) for item in value]
        return " to ".join(map(str, items)) if key.name == "frequency" else items
    if isinstance(value, str) or key.stored_in is None:
        return str(value)
    return f"{value!r} {key.stored_in.unit}"
