# The compact style, with two rules, two configurations, band combinations and a table of gains.
report: {style: compact, purpose: A new host for two certified modules.}
device:
  name: Example router
  model: [RT-1, RT-1X]
  hmn: RT-1
  modules: [{name: Example LTE module, fcc_id: XXX-LM2}]
rules: [fcc-mpe, ised-issue6-exemption]
separation: 20 cm
configurations: [{name: Indoor}, {name: Outdoor, separation: 40 cm}]
simultaneous: all
combinations: [CA_2A-12A, DC_2A_n71A]
gains: [{frequency: 600-2000 MHz, antenna_gain: 2 dBi}]
transmitters:
  - {band: LTE 2, radio: cellular, tune_up_power: 23 dBm, granted_gain: 8 dBi}
  - {band: LTE 12, radio: cellular, tune_up_power: 23 dBm}
  - {band: n71, radio: cellular, tune_up_power: 23 dBm}
  - {name: WLAN, frequency: 5955-6415 MHz, eirp: 5 dBm/MHz, bandwidth: 80 MHz, configuration: Indoor}
