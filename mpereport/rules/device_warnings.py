"""The warnings about a device as a whole. Each kind of assessment, and each method, gives its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpereport.diagnostics import NOWHERE, Choice, Code, Diagnostic, warning
from mpereport.rules.assessment import Assessment, separations_of
from mpereport.rules.scenario import LEAST_SEPARATION_CM
from mpereport.rules.source import FIELD_STRENGTH_FROM_MHZ, Source
from mpereport.spec.groups import groups_of, radios_by_configuration
from mpereport.spec.model import DeviceSpec


def device_warnings(
    spec: DeviceSpec, sources: Sequence[Source], assessments: Sequence[Assessment]
) -> Iterator[Diagnostic]:
    yield from _about_radios(spec)
    yield from _about_category(spec, assessments)
    yield from _about_arrays(sources)
    yield from _about_rows(sources, any(each.judges_sar for each in assessments))
    for rule in (assessment.rule for assessment in assessments):
        for other in (each for each in rule.never_with if each in spec.rules):
            cause = f"a filing may use {rule.id} or {other}, but not both; keep one"
            yield warning(Code.MIXED_GUIDANCE, cause, key="rules")


def _about_radios(spec: DeviceSpec) -> Iterator[Diagnostic]:
    radios = radios_by_configuration(spec)
    if spec.simultaneous is None and max(map(len, radios)) > 1:
        cause = "there are several radios, and the spec does not say whether they transmit at the same time"
        choices = (Choice("They all do", {"simultaneous": "all"}), Choice("None of them do", {"simultaneous": "none"}))
        yield warning(Code.SIMULTANEOUS_UNDECLARED, cause, NOWHERE, *choices, key="simultaneous")
    has_shared_radio = any(len(rows) > 1 for each in radios for rows in each.values())
    if spec.are_all_simultaneous and has_shared_radio and not groups_of(spec) and not spec.transmitters[0].radio:
        cause = "no ratios were added, because rows with the same name count as one radio"
        mend = "if they transmit at the same time, give each row its own radio"
        yield warning(Code.ONE_RADIO, f"{cause}; {mend}", key="simultaneous")


def _about_category(spec: DeviceSpec, assessments: Sequence[Assessment]) -> Iterator[Diagnostic]:
    closest_cm = min(separations_of(*assessments), default=0)
    if spec.device.category == "portable" and closest_cm >= LEAST_SEPARATION_CM:
        message = f"the device is declared portable, but is used at {LEAST_SEPARATION_CM} cm or more; check both values"
        yield warning(Code.PORTABLE_AT_A_DISTANCE, message, key="device.category")


def _about_arrays(sources: Sequence[Source]) -> Iterator[Diagnostic]:
    arrays = (source.transmitter.mimo for source in sources)
    if any(each and each.signals in ("cdd", "beamforming") and len(set(each.antenna_gains)) > 1 for each in arrays):
        yield warning(
            Code.UNCONFIRMED_RULE,
            "for cdd or beamforming with unequal antennas, the highest gain is used; "
            "this was not checked against KDB 662911 D01, so compare it with your own copy",
        )


def _about_rows(sources: Sequence[Source], is_sar_judged: bool) -> Iterator[Diagnostic]:
    for source in (each for each in sources if each.is_coil_by_field_strength):
        cause = f"below {FIELD_STRENGTH_FROM_MHZ} MHz, a field strength at a distance does not show the near field"
        yield source.warning(Code.NEAR_FIELD, f"{cause}; give measured_fields, or conducted_power, in its place")
    for source in (each for each in sources if each.is_over_granted_gain):
        cause = "the antenna gain exceeds the gain that the module's grant allows, so the grant may not cover it"
        yield source.warning(Code.OVER_GRANTED_GAIN, f"{cause}; use a smaller antenna, or file a permissive change")
    for source in sources:
        if source.is_measured_above_tune_up:
            message = "the measured power exceeds the maximum tune-up power, so the measured power is used"
            yield replace(source.warning(Code.MEASURED_ABOVE_TUNE_UP, message), key="measured_power")
        if source.transmitter.measured_sar is not None and not is_sar_judged:
            message = "the measured SAR is printed, but it does not affect the result; only the FCC exemptions use it"
            yield source.warning(Code.SAR_NOT_USED, message)
