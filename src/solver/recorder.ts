import type { Archive } from '../base/archive.js';
import type { Method } from '../methods/method.js';
import type { ResolvedProblem } from '../problem/resolve.js';
import type { Threads } from '../problem/threads.js';
import { isSameTime } from '../problem/times.js';
import type { Snapshot } from '../solution/solution.js';
import { serializeFrame, type TimedFrame } from './checkpoint/frames.js';

/** Copies a run's state out of the solver's memory: when asked, and at the output times. */
export class Recorder {
  private readonly frames: TimedFrame[] = [];
  private readonly outputs: Snapshot[] = [];
  threads: Threads = { count: 1 };
  private latest?: { frame: TimedFrame; snapshot: Snapshot };

  constructor(
    private readonly problem: ResolvedProblem,
    private readonly method: Method,
    private readonly seconds: () => number,
  ) {}

  get nextOutput(): number {
    return this.problem.outputTimes.at(this.outputs.length) ?? Infinity;
  }

  get snapshot(): Snapshot {
    return this.current().snapshot;
  }

  keepIfDue(): void {
    if (!isSameTime(this.nextOutput, this.method.time)) return;
    const { frame, snapshot } = this.current();
    this.frames.push(frame);
    this.outputs.push(snapshot);
  }

  serialize(archive: Archive): void {
    const { frames, outputs, problem } = this;
    for (let index = 0, count = archive.value('outputs', frames.length); index < count; index++) {
      const frame = serializeFrame(
        archive,
        `output${index}`,
        this.method,
        problem.arrivalTime,
        frames[index],
      );
      if (archive.isLoading) [frames[index], outputs[index]] = [frame, this.snapshotOf(frame)];
    }
  }

  private current(): { frame: TimedFrame; snapshot: Snapshot } {
    if (this.latest?.frame.time === this.method.time) return this.latest;
    const frame = this.capture();
    return (this.latest = { frame, snapshot: this.snapshotOf(frame) });
  }

  private capture(): TimedFrame {
    const frame = this.method.capture();
    const { count, note } = this.threads;
    return {
      ...frame,
      stats: { ...frame.stats, seconds: this.seconds(), threads: count, ...(note && { threadsNote: note }) },
    };
  }

  private snapshotOf(frame: TimedFrame): Snapshot {
    const { time, stats, troubled } = frame;
    const { axes, vocabulary, method, warnings } = this.problem;
    const { field, arrival } = this.method.fieldsOf(frame);
    const { outputs } = this;
    return {
      field,
      arrival,
      troubled,
      time,
      stats,
      method,
      warnings: warnings.list,
      axes,
      vocabulary,
      outputs,
    };
  }
}
