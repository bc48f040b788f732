import { product } from '../../base/lists.js';
import type { AxisLocator } from '../../mesh/axis-locator.js';
import type { BoxMesh } from '../../mesh/box-mesh.js';
import type { PiecewisePolynomial } from '../polynomial.js';
import { lagrangeTable } from './scattered.js';
import { AREA, copy, workspace } from './workspace.js';

// Sum factorisation: a grid is cut into tiles that fit the cache, and the cells under each are interpolated one axis
// at a time. A point then costs about `order` operations rather than order^dimension.

const TILE = 2 ** 15;
const LONGEST_SIDE = 2048;

/** Some consecutive coordinates along one axis of a tile, and their places. */
class Side {
  /** Those that hold a place. */
  readonly segments: number[] = [];
  readonly starts = [0];
  /** Per place, its index in `segments`. */
  readonly slots: number[] = [];
  readonly positions: number[] = [];
  private cut?: Side[];

  constructor(
    private readonly locator: AxisLocator,
    private readonly coordinates: Float64Array,
    readonly first: number,
    readonly count: number,
  ) {
    for (let at = first; at < first + count; at++) {
      const places = locator.find(coordinates, at);
      if (places > 0) this.add(locator.segment, locator.position);
      if (places > 1) this.add(locator.next, 0);
      this.starts.push(this.slots.length);
    }
  }

  get halves(): Side[] {
    const { locator, coordinates, first, count } = this;
    const half = count >> 1;
    return (this.cut ??= [
      new Side(locator, coordinates, first, half),
      new Side(locator, coordinates, first + half, count - half),
    ]);
  }

  private add(segment: number, position: number): void {
    if (this.segments.at(-1) !== segment) this.segments.push(segment);
    this.slots.push(this.segments.length - 1);
    this.positions.push(position);
  }
}

/** Whether all the cells that can meet at one point fit in a tile. */
export const canFactorise = ({ mesh, cellNodes }: PiecewisePolynomial): boolean =>
  mesh.dimension > 1 && cellNodes * 2 ** mesh.dimension <= AREA;

/** At every combination of one coordinate per axis, last axis fastest. */
export function evaluateOnGrid(
  { basis, nodal, cellNodes }: PiecewisePolynomial,
  mesh: BoxMesh,
  grid: readonly Float64Array[],
  out: Float64Array,
): void {
  const space = workspace();
  const { kernels, doubles, areas } = space;
  const { order } = basis;
  const last = mesh.dimension - 1;
  const table = lagrangeTable(basis);
  const room = Math.max(TILE, cellNodes * 2 ** mesh.dimension);

  const gather = (tile: Side[], axis: number, before: number, at: number): number => {
    const { segments } = tile[axis];
    for (let slot = 0, length = 1; slot < segments.length; slot += length) {
      const cell = before * mesh.counts[axis] + segments[slot];
      if (axis < last) at = gather(tile, axis + 1, cell, at);
      else {
        for (length = 1; slot + length < segments.length; length++)
          if (segments[slot + length] !== segments[slot] + length) break;
        copy(nodal, cell * cellNodes, doubles, at, length * cellNodes);
        at += length * cellNodes;
      }
    }
    return at;
  };
  const scatter = (tile: Side[], axis: number, before: number, at: number): number => {
    const { first, count } = tile[axis];
    const start = before * grid[axis].length + first;
    if (axis === last) copy(doubles, at, out, start, count);
    else for (let index = 0; index < count; index++) at = scatter(tile, axis + 1, start + index, at);
    return axis === last ? at + count : at;
  };
  const interpolate = (tile: Side[]): void => {
    let [from, to] = areas;
    gather(tile, 0, 0, from >> 3);
    for (let axis = last, inner = 1; axis >= 0; inner *= tile[axis--].count) {
      const { segments, starts, slots, positions, count } = tile[axis];
      space.clearTables();
      const weights = space.reserve(2 * order * slots.length);
      kernels.lagrangeWeights(space.storeF64(positions), slots.length, space.storeF64(table), order, weights);
      kernels.interpolateAxis(
        from,
        to,
        product(tile.slice(0, axis).map((side) => side.segments.length)),
        segments.length,
        order ** axis,
        order,
        inner,
        count,
        space.storeI32(starts),
        space.storeI32(slots),
        weights,
      );
      [from, to] = [to, from];
    }
    scatter(tile, 0, 0, from >> 3);
  };
  const halve = (tile: Side[]): void => {
    const sizes = tile.map(({ count, segments }) => Math.max(count, order * segments.length));
    if (product(sizes) <= room) return interpolate(tile);
    // Rows along the last axis are copied whole, so it stays longer.
    const lengths = sizes.map((size, axis) => (tile[axis].count === 1 ? 0 : axis < last ? size : size / 4));
    const longest = lengths.indexOf(Math.max(...lengths));
    for (const half of tile[longest].halves)
      halve(tile.map((side, axis) => (axis === longest ? half : side)));
  };
  const cover = (tile: Side[]): void => {
    if (tile.length > last) return halve(tile);
    const [locator, own] = [mesh.locators[tile.length], grid[tile.length]];
    for (let first = 0; first < own.length; first += LONGEST_SIDE)
      cover([...tile, new Side(locator, own, first, Math.min(LONGEST_SIDE, own.length - first))]);
  };
  cover([]);
}
