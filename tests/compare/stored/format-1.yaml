format: 1
report: {number: 26-0001-01, revision: A, section: Appendix C, notes: ["A <note> & more"], lab: {name: Example Test Lab}}
device: {name: Example Gateway, model: GW-1}
separation: 20 cm
rules: [fcc-exemption, ised-issue6-mpe]
transmitters:
  - {name: LTE, frequency: 699-716 MHz, conducted_power: 23 ± 1 dBm, antenna_gain: 2 dBi, note: Declared.}
  - {name: WLAN, frequency: 2412-2462 MHz, conducted_power: 15 dBm, mimo: {antenna_gains: [3 dBi, 4 dBi]}}
  - {name: Key fob, frequency: 433.92 MHz, field_strength: 70 dBµV/m, measurement_distance: 3 m}
simultaneous: [[LTE, WLAN]]
