format: 1
description: A wave at varying speed, with its exact solution; try hjdg converge
mesh: { lower: [0], upper: [2*pi], cells: [20], periodic: [true] }
hamiltonian: sin(x) * p
initial: sin(x)
times: [0, 0.5, 1]
exact: sin(2 * atan(exp(-t) * tan(x / 2)))
