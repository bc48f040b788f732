import { SLOPE_CAP } from '../../../../build/abi.js';
import { range } from '../../../base/lists.js';
import { ANY, type Range } from '../../../formula/range.js';
import type { CellGrid } from '../../../mesh/cell-grid.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Context } from '../common/scheme.js';
import { boxOf, EVER } from '../maximum-principle/inflows.js';

/** A slope at which only the leading power of H counts, in any units. */
const STEEP = 1e30;

/** The cap must let φ steepen where the data comes in. */
const LEAST_CAP = 1.25;

/** How many times the steepest slope of φ the slope toward Dirichlet data may be. It raises speeds by `SLOPE_CAP` at most. */
export function slopeCapOf({ grid, hamiltonian }: Context<CellGrid | TreeGrid>): number {
  if (hamiltonian.isLinear) return Infinity;
  if (!grid.dataSides.some(({ kind }) => kind === 'dirichlet')) return SLOPE_CAP;
  const box = boxOf(grid.mesh.whole);
  const speedAt = (slopes: Range): number =>
    Math.max(
      ...range(grid.dimension)
        .flatMap(
          (axis) =>
            hamiltonian.range?.(
              box,
              EVER,
              axis,
              ANY,
              box.map(() => slopes),
            ) ?? ANY,
        )
        .map(Math.abs),
    );
  if (speedAt(ANY) < Infinity) return Infinity;
  const power = Math.log2(speedAt([-2 * STEEP, 2 * STEEP]) / speedAt([-STEEP, STEEP]));
  return power > 1.01 ? Math.max(LEAST_CAP, SLOPE_CAP ** (1 / power)) : SLOPE_CAP;
}

/** Turns of H are sought at slopes of ±2^(k / 2), for k up to this size. */
const HALF_OCTAVES = 160;

/**
 * A slope along an axis that is well past the last turn of H, if it has several, and else 0. Under a lower cap, data
 * that should come in would stay out, since φ does not steepen across a hump.
 */
export function slopePastTurns({ grid, hamiltonian }: Context<CellGrid | TreeGrid>, axis: number): number {
  if (!grid.dataSides.some(({ kind }) => kind === 'dirichlet')) return 0;
  const box = boxOf(grid.mesh.whole);
  const turns: number[] = [];
  let last = { slope: 0, sign: 0 };
  /** Goes up through the slopes side · 2^(k / 2) for k between the two given, and halves a stretch where H may turn. */
  const scan = (side: number, first: number, final: number): void => {
    const [from, to] = [first, final].map((k) => side * 2 ** (k / 2));
    const slopes = box.map((_, other): Range => (other === axis ? [from, to] : [0, 0]));
    const [low, high] = hamiltonian.range?.(box, EVER, axis, ANY, slopes) ?? [0, 0];
    const sign = Number(high > 0) - Number(low < 0);
    if (sign * last.sign < 0) turns.push(Math.sqrt(Math.abs(from * last.slope)));
    if (sign) last = { slope: to, sign };
    else if (low < 0 && first !== final) {
      const middle = first + Math.trunc((final - first) / 2);
      scan(side, first, middle);
      scan(side, middle + side, final);
    }
  };
  scan(-1, HALF_OCTAVES, -HALF_OCTAVES);
  scan(1, -HALF_OCTAVES, HALF_OCTAVES);
  return turns.length > 1 ? 2 * Math.max(...turns) : 0;
}
