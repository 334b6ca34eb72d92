# The workload of the benchmarks and of many tests: open propellers, no engine, and a grid of four variables.
format: 1
name: Large Rhine vessel, twin screw

hull:
  length: 110 m             # on the waterline
  beam: 11.4 m
  design_draught: 3.5 m
  block_coefficient: 0.87   # at the design draught; illustrative
  lightship: 880 t          # payload is displacement less this

propeller:
  series: B                 # or, in a nozzle: Ka 3-65, Ka 4-70, Ka 5-75
  count: 2
  blades: 4
  diameter: 1.6 m
  pitch_ratio: 0.9          # or auto, for the best
  area_ratio: 0.7           # or auto, for the least that cavitation allows

operation:
  draught: 2.8 m
  speed: 14 km/h            # through the water; or give `power` in its place

waterway:
  depth: 5 m                # add `width` for a canal

limits:
  clearance: 0.3 m          # under the keel, after squat
  depth_froude: 0.7
  # brake_power_kw: {max: 900}    # any result can be bounded

# `evaluate` takes the design above, `sweep` the steps below, and `optimise` the ranges.
variables:
  propeller.diameter: {min: 1.2 m, max: 2.0 m, steps: 17}
  propeller.pitch_ratio: {min: 0.6, max: 1.4, steps: 17}
  operation.draught: {min: 1.8 m, max: 3.5 m, steps: 18}
  operation.speed: {min: 8 km/h, max: 18 km/h, steps: 21}

objectives:
  minimise: [delivered_power_kw]
  maximise: [speed_m_s, payload_t]

search:
  seed: 1
