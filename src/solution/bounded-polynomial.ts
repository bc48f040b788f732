import type { Range } from '../formula/range.js';
import type { CellBasis } from '../mesh/basis/basis.js';
import type { Domain, Places } from '../mesh/domain.js';
import type { PlaceList } from '../mesh/place-list.js';
import type { CellSampler } from './mesh-field.js';
import { PiecewisePolynomial } from './polynomial.js';

/** A polynomial overshoots between its nodes beside a jump. Cutting it off at bounds on the true solution only lessens its error. */
export class BoundedPolynomial extends PiecewisePolynomial {
  constructor(
    mesh: Domain,
    basis: CellBasis,
    nodal: Float64Array,
    private readonly range: Range,
  ) {
    super(mesh, basis, nodal);
  }

  override value(places: Places): number {
    return Math.min(Math.max(super.value(places), this.range[0]), this.range[1]);
  }

  override evaluate(list: PlaceList, out: Float64Array): void {
    super.evaluate(list, out);
    this.clamp(out, list.points);
  }

  override onGrid(grid: readonly Float64Array[]): Float64Array {
    return this.clamp(super.onGrid(grid));
  }

  override sampler(positions: readonly number[]): CellSampler {
    const sample = super.sampler(positions);
    return (cells, out) => {
      sample(cells, out);
      this.clamp(out);
    };
  }

  private clamp(values: Float64Array, count = values.length): Float64Array {
    const [low, high] = this.range;
    for (let at = 0; at < count; at++) {
      if (values[at] < low) values[at] = low;
      else if (values[at] > high) values[at] = high;
    }
    return values;
  }
}
