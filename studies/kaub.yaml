# Which propeller diameter best balances fuel against days lost to low water, over 26 real years at Kaub?
#
# A large propeller saves fuel, but a small one can sail at lower water. The water levels are real, and
# kaub_durations.csv names their source. The ship, the legs and the prices are illustrative.
format: 1
name: Low water at Kaub, 2000-2025

hull:
  length: 110 m
  beam: 11.4 m
  design_draught: 3.5 m
  block_coefficient: 0.87
  lightship: 880 t
  tunnel_stern: true        # in tunnels, the propellers work down to a draught of their diameter / 1.1

propeller: {series: Ka 4-70, count: 2, diameter: 1.7 m, pitch_ratio: 1.1}
engine: {power: 640 kW, sfc: 205 g/kWh, hotel_load: 25 kW}

operation:
  speed: 14 km/h            # the ship sails slower where the depth or its power does not allow this speed
  return_draught: least     # the ship returns in ballast, at the least draught that the propellers allow
  port_time: 48 h
  service_margin: 10 %      # for fouling, wind and steering

waterway:
  gauge:
    file: kaub_durations.csv   # a duration table; a file of dated readings also works
    unit: cm
    depth_at_zero: 1.13 m   # the fairway depth, which limits the draught, is the gauge reading plus this value
    flood_mark: 640 cm      # shipping stops above this gauge reading
  legs:                     # mean depths on the median day; they are greater than the fairway depth
    - {name: Lower Rhine, length: 170 km, depth: 5.5 m, current: 4 km/h, slope: 0.16 m/km, follows_gauge: true}
    - {name: Middle Rhine, length: 130 km, depth: 4.2 m, current: 5 km/h, slope: 0.25 m/km, follows_gauge: true}

variables:
  propeller.diameter: {min: 1.2 m, max: 2.2 m, steps: 21}
  propeller.pitch_ratio: {min: 0.8, max: 1.4, steps: 13}

objectives:
  minimise: [fuel_kg_per_t]
  maximise: [worst_year_navigable_share]
