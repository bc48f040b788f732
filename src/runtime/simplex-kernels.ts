type Address = number;

/** The exports of assembly/methods/galerkin/simplex/, where each is described. */
export interface SimplexKernels {
  imposeBoundaries: (
    boundary: Address,
    field: Address,
    cells: Address,
    count: number,
    face: number,
    jumps: Address,
    outsideSlopes: Address,
  ) => void;
  findGhosts: (boundary: Address, field: Address, faces: Address, count: number, isWhole: boolean) => void;
  toGradient: (
    batch: Address,
    first: number,
    points: number,
    count: number,
    geometry: Address,
    slopes: Address,
  ) => void;
  oneSidedGradients: (
    batch: Address,
    points: number,
    count: number,
    geometry: Address,
    slopes: Address,
    lifts: Address,
  ) => void;
  inverseChords: (dimension: number, count: number, geometry: Address, to: Address) => void;
  dropNegatives: (values: Address, count: number) => void;
  gatherAcross: (
    grid: Address,
    cells: Address,
    count: number,
    face: number,
    records: Address,
    size: number,
    offsets: Address,
    points: number,
    own: Address,
    batch: Address,
  ) => number;
  findNormals: (
    dimension: number,
    count: number,
    gradients: Address,
    normals: Address,
    inverseWidths: Address,
  ) => void;
  normalComponents: (
    batch: Address,
    rows: Address,
    points: number,
    count: number,
    normals: Address,
    to: Address,
  ) => void;
  shareTangents: (
    batch: Address,
    points: number,
    count: number,
    normals: Address,
    before: Address,
    after: Address,
  ) => void;
  senseCells: (
    grid: Address,
    count: number,
    geometry: Address,
    probes: Address,
    modes: number,
    jumps: Address,
    faceNodes: number,
    records: Address,
    ranges: Address,
  ) => void;
  setShares: (
    grid: Address,
    cells: Address,
    count: number,
    records: Address,
    orders: Address,
    isTransport: boolean,
    bandCore: Address,
    least: number,
    most: number,
    local: number,
    kinkWeight: number,
    shares: Address,
  ) => void;
  sortByShare: (cells: Address, count: number, shares: Address, smooth: Address, rough: Address) => number;
  blendSubcells: (
    boundary: Address,
    batch: Address,
    field: Address,
    cells: Address,
    count: number,
    shares: Address,
    stencils: Address,
    inverseChords: Address,
    hasBand: boolean,
  ) => void;
}
