import type { Archive } from '../../../base/archive.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { Reals } from '../../../runtime/heap.js';
import type { Context, Scheme } from '../common/scheme.js';
import type { Step, StepHook } from './hook.js';

/** Where in [0, 1] the cubic from `start` > 0 to `end` ≤ 0 with these slopes is zero. */
function crossing(start: number, end: number, startSlope: number, endSlope: number): number {
  // Slopes within three times the secant keep the cubic monotone (Fritsch and Carlson), where a bound bent the path.
  const secant = end - start;
  const first = Math.min(0, Math.max(startSlope, 3 * secant));
  const last = Math.min(0, Math.max(endSlope, 3 * secant));
  const square = 3 * secant - 2 * first - last;
  const cube = first + last - 2 * secant;
  let [low, high, s] = [0, 1, -start / secant];
  for (let iteration = 0; iteration < 60; iteration++) {
    const value = start + s * (first + s * (square + s * cube));
    if (Math.abs(value) <= -1e-13 * secant) break;
    if (value > 0) low = s;
    else high = s;
    const newton = s - value / (first + s * (2 * square + 3 * s * cube));
    s = newton > low && newton < high ? newton : (low + high) / 2;
  }
  return s;
}

/** A node's own rate may be trusted to extend times across the front if it is this share of its cell's fastest. */
const TRUSTED_RATE = 1 / 3;

/** Records at each node when φ first reaches zero. */
export class Arrivals implements StepHook {
  readonly readsLastStep = true;
  isSettled = false;
  /** The address of the nodal times. */
  readonly times: number;
  /** Where φ is after the last step, and when. */
  latest: { state: number; time: number };
  private readonly crossings: CellList;
  private reachedNodes = 0;

  /** `scratch` is a field that is free between steps. With a `deadline`, it settles once no node can arrive by then. */
  constructor(
    private readonly context: Context,
    private readonly scheme: Scheme,
    state: number,
    private readonly scratch: number,
    private readonly deadline?: number,
  ) {
    const { runtime, grid } = context;
    this.times = grid.allocateField();
    this.crossings = CellList.allocate(runtime.heap, grid.cells);
    this.latest = { state, time: 0 };
    const [initial, times] = [grid.view(state), grid.view(this.times)];
    for (let node = 0; node < initial.length; node++) {
      if (initial[node] <= 0) this.reachedNodes++;
      else times[node] = Infinity;
    }
  }

  get progress(): number {
    return this.deadline === undefined
      ? 0
      : Math.min(1, this.reachedNodes / this.context.grid.view(this.times).length);
  }

  finishStep(step: Step): void {
    const { runtime, grid } = this.context;
    const { active } = grid;
    this.latest = { state: step.to, time: step.time + step.dt };
    this.crossings.count = runtime.kernels.listCrossings(
      grid.address,
      active.address,
      active.count,
      step.to,
      this.times,
      this.crossings.address,
    );
    const { count } = this.crossings;
    if (count > 0) this.record(step);

    if (step.time === 0) this.extend(this.context.grid.view(this.times), step, 0);
    if (this.deadline !== undefined) this.isSettled = count === 0 && !this.mayArrive(step, this.deadline);
  }

  serialize(archive: Archive): void {
    archive.cells('arrivals', this.context.grid.view(this.times), this.context.grid.cellNodes);
    this.isSettled = archive.value('arrivals.settled', this.isSettled);
    this.reachedNodes = archive.value('arrivals.count', this.reachedNodes);
    this.latest.time = archive.value('arrivals.time', this.latest.time);
  }

  /** A copy of the nodal times. `last` is the latest step, if its start is still in memory. */
  read(last?: Step): Reals {
    const times = this.context.grid.view(this.times).slice();
    if (last && !this.isSettled) this.extend(times, last, Infinity);
    return times;
  }

  /** Interpolates with φ and φ_t at both ends of the step, which is of fourth order. */
  private record({ from, to, time, dt }: Step): void {
    const { grid, boundary } = this.context;
    const { cells } = this.crossings;
    const [start, end, times, slopes] = [from, to, this.times, this.scratch].map((field) =>
      this.context.grid.view(field),
    );
    const nodes: number[] = [];
    for (const cell of cells) {
      for (let node = cell * grid.cellNodes, last = node + grid.cellNodes; node < last; node++) {
        if (end[node] <= 0 && times[node] === Infinity) nodes.push(node);
      }
    }
    const slopesAt = (field: number, when: number): number[] => {
      boundary.moveTo(when);
      grid.within(this.crossings, () => this.scheme.accumulate(field, when, this.scratch, 0, dt, false));
      return nodes.map((node) => slopes[node]);
    };
    const [first, last] = [slopesAt(from, time), slopesAt(to, time + dt)];
    this.reachedNodes += nodes.length;
    nodes.forEach(
      (node, index) =>
        (times[node] =
          time + (start[node] > 0 ? dt * crossing(start[node], end[node], first[index], last[index]) : 0)),
    );
  }

  /**
   * In cells at the front, replaces the times equal to `blank` (0 before the start, infinite after the end)
   * by those that the step's rates imply. The times then have no kink there, and interpolate to high order.
   */
  private extend(times: Reals, { from, to, time, dt }: Step, blank: number): void {
    const { cellNodes } = this.context.grid;
    const [start, end] = [this.context.grid.view(from), this.context.grid.view(to)];
    for (const cell of this.context.grid.active.cells) {
      const [first, last] = [cell * cellNodes, (cell + 1) * cellNodes];
      let [fastest, least, greatest] = [0, Infinity, -Infinity];
      for (let node = first; node < last; node++) {
        fastest = Math.max(fastest, start[node] - end[node]);
        least = Math.min(least, start[node]);
        greatest = Math.max(greatest, start[node]);
      }
      if (Math.abs(least + greatest) > 2 * (greatest - least)) continue;
      for (let node = first; node < last; node++) {
        const fall = start[node] - end[node];
        if (times[node] === blank && fall > TRUSTED_RATE * fastest)
          times[node] = time + (dt * start[node]) / fall;
      }
    }
  }

  /** Only nodes beside reached ones get until the deadline: behind a wall, φ may creep for ever without a front. */
  private mayArrive({ from, to, time, dt }: Step, deadline: number): boolean {
    const { cellNodes } = this.context.grid;
    const [start, end, times] = [from, to, this.times].map((field) => this.context.grid.view(field));
    for (const cell of this.context.grid.active.cells) {
      if (this.context.grid.isParent?.(cell)) continue;
      for (let node = cell * cellNodes; node < (cell + 1) * cellNodes; node++) {
        if (times[node] < Infinity) continue;
        const wait = (dt * end[node]) / (start[node] - end[node]);
        if (!(wait > 0 && wait < deadline)) continue;
        if (
          wait < time ||
          this.reachedNodes === 0 ||
          this.context.grid.nodesBeside(node).some((other) => times[other] < Infinity)
        )
          return true;
      }
    }
    return false;
  }
}
