/** Cells with consecutive numbers. */
export interface CellRange {
  first: number;
  count: number;
}

/** The fewest ranges that list these cells in their order. */
export function rangesOf(cells: ArrayLike<number>): CellRange[] {
  const ranges: CellRange[] = [];
  for (let start = 0, end = 1; start < cells.length; start = end++) {
    while (end < cells.length && cells[end] === cells[end - 1] + 1) end++;
    ranges.push({ first: cells[start], count: end - start });
  }
  return ranges;
}

export const cellsIn = (ranges: readonly CellRange[]): number =>
  ranges.reduce((sum, { count }) => sum + count, 0);

interface Numbers {
  set(values: ArrayLike<number>, offset: number): void;
  subarray(start: number, end: number): ArrayLike<number>;
}

/** Copies the ranges' records, of `size` numbers each, from `all` to lie side by side in `packed`. */
export function gather<Packed extends Numbers>(
  ranges: readonly CellRange[],
  size: number,
  all: Numbers,
  packed: Packed,
): Packed {
  let at = 0;
  for (const { first, count } of ranges) {
    packed.set(all.subarray(size * first, size * (first + count)), at);
    at += size * count;
  }
  return packed;
}

/** The reverse of `gather`. */
export function scatter(ranges: readonly CellRange[], size: number, all: Numbers, packed: Numbers): void {
  let at = 0;
  for (const { first, count } of ranges) all.set(packed.subarray(at, (at += size * count)), size * first);
}
