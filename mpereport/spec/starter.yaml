# yaml-language-server: $schema=mpereport.schema.json
# Change the values, then run: mpereport build <this file>. Every quantity needs its unit.

report:                           # all optional
  number: 00-0000-00
  revision: A
  # date: 1 January 2027          # printed as typed
  # section: Appendix C           # subsections are then C.1, C.2, ...
  # lab: {name: Example Test Lab, logo: logo.png}
  signatures: [{role: Prepared by}, {role: Reviewed by}]

device:                           # all optional
  name: Example Gateway
  model: EX-100
  fcc_id: XXX-EX100

separation: 20 cm                 # from the antenna to people
exposure: general                 # or occupational
rules: [fcc-mpe]                  # "mpereport rules" lists them

transmitters:                     # or a table, as in "transmitters: powers.xlsx"
  - name: WLAN 2.4 GHz
    frequency: 2412-2462 MHz
    conducted_power: 18 dBm       # or eirp, erp or field_strength
    tune_up_tolerance: 1.5 dB
    antenna_gain: 3 dBi           # or dBd, linear, or "not supplied"
    # cable_loss: 0.5 dB
    # duty_cycle: 25 %
  - name: Bluetooth
    frequency: 2402-2480 MHz
    eirp: 10 dBm

simultaneous: all                 # or none, or groups: [[WLAN 2.4 GHz, Bluetooth]]
