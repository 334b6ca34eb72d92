# Calibrated from 'grid.yaml' on 5 measurements.
# The rms error went from 7.1% to 2.0%.
format: 1
name: Twin screw, small grid
hull: {length: 110 m, beam: 11.4 m, design_draught: 3.5 m, block_coefficient: 0.87, lightship: 880 t}
propeller: {diameter: 1.6 m, pitch_ratio: 0.9, area_ratio: 0.7}
operation: {draught: 2.8 m, speed: 14 km/h}
waterway: {depth: 5 m}
variables:
  propeller.diameter: {min: 1.4 m, max: 2.0 m, steps: 4}
  propeller.pitch_ratio: {min: 0.7, max: 1.1, steps: 3}
  operation.speed: {min: 10 km/h, max: 16 km/h, steps: 4}
objectives:
  minimise: [delivered_power_kw]
  maximise: [speed_m_s]
search: {sample: 200, generations: 12, population: 16, front_size: 10}
models: {viscous_factor: 1.115703, shallow_water_factor: 0.730766}
