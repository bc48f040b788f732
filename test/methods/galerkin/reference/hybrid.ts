import { flatten, indices, lagrange, legendreAt, meshTools, minmod, range, replaced, sum } from './cells.js';

// The default scheme as docs/schemes.md states it, with periodic and extrapolated boundaries.

const TOLERANCES = [NaN, 0.1, 0.05, 0.02, 0.01, 0.005, 0.004, 0.003];

/** p⁻ and p⁺ at every node, and whether each cell is rough or touches a boundary. */
export function oneSidedGradients(mesh, degree, field) {
  const n = degree + 1;
  const { nodes, weights, value, slope } = lagrange(n);
  const { counts, cells, width, neighbour } = meshTools(mesh);
  const axes = range(counts.length);
  const shape = axes.map(() => n);
  const lengths = mesh.edges.map((list) => list.at(-1) - list[0]);

  const lineOf = (cell, node, axis) => {
    const h = width(cell, axis);
    const u = range(n).map((i) => field[flatten(cell, counts)][flatten(replaced(node, axis, i), shape)]);
    return {
      h,
      u,
      at: (x) => sum(u.map((v, i) => v * value(i, x))),
      slopeAt: (x) => sum(u.map((v, i) => v * slope(i, x))) / h,
      chord: (u[n - 1] - u[0]) / (nodes[n - 1] - nodes[0]) / h,
      bend: n > 2 ? Math.abs(u[n - 1] - u[n - 2] - u[1] + u[0]) / (2 * (nodes[1] - nodes[0]) * h) : 0,
    };
  };

  const extremes = axes.map((axis) => {
    const lines = cells.flatMap((cell) => indices(shape).map((node) => lineOf(cell, node, axis)));
    return [Math.min(...lines.map((l) => l.chord - l.bend)), Math.max(...lines.map((l) => l.chord + l.bend))];
  });
  const size = Math.max(...extremes.map(([low, high], axis) => Math.max(-low, high) * lengths[axis]));
  const variation = Math.max(...extremes.map(([low, high], axis) => ((high - low) / 2) * lengths[axis]));

  const along = (cell, node, axis) => {
    const own = lineOf(cell, node, axis);
    const [lower, upper] = [0, 1]
      .map((side) => neighbour(cell, axis, side))
      .map((other) => other && lineOf(other, node, axis));
    const { h, u } = own;
    const i = node[axis];
    const minus =
      own.slopeAt(nodes[i]) + (lower ? (value(i, 0) / (weights[i] * h)) * (own.at(0) - lower.at(1)) : 0);
    const plus =
      own.slopeAt(nodes[i]) + (upper ? (value(i, 1) / (weights[i] * h)) * (upper.at(0) - own.at(1)) : 0);

    const mode = (m) =>
      Math.abs(
        Math.sqrt(2 * m + 1) * sum(nodes.map((x, q) => weights[q] * own.slopeAt(x) * legendreAt(m, x))),
      );
    const roughness = Math.max(
      n > 3 ? mode(n - 2) : 0,
      n > 4 ? mode(n - 3) / 2 : 0,
      lower ? Math.abs(own.at(0) - lower.at(1)) / h : 0,
      upper ? Math.abs(own.at(1) - upper.at(0)) / h : 0,
      lower ? Math.abs(own.slopeAt(0) - lower.slopeAt(1)) / n : 0,
      upper ? Math.abs(own.slopeAt(1) - upper.slopeAt(0)) / n : 0,
    );
    const scale = Math.max(
      Math.min(9.7 * (Math.abs(own.chord) + own.bend), variation / lengths[axis]),
      (1e-4 * size) / lengths[axis],
    );
    const tolerance = TOLERANCES[degree] * Math.min(1, Math.sqrt(20 / counts[axis])) * scale;
    const share = Math.min(Math.max((roughness - tolerance) / (2 * tolerance), 0), 1);

    const points = u.map((v, j) => [nodes[j] * h, v]);
    const ghost = ([x0, u0], [x1, u1], x) => [x, u0 + ((u1 - u0) * (x - x0)) / (x1 - x0)];
    const before = [n - 2, n - 1].map((j) =>
      lower ? [(nodes[j] - 1) * lower.h, lower.u[j]] : ghost(points[0], points[1], (nodes[j] - 1) * h),
    );
    const after = [0, 1].map((j) =>
      upper ? [h + nodes[j] * upper.h, upper.u[j]] : ghost(points[n - 1], points[n - 2], h + nodes[j] * h),
    );
    const stencil = [...before, ...points, ...after].slice(i, i + 5);
    const first = (j) => (stencil[j + 1][1] - stencil[j][1]) / (stencil[j + 1][0] - stencil[j][0]);
    const second = (j) => (first(j + 1) - first(j)) / (stencil[j + 2][0] - stencil[j][0]);
    const enoMinus = first(1) + (stencil[2][0] - stencil[1][0]) * minmod(second(0), second(1));
    const enoPlus = first(2) - (stencil[3][0] - stencil[2][0]) * minmod(second(1), second(2));

    return {
      minus: minus + (lower ? share : 1) * (enoMinus - minus),
      plus: plus + (upper ? share : 1) * (enoPlus - plus),
      isRough: share > 0 || !lower || !upper,
    };
  };

  return cells.map((cell) => {
    const sides = indices(shape).map((node) => axes.map((axis) => along(cell, node, axis)));
    return { sides, isRough: sides.flat().some(({ isRough }) => isRough) };
  });
}

/** Godunov's flux for H = |p|². */
export const godunovSquare = (sides) => sum(sides.map(({ minus, plus }) => Math.max(minus, -plus, 0) ** 2));

/** The two general fluxes for H = (Σ p + 1)² / 2, whose speed is Σ p + 1 along every axis. */
export function burgersFlux(sides, isRough) {
  const gaps = sum(sides.map(({ minus, plus }) => plus - minus));
  if (!isRough) {
    const speed = 1 + sum(sides.map(({ minus, plus }) => (minus + plus) / 2));
    return speed ** 2 / 2 - (Math.abs(speed) * gaps) / 2;
  }
  const forward = Math.max(0, 1 + sum(sides.map(({ minus, plus }) => Math.max(minus, plus))));
  const backward = Math.max(0, -1 - sum(sides.map(({ minus, plus }) => Math.min(minus, plus))));
  const speed =
    1 + sum(sides.map(({ minus, plus }) => (forward * minus + backward * plus) / (forward + backward)));
  return speed ** 2 / 2 - (forward * backward * gaps) / (forward + backward);
}
