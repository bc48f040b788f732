format: 1
description: A dip that turns a quarter of the way round a disk of triangles
mesh:
  disk: { radius: 1, size: 0.15 }
hamiltonian: x * py - y * px
initial: 0.5 - exp(-20 * ((x - 0.4)^2 + y^2))
time: pi / 2
exact: &exact 0.5 - exp(-20 * ((x - 0.4 * cos(t))^2 + (y - 0.4 * sin(t))^2))
boundary: { dirichlet: *exact }
plot: { mesh: true }
