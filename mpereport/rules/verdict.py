"""Verdicts, and the one comparison that decides them."""

from collections.abc import Iterable
from enum import StrEnum

FLOAT_ERROR = 1e-9


class Verdict(StrEnum):
    """The verdicts stand in order, with the worst first."""

    FAIL = "fail"
    EVALUATION_REQUIRED = "evaluation_required"
    CONDITIONAL = "conditional"
    PASS = "pass"
    EXEMPT = "exempt"
    NOT_APPLICABLE = "not_applicable"


NOT_SHOWN_TO_COMPLY = (Verdict.FAIL, Verdict.EVALUATION_REQUIRED)


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=list(Verdict).index, default=Verdict.NOT_APPLICABLE)


def is_within(ratio: float) -> bool:
    """A ratio of exactly 1 complies."""
    return ratio <= 1 + FLOAT_ERROR


def is_under(ratio: float) -> bool:
    return ratio < 1 - FLOAT_ERROR


def pass_or_fail(ratio: float) -> Verdict:
    return Verdict.PASS if is_within(ratio) else Verdict.FAIL
