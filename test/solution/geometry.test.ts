import fc from 'fast-check';
import { shapes, solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { resolveVocabulary } from '../../src/problem/names.js';
import { PointField } from '../../src/problem/point-field.js';
import { box, failureOf } from '../helpers.js';

const { PI } = Math;
const fieldOf = (dimension, initial, cells = 12, more = {}) =>
  solve({ mesh: box(dimension, -2, 2, cells), hamiltonian: '0', initial, time: 0, ...more });
const valueOf = (shape, point) =>
  new PointField(
    'shape',
    shape,
    { dimension: 3, lower: [1, 1, 1] },
    resolveVocabulary({}, ['x', 'y', 'z']),
  ).at([...point, 0].slice(0, 3));
const areaOf = (line) =>
  line.slice(1).reduce((sum, [x, y], index) => sum + (line[index][0] * y - x * line[index][1]) / 2, 0);

describe('shapes', () => {
  const ell = [
    [0, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ];
  const [left, right] = [shapes.ball([-1, 0], 1.5), shapes.ball([1, 0], 1.5)];
  it.each([
    [shapes.ball([1, -2, 3], 2), [1, 1, 7], 3],
    [shapes.ball([1e-7], 2), [-5, 9], 3 + 1e-7],
    [shapes.cylinder([1, 0], 2, ['z', 'x']), [3, 99, 5], 3],
    [shapes.box([0, 0], [2, 1]), [5, 5], 5],
    [shapes.box([0, 0], [2, 1]), [1, 0.25], -0.25],
    [shapes.box([-3], [-1], ['y']), [9, -2], -1],
    [shapes.halfSpace([1, 1], [-3, 4]), [1, 6], 4],
    [shapes.halfSpace([1], [-2], ['y']), [9, 4], -3],
    [shapes.polygon(ell, ['z', 'x']), [1.25, 99, 1.5], 0.25],
    [shapes.polygon(ell), [1.5, 1.25], 0.25],
    [shapes.polygon([...ell, ell[0]].reverse()), [0.7, 0.6], -0.5],
    [shapes.polygon(ell), [-1, 1], 1],
    [shapes.union(left, right), [2, 0], -0.5],
    [shapes.intersection(left, right), [2, 0], 1.5],
    [shapes.difference(left, right), [0, 0], 0.5],
    [shapes.complement(left), [-1, 0], 1.5],
  ])('case %#', (shape, point, distance) => expect(valueOf(shape, point)).toBeCloseTo(distance, 12));

  it('a rectangle is the same as a polygon and as a box', () => {
    const coordinate = fc.integer({ min: -8, max: 8 }).map((n) => n / 2);
    const [polygon, rectangle] = [
      shapes.polygon([
        [-1, -2],
        [3, -2],
        [3, 1],
        [-1, 1],
      ]),
      shapes.box([-1, -2], [3, 1]),
    ];
    fc.assert(
      fc.property(
        coordinate,
        coordinate,
        (...point) => void expect(valueOf(polygon, point)).toBeCloseTo(valueOf(rectangle, point), 12),
      ),
    );
  });

  it('a polygon of 200 sides fits in a formula', () => {
    const polygon = shapes.polygon(
      Array.from({ length: 200 }, (_, i) => [0.1 + Math.cos((i * PI) / 100), Math.sin((i * PI) / 100)]),
    );
    expect(valueOf(polygon, [0.1, 0])).toBeCloseTo(-Math.cos(PI / 200), 12);
  });

  it.each([
    [() => shapes.ball([0, 0], -1), 'radius'],
    [() => shapes.ball([0], 1, ['x); y']), 'axes[0]'],
    [() => shapes.box([1, 0], [0, 1]), 'box.upper[0]'],
    [() => shapes.halfSpace([0, 0], [0, 0]), 'normal'],
    [
      () =>
        shapes.polygon([
          [0, 0],
          [1, 1],
        ]),
      'vertices',
    ],
    [() => shapes.union(), 'shapes'],
  ])('bad shape %# is refused', async (make, field) => expect((await failureOf(make)).field).toBe(field));
});

describe('level sets', () => {
  it('contours of a ring are two closed lines with the inside on their left', async () => {
    const lines = (await fieldOf(2, '(x^2 + y^2 - 0.3) * (x^2 + y^2 - 2)', 12, { degree: 4 })).contours();
    expect(lines.map(areaOf).sort()).toEqual([expect.closeTo(-0.3 * PI, 2), expect.closeTo(2 * PI, 2)]);
    for (const line of lines) expect(line.at(-1)).toEqual(line[0]);
  });

  it('a contour that meets the boundary is open', async () => {
    const [line, ...others] = (await fieldOf(2, 'x - y/3')).contours(0.1);
    expect([others, line[0][1], line.at(-1)[1]]).toEqual([[], -2, 2]);
    for (const [x, y] of line) expect(x - y / 3).toBeCloseTo(0.1, 12);
  });

  it('an isosurface is closed, faces outward and encloses the right volume', async () => {
    const { vertices, triangles } = (await fieldOf(3, 'x^2 + y^2 + z^2', 8)).isosurface(2);
    const edges = new Set();
    let volume = 0;
    for (let at = 0; at < triangles.length; at += 3) {
      const corners = [...triangles.subarray(at, at + 3)];
      corners.forEach((corner, index) => edges.add(`${corner} ${corners[(index + 1) % 3]}`));
      const [a, b, c] = corners.map((corner) => vertices.subarray(3 * corner, 3 * corner + 3));
      volume +=
        a.reduce(
          (sum, x, i) => sum + x * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
          0,
        ) / 6;
    }
    expect(edges.size).toBe(triangles.length);
    expect([...edges].every((edge) => edges.has(edge.split(' ').reverse().join(' ')))).toBe(true);
    expect(volume / ((4 / 3) * PI * 2 ** 1.5)).toBeCloseTo(1, 2);
  });

  it.each([
    [1, 2 * Math.SQRT2],
    [2, 2 * PI],
    [3, (4 / 3) * PI * 2 ** 1.5],
    [4, 2 * PI ** 2],
  ])('a ball in %i dimensions has its volume', async (dimension, volume) => {
    const squares = [1, 2, 3, 4]
      .slice(0, dimension)
      .map((axis) => `x${axis}^2`)
      .join(' + ');
    expect((await fieldOf(dimension, squares, 10)).volume(2) / volume).toBeCloseTo(1, 2);
  });

  it('a slice is a solution on the other axes', async () => {
    const whole = await fieldOf(4, 'a^2 + b + c^2 * d', 3, {
      axes: ['a', 'b', 'c', 'd'],
      hamiltonian: '1',
      time: 1,
      times: [0.5],
      arrivalTime: true,
    });
    const slice = whole.slice({ b: -0.5, x4: 1 });
    expect([
      slice.dimension,
      slice.value([1, 2]),
      ...slice.gradient([1, 2]),
      slice.at(0.5).value([0, 0]),
      slice.arrivalTime([1, 0.5]),
    ]).toEqual([2, 3.5, 2, 4, -1, 0.75].map((x) => expect.closeTo(x, 6)));
    expect(slice.error('a^2 + b + c^2 * d - t').linf).toBeLessThan(1e-10);
    expect(areaOf(slice.contours()[0])).toBeCloseTo(1.5 * PI, 1);
    expect(slice.slice({ a: 0 }).volume()).toBeCloseTo(2 * Math.sqrt(1.5), 3);
    expect((await failureOf(() => whole.contours())).message).toMatch(/slice first/);
    expect((await failureOf(() => whole.slice({ e: 0 }))).code).toBe('unknown-field');
    expect((await failureOf(() => whole.slice({ a: 9 }))).code).toBe('outside-mesh');
  });
});
