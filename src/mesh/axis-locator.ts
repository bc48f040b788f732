/** Finds coordinates among the segments of one axis of a box. It holds the latest answer, so as to allocate nothing. */
export class AxisLocator {
  segment = 0;
  /** From 0 to 1. */
  position = 0.5;
  /** On a face between cells: the second segment, in which the position is 0. */
  next = 0;
  private readonly count: number;
  private readonly lower: number;
  private readonly upper: number;
  private readonly density: number;

  constructor(
    private readonly edges: Float64Array,
    private readonly isPeriodic: boolean,
    private readonly rounding: number,
  ) {
    this.count = edges.length - 1;
    this.lower = edges[0];
    this.upper = edges[this.count];
    this.density = this.count / (this.upper - this.lower);
  }

  /** The number of places of `coordinates[at]`: none outside the mesh, two on a face between cells, and otherwise one. */
  find(coordinates: ArrayLike<number>, at: number): number {
    const { edges, count, lower, upper } = this;
    let slack = this.rounding;
    let x = coordinates[at];
    if (this.isPeriodic && (x < lower || x > upper)) {
      slack += 4 * Number.EPSILON * Math.abs(x);
      x -= Math.floor((x - lower) / (upper - lower)) * (upper - lower);
    }
    if (!(x >= lower - slack && x <= upper + slack)) return 0;

    // With even edges the first guess is right.
    let segment = Math.max(0, Math.min(((x - lower) * this.density) | 0, count - 1));
    if (x < edges[segment] || x >= edges[segment + 1]) {
      segment = 0;
      for (let end = count; end - segment > 1;) {
        const middle = (segment + end) >> 1;
        if (x < edges[middle]) end = middle;
        else segment = middle;
      }
    }
    const below = x - edges[segment];
    const above = edges[segment + 1] - x;
    if (below > slack && above > slack) {
      this.segment = segment;
      this.position = below / (below + above);
      return 1;
    }
    const edge = below < above ? segment : segment + 1;
    const isFirst = edge === 0 && !this.isPeriodic;
    this.segment = isFirst ? 0 : (edge + count - 1) % count;
    this.position = isFirst ? 0 : 1;
    this.next = edge % count;
    return this.isPeriodic || this.next > 0 ? 2 : 1;
  }

  /**
   * For a flat list of points, appends this axis's segment to the number of each one's cell, and sets its position.
   * The cell becomes −1 unless the first guess is right and the point is clear of its ends.
   */
  findClear(points: Float64Array, axis: number, cells: Int32Array, positions: Float64Array): void {
    const { edges } = this;
    const [count, dimension] = [this.count | 0, (points.length / cells.length) | 0];
    const [lower, density, slack] = [+this.lower, +this.density, +this.rounding];
    for (let point = 0, at = axis; point < cells.length; point++, at += dimension) {
      const x = points[at];
      const segment = Math.min(((x - lower) * density) >>> 0, count - 1);
      const below = x - edges[segment];
      const above = edges[segment + 1] - x;
      positions[at] = below / (below + above);
      cells[point] =
        below > slack && above > slack && cells[point] >= 0 ? cells[point] * count + segment : -1;
    }
  }
}
