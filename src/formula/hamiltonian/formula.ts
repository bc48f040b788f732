import { range } from '../../base/lists.js';
import type { Runtime } from '../../runtime/runtime.js';
import { compile } from '../compile.js';
import { differentiate } from '../differentiate.js';
import { type Evaluator, expressionEvaluator } from '../field/evaluator.js';
import { type Expression, Graph, inOrder, positionInputs, substitute, Uses } from '../graph.js';
import { parse, type Variables, type Vocabulary } from '../parse.js';
import { ANY, bounder, type Range } from '../range.js';
import {
  boundsOfValue,
  type Flux,
  godunovFlux,
  mayHaveHumps,
  roughFlux,
  smoothFlux,
  withHumps,
} from './formula-flux.js';
import { Gauges, humpOutput, stiffnessOutput } from './gauges.js';
import type { BatchedHamiltonian, BatchKernel } from './hamiltonian.js';
import { rowBytesFor, Rows } from './point-batch.js';

/** H as the library builds it from another kind of problem. `external` brings in any function of position. */
export class DerivedHamiltonian {
  constructor(
    readonly build: (
      graph: Graph,
      variables: Required<Variables>,
      external: (evaluator: Evaluator) => Expression,
    ) => Expression,
  ) {}
}

const isOfPosition = ({ uses }: Expression): boolean => uses !== 0 && (uses & ~Uses.position) === 0;

/** Whether a part that was not tabulated could be steep in position, as tanh(k (x − t)) is. */
const mayBeSteep = ({ op, uses, args }: Expression): boolean =>
  (uses & Uses.position) !== 0 &&
  !['input', 'add', 'sub', 'mul', 'neg'].includes(op) &&
  !(op === 'div' && !(args[1].uses & Uses.position));

/** Compiles a formula to SIMD code. Its largest parts that depend on position alone become coefficients. */
export function formulaHamiltonian(
  runtime: Runtime,
  source: string | DerivedHamiltonian,
  vocabulary: Vocabulary,
  dimension: number,
): BatchedHamiltonian {
  const rows = new Rows(dimension);
  const graph = new Graph('hamiltonian');
  const axes = range(dimension);
  const gradient = axes.map((axis) => graph.input(rows.gradient + axis, Uses.gradient));
  const spread = axes.map((axis) => graph.input(rows.spread + axis, Uses.gradient));
  const variables = {
    position: positionInputs(graph, dimension),
    gradient,
    value: graph.input(rows.value, Uses.value),
  };
  const externals = new Map<Expression, Evaluator>();
  const external = (evaluator: Evaluator): Expression => {
    const input = graph.input(externals.size, Uses.external | (2 ** dimension - 1));
    externals.set(input, evaluator);
    return input;
  };
  const whole =
    typeof source === 'string'
      ? parse(source, 'hamiltonian', graph, vocabulary, variables)
      : source.build(graph, variables, external);

  const parts = [...inOrder([whole], isOfPosition).filter(isOfPosition), ...externals.keys()];
  const tabulated = new Map(
    parts.map((part, index) => [part, graph.input(rows.coefficient + index, part.uses & Uses.position)]),
  );
  const [value] = substitute(graph, [whole], tabulated);
  const slopes = gradient.map((component) => differentiate(graph, value, component));

  const slopeParts = slopes.map((slope) => inOrder([slope]));
  const isLinear = slopeParts
    .flat()
    .every((node) => !(node.uses & (Uses.gradient | Uses.value)) && !mayBeSteep(node));
  const coefficients = [...tabulated].map(([part, input]) => ({
    axes: input.uses,
    speedAxes: slopeParts.reduce((mask, nodes, axis) => mask | (Number(nodes.includes(input)) << axis), 0),
    evaluator: externals.get(part) ?? expressionEvaluator(runtime, part, dimension),
  }));

  const usesValue = (whole.uses & Uses.value) !== 0;
  const symbols = { graph, value, slopes, gradient, spread, noise: runtime.heap.lanes === 4 ? 1e-5 : 1e-10 };
  const scansHumps = !isLinear && mayHaveHumps(symbols);
  const gauges =
    usesValue || scansHumps || (!isLinear && boundsOfValue(symbols)) ? new Gauges(runtime.heap) : undefined;
  /** With `probed`, it also notes how fast that changes with φ. */
  const kernel = ({ result, speeds, hump }: Flux, capacity: number, probed?: Expression): BatchKernel => {
    const outputs = new Map([
      [rows.result, result],
      ...speeds.map((speed, axis) => [rows.speed + axis, speed] as const),
    ]);
    const firstRow = rows.coefficient + parts.length;
    if (usesValue && probed) outputs.set(...stiffnessOutput(graph, firstRow, probed, variables.value));
    if (hump) outputs.set(...humpOutput(graph, firstRow, hump));
    const { lanes, realBytes } = runtime.heap;
    const { run, entry } = compile(runtime, outputs, rowBytesFor(capacity, realBytes), lanes);
    const evaluate: BatchKernel = (batch, first, count, time) => {
      batch.coefficientRows.need();
      if (usesValue) batch.valueRow.need();
      run(batch.row(0) + realBytes * first, batch.row(0) + realBytes * (first + count), time);
    };
    return Object.assign(evaluate, { entry });
  };

  const bounders = new Map<number | undefined, ReturnType<typeof bounder>>();
  const rangeOf = (
    box: readonly Range[],
    time: Range,
    axis?: number,
    phi = ANY,
    within?: readonly Range[],
  ): Range => {
    const bound =
      bounders.get(axis) ?? bounder(axis === undefined ? whole : differentiate(graph, whole, gradient[axis]));
    bounders.set(axis, bound);
    return bound((input) => {
      if (externals.has(input)) return externals.get(input)?.range?.(box, time) ?? ANY;
      if (input.uses & Uses.position) return box[input.value];
      if (input.uses & Uses.time) return time;
      if (input.uses & Uses.value) return phi;
      if (!(input.uses & Uses.gradient)) return ANY;
      return axis === undefined ? [0, 0] : (within?.[gradient.indexOf(input)] ?? ANY);
    });
  };

  let derived: Flux[] | undefined;
  const derive = (): Flux[] => {
    if (isLinear) return [smoothFlux(symbols)];
    const exact = godunovFlux(symbols);
    if (exact && !scansHumps) return [exact];
    const rough = exact ?? roughFlux(symbols);
    return [exact ?? smoothFlux(symbols), scansHumps ? withHumps(symbols, rough) : rough];
  };
  return {
    rows,
    coefficients,
    usesTime: (whole.uses & Uses.time) !== 0,
    usesValue,
    gauges,
    formula: whole,
    isLinear,
    levelsOff: scansHumps && boundsOfValue(symbols) !== undefined,
    isCompiled: true,
    range: rangeOf,
    pointwise: (capacity, withSpeeds = true) =>
      kernel({ result: value, speeds: withSpeeds ? slopes : [] }, capacity, value),
    fluxes(capacity, withSpeeds) {
      const [smooth, rough = smooth] = (derived ??= derive()).map((flux) =>
        withSpeeds
          ? kernel(flux, capacity, flux.result)
          : kernel({ result: flux.result, speeds: [] }, capacity),
      );
      return { smooth, rough };
    },
  };
}
