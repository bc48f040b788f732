format: 1
description: The signed distance to a circle, from a function that is not one
mesh: { lower: [-2, -2], upper: [2, 2], cells: [16, 16] }
shape: (x^2 + y^2 - 1) * (2 + sin(x + y))
exact: hypot(x, y) - 1
