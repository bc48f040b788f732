import { meshes } from 'hjdg/meshes';
import { box, randomNumbers } from '../../helpers.js';

export const rows = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, row) =>
    Array.from(flat.slice(row * width, (row + 1) * width)),
  );

/** Irregular triangles or tetrahedra in a cube, about `count` to a side. */
export function irregular(dimension, lower, upper, count, periodic = false) {
  const { cells, ...region } = box(dimension, lower, upper, count, periodic);
  const size = (upper - lower) / count;
  const mesh = dimension === 2 ? meshes.rectangle({ ...region, size }) : meshes.box({ ...region, cells });
  const random = randomNumbers(count);
  const moved = rows(mesh.vertices, dimension).map((point) =>
    point.includes(lower) || point.includes(upper)
      ? point
      : point.map((x) => x + 0.3 * size * (random() - 0.5)),
  );
  return { ...mesh, vertices: Float64Array.from(moved.flat()) };
}

/** The same mesh with its vertices, its cells and each cell's corners in another order. */
export function shuffled(mesh, seed) {
  const random = randomNumbers(seed);
  const shuffle = (items) =>
    items
      .map((item) => [random(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  const points = rows(mesh.vertices, mesh.dimension);
  const order = shuffle([...points.keys()]);
  const numbers = [];
  order.forEach((old, index) => (numbers[old] = index));
  const renumber = (flat, width) =>
    shuffle(rows(flat, width).map((row) => shuffle(row.map((old) => numbers[old]))));
  return {
    vertices: order.map((old) => points[old]),
    simplices: renumber(mesh.simplices, mesh.dimension + 1),
    tags: Object.fromEntries(
      Object.entries(mesh.tags).map(([name, faces]) => [name, renumber(faces, mesh.dimension)]),
    ),
    periodic: mesh.periodic,
  };
}

/** Each cell's corners as points. */
export function cellsOf({ dimension, vertices, simplices }) {
  const points = rows(vertices, dimension);
  return rows(simplices, dimension + 1).map((cell) => cell.map((vertex) => points[vertex]));
}

export function volumeOf([first, ...others]) {
  const [a, b, c] = others.map((point) => point.map((x, axis) => x - first[axis]));
  if (!c) return Math.abs(a[0] * b[1] - a[1] * b[0]) / 2;
  return (
    Math.abs(
      a.reduce(
        (sum, x, i) => sum + x * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
        0,
      ),
    ) / 6
  );
}

export const totalVolume = (mesh) => cellsOf(mesh).reduce((sum, cell) => sum + volumeOf(cell), 0);
