hull: {length: 86 m, beam: 9.5 m, design_draught: 2.9 m, block_coefficient: 0.86, lightship: 520 t, tunnel_stern: true}
propeller: {diameter: 1.5 m}
operation: {draught: 2.5 m, speed: 12 km/h}
waterway: {gauge: {file: f11_durations.csv, depth_at_zero: 1.13 m}}
