import type { Archive } from '../../../base/archive.js';
import { type Context, shareCells } from '../common/scheme.js';
import type { Step, StepHook } from './hook.js';

/** Settles once no value changes faster than a given rate. */
export class Convergence implements StepHook {
  isSettled = false;

  constructor(
    private readonly context: Context,
    private readonly rate: number,
  ) {}

  serialize(archive: Archive): void {
    this.isSettled = archive.value('converged', this.isSettled);
  }

  finishStep({ from, to, dt }: Step): void {
    const { runtime, grid } = this.context;
    const [change] = shareCells(this.context, (_, cells, count) =>
      runtime.scheduler.raise(0, runtime.kernels.largestChange(grid.address, cells, count, from, to)),
    );
    this.isSettled = this.context.peers.largest([change])[0] <= this.rate * dt;
  }
}
