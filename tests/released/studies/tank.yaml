# Illustrative.
format: 1
name: Twin-screw model
scale: 16
propeller:
  count: 2
  diameter: 0.1 m
  open_water: {series: B, blades: 4, pitch_ratio: 0.9, area_ratio: 0.7}
ship: {length: 110 m, beam: 11.4 m, draught: 2.8 m, block_coefficient: 0.86, wetted_surface: 1620 m2, form_factor: 1.2}
runs:
  - {speed: 0.83 m/s, resistance: 10.2 N, thrust: 12.8 N, wake_fraction: 0.30}
  - {speed: 0.97 m/s, resistance: 14.0 N, thrust: 17.7 N, wake_fraction: 0.29}
  - {speed: 1.11 m/s, resistance: 18.9 N, thrust: 24.0 N, wake_fraction: 0.29}
