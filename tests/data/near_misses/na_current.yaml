include: ship.yaml
waterway: {legs: na_current.csv}
