hull: {length: 110 m, beam: 11.4 m, design_draught: 2.5 m, block_coefficient: 0.85, lightship: 700 MT}
propeller: {diameter: 1.4 m}
operation: {speed: 12 km/h}
limits: {payload: 2500 MT}
