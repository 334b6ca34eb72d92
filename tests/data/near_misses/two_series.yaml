hull: {length: 110 m, beam: 11.4 m, design_draught: 2.5 m, block_coefficient: 0.85, lightship: 700 t}
propeller: {diameter: 1.4 m}
operation: {speed: 10 km/h}
waterway:
  gauge: {file: two_series.csv, unit: cm, depth_at_zero: 1 m}
