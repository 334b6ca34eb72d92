include: gauge_ship.yaml
waterway: {gauge: {file: usgs_two_sites.rdb, depth_at_zero: 1.13 m, station: "09999992"}}
