type Address = number;

/** The exports of assembly/index.ts, where each is described. */
export interface Kernels {
  firstFreeAddress: () => Address;
  LINE_OPERATORS: WebAssembly.Global;

  // These take vectors, so only other WebAssembly code can call them.
  sin: WebAssembly.ExportValue;
  cos: WebAssembly.ExportValue;
  exp: WebAssembly.ExportValue;

  gatherCells: (grid: Address, cells: Address, count: number, field: Address, row: Address) => void;
  interleaveCells: (grid: Address, cells: Address, count: number, field: Address, row: Address) => void;
  scatterCells: (
    grid: Address,
    cells: Address,
    used: number,
    count: number,
    row: Address,
    field: Address,
    carry: number,
    factor: number,
  ) => void;
  gatherCoefficient: (
    grid: Address,
    cells: Address,
    count: number,
    coefficient: Address,
    offsets: Address,
    points: number,
    row: Address,
  ) => void;
  interleaveCoefficient: Kernels['gatherCoefficient'];
  contract: (
    matrix: Address,
    rows: number,
    columns: number,
    from: Address,
    to: Address,
    outer: number,
    inner: number,
  ) => void;
  scaleCells: (values: Address, points: number, count: number, factors: Address) => void;
  addLifted: (
    column: Address,
    rows: number,
    from: Address,
    to: Address,
    outer: number,
    inner: number,
  ) => void;
  clearPoints: (values: Address, count: number, points: Address, length: number) => void;

  laxFriedrichs: (batch: Address, first: number, count: number) => number;
  centralUpwind: (batch: Address, first: number, count: number, lows: Address) => void;
  subtractRow: (batch: Address, first: number, count: number, row: Address) => void;
  allFinite: (values: Address, count: number) => number;
  findGradients: (plan: Address, field: Address, cells: Address, count: number, survey: boolean) => number;
  accumulateFlux: (
    plan: Address,
    count: number,
    increments: Address,
    carry: number,
    dt: number,
    floor: number,
  ) => void;
  largestCellRate: (plan: Address, count: number) => number;

  listNeighbours: (
    grid: Address,
    cells: Address,
    count: number,
    axis: number,
    side: number,
    list: Address,
  ) => void;
  listInverseWidths: (grid: Address, cells: Address, count: number, axis: number, list: Address) => void;
  joinTraces: (
    grid: Address,
    cells: Address,
    count: number,
    axis: number,
    side: number,
    nodes: number,
    traces: Address,
  ) => number;
  roeFlux: (
    inside: Address,
    outside: Address,
    axis: number,
    side: number,
    points: number,
    count: number,
    crossed: Address,
    jumps: Address,
    inverseWidths: Address,
    penalty: number,
    tie: number,
  ) => number;
  copyAtBoundaries: (
    grid: Address,
    cells: Address,
    count: number,
    axis: number,
    side: number,
    points: number,
    from: Address,
    to: Address,
    rows: number,
    rowBytes: number,
  ) => void;
  lowerInflows: (speeds: Address, side: number, length: number, inflows: Address, isFirst: boolean) => void;
  chengShuFlux: (
    grid: Address,
    cells: Address,
    count: number,
    axis: number,
    side: number,
    nodes: number,
    face: Address,
  ) => number;
  largestRate: (batch: Address, points: number, count: number, inverseWidths: Address) => number;
  largestSize: (values: Address, count: number) => number;

  minmodLimiter: (
    grid: Address,
    cells: Address,
    used: number,
    count: number,
    modes: Address,
    limited: Address,
    noise: number,
  ) => number;
  momentLimiter: (
    grid: Address,
    cells: Address,
    used: number,
    count: number,
    modes: Address,
    limited: Address,
    noise: number,
    groups: Address,
  ) => number;

  advanceStage: (
    grid: Address,
    cells: Address,
    count: number,
    start: Address,
    from: Address,
    to: Address,
    increments: Address,
    weight: number,
    keep: number,
    errorSums: Address,
    errorWeight: number,
  ) => void;
  clampCells: (
    grid: Address,
    cells: Address,
    count: number,
    field: Address,
    bound: Address,
    offset: number,
    isLower: boolean,
  ) => void;
  listCrossings: (
    grid: Address,
    cells: Address,
    count: number,
    field: Address,
    arrivals: Address,
    list: Address,
  ) => number;
  classifyCells: (grid: Address, cells: Address, count: number, field: Address, signs: Address) => void;
  largestChange: (grid: Address, cells: Address, count: number, from: Address, to: Address) => number;
  reviewStep: (
    grid: Address,
    cells: Address,
    count: number,
    field: Address,
    errorSums: Address,
    report: Address,
  ) => void;
}
