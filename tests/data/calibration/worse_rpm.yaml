format: 1
hull: {length: 109 m, beam: 11.4 m, design_draught: 3.6 m, block_coefficient: 0.89, lightship: 800 t, tunnel_stern: true}
propeller: {series: B, count: 1, blades: 4, diameter: 1.8 m, pitch: 1450 mm, area_ratio: 0.75}
engine: {power: 1118 kW, rpm: 1600, gear_ratio: 4.5, sfc: 208 g/kWh}
operation: {draught: 2.8 m, speed: 16.2 km/h}
waterway: {depth: 6.5 m}
