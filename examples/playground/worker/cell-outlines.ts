import type { Solution } from 'hjdg';
import type { CellOutline } from '../messages.js';

const mean = (points: number[][]): number[] =>
  points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

/** Where a plane at right angles to `normal` cuts a tetrahedron's edges, in order round the cut. */
function section(corners: number[][], normal: number, level: number, [across, up]: number[]): number[][] {
  const cuts = corners
    .filter((from) => from[normal] <= level)
    .flatMap((from) =>
      corners
        .filter((to) => to[normal] > level)
        .map((to) => {
          const share = (level - from[normal]) / (to[normal] - from[normal]);
          return from.map((own, axis) => own + share * (to[axis] - own));
        }),
    );
  if (cuts.length === 0) return cuts;
  const centre = mean(cuts);
  const angle = (point: number[]): number =>
    Math.atan2(point[up] - centre[up], point[across] - centre[across]);
  return cuts.sort((a, b) => angle(a) - angle(b));
}

/** The cells that the slice through `state` meets, as intervals or polygons in the drawn axes. */
export function cellOutlines(
  solution: Solution,
  axes: number[],
  state: number[],
  top: number[],
): CellOutline[] {
  const { lower, upper, levels, corners, troubled } = solution.cells();
  const { dimension } = solution;
  const held = [...state.keys()].filter((axis) => !axes.includes(axis));
  const pointAt = (list: Float64Array, index: number): number[] => [
    ...list.subarray(index * dimension, (index + 1) * dimension),
  ];
  const hasBand = solution.stats.activeCells < solution.stats.cells;
  const outlines: CellOutline[] = [];
  for (const cell of levels.keys()) {
    const [low, high] = [pointAt(lower, cell), pointAt(upper, cell)];
    // A slice along a face shows the cells above it, unless there are none.
    const level = (axis: number): number =>
      Math.min(state[axis], top[axis] - 1e-9 * (high[axis] - low[axis]));
    if (held.some((axis) => level(axis) < low[axis] || level(axis) >= high[axis])) continue;

    const simplex =
      corners &&
      Array.from({ length: dimension + 1 }, (_, at) => pointAt(corners, cell * (dimension + 1) + at));
    const mixed = (first: number[], second: number[]): number[] =>
      first.map((own, axis) => (axis === axes[0] ? own : second[axis]));
    let outline = axes.length === 1 ? [low, high] : [low, mixed(high, low), high, mixed(low, high)];
    if (simplex) outline = held.length > 0 ? section(simplex, held[0], level(held[0]), axes) : simplex;
    if (outline.length === 0) continue;
    outlines.push({
      corners: outline.map((point) => axes.map((axis) => point[axis])),
      isTroubled: Boolean(troubled[cell]),
      isActive: !hasBand || Number.isFinite(solution.values(mean(simplex ?? [low, high]))[0]),
    });
  }
  return outlines;
}
