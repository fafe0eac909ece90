# A tri-band 4×4 access point. The workbook has a sheet for each radio, and the gains of two antenna options.
device:
  name: Example Access Point
  model: AP-430
  fcc_id: XXX-AP430
separation: 30 cm
transmitters:
  - {table: "tables/access-point.xlsx#2.4 GHz", radio: 2.4 GHz}
  - {table: "tables/access-point.xlsx#5 GHz", radio: 5 GHz}
  - {table: "tables/access-point.xlsx#6 GHz", radio: 6 GHz}
gains: tables/access-point.xlsx#Antennas
simultaneous: all
