import { solve, type Solution } from 'hjdg';
import { drawnAxes } from '../fit-view.js';
import type { View } from '../scene.js';
import type { Result } from './result.js';

const TIME = /(?<![\p{L}\d_])t(?![\p{L}\d_])/gu;

/** The obstacle's formula at a time of the run. */
export function obstacleAt({ task: { problem } }: Result, time: number): string | undefined {
  // Backward reachability counts the time that remains.
  const clock = 'dynamics' in problem && problem.direction !== 'forward' ? problem.time - time : time;
  return problem.obstacle?.replace(TIME, `(${clock})`);
}

/**
 * A shape as the initial data of a run of no length, on a fine mesh that is one thin cell thick along the axes
 * that the view holds. A shape that is not finite everywhere cannot be shown so, and gives nothing.
 */
export function shapeField(result: Result, shape: string, view: View): Promise<Solution | undefined> {
  const { axes, parameters, tables } = result.task.problem;
  const { lower, upper } = result.extent;
  const drawn = drawnAxes(view);
  const end = (own: number[], side: number): number[] =>
    own.map((value, axis) =>
      drawn.includes(axis) ? value : view.state[axis] + side * 1e-4 * (upper[axis] - lower[axis]),
    );
  const cells = axes.map((_, axis) => (drawn.includes(axis) ? (drawn.length === 1 ? 400 : 96) : 1));
  const mesh = { lower: end(lower, -1), upper: end(upper, 1), cells };
  return solve({
    mesh,
    axes,
    parameters,
    tables,
    initial: shape,
    hamiltonian: '0',
    time: 0,
    degree: 1,
  }).catch(() => undefined);
}
