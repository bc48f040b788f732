import { range } from '../base/lists.js';
import { Uses } from './graph.js';
import { interpret } from './interpret.js';
import { bounder, type Range } from './range.js';
import type { Watch } from './watches.js';

/** How far an argument may move in a step: in radians or e-folds, or as a share of its distance from a pole. */
const STRIDE = 0.5;

/** Past this many e-folds a tail is lost to rounding. */
const TAIL = 36;

/** How many stretches a search for a switch may bound, before it trusts their ends. */
const SEARCH_BUDGET = 400;

const HALTON_BASES = [2, 3, 5, 7, 11, 13];

const nearestToZero = ([low, high]: Range): number => Math.max(low, -high, 0);
const widthOf = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);

function halton(index: number, base: number): number {
  return index === 0 ? 0 : ((index % base) + halton(Math.floor(index / base), base)) / base;
}

/** Tells whether a step follows one watched argument over the mesh, and where that switches. */
export class Pace {
  /** Its switches happen everywhere at once, so steps can end on them. */
  readonly hasSwitches: boolean;
  private readonly valueAt: ReturnType<typeof interpret>;
  private readonly argumentOver: (time: Range) => Range;
  private readonly sideOver: (time: Range) => Range;
  private readonly probes: number[][];

  /** `nodesAcross` is the most nodes along an axis of the box. */
  constructor(
    readonly watch: Watch,
    box: readonly Range[],
    private readonly nodesAcross: number,
  ) {
    const { argument } = watch;
    const isUniform = argument.uses === Uses.time;
    [this.argumentOver, this.sideOver] = [argument, 'side' in watch ? watch.side : argument].map((root) => {
      const bound = bounder(root);
      return (time: Range) => bound(({ value }) => (value < 0 ? time : box[value]));
    });
    this.valueAt = interpret([argument]);
    this.hasSwitches = isUniform && 'side' in watch;
    const inner = range(6 * box.length).map((index) =>
      box.map(([low, high], axis) => low + (high - low) * halton(index + 1, HALTON_BASES[axis])),
    );
    this.probes = isUniform ? [[]] : [...inner, ...[0, 1].map((end) => box.map((ends) => ends[end]))];
  }

  /** Whether one step may span these times, if it has no switch. */
  allows(from: number, to: number, horizon: number): boolean {
    if (this.hasSwitches) return true;
    // The argument's own parts are watched too, so it is smooth here and three times show how it moves.
    const { times, tracks } = this.sample(from, to);
    const stride = Math.max(...tracks.map((track) => widthOf(track) || 0));
    return stride <= this.longestStride([from, to], horizon) || this.movesSlowly(times, tracks);
  }

  /** Two times, at most `resolution` apart, that hold the first switch between `from` and `to`. */
  firstSwitch(from: number, to: number, resolution: (time: number) => number): Range | undefined {
    const [side] = this.sideOver([from, from]);
    let budget = SEARCH_BUDGET;
    const search = (start: number, end: number): Range | undefined => {
      const isLeaf = end - start <= resolution(end);
      const isTrusted = isLeaf || budget-- <= 0;
      const [low, high] = this.sideOver([isTrusted ? end : start, end]);
      if (low === side && (isTrusted || high === side)) return undefined;
      const middle = (start + end) / 2;
      return isLeaf ? [start, end] : (search(start, middle) ?? search(middle, end));
    };
    return search(from, to);
  }

  /** The fastest rate at which a tail may rise between these times, relative to itself. */
  growth(from: number, to: number): number {
    const { kind } = this.watch;
    if (kind !== 'exponential' && kind !== 'ramp') return 0;
    const rises = this.sample(from, to).tracks.flatMap((track) => {
      const [start, middle, end] = track.map((value) => (kind === 'ramp' ? -2 * Math.abs(value) : value));
      return [middle - start || 0, end - middle || 0];
    });
    return (4 * Math.max(0, ...rises)) / (to - from);
  }

  private sample(from: number, to: number): { times: number[]; tracks: number[][] } {
    const times = [from, (from + to) / 2, to];
    return { times, tracks: this.probes.map((x) => times.map((time) => this.valueAt(x, time)[0])) };
  }

  private longestStride(time: Range, horizon: number): number {
    const { kind } = this.watch;
    if (kind === 'wave') return STRIDE;
    const values = this.sideOver(time);
    const distance = nearestToZero(values);
    switch (kind) {
      case 'exponential':
        return values[1] < -TAIL ? Infinity : STRIDE * (1 + Math.max(-values[1], 0) / 2);
      case 'ramp':
        return distance > TAIL ? Infinity : STRIDE * (1 + distance / 2);
      case 'pole': {
        const closest = nearestToZero(this.argumentOver([0, horizon]));
        return closest > 0 && distance > Math.exp(TAIL) * closest ? Infinity : STRIDE * distance;
      }
      default:
        return values[0] === values[1] ? Infinity : 0;
    }
  }

  /** Whether its level sets move by less than the spacing of the nodes, on the whole. What is narrower than that, the mesh misses too. */
  private movesSlowly(times: readonly number[], tracks: readonly number[][]): boolean {
    if (tracks.length === 1) return false;
    const spreads = times.map((time) => widthOf(this.argumentOver([time, time])));
    const { watch } = this;
    // Scaling an argument leaves its zeros where they are.
    const isScaleFree = 'side' in watch && watch.side.op !== 'floor' && watch.side.op !== 'load';
    const units = spreads.map((spread) => (isScaleFree ? spread : Math.max(...spreads)));
    if (!units.some((unit) => unit > 0)) return false;
    const moves = tracks.map((track) =>
      widthOf(track.flatMap((value, index) => (units[index] > 0 ? [value / units[index]] : []))),
    );
    return moves.reduce((sum, move) => sum + (move || 0), 0) * this.nodesAcross <= moves.length;
  }
}
