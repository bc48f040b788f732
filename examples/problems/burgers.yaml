format: 1
description: Burgers' equation in 2D, just after kinks have formed
mesh: { lower: [-2, -2], upper: [2, 2], cells: [20, 20], periodic: [true, true] }
hamiltonian: (px + py + 1)^2 / 2
initial: -cos(pi * (x + y) / 2)
time: 1.5 / pi^2
plot: { title: Burgers' equation }
