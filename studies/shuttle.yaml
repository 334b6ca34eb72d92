# Which drive suits a container shuttle on a canal: diesel, diesel-electric or battery?
#
# The ship, the route, the prices and the investments are illustrative.
format: 1
name: Canal shuttle

hull:
  length: 90 m
  beam: 10.5 m
  design_draught: 3.2 m
  block_coefficient: 0.87
  lightship: estimate       # an estimate, so that the weight follows the propulsion plant of each variant

propeller: {series: Ka 4-70, count: 2, diameter: 1.5 m}
engine: {power: 350 kW, rpm: 1800, hotel_load: 20 kW, stage: stage-v}

operation:
  draught: 2.4 m
  speed: 9 km/h
  round_trip: true
  service_margin: 15 %
  port_time: 6 h
  hours_per_year: 5000 h

waterway:
  legs:
    - {name: Canal, length: 40 km, depth: 4 m, width: 50 m, wait: 1 h}
    - {name: Harbour, length: 20 km, depth: 6 m, charge: true}    # a battery starts full, and is charged here

variants:
  Diesel-electric:
    engine: {drive: diesel-electric, generators: [430 kW, 250 kW, 130 kW]}
    costs.investment: 250000 EUR
  Battery:
    engine: {drive: battery, battery: {reserve: 20 %}}
    # The investment leaves out the battery, because `battery_price` already enters the cost of each year.
    costs: {electricity_price: 0.25 EUR/kWh, battery_price: 300 EUR/kWh, investment: 150000 EUR}
  HVO:
    engine.fuel: hvo-used-oil
    costs.fuel_price: 1500 EUR/t
