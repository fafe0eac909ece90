"""The warnings about a device as a whole. Each kind of assessment, and each method, gives its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpereport.diagnostics import Code, Diagnostic, warning
from mpereport.rules.assessment import Assessment, separations_of
from mpereport.rules.scenario import LEAST_SEPARATION_CM
from mpereport.rules.source import FIELD_STRENGTH_FROM_MHZ, Source
from mpereport.spec.model import DeviceSpec


def device_warnings(
    spec: DeviceSpec, sources: Sequence[Source], assessments: Sequence[Assessment]
) -> Iterator[Diagnostic]:
    yield from _about_category(spec, assessments)
    yield from _about_arrays(sources)
    yield from _about_rows(sources, any(each.judges_sar for each in assessments))
    for rule in (assessment.rule for assessment in assessments):
        for other in (each for each in rule.never_with if each in spec.rules):
            cause = f"a filing may use {rule.id} or {other}, but not both; keep one"
            yield warning(Code.MIXED_GUIDANCE, cause, key="rules")


def _about_category(spec: DeviceSpec, assessments: Sequence[Assessment]) -> Iterator[Diagnostic]:
    closest_cm = min(separations_of(*assessments), default=0)
    if spec.device.category == "portable" and closest_cm >= LEAST_SEPARATION_CM:
        message = f"the device is declared portable, but is used at {LEAST_SEPARATION_CM} cm or more; check both values"
        yield warning(Code.PORTABLE_AT_A_DISTANCE, message, key="device.category")


def _about_arrays(sources: Sequence[Source]) -> Iterator[Diagnostic]:
    arrays = (source.transmitter.mimo for source in sources)
    if any(each and each.signals in ("cdd", "beamforming") and len(set(each.antenna_gains)) > 1 for each in arrays):
        cause = "for cdd or beamforming with unequal antennas, the highest gain is used"
        mend = "this was not checked against KDB 662911 D01, so compare it with your own copy"
        yield warning(Code.UNCONFIRMED_RULE, f"{cause}; {mend}")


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
