"""What an assessment finds, whatever the kind of rule."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple

from mpereport.diagnostics import Diagnostic
from mpereport.physics.expression import Symbol
from mpereport.physics.far_field import FREQUENCY, RATIO
from mpereport.physics.formula import Working
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict, pass_or_fail

Basis = Literal["none", "stated", "mpe", "fields", "route", "sar", "estimate"]  # the method, as templates know it


class Obstacle(StrEnum):
    """Says why a calculation does not apply."""

    PORTABLE = "portable"
    FREQUENCY = "frequency"
    DISTANCE = "distance"
    NEAR_FIELD = "near_field"
    NO_ANTENNA = "no_antenna"
    NO_POWER = "no_power"
    ONE_FIELD = "one_field"
    BODY_PART = "body_part"
    FIELD_STRENGTH = "field_strength"


class Quotient(NamedTuple):
    """Names the two symbols whose quotient is a finding's ratio."""

    value: Symbol
    limit: Symbol


@dataclass(frozen=True, eq=False)
class Finding:
    """One source, judged in one way. This class is a source that no method applies to; each method has a subclass."""

    source: Source
    verdict: Verdict
    working: Working

    basis: ClassVar[Basis] = "none"
    is_inverse_square: ClassVar[bool] = False  # whether the ratio falls with the square of the distance
    keeps_its_term: ClassVar[bool] = False  # whether its ratio is whole, though it needs an evaluation

    @property
    def title(self) -> str | None:
        """Names the method, where the rule has a name for it."""
        return None

    @property
    def weight(self) -> float | None:
        """Gives the factor that the quotient is multiplied by in a sum, if there is one."""
        return None

    @property
    def is_squared(self) -> bool:
        """Tells whether the ratio is the square of the quotient, as it is for a field."""
        return False

    @property
    def is_in_near_field(self) -> bool:
        """Tells whether a far-field formula was used closer than λ/2π."""
        return False

    @cached_property
    def ratio(self) -> float | None:
        return self.working.get(RATIO)

    @property
    def quotient(self) -> Quotient | None:
        return None

    @property
    def frequency_mhz(self) -> float:
        return self.working.get(FREQUENCY) or self.source.band.low_mhz

    @property
    def has_frequency(self) -> bool:
        return self.source.transmitter.frequency is not None

    def ratio_at(self, distance_cm: float) -> float:
        """Gives the ratio at another distance. It stays as it is unless the method knows how it falls."""
        return self.ratio or 0

    def record_fields(self) -> dict[str, object]:
        """Gives the fields that this method adds to a row of the results JSON."""
        return {}

    def warnings(self) -> Iterable[Diagnostic]:
        return ()


@dataclass(frozen=True, eq=False)
class StatedRatio(Finding):
    """A source that states its own fraction of the limit: a result from elsewhere, or a reserve for a host."""

    basis = "stated"
    title = "Stated ratio"


def stated_ratio(source: Source) -> StatedRatio | None:
    if source.transmitter.exposure_ratio is None:
        return None
    working = source.working.given({RATIO: source.transmitter.exposure_ratio})
    return StatedRatio(source, pass_or_fail(working[RATIO]), working)
