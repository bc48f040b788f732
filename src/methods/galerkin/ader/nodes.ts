import { range, unravel } from '../../../base/lists.js';

/** A point of the reference cell, with each position and τ from 0 to 1. */
export interface Node {
  x: number[];
  tau: number;
}

/** The points that lie `distance` from the centre along exactly `axes` axes, in the paper's order. */
function shell(dimension: number, axes: number, distance = 0.5): number[][] {
  const subsets = range(2 ** dimension)
    .map((bits) => range(dimension).filter((axis) => bits & (1 << axis)))
    .filter(({ length }) => length === axes);
  return subsets.flatMap((subset) =>
    range(2 ** axes).map((flat) => {
      const flips = unravel(
        flat,
        subset.map(() => 2),
      ).reverse();
      return range(dimension).map(
        (axis) => 0.5 + (subset.includes(axis) ? distance * (1 - 2 * flips[subset.indexOf(axis)]) : 0),
      );
    }),
  );
}

/**
 * Where the predictor takes H: the ADER paper's (3.14) and Remark 3.1, by time level. Each level follows from the
 * degree that is left for space there, and that rule carries them to three dimensions.
 */
export function predictorNodes(dimension: number, degree: number): Node[][] {
  const [centre, faces, edges, corners] = range(4).map((axes) => shell(dimension, axes));
  const levelOf = (left: number, isFirst: boolean): number[][] => {
    if (left < 2) return left === 0 ? centre : faces;
    if (left === 3) return [...centre, ...faces, ...edges, ...corners, ...shell(dimension, 1, 0.25)];
    if (dimension === 1) return [...centre, ...faces];
    return isFirst ? [...faces, ...edges] : [...centre, ...edges];
  };
  return range(degree + 1).map((level) =>
    levelOf(degree - level, level === 0).map((x) => ({ x, tau: level / degree })),
  );
}
