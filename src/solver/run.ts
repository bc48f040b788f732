import { callbackFailed, formatNumber, HjdgError, invalid } from '../errors.js';
import { check } from '../problem/check.js';
import { isSameTime, type ResolvedProblem } from '../problem/resolve.js';
import { timeSchema } from '../problem/schema.js';
import type { Solution } from '../problem/types.js';
import { ArrivalField } from '../solution/arrival-field.js';
import { MeshSolution, type Snapshot } from '../solution/solution.js';
import { Stepper } from '../time/stepper.js';
import { assemble, type Assembly } from './assemble.js';
import { freeze } from './freeze.js';

/** Between reports of progress. */
const REPORT_MILLISECONDS = 25;

function checkSignal({ signal }: ResolvedProblem, time: number): void {
  if (!signal?.aborted) return;
  throw new HjdgError('aborted', `The run was aborted at t = ${formatNumber(time)}.`, {
    time,
    cause: signal.reason,
  });
}

/** One problem on its way through time. Its generators yield whenever a caller could let others run. */
export class Run {
  private readonly assembly: Assembly;
  private readonly stepper: Stepper;
  private readonly outputs: Snapshot[] = [];
  private latest?: { snapshot: Snapshot; solution: Solution };
  private milliseconds: number;
  private isBusy = false;

  constructor(private readonly problem: ResolvedProblem) {
    const start = performance.now();
    checkSignal(problem, 0);
    this.assembly = assemble(problem);
    const { parts, scheme, integration, hooks, adaptation } = this.assembly;
    this.stepper = new Stepper(parts, scheme, integration, hooks, () =>
      adaptation?.beforeStep(integration.state),
    );
    this.milliseconds = performance.now() - start;
    this.keepOutput();
  }

  get time(): number {
    return this.stepper.time;
  }

  get endTime(): number {
    return this.problem.endTime;
  }

  get isSettled(): boolean {
    return this.assembly.hooks.some(({ isSettled }) => isSettled);
  }

  get snapshot(): Snapshot {
    return this.current().snapshot;
  }

  get solution(): Solution {
    return this.current().solution;
  }

  private current(): { snapshot: Snapshot; solution: Solution } {
    if (this.latest?.snapshot.time === this.time) return this.latest;
    const { parts, scheme, integration, band, arrivals, adaptation } = this.assembly;
    const { runtime, grid } = parts;
    const { time, steps, lastStep } = this.stepper;
    const frozen = freeze(grid);
    const field = frozen.polynomial(runtime.heap.f64(integration.state, grid.nodes), band);
    const arrival =
      arrivals &&
      new ArrivalField(frozen.polynomial(arrivals.hook.read(lastStep)), arrivals.initial, field, time);
    const { cells } = frozen.mesh;
    const stats = {
      steps,
      stages: integration.stagesRun,
      cells,
      nodes: cells * grid.cellNodes,
      activeCells: cells - (band?.idleCells ?? 0),
      seconds: this.milliseconds / 1000,
      troubled: scheme.troubledCells / grid.all.count,
      splits: adaptation?.splits ?? 0,
      meanCells: adaptation?.meanCells ?? cells,
      remeshSeconds: adaptation?.seconds ?? 0,
      bytes: runtime.heap.bytes,
    };
    const snapshot = {
      field,
      arrival,
      time,
      stats,
      axes: this.problem.axes,
      vocabulary: this.problem.vocabulary,
      outputs: this.outputs,
    };
    return (this.latest = { snapshot, solution: new MeshSolution(snapshot) });
  }

  step(): Generator<void, void> {
    const target = this.time < this.endTime ? this.endTime : 2 * this.time || 1;
    return this.march(target, 1);
  }

  advanceTo(target: number): Generator<void, void> {
    check(timeSchema, target, 'time');
    if (target < this.time && !isSameTime(target, this.time)) {
      throw invalid(
        'time',
        `${target} is before the solver's time ${this.time}. Keep earlier solutions, or list their times in the problem's times.`,
      );
    }
    return this.march(target, Infinity);
  }

  private *march(target: number, maxSteps: number): Generator<void, void> {
    if (this.isBusy)
      throw invalid(
        'solver',
        'it cannot be stepped from inside one of its own callbacks. Step it after the call returns.',
      );
    const horizon = Math.max(this.endTime, target);
    let resumed = performance.now();
    let reportDue = resumed;
    const stopClock = (): void => {
      const now = performance.now();
      this.milliseconds += now - resumed;
      resumed = now;
    };

    this.isBusy = true;
    try {
      for (let steps = 0; steps < maxSteps && this.time < target && !this.isSettled; steps++) {
        const output = this.problem.outputTimes.at(this.outputs.length) ?? Infinity;
        const stages = this.stepper.step(Math.min(output, target), horizon);
        do {
          stopClock();
          if (resumed >= reportDue) {
            this.report(horizon);
            yield;
            resumed = performance.now();
            reportDue = resumed + REPORT_MILLISECONDS;
          }
          checkSignal(this.problem, this.time);
        } while (!stages.next().done);
        stopClock();
        this.keepOutput();
      }
      this.report(horizon);
    } catch (error) {
      if (error instanceof HjdgError)
        Object.defineProperty(error, 'solution', { value: this.solution, configurable: true });
      throw error;
    } finally {
      this.isBusy = false;
    }
  }

  private keepOutput(): void {
    const due = this.problem.outputTimes.at(this.outputs.length);
    if (due !== undefined && isSameTime(due, this.time)) this.outputs.push(this.snapshot);
  }

  private report(horizon: number): void {
    try {
      this.problem.onProgress?.({
        time: this.time,
        fraction:
          horizon && !this.isSettled
            ? Math.max(this.time / horizon, ...this.assembly.hooks.map(({ progress = 0 }) => progress))
            : 1,
        steps: this.stepper.steps,
      });
    } catch (cause) {
      throw callbackFailed('onProgress', cause);
    }
  }
}
