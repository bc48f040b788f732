import { product } from '../base/lists.js';
import type { CellBasis } from '../mesh/basis/basis.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { Domain, Place, Places } from '../mesh/domain.js';
import type { PlaceList } from '../mesh/place-list.js';
import { canFactorise, evaluateOnGrid } from './batch/grid.js';
import { cellInterpolator } from './batch/in-cells.js';
import { evaluateScattered } from './batch/scattered.js';
import { type CellSampler, MeshField } from './mesh-field.js';

/** A polynomial in each cell of a mesh, by nodal values that never change. On a face it is the mean of both sides. */
export class PiecewisePolynomial extends MeshField {
  readonly cellNodes: number;

  constructor(
    mesh: Domain,
    readonly basis: CellBasis,
    readonly nodal: Float64Array,
  ) {
    super(mesh, basis.order);
    this.cellNodes = nodal.length / mesh.cells;
  }

  value(places: Places): number {
    let sum = 0;
    for (const place of places) sum += this.inCell(place);
    return sum / places.length;
  }

  override slope(places: Places, axis: number): number {
    let sum = 0;
    for (const place of places) {
      for (let coordinate = 0; coordinate < this.mesh.dimension; coordinate++) {
        const factor = this.mesh.positionSlope(place.cell, coordinate, axis);
        if (factor !== 0) sum += factor * this.inCell(place, coordinate);
      }
    }
    return sum / places.length;
  }

  override evaluate(list: PlaceList, out: Float64Array): void {
    evaluateScattered(this, list, out);
  }

  override onGrid(grid: readonly Float64Array[]): Float64Array {
    if (!(this.mesh instanceof BoxMesh && canFactorise(this))) return super.onGrid(grid);
    const out = new Float64Array(product(grid.map(({ length }) => length)));
    evaluateOnGrid(this, this.mesh, grid, out);
    return out;
  }

  override sampler(positions: readonly number[]): CellSampler {
    return cellInterpolator(this, this.basis.interpolationTo(positions));
  }

  private inCell({ cell, position }: Place, along?: number): number {
    const start = cell * this.cellNodes;
    if (Number.isFinite(this.nodal[start])) return this.basis.evaluate(this.nodal, start, position, along);
    return along === undefined ? this.nodal[start] : NaN;
  }
}
