import { HjdgError, invalid } from '../errors.js';
import type { Problem } from './types.js';

/** How a problem is discretised, with every default filled in. */
export type Method = Required<
  Pick<Problem, 'degree' | 'scheme' | 'space' | 'integrator' | 'limiter' | 'penalty' | 'quadrature'>
> &
  Pick<Problem, 'cfl'>;

const DEFAULTS = {
  hybrid: { space: 'tensor', integrator: 'rk4' },
  'cheng-wang': { space: 'total', integrator: 'rk3' },
} as const;

function refuseForHybrid(problem: Problem): void {
  const refused = {
    space: problem.space === 'total',
    limiter: problem.limiter !== undefined && problem.limiter !== 'none',
    penalty: problem.penalty !== undefined,
    quadrature: problem.quadrature !== undefined,
  };
  for (const field of ['space', 'limiter', 'penalty', 'quadrature'] as const) {
    if (!refused[field]) continue;
    const message = `${JSON.stringify(problem[field])} does not combine with the scheme "hybrid". Remove it, or set scheme: "cheng-wang".`;
    throw new HjdgError('unsupported', message, { field });
  }
}

export function resolveMethod(problem: Problem): Method {
  const {
    degree = 3,
    scheme = 'hybrid',
    limiter = 'none',
    penalty = 0.25,
    quadrature = degree + 1,
    cfl,
  } = problem;
  const { space = DEFAULTS[scheme].space, integrator = DEFAULTS[scheme].integrator } = problem;
  if (scheme === 'hybrid') refuseForHybrid(problem);
  if (quadrature <= degree) {
    throw invalid(
      'quadrature',
      `${quadrature} points are too few for degree ${degree}. Use at least ${degree + 1}.`,
    );
  }
  return { degree, scheme, space, integrator, limiter, penalty, quadrature, cfl };
}
