include: gauge_ship.yaml
waterway: {gauge: {file: ehyd_monthly_maxima.csv, depth_at_zero: 1.13 m}}
