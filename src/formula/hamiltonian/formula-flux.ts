import { enclose, type Interval } from '../enclose.js';
import { type Expression, type Graph, substitute, TINY } from '../graph.js';
import { isEven, signOf } from '../symmetry.js';
import { PROBES } from './hamiltonian.js';

// The numerical Hamiltonians that `Fluxes` describes, as expressions.

export interface Symbols {
  graph: Graph;
  /** H and ∂H/∂p, in terms of `gradient`. */
  value: Expression;
  slopes: Expression[];
  gradient: Expression[];
  spread: Expression[];
}

export interface Flux {
  result: Expression;
  speeds: Expression[];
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
export function godunovFlux({ graph, value, slopes, gradient, spread }: Symbols): Flux | undefined {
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
  return { result, speeds: upwindSlopes.map((slope) => graph.apply('abs', slope)) };
}

function sampledSlopes({ graph, slopes, gradient, spread }: Symbols): Interval[] {
  const samples = gradient.flatMap((mean, axis) =>
    [-PROBES.outer, -PROBES.inner, PROBES.inner, PROBES.outer].map((share) =>
      substitute(graph, slopes, new Map([[mean, graph.add(mean, graph.mul(share, spread[axis]))]])),
    ),
  );
  return slopes.map((slope, axis) => ({
    low: samples.reduce((low, sample) => graph.least(low, sample[axis]), slope),
    high: samples.reduce((high, sample) => graph.greatest(high, sample[axis]), slope),
  }));
}

/** Ranges grow by `overlap`, so that one that ends on a corner of H, as from a slope of zero, holds it whatever the rounding. */
export function roughFlux(symbols: Symbols, overlap: number): Flux {
  const { graph, value, slopes, gradient, spread } = symbols;
  const { add, sub, mul, div, neg, least, greatest } = graph;
  const ranges = gradient.map((mean, axis) => {
    const radius = mul(1 + overlap, graph.apply('abs', spread[axis]));
    return [mean, { low: sub(mean, radius), high: add(mean, radius) }] as const;
  });
  const bounds = enclose(graph, slopes, new Map(ranges)) ?? sampledSlopes(symbols);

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
  return {
    result: add(
      central,
      mul(
        2,
        axes.map(({ dissipation }) => dissipation).reduce((a, b) => add(a, b)),
      ),
    ),
    speeds: axes.map(({ speed }) => speed),
  };
}
