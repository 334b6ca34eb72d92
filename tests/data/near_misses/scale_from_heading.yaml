include: ship.yaml
propeller: {series: measured, pitch_ratio: 1.1, area_ratio: 0.7, open_water: {file: scale_from_heading.csv, columns: {kt: KT n=10, kq: KQ n=10}}}
