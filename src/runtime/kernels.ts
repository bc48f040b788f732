import type { SimplexKernels } from './simplex-kernels.js';
import type { TreeKernels } from './tree-kernels.js';

type Address = number;

/** The bits that `classifyCells` sets. */
export const [NEGATIVE, POSITIVE, BOTH_SIGNS, NEAR_ZERO] = [1, 2, 3, 4];

/** The exports of assembly/index.ts, where each is described. */
export interface Kernels extends SimplexKernels, TreeKernels {
  firstFreeAddress: () => Address;
  LINE_OPERATORS: WebAssembly.Global;

  accumulateCells: (
    plan: Address,
    cells: Address,
    count: number,
    field: Address,
    time: number,
    increments: Address,
    carry: number,
    dt: number,
    floor: number,
    measures: boolean,
    smoothFlux: number,
    roughFlux: number,
  ) => void;
  fillCoefficientRows: (plan: Address) => void;
  fillValueRow: (plan: Address, field: Address) => void;
  copyValues: (from: Address, to: Address, bytes: number) => void;
  swapValues: (first: Address, second: Address, bytes: number) => void;
  listBatch: (from: Address, used: number, count: number, list: Address) => void;
  interleaveCells: (cells: Address, count: number, records: Address, size: number, batch: Address) => void;
  scatterCells: (
    cells: Address,
    used: number,
    count: number,
    batch: Address,
    records: Address,
    size: number,
    carry: number,
    factor: number,
  ) => void;
  boundModes: (modes: Address, size: number, count: number, bounds: Address) => void;
  applySparse: (
    matrix: Address,
    count: number,
    from: Address,
    to: Address,
    factors: Address,
    added: Address,
  ) => void;
  interleaveCoefficient: (
    grid: Address,
    cells: Address,
    count: number,
    coefficient: Address,
    offsets: Address,
    points: number,
    row: Address,
  ) => void;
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

  listNeighbours: (
    grid: Address,
    cells: Address,
    count: number,
    axis: number,
    side: number,
    list: Address,
  ) => number;
  replaceBoundaries: (
    grid: Address,
    cells: Address,
    count: number,
    axis: number,
    side: number,
    list: Address,
    spare: number,
  ) => void;
  listLeaders: (
    grid: Address,
    cells: Address,
    count: number,
    axis: number,
    marks: Address,
    mark: number,
    list: Address,
  ) => number;
  listInverseWidths: (grid: Address, cells: Address, count: number, axis: number, list: Address) => void;
  joinTraces: (traces: Address, length: number) => number;
  joinAtBoundaries: (
    grid: Address,
    cells: Address,
    count: number,
    axis: number,
    side: number,
    nodes: number,
    traces: Address,
  ) => number;
  roeSpeeds: (
    face: Address,
    slopes: Address,
    speeds: Address,
    direction: number,
    length: number,
    tie: number,
    isCrossed: boolean,
  ) => void;
  roeTerms: (
    face: Address,
    points: number,
    count: number,
    isFrozen: boolean,
    direction: number,
    jumps: Address,
    insideSlopes: Address,
    outsideSlopes: Address,
    insideWidths: Address,
    outsideWidths: Address,
    insideTerms: Address,
    outsideTerms: Address,
  ) => void;
  halvesDiffer: (values: Address, length: number) => number;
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
