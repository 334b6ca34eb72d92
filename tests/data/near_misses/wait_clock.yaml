include: ship.yaml
waterway: {legs: wait_clock.csv}
