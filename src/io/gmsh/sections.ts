import { type Contents, type ElementType, readElementType } from './contents.js';
import type { Cursor } from './cursor.js';

// The sections of formats 2.2 and 4.1, as the Gmsh reference manual gives them under "File formats".

/** Begins with the cursor set for text. */
export type Section = (cursor: Cursor, contents: Contents, isBinary: boolean) => void;

const list = (count: number, read: () => number): number[] => Array.from({ length: count }, read);

function readDimension(cursor: Cursor): number {
  const dimension = cursor.int();
  if (dimension < 0 || dimension > 3) throw cursor.unexpected('a dimension from 0 to 3', String(dimension));
  return dimension;
}

const PhysicalNames: Section = (cursor, { names }) => {
  for (let left = cursor.count('names', 3); left > 0; left--) {
    const key = `${readDimension(cursor)} ${cursor.int()}`;
    const name = cursor.restOfLine().replace(/^"(.*)"$/s, '$1');
    if (name) names.set(key, name);
  }
};

/** In format 2 a count is text on a line of its own, even before binary data. */
function countOnLine(cursor: Cursor, what: string, numbersEach: number, isBinary: boolean): number {
  const count = cursor.count(what, numbersEach);
  if (isBinary) cursor.restOfLine();
  cursor.isBinary = isBinary;
  return count;
}

const nodesOf2 =
  (isParametric: boolean): Section =>
  (cursor, contents, isBinary) => {
    for (let left = countOnLine(cursor, 'nodes', 4, isBinary); left > 0; left--) {
      contents.addNodeTag(cursor, cursor.int());
      contents.readCoordinates(cursor);
      if (!isParametric) continue;
      const dimension = readDimension(cursor);
      cursor.int();
      cursor.skipDoubles(dimension % 3);
    }
  };

const elementsOf2: Section = (cursor, { elements }, isBinary) => {
  const readNode = (): number => cursor.int();
  const add = (type: ElementType, tag: number, offset: number, groups: number): void => {
    const physical = groups > 0 ? cursor.int() : 0;
    for (let left = groups - 1; left > 0; left--) cursor.int();
    elements[type.dimension].add(cursor, type, tag, physical, offset, readNode);
  };
  for (let left = countOnLine(cursor, 'elements', 2, isBinary); left > 0;) {
    if (!isBinary) {
      const [tag, offset] = [cursor.int(), cursor.start];
      add(readElementType(cursor), tag, offset, cursor.count('tags', 1));
      left--;
      continue;
    }
    const [type, count, groups] = [
      readElementType(cursor),
      cursor.count('elements', 2, cursor.int()),
      cursor.count('tags', 1, cursor.int()),
    ];
    for (let index = 0; index < count; index++) add(type, cursor.int(), cursor.start, groups);
    left -= count;
  }
};

const periodicOf2: Section = (cursor, { links }) => {
  for (let left = cursor.count('periodic links', 4); left > 0; left--) {
    const [dimension, offset] = [readDimension(cursor), cursor.start];
    list(2, () => cursor.int());
    const affine = list(cursor.accept('Affine') ? 16 : 0, () => cursor.double());
    links.push({ dimension, offset, affine, pairs: list(2 * cursor.count('pairs', 2), () => cursor.int()) });
  }
};

const entitiesOf4 =
  (isPartitioned: boolean): Section =>
  (cursor, { entities }, isBinary) => {
    cursor.isBinary = isBinary;
    const tags = (numbersEach = 1): number[] =>
      list(numbersEach * cursor.count('tags', numbersEach), () => cursor.int());
    if (isPartitioned) {
      cursor.size();
      tags(2);
    }
    list(4, () => cursor.count('entities', 5)).forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const key = `${dimension} ${cursor.int()}`;
        const [parent] = isPartitioned ? [cursor.int(), cursor.int(), tags()] : [dimension];
        cursor.skipDoubles(dimension === 0 ? 3 : 6);
        // A sign gives the orientation. The seam between partitions lists the groups of the region that it cuts.
        const physicals = tags().map(Math.abs);
        entities?.set(key, parent === dimension ? physicals : []);
        if (dimension > 0) tags();
      }
    });
  };

/** Calls `readBlock` for each block, after its dimension and entity. */
function readBlocks(
  cursor: Cursor,
  isBinary: boolean,
  readBlock: (dimension: number, entity: number) => void,
): void {
  cursor.isBinary = isBinary;
  const blocks = cursor.count('blocks', 4);
  list(3, () => cursor.size());
  for (let left = blocks; left > 0; left--) readBlock(readDimension(cursor), cursor.int());
}

const nodesOf4: Section = (cursor, contents, isBinary) =>
  readBlocks(cursor, isBinary, (dimension) => {
    const parameters = cursor.int() ? dimension : 0;
    const count = cursor.count('nodes', 4);
    for (let left = count; left > 0; left--) contents.addNodeTag(cursor, cursor.size());
    for (let left = count; left > 0; left--) {
      contents.readCoordinates(cursor);
      cursor.skipDoubles(parameters);
    }
  });

const elementsOf4: Section = (cursor, { elements }, isBinary) =>
  readBlocks(cursor, isBinary, (_, entity) => {
    const type = readElementType(cursor);
    const readNode = (): number => cursor.size();
    for (let left = cursor.count('elements', 1 + type.nodes); left > 0; left--)
      elements[type.dimension].add(cursor, type, cursor.size(), entity, cursor.start, readNode);
  });

const periodicOf4: Section = (cursor, { links }, isBinary) => {
  cursor.isBinary = isBinary;
  for (let left = cursor.count('periodic links', 5); left > 0; left--) {
    const [dimension, offset] = [readDimension(cursor), cursor.start];
    list(2, () => cursor.int());
    const affine = list(cursor.count('matrix entries', 1), () => cursor.double());
    links.push({ dimension, offset, affine, pairs: list(2 * cursor.count('pairs', 2), () => cursor.size()) });
  }
};

export const SECTIONS_OF_2 = new Map(
  Object.entries({
    PhysicalNames,
    Nodes: nodesOf2(false),
    ParametricNodes: nodesOf2(true),
    Elements: elementsOf2,
    Periodic: periodicOf2,
  }),
);

export const SECTIONS_OF_4 = new Map(
  Object.entries({
    PhysicalNames,
    Entities: entitiesOf4(false),
    PartitionedEntities: entitiesOf4(true),
    Nodes: nodesOf4,
    Elements: elementsOf4,
    Periodic: periodicOf4,
  }),
);
