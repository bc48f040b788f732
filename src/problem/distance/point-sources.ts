import { formatPoint, invalid } from '../../base/errors.js';
import type { Evaluator } from '../../formula/field/evaluator.js';
import { gaussLegendre } from '../../mesh/basis/legendre.js';
import type { Domain } from '../../mesh/domain.js';
import { locate } from '../../mesh/locate.js';
import type { Bound } from '../bounds.js';
import type { Probe } from '../features/probe.js';

/** In cells: far enough that the kink at a source is a whole cell away from any that the scheme alone decides. */
const REACH = 2.5;

const { nodes: ALONG, weights: WEIGHTS } = gaussLegendre(12);

/** The travel time lies between these; a blocked ray gives 0 and Infinity. */
interface Bracket {
  lower: number;
  upper: number;
}

/**
 * No polynomial fits the cone at a point source. Near each source the time comes from straight rays instead, and
 * bounds that sink with the time hold φ = T − t to it there.
 */
export class PointSources {
  private readonly sources: { point: readonly number[]; speed: number; radii: number[] }[];

  /** `speedAt` is zero inside obstacles. */
  constructor(
    points: readonly (readonly number[])[],
    private readonly mesh: Domain,
    private readonly speedAt: (point: readonly number[]) => number,
    private readonly topSpeed: number,
    private readonly obstacle?: Probe,
  ) {
    this.sources = points.map((point, index) => {
      const places = locate(mesh, point, `source[${index}]`);
      const speed = speedAt(point);
      if (!(speed > 0))
        throw invalid(
          `source[${index}]`,
          `nothing moves at ${formatPoint(point)}. Put the source outside obstacles, where the speed is above zero.`,
        );
      const radii = point.map(
        (_, axis) => REACH * Math.max(...places.map(({ cell }) => mesh.widths(cell)[axis])),
      );
      return { point: [...point], speed, radii };
    });
  }

  get initial(): Evaluator {
    return this.evaluator((x) => {
      const { upper } = this.bracket(x);
      return upper < Infinity
        ? upper
        : this.sources.reduce(
            (least, { point, speed }) => Math.min(least, Math.hypot(...this.mesh.offset(point, x)) / speed),
            Infinity,
          );
    });
  }

  get bounds(): Bound[] {
    const upper = this.evaluator((x) => this.bracket(x).upper);
    const lower = this.evaluator((x) => {
      const bracket = this.bracket(x);
      return bracket.upper < Infinity ? bracket.lower : -Infinity;
    });
    // By then the front is far away, and a deeper φ would only steepen at walls.
    const sinksUntil = Math.hypot(...this.mesh.lengths) / Math.min(...this.sources.map(({ speed }) => speed));
    return [upper, lower].map((data) => ({ field: 'source', data, isLower: data === lower, sinksUntil }));
  }

  /** Near a source, and where a straight ray is open; `from` is then that ray's start. */
  bracket(x: readonly number[]): Bracket & { from?: readonly number[] } {
    const found: Bracket & { from?: readonly number[] } = { lower: Infinity, upper: Infinity };
    for (const { point, radii } of this.sources) {
      const offset = this.mesh.offset(point, x);
      const isNear = offset.reduce((sum, part, axis) => sum + (part / radii[axis]) ** 2, 0) <= 1;
      const { lower, upper } = isNear
        ? this.ray(point, offset)
        : { lower: Math.hypot(...offset) / this.topSpeed, upper: Infinity };
      found.lower = Math.min(found.lower, lower);
      if (upper < found.upper)
        [found.upper, found.from] = [upper, x.map((coordinate, axis) => coordinate - offset[axis])];
    }
    return found;
  }

  private ray(start: readonly number[], offset: readonly number[]): Bracket {
    const { mesh } = this;
    const length = Math.hypot(...offset);
    const speedBeside = (share: number, axis = 0, aside = 0): number =>
      this.speedAt(
        mesh.wrap(start.map((x, other) => x + share * offset[other] + (other === axis ? aside * length : 0))),
      );
    if (mesh.leaves(start, offset) || this.obstacle?.findInside({ start, offset }) !== undefined)
      return { lower: 0, upper: Infinity };
    const speeds = ALONG.map((share) => speedBeside(share));
    const upper = length * speeds.reduce((sum, speed, index) => sum + WEIGHTS[index] / speed, 0);
    if (!(upper < Infinity)) return { lower: 0, upper: Infinity };
    // Bending gains a share of the time that is of second order in how much the speed varies about the ray.
    const around = [
      ...speeds,
      ...offset.flatMap((_, axis) => [speedBeside(0.5, axis, -0.25), speedBeside(0.5, axis, 0.25)]),
    ].filter((speed) => speed > 0);
    const variation = Math.max(...around) / Math.min(...around) - 1;
    return { lower: upper * Math.max(0, 1 - variation ** 2), upper };
  }

  private evaluator(valueAt: (x: readonly number[]) => number): Evaluator {
    return {
      usesTime: false,
      evaluate(x, count, _time, out) {
        for (let index = 0; index < count; index++) out[index] = valueAt(x.map((row) => row[index]));
      },
    };
  }
}
