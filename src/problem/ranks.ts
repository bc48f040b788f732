import { HjdgError } from '../base/errors.js';
import type { SolverOptions } from '../base/types/problem.js';
import type { GalerkinOptions } from './method.js';

/** Refuses what cannot be split. `layers` is the number of cells along a box's first axis. */
export function checkRanks(problem: SolverOptions, { scheme }: GalerkinOptions, layers: number): void {
  const { ranks: { size } = { size: 1 }, mesh, narrowBand, adapt } = problem;
  if (size === 1) return;
  const refusals: [boolean, string, string][] = [
    ['simplices' in mesh, 'a mesh of triangles or tetrahedra', 'Use a box'],
    [scheme !== 'hybrid', `the scheme "${scheme}"`, 'Use the default scheme'],
    [Boolean(narrowBand), 'a narrow band', 'Remove it'],
    [Boolean(adapt), 'refinement', 'Remove adapt'],
    ['source' in problem || 'shape' in problem, 'travelTime or signedDistance', 'Use solve with arrivalTime'],
    [layers < size, `only ${layers} cells along the first axis`, 'Put the axis with most cells first'],
  ];
  for (const [applies, what, remedy] of refusals)
    if (applies)
      throw new HjdgError(
        'unsupported',
        `${size} ranks do not combine with ${what}. ${remedy}, or use threads.`,
        { field: 'ranks' },
      );
}
