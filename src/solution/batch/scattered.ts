import { sum, totalDegrees } from '../../base/lists.js';
import type { CellBasis } from '../../mesh/basis/basis.js';
import type { PlaceList } from '../../mesh/place-list.js';
import type { PiecewisePolynomial } from '../polynomial.js';
import { AREA, copy, inBothLanes, workspace } from './workspace.js';

const PLACES_AT_ONCE = 1024;

/** The nodes on an interval, and then their barycentric weights. */
export const lagrangeTable = ({ nodes }: CellBasis): number[] => [
  ...nodes,
  ...nodes.map((x, i) => 1 / nodes.reduce((all, other, j) => (i === j ? all : all * (x - other)), 1)),
];

const simplexTables = new WeakMap<CellBasis, { lattice: number[]; matrix: Float64Array }>();

/** Stores a basis's tables, and returns the kernel that uses them. */
function kernelFor({
  mesh: { dimension, factors },
  basis,
  cellNodes,
}: PiecewisePolynomial): (cells: number, positions: number, count: number, out: number) => void {
  const space = workspace();
  const { kernels } = space;
  const { order, degree } = basis;
  const scratch = space.areas[1];
  if (factors === dimension) {
    const table = space.storeF64(lagrangeTable(basis));
    return (cells, positions, count, out) =>
      kernels.evaluateInBoxes(cells, positions, count, dimension, order, cellNodes, table, scratch, out);
  }
  let tables = simplexTables.get(basis);
  if (!tables) {
    const steps = totalDegrees(dimension, degree);
    tables = {
      lattice: steps.flatMap((own) => [degree - sum(own), ...own]),
      matrix: inBothLanes(basis.interpolationTo(steps.flat().map((step) => step / degree))),
    };
    simplexTables.set(basis, tables);
  }
  const [lattice, matrix] = [space.storeI32(tables.lattice), space.storeF64(tables.matrix)];
  const points = tables.lattice.length / (dimension + 1);
  return (cells, positions, count, out) =>
    kernels.evaluateInSimplices(
      cells,
      positions,
      count,
      dimension,
      order,
      cellNodes,
      lattice,
      points,
      matrix,
      scratch,
      out,
    );
}

/** At each point, the mean over its places. */
export function evaluateScattered(field: PiecewisePolynomial, list: PlaceList, out: Float64Array): void {
  const { nodal, cellNodes } = field;
  const { dimension, size, starts, cells, positions } = list;
  const space = workspace();
  const { doubles, areas } = space;
  const whole = space.copyOf(nodal, size * cellNodes);
  const atOnce = whole ? PLACES_AT_ONCE : Math.min(PLACES_AT_ONCE, Math.ceil(AREA / 8 / cellNodes));
  space.clearTables();
  const kernel = kernelFor(field);
  const [cellTable, positionTable, results] = [1, dimension, 1].map((each) => space.reserve(each * atOnce));
  const table = new Int32Array(doubles.buffer, cellTable, atOnce);
  const byPlace = list.isOneEach ? out : new Float64Array(size);
  for (let first = 0; first < size; first += atOnce) {
    const count = Math.min(atOnce, size - first);
    for (let slot = 0, free = areas[0]; slot < count; slot++) {
      const cell = cells[first + slot];
      if (whole) table[slot] = whole + 8 * cellNodes * cell;
      else if (slot > 0 && cell === cells[first + slot - 1]) table[slot] = table[slot - 1];
      else {
        copy(nodal, cell * cellNodes, doubles, free >> 3, cellNodes);
        table[slot] = free;
        free += 8 * cellNodes;
      }
    }
    copy(positions, first * dimension, doubles, positionTable >> 3, count * dimension);
    kernel(cellTable, positionTable, count, results);
    copy(doubles, results >> 3, byPlace, first, count);
  }
  if (list.isOneEach) return;
  for (let point = 0; point < list.points; point++) {
    let total = 0;
    for (let place = starts[point]; place < starts[point + 1]; place++) total += byPlace[place];
    // With no place, this is 0 / 0.
    out[point] = total / (starts[point + 1] - starts[point]);
  }
}
