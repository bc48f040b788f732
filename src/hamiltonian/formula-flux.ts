import { enclose, type Interval } from '../formula/enclose.js';
import { type Expression, type Graph, substitute } from '../formula/graph.js';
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
  return { result: speeds.reduce((sum, speed, axis) => graph.sub(sum, graph.mul(speed, spread[axis])), value), speeds };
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

export function roughFlux(symbols: Symbols): Flux {
  const { graph, value, slopes, gradient, spread } = symbols;
  const { add, sub, mul, neg, greatest } = graph;
  const ranges = gradient.map((mean, axis) => {
    const radius = graph.apply('abs', spread[axis]);
    return [mean, { low: sub(mean, radius), high: add(mean, radius) }] as const;
  });
  const bounds = enclose(graph, slopes, new Map(ranges)) ?? sampledSlopes(symbols);

  const axes = bounds.map(({ low, high }, axis) => {
    const [forward, backward] = [greatest(high, 0), greatest(neg(low), 0)];
    const weighted = mul(spread[axis], graph.inverse(add(forward, backward)));
    return {
      upwind: sub(gradient[axis], mul(sub(forward, backward), weighted)),
      dissipation: mul(2, mul(mul(forward, backward), weighted)),
      speed: greatest(forward, backward),
    };
  });
  const [central] = substitute(graph, [value], new Map(axes.map(({ upwind }, axis) => [gradient[axis], upwind])));
  return { result: axes.reduce((sum, { dissipation }) => sub(sum, dissipation), central), speeds: axes.map(({ speed }) => speed) };
}
