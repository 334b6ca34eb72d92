include: ship.yaml
waterway: {gauge: {file: thousands_gauge.csv, depth_at_zero: 1.13 m}}
