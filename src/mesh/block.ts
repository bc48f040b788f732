import { range, unravel } from '../base/lists.js';
import type { CellRange } from '../base/ranges.js';
import type { AxisPoints } from '../formula/field/tensor-points.js';
import { BoxMesh } from './box-mesh.js';

/** The layers along one axis that one of `size` ranks owns. */
export function layersOf(layers: number, rank: number, size: number): CellRange {
  const [first, end] = [rank, rank + 1].map((own) => Math.floor((layers * own) / size));
  return { first, count: end - first };
}

/** One rank's share of an axis. */
interface Cut {
  own: CellRange;
  /** The ranks below and above, or −1. */
  beside: number[];
  /** The layers of halo below and above. */
  halos: number[];
}

function cutsOf(box: BoxMesh, rank: number, layout: readonly number[]): Cut[] {
  let stride = layout.reduce((a, b) => a * b);
  return unravel(rank, layout).map((place, axis) => {
    const size = layout[axis];
    stride /= size;
    const beside = [place - 1, place + 1].map((other) =>
      size > 1 && (box.periodic[axis] || (other >= 0 && other < size))
        ? rank + (((other + size) % size) - place) * stride
        : -1,
    );
    return {
      own: layersOf(box.counts[axis], place, size),
      beside,
      halos: beside.map((other) => Number(other >= 0)),
    };
  });
}

/** What a rank sends across one of its faces, while it receives across the opposite one. −1 is no rank. */
export interface HaloShift {
  send: CellRange[];
  to: number;
  receive: CellRange[];
  from: number;
}

/** One rank's cells of a box, with a layer of halo on each side that has a neighbour. */
export class Block extends BoxMesh {
  /** Without the halo. */
  readonly part: BoxMesh;
  private readonly cuts: readonly Cut[];

  /** `layout` has the number of ranks along each axis. */
  constructor(
    private readonly box: BoxMesh,
    rank: number,
    layout: readonly number[],
  ) {
    const cuts = cutsOf(box, rank, layout);
    const ownEdges = cuts.map(({ own }, axis) => box.edges[axis].slice(own.first, own.first + own.count + 1));
    const periodic = box.periodic.map((isPeriodic, axis) => isPeriodic && layout[axis] === 1);
    // A halo may lie at the other end of the box, so its widths and points come from there, not from these edges.
    const edges = ownEdges.map((own, axis) => {
      const [low, high] = cuts[axis].halos;
      return Float64Array.from([...own.subarray(0, low), ...own, ...own.subarray(own.length - high)]);
    });
    super(edges, periodic);
    this.part = new BoxMesh(ownEdges, periodic);
    this.cuts = cuts;
  }

  override get whole(): BoxMesh {
    return this.box;
  }

  override get owned(): CellRange[] {
    return this.rangesIn(this.ownSegments);
  }

  /** The schemes read across faces only, so the halo's corners are left out. */
  get haloShifts(): HaloShift[] {
    const owned = this.ownSegments;
    return this.cuts.flatMap(({ beside: [below, above] }, axis) => {
      if (below < 0 && above < 0) return [];
      const [start, end] = [owned[axis].first, owned[axis].first + owned[axis].count];
      const layer = (first: number, other: number): CellRange[] =>
        other < 0
          ? []
          : this.rangesIn(owned.map((own, along) => (along === axis ? { first, count: 1 } : own)));
      return [
        { send: layer(start, below), to: below, receive: layer(end, above), from: above },
        { send: layer(end - 1, above), to: above, receive: layer(start - 1, below), from: below },
      ];
    });
  }

  override width(axis: number, segment: number): number {
    return this.box.width(axis, this.inWhole(axis, segment));
  }

  override pointsAlong(axis: number, positions: readonly number[]): AxisPoints {
    const all = this.box.pointsAlong(axis, positions);
    const { length } = positions;
    const coordinates = new Float64Array(length * this.counts[axis]).map(
      (_, at) => all.coordinates[length * this.inWhole(axis, Math.floor(at / length)) + (at % length)],
    );
    return { ...all, coordinates };
  }

  /** Its share of one side of the whole box. */
  facesOn(face: number): Int32Array {
    return this.cuts[face >> 1].halos[face & 1] ? new Int32Array(0) : this.sideFaces(face >> 1, face & 1);
  }

  private get ownSegments(): CellRange[] {
    return this.cuts.map(({ own, halos }) => ({ first: halos[0], count: own.count }));
  }

  private inWhole(axis: number, segment: number): number {
    const [{ own, halos }, total] = [this.cuts[axis], this.box.counts[axis]];
    return (own.first - halos[0] + segment + total) % total;
  }

  /** The cells that lie in these segments of each axis. */
  private rangesIn(segments: readonly CellRange[]): CellRange[] {
    return segments.reduce(
      (ranges, own, axis) => {
        const length = this.counts[axis];
        return ranges.flatMap(({ first, count }) =>
          own.count === length
            ? [{ first: first * length, count: count * length }]
            : range(count).map((row) => ({ first: (first + row) * length + own.first, count: own.count })),
        );
      },
      [{ first: 0, count: 1 }],
    );
  }
}
