# Written into the lab's own Word form, with its cover, styles and numbering. Build it with -f docx.
report:
  number: 26-0518-01
  date: 18 May 2026
  word_template: lab/example-form.docx
  fields: {project: P-0518}
  signatures: [{role: Prepared by}, {role: Approved by}]
device:
  name: Example Thermostat
  model: TH-30
  applicant: Example Radio Ltd
  fcc_id: XXX-TH30
separation: 20 cm
transmitters:
  - {name: WLAN 2.4 GHz, frequency: 2412-2462 MHz, conducted_power: 18 ± 1 dBm, antenna_gain: 2.5 dBi}
  - {name: Thread, frequency: 2405-2480 MHz, conducted_power: 8 ± 1 dBm, antenna_gain: 1 dBi}
simultaneous: all
