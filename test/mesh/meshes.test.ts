import fc from 'fast-check';
import { solve } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { describe, expect, it } from 'vitest';
import { failureOf } from '../helpers.js';
import { cellsOf, rows, totalVolume, volumeOf } from '../methods/galerkin/simplex-helpers.js';

const sidesOf = (cell) =>
  cell.map((point, index) => Math.hypot(...point.map((x, axis) => x - cell[(index + 1) % 3][axis])));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
/** 1 for an equilateral triangle. */
const worstQuality = (mesh) =>
  Math.min(
    ...cellsOf(mesh).map(
      (cell) => (4 * volumeOf(cell)) / Math.sqrt(3) / mean(sidesOf(cell).map((side) => side ** 2)),
    ),
  );
const solveOn = (mesh, more = {}) =>
  solve({ mesh, hamiltonian: 'px', initial: 'x', time: 0, degree: 1, ...more });
const square = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

describe('the makers', () => {
  it('fill any rectangle with good triangles of the wanted size, and match periodic sides', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 10, max: 60 }),
        fc.integer({ min: -1000, max: 1000 }),
        fc.integer({ min: 1, max: 3 }),
        async (width, x, size) => {
          const mesh = meshes.rectangle({
            lower: [x, 0],
            upper: [x + width, 20],
            size,
            periodic: [true, true],
          });
          expect(totalVolume(mesh)).toBeCloseTo(20 * width, 7);
          expect(Math.abs(mean(cellsOf(mesh).flatMap(sidesOf)) / size - 1)).toBeLessThan(0.12);
          expect(worstQuality(mesh)).toBeGreaterThan(0.6);
          expect((await solveOn(mesh)).stats.cells).toBe(mesh.simplices.length / 3);
        },
      ),
      { numRuns: 10 },
    ));

  it('grade a mesh by a function, which may differ on periodic sides', async () => {
    const size = ([x, y]) => 0.01 + 0.15 * Math.hypot(x - 0.1, y - 0.5);
    const mesh = meshes.rectangle({ lower: [0, 0], upper: [1, 1], size, periodic: [true, true] });
    const ratios = cellsOf(mesh).map((cell) => mean(sidesOf(cell)) / size(cell[0]));
    expect(Math.max(...ratios)).toBeLessThan(2);
    expect(mean(ratios)).toBeCloseTo(1, 0.5);
    expect(worstQuality(mesh)).toBeGreaterThan(0.3);
    expect((await solveOn(mesh)).dimension).toBe(2);
  });

  it("put a disk's boundary on its circle", () => {
    const mesh = meshes.disk({ center: [3, -1], radius: 2, size: 0.2 });
    const points = rows(mesh.vertices, 2);
    for (const vertex of mesh.tags.outline)
      expect(Math.hypot(points[vertex][0] - 3, points[vertex][1] + 1)).toBeCloseTo(2, 12);
    const sides = mesh.tags.outline.length / 2;
    expect(totalVolume(mesh)).toBeCloseTo(2 * sides * Math.sin((2 * Math.PI) / sides), 10);
  });

  it('fill any star with a hole, in either orientation', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.integer({ min: 3, max: 20 }), { minLength: 5, maxLength: 14 }),
        fc.constantFrom(1, -1),
        fc.constantFrom(0.9, 2, 50),
        async (radii, way, size) => {
          const angle = (2 * Math.PI) / radii.length;
          const outline = radii.map((radius, index) => [
            radius * Math.cos(index * angle),
            way * radius * Math.sin(index * angle),
          ]);
          const mesh = meshes.polygon({ outline, holes: [[...square, square[0]]], size });
          const area = radii.reduce(
            (sum, radius, index) => sum + (radius * radii[(index + 1) % radii.length] * Math.sin(angle)) / 2,
            -1,
          );
          expect(totalVolume(mesh)).toBeCloseTo(area, 8);
          expect(
            (await solveOn(mesh, { boundary: { hole1: 'wall', outline: { neumann: 0 } } })).values([
              0.5, 0.5,
            ])[0],
          ).toBeNaN();
        },
      ),
    ));

  it('cut a box into tetrahedra', () => {
    const mesh = meshes.box({ lower: [0, 0, 1], upper: [1, 2, 4], cells: [2, 3, 4] });
    expect(mesh.simplices).toHaveLength(4 * 6 * 24);
    expect(totalVolume(mesh)).toBeCloseTo(6, 12);
  });

  it.each([
    [
      'polygon',
      {
        outline: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
        size: 0.2,
      },
      'invalid-field',
      'options.outline',
    ],
    [
      'polygon',
      {
        outline: [
          [0, 0],
          [1, 0],
          [2, 0],
        ],
        size: 0.2,
      },
      'invalid-field',
      'options.outline',
    ],
    [
      'polygon',
      {
        outline: [
          [0, 0],
          [1, 0],
          [1, 0],
          [0, 1],
        ],
        size: 0.2,
      },
      'invalid-field',
      'options.outline',
    ],
    [
      'polygon',
      {
        outline: square,
        holes: [
          [
            [2, 2],
            [3, 2],
            [2, 3],
          ],
        ],
        size: 0.2,
      },
      'invalid-field',
      'options.holes[0]',
    ],
    ['polygon', { outline: square, size: () => 0 }, 'invalid-field', 'options.size'],
    ['polygon', { outline: square, size: 1e-5 }, 'too-large', 'options.size'],
    ['disk', { radius: 1, size: 1e-300 }, 'too-large', 'options.size'],
    ['disk', { radius: 1, size: () => JSON.parse('') }, 'callback-failed', 'options.size'],
    ['disk', { radius: 1, center: [1e15, 0], size: 0.3 }, 'invalid-field', 'options.size'],
    ['disk', { radius: 1, sise: 1 }, 'unknown-field', 'options.sise'],
    ['rectangle', { lower: [0, 0], upper: [1, 0], size: 1 }, 'invalid-field', 'options.upper[1]'],
    ['box', { lower: [0], upper: [1], cells: [1] }, 'invalid-field', 'options.lower'],
    ['box', { lower: [0, 0, 0], upper: [1, 1, 1], cells: [1e3, 1e3, 1e3] }, 'too-large', 'options.cells'],
  ])('%s refuses %j', async (maker, options, code, field) => {
    expect(await failureOf(() => meshes[maker](options))).toMatchObject({ code, field });
  });
});

describe('a mesh of your own', () => {
  const pair = {
    vertices: square,
    simplices: [
      [0, 1, 2],
      [0, 3, 2],
    ],
  };

  it('may be nested or flat, and is copied', async () => {
    const flat = {
      vertices: square.flat(),
      simplices: Uint16Array.from(pair.simplices.flat()),
      dimension: 2,
    };
    const solutions = [
      await solveOn(pair),
      await solveOn(flat),
      await solveOn({ ...pair, vertices: flat.vertices }),
    ];
    flat.vertices.fill(0);
    for (const solution of solutions) expect(solution.value([0.3, 0.6])).toBeCloseTo(0.3, 14);
  });

  it('is periodic by axis, by tags or by vectors, which may be skew', async () => {
    const { vertices, ...mesh } = meshes.box({ lower: [0, 0], upper: [1, 1], cells: [6, 6] });
    const side = (first) => Array.from({ length: 6 }, (_, index) => [first + index, first + index + 1]);
    const problem = {
      hamiltonian: 'px + py',
      initial: 'sin(2 * pi * (x - y / 2 - t / 2)) + cos(2 * pi * (y - t))',
      time: 0.5,
      degree: 4,
    };
    const skew = rows(vertices, 2).map(([x, y]) => [x + y / 2, y]);
    const byBoth = await solve({
      ...problem,
      mesh: {
        ...mesh,
        vertices: skew,
        tags: { left: side(0), right: side(42) },
        periodic: [
          ['right', 'left'],
          [0.5, 1],
        ],
      },
    });
    expect(byBoth.error(problem.initial).l1).toBeLessThan(1e-4);
    expect(byBoth.value([2.2, -3.1])).toBeCloseTo(byBoth.value([1.2, 0.9]), 10);
  });

  it('takes conditions by tag, whatever the name, and the smaller tag wins', async () => {
    const { tags, ...mesh } = meshes.polygon({ outline: square, size: 0.25 });
    const left = rows(tags.outline, 2).filter((face) =>
      face.every((vertex) => mesh.vertices[2 * vertex] === 0),
    );
    for (const name of ['dirichlet', 'constructor', '__proto__', 'x']) {
      const boundary = { all: { dirichlet: 5 }, [name]: { dirichlet: '-t' } };
      const solution = await solveOn(
        { ...mesh, tags: { all: tags.outline, [name]: left } },
        { boundary, time: 0.5 },
      );
      expect(solution.error('x - t').linf).toBeLessThan(1e-10);
    }
  });

  it.each(
    [
      [
        {
          simplices: [
            [0, 1, 2],
            [0, 2, 4],
          ],
        },
        'mesh.simplices[1]',
        /vertex 4, which does not exist/,
      ],
      [
        {
          simplices: [
            [0, 1, 2],
            [0, 2, 0.5],
          ],
        },
        'mesh.simplices[1]',
        /vertex 0.5/,
      ],
      [
        {
          simplices: [
            [0, 1, 2],
            [0, 2],
          ],
        },
        'mesh.simplices[1]',
        /list of 3/,
      ],
      [
        {
          simplices: [
            [0, 1, 2],
            [0, 2, 2],
          ],
        },
        'mesh.simplices',
        /cell 1 has no area/,
      ],
      [
        {
          simplices: [
            [0, 1, 2],
            [0, 1, 3],
          ],
        },
        'mesh.simplices',
        /cell \d overlaps cell \d/,
      ],
      [
        { vertices: [...square, [2, 0]], simplices: [...pair.simplices, [0, 2, 4]] },
        'mesh.simplices',
        /cell \d shares a face with both cell \d and cell \d/,
      ],
      [{ simplices: [] }, 'mesh.simplices', /empty/],
      [
        {
          vertices: [
            [0, 0],
            [1, NaN],
            [1, 1],
            [0, 1],
          ],
        },
        'mesh.vertices[1][1]',
        /finite/,
      ],
      [{ vertices: square.flat(), simplices: [0, 1, 2] }, 'mesh.dimension', /missing/],
      [{ vertices: [[0], [1]], simplices: [[0, 1]] }, 'mesh.vertices', /2 or 3/],
      [{ simplices: new Array(3e8), dimension: 2 }, 'mesh.simplices', /4 GiB/],
      [{ tags: { a: [[1, 3]] } }, 'mesh.tags.a', /no cell has the face/],
      [{ tags: { a: 'x' } }, 'mesh.tags.a', /expected a list/],
      [{ periodic: [true] }, 'mesh.periodic', /one entry per axis/],
      [{ periodic: [[0.5, 0]] }, 'mesh.periodic[0]', /carries no boundary face/],
      [{ periodic: [['a', 'b']] }, 'mesh.periodic[0]', /no boundary face has the tag/],
      [
        {
          vertices: [
            [0, 0],
            [1, 0],
            [1, 1],
            [0, 2],
          ],
          periodic: [true, false],
        },
        'mesh.periodic[0]',
        /has no image/,
      ],
    ].map(([change, ...rest]) => [() => change, ...rest]),
  )('case %# is refused', async (change, field, message) => {
    const error = await failureOf(() => solveOn({ ...pair, ...change() }));
    expect(error.field).toBe(field);
    expect(error.message).toMatch(message);
  });

  it.each([
    [{ degree: 5 }, 'unsupported', 'degree'],
    [{ scheme: 'cheng-shu' }, 'unsupported', 'scheme'],
    [{ integrator: 'ader' }, 'unsupported', 'integrator'],
    [{ space: 'tensor' }, 'unsupported', 'space'],
    [{ scheme: 'cheng-wang', limiter: 'minmod' }, 'unsupported', 'limiter'],
    [{ boundary: { inlte: 'wall' } }, 'unknown-field', 'boundary.inlte'],
    [{ boundary: { seam: 'wall' } }, 'invalid-field', 'boundary.seam'],
  ])('refuses %j', async (options, code, field) => {
    expect(
      await failureOf(() => solveOn({ ...pair, tags: { inlet: [3, 0], seam: [0, 2] } }, options)),
    ).toMatchObject({ code, field });
  });
});
