# Which new propeller pays for itself on an 86 m ship that keeps its engine and gearbox?
#
# All values are illustrative, also the prices and the trial points in refit_trials.csv. Calibrate on the points first.
format: 1
name: New propeller for an 86 m ship

hull:
  length: 86 m
  beam: 9.5 m
  design_draught: 2.9 m
  block_coefficient: 0.86
  lightship: 520 t
  tunnel_stern: true

# The present propeller. State its real values: with `auto`, the baseline would be a ship that does not exist.
propeller: {series: B, count: 1, blades: 4, diameter: 1.55 m, pitch_ratio: 0.77, area_ratio: 0.85}

engine:
  gear_ratio: 4.5
  gear_ratios: [3.5, 4.0, 4.5, 5.0, 5.5, 6.0]   # the ratios on offer for a new gearbox
  hotel_load: 15 kW
  curve:                    # the maker's limit curve; its last point is the rated power (MCR)
    - {rpm: 650, power: 130 kW, sfc: 226 g/kWh, propeller_sfc: 255 g/kWh}
    - {rpm: 1100, power: 370 kW, sfc: 209 g/kWh, propeller_sfc: 224 g/kWh}
    - {rpm: 1500, power: 590 kW, sfc: 203 g/kWh, propeller_sfc: 209 g/kWh}
    - {rpm: 1800, power: 640 kW, sfc: 208 g/kWh, propeller_sfc: 208 g/kWh}

operation:
  draught: 2.6 m
  speed: 13 km/h
  hours_per_year: 3000 h

waterway:
  depth: 5 m

limits:
  light_draught: 1.6 m      # the propeller must still work at this draught, when the ship is empty

# If the gear ratio is stated, `auto` chooses the pitch that absorbs the engine's power.
variants:
  New open propeller:
    propeller: {pitch_ratio: auto, area_ratio: auto}
    variables: {propeller.diameter: {min: 1.4 m, max: 1.9 m}}
    costs.investment: 30000 EUR
  Propeller in a nozzle:
    propeller: {series: Ka 4-70, pitch_ratio: auto, area_ratio: auto}
    variables: {propeller.diameter: {min: 1.3 m, max: 1.9 m}}
    costs.investment: 90000 EUR
  Nozzle and a new gearbox:
    propeller: {series: Ka 4-70, pitch_ratio: auto, area_ratio: auto}
    engine.gear_ratio: auto
    variables: {propeller.diameter: {min: 1.3 m, max: 1.9 m}}
    costs.investment: 150000 EUR
