include: ship.yaml
waterway: {legs: comment_row.csv}
