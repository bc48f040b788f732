import { totalDegrees } from '../../../../src/base/lists.js';
import { inverse } from '../../../../src/base/matrix.js';
import { symmetricRule } from '../../../../src/mesh/basis/simplex-rules.js';
import { rows, volumeOf } from '../simplex-helpers.js';
import { sum } from './cells.js';

// Both schemes on simplices, straight from their weak forms, in monomials of the physical coordinates.

const dot = (a, b) => sum(a.map((x, i) => x * b[i]));
const minus = (a, b) => a.map((x, i) => x - b[i]);

function pointsOf(corners, degree) {
  const { nodes, weights } = symmetricRule(corners.length - 1, degree);
  return rows(nodes, corners.length - 1).map((position, index) => ({
    weight: weights[index],
    x: corners[0].map(
      (origin, axis) =>
        origin + sum(position.map((share, edge) => share * (corners[edge + 1][axis] - origin))),
    ),
  }));
}

/** A cell with the projection of the given function. */
export function simplex(corners, degree, valueAt) {
  const powers = totalDegrees(corners.length - 1, degree);
  const centre = corners[0].map((_, axis) => sum(corners.map((x) => x[axis])) / corners.length);
  const size = Math.hypot(...minus(corners[0], centre));
  const basis = (x, along = -1) =>
    powers.map((own) =>
      own.reduce((all, power, axis) => {
        const s = (x[axis] - centre[axis]) / size;
        return all * (axis !== along ? s ** power : power && (power * s ** (power - 1)) / size);
      }, 1),
    );
  const points = pointsOf(corners, 2 * degree);
  const momentsOf = (terms) =>
    terms.reduce(
      (totals, { x, weight }) => basis(x).map((value, i) => totals[i] + weight * value),
      powers.map(() => 0),
    );
  const inverseMass = inverse(
    powers.map((_, i) => momentsOf(points.map(({ x, weight }) => ({ x, weight: weight * basis(x)[i] })))),
  );
  /** The polynomial whose mean against any other is this weighted sum of the other's values. */
  const represent = (terms) => {
    const moments = momentsOf(terms);
    const coefficients = inverseMass.map((row) => dot(row, moments));
    return (x, along?) => dot(coefficients, basis(x, along));
  };
  const phi = represent(points.map(({ x, weight }) => ({ x, weight: weight * valueAt(x) })));
  return { corners, degree, points, represent, phi, gradient: (x) => x.map((_, axis) => phi(x, axis)) };
}

/** The points of a cell's faces, weighted by area over volume. Nothing if one has no neighbour. */
function facePoints(cell, cells) {
  const { corners, degree } = cell;
  const faces = corners.map((opposite) => {
    const own = corners.filter((corner) => corner !== opposite);
    const other = cells.find(
      (candidate) => candidate !== cell && own.every((corner) => candidate.corners.includes(corner)),
    );
    const [u, v] = own.slice(1).map((corner) => minus(corner, own[0]));
    const across = v
      ? u.map((_, i) => (u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]) / 2)
      : [u[1], -u[0]];
    const area = Math.hypot(...across);
    const normal = across.map((part) => (part / area) * Math.sign(dot(across, minus(own[0], opposite))));
    const inverseWidth = area / volumeOf(corners);
    return (
      other &&
      pointsOf(own, 2 * degree + 1).map(({ x, weight }) => ({
        x,
        weight: weight * inverseWidth,
        inverseWidth,
        normal,
        other,
      }))
    );
  });
  return faces.includes(undefined) ? undefined : faces.flat();
}

/** −φ_t of Cheng and Wang's section 2.3 as a function, for a cell with no boundary face. */
export function chengWangResidual(cell, cells, { value, derivative }, penalty) {
  const faces = facePoints(cell, cells)?.map(({ x, weight, inverseWidth, normal, other }) => {
    const [own, beyond] = [cell.gradient(x), other.gradient(x)];
    const [inner, outer] = [dot(own, normal), dot(beyond, normal)];
    const [inside, outside] = [inner, outer].map((slope) =>
      own.map((part, axis) => (part + beyond[axis]) / 2 + (slope - (inner + outer) / 2) * normal[axis]),
    );
    const roe = (value(outside, x) - value(inside, x)) / (outer - inner);
    const delta = Math.max(
      0,
      roe - dot(derivative(inside, x), normal),
      dot(derivative(outside, x), normal) - roe,
    );
    const viscous =
      (penalty * (Math.max(delta, Math.abs(roe)) - Math.abs(roe)) * (outer - inner)) / inverseWidth;
    return { x, weight: weight * (Math.min(roe, 0) * (other.phi(x) - cell.phi(x)) - viscous) };
  });
  return (
    faces &&
    cell.represent([
      ...faces,
      ...cell.points.map(({ x, weight }) => ({ x, weight: weight * value(cell.gradient(x), x) })),
    ])
  );
}

/** Yan and Osher's p⁻ (side −1) or p⁺ (side 1) along an axis. */
export function oneSidedGradient(cell, cells, axis, side) {
  const faces = facePoints(cell, cells)
    ?.filter(({ normal }) => side * normal[axis] > 0)
    .map(({ x, weight, normal, other }) => ({
      x,
      weight: weight * normal[axis] * (other.phi(x) - cell.phi(x)),
    }));
  const lifted = faces && cell.represent(faces);
  return lifted && ((x) => cell.phi(x, axis) + lifted(x));
}
