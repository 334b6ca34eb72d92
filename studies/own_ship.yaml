# How much fuel does this ship really burn, according to its tonnage certificate and its on-board log?
#
# The ship, its certificate and its log in own_ship_log.csv are all made up. Calibrate the study on that log first.
format: 1
name: MS Example

hull:
  length: 109 m
  beam: 11.4 m
  tonnage: own_ship_tonnage.csv
  tunnel_stern: true

# The propeller and engine as built. The rpm in the log is useful only with the real pitch and gear ratio.
propeller: {series: Ka 4-70, count: 1, diameter: 1.75 m, pitch_ratio: 1.08, area_ratio: 0.95}
engine: {power: 1250 kW, rpm: 1600, gear_ratio: 4.5}

operation: {draught: 2.8 m, speed: 13 km/h}
waterway: {depth: 5 m}
