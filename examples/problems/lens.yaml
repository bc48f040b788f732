format: 1
description: Rays that bend round a slow lens
mesh: { lower: [-2, -1.5], upper: [2, 1.5], cells: [24, 18] }
speed: 1 - 0.6 * exp(-3 * (x^2 + y^2))
source: [[-1.6, 0]]
plot: { trace: [[1.8, 0.2], [1.8, 1], [1.8, -0.6]] }
