"""Typeset mathematics as plain data, which each output format draws in its own way."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Marks: TypeAlias = tuple["Mark", ...]


@dataclass(frozen=True)
class Mark:
    """`text` is for text and variables; a fraction has `body` over `below`; the other kinds have `body`."""

    kind: Literal["text", "variable", "subscript", "superscript", "fraction", "root", "brackets"]
    text: str = ""
    body: Marks = ()
    below: Marks = ()

    @property
    def is_tall(self) -> bool:
        return self.kind == "fraction" or any(mark.is_tall for mark in self.body)


def text(words: str) -> Marks:
    return (Mark("text", words),)


def brackets(body: Marks) -> Marks:
    return (Mark("brackets", body=body),)


def joined(separator: str, parts: list[Marks]) -> Marks:
    return tuple(mark for part in parts for mark in (*text(separator), *part))[1:]


def one_line(marks: Marks) -> str:
    """The same mathematics as one would type it."""
    return "".join(map(_one_line, marks))


def _one_line(mark: Mark) -> str:
    match mark.kind:
        case "text" | "variable":
            return mark.text
        case "subscript":
            return "_" + one_line(mark.body)
        case "superscript":
            return "^" + _as_one_term(mark.body)
        case "fraction":
            return f"{_as_one_term(mark.body)}/{_as_one_term(mark.below)}"
        case "root":
            return f"√({one_line(mark.body)})"
        case "brackets":
            return f"({one_line(mark.body)})"


def _as_one_term(marks: Marks) -> str:
    is_several = any(mark.kind == "fraction" or " " in mark.text or "/" in mark.text for mark in marks)
    return f"({one_line(marks)})" if is_several else one_line(marks)
