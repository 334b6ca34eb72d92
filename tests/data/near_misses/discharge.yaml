include: ship.yaml
waterway: {gauge: {file: discharge.csv, depth_at_zero: 1.13 m, unit: cm}}
