// Polynomials from their nodal values. Sums are relative to the first node, so that a constant comes back exactly,
// and a cell whose first node is not finite has that value throughout.
import { At, V } from '../base/simd';

class Sum {
  @inline static finish(first: v128, change: v128): v128 {
    return V.add(first, v128.and(change, f64x2.lt(V.abs(first), V.splat(Infinity))));
  }

  /** Over nodes `stride` bytes apart. With `isApart`, the second lane's nodes begin `gap` bytes after the first's. */
  @inline static over(at: usize, stride: usize, isApart: bool, gap: usize, weights: usize, end: usize): v128 {
    const first = isApart ? V.loadApart(at, gap) : v128.load(at);
    let change = V.zero();
    for (let weight = weights + 16; weight < end; weight += 16) {
      at += stride;
      const value = isApart ? V.loadApart(at, gap) : v128.load(at);
      change = V.mad(v128.load(weight), V.sub(value, first), change);
    }
    return Sum.finish(first, change);
  }
}

/** A vector for each Lagrange polynomial. `basis` holds the nodes, and then their barycentric weights. */
function lagrange(x: v128, basis: usize, order: i32, weights: usize): void {
  let factor = V.splat(1);
  for (let node = 0; node < order; node++) {
    v128.store(weights + 16 * node, V.mul(At.splat(basis, order + node), factor));
    factor = V.mul(factor, V.sub(x, At.splat(basis, node)));
  }
  factor = V.splat(1);
  for (let node = order - 1; node >= 0; node--) {
    v128.store(weights + 16 * node, V.mul(v128.load(weights + 16 * node), factor));
    factor = V.mul(factor, V.sub(x, At.splat(basis, node)));
  }
}

/** The weights for `interpolateAxis` at some positions. */
export function lagrangeWeights(
  positions: usize,
  count: i32,
  basis: usize,
  order: i32,
  weights: usize,
): void {
  for (let at = 0; at < count; at++)
    lagrange(At.splat(positions, at), basis, order, weights + 16 * order * at);
}

/**
 * One step of sum factorisation, from [block][segment][line][node][inner] to [block][line][point][inner]. A point is
 * the mean over its places, from `starts[point]` up to the next point's, and NaN if it has none. Each place has a
 * segment in `slots`, and a weight per node in both lanes. It may write one value past the end.
 */
export function interpolateAxis(
  from: usize,
  to: usize,
  blocks: i32,
  segments: i32,
  lines: i32,
  order: i32,
  inner: i32,
  points: i32,
  starts: usize,
  slots: usize,
  weights: usize,
): void {
  const row: usize = 8 * inner;
  const lineBytes = row * order;
  const segmentBytes = lineBytes * lines;
  const weightBytes: usize = 16 * order;
  for (let block = 0; block < blocks; block++, from += segmentBytes * segments) {
    // Where rows are single values, the lanes take two lines.
    for (let line = 0; line < lines;) {
      const extra: usize = inner == 1 && line + 1 < lines ? 1 : 0;
      for (let point = 0; point < points; point++, to += row) {
        const place = At.i32(starts, point);
        const sides = At.i32(starts, point + 1) - place;
        if (sides == 0) {
          for (let at = to; at < to + row; at += 8) V.storeApart(at, extra * 8 * points, V.splat(NaN));
          continue;
        }
        const low = from + segmentBytes * At.i32(slots, place) + lineBytes * line;
        const high = from + segmentBytes * At.i32(slots, place + sides - 1) + lineBytes * line;
        const own = weights + weightBytes * place;
        const next = own + weightBytes;
        if (inner == 1) {
          const gap = extra * lineBytes;
          let value = Sum.over(low, 8, true, gap, own, next);
          if (sides == 2)
            value = V.mul(V.add(value, Sum.over(high, 8, true, gap, next, next + weightBytes)), V.splat(0.5));
          V.storeApart(to, extra * 8 * points, value);
          continue;
        }
        for (let at: usize = 0; at < row; at += 16) {
          let value = Sum.over(low + at, row, false, 0, own, next);
          if (sides == 2) {
            const other = Sum.over(high + at, row, false, 0, next, next + weightBytes);
            value = V.mul(V.add(value, other), V.splat(0.5));
          }
          v128.store(to + at, value);
        }
      }
      to += extra * 8 * points;
      line += 1 + <i32>extra;
    }
  }
}

/** Tensor-product polynomials at scattered places, two at a time. `cells` holds the address of each one's values. */
export function evaluateInBoxes(
  cells: usize,
  positions: usize,
  count: i32,
  dimension: i32,
  order: i32,
  cellNodes: i32,
  basis: usize,
  scratch: usize,
  out: usize,
): void {
  const lineBytes: usize = 16 * order;
  const partial = scratch + lineBytes;
  const cellLines = cellNodes / order;
  for (let place = 0; place < count; place += 2) {
    const extra = place + 1 < count ? 1 : 0;
    const position = positions + 8 * dimension * place;
    let from: usize = At.i32(cells, place);
    const gap = <usize>At.i32(cells, place + extra) - from;
    let end = partial + 16 * cellLines;
    for (let axis = dimension - 1; axis >= 0; axis--) {
      lagrange(V.loadApart(position + 8 * axis, 8 * dimension * extra), basis, order, scratch);
      let to = partial;
      if (axis == dimension - 1) {
        for (; to < end; to += 16, from += 8 * order)
          v128.store(to, Sum.over(from, 8, true, gap, scratch, partial));
      } else {
        for (from = partial; from < end; to += 16, from += lineBytes)
          v128.store(to, Sum.over(from, 16, false, 0, scratch, partial));
      }
      end = to;
    }
    v128.store(out + 8 * place, v128.load(partial));
  }
}

/**
 * The same on simplices, by the Lagrange polynomials of the evenly spaced lattice: each is a product over the corners
 * of binomial(degree · λ, k). `lattice` holds the k of each point and corner, and `matrix` a row of weights, in both
 * lanes, from the nodes to each point.
 */
export function evaluateInSimplices(
  cells: usize,
  positions: usize,
  count: i32,
  dimension: i32,
  order: i32,
  cellNodes: i32,
  lattice: usize,
  points: i32,
  matrix: usize,
  scratch: usize,
  out: usize,
): void {
  const changes = scratch + 16 * order * (dimension + 1);
  for (let place = 0; place < count; place += 2) {
    const extra = place + 1 < count ? 1 : 0;
    let rest = V.splat(1);
    for (let corner = dimension; corner >= 0; corner--) {
      const position = positions + 8 * (dimension * place + corner - 1);
      const share = corner > 0 ? V.loadApart(position, 8 * dimension * extra) : rest;
      rest = V.sub(rest, share);
      let binomial = V.splat(1);
      for (let k = 0; k < order; k++) {
        v128.store(scratch + 16 * (corner * order + k), binomial);
        binomial = V.div(V.mul(binomial, V.mad(share, V.splat(order - 1), V.splat(-k))), V.splat(k + 1));
      }
    }
    const from: usize = At.i32(cells, place);
    const gap = <usize>At.i32(cells, place + extra) - from;
    const first = V.loadApart(from, gap);
    for (let node = 0; node < cellNodes; node++)
      v128.store(changes + 16 * node, V.sub(V.loadApart(from + 8 * node, gap), first));
    let change = V.zero();
    for (let point = 0, row = matrix; point < points; point++, row += 16 * cellNodes) {
      let term = V.zero();
      for (let at: usize = 16; at < <usize>(16 * cellNodes); at += 16)
        term = V.mad(v128.load(row + at), v128.load(changes + at), term);
      for (let corner = 0; corner <= dimension; corner++) {
        const k = At.i32(lattice, point * (dimension + 1) + corner);
        term = V.mul(term, v128.load(scratch + 16 * (corner * order + k)));
      }
      change = V.add(change, term);
    }
    v128.store(out + 8 * place, Sum.finish(first, change));
  }
}
