import { gaussLegendre } from '../../../../src/mesh/basis/legendre.js';
import { indices, product, range, replaced, stateOf, sum } from './cells.js';

// Hu and Shu's scheme as Zhu and Qiu's section 2 gives it, and Li and Shu's form of it. Cells are boxes { lower, upper }
// that tile the unit cube, with any hanging faces. A field holds each cell's coefficients of monomials, the constant first.

const dot = (a, b) => sum(a.map((entry, i) => entry * b[i]));
const isNear = (a, b) => Math.abs(a - b) < 1e-12;
const widthOf = ({ lower, upper }, axis) => upper[axis] - lower[axis];
const centreOf = ({ lower, upper }) => lower.map((low, axis) => (low + upper[axis]) / 2);
const powersOf = (cell, degree) =>
  indices(cell.lower.map(() => degree + 1)).filter((powers) => sum(powers) <= degree);

/** A monomial about the cell's centre, differentiated `order` times along one axis. */
const monomial = (cell, powers, x, along = -1, order = 0) =>
  product(
    powers.map((power, axis) => {
      const [half, times] = [widthOf(cell, axis) / 2, axis === along ? order : 0];
      if (times > power) return 0;
      const factor = product(range(times).map((i) => (power - i) / half));
      return factor * ((x[axis] - cell.lower[axis]) / half - 1) ** (power - times);
    }),
  );

/** Gauss points in a box, or in a face, which is a box with no width along one axis. */
export function gaussPoints(box, count) {
  const { nodes, weights } = gaussLegendre(count);
  const isFlat = (axis) => widthOf(box, axis) === 0;
  return indices(box.lower.map((_, axis) => (isFlat(axis) ? 1 : count))).map((index) => ({
    x: index.map((q, axis) => box.lower[axis] + nodes[q] * widthOf(box, axis)),
    weight: product(index.map((q, axis) => (isFlat(axis) ? 1 : weights[q] * widthOf(box, axis)))),
  }));
}

/** The coefficients of the combination of vector fields that has these inner products with them. */
function withMoments(fields, points, moments) {
  const values = fields.map(({ value }) => points.flatMap(({ x }) => value(x)));
  const weights = points.flatMap(({ x, weight }) => x.map(() => weight));
  const rows = values.map((a, i) => [
    ...values.map((b) => a.reduce((total, entry, q) => total + weights[q] * entry * b[q], 0)),
    moments[i],
  ]);
  // The matrix is positive definite, so Gauss–Jordan needs no pivoting.
  for (const i of range(rows.length)) {
    const pivot = rows[i].map((entry) => entry / rows[i][i]);
    rows.forEach((row, j) => (rows[j] = j === i ? pivot : row.map((entry, k) => entry - row[i] * pivot[k])));
  }
  return rows.map((row) => row.at(-1));
}

/** Li and Shu's V₁, (2.2): each component is any polynomial of one degree less than φ. */
const componentFields = (cell, degree) =>
  cell.lower.flatMap((_, component) =>
    powersOf(cell, degree - 1).map((powers) => ({
      value: (x) => x.map((_, axis) => (axis === component ? monomial(cell, powers, x) : 0)),
      divergence: (x) => monomial(cell, powers, x, component, 1),
    })),
  );

/** Their V₂, (2.3): the gradients of the polynomials. */
const gradientFields = (cell, degree) =>
  powersOf(cell, degree)
    .slice(1)
    .map((powers) => ({
      value: (x) => x.map((_, axis) => monomial(cell, powers, x, axis, 1)),
      divergence: (x) => sum(x.map((_, axis) => monomial(cell, powers, x, axis, 2))),
    }));

/** The piece of a cell's lower (0) or upper (1) face that it shares with another, whose own face lies at `across`. */
function sharedFace(cell, other, axis, side, across) {
  if (!isNear((side ? other.lower : other.upper)[axis], across)) return undefined;
  const own = (side ? cell.upper : cell.lower)[axis];
  const [lower, upper] = [
    cell.lower.map((low, e) => (e === axis ? own : Math.max(low, other.lower[e]))),
    cell.upper.map((high, e) => (e === axis ? own : Math.min(high, other.upper[e]))),
  ];
  return lower.every((low, e) => e === axis || upper[e] - low > 1e-12) ? { lower, upper } : undefined;
}

/** `sides` holds the lower and the upper condition of each axis, with any data as a function of position. */
export function gradientForm({ cells, periodic, sides, degree, scheme, flux, constant }, { H, slopes }) {
  const axes = range(periodic.length);
  const powers = powersOf(cells[0], degree);
  const pointsIn = (box) => gaussPoints(box, degree + 1);
  const meanOver = (cell, f) =>
    sum(pointsIn(cell).map(({ x, weight }) => weight * f(x))) /
    product(axes.map((axis) => widthOf(cell, axis)));
  const combine = (cell, coefficients, x, along = -1) =>
    sum(powers.map((own, m) => coefficients[m] * monomial(cell, own, x, along, 1)));
  const valueAt = (field, j, x) => combine(cells[j], field[j], x);
  const stateAt = (field, j, x) => ({
    phi: valueAt(field, j, x),
    p: axes.map((axis) => combine(cells[j], field[j], x, axis)),
  });

  const withMean = (cell, varying, mean) => [
    mean - meanOver(cell, (x) => combine(cell, [0, ...varying], x)),
    ...varying,
  ];

  /** Li and Shu's (2.4), by its normal equations. */
  function leastSquares(cell, w) {
    const [fields, points] = [gradientFields(cell, degree), pointsIn(cell)];
    const given = points.map(({ x }) => w(x));
    const moments = fields.map(({ value }) =>
      sum(points.map(({ x, weight }, q) => weight * dot(given[q], value(x)))),
    );
    return withMoments(fields, points, moments);
  }

  /** The papers leave boundaries open. These are the outward slopes of docs/schemes.md. */
  function beyondBoundary(field, j, axis, side, x) {
    const { phi, p } = stateAt(field, j, x);
    const [condition, outward, h] = [sides[axis][side], side ? 1 : -1, widthOf(cells[j], axis)];
    let slope;
    if (condition === 'extrapolate')
      slope = (phi - valueAt(field, j, replaced(x, axis, x[axis] - outward * h))) / h;
    else if (condition === 'wall') slope = Math.max(outward * p[axis], 0);
    else if (condition.neumann) slope = condition.neumann(x);
    else slope = outward * p[axis] + ((degree + 1) * (condition.dirichlet(x) - phi)) / h;
    return { phi, p: replaced(p, axis, outward * slope) };
  }

  /** The Gauss points round a cell, with the states inside and outside. */
  const facePoints = (field, j) =>
    indices([axes.length, 2]).flatMap(([axis, side]) => {
      const cell = cells[j];
      const end = (side ? cell.upper : cell.lower)[axis];
      const on = (face, outsideAt) =>
        pointsIn(face).map((point) => ({
          ...point,
          axis,
          normal: side ? 1 : -1,
          inside: stateAt(field, j, point.x),
          outside: outsideAt(point.x),
        }));
      if (isNear(end, side) && !periodic[axis]) {
        const face = { lower: replaced(cell.lower, axis, end), upper: replaced(cell.upper, axis, end) };
        return on(face, (x) => beyondBoundary(field, j, axis, side, x));
      }
      const across = isNear(end, side) ? 1 - side : end;
      return cells.flatMap((other, k) => {
        const face = sharedFace(cell, other, axis, side, across);
        return face ? on(face, (x) => stateAt(field, k, replaced(x, axis, across))) : [];
      });
    });

  const localSpeed = ({ x, axis, inside, outside }, t) =>
    Math.max(...[inside, outside].map(({ p, phi }) => Math.abs(slopes(p, x, t, phi)[axis])));

  /** Per axis, the largest speed on the faces across it. */
  function largestSpeeds(field, t) {
    const points = cells.flatMap((_, j) => facePoints(field, j));
    return axes.map((e) =>
      Math.max(...points.filter(({ axis }) => axis === e).map((at) => localSpeed(at, t))),
    );
  }

  /**
   * Ĥᵢ for each component. The global flux is Zhu and Qiu's, but with the speed across the face for both components, where
   * they take α for one and β for the other. It never falls below the local speed.
   */
  function laxFriedrichs(point, t, speeds) {
    const { x, axis, normal, inside, outside } = point;
    const mean = (H(inside.p, x, t, inside.phi) + H(outside.p, x, t, outside.phi)) / 2;
    const alpha = Math.max(localSpeed(point, t), flux === 'global' ? speeds[axis] : 0);
    const damping = (i) => (alpha * (outside.p[i] - inside.p[i])) / 2;
    return axes.map((i) => (i === axis ? mean * normal - damping(i) : flux === 'global' ? -damping(i) : 0));
  }

  /** Li and Shu's (2.1) in Formulation I or II, and ∫ φ_t + H = 0 for the constant. */
  const rate = (field, t, speeds) =>
    cells.map((cell, j) => {
      const HAt = (x) => {
        const { p, phi } = stateAt(field, j, x);
        return H(p, x, t, phi);
      };
      const points = pointsIn(cell).map((point) => ({ ...point, value: HAt(point.x) }));
      const faces = facePoints(field, j).map((point) => ({ ...point, hat: laxFriedrichs(point, t, speeds) }));
      const fields = (scheme === 'li-shu' ? gradientFields : componentFields)(cell, degree);
      const moments = fields.map(
        (v) =>
          sum(points.map(({ x, weight, value }) => weight * value * v.divergence(x))) -
          sum(faces.map(({ x, weight, hat }) => weight * dot(hat, v.value(x)))),
      );
      const rates = withMoments(fields, points, moments);
      const w = (x) => {
        const values = fields.map(({ value }) => value(x));
        return axes.map((i) => sum(values.map((v, m) => rates[m] * v[i])));
      };
      return withMean(cell, scheme === 'li-shu' ? rates : leastSquares(cell, w), -meanOver(cell, HAt));
    });

  /** φ(B) = φ(A) + ∫ ∇φ · dx from the lower left cell, along the bottom and then upward, through the middle of each face. */
  function alongPath(field) {
    const rise = (j, from, to) => valueAt(field, j, to) - valueAt(field, j, from);
    const atCentre = (j) => {
      const cell = cells[j];
      const axis = cell.lower.findLastIndex((low) => low > 0);
      if (axis < 0) return valueAt(field, j, centreOf(cell));
      const { k, face } = cells
        .map((other, k) => ({ k, face: sharedFace(cell, other, axis, 0, cell.lower[axis]) }))
        .find(({ face }) => face?.lower.every((low, e) => isNear(low, cell.lower[e])));
      return (
        atCentre(k) + rise(k, centreOf(cells[k]), centreOf(face)) + rise(j, centreOf(face), centreOf(cell))
      );
    };
    return field.map((coefficients, j) => replaced(coefficients, 0, atCentre(j)));
  }

  /** The mean and the nearest gradient of the data's interpolant. */
  const start = (initial) =>
    cells.map((cell) => {
      const nodal = pointsIn(cell).map(({ x }) => initial(x));
      const interpolant = stateOf(
        [nodal],
        axes.map(() => 1),
        degree,
        (_, axis) => widthOf(cell, axis),
      );
      const gradient = (x) =>
        interpolant(
          axes.map(() => 0),
          axes.map((axis) => (x[axis] - cell.lower[axis]) / widthOf(cell, axis)),
        ).p;
      return withMean(cell, leastSquares(cell, gradient), meanOver(cell, initial));
    });

  /** Zhu and Qiu's section 2.3. It also returns the last stage's speeds, for the next step's global flux. */
  function step(field, t, dt, speeds = largestSpeeds(field, t)) {
    const stage = (keep, from, time) =>
      rate(from, time, speeds).map((rates, j) =>
        rates.map((own, m) => keep * field[j][m] + (1 - keep) * (from[j][m] + dt * own)),
      );
    const second = stage(3 / 4, stage(0, field, t), t + dt);
    const result = stage(1 / 3, second, t + dt / 2);
    return {
      field: constant === 'path' ? alongPath(result) : result,
      speeds: largestSpeeds(second, t + dt / 2),
    };
  }

  return { start, step, valueAt };
}
