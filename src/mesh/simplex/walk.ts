import type { PlaceList } from '../place-list.js';
import type { SimplexMesh } from '../simplex-mesh.js';

const MOST_STEPS = 200;
/** Nearer to a face than this barycentric coordinate, a point may count as in the next cell too. */
const MARGIN = 1e-6;

/** Finds points that are well inside a cell, by stepping towards them through faces from a cell nearby. */
export class Walk {
  /** A grid over the bounds, with a cell to start from in each bin. */
  private readonly bins: number[];
  private readonly starts: Int32Array;

  constructor(private readonly mesh: SimplexMesh) {
    const { dimension, cells, cellFaces, vertices, simplices, lengths } = mesh;
    // Short axes first, so that what a flat mesh cannot use across goes to its length.
    const bins = (this.bins = lengths.map(() => 1));
    const axes = [...lengths.keys()].sort((a, b) => lengths[a] - lengths[b]);
    for (let left = cells / 2; axes.length > 0; left /= bins[axes.shift() as number]) {
      const share = axes.reduce((all, axis) => (all * lengths[axes[0]]) / lengths[axis], left);
      bins[axes[0]] = Math.max(1, Math.floor(share ** (1 / axes.length)));
    }
    const starts = (this.starts = new Int32Array(bins.reduce((a, b) => a * b)).fill(-1));
    const centre = new Float64Array(dimension);
    for (let cell = 0; cell < cells; cell++) {
      for (let axis = 0; axis < dimension; axis++) {
        let total = 0;
        for (let corner = cell * cellFaces; corner < (cell + 1) * cellFaces; corner++)
          total += vertices[simplices[corner] * dimension + axis];
        centre[axis] = total / cellFaces;
      }
      starts[Math.max(0, this.binOf(centre, 0))] = cell;
    }
    for (let bin = 0, last = 0; bin < starts.length; bin++)
      last = starts[bin] = starts[bin] < 0 ? last : starts[bin];
  }

  /** Adds the one place of the point at `at`. False, with nothing added, if the way is blocked or it may have more. */
  locate(points: Float64Array, at: number, list: PlaceList): boolean {
    const { dimension, cellFaces, vertices, simplices, gradients, twins, rounding } = this.mesh;
    const bin = this.binOf(points, at);
    if (bin < 0) return false;
    const place = list.add(0);
    for (let cell = this.starts[bin], steps = 0; steps < MOST_STEPS; steps++) {
      const first = cell * cellFaces;
      const origin = simplices[first] * dimension;
      let rest = 1;
      let least = 0;
      let exit = -1;
      let isClear = true;
      for (let face = dimension; face >= 0; face--) {
        let weight = 0;
        let slack = 0;
        for (let axis = 0; axis < dimension; axis++) {
          const slope = gradients[(first + face) * dimension + axis];
          weight += slope * (points[at + axis] - vertices[origin + axis]);
          slack += Math.abs(slope) * rounding[axis];
        }
        if (face === 0) weight = rest;
        else rest -= list.positions[place * dimension + face - 1] = weight;
        if (!(weight > MARGIN + 4 * slack)) isClear = false;
        if (weight < least - MARGIN && twins[first + face] >= 0) {
          least = weight;
          exit = twins[first + face];
        }
      }
      list.cells[place] = cell;
      if (isClear) return true;
      if (exit < 0) break;
      cell = (exit / cellFaces) | 0;
    }
    list.size--;
    return false;
  }

  /** −1 outside the bounds. */
  private binOf(points: Float64Array, at: number): number {
    const { bins, mesh } = this;
    let bin = 0;
    for (let axis = 0; axis < bins.length; axis++) {
      const share = (points[at + axis] - mesh.lower[axis]) / mesh.lengths[axis];
      if (!(share >= 0 && share < 1)) return -1;
      bin = bin * bins[axis] + ((share * bins[axis]) | 0);
    }
    return bin;
  }
}
