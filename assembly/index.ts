export { allFinite, centralUpwind, laxFriedrichs, subtractRow } from './flux/pointwise';
export { chengShuFlux, lowerInflows } from './flux/cheng-shu';
export {
  copyAtBoundaries,
  joinTraces,
  largestRate,
  largestSize,
  listInverseWidths,
  listNeighbours,
} from './flux/faces';
export { roeFlux } from './flux/roe';
export { accumulateFlux, largestCellRate } from './hybrid/accumulate';
export { findGradients } from './hybrid/gradients';
export { LINE_OPERATORS } from './hybrid/line';
export { minmodLimiter, momentLimiter } from './limiters/minmod';
export { cos, exp, sin } from './math/elementary';
export { addLifted, clearPoints, contract, scaleCells } from './tensor/contract';
export {
  gatherCells,
  gatherCoefficient,
  interleaveCells,
  interleaveCoefficient,
  scatterCells,
} from './tensor/transfer';
export { advanceStage, reviewStep } from './time/advance';
export { clampCells, classifyCells, largestChange, listCrossings } from './time/hooks';

/** The first address that the module leaves to its host. */
export function firstFreeAddress(): usize {
  return __heap_base;
}
