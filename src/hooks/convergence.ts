import type { Ledger } from '../checkpoint/ledger.js';
import { type Parts, shareCells } from '../schemes/scheme.js';
import type { Step, StepHook } from './hook.js';

/** Settles once no value changes faster than a given rate. */
export class Convergence implements StepHook {
  isSettled = false;

  constructor(
    private readonly parts: Parts,
    private readonly rate: number,
  ) {}

  carry(ledger: Ledger): void {
    this.isSettled = ledger.value('converged', this.isSettled);
  }

  finishStep({ from, to, dt }: Step): void {
    const { runtime, grid } = this.parts;
    const [change] = shareCells(this.parts, (_, cells, count) =>
      runtime.team.raise(0, runtime.kernels.largestChange(grid.address, cells, count, from, to)),
    );
    this.isSettled = this.parts.peers.largest([change])[0] <= this.rate * dt;
  }
}
