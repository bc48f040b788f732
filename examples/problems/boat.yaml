format: 1
description: A boat in a river with an island, against a gusting wind
mesh: { lower: [0, -1], upper: [4, 1], cells: [32, 16] }
dynamics: [ux + 0.5 * (1 - y^2), uy + wind]
control:
  ux, uy: { radius: 1 }
disturbance:
  wind: [-0.2, 0.2]
target: hypot(x - 3.4, y) - 0.25
obstacle: hypot(x - 2, y) - 0.35
time: 2.5
plot: { show: arrivalTime, trace: [[0.6, 0.1]] }
