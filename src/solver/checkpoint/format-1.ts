import type { MethodOptions, Problem } from '../../base/types/problem.js';
import type { Verb } from '../../problem/method.js';

/**
 * A checkpoint of format 1 holds only what the user wrote. These are the defaults of the release that saved it.
 * They are frozen: nothing here may follow src/problem/.
 */
export function methodOfFormat1(
  verb: Verb,
  problem: Partial<Problem> & { samples?: number },
): Partial<MethodOptions> {
  const { adapt, mesh } = problem;
  const { degree = 3, scheme = problem.integrator === 'ader' ? 'cheng-wang' : 'hybrid' } = problem;
  const isOnSimplices = 'simplices' in Object(mesh);
  const isGradientForm = scheme === 'hu-shu' || scheme === 'li-shu';
  const isConstrained = ['obstacle', 'lowerBound', 'upperBound', 'target', 'source'].some(
    (field) => field in problem,
  );
  const {
    precision = 'f64',
    limiter = 'none',
    space = !isOnSimplices && (scheme === 'hybrid' || scheme === 'cheng-shu') ? 'tensor' : 'total',
    integrator = scheme === 'hybrid' ? 'rk4' : 'rk3',
    penalty = 0.25,
    quadrature = degree + 1,
    flux = adapt ? 'global' : 'local',
    constant = isConstrained ? 'means' : 'path',
    samples = 15,
  } = problem;
  return {
    scheme,
    degree,
    precision,
    space,
    integrator,
    limiter,
    ...(scheme === 'cheng-wang' && { penalty }),
    ...(scheme === 'cheng-wang' && !isOnSimplices && integrator !== 'ader' && { quadrature }),
    ...(isGradientForm && { flux, constant }),
    ...(adapt && {
      adapt: {
        ...adapt,
        kinks: adapt.kinks ?? true,
        front: adapt.front ?? false,
        localSteps: adapt.localSteps ?? !isGradientForm,
      },
    }),
    ...(verb === 'reach' && { samples }),
  };
}
