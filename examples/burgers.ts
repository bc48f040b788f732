// Solves Burgers' equation past the time when kinks form, and compares with the Hopf–Lax formula.
import { solve } from 'hjdg';
import { markdownTable } from './markdown.js';
import { hopfLax } from './truth/formulas.js';

const solution = await solve({
  mesh: { lower: [-2, -2], upper: [2, 2], cells: [20, 20], periodic: [true, true] },
  hamiltonian: '(px + py + 1)^2 / 2',
  initial: '-cos(pi * (x + y) / 2)',
  time: 0.15,
});

const exact = ([x, y]: readonly number[], t: number): number =>
  hopfLax(
    (s) => -Math.cos(Math.PI * s),
    (speed) => speed ** 2 / 2 - speed,
    [1 - Math.PI, 1 + Math.PI],
    (x + y) / 2,
    t,
  );

const rows = Array.from({ length: 17 }, (_, index) => {
  const point = [index / 4 - 2, 0];
  const value = solution.value(point);
  return [
    point[0].toFixed(2),
    value.toFixed(6),
    exact(point, solution.time).toFixed(6),
    `${' '.repeat(Math.max(0, Math.round(20 * (value + 1))))}*`,
  ];
});
const { l1, linf } = solution.error(exact);
const { nodes, steps, seconds } = solution.stats;
console.log(markdownTable(['x', 'φ(x, 0)', 'exact', ''], rows));
console.log(
  `\n${nodes} nodes, ${steps} steps, ${(1000 * seconds).toFixed(0)} ms. Mean error ${l1.toExponential(1)}; largest, at a kink, ${linf.toExponential(1)}.`,
);
