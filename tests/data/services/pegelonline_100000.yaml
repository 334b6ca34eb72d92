include: gauge_ship.yaml
waterway: {gauge: {file: pegelonline_100000.csv, depth_at_zero: 1.13 m, unit: cm}}
