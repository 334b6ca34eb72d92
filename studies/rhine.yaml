# Which propeller, draught and speed suit a large Rhine vessel in 5 m of water?
format: 1
name: Large Rhine vessel, twin screw

hull:
  type: cargo
  length: 110 m             # on the waterline
  beam: 11.4 m
  design_draught: 3.5 m
  block_coefficient: 0.87   # at the design draught; illustrative
  lightship: 880 t          # payload is displacement less this
  tunnel_stern: true

propeller:
  series: Ka 4-70           # in a nozzle; or B, for an open propeller
  count: 2
  diameter: 1.6 m
  pitch_ratio: auto         # the best; or a number
  area_ratio: auto          # the least that cavitation allows; or a number

engine:                     # of one shaft; illustrative
  power: 750 kW
  rpm: 1600

operation:
  draught: 2.8 m
  speed: 14 km/h            # through the water; or give `power` or `engine_rpm` in its place
  service_margin: 10 %      # illustrative

waterway:
  depth: 5 m                # add `width` for a canal

limits:
  clearance: 0.3 m          # under the keel, after squat
  depth_froude: 0.7
  light_draught: 1.8 m      # Rijkswaterstaat's empty draught for this class; the propellers must work there
  stopping: rhine
  # brake_power_kw: {max: 900}    # any result can be bounded

# `evaluate` takes the design above, `sweep` the steps below, and `optimise` the ranges.
variables:
  propeller.diameter: {min: 1.2 m, max: 2.4 m, steps: 61}
  operation.draught: {min: 1.8 m, max: 3.5 m, steps: 18}
  operation.speed: {min: 8 km/h, max: 18 km/h, steps: 21}

objectives:
  minimise: [delivered_power_kw]
  maximise: [speed_m_s, payload_t]

search:
  seed: 1
