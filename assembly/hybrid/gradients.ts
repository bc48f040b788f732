import { At } from '../simd';
import { BAND_EDGE } from '../tensor/grid';
import { imposeBoundaryData } from './boundary';
import { blendWithEno } from './eno';
import { Axis, Plan } from './plan';
import { judgeSpans, listSpans, Span, SPAN_BYTES } from './spans';
import { sweep } from './sweeps';

/**
 * Fills one axis's rows with the one-sided gradients of the batch's cells, and adds to their marks. A survey runs the
 * sensor on every cell, and fills the gauge.
 */
export function findGradients(plan: Plan, axis: Axis, field: usize, survey: bool): void {
  const order = plan.grid.order,
    toSpread = plan.batch.spread - plan.batch.gradient;
  plan.blendedEnd = plan.blended;
  const sensed = listSpans(plan, axis, field, plan.count, survey),
    end = plan.spans + <usize>plan.count * SPAN_BYTES;
  sweep(order, false, axis, plan.spans, sensed, toSpread);
  sweep(order, true, axis, sensed, end, toSpread);
  judgeSpans(plan, axis, sensed, end, survey);

  for (let at = plan.blended; at < plan.blendedEnd; at += 4) {
    const span = load<Span>(at);
    if (min(span.lowerCell, span.upperCell) < BAND_EDGE) {
      const cell = At.i32(plan.cells, span.slot);
      for (let side = 0; side < 2; side++)
        if ((side ? span.upperCell : span.lowerCell) < BAND_EDGE)
          imposeBoundaryData(plan, axis.index, side, field, cell, span.means, span.means + toSpread);
    }
    blendWithEno(plan, axis, span, toSpread);
  }
}
