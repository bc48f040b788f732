import { HjdgError, invalid } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { evenlySpaced, range, unravel } from '../../base/lists.js';
import type { InputSet, InputSets } from './types.js';

type Shape =
  | { kind: 'range'; lowest: number; highest: number }
  | { kind: 'ball'; center: readonly number[]; radius: number }
  | { kind: 'finite'; values: readonly (readonly number[])[] };

/** Inputs that are chosen together from one set. */
export interface InputGroup {
  field: string;
  player: 'control' | 'disturbance';
  names: string[];
  /** 1 if its player maximises the value, −1 if it minimises. */
  sense: number;
  shape: Shape;
}

function resolveShape(field: string, set: InputSet, count: number): Shape {
  const checkSize = (where: string, size: number): void => {
    if (size !== count)
      throw invalid(
        where,
        `is for ${size} input(s), but the key names ${count}. Match the two, as in { 'ux, uy': { radius: 1 } }.`,
      );
  };
  if ('length' in set) {
    const [lowest, highest] = set;
    checkSize(field, 1);
    if (lowest > highest)
      throw invalid(field, `the range [${lowest}, ${highest}] is inverted. Write [${highest}, ${lowest}].`);
    return { kind: 'range', lowest, highest };
  }
  if ('radius' in set) {
    const center = [...(set.center ?? range(count).map(() => 0))];
    checkSize(`${field}.center`, center.length);
    return { kind: 'ball', center, radius: set.radius };
  }
  const values = set.values.map((value) => [value].flat());
  values.forEach(({ length }, index) => checkSize(`${field}.values[${index}]`, length));
  return { kind: 'finite', values };
}

export function resolveGroups(player: InputGroup['player'], sets: InputSets, sense: number): InputGroup[] {
  return Object.entries(sets).map(([key, set]) => {
    const [field, names] = [`${player}.${key}`, key.split(',').map((name) => name.trim())];
    return { field, player, names, sense, shape: resolveShape(field, set, names.length) };
  });
}

export function checkSampleCount(count: number): void {
  if (count <= LIMITS.inputSamples) return;
  const message = `these dynamics have no closed form, and would need ${count} combinations of inputs; the limit is ${LIMITS.inputSamples}. Lower samples, or write formulas that are affine in the inputs.`;
  throw new HjdgError('too-large', message, { field: 'samples' });
}

/** A set's members, or `count` values per axis of it. A ball's grid is bent to fit, so that its rim is on the sphere. */
export function samplesOf({ shape }: InputGroup, count: number): readonly (readonly number[])[] {
  if (shape.kind === 'finite') return shape.values;
  if (shape.kind === 'range')
    return Array.from(evenlySpaced(shape.lowest, shape.highest, count), (value) => [value]);
  const { center, radius } = shape;
  checkSampleCount(count ** center.length);
  const line = evenlySpaced(-1, 1, count);
  return range(count ** center.length).map((flat) => {
    const point = unravel(
      flat,
      center.map(() => count),
    ).map((index) => line[index]);
    const scale = Math.max(...point.map(Math.abs)) / (Math.hypot(...point) || 1);
    return point.map((x, axis) => center[axis] + radius * scale * x);
  });
}
