"""What one assessment is given: the sources, the groups that transmit at once, and the conditions of exposure."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mpereport.physics.units import Quantity, quantity
from mpereport.rules.source import RowId, Source
from mpereport.spec.groups import PlainGroup
from mpereport.spec.model import DeviceSpec
from mpereport.spec.value_types import BodyPart, Reflection, Tier

LEAST_SEPARATION_CM = 20  # 47 CFR 2.1091(b): closer than this, a device is portable


@dataclass(frozen=True)
class RadioGroup:
    """Lists the rows of each radio in a group. `id` is the number of the plain group, counted from 0."""

    id: int
    radios: tuple[tuple[RowId, ...], ...]
    configuration: str | None = None
    combination: str | None = None

    @property
    def rows(self) -> list[RowId]:
        return [row for radio in self.radios for row in radio]


@dataclass(frozen=True)
class Scenario:
    sources: tuple[Source, ...]
    groups: tuple[RadioGroup, ...]
    exposure: Tier
    reflection: Reflection
    body_parts: tuple[BodyPart, ...]  # those of all configurations; each source has its own
    is_declared_portable: bool
    antenna_spacing: Quantity | None

    def is_portable(self, source: Source) -> bool:
        return self.is_declared_portable or source.body_part == "implant" or source.separation_cm < LEAST_SEPARATION_CM

    def beside(self, source: Source) -> list[Source]:
        """Lists the sources that are in one configuration with this one."""
        (configuration, *_) = source.transmitter.configuration or (None,)
        return [each for each in self.sources if each.transmitter.is_in(configuration)]

    def at_distance(self, distance_cm: float) -> "Scenario":
        """Moves each source whose exposure is calculated. Any other keeps the separation that it was stated for."""
        distance = quantity(distance_cm, "cm")
        sources = (each.at_separation(distance) if each.has_power else each for each in self.sources)
        return replace(self, sources=tuple(sources))


def scenario_of(
    spec: DeviceSpec, sources: Sequence[Source], groups: Sequence[PlainGroup], rule_id: str, exposure: Tier
) -> Scenario:
    """Keeps the rows that are assessed under this rule, and the groups that still have two radios among them."""
    kept = {source.id: source for source in sources if source.transmitter.is_under(rule_id)}
    radio_groups = []
    for number, group in enumerate(groups):
        radios = [tuple(RowId(row) for row in rows if row in kept) for rows in group.members.values()]
        if sum(map(bool, radios)) > 1:
            radio_groups.append(RadioGroup(number, tuple(filter(None, radios)), group.configuration, group.combination))
    return Scenario(
        sources=tuple(kept.values()),
        groups=tuple(radio_groups),
        exposure=exposure,
        reflection=spec.reflection,
        body_parts=tuple(dict.fromkeys(each.body_part for each in spec.by_configuration().values())),
        is_declared_portable=spec.device.category == "portable",
        antenna_spacing=spec.antenna_spacing,
    )
