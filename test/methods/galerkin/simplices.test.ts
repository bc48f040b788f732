import fc from 'fast-check';
import { createSolver, reach, signedDistance, solve, travelTime } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../../examples/papers/cheng-wang-examples.js';
import printed from '../../../examples/papers/cheng-wang-printed.json';
import {
  TRIANGLE_EXAMPLES,
  TRIANGLE_TABLES,
  triangleProblem,
  triangleRow,
} from '../../../examples/papers/cheng-wang-triangles.js';
import { errorsOn, failureOf, largestDifference, orderOf, randomNumbers } from '../../helpers.js';
import { irregular, rows, shuffled } from './simplex-helpers.js';

const { abs, hypot, PI } = Math;
const SCHEMES = ['hybrid', 'cheng-wang'];
const disk = (count) => meshes.disk({ radius: 1, size: 2 / count });

describe.each(SCHEMES)('the scheme %s', (scheme) => {
  // H is nonlinear and depends on x and t, with a source that makes this the solution.
  const wave = (dimension) => {
    const phase = dimension === 2 ? '(x + y - t)' : '(x + y + z - t)';
    const slopes = dimension === 2 ? '(px + py / 2)' : '(px + py / 4 + pz / 4)';
    const source = `(0.15 * cos${phase} + 1)^2 / 2 - cos${phase} / 10`;
    return {
      scheme,
      hamiltonian: `(${slopes} + 1)^2 / 2 - (${source})`,
      initial: `sin${phase} / 10`,
      time: 0.4,
    };
  };

  it.each([
    [2, 1, [16, 32]],
    [2, 2, [12, 24]],
    [2, 3, [8, 16]],
    [2, 4, [8, 16]],
    [3, 1, [7, 14]],
    [3, 2, [5, 10]],
    [3, 3, [4, 8]],
    [3, 4, [4, 7]],
  ])('has full order on irregular cells in %iD at degree %i', async (dimension, degree, counts) => {
    const problem = { ...wave(dimension), degree, integrator: 'rk4' };
    const problemFor = (count) => ({ ...problem, mesh: irregular(dimension, -PI, PI, count, true) });
    expect(
      orderOf(counts, await errorsOn(counts, problemFor, problem.initial, { points: degree + 2 })),
    ).toBeGreaterThan(degree + 0.7);
  });

  it.each([2, 3].flatMap((dimension) => [1, 2, 3, 4].map((degree) => [dimension, degree])))(
    'keeps noise from growing in %iD at degree %i',
    async (dimension, degree) => {
      const random = randomNumbers(degree);
      const each = (value) => new Array(dimension).fill(value);
      const mesh = meshes.box({
        lower: each(0),
        upper: each(1),
        cells: each(6 - dimension),
        periodic: each(true),
      });
      const solver = await createSolver({
        scheme,
        degree,
        mesh,
        hamiltonian: 'px',
        initial: () => random() - 0.5,
        time: 1000,
      });
      const size = solver.solution.error(0).l2;
      for (let step = 0; step < 200; step++) solver.step();
      expect(solver.solution.error(0).l2).toBeLessThan(size);
    },
  );

  it.each([2, 3])(
    'gives the same answer in %iD however the mesh is numbered and oriented',
    async (dimension) => {
      const mesh =
        dimension === 2
          ? meshes.disk({ radius: 1.5, size: 0.4 })
          : meshes.box({ lower: [-1, -1, -1], upper: [1, 1, 1], cells: [3, 3, 3] });
      const random = randomNumbers(dimension);
      const points = Array.from({ length: 200 * dimension }, () => 2 * random() - 1);
      // A Roe speed divides by a small jump of the slope.
      const rounding = scheme === 'hybrid' ? 1e-12 : 1e-8;
      const problems = [
        { boundary: 'wall', hamiltonian: 'hypot(px, py) + y * px / 3' },
        { boundary: { dirichlet: 'x * y' }, hamiltonian: 'sin(px + py)' },
        { boundary: { neumann: 0.3 }, hamiltonian: 'px^2 / 2 + py' },
        { hamiltonian: 'px - y * py^2' },
      ];
      for (const problem of problems) {
        const valuesOn = async (own) =>
          (
            await solve({
              ...problem,
              scheme,
              mesh: own,
              degree: 2,
              initial: 'abs(x - 0.1) - y^2 / 2',
              time: 0.15,
            })
          ).values(points);
        const values = await valuesOn(mesh);
        await fc.assert(
          fc.asyncProperty(fc.nat(), async (seed) => {
            expect(largestDifference(await valuesOn(shuffled(mesh, seed)), values)).toBeLessThan(rounding);
          }),
          { numRuns: 2 },
        );
      }
    },
  );

  const carried = 'sin(2 * (x - t) + y - t / 2)';
  it('keeps its order with Dirichlet data on a slanted inflow, and drops wrong data at the outflow', async () => {
    const boundary = { outline: { dirichlet: `${carried} + (x + y / 2 > 0.4 ? 5 * sin(9 * y) : 0)` } };
    const problemFor = (count) => ({
      scheme,
      mesh: disk(count),
      hamiltonian: 'px + py / 2',
      initial: carried,
      boundary,
      time: 2,
      degree: 2,
    });
    expect(orderOf([8, 16], await errorsOn([8, 16], problemFor, carried))).toBeGreaterThan(2.8);
  });

  function neumannWave(degree, count, drift) {
    const exact = `sin(2 * (x - t) + y - ${drift} * t)`;
    const slope = exact.replace('sin', 'cos');
    return {
      scheme,
      mesh: irregular(2, -1, 1, count),
      hamiltonian: `px + ${drift} * py`,
      initial: exact,
      boundary: { 'x-': { neumann: `-2 * ${slope}` }, 'y-': { neumann: `-${slope}` } },
      time: 1,
      degree,
    };
  }

  async function neumannOrder(degree, counts, drift) {
    const problemFor = (count) => neumannWave(degree, count, drift);
    return orderOf(counts, await errorsOn(counts, problemFor, problemFor(2).initial));
  }

  // The order is 1 at every degree. A slope that comes in is imposed on a linear φ, the subcells' or the cells' own, since
  // more of the polynomial is unstable there. So the normal slope is off by O(h), φ_t = −H is too, and the flow carries
  // that inward. From 32 to 64 cells a side the default has orders 1.04, 1.05 and 1.06 at degrees 1 to 3.
  it.each([
    [1, [16, 32]],
    [2, [16, 32]],
    [3, [8, 16]],
  ])('has order 1 with Neumann data at a slanted inflow, at degree %i', async (degree, counts) => {
    expect(await neumannOrder(degree, counts, 0.5)).toBeGreaterThan(0.9);
  });

  if (scheme === 'cheng-wang') {
    it.each([
      [1, [16, 32]],
      [2, [16, 32]],
      [3, [8, 16]],
    ])('has order 1 with Neumann data at a head-on inflow, at degree %i', async (degree, counts) => {
      expect(await neumannOrder(degree, counts, 0)).toBeGreaterThan(0.9);
    });

    // The wave's own mean size is 0.64, so a bounded error stays below that.
    it.each([
      [1, 6, 0],
      [1, 8, 0.1],
      [2, 8, 0.03],
    ])(
      'lets nothing grow at a Neumann inflow in 15 crossings, at degree %i on %i cells',
      async (degree, count, drift) => {
        const problem = neumannWave(degree, count, drift);
        expect((await solve({ ...problem, time: 30 })).error(problem.initial).l1).toBeLessThan(0.3);
      },
    );
  }

  it.each([2, 3])('extrapolates a plane exactly in %iD', async (dimension) => {
    const solution = await solve({
      scheme,
      mesh: irregular(dimension, -1, 1, 3),
      hamiltonian: '-y * px + x * py',
      initial: 'x',
      time: 1,
      degree: 2,
    });
    expect(solution.error('x * cos(t) + y * sin(t)').linf).toBeLessThan(1e-5);
  });

  it('takes H as a callback of φ too, and stops a front at an obstacle', async () => {
    const common = { scheme, mesh: disk(12), degree: 2, time: 0.3 };
    const decayed = await solve({
      ...common,
      hamiltonian: (p, x, t, phi) => x[0] * p[0] + x[1] * p[1] + phi,
      initial: 'sin(x + y)',
    });
    expect(decayed.error('exp(-t) * sin(exp(-t) * (x + y))').l1).toBeLessThan(3e-5);
    const stopped = await solve({ ...common, hamiltonian: 'px', initial: 'x', lowerBound: '-0.2 + x / 10' });
    expect(stopped.error('max(x - t, -0.2 + x / 10)').l1).toBeLessThan(2e-3);
  });
});

describe("Cheng and Wang's examples on triangles", () => {
  it.each(TRIANGLE_TABLES)('Table $name is within a factor of 2', async ({ name, example }) => {
    for (const row of printed.triangles[name].slice(0, 3)) {
      const computed = await triangleRow(TRIANGLE_EXAMPLES[example], row.cells);
      for (const norm of ['l1', 'l2', 'linf'])
        expect(abs(Math.log2(computed[norm] / row[norm]))).toBeLessThan(1);
    }
  });

  it.each(['3.15', '3.16', '3.16, upturned'])('Example %s follows the Hopf–Lax formula', async (name) => {
    const example = TRIANGLE_EXAMPLES[name];
    for (const scheme of SCHEMES)
      expect(
        (await solve({ ...triangleProblem(example, 4, 0.6), scheme })).error(example.truth, { points: 2 }).l1,
      ).toBeLessThan(2e-3);
  });
});

describe('the default reaches the viscosity solution', () => {
  it('of Example 3.14, which is not convex', async () => {
    const { hamiltonian, initial, time, truth } = EXAMPLES['3.14'];
    const errors = await errorsOn(
      [8, 24],
      (count) => ({ mesh: irregular(2, -1, 1, count), hamiltonian, initial, time }),
      truth,
      { points: 4 },
    );
    // The kinks are of order 1, but the extrapolated inflow takes its slope from a chord of length √h, so is of order ½.
    // The sum's order tends to ½, and sooner the better the kinks are. So they are also judged far from the boundary.
    expect(orderOf([8, 24], errors)).toBeGreaterThan(0.5);
    expect(errors[0]).toBeLessThan(0.052);
    expect(errors[1]).toBeLessThan(0.023);

    const points = Array.from({ length: 1600 }, (_, at) => [
      ((at % 40) + 0.52) / 20 - 1,
      (Math.floor(at / 40) + 0.47) / 20 - 1,
    ]);
    const inside = [];
    for (const count of [4, 12]) {
      const values = (
        await solve({ mesh: irregular(2, -2, 2, 2 * count), hamiltonian, initial, time })
      ).values(points.flat());
      inside.push(points.reduce((sum, point, at) => sum + abs(values[at] - truth(point, time)), 0));
    }
    expect(orderOf([4, 12], inside)).toBeGreaterThan(0.75);
  });

  it.each([
    [
      'a nonconvex Riemann problem',
      2,
      [8, 20],
      { ...EXAMPLES['3.7'], hamiltonian: '(px^2 - 1) * (px^2 - 4) / 4' },
      0.03,
    ],
    [
      'a cone that flattens',
      1,
      [15, 60],
      { hamiltonian: 'hypot(px, py)', initial: 'hypot(x, y)', time: 0.4, truth: 'max(hypot(x, y) - t, 0)' },
      1.5e-3,
    ],
    [
      'a fan',
      3,
      [8, 20],
      {
        hamiltonian: 'px^2 / 2',
        initial: 'abs(x)',
        time: 0.4,
        truth: 'abs(x) < t ? x^2 / (2 * t) : abs(x) - t / 2',
      },
      0.01,
    ],
  ])('of %s', async (_, degree, counts, { hamiltonian, initial, time, truth }, bound) => {
    const errors = await errorsOn(
      counts,
      (count) => ({ mesh: irregular(2, -1, 1, count), hamiltonian, initial, time, degree }),
      truth,
      { points: 3 },
    );
    expect(orderOf(counts, errors)).toBeGreaterThan(0.75);
    expect(errors[1]).toBeLessThan(bound);
  });

  it('of a nonconvex Riemann problem on tetrahedra', async () => {
    const problem = {
      hamiltonian: '(px^2 - 1) * (px^2 - 4) / 4',
      initial: '-2 * abs(x)',
      time: 1,
      degree: 2,
    };
    const meshFor = (count) =>
      meshes.box({
        lower: [-1, 0, 0],
        upper: [1, 4 / count, 4 / count],
        cells: [count, 2, 2],
        periodic: [false, true, true],
      });
    const errors = await errorsOn(
      [8, 24],
      (count) => ({ ...problem, mesh: meshFor(count) }),
      EXAMPLES['3.7'].truth,
      { points: 3 },
    );
    expect(orderOf([8, 24], errors)).toBeGreaterThan(0.75);
  });

  it('of the distance to the rim, from flat data', async () => {
    const problemFor = (count) => ({
      mesh: disk(count),
      hamiltonian: 'hypot(px, py) - 1',
      boundary: { dirichlet: 0 },
      initial: 0,
      time: 1.5,
      degree: 2,
    });
    expect(orderOf([8, 16], await errorsOn([8, 16], problemFor, '1 - hypot(x, y)'))).toBeGreaterThan(1.8);
  });

  it.each([[{ neumann: 0 }], ['wall']])(
    'and keeps noise bounded where the flow meets %j at every angle',
    async (boundary) => {
      const random = randomNumbers(1);
      const solution = await solve({
        mesh: disk(10),
        hamiltonian: 'px + py / 2',
        boundary,
        initial: () => random() - 0.5,
        time: 10,
        degree: 2,
      });
      expect(solution.error(0).l1).toBeLessThan(0.6);
    },
  );
});

describe('travel time', () => {
  const ell = [
    [0, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ];
  const roundCorner = ([x, y]) =>
    y > 1 && 0.6 * (x - 1) + 0.7 * (y - 1) > 0
      ? hypot(0.7, 0.6) + hypot(x - 1, y - 1)
      : hypot(x - 1.7, y - 0.4);
  const square = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const slot = [
    [-0.02, -0.5],
    [0.02, -0.5],
    [0.02, 0.5],
    [-0.02, 0.5],
  ];
  const roundSlot = ([x, signed]) => {
    const y = abs(signed);
    if (x <= -0.02 || 0.58 * y >= 0.5 * (x + 0.6)) return hypot(x + 0.6, y);
    return hypot(0.58, 0.5) + (y >= 0.5 ? hypot(x + 0.02, y - 0.5) : 0.04 + hypot(x - 0.02, y - 0.5));
  };

  it.each([
    ['the corner of an L', { outline: ell }, [1.7, 0.4], roundCorner, [0.9, 1.9]],
    ['a thin hole', { outline: square, holes: [slot] }, [-0.6, 0], roundSlot, [0.1, 0.1]],
  ])('round %s converges to the shortest path', async (_, shape, source, truth, hidden) => {
    const runs = [];
    for (const size of [1 / 4, 1 / 16])
      runs.push(await travelTime({ mesh: meshes.polygon({ ...shape, size }), source: [source], degree: 2 }));
    const errors = runs.map((run) => run.error(truth, { points: 3 }));
    expect(
      orderOf(
        [4, 16],
        errors.map(({ l1 }) => l1),
      ),
    ).toBeGreaterThan(0.75);
    expect(errors[1].linf).toBeLessThan(0.03);
    const ray = runs[1].ray(hidden);
    expect(ray[0]).toEqual(source);
    expect(
      ray.slice(1).reduce((length, [x, y], index) => length + hypot(x - ray[index][0], y - ray[index][1]), 0),
    ).toBeCloseTo(truth(hidden), 1);
  });

  it('does not pass through a wall beside the source', async () => {
    const times = await travelTime({
      mesh: meshes.polygon({ outline: square, holes: [slot], size: 0.15 }),
      source: [[-0.03, 0]],
      degree: 2,
    });
    expect(abs(times.value([0.03, 0]) - 1.04)).toBeLessThan(0.05);
  });

  it('is never on an island', async () => {
    const mesh = {
      vertices: [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
        [1.1, 0],
        [0.1, 1],
      ],
      simplices: [
        [0, 1, 2],
        [3, 4, 5],
      ],
    };
    const times = await travelTime({ mesh, source: [[0.2, 0.2]] });
    expect([times.value([0.5, 0.2]), times.value([0.8, 0.8])]).toEqual([expect.closeTo(0.3, 6), Infinity]);
  });

  it('crosses a periodic side, in tetrahedra', async () => {
    const mesh = meshes.box({
      lower: [0, 0, 0],
      upper: [2, 1, 1],
      cells: [8, 4, 4],
      periodic: [true, false, false],
    });
    const times = await travelTime({ mesh, source: [[0.2, 0.5, 0.5]], degree: 2 });
    expect(times.error('hypot(min(abs(x - 0.2), 2.2 - x), y - 0.5, z - 0.5)', { points: 2 }).l1).toBeLessThan(
      5e-3,
    );
  });
});

describe('fronts', () => {
  const radii = (solution, [cx, cy] = [0, 0]) =>
    solution.contours().map((line) => line.map(([x, y]) => hypot(x - cx, y - cy)));
  const expectCircle = (solution, centre, radius, tolerance) => {
    const lines = radii(solution, centre);
    expect(lines).toHaveLength(1);
    expect(Math.max(...lines[0].map((own) => abs(own - radius)))).toBeLessThan(tolerance);
  };

  it.each(SCHEMES)(
    'a narrow band with %s follows a growing disk, and records its arrival',
    async (scheme) => {
      const problem = {
        scheme,
        mesh: irregular(2, -1, 1, 40),
        hamiltonian: 'hypot(px, py)',
        initial: 'hypot(x, y) - 0.3',
        time: 0.4,
        degree: 2,
      };
      const solution = await solve({ ...problem, narrowBand: true, arrivalTime: true });
      expectCircle(solution, [0, 0], 0.7, 1e-4);
      expect(solution.stats.activeCells).toBeLessThan(solution.stats.cells / 2);
      expect([solution.value([0, 0]), solution.value([1, 1])]).toEqual([-Infinity, Infinity]);
      expect(solution.arrivalTime([0.3, 0.4])).toBeCloseTo(0.2, 3);
      expect(solution.arrivalTime([0.8, 0.4])).toBe(Infinity);
      const wide = await solve({ ...problem, narrowBand: 0.3, time: 0 });
      expect(wide.value([0.59, 0])).toBeCloseTo(0.29, 4);
    },
  );

  it('a narrow band carries a disk round, with no false front', async () => {
    const solution = await solve({
      mesh: irregular(2, -1, 1, 40),
      hamiltonian: '-y * px + x * py',
      initial: 'hypot(x - 0.4, y) - 0.3',
      time: PI,
      degree: 2,
      narrowBand: true,
    });
    expectCircle(solution, [-0.4, 0], 0.3, 1e-3);
  });

  it('signedDistance and reach work', async () => {
    const mesh = disk(16);
    const distance = await signedDistance({ mesh, shape: 'x^2 + y^2 - 0.25', degree: 2 });
    expect(distance.error('hypot(x, y) - 0.5', { points: 3 }).l1).toBeLessThan(2e-4);
    const tube = await reach({
      mesh,
      dynamics: ['u', 'v'],
      control: { 'u, v': { radius: 1 } },
      target: 'hypot(x, y) - 0.3',
      time: 0.4,
    });
    expectCircle(tube, [0, 0], 0.7, 3e-4);
    expect(tube.trajectory([0.36, 0.48]).times.at(-1)).toBeCloseTo(0.3, 2);
  });
});

describe('a solution', () => {
  const field = (mesh, initial) => solve({ mesh, hamiltonian: '0', initial, time: 0, degree: 2 });

  it.each([2, 3])(
    'gives a polynomial and its gradient back anywhere in %iD, on vertices too',
    async (dimension) => {
      const mesh = irregular(dimension, -1, 1, 5);
      const solution = await field(mesh, `x^2 - x * x${dimension}`);
      const check = (point) => {
        expect(solution.value(point)).toBeCloseTo(point[0] ** 2 - point[0] * point.at(-1), 11);
        expect(solution.gradient(point)[0]).toBeCloseTo(2 * point[0] - point.at(-1), 10);
      };
      rows(mesh.vertices, dimension).forEach(check);
      fc.assert(
        fc.property(
          fc.array(fc.double({ min: -1, max: 1, noNaN: true }), {
            minLength: dimension,
            maxLength: dimension,
          }),
          check,
        ),
      );
    },
  );

  it('is NaN or an error outside the cells, and repeats with the mesh', async () => {
    const solution = await field(disk(6), 'x');
    expect(solution.sample([3, 3]).values[0]).toBeNaN();
    expect((await failureOf(() => solution.value([0.9, 0.9]))).code).toBe('outside-mesh');
    const periodic = await field(irregular(2, -1, 1, 6, true), 'sin(pi * x)');
    expect(periodic.value([6.3, -3.9])).toBeCloseTo(periodic.value([0.3, 0.1]), 12);
  });

  it('has closed contours with the low side on the left, and open ones that end on the boundary', async () => {
    const solution = await field(shuffled(irregular(2, -1, 1, 7), 1), 'x^2 + y^2');
    const [line, ...others] = solution.contours(0.49);
    expect([others, line[0]]).toEqual([[], line.at(-1)]);
    expect(
      line.slice(1).reduce((area, [x, y], index) => area + (line[index][0] * y - line[index][1] * x) / 2, 0),
    ).toBeCloseTo(0.49 * PI, 2);
    expect(solution.volume(0.49)).toBeCloseTo(0.49 * PI, 2);
    const ends = solution.contours(1.3).flatMap((open) => [open[0], open.at(-1)]);
    expect(ends.map(([x, y]) => Math.max(abs(x), abs(y)))).toEqual(new Array(8).fill(expect.closeTo(1, 12)));
  });

  it('has a watertight isosurface, a volume and slices in 3D', async () => {
    const solution = await field(shuffled(irregular(3, -1, 1, 4), 2), 'x^2 + y^2 + z^2 - 0.49');
    const edges = rows(solution.isosurface().triangles, 3).flatMap(([a, b, c]) => [
      [a, b],
      [b, c],
      [c, a],
    ]);
    expect(edges.length).toBeGreaterThan(100);
    expect(edges.map(String).sort()).toEqual(edges.map(([a, b]) => `${b},${a}`).sort());
    expect(solution.volume() / ((4 / 3) * PI * 0.343)).toBeCloseTo(1, 1);
    const [circle] = solution.slice({ z: 0.2 }).contours();
    expect(Math.max(...circle.map(([x, y]) => abs(x * x + y * y - 0.45)))).toBeLessThan(1e-4);
    const chord = (await field(disk(8), 'x')).slice({ y: 0.8 });
    expect(chord.value([0.3])).toBeCloseTo(0.3, 12);
    expect((await failureOf(() => chord.value([0.9]))).code).toBe('outside-mesh');
  });
});
