import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import {
  misplacedShare,
  OBSTACLE_EXAMPLES,
  obstacleProblem,
} from '../../../examples/papers/obstacles-examples.js';

const { abs, cos, max, min, sin } = Math;
const steps = (from, to, count) =>
  Array.from({ length: count + 1 }, (_, index) => from + ((to - from) * index) / count);

describe("Cheng and Shu's scheme starts no false front", () => {
  it("in Example 7, on the paper's mesh", async () => {
    const example = OBSTACLE_EXAMPLES['7'];
    const solution = await solve(obstacleProblem(example, example.cells));
    const outside = steps(-2, 2, 100)
      .flatMap((x) => steps(-2, 2, 100).map((y) => [x, y]))
      .filter((point) => example.truth(point, solution.time) > 0.1);
    expect(outside.filter((point) => solution.value(point) <= 0)).toEqual([]);
    expect(misplacedShare(example, solution)).toBeLessThan(0.03);
  });

  // The paper's cells, on a part of its box. Upstream of the valley nothing moves, so the sides take nothing away.
  it("in the valley where Example 6's flow starts", async () => {
    const { hamiltonian, initial, time } = OBSTACLE_EXAMPLES['6'].problem;
    const mesh = { lower: [1.5, -1.1], upper: [2, -0.4], cells: [10, 14] };
    const solution = await solve({ scheme: 'cheng-shu', degree: 2, mesh, hamiltonian, initial, time });
    for (const radius of steps(1.85, 1.99, 14)) {
      let exact = Infinity;
      for (const angle of steps(-0.55, -0.25, 150)) {
        const [x, y] = [radius * cos(angle), radius * sin(angle)];
        exact = min(exact, max(abs(x - 1), abs(y)) - 0.5);
        expect(abs(solution.value([x, y]) - exact)).toBeLessThan(0.02);
      }
    }
  });

  // The paper's cells again. Kinks run along the top, where the flow comes in, and φ must stay positive.
  it("at Example 6's extrapolated inflow", async () => {
    const { hamiltonian, initial } = OBSTACLE_EXAMPLES['6'].problem;
    const mesh = { lower: [-2, 1.6], upper: [1.2, 2], cells: [64, 8] };
    const solution = await solve({
      scheme: 'cheng-shu',
      degree: 2,
      mesh,
      hamiltonian,
      initial,
      time: 0.6,
      boundary: { 'y-': { neumann: 0 } },
    });
    for (const x of steps(-2, 0, 40)) expect(solution.value([x, 1.95])).toBeGreaterThan(0);
  });

  it('and still extrapolates a plane exactly', async () => {
    const solution = await solve({
      scheme: 'cheng-shu',
      degree: 2,
      mesh: { lower: [0, 0], upper: [1, 1], cells: [5, 4] },
      hamiltonian: 'px * py',
      initial: '2 * x - y',
      time: 1,
    });
    expect(solution.error('2 * x - y + 2 * t').linf).toBeLessThan(1e-10);
  });
});
