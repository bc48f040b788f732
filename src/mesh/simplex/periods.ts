import { difference, dot, range, unravel } from '../../base/lists.js';
import { type Matrix, multiply, pseudoInverse, transpose } from '../../base/matrix.js';

/** The translations under which a mesh repeats. */
export class Periods {
  /** Every sum of at most one of each, in either direction. The first is zero. */
  readonly nearby: Matrix;
  private readonly toCounts: Matrix;

  /** The vectors are independent. */
  constructor(
    readonly vectors: Matrix,
    private readonly dimension: number,
  ) {
    this.toCounts = vectors.length > 0 ? pseudoInverse(transpose(vectors)) : [];
    const shape = vectors.map(() => 3);
    this.nearby = range(3 ** vectors.length).map((flat) =>
      this.sum(unravel(flat, shape).map((digit) => [0, 1, -1][digit])),
    );
  }

  /** The whole periods in a displacement, to the nearest. */
  within(offset: readonly number[]): number[] {
    return this.sum(this.toCounts.map((row) => Math.round(dot(row, offset))));
  }

  shorten(offset: readonly number[]): number[] {
    return difference(offset, this.within(offset));
  }

  private sum(counts: readonly number[]): number[] {
    return counts.length > 0 ? multiply([counts], this.vectors)[0] : range(this.dimension).map(() => 0);
  }
}
