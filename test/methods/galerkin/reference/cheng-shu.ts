import { gaussLegendre } from '../../../../src/mesh/basis/legendre.js';
import { inverse } from '../../../../src/base/matrix.js';
import { indices, lagrange, range, replaced, stateOf, sum } from './cells.js';

/** φ_t at every node from Bokanowski, Cheng and Shu's (29) with their entropy fix, on periodic cubes of width h. */
export function chengShuRate({ counts, h, degree }, { H, slopes }, field) {
  const n = degree + 1;
  const basis = lagrange(n);
  const axes = range(counts.length);
  const nodes = indices(axes.map(() => n));

  const state = stateOf(field, counts, degree, () => h);

  // The polynomial Σ c sᵐ on [−1, 1] that has the moments of the two cells, with the face at s = 0.
  const gauss = gaussLegendre(2 * n);
  const moments = (f) =>
    [-1, 0].flatMap((start) =>
      range(n).map((m) => sum(gauss.nodes.map((x, q) => gauss.weights[q] * x ** m * f(start + x)))),
    );
  const columns = range(2 * n).map((power) => moments((s) => s ** power));
  const fit = inverse(range(2 * n).map((row) => columns.map((column) => column[row])));

  const faceTerm = (cell, axis, side, at) => {
    const other = replaced(cell, axis, (cell[axis] + (side ? 1 : counts[axis] - 1)) % counts[axis]);
    const [lower, upper] = side ? [cell, other] : [other, cell];
    const along = (s) =>
      s < 0 ? state(lower, replaced(at, axis, s + 1)) : state(upper, replaced(at, axis, s));
    const [minus, plus] = [state(lower, replaced(at, axis, 1)), along(0)];
    const given = moments((s) => along(s).phi);
    const c = fit.map((row) => sum(row.map((entry, index) => entry * given[index])));
    const mean = axes.map((e) => (minus.p[e] + plus.p[e]) / 2);
    const reconstructed = [-0.5, 0, 0.5].map((s) =>
      replaced(mean, axis, sum(c.slice(1).map((entry, m) => (m + 1) * entry * s ** m)) / h),
    );
    // The paper's extremes run over all of [xᵢ, xᵢ₊₁], which ends on the cell's own mid-line. The speed there counts
    // if the reconstruction shows no inflow.
    const centre = state(cell, replaced(at, axis, 0.5));
    const speeds = reconstructed.map((p) => slopes(p)[axis]);
    if (!speeds.some((speed) => (side ? speed < 0 : speed > 0))) speeds.push(slopes(centre.p)[axis]);

    const middles = [along(-0.5).phi, along(0.5).phi];
    let beyond = (side ? plus : minus).phi;
    const isViolated =
      slopes(minus.p)[axis] < 0 &&
      slopes(plus.p)[axis] > 0 &&
      H(
        state(
          cell,
          axes.map(() => 0.5),
        ).p,
      ) > 1e-3;
    if (isViolated && (beyond < Math.min(...middles) || beyond > Math.max(...middles)))
      beyond = sum(middles) / 2;
    return side
      ? Math.min(0, ...speeds) * (beyond - minus.phi)
      : Math.max(0, ...speeds) * (plus.phi - beyond);
  };

  return indices(counts).flatMap((cell) =>
    nodes.map((node) => {
      const at = node.map((i) => basis.nodes[i]);
      const faces = axes.flatMap((axis) =>
        [0, 1].map(
          (side) =>
            (faceTerm(cell, axis, side, at) * basis.value(node[axis], side)) /
            (basis.weights[node[axis]] * h),
        ),
      );
      return -H(state(cell, at).p) - sum(faces);
    }),
  );
}
