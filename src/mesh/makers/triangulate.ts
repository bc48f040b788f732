import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { type Outline, turn } from './outline.js';
import { fill, type SizeAt } from './spacing.js';

const [ROUNDS, SWEEPS] = [2, 4];

/** The Delaunay triangles that keep the outline's segments and lie inside it, anticlockwise. */
function connect(outline: Outline, points: Float64Array): Int32Array {
  const { minX, minY, maxX, maxY } = outline.tree;
  const margin = maxX - minX + maxY - minY;
  // Four far corners keep the nearly collinear points of a straight side off the hull.
  const framed = new Float64Array(points.length + 8);
  framed.set(points);
  framed.set(
    [
      minX - margin,
      minY - margin,
      maxX + margin,
      minY - margin,
      maxX + margin,
      maxY + margin,
      minX - margin,
      maxY + margin,
    ],
    points.length,
  );
  const delaunay = new Delaunator(framed);
  const constrained = new Constrainautor(delaunay, outline.segments);
  const { triangles, halfedges } = delaunay;

  const [UNSEEN, OUTSIDE, INSIDE] = [0, 1, 2];
  const sides = new Uint8Array(triangles.length / 3);
  const waiting = [Math.floor(halfedges.indexOf(-1) / 3)];
  sides[waiting[0]] = OUTSIDE;
  for (let triangle; (triangle = waiting.pop()) !== undefined;) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const other = Math.floor(halfedges[edge] / 3);
      if (other < 0 || sides[other] !== UNSEEN) continue;
      sides[other] = constrained.isConstrained(edge) ? OUTSIDE + INSIDE - sides[triangle] : sides[triangle];
      waiting.push(other);
    }
  }
  return Int32Array.from(triangles.filter((_, corner) => sides[Math.floor(corner / 3)] === INSIDE)).reverse();
}

/** Moves each point from `first` on toward the mean of its neighbours, unless a triangle would fold. */
function smooth(points: Float64Array, triangles: Int32Array, first: number): void {
  const [sums, counts] = [new Float64Array(points.length), new Float64Array(points.length / 2)];
  for (let corner = 0; corner < triangles.length; corner++) {
    const [own, next] = [triangles[corner], triangles[corner % 3 === 2 ? corner - 2 : corner + 1]];
    sums[2 * own] += points[2 * next];
    sums[2 * own + 1] += points[2 * next + 1];
    counts[own]++;
  }
  const before = points.slice();
  for (let at = 2 * first; at < points.length; at++)
    points[at] += 0.7 * (sums[at] / counts[at >> 1] - points[at]);
  for (let isFolded = true; isFolded;) {
    isFolded = false;
    for (let corner = 0; corner < triangles.length; corner += 3) {
      const [a, b, c] = [triangles[corner], triangles[corner + 1], triangles[corner + 2]];
      if (turn(points, a, b, c) >= Math.min(turn(before, a, b, c), turn(before, a, b, c) / 2)) continue;
      for (const point of [a, b, c]) points.set(before.subarray(2 * point, 2 * point + 2), 2 * point);
      isFolded = true;
    }
  }
}

/** The outline's points keep their numbers. */
export function triangulate(
  outline: Outline,
  sizeAt: SizeAt,
): { vertices: Float64Array; simplices: Int32Array } {
  const vertices = Float64Array.from(outline.points.concat(fill(outline, sizeAt)));
  let simplices = connect(outline, vertices);
  for (let round = 0; round < ROUNDS; round++) {
    for (let sweep = 0; sweep < SWEEPS; sweep++) smooth(vertices, simplices, outline.segments.length);
    simplices = connect(outline, vertices);
  }
  return { vertices, simplices };
}
