include: gauge_ship.yaml
waterway: {gauge: {file: zrxp_two_exchange_numbers.zrx, depth_at_zero: 1.13 m}}
