import { range } from '../../base/lists.js';
import { enclose, type Interval } from '../enclose.js';
import { type Expression, type Graph, inOrder, isConstant, isFixed, substitute, TINY } from '../graph.js';
import { ANY, bounder } from '../range.js';
import { roundingScale } from '../rounding.js';
import { isEven, isPlain, signOf } from '../symmetry.js';
import { HUMPS, PROBES } from './hamiltonian.js';

// The numerical Hamiltonians that `Fluxes` describes, as expressions.

/** How many chords of H span a range of slopes. */
const CHORDS = 8;

/** The most operations that a scan for humps may add to a formula. */
const SCAN_OPERATIONS = 20_000;

export interface Symbols {
  graph: Graph;
  /** H and ∂H/∂p, in terms of `gradient`. */
  value: Expression;
  slopes: Expression[];
  gradient: Expression[];
  spread: Expression[];
  /** A share of a number that is well above its rounding. */
  noise: number;
}

export interface Flux {
  result: Expression;
  speeds: Expression[];
  /** Above zero where there is one. */
  hump?: Expression;
}

export function smoothFlux({ graph, value, slopes, spread }: Symbols): Flux {
  const speeds = slopes.map((slope) => graph.apply('abs', slope));
  return {
    result: speeds.reduce((sum, speed, axis) => graph.sub(sum, graph.mul(speed, spread[axis])), value),
    speeds,
  };
}

/**
 * Godunov's flux, where H depends on each component's size alone and is monotone in it, as c |p| and |p|² / 2 + V do.
 * It is then H at the upwind size, max(p⁻, −p⁺, 0) if H rises with it (Rouy and Tourin 1992), and needs no bounds.
 */
export function godunovFlux(symbols: Symbols): Flux | undefined {
  const { graph, value, slopes, gradient, spread } = symbols;
  if (!gradient.every((component) => isEven(value, component))) return undefined;
  const sizes = new Map<Expression, Expression>();
  for (const [axis, mean] of gradient.entries()) {
    const direction = signOf(graph, slopes[axis]);
    if (!direction) return undefined;
    sizes.set(
      mean,
      graph.greatest(
        graph.sub(graph.apply('abs', mean), graph.mul(graph.apply('sign', direction), spread[axis])),
        0,
      ),
    );
  }
  const [result, ...upwindSlopes] = substitute(graph, [value, ...slopes], sizes);
  const speeds = upwindSlopes.map((slope) => graph.apply('abs', slope));
  if (isPlain(graph, value)) return { result, speeds };
  // Any other H may be fastest between the two slopes. It is monotone in their size, so no rise escapes its chords.
  return {
    result,
    speeds: gradient.map((mean, axis) => {
      const [size, radius] = [mean, spread[axis]].map((part) => graph.apply('abs', part));
      const between = { low: graph.greatest(graph.sub(size, radius), 0), high: graph.add(size, radius) };
      return chords(symbols, mean, between, CHORDS, NaN, sizes).reduce(
        (most, chord) => graph.greatest(most, graph.apply('abs', chord)),
        speeds[axis],
      );
    }),
  };
}

/**
 * Slopes of chords of H as one component runs through a range, with the others as in `rest`. Each is ∂H/∂p somewhere
 * in it, however narrow a rise is. One that rounding could account for is `unknown`; `least` and `greatest` drop a NaN.
 */
function chords(
  { graph, value, noise }: Symbols,
  component: Expression,
  { low, high }: Interval,
  count: number,
  unknown: number,
  rest: ReadonlyMap<Expression, Expression> = new Map(),
): Expression[] {
  const { add, sub, mul, div } = graph;
  const step = mul(1 / count, sub(high, low));
  const at = (root: Expression, index: number): Expression =>
    substitute(graph, [root], new Map([...rest, [component, add(low, mul(index, step))]]))[0];
  const values = range(count + 1).map((index) => at(value, index));
  const least = mul(noise, at(roundingScale(graph, value), count / 2));
  return range(count).map((index) => {
    const rise = sub(values[index + 1], values[index]);
    return graph.select(graph.apply('lt', least, graph.apply('abs', rise)), div(rise, step), unknown);
  });
}

function sampledSlopes(symbols: Symbols, ranges: ReadonlyMap<Expression, Interval>): Interval[] {
  const { graph, slopes, gradient, spread } = symbols;
  const samples = gradient.flatMap((mean, axis) =>
    [-PROBES.outer, -PROBES.inner, PROBES.inner, PROBES.outer].map((share) =>
      substitute(graph, slopes, new Map([[mean, graph.add(mean, graph.mul(share, spread[axis]))]])),
    ),
  );
  return [...ranges].map(([mean, between], axis) => {
    const found = [...samples.map((sample) => sample[axis]), ...chords(symbols, mean, between, CHORDS, NaN)];
    return {
      low: found.reduce((low, slope) => graph.least(low, slope), slopes[axis]),
      high: found.reduce((high, slope) => graph.greatest(high, slope), slopes[axis]),
    };
  });
}

/** The dissipation that marks a jump, in ranges of a bounded H. */
const JUMP_EXCESS = 1;

/** Stands for any slope. */
const HUGE = 1e60;

/**
 * Bounds on H at every gradient, if it has them. A flux that is held to them stays monotone, and at a jump it is
 * Godunov's, where its dissipation would else grow as 1 / h and smear the jump into wrong fans.
 */
export function boundsOfValue({ graph, value, gradient }: Symbols): Interval | undefined {
  const anywhere = { low: graph.constant(-HUGE), high: graph.constant(HUGE) };
  const [bounds] = enclose(graph, [value], new Map(gradient.map((component) => [component, anywhere]))) ?? [];
  const isHuge = (node: Expression): boolean => isConstant(node) && !(Math.abs(node.value) < Math.sqrt(HUGE));
  return bounds && !inOrder([bounds.low, bounds.high]).some(isHuge) ? bounds : undefined;
}

/** Ranges grow by the noise, so that one that ends on a corner of H, as from a slope of zero, holds it whatever the rounding. */
export function roughFlux(symbols: Symbols): Flux {
  const { graph, value, slopes, gradient, spread, noise } = symbols;
  const { add, sub, mul, div, neg, least, greatest } = graph;
  const ranges = gradient.map((mean, axis) => {
    const radius = mul(1 + noise, graph.apply('abs', spread[axis]));
    return [mean, { low: sub(mean, radius), high: add(mean, radius) }] as const;
  });
  const bounds = enclose(graph, slopes, new Map(ranges)) ?? sampledSlopes(symbols, new Map(ranges));

  const axes = bounds.map(({ low, high }, axis) => {
    const [forward, backward] = [greatest(high, 0), least(low, 0)];
    const weighted = div(spread[axis], greatest(sub(forward, backward), TINY));
    return {
      upwind: sub(gradient[axis], mul(add(forward, backward), weighted)),
      dissipation: mul(mul(forward, backward), weighted),
      speed: greatest(forward, neg(backward)),
    };
  });
  const [central] = substitute(
    graph,
    [value],
    new Map(axes.map(({ upwind }, axis) => [gradient[axis], upwind])),
  );
  const result = add(
    central,
    mul(
      2,
      axes.map(({ dissipation }) => dissipation).reduce((a, b) => add(a, b)),
    ),
  );
  const limits = boundsOfValue(symbols);
  const speeds = axes.map(({ speed }) => speed);
  if (!limits) return { result, speeds };
  const held = least(greatest(result, limits.low), limits.high);
  // Slopes so far apart have humps between them, which chords would step over.
  const hump = sub(graph.apply('abs', sub(result, held)), mul(JUMP_EXCESS, sub(limits.high, limits.low)));
  return { result: held, speeds, hump };
}

/** Unless its form rules them out, it is monotone along each axis, or it is too long to scan. */
export function mayHaveHumps({ graph, value, slopes, gradient }: Symbols): boolean {
  const operations = inOrder([value], isFixed).length * HUMPS.chords * gradient.length;
  if (isPlain(graph, value) || operations > SCAN_OPERATIONS) return false;
  return slopes.some((slope) => {
    const [low, high] = bounder(slope)(() => ANY);
    return low < 0 && high > 0;
  });
}

/** Adds the scan that `HUMPS` describes. */
export function withHumps(symbols: Symbols, flux: Flux): Flux {
  const { graph, gradient, spread } = symbols;
  const { add, sub, mul, neg, least, greatest } = graph;
  const humps = gradient.map((mean, axis) => {
    const radius = mul(HUMPS.reach, spread[axis]);
    const [first, ...others] = chords(
      symbols,
      mean,
      { low: sub(mean, radius), high: add(mean, radius) },
      HUMPS.chords,
      0,
    );
    let [lowest, highest, turn, fall] = [first, first, graph.constant(0), graph.constant(0)];
    for (const slope of others) {
      [lowest, highest] = [least(lowest, slope), greatest(highest, slope)];
      [turn, fall] = [greatest(turn, least(slope, neg(lowest))), greatest(fall, sub(highest, slope))];
    }
    const excused = greatest(
      mul(HUMPS.excused, flux.speeds[axis]),
      mul(HUMPS.rounding, sub(highest, lowest)),
    );
    return sub(least(turn, fall), excused);
  });
  if (flux.hump) humps.push(flux.hump);
  return { ...flux, hump: humps.reduce((a, b) => greatest(a, b)) };
}
