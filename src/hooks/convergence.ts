import type { Ledger } from '../checkpoint/ledger.js';
import type { Parts } from '../schemes/scheme.js';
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
    this.isSettled =
      runtime.kernels.largestChange(grid.address, grid.active.address, grid.active.count, from, to) <=
      this.rate * dt;
  }
}
