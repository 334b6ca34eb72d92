# Which needs less power: open or ducted propellers, and one screw or two?
#
# In optiprop's methods, a nozzle changes neither the wake nor the thrust deduction. The methods also disagree most
# for a single screw. So the difference between one screw and two is less certain than the difference
# between open and ducted propellers.
format: 1
name: Open or ducted, one screw or two

hull: {length: 110 m, beam: 11.4 m, design_draught: 3.5 m, block_coefficient: 0.87, lightship: 880 t}

propeller:
  series: B
  count: 2
  diameter: 1.6 m
  pitch_ratio: auto         # each arrangement gets its own best pitch
  area_ratio: auto          # an open propeller gets the least blade area that cavitation allows

operation: {draught: 2.8 m, speed: 14 km/h}
waterway: {depth: 5 m}

variables:
  propeller.series: {values: [B, Ka 4-70]}
  propeller.count: {values: [1, 2]}
  # All four arrangements have the same range of diameters, which is illustrative.
  propeller.diameter: {min: 1.3 m, max: 1.8 m, steps: 11}
  operation.speed: {min: 9 km/h, max: 17 km/h, steps: 17}

objectives:
  minimise: [brake_power_kw]
  maximise: [speed_m_s]

plots: [choices]            # saves the Pareto front of each arrangement as choices.png
