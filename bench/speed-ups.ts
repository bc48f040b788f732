import { markdownTable } from '../examples/markdown.js';
import { ROWS } from './rows.js';
import { checkedError, ROUNDS, targetOf, withCompilerNote } from './targets.js';
import { nanosecondsPerNodeStage, timeSolve, type Timing } from './timing.js';

/** Time to the yardstick's error. A row that misses that error fails the process. */
export async function speedUps(): Promise<string> {
  // The two sides take turns, and rounds lie far enough apart that a busy spell of the machine spoils only one.
  const timings = ROWS.map((): Timing[] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, row] of ROWS.entries()) {
      targetOf(row, round + 1);
      timings[index].push(await timeSolve(row.problem));
    }
  const lines = [];
  for (const [index, row] of ROWS.entries()) {
    const { measure, native, error: target } = targetOf(row);
    const ours = timings[index].reduce((best, other) => (other.seconds < best.seconds ? other : best));
    const { adapt, narrowBand, cfl, integrator = 'rk4', precision = 'f64' } = row.problem;
    const { remeshSeconds, seconds } = ours.solution.stats;
    lines.push([
      row.name,
      `${row.problem.degree}, ${row.problem.mesh.cells.join('×')}${adapt ? `, ${adapt.levels} levels` : ''}`,
      `${integrator}, ${precision}${cfl ? `, cfl ${cfl}` : ''}`,
      checkedError(measure(ours.solution), target),
      ours.seconds.toPrecision(3),
      narrowBand || adapt ? '' : nanosecondsPerNodeStage(ours).toFixed(1),
      adapt ? `${((100 * remeshSeconds) / seconds).toFixed(1)}%` : '',
      target.toExponential(2),
      native?.seconds.toPrecision(3) ?? '',
      native?.nsPerNodeStage.toFixed(1) ?? '',
      native ? (native.seconds / ours.seconds).toPrecision(3) : '',
    ]);
  }
  const table = markdownTable(
    [
      'Row',
      'Degree, cells',
      'Method',
      'Error',
      'Seconds',
      'ns',
      'Remeshing',
      'WENO5 error',
      'Seconds',
      'ns',
      'Speed-up',
    ],
    lines,
  );
  return withCompilerNote(table);
}
