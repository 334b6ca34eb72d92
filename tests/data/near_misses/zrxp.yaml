include: ship.yaml
waterway: {gauge: {file: zrxp.zrx, depth_at_zero: 1.13 m, unit: cm}}
