import * as v from 'valibot';
import { check, checkBounds, checkLength } from '../../base/checks/check.js';
import { callback, finite, integer, object, perAxis, positive } from '../../base/checks/schemas.js';
import { formatPoint, invalid } from '../../base/errors.js';
import { evenlySpaced, permutations, product, range, unravel } from '../../base/lists.js';
import type { FlatMesh, UniformMesh } from '../../base/types/mesh.js';
import { Outline } from './outline.js';
import { checkCount, divide, type Size, sizeFunction } from './spacing.js';
import { triangulate } from './triangulate.js';

type Point = readonly number[];

const pair = <Item extends v.GenericSchema>(item: Item, expected: string) =>
  v.pipe(v.array(item, expected), v.length(2, expected));
const point = pair(finite, 'two coordinates');
const loop = v.pipe(v.array(point, 'a list of points'), v.minLength(3, 'at least three points'));
const size = v.lazy((input) => (typeof input === 'function' ? callback : positive));
const flag = v.boolean('true or false');

const SCHEMAS = {
  rectangle: object(
    { lower: point, upper: point, size, periodic: v.optional(pair(flag, 'two flags')) },
    '{ lower, upper, size }',
  ),
  disk: object({ center: v.optional(point), radius: positive, size }, '{ radius, size }'),
  polygon: object(
    { outline: loop, holes: v.optional(v.array(loop, 'a list of outlines')), size },
    '{ outline, size }',
  ),
  box: object(
    {
      lower: perAxis(finite),
      upper: perAxis(finite),
      cells: perAxis(integer(1)),
      periodic: v.optional(perAxis(flag)),
    },
    '{ lower, upper, cells }',
  ),
};

/** Closer than this share of the coordinates, two parts of an outline touch. */
const CONTACT = 1e-10;

const between = (from: Point, to: Point, share: number): number[] =>
  from.map((x, axis) => x + share * (to[axis] - x));

/** `loops` holds each loop's points under its tag. */
function meshOf(loops: Readonly<Record<string, readonly Point[]>>, given: Size): FlatMesh {
  const outline = new Outline(Object.values(loops));
  const { points, segments, owners } = outline;
  if (
    outline.firstContact(CONTACT * points.reduce((most, x) => Math.max(most, Math.abs(x)), 0)) !== undefined
  )
    throw invalid(
      'options.size',
      'the edges would be too short for floating point at these coordinates. Shift the shape, or use larger cells.',
    );
  if (typeof given === 'number') {
    const areas = Object.keys(loops).map(() => 0);
    segments.forEach(
      ([a, b], index) =>
        (areas[owners[index]] +=
          ((points[2 * a] - points[2 * b]) * (points[2 * a + 1] + points[2 * b + 1])) / 2),
    );
    checkCount('options.size', areas.map(Math.abs).reduce((area, hole) => area - hole) / given ** 2);
  }
  const tags = Object.keys(loops).map(
    (name, own) =>
      [name, Int32Array.from(segments.filter((_, index) => owners[index] === own).flat())] as const,
  );
  return { dimension: 2, ...triangulate(outline, sizeFunction(given)), tags: Object.fromEntries(tags) };
}

/** Triangles whose edges are about `size` long. */
function rectangle(options: {
  lower: Point;
  upper: Point;
  size: Size;
  periodic?: readonly boolean[];
}): FlatMesh {
  check(SCHEMAS.rectangle, options, 'options');
  const { lower, upper, periodic = [false, false] } = options;
  checkBounds('options', lower, upper);
  const sizeAt = sizeFunction(options.size);
  /** The coordinates along an axis at which each of its two sides is cut. Periodic sides are cut alike. */
  const cutsAlong = (axis: number): number[][] => {
    const coordinate = (share: number): number => between(lower, upper, share)[axis];
    return [lower, upper].map((end) => {
      const levels = (periodic[1 - axis] ? [lower, upper] : [end]).map((corner) => corner[1 - axis]);
      const least = (share: number): number =>
        Math.min(
          ...levels.map((level) =>
            axis ? sizeAt(level, coordinate(share)) : sizeAt(coordinate(share), level),
          ),
        );
      return [...divide(upper[axis] - lower[axis], least).map(coordinate), upper[axis]];
    });
  };
  const [[bottom, top], [left, right]] = [cutsAlong(0), cutsAlong(1)];
  const outline = [
    bottom.map((x) => [x, lower[1]]),
    right.map((y) => [upper[0], y]),
    top.map((x) => [x, upper[1]]).reverse(),
    left.map((y) => [lower[0], y]).reverse(),
  ].flatMap((side) => side.slice(0, -1));
  return { ...meshOf({ outline }, options.size), periodic: [...periodic] };
}

/** Its boundary is a polygon with vertices on the circle, and has the tag `outline`. */
function disk(options: { center?: Point; radius: number; size: Size }): FlatMesh {
  check(SCHEMAS.disk, options, 'options');
  const { center = [0, 0], radius } = options;
  const sizeAt = sizeFunction(options.size);
  const at = (share: number): [number, number] => [
    center[0] + radius * Math.cos(2 * Math.PI * share),
    center[1] + radius * Math.sin(2 * Math.PI * share),
  ];
  return meshOf(
    { outline: divide(2 * Math.PI * radius, (share) => sizeAt(...at(share)), 6).map(at) },
    options.size,
  );
}

/** The boundary has the tags `outline`, `hole1`, `hole2` and so on. */
function polygon(options: {
  outline: readonly Point[];
  holes?: readonly (readonly Point[])[];
  size: Size;
}): FlatMesh {
  check(SCHEMAS.polygon, options, 'options');
  // A loop may end on its first point, as a contour does.
  const loops = [options.outline, ...(options.holes ?? [])].map((corners) =>
    corners.length > 3 && corners[0].every((x, axis) => x === corners[corners.length - 1][axis])
      ? corners.slice(0, -1)
      : corners,
  );
  const fieldOf = (own: number): string => (own === 0 ? 'options.outline' : `options.holes[${own - 1}]`);
  const coarse = new Outline(loops);
  const contact = coarse.firstContact(
    CONTACT * coarse.points.reduce((most, x) => Math.max(most, Math.abs(x)), 0),
  );
  if (contact !== undefined) {
    const where = formatPoint(coarse.points.slice(2 * contact, 2 * contact + 2));
    throw invalid(
      fieldOf(coarse.owners[contact]),
      `the side from ${where} meets another. Give loops that neither touch nor cross, with each corner once.`,
    );
  }
  const outer = new Outline(loops.slice(0, 1));
  loops.forEach(([[x, y]], own) => {
    if (own > 0 && !(outer.contains(x, y) && coarse.contains(x, y, own)))
      throw invalid(fieldOf(own), 'is outside the outline, or inside another hole. Move or remove it.');
  });

  const sizeAt = sizeFunction(options.size);
  let count = 0;
  const cut = (from: Point, to: Point): number[][] => {
    const shares = divide(Math.hypot(to[0] - from[0], to[1] - from[1]), (share) =>
      sizeAt(...(between(from, to, share) as [number, number])),
    );
    checkCount('options.size', (count += shares.length));
    return shares.map((share) => between(from, to, share));
  };
  const named = loops.map(
    (corners, own) =>
      [
        own === 0 ? 'outline' : `hole${own}`,
        corners.flatMap((from, index) => cut(from, corners[(index + 1) % corners.length])),
      ] as const,
  );
  return meshOf(Object.fromEntries(named), options.size);
}

/** Each box of a uniform mesh, cut about its diagonal into six tetrahedra, or in 2D into two triangles. */
function box(options: UniformMesh): FlatMesh {
  check(SCHEMAS.box, options, 'options');
  const { lower, upper, cells, periodic = lower.map(() => false) } = options;
  const { length: dimension } = lower;
  if (dimension !== 2 && dimension !== 3)
    throw invalid('options.lower', `has ${dimension} entries. Give 2 or 3.`);
  checkBounds('options', lower, upper);
  checkLength('options.cells', cells, dimension, 'options.lower');
  checkLength('options.periodic', periodic, dimension, 'options.lower');
  const shape = cells.map((count) => count + 1);
  checkCount('options.cells', product(shape));

  const grid = shape.map((count, axis) => evenlySpaced(lower[axis], upper[axis], count));
  const strides = shape.map((_, axis) => product(shape.slice(axis + 1)));
  const vertices = new Float64Array(dimension * product(shape)).map((_, at) => {
    const axis = at % dimension;
    return grid[axis][Math.floor(at / dimension / strides[axis]) % shape[axis]];
  });
  const offsets = permutations(strides).flatMap((steps) =>
    range(dimension + 1).map((count) => steps.slice(0, count).reduce((a, b) => a + b, 0)),
  );
  const simplices = new Int32Array(offsets.length * product(cells));
  for (let cell = 0; cell * offsets.length < simplices.length; cell++) {
    const first = unravel(cell, cells).reduce((vertex, index, axis) => vertex + index * strides[axis], 0);
    offsets.forEach((offset, at) => (simplices[cell * offsets.length + at] = first + offset));
  }
  return { dimension, vertices, simplices, tags: {}, periodic: [...periodic] };
}

/** Makers of triangle and tetrahedron meshes. See docs/meshes.md. */
export const meshes = { rectangle, disk, polygon, box };
