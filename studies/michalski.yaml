# How do wake, thrust deduction and hull efficiency change with speed and depth in Michalski's method?
#
# `optiprop sweep michalski.yaml` tabulates the method with and without its poles, and draws both in interaction.png.
format: 1
name: Michalski's parent hull

hull: {length: 80 m, beam: 8.89 m, design_draught: 1.25 m, block_coefficient: 0.587, midship_coefficient: 0.981}
# The paper gives no propeller. This is the diameter that optiprop assumes, so the paper's ratios r and s are 1.
propeller: {count: 2, diameter: 0.875 m, pitch_ratio: 0.9, area_ratio: 0.55}
operation: {speed: 12 km/h}
waterway: {depth: 2.5 m}
models: {interaction: michalski}

variables:
  models.interaction: {values: [michalski, michalski-published]}
  waterway.depth: {values: [1.875 m, 2.5 m, 3.75 m, 5 m, 10 m]}     # h/T is 1.5, 2, 3, 4 and 8
  operation.speed: {min: 1 km/h, max: 32 km/h, steps: 311}

plots: [interaction]
