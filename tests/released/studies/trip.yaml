# A route that spells out defaults, which a later release may change.
format: 1
name: Round trip, small grid
hull: {class: M8, block_coefficient: 0.87, tunnel_stern: true}
propeller: {series: Ka 4-70, diameter: 1.5 m, pitch_ratio: 1.1}
engine: {power: 640 kW, rpm: 1800}
operation: {draught: 2.6 m, return_draught: least, speed: 12 km/h}
waterway:
  legs:
    - {name: River, length: 130 km, depth: 4.2 m, current: 5 km/h}
    - {name: Canal, length: 40 km, depth: 4 m, width: 55 m, speed_limit: 10 km/h, wait: 90 min}
models: {resistance: holtrop-1984, shallow_water: raven-karpov, interaction: michalski}
costs: {time_price: 100.56 EUR/h}
variables:
  propeller.diameter: {min: 1.4 m, max: 1.8 m, steps: 3}
  operation.speed: {min: 10 km/h, max: 13 km/h, steps: 4}
objectives: {minimise: [fuel_kg, time_h]}
search: {sample: 100, generations: 12, population: 16, front_size: 10}
