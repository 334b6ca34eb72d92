# Which propeller and engine suit a 110 m Rhine tanker that sails from Rotterdam to Basel and back?
#
# The ranges are far wider than any yard would consider. So the constraints and the costs must decide the answer.
format: 1
name: Rhine tanker, Rotterdam to Basel

hull:
  length: 110 m
  beam: 11.45 m
  design_draught: 3.5 m
  block_coefficient: 0.88   # illustrative
  lightship: 1000 t         # about van Dorsser's weight for a double-hull tanker; it scales when the engine varies
  tunnel_stern: true

propeller: {series: Ka 4-70, count: 1, diameter: 1.75 m}    # pitch and blade area are `auto`

engine:                     # all illustrative
  power: 1300 kW
  rpm: 1600
  idle_rpm: 600
  hotel_load: 25 kW
  gear_ratios: [3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5, 7.0]     # `auto` picks one ratio, and fits the pitch to it
  curve:                    # a limit curve as a maker prints it; it is scaled when `engine.power` varies
    - {rpm: 600, power: 260 kW, sfc: 224 g/kWh, propeller_sfc: 245 g/kWh}
    - {rpm: 1000, power: 760 kW, sfc: 206 g/kWh, propeller_sfc: 218 g/kWh}
    - {rpm: 1300, power: 1170 kW, sfc: 199 g/kWh, propeller_sfc: 206 g/kWh}
    - {rpm: 1600, power: 1300 kW, sfc: 204 g/kWh, propeller_sfc: 204 g/kWh}

operation:
  draught: 2.6 m            # upstream, loaded for ordinary water; illustrative
  speed: 13 km/h
  return_draught: least     # the ship returns in ballast, at the least draught that the propeller allows
  service_margin: 15 %      # illustrative

waterway:
  legs:                     # slopes are rounded from gauge heights, where these exist; all else is illustrative
    - {name: Waal, length: 140 km, depth: 5.5 m, current: 3.5 km/h, slope: 0.08 m/km}
    - {name: Lower Rhine, length: 205 km, depth: 5 m, current: 4.5 km/h, slope: 0.17 m/km}
    - {name: Middle Rhine, length: 130 km, depth: 4.2 m, current: 5.5 km/h, slope: 0.26 m/km}
    - {name: Upper Rhine, length: 190 km, depth: 4.2 m, current: 5 km/h, slope: 0.15 m/km}
    - {name: Canalised Rhine, length: 165 km, depth: 6 m, current: 2.5 km/h, slope: 0 m/km, wait: 7 h}

limits:
  stopping: rhine           # the ship must stop within 480 m when it heads downstream at the design draught
  stopping_margin: 22 %     # the Rhine rule's own trials were 12 and 22 % longer than calculated
  light_draught: 1.8 m      # Rijkswaterstaat's draught for an empty ship of this class
  trial: {speed: 13 km/h, depth: 5 m, draught: 3.5 m}

costs:
  engine_price: 300 EUR/kW  # illustrative

variables:
  propeller.diameter: {min: 1.2 m, max: 2.6 m, steps: 29}
  engine.power: {min: 300 kW, max: 2500 kW, steps: 45}

objectives:
  minimise: [cost_eur_per_tkm]
