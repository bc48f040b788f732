import { product } from '../../../base/lists.js';
import type { CoefficientTable, CoefficientTables } from '../common/coefficients.js';
import type { Discretization } from '../common/scheme.js';
import { Speeds } from '../common/speeds.js';

function largestJumpAlong(
  { runtime, grid }: Discretization,
  { address, segments, shape }: CoefficientTable,
  axis: number,
): number {
  const [cells, perCell] = [product(segments), product(shape)];
  const values = runtime.heap.reals(address, cells * perCell);
  const [cellStride, stride] = [product(segments.slice(axis + 1)), product(shape.slice(axis + 1))];
  const [lowerTrace, upperTrace] = [grid.basis.at(0), grid.basis.at(1)];
  let largestJump = 0;

  for (let cell = 0; cell < cells; cell++) {
    const isLast = Math.floor(cell / cellStride) % segments[axis] === segments[axis] - 1;
    if (isLast && !grid.mesh.periodic[axis]) continue;
    const next = cell + cellStride * (isLast ? 1 - segments[axis] : 1);
    for (let block = 0; block < perCell; block += stride * shape[axis]) {
      for (let line = block; line < block + stride; line++) {
        let jump = 0;
        for (let node = 0, at = line; node < shape[axis]; node++, at += stride) {
          jump +=
            lowerTrace[node] * values[next * perCell + at] - upperTrace[node] * values[cell * perCell + at];
        }
        largestJump = Math.max(largestJump, Math.abs(jump));
      }
    }
  }
  return largestJump;
}

/** A speed counts only along its own axis: only there does a jump make characteristics part or stop. */
export function speedsOnBoxes(context: Discretization, { tables }: CoefficientTables): Speeds {
  const { runtime, grid, hamiltonian, peers } = context;
  const speeds = new Speeds();
  // A callback's coefficients are only the coordinates.
  if (!hamiltonian.isCompiled) return speeds;
  hamiltonian.coefficients.forEach(({ axes, speedAxes }, index) => {
    const { address, segments, shape } = tables[index];
    const jumps = grid.mesh.counts.flatMap((_, axis) =>
      axes & speedAxes & (1 << axis) ? [largestJumpAlong(context, tables[index], axis)] : [],
    );
    if (jumps.length > 0)
      speeds.note(
        runtime.heap.reals(address, product(segments) * product(shape)),
        Math.max(...jumps),
        (own) => peers.largest(own),
      );
  });
  return speeds;
}
