/** The limits that docs/pictures.md states. */
export const PLOT_LIMITS = {
  leastSide: 64,
  side: 6000,
  textLength: 200,
  levels: 100,
  times: 50,
  comparisons: 6,
  cells: 250_000,
  pathPoints: 1_000_000,
} as const;
