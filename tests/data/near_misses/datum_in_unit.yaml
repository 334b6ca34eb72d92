include: ship.yaml
waterway: {gauge: {file: datum_in_unit.csv, depth_at_zero: 1.13 m, unit: cm}}
