# Which design draught suits a passenger ship of fixed displacement in 1.8 m of water?
#
# A deeper hull has room for larger propellers and can be finer, but it has less water under its keel.
# The dimensions are those of Michalski's parent hull. All other values are illustrative.
format: 1
name: Shallow-draught passenger ship

hull:
  length: 80 m
  beam: 8.89 m
  design_draught: 1.25 m
  displacement: 521.4 t     # the block coefficient follows from this; or state it, and let the beam follow

propeller: {series: B, count: 2, blades: 4, diameter: 0.875 m, pitch_ratio: 0.9, area_ratio: auto}
operation: {speed: 9 km/h}  # no draught is given, so the ship floats at its design draught
waterway: {depth: 1.8 m}

limits:
  block_coefficient: {min: 0.55, max: 0.85}

variables:
  hull.design_draught: {min: 0.85 m, max: 1.45 m, steps: 25}
  propeller.diameter: {min: 0.55 m, max: 1.05 m, steps: 26}
  propeller.pitch_ratio: {min: 0.6, max: 1.4, steps: 17}
  operation.speed: {min: 6 km/h, max: 11 km/h, steps: 11}

objectives:
  minimise: [delivered_power_kw]
  maximise: [speed_m_s]
