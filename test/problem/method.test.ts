import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { Archive } from '../../src/base/archive.js';
import { Warnings } from '../../src/base/warnings.js';
import { chooseMethod } from '../../src/problem/method.js';
import { box } from '../helpers.js';
import { CALLS, digest, PROBLEMS, UNSPECIFIED } from '../solver/checkpoint-problems.js';

describe('solution.method', () => {
  const problems = [
    ...Object.entries(UNSPECIFIED),
    ...['adaptive-band', 'cheng-wang-triangles', 'cheng-shu', 'moving'].map((name) => [name, PROBLEMS[name]]),
  ];

  it.each(problems)('repeats the run %s to the bit', async (_, [verb, problem]) => {
    const first = await CALLS[verb](problem);
    const second = await CALLS[verb]({ ...problem, ...first.method });
    expect(digest(second)).toEqual(digest(first));
    expect(second.method).toEqual(first.method);
  });

  it('has the defaults filled in, and only the options of its scheme', async () => {
    const [, problem] = UNSPECIFIED.solve;
    const solution = await solve(problem);
    const method = {
      scheme: 'hybrid',
      degree: 3,
      mesh: problem.mesh,
      precision: 'f64',
      space: 'tensor',
      integrator: 'rk4',
      limiter: 'none',
    };
    expect(solution.method).toStrictEqual(method);
    expect(solution.at(0.1).method).toStrictEqual(method);
    expect(solution.warnings).toEqual([]);
  });

  it('does not follow later changes to the problem', async () => {
    const mesh = box(1, 0, 1, 4);
    const { method } = await solve({ mesh, hamiltonian: 'p', initial: 'x', time: 0 });
    mesh.cells[0] = 9;
    expect(method.mesh.cells).toEqual([4]);
  });

  it('is a function of the problem alone, which it leaves as it was', () => {
    const problem = Object.freeze({
      mesh: box(1, 0, 1, 4),
      scheme: 'li-shu',
      adapt: Object.freeze({ levels: 1 }),
    });
    expect(chooseMethod('solve', problem)).toMatchObject({
      flux: 'global',
      constant: 'path',
      adapt: { levels: 1, kinks: true, front: false, localSteps: false },
    });
  });
});

it('warnings are kept once for each code and field, and through a checkpoint', () => {
  const [before, after] = [new Warnings(), new Warnings()];
  for (const [field, message] of [
    ['a', 'first'],
    ['a', 'second'],
    ['b', 'third'],
  ])
    before.add('code', field, message);
  const archive = new Archive();
  before.serialize(archive);
  after.add('code', 'a', 'first');
  after.serialize(new Archive(archive.state));
  expect(after.list).toEqual([
    { code: 'code', message: 'a: first' },
    { code: 'code', message: 'b: third' },
  ]);
});
