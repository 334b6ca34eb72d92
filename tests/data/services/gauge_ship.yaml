# The files in this folder are made up, in the layouts of gauge services.
hull: {length: 85 m, beam: 9.5 m, design_draught: 2.9 m, block_coefficient: 0.85, lightship: 500 t}
propeller: {diameter: 1.5 m}
operation: {speed: 11 km/h}
