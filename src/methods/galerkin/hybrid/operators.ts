import { Row } from '../../../../build/abi.js';
import { range } from '../../../base/lists.js';
import { multiply } from '../../../base/matrix.js';
import type { Basis } from '../../../mesh/basis/basis.js';

type Weights = readonly number[];

const scaled = (weights: Weights, factor: number): number[] => weights.map((weight) => weight * factor);

/** The weights on φ[n−1−i] − φ[i] that give the odd part of a weighted sum of a line's nodes. */
const odd = (weights: Weights): number[] =>
  range(weights.length >> 1).map((i) => (weights[weights.length - 1 - i] - weights[i]) / 2);

/** The same for the even part, on φ[n−1−i] + φ[i] less the outermost such sum. A middle node counts twice there. */
function even(weights: Weights): number[] {
  const last = weights.length - 1;
  return range(last >> 1).map(
    (index) => (weights[index + 1] + weights[last - index - 1]) / (2 * index + 2 === last ? 4 : 2),
  );
}

/** The rows that `Row` in assembly/methods/galerkin/hybrid/line.ts lists, each weight in every lane. */
export function lineOperators(basis: Basis, lanes: number): Float64Array {
  const { order, nodes, derivative } = basis;
  const trace = basis.at(1);
  const slope = scaled(basis.slopesAt(1), 1 / order);
  const lift = basis.liftAt(1);
  const slopeModes = multiply(basis.toModal, derivative).map((row, mode) =>
    scaled(row, 1 / Math.sqrt(2 * mode + 1)),
  );
  const [topParity, nextParity] = order % 2 ? [even, odd] : [odd, even];
  const pairs = range(4);
  const upper = (pair: number): number => Math.max(0, order - 1 - pair);

  const rows: Record<keyof typeof Row, Weights[]> = {
    TraceEven: [even(trace)],
    // The kernel takes traces relative to the nearest node.
    TraceOdd: [odd(trace).map((weight, i) => (i === 0 ? weight - 0.5 : weight))],
    SlopeEven: [even(slope)],
    SlopeOdd: [odd(slope)],
    NeighbourTrace: [trace.slice(0, -1).reverse()],
    NeighbourSlope: [slope.slice(0, -1).reverse()],
    TopMode: [topParity(slopeModes[order - 2])],
    NextMode: [order > 2 ? scaled(nextParity(slopeModes[order - 3]), 0.5) : []],
    ChordAndBend: [[1 / (nodes[order - 1] - nodes[0]), 0.5 / (nodes[1] - nodes[0])]],
    LiftSymmetric: [pairs.map((pair) => (lift[upper(pair)] + lift[order - 1 - upper(pair)]) / 4)],
    LiftAntisymmetric: [pairs.map((pair) => (lift[upper(pair)] - lift[order - 1 - upper(pair)]) / 4)],
    DerivativeOdd: pairs.map((pair) => odd(derivative[upper(pair)])),
    DerivativeEven: pairs.map((pair) => even(derivative[upper(pair)])),
  };
  const ordered: Weights[] = [];
  for (const name of Object.keys(rows) as (keyof typeof Row)[])
    rows[name].forEach((row, pair) => (ordered[Row[name] + pair] = row));
  const table = new Float64Array(8 * lanes * ordered.length);
  ordered.forEach((row, index) =>
    row.forEach((weight, column) =>
      table.fill(weight, (8 * index + column) * lanes, (8 * index + column + 1) * lanes),
    ),
  );
  return table;
}

/** The interval records of assembly/methods/galerkin/hybrid/eno.ts. The kernel fits those beyond the faces itself. */
export function enoStencil({ order, nodes }: Basis, lanes: number): number[] {
  const length = (interval: number): number =>
    interval >= 2 && interval <= order ? nodes[interval - 1] - nodes[interval - 2] : 0;
  return range(order + 3).flatMap((interval) =>
    [length(interval), 1 / length(interval), 1 / (length(interval) + length(interval + 1))].flatMap((entry) =>
      range(lanes).map(() => entry),
    ),
  );
}
