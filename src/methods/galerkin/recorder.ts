import type { Archive } from '../../base/archive.js';
import type { ResolvedProblem } from '../../problem/resolve.js';
import type { Threads } from '../../problem/threads.js';
import { isSameTime } from '../../problem/times.js';
import { ArrivalField } from '../../solution/arrival-field.js';
import { PiecewisePolynomial } from '../../solution/polynomial.js';
import type { Snapshot } from '../../solution/solution.js';
import type { Assembly } from './assemble.js';
import { type Frame, FrozenCells, serializeFrame } from './frame.js';
import type { Stepper } from './time/stepper.js';

/** Copies a run's state out of the solver's memory: when asked, and at the output times. */
export class Recorder {
  private readonly frames: Frame[] = [];
  private readonly outputs: Snapshot[] = [];
  threads: Threads = { count: 1 };
  private latest?: { frame: Frame; snapshot: Snapshot };

  constructor(
    private readonly problem: ResolvedProblem,
    private readonly assembly: Assembly,
    private readonly stepper: Stepper,
    private readonly seconds: () => number,
  ) {}

  get nextOutput(): number {
    return this.problem.outputTimes.at(this.outputs.length) ?? Infinity;
  }

  get snapshot(): Snapshot {
    return this.current().snapshot;
  }

  keepIfDue(): void {
    if (!isSameTime(this.nextOutput, this.stepper.time)) return;
    const { frame, snapshot } = this.current();
    this.frames.push(frame);
    this.outputs.push(snapshot);
  }

  serialize(archive: Archive): void {
    const { frames, outputs, problem } = this;
    const { grid } = this.assembly.context;
    for (let index = 0, count = archive.value('outputs', frames.length); index < count; index++) {
      const frame = serializeFrame(archive, `output${index}`, grid, problem.arrivalTime, frames[index]);
      if (archive.isLoading) [frames[index], outputs[index]] = [frame, this.snapshotOf(frame)];
    }
  }

  private current(): { frame: Frame; snapshot: Snapshot } {
    if (this.latest?.frame.time === this.stepper.time) return this.latest;
    const frame = this.capture();
    return (this.latest = { frame, snapshot: this.snapshotOf(frame) });
  }

  private capture(): Frame {
    const { context, scheme, integration, band, arrivals, adaptation } = this.assembly;
    const { runtime, grid } = context;
    const { time, steps, lastStep } = this.stepper;
    const frozen = new FrozenCells(grid);
    const { cells } = frozen.mesh;
    return {
      mesh: frozen.mesh,
      time,
      values: frozen.values(grid.view(integration.state), band),
      arrivals: arrivals && frozen.values(arrivals.hook.read(lastStep)),
      troubled: frozen.flags(scheme.isTroubled?.bind(scheme), band),
      stats: {
        steps,
        stages: integration.stagesRun,
        cells,
        nodes: cells * grid.cellNodes,
        activeCells: cells - (band?.idleCells ?? 0),
        seconds: this.seconds(),
        troubled: scheme.troubledCells / grid.all.count,
        splits: adaptation?.splits ?? 0,
        meanCells: adaptation?.meanCells ?? cells,
        remeshSeconds: adaptation?.seconds ?? 0,
        bytes: runtime.heap.bytes,
        threads: this.threads.count,
        ...(this.threads.note && { threadsNote: this.threads.note }),
      },
    };
  }

  private snapshotOf({ mesh, time, stats, values, arrivals, troubled }: Frame): Snapshot {
    const { axes, vocabulary } = this.problem;
    const { basis } = this.assembly.context.grid;
    const field = new PiecewisePolynomial(mesh, basis, values);
    const initial = this.assembly.arrivals?.initial;
    const arrival =
      arrivals &&
      initial &&
      new ArrivalField(new PiecewisePolynomial(mesh, basis, arrivals), initial, field, time);
    return { field, arrival, troubled, time, stats, axes, vocabulary, outputs: this.outputs };
  }
}
