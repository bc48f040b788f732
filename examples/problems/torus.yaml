format: 1
description: The signed distance to a torus; write .vtu to see it in ParaView
mesh: { lower: [-2, -2, -1], upper: [2, 2, 1], cells: [10, 10, 5] }
parameters: { ring: 1.2, tube: ring / 3 }
shape: (hypot(x, y) - ring)^2 + z^2 - tube^2
exact: hypot(hypot(x, y) - ring, z) - tube
