"""Results data from a file is checked before it is believed. Fields that a later version adds are let through."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from mpereport.report.record import RECORD_FORMAT, Record
from mpereport.rules.verdict import Verdict


class _Shape(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)


class _Judged(_Shape):
    verdict: Verdict = Field(strict=False)
    ratio: float | None = Field(ge=0)


class _Row(_Judged):
    name: str


class _Sum(_Judged):
    members: list[str]


class _Assessment(_Shape):
    rule: str
    verdict: str
    transmitters: list[_Row]
    simultaneous: list[_Sum]


class _Transmitter(_Shape):
    name: str
    frequency_mhz: list[float] = Field(min_length=1)


class _Inputs(_Shape):
    report: dict[str, Any]
    device: dict[str, Any]
    transmitters: list[_Transmitter]
    simultaneous: list[dict[str, list[int]]] = []


class _Results(_Shape):
    format: int
    verdict: str
    assessments: list[_Assessment]
    inputs: _Inputs


def checked(data: Any) -> Record:
    """Raises ValueError."""
    if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > RECORD_FORMAT:
        raise ValueError("was written by a later version; upgrade mpereport")
    try:
        results = _Results.model_validate(data)
    except ValidationError:
        results = None
    if results is None or not _is_consistent(results):
        raise ValueError("does not hold one report's whole results; build it again")
    return {key: value for key, value in data.items() if key != "warnings"}


def _is_consistent(results: _Results) -> bool:
    rows, groups = len(results.inputs.transmitters), results.inputs.simultaneous
    return all(0 <= row < rows for group in groups for member in group.values() for row in member) and all(
        (len(each.transmitters), len(each.simultaneous)) == (rows, len(groups)) for each in results.assessments
    )
