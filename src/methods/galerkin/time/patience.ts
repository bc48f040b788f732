import type { Archive } from '../../../base/archive.js';

/** The steps before the first verdict, and the share to which the count must fall each time that they double. */
const [GRACE, FALL] = [32, 0.8];

/** The speeds at a jump, or a nonlinear decay, ease at once. So too high a count of steps stands only if it stops falling. */
export class Patience {
  private spell?: { steps: number; count: number };

  serialize(archive: Archive): void {
    this.spell = archive.optional('patience', this.spell);
  }

  restore(): void {
    this.spell = undefined;
  }

  /** Call before each step at whose length the run would take too many. */
  lasts(count: number): boolean {
    const { steps, count: before } = this.spell ?? { steps: 0, count };
    const isDue = steps >= GRACE && Number.isInteger(Math.log2(steps));
    this.spell = { steps: steps + 1, count: isDue ? count : before };
    return count < (isDue ? FALL * before : Infinity);
  }
}
