include: gauge_ship.yaml
waterway: {gauge: {file: usgs_codes.rdb, depth_at_zero: 1.13 m}}
