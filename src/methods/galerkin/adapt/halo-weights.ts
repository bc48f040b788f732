import { difference, dot, range, sum } from '../../../base/lists.js';
import { inverse, type Matrix, multiply, pseudoInverse, transpose } from '../../../base/matrix.js';
import type { Tableau } from '../../../problem/tableaux.js';

/** The terms of a Runge–Kutta stage's expansion up to an order of at most 3, one row of factors on its slopes each. */
function elementaryWeights(butcher: Matrix, order: number): number[][] {
  const times = butcher.map(sum);
  const rows = [
    times.map(() => 1),
    times,
    times.map((time) => time * time),
    butcher.map((row) => dot(row, times)),
  ];
  return rows.slice(0, order < 3 ? order : 4);
}

/**
 * For each of `ratio` fine steps and each of its stages, the weights on a coarse step's stage values and result that
 * give the halo. They match that stage's own expansion, error included, to one order below the method's, which keeps
 * the method's order (compare Grote, Mehlin and Mitkova 2015).
 */
export function haloWeights({ order, butcher, result }: Tableau, ratio: number): number[][][] {
  const stages = range(butcher.length);
  const steps = range(ratio);
  // The fine steps together are one Runge–Kutta method.
  const fine = steps.flatMap((step) =>
    butcher.map((row) =>
      steps.flatMap((other) =>
        stages.map((stage) => (other < step ? result[stage] : other === step ? row[stage] : 0) / ratio),
      ),
    ),
  );
  const [own, wanted] = [butcher, fine].map((matrix) => elementaryWeights(matrix, Math.max(order - 1, 2)));
  const leastChange = transpose(pseudoInverse(transpose(own)));
  const toSlopes = inverse([...butcher.slice(1), result]);
  return steps.map((step) =>
    stages.map((stage) => {
      const row = fine[step * stages.length + stage];
      const guess = ratio === 1 ? row : result.map((weight) => weight * sum(row));
      const missing = difference(
        wanted.map((terms) => dot(terms, row)),
        own.map((terms) => dot(terms, guess)),
      );
      const [later] = multiply(
        [guess.map((weight, slope) => weight + dot(leastChange[slope], missing))],
        toSlopes,
      );
      return [1 - sum(later), ...later];
    }),
  );
}
