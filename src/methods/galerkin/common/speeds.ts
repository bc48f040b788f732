import type { Reals } from '../../../runtime/heap.js';

/** The mesh resolves a coefficient whose interpolant jumps between cells by less than this share of its size. */
const RESOLVED_JUMP = 3e-3;

/** One that jumps by this share, and is somewhere below it, may be a wall. */
const WALL_SHARE = 0.2;

/**
 * Where a front stops at a wall, φ grows a jump, whose slope of order 1 / h would blind a sensor to all else. So
 * there, and in a narrow band, a sensor's scale may grow to only this many times that of the initial data.
 */
export const SCALE_GROWTH = 2;

/** How the coefficients that H's speeds depend on vary in space. */
export class Speeds {
  areResolved = true;
  /** A front may stop there. */
  hasWall = false;

  /** `jump` is a table's largest between cells, and `largest` takes maxima over the ranks. */
  note(values: Reals, jump: number, largest = (own: number[]) => own): void {
    let [least, greatest] = [Infinity, 0];
    for (let at = 0; at < values.length; at++) {
      least = Math.min(least, Math.abs(values[at]));
      greatest = Math.max(greatest, Math.abs(values[at]));
    }
    const [change, size, depth] = largest([jump, greatest, -least]);
    this.areResolved &&= size < Infinity && change <= RESOLVED_JUMP * size;
    this.hasWall ||= change > WALL_SHARE * size && -depth < WALL_SHARE * size;
  }
}
