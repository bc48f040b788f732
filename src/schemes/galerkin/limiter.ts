import type { Discretization } from '../scheme.js';
import type { InterleavedCells } from './interleaved.js';
import type { Modes } from './modes.js';

/** Modes that differ only by a permutation of axes, highest first, as assembly/limiters/minmod.ts reads them. */
function momentGroups({ kept }: Modes): number[] {
  const groups = new Map<string, number[]>();
  for (const { index, degrees } of kept.slice(1)) {
    const key = [...degrees].sort().reverse().join('');
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
  }
  const ordered = [...groups].sort(([a], [b]) => (a < b ? 1 : -1));
  return [...ordered.flatMap(([, indices]) => [...indices, -1]), -2];
}

/** Returns a function that limits a field in place and counts the cells that it changed. */
export function createLimiter(
  { runtime, grid, method }: Discretization,
  lot: InterleavedCells,
  modes: Modes,
): (field: number) => number {
  const { kernels, heap } = runtime;
  const limitLot = method.limiter === 'minmod' ? kernels.minmodLimiter : kernels.momentLimiter;
  const groups = heap.storeI32(momentGroups(modes));
  const coefficients = grid.allocateField();
  const [nodal, modal] = [lot.allocate(), lot.allocate()];

  return (field) => {
    let size = 0;
    lot.forEachLot(() => {
      lot.gather(field, nodal);
      modes.toModal(nodal, modal);
      lot.scatter(modal, coefficients);
      size = Math.max(size, kernels.largestSize(modal, lot.count));
    });
    const noise = 256 * Number.EPSILON * size;
    let troubled = 0;
    lot.forEachLot(() => {
      lot.gather(coefficients, modal);
      troubled += limitLot(grid.address, lot.cells, lot.used, lot.count, coefficients, modal, noise, groups);
      modes.toNodal(modal, nodal);
      lot.scatter(nodal, field);
    });
    return troubled;
  };
}
