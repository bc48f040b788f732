import { check, checkLength } from '../base/checks/check.js';
import { resolveField } from '../base/checks/data.js';
import { isNumberList } from '../base/checks/guards.js';
import { finite } from '../base/checks/schemas.js';
import { describe, HjdgError, invalid } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { evenlySpaced, product, range, unravel } from '../base/lists.js';
import type { Field, Table } from '../base/types/field.js';
import type { Cells, Isosurface, Norms, Solution, Stats } from '../base/types/solution.js';
import { fieldEvaluator } from '../formula/field/evaluator.js';
import type { Vocabulary } from '../formula/parse.js';
import { locate } from '../mesh/locate.js';
import { coordinatesSchema, errorOptionsSchema, fieldSchema, sampleShapeSchema } from '../problem/schema.js';
import { isSameTime } from '../problem/times.js';
import { Runtime } from '../runtime/runtime.js';
import { cellsOf } from './cells.js';
import { contours, isosurface } from './level-set.js';
import type { MeshField } from './mesh-field.js';
import { errorNorms } from './norms.js';
import { Slice } from './slice.js';
import { volumeBelow } from './volume.js';

/** A copy of what a run held at one time. It has nothing of the solver, whose memory can then be collected. */
export interface Snapshot {
  field: MeshField;
  arrival?: MeshField;
  /** Per cell of the field's mesh, unless that is a slice. */
  troubled?: Uint8Array;
  time: number;
  stats: Stats;
  axes: readonly string[];
  vocabulary: Vocabulary;
  /** Those at the run's output times, in order. A run only appends to it. */
  outputs: readonly Snapshot[];
}

export class MeshSolution implements Solution {
  readonly time: number;
  readonly dimension: number;
  readonly axes: readonly string[];
  readonly degree: number;
  readonly hasArrivalTimes: boolean;
  readonly stats: Stats;
  readonly #snapshot: Snapshot;
  readonly #field: MeshField;

  constructor(snapshot: Snapshot) {
    this.time = snapshot.time;
    this.dimension = snapshot.field.mesh.dimension;
    this.axes = [...snapshot.axes];
    this.degree = snapshot.field.order - 1;
    this.hasArrivalTimes = snapshot.arrival !== undefined;
    this.stats = snapshot.stats;
    this.#snapshot = snapshot;
    this.#field = snapshot.field;
  }

  get times(): number[] {
    return this.#snapshot.outputs.map(({ time }) => time).filter((time) => time <= this.time);
  }

  value(point: ArrayLike<number>): number {
    return this.#field.value(locate(this.#field.mesh, point));
  }

  gradient(point: ArrayLike<number>): number[] {
    const places = locate(this.#field.mesh, point);
    return range(this.dimension).map((axis) => this.#field.slope(places, axis));
  }

  values(points: ArrayLike<number>): Float64Array {
    const { dimension } = this;
    if (
      !isNumberList(points) ||
      points.length % dimension !== 0 ||
      (points.length > 0 && typeof points[0] !== 'number')
    ) {
      throw invalid(
        'points',
        `expected a flat list with ${dimension} numbers per point, but got ${describe(points)}.`,
      );
    }
    const axes = range(dimension);
    return new Float64Array(points.length / dimension).map((_, index) =>
      this.#field.at(axes.map((axis) => points[index * dimension + axis])),
    );
  }

  sample(shape: readonly number[]): Table & { values: Float64Array } {
    const { mesh } = this.#field;
    check(sampleShapeSchema, shape, 'shape');
    checkLength('shape', shape, mesh.dimension, 'the mesh');
    if (product(shape) > LIMITS.samplePoints) {
      const message = `${shape.join(' × ')} points pass the limit of ${LIMITS.samplePoints}. Sample fewer, or call values on parts.`;
      throw new HjdgError('too-large', message, { field: 'shape' });
    }
    const grid = shape.map((count, axis) => evenlySpaced(mesh.lower[axis], mesh.upper[axis], count));
    const values = new Float64Array(product(shape)).map((_, flat) =>
      this.#field.at(unravel(flat, shape).map((index, axis) => grid[axis][index])),
    );
    return { lower: [...mesh.lower], upper: [...mesh.upper], shape: [...shape], values };
  }

  error(exact: Field, options: { points?: number } = {}): Norms {
    check(fieldSchema, exact, 'exact');
    check(errorOptionsSchema, options, 'options');
    // The nodes themselves would flatter the error; one more point per axis is all that high dimensions can afford.
    const { points = this.#field.order + (this.dimension > 3 ? 1 : 3) } = options;
    const field = resolveField('exact', exact, this.dimension);
    return errorNorms(
      this.#field,
      fieldEvaluator('exact', field, this.dimension, this.#snapshot.vocabulary, () => new Runtime()),
      this.time,
      points,
    );
  }

  at(time: number): Solution {
    if (isSameTime(this.time, time)) return this;
    const found = this.#snapshot.outputs.find(
      (output) => output.time <= this.time && isSameTime(output.time, time),
    );
    if (found) return new MeshSolution(found);
    const kept = [...new Set([...this.times, this.time])];
    const listed = kept.length > 12 ? `${kept.slice(0, 11).join(', ')}, …, ${this.time}` : kept.join(', ');
    throw invalid(
      'time',
      `${describe(time)} was not kept; these were: ${listed}. List it in the problem's times.`,
    );
  }

  arrivalTime(point: ArrayLike<number>): number {
    const { arrival } = this.#snapshot;
    if (!arrival) throw invalid('arrivalTime', 'no times were recorded. Solve with arrivalTime: true.');
    return arrival.value(locate(arrival.mesh, point));
  }

  slice(coordinates: Readonly<Record<string, number>>): Solution {
    check(coordinatesSchema, coordinates, 'coordinates');
    const slice = new Slice(this.#field.mesh, this.#snapshot.vocabulary, coordinates);
    const outputs: Snapshot[] = [];
    const cut = (snapshot: Snapshot): Snapshot => ({
      ...snapshot,
      field: slice.of(snapshot.field),
      arrival: snapshot.arrival && slice.of(snapshot.arrival),
      troubled: undefined,
      axes: slice.kept.map((axis) => snapshot.axes[axis]),
      vocabulary: slice.vocabulary,
      outputs,
    });
    for (const output of this.#snapshot.outputs) outputs.push(cut(output));
    return new MeshSolution(cut(this.#snapshot));
  }

  contours(level = 0): number[][][] {
    this.#checkLevel(level, 'contours', 2);
    return contours(this.#field, level);
  }

  isosurface(level = 0): Isosurface {
    this.#checkLevel(level, 'isosurface', 3);
    return isosurface(this.#field, level);
  }

  volume(level = 0): number {
    this.#checkLevel(level, 'volume', this.dimension);
    return volumeBelow(this.#field, level);
  }

  cells(): Cells {
    const { mesh } = this.#field;
    return { ...cellsOf(mesh), troubled: this.#snapshot.troubled?.slice() ?? new Uint8Array(mesh.cells) };
  }

  #checkLevel(level: number, method: string, dimension: number): void {
    check(finite, level, 'level');
    if (dimension === this.dimension) return;
    const message = `needs ${dimension} axes, but the solution has ${this.dimension}. ${this.dimension > dimension ? 'Take a slice first.' : 'Use contours in 2D, or sample.'}`;
    throw new HjdgError('unsupported', message, { field: method });
  }
}
