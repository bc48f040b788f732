import type { Curve } from './formulas.js';

// Plain grid solvers for problems with no closed form. They share no code with the library.

interface LineProblem {
  hamiltonian: Curve;
  /** Where H′ vanishes, within the slopes that can occur. */
  criticalSlopes: number[];
  maxSpeed: number;
  initial: Curve;
  lower: number;
  upper: number;
  periodic: boolean;
  time: number;
}

/** Godunov's first-order scheme, which is monotone and so converges to the viscosity solution. */
function godunov(
  { hamiltonian, criticalSlopes, maxSpeed, initial, lower, upper, periodic, time }: LineProblem,
  cells: number,
): Curve {
  const h = (upper - lower) / cells;
  const phi = Float64Array.from({ length: cells + 1 }, (_, i) => initial(lower + i * h));
  const steps = Math.ceil((time * maxSpeed) / (0.9 * h));
  const [slopes, heights] = [new Float64Array(cells + 2), new Float64Array(cells + 2)];
  const criticalHeights = criticalSlopes.map(hamiltonian);
  for (let step = 0; step < steps; step++) {
    for (let i = 1; i <= cells; i++) slopes[i] = (phi[i] - phi[i - 1]) / h;
    [slopes[0], slopes[cells + 1]] = periodic ? [slopes[cells], slopes[1]] : [slopes[1], slopes[cells]];
    for (let i = 0; i < slopes.length; i++) heights[i] = hamiltonian(slopes[i]);
    for (let i = 0; i <= cells; i++) {
      const sign = slopes[i] <= slopes[i + 1] ? 1 : -1;
      let least = Math.min(sign * heights[i], sign * heights[i + 1]);
      for (let k = 0; k < criticalSlopes.length; k++) {
        if ((criticalSlopes[k] - slopes[i]) * (criticalSlopes[k] - slopes[i + 1]) < 0)
          least = Math.min(least, sign * criticalHeights[k]);
      }
      phi[i] -= (time / steps) * sign * least;
    }
  }
  return (x) => {
    const place = periodic ? ((((x - lower) / h) % cells) + cells) % cells : (x - lower) / h;
    const i = Math.min(Math.floor(place), cells - 1);
    return phi[i] + (place - i) * (phi[i + 1] - phi[i]);
  };
}

/** Godunov's scheme on two grids, with the first-order error taken out by Richardson's rule. */
export function solveOnLine(problem: LineProblem, cells: number): Curve {
  const [coarse, fine] = [godunov(problem, cells / 2), godunov(problem, cells)];
  return (x) => 2 * fine(x) - coarse(x);
}

interface TorusProblem {
  hamiltonian: (px: number, py: number, x: number, y: number) => number;
  /** Bounds on |∂H/∂p| per axis. */
  speeds: [number, number];
  initial: (x: number, y: number) => number;
  time: number;
}

/** ENO2 with the Lax–Friedrichs flux and Heun's method (Osher and Shu 1991), on the periodic [−π, π]². */
export function solveOnTorus(
  { hamiltonian, speeds, initial, time }: TorusProblem,
  n: number,
): (point: readonly number[]) => number {
  const h = (2 * Math.PI) / n;
  const at = (i: number, j: number): number => ((i + n) % n) * n + ((j + n) % n);
  const minmod = (a: number, b: number): number => (a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b);
  const oneSided = (far: number, near: number, own: number, other: number): number =>
    (own - near + minmod(own - 2 * near + far, other - 2 * own + near) / 2) / h;
  const steps = Math.ceil((time * (speeds[0] + speeds[1])) / (0.6 * h));

  const euler = (u: Float64Array): Float64Array =>
    u.map((own, index) => {
      const [i, j] = [Math.floor(index / n), index % n];
      const xMinus = oneSided(u[at(i - 2, j)], u[at(i - 1, j)], own, u[at(i + 1, j)]);
      const xPlus = -oneSided(u[at(i + 2, j)], u[at(i + 1, j)], own, u[at(i - 1, j)]);
      const yMinus = oneSided(u[at(i, j - 2)], u[at(i, j - 1)], own, u[at(i, j + 1)]);
      const yPlus = -oneSided(u[at(i, j + 2)], u[at(i, j + 1)], own, u[at(i, j - 1)]);
      const central = hamiltonian(
        (xMinus + xPlus) / 2,
        (yMinus + yPlus) / 2,
        i * h - Math.PI,
        j * h - Math.PI,
      );
      return (
        own - (time / steps) * (central - (speeds[0] * (xPlus - xMinus) + speeds[1] * (yPlus - yMinus)) / 2)
      );
    });

  let phi: Float64Array = new Float64Array(n * n).map((_, index) =>
    initial(Math.floor(index / n) * h - Math.PI, (index % n) * h - Math.PI),
  );
  for (let step = 0; step < steps; step++)
    phi = euler(euler(phi)).map((value, index) => (value + phi[index]) / 2);

  return ([x, y]) => {
    const [a, b] = [(x + Math.PI) / h, (y + Math.PI) / h];
    const [i, j] = [Math.floor(a), Math.floor(b)];
    const row = (k: number): number => phi[at(k, j)] + (b - j) * (phi[at(k, j + 1)] - phi[at(k, j)]);
    return row(i) + (a - i) * (row(i + 1) - row(i));
  };
}
