"""Changes values in the text of a spec, and leaves the rest of the text as it is, comments included.

The edits are made to the spec's values. The text is then patched until the library reads those values from it, so a
patch that goes wrong is refused and never saved.
"""

import contextlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

import yaml
from pydantic import BaseModel

from mpereport.diagnostics import Error, InputError
from mpereport.spec.files import LoadContext
from mpereport.spec.node import Node
from mpereport.spec.text import key_of
from mpereport.spec.yaml_reader import LOADER, read_yaml

Value: TypeAlias = "str | list[Value] | dict[str, Value] | None"

_MOST_PASSES = 40
_USE_THE_YAML = "Make this change in the YAML view."


class Edit(BaseModel):
    """Sets the value at `path`, where an empty value removes the key, or inserts or removes the item of a list.

    Setting the item after the last one adds it.
    """

    action: Literal["set", "insert", "remove"] = "set"
    path: list[str | int]
    value: Any = None


def node_of(text: str, name: str = "spec.yaml") -> Node:
    """Reads the text as the loader does, without the files that it names. Raises InputError."""
    context = LoadContext(reader=lambda *_: text.encode(errors="surrogatepass"))
    node = read_yaml(Path(name), context)
    if context.problems:  # of a key that is given twice, the form could show only one
        raise InputError(*context.problems)
    return node


def edited(text: str, edits: Sequence[Edit]) -> str:
    """Gives the text with the edits made. A value that shared an edited place through an alias is written out."""
    try:
        found = wanted = values_of(node_of(text))
    except InputError as error:
        cause = error.problems[0].message
        raise Error(f"The form cannot make this change, because of this fault: {cause}. {_USE_THE_YAML}") from None
    for edit in edits:
        wanted = _applied(wanted, edit.path, edit)
    with contextlib.suppress(InputError):  # as when the row that is removed has an anchor
        for _ in range(_MOST_PASSES):
            if _is_same(found, wanted):
                return text
            text = Patcher(text).towards(found, wanted)
            found = values_of(node_of(text))
    raise Error(f"The form cannot change this part of the spec, on which other parts may depend. {_USE_THE_YAML}")


def values_of(node: Node) -> Value:
    """Gives plain values without the keys that are empty, since the loader takes them as absent."""
    return _tidied(node.plain(), strips=False)


def _applied(value: Value, path: Sequence[str | int], edit: Edit) -> Value:
    if not path:
        return _tidied(edit.value, strips=True)
    step, rest = path[0], path[1:]
    if isinstance(step, str):
        entries = dict(value) if isinstance(value, dict) else {}
        key = next((key for key in entries if key_of(key) == key_of(step)), step)
        entries[key] = _applied(entries.get(key), rest, edit)
        return {key: each for key, each in entries.items() if each} or None
    items: list[Value] = list(value) if isinstance(value, list) else [value] if value else []
    is_removal = edit.action == "remove" and not rest
    if not 0 <= step <= len(items) or (is_removal and step == len(items)):
        raise Error("The row that was changed is no longer in the spec.")
    if is_removal:
        del items[step]
    elif step == len(items) or (edit.action == "insert" and not rest):
        items.insert(step, _applied(None, rest, edit))
    else:
        items[step] = _applied(items[step], rest, edit)
    if value and not isinstance(value, list) and len(items) == 1 and items[0]:
        return items[0]  # one item needs no brackets, and was written without them
    return items or None


def _is_same(found: Value, wanted: Value) -> bool:
    """Compares two values. The keys that were `found` are as the loader spells them; the others may be as typed."""
    if found == wanted:
        return True
    if isinstance(found, dict) and isinstance(wanted, dict):
        return len(found) == len(wanted) and all(_is_same(found.get(key_of(key)), each) for key, each in wanted.items())
    if isinstance(found, list) and isinstance(wanted, list):
        return len(found) == len(wanted) and all(map(_is_same, found, wanted))
    return False


def _tidied(value: object, strips: bool) -> Value:
    if isinstance(value, dict):
        return {str(key): kept for key, each in value.items() if (kept := _tidied(each, strips))} or None
    if isinstance(value, list):
        return [_tidied(each, strips) for each in value] or None
    if value is None:
        return None
    return (str(value).strip() if strips else str(value)) or None


# Finds where each value stands in the text of a spec.

_BLOCK_SCALAR_COMMENT = re.compile(r"[^\n#]*(#.*)")


@dataclass
class Span:
    """Covers one value. A mapping has one of `keys` for each of its `children`. A flow value is one in brackets."""

    kind: Literal["scalar", "alias", "list", "mapping"]
    start: int
    end: int
    anchor: str | None = None
    text: str = ""
    is_flow: bool = False
    is_block_scalar: bool = False
    keys: list["Span"] = field(default_factory=list)
    children: list["Span"] = field(default_factory=list)

    def scalars(self) -> Iterator["Span"]:
        if self.kind == "scalar":
            yield self
        for each in (*self.keys, *self.children):
            yield from each.scalars()


def _root_span(text: str) -> Span | None:
    """Gives None for a text that has only comments. The text must be one that the loader reads."""
    events = yaml.parse(text, LOADER)
    roots = [_span(event, events, text) for event in events if isinstance(event, yaml.NodeEvent)]
    return next((root for root in roots if root.kind != "scalar" or root.text), None)


def _comments_in(text: str, start: int, end: int, within: Span) -> list[str]:
    """Lists the comments between two positions. A "#" inside one of the values `within` is no comment."""
    if "#" not in text[start:end]:
        return []
    between, position = [], start
    for scalar in sorted(within.scalars(), key=lambda each: each.start):
        if start <= scalar.start < end:
            header = _BLOCK_SCALAR_COMMENT.match(text, scalar.start) if scalar.is_block_scalar else None
            between += [text[position : scalar.start], header[1] if header else ""]
            position = scalar.end
    return re.findall(r"#.*", "\n".join([*between, text[position:end]]))


def _span(event: yaml.NodeEvent, events: Iterator[yaml.Event], text: str) -> Span:
    start, end = _ends_of(event)
    if isinstance(event, yaml.ScalarEvent):
        end = start + len(text[start:end].rstrip())  # a block scalar takes in the empty lines after it
        return Span("scalar", start, end, event.anchor, event.value, is_block_scalar=event.style in ("|", ">"))
    if not isinstance(event, yaml.CollectionStartEvent):
        return Span("alias", start, end)
    parts = []
    while isinstance(inner := next(events), yaml.NodeEvent):
        parts.append(_span(inner, events, text))
    is_flow = bool(event.flow_style)
    end = _ends_of(inner)[1] if is_flow else parts[-1].end
    if isinstance(event, yaml.SequenceStartEvent):
        return Span("list", start, end, event.anchor, is_flow=is_flow, children=parts)
    return Span("mapping", start, end, event.anchor, is_flow=is_flow, keys=parts[::2], children=parts[1::2])


def _ends_of(event: yaml.Event) -> tuple[int, int]:
    assert event.start_mark and event.end_mark
    return event.start_mark.index, event.end_mark.index


# Writes values as YAML, the way that a person would type them.

_NEEDS_NO_QUOTES = re.compile(r"(?:\w|[-+±.≤≥(]\S|± )[^,\[\]{}#:?]*")
_ESCAPES = {'"': r"\"", "\\": r"\\", "\n": r"\n"}


def _in_flow(value: Value) -> str:
    """Writes a value on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_in_flow(key)}: {_in_flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_in_flow, value)) + "]"
    if value is None:
        return "{}"  # an item of a list that is still to be filled in
    if _NEEDS_NO_QUOTES.fullmatch(value) and value.isprintable() and value == value.strip() and value != "null":
        return value
    return '"' + "".join(map(_escaped, value)) + '"'


def _after_a_key(value: Value, indent: int) -> str:
    """Writes what follows the colon of a key in the column `indent`. Rows and sections get lines of their own."""
    margin = "\n" + " " * (indent + 2)
    if isinstance(value, list) and not any(isinstance(each, str) for each in value):
        return "".join(f"{margin}- {_in_flow(each)}" for each in value)
    if isinstance(value, dict) and indent == 0:
        return "".join(f"{margin}{_in_flow(key)}:{_after_a_key(each, indent + 2)}" for key, each in value.items())
    return f" {_in_flow(value)}"


def _escaped(character: str) -> str:
    return _ESCAPES.get(character) or (character if character.isprintable() else f"\\U{ord(character):08x}")


_UP_TO_A_DASH = re.compile(r"(?:\s|#.*+|&\S++)*+-")


class Patch(NamedTuple):
    start: int
    end: int
    text: str


class Patcher:
    """Patches the text towards the wanted values. Of two patches that touch, the second is left for the next pass."""

    def __init__(self, text: str) -> None:
        self._text = text if text.endswith("\n") or not text else text + "\n"

    def towards(self, found: Value, wanted: Value) -> str:
        root = _root_span(self._text)
        if root is None:
            return self._text + _entries(wanted if isinstance(wanted, dict) else {}, 0).lstrip("\n") + "\n"
        patches = self._within(root, found, wanted or {})
        parts, position = [], -1
        for patch in sorted(patches or [self._replaced(root, wanted)], key=lambda each: each.start):
            if patch.start > position:
                parts += [self._text[max(position, 0) : patch.start], patch.text]
                position = patch.end
        return "".join([*parts, self._text[max(position, 0) :]])

    def _within(self, span: Span, found: Value, wanted: Value) -> list[Patch]:
        """Gives no patch if the value has to be replaced as a whole."""
        if span.kind == "mapping" and isinstance(wanted, dict) and span.children:
            return list(self._of_mapping(span, found if isinstance(found, dict) else {}, wanted))
        if span.kind == "list" and isinstance(found, list) and isinstance(wanted, list):
            return list(self._of_list(span, found, wanted))
        return []

    def _of_mapping(self, span: Span, found: dict[str, Value], wanted: dict[str, Value]) -> Iterator[Patch]:
        own = {key_of(key.text): index for index, key in enumerate(span.keys)}
        kept = {key_of(key) for key in wanted}
        added: dict[str, Value] = {key: None for key in found if key not in kept and key not in own}  # merged by <<
        for key, value in wanted.items():
            if _is_same(before := found.get(key_of(key)), value):
                continue
            if (index := own.get(key_of(key))) is None:
                added[key] = value
            else:
                yield from self._within(span.children[index], before, value) or [self._with_value(span, index, value)]
        if added:
            yield self._with_keys(span, added)
        else:
            yield from (self._without_key(span, own[key]) for key in found if key not in kept)

    def _of_list(self, span: Span, found: list[Value], wanted: list[Value]) -> Iterator[Patch]:
        if len(found) == len(wanted):
            for item, before, value in zip(span.children, found, wanted, strict=True):
                if not _is_same(before, value):
                    yield from self._within(item, before, value) or [self._replaced(item, value)]
            return
        same_at_the_end = len(list(takewhile(bool, map(_is_same, reversed(found), reversed(wanted)))))
        found_end, wanted_end = len(found) - same_at_the_end, len(wanted) - same_at_the_end
        if wanted_end > found_end:
            yield self._with_items(span, found_end, wanted[found_end:wanted_end])
        else:
            yield self._without_items(span, wanted_end, found_end)

    def _replaced(self, span: Span, value: Value) -> Patch:
        space = " " if span.start == span.end else ""
        anchor = f"&{span.anchor} " if span.anchor else ""
        return self._keeping_comments(Patch(span.start, span.end, space + anchor + _in_flow(value)), span)

    def _with_value(self, mapping: Span, index: int, value: Value) -> Patch:
        key, old = mapping.keys[index], mapping.children[index]
        written = f" {_in_flow(value)}" if mapping.is_flow else _after_a_key(value, self._column(key.start))
        if old.kind == "scalar" and old.text and isinstance(value, str):
            return self._replaced(old, value)
        anchor = f" &{old.anchor}" if old.anchor else ""
        end = self._line_end(old.end) if "\n" in written else old.end  # a comment must not end up beside a row
        return self._keeping_comments(Patch(key.end, end, f":{anchor}{written}"), mapping)

    def _with_keys(self, mapping: Span, added: dict[str, Value]) -> Patch:
        if mapping.is_flow:
            written = "".join(f", {_in_flow(key)}: {_in_flow(value) if value else '~'}" for key, value in added.items())
            return Patch(mapping.children[-1].end, mapping.children[-1].end, written)
        end = self._line_end(mapping.end)
        return Patch(end, end, _entries(added, self._column(mapping.keys[0].start)))

    def _without_key(self, mapping: Span, index: int) -> Patch:
        key, value = mapping.keys[index], mapping.children[index]
        is_last = index == len(mapping.keys) - 1
        if mapping.is_flow:
            start = mapping.children[index - 1].end if is_last and index else key.start
            return self._keeping_comments(
                Patch(start, value.end if is_last else mapping.keys[index + 1].start, ""), mapping
            )
        start, end = self._line_start(key.start), self._line_end(value.end)
        if value.kind == "scalar" and "#" in self._text[value.end : end]:
            return Patch(value.start, value.end, "")  # an empty key is absent, and its comment stays beside it
        if self._text[start : key.start].strip():  # it shares its line with the dash of a list
            return self._keeping_comments(Patch(key.start, mapping.keys[index + 1].start, ""), mapping)
        return self._keeping_comments(Patch(start, end + 1, ""), mapping)

    def _with_items(self, span: Span, index: int, items: list[Value]) -> Patch:
        if span.is_flow:
            written = ", ".join(map(_in_flow, items))
            position = span.children[index - 1].end if index else span.children[0].start
            return Patch(position, position, f", {written}" if index else f"{written}, ")
        dash = self._dash(span, 0)
        margin = "\n" + " " * self._column(dash)
        if index == 0:
            return Patch(dash, dash, "".join(f"- {_in_flow(item)}{margin}" for item in items))
        end = self._line_end(span.children[index - 1].end)
        return Patch(end, end, "".join(f"{margin}- {_in_flow(item)}" for item in items))

    def _without_items(self, span: Span, first: int, end: int) -> Patch:
        """The comments inside an item, and beside it, are about that item and go with it."""
        items = span.children
        if span.is_flow and end < len(items):
            return self._keeping_comments(Patch(items[first].start, items[end].start, ""), span)
        if span.is_flow:
            return self._keeping_comments(Patch(items[first - 1].end, items[-1].end, ""), span)
        dash = self._dash(span, first)
        if self._text[self._line_start(dash) : dash].strip():  # the list is itself an item, and starts on its line
            return Patch(dash, self._dash(span, end), "")
        return Patch(self._line_start(dash), self._line_end(items[end - 1].end) + 1, "")

    def _keeping_comments(self, patch: Patch, within: Span) -> Patch:
        """Moves the comments that a patch would remove to the lines above it."""
        comments = _comments_in(self._text, patch.start, patch.end, within)
        if not comments:
            return patch
        start = self._line_start(patch.start)
        line = self._text[start : self._line_end(start)]
        margin = " " * (len(line) - len(line.lstrip()))
        above = "".join(f"{margin}{comment}\n" for comment in comments)
        return Patch(start, patch.end, above + self._text[start : patch.start] + patch.text)

    def _dash(self, span: Span, index: int) -> int:
        found = _UP_TO_A_DASH.match(self._text, span.children[index - 1].end if index else span.start)
        return found.end() - 1 if found else span.children[index].start

    def _line_start(self, position: int) -> int:
        return self._text.rfind("\n", 0, position) + 1

    def _line_end(self, position: int) -> int:
        return self._text.index("\n", position)

    def _column(self, position: int) -> int:
        return position - self._line_start(position)


def _entries(entries: dict[str, Value], indent: int) -> str:
    margin = "\n" + " " * indent
    return "".join(
        f"{margin}{_in_flow(key)}:{_after_a_key(each, indent) if each else ''}" for key, each in entries.items()
    )
