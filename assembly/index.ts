export { allFinite, laxFriedrichs } from './flux/lax-friedrichs';
export { joinTraces, keepInsideAtBoundaries, largestRate, largestSize, listInverseWidths, listNeighbours, roeFlux } from './flux/roe';
export { accumulateQueue } from './hybrid/accumulate';
export { queueGradients1, queueGradients2, queueGradients3, queueGradients4, queueGradients5, queueGradients6, queueGradients7 } from './hybrid/gradients';
export { LINE_OPERATORS } from './hybrid/line';
export { minmodLimiter, momentLimiter } from './limiters/minmod';
export { cos, exp, sin } from './math/elementary';
export { addLifted, clearPoints, contract, scaleCells } from './tensor/contract';
export { gatherCells, gatherCoefficient, interleaveCells, interleaveCoefficient, scatterCells } from './tensor/transfer';
export { advanceStage, reviewStep } from './time/advance';

/** The first address that the module leaves to its host. */
export function firstFreeAddress(): usize {
  return __heap_base;
}
