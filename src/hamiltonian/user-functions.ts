import { callbackFailed, describe, HjdgError, invalid } from '../errors.js';
import { notANumber } from '../field/evaluator.js';
import { isNumberList } from '../problem/schema.js';
import type { BatchHamiltonian, HamiltonianFunction, PointHamiltonian, Points } from '../problem/types.js';

/** A user's JavaScript, in whichever form it came, as functions of whole batches. */
export interface UserFunctions {
  value(points: Points, out: Float64Array): void;
  derivative?(points: Points, out: readonly Float64Array[]): void;
}

function guarded<Out>(field: string, run: (points: Points, out: Out) => void): (points: Points, out: Out) => void {
  return (points, out) => {
    try {
      run(points, out);
    } catch (cause) {
      throw cause instanceof HjdgError && cause.field === field ? cause : callbackFailed(field, cause);
    }
  };
}

function pointValues(user: PointHamiltonian, field: string, { count, p, x, t, phi }: Points, out: Float64Array): void {
  const gradient = p.map(() => 0.5);
  const position = x.map(() => 0.5);
  for (let index = 0; index < count; index++) {
    for (let axis = 0; axis < p.length; axis++) {
      gradient[axis] = p[axis][index];
      position[axis] = x[axis][index];
    }
    const result: unknown = user.value(gradient, position, t, phi[index]);
    if (typeof result !== 'number') throw notANumber(field, result);
    out[index] = result;
  }
}

function pointDerivatives(user: Required<PointHamiltonian>, field: string, { count, p, x, t, phi }: Points, out: readonly Float64Array[]): void {
  const gradient = p.map(() => 0.5);
  const position = x.map(() => 0.5);
  for (let index = 0; index < count; index++) {
    for (let axis = 0; axis < p.length; axis++) {
      gradient[axis] = p[axis][index];
      position[axis] = x[axis][index];
    }
    const result = user.derivative(gradient, position, t, phi[index]);
    if (index === 0 && !(isNumberList(result) && result.length === p.length)) {
      throw invalid(field, `the function returned ${describe(result)}. It must return a list of ${p.length}, one number per axis.`);
    }
    for (let axis = 0; axis < p.length; axis++) out[axis][index] = result[axis];
  }
}

function fromPoints(user: PointHamiltonian, field: string): UserFunctions {
  const derivativeField = 'hamiltonian.derivative';
  return {
    value: guarded(field, (points, out) => pointValues(user, field, points, out)),
    derivative: user.derivative && guarded(derivativeField, (points, out) => pointDerivatives(user as Required<PointHamiltonian>, derivativeField, points, out)),
  };
}

// The last entry starts as NaN, so that a function which stops short does not leave stale numbers unnoticed.
function fromBatches(user: BatchHamiltonian): UserFunctions {
  return {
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

export function userFunctions(user: HamiltonianFunction | PointHamiltonian | BatchHamiltonian): UserFunctions {
  if (typeof user === 'function') return fromPoints({ value: user }, 'hamiltonian');
  return 'batch' in user ? fromBatches(user) : fromPoints(user, 'hamiltonian.value');
}
