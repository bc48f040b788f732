import { LocalDg } from './local-dg';
import { Axis, Plan } from './plan';

// The sweep, compiled for each order and for lines that lie side by side in memory or apart.

type Sweep = (plan: Plan, axis: Axis, field: usize, count: i32, survey: bool) => void;

const SWEEPS: StaticArray<Sweep> = [
  (plan, axis, field, count, survey) => LocalDg.sweep(2, false, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(2, true, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(3, false, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(3, true, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(4, false, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(4, true, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(5, false, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(5, true, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(6, false, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(6, true, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(7, false, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(7, true, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(8, false, plan, axis, field, count, survey),
  (plan, axis, field, count, survey) => LocalDg.sweep(8, true, plan, axis, field, count, survey),
];

export function sweep(plan: Plan, axis: Axis, field: usize, count: i32, survey: bool): void {
  unchecked(SWEEPS[2 * (plan.grid.order - 2) + <i32>axis.isAdjacent])(plan, axis, field, count, survey);
}
