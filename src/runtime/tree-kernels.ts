type Address = number;

/** The exports of assembly/methods/galerkin/gradient/, tree/ and limiters/weno.ts, where each is described. */
export interface TreeKernels {
  loadFaces: (faces: Address, list: Address, count: number) => void;
  addFluxes: (faces: Address, list: Address, count: number) => void;
  addInflows: (faces: Address, list: Address, count: number) => void;
  listTroubled: (faces: Address, cells: Address, count: number, noise: number, list: Address) => number;
  solveCurlFree: (
    dimension: number,
    modes: number,
    count: number,
    moments: Address,
    inverseWidths: Address,
    shares: Address,
    to: Address,
  ) => void;
  blendPolynomials: (values: Address, count: number, size: number, form: Address) => void;
  rebuildFromMeans: (stencils: Address, means: Address, to: Address) => void;
  prolongCells: (
    grid: Address,
    matrices: Address,
    links: Address,
    count: number,
    from: Address,
    to: Address,
    stride: Address,
    scratch: Address,
  ) => void;
  restrictCells: (
    grid: Address,
    matrices: Address,
    cells: Address,
    count: number,
    parents: Address,
    field: Address,
    scratch: Address,
  ) => void;
  combineRecords: (
    grid: Address,
    links: Address,
    count: number,
    history: Address,
    terms: number,
    weights: Address,
    field: Address,
  ) => void;
  copyCells: (grid: Address, cells: Address, count: number, from: Address, to: Address) => void;
}
