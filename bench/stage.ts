import { createSolver, type Problem } from 'hjdg';
import { markdownTable } from '../examples/markdown.js';
import { ROWS } from './rows.js';
import { ROUNDS, targetOf, withCompilerNote } from './targets.js';

/** Of the steps alone, which is what the yardstick times. */
async function nanosecondsInSteps(problem: Problem & { time: number }): Promise<number> {
  const solver = await createSolver(problem);
  const start = performance.now();
  solver.advanceTo(problem.time);
  const milliseconds = performance.now() - start;
  const { nodes, stages } = solver.solution.stats;
  return (1e6 * milliseconds) / (nodes * stages);
}

/** The smooth row's problem at degree 3, on as many nodes as the yardstick has. */
export async function costOfStage(): Promise<string> {
  const [row] = ROWS;
  const { native } = targetOf(row);
  const mesh = { ...row.problem.mesh, cells: row.problem.mesh.cells.map(() => row.yardstick.nodes / 4) };
  const lines = [];
  for (const integrator of ['rk4', 'rk4-8'] as const) {
    const problem = { ...row.problem, mesh, degree: 3, integrator, cfl: undefined } as Problem & {
      time: number;
    };
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push(await nanosecondsInSteps(problem));
    const ours = Math.min(...rounds);
    lines.push([
      integrator,
      ours.toFixed(1),
      native?.nsPerNodeStage.toFixed(1) ?? '',
      native ? (ours / native.nsPerNodeStage).toFixed(2) : '',
    ]);
  }
  return withCompilerNote(markdownTable(['Integrator', 'ns', 'WENO5, ns', 'Ratio'], lines));
}
