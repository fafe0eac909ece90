"""Checks one row: that its keys fit together, and that values which are valid alone agree with each other."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from mpereport.diagnostics import Choice, Code, Diagnostic
from mpereport.physics import aperture
from mpereport.physics.units import Quantity, decibels, magnitude
from mpereport.spec import bounds, notation
from mpereport.spec.cellular import LINKS
from mpereport.spec.groups import name_key
from mpereport.spec.model import Aperture
from mpereport.spec.notation import CONDUCTED_POWERS, IN_PLACE_OF_A_POWER, NOT_SUPPLIED, POWER_KEYS, Band
from mpereport.spec.parsing import Row
from mpereport.spec.text import quoted

NEED_A_POWER = (
    *("tune_up_tolerance", "duty_cycle", "cable_loss", "measured_power", "power_limit"),
    *("antenna_gain", "antennas", "array_gain", "mimo", "aperture", "granted_gain", "bandwidth"),
)
_MOST_ANTENNAS_WITH_CDD = 4  # KDB 662911 D01 gives no array gain of 0 dB for more
LEAST_AGREEMENT = 0.75  # of a stated efficiency with the one that the gain gives; this is about 1.2 dB
_LEAST_USUAL_EFFICIENCY = 0.25
_CHECK_THE_DISH = "check the diameter, the gain and the frequency"


def check_row(row: Row) -> Iterator[Diagnostic]:
    """Yields the errors and the warnings of one row."""
    for check in (_check_power, _check_bandwidth, _check_gain, _check_antenna_options, _check_mimo, _check_fields):
        yield from check(row)
    yield from _check_aperture(row)
    yield from _check_link(row)
    if row.value.frequency:
        yield from _check_frequency(row, row.value.frequency)
    if row.has("field_strength"):
        yield from _check_field_strength(row)


def powers_of(row: Row) -> list[str]:
    """Lists the keys with which a row states its power. There should be one."""
    return [key for key in (*POWER_KEYS, *IN_PLACE_OF_A_POWER) if row.has(key)]


def has_faulty_label(row: Row) -> bool:
    """Tells whether the row may have a label that could not be read, so that nothing can refer to it."""
    return row.is_faulty("name", "radio") or (not row.value.name and row.is_faulty("band", "frequency"))


def _check_power(row: Row) -> Iterator[Diagnostic]:
    if row.lacks(*POWER_KEYS, *IN_PLACE_OF_A_POWER):
        yield row.fault([], "has no power; add conducted_power, eirp, erp, field_strength or measured_fields")
    powers = powers_of(row)
    if len(powers) > 1:
        yield row.fault([powers[1]], f"{' and '.join(powers)} are given together; keep one")
    elif powers and powers[0] in IN_PLACE_OF_A_POWER:
        for key in filter(row.has, (*NEED_A_POWER, "measured_sar")):
            yield row.fault([key], f"is not applied to {powers[0]}, which counts as it is stated; remove it")
    elif powers:
        yield from _check_tolerance(row, powers[0])
        if powers[0] not in CONDUCTED_POWERS:
            yield from _check_radiated_power(row, powers[0])
        if row.value.chain_powers and not 2 <= len(row.value.chain_powers) <= bounds.MIMO_ANTENNAS:
            cause = f"needs from 2 to {bounds.MIMO_ANTENNAS} powers"
            yield row.fault(["chain_powers"], cause, example="[17 dBm, 17.5 dBm]")


def _check_bandwidth(row: Row) -> Iterator[Diagnostic]:
    band = row.value.frequency
    if row.value.is_per_megahertz and row.lacks("bandwidth") and band and len(band.ends) == 1:
        yield row.fault(["bandwidth"], "is missing, and a power per MHz needs it", example="500 MHz")
    # A table may give the bandwidth of every row, but where it is typed, the "/MHz" may have been forgotten.
    is_typed = row.has("bandwidth") and not row.node.place.cell
    if is_typed and row.value.power_key and not row.value.is_per_megahertz:
        yield row.fault(
            ["bandwidth"], 'goes with a power per MHz, like "11 dBm/MHz"; correct the power, or remove this'
        )


def _check_tolerance(row: Row, power: str) -> Iterator[Diagnostic]:
    if row.has("tune_up_tolerance") and row.value.tolerance_in_power is not None:
        yield row.fault(["tune_up_tolerance"], f"{power} has a tolerance inside it too; keep one")
    elif power == "tune_up_power" and row.value.tune_up_tolerance not in (None, 1):
        cause = "is in tune_up_power already; remove it, or give the power before the tolerance as conducted_power"
        yield row.fault(["tune_up_tolerance"], cause)


def _check_radiated_power(row: Row, power: str) -> Iterator[Diagnostic]:
    if row.has("measured_power"):
        cause = f"goes with conducted_power; remove it, and give the higher value as {power}"
        yield row.fault(["measured_power"], cause)
    if isinstance(row.value.antenna_gain, str):
        yield row.fault(["antenna_gain"], f"is {NOT_SUPPLIED}, but {power} includes an antenna; give conducted_power")
    if row.has("antennas"):
        yield row.fault(["antennas"], f"would not change {power}, which includes one antenna; give conducted_power")


def _check_gain(row: Row) -> Iterator[Diagnostic]:
    if row.has("array_gain") and row.has("mimo"):
        yield row.fault(["array_gain"], "is calculated from mimo, and both are given; keep one")
    elif row.has("array_gain") and row.lacks("antenna_gain", "antennas"):
        yield row.fault(["array_gain"], "is added to antenna_gain, which is missing; add that, or remove this")


def _check_antenna_options(row: Row) -> Iterator[Diagnostic]:
    if not row.has("antennas"):
        return
    for key in filter(row.has, ("antenna_gain", "antenna")):
        yield row.fault(["antennas"], f"replaces {key}, and both are given; keep one")
    seen = set()
    for option in row.parts(row.value.antennas, "antennas"):
        if name := option.value.name:
            if name_key(name) in seen:
                yield option.fault(["name"], f"{quoted(name)} is given twice; give each antenna its own name")
            seen.add(name_key(name))


def _check_mimo(row: Row) -> Iterator[Diagnostic]:
    if row.value.mimo is None:
        return
    mimo = row.part(row.value.mimo, "mimo")
    gains, chains = len(mimo.value.antenna_gains or ()), len(row.value.chain_powers or ())
    if mimo.lacks("antenna_gains"):
        if row.lacks("chain_powers") or row.value.lacks_an_antenna:
            yield mimo.fault(["antenna_gains"], "is missing", example="[3 dBi, 4 dBi]")
    elif mimo.has("antenna_gains") and (other := next(filter(row.has, ("antenna_gain", "antennas")), None)):
        yield mimo.fault([], f"replaces {other}, and both are given; keep one")
    elif gains and not 2 <= gains <= bounds.MIMO_ANTENNAS:
        yield mimo.fault(["antenna_gains"], f"needs from 2 to {bounds.MIMO_ANTENNAS} gains", example="[3 dBi, 4 dBi]")
    elif gains and chains and gains != chains:
        yield mimo.fault(
            ["antenna_gains"], f"has {gains} gains for {chains} chain_powers; give one gain for each chain"
        )
    count = gains or chains
    if mimo.value.signals == "cdd" and count > _MOST_ANTENNAS_WITH_CDD:
        cause = f"cdd holds for up to {_MOST_ANTENNAS_WITH_CDD} antennas, and there are {count}"
        yield mimo.fault(["signals"], f"{cause}; write correlated, or give antenna_gain with array_gain")
    if count and (mimo.value.streams or 0) > count:
        yield mimo.fault(["streams"], f"is more than the {count} antennas can carry; write {count} or less")


def _check_fields(row: Row) -> Iterator[Diagnostic]:
    if row.has("measurement_distance") and row.lacks("field_strength"):
        yield row.fault(["measurement_distance"], "goes with field_strength; remove it, or use separation")
    for position in row.parts(row.value.measured_fields, "measured_fields"):
        if position.lacks("e", "h"):
            yield position.fault([], 'has no field; give e, like "2.1 V/m", or h, like "0.45 A/m"')


def _check_aperture(row: Row) -> Iterator[Diagnostic]:
    """Checks that a dish's diameter, gain and frequency can belong to one antenna."""
    dish, band = row.value.aperture, row.value.frequencies
    if dish is None or row.has(*IN_PLACE_OF_A_POWER):
        return
    if other := next(filter(row.has, ("mimo", "array_gain")), None):
        yield row.fault([other], "does not apply to one aperture; give the antenna's whole gain as antenna_gain")
    elif row.lacks("antenna_gain", "antennas") or row.value.lacks_an_antenna:
        yield row.fault(["antenna_gain"], "is missing: a dish needs the gain of the antenna", example="43.2 dBi")
    if not dish.diameter:
        return
    if dish.feed_diameter and dish.feed_diameter >= dish.diameter:
        yield row.fault(["aperture", "feed_diameter"], "is not less than the diameter of the reflector; check its unit")
    for gain in row.value.gains:
        if band and gain and not isinstance(gain, str):
            yield from _check_efficiency(row, dish, gain, band.low_mhz)


def _check_efficiency(row: Row, dish: Aperture, gain: Quantity, frequency_mhz: float) -> Iterator[Diagnostic]:
    """Refuses an efficiency over 1, and warns of a low one, since the density in the near field goes with it."""
    needed = aperture.efficiency_needed(gain, dish.diameter, frequency_mhz)
    stated = magnitude(dish.efficiency) if dish.efficiency else None
    the_gain = f'a gain of "{decibels(gain):.4g} dBi"'
    cause = f"{the_gain} with this diameter means an efficiency of {100 * needed:.3g} %"
    if needed > 1:
        cause = f"is too small for {the_gain}, which would need an efficiency of {needed:.0%}"
        yield row.fault(["aperture", "diameter"], f"{cause}; {_CHECK_THE_DISH}")
    elif needed < _LEAST_USUAL_EFFICIENCY:
        yield row.warning(Code.DOUBTFUL_APERTURE, "aperture", f"{cause}, which is unusually low; {_CHECK_THE_DISH}")
    elif stated and stated < LEAST_AGREEMENT * needed:
        mend = "the stated efficiency is used, so check it"
        yield row.warning(Code.DOUBTFUL_APERTURE, "aperture", f"{cause}, but {100 * stated:.3g} % is stated; {mend}")


# Slips: values that disagree with their row's name, or have two readings beside its other keys.

_SUB_GHZ, _ISM_2400, _UWB, _WLAN_5000 = Band(750, 960), Band(2400, 2500), Band(3100, 10600), Band(4900, 7125)
# The words for each technology, and the bands in MHz in which it may operate somewhere in the world.
_TECHNOLOGIES = {
    r"802\.?11[a-z]*|wlan|wi.?fi|u.?nii|v?ht|he|eht": (_SUB_GHZ, _ISM_2400, _WLAN_5000, Band(57000, 71000)),
    r"bluetooth|bt?le|bt|edr": (_ISM_2400,),
    r"802\.?15|zig.?bee|thread": (Band(169, 960), _ISM_2400, _UWB),
    r"uwb": (_UWB,),
    r"lte|gsm|e?gprs|w?cdma|umts|nb.?iot|nr(?!\.| \d+$)|cellular": (Band(380, 7125), Band(24250, 71000)),
    r"lora(?:wan)?|sigfox": (Band(137, 1020), Band(1600, 2500)),
    r"nfc": (Band(13, 14.1),),
}
_WLAN_BAND_WORDS = {r"(?<![\d.])2[.,]4": _ISM_2400, r"(?<![\d.,])[56](?:[.,]\d+)? ?(?:g|/)": _WLAN_5000}
_USUAL_CHANNELS = (_ISM_2400, Band(5150, 5925))  # whose numbers in GHz are seldom meant as MHz


def _check_link(row: Row) -> Iterator[Diagnostic]:
    """Sees to it that a row takes the frequencies of a cellular band for one link, which is not guessed."""
    band, link, named = row.value.cellular_band, row.value.link, row.value.named_links
    if band and link and named and link not in named:
        yield row.fault(["link"], f"is {link}, but the name or the band says {named[0]}; correct one of them")
    elif band and row.lacks("frequency", "link") and len(named) > 1 and band.uplink != band.downlink:
        cause = (
            f"is missing, and the row names both the uplink ({band.uplink}) and the downlink ({band.downlink}); "
            "give each link that the device transmits its own row, or state the link"
        )
        choices = [Choice(f"The device transmits the {each}", {"link": each}, row.path) for each in LINKS]
        yield row.fault(["link"], cause, *(() if row.node.place.cell else choices))
    elif band and row.lacks("frequency") and row.value.is_downlink and not band.is_downlink_confirmed:
        cause = f"the downlink of band {band.number}, {band.downlink}, was not checked against 3GPP TS 36.104"
        yield row.warning(Code.UNCONFIRMED_RULE, "frequency", f"{cause}; check it, and state it as the frequency")


def _check_frequency(row: Row, stated: Band) -> Iterator[Diagnostic]:
    """Holds a frequency against the cellular band or the technology that its row names."""
    in_name, in_radio = _technologies(row.value.label), _technologies(row.value.radio or "")
    named = in_name or in_radio
    bands = [band for each in named.values() for band in each]
    as_ghz = Band(stated.low_mhz * 1000, stated.high_mhz * 1000)
    is_in_ghz = not _fits(stated.ends, bands) and _fits([as_ghz.low_mhz], [*bands, *_USUAL_CHANNELS])
    if is_in_ghz and named:
        cause = f"{quoted(next(iter(named)))} does not operate at {stated}; the number seems to be in GHz"
        yield row.fault(["frequency"], f'{cause}, so write "{as_ghz}", or correct the unit of the column')
    elif is_in_ghz:
        cause = f"{stated} is in the HF range; if this is a WLAN or Bluetooth channel, write it in GHz"
        yield row.warning(Code.DOUBTFUL_FREQUENCY, "frequency", cause)
    elif band := row.value.cellular_band:
        links = row.value.links
        if not any(band.frequencies(link).contains(stated) for link in links):
            cause = (
                f"{stated} is not inside the {links[0]} of {quoted(band.name)}, which is {band.frequencies(links[0])}"
            )
            yield row.warning(Code.BAND_MISMATCH, "frequency", f"{cause}; the stated frequency is used, so check it")
    elif in_name and not _fits(stated.ends, bands):
        cause = f"{quoted(row.value.label)} does not usually operate at {stated}"
        yield row.warning(Code.DOUBTFUL_FREQUENCY, "frequency", f"{cause}; the stated frequency is used, so check it")


@lru_cache
def _technologies(label: str) -> Mapping[str, Sequence[Band]]:
    """Finds each word for a technology, with its bands. A label such as "WLAN 5 GHz" narrows them."""
    found: dict[str, Sequence[Band]] = {}
    for words, bands in _TECHNOLOGIES.items():
        if word := re.search(rf"(?<![a-z])(?:{words})(?![a-z])", label, re.IGNORECASE):
            narrowed = [band for pattern, band in _WLAN_BAND_WORDS.items() if re.search(pattern, label, re.IGNORECASE)]
            found[word[0]] = narrowed if narrowed and _WLAN_5000 in bands else bands
    return found


def _fits(frequencies_mhz: Sequence[float], bands: Sequence[Band]) -> bool:
    return all(any(band.low_mhz <= each <= band.high_mhz for band in bands) for each in frequencies_mhz)


def _check_field_strength(row: Row) -> Iterator[Diagnostic]:
    """Refuses a percentage or a level that has two readings, since a field goes with the root of the power."""
    tolerance, duty = (row.node.at(key).text or "" for key in ("tune_up_tolerance", "duty_cycle"))
    if row.value.tune_up_tolerance not in (None, 1) and notation.is_percentage(tolerance):
        cause = f"{quoted(tolerance)} could be a percentage of the field or of the power"
        yield row.fault(["tune_up_tolerance"], f"{cause}; write the tolerance in dB")
    if row.value.duty_cycle not in (None, 1) and notation.is_in_decibels(duty):
        cause = f"{quoted(duty)} beside a field strength could be 20 log or 10 log of the duty cycle"
        yield row.fault(["duty_cycle"], f'{cause}; write the duty cycle like "25 %"')
