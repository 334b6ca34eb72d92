include: ship.yaml
waterway: {gauge: {file: waterinfo.csv, depth_at_zero: 1.13 m}}
