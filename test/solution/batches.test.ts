import fc from 'fast-check';
import { solve } from 'hjdg';
import { writeCsv } from 'hjdg/io';
import { meshes } from 'hjdg/meshes';
import { describe, expect, it } from 'vitest';
import { evenlySpaced, product, range, rowsOf, unravel } from '../../src/base/lists.js';
import { Basis, Lagrange } from '../../src/mesh/basis/basis.js';
import { BoxMesh } from '../../src/mesh/box-mesh.js';
import { TreeMesh } from '../../src/mesh/tree-mesh.js';
import { Tree } from '../../src/mesh/tree.js';
import { contours, isosurface } from '../../src/solution/level-set.js';
import { DerivedField } from '../../src/solution/mesh-field.js';
import { PiecewisePolynomial } from '../../src/solution/polynomial.js';
import { volumeBelow } from '../../src/solution/volume.js';
import { box, failureOf, randomNumbers } from '../helpers.js';

/** NaN and the infinities must match exactly. */
function expectClose(found, expected, tolerance = 1e-13) {
  expect(found.length).toBe(expected.length);
  const wrong = Array.from(found).findIndex(
    (value, at) => !Object.is(value, expected[at]) && !(Math.abs(value - expected[at]) <= tolerance),
  );
  expect(wrong, `${found[wrong]} is not ${expected[wrong]}`).toBe(-1);
}

/** All that reading needs of a basis, with nodes at the ends too. */
function evenBasis(degree) {
  const nodes = [...evenlySpaced(0, 1, degree + 1)];
  return Object.assign(new Basis(degree), new Lagrange(nodes));
}

const pick = (random, list) => list[Math.floor(random() * list.length)];
const combinations = (grid) => {
  const shape = grid.map(({ length }) => length);
  return range(product(shape)).map((flat) => unravel(flat, shape).map((index, axis) => grid[axis][index]));
};

/** Uneven, partly periodic, perhaps refined, with jumps at every face and some infinite cells. */
function randomField(seed, dimension, wanted, isTree) {
  const random = randomNumbers(seed);
  const degree = Math.min(wanted, [7, 7, 7, 3, 2, 2][dimension - 1]);
  const edges = range(dimension).map(() => {
    let x = 4 * random() - 2;
    return new Float64Array(2 + Math.floor(random() * (dimension > 3 ? 2 : 4))).map(
      () => (x += 0.1 + random()),
    );
  });
  let mesh = new BoxMesh(
    edges,
    edges.map(() => random() < 0.5),
  );
  if (isTree && dimension <= 3) {
    const tree = new Tree(mesh, mesh.cells + 6 * 2 ** dimension);
    for (let splits = 0; splits < 6; splits++) {
      const leaf = pick(random, tree.leaves());
      tree.addFamily(leaf);
      tree.setSplit(leaf, true);
    }
    mesh = new TreeMesh(tree);
  }
  const cellNodes = (degree + 1) ** dimension;
  const nodal = new Float64Array(mesh.cells * cellNodes).map(() => random() - 0.5);
  for (let cell = 0; cell < mesh.cells; cell++)
    if (random() < 0.1)
      nodal.fill(pick(random, [Infinity, -Infinity]), cell * cellNodes, (cell + 1) * cellNodes);
  const coordinate = (axis) => {
    const own = edges[axis];
    const segment = Math.floor(random() * (own.length - 1));
    const share = pick(random, [0, 1, 0.5, 0.25, 1e-16, random(), random(), random()]);
    const shift = random() < 0.1 ? pick(random, [-2, 1, 0.37, NaN]) * mesh.lengths[axis] : 0;
    return own[segment] + share * (own[segment + 1] - own[segment]) + shift;
  };
  const basis = random() < 0.5 ? new Basis(degree) : evenBasis(degree);
  return { field: new PiecewisePolynomial(mesh, basis, nodal), random, coordinate };
}

const forRandomFields = (check) =>
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 6 }),
      fc.integer({ min: 1, max: 7 }),
      fc.boolean(),
      (...draw) => check(randomField(...draw)),
    ),
    { seed: 12, numRuns: 80 },
  );

/** A polynomial of one degree along each axis, by its nodal values. */
function sampled(mesh, basis, exact) {
  const inCell = combinations(mesh.lower.map(() => basis.nodes));
  const nodal = new Float64Array(mesh.cells * inCell.length).map((_, at) =>
    exact(mesh.pointIn(Math.floor(at / inCell.length), inCell[at % inCell.length])),
  );
  return new PiecewisePolynomial(mesh, basis, nodal);
}
const cube = (dimension, cells) =>
  new BoxMesh(
    range(dimension).map(() => evenlySpaced(-1, 1, cells + 1)),
    range(dimension).map(() => false),
  );

describe('batches agree with single points', () => {
  it('when scattered', () =>
    forRandomFields(({ field, random, coordinate }) => {
      const points = range(1 + 60 * random()).map(() => field.mesh.lower.map((_, axis) => coordinate(axis)));
      expectClose(
        field.atPoints(Float64Array.from(points.flat())),
        points.map((point) => field.at(point)),
      );
    }));

  it('on grids', () =>
    forRandomFields(({ field, random, coordinate }) => {
      const { dimension, lower } = field.mesh;
      const grid = lower.map((_, axis) =>
        Float64Array.from(range(1 + random() * 2 * 300 ** (1 / dimension)), () => coordinate(axis)),
      );
      expectClose(
        field.onGrid(grid),
        combinations(grid).map((point) => field.at(point)),
      );
    }));

  it('in cells', () =>
    forRandomFields(({ field, random }) => {
      const positions = range(1 + random() * (field.mesh.dimension > 3 ? 2 : 5)).map(random);
      const inCell = combinations(field.mesh.lower.map(() => positions));
      const visited = [];
      field.visitCells(positions, (cell, values) => {
        visited.push(cell);
        expectClose(
          values,
          inCell.map((position) => field.value([{ cell, position }])),
        );
      });
      expect(visited).toEqual(range(field.mesh.cells));
    }));

  it('in volumes, though far cells are not sampled', () =>
    forRandomFields(({ field, random }) => {
      const { mesh, order, nodal, cellNodes } = field;
      if (mesh.dimension > 2) return;
      nodal.forEach((value, at) => (nodal[at] = value + (Math.floor(at / cellNodes) % 7) ** 2));
      const level = 20 * random();
      const plain = new DerivedField(mesh, order, (places) => field.value(places));
      expectClose([volumeBelow(field, level)], [volumeBelow(plain, level)]);
    }));

  const square = { lower: [-1, -1], upper: [1, 1] };
  const hole = [
    [-0.2, -0.5],
    [0.2, -0.5],
    [0.2, 0.5],
    [-0.2, 0.5],
  ];
  const outline = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  it.each([
    ['periodic boxes', { mesh: box(2, -1, 1, 8, true) }],
    ['a tree', { mesh: box(2, -1, 1, 4), adapt: { levels: 2 } }],
    [
      'periodic triangles',
      { mesh: meshes.box({ ...square, cells: [4, 4], periodic: [true, false] }), degree: 4 },
    ],
    ['triangles round a hole', { mesh: meshes.polygon({ outline, holes: [hole], size: 0.3 }), degree: 2 }],
    ['boxes in 3D', { mesh: box(3, -1, 1, 4), degree: 2 }],
    ['tetrahedra', { mesh: meshes.box(box(3, -1, 1, 2)), degree: 3 }],
  ])('in values, slices and arrival times on %s', async (_, problem) => {
    const solution = await solve({
      ...problem,
      hamiltonian: '1',
      initial: 'abs(x - 0.1) + sin(3*y)',
      time: 0.5,
      arrivalTime: true,
    });
    for (const own of [solution, solution.slice({ x: 0 }), solution.slice({ y: 0.3 })]) {
      const one = (point) => own.values(point)[0];
      const shape = own.axes.map(() => (own.dimension === 3 ? 7 : 17));
      const nodes = combinations(shape.map((count) => evenlySpaced(-1, 1, count)));
      const random = randomNumbers(5);
      const points = [...nodes, ...range(200).map(() => shape.map(() => 2.4 * random() - 1.2))];
      expectClose(own.values(points.flat()), points.map(one));
      expectClose(own.sample(shape).values, nodes.map(one));
      const rows = new TextDecoder().decode(writeCsv(own, { shape })).trimEnd().split('\n').slice(1);
      expectClose(
        rows.map((row) => Number(row.split(',').at(-1) || NaN)),
        nodes.map((node) => (Number.isNaN(one(node)) ? NaN : own.arrivalTime(node))),
      );
    }
  });
});

describe('batches are exact for polynomials', () => {
  it.each([
    ['more cells than the workspace holds', 2, 400, 1, [301, 2500]],
    ['a long, thin grid', 2, 5, 7, [5000, 3]],
    ['many tiles', 3, 12, 2, [50, 41, 63]],
    ['the largest cell', 6, 1, 7, [2, 1, 1, 2, 1, 3]],
  ])('with %s', (_, dimension, cells, degree, shape) => {
    const exact = (x) => x[0] ** degree * x.at(-1) - x[1] ** degree / 2;
    const field = sampled(cube(dimension, cells), degree > 2 ? new Basis(degree) : evenBasis(degree), exact);
    const grid = shape.map((count) => evenlySpaced(-1, 1, count));
    const values = field.onGrid(grid);
    const random = randomNumbers(3);
    const chosen = range(Math.min(values.length, 9000)).map(() => Math.floor(random() * values.length));
    const points = chosen.map((flat) => unravel(flat, shape).map((index, axis) => grid[axis][index]));
    expectClose(
      chosen.map((flat) => values[flat]),
      points.map(exact),
      1e-12,
    );
    expectClose(field.atPoints(Float64Array.from(points.flat())), points.map(exact), 1e-12);
  });

  it('with more points in a cell than the workspace holds', async () => {
    const solution = await solve({
      mesh: box(6, 0, 1, 1),
      degree: 1,
      hamiltonian: '0',
      initial: 'x1 * x6',
      time: 0,
    });
    expect(solution.error('x1 * x6 + x2', { points: 9 }).l2).toBeCloseTo(Math.sqrt(1 / 3), 11);
  });

  it('in level sets that span several layers of the lattice', () => {
    const squared = (x) => x.reduce((total, own) => total + own * own, 0);
    const lines = contours(sampled(cube(2, 120), evenBasis(2), squared), 0.81);
    expect(lines.map((line) => line.at(-1))).toEqual([lines[0][0]]);
    expectClose(
      lines[0].map(squared),
      lines[0].map(() => 0.81),
      1e-6,
    );
    const { vertices, triangles } = isosurface(sampled(cube(3, 24), evenBasis(2), squared), 0.83);
    // Euler's formula for a closed surface with no handle.
    expect(vertices.length / 3 - triangles.length / 6).toBe(2);
    expect(rowsOf([...vertices], 3).every((x) => Math.abs(squared(x) - 0.83) < 1e-5)).toBe(true);
  });

  it('when solutions take turns, even inside one another', async () => {
    const all = await Promise.all(
      range(5).map((k) =>
        solve({ mesh: box(2, 0, 1, 90), hamiltonian: '0', initial: `x * y + ${k}`, time: 0 }),
      ),
    );
    const points = new Float64Array(4000).fill(0.5);
    for (const k of [0, 1, 2, 3, 4, 0, 4, 1]) expect(all[k].values(points).at(-1)).toBeCloseTo(k + 0.25, 12);
    expect(all[1].error(all[3]).l1).toBeCloseTo(2, 10);
    expect(all[1].error((x) => all[4].values([...x, ...x, ...x, ...x])[3], { points: 1 }).l1).toBeCloseTo(
      3,
      10,
    );
  });
});

it('finds each of many output times, in slices of slices too', async () => {
  const times = range(1500).map((index) => index / 1000);
  const solution = await solve({
    mesh: box(3, 0, 1, 1),
    degree: 1,
    hamiltonian: '-1',
    initial: 'y + z',
    times,
  });
  const line = solution.slice({ z: 1 }).slice({ y: 0.5 });
  expect(line.times).toEqual(times);
  expectClose(
    times.map((time) => line.at(time * (1 + 1e-13)).value([0.5])),
    times.map((time) => 1.5 + time),
    1e-11,
  );
  expect(line.at(1.2).at(0.002).times).toEqual([0, 0.001, 0.002]);
  for (const time of [1.3, 0.0005, -1, NaN])
    expect((await failureOf(() => line.at(1.2).at(time))).field).toBe('time');
});
