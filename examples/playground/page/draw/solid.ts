import { clamp } from '../../fit-view.js';
import type { Probe, Solid } from '../../messages.js';
import type { View } from '../../scene.js';
import { figure } from '../dom.js';
import type { Sheet } from './chart.js';
import { FAINT, INK, RISING, SHADES } from './colours.js';
import { drawPicked, stroke } from './marks.js';
import { unit } from './raster.js';

/** From a point of the unit cube to CSS pixels, and a depth in the same unit that grows away from the eye. */
type Camera = (shares: readonly number[]) => number[];

const LIGHT = [-0.35, -0.5, -0.79];

/** The first two axes keep their proportions, within reason. The third is often an angle, and has none. */
function cameraFor({ width, height }: Sheet, { lower, upper }: Solid, { yaw, pitch }: View): Camera {
  const aspect = clamp((upper[1] - lower[1]) / (upper[0] - lower[0]), 0.5, 2);
  const sides = [1, aspect, Math.min(1, aspect)];
  const scale = Math.min(width - 50, height - 30) / Math.hypot(...sides);
  const [cosYaw, sinYaw, cosPitch, sinPitch] = [
    Math.cos(yaw),
    Math.sin(yaw),
    Math.cos(pitch),
    Math.sin(pitch),
  ];
  return (shares) => {
    const [x, y, z] = sides.map((side, axis) => (shares[axis] - 0.5) * side * scale);
    const [right, away] = [x * cosYaw - y * sinYaw, x * sinYaw + y * cosYaw];
    return [width / 2 + right, height / 2 - z * cosPitch - away * sinPitch, away * cosPitch - z * sinPitch];
  };
}

/** At each vertex, from the mean normal of the triangles about it. Both sides are lit, since the box cuts sets open. */
function brightness(points: number[][], triangles: Uint32Array): Float64Array {
  const normals = new Float64Array(3 * points.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [points[triangles[at]], points[triangles[at + 1]], points[triangles[at + 2]]];
    for (let axis = 0; axis < 3; axis++) {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const component = (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
      for (let corner = 0; corner < 3; corner++) normals[3 * triangles[at + corner] + axis] += component;
    }
  }
  return Float64Array.from(points, (_, vertex) => {
    const [x, y, z] = normals.subarray(3 * vertex, 3 * vertex + 3);
    return 0.45 + 0.62 * (Math.abs(x * LIGHT[0] + y * LIGHT[1] + z * LIGHT[2]) / Math.hypot(x, y, z) || 0);
  });
}

/** Fills the triangles with a depth buffer, coloured by height. */
function paintSurface(
  { context, density }: Sheet,
  shares: number[][],
  triangles: Uint32Array,
  camera: Camera,
): void {
  const { width, height } = context.canvas;
  if (width * height === 0) return;
  const points = shares.map((point) => camera(point).map((own) => own * density));
  const light = brightness(points, triangles);
  const image = context.createImageData(width, height);
  const depths = new Float32Array(width * height).fill(Infinity);
  for (let at = 0; at < triangles.length; at += 3) {
    const [i, j, k] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    const [a, b, c] = [points[i], points[j], points[k]];
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    if (area === 0) continue;
    const [left, right] = [
      Math.max(Math.ceil(Math.min(a[0], b[0], c[0])), 0),
      Math.min(Math.max(a[0], b[0], c[0]), width - 1),
    ];
    const [top, bottom] = [
      Math.max(Math.ceil(Math.min(a[1], b[1], c[1])), 0),
      Math.min(Math.max(a[1], b[1], c[1]), height - 1),
    ];
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const v = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
        const w = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
        const u = 1 - v - w;
        const depth = u * a[2] + v * b[2] + w * c[2];
        const pixel = y * width + x;
        if (Math.min(u, v, w) < -1e-9 || depth >= depths[pixel]) continue;
        depths[pixel] = depth;
        const level = unit(u * shares[i][2] + v * shares[j][2] + w * shares[k][2]);
        const colour = RISING[Math.round((0.2 + 0.65 * level) * (SHADES - 1))];
        const lit = u * light[i] + v * light[j] + w * light[k];
        for (let channel = 0; channel < 3; channel++) image.data[4 * pixel + channel] = lit * colour[channel];
        image.data[4 * pixel + 3] = 255;
      }
    }
  }
  context.putImageData(image, 0, 0);
}

/** The box's edges along an axis, each as its two ends. */
const edgesAlong = (axis: number, camera: Camera): number[][][] =>
  [0, 1, 2, 3].map((corner) =>
    [0, 1].map((end) => {
      const others = [corner & 1, corner >> 1];
      return camera([...others.slice(0, axis), end, ...others.slice(axis)]);
    }),
  );

/** Names each axis along its lowest edge, and the upright one along its leftmost. */
function drawLabels({ context, width, height }: Sheet, { names, lower, upper }: Solid, camera: Camera): void {
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
  names.forEach((name, axis) => {
    const rank = ([from, to]: number[][]): number => (axis === 2 ? from[0] : -from[1] - to[1]);
    const [from, to] = edgesAlong(axis, camera).reduce((a, b) => (rank(b) < rank(a) ? b : a));
    if (Math.hypot(to[0] - from[0], to[1] - from[1]) < 60) return;
    const normal = [to[1] - from[1], from[0] - to[0]];
    const side = Math.sign(normal[0] * (from[0] - width / 2) + normal[1] * (from[1] - height / 2));
    [figure(lower[axis], 3), name, figure(upper[axis], 3)].forEach((text, at) => {
      const share = 0.08 + 0.42 * at;
      const half = context.measureText(text).width / 2;
      const offset = [half + 8, 14];
      const [x, y] = [0, 1].map(
        (k) => from[k] + share * (to[k] - from[k]) + (side * offset[k] * normal[k]) / Math.hypot(...normal),
      );
      context.fillStyle = at === 1 ? INK : FAINT;
      context.fillText(text, clamp(x, half, width - half), y);
    });
  });
}

/** The zero level set in its box. */
export function drawSolid(sheet: Sheet, solid: Solid, view: View, probe?: Probe): void {
  const { context } = sheet;
  const { axes, lower, upper, vertices, triangles } = solid;
  const camera = cameraFor(sheet, solid, view);
  const sharesOf = (point: ArrayLike<number>): number[] =>
    lower.map((low, at) => (point[at] - low) / (upper[at] - low));
  const edges = [0, 1, 2].flatMap((axis) => edgesAlong(axis, camera));
  const nearest = Math.min(...edges.flat().map(([, , depth]) => depth));

  const shares = Array.from({ length: vertices.length / 3 }, (_, at) =>
    sharesOf(vertices.subarray(3 * at, 3 * at + 3)),
  );
  paintSurface(sheet, shares, triangles, camera);
  context.globalCompositeOperation = 'destination-over';
  stroke(context, edges, '#b5c0c5', 1);
  context.globalCompositeOperation = 'source-over';
  stroke(
    context,
    edges.filter((ends) => ends.some(([, , depth]) => depth === nearest)),
    '#8b989e',
    1,
  );
  drawLabels(sheet, solid, camera);
  if (triangles.length === 0) context.fillText('φ has no zero here', sheet.width / 2, sheet.height / 2);
  const pixelOf = (state: number[]): number[] => camera(sharesOf(axes.map((axis) => state[axis])));
  if (probe)
    drawPicked(
      context,
      pixelOf(probe.state),
      probe.path?.pieces.map((piece) => piece.map(pixelOf)),
    );
}
