import { HjdgError, invalid } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Problem, SolverOptions, UniformMesh } from './types.js';

/** How a problem is discretised, with every default filled in. */
export type Method = Required<
  Pick<Problem, 'degree' | 'scheme' | 'space' | 'integrator' | 'limiter' | 'penalty' | 'quadrature'>
> &
  Pick<Problem, 'cfl'>;

const DEFAULTS = {
  hybrid: { space: 'tensor', integrator: 'rk4' },
  'cheng-wang': { space: 'total', integrator: 'rk3' },
  'cheng-shu': { space: 'tensor', integrator: 'rk3' },
} as const;

/** The table of what combines in docs/schemes.md. */
function checkCombination(problem: SolverOptions, scheme: Method['scheme']): void {
  const refuse = (field: string, what: string, remedy: string): HjdgError =>
    new HjdgError('unsupported', `${what} does not combine with the scheme "${scheme}". ${remedy}`, {
      field,
    });
  const onlyChengWang = {
    integrator: problem.integrator === 'ader',
    space: problem.space === 'total' && !('simplices' in problem.mesh),
    limiter: problem.limiter !== undefined && problem.limiter !== 'none',
    penalty: problem.penalty !== undefined,
    quadrature: problem.quadrature !== undefined,
  };
  for (const field of ['integrator', 'space', 'limiter', 'penalty', 'quadrature'] as const) {
    if (scheme !== 'cheng-wang' && onlyChengWang[field])
      throw refuse(field, JSON.stringify(problem[field]), 'Remove it, or set scheme: "cheng-wang".');
  }
  if (scheme === 'cheng-shu' && 'edges' in problem.mesh)
    throw refuse('mesh.edges', 'an uneven mesh', 'Give lower, upper and cells, or use another scheme.');
}

function checkSimplices({
  degree = 3,
  scheme,
  integrator,
  space,
  limiter = 'none',
  quadrature,
}: SolverOptions): void {
  const refuse = (field: string, what: unknown, remedy = 'Remove it'): HjdgError =>
    new HjdgError(
      'unsupported',
      `${JSON.stringify(what)} does not combine with triangles or tetrahedra. ${remedy}, or use a box.`,
      { field },
    );
  if (degree > LIMITS.simplexDegree) throw refuse('degree', degree, `Keep to degree ${LIMITS.simplexDegree}`);
  if (scheme !== undefined && scheme !== 'hybrid' && scheme !== 'cheng-wang') throw refuse('scheme', scheme);
  if (integrator === 'ader') throw refuse('integrator', integrator);
  if (space === 'tensor') throw refuse('space', space);
  if (limiter !== 'none') throw refuse('limiter', limiter, 'Use the default scheme, which needs none');
  if (quadrature !== undefined) throw refuse('quadrature', quadrature);
}

function checkAder({ mesh, degree = 3, space, quadrature }: SolverOptions): void {
  const refuse = (field: string, what: string, remedy: string): HjdgError =>
    new HjdgError(
      'unsupported',
      `${what} does not combine with the integrator "ader". ${remedy}, or use another integrator.`,
      { field },
    );
  const { length: dimension } = 'edges' in mesh ? mesh.edges : (mesh as UniformMesh).cells;
  if (dimension > 3) throw refuse('mesh', `a mesh of ${dimension} axes`, 'Keep to 3 axes');
  if (degree > 3) throw refuse('degree', `degree ${degree}`, 'Keep to degree 3');
  if (space === 'tensor') throw refuse('space', '"tensor"', 'Remove it');
  if (quadrature !== undefined) throw refuse('quadrature', 'a number of Gauss points', 'Remove it');
}

export function resolveMethod(problem: SolverOptions): Method {
  const {
    degree = 3,
    scheme = problem.integrator === 'ader' ? 'cheng-wang' : 'hybrid',
    limiter = 'none',
    penalty = 0.25,
    quadrature = degree + 1,
    cfl,
  } = problem;
  const { space = DEFAULTS[scheme].space, integrator = DEFAULTS[scheme].integrator } = problem;
  if ('simplices' in problem.mesh) checkSimplices(problem);
  checkCombination(problem, scheme);
  if (integrator === 'ader') checkAder(problem);
  if (quadrature <= degree) {
    throw invalid(
      'quadrature',
      `${quadrature} points are too few for degree ${degree}. Use at least ${degree + 1}.`,
    );
  }
  return { degree, scheme, space, integrator, limiter, penalty, quadrature, cfl };
}
