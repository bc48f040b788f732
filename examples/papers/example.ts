import type { Problem } from 'hjdg';

export type Truth = (x: readonly number[], t: number) => number;

export interface Example {
  hamiltonian: string;
  initial: string | number;
  interval: [number, number];
  dimension: number;
  periodic: boolean;
  time: number;
  /** A formula or a function that does not come from the solver. */
  truth: string | Truth;
}

export function problemOf(
  { hamiltonian, initial, interval, dimension, periodic, time }: Example,
  cells: number,
): Problem {
  const each = <Value>(value: Value): Value[] => new Array<Value>(dimension).fill(value);
  return {
    mesh: {
      lower: each(interval[0]),
      upper: each(interval[1]),
      cells: each(cells),
      periodic: each(periodic),
    },
    hamiltonian,
    initial,
    time,
  };
}

/** Builds a costly reference at its first use. */
export function lazy(build: () => Truth): Truth {
  let truth: Truth | undefined;
  return (x, t) => (truth ??= build())(x, t);
}
