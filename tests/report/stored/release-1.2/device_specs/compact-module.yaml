# The compact style for a module that is sold without an antenna.
report: {style: compact}
separation: 20 cm
simultaneous: all
transmitters:
  - {band: LTE 2, tune_up_power: 24 dBm, antenna_gain: not supplied}
  - {name: Reserve for the host, exposure_ratio: 20 %}
