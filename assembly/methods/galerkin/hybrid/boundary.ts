import { At, REAL } from '../../../base/simd';
import { DataFace, Kind } from '../../../mesh/grid';
import { Plan } from './plan';

/** As a share of the steepest slope. */
const NEUMANN_TOLERANCE: f64 = 0.003;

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
  tolerance: f64,
): void {
  const grid = plan.grid;
  const n = grid.order;
  const cellBytes = grid.cellBytes;
  const axis = plan.axis(index);
  const limits = axis.limits;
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
  if (kind == Kind.Neumann && limits.sensesNeumann)
    tolerance = min(tolerance, NEUMANN_TOLERANCE * limits.slopeScale);
  let data = plan.boundaryData + <usize>DataFace.index(code) * (cellBytes / <usize>n) * (8 / REAL);

  for (let block: usize = 0; block < cellBytes; block += stride * <usize>n) {
    for (let line = block; line < block + stride; line += REAL, data += 8) {
      const start = line + farthest;
      const nearest = <f64>load<real>(own + start + <usize>(n - 1) * step);
      let trace: f64 = 0,
        slope: f64 = 0;
      for (let i = 0; i < n - 1; i++) {
        const difference = <f64>load<real>(own + start + <usize>i * step) - nearest;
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
        const steepest = max(limits.slopeScale, abs(given - nearest) * limits.inverseLength);
        const cap =
          plan.takesAnySlope && kind != Kind.Wall
            ? Infinity
            : max(limits.leastCap, limits.slopeCap * steepest);
        const largestJump = cap / <f64>(n * n);
        jump = max(-largestJump, min((given - nearest - trace) * scale, largestJump));
        // The face is half as far as a neighbour's node would be, so a step would carry the nearest node past the
        // data, and nothing brings it back. What the slope has beyond the cell's chord therefore counts half.
        const margin = At.f64(plan.nodes, 0);
        const direct = ((given - nearest) * scale) / margin;
        const chord = ((nearest - <f64>load<real>(own + start)) * scale) / (1 - 2 * margin);
        const shared = max(min(direct, 0), min(chord, max(direct, 0)));
        ghostSlope = max(-cap, min(0.5 * (direct + shared), cap));
      }
      for (let i = 0; i < n; i++) {
        const at = start + <usize>i * step;
        const half = 0.5 * At.f64(plan.lift, i) * jump;
        store<real>(means + at, load<real>(means + at) + <real>(outward * half));
        store<real>(spreads + at, load<real>(spreads + at) + <real>half);
      }
      const roughness = kind == Kind.Wall ? Infinity : (abs(jump) * <f64>n) / tolerance;
      store<real>(plan.sideRoughness + sideBytes + line, <real>roughness);
      store<real>(plan.ghostSlopes + sideBytes + line, <real>(outward * ghostSlope));
    }
  }
}
