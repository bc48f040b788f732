// Each cell of the table "What combines" in docs/schemes.md.
import { solve } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { describe, expect, it } from 'vitest';
import { box, failureOf } from './helpers.js';

const [HYBRID, WANG, SHU] = ['hybrid', 'cheng-wang', 'cheng-shu'];
const GRADIENT = ['li-shu', 'hu-shu'];
const ALL = [HYBRID, WANG, SHU, ...GRADIENT];

// A plane that moves at unit speed, which every scheme holds exactly.
const truth = 'x - 0.3 - t';
const plane = { mesh: box(2, 0, 1, 4), hamiltonian: 'px', initial: 'x - 0.3', time: 0.05, degree: 2 };
const triangles = meshes.rectangle({ lower: [0, 0], upper: [1, 1], size: 0.4 });

/** A name, the fields, the schemes that take them, and what a refusal must name. */
const OPTIONS = [
  ['one dimension', { mesh: box(1, 0, 1, 4) }, ALL],
  ['three dimensions', { mesh: box(3, 0, 1, 3) }, [HYBRID, WANG, SHU], /axes/],
  ['six dimensions', { mesh: box(6, 0, 1, 1), degree: 1 }, [HYBRID, WANG, SHU], /axes/],
  ['degree 7', { degree: 7 }, ALL],
  ['boundary data', { boundary: { dirichlet: truth } }, ALL],
  ['a callback', { hamiltonian: (p) => p[0] }, ALL],
  ['bounds', { lowerBound: -2, upperBound: 2 }, ALL],
  ['arrival times', { arrivalTime: true }, ALL],
  ['a band', { narrowBand: true }, [HYBRID, WANG, SHU], /narrowBand/],
  ['edges', { mesh: { edges: [[0, 0.2, 0.7, 1]] } }, [HYBRID, WANG, ...GRADIENT], /edges/],
  ['triangles', { mesh: triangles }, [HYBRID, WANG], /triangles|simplices/],
  ['triangles of degree 5', { mesh: triangles, degree: 5 }, [], /degree|triangles|simplices/],
  ['triangles with a limiter', { mesh: triangles, limiter: 'minmod' }, [], /limiter|triangles/],
  ['triangles with ADER', { mesh: triangles, integrator: 'ader' }, [], /integrator|triangles/],
  ['triangles with quadrature', { mesh: triangles, quadrature: 4 }, [], /quadrature|triangles/],
  ['adapt', { adapt: { levels: 1 } }, [HYBRID, ...GRADIENT], /adapt/],
  ['local steps', { adapt: { levels: 1, localSteps: true } }, [HYBRID], /adapt/],
  ['adapt with arrival times', { adapt: { levels: 1 }, arrivalTime: true }, [HYBRID], /adapt|arrivalTime/],
  ['the tensor space', { space: 'tensor' }, [HYBRID, WANG, SHU], /space/],
  ['the total space', { space: 'total' }, [WANG, ...GRADIENT], /space/],
  ...['rk2', 'rk3', 'rk4', 'rk3-7', 'rk4-8'].map((integrator) => [integrator, { integrator }, ALL]),
  ['ADER', { integrator: 'ader' }, [WANG], /integrator/],
  ['ADER of degree 4', { integrator: 'ader', degree: 4 }, [], /integrator|degree/],
  ['ADER in 4D', { integrator: 'ader', mesh: box(4, 0, 1, 1) }, [], /integrator|dimension/],
  ['minmod', { limiter: 'minmod' }, [WANG], /limiter/],
  ['the moment limiter', { limiter: 'moment' }, [WANG], /limiter/],
  ['the WENO limiter', { limiter: 'weno' }, GRADIENT, /limiter/],
  ['the WENO limiter at degree 4', { limiter: 'weno', degree: 4 }, [], /limiter|weno/],
  ['penalty', { penalty: 0.5 }, [WANG], /penalty/],
  ['quadrature', { quadrature: 5 }, [WANG], /quadrature/],
  ['f32', { precision: 'f32' }, [HYBRID], /precision/],
  ['threads', { threads: 2 }, [HYBRID], /threads/],
  ['flux', { flux: 'global' }, GRADIENT, /flux/],
  ['constant', { constant: 'means' }, GRADIENT, /constant/],
];

describe.each(ALL)('%s', (scheme) => {
  it.each(OPTIONS.filter(([, , takers]) => takers.includes(scheme)))('solves with %s', async (_, fields) => {
    const solution = await solve({ ...plane, ...fields, scheme });
    const onFront = solution.axes.map(() => 0.35);
    expect(Math.abs(solution.value(onFront))).toBeLessThan(fields.precision ? 1e-5 : 1e-9);
  });

  it.each(OPTIONS.filter(([, , takers]) => !takers.includes(scheme)))(
    'refuses %s by name',
    async (_, fields, _takers, name) => {
      const error = await failureOf(() => solve({ ...plane, ...fields, scheme }));
      expect(error.code).toMatch(/unsupported|invalid-field/);
      expect(error.message).toMatch(name);
    },
  );
});

// test/system/mpi.test.ts solves with the default scheme on real ranks.
it.each([WANG, SHU, ...GRADIENT])('%s refuses ranks by name', async (scheme) => {
  const ranks = { rank: 0, size: 2, largest: (values) => values, shift: () => {}, fail: () => {} };
  const error = await failureOf(() => solve({ ...plane, scheme, ranks }));
  expect([error.code, error.field]).toEqual(['unsupported', 'ranks']);
});
