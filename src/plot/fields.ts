import { lookUp } from '../formula/functions.js';
import { Graph, Uses } from '../formula/graph.js';
import { interpret } from '../formula/interpret.js';
import { parse } from '../formula/parse.js';
import { type Field, HjdgError, type Solution } from '../index.js';
import { resolveField } from '../problem/data.js';
import { resolveVocabulary } from '../problem/names.js';
import { isSolution } from '../problem/schema.js';
import type { PlotOptions } from './types.js';

export interface PointField {
  usesTime: boolean;
  at(point: readonly number[], time: number): number;
}

/** A field on a result's axes. Formulas are interpreted: a picture needs few values, and no solver. */
export function pointField(field: string, given: Field, result: Solution, options: PlotOptions): PointField {
  const data = resolveField(field, given, result.dimension);
  if (typeof data === 'number') return { usesTime: false, at: () => data };
  if (isSolution(data)) return { usesTime: false, at: (point) => data.values(point)[0] };
  if (typeof data === 'function') {
    const at = (point: readonly number[], time: number): number => {
      let value: unknown;
      try {
        value = data(point, time);
      } catch (cause) {
        const message = "the function threw. Fix the function; its own error is this one's cause.";
        throw new HjdgError('callback-failed', message, { field, cause });
      }
      if (typeof value === 'number') return value;
      throw new HjdgError('invalid-field', 'the function must return a number, and cannot be async.', {
        field,
      });
    };
    return { usesTime: data.length !== 1, at };
  }
  const graph = new Graph(field);
  const position = result.axes.map((_, axis) => graph.input(axis, 1 << axis));
  const expression =
    typeof data === 'string'
      ? parse(data, field, graph, resolveVocabulary({ ...options, mesh: { edges: [] } }, result.axes), {
          position,
        })
      : lookUp(graph, data, position);
  const evaluate = interpret([expression]);
  return { usesTime: (expression.uses & Uses.time) !== 0, at: (point, time) => evaluate(point, time)[0] };
}
