import { product, unravel } from '../basis/matrix.js';
import { describe, formatPoint, HjdgError, invalid } from '../errors.js';
import { fieldEvaluator } from '../field/evaluator.js';
import type { Vocabulary } from '../formula/parse.js';
import { LIMITS } from '../limits.js';
import type { Place } from '../mesh/box-mesh.js';
import { check, checkFinite, checkLength } from '../problem/check.js';
import { resolveField } from '../problem/data.js';
import { evenlySpaced } from '../problem/mesh.js';
import { isSameTime } from '../problem/resolve.js';
import { errorOptionsSchema, fieldSchema, isNumberList, sampleShapeSchema } from '../problem/schema.js';
import type { Field, Norms, Solution, Stats, Table } from '../problem/types.js';
import { Runtime } from '../runtime/runtime.js';
import { errorNorms } from './norms.js';
import type { PiecewisePolynomial } from './polynomial.js';

/** The solutions at a run's output times, in order. A run only appends to it. */
export type Outputs = readonly Solution[];

/** Holds its own copy of φ and nothing of the solver, whose memory can then be collected. */
export class BoxSolution implements Solution {
  readonly dimension: number;
  readonly #phi: PiecewisePolynomial;
  readonly #vocabulary: Vocabulary;
  readonly #outputs: Outputs;

  constructor(
    phi: PiecewisePolynomial,
    readonly time: number,
    readonly stats: Stats,
    vocabulary: Vocabulary,
    outputs: Outputs,
  ) {
    this.dimension = phi.mesh.dimension;
    this.#phi = phi;
    this.#vocabulary = vocabulary;
    this.#outputs = outputs;
  }

  get times(): number[] {
    return this.#outputs.map(({ time }) => time).filter((time) => time <= this.time);
  }

  value(point: ArrayLike<number>): number {
    return this.#phi.evaluate(this.#locate(point));
  }

  gradient(point: ArrayLike<number>): number[] {
    const places = this.#locate(point);
    return places.map((_, axis) => this.#phi.evaluate(places, axis));
  }

  values(points: ArrayLike<number>): Float64Array {
    const { mesh } = this.#phi;
    if (
      !isNumberList(points) ||
      points.length % mesh.dimension !== 0 ||
      (points.length > 0 && typeof points[0] !== 'number')
    ) {
      throw invalid(
        'points',
        `expected a flat list with ${mesh.dimension} numbers per point, but got ${describe(points)}.`,
      );
    }
    return new Float64Array(points.length / mesh.dimension).map((_, index) =>
      this.#phi.evaluate(
        mesh.counts.map((_, axis) => mesh.locate(axis, points[index * mesh.dimension + axis])),
      ),
    );
  }

  sample(shape: readonly number[]): Table & { values: Float64Array } {
    const { mesh } = this.#phi;
    check(sampleShapeSchema, shape, 'shape');
    checkLength('shape', shape, mesh.dimension, 'the mesh');
    if (product(shape) > LIMITS.samplePoints) {
      const message = `${shape.join(' × ')} points pass the limit of ${LIMITS.samplePoints}. Sample fewer, or call values on parts.`;
      throw new HjdgError('too-large', message, { field: 'shape' });
    }
    const grid = shape.map((count, axis) => evenlySpaced(mesh.lower[axis], mesh.upper[axis], count));
    const values = new Float64Array(product(shape)).map((_, flat) =>
      this.#phi.evaluate(unravel(flat, shape).map((index, axis) => mesh.locate(axis, grid[axis][index]))),
    );
    return { lower: [...mesh.lower], upper: [...mesh.upper], shape: [...shape], values };
  }

  error(exact: Field, options: { points?: number } = {}): Norms {
    check(fieldSchema, exact, 'exact');
    check(errorOptionsSchema, options, 'options');
    // The nodes themselves would flatter the error; one more point per axis is all that high dimensions can afford.
    const { points = this.#phi.basis.order + (this.dimension > 3 ? 1 : 3) } = options;
    const field = resolveField('exact', exact, this.dimension);
    return errorNorms(
      this.#phi,
      fieldEvaluator('exact', field, this.dimension, this.#vocabulary, () => new Runtime()),
      this.time,
      points,
    );
  }

  at(time: number): Solution {
    const found = [this, ...this.#outputs].find(
      (output) => output.time <= this.time && isSameTime(output.time, time),
    );
    if (found) return found;
    const kept = [...new Set([...this.times, this.time])];
    const listed = kept.length > 12 ? `${kept.slice(0, 11).join(', ')}, …, ${this.time}` : kept.join(', ');
    throw invalid(
      'time',
      `${describe(time)} was not kept; these were: ${listed}. List it in the problem's times.`,
    );
  }

  #locate(point: ArrayLike<number>): Place[][] {
    const { mesh } = this.#phi;
    if (!isNumberList(point))
      throw invalid('point', `expected a list of coordinates, such as [0.5], but got ${describe(point)}.`);
    checkLength('point', point, mesh.dimension, 'the mesh');
    checkFinite('point', point);
    const places = mesh.counts.map((_, axis) => mesh.locate(axis, point[axis]));
    if (places.every(({ length }) => length > 0)) return places;
    const position = Array.from(point);
    const message = `(${position.join(', ')}) is outside the mesh, which spans ${formatPoint(mesh.lower)} to ${formatPoint(mesh.upper)}. Use values, which gives NaN there, or a larger mesh.`;
    throw new HjdgError('outside-mesh', message, { field: 'point', position });
  }
}
