include: ship.yaml
propeller: {series: measured, pitch_ratio: 1.1, area_ratio: 0.7, open_water: {file: curve_reference.csv, columns: {kt: KT n=15, kq: KQ n=15}}}
