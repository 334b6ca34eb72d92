include: ship.yaml
waterway: {legs: numeric_name.xlsx}
