export { type ErrorCode, HjdgError } from './errors.js';
export type {
  Adapt,
  BatchHamiltonian,
  Boundary,
  BoundaryCondition,
  Cells,
  Field,
  FlatMesh,
  Hamiltonian,
  Isosurface,
  Mesh,
  Norms,
  PointHamiltonian,
  Points,
  Problem,
  Progress,
  Ranks,
  Solution,
  Solver,
  Stats,
  Table,
} from './problem/types.js';
export { createSolver, solve } from './solver/solve.js';
export { type DistanceProblem, signedDistance } from './distance/signed-distance.js';
export { type TravelProblem, type TravelResult, travelTime } from './distance/travel-time.js';
export { type Checkpoint, loadCheckpoint } from './load-checkpoint.js';
export { reach } from './reach/reach.js';
export type { InputSet, Inputs, ReachProblem, ReachResult, Trajectory } from './reach/types.js';
export { shapes } from './shapes.js';
