import { check } from '../base/checks/check.js';
import { resolveField } from '../base/checks/data.js';
import { formatPoint, HjdgError, invalid } from '../base/errors.js';
import type { Field } from '../base/types/field.js';
import type { SolverOptions } from '../base/types/problem.js';
import type { Solution } from '../base/types/solution.js';
import { DerivedHamiltonian } from '../formula/hamiltonian/formula.js';
import { parse } from '../formula/parse.js';
import { locate } from '../mesh/locate.js';
import { travelSchema } from '../problem/distance-schema.js';
import { PointField } from '../problem/point-field.js';
import { PointSources } from '../problem/point-sources.js';
import { resolveChecked } from '../problem/resolve.js';
import type { ArrivalField } from '../solution/arrival-field.js';
import { DerivedField } from '../solution/mesh-field.js';
import { traceRay } from '../solution/ray.js';
import { MeshSolution } from '../solution/solution.js';
import { Job, type Loaded } from './job.js';

export interface TravelProblem extends Omit<SolverOptions, 'ranks'> {
  /** Zero or more, and not a function of time. 1 by default. */
  speed?: Field;
  /** A shape, negative inside, or a list of points. */
  source: Field | readonly (readonly number[])[];
  obstacle?: Field;
  /** Later arrivals count as never. */
  time?: number;
}

/** Its values are the times of first arrival, and Infinity where there is none. */
export interface TravelResult extends Solution {
  /** The quickest path from the source to a point; empty if there is none. */
  ray(point: ArrayLike<number>): number[][];
}

/** Without an end time, what would take this many crossings of the box at the top speed counts as never. */
const CROSSINGS = 1000;

const isPointList = (source: TravelProblem['source']): source is readonly (readonly number[])[] =>
  Array.isArray(source);

/** When a front that leaves the source at t = 0 reaches each point. */
export const travelTime = (problem: TravelProblem): Promise<TravelResult> => runTravelTime(problem);

export async function runTravelTime(problem: TravelProblem, loaded?: Loaded): Promise<TravelResult> {
  check(travelSchema, problem);
  const { source, boundary = 'wall' } = problem;
  const base = resolveChecked({ ...problem, boundary, time: problem.time ?? 0, arrivalTime: true });
  const { mesh } = base;
  const basis = mesh.basis(base.method.degree);
  const pointField = (field: string, data: Field): PointField =>
    new PointField(field, resolveField(field, data, mesh.dimension), mesh, base.vocabulary);

  const given = problem.speed ?? 1;
  const speed = pointField('speed', given);
  const { least, greatest, lowest } = speed.extremes(basis);
  if (least < 0)
    throw new HjdgError('invalid-field', `is ${least} at ${formatPoint(lowest)}. It must be zero or more.`, {
      field: 'speed',
      position: lowest,
    });
  if (greatest === 0) throw invalid('speed', 'is zero on the whole mesh. Give a speed above zero somewhere.');
  if (typeof given === 'string' && speed.evaluator.usesTime)
    throw invalid('speed', 'depends on t. For such a front, use solve with arrivalTime: true.');
  const hamiltonian = new DerivedHamiltonian((graph, { position, gradient }, external) => {
    const isFormula = typeof given === 'string' || typeof given === 'number';
    const factor = isFormula
      ? parse(String(given), 'speed', graph, base.vocabulary, { position })
      : external(speed.evaluator);
    return graph.mul(factor, graph.norm(gradient));
  });

  const obstacle = problem.obstacle === undefined ? undefined : pointField('obstacle', problem.obstacle);
  if (typeof problem.obstacle === 'string' && obstacle?.evaluator.usesTime)
    throw invalid('obstacle', 'depends on t. For a moving obstacle, use reach.');
  const speedAt = (x: readonly number[]): number => (obstacle && obstacle.at(x) < 0 ? 0 : speed.at(x));
  let points: PointSources | undefined;
  let initial;
  if (isPointList(source)) {
    points = new PointSources(source, mesh, speedAt, greatest);
    initial = points.initial;
  } else {
    const shape = pointField('source', source);
    shape.checkHasInside(shape.extremes(basis));
    initial = resolveField('source', source, mesh.dimension);
  }

  const endTime = problem.time ?? (CROSSINGS * Math.hypot(...mesh.lengths)) / greatest;
  const bounds = [
    ...(points?.bounds ?? []),
    ...base.bounds.map((bound) => ({
      ...bound,
      data: { ...(obstacle as PointField).evaluator, usesTime: false },
      isInsideOnly: true,
    })),
  ];
  const { snapshot, isSettled } = await new Job('travelTime', problem, loaded).complete({
    ...base,
    hamiltonian,
    initial: { field: 'source', data: initial },
    bounds,
    endTime,
    settlesOnArrival: true,
  });

  const arrival = snapshot.arrival as ArrivalField;
  const field = new DerivedField(arrival.mesh, basis.order, (places) => {
    const x = arrival.mesh.pointAt(places);
    // Beside a wall, the speed knows better than φ which side a point is on.
    const estimate = isSettled ? arrival.estimate(places).time : arrival.value(places);
    const [time, near] = [estimate > 0 && speedAt(x) === 0 ? Infinity : estimate, points?.bracket(x)];
    return near && near.upper <= endTime ? Math.min(Math.max(time, near.lower), near.upper) : time;
  });
  const shortcut = (x: readonly number[]): readonly number[] | undefined => {
    const near = points?.bracket(x);
    return near && near.upper <= 1.01 * field.at(x) ? near.from : undefined;
  };
  return Object.assign(new MeshSolution({ ...snapshot, field, arrival: field }), {
    ray(point: ArrayLike<number>) {
      locate(mesh, point);
      return traceRay(field, Array.from(point), shortcut);
    },
  });
}
