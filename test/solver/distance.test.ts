import { shapes, signedDistance, solve, travelTime } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { describe, expect, it } from 'vitest';
import { box, failureOf, orderOf } from '../helpers.js';

const lengthOf = (path) =>
  path.slice(1).reduce((sum, [x, y], index) => sum + Math.hypot(x - path[index][0], y - path[index][1]), 0);

describe('arrival times', () => {
  it('are of high order, in time too', async () => {
    // x = 0.3 + t³ + t at the front.
    const errors = [];
    for (const cells of [10, 40]) {
      const solution = await solve({
        mesh: box(1, 0, 3, cells),
        hamiltonian: '(1 + 3*t^2) * p',
        initial: 'x - 0.3',
        time: 1.1,
        arrivalTime: true,
      });
      errors.push(
        Math.max(
          ...[0.4, 0.5, 0.6, 0.7, 0.8].map((t) => Math.abs(solution.arrivalTime([0.3 + t ** 3 + t]) - t)),
        ),
      );
      expect([0.1, 2.9].map((x) => solution.arrivalTime([x]))).toEqual([0, Infinity]);
    }
    expect(orderOf([10, 40], errors)).toBeGreaterThan(3.5);
  });

  it.each(['hybrid', 'cheng-wang', 'cheng-shu'])(
    'are the first, though φ rises again, with the %s scheme',
    async (scheme) => {
      const solution = await solve({
        mesh: box(1, 0, 2 * Math.PI, 24, true),
        hamiltonian: 'p',
        initial: 'cos(x) + 0.5',
        time: 9,
        times: [1],
        arrivalTime: true,
        scheme,
      });
      expect(solution.arrivalTime([6])).toBeCloseTo(6 - (4 * Math.PI) / 3, 4);
      expect(solution.at(1).arrivalTime([6])).toBe(Infinity);
    },
  );

  it('must be asked for', async () => {
    const solution = await solve({ mesh: box(1, 0, 1, 2), hamiltonian: 'p', initial: 'x', time: 0 });
    expect((await failureOf(() => solution.arrivalTime([0.5]))).message).toMatch(/arrivalTime: true/);
  });
});

describe('travelTime', () => {
  const mesh = box(2, 0, 4, 20);

  it('from a corner is the distance, along straight rays', async () => {
    const times = await travelTime({ mesh, speed: 1, source: [[0, 0]] });
    for (const point of [
      [1, 1],
      [4, 4],
      [4, 0],
      [0.1, 0.05],
      [0, 0],
    ])
      expect(Math.abs(times.value(point) - Math.hypot(...point)), String(point)).toBeLessThan(1e-3);
    const ray = times.ray([4, 3]);
    expect([ray[0], ray.at(-1)]).toEqual([
      [0, 0],
      [4, 3],
    ]);
    expect(Math.max(...ray.map(([x, y]) => Math.abs(3 * x - 4 * y) / 5))).toBeLessThan(2e-3);
    expect(times.gradient([3, 4])).toEqual([expect.closeTo(0.6, 2), expect.closeTo(0.8, 2)]);
  });

  it.each(['abs(x - 2.5) < 0.2 ? 0 : 1', 'abs(x + y/4 - 2.83) < 0.1 ? 0 : 1'])(
    'behind the wall %s is infinite, and the call ends',
    async (speed) => {
      const times = await travelTime({ mesh, speed, source: [[0, 0]] });
      expect(times.value([1, 1])).toBeCloseTo(Math.SQRT2, 3);
      expect(
        [
          [3, 1],
          [4, 4],
          [3.2, 0],
        ].map((point) => times.value(point)),
      ).toEqual([Infinity, Infinity, Infinity]);
      expect(times.ray([4, 4])).toEqual([]);
      expect(times.time).toBeLessThan(20);
    },
  );

  it.each([
    ['formula', '1 + y / 2'],
    ['table', { lower: [0, 0], upper: [4, 4], shape: [2, 2], values: [1, 3, 1, 3] }],
    ['function', ([, y]) => 1 + y / 2],
  ])('bends in a speed given as a %s', async (_, speed) => {
    const times = await travelTime({ mesh, speed, source: [[0.9, 0.5]] });
    // With a speed linear in y, rays are circles about the line of zero speed.
    const truth = ([x, y]) => 2 * Math.acosh(1 + ((x - 0.9) ** 2 + (y - 0.5) ** 2) / (2 * 2.5 * (y + 2)));
    for (const point of [
      [3.9, 0.5],
      [1, 0.7],
      [0, 4],
      [3, 3],
    ])
      expect(Math.abs(times.value(point) - truth(point))).toBeLessThan(2e-3);
    for (const [x, y] of times.ray([3.9, 0.5]))
      expect(Math.abs(Math.hypot(x - 2.4, y + 2) - Math.hypot(1.5, 2.5))).toBeLessThan(0.02);
  });

  it.each([
    { obstacle: shapes.box([1.8, -1], [2.2, 3]) },
    { speed: `(${shapes.box([1.8, -1], [2.2, 3])}) > 0` },
  ])('goes round %j', async (wall) => {
    const times = await travelTime({ mesh, source: [[1, 1]], ...wall });
    const truth = 2 * Math.hypot(0.8, 2) + 0.4;
    expect(Math.abs(times.value([3, 1]) / truth - 1)).toBeLessThan(0.03);
    expect(Math.abs(lengthOf(times.ray([3, 1])) / truth - 1)).toBeLessThan(0.03);
  });

  describe('behind a disk', () => {
    const [square, source] = [{ lower: [-1, -1], upper: [1, 1] }, shapes.ball([-0.57, -0.23], 0.3)];
    const disk = shapes.ball([0.21, 0.08], 0.3);
    const speed = `(${disk}) > 0`;
    const triangles = meshes.rectangle({ ...square, size: 2 / 20 });

    /** A tangent, an arc and a tangent. */
    function truth([x, y]) {
      const [ax, ay, bx, by] = [-0.78, -0.31, x - 0.21, y - 0.08];
      const ends = [Math.hypot(ax, ay), Math.hypot(bx, by)];
      const arc = ends.reduce(
        (left, far) => left - Math.acos(0.3 / far),
        Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by)),
      );
      return ends.reduce((length, far) => length + Math.sqrt(far ** 2 - 0.09), 0.3 * arc) - 0.3;
    }

    it.each([
      [
        'zero speed in a band',
        { mesh: { ...square, cells: [18, 18] }, speed, narrowBand: true, degree: 3 },
        0.05,
      ],
      [
        'an obstacle in a band',
        { mesh: { ...square, cells: [48, 48] }, obstacle: disk, narrowBand: true },
        0.02,
      ],
      [
        'zero speed in an adaptive band',
        { mesh: { ...square, cells: [17, 17] }, speed, narrowBand: true, adapt: { levels: 1 } },
        0.04,
      ],
      [
        'zero speed and long steps',
        { mesh: { ...square, cells: [11, 11] }, speed, adapt: { levels: 2 }, integrator: 'rk3-7' },
        0.04,
      ],
      [
        'an obstacle in a band, with long steps',
        { mesh: { ...square, cells: [57, 57] }, obstacle: disk, narrowBand: true, integrator: 'rk3-7' },
        0.02,
      ],
      ['a crawl on triangles', { mesh: triangles, speed: `${disk} > 0 ? 1 : 0.01`, time: 2 }, 0.1],
      ['zero speed on triangles', { mesh: triangles, speed }, 0.1],
      ['zero speed in a band of triangles', { mesh: triangles, speed, narrowBand: true }, 0.1],
    ])('no front comes early with %s', async (_, options, latest) => {
      const times = await travelTime({ source, degree: 2, ...options });
      for (const point of [
        [0.9, 0.35],
        [0.7, 0.2],
        [0.8, 0.5],
      ]) {
        expect(times.value(point) - truth(point)).toBeGreaterThan(0);
        expect(times.value(point) - truth(point)).toBeLessThan(latest);
      }
    });

    it.each([
      ['boxes', { ...square, cells: [48, 48] }, 0.03],
      ['triangles', triangles, 0.12],
    ])('a band of %s holds the front of a function that stops it', async (_, mesh, latest) => {
      const speedAt = ([x, y]) => Number(Math.hypot(x - 0.21, y - 0.08) > 0.3);
      const hamiltonian = {
        value: ([px, py], x) => speedAt(x) * Math.sqrt(px * px + py * py),
        derivative: (p, x) => p.map((part) => (speedAt(x) * part) / (Math.sqrt(p[0] ** 2 + p[1] ** 2) || 1)),
      };
      const solution = await solve({
        mesh,
        hamiltonian,
        initial: source,
        degree: 2,
        time: 1.35,
        narrowBand: true,
        arrivalTime: true,
      });
      expect(solution.stats.activeCells).toBeLessThan(0.7 * solution.stats.cells);
      const delay = solution.arrivalTime([0.7, 0.2]) - truth([0.7, 0.2]);
      expect(delay).toBeGreaterThan(0);
      expect(delay).toBeLessThan(latest);
    });
  });

  it('takes the nearest of several sources, across a periodic axis, in a band', async () => {
    const times = await travelTime({
      mesh: { ...mesh, periodic: [true, false] },
      speed: 2,
      source: [
        [0.1, 1],
        [2, 3],
      ],
      narrowBand: true,
    });
    expect(
      [
        [3.5, 1],
        [2, 4],
        [3.95, 1],
      ].map((point) => times.value(point)),
    ).toEqual([0.3, 0.5, 0.075].map((time) => expect.closeTo(time, 3)));
  });

  it('starts from a shape, up to a given time', async () => {
    const times = await travelTime({ mesh, source: shapes.ball([2, 2], 0.7), time: 1.5 });
    expect(
      [
        [2, 2],
        [3.2, 2],
        [4, 4],
      ].map((point) => times.value(point)),
    ).toEqual([0, expect.closeTo(0.5, 3), Infinity]);
    expect(times.ray([3.2, 2.9])[0]).toEqual([expect.closeTo(2.56, 2), expect.closeTo(2.42, 2)]);
  });

  it.each([
    [{ speed: 'x - 1' }, 'speed', /zero or more/],
    [{ speed: 0 }, 'speed', /is zero/],
    [{ speed: '1 + t' }, 'speed', /depends on t/],
    [{ speed: 'x > 2' }, 'source[0]', /nothing moves/],
    [
      {
        source: [
          [1, 1],
          [5, 1],
        ],
      },
      'source[1]',
      /outside the mesh/,
    ],
    [{ source: [1, 1] }, 'source[0]', /one entry per axis/],
    [{ source: '1' }, 'source', /empty/],
  ])('refuses %j', async (change, field, message) => {
    expect(await failureOf(() => travelTime({ mesh, source: [[1, 1]], ...change }))).toMatchObject({
      field,
      message: expect.stringMatching(message),
    });
  });
});

describe('signedDistance', () => {
  it('of x² + y² − 0.25 is |x| − 0.5, and the front does not move', async () => {
    const distance = await signedDistance({ mesh: box(2, -1, 1, 24), shape: 'x^2 + y^2 - 0.25' });
    const { l1, linf } = distance.error('hypot(x, y) - 0.5');
    expect(l1).toBeLessThan(1e-4);
    expect(linf).toBeLessThan(0.02);
    const [circle, ...others] = distance.contours();
    expect(others).toEqual([]);
    for (const point of circle) expect(Math.abs(Math.hypot(...point) - 0.5)).toBeLessThan(1e-4);
  });

  it('in three dimensions', async () => {
    const distance = await signedDistance({ mesh: box(3, -1, 1, 8), shape: '5 * (x^2 + y^2 + z^2 - 0.36)' });
    expect(distance.error('hypot(x, y, z) - 0.6', { points: 2 }).l1).toBeLessThan(2e-3);
  });

  it('reports progress that only rises, to 1', async () => {
    const fractions = [];
    await signedDistance({
      mesh: box(2, -1, 1, 20),
      shape: 'x^2 + y^2 - 0.25',
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  it('needs an edge', async () => {
    expect((await failureOf(() => signedDistance({ mesh: box(1, 0, 1, 4), shape: '-1' }))).message).toMatch(
      /no edge/,
    );
  });
});
