# How many barges, at which draught and speed, suit a pushed convoy on a river like the middle Danube?
#
# The pusher, the route and the prices are illustrative.
format: 1
name: Pushed convoy on a river

hull:                       # the pusher; its draught does not follow the barges
  length: 35 m
  beam: 11 m
  design_draught: 1.9 m
  block_coefficient: 0.72
  tunnel_stern: true

convoy:
  barge: Europa II          # a class of barge; or write a section with the barge's dimensions
  abreast: 2
  in_line: 2

propeller: {series: Ka 4-70, count: 2, diameter: 1.8 m}
engine: {power: 1200 kW, rpm: 1600, hotel_load: 40 kW}

operation:
  draught: 2.3 m            # the draught of the barges
  speed: 11 km/h
  return_draught: least     # the barges return empty, without ballast
  service_margin: 15 %
  port_time: 48 h
  hours_per_year: 8064 h    # Panteia's figure for a convoy of four barges

waterway:
  legs:
    - {name: Lower reach, length: 300 km, depth: 6 m, current: 3 km/h, slope: 0.04 m/km}
    - {name: Shallow reach, length: 200 km, depth: 3.4 m, width: 250 m, current: 4.5 km/h, slope: 0.08 m/km}

limits:
  stopping: rhine
  stopping_margin: 12 %
  length_m: {max: 200 m}    # the greatest length that the river's bends allow
  beam_m: {max: 23 m}

variables:
  convoy.abreast: [1, 2, 3]
  convoy.in_line: [1, 2, 3]
  operation.draught: {min: 1.5 m, max: 3.1 m, steps: 17}
  operation.speed: {min: 8 km/h, max: 14 km/h, steps: 13}

objectives:
  minimise: [cost_eur_per_t]
