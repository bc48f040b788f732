import { HjdgError, invalid } from '../errors.js';
import { suggest } from '../suggest.js';
import { check } from './check.js';
import { resolveField } from './data.js';
import { conditionSchema, isCondition } from './schema.js';
import type { Boundary, BoundaryCondition, Field } from './types.js';

/** A side of the box with Dirichlet or Neumann data, or a wall. Other sides are periodic or extrapolated. */
export interface DataSide {
  axis: number;
  /** 0 at the lower end, 1 at the upper. */
  side: number;
  kind: 'dirichlet' | 'neumann' | 'wall';
  data: Field;
  field: string;
}

type Data = Pick<DataSide, 'kind' | 'data' | 'field'> | 'extrapolate';

function resolveCondition(field: string, condition: BoundaryCondition, dimension: number): Data {
  if (condition === 'extrapolate') return condition;
  if (condition === 'wall') return { kind: condition, field, data: 0 };
  const given = Object.entries<Field | undefined>(condition).filter(([, data]) => data !== undefined);
  if (given.length !== 1)
    throw invalid(field, `has ${given.length} conditions. Give either dirichlet or neumann.`);
  const [kind, data] = given[0] as [DataSide['kind'], Field];
  return { kind, field: `${field}.${kind}`, data: resolveField(`${field}.${kind}`, data, dimension) };
}

const sideNames = (axis: string): string[] => [axis, `${axis}-`, `${axis}+`];

export function resolveBoundary(
  boundary: Boundary,
  axes: readonly string[],
  periodic: readonly boolean[],
): DataSide[] {
  const aliases = axes.map((name, axis) => [name, `x${axis + 1}`]);
  const named = new Map<string, Data>();
  let everywhere: Data = 'extrapolate';

  if (isCondition(boundary)) {
    everywhere = resolveCondition('boundary', boundary as BoundaryCondition, axes.length);
    if (everywhere !== 'extrapolate' && everywhere.kind !== 'wall' && periodic.every(Boolean)) {
      throw invalid(
        'boundary',
        'every axis is periodic, so no side takes this condition. Remove it, or change mesh.periodic.',
      );
    }
  } else {
    for (const [name, condition] of Object.entries(
      boundary as Record<string, BoundaryCondition | undefined>,
    )) {
      if (condition === undefined) continue;
      const field = `boundary.${name}`;
      const axis = aliases.findIndex((names) => names.flatMap(sideNames).includes(name));
      if (axis < 0) {
        const remedy = suggest(name, [...axes.flatMap(sideNames), 'dirichlet', 'neumann']);
        throw new HjdgError('unknown-field', `there is no such side or condition. ${remedy}`, { field });
      }
      if (periodic[axis])
        throw invalid(
          field,
          'this axis is periodic, so it has no sides. Remove the entry, or change mesh.periodic.',
        );
      check(conditionSchema, condition, field);
      named.set(name, resolveCondition(field, condition, axes.length));
    }
  }

  return aliases.flatMap((names, axis) =>
    (periodic[axis] ? [] : ['-', '+']).flatMap((sign, side) => {
      const keys = [...names.map((name) => name + sign), ...names];
      const condition = keys.map((key) => named.get(key)).find(Boolean) ?? everywhere;
      return condition === 'extrapolate' ? [] : [{ axis, side, ...condition }];
    }),
  );
}
