import Flatbush from 'flatbush';

/** Twice the area of a triangle, positive if it turns anticlockwise. `points` is flat. */
export const turn = (points: ArrayLike<number>, a: number, b: number, c: number): number =>
  (points[2 * b] - points[2 * a]) * (points[2 * c + 1] - points[2 * a + 1]) -
  (points[2 * b + 1] - points[2 * a + 1]) * (points[2 * c] - points[2 * a]);

/** Closed loops of segments about a region of the plane. Segment i starts at point i. */
export class Outline {
  readonly points: number[];
  readonly segments: [number, number][] = [];
  /** Per segment, its loop. */
  readonly owners: number[] = [];
  readonly tree: Flatbush;

  constructor(loops: readonly (readonly (readonly number[])[])[]) {
    const points = (this.points = loops.flat(2));
    loops.forEach(({ length }, loop) => {
      const first = this.segments.length;
      for (let index = 0; index < length; index++) {
        this.segments.push([first + index, first + ((index + 1) % length)]);
        this.owners.push(loop);
      }
    });
    this.tree = new Flatbush(this.segments.length);
    for (const [a, b] of this.segments) {
      const [xs, ys] = [0, 1].map((axis) => [points[2 * a + axis], points[2 * b + axis]]);
      this.tree.add(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
    }
    this.tree.finish();
  }

  /** Whether a point is inside an odd number of the loops, leaving one out if asked. */
  contains(x: number, y: number, without = -1): boolean {
    const { points } = this;
    const crossed = this.tree.search(x, y, Infinity, y, (segment) => {
      const [a, b] = this.segments[segment];
      const [low, high] = [points[2 * a + 1], points[2 * b + 1]];
      if (low > y === high > y || this.owners[segment] === without) return false;
      return x < points[2 * a] + ((y - low) / (high - low)) * (points[2 * b] - points[2 * a]);
    });
    return crossed.length % 2 === 1;
  }

  /** The segments within a distance of a point. */
  near(x: number, y: number, reach: number): number[] {
    const { points } = this;
    return this.tree.search(x - reach, y - reach, x + reach, y + reach, (segment) => {
      const [a, b] = this.segments[segment];
      const [u, v, dx, dy] = [
        x - points[2 * a],
        y - points[2 * a + 1],
        points[2 * b] - points[2 * a],
        points[2 * b + 1] - points[2 * a + 1],
      ];
      const share = Math.min(Math.max((u * dx + v * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      return Math.hypot(u - share * dx, v - share * dy) <= reach;
    });
  }

  /** A segment that crosses another, or whose start comes within `gap` of one that it does not end. */
  firstContact(gap: number): number | undefined {
    const { points, segments } = this;
    const found = segments.findIndex(([a, b]) => {
      const [x, y] = [points[2 * a], points[2 * a + 1]];
      if (this.near(x, y, gap).some((other) => !segments[other].includes(a))) return true;
      return this.near(x, y, Math.hypot(points[2 * b] - x, points[2 * b + 1] - y)).some((other) => {
        const [c, d] = segments[other];
        const parts = (from: number, to: number, first: number, second: number): boolean => {
          const tolerance =
            gap * Math.hypot(points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]);
          const sides = [first, second].map((point) => turn(points, from, to, point));
          return Math.min(...sides) < -tolerance && Math.max(...sides) > tolerance;
        };
        return parts(a, b, c, d) && parts(c, d, a, b);
      });
    });
    return found < 0 ? undefined : found;
  }
}
