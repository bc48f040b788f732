import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import type { Context } from '../common/scheme.js';
import { Speeds } from '../common/speeds.js';
import type { SimplexBatch } from './cells.js';

export function speedsOnSimplices(
  { runtime, grid, hamiltonian }: Context<SimplexGrid>,
  batch: SimplexBatch,
): Speeds {
  const speeds = new Speeds();
  const [differences, jumps] = [batch.allocate(grid.cellNodes), batch.allocate(grid.faceNodes)];
  batch.coefficients.forEach((table, index) => {
    if (!hamiltonian.isCompiled || hamiltonian.coefficients[index].speedAxes === 0) return;
    let jump = 0;
    batch.forEachBatch(() => {
      batch.gather(table, batch.values);
      for (const face of batch.faces) {
        batch.across(face, table, differences, batch.values);
        batch.traces[face](differences, jumps);
        jump = Math.max(jump, runtime.kernels.largestSize(jumps, grid.faceNodes * batch.count));
      }
    });
    speeds.note(grid.view(table), jump);
  });
  return speeds;
}
