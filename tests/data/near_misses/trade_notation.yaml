hull: {length: 55 ft, beam: 12 ft, design_draught: 2 ft 3 in, displacement: 66000 lb}
propeller: {diameter: 18 in, count: 1, pitch: 12 in}
engine: {power: 50 hp, rpm: 3000, gear_ratio: "2:1"}
operation: {speed: 4 mph}
