hull: {length: 80 m, beam: 9.5 m, design_draught: 2.5 m, block_coefficient: 0.86, lightship: 450 t, tunnel_stern: true}
propeller: {diameter: 1.3 m}
operation: {speed: 10 km/h}
waterway:
  gauge: {file: gauge_date_in_three_columns.csv, depth_at_zero: 1.5 m}
