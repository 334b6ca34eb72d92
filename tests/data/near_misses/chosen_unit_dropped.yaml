include: ship.yaml
waterway: {legs: {file: chosen_unit_dropped.csv, columns: {length: 'Länge [km]', depth: 'Tiefe [dm unter GlW]'}}}
