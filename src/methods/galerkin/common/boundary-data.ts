import type { Evaluator, Source } from '../../../formula/field/evaluator.js';
import type { DataSide } from '../../../mesh/data-side.js';
import type { Grid } from '../../../mesh/grid.js';
import type { Bound } from '../../../problem/bounds.js';
import type { Heap } from '../../../runtime/heap.js';

interface MovingSide {
  address: number;
  sample: (time: number, out: Float64Array) => void;
  length: number;
  /** The data at each stage time of the current step. */
  samples: Float64Array[];
}

/** Dirichlet values, Neumann slopes and the heights of walls, at the nodes of every face that has them. */
export interface FaceData {
  readonly address: number;
  readonly usesTime: boolean;
  /** Beyond a wall φ is as high as it is anywhere at the start. */
  raiseWalls(height: number): void;
  moveTo(time: number): void;
  sampleAt(times: readonly number[]): void;
  /** Sets the data to a combination of the samples. The weights sum to one. */
  combine(weights: readonly number[]): void;
}

/**
 * A side's data. Dirichlet values beyond a bound act as the bound does, so they are held to it: the jump between the
 * two would never close, and the bound would cut off one half of its ripples.
 */
export function heldToBounds(
  side: DataSide,
  bounds: readonly Bound[],
  evaluatorOf: (source: { field: string; data: Source }) => Evaluator,
): Evaluator {
  const own = evaluatorOf(side);
  const limits = bounds
    .filter(({ isInsideOnly, sinksUntil }) => side.kind === 'dirichlet' && !isInsideOnly && !sinksUntil)
    .sort((a, b) => Number(a.isLower) - Number(b.isLower))
    .map((bound) => ({ ...bound, evaluator: evaluatorOf(bound) }));
  if (limits.length === 0) return own;
  return {
    usesTime: own.usesTime || limits.some(({ evaluator }) => evaluator.usesTime),
    evaluate(x, count, time, out) {
      own.evaluate(x, count, time, out);
      const values = new Float64Array(count);
      for (const { evaluator, isLower, isNegated } of limits) {
        evaluator.evaluate(x, count, time, values);
        values.forEach((value, at) => {
          const limit = isNegated ? -value : value;
          // Data that is not finite is left to be reported.
          if (Number.isFinite(limit + out[at]) && (isLower ? out[at] < limit : out[at] > limit))
            out[at] = limit;
        });
      }
    },
  };
}

/** On a mesh that never changes. */
export class BoundaryData implements FaceData {
  readonly address: number;
  usesTime = false;
  private readonly moving: MovingSide[] = [];
  private readonly walls: { address: number; length: number }[] = [];

  constructor(
    private readonly heap: Heap,
    { mesh, dataSides: sides, facePositions, faceNodes, firstDataFaces }: Grid,
    evaluatorOf: (side: DataSide) => Evaluator,
  ) {
    this.address = heap.allocate(8 * faceNodes * firstDataFaces[sides.length]);
    sides.forEach((side, index) => {
      const evaluator = evaluatorOf(side);
      this.usesTime ||= evaluator.usesTime;
      // A block may have no share of a side.
      if (side.faces.length === 0) return;
      const points = mesh.facePoints(side.faces, facePositions);
      const address = this.address + 8 * faceNodes * firstDataFaces[index];
      const length = points.cells * faceNodes;
      const sample = (time: number, out: Float64Array): void =>
        points.evaluateFinite(side.field, evaluator, time, (values, face) =>
          out.set(values, face * faceNodes),
        );
      sample(0, heap.f64(address, length));
      if (side.kind === 'wall') this.walls.push({ address, length });
      if (evaluator.usesTime) this.moving.push({ address, sample, length, samples: [] });
    });
  }

  raiseWalls(height: number): void {
    for (const { address, length } of this.walls) this.heap.f64(address, length).fill(height);
  }

  moveTo(time: number): void {
    this.sampleAt([time]);
    this.combine([1]);
  }

  sampleAt(times: readonly number[]): void {
    for (const { sample, samples, length } of this.moving) {
      times.forEach((time, index) => sample(time, (samples[index] ??= new Float64Array(length))));
    }
  }

  combine(weights: readonly number[]): void {
    for (const { address, samples, length } of this.moving) {
      const data = this.heap.f64(address, length);
      const [first] = samples;
      data.set(first);
      for (let index = 1; index < weights.length; index++) {
        const [sample, weight] = [samples[index], weights[index]];
        for (let node = 0; node < length; node++) data[node] += weight * (sample[node] - first[node]);
      }
    }
  }
}
