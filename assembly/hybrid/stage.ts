import { accumulateFlux, largestCellRate } from './accumulate';
import { findGradients } from './gradients';
import { fillCoefficientRows, fillValueRow } from './inputs';
import { Plan } from './plan';

declare function hostProgram(index: i32, start: usize, end: usize, time: f64): void;

/** Runs a compiled formula from the table, or with a negative entry a function of the host, on part of a batch's first row. */
function invoke(entry: i32, start: usize, end: usize, time: f64): void {
  if (start == end) return;
  if (entry < 0) hostProgram(~entry, start, end, time);
  else call_indirect<void>(entry, start, end, time);
}

/**
 * One stage of the default scheme on the listed cells, in lots that stay in cache from gradient to increment:
 * increments ← carry · increments − dt · max(numerical Hamiltonian, floor).
 */
export function accumulateCells(
  plan: Plan,
  cells: usize,
  total: i32,
  field: usize,
  time: f64,
  increments: usize,
  carry: f64,
  dt: f64,
  floor: f64,
  survey: bool,
  smoothFlux: i32,
  roughFlux: i32,
): void {
  const start = plan.batch.gradient,
    bytes = plan.grid.cellBytes;
  for (let first = 0; first < total; first += plan.capacity) {
    const count = min(plan.capacity, total - first);
    plan.count = count;
    const smooth = findGradients(
      plan,
      field,
      cells + ((<usize>first) << 2),
      count,
      survey,
      smoothFlux != roughFlux,
    );
    if (!plan.isLazy) {
      fillCoefficientRows(plan);
      if (plan.usesValue) fillValueRow(plan, field);
    }
    invoke(smoothFlux, start, start + <usize>smooth * bytes, time);
    invoke(roughFlux, start + <usize>smooth * bytes, start + <usize>count * bytes, time);
    accumulateFlux(plan, count, increments, carry, dt, floor);
    if (survey) plan.rate = max(plan.rate, largestCellRate(plan, count));
  }
}
