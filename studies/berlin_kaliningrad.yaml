# How deep can the passenger ship be for the Berlin-Kaliningrad waterway, and how fast is it there?
#
# Illustrative throughout. Lengths and depths are second-hand figures for the Polish reaches at mean
# water. The Noteć's depth is assumed, and currents and lock times are left out for want of figures.
# At mean low water the Warta has only 1.0 m: try --set "waterway.legs[0].depth=1.0 m".
format: 1
name: Passenger ship, Berlin-Kaliningrad (illustrative)

# Michalski's parent hull is 80 m long, and the canal's locks take 57.4 x 9.6 m. So this ship is
# shortened to fit them, with the parent's beam and the same displacement for each metre of length.
hull: {length: 56 m, beam: 8.89 m, design_draught: 0.95 m, displacement: 365 t, tunnel_stern: true}
propeller: {series: B, count: 2, diameter: 0.8 m, pitch_ratio: 0.9, area_ratio: auto}
engine: {power: 120 kW, hotel_load: 15 kW}
operation: {speed: 7 km/h, service_margin: 10 %}

waterway:
  slope: 0 m/km             # left out like the currents; the route climbs to the canal and then descends
  legs:                     # one source gives a limit of 8 km/h
    - {name: Warta, length: 68.2 km, depth: 1.8 m, speed_limit: 8 km/h}
    - {name: Noteć, length: 187.2 km, depth: 1.5 m, speed_limit: 8 km/h}            # depth assumed
    - {name: Bydgoszcz Canal, length: 24.5 km, depth: 1.4 m, speed_limit: 8 km/h}   # 1.4 to 2.0 m
    - {name: Brda, length: 14.4 km, depth: 1.4 m, speed_limit: 8 km/h}
    - {name: Vistula, length: 115 km, depth: 1.4 m, speed_limit: 8 km/h}

limits:
  block_coefficient: {min: 0.55, max: 0.88}

variables:
  hull.design_draught: {min: 0.8 m, max: 1.25 m, steps: 19}
  propeller.diameter: {min: 0.6 m, max: 1.2 m, steps: 13}
  propeller.pitch_ratio: {min: 0.6, max: 1.4, steps: 9}
  operation.speed: {min: 5 km/h, max: 8 km/h, steps: 7}

objectives:
  minimise: [fuel_kg, time_h]
