include: gauge_ship.yaml
waterway: {gauge: {file: usgs_water_data_api.csv, depth_at_zero: 1.13 m}}
