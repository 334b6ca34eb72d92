include: ship.yaml
waterway: {legs: german_legs.csv}
