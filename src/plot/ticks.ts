import { ticks } from 'd3-array';
import type { Interval } from './scene.js';

export interface Tick {
  value: number;
  label: string;
}

const withMinus = (text: string): string => text.replace('e+', 'e').replaceAll('-', '−');

export const formatValue = (value: number, digits = 4): string =>
  withMinus(String(Number(value.toPrecision(digits))));

/** Labels in one style for increasing values, with digits enough to tell them apart. */
export function labelled(values: readonly number[]): Tick[] {
  const size = Math.max(...values.map(Math.abs));
  const gap = Math.min(size, ...values.slice(1).map((value, at) => value - values[at]));
  const digits = gap > 0 ? Math.min(17, Math.ceil(Math.log10(size / gap)) + 3) : 4;
  const rounded = values.map((value) => Number(value.toPrecision(digits)));
  const decimals = Math.max(
    ...rounded.map((value) => {
      const [mantissa, exponent] = Math.abs(value).toExponential().split('e');
      return Math.max(0, mantissa.replace('.', '').length - 1 - Number(exponent));
    }),
  );
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e6 && decimals <= 20);
  return rounded.map((value, at) => ({
    value: values[at],
    label: withMinus(isPlain ? value.toFixed(decimals) : value === 0 ? '0' : value.toExponential()),
  }));
}

/** About `count` round values in an interval, and at least two. */
export function ticksIn([low, high]: Interval, count: number): Tick[] {
  // The box about a round mesh ends a hair short of a round number.
  const slack = (high - low) / 2000;
  for (let wanted = Math.max(2, count); wanted < count + 8; wanted++) {
    const values = [...new Set(ticks(low - slack, high + slack, wanted))];
    if (values.length > 1) return labelled(values);
  }
  return labelled([low, high]);
}

/** The least and greatest finite value, if there is one. */
export function finiteRange(lists: readonly Float64Array[]): Interval | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists)
    for (const value of values)
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low <= high ? [low, high] : undefined;
}

/** Whether values differ by no more than rounding, which should not be drawn as relief. */
export const isFlat = ([low, high]: Interval): boolean =>
  high - low <= 1e-11 * Math.max(Math.abs(low), Math.abs(high), 1e-280);
