import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { createSolver, HjdgError, solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { PLAIN } from '../package/doc-examples.js';
import { box, failureOf } from '../helpers.js';

const good = { mesh: box(2, 0, 1, 4), hamiltonian: 'px', initial: 'x', time: 0.1 };
const table = { lower: [0, 0], upper: [1, 1], shape: [2, 2], values: [1, 2, 3, 4] };
const throws = () => {
  throw new RangeError('out of fuel');
};

describe('a bad problem is refused with its field, cause and remedy', () => {
  it.each([
    [
      { hamiltonian: undefined, hamiltonain: 'px' },
      'unknown-field',
      'hamiltonain',
      /Did you mean "hamiltonian"/,
    ],
    [{ mesh: { lower: [0], upper: [1], cell: [4] } }, 'unknown-field', 'mesh.cell', /Did you mean "cells"/],
    [{ scheme: 'chengwang' }, 'invalid-field', 'scheme', /Did you mean "cheng-wang"/],
    [{ integrator: 4 }, 'invalid-field', 'integrator', /rk2, rk3, rk4/],
    [{ initial: undefined }, 'invalid-field', 'initial', /expected a formula/],
    [{ time: undefined }, 'invalid-field', 'time', /missing/],
    [{ time: -1 }, 'invalid-field', 'time', /negate the Hamiltonian/],
    [{ time: '1' }, 'invalid-field', 'time', /but got "1"/],
    [{ time: Infinity }, 'invalid-field', 'time', /finite/],
    [{ times: [0.05, 2] }, 'invalid-field', 'times[1]', /past the end time/],
    [{ degree: 8 }, 'invalid-field', 'degree', /from 1 to 7/],
    [{ cfl: 0 }, 'invalid-field', 'cfl', /above 0/],
    [{ mesh: [0, 1] }, 'invalid-field', 'mesh', /lower, upper, cells/],
    [{ mesh: { lower: [0], upper: [1] } }, 'invalid-field', 'mesh.cells', /missing/],
    [{ mesh: box(7, 0, 1, 1) }, 'invalid-field', 'mesh.lower', /1 to 6 axes/],
    [{ mesh: { ...good.mesh, cells: [4, 2.5] } }, 'invalid-field', 'mesh.cells[1]', /whole number/],
    [{ mesh: { ...good.mesh, cells: [4] } }, 'invalid-field', 'mesh.cells', /one entry per axis/],
    [{ mesh: { ...good.mesh, upper: [1, 0] } }, 'invalid-field', 'mesh.upper[1]', /above lower/],
    [{ mesh: { ...good.mesh, periodic: true } }, 'invalid-field', 'mesh.periodic', /a list/],
    [{ mesh: { edges: [[0, 2, 1]] } }, 'invalid-field', 'mesh.edges[0]', /must increase/],
    [{ mesh: box(1, 1e15, 1e15 + 1, 4) }, 'invalid-field', 'mesh.cells[0]', /too thin/],
    [{ mesh: box(6, 0, 1, 10) }, 'too-large', 'mesh.cells', /need 91\.6 GiB/],
    [{ mesh: box(1, 0, 1, 1e15) }, 'too-large', 'mesh.cells', /holds 4 GiB/],
    [{ mesh: box(2, 0, 1, 1000), times: new Array(100).fill(0.1) }, 'too-large', 'times', /11\.9 GiB/],
    [{ time: 1e12 }, 'too-many-steps', 'time', /steps/],
    [{ axes: ['x', 'x'] }, 'invalid-field', 'axes[1]', /already has a meaning/],
    [{ axes: ['x', 't'] }, 'invalid-field', 'axes[1]', /already has a meaning/],
    [{ axes: ['x', '<b>'] }, 'invalid-field', 'axes[1]', /not a name/],
    [{ parameters: { px: 1 } }, 'invalid-field', 'parameters.px', /already has a meaning/],
    [{ parameters: { a: NaN } }, 'invalid-field', 'parameters.a', /finite/],
    [{ tables: { c: { ...table, values: [1, 2, 3] } } }, 'invalid-field', 'tables.c.values', /needs 4/],
    [{ tables: { c: { ...table, values: [1, 2, NaN, 4] } } }, 'not-finite', 'tables.c.values[2]', /NaN/],
    [
      { initial: { lower: [0], upper: [1], shape: [2], values: [0, 1] } },
      'invalid-field',
      'initial',
      /has 1 axes/,
    ],
    [{ boundary: 'extrapolated' }, 'invalid-field', 'boundary', /Did you mean "extrapolate"/],
    [{ boundary: { dirichlett: 0 } }, 'unknown-field', 'boundary.dirichlett', /Did you mean "dirichlet"/],
    [{ boundary: { left: 'extrapolate' } }, 'unknown-field', 'boundary.left', /x-, x\+/],
    [{ boundary: { 'y+': { neuman: 0 } } }, 'unknown-field', 'boundary.y+.neuman', /Did you mean "neumann"/],
    [{ boundary: { dirichlet: 0, neumann: 0 } }, 'invalid-field', 'boundary', /either/],
    [
      { mesh: box(2, 0, 1, 4, true), boundary: { x: { dirichlet: 0 } } },
      'invalid-field',
      'boundary.x',
      /periodic/,
    ],
    [{ limiter: 'minmod' }, 'unsupported', 'limiter', /"minmod" does not combine with the scheme "hybrid"/],
    [{ space: 'total' }, 'unsupported', 'space', /cheng-wang/],
    [{ scheme: 'cheng-wang', quadrature: 3 }, 'invalid-field', 'quadrature', /at least 4/],
    [
      { hamiltonian: { value: throws, derivitive: throws } },
      'unknown-field',
      'hamiltonian.derivitive',
      /Did you mean "derivative"/,
    ],
    [{ hamiltonian: throws }, 'callback-failed', 'hamiltonian', /out of fuel/],
    [{ hamiltonian: { batch: throws } }, 'callback-failed', 'hamiltonian.batch', /out of fuel/],
    [{ hamiltonian: { batch: () => 1 } }, 'not-finite', 'hamiltonian', /NaN/],
    [{ hamiltonian: async () => 1 }, 'invalid-field', 'hamiltonian', /must return a number/],
    [
      { hamiltonian: { value: () => 1, derivative: () => 1 } },
      'invalid-field',
      'hamiltonian.derivative',
      /a list of 2/,
    ],
    [{ initial: throws }, 'callback-failed', 'initial', /out of fuel/],
    [{ initial: () => undefined }, 'invalid-field', 'initial', /returned undefined/],
    [{ onProgress: throws }, 'callback-failed', 'onProgress', /out of fuel/],
    [{ hamiltonian: `${'px+'.repeat(40_000)}1` }, 'formula-too-large', 'hamiltonian', /limit is 100000/],
    [
      { hamiltonian: `${'('.repeat(101)}px${')'.repeat(101)}` },
      'formula-too-large',
      'hamiltonian',
      /100 levels/,
    ],
    [{ initial: `${'-'.repeat(5000)}x` }, 'formula-too-large', 'initial', /100 levels/],
  ])('case %#', async (change, code, field, message) => {
    expect(await failureOf(() => solve({ ...good, ...change }))).toMatchObject({
      code,
      field,
      message: expect.stringMatching(message),
    });
  });

  it.each([
    ['px + pyy', 'unknown-name', 6, /Did you mean "py"/],
    ['sqr(px)', 'unknown-name', 1, /Did you mean "sqrt"/],
    ['px + pz', 'unknown-name', 6, /"pz"/],
    ['constructor(px)', 'unknown-name', 1, /unknown function/],
    ['2x', 'formula-syntax', 2, /Write \* for a product/],
    ['x(px + 1)', 'formula-syntax', 1, /Write \* for a product/],
    ['(px + 1', 'formula-syntax', 8, /Expected "\)"/],
    ['px + * 2', 'formula-syntax', 6, /unexpected "\*"/],
    ['px; process.exit()', 'formula-syntax', 3, /unexpected ";"/],
    ['', 'formula-syntax', 1, /ends early/],
    ['1 + sin(px, py)', 'formula-syntax', 5, /Give it 1/],
    ['0 < x < 1', 'formula-syntax', 7, /do not chain/],
  ])('the formula %j', async (hamiltonian, code, column, message) => {
    expect(await failureOf(() => solve({ ...good, hamiltonian }))).toMatchObject({
      code,
      column,
      field: 'hamiltonian',
      message: expect.stringMatching(message),
    });
  });

  it.each([
    ['initial', { initial: 'sqrt(0.75 - y)' }],
    ['initial', { initial: ([, y]) => (y > 0.75 ? Infinity : 0) }],
    ['hamiltonian', { hamiltonian: 'max(0, log(0.75 - y) * px)' }],
    ['hamiltonian', { hamiltonian: 'sqrt(0.75 - y) * px', scheme: 'cheng-wang' }],
    ['boundary.x-.dirichlet', { boundary: { 'x-': { dirichlet: 'sqrt(0.75 - y)' } } }],
  ])('a NaN in %s, with its place', async (field, change) => {
    const error = await failureOf(() => solve({ ...good, ...change }));
    expect(error).toMatchObject({ code: 'not-finite', field });
    expect(error.position[1]).toBeGreaterThan(0.75);
  });

  it('whatever is put in any field', async () => {
    const fields = [
      'mesh',
      'hamiltonian',
      'initial',
      'times',
      'axes',
      'parameters',
      'tables',
      'boundary',
      'degree',
      'scheme',
      'signal',
      'onProgress',
    ];
    const keys = fc.constantFrom(
      'lower',
      'upper',
      'cells',
      'edges',
      'values',
      'shape',
      'value',
      'batch',
      'dirichlet',
      'x',
      'c',
      'constructor',
      '__proto__',
    );
    const formula = fc
      .array(
        fc.constantFrom('px', 'x', '1', '(', ')', '+', '-', '/', '^', ',', '?', ':', '<', 'sqrt', 'max'),
        { maxLength: 8 },
      )
      .map((parts) => parts.join(' '));
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...fields),
        fc.oneof(
          fc.anything({
            key: keys,
            maxDepth: 2,
            withTypedArray: true,
            withBigInt: true,
            withNullPrototype: true,
          }),
          formula,
        ),
        async (field, value) => {
          const outcome = await createSolver({ ...good, [field]: value }).then(
            ({ solution }) => solution.value([0.5, 0.5]),
            (error) => error,
          );
          expect(outcome instanceof HjdgError || Number.isFinite(outcome), String(outcome)).toBe(true);
        },
      ),
      { numRuns: 1500 },
    );
  });
});

describe('a run that fails reports its time and place, and keeps its last good state', () => {
  const wave = { mesh: box(1, 0, 2 * Math.PI, 20, true), initial: 'sin(x)', time: 20 };

  it.each(
    ['hybrid', 'cheng-wang'].flatMap((scheme) =>
      ['p', 'p^2 / 2', 'abs(p)'].flatMap((hamiltonian) =>
        [1, 5, 1000].map((cfl) => [scheme, hamiltonian, cfl]),
      ),
    ),
  )('the %s scheme on %s with cfl %f', async (scheme, hamiltonian, cfl) => {
    const error = await failureOf(() => solve({ ...wave, scheme, hamiltonian, cfl }));
    expect(error).toMatchObject({
      code: 'blow-up',
      time: error.solution.time,
      position: [expect.any(Number)],
      message: expect.stringMatching(/Remove cfl/),
    });
    expect(error.solution.error(0).linf).toBeLessThan(1.5);
  });

  it('a solution that truly becomes infinite', async () => {
    const error = await failureOf(() => solve({ ...wave, hamiltonian: '-phi^2', initial: 1 }));
    expect(error.code).toBe('blow-up');
    expect(error.time).toBeCloseTo(1, 3);
  });

  it('a Hamiltonian that turns NaN', async () => {
    const error = await failureOf(() => solve({ ...wave, hamiltonian: 'p + 0.001 * sqrt(1 - t)' }));
    expect(error.code).toBe('blow-up');
    expect(error.solution.error('sin(x - t) - 0.002 / 3').linf).toBeLessThan(1e-4);
  });

  it('a scheme that is unstable at any step', async () => {
    const error = await failureOf(() =>
      solve({
        ...wave,
        hamiltonian: 'p^2 / 2',
        mesh: box(1, 0, 2 * Math.PI, 21, true),
        scheme: 'cheng-wang',
        degree: 7,
      }),
    );
    expect(error).toMatchObject({ code: 'blow-up', message: expect.stringMatching(/limiter/) });
  });

  it('a callback that throws later, after which the solver can go on', async () => {
    let isBroken = true;
    const solver = await createSolver({
      ...wave,
      hamiltonian: ([p], _, t) => (isBroken && t > 0.5 ? throws() : p),
    });
    const error = await failureOf(() => solver.advanceTo(1));
    expect(error).toMatchObject({ code: 'callback-failed', cause: expect.any(RangeError) });
    expect(error.solution.time).toBeGreaterThan(0.4);
    isBroken = false;
    solver.advanceTo(1);
    expect(solver.solution.error('sin(x - t)').linf).toBeLessThan(1e-4);
  });
});

describe('bad arguments to a solution', () => {
  it.each([
    ['value', 0.5, 'point'],
    ['value', [0.5], 'point'],
    ['gradient', [0.5, NaN], 'point[1]'],
    [
      'values',
      [
        [0, 0],
        [1, 1],
      ],
      'points',
    ],
    ['values', [0, 0, 1], 'points'],
    ['sample', [1e5, 1e5], 'shape'],
    ['sample', [4, 0], 'shape[1]'],
    ['error', 'px', 'exact'],
    ['error', undefined, 'exact'],
  ])('%s(%j)', async (method, argument, field) => {
    const solution = await solve(good);
    expect((await failureOf(() => solution[method](argument))).field).toBe(field);
  });
});

describe('what the machine lacks is named:', () => {
  const faultOf = (call, flags, variables = {}) => {
    const code = `import { HjdgError, solve } from 'hjdg';
      import { world } from 'hjdg/mpi';
      const error = await ${call}.catch((error) => error);
      console.log(JSON.stringify([error instanceof HjdgError, error.code, error.message, Boolean(error.cause)]));`;
    const options = { ...PLAIN, env: { ...PLAIN.env, ...variables }, stdio: 'pipe' };
    return JSON.parse(execFileSync(process.execPath, [...flags, '--input-type=module', '-e', code], options));
  };

  it('WebAssembly', () => {
    expect(faultOf(`solve(${JSON.stringify(good)})`, ['--jitless'])).toEqual([
      true,
      'no-webassembly',
      expect.stringMatching(/WebAssembly with SIMD/),
      true,
    ]);
  });

  it("the launcher's MPI library", () => {
    const variables = { OMPI_COMM_WORLD_SIZE: '1', HJDG_MPI_LIBRARY: './missing.so' };
    expect(faultOf('world()', [], variables)).toEqual([
      true,
      'no-mpi',
      expect.stringMatching(/missing\.so cannot be loaded|npm install koffi/),
      true,
    ]);
  });
});
