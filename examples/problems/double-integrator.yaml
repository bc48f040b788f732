format: 1
description: Where a mass under a bounded force can stop near the origin in time
mesh: { lower: [-2, -2], upper: [2, 2], cells: [24, 24] }
axes: [x, v]
dynamics: [v, u]
control: { u: [-1, 1] }
target: hypot(x, v) - 0.3
times: [0, 0.5, 1, 1.5]
plot: { trace: [[-0.6, 0]] }
