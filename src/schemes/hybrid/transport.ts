import { extremesOf, product } from '../../basis/lists.js';
import type { CoefficientTable, CoefficientTables } from '../coefficients.js';
import type { Discretization } from '../scheme.js';

/** The mesh resolves a coefficient whose interpolant jumps between cells by less than this share of its size. */
export const RESOLVED_JUMP = 3e-3;

function isResolved(
  { runtime, grid, peers }: Discretization,
  { address, segments, shape }: CoefficientTable,
  axis: number,
): boolean {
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
  const [jump, size] = peers.largest([largestJump, Math.max(...extremesOf(values).map(Math.abs))]);
  return jump < Infinity && jump <= RESOLVED_JUMP * size;
}

/**
 * Whether H only carries φ along a flow that the mesh resolves. Plain DG is then stable, and far sharper than
 * the blend. Where a speed jumps along its own axis, characteristics part and it is neither.
 */
export function isSmoothTransport(parts: Discretization, { tables }: CoefficientTables): boolean {
  const { isLinear, coefficients } = parts.hamiltonian;
  return (
    isLinear &&
    coefficients.every(({ axes, speedAxes }, index) =>
      parts.grid.mesh.counts.every(
        (_, axis) => !(axes & speedAxes & (1 << axis)) || isResolved(parts, tables[index], axis),
      ),
    )
  );
}
