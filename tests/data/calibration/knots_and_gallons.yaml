hull: {length: 52 ft, beam: 14 ft, design_draught: 4 ft, block_coefficient: 0.5}
propeller: {count: 1, diameter: 30 in}
engine: {power: 160 hp, rpm: 2400}
operation: {speed: 7 kn}
