import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import type { Parts } from '../scheme.js';
import { Speeds } from '../speeds.js';
import type { SimplexLots } from './cells.js';

export function speedsOnSimplices(
  { runtime, grid, hamiltonian }: Parts<SimplexGrid>,
  lot: SimplexLots,
): Speeds {
  const speeds = new Speeds();
  const [differences, jumps] = [lot.allocate(grid.cellNodes), lot.allocate(grid.faceNodes)];
  lot.coefficients.forEach((table, index) => {
    if (!hamiltonian.isCompiled || hamiltonian.coefficients[index].speedAxes === 0) return;
    let jump = 0;
    lot.forEachLot(() => {
      lot.gather(table, lot.values);
      for (const face of lot.faces) {
        lot.across(face, table, differences, lot.values);
        lot.traces[face](differences, jumps);
        jump = Math.max(jump, runtime.kernels.largestSize(jumps, grid.faceNodes * lot.count));
      }
    });
    speeds.note(grid.view(table), jump);
  });
  return speeds;
}
