import type { Serializable } from '../../../base/archive.js';

/** A step that has been judged good. Fields are addresses; `to` becomes the state once every hook has run. */
export interface Step {
  from: number;
  to: number;
  time: number;
  dt: number;
  /** The most cells that anything crossed. */
  courant: number;
  /** Of `to` on all ranks, before any hook has run. */
  extremes?: readonly [number, number];
}

export interface StepHook extends Serializable {
  finishStep(step: Step): void;
  /** What it does depends on the time, so steps must be short enough to follow. */
  readonly isMoving?: boolean;
  /** Its results need the start of the latest step too. */
  readonly readsLastStep?: boolean;
  /** Once this is true, going on would change nothing that the problem asks for. */
  readonly isSettled?: boolean;
  /** From 0 to 1, where the end time is only a distant limit. */
  readonly progress?: number;
}
