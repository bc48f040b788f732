import { lagrange, range, sum } from './cells.js';

// Duan and Tang's third-order scheme in two dimensions, from their explicit formulas, with ξ and η in [−½, ½].

/** Numbered as from (3.13) on. */
export const MODES = [
  () => 1,
  (xi) => xi,
  (_, eta) => eta,
  (xi) => xi ** 2 - 1 / 12,
  (_, eta) => eta ** 2 - 1 / 12,
  (xi, eta) => xi * eta,
  (_, __, tau) => tau,
  (_, __, tau) => tau ** 2,
  (xi, _, tau) => xi * tau,
  (_, eta, tau) => eta * tau,
];
const MASSES = [1, 1 / 12, 1 / 12, 1 / 180, 1 / 180, 1 / 144];

/** (3.14) */
// prettier-ignore
export const NODES = [
  [0.5, 0, 0], [-0.5, 0, 0], [0, 0.5, 0], [0, -0.5, 0], [0.5, 0.5, 0], [-0.5, 0.5, 0], [0.5, -0.5, 0], [-0.5, -0.5, 0],
  [0.5, 0, 0.5], [-0.5, 0, 0.5], [0, 0.5, 0.5], [0, -0.5, 0.5], [0, 0, 1],
];

/** (3.15) */
export const slopesAt = (q, [xi, eta, tau]) => [
  q[1] + 2 * xi * q[3] + eta * q[5] + tau * q[8],
  q[2] + 2 * eta * q[4] + xi * q[5] + tau * q[9],
];

/** (3.16). The paper takes r1 from the pair of nodes along ξ alone; we take the mean of both pairs. */
export function toModes(n) {
  const [h1, h2] = [n[0] - n[1], n[2] - n[3]];
  const h5 = 2 * (n[4] - n[5] - h1);
  const [h3, h4] = [4 * (n[4] - n[2]) - 2 * h1 - h5, 4 * (n[4] - n[0]) - 2 * h2 - h5];
  const h0 = (sum(n.slice(0, 8)) - (5 / 6) * (h3 + h4)) / 8;
  const [h8, h9] = [2 * (n[8] - n[9] - n[0] + n[1]), 2 * (n[10] - n[11] - n[2] + n[3])];
  const [r1, r2] = [(sum(n.slice(8, 12)) - sum(n.slice(0, 4))) / 2, n[12] - h0 + (h3 + h4) / 12];
  const h7 = 2 * (r2 - r1);
  return [h0, h1, h2, h3, h4, h5, r2 - h7, h7, h8, h9];
}

/** (3.13) */
const iterate = (h) => [
  -h[0] + 0.3 * h[7],
  -h[6] / 2 - 0.6 * h[7],
  -h[1] - (2 / 3) * h[8],
  -h[2] - (2 / 3) * h[9],
];

/** One step on a periodic mesh of square cells of width `dx`, from nodal values to nodal values. */
export function aderStep({ counts, dx, dt, penalty }, { H, slopes }, field) {
  const { nodes, weights } = lagrange(3);
  const gauss = range(9).map((n) => [
    nodes[Math.floor(n / 3)] - 0.5,
    nodes[n % 3] - 0.5,
    weights[Math.floor(n / 3)] * weights[n % 3],
  ]);
  const cells = field.map((values, cell) => {
    const centre = [Math.floor(cell / counts[1]) + 0.5, (cell % counts[1]) + 0.5];
    const w = MASSES.map(
      (mass, m) => sum(gauss.map(([xi, eta, weight], n) => weight * values[n] * MODES[m](xi, eta))) / mass,
    );
    const fit = (q) =>
      toModes(
        NODES.map(
          (node) =>
            dt *
            H(
              slopesAt(q, node).map((slope) => slope / dx),
              centre.map((c, axis) => (c + node[axis]) * dx),
              node[2] * dt,
            ),
        ),
      );
    const first = [...w, ...iterate([...fit([...w, 0, 0, 0, 0]).slice(0, 6), 0, 0, 0, 0])];
    const h = fit(first);
    const q = [...w, ...iterate(h).slice(0, 2), ...first.slice(8)];
    // (4.1)
    const volume = [h[0] + h[6] / 2 + h[7] / 3, h[1] + h[8] / 2, h[2] + h[9] / 2, h[3], h[4], h[5]];
    return { centre, q, next: w.map((mode, m) => mode - volume[m]) };
  });

  for (const [cell, left] of cells.entries()) {
    for (const axis of [0, 1]) {
      const [i, j] = [Math.floor(cell / counts[1]), cell % counts[1]];
      const right = cells[((i + 1 - axis) % counts[0]) * counts[1] + ((j + axis) % counts[1])];
      const order = axis ? [0, 2, 1, 4, 3, 5, 6, 7, 9, 8] : range(10);
      // (4.2), (4.3), (4.5) and (4.6)
      const [L, R] = [left, right].map(({ q: own }, side) => {
        const [q, s] = [order.map((m) => own[m]), 1 - 2 * side];
        return {
          a: [
            q[0] + (s * q[1]) / 2 + q[3] / 6 + q[6] / 2 + q[7] / 3 + (s * q[8]) / 4,
            (2 * q[2] + s * q[5] + q[9]) / 24,
            q[4] / 180,
          ],
          b: [q[1] + s * q[3] + q[8] / 2, q[5] / 12, 0],
          tangent: q[2] + (s * q[5]) / 2 + q[9] / 2,
        };
      });
      const x = left.centre.map((c, other) => (c + (other === axis ? 0.5 : 0)) * dx);
      const [pL, pR] = [L, R].map(({ b }) =>
        [0, 1].map((other) => (other === axis ? b[0] : (L.tangent + R.tangent) / 2) / dx),
      );
      const roe = (H(pR, x, dt / 2) - H(pL, x, dt / 2)) / (pR[axis] - pL[axis]);
      const delta = Math.max(0, roe - slopes(pL, x, dt / 2)[axis], slopes(pR, x, dt / 2)[axis] - roe);
      const viscosity = Math.max(delta, Math.abs(roe)) - Math.abs(roe);
      for (const [{ next }, s, speed] of [
        [left, 1, Math.min(roe, 0)],
        [right, -1, Math.max(roe, 0)],
      ]) {
        const F = range(3).map((n) => speed * (R.a[n] - L.a[n]) - penalty * viscosity * (R.b[n] - L.b[n]));
        [F[0], (s * F[0]) / 2, F[1], F[0] / 6, F[2], (s * F[1]) / 2].forEach(
          (term, m) => (next[order[m]] -= (dt / (dx * MASSES[m])) * term),
        );
      }
    }
  }
  return cells.flatMap(({ next }) =>
    gauss.map(([xi, eta]) => sum(next.map((mode, m) => mode * MODES[m](xi, eta)))),
  );
}
