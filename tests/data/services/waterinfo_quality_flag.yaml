include: gauge_ship.yaml
waterway: {gauge: {file: waterinfo_quality_flag.csv, depth_at_zero: 1.13 m}}
