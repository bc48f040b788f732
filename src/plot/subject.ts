import { suggest } from '../base/suggest.js';
import { type Field, HjdgError, type Solution } from '../index.js';
import { arrivalTimesAt } from '../solution/arrival-times.js';
import { pointField } from './fields.js';
import { PLOT_LIMITS } from './limits.js';
import type { Interval } from './scene.js';
import { formatValue } from './ticks.js';
import type { PlotOptions } from './types.js';

/** A number at each of a flat list of points on the drawn axes. */
export type Probe = (points: Float64Array) => Float64Array;

const DEFAULT_TIMES = 8;

function axisOf(field: string, name: string, axes: readonly string[], cause: string): number {
  if (axes.includes(name)) return axes.indexOf(name);
  throw new HjdgError('unknown-field', `${cause}. ${suggest(name, axes)}`, { field: `${field}.${name}` });
}

/** Runs a query of the result, and blames an option for its error. */
function blaming<Value>(field: string, query: () => Value): Value {
  try {
    return query();
  } catch (error) {
    if (!(error instanceof Error && 'code' in error)) throw error;
    const { code, message } = error as HjdgError;
    throw new HjdgError(code, message.slice(message.indexOf(': ') + 2), { field });
  }
}

/** A result as a picture sees it: on one or two axes, with the others held. */
export class Subject {
  /** The drawn axes, by number, and the part of each that is shown. */
  readonly kept: number[];
  readonly view: Interval[];
  readonly held = new Map<number, number>();
  /** The result at each time that is drawn. */
  readonly moments: Solution[];
  /** Whether the values are times of arrival, which hold the history themselves. */
  readonly showsTimes: boolean;
  private readonly spans: Interval[];

  constructor(
    readonly result: Solution,
    readonly options: PlotOptions,
  ) {
    const { axes } = result;
    const { lower, upper } = result.sample(axes.map(() => 1));
    this.spans = axes.map((_, axis) => [lower[axis], upper[axis]]);
    for (const [name, value] of Object.entries(options.slice ?? {})) {
      this.held.set(axisOf('options.slice', name, axes, 'there is no such axis'), value);
      if (this.held.size === axes.length)
        throw new HjdgError('invalid-field', 'no axis is left to draw. Hold fewer.', {
          field: 'options.slice',
        });
      blaming(`options.slice.${name}`, () => result.slice({ [name]: value }));
    }
    const free = [...axes.keys()].filter((axis) => !this.held.has(axis));
    for (const axis of free.slice(2)) this.held.set(axis, (lower[axis] + upper[axis]) / 2);
    this.kept = free.slice(0, 2);
    this.view = this.kept.map((axis) => this.spans[axis]);
    for (const [name, [low, high]] of Object.entries(options.view ?? {}))
      this.view[axisOf('options.view', name, this.names, 'no such axis is drawn')] = [low, high];

    if (options.show === 'arrivalTime' && !result.hasArrivalTimes)
      throw new HjdgError('invalid-field', 'no arrival times were recorded. Solve with arrivalTime: true.', {
        field: 'options.show',
      });
    if (options.show === 'fronts' && this.kept.length === 1)
      throw new HjdgError('unsupported', "'fronts' needs two axes. Leave it out to draw curves.", {
        field: 'options.show',
      });
    const isTravel = 'ray' in result;
    if (isTravel && (options.show === 'fronts' || options.times))
      throw new HjdgError('unsupported', 'a travel time keeps no fronts. Give their times as levels.', {
        field: options.times ? 'options.times' : 'options.show',
      });
    this.showsTimes = isTravel || options.show === 'arrivalTime';
    this.moments = (options.times ?? this.defaultTimes()).map((time, index) =>
      blaming(`options.times[${index}]`, () => result.at(time)),
    );
  }

  get names(): string[] {
    return this.kept.map((axis) => this.result.axes[axis]);
  }

  get valueLabel(): string {
    return this.options.labels?.value ?? (this.showsTimes ? 'arrival time' : 'φ');
  }

  /** The time and the held coordinates. */
  get caption(): string {
    const { axes, time } = this.result;
    const hasOneTime = time > 0 && !this.showsTimes && this.moments.every((own) => own.time === time);
    return [
      ...(hasOneTime ? [`t = ${formatValue(time)}`] : []),
      ...[...this.held].map(([axis, value]) => `${axes[axis]} = ${formatValue(value)}`),
    ].join(', ');
  }

  /** For the legend: a curve's or front's time, unless the caption gives it. */
  nameOf({ time }: Solution): string | undefined {
    const { moments, result, showsTimes, kept, options } = this;
    if (showsTimes ? kept.length === 1 : moments.every((own) => own.time === result.time))
      return options.compare && 'computed';
    let digits = 4;
    const count = (label: (time: number) => unknown): number =>
      new Set(moments.map((own) => label(own.time))).size;
    while (count((own) => formatValue(own, digits)) < count(Number)) digits++;
    return `t = ${formatValue(time, digits)}`;
  }

  sliced(solution: Solution): Solution {
    const coordinates = [...this.held].map(([axis, value]) => [solution.axes[axis], value] as const);
    return coordinates.length > 0 ? solution.slice(Object.fromEntries(coordinates)) : solution;
  }

  /** The values to draw: NaN outside the mesh. */
  values(solution = this.result): Probe {
    return (points) => {
      const whole = this.complete(points);
      const values = solution.values(whole);
      return this.options.show === 'arrivalTime' ? arrivalTimesAt(solution, whole, values) : values;
    };
  }

  /** Negative inside the obstacle, at the result's time. */
  obstacle(): Probe | undefined {
    const { obstacle } = this.options;
    return obstacle === undefined ? undefined : this.probes('options.obstacle', obstacle, [this.result])[0];
  }

  /** Each field to compare with, at each drawn time if it has a time. */
  comparisons(): { name: string; probes: Probe[] }[] {
    const entries = Object.entries(this.options.compare ?? {});
    if (entries.length > PLOT_LIMITS.comparisons) {
      const message = `${entries.length} fields pass the limit of ${PLOT_LIMITS.comparisons}. Draw several pictures.`;
      throw new HjdgError('too-large', message, { field: 'options.compare' });
    }
    const moments = this.moments.length > 0 ? this.moments : [this.result];
    return entries.map(([name, data]) => ({
      name,
      probes: this.probes(`options.compare.${name}`, data, moments),
    }));
  }

  /** The length of an axis's period, if it has one. Values go on past the ends of only such an axis. */
  periodOf(axis: number): number | undefined {
    const [low, high] = this.spans[axis];
    const beyond = this.spans.map(([from, to], other) =>
      other === axis ? high + (high - low) / 2 : (from + to) / 2,
    );
    return Number.isNaN(this.result.values(beyond)[0]) ? undefined : high - low;
  }

  private probes(field: string, data: Field, moments: readonly Solution[]): Probe[] {
    const own = pointField(field, data, this.result, this.options);
    return moments.slice(own.usesTime ? 0 : -1).map(({ time }): Probe => {
      return (points) => own.at(this.complete(points), time);
    });
  }

  private complete(points: Float64Array): Float64Array {
    const { held, kept } = this;
    const { dimension } = this.result;
    if (held.size === 0) return points;
    return new Float64Array((points.length / kept.length) * dimension).map(
      (_, at) =>
        held.get(at % dimension) ??
        points[Math.floor(at / dimension) * kept.length + kept.indexOf(at % dimension)],
    );
  }

  private defaultTimes(): number[] {
    if (this.showsTimes) return [];
    const all = [...new Set([...this.result.times, this.result.time])];
    const stride = Math.ceil(all.length / DEFAULT_TIMES);
    return all.filter((_, index) => (all.length - 1 - index) % stride === 0);
  }
}
