import { range, sum } from '../base/lists.js';
import { subdivide } from '../mesh/basis/subdivide.js';
import { workspace } from './batch/workspace.js';
import type { MeshField } from './mesh-field.js';
import { PiecewisePolynomial } from './polynomial.js';

/** Positions in a cell, and from the values there, the share of it that is at or below a level. */
interface Rule {
  positions: number[];
  shareBelow(values: Float64Array): number;
}

function inBoxes({ mesh, order }: MeshField, level: number): Rule {
  const count = Math.max(order, [16 * order, 4 * order, 2 * order][mesh.dimension - 1] ?? 3);
  const { kernels, doubles, areas } = workspace();
  return {
    positions: range(count).map((index) => (index + 0.5) / count),
    shareBelow(values) {
      doubles.set(values, areas[0] / 8);
      return kernels.shareBelow(areas[0], values.length, count, level, areas[1]);
    },
  };
}

/** For a linear function with these values at the corners: the simplex splits where an edge crosses zero. */
function negativeShare(corners: readonly number[]): number {
  const [low, high] = [corners.findIndex((value) => value < 0), corners.findIndex((value) => value > 0)];
  if (low < 0 || high < 0) return Number(high < 0);
  const span = corners[low] - corners[high];
  const cut = Number.isFinite(span) ? corners[low] / span : 0.5;
  const without = (gone: number): number =>
    negativeShare(corners.map((value, corner) => (corner === gone ? 0 : value)));
  return cut * without(high) + (1 - cut) * without(low);
}

function inSimplices({ mesh, order }: MeshField, level: number): Rule {
  const { positions, parts } = subdivide(mesh.dimension, (mesh.dimension === 2 ? 4 : 2) * order);
  return {
    positions,
    shareBelow(values) {
      let below = 0;
      for (let node = 0; node < values.length; node++) if (values[node] <= level) below++;
      if (below % values.length === 0) return below / values.length;
      let total = 0;
      for (const part of parts) {
        let signs = 0;
        for (const node of part) signs |= values[node] < level ? 1 : values[node] > level ? 2 : 0;
        total += signs === 3 ? negativeShare(part.map((node) => values[node] - level)) : Number(signs < 2);
      }
      return total / parts.length;
    },
  };
}

/** Writes the share of each cell whose nodes are too far from the level for a rule to find it cut. */
function settleFarCells(
  field: PiecewisePolynomial,
  { positions }: Rule,
  level: number,
  shares: Float64Array,
): void {
  const { mesh, basis, nodal, cellNodes } = field;
  // The Lebesgue constant bounds the samples, and a small box feels a level up to √dimension half ranges beyond them.
  const lebesgue = Math.max(...basis.interpolationTo(positions).map((row) => sum(row.map(Math.abs))));
  const reach = lebesgue ** mesh.factors * (1 + Math.sqrt(mesh.dimension));
  for (let cell = 0, at = 0; cell < shares.length; cell++) {
    const first = nodal[at];
    let low = first;
    let high = first;
    for (const end = at + cellNodes; at < end; at++) {
      if (nodal[at] < low) low = nodal[at];
      if (nodal[at] > high) high = nodal[at];
    }
    if (!Number.isFinite(first) || Math.abs(low + high - 2 * level) > reach * (high - low))
      shares[cell] = Number(first <= level);
  }
}

/** The volume where a field is at or below a level. */
export function volumeBelow(field: MeshField, level: number): number {
  const { mesh } = field;
  const rule = (mesh.factors === mesh.dimension ? inBoxes : inSimplices)(field, level);
  const shares = new Float64Array(mesh.cells).fill(-1);
  if (field instanceof PiecewisePolynomial) settleFarCells(field, rule, level, shares);
  field.visitCells(
    rule.positions,
    (cell, values) => (shares[cell] = rule.shareBelow(values)),
    (cell) => shares[cell] < 0,
  );
  let volume = 0;
  for (let cell = 0; cell < mesh.cells; cell++)
    if (shares[cell] !== 0) volume += shares[cell] * mesh.volumeOf(cell);
  return volume;
}
