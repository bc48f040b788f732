export * from './default-scheme';
export { allFinite, centralUpwind, laxFriedrichs, subtractRow } from './flux/pointwise';
export { chengShuFlux, lowerInflows } from './flux/cheng-shu';
export {
  copyAtBoundaries,
  joinAtBoundaries,
  joinTraces,
  largestRate,
  listInverseWidths,
  listLeaders,
  listNeighbours,
  replaceBoundaries,
} from './flux/faces';
export { halvesDiffer, roeSpeeds, roeTerms } from './flux/roe';
export { addFluxes, addInflows, listTroubled, loadFaces } from './gradient/faces';
export { solveCurlFree } from './gradient/solve';
export { minmodLimiter, momentLimiter } from './limiters/minmod';
export { blendPolynomials, rebuildFromMeans } from './limiters/weno';
export {
  boundModes,
  interleaveCells,
  largestSize,
  listLot,
  scaleCells,
  scatterCells,
} from './lots/interleave';
export { applySparse } from './lots/sparse';
export { cos, exp, sin } from './math/elementary';
export { findGhosts, imposeBoundaries } from './simplex/boundary';
export { dropNegatives, inverseChords, oneSidedGradients, toGradient } from './simplex/gradients';
export { gatherAcross } from './simplex/grid';
export { findNormals, normalComponents, shareTangents } from './simplex/normals';
export { senseCells, setShares } from './simplex/sensor';
export { blendSubcells, sortByShare } from './simplex/subcells';
export { addLifted, clearPoints, contract } from './tensor/contract';
export { interleaveCoefficient, swapValues } from './tensor/transfer';
