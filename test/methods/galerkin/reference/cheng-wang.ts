import { gaussLegendre } from '../../../../src/mesh/basis/legendre.js';
import {
  indices,
  lagrange,
  legendreAt,
  meshTools,
  minmod,
  product,
  range,
  replaced,
  stateOf,
  sum,
} from './cells.js';

/** φ_t at every node from Cheng and Wang's (2.13), tested against each Legendre mode, on a periodic mesh. */
export function chengWangRate({ mesh, degree, space, quadrature, penalty }, { H, slopes }, field) {
  const basis = lagrange(degree + 1);
  const gauss = gaussLegendre(quadrature);
  const { counts, cells, width, neighbour } = meshTools(mesh);
  const axes = range(counts.length);
  const nodes = indices(axes.map(() => degree + 1));
  const modes = nodes.filter((mode) => space === 'tensor' || sum(mode) <= degree);
  const v = (mode, at) => product(mode.map((m, axis) => legendreAt(m, at[axis])));

  const polynomial = stateOf(field, counts, degree, width);
  const state = (cell, at) => ({
    ...polynomial(cell, at),
    x: axes.map((axis) => mesh.edges[axis][cell[axis]] + at[axis] * width(cell, axis)),
  });
  const points = (across = -1, end = 0) =>
    indices(axes.map((axis) => (axis === across ? 1 : quadrature))).map((index) => ({
      at: index.map((q, axis) => (axis === across ? end : gauss.nodes[q])),
      weight: product(index.map((q, axis) => (axis === across ? 1 : gauss.weights[q]))),
    }));

  const faceTerm = (cell, axis, side, at) => {
    const [own, other] = [state(cell, at), state(neighbour(cell, axis, side), replaced(at, axis, 1 - side))];
    const [minus, plus] = side ? [own, other] : [other, own];
    const mean = axes.map((e) => (minus.p[e] + plus.p[e]) / 2);
    const [pMinus, pPlus] = [minus, plus].map(({ p }) => replaced(mean, axis, p[axis]));
    const slopeJump = plus.p[axis] - minus.p[axis];
    const roe = (H(pPlus, own.x) - H(pMinus, own.x)) / slopeJump;
    const delta = Math.max(0, roe - slopes(pMinus, own.x)[axis], slopes(pPlus, own.x)[axis] - roe);
    const viscosity = Math.max(delta, Math.abs(roe)) - Math.abs(roe);
    const upwind = side ? Math.min(roe, 0) : Math.max(roe, 0);
    return (upwind * (plus.phi - minus.phi)) / width(cell, axis) - penalty * viscosity * slopeJump;
  };

  return cells.flatMap((cell) => {
    const terms = [
      ...points().map(({ at, weight }) => ({ at, size: weight * H(state(cell, at).p, state(cell, at).x) })),
      ...axes.flatMap((axis) =>
        [0, 1].flatMap((side) =>
          points(axis, side).map(({ at, weight }) => ({ at, size: weight * faceTerm(cell, axis, side, at) })),
        ),
      ),
    ];
    const rates = modes.map(
      (mode) => -sum(terms.map(({ at, size }) => size * v(mode, at))) * product(mode.map((m) => 2 * m + 1)),
    );
    return nodes.map((node) =>
      sum(
        modes.map(
          (mode, k) =>
            rates[k] *
            v(
              mode,
              node.map((i) => basis.nodes[i]),
            ),
        ),
      ),
    );
  });
}

/** Either limiter on a uniform periodic line. */
export function limitLine(limiter, degree, field) {
  const { nodes, weights } = lagrange(degree + 1);
  const modal = field.map((u) =>
    range(degree + 1).map(
      (m) => (2 * m + 1) * sum(u.map((value, i) => weights[i] * value * legendreAt(m, nodes[i]))),
    ),
  );
  return modal.flatMap((c, j) => {
    const [left, right] = [modal.at(j - 1), modal[(j + 1) % modal.length]];
    const bounded = (value, m) =>
      minmod(value, (right[m] - c[m]) / (4 * m + 2), (c[m] - left[m]) / (4 * m + 2));
    let limited = [...c];
    if (limiter === 'minmod') {
      const faces = [sum(c.slice(1)), sum(c.slice(1).map((value, m) => value * (-1) ** m))];
      if (faces.some((value) => bounded(value, 0) !== value))
        limited = c.map((value, m) => (m === 0 ? value : m === 1 ? bounded(value, 0) : 0));
    } else {
      for (let m = degree; m > 0 && bounded(c[m], m - 1) !== c[m]; m--) limited[m] = bounded(c[m], m - 1);
    }
    return nodes.map((x) => sum(limited.map((value, m) => value * legendreAt(m, x))));
  });
}
