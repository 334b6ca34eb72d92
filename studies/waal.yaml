# Which propeller and gear suit a round trip on the Waal with a timetable, and how much fuel does an hour cost?
#
# The ship, its engines and the timetable are illustrative. The legs are rounded means, made for this study, of
# the scenario Rotterdam2Lobith of TUDelft-CITG/OpenTNSim. That scenario is partly the output of a model.
format: 1
name: Round trip on the Waal

hull: {length: 110 m, beam: 11.4 m, design_draught: 3.5 m, block_coefficient: 0.87, lightship: 880 t}
propeller: {series: Ka 4-70, count: 2, diameter: 1.5 m, pitch_ratio: 1.1}

engine:                     # each propeller has one such engine
  power: 500 kW
  rpm: 1800
  gear_ratio: auto          # optiprop matches the gear at full power; or write a number, or make it a variable
  sfc: 205 g/kWh
  hotel_load: 25 kW

operation:
  draught: 3.2 m            # upstream, loaded
  return_draught: 2.1 m     # downstream, partly loaded
  arrival_time: 15 h        # for both ways together; the speed on each leg is planned for the least fuel
  min_speed: 6.5 km/h       # the least speed at which the ship still steers
  service_margin: 10 %      # for fouling, wind and steering

waterway:
  slope: 0.1 m/km           # illustrative
  legs:                     # upstream from Gorinchem, at a discharge of 2,000 m3/s at Lobith
    - {name: km 0-3, length: 3 km, depth: 6.7 m, current: 0.7 m/s}
    - {name: km 3-11, length: 8 km, depth: 6.1 m, current: 0.8 m/s}
    - {name: km 11-20, length: 9 km, depth: 5.4 m, current: 0.9 m/s}
    - {name: km 20-41, length: 21 km, depth: 6.0 m, current: 1.1 m/s}
    - {name: km 41-61, length: 20 km, depth: 5.7 m, current: 1.1 m/s}
    - {name: km 61-69, length: 8 km, depth: 5.6 m, current: 1.1 m/s}
    - {name: km 69-72, length: 3 km, depth: 5.1 m, current: 1.0 m/s}
    - {name: km 72-91, length: 19 km, depth: 5.5 m, current: 1.1 m/s}

limits:
  trial: {speed: 13 km/h, depth: 5 m}

variables:
  propeller.diameter: {min: 1.3 m, max: 1.8 m, steps: 6}
  propeller.pitch_ratio: {min: 0.8, max: 1.4, steps: 7}
  operation.arrival_time: {min: 12 h, max: 20 h, steps: 9}

objectives:
  minimise: [fuel_kg, time_h]
