format: 1
description: A front that passes round a block, solved in a narrow band
mesh: { lower: [-2, -2], upper: [2, 2], cells: [40, 40] }
hamiltonian: hypot(px, py)
initial: hypot(x + 1, y) - 0.4
obstacle: max(abs(x - 0.2) - 0.2, abs(y) - 0.5)
time: 2.4
narrowBand: true
arrivalTime: true
plot: { show: arrivalTime }
