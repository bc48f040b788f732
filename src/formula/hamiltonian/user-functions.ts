import { callbackFailed, describe, HjdgError, invalid } from '../../base/errors.js';
import type {
  BatchHamiltonian,
  HamiltonianFunction,
  PointHamiltonian,
  Points,
} from '../../base/types/hamiltonian.js';
import { mayRead, notANumber } from '../field/callbacks.js';

/** A user's JavaScript, in whichever form it came, as functions of whole batches. */
export interface UserFunctions {
  /** False if it surely ignores φ. */
  readonly mayReadValue: boolean;
  value(points: Points, out: Float64Array): void;
  derivative?(points: Points, out: readonly Float64Array[]): void;
}

function guarded<Out>(
  field: string,
  run: (points: Points, out: Out) => void,
): (points: Points, out: Out) => void {
  return (points, out) => {
    try {
      run(points, out);
    } catch (cause) {
      throw cause instanceof HjdgError && [field, 'dynamics', 'cost'].includes(cause.field ?? '')
        ? cause
        : callbackFailed(field, cause);
    }
  };
}

/** Copies one point of some rows. Written out, since a loop over so few axes costs more than most callbacks. */
function pick(
  to: number[],
  index: number,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  rows: readonly Float64Array[],
): void {
  const { length } = to;
  to[0] = a[index];
  if (length > 1) to[1] = b[index];
  if (length > 2) to[2] = c[index];
  for (let axis = 3; axis < length; axis++) to[axis] = rows[axis][index];
}

function pointValues(
  user: PointHamiltonian,
  field: string,
  { count, p, x, t, phi }: Points,
  out: Float64Array,
): void {
  const [p0, p1 = p0, p2 = p0] = p;
  const [x0, x1 = x0, x2 = x0] = x;
  const [gradient, position] = [p.map(() => 0.5), x.map(() => 0.5)];
  for (let index = 0; index < count; index++) {
    pick(gradient, index, p0, p1, p2, p);
    pick(position, index, x0, x1, x2, x);
    const result: unknown = user.value(gradient, position, t, phi[index]);
    if (typeof result !== 'number') throw notANumber(field, result);
    out[index] = result;
  }
}

function pointDerivatives(
  user: Required<PointHamiltonian>,
  field: string,
  { count, p, x, t, phi }: Points,
  out: readonly Float64Array[],
): void {
  const [p0, p1 = p0, p2 = p0] = p;
  const [x0, x1 = x0, x2 = x0] = x;
  const [out0, out1 = out0] = out;
  const [gradient, position] = [p.map(() => 0.5), x.map(() => 0.5)];
  const { length } = p;
  for (let index = 0; index < count; index++) {
    pick(gradient, index, p0, p1, p2, p);
    pick(position, index, x0, x1, x2, x);
    const result = user.derivative(gradient, position, t, phi[index]) as ArrayLike<number> | undefined;
    if (result?.length !== length) {
      throw invalid(
        field,
        `the function returned ${describe(result)}. It must return a list of ${length}, one number per axis.`,
      );
    }
    out0[index] = result[0];
    if (length > 1) out1[index] = result[1];
    for (let axis = 2; axis < length; axis++) out[axis][index] = result[axis];
  }
}

function fromPoints(user: PointHamiltonian, field: string): UserFunctions {
  const derivativeField = 'hamiltonian.derivative';
  return {
    mayReadValue: mayRead(user.value, 3),
    value: guarded(field, (points, out) => pointValues(user, field, points, out)),
    derivative:
      user.derivative &&
      guarded(derivativeField, (points, out) =>
        pointDerivatives(user as Required<PointHamiltonian>, derivativeField, points, out),
      ),
  };
}

// The last entry starts as NaN, so that a function which stops short does not leave stale numbers unnoticed.
function fromBatches(user: BatchHamiltonian): UserFunctions {
  return {
    mayReadValue: true,
    value: guarded('hamiltonian.batch', (points, out) => {
      out[points.count - 1] = NaN;
      user.batch(points, out);
    }),
    derivative:
      user.batchDerivative &&
      guarded('hamiltonian.batchDerivative', (points, out) => {
        for (const row of out) row[points.count - 1] = NaN;
        user.batchDerivative?.(points, out);
      }),
  };
}

export function userFunctions(
  user: HamiltonianFunction | PointHamiltonian | BatchHamiltonian,
): UserFunctions {
  if (typeof user === 'function') return fromPoints({ value: user }, 'hamiltonian');
  return 'batch' in user ? fromBatches(user) : fromPoints(user, 'hamiltonian.value');
}
