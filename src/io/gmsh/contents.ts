import { LIMITS } from '../../base/limits.js';
import type { Cursor } from './cursor.js';

/** By shape, each type's number of nodes. The corners come first among them, and the first type has no others. */
const TYPES: { dimension: number; corners: number; nodes: Record<number, number> }[] = [
  { dimension: 0, corners: 1, nodes: { 15: 1 } },
  { dimension: 1, corners: 2, nodes: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 } },
  { dimension: 2, corners: 3, nodes: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 } },
  { dimension: 2, corners: 4, nodes: { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20 } },
  { dimension: 3, corners: 4, nodes: { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 32: 22, 33: 28, 137: 16 } },
];

export interface ElementType {
  dimension: number;
  corners: number;
  nodes: number;
}

const ELEMENT_TYPES = new Map(
  TYPES.flatMap(({ nodes, ...shape }) =>
    Object.entries(nodes).map(([type, count]): [number, ElementType] => [
      Number(type),
      { ...shape, nodes: count },
    ]),
  ),
);

export function readElementType(cursor: Cursor): ElementType {
  const number = cursor.int();
  const type = ELEMENT_TYPES.get(number);
  if (type) return type;
  const message = `elements of type ${number} cannot be read. Mesh with triangles, quadrilaterals or tetrahedra, of order 5 at most.`;
  throw cursor.error(message, cursor.start, 'unsupported');
}

/** The elements of one dimension, in the order of the file. */
export class Elements {
  /** The node tags of all their corners, and where each element's end. */
  readonly corners: number[] = [];
  readonly ends: number[] = [];
  readonly tags: number[] = [];
  /** In the file. */
  readonly offsets: number[] = [];
  /** In format 2 the physical tag, and in format 4 the entity's. */
  readonly groups: number[] = [];
  isCurved = false;

  /** Reads the nodes of an element that began at `offset`. */
  add(
    cursor: Cursor,
    type: ElementType,
    tag: number,
    group: number,
    offset: number,
    readNode: () => number,
  ): void {
    if (this.tags.length >= LIMITS.fileItems) throw tooMany(cursor, 'elements');
    for (let node = 0; node < type.nodes; node++) {
      const own = readNode();
      if (node < type.corners) this.corners.push(own);
    }
    this.ends.push(this.corners.length);
    this.tags.push(tag);
    this.offsets.push(offset);
    this.groups.push(group);
    this.isCurved ||= type.nodes > type.corners;
  }

  cornersOf(element: number): number[] {
    return this.corners.slice(this.ends[element - 1] ?? 0, this.ends[element]);
  }

  /** Format 2 lists an element once for each of its physical groups. */
  repeatsPrevious(element: number): boolean {
    if (element === 0 || this.groups[element] === this.groups[element - 1]) return false;
    return this.cornersOf(element).join() === this.cornersOf(element - 1).join();
  }
}

const tooMany = (cursor: Cursor, what: string): Error =>
  cursor.error(
    `the file has more than ${LIMITS.fileItems} ${what}. Use a coarser mesh.`,
    cursor.start,
    'too-large',
  );

export interface PeriodicLink {
  dimension: number;
  offset: number;
  /** A 4 × 4 matrix by rows, or empty. */
  affine: number[];
  /** Node tags: an image, its original, and so on. */
  pairs: number[];
}

/** What the sections of a file say, with its own tags. Groups and entities are keyed `dimension tag`. */
export class Contents {
  readonly nodeTags: number[] = [];
  readonly nodeOffsets: number[] = [];
  /** Three per node. */
  readonly coordinates: number[] = [];
  /** By dimension. */
  readonly elements = [0, 1, 2, 3].map(() => new Elements());
  readonly names = new Map<string, string>();
  /** The physical tags of each entity; none in format 2. */
  entities?: Map<string, number[]>;
  readonly links: PeriodicLink[] = [];

  addNodeTag(cursor: Cursor, tag: number): void {
    if (this.nodeTags.push(tag) > LIMITS.fileItems) throw tooMany(cursor, 'nodes');
    this.nodeOffsets.push(cursor.start);
  }

  readCoordinates(cursor: Cursor): void {
    this.coordinates.push(cursor.double(), cursor.double(), cursor.double());
  }
}
