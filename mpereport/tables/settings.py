"""Gathers what a spec and its lab file say about reading one table."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from mpereport.diagnostics import Choice, Diagnostic, InputError, KeyPath, key_text
from mpereport.spec.encoding import encoding_named
from mpereport.spec.node import Node
from mpereport.tables.headings import heading_of, is_value, names_of
from mpereport.tables.roles import FREQUENCIES, SOURCES, UNUSED, Reading, Role, candidates, stated_reading


@dataclass(frozen=True)
class Settings:
    """`stated` has the meanings from `columns`, by the names of `names_of`. `separation` is the spec's, as typed.

    `defaults` has the typed values of each key that the rows may get from the spec. `is_of_fields` says that the spec
    names the table under measured_fields. `at` is the path of the table's own entry in the spec, if it has one.
    """

    stated: Mapping[str, Reading] = field(default_factory=dict)
    encoding: str | None = None
    separation: str = ""
    defaults: Mapping[str, list[str]] = field(default_factory=dict)
    is_of_fields: bool = False
    at: KeyPath = ()

    def stated_for(self, heading: str, *other_names: str) -> Reading | None:
        """Looks a heading up in `columns`: first by its other names, then with its unit and without."""
        names = names_of(heading, *other_names) if self.stated else ()
        return next((self.stated[name] for name in names if name in self.stated), None)

    def roles_of(self, heading: str) -> frozenset[Role]:
        """Gives the roles in which a heading may be used, before its cells are known."""
        stated = self.stated_for(heading)
        readings = [stated] if stated else () if heading.startswith("#") else candidates(heading_of(heading))
        return frozenset(each.role for each in readings if each.role not in UNUSED)

    def is_header(self, texts: Iterable[str]) -> bool:
        """Says whether a row has no value, and two known headings of which one is a frequency or a power."""
        texts = list(texts)
        if any(map(is_value, texts)):
            return False
        found = [roles for text in dict.fromkeys(texts) if (roles := self.roles_of(text))]
        has_positions = found.count(frozenset([Role.MEASURED_FIELDS])) > 1
        return has_positions or (len(set(found)) > 1 and any(roles & {*FREQUENCIES, *SOURCES} for roles in found))

    def has_default(self, *keys: str) -> bool:
        return any(key in self.defaults for key in keys)

    def choice(self, label: str, meanings: Mapping[str, str]) -> Choice:
        """Makes the choice that gives columns of this table these meanings."""
        return Choice(label, {"columns": meanings}, self.at)


def settings_of(spec: Node, at: KeyPath = ()) -> Settings:
    """The word of the table's own entry at `at` comes first, then the spec's, then the lab's. Raises InputError."""
    entry = spec.at(*at) if at else Node(None, spec.place)
    owners = ((spec.at("report", "lab"), ()), (spec, ()), (entry, at))
    stated: dict[str, Reading] = {}
    problems, encoding = [], None
    for owner, path in owners:
        for heading, node in owner.at("columns").entries.items():
            try:
                stated |= dict.fromkeys(names_of(heading)[:1], stated_reading(node.text or ""))
            except ValueError as error:
                problems.append(Diagnostic(node.place, str(error), key_text((*path, "columns", heading))))
        if typed := owner.at("encoding").text:
            try:
                encoding = encoding_named(typed)
            except ValueError as error:
                problems.append(Diagnostic(owner.at("encoding").place, str(error), key_text((*path, "encoding"))))
    if problems:
        raise InputError(*problems)
    defaults: dict[str, list[str]] = {}
    for values in (entry, *(spec.at("defaults").items or [spec.at("defaults")])):
        for key, value in values.entries.items():
            defaults.setdefault(key, []).append(value.text or "")
    if spec.at("gains").value:
        defaults.setdefault("antenna_gain", [])
    separation = entry.at("separation").text or spec.at("separation").text or spec.at("separation", "general").text
    return Settings(stated, encoding, separation or "", defaults, at=at)
