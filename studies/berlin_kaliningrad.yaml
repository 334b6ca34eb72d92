# How deep and how fast should a passenger ship be on the Berlin-Kaliningrad waterway?
#
# All values are illustrative. The lengths and depths of the Polish reaches are second-hand, and hold at mean water.
# The depth of the Noteć is assumed. Currents and lock times are left out, because the study has no figures for them.
# At mean low water, the Warta is only 1.0 m deep. To try that, add --set "waterway.legs[0].depth=1.0 m".
format: 1
name: Passenger ship, Berlin-Kaliningrad (illustrative)

# Michalski's parent hull is 80 m long, but the canal's locks take only 57.4 x 9.6 m. So this ship is shorter.
# It has the beam of the parent hull, and the same displacement for each metre of length.
hull: {length: 56 m, beam: 8.89 m, design_draught: 0.95 m, displacement: 365 t, tunnel_stern: true}
propeller: {series: B, count: 2, diameter: 0.8 m, pitch_ratio: 0.9, area_ratio: auto}
engine: {power: 120 kW, hotel_load: 15 kW}
operation: {speed: 7 km/h, service_margin: 10 %}

waterway:
  slope: 0 m/km             # left out, like the currents; the route climbs to the canal and then descends
  legs:                     # the speed limit of 8 km/h rests on one source
    - {name: Warta, length: 68.2 km, depth: 1.8 m, speed_limit: 8 km/h}
    - {name: Noteć, length: 187.2 km, depth: 1.5 m, speed_limit: 8 km/h}            # the depth is assumed
    - {name: Bydgoszcz Canal, length: 24.5 km, depth: 1.4 m, speed_limit: 8 km/h}   # 1.4 to 2.0 m deep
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
