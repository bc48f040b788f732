import type { Heap } from '../../runtime/heap.js';
import { IS_POINT } from '../compile.js';
import { type Expression, type Graph, substitute, Uses } from '../graph.js';
import { type BatchPoints, makeRows } from './callback-points.js';
import type { UserFunctions } from './user-functions.js';

/** The rows that a batch has after its coefficients: a small change of φ, and two running maxima. */
const [CHANGE, RESPONSE, HUMP, ROWS] = [0, 1, 2, 3];

/** What a compiled kernel must store, and in which row. */
type Output = [row: number, value: Expression];

function runningMaximum(graph: Graph, row: number, value: Expression): Output {
  const [largest, isPoint] = [row, IS_POINT].map((input) => graph.input(input, Uses.value));
  return [row, graph.greatest(largest, graph.select(isPoint, value, 0))];
}

/** The gentler of the chords of H over a small change of φ either way, so that a jump or a root in φ leaves it finite. */
export function stiffnessOutput(
  graph: Graph,
  firstRow: number,
  hamiltonian: Expression,
  value: Expression,
): Output {
  const change = graph.input(firstRow + CHANGE, Uses.value);
  const [up, down] = [graph.add(value, change), graph.sub(value, change)].map((moved) =>
    graph.apply(
      'abs',
      graph.sub(substitute(graph, [hamiltonian], new Map([[value, moved]]))[0], hamiltonian),
    ),
  );
  return runningMaximum(graph, firstRow + RESPONSE, graph.least(up, down));
}

export const humpOutput = (graph: Graph, firstRow: number, hump: Expression): Output =>
  runningMaximum(graph, firstRow + HUMP, hump);

/** What the kernels met between `begin` and `end`, whichever scheme and thread called them. */
export class Gauges {
  readonly rowCount: number = ROWS;
  /** Set for good once a run has met one of the `HUMPS`. Rough cells must then be monotone. */
  hasHumps = false;
  /** Zero outside a measurement. */
  protected change = 0;
  protected response = 0;
  protected hump = 0;
  private readonly batches: { address: number; length: number }[] = [];

  constructor(private readonly heap: Heap) {}

  watch(address: number, rowBytes: number): void {
    if (this.rowCount > 0) this.batches.push({ address, length: rowBytes / this.heap.realBytes });
  }

  /** ∂H/∂φ is taken over this change of φ. */
  begin(change: number): void {
    this.change = change;
    this.response = this.hump = 0;
    for (const { address, length } of this.batches)
      this.heap
        .reals(address, ROWS * length)
        .fill(change, 0, length)
        .fill(0, length);
  }

  /** The largest |∂H/∂φ|, and a number that is above zero if there was a hump. */
  end(): [stiffness: number, hump: number] {
    const { change } = this;
    let { response, hump } = this;
    for (const { address, length } of this.batches) {
      const rows = this.heap.reals(address, ROWS * length);
      for (let at = 0; at < length; at++) {
        response = Math.max(response, rows[RESPONSE * length + at]);
        hump = Math.max(hump, rows[HUMP * length + at]);
      }
    }
    this.change = 0;
    return [change > 0 ? response / change : 0, hump];
  }
}

/** The same from JavaScript. A function that does not read φ is spared the calls. */
export class CallbackGauges extends Gauges {
  override readonly rowCount = 0;
  private scratch: Float64Array[] = [];

  constructor(
    heap: Heap,
    private readonly user: UserFunctions,
  ) {
    super(heap);
  }

  noteHump(hump: number): void {
    if (hump > this.hump) this.hump = hump;
  }

  /** Call after a kernel has run on the points. */
  probe(points: BatchPoints): void {
    if (!(this.change > 0 && this.user.mayReadValue && points.isValueRead)) return;
    const { count, phi } = points;
    if (!(this.scratch[0]?.length >= phi.length)) this.scratch = makeRows(4, phi.length);
    const [original, centre, up, down] = this.scratch;
    const evaluate = (shift: number, out: Float64Array): void => {
      for (let index = 0; index < count; index++) phi[index] = original[index] + shift;
      this.user.value(points, out);
    };
    original.set(phi.subarray(0, count));
    evaluate(this.change, up);
    evaluate(0, centre);
    const rise = (values: Float64Array, index: number): number => Math.abs(values[index] - centre[index]);
    let index = 0;
    while (index < count && !(rise(up, index) > this.response)) index++;
    if (index === count) return;
    evaluate(-this.change, down);
    phi.set(original.subarray(0, count));
    for (; index < count; index++) {
      const gentler = rise(down, index) < rise(up, index) ? rise(down, index) : rise(up, index);
      if (gentler > this.response) this.response = gentler;
    }
  }
}
