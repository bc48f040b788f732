/** A box cut into equal cells. */
export interface UniformMesh {
  lower: readonly number[];
  upper: readonly number[];
  cells: readonly number[];
  periodic?: readonly boolean[];
}

/** A box cut at the given coordinates: one increasing list per axis. */
export interface UnevenMesh {
  edges: readonly ArrayLike<number>[];
  periodic?: readonly boolean[];
}

/** A list of short lists, or all their entries in one. */
export type Rows = readonly ArrayLike<number>[] | ArrayLike<number>;

/** Triangles or tetrahedra, in either orientation. */
export interface UnstructuredMesh {
  vertices: Rows;
  /** Each cell's vertices, numbered from 0. */
  simplices: Rows;
  /** Needed if both lists are flat. */
  dimension?: number;
  /** Named parts of the boundary, each face by its vertices. */
  tags?: Readonly<Record<string, Rows>>;
  /** A flag per axis, or for each period a pair of tags or a vector. */
  periodic?: readonly (boolean | readonly string[] | readonly number[])[];
}

/** As `meshes` and `readGmsh` give it. */
export interface FlatMesh extends UnstructuredMesh {
  dimension: number;
  vertices: Float64Array;
  simplices: Int32Array;
  tags: Record<string, Int32Array>;
}

export type Mesh = UniformMesh | UnevenMesh | UnstructuredMesh;

/** Values on a regular grid that includes `lower` and `upper`, last axis fastest. Linear between them. */
export interface Table {
  lower: readonly number[];
  upper: readonly number[];
  shape: readonly number[];
  values: ArrayLike<number>;
}

/** `x` is reused between calls: copy it to keep it. */
export type FieldFunction = (x: readonly number[], t: number) => number;

/** A function of position and time. A string is a formula. */
export type Field = string | number | FieldFunction | Table | Solution;

/** `p` and `x` are reused between calls: copy them to keep them. */
export type HamiltonianFunction = (
  p: readonly number[],
  x: readonly number[],
  t: number,
  phi: number,
) => number;

export interface PointHamiltonian {
  value: HamiltonianFunction;
  /** ∂H/∂p, one number per axis. Without it, finite differences stand in. */
  derivative?: (p: readonly number[], x: readonly number[], t: number, phi: number) => ArrayLike<number>;
}

/** Read-only rows, of which the first `count` entries are meant. Valid during the call only. */
export interface Points {
  readonly count: number;
  readonly p: readonly Float64Array[];
  readonly x: readonly Float64Array[];
  readonly t: number;
  readonly phi: Float64Array;
}

export interface BatchHamiltonian {
  /** Writes H to `out[i]` for each i below `points.count`. */
  batch: (points: Points, out: Float64Array) => void;
  /** Writes ∂H/∂p to `out[axis][i]`. Without it, finite differences stand in. */
  batchDerivative?: (points: Points, out: readonly Float64Array[]) => void;
}

export type Hamiltonian = string | HamiltonianFunction | PointHamiltonian | BatchHamiltonian;

/** `neumann` gives the derivative along the outward normal. */
export type BoundaryCondition = 'extrapolate' | 'wall' | { dirichlet: Field } | { neumann: Field };

/** One condition for all sides, or conditions by axis (`x`), side (`x-`, `x+`) and tag. */
export type Boundary = BoundaryCondition | Readonly<Record<string, BoundaryCondition | undefined>>;

/** See docs/adaptivity.md. */
export interface Adapt {
  /** How often a cell may be halved. */
  levels: number;
  /** Refines where φ has kinks; true by default. */
  kinks?: boolean;
  /** Refines at the zero level set. */
  front?: boolean;
  /** A shape, negative inside, that always has the finest cells. */
  region?: Field;
  /** Each level takes steps of its own length; true by default with the default scheme. */
  localSteps?: boolean;
  /** Room for cells, parents included. By default, as many as memory holds. */
  maxCells?: number;
}

/** The processes that share a mesh, as `world` in hjdg/mpi gives them. All must make the same calls in the same order. */
export interface Ranks {
  readonly rank: number;
  readonly size: number;
  /** Sends to one rank while it receives from another. −1 is none. */
  shift(send: Uint8Array, to: number, receive: Uint8Array, from: number): void;
  /** The largest of each number over the ranks. */
  largest: (values: Float64Array) => Float64Array;
  /** Ends the whole job with this rank's error. */
  fail(error: unknown): void;
}

export interface Progress {
  time: number;
  /** From 0 to 1. */
  fraction: number;
  steps: number;
}

/** φ_t + H(∇φ, x, t, φ) = 0 from t = 0. See docs/problems.md. */
export interface Problem {
  mesh: Mesh;
  hamiltonian: Hamiltonian;
  initial: Field;
  /** The end time. May be left out if `times` is given. */
  time?: number;
  /** Times to hit exactly and keep, for `solution.at`. */
  times?: ArrayLike<number>;
  axes?: readonly string[];
  parameters?: Readonly<Record<string, number>>;
  tables?: Readonly<Record<string, Table>>;
  boundary?: Boundary;
  /** A shape, negative inside, for the front to stay out of: φ ≥ −obstacle. */
  obstacle?: Field;
  lowerBound?: Field;
  upperBound?: Field;
  /** Records when φ first reaches zero, for `solution.arrivalTime`. */
  arrivalTime?: boolean;
  /** Solves only near the zero level set: within a few cells, or within this distance. */
  narrowBand?: boolean | number;
  adapt?: Adapt;
  /** 1 to 7 on boxes and 1 to 4 on simplices; 3 by default. */
  degree?: number;
  scheme?: 'hybrid' | 'cheng-wang' | 'cheng-shu' | 'hu-shu' | 'li-shu';
  space?: 'tensor' | 'total';
  /** 'ader' implies the scheme 'cheng-wang'. */
  integrator?: 'rk2' | 'rk3' | 'rk4' | 'rk3-7' | 'rk4-8' | 'ader';
  limiter?: 'none' | 'minmod' | 'moment' | 'weno';
  /** Of the gradient-form schemes: the Lax–Friedrichs flux, and how φ's constant is recovered. */
  flux?: 'local' | 'global';
  constant?: 'path' | 'means';
  /** Cheng and Wang's constant C. */
  penalty?: number;
  /** Gauss points per axis in Cheng and Wang's integrals. */
  quadrature?: number;
  /** Forces dt · max Σ |∂H/∂p| / h to this number, in place of the automatic step. */
  cfl?: number;
  /** Of the nodal values. 'f32' is for the default scheme on boxes. */
  precision?: 'f64' | 'f32';
  /** 1 by default. See docs/parallel.md. */
  threads?: number | 'auto';
  /** Splits a box along its first axis. The result is then this rank's part. */
  ranks?: Ranks;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Gets a checkpoint at intervals, before an abort and at the end. See docs/checkpoints.md. */
  onCheckpoint?: (bytes: Uint8Array) => void;
  /** 600 by default. */
  checkpointSeconds?: number;
  /** A checkpoint of this problem to go on from, or a reader of its parts if ranks saved it. */
  resume?: Uint8Array | ((part: number) => Uint8Array);
}

/** The fields that every kind of problem passes on to the solver. */
export type SolverOptions = Omit<
  Problem,
  'hamiltonian' | 'initial' | 'time' | 'times' | 'obstacle' | 'lowerBound' | 'upperBound' | 'arrivalTime'
>;

export interface Stats {
  readonly steps: number;
  /** Evaluations of the right-hand side, those of redone steps included. */
  readonly stages: number;
  readonly cells: number;
  readonly nodes: number;
  /** The cells in the narrow band at the end; all of them without one. */
  readonly activeCells: number;
  /** Time spent on set-up and stepping. */
  readonly seconds: number;
  /** The share of cells that were blended or limited in the last stage. */
  readonly troubled: number;
  /** With `adapt`: cells split so far, the number of cells averaged over the steps, and the part of `seconds` spent remeshing. */
  readonly splits: number;
  readonly meanCells: number;
  readonly remeshSeconds: number;
  /** The solver's WebAssembly memory. */
  readonly bytes: number;
  readonly threads: number;
  /** Why `threads: 'auto'` ran on one. */
  readonly threadsNote?: string;
}

export interface Norms {
  l1: number;
  l2: number;
  linf: number;
}

export interface Isosurface {
  /** x0 y0 z0 x1 … */
  vertices: Float64Array;
  /** Three vertex numbers each, anticlockwise as seen from the higher values. */
  triangles: Uint32Array;
}

/** The box about each cell, with one number per axis in `lower` and in `upper`. */
export interface Cells {
  lower: Float64Array;
  upper: Float64Array;
  /** How often each was halved. */
  levels: Uint8Array;
  /** 1 where the default scheme found φ rough. All 0 in a slice. */
  troubled: Uint8Array;
  /** Of simplices: the coordinates of each one's corners. */
  corners?: Float64Array;
}

/** φ at one time. It never changes, whatever its solver does next. */
export interface Solution {
  readonly time: number;
  /** The output times reached so far. */
  readonly times: readonly number[];
  readonly dimension: number;
  readonly axes: readonly string[];
  readonly degree: number;
  /** Whether `arrivalTime` may be called. */
  readonly hasArrivalTimes: boolean;
  readonly stats: Stats;
  /** φ at a point. A point outside the mesh is an error; outside a narrow band, φ is ±Infinity. */
  value(point: ArrayLike<number>): number;
  gradient(point: ArrayLike<number>): number[];
  /** φ at points given as x0 y0 x1 y1 …; NaN outside the mesh. */
  values(points: ArrayLike<number>): Float64Array;
  /** φ on a regular grid with this many points per axis, both ends included. */
  sample(shape: readonly number[]): Table & { values: Float64Array };
  /** Norms of φ − exact, averaged over the domain, from `points` Gauss points per cell and axis. */
  error(exact: Field, options?: { points?: number }): Norms;
  /** The solution at one of `times`. */
  at(time: number): Solution;
  /** When φ first reached zero at a point, or Infinity. */
  arrivalTime(point: ArrayLike<number>): number;
  /** The solution on fewer axes, with the named ones held at these coordinates. */
  slice(coordinates: Readonly<Record<string, number>>): Solution;
  /** In 2D: a level set as lists of points, with lower values on the left. A closed one ends on its first point. */
  contours(level?: number): number[][][];
  /** In 3D: a level set as triangles. */
  isosurface(level?: number): Isosurface;
  /** The volume where φ is at or below the level, 0 by default. */
  volume(level?: number): number;
  /** The cells that hold φ at this time. */
  cells(): Cells;
}

export interface Solver {
  readonly time: number;
  readonly solution: Solution;
  /** Takes one time step. It lands on output times and on the end time, and may go on past it. */
  step(): void;
  advanceTo(time: number): void;
  /** The whole state, for `loadCheckpoint` or a problem's `resume`. */
  checkpoint(): Uint8Array;
}
