format: 1
description: Two fronts that merge, on a mesh that refines at the kink
mesh: { lower: [-2, -1.5], upper: [2, 1.5], cells: [16, 12] }
parameters: { gap: 0.7, radius: 0.4 }
hamiltonian: hypot(px, py)
initial: min(hypot(x - gap, y), hypot(x + gap, y)) - radius
times: [0, 0.3, 0.6]
adapt: { levels: 2 }
plot: { mesh: true }
