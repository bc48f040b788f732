import { BoxField, type Places } from './box-field.js';
import { PiecewisePolynomial } from './polynomial.js';

/** When φ first reached zero, from the times at the nodes. */
export class ArrivalField extends BoxField {
  private readonly polynomial: PiecewisePolynomial;

  /** `times` may go on below 0 and past `endTime`, and is infinite at nodes that the front is not about to reach. */
  constructor(
    private readonly times: Float64Array,
    private readonly initial: PiecewisePolynomial,
    private readonly final: PiecewisePolynomial,
    private readonly endTime: number,
  ) {
    super(final.mesh, final.order);
    this.polynomial = new PiecewisePolynomial(final.mesh, final.basis, times);
  }

  value(places: Places): number {
    const { time, isComplete } = this.estimate(places);
    if (time === 0 || this.final.value(places) <= 0) return Math.min(time, this.endTime);
    return isComplete && time <= this.endTime ? time : Infinity;
  }

  /** What the nodes about a point say, and whether they all have a time. */
  estimate(places: Places): { time: number; isComplete: boolean } {
    if (this.initial.value(places) <= 0) return { time: 0, isComplete: true };
    const { linear, range, isComplete } = this.betweenNodes(places);
    // Arrival times jump where a front is stopped or turned away. The polynomial counts only where it is smooth.
    const polynomial = isComplete ? this.polynomial.value(places) : NaN;
    const time = Math.abs(polynomial - linear) <= range / 8 ? polynomial : linear;
    return { time: Number.isNaN(time) ? Infinity : Math.max(0, time), isComplete };
  }

  /** The two nodes about a place on one axis: each one's segment, index in it and weight. */
  private bracket(places: Places, axis: number): { segment: number; node: number; weight: number }[] {
    const { mesh, order } = this;
    const { nodes } = this.final.basis;
    const count = mesh.counts[axis];
    const [{ segment, position }] = places[axis];
    let lower = segment * order + nodes.filter((node) => node <= position).length - 1;
    if (!mesh.periodic[axis]) lower = Math.min(Math.max(lower, 0), count * order - 2);
    const [low, high] = [lower, lower + 1].map((index) => {
      const unwrapped = Math.floor(index / order);
      const [own, node] = [(unwrapped + count) % count, index - unwrapped * order];
      const ratio = mesh.width(axis, own) / mesh.width(axis, segment);
      const at =
        unwrapped > segment
          ? 1 + ratio * nodes[node]
          : unwrapped < segment
            ? ratio * (nodes[node] - 1)
            : nodes[node];
      return { segment: own, node, at };
    });
    const weight = (position - low.at) / (high.at - low.at);
    return [
      { ...low, weight: 1 - weight },
      { ...high, weight },
    ];
  }

  /** Multilinear interpolation among the nearest nodes, or the weighted mean of those that have a time. */
  private betweenNodes(places: Places): { linear: number; range: number; isComplete: boolean } {
    const { mesh, order } = this;
    const brackets = places.map((_, axis) => this.bracket(places, axis));
    let [linear, sum, weights, least, greatest] = [0, 0, 0, Infinity, -Infinity];
    for (let corner = 0; corner < 2 ** mesh.dimension; corner++) {
      let [cell, node, weight] = [0, 0, 1];
      for (let axis = 0; axis < mesh.dimension; axis++) {
        const end = brackets[axis][(corner >> axis) & 1];
        cell = cell * mesh.counts[axis] + end.segment;
        node = node * order + end.node;
        weight *= end.weight;
      }
      const time = this.times[cell * order ** mesh.dimension + node];
      [least, greatest] = [Math.min(least, time), Math.max(greatest, time)];
      if (time === Infinity) continue;
      linear += weight * time;
      sum += Math.abs(weight) * time;
      weights += Math.abs(weight);
    }
    const isComplete = greatest < Infinity;
    return { linear: isComplete ? linear : sum / weights, range: greatest - least, isComplete };
  }
}
