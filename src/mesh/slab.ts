import type { AxisPoints } from '../formula/field/tensor-points.js';
import { BoxMesh } from './box-mesh.js';

/** The layers along the first axis that one of `size` ranks owns. */
export function layersOf(layers: number, rank: number, size: number): { first: number; count: number } {
  const [first, end] = [rank, rank + 1].map((own) => Math.floor((layers * own) / size));
  return { first, count: end - first };
}

/** One rank's layers of a box, with a layer of halo on each side that has a neighbour. */
export class Slab extends BoxMesh {
  /** Without the halo. */
  readonly part: BoxMesh;
  /** The ranks below and above, or −1. */
  readonly beside: readonly number[];
  /** Each layer's number in the whole. */
  private readonly layers: readonly number[];

  constructor(
    private readonly box: BoxMesh,
    rank: number,
    size: number,
  ) {
    const [total] = box.counts;
    const { first, count } = layersOf(total, rank, size);
    const beside = [rank - 1, rank + 1].map((other) =>
      box.periodic[0] ? (other + size) % size : other < size ? other : -1,
    );
    const [low, high] = beside.map((other) => Number(other >= 0));
    const own = box.edges[0].slice(first, first + count + 1);
    // A halo may lie at the other end of the box, so its widths and points come from there, not from these edges.
    const edges = Float64Array.from([...own.subarray(0, low), ...own, ...own.subarray(own.length - high)]);
    const periodic = [false, ...box.periodic.slice(1)];
    super([edges, ...box.edges.slice(1)], periodic);
    this.part = new BoxMesh([own, ...box.edges.slice(1)], periodic);
    this.beside = beside;
    this.layers = Array.from(
      { length: low + count + high },
      (_, layer) => (first - low + layer + total) % total,
    );
  }

  override get whole(): BoxMesh {
    return this.box;
  }

  get layerCells(): number {
    return this.cells / this.counts[0];
  }

  override get owned(): { first: number; count: number } {
    return { first: this.beside[0] < 0 ? 0 : this.layerCells, count: this.part.cells };
  }

  override width(axis: number, segment: number): number {
    return this.box.width(axis, axis === 0 ? this.layers[segment] : segment);
  }

  override pointsAlong(axis: number, positions: readonly number[]): AxisPoints {
    const all = this.box.pointsAlong(axis, positions);
    if (axis > 0) return all;
    const { length } = positions;
    const coordinates = new Float64Array(length * this.layers.length).map(
      (_, at) => all.coordinates[length * this.layers[Math.floor(at / length)] + (at % length)],
    );
    return { ...all, coordinates };
  }

  /** Its share of one side of the whole box. */
  facesOn(face: number): Int32Array {
    return face < 2 && this.beside[face] >= 0 ? new Int32Array(0) : this.sideFaces(face >> 1, face & 1);
  }
}
