import type { Fault, Simplices } from './geometry.js';

/** Every face of every cell, numbered cell · (dimension + 1) + the corner opposite, and sorted by its vertices. */
export class FaceTable {
  /** The same face as the cell beyond numbers it, or −1. */
  readonly twins: Int32Array;
  private readonly dimension: number;
  /** Each face's vertices, increasing. */
  private readonly keys: Int32Array;
  private sorted: Int32Array;

  /** `gradients` are those that `measure` gives. */
  constructor({ dimension, vertices, simplices }: Simplices, gradients: Float64Array, fault: Fault) {
    const corners = dimension + 1;
    this.dimension = dimension;
    const keys = (this.keys = new Int32Array(simplices.length * dimension));
    for (let face = 0; face < simplices.length; face++) {
      const [first, start] = [face - (face % corners), face * dimension];
      for (let corner = first, end = start; corner < first + corners; corner++) {
        if (corner === face) continue;
        let at = end++;
        for (; at > start && keys[at - 1] > simplices[corner]; at--) keys[at] = keys[at - 1];
        keys[at] = simplices[corner];
      }
    }
    this.sorted = new Int32Array(simplices.length);
    this.sort(vertices.length / dimension);

    const { sorted } = this;
    const twins = (this.twins = new Int32Array(simplices.length).fill(-1));
    const cellOf = (face: number): number => Math.floor(face / corners);
    for (let at = 1; at < sorted.length; at++) {
      const [before, face] = [sorted[at - 1], sorted[at]];
      if (this.compare(before, keys, face * dimension) !== 0) continue;
      if (twins[before] >= 0) {
        throw fault(
          cellOf(face),
          (name) =>
            `shares a face with both ${name(cellOf(twins[before]))} and ${name(cellOf(before))}, but a face has only two sides. Remove one of the three.`,
        );
      }
      twins[before] = face;
      twins[face] = before;
    }
    for (let face = 0; face < twins.length; face++) {
      let alignment = 0;
      for (let axis = 0; axis < dimension && twins[face] > face; axis++)
        alignment += gradients[face * dimension + axis] * gradients[twins[face] * dimension + axis];
      if (alignment > 0)
        throw fault(
          cellOf(face),
          (name) =>
            `overlaps ${name(cellOf(twins[face]))}: both lie on one side of the face that they share. Remove one, or untangle the mesh.`,
        );
    }
  }

  /** A face with these vertices, or −1. */
  find(vertices: Int32Array): number {
    const key = vertices.slice().sort();
    for (let low = 0, high = this.sorted.length; low < high;) {
      const middle = (low + high) >>> 1;
      const order = this.compare(this.sorted[middle], key, 0);
      if (order === 0) return this.sorted[middle];
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  private compare(face: number, key: Int32Array, start: number): number {
    let order = 0;
    for (let index = 0; index < this.dimension && order === 0; index++)
      order = this.keys[face * this.dimension + index] - key[start + index];
    return order;
  }

  /** A radix sort, which takes linear time however many cells meet at a vertex. */
  private sort(vertexCount: number): void {
    const { keys, dimension } = this;
    for (let face = 0; face < this.sorted.length; face++) this.sorted[face] = face;
    let spare: Int32Array = new Int32Array(this.sorted.length);
    for (let digit = dimension - 1; digit >= 0; digit--) {
      const starts = new Int32Array(vertexCount + 1);
      const { sorted } = this;
      for (let at = digit; at < keys.length; at += dimension) starts[keys[at] + 1]++;
      for (let vertex = 1; vertex < vertexCount; vertex++) starts[vertex] += starts[vertex - 1];
      for (let at = 0; at < sorted.length; at++)
        spare[starts[keys[sorted[at] * dimension + digit]]++] = sorted[at];
      [this.sorted, spare] = [spare, sorted];
    }
  }
}
