export { type ErrorCode, HjdgError } from './errors.js';
export type {
  BatchHamiltonian,
  Boundary,
  BoundaryCondition,
  Field,
  Hamiltonian,
  Mesh,
  Norms,
  PointHamiltonian,
  Points,
  Problem,
  Progress,
  Solution,
  Solver,
  Stats,
  Table,
} from './problem/types.js';
export { createSolver, solve } from './solver/solve.js';
