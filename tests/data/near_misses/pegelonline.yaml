include: ship.yaml
waterway: {gauge: {file: pegelonline.json, depth_at_zero: 1.13 m, unit: cm}}
