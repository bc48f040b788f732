import type { Solution } from './solution.js';

/** Values on a regular grid that includes `lower` and `upper`, last axis fastest. Linear between them. */
export interface Table {
  lower: readonly number[];
  upper: readonly number[];
  shape: readonly number[];
  values: ArrayLike<number>;
}

/** `x` is reused between calls: copy it to keep it. */
export type FieldFunction = (x: readonly number[], t: number) => number;

/** A function of position and time. A string is a formula. */
export type Field = string | number | FieldFunction | Table | Solution;
