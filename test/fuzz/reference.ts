// The referee's best estimate of the solution, and how far to trust it.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Model } from './model.js';
import { centres, referee, type Ruling } from './referee.js';

/** Per axis, by dimension. */
export const PROBES = [512, 64];
export const POINTS = PROBES.map((count, axis) => centres(axis + 1, count));

/** The referee's coarsest grid, and over how many probes to each side a doubt spreads. */
const COARSEST = [256, 32];
const SPREAD = [6, 1];
/**
 * An error that falls as √h is 2.4 times its last change, but most are under one. The first grids convict nobody,
 * so they may doubt too little.
 */
const safety = (refinements: number) => (refinements > 0 ? 2.5 : 1);
/** A change above this marks a smeared jump, in whose middle the error does not fall at all. */
const SMEARED = 0.03;

const CACHE = fileURLToPath(new URL('../../build/fuzz/', import.meta.url));
const CODE = ['model', 'referee', 'profiles', 'fields', 'hamiltonians']
  .map((name) => readFileSync(new URL(`${name}.ts`, import.meta.url), 'utf8'))
  .join();

function cachedRuling(model: Model, n: number): Ruling {
  const points = POINTS[model.dimension - 1];
  const key = createHash('sha1').update(JSON.stringify([CODE, model, n, points.length]));
  const path = CACHE + key.digest('hex');
  if (existsSync(path)) {
    const [travel, ...values] = new Float64Array(new Uint8Array(readFileSync(path)).buffer);
    return { travel, values };
  }
  const ruling = referee(model, n, points);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${path}.${process.pid}`, Float64Array.of(ruling.travel, ...ruling.values));
  renameSync(`${path}.${process.pid}`, path);
  return ruling;
}

/** At each probe, the largest value within so many probes along each axis. */
export function spread(values: number[], model: Model, reach: number): number[] {
  const count = PROBES[model.dimension - 1];
  const isPeriodic = (axis: number) => model.sides[2 * axis].kind === 'periodic';
  return [1, count].slice(0, model.dimension).reduce(
    (last, stride, axis) =>
      last.map((most, k) => {
        const own = Math.floor(k / stride) % count;
        for (let i = own - reach; i <= own + reach; i++)
          if (isPeriodic(axis) || (i >= 0 && i < count))
            most = Math.max(most, last[k + (((i + count) % count) - own) * stride]);
        return most;
      }),
    values,
  );
}

export interface Reference extends Ruling {
  /** At each probe, how far the solution may be from `values`. */
  doubts: number[];
}

/** Extrapolates from two grids to h = 0, and compares that with the same from grids twice as coarse. */
export function referenceOf(model: Model, refinements: number): Reference {
  const n = COARSEST[model.dimension - 1] * 2 ** refinements;
  const [coarse, middle, fine] = [n, 2 * n, 4 * n].map((cells) => cachedRuling(model, cells));
  const values = fine.values.map((value, k) => 2 * value - middle.values[k]);
  const changes = values.map((value, k) => Math.abs(value - (2 * middle.values[k] - coarse.values[k])));
  const doubts = spread(changes, model, SPREAD[model.dimension - 1]).map(
    (change) => change * (change > SMEARED ? 7.5 : safety(refinements)),
  );
  return { values, doubts: doubts, travel: fine.travel };
}
