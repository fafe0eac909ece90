"""Errors and warnings as data. The command line and the page each word them for their own reader."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TypeAlias

KeyPath: TypeAlias = Sequence[str | int]
SpecValue: TypeAlias = str | Sequence["SpecValue"] | Mapping[str, "SpecValue"]


class Code(StrEnum):
    """The kinds of warning. A spec's `accept` names them, and the manual explains each."""

    APERTURE_UNSTATED = "aperture-unstated"
    BAND_MISMATCH = "band-mismatch"
    DOUBTFUL_APERTURE = "doubtful-aperture"
    DOUBTFUL_CELL = "doubtful-cell"
    DOUBTFUL_FREQUENCY = "doubtful-frequency"
    DOUBTFUL_LIMIT = "doubtful-limit"
    FONT_NOT_LOADED = "font-not-loaded"
    GAIN_ASSUMED = "gain-assumed"
    INQUIRY_NEEDED = "inquiry-needed"
    MEASURED_ABOVE_TUNE_UP = "measured-above-tune-up"
    MISSING_GLYPH = "missing-glyph"
    MIXED_GUIDANCE = "mixed-guidance"
    NEAR_FIELD = "near-field"
    ONE_RADIO = "one-radio"
    OUTDATED_TEMPLATE = "outdated-template"
    OVER_GRANTED_GAIN = "over-granted-gain"
    OVER_POWER_LIMIT = "over-power-limit"
    PORTABLE_AT_A_DISTANCE = "portable-at-a-distance"
    PORTABLE_DEVICE = "portable-device"
    POWER_LIMIT_UNKNOWN = "power-limit-unknown"
    RADIO_ALONE = "radio-alone"
    RADIO_ASSUMED = "radio-assumed"
    SAR_NOT_USED = "sar-not-used"
    SHEET_DISAGREES = "sheet-disagrees"
    SIMULTANEOUS_UNDECLARED = "simultaneous-undeclared"
    UNCERTAIN_ENCODING = "uncertain-encoding"
    UNCONFIRMED_RULE = "unconfirmed-rule"
    UNUSED_COLUMN = "unused-column"
    UNUSED_NOTE = "unused-note"
    UNUSED_ROW = "unused-row"
    UNUSED_TABLE = "unused-table"
    UNUSED_TEMPLATE = "unused-template"
    UNUSED_VALUE = "unused-value"


@dataclass(frozen=True)
class Place:
    """Says where something was typed: on a line of a file, or in a cell such as "B3" or "Sheet1!B3"."""

    file: Path
    line: int | None = None
    cell: str | None = None

    @property
    def sheet(self) -> str:
        return (self.cell or "").rpartition("!")[0]

    @property
    def column(self) -> str:
        """Gives the cell without its row, as in "Sheet1!B"."""
        return (self.cell or "").rstrip("0123456789")

    def __str__(self) -> str:
        if self.cell and "!" in self.cell:
            return f"{self.file}:{self.cell}"
        if self.cell:
            return f"{self.file}:{self.line}: cell {self.cell}"
        return f"{self.file}:{self.line}" if self.line else str(self.file)


NOWHERE = Place(Path())  # of a warning about the device as a whole


@dataclass(frozen=True)
class Choice:
    """One way to settle a diagnostic: `label` says it in plain words, and `values` says it as keys of the spec.

    The values go into the mapping at the path `at`. A mapping is merged with the one that is there, a list is
    appended to the one that is there, and a text replaces what is there.
    """

    label: str
    values: Mapping[str, SpecValue]
    at: KeyPath = ()

    @property
    def line(self) -> str:
        """Writes the values as a line of YAML, such as `columns: {"Pwr": eirp}`, with the label as a comment."""
        line = ", ".join(f"{key}: {_yaml(value)}" for key, value in self.values.items())
        return f"{line}    # {f'in {key_text(self.at)}: ' if self.at else ''}{self.label}"


@dataclass(frozen=True)
class Diagnostic:
    """One error, or one warning if it has a `code`.

    `cause` says what is wrong, and any mend that needs no YAML, so that the page can show it as it is. A mend in YAML
    is data: `example` is a value that `key` could have, and each of `choices` settles the matter. `key` is like
    "transmitters[2].eirp". `subject` names what a warning is about, where that says more than its place.
    """

    place: Place
    cause: str
    key: str = ""
    code: Code | None = None
    subject: str = ""
    example: str = ""
    choices: Sequence[Choice] = field(default=(), compare=False)

    @property
    def file(self) -> Path:
        return self.place.file

    @property
    def line(self) -> int | None:
        return self.place.line

    @property
    def cell(self) -> str | None:
        return self.place.cell

    @property
    def message(self) -> str:
        """Words the cause and the mend for someone who edits the spec. A warning starts with what it is about."""
        return str(self) if self.code else self._with_mend()

    def __str__(self) -> str:
        if self.subject:
            return f"{self.subject}: {self._with_mend()}"
        if self.place == NOWHERE:
            return self._with_mend()
        return ": ".join(filter(None, (str(self.place), self.key, self._with_mend())))

    def _with_mend(self) -> str:
        text = self.cause
        if self.example and self.cell:
            text += f'; fill it in, like "{self.example}"'
        elif self.example:
            text += f'; add a line like "{self.key.rpartition(".")[2]}: {self.example}"'
        if self.choices:
            which = "one of these lines" if len(self.choices) > 1 else "this line"
            text += f". Write {which} in the spec"
            is_an_entry = not all(isinstance(value, str) for value in self.choices[0].values.values())
            text += ". If the spec already has the key, add the entry there:" if is_an_entry else ":"
            text += "".join(f"\n    {choice.line}" for choice in self.choices)
        return text


def warning(code: Code, cause: str, place: Place = NOWHERE, *choices: Choice, key: str = "") -> Diagnostic:
    """Makes a warning. It is for the lab's eyes, and stops nothing."""
    return Diagnostic(place, cause, key, code, choices=choices)


def key_text(path: KeyPath) -> str:
    """Writes a path as messages do. Items count from 1, as people count them: transmitters[2] is the second."""
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step[:60]}" for step in path)
    return "".join(steps).removeprefix(".")


def _yaml(value: SpecValue) -> str:
    if isinstance(value, str):
        is_plain = re.fullmatch(r"[\w-][\w %/.-]*(?<! )", value) and value != "null" and value[:2] != "- "
        return value if is_plain else json.dumps(value, ensure_ascii=False)
    if isinstance(value, Mapping):
        # A key of the spec stands bare, and a heading of the user's in quotes.
        keys = (key if re.fullmatch("[a-z_]+", key) else json.dumps(key, ensure_ascii=False) for key in value)
        return "{" + ", ".join(f"{key}: {_yaml(each)}" for key, each in zip(keys, value.values(), strict=True)) + "}"
    return "[" + ", ".join(map(_yaml, value)) + "]"


class Error(Exception):
    """Anything that a user can mend. Its text is written for them."""


class InputError(Error):
    """Holds, in `problems`, all the faults that were found in a file and in the files that it names."""

    def __init__(self, *problems: Diagnostic) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
