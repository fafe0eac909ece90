"""Derives the form's fields from the spec's model, so that a new key needs no change in the page."""

from typing import Literal, get_args, get_origin

from pydantic import WithJsonSchema

from mpereport.serve.messages import in_plain_words
from mpereport.spec.keys import Key, Section, keys_of, label_of, parts_of
from mpereport.spec.model import DeviceSpec
from mpereport.spec.value_types import Paragraph


def fields_of(section: type[Section] = DeviceSpec) -> list[dict[str, object]]:
    return [_field(key, section) for key in keys_of(section).values()]


def _field(key: Key, section: type[Section]) -> dict[str, object]:
    """Describes one key. A list of sections is of the kind "rows", and "other" is edited in the YAML view."""
    declared = section.model_fields[key.name]
    parts = list(parts_of(key.annotation))
    origins = [get_origin(part) for part in parts]
    kind = "text"
    if key.section:
        kind = "rows" if key.is_list else "section"
    elif dict in origins or origins.count(tuple) > 1:
        kind = "other"
    elif get_args(Paragraph)[1] in parts:
        kind = "paragraph"
    label = label_of(key.name)
    return {
        "name": key.name,
        "label": label[0].upper() + label[1:],
        "kind": kind,
        "is_list": key.is_list or key.name == "model",  # its names are joined when they are read
        "has_unit": key.stored_in is not None and bool(key.stored_in.unit),
        "description": in_plain_words(key.description),
        "example": "; ".join(_texts(key.examples[0])) if key.examples else "",
        "choices": _choices(parts) if kind == "text" and not key.stored_in else [],
        "default": [] if key.is_required else _texts(declared.get_default(call_default_factory=True)),
        "fields": fields_of(key.section) if key.section else [],
    }


def _choices(parts: list[object]) -> list[str]:
    words = [word for part in parts if get_origin(part) is Literal for word in get_args(part)]
    schemas = [part.json_schema or {} for part in parts if isinstance(part, WithJsonSchema)]
    return words or [word for schema in schemas for word in schema.get("enum", ())]


def _texts(value: object) -> list[str]:
    items = value if isinstance(value, list | tuple) else [value]
    return [str(item) for item in items if isinstance(item, str | int)]
