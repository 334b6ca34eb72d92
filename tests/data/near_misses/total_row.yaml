include: ship.yaml
waterway: {legs: total_row.csv}
