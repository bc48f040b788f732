import type { Discretization } from '../common/scheme.js';
import type { InterleavedCells } from './interleaved.js';
import type { Modes } from './modes.js';

/** Modes that differ only by a permutation of axes, highest first, as assembly/methods/galerkin/limiters/minmod.ts reads them. */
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
  batch: InterleavedCells,
  modes: Modes,
): (field: number) => number {
  const { kernels, heap } = runtime;
  const limitBatch = method.limiter === 'minmod' ? kernels.minmodLimiter : kernels.momentLimiter;
  const groups = heap.storeI32(momentGroups(modes));
  const coefficients = grid.allocateField();
  const [nodal, modal] = [batch.allocate(), batch.allocate()];

  return (field) => {
    let size = 0;
    batch.forEachBatch(() => {
      batch.gather(field, nodal);
      modes.toModal(nodal, modal);
      batch.scatter(modal, coefficients);
      size = Math.max(size, kernels.largestSize(modal, batch.count));
    });
    const noise = 256 * Number.EPSILON * size;
    let troubled = 0;
    batch.forEachBatch(() => {
      batch.gather(coefficients, modal);
      troubled += limitBatch(
        grid.address,
        batch.cells,
        batch.used,
        batch.count,
        coefficients,
        modal,
        noise,
        groups,
      );
      modes.toNodal(modal, nodal);
      batch.scatter(nodal, field);
    });
    return troubled;
  };
}
