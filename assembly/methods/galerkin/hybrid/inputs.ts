import { At, LANES, REAL } from '../../../base/simd';
import { Coefficient, gatherCells } from '../tensor/transfer';
import { Plan } from './plan';

// Fills the rows of a batch that H reads beside the gradient.

/** How the values of a table spread over a cell's nodes. */
export const enum Spread {
  /** It is a field, with a value for each node. */
  Field,
  /** Each vector of nodes has one value, or as many in a row. */
  Splats,
  Vectors,
  Nodes,
}

@unmanaged
class CoefficientRow {
  spread: Spread;
  /** The field, or a `Coefficient`. */
  source: usize;
  /** i32 per node: where its value is among a cell's. */
  offsets: usize;
  /** Per slot, the values that it was last filled from. Cells in a row often share them. */
  filledFrom: usize;
}

function spreadOver(spread: Spread, values: usize, offsets: usize, to: usize, bytes: usize): void {
  const end = to + bytes;
  if (spread == Spread.Splats)
    for (; to < end; to += 16, offsets += 4 * LANES)
      v128.store(to, v128.load_splat<real>(values + load<usize>(offsets)));
  else if (spread == Spread.Vectors)
    for (; to < end; to += 16, offsets += 4 * LANES) v128.store(to, v128.load(values + load<usize>(offsets)));
  else for (; to < end; to += REAL, offsets += 4) store<real>(to, load<real>(values + load<usize>(offsets)));
}

export function fillCoefficientRows(plan: Plan): void {
  const grid = plan.grid;
  const bytes = grid.cellBytes;
  for (let index = 0; index < plan.coefficientCount; index++) {
    const row = load<CoefficientRow>(plan.coefficients + ((<usize>index) << 2));
    let to = plan.coefficientRow + <usize>index * plan.batch.rowBytes;
    if (row.spread == Spread.Field) {
      gatherCells(grid, plan.cells, plan.count, row.source, to);
      continue;
    }
    for (let slot = 0, last = row.filledFrom; slot < plan.count; slot++, to += bytes, last += 4) {
      const values = changetype<Coefficient>(row.source).of(grid, At.i32(plan.cells, slot));
      if (load<usize>(last) == values) continue;
      store<usize>(last, values);
      spreadOver(row.spread, values, row.offsets, to, bytes);
    }
  }
}

export function fillValueRow(plan: Plan, field: usize): void {
  gatherCells(plan.grid, plan.cells, plan.count, field, plan.valueRow);
}
