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
