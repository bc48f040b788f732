import { lowestOver, type Range } from '../../../formula/range.js';

export type Bounder = (box: readonly Range[], time: Range) => Range;

/** The least width of a plateau, as a share of the mesh's. */
const PLATEAU = 1e-6;

/** The search for an end stops once it is within `enough`, or within `gap` of a value that is taken. */
export function tightRange(
  bound: Bounder,
  box: readonly Range[],
  time: Range,
  enough: Range = [Infinity, -Infinity],
  gap = 0,
): Range {
  return [
    lowestOver((own) => bound(own, time)[0], box, enough[0], gap),
    -lowestOver((own) => -bound(own, time)[1], box, -enough[1], gap),
  ];
}

/**
 * Where two jumps touch, no box is small enough to show that they never add up. So an end is a plateau's value if
 * neither a node nor the search, which looks where the bound is worst, finds a value beyond it. `seen` is the range of
 * the nodes, and `flat` that of the cells in which they are all equal.
 */
export function initialRange(
  bound: Bounder,
  box: readonly Range[],
  enough: Range,
  seen: Range,
  flat: Range,
): Range {
  const [taken, level] = [[...seen], [...flat]];
  const noting: Bounder = (own, time) => {
    const [low, high] = bound(own, time);
    [taken[0], taken[1]] = [Math.min(taken[0], high), Math.max(taken[1], low)];
    if (low === high && own.every(([from, to], axis) => to - from > PLATEAU * (box[axis][1] - box[axis][0])))
      [level[0], level[1]] = [Math.min(level[0], low), Math.max(level[1], high)];
    return [low, high];
  };
  const [low, high] = tightRange(noting, box, [0, 0], enough);
  return [
    low < enough[0] && level[0] === taken[0] ? level[0] : low,
    high > enough[1] && level[1] === taken[1] ? level[1] : high,
  ];
}
