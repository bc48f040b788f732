import { invalid } from '../base/errors.js';
import type { Problem } from '../base/types/problem.js';
import { checkCombination, isConstrained, type MethodOptions } from './combinations.js';

/** How a problem is discretised, with every default filled in. */
export type Method = Required<
  Pick<
    Problem,
    | 'degree'
    | 'scheme'
    | 'space'
    | 'integrator'
    | 'limiter'
    | 'penalty'
    | 'quadrature'
    | 'flux'
    | 'constant'
    | 'precision'
  >
> &
  Pick<Problem, 'cfl'>;

const DEFAULTS = {
  hybrid: { space: 'tensor', integrator: 'rk4' },
  'cheng-wang': { space: 'total', integrator: 'rk3' },
  'cheng-shu': { space: 'tensor', integrator: 'rk3' },
  'hu-shu': { space: 'total', integrator: 'rk3' },
  'li-shu': { space: 'total', integrator: 'rk3' },
} as const;

export function resolveMethod(problem: MethodOptions): Method {
  const {
    degree = 3,
    scheme = problem.integrator === 'ader' ? 'cheng-wang' : 'hybrid',
    limiter = 'none',
    penalty = 0.25,
    quadrature = degree + 1,
    flux = problem.adapt ? 'global' : 'local',
    constant = isConstrained(problem) ? 'means' : 'path',
    precision = 'f64',
    cfl,
  } = problem;
  const { space = DEFAULTS[scheme].space, integrator = DEFAULTS[scheme].integrator } = problem;
  checkCombination(problem, scheme, integrator);
  if (quadrature <= degree) {
    throw invalid(
      'quadrature',
      `${quadrature} points are too few for degree ${degree}. Use at least ${degree + 1}.`,
    );
  }
  return { degree, scheme, space, integrator, limiter, penalty, quadrature, flux, constant, precision, cfl };
}
