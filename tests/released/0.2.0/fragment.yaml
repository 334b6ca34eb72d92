# From the test 'Twin-screw model', by ittc-78.
# w and t belong to 2 propeller(s) of 1.6 m.
# Name this file under `include:` in a study; the study's own keys win.
format: 1
propeller: {series: B, blades: 4, pitch_ratio: 0.9, area_ratio: 0.7}
measured:
  interaction: {wake_fraction: 0.27601, thrust_deduction: 0.20904, speed: 3.88 m/s, depth: deep, draught: 2.8 m}
  resistance:
    draught: 2.8 m
    curve:
    - {speed: 3.32 m/s, resistance: 29079 N}
    - {speed: 3.88 m/s, resistance: 40866.9 N}
    - {speed: 4.44 m/s, resistance: 56777.1 N}
