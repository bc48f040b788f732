import { INTERVALS } from '../messages.js';

const RUN_MILLISECONDS = 3500;

/** Moves through a run at an even pace, and waits at the last time solved. Moments are shares of the end time. */
export class Player {
  #request?: number;
  #reached = 0;
  #isGrowing = false;

  constructor(
    private readonly onMoment: (moment: number) => void,
    private readonly onToggle: () => void,
  ) {}

  get isPlaying(): boolean {
    return this.#request !== undefined;
  }

  limit(reached: number, isGrowing: boolean): void {
    [this.#reached, this.#isGrowing] = [reached, isGrowing];
  }

  play(from: number): void {
    this.pause();
    let moment = from >= this.#reached - 0.5 / INTERVALS ? 0 : from;
    let [previous, shown] = [performance.now(), NaN];
    const tick = (): void => {
      const now = performance.now();
      moment = Math.min(moment + (now - previous) / RUN_MILLISECONDS, this.#reached);
      previous = now;
      const step = Math.round(moment * INTERVALS);
      if (step !== shown) this.onMoment((shown = step) / INTERVALS);
      if (moment === this.#reached && !this.#isGrowing) this.pause();
      else this.#request = requestAnimationFrame(tick);
    };
    this.#request = requestAnimationFrame(tick);
    this.onToggle();
  }

  pause(): void {
    if (this.#request !== undefined) cancelAnimationFrame(this.#request);
    this.#request = undefined;
    this.onToggle();
  }
}
