include: ship.yaml
waterway: {legs: hash_header.txt}
