// All that the default scheme needs on boxes and trees. This much is also built for f32.
export { fillCoefficientRows, fillValueRow } from './hybrid/inputs';
export { LINE_OPERATORS } from './hybrid/line';
export { accumulateCells } from './hybrid/stage';
export { copyValues } from './tensor/transfer';
export { advanceStage, reviewStep } from './time/advance';
export { clampCells, classifyCells, largestChange, listCrossings } from './time/hooks';
export { combineRecords, copyCells, prolongCells, restrictCells } from './tree/transfer';

/** The first address that the module leaves to its host. */
export function firstFreeAddress(): usize {
  return __heap_base;
}
