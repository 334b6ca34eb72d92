include: ship.yaml
waterway: {legs: formula.xlsx}
