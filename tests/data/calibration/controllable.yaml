hull: {length: 86 m, beam: 9.5 m, design_draught: 2.9 m, block_coefficient: 0.86, tunnel_stern: true}
propeller: {diameter: 1.3 m, pitch_ratio: 0.85, area_ratio: 0.7, controllable_pitch: true}
engine: {power: 350 kW}
operation: {draught: 2.3 m, speed: 11 km/h}
waterway: {depth: 5 m}
