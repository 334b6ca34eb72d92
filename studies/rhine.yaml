# Which propeller, draught and speed suit a large Rhine vessel in 5 m of water?
format: 1
name: Large Rhine vessel, twin screw

hull:
  type: cargo
  length: 110 m             # on the waterline
  beam: 11.4 m
  design_draught: 3.5 m
  block_coefficient: 0.87   # at the design draught; illustrative
  lightship: 880 t          # the weight of the empty ship; the payload is the displacement less this weight
  tunnel_stern: true

propeller:
  series: Ka 4-70           # a propeller in a nozzle; write B for an open propeller
  count: 2
  diameter: 1.6 m
  pitch_ratio: auto         # optiprop chooses the pitch of least fuel; or write a number
  area_ratio: auto          # optiprop chooses the least blade area that cavitation allows; or write a number

engine:                     # each propeller has one such engine; illustrative
  power: 750 kW
  rpm: 1600

operation:
  draught: 2.8 m
  speed: 14 km/h            # through the water; or give `power` or `engine_rpm` instead
  service_margin: 10 %      # illustrative

waterway:
  depth: 5 m                # add `width` for a canal

limits:
  clearance: 0.3 m          # the least under-keel clearance, after squat
  depth_froude: 0.7
  light_draught: 1.8 m      # the propellers must work at Rijkswaterstaat's empty draught for this class
  stopping: rhine
  # brake_power_kw: {max: 900}    # any result can have a constraint

# `evaluate` computes the baseline design above. `sweep` tries every step below, and `optimise` searches the ranges.
variables:
  propeller.diameter: {min: 1.2 m, max: 2.4 m, steps: 61}
  operation.draught: {min: 1.8 m, max: 3.5 m, steps: 18}
  operation.speed: {min: 8 km/h, max: 18 km/h, steps: 21}

objectives:
  minimise: [delivered_power_kw]
  maximise: [speed_m_s, payload_t]

search:
  seed: 1
