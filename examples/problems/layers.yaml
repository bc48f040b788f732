format: 1
description: First arrivals through layered ground, with speeds from a CSV file
mesh: { lower: [0, -2], upper: [6, 0], cells: [30, 10] }
axes: [x, z]
tables:
  c: { file: layers.csv, layout: points }
speed: c(z)
source: [[0.2, 0]]
plot: { trace: [[3, 0], [5.8, 0]] }
