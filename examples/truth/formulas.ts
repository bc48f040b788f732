// Viscosity solutions from representation formulas. Nothing here uses the solver.

export type Curve = (x: number) => number;

/** The least value of `f` on an interval: a scan, then a golden-section search around each local minimum. */
export function minimum(f: Curve, low: number, high: number, samples = 64): number {
  const at = (index: number): number =>
    low + ((high - low) * Math.min(Math.max(index, 0), samples)) / samples;
  const values = Array.from({ length: samples + 1 }, (_, index) => f(at(index)));
  const golden = (Math.sqrt(5) - 1) / 2;
  let least = Math.min(...values);
  values.forEach((value, index) => {
    if (value >= (values[index - 1] ?? Infinity) || value > (values[index + 1] ?? Infinity)) return;
    let [a, b] = [at(index - 1), at(index + 1)];
    for (let iteration = 0; iteration < 60; iteration++) {
      const [left, right] = [b - golden * (b - a), a + golden * (b - a)];
      if (f(left) < f(right)) b = right;
      else a = left;
    }
    least = Math.min(least, f((a + b) / 2));
  });
  return least;
}

/** Hopf–Lax for a convex H, given by its Legendre transform and the speeds that can occur. */
export function hopfLax(
  initial: Curve,
  lagrangian: Curve,
  speeds: [number, number],
  x: number,
  t: number,
): number {
  return minimum((speed) => initial(x - t * speed) + t * lagrangian(speed), ...speeds);
}

/** Hopf's formula for any H, from data with slope `left` below x = 0 and `right` above it. */
export function riemann(hamiltonian: Curve, left: number, right: number, x: number, t: number): number {
  const sign = left > right ? 1 : -1;
  return (
    sign * minimum((p) => sign * (x * p - t * hamiltonian(p)), Math.min(left, right), Math.max(left, right))
  );
}

type Vector = readonly number[];

export interface SmoothProblem {
  hamiltonian: (p: Vector) => number;
  speed: (p: Vector) => number[];
  initial: (x: Vector) => number;
  gradient: (x: Vector) => number[];
}

/** The method of characteristics for an H of the gradient alone, until they cross. */
export function characteristics(
  { hamiltonian, speed, initial, gradient }: SmoothProblem,
  x: Vector,
  t: number,
): number {
  let foot = x;
  for (let iteration = 0, change = Infinity; change > 1e-15 && iteration < 500; iteration++) {
    const next = speed(gradient(foot)).map((component, axis) => x[axis] - t * component);
    change = Math.max(...next.map((coordinate, axis) => Math.abs(coordinate - foot[axis])));
    foot = next;
  }
  const p = gradient(foot);
  return (
    initial(foot) +
    p.reduce((sum, component, axis) => sum + component * (x[axis] - foot[axis]), 0) -
    t * hamiltonian(p)
  );
}

/**
 * Hopf–Lax for H = −√(|p|² + 1) in the plane: the top of the balls of radius t about the points of the graph.
 * A coarse scan of the disk, and then a pattern search from its best points.
 */
export function risingSurface(
  initial: (x: number, y: number) => number,
  x: number,
  y: number,
  t: number,
): number {
  const height = ([a, b]: Vector): number =>
    a * a + b * b <= t * t ? initial(x + a, y + b) + Math.sqrt(t * t - a * a - b * b) : -Infinity;
  const starts = Array.from({ length: 17 * 17 }, (_, index) =>
    [(index % 17) - 8, Math.floor(index / 17) - 8].map((step) => (step * t) / 8),
  )
    .map((point) => ({ point, value: height(point) }))
    .filter(({ value }) => value > -Infinity)
    .sort((a, b) => b.value - a.value);
  const peaks = starts.slice(0, 6).map(({ point, value }) => {
    for (let step = t / 16; step > 1e-5 * t;) {
      const [a, b] = point;
      const better = [
        [a + step, b],
        [a - step, b],
        [a, b + step],
        [a, b - step],
      ].find((next) => height(next) > value);
      if (better) [point, value] = [better, height(better)];
      else step /= 2;
    }
    return value;
  });
  return Math.max(...peaks);
}
