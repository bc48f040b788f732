format: 1
description: The signed distance to a curve with five petals
mesh: { lower: [-2, -2], upper: [2, 2], cells: [24, 24] }
shape: hypot(x, y) - 1 - 0.3 * cos(5 * atan2(y, x))
plot: { colors: blue-red }
