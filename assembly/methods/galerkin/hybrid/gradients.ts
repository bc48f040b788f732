import { At } from '../../../base/simd';
import { BAND_EDGE } from '../../../mesh/grid';
import { imposeBoundaryData } from './boundary';
import { blendWithEno } from './eno';
import { Axis, Plan } from './plan';
import { judgeTriples, listTriples, Triple, TRIPLE_BYTES } from './triples';
import { sweep } from './sweeps';

/**
 * Fills one axis's rows with the one-sided gradients of the batch's cells, and adds to their marks. A measurement runs the
 * sensor on every cell, and fills the sensor.
 */
export function findGradients(plan: Plan, axis: Axis, field: usize, measures: bool): void {
  const order = plan.grid.order,
    toSpread = plan.batch.spread - plan.batch.gradient;
  plan.blendedEnd = plan.blended;
  const sensed = listTriples(plan, axis, field, plan.count, measures),
    end = plan.triples + <usize>plan.count * TRIPLE_BYTES;
  sweep(order, false, axis, plan.triples, sensed, toSpread);
  sweep(order, true, axis, sensed, end, toSpread);
  judgeTriples(plan, axis, sensed, end, measures);

  for (let at = plan.blended; at < plan.blendedEnd; at += 4) {
    const triple = load<Triple>(at);
    if (min(triple.lowerCell, triple.upperCell) < BAND_EDGE) {
      const cell = At.i32(plan.cells, triple.slot);
      for (let side = 0; side < 2; side++)
        if ((side ? triple.upperCell : triple.lowerCell) < BAND_EDGE)
          imposeBoundaryData(
            plan,
            axis.index,
            side,
            field,
            cell,
            triple.means,
            triple.means + toSpread,
            triple.sensor.maxTolerance,
          );
    }
    blendWithEno(plan, axis, triple, toSpread);
  }
}
