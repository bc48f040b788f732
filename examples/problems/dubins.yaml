format: 1
description: A car with a bounded turning rate, and its quickest paths to a disk
mesh: { lower: [-4, -4, -pi], upper: [4, 4, pi], cells: [12, 12, 10], periodic: [false, false, true] }
axes: [x, y, heading]
dynamics: [cos(heading), sin(heading), turn]
control: { turn: [-1, 1] }
target: hypot(x, y) - 1
time: 3
plot:
  slice: { heading: 0 }
  show: arrivalTime
  trace: [[-2.5, 2, 0], [-2, -2, 0]]
