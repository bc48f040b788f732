format: 1
description: The states from which one aircraft can force a collision with another
mesh: { lower: [-6, -10, 0], upper: [20, 10, 2*pi], cells: [13, 10, 12], periodic: [false, false, true] }
axes: [x, y, psi]
parameters: { speed: 5 }
dynamics:
  - speed * (cos(psi) - 1) + a * y
  - speed * sin(psi) - a * x
  - b - a
control: { a: [-1, 1] }
disturbance: { b: [-1, 1] }
goal: avoid
target: hypot(x, y) - 5
time: 2.8
plot: { slice: { psi: pi / 2 } }
