import { tensorMap } from '../base/matrix.js';
import type { CellBasis } from '../mesh/basis/basis.js';
import type { Domain, Place, Places } from '../mesh/domain.js';
import { MeshField } from './mesh-field.js';

/** A polynomial in each cell of a mesh, by its nodal values. On a face it is the mean of both sides. */
export class PiecewisePolynomial extends MeshField {
  private readonly cellNodes: number;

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

  override sampler(positions: readonly number[]): (cell: number) => Float64Array {
    const interpolate = tensorMap(this.basis.interpolationTo(positions), this.mesh.factors);
    return (cell) => {
      const nodal = this.nodal.subarray(cell * this.cellNodes, (cell + 1) * this.cellNodes);
      return Number.isFinite(nodal[0]) ? interpolate(nodal) : interpolate(nodal).fill(nodal[0]);
    };
  }

  private inCell({ cell, position }: Place, along?: number): number {
    const start = cell * this.cellNodes;
    if (Number.isFinite(this.nodal[start])) return this.basis.evaluate(this.nodal, start, position, along);
    return along === undefined ? this.nodal[start] : NaN;
  }
}
