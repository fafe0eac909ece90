# Two models of a made-up terminal, built from certified modules. Radios of different models are never added.
report:
  purpose: Class II permissive change, to use the modules together in a new host.
device:
  name: Example payment terminal
  model: [PT-10W, PT-10C]
  applicant: Example Radio Ltd
  modules:
    - {name: Example WLAN module, fcc_id: XXX-WM1, report: R-41}
    - {name: Example LTE module, fcc_id: XXX-LM2, report: R-77}
separation: 20 cm
configurations: [PT-10W, PT-10C]
simultaneous: all
combinations: [CA_2A-12A]
defaults: {rows: "LTE*", radio: cellular, configuration: PT-10C}
transmitters:
  - {name: WLAN, frequency: 2412-2462 MHz, tune_up_power: 19 dBm, antenna_gain: 2 dBi, granted_gain: 3 dBi}
  - {band: LTE 2, tune_up_power: 24 dBm, antenna_gain: 3 dBi, granted_gain: 8 dBi}
  - {band: LTE 12, tune_up_power: 24 dBm, antenna_gain: 1 dBi, granted_gain: 5 dBi}
