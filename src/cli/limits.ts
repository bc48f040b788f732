/** The limits that docs/command.md states. */
export const FILE_LIMITS = {
  problemBytes: 2_000_000,
  nesting: 32,
  /** With every alias written out. */
  values: 2_000_000,
  /** Node reads no more in one piece. */
  dataBytes: 2 ** 31 - 1,
  /** Parameters that are defined by one another in a row. */
  parameterChain: 100,
  refinements: 12,
} as const;
