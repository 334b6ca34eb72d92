include: ship.yaml
waterway: {gauge: {file: ehyd_prose_header.csv, depth_at_zero: 1.13 m, unit: cm}}
