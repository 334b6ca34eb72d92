include: ship.yaml
waterway: {gauge: {file: usgs_rdb.txt, depth_at_zero: 1.13 m, unit: ft, columns: {level: '1_00065_00003'}}}
