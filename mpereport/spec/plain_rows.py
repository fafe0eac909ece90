"""Expands bands, antenna options and other short forms, so that the rules and the stored inputs see plain rows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpereport.physics.units import comparable, quantity
from mpereport.spec.configurations import configurations_of, in_each_configuration
from mpereport.spec.groups import name_key
from mpereport.spec.model import DeviceSpec, Separations, Transmitter
from mpereport.spec.notation import StatedPower


def with_plain_rows(spec: DeviceSpec) -> tuple[DeviceSpec, tuple[int, ...]]:
    """Gives the spec with plain rows, and for each of them the index of the typed row that it comes from."""
    typed = [_with_tolerance_apart(_with_band(row)) for row in spec.transmitters]
    configurations = configurations_of(spec, typed)
    expanded = [
        (origin, each)
        for origin, row in _for_each_antenna(typed)
        for each in in_each_configuration(_with_gain_of_each_chain(row), configurations)
    ]
    values = {"transmitters": tuple(row for _, row in expanded), "configurations": configurations or None}
    return _with_separation_on_each_row(spec.model_copy(update=values)), tuple(origin for origin, _ in expanded)


def _with_band(row: Transmitter) -> Transmitter:
    """Gives a row the name and the frequency of its cellular band, and their width, where it states none."""
    band, bandwidth = row.frequencies, None
    if band and row.is_per_megahertz:
        bandwidth = row.bandwidth or quantity(comparable(band.high_mhz - band.low_mhz), "MHz")
    return row.model_copy(update={"name": row.stated_name, "frequency": band, "bandwidth": bandwidth})


def _with_tolerance_apart(row: Transmitter) -> Transmitter:
    """Moves the tolerance of a power such as "18 ± 1.5 dBm" to its own key."""
    if row.power_key is None or row.tolerance_in_power is None:
        return row
    stated: StatedPower = getattr(row, row.power_key)
    # What stands before a tolerance is not yet the tune-up maximum.
    key = "conducted_power" if row.power_key == "tune_up_power" else row.power_key
    apart = {"tune_up_power": None, key: replace(stated, tolerance=None), "tune_up_tolerance": stated.tolerance}
    return row.model_copy(update=apart)


def _for_each_antenna(rows: Sequence[Transmitter]) -> Iterator[tuple[int, Transmitter]]:
    """Makes one row for each of a row's `antennas`, and yields it with the index of the row that it comes from."""
    for index, row in enumerate(_with_radios(rows)):
        if not row.antennas:
            yield index, row
        for antenna in row.antennas or ():
            values = {
                "antennas": None,
                "antenna": antenna.name,
                "antenna_type": antenna.type or row.antenna_type,
                "antenna_gain": antenna.gain,
                "cable_loss": antenna.cable_loss or row.cable_loss,
            }
            yield index, row.model_copy(update=values)


def _with_radios(rows: Sequence[Transmitter]) -> Iterator[Transmitter]:
    """Names the radio of each row that has antenna options and no name, or its options would be added up."""
    with_options = {name_key(row.label) for row in rows if row.antennas and not (row.name or row.radio)}
    counts = Counter(name_key(row.radio_label) for row in rows)
    for number, row in enumerate(rows, start=1):
        if row.name or row.radio or name_key(row.label) not in with_options:
            yield row
        else:
            radio = row.label if counts[name_key(row.label)] == 1 else f"{row.label} #{number}"
            yield row.model_copy(update={"radio": radio})


def _with_gain_of_each_chain(row: Transmitter) -> Transmitter:
    """Gives each chain an antenna with the row's gain, where `mimo` lists no gains."""
    if row.mimo is None or row.mimo.antenna_gains or row.chain_powers is None:
        return row
    mimo = row.mimo.model_copy(update={"antenna_gains": (row.antenna_gain,) * len(row.chain_powers)})
    return row.model_copy(update={"mimo": mimo, "antenna_gain": None})


def _with_separation_on_each_row(spec: DeviceSpec) -> DeviceSpec:
    """Moves the separation to the rows, unless it is still to be found or depends on the exposure category."""
    specs, rows = spec.by_configuration(), []
    for row in spec.transmitters:
        separation = specs[row.configuration[0] if row.configuration else None].separation
        is_placed = row.separation is not None or isinstance(separation, str | Separations)
        rows.append(row if is_placed else row.model_copy(update={"separation": separation}))
    left = spec.separation if isinstance(spec.separation, str | Separations) else None
    return spec.model_copy(update={"transmitters": tuple(rows), "separation": left})
