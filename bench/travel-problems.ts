import { shapes, type TravelProblem } from 'hjdg';

// Travel times on the square [−1, 1]² or the cube, with closed forms.

const { abs, acos, acosh, atan2, cosh, hypot, max, sinh, sqrt } = Math;

interface Ball {
  center: number[];
  radius: number;
}

export interface TravelCase {
  source: Ball;
  /** The speed is 1 + slope · y. */
  slope: number;
  obstacle?: Ball;
  /** Zero in the source, and Infinity in the obstacle. */
  truth: (point: number[]) => number;
}

const distance = (from: number[], to: number[]): number => hypot(...from.map((x, axis) => x - to[axis]));

function uniform(source: Ball): TravelCase {
  return { source, slope: 0, truth: (point) => max(0, distance(point, source.center) - source.radius) };
}

/** Rays are arcs of circles, and the front from a point is a circle. The source is that front at time `lead`. */
function graded(start: number[], slope: number, lead: number): TravelCase {
  const speed = ([, y]: number[]): number => 1 + slope * y;
  const depth = speed(start) / slope;
  return {
    source: {
      center: [start[0], start[1] + depth * (cosh(slope * lead) - 1)],
      radius: depth * sinh(slope * lead),
    },
    slope,
    truth: (point) =>
      max(
        0,
        acosh(1 + (slope * distance(point, start)) ** 2 / (2 * speed(point) * speed(start))) / slope - lead,
      ),
  };
}

/** In the shadow, the path is a tangent, an arc and a tangent. */
function shadowed(source: Ball, obstacle: Ball): TravelCase {
  const { center, radius } = obstacle;
  const [ax, ay] = source.center.map((x, axis) => x - center[axis]);
  const tangent = (far: number): number => sqrt(far ** 2 - radius ** 2);
  return {
    source,
    slope: 0,
    obstacle,
    truth(point) {
      const [bx, by] = point.map((x, axis) => x - center[axis]);
      const [a, b] = [hypot(ax, ay), hypot(bx, by)];
      if (b < radius) return Infinity;
      const arc = abs(atan2(ax * by - ay * bx, ax * bx + ay * by)) - acos(radius / a) - acos(radius / b);
      const length = arc > 0 ? tangent(a) + radius * arc + tangent(b) : distance(point, source.center);
      return max(0, length - source.radius);
    },
  };
}

export const TRAVEL_CASES = {
  disk: uniform({ center: [0.13, -0.07], radius: 0.3 }),
  gradient: graded([0.13, -0.37], 0.5, 0.35),
  obstacle: shadowed({ center: [-0.57, -0.23], radius: 0.3 }, { center: [0.21, 0.08], radius: 0.3 }),
  ball: uniform({ center: [0.13, -0.07, 0.04], radius: 0.3 }),
};

/** The case as a user would write it. */
export function travelProblem({ source, slope, obstacle }: TravelCase, cells: number): TravelProblem {
  const each = (value: number): number[] => source.center.map(() => value);
  return {
    mesh: { lower: each(-1), upper: each(1), cells: each(cells) },
    source: shapes.ball(source.center, source.radius),
    speed: slope ? `1 + ${slope} * y` : 1,
    obstacle: obstacle && shapes.ball(obstacle.center, obstacle.radius),
  };
}
