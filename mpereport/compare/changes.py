"""Holds what a comparison finds."""

from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from typing import Any

from mpereport.rules.verdict import Verdict

BY_HAND = "edited by hand"
BY_THE_TOOL = "changed by mpereport, not by the lab"

_MOST_RESULTS_IN_FULL = 12
_LEADING_RESULTS = 4


class Kind(StrEnum):
    """What a change is about. The values are those of `diff --json`."""

    VERDICT = "verdict"
    INPUT = "input"
    RESULT = "result"
    ADDED = "added"
    REMOVED = "removed"
    WORDING = "wording"


@dataclass(frozen=True)
class Change:
    """One difference. `old` or `new` may be empty. `effect` is what it does, as in "margin shrank by 3 dB"."""

    kind: Kind
    where: str
    old: str
    new: str
    effect: str = ""


def only_in_one(kind: Kind, what: str, name: str, effect: str = "") -> Change:
    """Makes the change for something that was added or removed, such as the "Transmitter" of some name."""
    old, new = ("", name) if kind is Kind.ADDED else (name, "")
    return Change(kind, f"{what} {name}", old, new, effect)


@dataclass(frozen=True)
class Comparison:
    """The changes, with the most important first, and notes on how the two revisions were compared."""

    changes: tuple[Change, ...]
    notes: tuple[str, ...]

    @property
    def same(self) -> bool:
        return not self.changes


def listed_changes(comparison: Comparison, lists_all: bool) -> list[Change]:
    """Returns the changes as a person reads them. Unless it `lists_all`, a long list of results is cut to its first."""
    changes = list(map(_in_words, comparison.changes))
    results = [change for change in changes if change.kind is Kind.RESULT]
    if lists_all or len(results) <= _MOST_RESULTS_IN_FULL:
        return changes
    kept = ([change for change in results if change.effect] or results)[:_LEADING_RESULTS]
    return [change for change in changes if change.kind is not Kind.RESULT or change in kept]


def _in_words(change: Change) -> Change:
    """Spells a verdict for a reader. Scripts get its name in the results JSON, such as "evaluation_required"."""
    if change.kind is not Kind.VERDICT:
        return change
    old, new = (each.replace("_", " ") if each in list(Verdict) else each for each in (change.old, change.new))
    return replace(change, old=old, new=new)


def as_data(comparison: Comparison) -> dict[str, Any]:
    return {"same": comparison.same, **asdict(comparison)}
