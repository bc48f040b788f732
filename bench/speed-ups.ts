import { markdownTable } from '../examples/markdown.js';
import { errorMeasure, ROWS } from './rows.js';
import { nanosecondsPerNodeStage, timeSolve } from './timing.js';
import { hasCompiler, runYardstick } from './yardstick.js';

/** Time to the yardstick's error. A row that misses that error fails the process. */
export async function speedUps(): Promise<string> {
  const lines = [];
  for (const row of ROWS) {
    const measure = errorMeasure(row);
    const native = hasCompiler ? runYardstick(row, measure) : undefined;
    const ours = await timeSolve(row.problem);
    const [error, target] = [measure(ours.solution), native?.error ?? row.yardstick.error];
    const { adapt, narrowBand, cfl, integrator = 'rk4', precision = 'f64' } = row.problem;
    const { remeshSeconds, seconds } = ours.solution.stats;
    if (!(error <= target)) process.exitCode = 1;
    lines.push([
      row.name,
      `${row.problem.degree}, ${row.problem.mesh.cells.join('×')}${adapt ? `, ${adapt.levels} levels` : ''}`,
      `${integrator}, ${precision}${cfl ? `, cfl ${cfl}` : ''}`,
      error.toExponential(2) + (error <= target ? '' : ' MISSED'),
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
  return hasCompiler
    ? table
    : `No C compiler was found (set CC), so the yardstick was not run; its errors are the recorded ones.\n\n${table}`;
}
