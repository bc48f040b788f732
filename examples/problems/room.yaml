format: 1
description: The shortest way through an L-shaped room with a pillar, on triangles
mesh:
  polygon:
    outline: [[0, 0], [3, 0], [3, 1.2], [1.2, 1.2], [1.2, 3], [0, 3]]
    holes: [[[1.8, 0.4], [2.1, 0.4], [2.1, 0.8], [1.8, 0.8]]]
    size: 0.15
source: [[2.7, 0.5]]
degree: 2
plot: { trace: [[0.9, 2.8]] }
