import { createSolver, solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { box, failureOf, largestDifference } from '../helpers.js';

const plane = { mesh: box(2, 0, 1, 3), hamiltonian: '0', initial: 'x + 2*y', time: 0 };
const drift = { mesh: box(1, 0, 2 * Math.PI, 16, true), hamiltonian: 'p', initial: 'sin(x)', time: 1 };

describe('a solution', () => {
  it('has values and gradients up to the corners', async () => {
    const solution = await solve(plane);
    expect(solution.value([1, 1])).toBeCloseTo(3, 13);
    expect(solution.value(Float64Array.of(0, 1 / 3))).toBeCloseTo(2 / 3, 13);
    expect(solution.value([0.1 + 0.2 + 0.7, 3 * 0.1 + 0.7000000000000002])).toBeCloseTo(3, 13);
    for (const point of [
      [0, 0],
      [1 / 3, 0.5],
      [1, 1],
    ])
      expect(largestDifference(solution.gradient(point), [1, 2])).toBeLessThan(1e-12);
  });

  it('describes itself as its problem did', async () => {
    const { axes, dimension, degree, hasArrivalTimes } = await solve({
      ...plane,
      axes: ['y', 'x'],
      degree: 5,
    });
    expect([axes, dimension, degree, hasArrivalTimes]).toEqual([['y', 'x'], 2, 5, false]);
    expect((await solve({ ...plane, arrivalTime: true })).hasArrivalTimes).toBe(true);
  });

  it('refuses a point outside, or gives NaN among many', async () => {
    const solution = await solve(plane);
    expect(await failureOf(() => solution.value([1.001, 0]))).toMatchObject({
      code: 'outside-mesh',
      position: [1.001, 0],
    });
    expect(Array.from(solution.values([0.5, 0.5, -1, 0, NaN, 0]))).toEqual([
      expect.closeTo(1.5, 13),
      NaN,
      NaN,
    ]);
  });

  it.each([1, 2 * Math.PI, 0.7])('wraps a period of %f', async (period) => {
    const solution = await solve({
      ...drift,
      mesh: box(1, 0, period, 5, true),
      initial: 'x^2',
      time: 0.01,
      degree: 1,
    });
    for (const x of [period, -period, -1e-17, 1e-17, 3 * period, -1001 * period])
      expect(solution.value([x])).toBe(solution.value([0]));
    expect(solution.value([7.25 * period])).toBeCloseTo(solution.value([0.25 * period]), 12);
    expect(solution.values([Infinity])[0]).toBeNaN();
  });

  it('samples a grid with the last axis fastest, which is a field again', async () => {
    const table = (await solve(plane)).sample([2, 3]);
    expect(table).toMatchObject({ lower: [0, 0], upper: [1, 1], shape: [2, 3] });
    expect(largestDifference(table.values, [0, 1, 2, 1, 2, 3])).toBeLessThan(1e-13);
    expect((await solve({ ...plane, initial: table })).error('x + 2*y').linf).toBeLessThan(1e-13);
  });

  it('averages norms over the domain, on uneven cells too', async () => {
    const { l1, l2, linf } = (
      await solve({
        ...plane,
        mesh: {
          edges: [
            [0, 0.1, 3],
            [0, 4, 5],
          ],
        },
        initial: 'x',
      })
    ).error(0);
    expect([l1, l2]).toEqual([expect.closeTo(1.5, 12), expect.closeTo(Math.sqrt(3), 12)]);
    expect(linf).toBeCloseTo(3, 0);
  });

  it('starts another problem on another mesh', async () => {
    const later = await solve({ ...drift, mesh: box(1, -9, 9, 60), initial: await solve(drift), time: 0.5 });
    expect(later.value([0])).toBeCloseTo(Math.sin(-1.5), 4);
  });

  it('keeps each output time, in any order given', async () => {
    const solution = await solve({ ...drift, time: undefined, times: [0.7, 0, 0.1 * 3, 0.3, 1e-9] });
    expect(solution.times).toEqual([0, 1e-9, 0.3, 0.7]);
    for (const time of solution.times) expect(solution.at(time).error('sin(x - t)').linf).toBeLessThan(1e-4);
    expect(solution.at(0.1 * 3).time).toBe(0.3);
    expect(solution.at(0.3).times).toEqual([0, 1e-9, 0.3]);
    expect((await failureOf(() => solution.at(0.5))).message).toMatch(/0\.5 was not kept.*0\.3, 0\.7/);
  });

  it('marks the cells at a kink as troubled', async () => {
    const ridge = { mesh: box(1, -1, 1, 21), hamiltonian: 'abs(p)', initial: '-abs(x)', time: 0.1 };
    const { troubled } = (await solve(ridge)).cells();
    expect([troubled[10], ...troubled.slice(0, 8), ...troubled.slice(13)]).toEqual([1, ...Array(16).fill(0)]);
  });

  it('gives the corners of each simplex', async () => {
    const vertices = [0, 0, 2, 0, 0, 3];
    const { corners } = (await solve({ ...plane, mesh: { vertices, simplices: [[0, 1, 2]] } })).cells();
    expect([0, 2, 4].map((at) => corners.slice(at, at + 2).join()).sort()).toEqual(['0,0', '0,3', '2,0']);
  });

  it('counts splits, and their time as a part of the whole', async () => {
    const adapt = { levels: 2, kinks: false, region: -1 };
    const { stats } = await solve({ ...drift, adapt });
    expect([stats.cells, stats.splits]).toEqual([64, 16 + 32]);
    expect(stats.seconds).toBeGreaterThan(stats.remeshSeconds);
    expect((await solve(drift)).stats).toMatchObject({ splits: 0, remeshSeconds: 0 });
  });

  it('counts its work', async () => {
    const { stats } = await solve({ ...drift, hamiltonian: 'abs(p)' });
    expect(stats).toMatchObject({ cells: 16, nodes: 64, stages: 5 * stats.steps });
    expect(stats.troubled).toBeGreaterThan(0);
    expect((await solve(drift)).stats.troubled).toBe(0);
  });
});

describe('a solver', () => {
  it('steps to the bits that solve gives, and leaves earlier solutions alone', async () => {
    const solver = await createSolver(drift);
    const start = solver.solution;
    while (solver.time < 1) solver.step();
    expect(solver.time).toBe(1);
    expect(solver.solution.sample([50]).values).toEqual((await solve(drift)).sample([50]).values);
    expect(start.time).toBe(0);
    expect(start.error('sin(x)').linf).toBeLessThan(1e-4);
  });

  it('goes on past the end time, but not back', async () => {
    const solver = await createSolver(drift);
    solver.advanceTo(2.5);
    solver.step();
    expect(solver.time).toBeGreaterThan(2.5);
    expect(solver.solution.error('sin(x - t)').linf).toBeLessThan(1e-4);
    expect(await failureOf(() => solver.advanceTo(1))).toMatchObject({
      code: 'invalid-field',
      field: 'time',
    });
  });

  it('does not touch another that runs between its steps', async () => {
    const problems = [
      { ...drift, hamiltonian: 'p^2 / 2', time: 2 },
      { ...drift, hamiltonian: 'abs(p)', degree: 5, time: 2 },
    ];
    const solvers = await Promise.all(problems.map(createSolver));
    while (solvers.some(({ time }) => time < 2))
      for (const solver of solvers) if (solver.time < 2) solver.step();
    for (const [index, problem] of problems.entries())
      expect(solvers[index].solution.sample([99]).values).toEqual((await solve(problem)).sample([99]).values);
  });

  it('is not reached by later edits to its problem', async () => {
    const tables = { c: { lower: [0], upper: [1], shape: [2], values: [1, 1] } };
    const edges = [0, 0.5, 1];
    const solver = await createSolver({
      mesh: { edges: [edges] },
      hamiltonian: 'c(t)',
      initial: 0,
      time: 1,
      tables,
    });
    tables.c.values.fill(9);
    edges.fill(9);
    solver.advanceTo(1);
    expect(solver.solution.error('-c(x)').linf).toBeLessThan(1e-12);
  });
});

describe('a long run', () => {
  const long = { ...drift, mesh: box(2, 0, 2 * Math.PI, 40, true), hamiltonian: 'px', time: 1e4 };

  it('can be aborted from a timer, and keeps its last state', async () => {
    const error = await failureOf(() => solve({ ...long, signal: AbortSignal.timeout(200) }));
    expect(error).toMatchObject({ code: 'aborted', cause: { name: 'TimeoutError' } });
    expect(error.solution.time).toBe(error.time);
    expect(error.solution.error('sin(x - t)').linf).toBeLessThan(1e-4);
  });

  it('does not start once aborted', async () => {
    expect(await failureOf(() => solve({ ...long, signal: AbortSignal.abort() }))).toMatchObject({
      code: 'aborted',
      time: 0,
    });
  });

  it('reports progress from 0 to 1', async () => {
    const fractions = [];
    await solve({ ...long, time: 2, onProgress: ({ fraction }) => fractions.push(fraction) });
    expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
  });
});
