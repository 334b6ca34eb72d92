# A model test, not a study: how well do four methods scale the Victory family of models?
#
#   optiprop tank scale victory.yaml                  predicts the ship from each model
#   optiprop tank scale victory.yaml --to-scale 6     predicts the largest model, which was measured
#
# These are Lap and van Manen's tests of the loaded ship at 16 kn, as Benedek prints them. His 2008 paper gives
# w and t for each scale, and table I of his 1965 paper gives c_T - c_R. The papers do not print the forces.
# The forces below are calculated from c_T = (c_T - c_R)/t, so they carry the rounding error of three digits.
format: 1
name: Victory family, loaded, 16 kn

scale: 1                    # so the diameter below is the ship's; each run gives the scale of its own model
water: {density: 1000 kg/m3, viscosity: 1.139e-6 m2/s}      # assumed; the papers give neither value
propeller: {diameter: 5.3 m}

ship:
  length: 135.562 m
  beam: 18.898 m
  draught: 8.687 m
  block_coefficient: 0.6876
  wetted_surface: 3687 m2
  form_factor: 1            # the papers give no form factor; 1 is Froude's method
  water: {kind: sea}

runs:
  - {scale: 6, speed: 3.36034 m/s, thrust: 2632.3 N, resistance: 1926.8 N, wake_fraction: 0.251}
  - {scale: 18, speed: 1.94009 m/s, thrust: 105.6 N, resistance: 82.685 N, wake_fraction: 0.324}
  - {scale: 23, speed: 1.71631 m/s, thrust: 54.267 N, resistance: 41.948 N, wake_fraction: 0.346}
  - {scale: 30, speed: 1.50279 m/s, thrust: 24.782 N, resistance: 19.231 N, wake_fraction: 0.348}
  - {scale: 40, speed: 1.30145 m/s, thrust: 11.069 N, resistance: 8.8437 N, wake_fraction: 0.367}
  - {scale: 50, speed: 1.16405 m/s, thrust: 5.9746 N, resistance: 4.8155 N, wake_fraction: 0.403}
