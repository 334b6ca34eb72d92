# Variants, on a route whose legs take the waterway's width.
format: 1
name: Canal trip with variants
hull: {length: 86 m, beam: 9.5 m, design_draught: 2.9 m, block_coefficient: 0.86, lightship: 520 t, tunnel_stern: true}
propeller: {diameter: 1.5 m}
engine: {power: 400 kW, rpm: 1800}
operation: {draught: 2.5 m, speed: 10 km/h}
waterway:
  width: 55 m
  legs: [{length: 40 km, depth: 4 m}, {length: 20 km, depth: 4.5 m, width: 80 m}]
variants:
  Nozzle: {propeller.series: Ka 4-70, costs.investment: 60000 EUR}
  Slower: {operation.speed: 9 km/h}
