import { range } from './lists.js';

/** A list of rows. */
export type Matrix = readonly (readonly number[])[];

export function multiply(left: Matrix, right: Matrix): number[][] {
  return left.map((row) =>
    right[0].map((_, column) => row.reduce((sum, entry, k) => sum + entry * right[k][column], 0)),
  );
}

/** Returns a function that applies `matrix` along every axis of one cell's values. Its result is reused. */
export function tensorMap(matrix: Matrix, dimension: number): (values: Float64Array) => Float64Array {
  const [rows, columns] = [matrix.length, matrix[0].length];
  const entries = Float64Array.from(matrix.flat());
  const results = range(dimension).map(
    (axis) => new Float64Array(rows ** (axis + 1) * columns ** (dimension - 1 - axis)),
  );
  return (values) => {
    let from = values;
    for (let axis = 0; axis < dimension; axis++) {
      const to = results[axis];
      const inner = columns ** (dimension - 1 - axis);
      for (let block = 0, at = 0; at < to.length; block += columns * inner) {
        for (let row = 0; row < rows; row++) {
          for (let offset = block; offset < block + inner; offset++) {
            let sum = 0;
            for (let column = 0; column < columns; column++)
              sum += entries[row * columns + column] * from[offset + column * inner];
            to[at++] = sum;
          }
        }
      }
      from = to;
    }
    return from;
  };
}

/** By Gauss–Jordan elimination with row pivoting. */
export function inverse(matrix: Matrix): Matrix {
  const size = matrix.length;
  const rows = matrix.map((row, index) => [...row, ...range(size).map((column) => Number(column === index))]);
  for (let column = 0; column < size; column++) {
    const best = range(size)
      .slice(column)
      .reduce((a, b) => (Math.abs(rows[b][column]) > Math.abs(rows[a][column]) ? b : a));
    const pivot = rows[best].map((entry) => entry / rows[best][column]);
    rows[best] = rows[column];
    rows.forEach(
      (row, index) =>
        (rows[index] = index === column ? pivot : row.map((entry, at) => entry - row[column] * pivot[at])),
    );
  }
  return rows.map((row) => row.slice(size));
}

export const transpose = (matrix: Matrix): number[][] =>
  matrix[0].map((_, column) => matrix.map((row) => row[column]));

export const identity = (size: number): number[][] =>
  range(size).map((row) => range(size).map((column) => Number(row === column)));

export const subtract = (left: Matrix, right: Matrix): number[][] =>
  left.map((row, i) => row.map((entry, j) => entry - right[i][j]));

export const columnsOf = (matrix: Matrix, first: number, end?: number): number[][] =>
  matrix.map((row) => row.slice(first, end));

/** The matrix that gives the least-squares solution, for one with independent columns. */
export const pseudoInverse = (matrix: Matrix): number[][] =>
  multiply(inverse(multiply(transpose(matrix), matrix)), transpose(matrix));

/** The matrix that applies `slow` along one axis and `fast` along the next. */
export const kronecker = (slow: Matrix, fast: Matrix): Matrix =>
  slow.flatMap((outer) =>
    fast.map((inner) => outer.flatMap((factor) => inner.map((entry) => factor * entry))),
  );
