include: ship.yaml
waterway: {gauge: {file: spaced_comma.txt, depth_at_zero: 1.13 m, unit: cm}}
