import { At } from '../simd';
import { DataFace, Kind, SLOPE_CAP } from '../tensor/grid';
import { Plan } from './plan';

/**
 * Brings boundary data into the gradient that looks across a boundary face: p⁻ on the lower
 * side, p⁺ on the upper. Upwinding then drops the data where characteristics leave.
 * Also leaves the side's roughness and ghost slope for the ENO blend.
 */
export function imposeBoundaryData(
  plan: Plan,
  index: i32,
  side: i32,
  field: usize,
  cell: i32,
  means: usize,
  spreads: usize,
): void {
  const grid = plan.grid;
  const n = grid.order;
  const cellBytes = grid.cellBytes;
  const axis = plan.axis(index);
  const stride = axis.stride;
  const code = grid.neighbour(cell, index, side);
  const kind = DataFace.kind(code);
  const scale = grid.inverseWidth(cell, index);
  const outward: f64 = side ? 1 : -1;
  const own = grid.values(field, cell);
  const sideBytes = <usize>side * cellBytes;
  // Node i of the line as seen with this face on top, so that the upper face's weights serve both sides.
  const farthest: usize = side ? 0 : <usize>(n - 1) * stride;
  const step: usize = side ? stride : 0 - stride;
  let data = plan.boundaryData + <usize>DataFace.index(code) * (cellBytes / <usize>n);

  for (let block: usize = 0; block < cellBytes; block += stride * <usize>n) {
    for (let line = block; line < block + stride; line += 8, data += 8) {
      const start = line + farthest;
      const nearest = load<f64>(own + start + <usize>(n - 1) * step);
      let trace: f64 = 0,
        slope: f64 = 0;
      for (let i = 0; i < n - 1; i++) {
        const difference = load<f64>(own + start + <usize>i * step) - nearest;
        trace += At.f64(plan.trace, i) * difference;
        slope += At.f64(plan.slope, i) * difference;
      }
      // A wall is Dirichlet data that is never below φ, so no front comes in through it.
      const given = kind == Kind.Wall ? max(load<f64>(data), nearest) : load<f64>(data);
      let jump: f64, ghostSlope: f64;
      if (kind == Kind.Neumann) {
        // A lifted jump is n² times itself at its face, so this one makes the slope there the given one.
        jump = (given - slope * scale) / <f64>(n * n);
        ghostSlope = given;
      } else {
        // Data that disagrees with φ implies slopes of order 1 / h, whose speeds would shrink the step even
        // where the data is dropped. Where it is not, φ steepens and the cap rises with it.
        const cap = SLOPE_CAP * max(axis.gauge.slopeScale, abs(given - nearest) * axis.gauge.inverseLength);
        const largestJump = cap / <f64>(n * n);
        jump = max(-largestJump, min((given - nearest - trace) * scale, largestJump));
        ghostSlope = max(-cap, min(((given - nearest) * scale) / At.f64(plan.nodes, 0), cap));
      }
      for (let i = 0; i < n; i++) {
        const at = start + <usize>i * step;
        const half = 0.5 * At.f64(plan.lift, i) * jump;
        store<f64>(means + at, load<f64>(means + at) + outward * half);
        store<f64>(spreads + at, load<f64>(spreads + at) + half);
      }
      const roughness = kind == Kind.Wall ? Infinity : (abs(jump) * <f64>n) / axis.gauge.maxTolerance;
      store<f64>(plan.sideRoughness + sideBytes + line, roughness);
      store<f64>(plan.ghostSlopes + sideBytes + line, outward * ghostSlope);
    }
  }
}
