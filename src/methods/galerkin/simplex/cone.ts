/** Tilts each target a little, so that no pivot is degenerate and no two are equally good. */
const TILT = [1.3e-7, 2.9e-7, 0.7e-7];

const MOST_PIVOTS = 40;

/**
 * Writes a direction along an axis as a sum of given vectors with weights of zero or more, at the least cost. This is
 * the simplex method in two or three equations. The first vectors must be those up each axis, then those down it.
 */
export class Cone {
  /** Three numbers each, the last zero in a plane. */
  vectors = new Float64Array(0);
  costs = new Float64Array(0);
  /** The answer: which vectors, and their weights. */
  readonly chosen = new Int32Array(3);
  readonly weights = new Float64Array(3);
  private readonly inverse = new Float64Array(9);
  private readonly column = new Float64Array(3);
  private readonly target = new Float64Array(3);

  constructor(private readonly dimension: number) {}

  reserve(count: number): void {
    if (count > this.costs.length)
      [this.vectors, this.costs] = [new Float64Array(6 * count), new Float64Array(2 * count)];
  }

  /** Among the first `count` vectors. Returns the cost. */
  solve(count: number, axis: number, sign: number): number {
    const { dimension, chosen, inverse, target, vectors, costs } = this;
    inverse.fill(0);
    for (let row = 0; row < dimension; row++) {
      const isDown = row === axis && sign < 0;
      chosen[row] = isDown ? dimension + row : row;
      inverse[4 * row] = isDown ? -1 : 1;
      target[row] = row === axis ? sign : TILT[row];
    }
    for (let pivots = 0; pivots < MOST_PIVOTS; pivots++) {
      let x = 0,
        y = 0,
        z = 0;
      for (let row = 0; row < dimension; row++) {
        x += costs[chosen[row]] * inverse[3 * row];
        y += costs[chosen[row]] * inverse[3 * row + 1];
        z += costs[chosen[row]] * inverse[3 * row + 2];
      }
      let entering = -1;
      for (let index = 0, best = 1 + 1e-10; index < count; index++) {
        const worth = x * vectors[3 * index] + y * vectors[3 * index + 1] + z * vectors[3 * index + 2];
        if (worth <= best * costs[index]) continue;
        best = worth / costs[index];
        entering = index;
      }
      if (entering < 0) break;
      this.pivot(entering);
    }
    let cost = 0;
    for (let row = 0; row < dimension; row++) {
      this.weights[row] = sign * inverse[3 * row + axis];
      cost += this.weights[row] * costs[chosen[row]];
    }
    return cost;
  }

  private pivot(entering: number): void {
    const { dimension, inverse, column, target, vectors } = this;
    let leaving = 0;
    for (let row = 0, least = Infinity; row < dimension; row++) {
      let part = 0,
        weight = 0;
      for (let axis = 0; axis < dimension; axis++) {
        part += inverse[3 * row + axis] * vectors[3 * entering + axis];
        weight += inverse[3 * row + axis] * target[axis];
      }
      column[row] = part;
      if (!(part > 0 && weight < least * part)) continue;
      least = weight / part;
      leaving = row;
    }
    for (let axis = 0; axis < dimension; axis++) {
      const entry = inverse[3 * leaving + axis] / column[leaving];
      for (let row = 0; row < dimension; row++) inverse[3 * row + axis] -= column[row] * entry;
      inverse[3 * leaving + axis] = entry;
    }
    this.chosen[leaving] = entering;
  }
}
