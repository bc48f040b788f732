/** P₀ … P_degree at x in [0, 1], scaled so that P(1) = 1. */
export function legendre(degree: number, x: number): number[] {
  const s = 2 * x - 1;
  const values = [1, s];
  for (let n = 1; n < degree; n++) values.push(((2 * n + 1) * s * values[n] - n * values[n - 1]) / (n + 1));
  return values.slice(0, degree + 1);
}

export interface Quadrature {
  /** On an interval, increasing in [0, 1]. On a simplex, one point's coordinates after another's. */
  readonly nodes: readonly number[];
  /** They sum to 1. */
  readonly weights: readonly number[];
}

export function gaussLegendre(count: number): Quadrature {
  const nodes = new Array<number>(count);
  const weights = new Array<number>(count);
  for (let i = 0; 2 * i < count; i++) {
    let x = (1 - Math.cos((Math.PI * (i + 0.75)) / (count + 0.5))) / 2;
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      const values = legendre(count, x);
      slope = (count * (values[count - 1] - (2 * x - 1) * values[count])) / (2 * x * (1 - x));
      x -= values[count] / slope;
    }
    [nodes[i], nodes[count - 1 - i]] = 2 * i + 1 === count ? [0.5, 0.5] : [x, 1 - x];
    weights[i] = weights[count - 1 - i] = 1 / (x * (1 - x) * slope ** 2);
  }
  return { nodes, weights };
}

/** The slopes of the same. */
export function legendreSlopes(degree: number, x: number): number[] {
  const values = legendre(degree, x);
  const slopes = [0, 2];
  for (let n = 1; n < degree; n++) slopes.push(slopes[n - 1] + 2 * (2 * n + 1) * values[n]);
  return slopes.slice(0, degree + 1);
}
