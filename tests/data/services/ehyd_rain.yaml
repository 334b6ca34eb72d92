include: gauge_ship.yaml
waterway: {gauge: {file: ehyd_rain.csv, depth_at_zero: 1.13 m}}
