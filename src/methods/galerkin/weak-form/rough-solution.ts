import { formatPoint } from '../../../base/errors.js';
import { extremesOf, range } from '../../../base/lists.js';
import { onFace } from '../../../mesh/basis/barycentric.js';
import type { CellBasis } from '../../../mesh/basis/basis.js';
import { ConformingMesh, type Domain, type Place } from '../../../mesh/domain.js';
import type { Assembly } from '../assemble.js';
import { FrozenCells } from '../frozen-cells.js';

/**
 * Times √(h / length), the gap in the slope that makes a kink, as a share of the slopes' range, and the gap in φ that
 * makes a jump, as a share of φ's. Gaps fall as h^degree where φ is smooth and stay where it is not, so √h parts the two.
 */
const KINK = { linear: 1.5, curved: 0.4 };
const JUMP = 0.25;

/**
 * The slopes' range counts as no more than this many times the slopes in a face's cells, so that a steep region hides
 * little. Not at degree 1, where a smooth extremum looks like a kink from nearby.
 */
const LOCAL_REACH = 10;

/** Nor as less than this share of the steepest slope, or of φ's size: below those is noise. */
const FAINTEST = { slope: 0.02, value: 1e-8 };

/** The middle of each face of a cell, in its reference coordinates. */
function faceCentres({ dimension, factors }: Domain): number[][] {
  const axes = range(dimension);
  return factors === dimension
    ? range(2 * dimension).map((face) => axes.map((axis) => (axis === face >> 1 ? face & 1 : 0.5)))
    : range(dimension + 1).map((face) => onFace(face, axes.slice(1).fill(1 / dimension)));
}

/** The same point in the cell beyond a face. On a tree, a coarser or finer one. */
function beyond(mesh: Domain, centres: number[][], cell: number, face: number): Place | undefined {
  if (!(mesh instanceof ConformingMesh))
    return mesh.locatePoint(mesh.pointIn(cell, centres[face]))?.find((place) => place.cell !== cell);
  const other = mesh.across(cell, face);
  return other < cell ? undefined : { cell: other, position: centres[mesh.facing(cell, face)] };
}

/** Where φ has a jump or, with `seeksKinks`, a kink. Slopes are per length of their axis, so units do not matter. */
function findRoughness(
  mesh: Domain,
  basis: CellBasis,
  values: Float64Array,
  seeksKinks: boolean,
): { kind: 'jump' | 'kink'; point: number[] } | undefined {
  const { dimension, lengths, cells } = mesh;
  const cellNodes = values.length / cells;
  const centres = faceCentres(mesh);
  const read = ({ cell, position }: Place, to: number[]): void => {
    to.fill(0)[dimension] = basis.evaluate(values, cell * cellNodes, position);
    for (let along = 0; seeksKinks && along < dimension; along++) {
      const slope = basis.evaluate(values, cell * cellNodes, position, along);
      for (let axis = 0; axis < dimension; axis++)
        to[axis] += slope * mesh.positionSlope(cell, along, axis) * lengths[axis];
    }
  };

  // Entries are the slopes, and then φ.
  const [inside, outside, least, greatest] = [0, 0, Infinity, -Infinity].map((start) =>
    range(dimension + 1).fill(start),
  );
  const faces: number[] = [];
  const steepestIn = new Float64Array(cells);
  for (let cell = 0; cell < cells; cell++) {
    // Outside a narrow band φ is infinite.
    if (!Number.isFinite(values[cell * cellNodes])) continue;
    const size = Math.max(...mesh.widths(cell).map((width, axis) => width / lengths[axis]));
    for (let face = 0; face < centres.length; face++) {
      const other = beyond(mesh, centres, cell, face);
      if (!other || !Number.isFinite(values[other.cell * cellNodes])) continue;
      read({ cell, position: centres[face] }, inside);
      read(other, outside);
      let [kink, steepest] = [0, 0];
      for (let entry = 0; entry <= dimension; entry++) {
        least[entry] = Math.min(least[entry], inside[entry], outside[entry]);
        greatest[entry] = Math.max(greatest[entry], inside[entry], outside[entry]);
        if (entry === dimension) break;
        kink = Math.max(kink, Math.abs(outside[entry] - inside[entry]));
        steepest = Math.max(steepest, Math.abs(inside[entry]), Math.abs(outside[entry]));
      }
      for (const own of [cell, other.cell]) steepestIn[own] = Math.max(steepestIn[own], steepest);
      faces.push(cell, other.cell, face, size, Math.abs(outside[dimension] - inside[dimension]), kink);
    }
  }
  if (faces.length === 0) return undefined;

  const [lowest, highest] = extremesOf(values.filter(Number.isFinite));
  const noise = FAINTEST.value * Math.max(-lowest, highest);
  const slopeRange = Math.max(...range(dimension).map((axis) => greatest[axis] - least[axis]));
  const faintest =
    FAINTEST.slope * Math.max(...range(dimension).flatMap((axis) => [greatest[axis], -least[axis]]));
  const kinkShare = basis.degree === 1 ? KINK.linear : KINK.curved;
  let [worst, found]: [number, ReturnType<typeof findRoughness>] = [1, undefined];
  for (let at = 0; at < faces.length; at += 6) {
    const [cell, other, face, size, jump, kink] = faces.slice(at, at + 6);
    const local = basis.degree === 1 ? Infinity : LOCAL_REACH * Math.max(steepestIn[cell], steepestIn[other]);
    const slopeScale = Math.max(Math.min(slopeRange, local), faintest, noise / size);
    const asJump = jump / (JUMP * Math.max(highest - lowest, noise));
    const asKink = seeksKinks ? Math.max(kink, jump / size) / (kinkShare * slopeScale) : 0;
    const excess = Math.max(asJump, asKink) / Math.sqrt(size);
    if (!(excess > worst)) continue;
    worst = excess;
    found = { kind: asJump > Math.sqrt(size) ? 'jump' : 'kink', point: mesh.pointIn(cell, centres[face]) };
  }
  return found;
}

/**
 * Without a limiter the papers' schemes can settle on a wrong solution at a kink or a jump, and nothing in it shows
 * that. Where H is linear, a kink is only carried along. Call it at the start and for each result.
 */
export function warnIfRough({ context, integration, band }: Assembly): void {
  const { method, hamiltonian, grid, warnings } = context;
  const { scheme, limiter } = method;
  if (scheme === 'hybrid' || limiter !== 'none' || warnings.list.some(({ code }) => code === 'no-limiter'))
    return;
  const frozen = new FrozenCells(grid);
  const { mesh } = frozen;
  const values = frozen.values(grid.view(integration.state), band);
  const found = findRoughness(mesh, grid.basis, values, !hamiltonian.isLinear);
  if (!found) return;
  const hasLimiter = scheme !== 'cheng-shu' && mesh.factors === mesh.dimension;
  const remedy = hasLimiter ? `, or set limiter: '${scheme === 'cheng-wang' ? 'minmod' : 'weno'}'` : '';
  warnings.add(
    'no-limiter',
    'scheme',
    `φ has a ${found.kind} near ${formatPoint(found.point)}, or is too sharp there for the mesh. With no limiter, '${scheme}' may then miss the viscosity solution. Compare with the default scheme${remedy}.`,
  );
}
