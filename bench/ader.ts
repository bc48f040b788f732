import { type Problem, type Solution, solve } from 'hjdg';
import { markdownTable } from '../examples/markdown.js';
import { ADER_EXAMPLES } from '../examples/papers/ader-examples.js';
import printed from '../examples/papers/ader-printed.json' with { type: 'json' };
import { type Example, problemOf } from '../examples/papers/example.js';

interface Timing {
  seconds: number;
  solution: Solution;
}

/** The least seconds of each. They take turns, so that a busy spell of the machine does not favour one. */
async function race(problems: readonly Problem[], rounds: number): Promise<Timing[]> {
  const best: Timing[] = [];
  for (const problem of problems) await solve({ ...problem, time: (problem.time ?? 0) / 50 });
  for (let round = 0; round < rounds; round++) {
    for (const [index, problem] of problems.entries()) {
      const start = performance.now();
      const solution = await solve(problem);
      const seconds = (performance.now() - start) / 1000;
      if (!(best[index]?.seconds < seconds)) best[index] = { seconds, solution };
    }
  }
  return best;
}

const errorOf = ({ solution }: Timing, { truth }: Example, degree: number): string =>
  solution.error(truth, { points: degree + 1 }).l1.toExponential(2);

/** Duan and Tang's Table 5.9. */
export async function aderAgainstRungeKutta(): Promise<string> {
  const lines = [];
  for (const { example: name, cells, degree, ader, rkdg } of printed.cpuSeconds) {
    const example: Example = ADER_EXAMPLES[name as keyof typeof ADER_EXAMPLES];
    const integrators = [
      'ader',
      ...(degree === 1 ? (['rk2', 'rk4'] as const) : (['rk3', 'rk4'] as const)),
    ] as const;
    const [oneStep, ...others] = await race(
      integrators.map((integrator) => ({
        ...problemOf(example, cells),
        scheme: 'cheng-wang',
        degree,
        integrator,
      })),
      2,
    );
    const rival = Number(others[1].seconds < others[0].seconds);
    lines.push([
      name,
      cells,
      degree,
      errorOf(oneStep, example, degree),
      oneStep.seconds.toPrecision(3),
      integrators[rival + 1],
      errorOf(others[rival], example, degree),
      others[rival].seconds.toPrecision(3),
      (oneStep.seconds / others[rival].seconds).toFixed(2),
      (ader / rkdg).toFixed(2),
    ]);
  }
  return markdownTable(
    [
      'Example',
      'Cells',
      'Degree',
      'ADER error',
      'Seconds',
      'Faster RK',
      'Its error',
      'Seconds',
      'Ratio',
      'Paper',
    ],
    lines,
  );
}

/** Whether smooth cells of the default scheme would gain from an ADER step. */
export async function aderAgainstDefault(): Promise<string> {
  const example = ADER_EXAMPLES['5.9'];
  const lines = [];
  for (const degree of [1, 2, 3]) {
    const problem = { ...problemOf(example, 160), degree };
    const timings = await race([{ ...problem, integrator: 'ader' }, problem], 3);
    lines.push([
      degree,
      ...timings.flatMap((timing) => [errorOf(timing, example, degree + 1), timing.seconds.toPrecision(3)]),
      (timings[0].seconds / timings[1].seconds).toFixed(2),
    ]);
  }
  return markdownTable(['Degree', 'ADER error', 'Seconds', 'Default scheme', 'Seconds', 'Ratio'], lines);
}
