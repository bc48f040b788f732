/** The limits that docs/command.md states. */
export const FILE_LIMITS = {
  problemBytes: 2_000_000,
  /** Words, marks, spaces and line ends. These, not bytes, are what takes time to parse. */
  tokens: 250_000,
  nesting: 32,
  nameLength: 200,
  /** With every alias written out. */
  values: 250_000,
  /** Node reads no more in one piece. */
  dataBytes: 2 ** 31 - 1,
  /** Parameters that are defined by one another in a row. */
  parameterChain: 100,
  refinements: 12,
} as const;

export const MOVE_DATA = 'Move tables to .npy or CSV files, and meshes to Gmsh files.';
